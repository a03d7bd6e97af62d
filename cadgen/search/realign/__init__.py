"""Realignment: bending minor legs so that they meet the major road at a better angle.

1. Pick the legs that ask for it and need it.
2. Aim each at its angle: as typed, or the least that the code and the driver's vision allow on straight roads.
3. `siting` finds the centre and the lines that take least land, from those that `curves` fits.
4. Sight runs along the new curves. While it fails, raise each "min"; and past square, lengthen the straight.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from cadgen.checks.check import at_least
from cadgen.checks.measures.angles import acute_angle, lacking_vision, leg_limit, vision_binds
from cadgen.checks.measures.intersection import MeasuredIntersection
from cadgen.config.axes import SitedLeg, junction_centre
from cadgen.config.design import Design
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.errors import InputError
from cadgen.geometry import planar
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.shaping import shape_junction
from cadgen.layouts.intersection.triangles import sight_triangles
from cadgen.search.realign.siting import Aim, Ground, realigned_legs

_SQUARE = 90.0
_STRIDE = 5
"""Degrees between the angles that are tried first. The whole degrees below the first that passes are tried next."""

Measure = Callable[[Sequence[LegSpec]], MeasuredIntersection]
_Aims = Mapping[str, Aim]


def ground_of(legs: Sequence[SitedLeg], site: IntersectionKeys, design: Design) -> Ground:
    origin = junction_centre(site, design.surroundings.alignments)
    obstacles = [planar.moved(obstacle.shape, 1, -origin) for obstacle in design.surroundings.obstacles]
    return Ground(legs, site, design.standard, obstacles)


def with_realignment(ground: Ground, choices: Choices, measure: Measure) -> MeasuredIntersection:
    """The junction, measured with its legs realigned. If no angle lets a driver see, it has the code's, and fails."""
    asking = [leg for leg in ground.legs if leg.keys.realign and not leg.major]
    solved = {leg.name for leg in asking if leg.keys.realign == "min"}

    def blind(legs: Sequence[LegSpec]) -> set[str]:
        """Judged without islands or room for the design vehicles, which is quick."""
        if not solved or not vision_binds(ground.site):
            return set()
        bare = [replace(leg, keys=leg.keys.model_copy(update={"island": "none"})) for leg in legs]
        junction = shape_junction(bare, ground.site, ground.standard, Choices(bay_width=choices.bay_width))
        return solved & set(lacking_vision(junction, sight_triangles(junction)))

    skew = {leg.name for leg in asking if at_least(acute_angle(leg, ground.majors), _asked(ground, leg)) != "pass"}
    needy = set(skew)
    if solved - skew:
        with suppress(InputError):
            needy |= blind(ground.legs)
    if not needy:
        return measure(ground.legs)
    first = {leg.name: Aim(_first_angle(ground, leg)) for leg in asking if leg.name in needy}
    for legs in _sighted(ground, first, solved, blind):
        with suppress(InputError):
            own = (measured := measure(legs)).junction
            if not solved & needy & set(lacking_vision(own.junction, own.sighted.triangles)):
                return measured
    least = {leg.name: Aim(_asked(ground, leg)) for leg in asking if leg.name in skew}
    return measure(realigned_legs(ground, least) if least else ground.legs)


def _asked(ground: Ground, leg: SitedLeg) -> float:
    return leg.keys.realign if isinstance(leg.keys.realign, float | int) else ground.standard["angle_general"]


def _first_angle(ground: Ground, leg: SitedLeg) -> float:
    if leg.keys.realign != "min":
        return _asked(ground, leg)
    site = ground.site
    limit = leg_limit(leg, ground.legs, site, ground.standard) if vision_binds(site) and not site.waiting_bay else None
    old = round_up(acute_angle(leg, ground.majors), 1)
    return min(max(_asked(ground, leg), (limit and limit.recommended) or 0, old), _SQUARE)


def _sighted(
    ground: Ground, first: _Aims, solved: set[str], blind: Callable[[Sequence[LegSpec]], set[str]]
) -> Iterator[list[SitedLeg]]:
    """The legs at each angle from which their drivers seem to see, least first."""
    raised = solved & set(first)
    sections = {leg.name: leg.section for leg in ground.legs}
    most = round(max((_SQUARE - first[name].angle for name in raised), default=0))

    def tried(more: int, *, straight: bool) -> list[SitedLeg] | None:
        aims = dict(first)
        for name in raised:
            sight = ground.sighted_straight(sections[name])
            aims[name] = Aim(min(first[name].angle + more, _SQUARE), sight if straight else 0)
        with suppress(InputError):
            legs = realigned_legs(ground, aims)
            return None if raised & blind(legs) else legs
        return None

    for straight in (False, True) if raised and vision_binds(ground.site) else (False,):
        failed = -1
        for more in sorted({*range(0, most, _STRIDE), most}):
            if legs := tried(more, straight=straight):
                yield from filter(None, (tried(less, straight=straight) for less in range(failed + 1, more)))
                yield legs
            failed = more
