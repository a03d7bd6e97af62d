"""Plain shapes as DXF entities."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from ezdxf.colors import rgb2int
from ezdxf.entities import Text as TextEntity
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import BaseLayout

from cadgen.drawing.layers import YELLOW
from cadgen.drawing.lettering import SMALL, STRETCH
from cadgen.drawing.shapes import Dimension, Fill, Shape, Stroke, Text
from cadgen.errors import OutputError
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, unit
from cadgen.geometry.path import Path
from cadgen.output import records
from cadgen.output.ink import is_closed
from cadgen.output.pens import Pens

TEXT_STYLE = "romans"  # LibreCAD picks its font by the style's name.
DIMENSION_STYLE = "CADGEN"
_MOST_PIECES = 20
"""Dashes or bars in one hatch. CAD programs slow down on a hatch of hundreds."""
_NOT_A_NUMBER = "the drawing has a point that is not a number; please report the config that caused it"
_YELLOW = 2, rgb2int(YELLOW)
"""The nearest AutoCAD index, and the true colour."""
_ALIGN = {0: TextEntityAlignment.LEFT, 0.5: TextEntityAlignment.CENTER, 1: TextEntityAlignment.RIGHT}


def _finite(pairs: Floats) -> Floats:
    if not np.isfinite(pairs).all():
        raise OutputError(_NOT_A_NUMBER)
    return pairs


def _rings(polygons: Sequence[shapely.Polygon]) -> Iterator[tuple[bool, list[list[float]]]]:
    """Whether each is a hole, and its corners."""
    rings, owners = shapely.get_rings(polygons, return_index=True)
    points, ends = shapely.get_coordinates(rings) + 0.0, shapely.get_num_coordinates(rings).cumsum().tolist()
    for index, (start, end) in enumerate(pairwise([0, *ends])):
        yield bool(index and owners[index] == owners[index - 1]), _from_long_edges(points[start:end])


def inert(text: str) -> str:
    r"""Text with a space inside anything that CAD would read as a command. No escape suits every program.

    >>> print(inert(r"A\Pb 50%%d x^2"))
    A\ Pb 50% %d x^ 2
    """
    return re.sub(r"(\\|\^|%(?=[%<]))", r"\1 ", text)


def _from_long_edges(ring: Floats) -> list[list[float]]:
    """A closed ring's corners, starting between long edges.

    LibreCAD closes a loop as soon as it is back on its first pixel, and then floods the loop that follows.
    """
    corners: list[list[float]] = ring[:-1].tolist()
    if len(corners) <= 4:
        return corners
    edges = np.abs(ring[1:] - ring[:-1]).max(axis=1)
    first = int(np.minimum(edges[1:], edges[:-1]).argmax()) + 1
    return corners[first:] + corners[:first]


@frozen
class EntityWriter:
    """Adds shapes to a layout or a block. A point p of a shape lands at p * factor + origin.

    With `on`, they all go on the DXF layer of that name.
    """

    layout: BaseLayout
    pens: Pens
    factor: float
    origin: complex
    on: str | None = None

    def add(self, shape: Shape) -> None:
        match shape:
            case Stroke():
                self._stroke(shape)
            case Fill():
                self._fill(shape)
            case Text() if self.pens.outlines:
                from cadgen.output.glyphs import filled

                self._fill(Fill(shape.layer, filled(shape, self.pens.font)))
            case Text():
                self._text(shape)
            case Dimension() if self.pens.outlines:  # LibreCAD would draw a dimension's text again, with a font.
                for part in shape.parts:
                    self.add(part)
            case Dimension():
                self._dimension(shape)

    def layer(self, name: str) -> str:
        return self.on or self.pens.name(name)

    def pairs(self, points: Iterable[complex], digits: int = 9) -> list[tuple[float, float]]:
        """Most shapes have two or three points, for which a loop is quicker than numpy."""
        scale, placed = 10.0**digits, [complex(point) * self.factor + self.origin for point in points]
        if not cmath.isfinite(sum(placed)):
            raise OutputError(_NOT_A_NUMBER)
        return [(round(at.real * scale) / scale, round(at.imag * scale) / scale) for at in placed]

    def _stroke(self, stroke: Stroke) -> None:
        if isinstance(stroke.curve, Path):
            points = [*(element.start for element in stroke.curve.elements), stroke.curve.last]
            bulges = [*(round(math.tan(e.curvature * e.length / 4), 14) + 0.0 for e in stroke.curve.elements), 0.0]
        else:
            points, bulges = list(stroke.curve), [0.0] * len(stroke.curve)
        closed = is_closed(points)
        records.add_polyline(
            self.layout,
            self.layer(stroke.layer),
            self.pairs(points[:-1] if closed else points),
            bulges,
            closed=closed,
            dashed=self.pens.style(stroke.layer).linetype != "CONTINUOUS",
            elevation=stroke.elevation,
        )

    def _fill(self, fill: Fill) -> None:
        area = shapely.transform(
            fill.area, lambda xy: _finite(xy * self.factor + (self.origin.real, self.origin.imag)).round(5)
        )
        polygons = planar.polygons(planar.valid(area), 1e-8)  # Rounding can fold a sliver over itself.
        for first in range(0, len(polygons), _MOST_PIECES):
            rings = list(_rings(polygons[first : first + _MOST_PIECES]))
            records.add_hatch(self.layout, self.layer(fill.layer), rings, _YELLOW if fill.yellow else None)

    def _text(self, text: Text) -> None:
        height, rotation = self._size_and_turn(text)
        records.add_text(
            self.layout,
            self.layer(text.layer),
            inert(text.text),
            self.pairs([text.at], 5)[0],
            height=height,
            rotation=rotation,
            align=round(2 * text.align),
            style=TEXT_STYLE,
            stretch=STRETCH,
        )

    def _size_and_turn(self, text: Text) -> tuple[float, float]:
        return round(float(text.height * self.factor), 9), round(math.degrees(text.angle) % 360, 6)

    def letter(self, entity: TextEntity, text: Text) -> None:
        """Give an ATTDEF or ATTRIB the words, look and place of a text."""
        height, rotation = self._size_and_turn(text)
        entity.update_dxf_attribs({"layer": self.layer(text.layer), "style": TEXT_STYLE, "width": STRETCH})
        entity.update_dxf_attribs({"text": inert(text.text), "height": height, "rotation": rotation})
        entity.set_placement(self.pairs([text.at], 5)[0], align=_ALIGN[text.align])

    def picture(self, parts: Iterable[Shape]) -> str:
        """The name of a new block that shows a dimension as placed. ezdxf would draw it with this machine's fonts."""
        assert self.layout.doc is not None
        block = self.layout.doc.blocks.new_anonymous_block("D")
        for part in parts:
            replace(self, layout=block).add(part)
        return str(block.name)

    def _dimension(self, dimension: Dimension) -> None:
        text = next(part for part in dimension.parts if isinstance(part, Text))
        line_end = dimension.through + dimension.end - dimension.start
        middle = text.at + 0.5j * SMALL * unit(text.angle)
        names = ("defpoint2", "defpoint3", "defpoint", "text_midpoint")
        points = dict(zip(names, self.pairs([dimension.start, dimension.end, line_end, middle]), strict=True))
        run = dimension.end - dimension.start
        length = abs(run) * self.factor
        self.layout.new_entity(
            "DIMENSION",
            {
                "layer": self.layer(dimension.layer),
                "dimstyle": DIMENSION_STYLE,
                "dimtype": 33,  # Aligned, with a block of its own.
                "angle": round(math.degrees(math.atan2(run.imag, run.real)), 9),
                "geometry": self.picture(dimension.parts),
                "actual_measurement": round(length, 6),
                "text": "<>" if text.text == f"{length:.2f}" else inert(text.text),
                **points,
            },
        )
