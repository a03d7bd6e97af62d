"""The choice of each corner's radius, and of its island."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from functools import partial

from cadgen.config.keys.common import URBAN
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.errors import InputError, refuse
from cadgen.frozen import frozen
from cadgen.geometry.roots import least_multiple
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.kerbs.corners import Corner, carried, clears, least_return, rounded
from cadgen.layouts.intersection.kerbs.islands import ACUTE, Island, Wanted, fit_island
from cadgen.layouts.intersection.legs import Leg, is_return, neighbours
from cadgen.layouts.intersection.movements import Movement, turns_right
from cadgen.layouts.intersection.stop_lines import LeftTurn, SignalRules
from cadgen.layouts.intersection.turns import bend
from cadgen.solve.tracking import Vehicle
from cadgen.standards import Standard

_WIDEST_FOR_ISLAND = 120
"""An island that a road or the whole junction asks for passes over corners wider than this."""
_MOST_GROWTH = 2.5
"""A radius grows no more than so many times for its island to reach the stop lines."""


@frozen
class CornerFitter:
    """`turns` are the left turns that a default kerb must leave on the pavement, and that islands must avoid."""

    legs: Sequence[Leg]
    movements: Sequence[Movement]
    turns: Sequence[LeftTurn]
    site: IntersectionKeys
    standard: Standard
    choices: Choices
    stop_lines: Mapping[str, float] = field(default_factory=dict)
    """Once these are known, a default island grows to reach them, so that the crosswalks end on it."""
    _fitted: dict[tuple[str, float | None], Island | None] = field(default_factory=dict, repr=False)

    def corners(self) -> list[Corner]:
        pairs = neighbours(self.legs)
        return [self._fit_return(*pair) if is_return(*pair) else carried(*pair, self.standard) for pair in pairs]

    def islands(self, corners: Sequence[Corner]) -> list[Island]:
        return [island for corner in corners if (island := self._island(corner))]

    def _island(self, corner: Corner) -> Island | None:
        if (key := (corner.name, corner.radius)) not in self._fitted:
            self._fitted[key] = self._fit_island(corner)
        return self._fitted[key]

    def _fit_island(self, corner: Corner) -> Island | None:
        """The one that is asked for; failing that, hatching in an acute corner."""
        entry, standard = corner.entry, self.standard
        width = entry.spec.keys.slip_width or max(standard["slip_width"], self.choices.slips.get(entry.name, 0))
        width *= bool(turns_round(entry, corner.exit, self.movements))
        if kind := island_kind(entry, corner.exit, self.movements):
            further = self.choices.island_offsets.get(entry.name, 0)
            wanted = Wanted(kind == "raised", width, standard["island_least_area"], self._landing(entry), further)
            if island := fit_island(corner, wanted, self.turns, standard):
                return None if self._blocks_cyclists(corner, island) else island
            # A corner that cannot grow keeps its island whole, and the left turn takes what room is left.
            fixed = wanted.raised and isinstance(entry.spec.keys.corner_radius, float)
            if fixed and (island := fit_island(corner, wanted, (), standard)):
                return island
        declined = entry.spec.keys.island == "none" and "island" in entry.spec.typed
        if declined or not corner.radius or corner.angle >= ACUTE:
            return None
        return fit_island(corner, Wanted(False, width, standard["hatching_least_area"]), self.turns, standard)

    def _blocks_cyclists(self, corner: Corner, island: Island) -> bool:
        """Between two minor legs, an island can reach into the major road's cycle lane."""
        passing = [leg.paved for leg in self.legs if leg.major and leg.spec.section.cycle_lane]
        is_between_minors = not (corner.entry.major or corner.exit.major)
        return is_between_minors and any(island.painted.intersects(paved) for paved in passing)

    def _landing(self, leg: Leg) -> float:
        if self.site.control != "signal" or not leg.spec.keys.crosswalks:
            return 0.0
        return self.standard["island_setback"] + SignalRules.of(self.site, self.standard).setback + 2

    def has_island(self, corner: Corner) -> bool:
        """Whether a corner has room for the kind of island that is asked for."""
        island = self._island(corner)
        return island is not None and (island.kerb is not None or corner.entry.spec.keys.island == "hatched")

    def _fit_return(self, entry: Leg, exit_: Leg) -> Corner:
        # Between two minor legs, the kerb's nose can reach into the major road.
        beside = [] if entry.major or exit_.major else [leg.paved for leg in self.legs if leg.major]
        given, keeps_off = entry.spec.keys.corner_radius, partial(clears, beside)
        if isinstance(given, float):
            return self._given(entry, exit_, given, keeps_off)

        def least(start: float, *tests: Callable[[Corner], bool], step: float = 1) -> Corner | None:
            suits: list[Callable[[Corner], bool]] = [keeps_off, *tests]
            return least_return(entry, exit_, start, lambda c: all(test(c) for test in suits), self.standard, step)

        turning, keeps_turns = turns_round(entry, exit_, self.movements), partial(clears, [t.room for t in self.turns])
        kind = island_kind(entry, exit_, self.movements)
        grows = kind and turns_right(entry, exit_, self.movements) and suits_island(entry, exit_)
        island = (self.has_island,) if grows else ()
        floor = self.choices.radii.get(f"{entry.name}-{exit_.name}", 0)
        if given == "min" and turning:
            tightest = tightest_kerb(self.standard, kerb_vehicle(entry, exit_))
            start, passes = max(tightest, floor, 1), partial(self.choices.lets_through, turning)
            if corner := least(start, keeps_turns, *island, passes, step=0.5) or least(start, passes, step=0.5):
                return corner
            names = " and ".join(self.site.vehicles)
            raise self._refusal(
                entry, exit_, f"no corner_radius lets the {names} stay in lane; widen the lanes or shoulders"
            )
        start = max(self._default_radius(entry, exit_), floor)
        corner = (
            least(start, keeps_turns, *island) or least(start, *island) or least(start, keeps_turns) or least(start)
        )
        if corner and self.stop_lines and kind == "raised":
            longer = least(corner.radius or start, keeps_turns, self._reaches_stop_lines)
            return longer if longer and (longer.radius or 0) <= _MOST_GROWTH * (corner.radius or 0) else corner
        return corner or self._between_curves(entry, exit_, start, keeps_off)

    def _given(self, entry: Leg, exit_: Leg, radius: float, keeps_off: Callable[[Corner], bool]) -> Corner:
        corner = rounded(entry, exit_, radius, self.standard)
        if corner is None:
            over = least_multiple(lambda tried: not rounded(entry, exit_, tried, self.standard), 1, 1, radius + 1)
            advice = f"use {over - 1:g} m or less" if over and over > 1 else "open the angle between the legs"
            raise self._refusal(
                entry, exit_, f"a corner_radius of {radius:g} m does not fit between its legs; {advice}"
            )
        if not keeps_off(corner):
            larger = least_return(entry, exit_, radius, keeps_off, self.standard)
            advice = f"use {larger.radius:g} m or more" if larger else "change the legs' bearings"
            problem = f"at a corner_radius of {radius:g} m its kerb juts into the major road"
            raise self._refusal(entry, exit_, f"{problem}; {advice}")
        return corner

    def _between_curves(self, entry: Leg, exit_: Leg, usual: float, keeps_off: Callable[[Corner], bool]) -> Corner:
        """Legs that curve towards each other may have room only for less than the usual radius."""
        for radius in range(math.ceil(usual) - 1, math.floor(tightest_kerb(self.standard)), -1):
            if (corner := rounded(entry, exit_, radius, self.standard)) and keeps_off(corner):
                return corner
        problem = "the legs are too close, or its kerb juts into the major road"
        raise self._refusal(entry, exit_, f"at any corner_radius {problem}; turn them apart, or curve them less")

    def _reaches_stop_lines(self, corner: Corner) -> bool:
        island = self._island(corner)
        ends = [element.start for element in island.kerb.elements] if island and island.kerb else []
        return all(
            max(map(leg.road.chainage, ends), default=0) >= self.stop_lines[leg.name]
            for leg in (corner.entry, corner.exit)
        )

    def _refusal(self, entry: Leg, exit_: Leg, problem: str) -> InputError:
        shared = self.site.corner_radius and "corner_radius" not in entry.spec.own
        return refuse(
            f"corner {entry.name}-{exit_.name}: {problem}", *(() if shared else entry.spec.key), "corner_radius"
        )

    def _default_radius(self, entry: Leg, exit_: Leg) -> float:
        standard = self.standard
        if leads_wrong_way(entry, exit_):
            return standard["wrong_way_radius"]
        radius = standard.at("corner_radius", min(entry.speed, exit_.speed))
        classes = {entry.spec.section.road_class, exit_.spec.section.road_class} - {None}
        if classes and classes <= set(URBAN):
            radius = min(radius, _street_radius(entry, exit_, standard))
        radius *= standard.at("corner_radius_factor", round(entry.angle_to(exit_), 6))
        if classes:
            radius = max(radius, least_kerb(entry, exit_, standard) * (entry.angle_to(exit_) >= ACUTE))
            radius = max(radius, math.ceil(tightest_kerb(standard, kerb_vehicle(entry, exit_))))
        if self.site.control == "signal":
            radius = min(radius, standard["signal_corner_radius"])
        if entry.major and exit_.major:
            radius = max(radius, bend(entry.deflection_to(exit_), standard)[0] - entry.entry.kerb(0))
        return max(round(radius), 1)


