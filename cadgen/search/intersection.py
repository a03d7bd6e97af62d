"""An intersection with each "min" of its config solved, and with room for its design vehicles."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from cadgen.checks.measures.angles import leg_limit, vision_binds
from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.intersection import MeasuredIntersection, measure_intersection
from cadgen.checks.measures.swept import clears_corner, design_vehicles, undriven
from cadgen.config.axes import sited_legs
from cadgen.config.design import Design
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec, leg_specs
from cadgen.errors import InputError
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.demand import Demand
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.intersection.sections import build_legs
from cadgen.layouts.intersection.shaping import shape_junction
from cadgen.search.room import make_room
from cadgen.standards import Standard

_Driven = tuple[Junction, list[Drive]]


def solve_intersection(site: IntersectionKeys, design: Design) -> MeasuredIntersection:
    standard = design.standard
    specs = sited_legs(site, standard, design.surroundings.alignments, _crossing_angle(site, standard))
    choices = Choices(
        bay_width=_least_bay(specs, site, standard),
        lets_through=partial(clears_corner, design_vehicles(site, standard), standard),
    )

    def roomy(legs: Sequence[LegSpec]) -> _Driven:
        return make_room(partial(shape_junction, legs, site, standard), choices)

    def measured(legs: Sequence[LegSpec]) -> MeasuredIntersection:
        return measure_intersection(*_eased_curves(roomy, legs), design)

    def parted_if_need_be(legs: Sequence[LegSpec]) -> MeasuredIntersection:
        try:
            return measured(legs)
        except InputError as refusal:
            if (apart := _kept_apart(legs)) == list(legs):
                raise
            with suppress(InputError):
                return measured(apart)
            raise refusal from None

    if any(spec.keys.realign for spec in specs):
        from cadgen.search.realign import ground_of, with_realignment

        return with_realignment(ground_of(specs, site, design), choices, parted_if_need_be)
    return parted_if_need_be(specs)


def _eased_curves(roomy: Callable[[Sequence[LegSpec]], _Driven], specs: Sequence[LegSpec]) -> _Driven:
    """Curves end early if a turn cannot be steered between them, and widen if one lacks room; each only if it helps."""
    best = roomy(specs)
    for ease in (_parted_for_turns, _widened_on_curves):
        if (eased := ease(specs, best)) != list(specs):
            with suppress(InputError):
                if len(_lacking_room(tried := roomy(eased))) < len(_lacking_room(best)):
                    specs, best = eased, tried
    return best


def _lacking_room(driven: _Driven) -> list[Movement]:
    junction, drives = driven
    short = [drive.movement for drive in drives if drive.spare(junction.standard) < 0]
    return short + [movement for _, movement in undriven(junction, drives)]


def _parted_for_turns(specs: Sequence[LegSpec], driven: _Driven) -> list[LegSpec]:
    tight = {leg.name for _, movement in undriven(*driven) for leg in (movement.entry, movement.exit)}
    return [apart if spec.name in tight else spec for spec, apart in zip(specs, _kept_apart(specs), strict=True)]


def _widened_on_curves(specs: Sequence[LegSpec], driven: _Driven) -> list[LegSpec]:
    """With curve widening on the curved legs of turns that lack room, unless their lanes' width was given. The major
    road widens as a whole, so that its lanes line up.
    """
    used = [leg.spec for turn in _lacking_room(driven) for leg in (turn.entry, turn.exit) if leg.spec.axis]

    def widens(spec: LegSpec) -> bool:
        is_free = not spec.typed & {"curve_widening", "lane_width"} and not spec.keys.widens_curves
        return is_free and any(other.name == spec.name or (other.major and spec.major) for other in used)

    return [
        replace(spec, keys=spec.keys.model_copy(update={"curve_widening": "auto"})) if widens(spec) else spec
        for spec in specs
    ]


def _kept_apart(specs: Sequence[LegSpec]) -> list[LegSpec]:
    """A leg's radius holds near the junction. Where it would carry the leg into a neighbour, the curve ends early:
    when the two have lost half the angle between them.
    """

    def bend(spec: LegSpec) -> float:
        return spec.axis.curvature(0) if spec.axis and spec.keys.radius else 0.0

    found = {spec.name: spec for spec in specs}
    for one, other in zip((specs[-1], *specs), specs, strict=False):
        closing, apart = bend(other) - bend(one), math.radians((other.bearing - one.bearing) % 360)
        for spec, neighbour, towards in ((one, other, bend(one) < 0), (other, one, bend(other) > 0)):
            if spec.axis and towards and closing > 0 and apart / 2 / closing < spec.axis.length:
                axis = spec.axis.between(0, round_up(apart / 2 / closing, 1))
                found[spec.name] = replace(spec, axis=axis, straightened_for=neighbour.name)
    return list(found.values())


def _least_bay(specs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard) -> float | None:
    if site.waiting_bay is None or site.waiting_bay.width != "min":
        return None
    demand = Demand(build_legs(specs, standard), site, standard)
    return None if demand.obstacle_to_bay else demand.least_width()


def _crossing_angle(site: IntersectionKeys, standard: Standard) -> float:
    """The short form's angle, solved if it is "min"."""
    if site.angle != "min":
        return site.angle
    legs = leg_specs(site, standard)
    limits = (
        [leg_limit(leg, legs, site, standard) for leg in legs] if vision_binds(site) and not site.waiting_bay else []
    )
    return max([standard["angle_constrained"], *(limit.recommended or 0 for limit in limits if limit)])
