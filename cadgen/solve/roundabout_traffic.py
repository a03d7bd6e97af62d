"""Capacity, delay and queue at each entry of a roundabout, by HCM 7. Flows are pcu/h and delays are seconds.

Legs are listed in the order in which the ring passes them: anticlockwise.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field, replace
from math import exp

from cadgen.frozen import frozen
from cadgen.solve import queues
from cadgen.solve.streams import Approach, Outcome, Stream
from cadgen.standards import Standard

MOST_LANES = 2
_GIVES_WAY = 2
"""The rank of an entry: only the ring comes before it."""


@frozen
class RingLeg:
    """`flows` is by the name of the leg at which they leave, which is its own for U-turns."""

    name: str
    flows: Mapping[str, float] = field(default_factory=dict)
    entry_lanes: int = 1
    """0 on a leg that is only an exit."""
    exit_lanes: int = MOST_LANES
    """Through traffic that leaves by a single lane keeps to the right lane of its entry."""
    moves: Mapping[str, str] = field(default_factory=dict)
    """L, T or R for each exit. Where it is not given the first exit is R, the last and U-turns L, and the rest T."""
    bypass_to: str | None = None
    """The leg to which a bypass takes its right turns."""
    capacity_factor: float = 1.0
    """The share of the entry's capacity that is left by, for example, people crossing."""


@frozen
class RingEntry:
    """`conflicting` is the flow that passes in front of it. `lanes` run from the left, and leave out the `bypass`."""

    leg: str
    conflicting: float
    lanes: tuple[Stream, ...]
    bypass: Stream | None = None

    @property
    def flow(self) -> float:
        return sum(lane.flow for lane in self.lanes)

    @property
    def capacity(self) -> float:
        """Of all its lanes. One lane can be overloaded while the flow is below this, so judge by `saturation`."""
        return sum(lane.capacity for lane in self.lanes)

    @property
    def saturation(self) -> float:
        """Flow over capacity in its busiest lane."""
        return max(lane.saturation for lane in self.lanes)

    @property
    def delay(self) -> float:
        """The mean over its vehicles; with none, what the first would meet."""
        return _mean_delay(self.lanes) if self.flow else self.lanes[-1].delay

    @property
    def queue(self) -> float:
        """The 95th-percentile queue of its worst lane, in cars."""
        return max(lane.queue for lane in self.lanes)


def ring_entries(legs: Sequence[RingLeg], ring_lanes: int, standard: Standard) -> dict[str, RingEntry]:
    """How each leg that has an entry fares. Raises `ValueError` for lanes or flows that the method cannot take."""
    _require_sound(legs, ring_lanes)
    return {leg.name: _entry(leg, legs, ring_lanes, standard) for leg in legs if leg.entry_lanes}


def ring_outcome(entries: Mapping[str, RingEntry]) -> Outcome:
    """The entries and their bypasses, in the form that every control's results take."""
    streams = [lane for entry in entries.values() for lane in (*entry.lanes, entry.bypass) if lane]
    return Outcome(streams, _mean_delay(streams))


def with_flows(legs: Sequence[RingLeg], approaches: Sequence[Approach]) -> list[RingLeg]:
    """The legs, with each approach's left, through and right flows sent to the exits that their `moves` name.

    A move with several exits goes to the farthest, so that no entry's conflicting flow is understated.
    """
    by_name, loaded = {approach.name: approach.flows for approach in approaches}, []
    for leg in legs:
        farthest = {leg.moves[to.name]: to.name for to in _onward(leg, legs) if to.name in leg.moves}
        flows = {move: flow for move, flow in by_name.get(leg.name, {}).items() if flow}
        if lost := sorted(flows.keys() - farthest.keys()):
            raise ValueError(f"leg {leg.name} has a flow for move {lost[0]}, but no exit for it")
        loaded.append(replace(leg, flows={farthest[move]: flow for move, flow in flows.items()}))
    return loaded


def _require_sound(legs: Sequence[RingLeg], ring_lanes: int) -> None:
    if not 1 <= ring_lanes <= MOST_LANES or not all(0 <= leg.entry_lanes <= MOST_LANES for leg in legs):
        raise ValueError(f"the method is for rings and entries of up to {MOST_LANES} lanes")
    exits = {leg.name for leg in legs if leg.exit_lanes}
    for leg in legs:
        for to, flow in leg.flows.items():
            if flow and not (flow > 0 and leg.entry_lanes and to in exits):
                raise ValueError(f"a flow of {flow:g} cannot go from leg {leg.name} to leg {to}")


