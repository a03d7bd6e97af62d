"""Which movements exist, and which lanes they use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from cadgen.layouts.intersection.legs import Leg

_THROUGH_MAJOR, _THROUGH_MINOR, _STRAIGHT_ON = 60, 45, 20
"""The largest deflection that still counts as through: along the major road, along the minor, and between the two."""


@dataclass(frozen=True)
class Movement:
    """`move` is L, T or R."""

    entry: Leg
    exit: Leg
    move: str

    @property
    def name(self) -> str:
        return f"{self.entry.name}-{self.exit.name}"

    @property
    def is_turn(self) -> bool:
        """Whether it is driven on an arc, and to the side that its arrow shows."""
        side = {"L": 1, "T": 0, "R": -1}[self.move]
        return side * self.entry.deflection_to(self.exit) > _STRAIGHT_ON - 10


def through_pairs(legs: Sequence[Leg]) -> dict[str, Leg]:
    """The leg that continues each leg, where one does. The major road is paired first, then the straightest."""
    found: dict[str, Leg] = {}

    def rank(pair: tuple[Leg, Leg]) -> tuple[int, float, list[str]]:
        kind = 0 if pair[0].major and pair[1].major else 1 if pair[0].major == pair[1].major else 2
        return kind, round(abs(pair[0].deflection_to(pair[1])), 6), sorted(leg.name for leg in pair)

    for one, other in sorted(combinations(legs, 2), key=rank):
        kind, deflection, _ = rank((one, other))
        if deflection <= (_THROUGH_MAJOR, _THROUGH_MINOR, _STRAIGHT_ON)[kind] and not {one.name, other.name} & {*found}:
            found |= {one.name: other, other.name: one}
    return found


def find_movements(legs: Sequence[Leg]) -> list[Movement]:
    ahead, found = through_pairs(legs), []
    for entry in (leg for leg in legs if leg.entry.lanes):
        straight = entry.deflection_to(ahead[entry.name]) if entry.name in ahead else 0.0
        for exit_ in (leg for leg in legs if leg.exit.lanes and leg is not entry):
            side = "L" if round(entry.deflection_to(exit_) - straight, 6) > 0 else "R"
            found.append(Movement(entry, exit_, "T" if ahead.get(entry.name) is exit_ else side))
    return found


def exit_lanes(leg: Leg, movements: Sequence[Movement]) -> dict[str, int]:
    """How many lanes can take each of L, T and R from a leg."""
    own = [movement for movement in movements if movement.entry is leg]
    return {move: sum(m.exit.exit.lanes for m in own if m.move == move) for move in "LTR"}


def lane_use(leg: Leg, movements: Sequence[Movement]) -> tuple[str, ...]:
    """The moves of each entry lane, from the left. No move gets more lanes than its exit has, if that can be."""
    count, room = leg.entry.lanes, exit_lanes(leg, movements)
    if not count:
        return ()
    splits = [(left, count - left - right, right) for left in range(count + 1) for right in range(count + 1 - left)]
    ahead = next((m.exit for m in movements if m.entry is leg and m.move == "T"), None)

    def cost(split: tuple[int, int, int]) -> tuple[float, ...]:
        left, through, right = split
        absent = sum(lanes for lanes, move in zip(split, "LTR", strict=True) if not room[move])
        excess = sum(max(lanes - room[move], 0) for lanes, move in zip(split, "LTR", strict=True))
        sidestep = abs(leg.entry.edges[left](0) + ahead.exit.edges[0](0)) if ahead else 0.0
        return absent, excess, abs(through - min(room["T"], count)), round(sidestep, 3), abs(left - right), left

    left, through, right = min(splits, key=cost)
    uses = ["L"] * left + ["T"] * through + ["R"] * right
    if room["L"] and not left:
        uses[0] = "L" + uses[0]
    if room["R"] and not right:
        uses[-1] += "R"
    return tuple(uses)