def kerb_table(entry: Leg, exit_: Leg) -> str:
    """The design value for a corner's radius. With no class, a road may be a street, which asks less."""
    classes = {leg.spec.section.road_class for leg in (entry, exit_)} - {None, *URBAN}
    return "kerb_radius_highway" if classes else "kerb_radius_urban"


def _cycle_relief(entry: Leg, exit_: Leg, standard: Standard) -> float:
    """A cycle lane keeps the traffic from a street's kerb, which may then be tighter."""
    is_beside = entry.cycle_lane(entry.entry) and exit_.cycle_lane(exit_.exit)
    return standard["kerb_cycle_relief"] if is_beside and kerb_table(entry, exit_) == "kerb_radius_urban" else 0.0


def least_kerb(entry: Leg, exit_: Leg, standard: Standard) -> float:
    """The radius for the slowest right turn."""
    return standard.at(kerb_table(entry, exit_), 0) - _cycle_relief(entry, exit_, standard)


def _street_radius(entry: Leg, exit_: Leg, standard: Standard) -> float:
    """The usual radius of a square corner in town, where an arterial's right turns are faster than the slowest."""
    is_fast = "arterial" in (entry.spec.section.road_class, exit_.spec.section.road_class)
    speed = standard["turning_speed"] if is_fast else 0
    return standard.at("kerb_radius_urban", speed) - _cycle_relief(entry, exit_, standard)


