"""Whether a junction can carry its traffic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.traffic import Study
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.parts import without_flows
from cadgen.checks.terms import CONTROLS
from cadgen.geometry.roots import round_down
from cadgen.solve.traffic import Approach, Stream
from cadgen.standards import Standard, cite
from cadgen.words import Phrase, say


def _approaches(at: MeasuredJunction) -> Sequence[Approach]:
    return at.study.traffic.approaches if at.study else ()


@rule(
    "traffic.capacity",
    say("Lane capacity"),
    unit="pcu/h",
    protects="A lane with more traffic than its gaps or its green can pass, whose queue grows without end.",
    method="The flow of each approach's busiest lane, against its capacity under the control that is drawn. Above "
    "the practical share of that capacity, it warns.",
    values=("saturation_flow", "gap_one_way", "gap_both_ways", "follow_up", "practical_saturation"),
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
        working=[_working(busiest, at.standard)],
        remedies=_relieve(at.study, usable),
        cites=cite("saturation_flow" if busiest.rank in (None, 1) else "gap_one_way"),
    )


def _relieve(study: Study, usable: float) -> Iterator[Remedy]:
    yield Remedy(say("Bring its flow down to {flow:g} pcu/h a lane, or add a lane.", flow=round_down(usable, 1)))
    if (better := study.recommended) != study.control:
        delay = study.outcomes[better].delay
        yield Remedy(say("Use {control}: mean delay {delay:.1f} s.", control=CONTROLS[better], delay=delay))


def _working(stream: Stream, standard: Standard) -> Phrase:
    full = standard["saturation_flow"]
    if stream.rank in (None, 1):
        return say(
            "c = saturation flow x share of green = {full:g} x {share:.3f} = {capacity:.0f} pcu/h",
            full=full,
            share=stream.capacity / full,
            capacity=stream.capacity,
        )
    return say(
        "Rank {rank}: c = (1 - x) v exp(-v tc / 3600) / (1 - exp(-v tf / 3600)) = {capacity:.0f} pcu/h, where v "
        "is the conflicting flow and x the saturation of any left turn of higher rank",
        rank=stream.rank,
        capacity=stream.capacity,
    )
