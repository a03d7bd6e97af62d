"""How terminals follow one another along a carriageway, and how lanes balance at each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.remedies import under
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.interchange.parts import make_room, nose_name, noses, set_on_ramp
from cadgen.geometry.chainage import place_of
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.edges import Nose
from cadgen.layouts.interchange.roadway import MAINLINE, SIGNS
from cadgen.layouts.interchange.terminals import Terminal, has_room
from cadgen.standards import cite
from cadgen.words import say

_Pair = tuple[Terminal, Terminal]


def _successive(at: MeasuredInterchange) -> Iterator[_Pair]:
    """Each terminal with the next that its carriageway's traffic meets."""
    for road, sign in product(at.network.roads, SIGNS.values()):
        own = (terminal for terminal in at.network.terminals if (terminal.host.name, terminal.sign) == (road, sign))
        yield from pairwise(sorted(own, key=lambda terminal: -terminal.sign * terminal.nose))


def _part(at: MeasuredInterchange, pair: _Pair, more: float) -> Iterator[Remedy]:
    """Move the second nose on, or the first back, where the config places it and there is room."""
    route, more = at.network.route, round_up(more, 1)
    terminals, found = at.network.terminals, False
    for terminal, onwards in zip(pair, (-1, 1), strict=True):
        nose = terminal.nose - terminal.sign * onwards * more
        moved = replace(terminal, nose=nose)
        is_given = terminal.key in at.network.design.surroundings.alignments
        free = at.network.ramp(terminal.name).far is None and not is_given
        passes = any(t.is_beside(moved) and (t.nose - terminal.nose) * (t.nose - nose) < 0 for t in terminals)
        typable = place_of(route.written(nose), route.equations) is not None
        if free and typable and not passes and has_room(moved, terminals):
            words = say("Move nose {name} to {chainage}.", name=terminal.name, chainage=route.label(nose))
            found = True
            yield Remedy(words, under(terminal.key, nose=round(route.written(nose), 6)))
    if not found:
        yield Remedy(say("Move the noses {more:g} m further apart.", more=more))


def _alike(at: MeasuredInterchange) -> list[_Pair]:
    return [(one, other) for one, other in _successive(at) if one.is_exit == other.is_exit]


@rule(
    "nose.spacing",
    say("Spacing of noses"),
    unit="m",
    protects="Two exits, or two entries, so close that drivers cannot read the signs or settle between them.",
    method="Along their road, from nose to nose. Down to the limit, it warns.",
    values=("nose_spacing_general", "nose_spacing_limit"),
    each=_alike,
)
def nose_spacing(at: MeasuredInterchange, pair: _Pair) -> Iterator[Finding]:
    (one, other), route, speed = pair, pair[0].host.route, pair[0].main.speed
    general, limit = (at.standard.at(name, speed) for name in nose_spacing.values)
    apart = abs(other.nose - one.nose)
    message = say(
        "Noses {one} and {other}, at {first} and {second}, are {apart:.0f} m apart; the general value is {general:g} m "
        "and the limit {limit:g} m.",
        one=one.name,
        other=other.name,
        first=route.label(one.nose),
        second=route.label(other.nose),
        apart=apart,
        general=general,
        limit=limit,
    )
    yield Finding(
        subject=f"{one.name}-{other.name}",
        status=at_least(apart, general, limit),
        required=general,
        provided=apart,
        message=message,
        remedies=_part(at, pair, general - apart),
        cites=cite(*nose_spacing.values, at=speed),
    )


def _weaves(at: MeasuredInterchange) -> list[_Pair]:
    return [(one, other) for one, other in _successive(at) if other.is_exit and not one.is_exit and not one.weave]


@rule(
    "interchange.weaving",
    say("From an entry to an exit"),
    unit="m",
    protects="Entering and leaving traffic that must cross in the through lanes, with no room to do so.",
    method="From the end of the entry's taper to the start of the exit's. If that is short, an auxiliary lane must "
    "join them. Without one it warns if the noses are far enough apart to weave, and else fails.",
    values=("terminal_clear_distance", "weaving_length"),
    each=_weaves,
)
def weaving(at: MeasuredInterchange, pair: _Pair) -> Iterator[Finding]:
    (entry, exit_), route = pair, pair[0].host.route
    required, least = at.standard["terminal_clear_distance"], at.standard["weaving_length"]
    clear, weave = abs(exit_.tip - entry.tip), abs(exit_.nose - entry.nose)
    message = say(
        "Entry {entry} ends at {first}, {clear:.0f} m before exit {exit} begins at {second}. Under {required:g} m they "
        "need an auxiliary lane, and {least:g} m to weave on it; their noses are {weave:.0f} m apart.",
        entry=entry.name,
        exit=exit_.name,
        first=route.label(entry.tip),
        second=route.label(exit_.tip),
        clear=clear,
        required=required,
        least=least,
        weave=weave,
    )
    join = say(
        "Join them with an auxiliary lane, by auxiliary_lane = true, and keep the noses at least {least:g} m apart.",
        least=least,
    )
    apart = [()] if weave >= least else [remedy.edits for remedy in _part(at, pair, least - weave) if remedy.edits]
    is_free = apart and all(at.network.ramp(terminal.name).far is None for terminal in pair)
    joined = (*apart[0], *under(entry.key, auxiliary_lane=True)) if is_free else ()
    yield Finding(
        subject=f"{entry.name}-{exit_.name}",
        status=at_least(clear, required, 0 if at_least(weave, least) == "pass" else None),
        required=required,
        provided=clear,
        message=message,
        remedies=[*_part(at, pair, required - clear), Remedy(join, joined)] if clear < required else (),
    )


