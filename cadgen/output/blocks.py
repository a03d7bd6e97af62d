"""One DXF that holds many designs, each as a named block, laid out in a grid."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from ezdxf.document import Drawing

from cadgen.config.keys.office import PAPER_SIZES
from cadgen.drawing.lettering import LARGE
from cadgen.drawing.page import Box
from cadgen.drawing.shapes import Sheet, Stroke, Text, rectangle
from cadgen.frozen import frozen
from cadgen.output import dxf
from cadgen.output.entities import EntityWriter
from cadgen.output.ink import extent
from cadgen.output.pens import Pens

_PAPER = PAPER_SIZES["A0"]
_CELL, _SPARE, _MARGIN = 1.3, 1.05, 0.02
"""A cell's size over the largest block's; the paper's over the grid's; and the share of the paper before the grid."""


@frozen
class Block:
    """A design's general plan, whose frame is left out. `sheet.origin` is measured from the block's base point."""

    name: str
    sheet: Sheet
    pens: Pens


def blocks_dxf(blocks: Iterable[Block]) -> bytes:
    with dxf.repeatable():
        document = dxf.new_document(1000)
        boxes, pens = {}, Pens({})
        for block in blocks:
            boxes[block.name], pens = _define(document, block), block.pens
        size = _insert_in_grid(document, boxes, pens)
        factor = math.ceil(10 * _SPARE * max(size.real / _PAPER.real, size.imag / _PAPER.imag)) / 10
        dxf.set_page(document, Sheet("", _PAPER, factor * 1000, -_MARGIN * factor * _PAPER, ()))
        return dxf.to_bytes(document)


def _define(document: Drawing, block: Block) -> Box:
    """Gives what it covers, in metres from its base point."""
    shapes = [shape for shape in block.sheet.shapes if not shape.layer.startswith("SHEET-")]
    factor, origin = block.sheet.scale / 1000, block.sheet.origin
    dxf.prepare(document, [*shapes, Text("SHEET-TEXT", block.name, 0j), Stroke("SHEET-FRAME", ())], block.pens)
    writer = EntityWriter(document.blocks.new(block.name), block.pens, factor, origin)
    for shape in shapes:
        writer.add(shape)
    box = extent(shapes)
    return Box(box.low * factor + origin, box.high * factor + origin)


def _insert_in_grid(document: Drawing, boxes: Mapping[str, Box], pens: Pens) -> complex:
    """Each block over its name, in a grid of about the paper's shape. Gives the grid's size, in metres."""
    sizes = [box.size for box in boxes.values()]
    cell = _CELL * complex(max(size.real for size in sizes), max(size.imag for size in sizes))
    columns = math.ceil(math.sqrt(len(boxes) * cell.imag / cell.real * _PAPER.real / _PAPER.imag))
    rows = math.ceil(len(boxes) / columns)
    grid, lettering = complex(columns * cell.real, rows * cell.imag), min(cell.imag / 22, LARGE * cell.real / 150)
    model = EntityWriter(document.modelspace(), pens, 1, 0j)
    model.add(Stroke("SHEET-FRAME", rectangle(0j, grid)))
    for index, (name, box) in enumerate(boxes.items()):
        row, column = divmod(index, columns)
        middle = complex((column + 0.5) * cell.real, (rows - row - 0.5) * cell.imag)
        base = middle - box.centre
        model.layout.add_blockref(name, (round(base.real), round(base.imag)), {"layer": pens.name("SHEET-TEXT")})
        model.add(Text("SHEET-TEXT", name, middle - 0.47j * cell.imag, lettering))
    return grid
