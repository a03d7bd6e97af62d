"""Whether a roundabout's bypass can be reached, and can carry its traffic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.roundabout.traffic import queue_at
from cadgen.checks.missing import without_flows
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.turn_lanes import LONGEST_STORAGE
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.words import Phrase, say


def _loaded(at: MeasuredRoundabout) -> Sequence[Bypass]:
    return at.ring.bypasses if at.study else ()


def _without_flows(at: MeasuredRoundabout) -> Phrase | None:
    return without_flows(at) if at.ring.bypasses else None


@rule(
    "roundabout.bypass_storage",
    say("Bypass clear of the queue"),
    unit="m",
    protects="A bypass that nobody can reach, because the queue at the ring stands across its mouth.",
    method="From the ring to where the bypass has its full width, against the 95th-percentile queue of its entry.",
    values=("queue_spacing",),
    each=_loaded,
    lacks=_without_flows,
)
def storage(at: MeasuredRoundabout, bypass: Bypass) -> Iterator[Finding]:
    leg = bypass.leg(1)
    queue = queue_at(at.study, leg.name, at.standard)
    message = say(
        "The bypass parts from leg {leg} {length:g} m before the ring, and the queue there is {queue:g} m long.",
        leg=leg.name,
        length=bypass.storage,
        queue=queue,
    )
    longer = round_up(queue, 5)
    lengthen = Remedy(
        say("Set storage = {length:g} on leg {leg}.", length=longer, leg=leg.name), on_leg(leg, storage=longer)
    )
    remedy = lengthen if queue <= LONGEST_STORAGE else Remedy(say("Shorten the queue at the ring first."))
    yield Finding(bypass.name, at_least(bypass.storage, queue), queue, bypass.storage, message, remedies=[remedy])


@rule(
    "roundabout.bypass_capacity",
    say("Bypass capacity"),
    unit="pcu/h",
    protects="A bypass with more traffic than can merge with what leaves the ring.",
    method="It is taken to give way to all that leaves the ring by its exit, as an entry of one lane would. Above "
    "the practical share of that capacity, it warns.",
    values=("ring_capacity_single", "ring_capacity_single_decay", "practical_saturation"),
    each=_loaded,
    lacks=_without_flows,
)
def capacity(at: MeasuredRoundabout, bypass: Bypass) -> Iterator[Finding]:
    lane = at.study.entries[bypass.leg(1).name].bypass if at.study else None
    assert lane is not None
    message = say(
        "The bypass of corner {corner} carries {flow:.0f} pcu/h of a possible {capacity:.0f}.",
        corner=bypass.name,
        flow=lane.flow,
        capacity=lane.capacity,
    )
    status = at_most(lane.flow, at.standard["practical_saturation"] * lane.capacity, lane.capacity)
    other = Remedy(say("Use signals, or a separate road for this turn."))
    yield Finding(bypass.name, status, lane.flow, lane.capacity, message, remedies=[other])
