"""All that is measured at a junction."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TypeGuard

from cadgen.checks.measures.drainage import Drainage
from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.outlooks import Sighted, look_out
from cadgen.checks.measures.roads import Line, Way, imported_lines, leg_ways
from cadgen.checks.measures.site import MeasuredSite, onward_pavement
from cadgen.checks.measures.swept import reach_on
from cadgen.checks.measures.traffic import Study
from cadgen.config.axes import junction_centre
from cadgen.config.design import Design
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.frozen import frozen
from cadgen.layouts.intersection import JunctionLayout, lay_out_junction
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels import Grading
from cadgen.layouts.intersection.realigned.land import Realigned, realignments
from cadgen.layouts.intersection.street.ground import street_of
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.street.street import Street
from cadgen.solve.visibility import Obstruction
from cadgen.standards import Standard

if TYPE_CHECKING:
    from cadgen.checks.measures.stagger import MeasuredStagger


@frozen
class MeasuredJunction:
    """One alone has no `name`; those of an interchange have."""

    name: str
    junction: Junction
    surface: Surface
    around: Neighbourhood
    sighted: Sighted
    study: Study | None
    drives: Sequence[Drive]
    grading: Grading | None = None

    @property
    def legs(self) -> Sequence[Leg]:
        return self.junction.legs

    @cached_property
    def street(self) -> Street:
        return street_of(self.junction, self.surface)

    @cached_property
    def drainage(self) -> Drainage | None:
        return Drainage.of(self.grading) if self.grading else None

    @cached_property
    def realigned(self) -> dict[str, Realigned]:
        return {found.leg.name: found for found in realignments(self.junction, self.surface)}

    @property
    def site(self) -> IntersectionKeys:
        return self.junction.site

    @property
    def standard(self) -> Standard:
        return self.junction.standard


def measure_junction(
    layout: JunctionLayout, around: Neighbourhood, walls: Sequence[Obstruction] = (), drives: Sequence[Drive] = ()
) -> MeasuredJunction:
    sighted = look_out(layout.junction, around, layout.triangles, layout.stops, walls, layout.grading)
    return MeasuredJunction(
        layout.name, layout.junction, layout.surface, around, sighted, Study.of(layout.junction), drives, layout.grading
    )


@frozen
class MeasuredIntersection:
    """Everything is near the origin, whose true position is `origin`."""

    junction: MeasuredJunction
    origin: complex
    site: MeasuredSite
    ways: Sequence[Way]
    lines: Sequence[Line]

    @property
    def junctions(self) -> Sequence[MeasuredJunction]:
        return (self.junction,)


def is_stagger(measured: object) -> TypeGuard[MeasuredStagger]:
    """It asks without importing all that a stagger needs."""
    return hasattr(measured, "stagger")


def measure_intersection(junction: Junction, drives: Sequence[Drive], design: Design) -> MeasuredIntersection:
    layout = lay_out_junction(junction, reaches={leg.name: reach_on(leg.name, drives) for leg in junction.legs})
    origin = junction_centre(junction.site, design.surroundings.alignments)
    around = Neighbourhood.of(design, origin, layout.surface.outline)
    measured = measure_junction(layout, around, drives=drives)
    site = MeasuredSite(design, around, layout.surface.pavement, onward=onward_pavement(layout) if around.known else {})
    return MeasuredIntersection(measured, origin, site, list(leg_ways(layout)), list(imported_lines(design, origin)))
