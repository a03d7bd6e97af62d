"""Whether a junction can carry its traffic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.traffic import Study
from cadgen.checks.missing import without_flows
from cadgen.checks.remedies import on_junction, on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.stranded import stranded_finding
from cadgen.checks.terms import CONTROLS, figure
from cadgen.geometry.roots import round_down
from cadgen.layouts.intersection.demand import Stranded
from cadgen.solve.streams import Approach, Stream
from cadgen.solve.traffic import finite
from cadgen.standards import Citations, cite
from cadgen.words import Phrase, say

_PERMITTED = ("permitted_gap", "permitted_follow_up", "sneakers")
_INTERGREEN = ("intergreen", "amber", "clearing_speed", "entering_speed")


def _approaches(at: MeasuredJunction) -> Sequence[Approach]:
    return at.study.traffic.approaches if at.study else ()


@rule(
    "traffic.capacity",
    say("Lane capacity"),
    unit="pcu/h",
    protects="A lane with more traffic than its gaps or its green can pass, whose queue grows without end.",
    method="The flow of each approach's busiest lane, with every move that shares it, against its capacity under the "
    "control that is drawn. Above the practical share of that capacity, it warns.",
    values=(
        "saturation_flow",
        "gap_one_way",
        "gap_both_ways",
        "follow_up",
        "practical_saturation",
        *_PERMITTED,
        *_INTERGREEN,
    ),
    each=_approaches,
    lacks=without_flows,
)
def capacity(at: MeasuredJunction, approach: Approach) -> Iterator[Finding]:
    assert at.study is not None
    streams = (stream for stream in at.study.built.streams if stream.leg == approach.name)
    busiest = max(streams, key=lambda stream: round(stream.saturation, 9))
    usable = at.standard["practical_saturation"] * busiest.capacity
    yield Finding(
        subject=approach.name,
        status=at_most(busiest.flow, usable, busiest.capacity),
        required=busiest.flow,
        provided=busiest.capacity,
        message=say(
            "The busiest lane of leg {leg} ({moves}) carries {flow:.0f} pcu/h of a possible {capacity:.0f}; "
            "its 95% queue is {queue:.1f} cars.",
            leg=approach.name,
            moves=busiest.moves,
            flow=busiest.flow,
            capacity=busiest.capacity,
            queue=busiest.queue,
        ),
        working=list(_working(at.study, busiest)),
        remedies=_relieve(at.study, busiest, usable),
        cites=_cites(at.study, busiest),
    )


def _stranded(at: MeasuredJunction) -> Sequence[Stranded]:
    return at.junction.demand.stranded


@rule(
    "traffic.unserved",
    say("Flow with no lane"),
    unit="pcu/h",
    protects="A capacity that passes only because some of the traffic was left out.",
    method="Each flow that is given for a move which no leg of its road has, fails. One that lane_use bans on a leg, "
    "while another leg of the road takes it, warns.",
    basis="user",
    each=_stranded,
)
def unserved(_: MeasuredJunction, lost: Stranded) -> Iterator[Finding]:
    yield stranded_finding(lost)


def _relieve(study: Study, stream: Stream, usable: float) -> Iterator[Remedy]:
    junction, leg = study.junction, study.junction.leg(stream.leg)
    yield Remedy(say("Bring its flow down to {flow:g} pcu/h a lane, or add a lane.", flow=round_down(usable, 1)))
    most = (2 if study.control == "signal" else 1, 1)
    for move, key, added, limit in zip("LR", ("left_lanes", "right_lanes"), leg.added, most, strict=True):
        if (
            move in stream.moves
            and study.approach(leg.name).flow(move)
            and added < limit
            and not leg.spec.keys.lane_use
        ):
            words = say("Set {key} = {value:g} on leg {leg}.", key=key, value=added + 1, leg=leg.name)
            yield Remedy(words, on_leg(leg, **{key: added + 1}))
    if (better := study.recommended) != study.control:
        words = say(
            "Use {control}: mean delay {delay:.1f} s.", control=CONTROLS[better], delay=study.outcomes[better].delay
        )
        bay = on_junction(junction, "waiting_bay", width="min")
        yield Remedy(words, bay if better == "bay" else on_junction(junction, control=better))


def _gives_way(study: Study, stream: Stream) -> bool:
    """Whether a lane under signals has left turns that must find gaps."""
    permitted = any((stream.leg, "L") in phase.permitted for phase in study.built.phases)
    return permitted and "L" in stream.moves and study.approach(stream.leg).flow("L") > 0


def _cites(study: Study, stream: Stream) -> Citations:
    if stream.rank is None:
        return cite("saturation_flow", *_INTERGREEN, *(_PERMITTED if _gives_way(study, stream) else ()))
    return cite("saturation_flow") if stream.rank == 1 else cite("gap_one_way", "gap_both_ways", "follow_up")


def _working(study: Study, stream: Stream) -> Iterator[Phrase]:
    full, approach = study.junction.standard["saturation_flow"], study.approach(stream.leg)
    if _gives_way(study, stream):
        yield say("Left turns pass through gaps once the oncoming queue has cleared, and at the end of the green.")
    elif stream.rank in (None, 1):
        yield say(
            "c = saturation flow x share of green = {full:g} x {share:.3f} = {capacity:.0f} pcu/h",
            full=full,
            share=stream.capacity / full,
            capacity=stream.capacity,
        )
    else:
        yield say(
            "A move that gives way has c = p v exp(-v tc / 3600) / (1 - exp(-v tf / 3600)), where v is the conflicting "
            "flow and p the product of (1 - saturation) over the streams of higher rank."
        )
    if sum(approach.flow(move) > 0 for move in stream.moves) > 1:
        yield say(
            "The lane is shared: the sum of each move's flow / its own capacity is {load}.",
            load=figure(finite(stream.saturation), "ratio"),
        )
