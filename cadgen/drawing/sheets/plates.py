"""A sheet of figures."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.drawing.figures.charts import draw_chart
from cadgen.drawing.figures.phases import draw_phasing
from cadgen.drawing.figures.section import draw_section
from cadgen.drawing.page import Box
from cadgen.drawing.shapes import Shape
from cadgen.views.figures import Chart, Figure, Phasing

_FIGURE_HEIGHT = 80.0


def sheetfuls(figures: Sequence[Figure], box: Box) -> list[Sequence[Figure]]:
    most = _most(box)
    return [figures[first : first + most] for first in range(0, len(figures), most)]


def _most(box: Box) -> int:
    return max(int(box.size.imag // _FIGURE_HEIGHT), 1)


def draw_figures(figures: Sequence[Figure], box: Box, language: str) -> list[Shape]:
    """One above another. A figure alone takes half of a sheet that has room for two."""
    shapes: list[Shape] = []
    height = box.size.imag / max(len(figures), min(_most(box), 2))
    for row, figure in enumerate(figures):
        top = box.high - 1j * row * height
        shapes += draw_figure(figure, Box(complex(box.low.real, top.imag - height), top), language)
    return shapes


def draw_figure(figure: Figure, box: Box, language: str, *, to_scale: bool = True) -> list[Shape]:
    """A figure that will be shown at any size, as on a web page, must not state a scale."""
    if isinstance(figure, Phasing):
        return draw_phasing(figure, box, language)
    if isinstance(figure, Chart):
        return draw_chart(figure, box, language)
    return draw_section(figure, box, language, to_scale)
