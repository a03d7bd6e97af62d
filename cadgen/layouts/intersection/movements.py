"""Which movements exist, and which lanes they use."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.road import Side

_THROUGH_MAJOR, _THROUGH_MINOR, _STRAIGHT_ON = 60, 45, 20
"""The largest deflection that still counts as through: along the major road, along the minor, and between the two."""

_LEAST_TURN = 10
"""Degrees of deflection below which a movement is driven as if it went straight on."""


@frozen
class Movement:
    """`move` is L, T or R."""

    entry: Leg
    exit: Leg
    move: str

    @property
    def name(self) -> str:
        return f"{self.entry.name}-{self.exit.name}"

    @property
    def accelerates(self) -> bool:
        """Whether it runs into an acceleration lane."""
        return self.exit.fed_by == self.entry.name

    @property
    def outward(self) -> Side:
        """The lanes by which it may leave."""
        return self.exit.whole_exit if self.accelerates else self.exit.exit

    @property
    def is_turn(self) -> bool:
        """Whether it is driven on an arc, and to the side that its arrow shows."""
        side = {"L": 1, "T": 0, "R": -1}[self.move]
        return side * self.entry.deflection_to(self.exit) > _LEAST_TURN


def through_pairs(legs: Sequence[Leg]) -> dict[str, Leg]:
    """The leg that continues each leg, where one does. The major road is paired first, then the straightest."""
    found: dict[str, Leg] = {}

    def rank(pair: tuple[Leg, Leg]) -> tuple[int, float, list[str]]:
        kind = 0 if pair[0].major and pair[1].major else 1 if pair[0].major == pair[1].major else 2
        return kind, round(abs(pair[0].deflection_to(pair[1])), 6), sorted(leg.name for leg in pair)

    for one, other in sorted(combinations(legs, 2), key=rank):
        kind, deflection, _ = rank((one, other))
        straight = deflection <= (_THROUGH_MAJOR, _THROUGH_MINOR, _STRAIGHT_ON)[kind]
        turns = _asks_to_turn(one, other, legs) or _asks_to_turn(other, one, legs)
        if straight and not turns and not {one.name, other.name} & {*found}:
            found |= {one.name: other, other.name: one}
    return found


def _asks_to_turn(entry: Leg, exit_: Leg, legs: Sequence[Leg]) -> bool:
    """Whether a leg asks for a turning lane that can only be for the bend of its own road."""
    bend, keys = entry.deflection_to(exit_), entry.spec.keys
    key, move = ("left_lanes", "L") if bend > 0 else ("right_lanes", "R")
    asks = (key in entry.spec.own and getattr(keys, key)) or any(move in use for use in keys.lane_use)
    beyond = (leg for leg in legs if leg is not entry and leg.exit.lanes and entry.deflection_to(leg) / (bend or 1) > 1)
    return bool(asks) and abs(bend) > _STRAIGHT_ON and not any(beyond)


def _straight_on(entry: Leg, legs: Sequence[Leg]) -> Leg | None:
    """For a leg that no other continues: the exit that its driver sees straight ahead, if there is one."""
    exits = (
        leg for leg in legs if leg.exit.lanes and leg is not entry and abs(entry.deflection_to(leg)) <= _STRAIGHT_ON
    )
    return min(exits, key=lambda leg: (round(abs(entry.deflection_to(leg)), 6), leg.name), default=None)


def find_movements(legs: Sequence[Leg]) -> list[Movement]:
    ahead, found = through_pairs(legs), []
    for entry in (leg for leg in legs if leg.entry.lanes):
        onward = ahead.get(entry.name) or _straight_on(entry, legs)
        straight = entry.deflection_to(onward) if onward else 0.0
        for exit_ in (leg for leg in legs if leg.exit.lanes and leg is not entry):
            side = "L" if round(entry.deflection_to(exit_) - straight, 6) > 0 else "R"
            move = "T" if onward is exit_ else side
            if not entry.uses or entry.lanes_for(move):  # A move that no lane shows is banned.
                found.append(Movement(entry, exit_, move))
    return found


def exit_lanes(leg: Leg, movements: Sequence[Movement]) -> dict[str, int]:
    """How many lanes can take each of L, T and R from a leg."""
    own = [movement for movement in movements if movement.entry is leg]
    return {move: sum(m.exit.exit.lanes for m in own if m.move == move) for move in "LTR"}


def added_lanes(leg: Leg, movements: Sequence[Movement], bay: bool) -> tuple[int, int]:
    """The left- and right-turn lanes. A road's request passes over a leg that has no such turn; a leg's own cannot."""
    room, keys = exit_lanes(leg, movements), leg.spec.keys
    for move, key, side in (("L", "left_lanes", "left"), ("R", "right_lanes", "right")):
        if getattr(keys, key) and not room[move] and key in leg.spec.own:
            raise refuse(f"leg {leg.name} has no {side} turn to give a lane to; remove {key}", *leg.spec.key, key)
    left = 1 if bay and leg.major else keys.left_lanes
    return left * bool(room["L"]), keys.right_lanes * bool(room["R"])


def lane_use(leg: Leg, added: tuple[int, int], movements: Sequence[Movement]) -> tuple[str, ...]:
    """The moves of each entry lane, from the left. No move gets more lanes than its exit has, if that can be."""
    count, room = leg.spec.lanes_in, exit_lanes(leg, movements)
    if not count:
        return ()
    if leg.spec.keys.lane_use:
        return _stated_use(leg, leg.spec.keys.lane_use, count + sum(added), room)
    ahead = next((m.exit for m in movements if m.entry is leg and m.move == "T"), None)

    def cost(split: tuple[int, int, int]) -> tuple[float, ...]:
        left, through, right = split
        lanes = dict(zip("LTR", (left + added[0], through, right + added[1]), strict=True))
        absent = sum(lanes[move] for move in lanes if not room[move])
        excess = sum(max(lanes[move] - room[move], 0) for move in lanes)
        sidestep = abs(leg.entry.edges[left](0) + ahead.exit.edges[0](0)) if ahead else 0.0
        spare = abs(through - min(room["T"], count))
        blocked, uneven = bool(ahead) and not through, abs(lanes["L"] - lanes["R"])
        return absent, blocked, excess, spare, round(sidestep, 3), uneven, left

    splits = [(left, count - left - right, right) for left in range(count + 1) for right in range(count + 1 - left)]
    left, through, right = min(splits, key=cost)
    uses = ["L"] * (left + added[0]) + ["T"] * through + ["R"] * (right + added[1])
    if room["L"] and uses[0] != "L":
        uses[0] = "L" + uses[0]
    if room["R"] and "R" not in uses[-1]:
        uses[-1] += "R"
    return tuple(uses)


def _stated_use(leg: Leg, uses: tuple[str, ...], lanes: int, room: dict[str, int]) -> tuple[str, ...]:
    moves, possible = "".join(uses), "".join(move for move in "LTR" if room[move])
    if len(uses) != lanes:
        problem = f"lists {len(uses)} lanes but the entry has {lanes}, turning lanes included; give one for each"
    elif set(moves) - set(possible):
        problem = f"shows {min(set(moves) - set(possible))}, which has no exit; use only {', '.join(possible)}"
    elif list(moves) != sorted(moves, key="LTR".index):
        problem = "has lanes whose paths cross; list them from the left, L before T before R"
    else:
        return uses
    raise refuse(f"leg {leg.name}: lane_use {problem}", *leg.spec.key, "lane_use")


def turns_right(entry: Leg, exit_: Leg, movements: Sequence[Movement]) -> bool:
    return any(m.entry is entry and m.exit is exit_ and m.move == "R" for m in movements)
