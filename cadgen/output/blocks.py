"""One DXF that holds many designs, each as a named block, laid out in a grid."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from cadgen.drawing.lettering import LARGE
from cadgen.drawing.page import Box
from cadgen.drawing.placer import parts
from cadgen.drawing.shapes import Fill, Shape, Sheet, Stroke, Text, rectangle
from cadgen.drawing.windows import bounds
from cadgen.geometry import planar
from cadgen.output import dxf
from cadgen.output.entities import EntityWriter
from cadgen.output.pens import Pens

_PAPER = 1189 + 841j


@dataclass(frozen=True)
class Block:
    """A design's general plan without its frame. `sheet.origin` is measured from the block's base point."""

    name: str
    sheet: Sheet
    pens: Pens


def without_frame(sheet: Sheet) -> list[Shape]:
    return [shape for shape in sheet.shapes if not shape.layer.startswith("SHEET-")]


def extent(shapes: Iterable[Shape]) -> Box:
    def points(part: Stroke | Fill | Text) -> Iterable[complex]:
        return (
            part.corners()
            if isinstance(part, Text)
            else part.vertices
            if isinstance(part, Stroke)
            else planar.points_of(part.area.envelope)
        )

    return Box(*bounds(np.array([point for part in parts(shapes) for point in points(part)])))


def blocks_dxf(blocks: Iterable[Block]) -> bytes:
    with dxf.repeatable():
        document = dxf.new_document(1000)
        placed, pens = [], Pens({})
        for block in blocks:
            shapes, factor, pens = without_frame(block.sheet), block.sheet.scale / 1000, block.pens
            dxf.prepare(document, [*shapes, Text("SHEET-TEXT", block.name, 0j), Stroke("SHEET-FRAME", ())], pens)
            writer = EntityWriter(document.blocks.new(block.name), pens, factor, block.sheet.origin)
            for shape in shapes:
                writer.add(shape)
            box = extent(shapes)
            placed.append(
                (block.name, Box(box.low * factor + block.sheet.origin, box.high * factor + block.sheet.origin))
            )
        cell = 1.3 * complex(max(box.size.real for _, box in placed), max(box.size.imag for _, box in placed))
        columns = math.ceil(math.sqrt(len(placed) * cell.imag / cell.real * _PAPER.real / _PAPER.imag))
        rows = math.ceil(len(placed) / columns)
        factor = math.ceil(max(columns * cell.real / _PAPER.real, rows * cell.imag / _PAPER.imag) * 10.5) / 10
        model = EntityWriter(document.modelspace(), pens, 1, 0j)
        model.add(Stroke("SHEET-FRAME", rectangle(0j, complex(columns * cell.real, rows * cell.imag))))
        for index, (name, box) in enumerate(placed):
            middle = complex((index % columns + 0.5) * cell.real, (rows - index // columns - 0.5) * cell.imag)
            base = middle - box.centre
            document.modelspace().add_blockref(
                name, (round(base.real), round(base.imag)), {"layer": pens.name("SHEET-TEXT")}
            )
            model.add(
                Text("SHEET-TEXT", name, middle - 0.47j * cell.imag, min(cell.imag / 22, LARGE * cell.real / 150))
            )
        sheet = Sheet("", _PAPER, factor * 1000, -0.02 * factor * _PAPER, ())
        dxf.set_page(document, sheet)
        return dxf.to_bytes(document)
