"""Markings as paint: each dash, stripe and bar a shape of its true size, in metres."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from cadgen.drawing import symbols
from cadgen.drawing.shapes import Fill, Insertion
from cadgen.geometry import planar
from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.layouts.marks import (
    MERGE_LEFT,
    U_TURN,
    Arrow,
    Crosswalk,
    CycleSymbol,
    Hatching,
    HoldLine,
    HoldSymbol,
    Marking,
    PaintLine,
)
from cadgen.standards import Standard

_GIVES_WAY = (
    ("MARK-STOP", ("MARK-CROSSWALK",), 0.2),
    ("MARK-SYMBOL", ("MARK-CROSSWALK", "MARK-STOP"), 0.1),
    ("MARK-BAY", ("MARK-CROSSWALK", "MARK-SYMBOL"), 0.1),
    ("MARK-LINE", ("MARK-CROSSWALK", "MARK-SYMBOL"), 0.2),
    ("MARK-LINE", ("MARK-STOP",), 0.0),
    ("MARK-HATCH", ("MARK-CROSSWALK", "MARK-STOP", "MARK-SYMBOL"), 0.4),
)
"""Where two markings meet, the first stops short of the others by so many metres."""
_SYMBOL = "MARK-SYMBOL"
_CRUMB = 0.02
_BESIDE_BICYCLE = 0.6


def lay_paint(markings: Sequence[Marking], standard: Standard) -> list[Fill]:
    fills = [_paint(marking, standard) for marking in markings]
    crossings = [marking.area for marking in markings if isinstance(marking, Crosswalk)]
    for layer, uppers, gap in _GIVES_WAY:
        above = [fill.area for fill in fills if fill.layer in uppers and fill.layer != "MARK-CROSSWALK"]
        above += crossings if "MARK-CROSSWALK" in uppers else []
        tree = shapely.STRtree(shapely.buffer(np.array(above, object), gap, join_style="mitre", mitre_limit=1.5))
        for index, fill in enumerate(fills):
            if fill.layer == layer and len(met := tree.query(fill.area, predicate="intersects")):
                rest = fill.area.difference(shapely.union_all(tree.geometries[met]))
                fills[index] = Fill(layer, shapely.MultiPolygon(planar.polygons(rest, _CRUMB)), fill.yellow)
    return [fill for fill in fills if not fill.area.is_empty]


def _paint(marking: Marking, standard: Standard) -> Fill:
    match marking:
        case PaintLine():
            return Fill("MARK-BAY" if marking.in_bay else "MARK-LINE", _line(marking, standard), marking.yellow)
        case HoldLine():
            return Fill(
                "MARK-BAY" if marking.in_bay else "MARK-STOP", _trimmed(_hold_line(marking, standard), marking.within)
            )
        case Crosswalk():
            return Fill("MARK-CROSSWALK", _stripes(marking, standard))
        case Arrow():
            along = marking.length / symbols.ARROW_LENGTH
            across = min(along, (marking.lane_width - 0.9) / symbols.ARROW_SPAN)
            bent = {MERGE_LEFT: symbols.merge_arrow, U_TURN: symbols.u_turn_arrow}.get(marking.moves)
            arrow = bent() if bent else symbols.arrow(marking.moves)
            shape, turn = affinity.scale(arrow, along, across, origin=(0, 0)), unit(marking.heading)
            name = "ARROW_" + {MERGE_LEFT: "MERGE", U_TURN: "U_TURN"}.get(marking.moves, marking.moves)
            whole = Insertion(name, _SYMBOL, (Fill(_SYMBOL, arrow),), marking.tip, along * turn, across / along)
            return Fill(_SYMBOL, planar.moved(shape, turn, marking.tip), of=whole)
        case HoldSymbol():
            if marking.control == "stop":
                shape = symbols.stop_character(standard["stop_symbol_width"], standard["stop_symbol_height"])
            else:
                shape = symbols.give_way(standard["give_way_base"], standard["give_way_height"], standard["line_width"])
            return _symbol(
                "STOP" if marking.control == "stop" else "GIVE_WAY", shape, unit(marking.heading), marking.front
            )
        case CycleSymbol():
            size = min(1.0, (marking.width - _BESIDE_BICYCLE) / symbols.BICYCLE_SPAN)
            return _symbol("BICYCLE", symbols.bicycle(), max(size, 0.2) * unit(marking.heading), marking.at)
        case Hatching():
            paint = _bars(marking, standard)
            if marking.outlined:
                inside = marking.outlined.buffer(-standard["line_width"], join_style="mitre")
                paint = paint.union(marking.outlined.difference(inside))
            return Fill("MARK-HATCH", paint, marking.opposing)


def _symbol(name: str, shape: BaseGeometry, turn: complex, at: complex) -> Fill:
    whole = Insertion(f"MARK_{name}", _SYMBOL, (Fill(_SYMBOL, shape),), at, turn)
    return Fill(_SYMBOL, planar.moved(shape, turn, at), of=whole)


def _dashes(path: Path, left: float, right: float, dash: float = math.inf, gap: float = 0.0) -> list[Polygon]:
    """Whole dashes between two offsets, centred on the path's length; or one solid line."""
    if path.length < 0.05:
        return []
    if dash >= path.length:
        spans = [(path.start, path.end)]
    else:
        count = math.floor((path.length + gap) / (dash + gap) + 1e-6)
        first = path.start + (path.length + gap - count * (dash + gap)) / 2
        spans = [(at, at + dash) for at in (first + step * (dash + gap) for step in range(count))]
    found = []
    for start, end in spans:
        stations = path.stations(start, end)
        ring = [path.point(at, left) for at in stations] + [path.point(at, right) for at in reversed(stations)]
        found.append(shapely.polygons(planar.pairs(ring)))
    return found


