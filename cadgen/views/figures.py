"""Figures that are not plans: charts, cross-sections and phase diagrams."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from cadgen.words import Words


@dataclass(frozen=True)
class Series:
    """A curve, which breaks where a value is not finite. `limit` draws it as a requirement."""

    name: Words
    xs: Sequence[float]
    ys: Sequence[float]
    limit: bool = False


@dataclass(frozen=True)
class Mark:
    at: complex
    label: Words
    role: str = "warning"


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class Band:
    """A "lane", "shoulder" or "median", in metres to the right of the axis."""

    left: float
    right: float
    kind: str


@dataclass(frozen=True)
class CrossSection:
    """`sight` holds the offsets of the eye's path and of the sight line where it passes."""

    title: Words
    bands: Sequence[Band]
    barriers: Sequence[float]
    sight: tuple[float, float] | None
    blocked: bool


@dataclass(frozen=True)
class Flow:
    """A movement in a phase diagram, from one leg's direction to another's. One that `gives_way` is dashed."""

    entry: complex
    exit: complex
    gives_way: bool


@dataclass(frozen=True)
class Stage:
    title: Words
    flows: Sequence[Flow]
    green: float
    intergreen: float


@dataclass(frozen=True)
class Phasing:
    """`legs` holds the unit direction of each leg, by name."""

    title: Words
    legs: Mapping[str, complex]
    stages: Sequence[Stage]


Figure = Chart | CrossSection | Phasing