def _onward(leg: RingLeg, legs: Sequence[RingLeg]) -> list[RingLeg]:
    """The legs as a driver from one of them meets them, ending with that one."""
    after = legs.index(leg) + 1
    return [*legs[after:], *legs[:after]]


def _on_ring(leg: RingLeg, to: str) -> float:
    return 0.0 if to == leg.bypass_to else leg.flows.get(to, 0.0)


def _conflicting(entry: RingLeg, legs: Sequence[RingLeg]) -> float:
    """A leg's exit comes before its entry, so only the traffic for later legs passes in front of it."""
    passing = 0.0
    for source in legs:
        onward = _onward(source, legs)
        passing += sum(_on_ring(source, to.name) for to in onward[onward.index(entry) + 1 :])
    return passing


def _entry(leg: RingLeg, legs: Sequence[RingLeg], ring_lanes: int, standard: Standard) -> RingEntry:
    conflicting = _conflicting(leg, legs)
    kinds = _lane_kinds(leg.entry_lanes, ring_lanes)
    lanes = tuple(
        _stream(leg.name, moves, flow, leg.capacity_factor * _capacity(kind, conflicting, standard), standard)
        for kind, (moves, flow) in zip(kinds, _lane_flows(leg, legs, standard), strict=True)
    )
    return RingEntry(leg.name, conflicting, lanes, _bypass(leg, legs, standard))


def _bypass(leg: RingLeg, legs: Sequence[RingLeg], standard: Standard) -> Stream | None:
    """It is taken to give way to all that leaves the ring by its exit, as a one-lane entry would."""
    if leg.bypass_to is None:
        return None
    leaving = sum(_on_ring(source, leg.bypass_to) for source in legs)
    return _stream(leg.name, "R", leg.flows.get(leg.bypass_to, 0.0), _capacity("single", leaving, standard), standard)


def _lane_kinds(entry_lanes: int, ring_lanes: int) -> tuple[str, ...]:
    """The design values that each lane of an entry takes, from the left."""
    if ring_lanes == 1:
        return ("single",) if entry_lanes == 1 else ("paired", "paired")
    return ("right",) if entry_lanes == 1 else ("left", "right")


def _capacity(kind: str, conflicting: float, standard: Standard) -> float:
    return standard[f"ring_capacity_{kind}"] * exp(-standard[f"ring_capacity_{kind}_decay"] * conflicting / 1000)


def _moves(leg: RingLeg, legs: Sequence[RingLeg]) -> Iterator[tuple[str, RingLeg]]:
    """Each exit that is reached by the ring, and the move that it counts as."""
    exits = [to for to in _onward(leg, legs) if to.exit_lanes]
    others = [to for to in exits if to is not leg]
    for to in exits:
        usual = "L" if to is leg else "R" if to is others[0] else "L" if to is others[-1] else "T"
        if to.name != leg.bypass_to:
            yield leg.moves.get(to.name, usual), to


def _lane_flows(leg: RingLeg, legs: Sequence[RingLeg], standard: Standard) -> list[tuple[str, float]]:
    """The moves and the flow of each lane. Turns keep to their own side, and through traffic evens the lanes out."""
    flows = [(move, to, _on_ring(leg, to.name)) for move, to in _moves(leg, legs)]
    total, made = sum(flow for _, _, flow in flows), {move for move, _, _ in flows}
    moves = "".join(move for move in "LTR" if move in made)
    if leg.entry_lanes == 1:
        return [(moves, total)]
    turning = sum(flow for move, _, flow in flows if move == "L")
    either = sum(flow for move, to, flow in flows if move == "T" and to.exit_lanes > 1)
    left = min(max(total * (1 - standard["ring_capacity_right_share"]), turning), turning + either)
    return [(moves.replace("R", "") or "L", left), (moves.replace("L", "") or "R", total - left)]


def _stream(leg: str, moves: str, flow: float, capacity: float, standard: Standard) -> Stream:
    lane = (flow, capacity, standard["analysis_period"])
    slowing = standard["ring_capacity_slowing"] * min(queues.saturation(flow, capacity), 1)
    delay = queues.yield_delay(*lane) + slowing
    return Stream(leg, moves, _GIVES_WAY, 1, flow, capacity, delay, queues.yield_queue(*lane))


def _mean_delay(lanes: Sequence[Stream]) -> float:
    total = sum(lane.flow for lane in lanes)
    return sum(lane.delay * lane.flow for lane in lanes if lane.flow) / total if total else 0.0
