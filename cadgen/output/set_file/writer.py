"""Symbols as blocks, and measures as DIMENSION entities."""

from __future__ import annotations

import cmath
import math
from dataclasses import field

from ezdxf.document import Drawing
from ezdxf.entities import Dimension
from ezdxf.lldxf import const

from cadgen.drawing.shapes import Insertion, Part
from cadgen.frozen import frozen
from cadgen.geometry.element import unit
from cadgen.output.dxf import dimension_style
from cadgen.output.entities import DIMENSION_STYLE, EntityWriter, inert
from cadgen.output.pens import Pens
from cadgen.output.set_file.wholes import Item, Measure

_KINDS = {
    "length": (const.DIM_ALIGNED, ("defpoint2", "defpoint3", "defpoint")),
    "radius": (const.DIM_RADIUS, ("defpoint", "defpoint4")),
    "angle": (const.DIM_ANGULAR_3P, ("defpoint4", "defpoint2", "defpoint", "defpoint3")),
}
"""The DXF's type, and its name for each of a measure's points."""
_OF_ARCS = {"dimtsz": 0, "dimtih": 1, "dimtoh": 1, "dimaunit": 1, "dimadec": 2, "dimcen": 0}
"""Arrows, level text, and degrees and minutes."""
_DECIMALS = 2


def _degrees(angle: float) -> float:
    return round(math.degrees(angle), 9) % 360


@frozen
class WholeWriter:
    document: Drawing
    pens: Pens
    _blocks: dict[tuple[str, tuple[Part, ...]], str] = field(default_factory=dict)

    def add(self, item: Item, writer: EntityWriter, turn: complex = 1) -> None:
        """`turn` takes the item to the paper on which it is read."""
        if isinstance(item, Insertion):
            size, angle = cmath.polar(item.turn)
            scales = {"xscale": size, "yscale": size * item.across, "zscale": size}
            look = {"layer": writer.layer(item.layer), "rotation": _degrees(angle)}
            look |= {name: round(scale, 9) for name, scale in scales.items()}
            writer.layout.add_blockref(self._block(item), writer.pairs([item.at])[0], look)
        elif isinstance(item, Measure):
            self._dimension(item, writer, turn)
        else:
            writer.add(item)

    def _block(self, symbol: Insertion) -> str:
        """Its parts are on layer 0, and so look as the insert does. Only a sign's colours keep their layers."""
        if (key := (symbol.name, symbol.parts)) not in self._blocks:
            others = sum(name == symbol.name for name, _ in self._blocks)
            block = self.document.blocks.new(f"{symbol.name}_V{others + 1}" if others else symbol.name)
            for part in symbol.parts:
                EntityWriter(block, self.pens, 1, 0j, "0" if part.layer == symbol.layer else None).add(part)
            self._blocks[key] = block.name
        return self._blocks[key]

    def _dimension(self, measure: Measure, writer: EntityWriter, turn: complex) -> None:
        (kind, names), figure, wording = _KINDS[measure.kind], measure.figure, measure.wording()
        assert wording is not None
        middle = figure.at + complex((0.5 - figure.align) * figure.width, figure.height / 2) * unit(figure.angle)
        attributes = {
            "layer": writer.layer(measure.layer),
            "dimstyle": self._style(round(1000 / abs(turn), 3), of_arcs=measure.kind != "length"),
            "dimtype": kind | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE,
            "geometry": writer.picture(measure.parts),
            "actual_measurement": round(measure.value, 9),
            "text": inert(wording[0]),
            "horizontal_direction": _degrees(cmath.phase(turn)),  # So that its text stays upright when it is edited.
            **dict(zip((*names, "text_midpoint"), writer.pairs([*measure.points, middle]), strict=True)),
        }
        if measure.kind == "length":
            attributes["angle"] = _degrees(cmath.phase(measure.points[1] - measure.points[0]))
        entity = writer.layout.new_entity("DIMENSION", attributes)
        assert isinstance(entity, Dimension)
        if measure.kind != "angle" and wording[1] != _DECIMALS:
            override = entity.override()
            override["dimdec"] = wording[1]
            override.commit()

    def _style(self, scale: float, *, of_arcs: bool) -> str:
        name = f"{DIMENSION_STYLE}-{scale:g}" + "-ARC" * of_arcs
        if name not in self.document.dimstyles:
            dimension_style(self.document, name, scale).update_dxf_attribs(_OF_ARCS if of_arcs else {})
        return name
