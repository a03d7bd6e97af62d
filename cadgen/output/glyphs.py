"""Text as outlines, so that a preview looks the same whatever fonts its reader has."""

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

from cadgen.drawing.lettering import STRETCH
from cadgen.drawing.shapes import Text
from cadgen.geometry.element import Points, unit

_CAP_HEIGHT = 0.73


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
def _latin() -> Any:
    spec = find_spec("matplotlib")  # Its font is wanted without the cost of importing it.
    assert spec is not None and spec.origin is not None
    return TTFont(Path(spec.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf", lazy=True)


@cache
def _glyph(character: str) -> tuple[float, list[Points]]:
    """A character's advance and rings, in cap heights."""
    font = _latin()
    glyphs = font.getGlyphSet()
    glyph, pen = glyphs[font.getBestCmap().get(ord(character), "question")], _Flattener(glyphs)
    glyph.draw(pen)
    size = font["head"].unitsPerEm * _CAP_HEIGHT
    return glyph.width / size, [np.array(ring) / size for ring in pen.rings if len(ring) > 2]


def outlines(text: Text) -> list[Points]:
    """The rings of a text on paper. They fill by the non-zero rule."""
    rings, cursor = [], 0.0
    for character in text.text:
        width, shapes = _glyph(character)
        rings += [ring + cursor for ring in shapes]
        cursor += width
    stretch = min(STRETCH * 1.1, text.width / text.height / cursor) if cursor else STRETCH
    turn = text.height * unit(text.angle)
    return [text.at + ((ring.real - text.align * cursor) * stretch + 1j * ring.imag) * turn for ring in rings]
