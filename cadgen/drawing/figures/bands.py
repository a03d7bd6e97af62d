"""The bands under a long section: levels, grades, chainage, curvature and superelevation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from cadgen.drawing.figures.rows import spread
from cadgen.drawing.figures.strips import HEADS, LINE, Strip, clipped
from cadgen.drawing.lettering import SMALL, text_width, wrap
from cadgen.drawing.shapes import Stroke, Text, rectangle, shifted
from cadgen.frozen import frozen
from cadgen.geometry.element import Points
from cadgen.views.figures import LongSection, Stretch
from cadgen.words import Phrase, say, spell

Mark = Stroke | Text
RULE, DIAGRAM, TEXT = "PROFILE-BAND", "PROFILE-DIAGRAM", "ANNO-TEXT"
_TICK = 2.0
_BASELINE = 0.9
_GRADE_RISE, _CURVE_RISE, _TILT_RISE = 2.0, 2.5, 4.0
"""How far each diagram reaches above and below its middle."""
_ROW = LINE + 0.6


@frozen
class Band:
    """`draw` takes the band's foot as zero."""

    name: Phrase
    height: float
    draw: Callable[[Strip], Iterable[Mark]]
    is_vital: bool = False
    """Whether it stays under the plot however low the paper is."""


def bands_of(section: LongSection, sections: Sequence[LongSection]) -> list[Band]:
    """From the top down. They are as tall as those of the other sections, so that they line up."""

    def figures(name: Phrase, row: int, *, is_vital: bool = False) -> list[Band]:
        if not any(column.texts[row] for column in section.columns):
            return []
        height = max(math.ceil(longest[row] + _TICK + 1), 3 * LINE)
        return [Band(name, height, partial(_figures, row=row, height=height), is_vital)]

    rows = zip(*(column.texts for own in sections for column in own.columns), strict=True)
    longest = [max(map(text_width, row)) for row in rows]
    return [
        *figures(say("Design level"), 0, is_vital=True),
        *figures(say("Ground level"), 1),
        *figures(say("Fill (+) or cut (-)"), 2),
        Band(say("Grade, length"), 2 * (_ROW + _GRADE_RISE), _grades),
        *figures(say("Chainage"), 3, is_vital=True),
        Band(say("Straights and curves"), 2 * _ROW + LINE + 2 * _CURVE_RISE, _curvature),
        Band(say("Super-elevation"), 2 * (_ROW + _TILT_RISE), _banking),
    ]


def draw_bands(strip: Strip, bands: Sequence[Band]) -> Iterator[Mark]:
    """They hang below zero."""
    foot = 0.0
    for band in bands:
        foot -= band.height
        yield Stroke(RULE, (complex(-HEADS, foot), complex(strip.width, foot)))
        lines = wrap(band.name.text(strip.language), HEADS - 2)
        top = foot + (band.height + LINE * (len(lines) - 1) - SMALL) / 2
        yield from (Text(TEXT, line, complex(-HEADS / 2, top - LINE * row)) for row, line in enumerate(lines))
        yield from (shifted(mark, 1j * foot) for mark in band.draw(strip))
    yield Stroke(DIAGRAM, rectangle(complex(-HEADS, foot), complex(strip.width)))
    yield Stroke(DIAGRAM, (0j, 1j * foot))


def middles(strip: Strip, stretches: Sequence[Stretch]) -> list[float]:
    places = [(strip.x(own.start) + strip.x(own.end)) / 2 for own in stretches]
    return spread(places, [strip.room_for(own) for own in stretches], 0, strip.width)


def _labels(strip: Strip, stretches: Sequence[Stretch], feet: Sequence[float]) -> list[Text]:
    """A stretch's texts, one above another, in the rows with these feet."""
    shown = strip.labelled(stretches)
    return [
        Text(TEXT, spell(text, strip.language), complex(x, foot + _BASELINE))
        for own, x in zip(shown, middles(strip, shown), strict=True)
        for text, foot in zip(own.texts, feet, strict=True)
        if text
    ]


