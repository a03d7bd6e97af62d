"""The layout of a junction, alone or as part of an interchange.

`shaping` makes a `junction` from its legs, `kerbs` rounds its corners, `surface` paves it, `street` adds what people
walk and cycle on, `levels` grades it and `paint` marks it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.levels import Grading
from cadgen.layouts.intersection.levels.through import ThroughRoad
from cadgen.layouts.intersection.levels.ties import tie_leg
from cadgen.layouts.intersection.realigned.land import least_length
from cadgen.layouts.intersection.street.ground import street_of
from cadgen.layouts.intersection.surface import Surface, lay_surface
from cadgen.layouts.intersection.triangles import StopSight, Triangle, sight_triangles, stop_sights
from cadgen.layouts.street.street import Street


@frozen
class JunctionLayout:
    """A junction paved as far out as it is drawn, with the sight lines that it needs. One alone has no `name`."""

    name: str
    junction: Junction
    surface: Surface
    triangles: Sequence[Triangle]
    stops: Sequence[StopSight]
    grading: Grading | None = None
    """Its finished surface, if `[levels]` asks for one."""

    @cached_property
    def street(self) -> Street:
        return street_of(self.junction, self.surface)


def lay_out_junction(
    junction: Junction, name: str = "", *, reaches: Mapping[str, float] = {}, ends: Mapping[str, float] = {}
) -> JunctionLayout:
    """By leg, `reaches` is how far out a turning vehicle goes, and `ends` where another road takes over."""
    triangles, stops = sight_triangles(junction), list(stop_sights(junction))
    through = None if junction.site.levels is None else ThroughRoad.of(junction)
    ties = {leg.name: tie_leg(junction, through, leg) for leg in junction.legs if through and leg not in through.legs}
    reaches = {**reaches, **{leg: max(tie.reach, reaches.get(leg, 0)) for leg, tie in ties.items()}}
    lengths = {**_leg_lengths(junction, triangles, stops, reaches), **ends}
    surface, ties = lay_surface(junction, lengths), {leg: tie.cut_to(lengths[leg]) for leg, tie in ties.items()}
    grading = Grading(junction, surface, through, ties) if through else None
    return JunctionLayout(name, junction, surface, triangles, stops, grading)


def _leg_lengths(
    junction: Junction, triangles: Sequence[Triangle], stops: Sequence[StopSight], reaches: Mapping[str, float]
) -> dict[str, float]:
    """How much of each leg is drawn: enough for its paint, its tapers, and every eye and vehicle on it."""
    lengths = {}
    for leg in junction.legs:
        eyes = [t.target for t in triangles if t.other is leg] + [stop.run.first for stop in stops if stop.leg is leg]
        nose = junction.mouths[leg.name].nose + leg.spec.section.median
        arrows = junction.arrow_rows(leg)[-1] + 4
        paint = max(junction.core(leg), junction.solid_end(leg), arrows, leg.taper_end, nose) + 5
        reach = max(reaches.get(leg.name, 0), least_length(leg, junction))
        lengths[leg.name] = round_up(max(paint, reach, *map(leg.road.chainage, eyes)) + 8, 5)
    return lengths
