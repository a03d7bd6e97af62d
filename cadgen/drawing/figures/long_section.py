"""One strip of a long section. From the top: its title, vertical curves, flags, the plot, and the bands."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from cadgen.drawing.figures.bands import DIAGRAM, RULE, TEXT, Band, Mark, bands_of, draw_bands, middles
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
from cadgen.drawing.shapes import Stroke, Text, circle, shifted
from cadgen.frozen import frozen
from cadgen.views.figures import Stretch
from cadgen.words import listing, say, spell

_DOGLEG = 3.0
_BRACKET = 2.0
_TITLE_LINE, _SCALE_LINE, _SCALES_WIDTH = 5.3, 4.7, 65.0
_LOWEST_PLOT = 30.0


@frozen
class Frame:
    """The heights that all strips of a section share. `scale` is the vertical one."""

    bands: Sequence[Band]
    plot: float
    flags: float
    curve_lines: int
    """How many lines of text a vertical curve's figures take."""
    scale: float
    overflow: Sequence[Band] = ()
    """Bands that go on a sheet of their own, because the paper is too low for them."""

    @property
    def curves(self) -> float:
        return self.curve_lines * LINE + _BRACKET + 1 if self.curve_lines else 0


def frames_of(cut: Sequence[Sequence[Strip]], height: float) -> Iterator[Frame]:
    """One for the strips of each section. All have the same room above the plot."""
    strips, sections = [strip for own in cut for strip in own], [own[0].section for own in cut]
    texts = (text for section in sections for flag in section.flags for text in flag.texts)
    flags = max((text_width(spell(text, strips[0].language)) + _DOGLEG + 1.5 for text in texts), default=SMALL)
    lines = max(map(_curve_lines, strips))
    title = max(_TITLE_LINE * len(_title(strip)) + _SCALE_LINE * (not _is_one_line(strip)) for strip in strips)
    for own in cut:
        bands = bands_of(own[0].section, sections)
        frame = Frame(bands, 0, flags, lines, 0)
        room = height - flags - frame.curves - title - 1
        kept = _bands_that_fit(bands, room - _LOWEST_PLOT)
        overflow = [band for band in bands if band.is_vital or band not in kept] if kept != bands else []
        plot = GRID * (max(room - sum(band.height for band in kept), _LOWEST_PLOT) // GRID)
        yield replace(frame, bands=kept, plot=plot, scale=vertical_scale(own, plot), overflow=overflow)


def _bands_that_fit(bands: Sequence[Band], room: float) -> list[Band]:
    kept = list(bands)
    for band in reversed(bands):
        if not band.is_vital and sum(own.height for own in kept) > room:
            kept.remove(band)
    return kept


def _curve_lines(strip: Strip) -> int:
    """One, if each curve's figures can then stand over its bracket."""
    curves = strip.labelled(strip.section.vertical_curves)
    joined = [_in_one_line(curve) for curve in curves]
    centres = [(strip.x(curve.start) + strip.x(curve.end)) / 2 for curve in curves]
    is_apart = all(
        other - one >= (strip.room_for(left) + strip.room_for(right)) / 2
        for (one, left), (other, right) in pairwise(zip(centres, joined, strict=True))
    )
    fits = is_apart and sum(map(strip.room_for, joined)) <= strip.width
    return 0 if not strip.crossed(strip.section.vertical_curves) else 1 if fits else 3


def _in_one_line(curve: Stretch) -> Stretch:
    return replace(curve, texts=(listing(curve.texts, "  "),))


def _title(strip: Strip) -> list[str]:
    own = strip.section
    words = say("{road}: {start} to {end}", road=own.title, start=own.label(strip.start), end=own.label(strip.end))
    return wrap(words.text(strip.language), strip.width + HEADS, MEDIUM)


def _is_one_line(strip: Strip) -> bool:
    """Whether the scales can follow the title."""
    return sum(text_width(line, MEDIUM) for line in _title(strip)) + _SCALES_WIDTH < strip.width + HEADS


def draw_strip(strip: Strip, frame: Frame, corner: complex, to_scale: bool) -> list[Mark]:
    """`corner` is its lower left."""
    steps = list(datums(strip, frame.scale, frame.plot))
    marks = [
        *draw_bands(strip, frame.bands),
        *(mark for datum in steps for mark in _plot(strip, frame, datum)),
        *_flags(strip, frame, steps),
        *_vertical_curves(strip, frame),
        *_heading(strip, frame, to_scale),
    ]
    return [shifted(mark, corner + complex(HEADS, sum(band.height for band in frame.bands))) for mark in marks]


def draw_overflow(strip: Strip, frame: Frame, top: complex) -> list[Mark]:
    """`top` is its upper left corner."""
    lines = _title(strip)
    titles = [Text(TEXT, line, top - 1j * _TITLE_LINE * row, MEDIUM, align=0) for row, line in enumerate(lines, 1)]
    head = top + complex(HEADS, -_TITLE_LINE * len(lines) - 3)
    return [*titles, *(shifted(mark, head) for mark in draw_bands(strip, frame.overflow))]


def _heading(strip: Strip, frame: Frame, to_scale: bool) -> Iterator[Text]:
    foot = complex(-HEADS, frame.plot + frame.flags + frame.curves + 2)
    scales = (
        say("Horizontal 1:{across:g}, vertical 1:{up:g}", across=strip.scale, up=frame.scale)
        if to_scale
        else say("Heights are exaggerated {times:g} times", times=strip.scale / frame.scale)
    )
    lines, is_one_line = _title(strip), _is_one_line(strip)
    after = text_width(lines[0], MEDIUM) + 4 if is_one_line else 0
    yield Text(TEXT, scales.text(strip.language), foot + after, align=0)
    for row, line in enumerate(reversed(lines)):
        yield Text(TEXT, line, foot + 1j * (_SCALE_LINE * (not is_one_line) + _TITLE_LINE * row), MEDIUM, align=0)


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


def _vertical_curves(strip: Strip, frame: Frame) -> Iterator[Mark]:
    """A bracket over each, with its ends turned down at a crest and up in a sag."""
    curves, foot = strip.section.vertical_curves, frame.plot + frame.flags
    for curve in strip.crossed(curves):
        bar, tip = (foot + _BRACKET, foot) if curve.values[0] < 0 else (foot, foot + _BRACKET)
        left, right = strip.x(curve.start), strip.x(curve.end)
        first = [complex(left, tip)] * (curve.start > strip.start)
        last = [complex(right, tip)] * (curve.end < strip.end)
        yield Stroke(DIAGRAM, (*first, complex(left, bar), complex(right, bar), *last))
    shown = [_in_one_line(curve) if frame.curve_lines == 1 else curve for curve in strip.labelled(curves)]
    for curve, x in zip(shown, middles(strip, shown), strict=True):
        for row, text in enumerate(reversed(curve.texts)):
            yield Text(TEXT, spell(text, strip.language), complex(x, foot + _BRACKET + 0.9 + LINE * row))
