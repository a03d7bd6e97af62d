"""A small picture of a general plan: the road and its sight lines, without words."""

from __future__ import annotations

from cadgen.drawing.shapes import Sheet
from cadgen.output.ink import extent
from cadgen.output.pens import Pens
from cadgen.output.svg import svg

_SHOWN = (
    "ROAD-PAVEMENT",
    "ROAD-CYCLE",
    "ROAD-FOOTWAY",
    "ROAD-SEPARATOR",
    "ROAD-APRON",
    "ROAD-PLANTING",
    "ROAD-EDGE",
    "ROAD-MEDIAN",
    "ROAD-ISLAND",
    "ROAD-BRIDGE",
    "SIGHT-AREA",
    "SIGHT-LINE",
    "SIGHT-BLOCKED",
)
_SMALLEST_PAINTED = 2000
"""At a smaller scale than this, the paint would be only a blur."""


def thumbnail(sheet: Sheet, pens: Pens) -> str:
    shown = (*_SHOWN, "MARK-") if sheet.scale <= _SMALLEST_PAINTED else _SHOWN
    shapes = [shape for shape in sheet.shapes if shape.layer.startswith(shown)]
    box = extent(shapes).inset(-3)
    return svg(shapes, pens, box.high, box.low)
