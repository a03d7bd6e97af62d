"""The choice of each corner's radius, and of its island."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.errors import InputError, refuse
from cadgen.geometry.roots import least_multiple
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.kerbs.corners import Corner, carried, clears, least_return, rounded
from cadgen.layouts.intersection.kerbs.islands import Island, fit_island
from cadgen.layouts.intersection.legs import Leg, is_return, neighbours
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.intersection.stop_lines import LeftTurn, SignalRules
from cadgen.layouts.intersection.turns import bend
from cadgen.standards import Standard

_WIDEST_FOR_ISLAND = 120
"""A raised island that a road or the whole junction asks for passes over corners wider than this."""
_LEAST_SOLVED = 3
_MOST_GROWTH = 2.5


@dataclass(frozen=True)
class CornerFitter:
    """`turns` are the left turns that a default kerb must leave on the pavement, and that hatching must avoid."""

    legs: Sequence[Leg]
    movements: Sequence[Movement]
    turns: Sequence[LeftTurn]
    site: IntersectionKeys
    standard: Standard
    choices: Choices
    stop_lines: Mapping[str, float] = field(default_factory=dict)
    """Once these are known, a default island grows to reach them, so that the crosswalks end on it."""

    def corners(self) -> list[Corner]:
        pairs = neighbours(self.legs)
        return [self._fit_return(*pair) if is_return(*pair) else carried(*pair, self.standard) for pair in pairs]

    def islands(self, corners: Sequence[Corner]) -> list[Island]:
        found = []
        for corner in corners:
            spec, kind = corner.entry.spec, island_kind(corner.entry, corner.exit, self.movements)
            if island := self._island(kind, corner) if kind else None:
                found.append(island)
            elif spec.keys.island != "none" and "island" in spec.own:
                advice = "give it a larger corner_radius" if kind else "it needs a right turn round a kerb return"
                raise refuse(
                    f"corner {corner.name} has no room for an island; {advice}, or remove island", *spec.key, "island"
                )
        return found

    def _island(self, kind: str, corner: Corner) -> Island | None:
        signals = self.site.control == "signal"
        landing = self.standard["island_setback"] + SignalRules.of(self.site, self.standard).setback + 2
        return fit_island(corner, kind == "raised", landing if signals else 0, self.turns, self.standard)

    def _fit_return(self, entry: Leg, exit_: Leg) -> Corner:
        needs: dict[str, Callable[[Corner], bool]] = {}
        if not (entry.major or exit_.major):  # Between two minor legs, the kerb's nose can reach into the major road.
            needs["its kerb juts into the major road"] = partial(clears, [leg.paved for leg in self.legs if leg.major])
        if island_kind(entry, exit_, self.movements) == "raised":
            needs["its island has no room"] = lambda corner: self._island("raised", corner) is not None

        def least(start: float, *more: Callable[[Corner], bool], step: float = 1) -> Corner | None:
            tests = (*needs.values(), *more)
            return least_return(entry, exit_, start, lambda c: all(test(c) for test in tests), self.standard, step)

        given, keeps_turns = entry.spec.keys.corner_radius, partial(clears, [turn.room for turn in self.turns])
        turning = [m for m in self.movements if {m.entry, m.exit} == {entry, exit_} and m.is_turn]
        if isinstance(given, float):
            corner = rounded(entry, exit_, given, self.standard)
            if corner is None:
                over = least_multiple(lambda radius: not rounded(entry, exit_, radius, self.standard), 1, 1, given + 1)
                advice = f"use {over - 1:g} m or less" if over and over > 1 else "open the angle between the legs"
                raise self._refusal(
                    entry, exit_, f"a corner_radius of {given:g} m does not fit between its legs; {advice}"
                )
            if unmet := [problem for problem, test in needs.items() if not test(corner)]:
                advice = f"use {larger.radius:g} m or more" if (larger := least(given)) else "change the legs' bearings"
                raise self._refusal(entry, exit_, f"at a corner_radius of {given:g} m {unmet[0]}; {advice}")
            return corner
        if given == "min" and turning:
            passes = partial(self.choices.lets_through, turning)
            if corner := least(_LEAST_SOLVED, keeps_turns, passes, step=0.5):
                return corner
            names = " and ".join(self.site.vehicles)
            raise self._refusal(
                entry, exit_, f"no corner_radius lets the {names} stay in lane; widen the lanes or shoulders"
            )
        start = self._default_radius(entry, exit_)
        if corner := least(start, keeps_turns) or least(start):
            if self.stop_lines and island_kind(entry, exit_, self.movements) == "raised":
                longer = least(corner.radius or start, keeps_turns, self._reaches_stop_lines)
                return longer if longer and (longer.radius or 0) <= _MOST_GROWTH * (corner.radius or 0) else corner
            return corner
        problem = " or ".join(["the legs are too close", *needs])
        raise self._refusal(entry, exit_, f"at any corner_radius {problem}; turn them apart, or curve them less")

    def _reaches_stop_lines(self, corner: Corner) -> bool:
        island = self._island("raised", corner)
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
        radius = standard.at("corner_radius", min(entry.speed, exit_.speed))
        radius *= standard.at("corner_radius_factor", round(entry.angle_to(exit_), 6))
        if self.site.control == "signal":
            radius = min(radius, standard["signal_corner_radius"])
        if entry.major and exit_.major:
            radius = max(radius, bend(entry.deflection_to(exit_), standard)[0] - entry.entry.kerb(0))
        return max(round(radius), 1)


def island_kind(entry: Leg, exit_: Leg, movements: Sequence[Movement]) -> str | None:
    """ "raised" or "hatched", where one is asked for and the corner can have it."""
    kind = entry.spec.keys.island
    if kind == "none" or not is_return(entry, exit_):
        return None
    turns_right = any(m.entry is entry and m.exit is exit_ and m.move == "R" for m in movements)
    suits = entry.angle_to(exit_) <= _WIDEST_FOR_ISLAND + 1e-9 or "island" in entry.spec.own
    return kind if kind == "hatched" or (turns_right and suits) else None