def _figures(strip: Strip, row: int, height: float) -> Iterator[Mark]:
    """A tick leads from each station to its figure, which may have had to move aside."""
    places = [strip.x(column.chainage) for column in strip.columns]
    moved_to = spread(places, [LINE] * len(places), 0.3, strip.width - 0.3)
    for column, place, x in zip(strip.columns, places, moved_to, strict=True):
        if text := column.texts[row]:
            yield Stroke(RULE, (complex(place, height), complex(x, height - _TICK + 0.5)))
            yield Text(TEXT, text, complex(x + SMALL / 2, height - _TICK), angle=math.pi / 2, align=1)


def _divider(x: float, texts: Sequence[Text], whole: tuple[float, float], short: tuple[float, float]) -> Stroke:
    is_clear = all(abs(text.at.real - x) > text.width / 2 + 0.3 for text in texts)
    return Stroke(RULE, tuple(complex(x, y) for y in (whole if is_clear else short)))


def _grades(strip: Strip) -> Iterator[Mark]:
    middle, top = _ROW + _GRADE_RISE, _ROW + 2 * _GRADE_RISE
    texts, grades = _labels(strip, strip.section.grades, (top, 0)), strip.crossed(strip.section.grades)
    yield from texts
    for grade in grades:
        ends = zip((grade.start, grade.end), grade.values, strict=True)
        yield Stroke(DIAGRAM, tuple(complex(strip.x(at), middle + _GRADE_RISE * value) for at, value in ends))
    for at in sorted({at for grade in grades for at in (grade.start, grade.end) if strip.start <= at <= strip.end}):
        yield _divider(strip.x(at), texts, (0, 2 * middle), (_ROW, top))


def _curvature(strip: Strip) -> Iterator[Mark]:
    """A curve to the right stands above the line. Heights go as the root of curvature, so that flat curves show."""
    section, foot = strip.section, _ROW + LINE
    middle, elements = foot + _CURVE_RISE, strip.crossed(section.elements)
    sharpest = max((abs(value) for own in elements for value in own.values), default=0) or 1
    texts = _labels(strip, section.elements, (LINE, 0))
    line = []
    for own in elements:
        first, last = (math.copysign(math.sqrt(abs(value) / sharpest), value) for value in own.values)
        line += [complex(own.start, first), complex(own.end, last)]
        if own.start > strip.start:
            yield _divider(
                strip.x(own.start), texts, (0, middle + _CURVE_RISE * first), (foot, middle + _CURVE_RISE * first)
            )
    if line:
        yield _diagram(DIAGRAM, strip, np.array(line), middle, _CURVE_RISE)
    yield _zero(strip, middle)
    yield from texts
    yield from _labels(strip, section.curves, (middle + _CURVE_RISE,))


def _banking(strip: Strip) -> Iterator[Mark]:
    section, middle = strip.section, _ROW + _TILT_RISE
    steepest = max(0.04, *(float(abs(edge.imag).max()) for edge in section.edges))
    yield _zero(strip, middle)
    for layer, edge in zip((DIAGRAM, "PROFILE-RIGHT"), section.edges, strict=True):
        yield _diagram(layer, strip, edge, middle, (_TILT_RISE - 0.3) / steepest)
    yield from _labels(strip, section.tilts, (middle + _TILT_RISE, 0))


def _zero(strip: Strip, height: float) -> Stroke:
    return Stroke("PROFILE-GRID", tuple(complex(strip.x(at), height) for at in (strip.start, strip.end)))


def _diagram(layer: str, strip: Strip, line: Points, middle: float, rise: float) -> Stroke:
    points = clipped(line, strip.start, strip.end).tolist()
    return Stroke(layer, tuple(complex(strip.x(point.real), middle + rise * point.imag) for point in points))
