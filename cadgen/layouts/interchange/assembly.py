"""The building of a network, for a given radius and a given widening.

1. Lay the mainline, and follow the layout's recipe beside it.
2. If it has no given length, lengthen it until every terminal fits, and start again.
3. Where a terminal still lacks room, follow the recipe again with less asked of its ramp.
4. Add the exits and entries that were listed.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from string import ascii_uppercase

from cadgen.config.design import Design
from cadgen.config.keys.interchange import InterchangeKeys, RampKeys, TerminalKeys, built_mainline
from cadgen.errors import refuse
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.crossroad import place_crossroad
from cadgen.layouts.interchange.curves import RampRules, free_alignment
from cadgen.layouts.interchange.given import given_route, tied_in
from cadgen.layouts.interchange.mainline import mainline_route, mainline_surfacing
from cadgen.layouts.interchange.network import Network, roadside_offset
from cadgen.layouts.interchange.profiles import run_on
from cadgen.layouts.interchange.ramps import Ramp, build_ramp, ramp_route
from cadgen.layouts.interchange.recipes.setting import Cramped, Room, Scheme, Setting
from cadgen.layouts.interchange.roadway import MAINLINE, Roadway, Widening, two_way
from cadgen.layouts.interchange.terminals import Terminal, check_room, fitted, has_room, woven
from cadgen.layouts.interchange.typed import graded, place, typed_keys, with_profile

_LENGTHS = {"none": 1200.0, "cloverleaf": 2400.0}
_LAYOUT_LENGTH = 1600.0
"""The mainline's first length, in metres, for a layout that `_LENGTHS` does not list."""
_LENGTH_STEP, _LONGEST_GROWN = 200, 10_000
_ROUNDS = 4
_SPARE, _SPARE_FOR_CHORD = 20.0, 5.0
"""Metres of mainline beyond each terminal, and behind an eye whose distance to a nose is measured by the chord."""
_SHORT_OF_MIDWAY = 15
"""Two listed ramps that face each other each stop about this many metres short of halfway."""


def build_network(
    site: InterchangeKeys,
    design: Design,
    radius: float | None,
    widenings: Sequence[Widening],
    room: Room,
) -> Network:
    """Raises Unfit for a ramp of the layout that cannot be built."""
    keys, standard = site.mainline, design.standard
    length, setting, scheme = keys.length or _LENGTHS.get(site.layout, _LAYOUT_LENGTH), None, None
    for _ in range(_ROUNDS):
        main, origin = _mainline(site, design, radius, length, widenings)
        if site.layout != "none":
            from cadgen.layouts.interchange.recipes import RECIPES

            crossroad, barrier = place_crossroad(site, design, main, origin), roadside_offset(site, standard)
            setting = Setting(site, design, origin, main, crossroad, widenings, barrier, room)
            scheme = RECIPES[site.layout](setting)
        listed = _joined(list(_listed_terminals(site, main)))
        over = _overrun(main, listed, _on_mainline(scheme), is_centred=site.crossroad.chainage is None)
        if over <= 0 or keys.length or keys.source or length + over > _LONGEST_GROWN:
            break
        length = round_up(length + over, _LENGTH_STEP)
    for cramped in Cramped:
        solved_here = _on_mainline(scheme)
        lacking = {one.name: cramped for one in solved_here if not has_room(one, [*listed, *solved_here])}
        if setting and lacking:
            setting = replace(setting, cramped={**setting.cramped, **lacking})
            scheme = RECIPES[site.layout](setting)
    listed = fitted(listed, [*listed, *_on_mainline(scheme)])
    solved = list(scheme.ramps if scheme else ())
    terminals = [*listed, *(terminal for ramp in solved for terminal in ramp.terminals)]
    check_room(terminals)
    ramps = [*solved, *(_listed_ramp(site, design, one, terminals, origin, widenings) for one in listed)]
    network = Network(site, design, origin, main, sorted(ramps, key=lambda ramp: ramp.name), widenings, scheme)
    _ = network.crossings  # Finding them refuses roads that run into each other.
    return network


