"""The traffic that arrives at a junction, how it shares its lanes, and how it fares."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations

from cadgen.frozen import frozen
from cadgen.solve import queues

Move = tuple[str, str]
"""A leg's name, and L, T or R."""
_Uses = tuple[str, ...]


@frozen
class Lanes:
    """So many lanes that carry the same moves. `flow` and `capacity` are those of one."""

    moves: str
    count: int
    flow: float
    capacity: float


@frozen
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
        return sum([self.flows.get(move, 0.0) for move in moves])

    def lanes(self, moves: str) -> int:
        """How many lanes take any of some moves."""
        return _lanes(tuple(self.uses), moves)

    def groups(self) -> Sequence[str]:
        """The moves that queue together."""
        return _groups(tuple(self.uses))

    def shared(self, group: str, capacities: Mapping[str, float]) -> list[Lanes]:
        """The lanes of a group, given the capacity of a lane for each move alone.

        A lane is busy for the sum of its moves' shares of the hour. Drivers spread evenly, but a move that overloads
        the only lanes that take it has those to itself.
        """
        shares = {move: queues.saturation(self.flows.get(move, 0.0), capacities[move]) for move in group}

        def spread(uses: _Uses, group: str) -> Iterator[Lanes]:
            busy = {part: sum([shares[move] for move in part]) for part in _parts(group)}
            moves = max(busy, key=lambda part: round(busy[part] / _lanes(uses, part), 9)) if group[1:] else group
            count, flow = _lanes(uses, moves), self.flow(moves)
            capacity = flow / busy[moves] if busy[moves] else capacities["T" if "T" in moves else moves[0]]
            yield Lanes(moves, count, flow / count, capacity)
            if moves != group:
                others = tuple(use for use in uses if set(use) <= set(group) - set(moves))
                yield from (lanes for own in _groups(others) for lanes in spread(others, own))

        return list(spread(tuple(self.uses), group))


@cache
def _lanes(uses: _Uses, moves: str) -> int:
    return sum(bool(set(use) & set(moves)) for use in uses)


@cache
def _groups(uses: _Uses) -> tuple[str, ...]:
    groups: list[str] = []
    for use in uses:
        if groups and set(groups[-1]) & set(use):
            groups[-1] = "".join(move for move in "LTR" if move in groups[-1] + use)
        else:
            groups.append(use)
    return tuple(groups)


@cache
def _parts(group: str) -> tuple[str, ...]:
    """Each choice of its moves, the most first."""
    return tuple("".join(part) for size in range(len(group), 0, -1) for part in combinations(group, size))


@frozen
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


@frozen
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


@frozen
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
