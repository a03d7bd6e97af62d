"""A junction's traffic under plain yield, the waiting bay and two-phase signals."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from cadgen.solve import queues
from cadgen.solve.bay import Bay, lane_capacity
from cadgen.standards import Standard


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

    def flow(self, moves: str) -> float:
        return sum(self.flows.get(move, 0.0) for move in moves)

    def groups(self) -> list[tuple[str, int]]:
        """The moves that queue together, and the lanes that they have."""
        groups: list[tuple[str, int]] = []
        for use in self.uses:
            if groups and set(groups[-1][0]) & set(use):
                groups[-1] = ("".join(m for m in "LTR" if m in groups[-1][0] + use), groups[-1][1] + 1)
            else:
                groups.append((use, 1))
        return groups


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
class Outcome:
    """How one kind of control copes. `delay` is the mean over all vehicles, in seconds."""

    streams: Sequence[Stream]
    delay: float
    overflow: float = 0.0
    cycle: float | None = None

    @property
    def saturation(self) -> float:
        return max(stream.saturation for stream in self.streams)


class Traffic:
    def __init__(self, approaches: Sequence[Approach], standard: Standard) -> None:
        self.approaches, self.standard = approaches, standard

    def flow(self, name: str, moves: str) -> float:
        return sum(approach.flow(moves) for approach in self.approaches if approach.name == name)

    def bay_capacity(self, minor: Approach) -> float:
        return lane_capacity(self.flow(minor.far, "TR"), self.standard)

    def under_yield(self) -> Outcome:
        return self._outcome([stream for approach in self.approaches for stream in self._priority(approach, False)])

    def with_bay(self, bays: Mapping[str, Bay]) -> Outcome:
        streams = [stream for approach in self.approaches for stream in self._priority(approach, True)]
        overflow = 0.0
        for minor in (approach for approach in self.approaches if approach.name in bays):
            bay, capacity = bays[minor.name], self.bay_capacity(minor)
            streams.append(self._waiting(minor.name, "LT", 2, bay.lanes, minor.flow("LT"), capacity, in_bay=True))
            overflow = max(overflow, bay.overflow(minor.flow("LT"), capacity))
        return self._outcome(streams, overflow)

    def under_signals(self) -> Outcome:
        standard = self.standard
        lanes = [(a, moves, count, a.flow(moves) / count) for a in self.approaches for moves, count in a.groups()]
        major, minor = (max((flow for a, *_, flow in lanes if a.major == rank), default=0) for rank in (True, False))
        lost, spare = 2 * standard["intergreen"], 1 - (major + minor) / standard["saturation_flow"]
        webster = (1.5 * lost + 5) / spare if spare > 0 else math.inf
        cycle = max(
            min(webster, standard["longest_cycle"]), standard["least_cycle"], lost + 2 * standard["least_green"]
        )
        share = major / (major + minor) if major + minor else 0.5
        first = min(max((cycle - lost) * share, standard["least_green"]), cycle - lost - standard["least_green"])
        streams = []
        for approach, moves, count, flow in lanes:
            green = first if approach.major else cycle - lost - first
            delay, queue = (f(flow, green, cycle, standard) for f in (queues.signal_delay, queues.signal_queue))
            capacity = standard["saturation_flow"] * green / cycle
            streams.append(Stream(approach.name, moves, None, count, flow, capacity, delay, queue))
        return self._outcome(streams, cycle=cycle)

    def _gaps(self, conflicting: float, gap: str) -> float:
        return queues.gap_capacity(conflicting, self.standard[gap], self.standard["follow_up"])

    def _left_capacity(self, major: Approach, bay: bool) -> float:
        crossing = sum(a.flow("LT") for a in self.approaches if bay and not a.major and a.near == major.name)
        return self._gaps(self.flow(major.near, "TR") + crossing, "gap_both_ways")

    def _priority(self, approach: Approach, bay: bool) -> Iterator[Stream]:
        name, full = approach.name, self.standard["saturation_flow"]
        if approach.major:
            if lanes := sum(use != "L" for use in approach.uses):
                yield Stream(name, "TR", 1, lanes, approach.flow("TR") / lanes, full, 0.0, 0.0)
            if lanes := sum("L" in use for use in approach.uses):
                yield self._waiting(name, "L", 3, lanes, approach.flow("L"), self._left_capacity(approach, bay))
            return
        lefts = (queues.saturation(a.flow("L"), self._left_capacity(a, bay)) for a in self.approaches if a.major)
        if bay:
            across = self._gaps(self.flow(approach.near, "LT"), "gap_one_way")
        else:
            across = self._gaps(self.flow(approach.near, "LTR") + self.flow(approach.far, "LTR"), "gap_both_ways")
        across *= max(1 - max(lefts, default=0), 0)
        capacities = {"L": across, "T": across, "R": self._gaps(self.flow(approach.near, "T"), "gap_one_way")}
        for moves, lanes in approach.groups():
            # A shared lane is busy for the sum of its moves' shares of the hour.
            busy = sum(queues.saturation(approach.flow(move), capacities[move]) for move in moves)
            capacity = approach.flow(moves) / busy if busy else capacities[moves[0]]
            yield self._waiting(name, moves, 2 if moves == "R" else 4, lanes, approach.flow(moves), capacity)

    def _waiting(
        self, leg: str, moves: str, rank: int, lanes: int, flow: float, capacity: float, *, in_bay: bool = False
    ) -> Stream:
        lane = (flow / lanes, capacity, self.standard["analysis_period"])
        return Stream(leg, moves, rank, lanes, *lane[:2], queues.yield_delay(*lane), queues.yield_queue(*lane), in_bay)

    def _outcome(self, streams: Sequence[Stream], overflow: float = 0.0, cycle: float | None = None) -> Outcome:
        total = sum(approach.flow("LTR") for approach in self.approaches)
        waited = sum(stream.delay * stream.flow * stream.lanes for stream in streams if stream.flow)
        return Outcome(streams, waited / total if total else 0.0, overflow, cycle)

    def compare(self, bays: Mapping[str, Bay]) -> dict[str, Outcome]:
        """Each control, simplest first. The bay is left out where it would hold no car."""
        usable = bool(bays) and all(bay.cars for bay in bays.values())
        return {
            "yield": self.under_yield(),
            **({"bay": self.with_bay(bays)} if usable else {}),
            "signal": self.under_signals(),
        }


def recommend(outcomes: Mapping[str, Outcome], standard: Standard) -> str:
    """The least delay among the controls that cope; signals if none does."""
    coping = [name for name, o in outcomes.items() if o.saturation <= 1 and o.overflow <= standard["bay_overflow"]]
    return min(coping, key=lambda name: round(outcomes[name].delay, 6), default="signal")


def plain_crossroads(major: float, minor: float, major_lanes: int, minor_lanes: int) -> list[Approach]:
    """The paper's case: equal flows each way, and no turns."""
    return [
        *(Approach(own, True, {"T": major}, ["T"] * major_lanes, other) for own, other in ("EW", "WE")),
        *(Approach(own, False, {"T": minor}, ["T"] * minor_lanes, near, far) for own, near, far in ("SWE", "NEW")),
    ]


def finite(value: float) -> float | None:
    """For JSON, in which a delay without bound is null."""
    return value if math.isfinite(value) else None