def _mainline(
    site: InterchangeKeys, design: Design, radius: float | None, length: float, widenings: Sequence[Widening]
) -> tuple[Roadway, complex]:
    route, origin = mainline_route(site, design, radius, length)
    surfacing = mainline_surfacing(site, built_mainline(site, design.standard), route, design.standard)
    return two_way(MAINLINE, route, surfacing, widenings), origin


def _on_mainline(scheme: Scheme | None) -> list[Terminal]:
    ramps = scheme.ramps if scheme else ()
    return [terminal for ramp in ramps for terminal in ramp.terminals if terminal.host.name == MAINLINE]


def _overrun(main: Roadway, listed: Sequence[Terminal], solved: Sequence[Terminal], *, is_centred: bool) -> float:
    """How much longer the mainline must be. A layout in its middle needs that at both ends."""
    start, end = main.span
    over = max((terminal.extent[1] + _SPARE - end for terminal in (*listed, *solved)), default=0)
    if not (solved and is_centred):
        return over
    eyes = [terminal.before(terminal.seen_from + _SPARE_FOR_CHORD) for terminal in solved if terminal.is_exit]
    before = (start + _SPARE - terminal.extent[0] for terminal in solved)
    return 2 * max(over, *before, *(max(start - eye, eye - end) for eye in eyes))


def _listed_terminals(site: InterchangeKeys, main: Roadway) -> Iterator[Terminal]:
    taken = {keys.name for keys in (*site.exits, *site.entries)} | set(site.solved_ramps)
    free = (name for name in chain(ascii_uppercase, (f"R{n}" for n in range(27, 999))) if name not in taken)
    shared = typed_keys(site.ramps, RampKeys.model_fields)
    for kind, listed in (("exits", site.exits), ("entries", site.entries)):
        for index, own in enumerate(listed):
            if own.name in site.solved_ramps or own.nose is None:
                continue
            keys = own.with_defaults(shared)
            nose = place(main.route, own.nose, (kind, index, "nose"))
            yield Terminal(own.name or next(free), kind == "exits", own.carriageway, nose, keys, (kind, index), main)


def _joined(terminals: Sequence[Terminal]) -> list[Terminal]:
    """With each entry that asks for an auxiliary lane joined to the exit that follows it."""
    found = {terminal.name: terminal for terminal in terminals}
    for entry in (terminal for terminal in terminals if getattr(terminal.keys, "auxiliary_lane", False)):
        ahead = (other for other in terminals if entry.is_beside(other) and (other.nose - entry.nose) * entry.way < 0)
        exit_ = min(ahead, key=lambda other: abs(other.nose - entry.nose), default=None)
        if exit_ is None or not exit_.is_exit:
            problem = f"entry {entry.name} is not followed by a listed exit for its auxiliary lane to join"
            raise refuse(f"{problem}; remove auxiliary_lane", *entry.key, "auxiliary_lane")
        found[entry.name], found[exit_.name] = woven(entry, exit_)
    return list(found.values())


def _listed_ramp(
    site: InterchangeKeys,
    design: Design,
    terminal: Terminal,
    terminals: Sequence[Terminal],
    origin: complex,
    widenings: Sequence[Widening],
) -> Ramp:
    """It ends nowhere. Beside a mainline that has levels, it keeps the grade of its nose unless it is given its own."""
    keys, miss = terminal.keys, 0.0
    assert isinstance(keys, TerminalKeys)
    if alignment := design.surroundings.alignments.get(terminal.key):
        route, miss = tied_in(terminal, terminal, given_route(terminal, alignment, origin))
    else:
        facing = (other for other in terminals if other.is_beside(terminal) and other.way != terminal.way)
        gaps = ((other.nose - terminal.nose) * terminal.way for other in facing)
        room = min((round(gap / 2 - _SHORT_OF_MIDWAY, -1) for gap in gaps if gap > 0), default=math.inf)
        rules = RampRules(terminal, site.sight.stopping, roadside_offset(site, design.standard))
        route = ramp_route(terminal, free_alignment(rules, keys.length, room))
    route, levels = with_profile(route, keys, terminal.key, alignment), terminal.host.route.profile
    if route.profile is None and levels and levels.span[0] <= terminal.nose <= levels.span[1]:
        route = graded(route, run_on(terminal, (route.path.start, route.path.end)), alignment)
    return replace(build_ramp(terminal, None, route, widenings), miss=miss)
