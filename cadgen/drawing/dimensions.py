"""The candidate positions of lengths, widths, radii and angles."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from shapely.geometry.base import BaseGeometry

from cadgen.drawing import labels
from cadgen.drawing.figures.rows import spread
from cadgen.drawing.lettering import SMALL, STRETCH, text_width
from cadgen.drawing.placer import FORBIDDEN, Option, Placer, areas_of, boxes_of
from cadgen.drawing.shapes import Dimension, Shape, Stroke, Text, upright
from cadgen.geometry import planar
from cadgen.geometry.element import Element, unit
from cadgen.geometry.path import Path

LAYER = "ANNO-DIM"
_TICK = 0.55 + 0.55j
_ABOVE, _BELOW = 0.9, -0.9 - SMALL
TIER = 5.5
_SECOND_ROW = 3.8
_ON_A_LINE = 12.0
"""What the placer charges a figure for the least of the lines that it may lie on."""
_ON_AN_ISLAND, _CUT_ARC = 500.0, 25.0
_NOSE = 6.0
"""An arc of a smaller radius on paper has no room for a leader inside it."""


def _tick(at: complex, direction: complex) -> Stroke:
    return Stroke(LAYER, (at - _TICK * direction, at + _TICK * direction))


def _lines(start: complex, end: complex, lift: complex, ticks: tuple[bool, bool] = (True, True)) -> list[Stroke]:
    """A dimension line moved `lift` from what it measures, with its ticks and extension lines."""
    direction, out = labels.direction_of(end - start), labels.direction_of(lift)
    strokes = [Stroke(LAYER, (start + lift, end + lift))]
    for point in (point for point, shown in zip((start, end), ticks, strict=True) if shown):
        strokes.append(_tick(point + lift, direction))
        if abs(lift) > 1:
            strokes.append(Stroke(LAYER, (point + 0.8 * out, point + lift + out)))
    return strokes


def _figure(start: complex, end: complex, text: str, slide: float = 0.0, rise: float = _ABOVE) -> Text:
    angle = upright(cmath.phase(end - start))
    at = (start + end) / 2 + slide * labels.direction_of(end - start) + 1j * rise * unit(angle)
    return Text(LAYER, text, at, angle=angle)


def _editable(start: complex, end: complex, lift: complex, text: str) -> Dimension:
    return Dimension(
        LAYER, start, end, start + lift, (*_lines(start, end, lift), _figure(start + lift, end + lift, text))
    )


def _fits(start: complex, end: complex, text: str) -> bool:
    # LibreCAD draws a dimension's text again itself, at full width; and if it is too long, over the next one.
    return abs(end - start) >= 0.95 * text_width(text) / STRETCH


def span(start: complex, end: complex, beside: float, text: str, whole: tuple[bool, bool]) -> Iterator[Option]:
    """`whole` is false at an end where the sheet cuts the dimension short."""
    left, length, width = 1j * labels.direction_of(end - start), abs(end - start), text_width(text)
    side = 1 if beside > 0 else -1
    lifts = [beside + side * (4.5 + TIER * tier) for tier in range(5)] if beside else [0.0]
    slides = [0.0, *(way * step * 3.0 for step in range(1, int((length - width) / 6) + 1) for way in (1, -1))][:41]
    for tier, lift in enumerate(lifts):
        a, b, lines = start + lift * left, end + lift * left, _lines(start, end, lift * left, whole)
        if all(whole) and _fits(start, end, text):
            yield Option(2.0 * tier, [_editable(start, end, lift * left, text)])
        for slide in slides if length > width + 1 else ():
            for cost, rise in ((1.0, _ABOVE), (1.5, _BELOW)):
                yield Option(2.0 * tier + cost + abs(slide) / 20, [*lines, _figure(a, b, text, slide, rise)])
        for way, tip in ((1, b), (-1, a)) if beside else ():
            tail = Stroke(LAYER, (tip, tip - 1j * left * way * (width + 1.5)))
            yield Option(2.0 * tier + 3, [*lines, tail, _figure(a, b, text, way * (length + width + 2.6) / 2)])
    middle, lines = (start + end) / 2 + lifts[0] * left, _lines(start, end, lifts[0] * left, whole)
    for option in labels.note(LAYER, middle, [text], side * left):
        yield option.dearer(8, lines)


def widths(points: Sequence[complex], texts: Sequence[str], total: str | None) -> Iterator[Option]:
    """A chain from left to right, past the end of a road that runs away from the reader."""
    ahead = 1j * labels.direction_of(points[-1] - points[0])
    for step, lift in enumerate((6.0, 3.8, 9.0, 13.0, 18.0)):
        shapes, depth = _chain(points, texts, lift * ahead, ahead)
        if total and len(points) > 2:
            shapes.append(_editable(points[0], points[-1], (lift + TIER + depth) * ahead, total))
        yield Option(3.0 * step, shapes)


def widths_on_road(points: Sequence[complex], texts: Sequence[str], placer: Placer) -> Iterator[Shape]:
    """A chain across the road itself. A figure that would lie on a kerb or a line is moved off it."""
    links = list(zip(points, points[1:], texts, strict=False))
    figures = [_figure(*link) for link in links]
    # A figure keeps a margin from kerbs, but the blank sides of its end digits may overlap paint.
    outer, inner = (placer.on_drawing([one.corners(by) for one in figures]) for by in (0.3, -0.3))
    crossed = (outer >= FORBIDDEN) | (inner >= _ON_A_LINE)
    clear: list[Shape] = []
    moved = []
    for index, (start, end, text) in enumerate(links):
        if not crossed[index] and _fits(start, end, text):
            clear.append(_editable(start, end, 0j, text))
        elif not crossed[index] and abs(end - start) >= text_width(text) + 0.6:
            clear += [*_lines(start, end, 0j), _figure(start, end, text)]
        else:
            moved.append((start, end, _moved_width(start, end, text, index == 0, index == len(links) - 1)))
    yield from placer.fix(clear)
    for start, end, options in moved:
        figure = placer.place(options)
        yield from (*placer.fix(_lines(start, end, 0j)), *figure)


def _moved_width(start: complex, end: complex, text: str, is_first: bool, is_last: bool) -> Iterator[Option]:
    """Its figure: on either side of its line, beyond an end of the chain, or on a leader."""
    length, width = abs(end - start), text_width(text)
    across = labels.direction_of(end - start)
    for rise in (_ABOVE, _BELOW) if length >= width + 0.6 else ():
        yield Option(0, [_figure(start, end, text, 0, rise)])
    for way, tip in [(-1, start)] * is_first + [(1, end)] * is_last:
        tail = Stroke(LAYER, (tip, tip + way * across * (width + 1.5)))
        yield Option(1, [tail, _figure(start, end, text, way * (length + width + 2.6) / 2)])
    for option in labels.note(LAYER, (start + end) / 2, [text], 0j):
        yield option.dearer(4)


def _chain(points: Sequence[complex], texts: Sequence[str], lift: complex, ahead: complex) -> tuple[list[Shape], float]:
    """The chain, and the extra depth that its figures take.

    A narrow end has its figure beyond it. Other narrow widths have theirs in a second row, on leaders.
    """
    links: list[list[Shape]] = []
    across, narrow = -1j * ahead, []
    squeezed = -2  # Two figures that only just fit would read as one, so every other one moves out.
    for index, ((start, end), text) in enumerate(zip(pairwise(points), texts, strict=True)):
        a, b, length, width = start + lift, end + lift, abs(end - start), text_width(text)
        if _fits(start, end, text):
            links.append([_editable(start, end, lift, text)])
            continue
        links.append([*_lines(start, end, lift)])
        if length >= width + 0.6 or (length >= 0.97 * width and squeezed != index - 1):
            squeezed = index if length < width + 0.6 else squeezed
            links[-1].append(_figure(a, b, text))
        elif index in (0, len(texts) - 1):
            way, tip = (1, b) if index else (-1, a)
            links[-1] += [Stroke(LAYER, (tip, tip + way * across * (width + 1.5)))]
            links[-1] += [_figure(a, b, text, way * (length + width + 2.6) / 2)]
        else:
            narrow.append(index)
    up_is_ahead = (1j * unit(upright(cmath.phase(across))) / ahead).real > 0
    knee, zero = (3.7 if up_is_ahead else 1.0) * ahead, points[0] + lift
    middles = [abs((points[index] + points[index + 1]) / 2 - points[0]) for index in narrow]
    places = spread(middles, [text_width(texts[index]) + 1.4 for index in narrow], -math.inf, math.inf)
    for index, middle, place in zip(narrow, middles, places, strict=True):
        root, tip = zero + middle * across, zero + place * across + knee + ahead
        figure = _figure(tip - across, tip + across, texts[index], 0, 0.5 if up_is_ahead else -0.5 - SMALL)
        links[index] += [Stroke(LAYER, (root, root + knee, tip)), figure]
    return [shape for link in links for shape in link], _SECOND_ROW * bool(narrow)


def radius(arc: Element, text: str, stays_near: bool) -> Iterator[Option]:
    """A leader along a radius, by choice on the side of the centre, but outside an island's nose."""
    for length in (5.0, 8.0, 12.0) if stays_near else (5.0, 8.0, 12.0, 17.0, 23.0, 30.0, 40.0, 55.0):
        for share in (0.5, 0.35, 0.65, 0.2, 0.8):
            tip = arc.point(arc.length * share)
            inward = labels.direction_of(arc.centre - tip)
            for extra, back in (
                ((0.0, -inward),) if stays_near and arc.radius < _NOSE else ((0.0, inward), (2.0, -inward))
            ):
                cost = 0.35 * length + 4 * abs(share - 0.5) + extra
                yield labels.flag_option(cost, LAYER, tip, back, length, [text], pointed=True)
    for option in labels.note(LAYER, arc.middle, [text], 0j, pointed=True):
        yield option.dearer(6 if stays_near else 20)


