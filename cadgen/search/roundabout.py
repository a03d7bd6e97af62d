"""A roundabout whose entries deflect enough and let its vehicles through, at the least diameter that passes.

That is the least in the usual range with no warning about its shape; failing that, the least with no failure.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from cadgen.checks.check import STATUSES, Status
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.roundabout.speeds import speed_limit
from cadgen.checks.rule import Rule, apply
from cadgen.checks.rules.roundabout import SHAPE_RULES, SIZE_RULES
from cadgen.config.axes import sited_legs
from cadgen.config.design import Design
from cadgen.config.keys.intersection import WIDEST_RING, IntersectionKeys, RoundaboutKeys
from cadgen.errors import InputError
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.sections import ordinary_leg
from cadgen.layouts.roundabout.arms import Shaping
from cadgen.layouts.roundabout.ring import Arm, ring_lanes, shape_roundabout

_LEAN_STEP, _MOST_LEAN = 1.5, 3.0
_WIDENING_STEP, _MOST_WIDENING = 0.5, 1.5
_STRIDE = 4
"""Metres between the diameters that are tried first."""


def solve_roundabout(site: IntersectionKeys, design: Design) -> MeasuredRoundabout:
    standard, keys = design.standard, site.roundabout or RoundaboutKeys()
    angle = standard["angle_constrained"] if site.angle == "min" else site.angle
    legs = [ordinary_leg(spec, standard) for spec in sited_legs(site, standard, design.surroundings.alignments, angle)]
    if keys.diameter != "min":
        return _shaped(legs, site, design, keys.diameter)
    least, usual = (round(standard.at(f"ring_{end}_diameter", ring_lanes(legs, site))) for end in ("least", "most"))

    @cache
    def trial(allowed: tuple[Status, ...], diameter: int) -> MeasuredRoundabout | None:
        with suppress(InputError):
            found = _shaped(legs, site, design, diameter, allowed)
            return found if _meets(SHAPE_RULES, found, allowed) else None
        return None

    return (
        _least(partial(trial, ("pass",)), least, usual)
        or _least(partial(trial, ("pass", "warn")), least, WIDEST_RING)
        or _best_failure(legs, site, design, max(usual, least))
    )


def _meets(rules: Sequence[Rule[MeasuredRoundabout]], found: MeasuredRoundabout, allowed: Sequence[Status]) -> bool:
    return all(check.status in allowed for check in apply(rules, found))


def _least(trial: Callable[[int], MeasuredRoundabout | None], least: int, most: int) -> MeasuredRoundabout | None:
    """Upwards in strides, and then each metre of the stride in which it first passes."""
    for upper in (*range(least, most, _STRIDE), most):
        if trial(upper):
            return next(filter(None, map(trial, range(max(upper - _STRIDE + 1, least), upper + 1))))
    return None


def _best_failure(legs: Sequence[Leg], site: IntersectionKeys, design: Design, usual: int) -> MeasuredRoundabout:
    """Where no diameter passes, the largest that is usual, or the first above it that can be drawn."""
    for diameter in range(usual, WIDEST_RING, _STRIDE):
        with suppress(InputError):
            return _shaped(legs, site, design, diameter)
    return _shaped(legs, site, design, WIDEST_RING)


def _shaped(
    legs: Sequence[Leg], site: IntersectionKeys, design: Design, diameter: float, allowed: Sequence[Status] = STATUSES
) -> MeasuredRoundabout:
    """Entries that are too fast are tightened and then leant; those that pinch a vehicle are widened.

    It gives up early where the result could only have a check that is not `allowed`.
    """

    def built(shapings: Mapping[str, Shaping]) -> MeasuredRoundabout:
        found = MeasuredRoundabout(shape_roundabout(legs, site, design.standard, float(diameter), shapings), design)
        found.paving.require_simple()
        return found

    shapings = {leg.name: Shaping(design.standard["ring_entry_radius"]) for leg in legs}
    found = built(shapings)
    while _meets(SIZE_RULES, found, allowed):
        fast = [arm for arm in found.ring.entries if _is_too_fast(found, arm)]
        changes = {arm.leg.name: harder for arm in fast if (harder := _deflected(found, arm.shaping))}
        if "fail" not in allowed and len(changes) < len(fast):
            break
        if not (changes := changes or dict(_widened(found))):
            break
        try:
            found, shapings = built(shapings | changes), shapings | changes
        except InputError:
            break
    return found


def _is_too_fast(found: MeasuredRoundabout, arm: Arm) -> bool:
    """The straightest movement is tried first, since it is likely to be the fastest."""
    most = found.standard[speed_limit(found.ring)]
    passages = sorted(found.passages_from(arm), key=lambda one: abs(arm.leg.deflection_to(one.exit.leg)))
    return any(path and path.speed > most for path in map(found.path, passages))


def _deflected(found: MeasuredRoundabout, shaping: Shaping) -> Shaping | None:
    if shaping.radius > (least := found.standard["ring_entry_least_radius"]):
        return replace(shaping, radius=least)
    return replace(shaping, lean=shaping.lean + _LEAN_STEP) if shaping.lean < _MOST_LEAN else None


def _widened(found: MeasuredRoundabout) -> Iterator[tuple[str, Shaping]]:
    for circuit in found.circuits:
        if circuit.kerb < found.standard["kerb_clearance"]:
            for arm in (circuit.passage.entry, circuit.passage.exit):
                if arm.shaping.widening < _MOST_WIDENING:
                    yield arm.leg.name, replace(arm.shaping, widening=arm.shaping.widening + _WIDENING_STEP)
