"""What to tell somebody whose layout cannot be built: the ramp, what stops it, and a value that works."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from cadgen.config.design import Design
from cadgen.config.keys.interchange import InterchangeKeys
from cadgen.errors import InputError, Key, dotted, refuse
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.assembly import build_network
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.recipes.setting import Room, Unfit
from cadgen.layouts.interchange.terminals import Terminal

_SPEED_STEP, _SLOWEST = 10, 30
_Trial = tuple[InterchangeKeys, Callable[[Network], str], Key]
"""Other keys, what to advise if they can be built, and where."""


def refusal(unfit: Unfit, site: InterchangeKeys, design: Design, radius: float | None, room: Room) -> InputError:
    problem = f"ramp {unfit.terminal.name} {unfit.reason}"
    for keys, advice, where in _trials(unfit.terminal, site):
        with suppress(Unfit, InputError):
            network = build_network(keys, design, radius, (), room)
            return refuse(f"{problem}; {advice(network)} would work", *where)
    in_words = "ease the mainline's curve or its grade, or square the crossroad"
    return refuse(f"{problem}; {in_words}", *(unfit.terminal.key if unfit.terminal.is_listed else ("crossroad",)))


def _changed(site: InterchangeKeys, table: Key, **values: object) -> InterchangeKeys:
    """A value of None is taken out."""
    name, inner = str(table[0]), getattr(site, str(table[0]))
    old = inner[table[1]] if len(table) > 1 else inner
    kept = {field: getattr(old, field) for field in old.model_fields_set} | values
    new = type(old).model_construct(**{field: value for field, value in kept.items() if value is not None})
    return site.model_copy(update={name: tuple(new if one is old else one for one in inner) if len(table) > 1 else new})


def _trials(terminal: Terminal, site: InterchangeKeys) -> Iterator[_Trial]:
    """Each thing that was typed is left to be solved, from the ramp's own keys outwards; then the ramps are slowed."""
    name = terminal.name

    def nose(network: Network) -> str:
        chainage = network.main.chainage(network.ramp(name).terminal.nose_centre)
        return f'"{network.route.label(chainage, 3)}"'

    def radius(network: Network) -> str:
        return f"{round_up(least_radius(network.ramp(name).route.path), 0.001):.10g}"

    def loop_radius(network: Network) -> str:
        loops = (ramp.route.path for ramp in network.ramps if ramp.form == "loop")
        return f"{round_up(max(map(least_radius, loops)), 1):g}"

    def offset(network: Network) -> str:
        assert network.crossroad
        way, own = network.crossroad.way, network.crossroad.own
        return f"{max(abs(way.road.chainage(one.centre) - own) for one in network.meetings):.0f}"

    own = [(terminal.key, key, value) for key, value in (("nose", nose), ("radius", radius)) if terminal.is_listed]
    shared = [
        (("ramps",), "loop_radius", loop_radius),
        (("ramps",), "radius", radius),
        (("crossroad",), "junction_offset", offset),
    ]
    for table, key, value in (*own, *shared):
        if (trial := _changed(site, table, **{key: None})) != site:
            yield trial, partial(_setting, (*table, key), value), (*table, key)
    table = terminal.key
    for speed in range(int(round_up(terminal.section.speed, _SPEED_STEP)) - _SPEED_STEP, _SLOWEST - 1, -_SPEED_STEP):
        slower: dict[str, float] = {"speed": speed}
        if site.ramps.loop_speed and not terminal.is_listed:
            slower["loop_speed"] = min(site.ramps.loop_speed, speed)
        words = " and ".join(f"{dotted((*table, key))} = {value:g}" for key, value in slower.items())
        yield _changed(site, table, **slower), partial(_constant, words), (*table, "speed")


def _setting(key: Key, value: Callable[[Network], str], network: Network) -> str:
    return f"{dotted(key)} = {value(network)}"


def _constant(words: str, _: Network) -> str:
    return words
