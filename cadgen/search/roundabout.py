"""A roundabout whose entries deflect enough and let its vehicles through, at the least diameter that passes.

That is the least in the usual range with no warning about its shape; failing that, the least with no failure.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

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

_LEAN_STEP, _LEAN_STEPS = 1.5, 3
"""A step is so many metres for each lane of the ring."""
_PARTING_STEPS = 2
_WIDENING_STEP, _MOST_WIDENING = 0.5, 1.5
_ROOMIER = 10
"""Degrees by which a corner must be wider than a cramped one, to give it room."""
_STRIDE = 5
"""Metres between the diameters that are tried first."""
_CLEAN: tuple[Status, ...] = ("pass",)
_SOUND: tuple[Status, ...] = ("pass", "warn")


def solve_roundabout(site: IntersectionKeys, design: Design) -> MeasuredRoundabout:
    standard, keys = design.standard, site.roundabout or RoundaboutKeys()
    specs = sited_legs(site, standard, design.surroundings.alignments, _crossing_angle(site))
    search = _Search([ordinary_leg(spec, standard) for spec in specs], site, design)
    if keys.diameter != "min":
        return search.best(keys.diameter)
    lanes = ring_lanes(search.legs, site)
    least, usual = (round(standard.at(f"ring_{end}_diameter", lanes)) for end in ("least", "most"))
    if found := search.least(least, usual, _CLEAN) or search.least(least, WIDEST_RING, _SOUND):
        return found
    for diameter in range(max(usual, least), WIDEST_RING, _STRIDE):  # Nothing passes, so a usual one is shown.
        with suppress(InputError):
            return search.best(diameter)
    return search.best(WIDEST_RING)


def _crossing_angle(site: IntersectionKeys) -> float:
    assert site.angle != "min", "a roundabout's config may not leave its angle to be solved"
    return site.angle


@dataclass(frozen=True)
class _Search:
    legs: Sequence[Leg]
    site: IntersectionKeys
    design: Design

    def least(self, least: int, most: int, allowed: Sequence[Status]) -> MeasuredRoundabout | None:
        """Upwards in strides, and then down by the metre for as long as it still passes."""
        trial = cache(lambda diameter: self.passing(diameter, allowed))
        for diameter in (*range(least, most, _STRIDE), most):
            if trial(diameter):
                while diameter > least and trial(diameter - 1):
                    diameter -= 1
                return trial(diameter)
        return None

    def best(self, diameter: float) -> MeasuredRoundabout:
        """Raises InputError if nothing of this size can be drawn."""
        found = self.passing(diameter, _CLEAN) or self.passing(diameter, _SOUND)
        return found or self._shaped(list(self._starts(diameter))[-1], STATUSES)

    def passing(self, diameter: float, allowed: Sequence[Status]) -> MeasuredRoundabout | None:
        with suppress(InputError):
            for start in self._starts(diameter):
                found = self._shaped(start, allowed)
                is_slow = _meets(SIZE_RULES, found, allowed) and not any(_too_fast(found))
                if is_slow and _meets(SHAPE_RULES, found, allowed):
                    return found
        return None

    def _built(self, diameter: float, shapings: Mapping[str, Shaping]) -> MeasuredRoundabout:
        ring = shape_roundabout(self.legs, self.site, self.design.standard, float(diameter), shapings)
        found = MeasuredRoundabout(ring, self.design)
        found.paving.require_simple()
        return found

    def _changed(self, found: MeasuredRoundabout, changes: Mapping[str, Shaping]) -> MeasuredRoundabout | None:
        """None if there is no change, or it cannot be built."""
        with suppress(InputError):
            shapings = {arm.leg.name: arm.shaping for arm in found.ring.arms}
            return self._built(found.ring.diameter, {**shapings, **changes}) if changes else None
        return None

    def _starts(self, diameter: float) -> Iterator[MeasuredRoundabout]:
        """With every leg aimed at the centre; and then with its cramped entries leant, if it has any."""
        plain = Shaping(self.design.standard["ring_entry_radius"])
        yield (found := (first := self._built(diameter, {leg.name: plain for leg in self.legs})))
        while parted := self._changed(found, dict(_parted(found))):
            found = parted
        yield from [found] if found is not first else []

    def _shaped(self, found: MeasuredRoundabout, allowed: Sequence[Status]) -> MeasuredRoundabout:
        """Entries that are too fast are tightened and then leant; those that pinch a vehicle are widened.

        It gives up early where the result could only have a check that is not `allowed`.
        """
        while _meets(SIZE_RULES, found, allowed):
            changes = {}
            for arm in _too_fast(found):
                if harder := _deflected(found, arm.shaping):
                    changes[arm.leg.name] = harder
                elif "fail" not in allowed:
                    return found
            if not (changed := self._changed(found, changes or dict(_widened(found)))):
                break
            found = changed
        return found


def _meets(rules: Sequence[Rule[MeasuredRoundabout]], found: MeasuredRoundabout, allowed: Sequence[Status]) -> bool:
    return all(check.status in allowed for check in apply(rules, found))


def _parted(found: MeasuredRoundabout) -> Iterator[tuple[str, Shaping]]:
    """An entry whose kerb is cramped by the next leg leans away from it, if it has room on its other side."""
    ring, step = found.ring, _LEAN_STEP * found.ring.lanes
    for arm in ring.entries:
        own, other = ring.corner_after(arm), next(corner for corner in ring.corners if corner.exit is arm.leg)
        is_cramped = own.radii[0] < found.standard["ring_entry_least_radius"]
        has_room = other.entry.angle_to(arm.leg) > arm.leg.angle_to(own.exit) + _ROOMIER + 1e-6
        if is_cramped and has_room and arm.shaping.lean < _PARTING_STEPS * step:
            yield arm.leg.name, replace(arm.shaping, lean=arm.shaping.lean + step)


def _too_fast(found: MeasuredRoundabout) -> Iterator[Arm]:
    """Left turns are slow, so they are left for the rule to confirm, unless an entry has nothing else."""
    most = found.standard[speed_limit(found.ring)]
    for arm in found.ring.entries:
        passages = sorted(found.passages_from(arm), key=lambda one: abs(arm.leg.deflection_to(one.exit.leg)))
        likely = [passages[0], *(one for one in passages[1:] if one.move != "L")]
        if any(path and path.speed > most for path in map(found.path, likely)):
            yield arm


def _deflected(found: MeasuredRoundabout, shaping: Shaping) -> Shaping | None:
    if shaping.radius > (least := found.standard["ring_entry_least_radius"]):
        return replace(shaping, radius=least)
    step = _LEAN_STEP * found.ring.lanes
    return replace(shaping, lean=shaping.lean + step) if shaping.lean < _LEAN_STEPS * step else None


def _widened(found: MeasuredRoundabout) -> Iterator[tuple[str, Shaping]]:
    for circuit in found.circuits:
        if circuit.kerb < found.standard["kerb_clearance"]:
            for arm in (circuit.passage.entry, circuit.passage.exit):
                if arm.shaping.widening < _MOST_WIDENING:
                    yield arm.leg.name, replace(arm.shaping, widening=arm.shaping.widening + _WIDENING_STEP)
