"""One strip of a long section. From the top: its title, vertical curves, flags, the plot, and the bands."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadgen.drawing.figures.bands import DIAGRAM, RULE, TEXT, Band, Mark, bands_of, draw_bands, middles, moved
from cadgen.drawing.figures.rows import spread
from cadgen.drawing.figures.strips import (
    AXIS_ROOM,
    FLAG,
    GRID,
    HEADS,
    LINE,
    PAD,
    Datum,
    Strip,
    clipped,
    datums,
    vertical_scale,
)
from cadgen.drawing.lettering import MEDIUM, SMALL, text_width, wrap
from cadgen.drawing.shapes import Stroke, Text, circle
from cadgen.views.figures import LongSection
from cadgen.words import say, spell

_DOGLEG = 3.0
_BRACKET = 2.0
_TITLE_LINE = 5.3
_LOWEST_PLOT = 30.0


@dataclass(frozen=True)
class Frame:
    """The heights that all strips of a section share. `scale` is the vertical one."""

    bands: Sequence[Band]
    plot: float
    flags: float
    curves: float
    scale: float

    @staticmethod
    def of(strips: Sequence[Strip], height: float) -> Frame:
        section, language = strips[0].section, strips[0].language
        bands, flags, curves = bands_of(section), _flag_height(section, language), _curve_height(section)
        title = max(_TITLE_LINE * len(_title(strip)) for strip in strips) + LINE + 2
        plot = max(height - sum(band.height for band in bands) - flags - curves - title, _LOWEST_PLOT)
        plot = GRID * (plot // GRID)
        return Frame(bands, plot, flags, curves, vertical_scale(strips, plot))


def _flag_height(section: LongSection, language: str) -> float:
    widths = [text_width(spell(text, language)) for flag in section.flags for text in flag.texts]
    return max(widths) + _DOGLEG + 2 if widths else SMALL


def _curve_height(section: LongSection) -> float:
    return 3 * LINE + _BRACKET + 1 if section.vertical_curves else 0


def _title(strip: Strip) -> list[str]:
    own = strip.section
    words = say("{road}: {start} to {end}", road=own.title, start=own.label(strip.start), end=own.label(strip.end))
    return wrap(words.text(strip.language), strip.width + HEADS, MEDIUM)


def draw_strip(strip: Strip, frame: Frame, corner: complex, to_scale: bool) -> list[Mark]:
    """`corner` is its lower left."""
    steps = list(datums(strip, frame.scale, frame.plot))
    marks = [
        *draw_bands(strip, frame.bands),
        *(mark for datum in steps for mark in _plot(strip, frame, datum)),
        *_flags(strip, frame, steps),
        *_vertical_curves(strip, frame.plot + frame.flags),
        *_heading(strip, frame, to_scale),
    ]
    return [moved(mark, corner + complex(HEADS, sum(band.height for band in frame.bands))) for mark in marks]


def _heading(strip: Strip, frame: Frame, to_scale: bool) -> Iterator[Text]:
    foot = complex(-HEADS, frame.plot + frame.flags + frame.curves + 1)
    scales = (
        say("Horizontal 1:{across:g}, vertical 1:{up:g}", across=strip.scale, up=frame.scale)
        if to_scale
        else say("Heights are exaggerated {times:g} times", times=strip.scale / frame.scale)
    )
    yield Text(TEXT, scales.text(strip.language), foot, align=0)
    for row, line in enumerate(reversed(_title(strip))):
        yield Text(TEXT, line, foot + 1j * (LINE + 1 + _TITLE_LINE * row), MEDIUM, align=0)


def _y(height: float, frame: Frame, datum: Datum) -> float:
    return (height - datum.height) * 1000 / frame.scale


def _plot(strip: Strip, frame: Frame, datum: Datum) -> Iterator[Mark]:
    section, left, right = strip.section, strip.x(datum.start), strip.x(datum.end)
    for row in range(1, round(frame.plot / GRID) + 1):
        yield Stroke("PROFILE-GRID", (complex(left, GRID * row), complex(right, GRID * row)))
    for x in sorted({right, *(strip.x(at) for at in section.cuts if datum.start < at < datum.end)}):
        yield Stroke("PROFILE-GRID", (complex(x), complex(x, frame.plot)))
    for layer, lines in (
        ("PROFILE-GROUND", section.ground),
        ("PROFILE-TANGENT", section.tangents),
        ("PROFILE-DESIGN", section.design),
    ):
        for piece in (clipped(line, datum.start, datum.end).tolist() for line in lines):
            if piece:
                yield Stroke(layer, tuple(complex(strip.x(at.real), _y(at.imag, frame, datum)) for at in piece))
    yield from _axis(strip, frame, datum)


def _axis(strip: Strip, frame: Frame, datum: Datum) -> Iterator[Mark]:
    """The first stands left of the plot. One at a step is figured on its right, except where the lines pass."""
    x, is_first = strip.x(datum.start), datum.start == strip.start
    beside = strip.heights(datum.start, min(datum.start + AXIS_ROOM * strip.scale / 1000, datum.end))
    low, high = (_y(height, frame, datum) for height in beside)
    yield Stroke(DIAGRAM, (complex(x), complex(x, frame.plot)))
    for row in range(round(frame.plot / GRID) + is_first):
        y, height = GRID * row, f"{datum.height + row * GRID * frame.scale / 1000 + 0.0:.10g}"
        yield Stroke(RULE, (complex(x, y), complex(x + (-1.5 if is_first else 1.5), y)))
        if is_first and row:
            yield Text(TEXT, height, complex(x - 2.2, y - SMALL / 2), align=1)
        elif is_first:
            yield Text(TEXT, say("Datum {height}", height=height).text(strip.language), complex(x - 2.2, 0.8), align=1)
        elif not low - LINE - 1 < y < high + 0.5:
            yield Text(TEXT, height, complex(x + 1, y + 0.7), align=0)


def _flags(strip: Strip, frame: Frame, steps: Sequence[Datum]) -> Iterator[Mark]:
    places, foot = [strip.x(flag.chainage) for flag in strip.flags], frame.plot + _DOGLEG
    moved_to = spread(places, [FLAG] * len(places), PAD - FLAG / 2, strip.width - PAD + FLAG / 2)
    for flag, place, x in zip(strip.flags, places, moved_to, strict=True):
        datum = next((datum for datum in steps if flag.chainage <= datum.end), steps[-1])
        point, texts = (
            complex(place, _y(flag.height, frame, datum)),
            [spell(text, strip.language) for text in flag.texts],
        )
        top = complex(x, foot + max(map(text_width, texts)) + 0.5)
        yield Stroke("ANNO-CHAINAGE", (point, complex(place, frame.plot), complex(x, foot), top))
        if flag.crosses:
            yield Stroke("PROFILE-DESIGN", (point - 4 - 1j, point - 3, point + 3, point + 4 - 1j))
        else:
            yield Stroke(RULE, circle(point, 0.7))
        for text, aside in zip(texts, (-0.8, SMALL + 0.8), strict=True):
            yield Text(TEXT, text, complex(x + aside, foot + 0.5), angle=math.pi / 2, align=0)


def _vertical_curves(strip: Strip, foot: float) -> Iterator[Mark]:
    """A bracket over each, with its ends turned down at a crest and up in a sag."""
    curves = strip.section.vertical_curves
    for curve in strip.crossed(curves):
        bar, tip = (foot + _BRACKET, foot) if curve.values[0] < 0 else (foot, foot + _BRACKET)
        left, right = strip.x(curve.start), strip.x(curve.end)
        first = [complex(left, tip)] * (curve.start > strip.start)
        last = [complex(right, tip)] * (curve.end < strip.end)
        yield Stroke(DIAGRAM, (*first, complex(left, bar), complex(right, bar), *last))
    shown = strip.labelled(curves)
    for curve, x in zip(shown, middles(strip, shown), strict=True):
        for row, text in enumerate(reversed(curve.texts)):
            yield Text(TEXT, spell(text, strip.language), complex(x, foot + _BRACKET + 0.9 + LINE * row))
