"""The shape of each character and its place in a line, so that text looks the same whatever fonts its reader has."""

from __future__ import annotations

from functools import cache
from itertools import accumulate
from pathlib import Path

import numpy as np
import shapely
import uharfbuzz
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.lettering import STRETCH, is_wide
from cadgen.drawing.shapes import Text
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Points, unit
from cadgen.output.fonts import find_glyph

CAP_HEIGHT = 0.73
"""In ems."""
_WIDE_EM = 1.42, 1.15
"""The width and height, in cap heights, of a Chinese character before it is narrowed."""
_WIDE_RISE = 0.06
"""In cap heights, above the baseline."""
_MOST_STRETCH = 1.1 * STRETCH
"""A line is set as wide as the room that was kept for it, up to this."""
_UNSEEN = 0.004
"""In cap heights: 0.01 mm in small text."""
_POSTSCRIPT_NAME = 6

Contour = list[tuple[complex, ...]]
"""A start, and then steps: one point for a line, and three for a cubic Bézier."""


@frozen
class Glyph:
    """In cap heights. `face` names the font that it comes from."""

    face: str
    advance: float
    contours: list[Contour]


@frozen
class Setting:
    """A line on paper: where it begins, where a cap height `along` it and `up` from it lead, and where along it each
    character starts."""

    origin: complex
    along: complex
    up: complex
    starts: list[float]

    def to_paper(self, points: Points) -> Points:
        return np.asarray(self.origin + points.real * self.along + points.imag * self.up, complex)


@cache
def glyph(character: str, font: Path | None) -> Glyph:
    source, number = find_glyph(character, font)
    across, up = (size / source.face.upem for size in (_WIDE_EM if is_wide(character) else (1 / CAP_HEIGHT,) * 2))
    rise = _WIDE_RISE * is_wide(character)
    contours: list[Contour] = []

    def point(x: float, y: float) -> complex:
        return complex(x * across, y * up + rise)

    pen = uharfbuzz.DrawFuncs()  # With no function for quadratic curves, it gives them as cubic ones.
    pen.set_move_to_func(lambda x, y, _: contours.append([(point(x, y),)]))
    pen.set_line_to_func(lambda x, y, _: contours[-1].append((point(x, y),)))
    pen.set_cubic_to_func(lambda a, b, c, d, x, y, _: contours[-1].append((point(a, b), point(c, d), point(x, y))))
    source.draw_glyph(number, pen, None)
    return Glyph(source.face.get_name(_POSTSCRIPT_NAME) or "", source.get_glyph_h_advance(number) * across, contours)


def _flattened(contour: Contour) -> list[complex]:
    ring: list[complex] = []
    for step in contour:
        if len(step) == 1:
            ring += step
        else:
            a, (b, c, d) = ring[-1], step
            ring += [(1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in (1 / 3, 2 / 3, 1)]
    return ring


@cache
def _area(character: str, font: Path | None) -> BaseGeometry:
    flat = map(_flattened, glyph(character, font).contours)
    rings = sorted((shapely.Polygon(planar.pairs(ring)) for ring in flat if len(ring) > 2), key=lambda ring: -ring.area)
    area = shapely.Polygon()
    for ring in rings:  # From the outside in: a ring that winds as the largest does is ink, and any other a hole.
        solid = shapely.make_valid(ring, method="structure", keep_collapsed=False)
        area = area.union(solid) if ring.exterior.is_ccw == rings[0].exterior.is_ccw else area.difference(solid)
    return shapely.orient_polygons(area.simplify(_UNSEEN))


@cache
def glyph_rings(character: str, font: Path | None) -> list[Points]:
    """In cap heights. They fill by the non-zero rule."""
    return [planar.points_of(ring) for ring in shapely.get_rings(shapely.get_parts(_area(character, font)))]


def setting(text: Text, font: Path | None) -> Setting:
    *starts, length = accumulate((glyph(character, font).advance for character in text.text), initial=0.0)
    stretch = min(_MOST_STRETCH, text.width / text.height / length) if length else STRETCH
    turn = text.height * unit(text.angle)
    return Setting(text.at - text.align * length * stretch * turn, stretch * turn, 1j * turn, starts)


def outlines(text: Text, font: Path | None) -> list[Points]:
    """The rings of a text on paper."""
    line = setting(text, font)
    return [
        line.to_paper(ring + start)
        for character, start in zip(text.text, line.starts, strict=True)
        for ring in glyph_rings(character, font)
    ]


def filled(text: Text, font: Path | None) -> BaseGeometry:
    """The area of a text on paper."""
    line = setting(text, font)
    placed = (
        planar.moved(_area(character, font), 1, start) for character, start in zip(text.text, line.starts, strict=True)
    )
    whole = shapely.MultiPolygon([part for area in placed for part in planar.polygons(area)])
    return shapely.transform(whole, lambda xy: planar.pairs(line.to_paper(xy[:, 0] + 1j * xy[:, 1])))
