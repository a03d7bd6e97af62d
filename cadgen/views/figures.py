"""Figures that are not plans: charts, long sections, cross-sections and phase diagrams."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from cadgen.frozen import frozen
from cadgen.geometry.element import Points
from cadgen.words import Words


@frozen
class Series:
    """A curve, which breaks where a value is not finite. `limit` draws it as a requirement."""

    name: Words
    xs: Sequence[float]
    ys: Sequence[float]
    limit: bool = False


@frozen
class Mark:
    at: complex
    label: Words
    role: str = "warning"


@frozen
class Chart:
    """The y axis runs from `bottom` to `top`, or to the highest value."""

    title: Words
    x_label: Words
    y_label: Words
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    top: float | None = None
    bottom: float = 0.0
    x_text: Callable[[float], str] = "{:.10g}".format


@frozen
class Band:
    """A "lane", "shoulder" or "median", in metres to the right of the axis."""

    left: float
    right: float
    kind: str


@frozen
class CrossSection:
    """`sight` holds the offsets of the eye's path and of the sight line where it passes."""

    title: Words
    bands: Sequence[Band]
    barriers: Sequence[float]
    sight: tuple[float, float] | None
    blocked: bool


@frozen
class Flow:
    """A movement in a phase diagram, from one leg's direction to another's. One that `gives_way` is dashed."""

    entry: complex
    exit: complex
    gives_way: bool


@frozen
class Stage:
    title: Words
    flows: Sequence[Flow]
    green: float
    intergreen: float


@frozen
class Phasing:
    """`legs` holds the unit direction of each leg, by name."""

    title: Words
    legs: Mapping[str, complex]
    stages: Sequence[Stage]


Figure = Chart | CrossSection | Phasing


@frozen
class Flag:
    """Two lines of text that point to a place on a long section. One that `crosses` is another road."""

    chainage: float
    height: float
    texts: tuple[Words, Words]
    crosses: bool = False


@frozen
class Stretch:
    """A length of road, with a text for each row of its band, and a value at each end for the band's diagram."""

    start: float
    end: float
    texts: tuple[Words, ...]
    values: tuple[float, float] = (0.0, 0.0)


@frozen
class Column:
    """A station. Its `texts` are its design level, ground level, fill and chainage; each is empty if not known."""

    chainage: float
    texts: tuple[str, str, str, str]


@frozen
class LongSection:
    """Each line is a polyline of chainage + 1j * value. `cuts` are the round chainages at which it may be split."""

    title: Words
    start: float
    end: float
    label: Callable[[float], str]
    cuts: Sequence[float]
    design: Sequence[Points]
    tangents: Sequence[Points]
    ground: Sequence[Points]
    flags: Sequence[Flag]
    columns: Sequence[Column]
    vertical_curves: Sequence[Stretch]
    grades: Sequence[Stretch]
    curves: Sequence[Stretch]
    elements: Sequence[Stretch]
    """Their values are curvatures, positive to the right."""
    edges: tuple[Points, Points]
    """The slope of the left side and of the right, rising outwards."""
    tilts: Sequence[Stretch]


@frozen
class Member:
    """A part of a typical section. Its `surface` is offset to the right + 1j * height above the design level."""

    name: Words
    surface: tuple[complex, ...]
    paved: bool = True

    @property
    def width(self) -> float:
        return self.surface[-1].real - self.surface[0].real


@frozen
class Upstand:
    """A kerb in a typical section. The raised ground is to the right of its `foot` (1), or to the left (-1)."""

    foot: complex
    height: float
    side: int


@frozen
class TypicalSection:
    """`slopes` pair a point of the surface with its rise to the right. `pivots` are the offsets at design level."""

    title: Words
    members: tuple[Member, ...]
    slopes: tuple[tuple[complex, float], ...]
    pivots: tuple[float, ...]
    kerbs: tuple[Upstand, ...] = ()
