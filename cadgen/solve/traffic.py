"""A junction's traffic under plain yield, the waiting bay, signals and a roundabout."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cadgen.solve import queues
from cadgen.solve.bay import Bay, lane_capacity
from cadgen.solve.roundabout_traffic import RingLeg, ring_entries, ring_outcome, with_flows
from cadgen.solve.signals import Conflict, Signals, cycle_of
from cadgen.solve.streams import Approach, Outcome, Stream
from cadgen.solve.walking import Walk
from cadgen.standards import Standard


class Traffic:
    """`ring` holds every leg, anticlockwise, as a roundabout would have it. Its flows come from the approaches."""

    def __init__(
        self,
        approaches: Sequence[Approach],
        standard: Standard,
        conflicts: Sequence[Conflict] = (),
        ring: Sequence[RingLeg] = (),
        walks: Sequence[Walk] = (),
    ) -> None:
        self.approaches, self.standard, self.conflicts, self.ring = approaches, standard, conflicts, ring
        self.walks = walks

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
        phases, streams = Signals(self.approaches, self.standard, self.conflicts, self.walks).best_plan()
        return replace(self._outcome(streams), cycle=cycle_of(phases), phases=phases)

    @property
    def ring_lanes(self) -> int:
        """The lanes of a ring that suits the legs: as many as its widest entry has."""
        return max([1, *(leg.entry_lanes for leg in self.ring)])

    def as_roundabout(self) -> Outcome:
        return ring_outcome(ring_entries(with_flows(self.ring, self.approaches), self.ring_lanes, self.standard))

    def _gaps(self, conflicting: float, gap: str) -> float:
        return queues.gap_capacity(conflicting, self.standard[gap], self.standard["follow_up"])

    def _left_capacity(self, major: Approach, bay: bool) -> float:
        crossing = sum(a.flow("LT") for a in self.approaches if bay and not a.major and a.near == major.name)
        return self._gaps(self.flow(major.near, "TR") + crossing, "gap_both_ways")

    def _priority(self, approach: Approach, bay: bool) -> Iterator[Stream]:
        full = self.standard["saturation_flow"]
        if approach.major:
            capacities = {"L": self._left_capacity(approach, bay), "T": full, "R": full}
        else:
            capacities = self._minor_capacities(approach, bay)
        for lanes in (lanes for group in approach.groups() for lanes in approach.shared(group, capacities)):
            rank = 2 if lanes.moves == "R" else 4
            stream = self._waiting(
                approach.name, lanes.moves, rank, lanes.count, lanes.flow * lanes.count, lanes.capacity
            )
            yield self._on_major(approach, stream, capacities["L"]) if approach.major else stream

    def _on_major(self, approach: Approach, stream: Stream, left_capacity: float) -> Stream:
        """Through traffic has priority, and waits only behind a left turn in its lane."""
        left = approach.flow("L") / stream.lanes if "L" in stream.moves else 0.0
        if stream.moves == "L":
            return replace(stream, rank=3)
        if not left:
            return replace(stream, rank=1, delay=0.0, queue=0.0)
        onward, turning = stream.flow - left, queues.saturation(left, left_capacity)
        blocked = turning / max(1 - onward / self.standard["saturation_flow"], turning) if turning < 1 else 1.0
        return replace(stream, rank=3, delay=stream.delay * (left + onward * blocked) / stream.flow)

    def _minor_capacities(self, approach: Approach, bay: bool) -> dict[str, float]:
        """Each move alone in a lane. It goes only while every stream that it gives way to has no queue."""
        lefts = [self._busy(a, "L", self._left_capacity(a, bay)) for a in self.approaches if a.major]
        if bay:  # The paper's model: the entry crosses one direction, and meets only the busier left turn.
            across = queues.unimpeded(self._gaps(self.flow(approach.near, "LT"), "gap_one_way"), max(lefts, default=0))
            return {"L": across, "T": across, "R": self._right_capacity(approach)}
        both = self._gaps(self.flow(approach.near, "LTR") + self.flow(approach.far, "LTR"), "gap_both_ways")
        across = queues.unimpeded(both, *lefts)
        opposite = [other for other in self.approaches if not other.major and other.near == approach.far]
        oncoming = [self._busy(other, "T", across) for other in opposite]
        oncoming += [self._busy(other, "R", self._right_capacity(other)) for other in opposite]
        return {"L": queues.unimpeded(across, *oncoming), "T": across, "R": self._right_capacity(approach)}

    def _right_capacity(self, minor: Approach) -> float:
        return self._gaps(self.flow(minor.near, "T"), "gap_one_way")

    @staticmethod
    def _busy(approach: Approach, move: str, capacity: float) -> float:
        """The share of the time for which a move has a queue."""
        return queues.saturation(approach.flow(move), capacity * approach.lanes(move))

    def _waiting(
        self, leg: str, moves: str, rank: int, lanes: int, flow: float, capacity: float, *, in_bay: bool = False
    ) -> Stream:
        lane = (flow / lanes, capacity, self.standard["analysis_period"])
        return Stream(leg, moves, rank, lanes, *lane[:2], queues.yield_delay(*lane), queues.yield_queue(*lane), in_bay)

    def _outcome(self, streams: Sequence[Stream], overflow: float = 0.0) -> Outcome:
        total = sum(approach.flow("LTR") for approach in self.approaches)
        waited = sum(stream.delay * stream.flow * stream.lanes for stream in streams if stream.flow)
        return Outcome(streams, waited / total if total else 0.0, overflow)

    def compare(self, bays: Mapping[str, Bay]) -> dict[str, Outcome]:
        """Each control. The bay is left out where it would hold no car, and the roundabout if no `ring` is given."""
        usable = bool(bays) and all(bay.cars for bay in bays.values())
        return {
            "yield": self.under_yield(),
            **({"bay": self.with_bay(bays)} if usable else {}),
            "signal": self.under_signals(),
            **({"roundabout": self.as_roundabout()} if self.ring else {}),
        }


def recommend(outcomes: Mapping[str, Outcome], standard: Standard) -> str:
    """The least delay among the controls that cope; signals if none does.

    A roundabout is never recommended: it needs other land and another layout, which delay alone cannot justify.
    """
    outcomes = {name: outcome for name, outcome in outcomes.items() if name != "roundabout"}
    coping = [name for name, o in outcomes.items() if o.saturation <= 1 and o.overflow <= standard["bay_overflow"]]
    return min(coping, key=lambda name: round(outcomes[name].delay, 6), default="signal")


def plain_crossroads(major: float, minor: float, major_lanes: int, minor_lanes: int) -> list[Approach]:
    """The paper's case: equal flows each way, and no turns."""
    return [
        *(Approach(own, True, {"T": major}, ["T"] * major_lanes, other, facing=other) for own, other in ("EW", "WE")),
        *(
            Approach(own, False, {"T": minor}, ["T"] * minor_lanes, near, far, facing)
            for own, near, far, facing in ("SWEN", "NEWS")
        ),
    ]


def finite(value: float) -> float | None:
    """For JSON, in which a delay without bound is null."""
    return value if math.isfinite(value) else None
