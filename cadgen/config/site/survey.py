"""The lines of a survey DXF, in metres, with its blocks opened."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

import ezdxf
import numpy as np
from ezdxf import path as curves
from ezdxf import recover, units
from ezdxf.document import Drawing
from ezdxf.entities import DXFGraphic, Hatch, Insert
from ezdxf.enums import InsertUnits
from ezdxf.math import Matrix44
from shapely import LineString

from cadgen.errors import InputError, refuse

MOST_MEGABYTES = 200
MOST_ENTITIES = 500_000
MOST_NESTING = 16
_METRES = {"m": 1, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "us_ft": 1200 / 3937, "in": 0.0254}
_US_FEET = 21
_CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "3DFACE"}
_SAG = 0.01


def read_survey(file: Path, unit: str | None) -> dict[str, list[LineString]]:
    """The lines on each layer. Text and points are left out."""
    status = file.stat()
    if status.st_size > MOST_MEGABYTES * 2**20:
        raise refuse(f"{file.name} is over the limit of {MOST_MEGABYTES} MB; cut it down to the site", "survey", "dxf")
    return _read(file, unit, status.st_mtime_ns)


@lru_cache(maxsize=2)  # Every design of a library stands on the same survey.
def _read(file: Path, unit: str | None, changed: int) -> dict[str, list[LineString]]:
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    try:
        try:
            document = ezdxf.readfile(file)
        except ezdxf.DXFError:
            document = recover.readfile(file)[0]
        if _count(document, document.modelspace(), {}, 0) > MOST_ENTITIES:
            problem = f"is over the limit of {MOST_ENTITIES} entities, or of {MOST_NESTING} blocks deep"
            raise refuse(f"{file.name} {problem}; cut it down, and check that no block holds itself", "survey", "dxf")
        layers = defaultdict(list)
        for layer, line in _lines(document, document.modelspace(), Matrix44.scale(_metres(document, unit)), "0"):
            layers[layer].append(line)
    except InputError:
        raise
    except Exception as error:  # A damaged file can make ezdxf raise anything.
        raise refuse(
            f"{file.name} cannot be read as DXF ({type(error).__name__}); save it from CAD as DXF", "survey", "dxf"
        ) from None
    return dict(layers)


def _metres(document: Drawing, unit: str | None) -> float:
    if unit or document.units == _US_FEET:
        return _METRES[unit or "us_ft"]
    return float(units.conversion_factor(InsertUnits(document.units), InsertUnits.Meters)) if document.units else 1.0


def _count(document: Drawing, entities: Iterable[DXFGraphic], known: dict[str, float], depth: int) -> float:
    total = 0.0
    for entity in entities:
        if isinstance(entity, Insert) and (name := entity.dxf.name) in document.blocks:
            if name not in known:
                known[name] = np.inf  # Met again from inside itself, it has no end.
                known[name] = (
                    _count(document, document.blocks[name], known, depth + 1) if depth < MOST_NESTING else np.inf
                )
            total += (known[name] + 1) * max(entity.mcount, 1)
        total += 1
    return total


def _lines(
    document: Drawing, entities: Iterable[DXFGraphic], matrix: Matrix44, inherited: str
) -> Iterator[tuple[str, LineString]]:
    for entity in entities:
        layer = ezdxf.decode_dxf_unicode(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
        layer = inherited if layer == "0" else layer  # What a block has on layer 0 takes the layer of its insert.
        if isinstance(entity, Insert) and entity.dxf.name in document.blocks:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _lines(document, document.blocks[entity.dxf.name], copy.matrix44() @ matrix, layer)
        for outline in _outlines(entity):
            points = np.array(
                [(vertex.x, vertex.y) for vertex in outline.transform(matrix).flattening(_SAG, segments=2)]
            )
            if len(points) > 1 and np.abs(points).max() < 1e9 and np.ptp(points, axis=0).any():
                yield layer, LineString(points)


def _outlines(entity: DXFGraphic) -> list[curves.Path]:
    try:
        if isinstance(entity, Hatch):
            return list(curves.from_hatch(entity))
        return [curves.make_path(entity)] if entity.dxftype() in _CURVES else []
    except TypeError:  # A mesh, which has no outline in plan.
        return []
