"""A junction of 3 to 6 legs as it is shaped, and what follows from its shape."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property

from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.acceleration import AccelerationLane
from cadgen.layouts.intersection.conflicts import find_conflicts
from cadgen.layouts.intersection.demand import Demand
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.kerbs.islands import Island, inside_slip
from cadgen.layouts.intersection.kerbs.splitters import Splitter
from cadgen.layouts.intersection.kerbs.u_turns import UTurn
from cadgen.layouts.intersection.legs import Leg, clear_of, leg_named
from cadgen.layouts.intersection.mouths import Mouth
from cadgen.layouts.intersection.movements import Movement, find_movements, through_pairs, turns_right
from cadgen.layouts.intersection.stop_lines import LeftTurn, SignalRules
from cadgen.layouts.intersection.street.crossings import walks_across
from cadgen.layouts.intersection.street.cycling import Separator
from cadgen.layouts.intersection.turn_lanes import TurnLane
from cadgen.layouts.intersection.turns import arc_between, carried_through
from cadgen.solve.bay import Bay
from cadgen.solve.signals import Conflict
from cadgen.solve.walking import Walk
from cadgen.standards import Standard

_MEDIAN_LENGTH = 150.0
"""So much of a median, from its nose, is all that a turning vehicle could touch."""


@frozen
class Junction:
    """Legs run clockwise. `left_turns` are the arcs under signals.

    `bays`, `splitters` and `acceleration_lanes` are by minor leg.
    """

    site: IntersectionKeys
    standard: Standard
    legs: Sequence[Leg]
    corners: Sequence[Corner]
    islands: Sequence[Island]
    mouths: Mapping[str, Mouth]
    left_turns: Sequence[LeftTurn]
    bays: Mapping[str, Bay]
    splitters: Mapping[str, Splitter] = field(default_factory=dict)
    turn_lanes: Mapping[str, Sequence[TurnLane]] = field(default_factory=dict)
    acceleration_lanes: Mapping[str, AccelerationLane] = field(default_factory=dict)
    refuges: Mapping[str, Splitter] = field(default_factory=dict)
    """By leg, the islands that are there only for a crosswalk, and the parts of medians ahead of U-turn openings."""
    u_turns: Mapping[str, UTurn] = field(default_factory=dict)
    separators: Sequence[Separator] = ()

    @cached_property
    def movements(self) -> list[Movement]:
        return find_movements(self.legs)

    @cached_property
    def ahead(self) -> dict[str, Leg]:
        return through_pairs(self.legs)

    @cached_property
    def demand(self) -> Demand:
        return Demand(self.legs, self.site, self.standard, self.conflicts, self.walks)

    @cached_property
    def walks(self) -> list[Walk]:
        """Under signals, the crosswalks of the legs."""
        kerbs = [*(corner.kerb.curve for corner in self.corners), *(one.kerb for one in self.islands if one.kerb)]
        found: list[Walk] = []
        for leg in self.legs:
            if (mouth := self.mouths[leg.name]).stop and mouth.crossing:
                width, _ = self.refuge(leg) or (0.0, 0.0)
                found += walks_across(leg, sum(mouth.crossing) / 2, kerbs, width, self.movements)
        return found

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """Under signals, where the paths from each two stop lines cross or join."""
        if self.site.control != "signal":
            return []
        held = [m for m in self.movements if not (m.move == "R" and self.slip(m.entry))]
        return list(find_conflicts([(m, self.lane_path(m, side)) for m in held for side in (0, -1)]))

    @property
    def centre(self) -> complex:
        return self.legs[0].spec.centre

    @property
    def rules(self) -> SignalRules:
        return SignalRules.of(self.site, self.standard)

    def leg(self, name: str) -> Leg:
        return leg_named(self.legs, name)

    def on_legs(self, legs: Sequence[Leg]) -> Junction:
        """With its legs built again, under the same names."""
        named = {leg.name: leg for leg in legs}
        corners = [replace(c, entry=named[c.entry.name], exit=named[c.exit.name]) for c in self.corners]
        return replace(self, legs=legs, corners=corners)

    def holds(self, leg: Leg) -> bool:
        """Whether a leg's traffic has a line to wait behind."""
        control = self.site.control
        return bool(leg.entry.lanes) and (control == "signal" or (control != "uncontrolled" and not leg.major))

    def slip(self, leg: Leg) -> Island | None:
        """The island whose slip lane takes a leg's right turn before it reaches the leg's own line, if it has one."""
        island = next((island for island in self.islands if island.entry == leg.name), None)
        if island is None or island.slip is None or not turns_right(leg, self.leg(island.exit), self.movements):
            return None
        return island if island.diverge > self.mouths[leg.name].chainage or not self.holds(leg) else None

    def runs_free(self, leg: Leg) -> bool:
        """Whether a leg's right turn passes by a slip lane into an acceleration lane, and so gives way to nobody."""
        return self.slip(leg) is not None and any(other.fed_by == leg.name for other in self.legs)

    def slip_control(self, leg: Leg) -> str | None:
        """Either "stop" or "yield", if the traffic in a leg's slip lane waits. A slip lane has no signals."""
        if self.site.control == "uncontrolled" or self.runs_free(leg):
            return None
        return "stop" if self.site.control == "stop" and not leg.major else "yield"

    @property
    def centre_islands(self) -> dict[str, Splitter]:
        return {**self.splitters, **self.refuges}

    @property
    def island_kerbs(self) -> list[Path]:
        """Of the raised islands in the corners, of the splitters and of the refuges."""
        corners = (island.kerb for island in self.islands if island.kerb)
        return [*corners, *(island.kerb for island in self.centre_islands.values())]

    def refuge(self, leg: Leg) -> tuple[float, float] | None:
        """The width and the nose's chainage of the island or median that a leg's crosswalk passes through."""
        mouth = self.mouths[leg.name]
        width, nose = leg.median_width(0) * bool(leg.spec.section.median), mouth.nose
        if island := self.centre_islands.get(leg.name):
            width, nose = island.width, island.nose
        return (width, nose) if mouth.crossing and width and nose < mouth.crossing[0] else None

    def keeps_median(self, leg: Leg) -> bool:
        """Whether a leg's median comes up to the junction. The major road's gives its width to a waiting bay."""
        return bool(leg.spec.section.median) and not (self.bays and leg.major)

    def first_nose(self, leg: Leg) -> float:
        """The chainage at which a leg's median starts, ahead of any opening in it."""
        return self.u_turns[leg.name].nose if leg.name in self.u_turns else self.mouths[leg.name].nose

    def median_kerb(self, leg: Leg, end: float) -> Path:
        """Round the nose of a leg's median, from and to a chainage."""
        nose = self.mouths[leg.name].nose
        return leg.round_nose(leg.entry.median, leg.exit.median, nose + leg.median_width(nose) / 2, end)

    def median_area(self, leg: Leg) -> BaseGeometry:
        return planar.polygon(self.median_kerb(leg, self.mouths[leg.name].nose + _MEDIAN_LENGTH))

    def lane_path(self, movement: Movement, side: int) -> Path:
        """The middle of a movement's leftmost (0) or rightmost (-1) lane, from mouth to mouth."""
        entry, exit_, lanes = movement.entry, movement.exit, movement.entry.lanes_for(movement.move)
        facing = min(side % len(lanes), exit_.exit.lanes - 1)  # Lanes with no exit lane of their own take the last.
        inward, outward = entry.entry.lane(lanes[side]), movement.outward.lane(-1 if movement.move == "R" else facing)
        start, end = self.mouths[entry.name].chainage, self.mouths[exit_.name].chainage
        usual = self.site.turn_radius or self.standard["turn_radius"]
        inner_radius = next((turn.radius for turn in self.left_turns if turn.name == movement.name), usual)
        radius = inner_radius + entry.spec.section.lane_width / 2
        turn = arc_between(entry, inward(0), exit_, outward(0), radius) if movement.is_turn else None
        turn = turn or carried_through(entry, inward(0), exit_, outward(0), self.standard, min(start, end))
        return turn.extended(entry, inward, start, exit_, outward, end)

    def lanes_at_line(self, leg: Leg) -> int:
        return inside_slip(leg) if self.slip(leg) else leg.entry.lanes

    def lane_start(self, leg: Leg, index: int) -> float:
        """Where an entry lane ends: at the mouth, or where it becomes a slip lane."""
        island, mouth = self.slip(leg), self.mouths[leg.name].chainage
        return max(island.diverge, mouth) if island and index >= inside_slip(leg) else mouth

    def solid_end(self, leg: Leg) -> float:
        """Where the solid lines of an approach begin."""
        return self.clear_of_crossing(leg) + self.standard["solid_approach"]

    def clear_of_crossing(self, leg: Leg) -> float:
        """The chainage of a leg's mouth, or of the back of its crosswalk if that is further out."""
        return self.mouths[leg.name].back_of_crossing

    def arrow_rows(self, leg: Leg) -> list[float]:
        """The chainage of the tips of each row of arrows."""
        standard, first = self.standard, self.mouths[leg.name].chainage
        if self.site.control == "signal":
            first += standard["detector_setback"] + standard["detector_length"] + 1
        else:
            first += standard["arrow_setback"]
            first += standard["symbol_setback"] + standard["give_way_height"] + 2 if self.holds(leg) else 0
            first = max(first, self.clear_of_crossing(leg) + standard["arrow_setback"])
        length, island = standard.at("arrow_length", leg.speed), self.slip(leg)
        second = max(self.solid_end(leg) - length, island.diverge + standard["arrow_setback"] if island else 0)
        return [first, second] if second > first + length + 2 else [first]

    def exit_arrow(self, leg: Leg) -> float:
        """The chainage of the tip of a one-way exit's arrows, which lie where it has parted from the other legs."""
        return max(self.arrow_rows(leg)[0], clear_of(leg, self.legs) + 1) + self.standard.at("arrow_length", leg.speed)

    def core(self, leg: Leg) -> float:
        """The chainage at which the junction's own geometry and its first arrows end on a leg."""
        nose = self.mouths[leg.name].nose + leg.spec.section.median if self.keeps_median(leg) else 0.0
        tail = self.centre_islands[leg.name].tail if leg.name in self.centre_islands else 0.0
        rows, length = self.arrow_rows(leg), self.standard.at("arrow_length", leg.speed)
        arrows = rows[0] + length if leg.entry.lanes else self.exit_arrow(leg)
        end = max(arrows, nose, tail, *(corner.reach(leg) for corner in corners_of(leg, self.corners))) + 2
        return round_up(max([end, *(row + length + 1 for row in rows if row < end + 1)]), 1)
