"""The geometry of a junction of 3 to 6 legs.

1. Build the legs at their junction width, as if it never changed.
2. Round the corners, and find each leg's mouth.
3. Build the legs again, tapering back to their ordinary section beyond the corners.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cadgen.config.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.corners import Corner, corners_of, fit_corners
from cadgen.layouts.intersection.legs import Leg, build_legs
from cadgen.layouts.intersection.mouths import Mouth, open_mouth, signal_mouth
from cadgen.layouts.intersection.movements import Movement, find_movements, lane_use, through_pairs
from cadgen.layouts.intersection.signals import LeftTurn, SignalRules, left_turns, place_stop
from cadgen.standards import Standard


@dataclass(frozen=True)
class Junction:
    """Legs run clockwise. `left_turns` are the arcs that placed the stop lines, under signals."""

    site: IntersectionKeys
    standard: Standard
    legs: Sequence[Leg]
    corners: Sequence[Corner]
    mouths: Mapping[str, Mouth]
    left_turns: Sequence[LeftTurn]

    @cached_property
    def movements(self) -> list[Movement]:
        return find_movements(self.legs)

    @cached_property
    def ahead(self) -> dict[str, Leg]:
        return through_pairs(self.legs)

    @cached_property
    def uses(self) -> dict[str, tuple[str, ...]]:
        return {leg.name: lane_use(leg, self.movements) for leg in self.legs}

    @property
    def rules(self) -> SignalRules:
        return SignalRules.of(self.site, self.standard)

    def leg(self, name: str) -> Leg:
        return next(leg for leg in self.legs if leg.name == name)

    def holds(self, leg: Leg) -> bool:
        """Whether a leg's traffic has a line to wait behind."""
        control = self.site.control
        return bool(leg.entry.lanes) and (control == "signal" or (control != "uncontrolled" and not leg.major))

    def solid_end(self, leg: Leg) -> float:
        """Where the solid lines of an approach begin."""
        return self.mouths[leg.name].chainage + self.standard["solid_approach"]

    def arrow_rows(self, leg: Leg) -> list[float]:
        """The chainage of the tips of each row of arrows."""
        standard, first = self.standard, self.mouths[leg.name].chainage
        if self.site.control == "signal":
            first += standard["detector_setback"] + standard["detector_length"] + 1
        else:
            first += standard["arrow_setback"]
            first += standard["symbol_setback"] + standard["give_way_height"] + 2 if self.holds(leg) else 0
        length = standard.at("arrow_length", leg.speed)
        second = self.solid_end(leg) - length
        return [first, second] if second > first + length + 2 else [first]

    def core(self, leg: Leg) -> float:
        """The chainage at which the junction's own geometry and its first arrows end on a leg."""
        mouth = self.mouths[leg.name]
        nose = mouth.nose + leg.spec.section.median if leg.spec.section.median else 0.0
        rows, length = self.arrow_rows(leg), self.standard.at("arrow_length", leg.speed)
        end = max(rows[0] + length, nose, *(corner.reach(leg) for corner in corners_of(leg, self.corners))) + 2
        return round_up(max([end, *(row + length + 1 for row in rows if row < end + 1)]), 1)


def shape_junction(specs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard) -> Junction:
    legs = build_legs(specs, standard)
    movements = find_movements(legs)
    if site.control == "signal":
        rules = SignalRules.of(site, standard)
        turns = left_turns(movements, rules.left_turn_radius)
        corners = fit_corners(legs, site, standard, [turn.room for turn in turns])
        mouths = {leg.name: signal_mouth(place_stop(leg, legs, corners, turns, rules)) for leg in legs}
    else:
        corners, turns = fit_corners(legs, site, standard), []
        paths = left_turns(movements, site.turn_radius or standard["turn_radius"])
        mouths = {leg.name: open_mouth(leg, legs, corners, paths, standard) for leg in legs}
    untapered = Junction(site, standard, legs, corners, mouths, turns)

    legs = build_legs(specs, standard, {leg.name: untapered.core(leg) for leg in legs})
    named = {leg.name: leg for leg in legs}
    corners = [replace(c, entry=named[c.entry.name], exit=named[c.exit.name]) for c in corners]
    return replace(untapered, legs=legs, corners=corners)
