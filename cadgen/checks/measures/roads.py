"""The roads of any design, as the rules about roads meet them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadgen.config.design import Design
from cadgen.layouts.intersection import JunctionLayout
from cadgen.layouts.route import Route
from cadgen.standards import Standard

_FLAWS_WITHIN = 300.0
"""A kink or a gap further than this from a junction does not matter to it."""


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


def leg_ways(layout: JunctionLayout) -> Iterator[Way]:
    for leg in layout.junction.legs:
        route = Route(leg.axis.between(0, layout.surface.lengths[leg.name]), profile=leg.spec.profile)
        yield Way(leg.name, route, leg.speed, layout.junction.standard)


def imported_lines(design: Design, centre: complex) -> Iterator[Line]:
    for alignment in {alignment.name: alignment for alignment in design.surroundings.alignments.values()}.values():
        at, route = alignment.path.project(centre)[0], Route(alignment.path, "", alignment.equations)
        yield Line(alignment.name, route, design.standard, (at - _FLAWS_WITHIN, at + _FLAWS_WITHIN))
