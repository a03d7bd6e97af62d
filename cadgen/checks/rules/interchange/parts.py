"""What the rules about terminals and ramps share."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.remedies import under
from cadgen.checks.rule import Finding
from cadgen.config.edits import Edit
from cadgen.layouts.interchange.edges import Nose
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.standards import cite
from cadgen.words import Phrase, say


def ramps(at: MeasuredInterchange) -> Sequence[Ramp]:
    return at.network.ramps


def noses(at: MeasuredInterchange) -> Sequence[Nose]:
    return at.network.noses


def exits(at: MeasuredInterchange) -> list[Nose]:
    return [nose for nose in at.network.noses if nose[1].is_exit]


def nose_name(nose: Nose) -> str:
    """A ramp's name; and at its second nose, what that is."""
    ramp, terminal = nose
    second = f"{ramp.name} diverge" if terminal.is_exit else f"{ramp.name} merge"
    return ramp.name if terminal.is_exit == ramp.terminal.is_exit else second


def on_ramp(ramp: Ramp, **values: object) -> tuple[Edit, ...]:
    is_drawn_otherwise = getattr(ramp.terminal.keys, "source", None) and {"radius", "spiral"} & set(values)
    return () if is_drawn_otherwise else under(ramp.terminal.key, **values)


def set_on_ramp(ramp: Ramp, key: str, value: float) -> Remedy:
    words = say("Set {key} = {value:g} on ramp {name}.", key=key, value=value, name=ramp.name)
    return Remedy(words, on_ramp(ramp, **{key: value}))


def make_room(ramp: Ramp, length: float) -> Remedy:
    return Remedy(
        say("Move nose {name}, or lengthen the mainline, to make room for {length:g} m.", name=ramp.name, length=length)
    )


def size_words(ramp: Ramp, part: Phrase, provided: float, required: float) -> Phrase:
    return say(
        "Ramp {name}, {part}: {provided:.1f} against {required:g}.",
        name=ramp.name,
        part=part,
        provided=provided,
        required=required,
    )


def ramp_finding(
    nose: Nose,
    part: Phrase,
    provided: float,
    table: str,
    speed: float,
    *,
    key: str,
    value: float | None = None,
    working: Sequence[Phrase] = (),
) -> Finding:
    """A size against its least value in a table. Setting `key` to that, or else to `value`, mends it."""
    ramp, required = nose[0], nose[0].standard.at(table, speed)
    return Finding(
        subject=nose_name(nose),
        status=at_least(provided, required),
        required=required,
        provided=provided,
        message=size_words(ramp, part, provided, required),
        working=working,
        remedies=[set_on_ramp(ramp, key, value or required)],
        cites=cite(table, at=speed),
    )