def _merged(pieces: list[Polygon]) -> BaseGeometry:
    return planar.valid(shapely.multipolygons(pieces) if pieces else shapely.MultiPolygon())


def _trimmed(paint: BaseGeometry, area: BaseGeometry) -> BaseGeometry:
    return shapely.MultiPolygon(planar.polygons(paint.intersection(area), _CRUMB))


def _line(line: PaintLine, standard: Standard) -> BaseGeometry:
    half = standard["merge_line_width" if line.pattern == "merge" else "line_width"] / 2
    if line.pattern == "solid":
        dash, gap = math.inf, 0.0
    elif line.pattern == "lane":
        dash, gap = standard.at("lane_dash", line.speed), standard.at("lane_gap", line.speed)
    else:
        dash = standard[f"{line.pattern}_dash"]
        gap = standard["centre_gap"] if line.pattern == "centre" else dash
    return _merged(_dashes(line.path, half, -half, dash, gap))


def _hold_line(line: HoldLine, standard: Standard) -> BaseGeometry:
    if line.control == "signal":
        return _merged(_dashes(line.path, 0, -standard["stop_line_width"]))
    width = standard["hold_line_width"]
    pattern = (standard["give_way_dash"], standard["give_way_gap"]) if line.control == "yield" else ()
    return _merged([dash for front in (0, -2 * width) for dash in _dashes(line.path, front, front - width, *pattern)])


def _stripes(crosswalk: Crosswalk, standard: Standard) -> BaseGeometry:
    if crosswalk.area.is_empty:
        return crosswalk.area
    turn, width = unit(crosswalk.heading), standard["crosswalk_stripe"]
    area = planar.moved(crosswalk.area, turn.conjugate(), 0)
    front, right, back, left = area.bounds
    pitch = width + standard["crosswalk_gap"]
    count = math.floor((left - right - 0.4 - width) / pitch) + 1
    lows = (left + right - width - (count - 1) * pitch) / 2 + pitch * np.arange(count)
    stripes = shapely.intersection(shapely.box(front, lows, back, lows + width), area)
    kept = [part for stripe in stripes for part in planar.polygons(stripe, width * (back - front) / 3)]
    return planar.moved(shapely.MultiPolygon(kept), turn, 0)


def _bars(hatching: Hatching, standard: Standard) -> BaseGeometry:
    """Diagonals between opposing traffic; chevrons that point at the traffic which passes on both sides."""
    if hatching.area.is_empty:
        return hatching.area
    spine, bar = hatching.spine, standard["hatch_bar"] * math.sqrt(2)
    corners = [spine.project(complex(point)) for point in planar.points_of(hatching.area.simplify(0.3))]
    reach = max(abs(offset) for _, offset in corners) + 1
    start, end = min(at for at, _ in corners) - reach, max(at for at, _ in corners) + reach
    wings = (-reach if hatching.opposing else reach) + reach * 1j, reach - reach * 1j
    bars = []
    for at in np.arange(start, end, bar + standard["hatch_gap"] * math.sqrt(2)).tolist():
        shape = (wings[0], 0, wings[1], wings[1] + bar, bar, wings[0] + bar)
        origin, turn = spine.point(at), unit(spine.heading(at))
        bars.append([origin + corner * turn for corner in shape])
    cut = shapely.intersection(shapely.polygons(planar.pairs(np.array(bars))), hatching.area)
    return _merged([part for piece in cut for part in planar.polygons(piece, 2 * _CRUMB)])
