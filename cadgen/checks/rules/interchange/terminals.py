"""The speed-change lane and taper of each exit and entry."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.interchange.parts import ramp_finding, ramps
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.words import say


def _tables(part: str) -> tuple[str, ...]:
    return tuple(f"{kind}_{part}_{lanes}" for kind in ("exit", "entry") for lanes in (1, 2))


@rule(
    "terminal.speed_change",
    say("Speed-change lane"),
    unit="m",
    protects="Ramp traffic that has to brake, or is still slow, in the through lanes.",
    method="From the end of the taper to the nose.",
    values=_tables("lane"),
    each=ramps,
)
def speed_change(at: MeasuredInterchange, ramp: Ramp) -> Iterator[Finding]:
    terminal = ramp.terminal
    table, speed = terminal.table("lane"), terminal.main.speed
    yield ramp_finding(ramp, speed_change.title, terminal.speed_change, table, speed, key="speed_change")


@rule(
    "terminal.taper",
    say("Terminal taper"),
    unit="m",
    protects="A lane that opens or ends too abruptly to be used at the mainline's speed.",
    method="The length over which the lane opens or closes.",
    values=_tables("taper"),
    each=ramps,
)
def taper(at: MeasuredInterchange, ramp: Ramp) -> Iterator[Finding]:
    terminal = ramp.terminal
    yield ramp_finding(ramp, taper.title, terminal.taper, terminal.table("taper"), terminal.main.speed, key="taper")


@rule(
    "terminal.divergence",
    say("Divergence, one in"),
    unit="ratio",
    protects="A direct exit that leaves the mainline at too sharp an angle.",
    method="The length of a one-lane direct exit, over the width of its gore at the nose.",
    values=("exit_divergence",),
    each=ramps,
)
def divergence(at: MeasuredInterchange, ramp: Ramp) -> Iterator[Finding]:
    terminal, speed = ramp.terminal, ramp.terminal.main.speed
    if terminal.limits_divergence:
        length, gore = terminal.speed_change, terminal.gore
        yield ramp_finding(
            ramp,
            divergence.title,
            length / gore,
            "exit_divergence",
            speed,
            key="speed_change",
            value=round_up(gore * at.standard.at("exit_divergence", speed), 1),
            working=[say("Lane length / gore width = {length:g} / {gore:.2f}", length=length, gore=gore)],
        )
