"""A sheet as SVG, in millimetres."""

from __future__ import annotations

from collections.abc import Iterable

from cadgen.drawing.shapes import Shape
from cadgen.geometry import planar
from cadgen.output.ink import ink
from cadgen.output.pens import Pens


def svg(shapes: Iterable[Shape], pens: Pens, high: complex, low: complex = 0j) -> str:
    """The part of the paper between two corners."""
    width, height = (high - low).real, (high - low).imag
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm" '
        f'viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round">',
        f'<rect width="{width:g}" height="{height:g}" fill="#fff"/>',
    ]
    for item in ink(shapes, pens):
        flipped = (planar.pairs((curve - low).conjugate() + 1j * height).ravel() for curve in item.curves)
        data = "".join("M" + " ".join(map("{:g}".format, numbers.round(2).tolist())) for numbers in flipped)
        if item.weight is None:
            look = f'fill="{item.colour}"'
        else:
            look = f'fill="none" stroke="{item.colour}" stroke-width="{item.weight:g}"'
            look += f' stroke-dasharray="{" ".join(map(str, item.dashes))}"' if item.dashes else ""
        lines.append(f'<path {look} d="{data}"/>')
    return "\n".join([*lines, "</svg>\n"])
