"""The speed-change lane and taper of each exit and entry."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.interchange.parts import (
    exits,
    make_room,
    nose_name,
    noses,
    ramp_finding,
    ramps,
    set_on_ramp,
    size_words,
)
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.edges import Nose
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.terminals import LaneNeed, Terminal, has_room
from cadgen.standards import Citations, cite
from cadgen.words import Phrase, listing, say


def _tapered(at: MeasuredInterchange) -> list[Nose]:
    return [nose for nose in noses(at) if not nose[1].weave]


def _tables(part: str) -> tuple[str, ...]:
    return tuple(f"{kind}_{part}_{lanes}" for kind in ("exit", "entry") for lanes in (1, 2))


def _lengthening(terminal: Terminal, need: LaneNeed) -> Iterator[tuple[Phrase, Citations]]:
    """Each reason for more than the tabled length, and what it rests on."""
    if need.slower:
        words = say(
            "A ramp of {speed:g} km/h is slower than the table serves, which adds {more:.0f} m.",
            speed=terminal.section.speed,
            more=need.slower,
        )
        yield words, cite("slowest_tabled_ramp", at=terminal.main.speed) + cite("speed_change_rate")
    if need.factor != 1:
        words = say(
            "The road's grade of {grade:g}% lengthens it by a factor of {factor:g}.",
            grade=need.grade,
            factor=need.factor,
        )
        yield words, cite(f"{terminal.kind}_grade_factor", at=need.grade)


def _lengthen(at: MeasuredInterchange, ramp: Ramp, length: float) -> Iterator[Remedy]:
    terminal, terminals = ramp.terminal, at.network.terminals
    if not terminal.is_listed:  # A layout's ramps share the key, so it must suit them all.
        length = max(one.terminal.lane_need.length for one in ramps(at) if not one.terminal.is_listed)
    longer = replace(terminal, keys=terminal.keys.model_copy(update={"speed_change": length}))
    yield set_on_ramp(ramp, "speed_change", length) if has_room(longer, terminals) else make_room(ramp, length)


@rule(
    "terminal.speed_change",
    say("Speed-change lane"),
    unit="m",
    protects="Ramp traffic that has to brake, or is still slow, in the through lanes.",
    method="From the end of the taper to the nose, or on a weaving lane from nose to nose, against the tabled "
    "length, which grows for an exit downhill and an entry uphill. A slow ramp adds the distance to change speed; "
    "that is derived, so lacking only it warns.",
    values=(*_tables("lane"), "exit_grade_factor", "entry_grade_factor", "slowest_tabled_ramp", "speed_change_rate"),
    each=noses,
)
def speed_change(at: MeasuredInterchange, nose: Nose) -> Iterator[Finding]:
    ramp, terminal = nose
    need, provided = terminal.lane_need, terminal.weave or terminal.speed_change
    reasons = list(_lengthening(terminal, need))
    required = need.length if need.slower else round(need.on_grade, 6)
    part = say("Move the noses {more:g} m further apart.", more=round_up(required - provided, 1))
    sizes = size_words(ramp, speed_change.title, provided, required)
    yield Finding(
        subject=nose_name(nose),
        status=at_least(provided, required, need.on_grade),
        required=required,
        provided=provided,
        message=listing([sizes, *(words for words, _ in reasons)], " "),
        remedies=[Remedy(part)] if terminal.weave else _lengthen(at, ramp, need.length),
        cites=sum((cites for _, cites in reasons), cite(terminal.table("lane"), at=terminal.main.speed)),
    )


@rule(
    "terminal.taper",
    say("Terminal taper"),
    unit="m",
    protects="A lane that opens or ends too abruptly to be used at the mainline's speed.",
    method="The length over which the lane opens or closes.",
    values=_tables("taper"),
    each=_tapered,
)
def taper(at: MeasuredInterchange, nose: Nose) -> Iterator[Finding]:
    terminal = nose[1]
    yield ramp_finding(nose, taper.title, terminal.taper, terminal.table("taper"), terminal.main.speed, key="taper")


def _without_divergence(at: MeasuredInterchange) -> Phrase | None:
    wide = any(terminal.type == "direct" and not terminal.limits_divergence for _, terminal in exits(at))
    return say("The standard has no value for a two-lane exit.") if wide else None


@rule(
    "terminal.divergence",
    say("Divergence, one in"),
    unit="ratio",
    protects="A direct exit that leaves the mainline at too sharp an angle.",
    method="The length of a one-lane direct exit, over the width of its gore at the nose.",
    values=("exit_divergence",),
    each=noses,
    lacks=_without_divergence,
)
def divergence(at: MeasuredInterchange, nose: Nose) -> Iterator[Finding]:
    terminal, speed = nose[1], nose[1].main.speed
    if terminal.limits_divergence:
        length, gore = terminal.speed_change, terminal.gore
        yield ramp_finding(
            nose,
            divergence.title,
            length / gore,
            "exit_divergence",
            speed,
            key="speed_change",
            value=round_up(gore * at.standard.at("exit_divergence", speed), 1),
            working=[say("Lane length / gore width = {length:g} / {gore:.2f}", length=length, gore=gore)],
        )
