"""The table of an alignment's curves."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.geometry.traverse import curves_of, least_radius, tangent_lengths
from cadgen.layouts.route import Route
from cadgen.views.tables import Table, degrees_minutes, millimetres
from cadgen.words import Words, say

_ELEMENTS: tuple[Words, ...] = ("", say("Chainage"), say("North"), say("East"), say("Turn"), "R", "Ls", "T", "L", "E")


_CURVES_A_TABLE = 3


def curve_tables(route: Route, title: Words, origin: complex) -> Iterator[Table]:
    """A column for each curve, and a few curves to a table."""
    columns = [
        (say("PI {number}", number=n), *_elements(route, curve, origin))
        for n, curve in enumerate(curves_of(route.path), 1)
    ]
    for first in range(0, len(columns), _CURVES_A_TABLE):
        header, *rows = zip(_ELEMENTS, *columns[first : first + _CURVES_A_TABLE], strict=True)
        yield Table(title, header, tuple(rows))


def _elements(route: Route, curve: Path, origin: complex) -> tuple[Words, ...]:
    turn, ends = curve.heading(curve.end) - curve.heading(curve.start), (curve.elements[0], curve.elements[-1])
    angle = degrees_minutes(abs(math.degrees(turn)))
    hand = say("{angle} left", angle=angle) if turn > 0 else say("{angle} right", angle=angle)
    spirals = _pair(*(end.length if end.sharpness else 0 for end in ends))
    place, tangents, external = ["-"] * 3, "-", "-"
    if 1e-6 < abs(turn) < math.radians(175):  # A loop's tangents meet behind it, or never.
        lengths = tangent_lengths(curve)
        vertex = curve.first + lengths[0] * unit(curve.heading(curve.start))
        place = [
            route.label(curve.start + lengths[0], 3),
            millimetres((vertex + origin).imag),
            millimetres((vertex + origin).real),
        ]
        tangents, external = _pair(*lengths), millimetres(abs(curve.project(vertex)[1]))
    return (
        *place,
        hand,
        f"{round(least_radius(curve), 3):.10g}",
        spirals,
        tangents,
        millimetres(curve.length),
        external,
    )


def _pair(one: float, other: float) -> str:
    return " / ".join(dict.fromkeys(f"{round(length, 3):.10g}" for length in (one, other)))
