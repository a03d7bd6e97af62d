"""Figures that are not plans: charts and cross-sections."""

from __future__ import annotations

from collections.abc import Sequence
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


@dataclass(frozen=True)
class Chart:
    """The y axis runs from zero to `top`, or to the highest value."""

    title: Words
    x_label: Words
    y_label: Words
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    top: float | None = None


Figure = Chart
