"""A full cloverleaf: a loop in each quadrant, with a direct ramp round it.

Each two loops share a weaving lane. With collector roads that is off the mainline, which then has one exit and one
entry on each side.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import permutations

from cadgen.errors import InputError
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.profile import Span
from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.collector import PROVISIONAL, collector
from cadgen.layouts.interchange.recipes.setting import Scheme, Setting, Unfit
from cadgen.layouts.interchange.recipes.steps import (
    BEYOND,
    PAIRS,
    Quadrant,
    needed_span,
    on_final_crossroad,
    radii_from,
)
from cadgen.layouts.interchange.roadway import CROSSROAD, Roadway
from cadgen.layouts.interchange.terminals import Terminal, ordered, weaving_length, woven

_LOOPS = {"forward": ("E", "F"), "reverse": ("G", "H")}
_COLLECTORS = {"forward": "M", "reverse": "N"}
_ROUNDS = 100


def cloverleaf(setting: Setting) -> Scheme:
    hosts: dict[str, Roadway] = dict.fromkeys(PAIRS, setting.main)
    if setting.site.collectors:
        centre = setting.crossroad.chainage
        reach = (centre - PROVISIONAL, centre + PROVISIONAL)
        trial = {
            side: collector(setting, setting.terminal(name, side, speed=_speed(setting)), reach)
            for side, name in _COLLECTORS.items()
        }
        ramps = _ramps(setting, trial)
        hosts = {
            side: collector(setting, road.terminal, _abreast(setting, road, ramps)) for side, road in trial.items()
        }
    ramps = [*_ramps(setting, hosts), *(host for host in hosts.values() if isinstance(host, Ramp))]
    start, end = needed_span(ramps, CROSSROAD)
    return on_final_crossroad(setting, ramps, (round_down(start - BEYOND, 10), round_up(end + BEYOND, 10)))


def _speed(setting: Setting) -> float:
    return max(setting.standard.at("collector_speed", setting.main.section.speed), setting.site.ramps.speed or 0)


def _abreast(setting: Setting, road: Ramp, ramps: Sequence[Ramp]) -> Span:
    """The mainline's chainages beside which a collector road must be parallel."""
    one, other = (setting.main.road.chainage(road.road.axis.point(at)) for at in needed_span(ramps, road.name))
    return ordered(one, other)


def _on(setting: Setting, host: Roadway, name: str, carriageway: str, *, loop: bool = False) -> Terminal:
    terminal = setting.terminal(name, carriageway, loop=loop)
    if host is setting.main:
        return terminal
    return replace(terminal, host=host, carriageway="forward", nose=host.road.chainage(setting.crossroad.centre))


def _ramps(setting: Setting, hosts: Mapping[str, Roadway]) -> list[Ramp]:
    quadrants, terminals = {}, {}
    for side, names in _LOOPS.items():
        for name, is_before in zip(names, (False, True), strict=True):
            quadrants[name] = Quadrant(setting, side, is_before)
            terminals[name] = replace(_on(setting, hosts[side], name, side, loop=True), weave=PROVISIONAL)
    loops = _weaving(quadrants, terminals)
    ramps = list(loops.values())
    for side, names in PAIRS.items():
        for name, loop in zip(names, reversed(_LOOPS[side]), strict=True):
            ramps.append(quadrants[loop].around(_on(setting, hosts[side], name, side), loops[loop]))
    return ramps


def _weaving(quadrants: Mapping[str, Quadrant], terminals: Mapping[str, Terminal]) -> dict[str, Ramp]:
    """The four loops. Wherever two are too close to weave, the smaller grows."""
    loops = {name: quadrant.curve(terminals[name], loop=True) for name, quadrant in quadrants.items()}
    fixed = {name for name, one in terminals.items() if not quadrants[name].setting.is_free(one)}
    for _ in range(_ROUNDS):
        close = (pair for pair in _pairs(loops) if weaving_length(*pair) < max(map(_weave, pair)))
        short = [pair for pair in close if {terminal.name for terminal in pair} - fixed]
        if not short:
            break
        free = (terminal.name for terminal in short[0] if terminal.name not in fixed)
        radius, name = min((round(least_radius(loops[name].route.path), 6), name) for name in free)
        loops[name] = quadrants[name].curve(terminals[name], loop=True, at_least=radii_from(radius)[1])
    for pair in _pairs(loops):
        try:
            joined = woven(*pair)
        except InputError:
            raise Unfit(
                pair[1], f"leaves only {weaving_length(*pair):.0f} m to weave with ramp {pair[0].name}"
            ) from None
        for terminal in joined:
            loop = loops[terminal.name]
            is_near = terminal.is_exit == loop.terminal.is_exit
            loops[loop.name] = replace(loop, terminal=terminal) if is_near else replace(loop, far=terminal)
    return loops


def _pairs(loops: Mapping[str, Ramp]) -> list[tuple[Terminal, Terminal]]:
    """Each entry, with the exit that follows it on the same carriageway."""
    terminals = [terminal for loop in loops.values() for terminal in loop.terminals]
    return [(a, b) for a, b in permutations(terminals, 2) if b.is_exit and not a.is_exit and a.is_beside(b)]


def _weave(terminal: Terminal) -> float:
    """A road too fast for loops to weave on is given the most that they can have, and its check fails."""
    return max(terminal.standard.at("loop_weave_general", terminal.main.speed), terminal.lane_need.length)
