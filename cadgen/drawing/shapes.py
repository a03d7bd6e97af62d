"""The plain shapes of which a sheet is made."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import field, replace
from functools import lru_cache
from typing import TYPE_CHECKING, TypeVar, cast

import numpy as np
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.lettering import SMALL, text_width
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element, Points, unit, wrap
from cadgen.geometry.path import Path

if TYPE_CHECKING:
    from cadgen.drawing.windows import Window

_PAPER_SAG = 0.02
TEXT_MARGIN = 0.3


@frozen
class _Belonging:
    of: object = field(default=None, compare=False, repr=False, kw_only=True)
    """What CAD can hold it as a part of: an Insertion, an Attribute, or a callout that measures. It looks the same."""


@frozen
class Stroke(_Belonging):
    """A path of lines and arcs, or a polyline. A contour has an `elevation`, in metres."""

    layer: str
    curve: Path | tuple[complex, ...]
    elevation: float = 0.0

    @property
    def vertices(self) -> Points:
        return self.curve.flattened(_PAPER_SAG) if isinstance(self.curve, Path) else np.array(self.curve, complex)


@frozen
class Fill(_Belonging):
    layer: str
    area: BaseGeometry
    yellow: bool = False


@frozen
class Text(_Belonging):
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

    def corners(self, margin: float = TEXT_MARGIN) -> list[complex]:
        at = self.at
        return [at + corner for corner in _box(self.text, self.height, self.angle, self.align, margin)]


@lru_cache(maxsize=256)
def _box(text: str, height: float, angle: float, align: float, margin: float) -> tuple[complex, ...]:
    """Round a text at the origin. A label is tried in many places."""
    width = text_width(text, height)
    left, right, low, high = (
        -align * width - margin,
        (1 - align) * width + margin,
        -0.12 * height - margin,
        height + margin,
    )
    return tuple(complex(x, y) * unit(angle) for x, y in ((left, low), (right, low), (right, high), (left, high)))


@frozen
class Dimension:
    """A length that CAD can edit as a dimension. Its line passes `through`, and `parts` is how it looks."""

    layer: str
    start: complex
    end: complex
    through: complex
    parts: tuple[Stroke | Text, ...]


Part = Stroke | Fill | Text
Shape = Part | Dimension
_Kind = TypeVar("_Kind", bound=Part)


@frozen
class Insertion:
    """One use of a symbol. A point p of its `parts` is narrowed in y by `across`, and lands at p * turn + at."""

    name: str
    layer: str
    parts: tuple[Part, ...]
    at: complex
    turn: complex = 1
    across: float = 1.0


@frozen
class Attribute:
    """A field of the title block."""

    tag: str


@frozen
class Port:
    """A window on the plan's view number `view`, and those of a sheet's shapes that were drawn for it."""

    view: int
    window: Window
    shapes: tuple[Shape, ...]


@frozen
class Sheet:
    """`origin` is the model point, in metres, of the paper's lower left corner.

    `shapes` is all that it shows. `ports` and `border` say where some came from; `border` also has the empty fields.
    """

    title: str
    size: complex
    scale: float
    origin: complex
    shapes: tuple[Shape, ...]
    ports: tuple[Port, ...] = ()
    border: tuple[Part, ...] = ()


def parts(shapes: Iterable[Shape]) -> list[Part]:
    return [part for shape in shapes for part in (shape.parts if isinstance(shape, Dimension) else (shape,))]


def belonging(shapes: Iterable[Shape], whole: object) -> list[Shape]:
    return [shape if isinstance(shape, Dimension) else replace(shape, of=whole) for shape in shapes]


def upright(angle: float) -> float:
    """The direction of a line, or its opposite, so that text along it reads from below or from the right."""
    angle = wrap(angle)
    return angle if -math.pi / 2 + 1e-3 < angle <= math.pi / 2 + 1e-3 else wrap(angle + math.pi)


def rectangle(low: complex, high: complex) -> tuple[complex, ...]:
    return low, complex(high.real, low.imag), high, complex(low.real, high.imag), low


def circle(centre: complex, radius: float) -> Path:
    halves = ((centre + radius, math.pi / 2), (centre - radius, -math.pi / 2))
    return Path(tuple(Element(start, heading, math.pi * radius, 1 / radius) for start, heading in halves))


def moved(shape: Part, turn: complex, shift: complex) -> Part:
    """Each point p taken to p * turn + shift."""
    if isinstance(shape, Text):
        size, angle = cmath.polar(turn)
        return replace(shape, at=shape.at * turn + shift, height=shape.height * size, angle=shape.angle + angle)
    if isinstance(shape, Fill):
        return replace(shape, area=planar.moved(shape.area, turn, shift))
    if isinstance(shape.curve, Path):
        return replace(shape, curve=shape.curve.moved(turn, shift))
    return replace(shape, curve=tuple((shape.vertices * turn + shift).tolist()))


def shifted(shape: _Kind, by: complex) -> _Kind:
    """A set's tables shift thousands, for which `replace` is too slow."""
    found: Part
    if isinstance(shape, Text):
        found = Text(shape.layer, shape.text, shape.at + by, shape.height, shape.angle, shape.align, of=shape.of)
    elif isinstance(shape, Fill):
        found = Fill(shape.layer, planar.moved(shape.area, 1, by), shape.yellow, of=shape.of)
    else:
        curve = shape.curve.moved(1, by) if isinstance(shape.curve, Path) else tuple([at + by for at in shape.curve])
        found = Stroke(shape.layer, curve, shape.elevation, of=shape.of)
    return cast(_Kind, found)
