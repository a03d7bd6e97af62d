"""A collector road: a ramp that leaves the mainline, runs beside it with the same levels, and joins it again."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cadgen.geometry.element import Element, wrap
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Span
from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.interchange.profiles import Point
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.fitting import Draft, Sketch, Values
from cadgen.layouts.interchange.recipes.setting import Setting, Unfit
from cadgen.layouts.interchange.terminals import Terminal, ordered
from cadgen.layouts.route import Route

PROVISIONAL = 1500.0
"""A collector road first reaches this far each way, and is cut back once its ramps have found their places."""
_LEAVES_WITHIN = range(20, 900, 40)
"""Metres past a nose, between which the end of its arc is sought."""
_TIES = 120.0
"""From each nose, the length within which its profile changes from the nose's grade to the mainline's."""
_SPARE = 1.1
"""The arc from a nose has this many times the least radius that needs no clothoid."""
_STEP = 10


def collector(setting: Setting, exit_: Terminal, beside: Span) -> Ramp:
    """It is parallel to the mainline at least between two of its chainages."""
    main, sign, centre = setting.main, exit_.sign, setting.crossroad.chainage
    entry = setting.far_terminal(exit_, main, exit_.carriageway, centre)
    entry, exit_ = replace(entry, cramped=exit_.cramped), replace(exit_, nose=centre)
    if setting.given(exit_):
        return _as_given(setting, exit_, entry)
    offset = max((_offset(terminal) for terminal in (exit_, entry)), key=abs)
    first, last = beside[::-sign]
    typed = setting.typed_nose(exit_)
    exit_, leaving = _leaving(exit_, offset, first, typed if abs(first - centre) < PROVISIONAL else None)
    entry, joining = _leaving(entry, offset, last, None)
    ends = [main.road.chainage(arc.end) for arc in (leaving, joining)]
    parallel = main.road.line(offset, *ordered(*ends))
    path = Path.of(leaving, parallel if sign < 0 else parallel.reversed(), joining.reversed())
    route = Route(path, exit_.name)
    return replace(setting.built(exit_, entry, route, list(_via(exit_, entry, path))), form="collector")


def _as_given(setting: Setting, exit_: Terminal, entry: Terminal) -> Ramp:
    def draft(values: Values) -> Draft:
        return Draft(replace(exit_, nose=values["nose"]), replace(entry, nose=values["far"]), ())

    sketch = Sketch(draft, {"nose": exit_.nose, "far": entry.nose}, ("nose", "far"), "nose", ())
    return setting.fit(exit_, [sketch], form="collector")


def _offset(terminal: Terminal) -> float:
    """Of its middle: past the separator, and so far out that the arc from the nose is too flat to need a clothoid."""
    standard, section, middle = terminal.standard, terminal.section, terminal.middle
    flat = 1 / (_SPARE * standard.at("radius_without_spiral", section.speed))
    spare = flat - abs(terminal.pose.curvature)  # The mainline's own curve may add to the arc's.
    radius = 1 / spare if spare > flat / 2 else 1 / flat
    for_arc = abs(middle(terminal.nose)) + radius * middle.slope(terminal.nose) ** 2 / 2
    kerb = abs(terminal.side.kerb(terminal.nose))
    apart = kerb + standard["collector_separator"] + section.marginal_strip + terminal.width / 2
    return terminal.sign * round_up(max(for_arc, apart), 0.25)


def _leaving(terminal: Terminal, offset: float, parallel_by: float, nose: float | None) -> tuple[Terminal, Element]:
    """The terminal, and the arc from its nose that touches the parallel line by a chainage."""
    from scipy.optimize import brentq

    axis = terminal.host.road.axis

    def arc(placed: Terminal, run: float) -> Element:
        return Element.arc_to(placed.pose.point, placed.pose.heading, axis.point(placed.before(-run), offset))

    def touching(placed: Terminal) -> float:
        def kink(run: float) -> float:
            onward = axis.heading(placed.before(-run)) + (0 if placed.way > 0 else math.pi)
            return wrap(arc(placed, run).heading_at(arc(placed, run).length) - onward)

        for near, far in pairwise(_LEAVES_WITHIN):
            if kink(near) * kink(far) <= 0:
                return float(brentq(kink, near, far, xtol=1e-10))
        raise Unfit(terminal, "cannot come parallel to the mainline on one curve")

    if nose is None:
        run = touching(replace(terminal, nose=parallel_by - terminal.way * _TIES))
        nose = terminal.way * round_down(terminal.way * parallel_by - run, _STEP)
    placed = replace(terminal, nose=nose)
    return placed, arc(placed, touching(placed))


def _via(exit_: Terminal, entry: Terminal, path: Path) -> Iterator[Point]:
    """The mainline's vertical curves that lie beside it, as far below or above them as its noses are."""
    main = exit_.host
    profile, least = main.levels.profile, main.standard.at("ramp_vertical_curve", exit_.section.speed)
    noses = sorted((terminal.nose, terminal.tie.level - profile.height(terminal.nose)) for terminal in (exit_, entry))
    (start, end), drops = zip(*noses, strict=True)
    for at, length, _ in list(profile.curves())[:: exit_.way]:
        low, high = max(at - length / 2, start + _TIES), min(at + length / 2, end - _TIES)
        if high - low >= least:
            middle = (low + high) / 2
            height = profile.height(low) + profile.grade(low) * (middle - low) + np.interp(middle, (start, end), drops)
            first, last = sorted(path.project(main.road.axis.point(place))[0] for place in (low, high))
            yield (first + last) / 2, float(height), last - first
