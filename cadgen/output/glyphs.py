"""Text as outlines, so that a preview looks the same whatever fonts its reader has."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any

import shapely
from fontTools.pens.basePen import BasePen
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.lettering import STRETCH, is_wide
from cadgen.drawing.shapes import Text
from cadgen.geometry import planar
from cadgen.geometry.element import Points, unit
from cadgen.output.fonts import find_glyph

_CAP_HEIGHT = 0.73
_WIDE_EM = 1.42, 1.15
"""The width and height, in cap heights, of a Chinese character before it is narrowed."""


class _Flattener(BasePen):  # type: ignore[misc]
    def __init__(self, glyphs: Any) -> None:
        super().__init__(glyphs)
        self.rings: list[list[complex]] = []

    def _moveTo(self, point: tuple[float, float]) -> None:
        self.rings.append([complex(*point)])

    def _lineTo(self, point: tuple[float, float]) -> None:
        self.rings[-1].append(complex(*point))

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        a, (b, c, d) = self.rings[-1][-1], (complex(*point) for point in points)
        for t in (1 / 3, 2 / 3, 1):
            self.rings[-1].append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)


@cache
def _glyph(character: str, font: Path | None) -> tuple[float, BaseGeometry, list[Points]]:
    """A character's advance, its area, and the rings of that area, in cap heights."""
    glyphs, name, em = find_glyph(character, font)
    pen = _Flattener(glyphs)
    glyphs[name].draw(pen)
    across, up = _WIDE_EM if is_wide(character) else (1 / _CAP_HEIGHT, 1 / _CAP_HEIGHT)
    rise = 0.06 * is_wide(character)
    rings = [shapely.Polygon(planar.pairs(ring) / em * (across, up) + (0, rise)) for ring in pen.rings if len(ring) > 2]
    rings.sort(key=lambda ring: -ring.area)
    area = shapely.Polygon()
    for ring in rings:  # From the outside in: a ring that winds as the largest does is ink, and any other a hole.
        solid = shapely.make_valid(ring, method="structure", keep_collapsed=False)
        area = area.union(solid) if ring.exterior.is_ccw == rings[0].exterior.is_ccw else area.difference(solid)
    area = shapely.orient_polygons(area.simplify(0.004))
    return (
        glyphs[name].width / em * across,
        area,
        [planar.points_of(ring) for ring in shapely.get_rings(shapely.get_parts(area))],
    )


def _setting(text: Text, font: Path | None) -> tuple[list[float], Callable[[Points], Points]]:
    """Where each character starts along the line, and the function that takes the line to paper."""
    *starts, length = accumulate((_glyph(character, font)[0] for character in text.text), initial=0.0)
    stretch = min(STRETCH * 1.1, text.width / text.height / length) if length else STRETCH
    turn = text.height * unit(text.angle)
    return starts, lambda points: text.at + ((points.real - text.align * length) * stretch + 1j * points.imag) * turn


def outlines(text: Text, font: Path | None) -> list[Points]:
    """The rings of a text on paper. They fill by the non-zero rule."""
    starts, to_paper = _setting(text, font)
    return [
        to_paper(ring + start)
        for character, start in zip(text.text, starts, strict=True)
        for ring in _glyph(character, font)[2]
    ]


def filled(text: Text, font: Path | None) -> BaseGeometry:
    """The area of a text on paper."""
    starts, to_paper = _setting(text, font)
    placed = (
        planar.moved(_glyph(character, font)[1], 1, start) for character, start in zip(text.text, starts, strict=True)
    )
    line = shapely.MultiPolygon([part for area in placed for part in planar.polygons(area)])
    return shapely.transform(line, lambda xy: planar.pairs(to_paper(xy[:, 0] + 1j * xy[:, 1])))