def _weaving_lanes(at: MeasuredInterchange) -> list[_Pair]:
    return [(one, other) for one, other in _successive(at) if other.is_exit and not one.is_exit and one.weave]


@rule(
    "interchange.weaving_lane",
    say("Weaving length"),
    unit="m",
    protects="A lane from an entry to an exit that is too short for the two streams to cross in.",
    method="From nose to nose. Between two loops on a road of up to 80 km/h less is needed, and down to its limit it "
    "warns. The capacity of the weave is not checked.",
    values=("weaving_length", "loop_weave_general", "loop_weave_limit"),
    each=_weaving_lanes,
)
def weaving_lane(at: MeasuredInterchange, pair: _Pair) -> Iterator[Finding]:
    (entry, exit_), speed, standard = pair, pair[0].main.speed, at.standard
    are_loops = all(at.network.ramp(terminal.name).form == "loop" for terminal in pair)
    is_slow = are_loops and speed <= max(standard.entries["loop_weave_general"].values)
    tables = ("loop_weave_general", "loop_weave_limit") if is_slow else ("weaving_length", "weaving_length")
    column, apart = speed if is_slow else 0, abs(exit_.nose - entry.nose)
    required, limit = (standard.at(table, column) for table in tables)
    message = say(
        "The lane from entry {entry} to exit {exit} is {apart:.0f} m long; at {speed:g} km/h weaving needs "
        "{required:g} m.",
        entry=entry.name,
        exit=exit_.name,
        apart=apart,
        speed=speed,
        required=required,
    )
    remedies = list(_part(at, pair, required - apart)) if apart < required else []
    if are_loops and entry.host.name == MAINLINE:
        remedies.insert(0, Remedy(say("Weave on collector roads: collectors = true."), under((), collectors=True)))
    status, cites = at_least(apart, required, limit), cite(*dict.fromkeys(tables), at=column)
    yield Finding(f"{entry.name}-{exit_.name}", status, required, apart, message, remedies=remedies, cites=cites)


def _wide_noses(at: MeasuredInterchange) -> list[Nose]:
    return [nose for nose in noses(at) if nose[1].keys.lanes > 1]


@rule(
    "interchange.lane_balance",
    say("Lane balance"),
    unit="lanes",
    protects="A two-lane ramp whose second lane can be used only by cutting across, or by forcing a way into, another.",
    method="A road's lanes before an exit or after an entry, against the two branches' lanes less one. A one-lane ramp "
    "always balances; a two-lane ramp needs its auxiliary lane, which is left out only where there is no room for it.",
    values=("balance_lanes", "auxiliary_lane", "entry_auxiliary_lane"),
    each=_wide_noses,
)
def lane_balance(at: MeasuredInterchange, nose: Nose) -> Iterator[Finding]:
    ramp, terminal = nose
    through, length = terminal.side.lanes, at.standard.at(terminal.auxiliary_table, terminal.main.speed)
    required = through + terminal.keys.lanes - at.standard["balance_lanes"]
    provided = through + (terminal.keys.lanes if terminal.weave else bool(terminal.auxiliary))
    message = say(
        "At nose {name}, {chainage}, {lanes} lanes and the ramp's {own} need {required:g} lanes where they run as one "
        "road, and there are {provided}.",
        name=ramp.name,
        chainage=terminal.host.route.label(terminal.nose),
        lanes=through,
        own=terminal.keys.lanes,
        required=required,
        provided=provided,
    )
    yield Finding(
        subject=nose_name(nose),
        status=at_least(provided, required),
        required=required,
        provided=provided,
        message=message,
        remedies=[make_room(ramp, length), set_on_ramp(ramp, "lanes", 1)],
        cites=cite("balance_lanes") + cite(terminal.auxiliary_table, at=terminal.main.speed),
    )
