"""Whether a roundabout can carry its traffic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.missing import without_flows
from cadgen.checks.remedies import on_leg, under
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.stranded import stranded_finding
from cadgen.geometry.roots import round_down
from cadgen.layouts.intersection.demand import Stranded
from cadgen.layouts.roundabout.ring import Arm
from cadgen.words import say

_CAPACITIES = tuple(
    f"ring_capacity_{kind}{part}" for kind in ("single", "paired", "left", "right") for part in ("", "_decay")
)


def _loaded(at: MeasuredRoundabout) -> list[Arm]:
    return at.ring.entries if at.study else []


@rule(
    "roundabout.capacity",
    say("Entry capacity"),
    unit="pcu/h",
    protects="An entry with more traffic than the gaps on the ring can take, whose queue grows without end.",
    method="The flow of each entry's busiest lane against A exp(-B v), where v is the flow that passes in front of it. "
    "Above the practical share of that capacity, it warns. People crossing are not allowed for.",
    values=(*_CAPACITIES, "ring_capacity_right_share", "practical_saturation"),
    each=_loaded,
    lacks=without_flows,
)
def capacity(at: MeasuredRoundabout, arm: Arm) -> Iterator[Finding]:
    assert at.study is not None
    entry = at.study.entries[arm.leg.name]
    lane = max(entry.lanes, key=lambda lane: lane.saturation)
    usable = at.standard["practical_saturation"] * lane.capacity
    message = say(
        "The busiest lane of leg {leg} carries {flow:.0f} pcu/h of a possible {capacity:.0f}, against "
        "{conflicting:.0f} on the ring; its 95% queue is {queue:.1f} cars.",
        leg=arm.leg.name,
        flow=lane.flow,
        capacity=lane.capacity,
        conflicting=entry.conflicting,
        queue=lane.queue,
    )
    status = at_most(lane.flow, usable, lane.capacity)
    yield Finding(arm.leg.name, status, lane.flow, lane.capacity, message, remedies=_relieve(at, arm, usable))


def _relieve(at: MeasuredRoundabout, arm: Arm, usable: float) -> Iterator[Remedy]:
    yield Remedy(say("Bring its flow down to {flow:g} pcu/h a lane, or add a lane.", flow=round_down(usable, 1)))
    first = at.ring.downstream(arm)[0]
    if first.leg.exit.lanes and not at.ring.bypass_from(arm) and len(at.ring.exits_from(arm)) > 1 + arm.leg.two_way:
        words = say("Give leg {leg} a bypass to leg {to}.", leg=arm.leg.name, to=first.leg.name)
        yield Remedy(words, on_leg(arm.leg, bypass=True))
    if arm.leg.entry.lanes == 1:
        larger = under(("roundabout",), lanes=2, diameter="min") if at.ring.lanes == 1 else ()
        ahead = (one.exit.leg for one in at.passages_from(arm) if one.move == "T" and one.exit.leg.exit.lanes == 1)
        edits = (*larger, *on_leg(arm.leg, lanes_in=2), *(edit for leg in ahead for edit in on_leg(leg, lanes_out=2)))
        yield Remedy(say("Give leg {leg} two lanes in, round the ring and out ahead.", leg=arm.leg.name), edits)


def _stranded(at: MeasuredRoundabout) -> Sequence[Stranded]:
    return at.study.stranded if at.study else ()


@rule(
    "roundabout.unserved",
    say("Flow with no lane"),
    unit="pcu/h",
    protects="A capacity that passes only because some of the traffic was left out.",
    method="Each flow that is given for a move which no leg of its road has, fails.",
    basis="user",
    each=_stranded,
)
def unserved(_: MeasuredRoundabout, lost: Stranded) -> Iterator[Finding]:
    yield stranded_finding(lost)
