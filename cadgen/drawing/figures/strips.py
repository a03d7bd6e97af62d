"""A long section cut into strips that fit the paper, each with its datum."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TypeVar

import numpy as np

from cadgen.drawing.lettering import text_width
from cadgen.frozen import frozen
from cadgen.geometry.element import Points
from cadgen.views.figures import Column, Flag, LongSection, Stretch
from cadgen.words import spell

HEADS, PAD = 20.0, 3.0
"""The width of the bands' names, and the room at each end of the bands. All sizes are millimetres of paper."""
LINE, FLAG, SPACE = 3.7, 8.0, 2.0
"""The room that a line of text takes; that a flag takes; and between two labels in a row."""
GRID = 10.0
_SHORTEST = 60.0
_SLIVER = 15.0
_CLEAR = 2.0
"""Above and below the lines of the plot."""
AXIS_ROOM = 12.0
_MOST_DATUMS = 3
_EXAGGERATIONS = (10, 5, 4, 2, 1, 0.5, 0.2, 0.1, 0.01)
_Placed = TypeVar("_Placed", Column, Flag)


@frozen
class Datum:
    """The height of the foot of the plot between two chainages."""

    start: float
    end: float
    height: float


@frozen
class Strip:
    """Along it, paper is measured from the end of the bands' names."""

    section: LongSection
    start: float
    end: float
    scale: float
    language: str

    def x(self, chainage: float) -> float:
        return PAD + (min(max(chainage, self.start), self.end) - self.start) * 1000 / self.scale

    @cached_property
    def columns(self) -> Sequence[Column]:
        return self._held(self.section.columns)

    @cached_property
    def flags(self) -> Sequence[Flag]:
        return self._held(self.section.flags)

    def _held(self, items: Sequence[_Placed]) -> Sequence[_Placed]:
        first = bisect_left(items, self.start - 1e-3, key=lambda item: item.chainage)
        return items[first : bisect_right(items, self.end + 1e-3, key=lambda item: item.chainage)]

    def crossed(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        return [own for own in stretches if own.end > self.start + 1e-6 and own.start < self.end - 1e-6]

    def labelled(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        """Without the slivers of those that another strip labels."""
        section = self.section

        def belongs(own: Stretch) -> bool:
            start, end = max(own.start, section.start), min(own.end, section.end)
            is_shown = end - start > 1e-3 or (own.start == own.end and start == end)
            return is_shown and self.start <= (start + end) / 2 <= self.end

        return [own for own in stretches if self.x(own.end) - self.x(own.start) > _SLIVER or belongs(own)]

    def room_for(self, stretch: Stretch) -> float:
        return max(text_width(spell(text, self.language)) for text in stretch.texts) + SPACE

    @cached_property
    def needed(self) -> float:
        """The width of its fullest row of labels."""
        own = self.section
        rows = (self.labelled(row) for row in (own.vertical_curves, own.grades, own.curves, own.elements, own.tilts))
        return max(len(self.columns) * LINE, len(self.flags) * FLAG, *(sum(map(self.room_for, row)) for row in rows))

    @property
    def width(self) -> float:
        return max(self.x(self.end) + PAD, self.needed + SPACE, _SHORTEST)

    def heights(self, start: float, end: float) -> tuple[float, float]:
        """The lowest and highest of all that is plotted between two chainages."""
        own = self.section
        found = [piece.imag for line in self._lines if len(piece := clipped(line, start, end))]
        found += [np.array([flag.height]) for flag in self.flags if start <= flag.chainage <= end]
        heights = np.concatenate(found or [own.design[0].imag[-1:]])
        return float(heights.min()), float(heights.max())

    @cached_property
    def _lines(self) -> list[Points]:
        own = self.section
        pieces = (clipped(line, self.start, self.end) for line in (*own.design, *own.tangents, *own.ground))
        return [piece for piece in pieces if len(piece)]


def clipped(line: Points, start: float, end: float) -> Points:
    """The part of a polyline, which runs with the chainage, between two chainages."""
    start, end = max(start, line[0].real), min(end, line[-1].real)
    if end <= start:
        return line[:0]
    first, last = np.searchsorted(line.real, start, "right"), np.searchsorted(line.real, end, "left")
    near = line[first - 1 : last + 1]
    ends = np.array([start, end]) + 1j * np.interp([start, end], near.real, near.imag)
    return np.concatenate([ends[:1], line[first:last], ends[1:]])


def cut_strips(section: LongSection, scale: float, width: float, language: str) -> list[Strip]:
    """Each ends at a round chainage. One that is crowded with labels is cut shorter."""
    longest, cuts = (width - HEADS - 2 * PAD) * scale / 1000, section.cuts
    strips, start = list[Strip](), section.start
    while start < section.end:
        ends = list(cuts[bisect_right(cuts, start + 1e-6) : bisect_right(cuts, start + longest + 1e-6)])
        ends.sort(key=lambda at: (section.label(at).endswith("00") and at - start > 0.75 * longest, at), reverse=True)
        ends = [section.end] * (section.end - start <= longest) + ends or [start + longest]
        options = [Strip(section, start, end, scale, language) for end in ends]
        strips.append(next((strip for strip in options if strip.width <= width - HEADS + 1e-6), options[-1]))
        start = strips[-1].end
    return strips


def vertical_scale(strips: Sequence[Strip], height: float) -> float:
    """The largest at which no strip steps its datum more than twice."""
    scales = [strips[0].scale / times for times in _EXAGGERATIONS]

    def fits(strip: Strip, scale: float) -> bool:
        found = list(islice(datums(strip, scale, height), _MOST_DATUMS))
        return found[-1].end == strip.end and all(_datum(strip, own.start, own.end, scale, height)[1] for own in found)

    return next((scale for scale in scales if all(fits(strip, scale) for strip in strips)), scales[-1])


def datums(strip: Strip, scale: float, height: float) -> Iterator[Datum]:
    """A step leaves room for its axis, clear of the flags."""
    busy = [strip.x(strip.end), *(strip.x(flag.chainage) for flag in strip.flags)]
    places = [at for at in strip.section.cuts if strip.start < at < strip.end]
    places = [at for at in places if not any(-SPACE < x - strip.x(at) < AXIS_ROOM for x in busy)]
    start = strip.start
    while start < strip.end:
        ends = [*(at for at in places if strip.x(at) > strip.x(start) + AXIS_ROOM), strip.end]
        options = (_datum(strip, start, end, scale, height) for end in reversed(ends))
        datum = next((datum for datum, fits in options if fits), None)
        datum = datum or _datum(strip, start, ends[0], scale, height)[0]
        yield datum
        start = datum.end


def _datum(strip: Strip, start: float, end: float, scale: float, height: float) -> tuple[Datum, bool]:
    """The round one that centres the lines in the plot, and whether they then fit it."""
    low, high = (level * 1000 / scale for level in strip.heights(start, end))
    foot = GRID * round((low + high - height) / 2 / GRID)
    return Datum(start, end, foot * scale / 1000), foot + _CLEAR <= low and high <= foot + height - _CLEAR
