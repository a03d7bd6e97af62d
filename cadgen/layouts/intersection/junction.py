"""The geometry of a junction of 3 to 6 legs.

1. Size the waiting bay, and build the legs at their junction width, as if it never changed.
2. Round the corners, fit their islands, and find each leg's mouth.
3. Size the turning lanes from there, and build the legs again with their tapers.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.demand import Demand
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.kerbs.islands import Island, inside_slip
from cadgen.layouts.intersection.kerbs.radii import CornerFitter, island_kind
from cadgen.layouts.intersection.legs import Leg, neighbours
from cadgen.layouts.intersection.mouths import Mouth, open_mouth, signal_mouth
from cadgen.layouts.intersection.movements import Movement, find_movements, through_pairs
from cadgen.layouts.intersection.sections import Reach, build_legs
from cadgen.layouts.intersection.stop_lines import LeftTurn, SignalRules, fitted_left_turn, left_turns, place_stop
from cadgen.layouts.intersection.turn_lanes import TurnLane, size_turn_lane
from cadgen.solve.bay import Bay
from cadgen.standards import Standard


@dataclass(frozen=True)
class Junction:
    """Legs run clockwise. `left_turns` are the arcs under signals. `bays` are by minor leg."""

    site: IntersectionKeys
    standard: Standard
    legs: Sequence[Leg]
    corners: Sequence[Corner]
    islands: Sequence[Island]
    mouths: Mapping[str, Mouth]
    left_turns: Sequence[LeftTurn]
    bays: Mapping[str, Bay]
    turn_lanes: Mapping[str, Sequence[TurnLane]] = field(default_factory=dict)

    @cached_property
    def movements(self) -> list[Movement]:
        return find_movements(self.legs)

    @cached_property
    def ahead(self) -> dict[str, Leg]:
        return through_pairs(self.legs)

    @cached_property
    def demand(self) -> Demand:
        return Demand(self.legs, self.site, self.standard)

    @property
    def centre(self) -> complex:
        return self.legs[0].spec.centre

    @property
    def rules(self) -> SignalRules:
        return SignalRules.of(self.site, self.standard)

    def leg(self, name: str) -> Leg:
        return next(leg for leg in self.legs if leg.name == name)

    def holds(self, leg: Leg) -> bool:
        """Whether a leg's traffic has a line to wait behind."""
        control = self.site.control
        return bool(leg.entry.lanes) and (control == "signal" or (control != "uncontrolled" and not leg.major))

    def slip(self, leg: Leg) -> Island | None:
        """The island whose slip lane takes a leg's right turn before it reaches the leg's own line."""
        island = next((island for island in self.islands if island.entry == leg.name), None)
        return island if island and leg.lanes_for("R") and island.diverge > self.mouths[leg.name].chainage else None

    def lanes_at_line(self, leg: Leg) -> int:
        return inside_slip(leg) if self.slip(leg) else leg.entry.lanes

    def lane_start(self, leg: Leg, index: int) -> float:
        """Where an entry lane ends: at the mouth, or where it becomes a slip lane."""
        island = self.slip(leg)
        return island.diverge if island and index >= inside_slip(leg) else self.mouths[leg.name].chainage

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
        length, island = standard.at("arrow_length", leg.speed), self.slip(leg)
        second = max(self.solid_end(leg) - length, island.diverge + standard["arrow_setback"] if island else 0)
        return [first, second] if second > first + length + 2 else [first]

    def core(self, leg: Leg) -> float:
        """The chainage at which the junction's own geometry and its first arrows end on a leg."""
        mouth = self.mouths[leg.name]
        nose = (
            mouth.nose + leg.spec.section.median if leg.spec.section.median and not (self.bays and leg.major) else 0.0
        )
        rows, length = self.arrow_rows(leg), self.standard.at("arrow_length", leg.speed)
        end = max(rows[0] + length, nose, *(corner.reach(leg) for corner in corners_of(leg, self.corners))) + 2
        return round_up(max([end, *(row + length + 1 for row in rows if row < end + 1)]), 1)


def shape_junction(specs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard, choices: Choices) -> Junction:
    legs = build_legs(specs, standard)
    if bay_width := Demand(legs, site, standard).bay_width(choices.bay_width):
        legs = build_legs(specs, standard, bay_width)
    bays = Demand(legs, site, standard).bays(bay_width) if bay_width else {}
    untapered = _open_up(legs, site, standard, bays, choices)

    outcome, lanes, reaches = untapered.demand.as_built(untapered.bays), {}, {}
    for leg in legs:
        core = untapered.core(leg)
        lanes[leg.name] = [
            size_turn_lane(leg, move, untapered.lane_start(leg, index), core, outcome, standard)
            for move, index, count in (("L", 0, leg.added[0]), ("R", leg.entry.lanes - 1, leg.added[1]))
            if count
        ]
        tapers = {lane.move: lane.tapering for lane in lanes[leg.name]}
        reaches[leg.name] = Reach(core, tapers.get("L", Reach.left), tapers.get("R", Reach.right))

    named = {leg.name: leg for leg in build_legs(specs, standard, bay_width, reaches)}
    corners = [replace(c, entry=named[c.entry.name], exit=named[c.exit.name]) for c in untapered.corners]
    mouths = dict(untapered.mouths)
    for leg in (leg for leg in named.values() if bay_width and leg.major):
        # The median gives its width to the bay, so it ends where the section starts to change.
        changed = max((taper.end for taper in leg.entry.edges[0].tapers), default=mouths[leg.name].nose)
        mouths[leg.name] = replace(mouths[leg.name], nose=changed)
    return replace(untapered, legs=list(named.values()), corners=corners, mouths=mouths, turn_lanes=lanes)


def _open_up(
    legs: Sequence[Leg], site: IntersectionKeys, standard: Standard, bays: Mapping[str, Bay], choices: Choices
) -> Junction:
    """The corners, islands and mouths."""
    movements = find_movements(legs)
    if site.control != "signal":
        fitter = CornerFitter(legs, movements, (), site, standard, choices)
        corners, paths = fitter.corners(), left_turns(movements, site.turn_radius or standard["turn_radius"])
        mouths = {leg.name: open_mouth(leg, legs, corners, paths, standard) for leg in legs}
        return Junction(site, standard, legs, corners, fitter.islands(corners), mouths, (), bays)

    # Beside a raised island the island places the stop line, and the left turns take what radius is left.
    rules = SignalRules.of(site, standard)
    beside = {leg for pair in neighbours(legs) if island_kind(*pair, movements) == "raised" for leg in pair}
    turns = left_turns([m for m in movements if not beside & {m.entry, m.exit}], rules.left_turn_radius)
    fitter = CornerFitter(legs, movements, turns, site, standard, choices)
    for _ in range(2 if beside else 1):  # An island's nose places a stop line, and its far end must then reach one.
        islands = fitter.islands(corners := fitter.corners())
        kerbs = {island.entry: island.kerb for island in islands if island.kerb}
        stops = {leg.name: place_stop(leg, legs, corners, kerbs, turns, rules) for leg in legs}
        fitter = replace(fitter, stop_lines={name: stop.distance for name, stop in stops.items()})
    for movement in movements:
        if movement.move == "L" and movement.is_turn and beside & {movement.entry, movement.exit}:
            turns += filter(None, [fitted_left_turn(movement, stops, corners, list(kerbs.values()), rules)])
    return Junction(site, standard, legs, corners, islands, {n: signal_mouth(s) for n, s in stops.items()}, turns, bays)
