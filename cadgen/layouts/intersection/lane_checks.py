"""Whether every entry lane has an exit lane."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.layouts.checks import Check, at_least
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.movements import exit_lanes
from cadgen.words import say


def lane_checks(junction: Junction) -> Iterator[Check]:
    for leg in junction.legs:
        if uses := leg.uses:
            room = exit_lanes(leg, junction.movements)
            needs = {move: sum(move in use for use in uses) for move in "LTR"}
            move = max((move for move in "TLR" if needs[move]), key=lambda move: needs[move] - room[move])
            exits = "/".join(sorted(m.exit.name for m in junction.movements if m.entry is leg and m.move == move))
            yield Check(
                id="lanes.balance",
                title=say("Exit lanes"),
                subject=leg.name,
                status=at_least(room[move], needs[move]),
                required=needs[move],
                provided=room[move],
                unit="lanes",
                basis="unconfirmed",
                message=say(
                    "From leg {leg} into leg {exit}: {needs} entry lane(s), {room} exit lane(s).",
                    leg=leg.name,
                    exit=exits,
                    needs=needs[move],
                    room=room[move],
                ),
                remedies=(say("Give leg {exit} lanes_out = {lanes}.", exit=exits, lanes=needs[move]),),
            )
