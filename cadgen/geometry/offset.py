"""Offsets that vary with chainage, and the curves that they trace beside a path."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.biarc import biarc
from cadgen.geometry.element import Element, Floats
from cadgen.geometry.fillet import crossings
from cadgen.geometry.path import SAG, Path


@frozen
class Taper:
    """A change of `rise` between two chainages: straight, with a parabola over the share `ease` at each end."""

    start: float
    end: float
    rise: float
    ease: float = 0.25

    @property
    def knots(self) -> tuple[float, float, float, float]:
        curve = self.ease * (self.end - self.start)
        return self.start, self.start + curve, self.end - curve, self.end

    def at(self, chainage: float) -> tuple[float, float]:
        """The value and its slope."""
        if not self.start < chainage < self.end:
            return (0.0 if chainage <= self.start else self.rise), 0.0
        curve = self.ease * (self.end - self.start)
        slope = self.rise / (self.end - self.start - curve)
        if (run := chainage - self.start) < curve:
            return slope * run * run / (2 * curve), slope * run / curve
        if (left := self.end - chainage) < curve:
            return self.rise - slope * left * left / (2 * curve), slope * left / curve
        return slope * (run - curve / 2), slope


@frozen
class Offset:
    """A width or offset as a smooth function of chainage. Offsets add, subtract and scale.

    >>> pocket = Offset.fading(3.5, 60, 100)
    >>> (pocket + 1)(0), pocket(80), pocket(120)
    (4.5, 1.75, 0.0)
    """

    base: float = 0.0
    tapers: tuple[Taper, ...] = ()

    @staticmethod
    def fading(width: float, start: float, end: float, ease: float = 0.25) -> Offset:
        """`width` up to `start`, and nothing from `end`."""
        return Offset(width, (Taper(start, end, -width, ease),) if width else ())

    @staticmethod
    def growing(width: float, start: float, end: float, ease: float = 0.25) -> Offset:
        """Nothing up to `start`, and `width` from `end`."""
        return Offset(0.0, (Taper(start, end, width, ease),) if width else ())

    def __call__(self, chainage: float) -> float:
        return self.base + sum(taper.at(chainage)[0] for taper in self.tapers)

    def slope(self, chainage: float) -> float:
        return sum(taper.at(chainage)[1] for taper in self.tapers)

    def along(self, chainages: Floats) -> Floats:
        values = np.full(len(chainages), float(self.base))
        for taper in self.tapers:
            within = (chainages > taper.start) & (chainages < taper.end)
            values[within] += [taper.at(chainage)[0] for chainage in chainages[within].tolist()]
            values[chainages >= taper.end] += taper.rise
        return values

    def mirrored(self) -> Offset:
        """The same widths against the chainage of the reversed path."""
        tapers = tuple(Taper(-t.end, -t.start, -t.rise, t.ease) for t in self.tapers)
        return Offset(self.base + sum(t.rise for t in self.tapers), tapers)

    def shifted(self, by: float) -> Offset:
        """The same widths, `by` metres further on."""
        return Offset(self.base, tuple(replace(t, start=t.start + by, end=t.end + by) for t in self.tapers))

    def __add__(self, other: Offset | float) -> Offset:
        if isinstance(other, Offset):
            return Offset(self.base + other.base, self.tapers + other.tapers)
        return Offset(self.base + other, self.tapers)

    def __mul__(self, factor: float) -> Offset:
        return Offset(self.base * factor, tuple(replace(t, rise=t.rise * factor) for t in self.tapers if factor))

    def __sub__(self, other: Offset | float) -> Offset:
        return self + other * -1


def trace(path: Path, offset: Offset | float = 0.0, start: float | None = None, end: float | None = None) -> Path:
    """The curve at `offset` from `path`, in tangent lines and arcs: exact where it can be, else within `SAG`."""
    offset = offset if isinstance(offset, Offset) else Offset(offset)
    start, end = path.start if start is None else start, path.end if end is None else end
    breaks = {*path.joints, *(knot for taper in offset.tapers for knot in taper.knots)}
    cuts = [start]
    for cut in sorted(breaks):
        if cuts[-1] + 1e-4 < cut < end - 1e-4:
            cuts.append(cut)
    return Path.of(*(arc for low, high in pairwise([*cuts, end]) for arc in _fit(path, offset, low, high, 8)))


def _pose(path: Path, offset: Offset, chainage: float, inward: float) -> tuple[complex, float]:
    # The heading is read just inside the piece, so that a kink at its end belongs to neither neighbour.
    inside, across = chainage + inward, offset(chainage)
    bend = path.curvature(inside)
    heading = path.heading(inside) - inward * bend
    point = path.point(chainage) + 1j * across * complex(math.cos(heading), math.sin(heading))
    return point, heading + math.atan2(offset.slope(chainage), 1 - bend * across)


def _fit(path: Path, offset: Offset, start: float, end: float, depth: int) -> Iterator[Element]:
    middle = (start + end) / 2
    (first, heading), last = _pose(path, offset, start, 1e-7), _pose(path, offset, end, -1e-7)
    bend = path.curvature(middle)
    if bend == path.curvature((start + middle) / 2) and abs(offset.slope(middle)) < 1e-12:
        stretch = 1 - bend * offset(middle)
        yield Element(first, heading, (end - start) * stretch, bend / stretch if stretch else 0.0)
        return
    arcs = biarc(first, heading, *last)
    probes = (start + (end - start) * share for share in (0.25, 0.5, 0.75))
    if depth and any(abs(arcs.project(path.point(at, offset(at)))[1]) > SAG / 2 for at in probes):
        yield from _fit(path, offset, start, middle, depth - 1)
        yield from _fit(path, offset, middle, end, depth - 1)
    else:
        yield from arcs.elements


def trace_inside(path: Path, offset: Offset | float) -> Path:
    """As `trace`, but where a curve is too tight for the offset, the two sides of it meet at a corner."""
    runs: list[list[Element]] = []
    for element in trace(path, offset).elements:
        if not runs or abs(runs[-1][-1].end - element.start) > SAG:
            runs.append([])
        runs[-1].append(element)
    whole = Path(tuple(runs[0]))
    for run in (Path(tuple(elements)) for elements in runs[1:]):
        if met := crossings(whole, run):
            whole = Path.of(whole.between(whole.start, met[-1][0]), run.between(met[-1][1], run.end))
        else:
            whole = Path.of(whole, Element.line(whole.last, run.first), run)
    return whole
