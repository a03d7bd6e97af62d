"""Two staggered tees, with room for their design vehicles, and at the least spacing if the config asks for that."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import product

from cadgen.checks.measures.angles import acute_angle, lacking_vision, vision_binds
from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.stagger import SPACING_STEP, MeasuredStagger, approaches, least_spacing, measure_stagger
from cadgen.checks.measures.swept import clears_corner, design_vehicles, reach_on
from cadgen.config.axes import SitedLeg, sited_legs
from cadgen.config.design import Design
from cadgen.config.keys.intersection import WIDEST_STAGGER, IntersectionKeys
from cadgen.errors import InputError, refuse
from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.shaping import shape_junction
from cadgen.layouts.intersection.triangles import sight_triangles
from cadgen.layouts.stagger.crossing import Crossing
from cadgen.layouts.stagger.link import Claim, central_width, for_lanes, shape_tee
from cadgen.layouts.stagger.paving import lay_out_stagger
from cadgen.layouts.stagger.tees import Tee, tees_of
from cadgen.search.realign import ground_of
from cadgen.search.realign.siting import Aim, Ground, realign_leg
from cadgen.search.room import make_room
from cadgen.standards import Standard

_SQUARE, _ANGLE_STEP = 90, 5
_PLAIN = {"flows": None, "left_lanes": 0, "right_lanes": 0}
_SEARCHED = 200.0
"""Up to this spacing, a wider one is tried where a minor leg cannot reach its tee."""


@frozen
class _Shaped:
    tees: Sequence[Tee]
    junctions: Sequence[Junction]
    drives: Sequence[Sequence[Drive]]

    @staticmethod
    def roughly(tees: Sequence[Tee], standard: Standard) -> _Shaped:
        """Before they have made room for their vehicles, which is slow, and only ever adds to their needs."""
        central = central_width(tees, standard)
        return _Shaped(tees, [shape_tee(tee, central, standard, Choices()) for tee in tees], ((), ()))

    @staticmethod
    def of(tees: Sequence[Tee], standard: Standard) -> _Shaped:
        choices = Choices(lets_through=partial(clears_corner, design_vehicles(tees[0].site, standard), standard))
        central = central_width(tees, standard)
        roomy = [make_room(partial(shape_tee, tee, central, standard), choices) for tee in tees]
        return _Shaped(tees, [junction for junction, _ in roomy], [drives for _, drives in roomy])

    @property
    def claims(self) -> tuple[Claim, Claim]:
        first, second = (Claim.of(j, tee.inner.name) for tee, j in zip(self.tees, self.junctions, strict=True))
        return first, second

    @property
    def enough(self) -> float:
        towards = approaches(self.junctions, [tee.inner.name for tee in self.tees])
        return least_spacing(self.claims, towards, self.junctions[0].standard)


def solve_stagger(site: IntersectionKeys, design: Design) -> MeasuredStagger:
    assert site.stagger is not None
    standard = design.standard
    if site.angle == "min":
        raise refuse('angle = "min" cannot stand beside stagger; give the angle at which the roads cross now', "angle")
    legs = sited_legs(site, standard, design.surroundings.alignments, site.angle)
    crossing = Crossing.of(site, legs, standard)
    tees = cache(partial(tees_of, crossing, bend=partial(_brought_to, ground_of(legs, site, design))))

    @cache
    def shaped(spacing: float) -> _Shaped:
        return _Shaped.of(tees(spacing), standard)

    if site.stagger == "min":
        lowest = min(round_up(standard["stagger_spacing"], SPACING_STEP), WIDEST_STAGGER)
        spacing = _least(shaped, _least(lambda spacing: _Shaped.roughly(tees(spacing), standard), lowest))
    else:
        spacing = site.stagger
    wanted = built = shaped(spacing)
    if for_lanes(*wanted.claims) > spacing + 1e-6:
        built = _Shaped.of([tee.without_inner_lanes() for tee in wanted.tees], standard)
    reaches = [
        {leg.name: reach_on(leg.name, drives) for leg in tee.legs}
        for tee, drives in zip(built.tees, built.drives, strict=True)
    ]
    stagger = lay_out_stagger(crossing, built.tees, built.junctions, wanted.claims, reaches)
    return measure_stagger(stagger, built.drives, wanted.enough, design)


def _brought_to(ground: Ground, old: SitedLeg, majors: Sequence[SitedLeg]) -> SitedLeg:
    """The first line from which its driver can see. If there is none, the first that fits, which fails its checks."""
    angles = _angles(ground, old)
    old = replace(old, keys=old.keys.model_copy(update={"realign": old.keys.realign or "min"}))
    ground, (centre, profile) = replace(ground, legs=[*ground.majors, old]), (majors[0].centre, majors[0].profile)
    level, binds = profile.height(0) if profile else None, vision_binds(ground.site)
    past_eye = ground.sighted_straight(old.section)
    blind = []
    for straight, angle in product((0.0, past_eye) if binds else (0.0,), angles):
        bearing = ground.bearing(old, {old.name: Aim(angle)}, majors)
        with suppress(InputError):
            leg = realign_leg(ground, old, centre, bearing, angle, level, straight)
            if not binds or _sees(ground, [*majors, leg]):
                return leg
            blind.append(leg)
    if not blind:
        problem = f"no curves that suit {old.section.speed:g} km/h join leg {old.name}'s tee to its old road"
        advice = "change stagger or stagger_hand, lower the speed, or lengthen its alignment and profile"
        raise refuse(f"stagger: {problem}; {advice}", "stagger")
    return blind[0]


def _angles(ground: Ground, old: SitedLeg) -> list[float]:
    """Square, unless `realign` asks for an angle, or for the least."""
    if old.keys.realign != "min":
        return [old.keys.realign or _SQUARE]
    least = max(ground.standard["angle_general"], acute_angle(old, ground.majors))
    return [*range(int(round_up(least, _ANGLE_STEP)), _SQUARE, _ANGLE_STEP), _SQUARE]


def _sees(ground: Ground, legs: Sequence[SitedLeg]) -> bool:
    clockwise = sorted(map(_plain, legs), key=lambda leg: leg.bearing)
    junction = shape_junction(clockwise, ground.site.model_copy(update={"traffic": None}), ground.standard, Choices())
    return not any(lacking_vision(junction, sight_triangles(junction)))


def _plain(leg: SitedLeg) -> SitedLeg:
    """Without the flows of the crossroads, and the lanes for turns that it may not have at a tee."""
    return replace(leg, keys=leg.keys.model_copy(update=_PLAIN))


def _least(shaped: Callable[[float], _Shaped], lowest: float) -> float:
    """On a curve the needs change a little with the spacing, so it grows until they are met, and then comes back."""
    spacing = lowest
    while (enough := _enough(shaped, spacing)) > spacing:
        lowest, spacing = spacing + SPACING_STEP, enough
    with suppress(InputError):
        while (less := spacing - SPACING_STEP) >= lowest and shaped(less).enough <= less:
            spacing = less
    return spacing


def _enough(shaped: Callable[[float], _Shaped], spacing: float) -> float:
    try:
        return shaped(spacing).enough
    except InputError as refusal:
        if spacing >= _SEARCHED or all(fault.key != ("stagger",) for fault in refusal.faults):
            raise
        return spacing + SPACING_STEP
