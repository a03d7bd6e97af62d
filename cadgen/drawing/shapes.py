"""The plain shapes of which a sheet is made."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.lettering import SMALL, text_width
from cadgen.geometry import planar
from cadgen.geometry.element import Element, Points, unit, wrap
from cadgen.geometry.path import Path

_PAPER_SAG = 0.02


@dataclass(frozen=True)
class Stroke:
    """A path of lines and arcs, or a polyline. A contour has an `elevation`, in metres."""

    layer: str
    curve: Path | tuple[complex, ...]
    elevation: float = 0.0

    @property
    def vertices(self) -> Points:
        return self.curve.flattened(_PAPER_SAG) if isinstance(self.curve, Path) else np.array(self.curve, complex)


@dataclass(frozen=True)
class Fill:
    layer: str
    area: BaseGeometry
    yellow: bool = False


@dataclass(frozen=True)
class Text:
    """One line. `at` is on its baseline, and `align` says where along it: 0 its start, 0.5 its middle, 1 its end."""

    layer: str
    text: str
    at: complex
    height: float = SMALL
    angle: float = 0.0
    align: float = 0.5

    @property
    def width(self) -> float:
        return text_width(self.text, self.height)

    def corners(self, margin: float = 0.3) -> list[complex]:
        left, right = -self.align * self.width - margin, (1 - self.align) * self.width + margin
        low, high, turn = -0.12 * self.height - margin, self.height + margin, unit(self.angle)
        return [self.at + complex(x, y) * turn for x, y in ((left, low), (right, low), (right, high), (left, high))]


@dataclass(frozen=True)
class Dimension:
    """A length that CAD can edit as a dimension. Its line passes `through`, and `parts` is how it looks."""

    layer: str
    start: complex
    end: complex
    through: complex
    parts: tuple[Stroke | Text, ...]


Shape = Stroke | Fill | Text | Dimension


@dataclass(frozen=True)
class Sheet:
    """`origin` is the model point, in metres, of the paper's lower left corner."""

    title: str
    size: complex
    scale: float
    origin: complex
    shapes: tuple[Shape, ...]


def upright(angle: float) -> float:
    """The direction of a line, or its opposite, so that text along it reads from below or from the right."""
    angle = wrap(angle)
    return angle if -math.pi / 2 + 1e-3 < angle <= math.pi / 2 + 1e-3 else wrap(angle + math.pi)


def rectangle(low: complex, high: complex) -> tuple[complex, ...]:
    return low, complex(high.real, low.imag), high, complex(low.real, high.imag), low


def circle(centre: complex, radius: float) -> Path:
    halves = ((centre + radius, math.pi / 2), (centre - radius, -math.pi / 2))
    return Path(tuple(Element(start, heading, math.pi * radius, 1 / radius) for start, heading in halves))


def shifted(shape: Stroke | Fill | Text, by: complex) -> Stroke | Fill | Text:
    if isinstance(shape, Text):
        return replace(shape, at=shape.at + by)
    if isinstance(shape, Fill):
        return replace(shape, area=planar.moved(shape.area, 1, by))
    curve = shape.curve
    return replace(shape, curve=curve.moved(1, by) if isinstance(curve, Path) else tuple(point + by for point in curve))