def angle(
    vertex: complex,
    heading: float,
    sweep: float,
    reach: float,
    longest: float,
    text: str,
    shown: BaseGeometry | None,
    islands: BaseGeometry | None,
) -> Iterator[Option]:
    """An arc between two axes that are drawn for `longest` millimetres. A match line round `shown` may cut it short."""
    sizes = [size for size in (9, 12, 15, 19, 23, 28, 33, 39, 46, 54, 63, 74, 88) if size <= max(longest, 9)]
    sizes += [round(reach)] * (reach > 100)

    def on_island(shapes: Sequence[Shape]) -> bool:
        return islands is not None and any(islands.intersects(areas_of(boxes_of(shapes))))

    first: tuple[Element, list[Shape]] | None = None
    for size in sorted(sizes, key=lambda size: abs(size - reach)):
        whole = Path((Element(vertex + size * unit(heading), heading + cmath.pi / 2, size * sweep, 1 / size),))
        parts = [whole] if shown is None else planar.clip(whole, shown)
        if not parts:
            continue
        arc = max(parts, key=lambda part: part.length).elements[0]
        ends = ((arc.start, unit(arc.heading_at(0.9))), (arc.end, -unit(arc.heading_at(arc.length - 0.9))))
        heads = [
            labels.arrowhead(LAYER, *end)
            for end in ends
            if min(abs(end[0] - whole.first), abs(end[0] - whole.last)) < 1e-3
        ]
        lines: list[Shape] = [Stroke(LAYER, Path((arc,))), *heads]
        first, cost = first or (arc, lines), 0.15 * abs(size - reach) * max(sweep, 1) + _CUT_ARC * (2 - len(heads))
        for share in (0.5, 0.33, 0.67):
            at = arc.point(arc.length * share)
            out = labels.direction_of(at - vertex)
            figure = labels.block(LAYER, [text], [SMALL], at + 0.9 * out, out)
            if not on_island(figure):
                yield Option(cost + 6 * abs(share - 0.5), [*lines, *figure])
    if first:
        arc, lines = first
        for option in labels.note(LAYER, arc.middle, [text], labels.direction_of(arc.middle - vertex)):
            cost = option.cost + 15 + _CUT_ARC * (3 - len(lines)) + _ON_AN_ISLAND * on_island(option.shapes)
            yield Option(cost, [*lines, *option.shapes])
