"""One line, arc or clothoid."""

from __future__ import annotations

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from cadgen.frozen import frozen

Floats = NDArray[np.float64]
Points = NDArray[np.complex128]
Flags = NDArray[np.bool_]

# Sixteen Gauss points integrate a clothoid that turns a full circle to better than a nanometre a kilometre.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_SHARES = list(zip(((_NODES + 1) / 2).tolist(), (_WEIGHTS / 2).tolist(), strict=True))


def unit(heading: float) -> complex:
    return cmath.rect(1.0, heading)


def wrap(angle: float) -> float:
    """The same direction, between -pi and pi."""
    return math.remainder(angle, math.tau)


def heading_of(bearing: float) -> float:
    """The heading of a bearing in degrees clockwise from north."""
    return math.radians(90 - bearing)


def bearing_of(heading: float) -> float:
    return (90 - math.degrees(heading)) % 360


@frozen
class Element:
    """A curve whose curvature changes by `sharpness` each metre: a line, an arc or a clothoid."""

    start: complex
    heading: float
    length: float
    curvature: float = 0.0
    sharpness: float = 0.0

    @staticmethod
    def line(start: complex, end: complex) -> Element:
        return Element(start, cmath.phase(end - start), abs(end - start))

    @staticmethod
    def arc_to(start: complex, heading: float, end: complex) -> Element:
        """The arc (or line) that leaves `start` on `heading` and passes through `end`."""
        chord = abs(end - start)
        half_turn = wrap(cmath.phase(end - start) - heading)
        if abs(half_turn) * chord < 1e-9:
            return Element(start, heading, chord)
        return Element(start, heading, chord * half_turn / math.sin(half_turn), 2 * math.sin(half_turn) / chord)

    @property
    def end(self) -> complex:
        return self.point(self.length)

    @property
    def middle(self) -> complex:
        return self.point(self.length / 2)

    @property
    def radius(self) -> float:
        return 1 / abs(self.curvature) if self.curvature else math.inf

    @property
    def centre(self) -> complex:
        return self.start + 1j * unit(self.heading) / self.curvature

    @property
    def end_curvature(self) -> float:
        return self.curvature + self.sharpness * self.length

    def heading_at(self, along: float) -> float:
        return self.heading + along * (self.curvature + self.sharpness * along / 2)

    def point(self, along: float) -> complex:
        if self.sharpness:  # The same sum as in `points`: for one point, a loop is much quicker than numpy.
            bend, spiral, mean = self.curvature * along, self.sharpness * along * along / 2, 0j
            for share, weight in _SHARES:
                mean += cmath.rect(weight, self.heading + share * (bend + spiral * share))
            return self.start + along * mean
        half_turn = self.curvature * along / 2
        chord = along * math.sin(half_turn) / half_turn if half_turn else along
        return self.start + cmath.rect(chord, self.heading + half_turn)

    def points(self, along: Floats) -> Points:
        if self.sharpness:
            run = along[:, None] * (_NODES + 1) / 2
            turn = self.heading + run * (self.curvature + self.sharpness * run / 2)
            return np.asarray(self.start + along * (np.exp(1j * turn) * _WEIGHTS).sum(axis=1) / 2)
        half_turn = self.curvature * along / 2
        return np.asarray(self.start + along * np.sinc(half_turn / np.pi) * np.exp(1j * (self.heading + half_turn)))

    def part(self, start: float, end: float) -> Element:
        curvature = self.curvature + self.sharpness * start
        return Element(self.point(start), self.heading_at(start), end - start, curvature, self.sharpness)

    def one_handed(self) -> list[Element]:
        """Itself; or, for a clothoid that passes through straight, its two halves."""
        straight = -self.curvature / self.sharpness if self.sharpness else 0
        return (
            [self.part(0, straight), self.part(straight, self.length)]
            if 1e-3 < straight < self.length - 1e-3
            else [self]
        )

    def reversed(self) -> Element:
        back = self.heading_at(self.length) + math.pi
        return Element(self.end, back, self.length, -self.end_curvature, self.sharpness)

    def foot(self, point: complex) -> float:
        """How far along the element, extended if need be, the perpendicular from `point` lands."""
        along = self.length / 2
        for _ in range(8 if self.sharpness else 1):
            local = (point - self.point(along)) / unit(self.heading_at(along))
            bend = self.curvature + self.sharpness * along
            along += math.atan2(bend * local.real, 1 - bend * local.imag) / bend if bend else local.real
            if self.sharpness:
                along = min(max(along, -1.0), self.length + 1.0)
        return along
