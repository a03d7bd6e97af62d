"""The lanes of each approach."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.parts import approaches
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.movements import exit_lanes
from cadgen.words import say


@rule(
    "lanes.balance",
    say("Exit lanes"),
    unit="lanes",
    protects="Lanes that must merge inside the junction, because their exit has fewer.",
    method="For the move that is shortest of room: the entry lanes that show it, against the lanes of its exits.",
    each=approaches,
)
def balance(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    movements = at.junction.movements
    room, needs = exit_lanes(leg, movements), {move: len(leg.lanes_for(move)) for move in "LTR"}
    move = max((move for move in "TLR" if needs[move]), key=lambda move: needs[move] - room[move])
    exits = [m.exit for m in movements if m.entry is leg and m.move == move]
    names = "/".join(sorted(exit_.name for exit_ in exits))
    edits = on_leg(exits[0], lanes_out=needs[move]) if len(exits) == 1 else ()
    yield Finding(
        subject=leg.name,
        status=at_least(room[move], needs[move]),
        required=needs[move],
        provided=room[move],
        message=say(
            "From leg {leg} into leg {exit}: {needs} entry lane(s), {room} exit lane(s).",
            leg=leg.name,
            exit=names,
            needs=needs[move],
            room=room[move],
        ),
        remedies=[Remedy(say("Give leg {exit} lanes_out = {lanes}.", exit=names, lanes=needs[move]), edits)],
    )
