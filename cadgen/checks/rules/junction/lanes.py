"""The lanes of each approach."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.parts import approaches
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.movements import Movement, exit_lanes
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


def _through_moves(at: MeasuredJunction) -> list[Movement]:
    ahead = at.junction.ahead
    through = [m for m in at.junction.movements if m.move == "T" and ahead.get(m.entry.name) is m.exit]
    return [m for m in through if m.entry.two_way == m.exit.two_way]  # Else it is a turn into another kind of road.


@rule(
    "lanes.offset",
    say("Through lanes' offset, at most"),
    unit="m",
    protects="Through lanes that do not line up, so that drivers swerve, or meet oncoming traffic, in the junction.",
    method="How far the through lanes must move sideways to reach as many exit lanes. More warns.",
    values=("lane_step",),
    each=_through_moves,
)
def offset(at: MeasuredJunction, move: Movement) -> Iterator[Finding]:
    own, exits, most = move.entry.lanes_for("T"), move.exit.exit, at.standard["lane_step"]
    first, choices = move.entry.entry.lane(own[0])(0), range(max(exits.lanes - len(own), 0) + 1)
    step = min(abs(first + exits.lane(index)(0)) for index in choices)
    line_up = say("Line the legs up with shift, or give them the same lanes and median.")
    message = say(
        "From leg {leg} to leg {exit}, through lanes move {step:.2f} m sideways.",
        leg=move.entry.name,
        exit=move.exit.name,
        step=step,
    )
    yield Finding(move.name, at_most(step, most, math.inf), most, step, message, remedies=[Remedy(line_up)])
