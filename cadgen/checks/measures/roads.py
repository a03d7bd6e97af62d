"""The roads of any design, as the rules about roads meet them."""

from __future__ import annotations

import math
from dataclasses import dataclass

from cadgen.layouts.route import Route
from cadgen.standards import Standard


@dataclass(frozen=True)
class Way:
    """The part of a leg, a mainline or a ramp that is drawn."""

    name: str
    route: Route
    speed: float
    standard: Standard

    @property
    def span(self) -> tuple[float, float]:
        return self.route.path.start, self.route.path.end


@dataclass(frozen=True)
class Line:
    """An alignment as it was given, before any kink was smoothed. Only its `span` matters to the design."""

    name: str
    route: Route
    standard: Standard
    span: tuple[float, float] = (-math.inf, math.inf)