def kerb_vehicle(entry: Leg, exit_: Leg) -> str:
    """The vehicle that must be able to follow a corner's kerb."""
    return "truck" if kerb_table(entry, exit_) == "kerb_radius_highway" else "car"


def tightest_kerb(standard: Standard, name: str = "car") -> float:
    """The radius that the inner rear wheel of a vehicle runs on, at full lock."""
    vehicle = Vehicle.named(name, standard)
    return math.sqrt(max(vehicle.least_radius**2 - (vehicle.overhang + vehicle.wheelbase) ** 2, 0)) - vehicle.width / 2


def leads_wrong_way(entry: Leg, exit_: Leg) -> bool:
    """Whether a right turn round a corner would go up an exit ramp."""
    return bool(entry.entry.lanes) and exit_.is_ramp and not exit_.exit.lanes


def turns_round(entry: Leg, exit_: Leg, movements: Sequence[Movement]) -> list[Movement]:
    """The turns, either way, round the corner between two legs."""
    return [m for m in movements if {m.entry, m.exit} == {entry, exit_} and m.is_turn]


def suits_island(entry: Leg, exit_: Leg) -> bool:
    return entry.angle_to(exit_) <= _WIDEST_FOR_ISLAND + 1e-9 or "island" in entry.spec.own


def island_kind(entry: Leg, exit_: Leg, movements: Sequence[Movement]) -> str | None:
    """Either "raised" or "hatched", where one is asked for and the corner can have it."""
    kind = entry.spec.keys.island
    if kind == "none" or not is_return(entry, exit_):
        return None
    return kind if kind == "hatched" or (turns_right(entry, exit_, movements) and suits_island(entry, exit_)) else None
