"""Height against chainage: grades, joined by parabolas."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.element import Floats

_SHARP = 1e-3

Span = tuple[float, float]
GroundLine = tuple[tuple[tuple[float, float], ...], ...]
"""Runs of (chainage, height), in order, with gaps between them where the ground is not known."""


@frozen
class Profile:
    """Each point is (chainage, height, length of its vertical curve).

    It has levels only over its `span`. Beyond that `heights` runs the end grades on, which keeps a surface free of
    false crests, but nothing may be judged on them.

    >>> crest = Profile(((0, 0, 0), (500, 10, 400), (1000, 0, 0)))
    >>> crest.heights(np.array([100.0, 500, 1100])).round(6).tolist()
    [2.0, 8.0, -2.0]
    """

    points: tuple[tuple[float, float, float], ...]
    name: str = ""
    """As the file that it came from calls it."""
    endless: bool = False
    """Whether it is one grade that was given for a whole road, however long."""
    ground: GroundLine = ()

    @staticmethod
    def level(height: float = 0.0) -> Profile:
        return Profile(((0.0, height, 0.0), (1.0, height, 0.0)), endless=True)

    @property
    def span(self) -> Span:
        return (-math.inf, math.inf) if self.endless else (self.points[0][0], self.points[-1][0])

    def within(self, span: Span) -> Span | None:
        """The part of a span that has levels."""
        start, end = max(span[0], self.span[0]), min(span[1], self.span[1])
        return (start, end) if end - start > 10 * _SHARP else None

    @cached_property
    def grades(self) -> list[float]:
        return [(other[1] - one[1]) / (other[0] - one[0]) for one, other in pairwise(self.points)]

    def curves(self) -> Iterator[tuple[float, float, float]]:
        """The chainage, length and change of grade at each inner point."""
        for (chainage, _, length), (before, after) in zip(self.points[1:-1], pairwise(self.grades), strict=True):
            yield chainage, length, after - before

    @cached_property
    def _pieces(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Where each piece starts, and its height, grade and rate of change of grade there."""
        first = min([self.points[0][0], *(at - length / 2 for at, length, _ in self.curves())]) - 1
        events = [(first, 0.0)]
        for at, length, change in ((at, max(length, _SHARP), change) for at, length, change in self.curves()):
            events += [(at - length / 2, change / length), (at + length / 2, -change / length)]
        starts, steps = np.array(sorted(events)).T
        rates, runs = np.append(np.cumsum(steps)[:-1], 0), np.diff(starts)
        grades = self.grades[0] + np.append(0, np.cumsum(rates[:-1] * runs))
        height = self.points[0][1] + self.grades[0] * (first - self.points[0][0])
        return starts, height + np.append(0, np.cumsum((grades[:-1] + grades[1:]) / 2 * runs)), grades, rates

    def heights(self, chainages: Floats) -> Floats:
        starts, heights, grades, rates = self._pieces
        piece = np.maximum(np.searchsorted(starts, chainages, side="right") - 1, 0)
        run = chainages - starts[piece]
        return np.asarray(heights[piece] + run * (grades[piece] + rates[piece] * run / 2))

    def height(self, chainage: float) -> float:
        return float(self.heights(np.array([chainage]))[0])

    def held_heights(self, chainages: Floats) -> Floats:
        """Level beyond the ends, so that only the grades that were given lengthen a distance."""
        return self.heights(np.clip(chainages, *self.span))

    def grade(self, chainage: float, way: int = 1) -> float:
        """With the chainage, just after (1) or just before (-1) a place, since a grade may break there."""
        starts, _, grades, rates = self._pieces
        piece = max(int(np.searchsorted(starts, chainage + way * 2 * _SHARP)) - 1, 0)
        return float(grades[piece] + rates[piece] * (chainage - starts[piece]))

    def extremes(self, start: float, end: float) -> list[tuple[float, float]]:
        """The chainage and grade of each place in a span where the grade may be at its greatest or least.

        >>> crest = Profile(((0, 0, 0), (500, 10, 400), (1000, 0, 0)))
        >>> [(at, round(grade, 6)) for at, grade in crest.extremes(400, 900)]
        [(400, 0.01), (700.0, -0.02), (900, -0.02)]
        """
        leaving = (at + length / 2 for at, length, _ in self.curves())
        places = [start, *(at for at in leaving if start < at < end - 2 * _SHARP)]
        return [*((at, self.grade(at)) for at in places), (end, self.grade(end, -1))]

    def seen_from(self, chainage: float, way: int) -> Profile:
        """Against distance from a chainage, forwards (1) or backwards (-1)."""
        points = sorted((way * (at - chainage), height, length) for at, height, length in self.points)
        ground = (tuple((way * (at - chainage), height) for at, height in run[::way]) for run in self.ground[::way])
        return replace(self, points=tuple(points), ground=tuple(ground))

    def turning_points(self) -> Iterator[tuple[float, bool]]:
        """The chainage of each place where a vertical curve is level, and whether it is a high point.

        >>> list(Profile(((0, 0, 0), (500, 15, 400), (1000, 10, 0))).turning_points())
        [(600.0, True)]
        """
        for (at, length, change), before in zip(self.curves(), self.grades, strict=False):
            if length and before * (before + change) < 0:
                yield at - length / 2 - length * before / change, change < 0

    def cut(self, start: float, end: float) -> Profile:
        """The same levels over a span that has them. A vertical curve at either end is kept whole.

        >>> Profile(((0, 0, 0), (500, 10, 400), (1000, 0, 0))).cut(100, 600).points
        ((100, 2.0, 0.0), (500, 10, 400), (700.0, 6.0, 0.0))
        """
        kept = [
            (at, height, length)
            for at, height, length in self.points[1:-1]
            if at + length / 2 > start + _SHARP and at - length / 2 < end - _SHARP
        ]
        first = max(min([start, *(at - length / 2 for at, _, length in kept)]), self.span[0])
        last = min(max([end, *(at + length / 2 for at, _, length in kept)]), self.span[1])
        ends = [(at, round(self._on_grades(at), 9), 0.0) for at in (first, last)]
        return replace(self, points=(ends[0], *kept, ends[1]), endless=False)

    def _on_grades(self, chainage: float) -> float:
        index = sum(at <= chainage for at, _, _ in self.points[1:-1])
        at, height, _ = self.points[index]
        return height + self.grades[index] * (chainage - at)

    @cached_property
    def _ground_runs(self) -> list[Floats]:
        return [np.array(run).T for run in self.ground]

    def ground_heights(self, chainages: Floats) -> Floats:
        """NaN where the ground is not known."""
        found = np.full(len(chainages), np.nan)
        for places, heights in self._ground_runs:
            on = (chainages > places[0] - _SHARP) & (chainages < places[-1] + _SHARP)
            found[on] = np.interp(chainages[on], places, heights)
        return found
