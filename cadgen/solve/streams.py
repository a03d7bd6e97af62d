"""The traffic that arrives at a junction, how it shares its lanes, and how it fares."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from cadgen.solve import queues

Move = tuple[str, str]
"""A leg's name, and L, T or R."""


@dataclass(frozen=True)
class Lanes:
    """So many lanes that carry the same moves. `flow` and `capacity` are those of one."""

    moves: str
    count: int
    flow: float
    capacity: float


@dataclass(frozen=True)
class Approach:
    """`flows` is by move (L, T, R) and `uses` holds the moves of each lane.

    On the major road, `near` is the opposing approach. On the minor road it is the major approach that passes nearest,
    and `far` the other. Either may name an approach that does not exist, on a one-way road.
    """

    name: str
    major: bool
    flows: Mapping[str, float]
    uses: Sequence[str]
    near: str
    far: str = ""
    facing: str = ""
    """The approach straight ahead, with which it can share a green."""
    waits_ahead: bool = False
    """Whether its left turns have a waiting area in the junction."""

    def flow(self, moves: str) -> float:
        return sum(self.flows.get(move, 0.0) for move in moves)

    def lanes(self, moves: str) -> int:
        """How many lanes take any of some moves."""
        return sum(bool(set(use) & set(moves)) for use in self.uses)

    def groups(self) -> list[str]:
        """The moves that queue together."""
        groups: list[str] = []
        for use in self.uses:
            if groups and set(groups[-1]) & set(use):
                groups[-1] = "".join(move for move in "LTR" if move in groups[-1] + use)
            else:
                groups.append(use)
        return groups

    def shared(self, group: str, capacities: Mapping[str, float]) -> list[Lanes]:
        """The lanes of a group, given the capacity of a lane for each move alone.

        A lane is busy for the sum of its moves' shares of the hour. Drivers spread evenly, but a move that overloads
        the only lanes that take it has those to itself.
        """

        def busy(moves: str) -> float:
            return sum(queues.saturation(self.flow(move), capacities[move]) for move in moves)

        parts = ("".join(part) for size in range(len(group), 0, -1) for part in combinations(group, size))
        moves = max(parts, key=lambda part: round(busy(part) / self.lanes(part), 9))
        count, flow = self.lanes(moves), self.flow(moves)
        capacity = flow / busy(moves) if busy(moves) else capacities["T" if "T" in moves else moves[0]]
        others = [use for use in self.uses if set(use) <= set(group) and not set(use) & set(moves)]
        rest = replace(self, uses=others)
        spare = [lanes for own in rest.groups() for lanes in rest.shared(own, capacities)]
        return [Lanes(moves, count, flow / count, capacity), *spare]


@dataclass(frozen=True)
class Stream:
    """One lane's share of some moves of a leg. `rank` is its priority, 1 to 4, or None under signals."""

    leg: str
    moves: str
    rank: int | None
    lanes: int
    flow: float
    capacity: float
    delay: float
    queue: float
    in_bay: bool = False

    @property
    def saturation(self) -> float:
        return queues.saturation(self.flow, self.capacity)


@dataclass(frozen=True)
class Phase:
    """The `moves` that have green together. Those that are `permitted` give way to oncoming traffic."""

    moves: tuple[Move, ...]
    permitted: tuple[Move, ...] = ()
    green: float = 0.0
    intergreen: float = 0.0
    """From the end of its green to the start of the next."""

    @property
    def is_for_left_turns(self) -> bool:
        return all(move == "L" for _, move in self.moves)


@dataclass(frozen=True)
class Outcome:
    """How one kind of control copes. `delay` is the mean over all vehicles, in seconds."""

    streams: Sequence[Stream]
    delay: float
    overflow: float = 0.0
    cycle: float | None = None
    phases: Sequence[Phase] = ()

    @property
    def saturation(self) -> float:
        return max(stream.saturation for stream in self.streams)
