"""What the model or one layout of a template plots, with its blocks opened, and a count of what cannot be had."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import islice

import shapely
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, Insert, LWPolyline, MText, Polyline, Text
from ezdxf.entities.attrib import AttDef, BaseAttrib
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.math import Matrix44, Vec3
from ezdxf.render.hatching import hatch_entity
from ezdxf.xclip import XClip
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from cadgen.config.site.dxf_file import readable
from cadgen.config.site.outlines import NoOutline, area_in, outlines_of
from cadgen.config.site.unread import LONGEST_NAME, absence_of, kind_of, short_name
from cadgen.config.template.frame import Label, Line
from cadgen.config.template.tags import folded
from cadgen.frozen import frozen
from cadgen.words import Words, say

AREA_LAYER = "CADGEN-AREA"
MOST_POINTS = 200_000
_MOST_HATCH_LINES, _LONGEST_TEXT = 2000, 2000
_USUAL_WEIGHT, _WIDEST_PEN = 0.25, 0.8
"""Millimetres. A wider polyline is drawn as a fill."""
_PALE = 240
"""A fill with more than this of red, green and blue, out of 255, is taken for a mask."""
_BY_LAYER, _BY_BLOCK = -1, -2


@frozen
class _Place:
    """What the entities of a block take from its insert."""

    matrix: Matrix44
    layer: str = "0"
    weight: float = _USUAL_WEIGHT


@dataclass
class Contents:
    document: Drawing
    lines: list[Line] = field(default_factory=list)
    fills: list[BaseGeometry] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    guides: list[LineString] = field(default_factory=list)
    """Lines that do not plot, which may still mark the edge of the paper."""
    area: list[LineString] = field(default_factory=list)
    unread: Counter[Words] = field(default_factory=Counter)
    points: int = 0

    @staticmethod
    def of(document: Drawing, entities: Iterable[DXFEntity]) -> Contents:
        contents = Contents(document)
        contents._read(entities, _Place(Matrix44()))
        return contents

    def _read(self, entities: Iterable[DXFEntity], outer: _Place) -> None:
        for entity in entities:
            if entity.dxftype() not in ("VIEWPORT", "POINT") and self.points <= MOST_POINTS:
                try:
                    self._add(entity, outer)
                except Exception:  # One entity that is damaged or strange must not cost the rest.
                    self.unread[kind_of(entity)] += 1

    def _add(self, entity: DXFEntity, outer: _Place) -> None:
        name = outer.layer if entity.dxf.layer == "0" else entity.dxf.layer
        layer = self.document.layers.get(name) if name in self.document.layers else None
        if (hundredths := entity.dxf.lineweight) == _BY_LAYER and layer is not None:
            hundredths = layer.dxf.lineweight
        weight = outer.weight if hundredths == _BY_BLOCK else hundredths / 100 if hundredths >= 0 else _USUAL_WEIGHT
        place, is_frozen = _Place(outer.matrix, name, weight), layer is not None and layer.is_frozen()
        is_unplotted = is_frozen or (layer is not None and (layer.is_off() or not layer.dxf.plot))
        if entity.dxf.invisible or (is_frozen and isinstance(entity, Insert)):
            return
        if isinstance(entity, Insert):
            self._open(entity, place)
        elif folded(name) == folded(AREA_LAYER):
            self.area += [] if isinstance(entity, Text | MText) else self._outlines(entity, place)
        elif is_unplotted:
            self.guides += self._outlines(entity, place) if entity.dxftype() in ("LINE", "LWPOLYLINE") else []
        elif isinstance(entity, Text | MText):
            self.labels += _labels(entity, place.matrix)
            self.points += 10 * len(self.labels[-1].text) if self.labels else 0
        elif entity.dxftype() in ("ACAD_TABLE", "LEADER"):
            self._read(entity.virtual_entities(), place)  # type: ignore[attr-defined]
        else:
            self._draw(entity, place)

    def _open(self, insert: Insert, place: _Place) -> None:
        block, name = insert.block(), insert.dxf.name
        if absence := absence_of(block, name):
            self.unread[absence] += 1
        if block is None:
            return
        if XClip(insert).has_clipping_path:
            self.unread[say("clipping of block {name}", name=short_name(name))] += 1
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            given = {attribute.dxf.tag for attribute in copy.attribs}
            own = (part for part in block if not (isinstance(part, AttDef) and part.dxf.tag in given))
            self._read(own, replace(place, matrix=copy.matrix44() @ place.matrix))
            self._read(copy.attribs, place)

    def _outlines(self, entity: DXFEntity, place: _Place, *, faces: bool = False) -> list[LineString]:
        lines = outlines_of(entity, place.matrix, faces=faces)
        self.points += sum(len(line.coords) for line in lines)
        return lines

    def _draw(self, entity: DXFEntity, place: _Place) -> None:
        is_fill = isinstance(entity, DXFPolygon) or entity.dxftype() in ("SOLID", "TRACE")
        width = _width(entity) * place.matrix.ux.magnitude
        if entity.dxftype() == "WIPEOUT" or (is_fill and min(getattr(entity, "rgb", None) or (0,)) > _PALE):
            self.unread[say("mask or white fill")] += 1
        elif isinstance(entity, DXFPolygon) and not entity.has_solid_fill:
            strokes = list(islice(hatch_entity(entity), _MOST_HATCH_LINES + 1))
            if not 0 < len(strokes) <= _MOST_HATCH_LINES:
                raise NoOutline
            ends = ([(end.x, end.y) for end in place.matrix.transform_vertices(stroke)] for stroke in strokes)
            self.lines += [Line(LineString(own), 0) for own in ends]
            self.points += 2 * len(strokes)
        elif is_fill or width > _WIDEST_PEN:
            rings = map(area_in, self._outlines(entity, place, faces=True))
            if (area := reduce(shapely.symmetric_difference, rings)).is_empty:
                raise NoOutline
            self.fills.append(area)
        else:
            self.lines += [Line(line, width or place.weight) for line in self._outlines(entity, place)]


def _width(entity: DXFEntity) -> float:
    if isinstance(entity, LWPolyline):
        return float(max([entity.dxf.const_width, *(max(widths) for widths in entity.get_points("se"))]))
    if isinstance(entity, Polyline):
        return float(max([entity.dxf.default_start_width, *(vertex.dxf.start_width for vertex in entity.vertices)]))
    return 0.0


def _labels(entity: Text | MText, matrix: Matrix44) -> list[Label]:
    tag = ""
    if isinstance(entity, BaseAttrib):
        if entity.is_invisible:
            return []
        tag = "" if entity.is_const else readable(entity.dxf.tag).strip()[:LONGEST_NAME]
        entity = entity.virtual_mtext_entity() if entity.has_embedded_mtext_entity else entity
    label = _paragraph(entity, matrix) if isinstance(entity, MText) else _line(entity, matrix)
    text = "\n".join(readable(line).strip() for line in label.text.split("\n")).strip()
    numbers = (label.at.real, label.at.imag, label.height, label.angle, label.width)
    if not all(map(math.isfinite, numbers)) or label.height <= 0 or len(text) > _LONGEST_TEXT:
        raise NoOutline
    return [replace(label, text=text, tag=tag)] if text or tag else []


def _flat(vector: Vec3) -> complex:
    return complex(vector.x, vector.y)


def _line(text: Text, matrix: Matrix44) -> Label:
    ocs, (_, at, end), across = text.ocs(), text.get_placement(), text.dxf.halign
    way = Vec3.from_deg_angle(text.dxf.rotation)
    width = 0.0
    if end is not None and not end.isclose(at):  # It is fitted between two points.
        at, way, width = at.lerp(end), (end - at).normalize(), at.distance(end)
    run = _flat(matrix.transform_direction(ocs.to_wcs(way)))
    height = text.dxf.height * matrix.transform_direction(ocs.to_wcs(way.orthogonal())).magnitude
    align, rise = {0: 0.0, 2: 1.0}.get(across, 0.5), 0.5 if across == 4 else {2: 0.5, 3: 1.0}.get(text.dxf.valign, 0.0)
    place = _flat(matrix.transform(ocs.to_wcs(at)))
    return Label(text.plain_text(), place, height, cmath.phase(run), align, rise, width * abs(run))


def _paragraph(text: MText, matrix: Matrix44) -> Label:
    run = _flat(matrix.transform_direction(text.get_text_direction().normalize()))
    row, column = divmod(min(max(text.dxf.attachment_point, 1), 9) - 1, 3)
    at, words = _flat(matrix.transform(text.dxf.insert)), str(text.plain_text(fast=False))
    height, width = text.dxf.char_height * abs(run), text.dxf.get("width", 0) * abs(run)
    return Label(words, at, height, cmath.phase(run), column / 2, 1 - row / 2, width)
