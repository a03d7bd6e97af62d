"""What a survey DXF shows in its model, as lines in metres, and an account of what it shows that could not be read.

Blocks are opened. As in CAD, a frozen layer hides all of a block that is inserted on it, while a layer that is only
switched off hides just the parts that take their layer from the insert.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field, replace
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path
from typing import Any

import shapely
from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, DXFTagStorage, Insert
from ezdxf.enums import InsertUnits
from ezdxf.math import Matrix44
from ezdxf.proxygraphic import ProxyGraphic
from ezdxf.xclip import XClip
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.site import METRES, SurveyKeys
from cadgen.config.site.dxf_file import opened, readable
from cadgen.config.site.outlines import ANNOTATION, area_in, outlines_of
from cadgen.config.site.unread import POINT, absence_of, kind_of, short_name
from cadgen.config.text import plain
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.words import Words, say, spell

MOST_MEGABYTES = 200
MOST_ENTITIES = 500_000
_US_FEET = 21
_FILLS = ("HATCH", "MPOLYGON", "SOLID")


@frozen
class Survey:
    """`metres` is the length of the unit in which it was read."""

    metres: float
    is_damaged: bool
    lines: list[LineString] = field(default_factory=list)
    obstacle_lines: dict[str, list[LineString]] = field(default_factory=lambda: defaultdict(list))
    """By obstacle layer."""
    fills: list[Sequence[LineString]] = field(default_factory=list)
    """The edges of each hatch or solid fill on an obstacle layer."""
    unread: dict[str, Counter[Words]] = field(default_factory=lambda: defaultdict(Counter))
    """How many of each kind of thing could not be read, by layer."""
    switched_off: Counter[str] = field(default_factory=Counter)
    """How many entities are on each obstacle layer that is frozen or off."""
    hidden: Counter[str] = field(default_factory=Counter)
    """How many entities CAD hides in any way, by layer."""


def read_survey(file: Path, keys: SurveyKeys) -> Survey:
    return _read(file, keys.units, keys.obstacle_layers, file.stat().st_mtime_ns)


@lru_cache(maxsize=2)  # Every design of a library stands on the same survey.
def _read(file: Path, unit: str | None, patterns: tuple[str, ...], changed: int) -> Survey:
    with opened(file, ("survey", "dxf"), MOST_MEGABYTES, MOST_ENTITIES, "the site") as (document, is_damaged):
        reader = _Reader(document, patterns, Survey(_metres(document, unit), is_damaged))
        reader.read(document.modelspace(), _Place(Matrix44.scale(reader.survey.metres)))
    reader.refuse_if_wanting(file)
    return reader.survey


def _metres(document: Drawing, unit: str | None) -> float:
    if unit or document.units == _US_FEET:
        return METRES[unit or "us_ft"]
    return float(units.conversion_factor(InsertUnits(document.units), InsertUnits.Meters)) if document.units else 1.0


def _matches(layer: str, pattern: str) -> bool:
    """A layer that came in with a bound reference, as `base$0$JMD`, also goes by its own name."""
    name, wanted = plain(layer).strip().casefold(), plain(pattern).casefold()
    return any(own == wanted or fnmatchcase(own, wanted) for own in (name, re.split(r"\$\d+\$|\|", name)[-1]))


@frozen
class _Place:
    """Where the entities of a block go. `layers` are those of the inserts that hold it, innermost first."""

    matrix: Matrix44
    layers: tuple[str, ...] = ()
    clips: tuple[tuple[BaseGeometry, bool], ...] = ()
    """Each clipping boundary, and whether it is the outside that shows."""

    def shown(self, line: LineString) -> list[LineString]:
        """A closed outline stays closed along the cut."""
        pieces = [line]
        for area, inverted in self.clips:
            cut = shapely.difference if inverted else shapely.intersection
            pieces = [part for piece in pieces for part in _pieces(piece, cut(piece, area), cut(area_in(piece), area))]
        return pieces


def _pieces(line: LineString, left: BaseGeometry, area_left: BaseGeometry) -> list[LineString]:
    if left.length >= line.length - 1e-9:
        return [line]
    rings = [LineString(area.exterior) for area in planar.polygons(area_left)] if left.length else []
    return rings or planar.lines(left)


class _Reader:
    def __init__(self, document: Drawing, patterns: Sequence[str], survey: Survey) -> None:
        self.document, self.patterns, self.survey = document, patterns, survey
        table = {readable(layer.dxf.name).casefold(): layer for layer in document.layers}
        self.frozen = {name for name, layer in table.items() if layer.is_frozen()}
        self.dark = self.frozen | {name for name, layer in table.items() if layer.is_off()}
        self.blocks_sight: dict[str, bool] = {}
        """Every layer that has something on it, and whether it is one of obstacles."""

    def read(self, entities: Iterable[DXFEntity], place: _Place) -> None:
        parts = [entity for entity in entities if entity.dxftype() not in ANNOTATION]
        if place.layers and any(part.dxftype() != "POINT" for part in parts):
            parts = [part for part in parts if part.dxftype() != "POINT"]  # A symbol's lines stand for its point.
        for entity in parts:
            own = _properties(entity)
            layer = readable(own.get("layer", "0"))
            # What a block has on layer 0 takes the layer of its insert.
            layers = (place.layers[0] if layer == "0" and place.layers else layer, *place.layers)
            blocking = [name for name in layers if self.is_obstacle_layer(name)]
            is_dark = layers[0].casefold() in (self.frozen if isinstance(entity, Insert) else self.dark)
            if own.get("invisible") or is_dark:
                self.survey.hidden[layers[0]] += 1
                self.survey.switched_off.update([layers[0]] if is_dark and layers[0] in blocking else [])
            elif isinstance(entity, Insert):
                self.open_block(entity, replace(place, layers=layers))
            else:
                self.add(entity, replace(place, layers=layers), next(iter(blocking), None))

    def is_obstacle_layer(self, layer: str) -> bool:
        if layer not in self.blocks_sight:
            self.blocks_sight[layer] = any(_matches(layer, pattern) for pattern in self.patterns)
        return self.blocks_sight[layer]

    def open_block(self, insert: Insert, place: _Place) -> None:
        layer, name = place.layers[0], insert.dxf.get("name", "")
        block = self.document.blocks.get(name)
        if absence := absence_of(block, name):
            self.survey.unread[layer][absence] += 1
        elif self.is_obstacle_layer(layer) and all(part.dxftype() in ANNOTATION for part in block):
            self.survey.unread[layer][say("block {name}, which has no lines", name=short_name(name))] += 1
        if block is None:
            return
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = copy.matrix44() @ place.matrix
            self.read(block, _Place(matrix, place.layers, (*place.clips, *_clip(insert, matrix))))

    def add(self, entity: DXFEntity, place: _Place, obstacle_layer: str | None) -> None:
        """`place` has the entity's own layer first."""
        kind: Words | None = None
        try:
            if entity.dxftype() == "ACAD_PROXY_ENTITY" or isinstance(entity, DXFTagStorage):
                # Its stored picture may be only a box or a part, so it is both read and reported.
                kind = kind_of(entity)
                self.read(ProxyGraphic(entity.proxy_graphic or b"", self.document).virtual_entities(), place)
            elif lines := outlines_of(entity, place.matrix, faces=obstacle_layer is not None):
                self.keep([piece for line in lines for piece in place.shown(line)], obstacle_layer)
                if obstacle_layer and entity.dxftype() in _FILLS:
                    self.survey.fills.append(lines)
            elif entity.dxftype() != "3DFACE":
                kind = POINT
        except Exception:  # One damaged entity must not cost the rest of the survey.
            kind = kind_of(entity)
        if kind is not None and (kind != POINT or obstacle_layer):  # Elsewhere, points are spot heights.
            self.survey.unread[obstacle_layer or place.layers[0]][kind] += 1

    def keep(self, lines: Sequence[LineString], obstacle_layer: str | None) -> None:
        self.survey.lines.extend(lines)
        if obstacle_layer is not None:
            self.survey.obstacle_lines[obstacle_layer] += lines

    def refuse_if_wanting(self, file: Path) -> None:
        """A layer that is missing may be in an external reference, of which the message then tells."""
        if self.patterns and not self.blocks_sight:
            problem = f"{file.name} has no lines in its model"
            raise refuse(f"{problem}; if they are on a paper layout, move them to the model", "survey", "dxf")
        for pattern in self.patterns:
            if not any(_matches(layer, pattern) for layer in self.blocks_sight):
                listed = ", ".join(sorted(self.blocks_sight)[:60])
                problem = f'the survey has no lines on a layer "{pattern}"; choose from {listed}'
                raise refuse(problem + _unread_hint(self.survey.unread), "survey", "obstacle_layers")


def _unread_hint(unread: Mapping[str, Counter[Words]]) -> str:
    kinds = dict.fromkeys(spell(kind, "en") for own in unread.values() for kind in own)
    return f". It may be in what cannot be read: {', '.join(list(kinds)[:5])}" if kinds else ""


def _properties(entity: DXFEntity) -> Mapping[str, Any]:
    if isinstance(entity, DXFTagStorage):
        return entity.graphic_properties()
    return {name: entity.dxf.get(name) for name in ("layer", "invisible") if entity.dxf.hasattr(name)}


def _clip(insert: Insert, matrix: Matrix44) -> list[tuple[BaseGeometry, bool]]:
    clip = XClip(insert)
    if not (clip.has_clipping_path and clip.is_clipping_enabled):
        return []
    corners = [(v.x, v.y) for v in matrix.transform_vertices(clip.get_block_clipping_path().inner_polygon())]
    return [(area_in(LineString([*corners, corners[0]])), clip.is_inverted_clip)] if len(corners) > 2 else []
