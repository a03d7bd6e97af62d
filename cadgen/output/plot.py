"""A sheet as PNG, at the true size of its paper."""

from __future__ import annotations

import io

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from cadgen.drawing.shapes import Sheet
from cadgen.geometry import planar
from cadgen.output.glyphs import outlines
from cadgen.output.ink import ink
from cadgen.output.pens import Pens

_INCH, _POINT = 25.4, 25.4 / 72
"""In millimetres."""
_DOTS_AN_INCH, _MOST_DOTS = 200, 6000
_SETTINGS = ["default", {"path.simplify": False, "path.snap": False, "lines.scale_dashes": False}]


def _figure(sheet: Sheet, pens: Pens) -> Figure:
    figure = Figure(figsize=(sheet.size.real / _INCH, sheet.size.imag / _INCH))
    paper = Affine2D().scale(1 / sheet.size.real, 1 / sheet.size.imag) + figure.transFigure
    for item in ink(sheet.shapes, pens):
        curves = [stroke.vertices for stroke in item.strokes] + item.rings()
        curves += [ring for text in item.texts for ring in outlines(text, pens.font)]
        if not curves:
            continue
        codes = np.full(sum(map(len, curves)), Path.LINETO)
        codes[np.cumsum([0, *map(len, curves[:-1])])] = Path.MOVETO
        patch = PathPatch(Path(planar.pairs(np.concatenate(curves)), codes), transform=paper, joinstyle="round")
        if not item.strokes:
            patch.set(facecolor=item.hex_colour, edgecolor="none", linewidth=0)
        else:
            dashes = (0, [length / _POINT for length in item.dashes]) if item.dashes else "solid"
            patch.set(fill=False, edgecolor=item.hex_colour, linewidth=item.weight / _POINT, linestyle=dashes)
        figure.add_artist(patch)
    return figure


def png(sheet: Sheet, pens: Pens) -> bytes:
    stream = io.BytesIO()
    with matplotlib.style.context(_SETTINGS):  # type: ignore[arg-type]
        figure = FigureCanvasAgg(_figure(sheet, pens)).figure
        dots = min(_DOTS_AN_INCH, _MOST_DOTS * _INCH / sheet.size.real)
        figure.savefig(stream, format="png", dpi=dots, metadata={"Software": None})
    return stream.getvalue()
