"""A window's loose lines and texts, gathered again into the symbols and dimensions that they draw."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Literal

from cadgen.drawing.shapes import Dimension, Insertion, Part, Shape, Stroke, Text, moved
from cadgen.drawing.windows import Window
from cadgen.frozen import frozen
from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.views.callouts import Angle, Radius, Span, Widths

_SAME = 1e-4
"""Millimetres of paper."""


@frozen
class Measure:
    """A dimension, and the `parts` that show it. Its `points` are

    - of a length: its two ends, and the far end of the dimension line;
    - of a radius: the centre, and the arrow's tip;
    - of an angle: the vertex, and the start, middle and end of its arc, anticlockwise.
    """

    layer: str
    kind: Literal["length", "radius", "angle"]
    points: tuple[complex, ...]
    parts: tuple[Part, ...]

    @property
    def figure(self) -> Text:
        return next(part for part in self.parts if isinstance(part, Text))

    @property
    def value(self) -> float:
        """An angle's is in radians."""
        if self.kind == "angle":
            return cmath.phase((self.points[3] - self.points[0]) / (self.points[1] - self.points[0])) % math.tau
        return abs(self.points[1] - self.points[0])

    def wording(self) -> tuple[str, int] | None:
        """Its text with <> for the value, and that value's decimals. None if the text gives some other value."""
        text = self.figure.text
        if self.kind == "angle":
            return "<>", 0
        for found in re.finditer(r"R?(\d+(?:\.(\d+))?)" if self.kind == "radius" else r"(\d+(?:\.(\d+))?)", text):
            decimals = len(found[2] or "")
            if abs(float(found[1]) - self.value) <= 0.5 * 10**-decimals + 1e-6:
                return f"{text[: found.start()]}<>{text[found.end() :]}", decimals
        return None


Item = Part | Insertion | Measure


def gathered(shapes: Iterable[Shape], window: Window) -> Iterator[Item]:
    """`shapes` are on paper, in the order in which they were drawn."""
    for _, run in groupby(shapes, key=lambda shape: id(shape if isinstance(shape, Dimension) else shape.of)):
        own = list(run)
        if isinstance(first := own[0], Dimension):
            line_end = first.through + first.end - first.start
            yield Measure(first.layer, "length", (first.start, first.end, line_end), first.parts)
        elif isinstance(first.of, Insertion):
            yield first.of
        else:
            yield from _measures(first.of, [part for part in own if not isinstance(part, Dimension)], window)


def in_model(item: Item, window: Window) -> list[Item]:
    """From paper to the plan's metres. A length that is given along a curve, not across it, falls to its parts."""
    turn, shift = 1 / window.turn, -window.shift / window.turn
    assert not isinstance(item, Insertion), "a window's symbols stay on paper"
    if not isinstance(item, Measure):
        return [moved(item, turn, shift)]
    points, parts = (point * turn + shift for point in item.points), (moved(part, turn, shift) for part in item.parts)
    measure = replace(item, points=tuple(points), parts=tuple(parts))
    return [measure] if measure.wording() else [*measure.parts]


def _measures(callout: object, parts: Sequence[Part], window: Window) -> Iterator[Item]:
    match callout:
        case Span():
            yield from _length([window.paper(callout.start), window.paper(callout.end)], parts)
        case Widths():
            ends = [index + 1 for index, part in enumerate(parts) if isinstance(part, Text)]
            for start, end in pairwise(sorted({0, *ends, len(parts)})):  # Each width ends with its figure.
                yield from _length([window.paper(point) for point in callout.points], parts[start:end])
        case Radius():
            yield from _radius(window.paper(callout.arc.centre), callout.arc.radius * abs(window.turn), parts)
        case Angle():
            yield from _angle(window.paper(callout.vertex), callout.heading + cmath.phase(window.turn), callout, parts)
        case _:
            yield from parts


def _whole(kind: Literal["length", "radius", "angle"], points: Sequence[complex], parts: Sequence[Part]) -> list[Item]:
    if points and sum(isinstance(part, Text) for part in parts) == 1:
        return [Measure(parts[0].layer, kind, tuple(points), tuple(parts))]
    return [*parts]


def _length(points: Sequence[complex], parts: Sequence[Part]) -> list[Item]:
    """Its dimension line lies square off two of the points, unless a match line cuts it short."""
    lines = (part.vertices.tolist() for part in parts if isinstance(part, Stroke) and len(part.vertices) == 2)
    spans = (
        (start, end, far)
        for near, far in lines
        for start, end in (*pairwise(points), (points[0], points[-1]))
        if abs(far - near - (end - start)) < _SAME < abs(end - start)
        and abs(((near - start) / (end - start)).real) < _SAME
    )
    return _whole("length", next(spans, ()), parts)


def _radius(centre: complex, radius: float, parts: Sequence[Part]) -> list[Item]:
    vertices = [point for part in parts if isinstance(part, Stroke) for point in part.vertices.tolist()]
    tips = [point for point in vertices if abs(abs(point - centre) - radius) < _SAME]
    return _whole("radius", (centre, tips[0]) if tips else (), parts)


def _angle(vertex: complex, heading: float, angle: Angle, parts: Sequence[Part]) -> list[Item]:
    arcs = [part.curve for part in parts if isinstance(part, Stroke) and isinstance(part.curve, Path)]
    turns = (unit(heading + share * angle.sweep) for share in (0, 0.5, 1))
    return _whole("angle", (vertex, *(vertex + abs(arcs[0].first - vertex) * t for t in turns)) if arcs else (), parts)
