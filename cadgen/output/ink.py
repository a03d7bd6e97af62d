"""What a sheet puts on paper: runs of strokes, fills and texts that share a pen, and how far they reach."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely

from cadgen.drawing.layers import DASHES, YELLOW
from cadgen.drawing.page import Box
from cadgen.drawing.shapes import Fill, Shape, Stroke, Text, parts
from cadgen.drawing.windows import bounds
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Points
from cadgen.output.pens import Pens

_UNSEEN = 0.005
"""Millimetres of paper. Fills are made for the ground, so at a small scale most of their points add nothing."""
_HAIRLINE = 0.05
"""Millimetres. CAD plots a weight of 0 as its thinnest line, where a picture would show nothing."""


@frozen
class Ink:
    """Only one of `strokes`, `fills` and `texts` holds anything. `weight` and `dashes` are in millimetres."""

    colour: tuple[int, int, int]
    weight: float
    dashes: tuple[float, ...]
    strokes: list[Stroke]
    fills: list[Fill]
    texts: list[Text]

    @property
    def hex_colour(self) -> str:
        return "#{:02x}{:02x}{:02x}".format(*self.colour)

    def rings(self) -> list[Points]:
        """Of the fills, by the non-zero rule."""
        if not self.fills:
            return []
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons([fill.area for fill in self.fills])))
        rings = shapely.simplify(rings, _UNSEEN)
        points = shapely.get_coordinates(rings).view(complex).ravel()
        return np.split(points, np.cumsum(shapely.get_num_coordinates(rings)))[:-1]


def is_closed(points: Sequence[complex] | Points) -> bool:
    """Whether a stroke ends where it began."""
    return len(points) > 2 and abs(points[0] - points[-1]) < 1e-6


def extent(shapes: Iterable[Shape]) -> Box:
    def points(part: Stroke | Fill | Text) -> Iterable[complex]:
        if isinstance(part, Text):
            return part.corners()
        return part.vertices if isinstance(part, Stroke) else planar.points_of(part.area.envelope)

    return Box(*bounds(np.array([point for part in parts(shapes) for point in points(part)])))


def ink(shapes: Iterable[Shape], pens: Pens) -> Iterator[Ink]:
    def pen(part: Stroke | Fill | Text) -> tuple[str, type, bool]:
        return part.layer, type(part), isinstance(part, Fill) and part.yellow

    for (layer, _, yellow), group in groupby(parts(shapes), key=pen):
        style, run = pens.style(layer), list(group)
        yield Ink(
            YELLOW if yellow else pens.on_paper(layer),
            max(style.weight, _HAIRLINE),
            DASHES.get(style.linetype, ()),
            [part for part in run if isinstance(part, Stroke)],
            [part for part in run if isinstance(part, Fill)],
            [part for part in run if isinstance(part, Text)],
        )
