"""A sheet as coloured polylines, which is all that a preview needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

import shapely

from cadgen.drawing.layers import DASHES, YELLOW
from cadgen.drawing.placer import parts
from cadgen.drawing.shapes import Fill, Shape, Stroke, Text
from cadgen.geometry import planar
from cadgen.geometry.element import Points
from cadgen.output.glyphs import outlines
from cadgen.output.pens import Pens


@dataclass(frozen=True)
class Ink:
    """Lines of one `weight` in millimetres; or, if that is None, rings that fill by the non-zero rule."""

    curves: list[Points]
    colour: str
    weight: float | None
    dashes: tuple[float, ...]


def ink(shapes: Iterable[Shape], pens: Pens) -> Iterator[Ink]:
    def pen(part: Stroke | Fill | Text) -> tuple[str, type, bool]:
        return part.layer, type(part), isinstance(part, Fill) and part.yellow

    for (layer, kind, yellow), run in groupby(parts(shapes), key=pen):
        style, colour = pens.style(layer), "#{:02x}{:02x}{:02x}".format(*(YELLOW if yellow else pens.on_paper(layer)))
        if curves := [curve for part in run for curve in _curves(part, pens)]:
            yield Ink(curves, colour, style.weight if kind is Stroke else None, DASHES.get(style.linetype, ()))


def _curves(part: Stroke | Fill | Text, pens: Pens) -> list[Points]:
    if isinstance(part, Stroke):
        return [part.vertices]
    if isinstance(part, Text):
        return outlines(part, pens.font)
    return [planar.points_of(ring) for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(part.area)))]
