"""Elements end to end, measured by chainage."""

from __future__ import annotations

import cmath
import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.element import Element, Floats, Points, unit, wrap

SAG = 0.002
"""The most, in metres, by which a chord or a fitted arc may leave the true curve."""
_DENSE = 30
"""With more points than this to an element, numpy finds them quicker than a loop does."""
_MANY = 6
"""With fewer elements than this, trying each is quicker than choosing among them."""


@frozen
class Path:
    """A chain of elements. Beyond its ends it runs straight on."""

    elements: tuple[Element, ...]
    start: float = 0.0

    @staticmethod
    def of(*parts: Element | Path) -> Path:
        """Join parts, dropping empty ones and merging those that continue one line or one arc."""
        given = [e for part in parts for e in (part.elements if isinstance(part, Path) else (part,))]
        chain: list[Element] = []
        for element in (e for e in given if e.length > 1e-7):
            if chain and _continues(chain[-1], element):
                chain[-1] = replace(chain[-1], length=chain[-1].length + element.length)
            else:
                chain.append(element)
        return Path(tuple(chain or given[:1]))

    @staticmethod
    def through(*points: complex) -> Path:
        return Path(tuple(Element.line(a, b) for a, b in pairwise(points)))

    @staticmethod
    def driven(start: complex, heading: float, runs: Iterable[tuple[float, float, float]]) -> Path:
        """The tangent path made of runs of (length, curvature at its start, curvature at its end)."""
        chain = []
        for length, first, last in runs:
            if length > 1e-9:
                chain.append(Element(start, heading, length, first, (last - first) / length))
                start, heading = chain[-1].end, chain[-1].heading_at(length)
        return Path(tuple(chain))

    @cached_property
    def joints(self) -> list[float]:
        """The chainage of both ends and of each change of element."""
        return list(accumulate((e.length for e in self.elements), initial=self.start))

    @property
    def end(self) -> float:
        return self.joints[-1]

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def first(self) -> complex:
        return self.elements[0].start

    @property
    def last(self) -> complex:
        return self.elements[-1].end

    @property
    def middle(self) -> complex:
        return self.point((self.start + self.end) / 2)

    def _locate(self, chainage: float) -> tuple[Element, float]:
        joints = self.joints
        index = bisect_right(joints, chainage, 1, len(joints) - 1) - 1
        return self.elements[index], chainage - joints[index]

    def point(self, chainage: float, offset: float = 0.0) -> complex:
        element, along = self._locate(chainage)
        if not offset and 0 <= along <= element.length:
            return element.point(along)
        within = min(max(along, 0.0), element.length)
        return element.point(within) + complex(along - within, offset) * unit(element.heading_at(within))

    def heading(self, chainage: float) -> float:
        element, along = self._locate(chainage)
        return element.heading_at(min(max(along, 0.0), element.length))

    def curvature(self, chainage: float) -> float:
        element, along = self._locate(chainage)
        return element.curvature + element.sharpness * along if -1e-9 <= along <= element.length + 1e-9 else 0.0

    def frames(self, chainages: Floats) -> tuple[Points, Points]:
        """The point and the unit tangent at each chainage."""
        points, tangents = np.empty(len(chainages), complex), np.empty(len(chainages), complex)
        indices = np.clip(np.searchsorted(self.joints, chainages, side="right") - 1, 0, len(self.elements) - 1)
        for index in np.flatnonzero(np.bincount(indices)).tolist():
            element, chosen = self.elements[index], indices == index
            along = chainages[chosen] - self.joints[index]
            within = np.clip(along, 0, element.length)
            tangent = np.exp(1j * (element.heading + within * (element.curvature + element.sharpness * within / 2)))
            points[chosen], tangents[chosen] = element.points(within) + (along - within) * tangent, tangent
        return points, tangents

    def points(self, chainages: Floats, offsets: Floats | float = 0.0) -> Points:
        points, tangents = self.frames(chainages)
        return np.asarray(points + 1j * tangents * offsets)

    def stations(self, start: float, end: float, sag: float = SAG) -> list[float]:
        """Chainages from `start` to `end`, close enough for the chords between them to stay within `sag`."""
        found = [start]
        for index in range(max(bisect_right(self.joints, start) - 1, 0), len(self.elements)):
            element, low, high = self.elements[index], found[-1], min(self.joints[index + 1], end)
            bend = max(abs(element.curvature), abs(element.end_curvature))
            count = max(math.ceil((high - low) * max(math.sqrt(bend / (8 * sag)), 3 * bend)), 1)
            found += [low + (high - low) * (step + 1) / count for step in range(count)]
            if high >= end:
                break
        return found

    @cached_property
    def vertices(self) -> Points:
        """The path as a polyline within `SAG` of it."""
        return self.flattened(SAG)

    def flattened(self, sag: float) -> Points:
        stations = self.stations(self.start, self.end, sag)
        is_dense = len(stations) > _DENSE * len(self.elements)
        return self.points(np.array(stations)) if is_dense else np.array([self.point(at) for at in stations])

    @cached_property
    def _discs(self) -> tuple[Points, Floats]:
        """The middle of each element, and a radius that holds it."""
        return np.array([e.middle for e in self.elements]), np.array([e.length / 2 + SAG for e in self.elements])

    def _near(self, point: complex) -> Iterable[int]:
        """The indices of the elements that could be nearest to a point."""
        if len(self.elements) < _MANY:
            return range(len(self.elements))
        middles, radii = self._discs
        distances = np.abs(middles - point)
        return np.flatnonzero(~(distances - radii > distances.min())).tolist()

    def project(self, point: complex) -> tuple[float, float]:
        """The chainage and offset of a point, from the nearest place on the path."""
        near = ((self.joints[index], self.elements[index]) for index in self._near(point))
        feet = [joint + min(max(element.foot(point), 0.0), element.length) for joint, element in near]
        nearest = min(feet, key=lambda chainage: abs(self.point(chainage) - point)) if feet[1:] else feet[0]
        local = (point - self.point(nearest)) / unit(self.heading(nearest))
        beyond = nearest <= self.start + 1e-9 or nearest >= self.end - 1e-9
        return nearest + (local.real if beyond else 0.0), local.imag

    def between(self, start: float, end: float) -> Path:
        """The part between two chainages, which it keeps."""
        return Path(tuple(self._parts(start, end)) or (Element(self.point(start), self.heading(start), 0.0),), start)

    def _parts(self, start: float, end: float) -> Iterator[Element]:
        if start < self.start - 1e-9:
            yield Element(self.point(start), self.heading(start), min(end, self.start) - start)
        for element, (low, high) in zip(self.elements, pairwise(self.joints), strict=True):
            if min(high, end) - max(low, start) > 1e-9:
                yield element.part(max(low, start) - low, min(high, end) - low)
        if end > self.end + 1e-9:
            onward = max(start, self.end)
            yield Element(self.point(onward), self.heading(onward), end - onward)

    def reversed(self) -> Path:
        """The same curve travelled the other way; chainage c becomes -c."""
        return Path(tuple(element.reversed() for element in reversed(self.elements)), -self.end)

    def moved(self, turn: complex, shift: complex) -> Path:
        """Each point p taken to p * turn + shift; `turn` rotates and scales."""
        scale, angle = cmath.polar(turn)
        moved = (
            Element(
                e.start * turn + shift, e.heading + angle, e.length * scale, e.curvature / scale, e.sharpness / scale**2
            )
            for e in self.elements
        )
        return Path(tuple(moved), self.start * scale)


def distances_along(points: Points) -> Floats:
    """From the first point of a polyline to each of its points.

    >>> distances_along(np.array([0, 3 + 4j, 3 + 6j])).tolist()
    [0.0, 5.0, 7.0]
    """
    return np.append(0.0, np.cumsum(np.abs(np.diff(points))))


def _continues(first: Element, second: Element) -> bool:
    return (
        not (first.sharpness or second.sharpness)
        and abs(first.curvature - second.curvature) < 1e-10
        and abs(wrap(first.heading_at(first.length) - second.heading)) < 1e-9
        and abs(first.end - second.start) < 1e-7
    )
