"""The figures that a road's table states, such as tangent lengths and chainages, against those that it gives."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from cadgen.config.keys.alignment import TABLES, AlignmentKeys, ProfilePointKeys
from cadgen.config.site.alignment import Alignment
from cadgen.config.site.elements import PARAMETER_ROUNDING
from cadgen.config.site.points import vertices_of
from cadgen.config.tables.cells import ANGLES, CHAINAGES
from cadgen.config.tables.reader import RoadTable
from cadgen.config.tables.rows import Cells
from cadgen.errors import Key, dotted
from cadgen.frozen import frozen
from cadgen.geometry.chainage import place_of
from cadgen.geometry.element import bearing_of
from cadgen.geometry.traverse import Corner, corners_of
from cadgen.words import Phrase, say

_ROUNDING = 0.02
"""In metres, degrees or percent: what a table given to two decimals may be out by."""
_CHAINAGE_ROUNDING = 0.05

Figures = Mapping[str, Sequence[float]]
"""By name, each value that a figure may rightly have."""


@frozen
class Reading:
    """How a table was read. `doubts` tell what was left out, or not taken as written."""

    name: str
    doubts: Sequence[Phrase]
    conventions: Sequence[Phrase] = ()
    file: Path | None = None


def readings(
    road: AlignmentKeys, where: Key, alignment: Alignment | None, tables: Mapping[Key, RoadTable]
) -> Iterator[tuple[Key, Reading]]:
    """Of each of a road's CSVs, and of each typed list that contradicts itself."""
    for name in (name for name in TABLES if getattr(road, name)):
        key = (*where, name)
        table, rows = tables.get(key), getattr(road, name)
        doubts = []
        if table and table.unknown:
            doubts.append(say("These columns are not read: {names}.", names=", ".join(table.unknown)))
        for index, (row, own) in enumerate(zip(rows, _figures(road, name, alignment), strict=False)):
            stated = {"chainage": row.chainage} if name != "profile" and row.chainage is not None else {}
            place = say("Line {line}", line=table.lines[index]) if table else say("Row {row}", row=index + 1)
            doubts += _doubts(place, stated | (table.figures[index] if table else {}), own, table)
        if table:
            yield key, Reading(table.path.name, doubts, table.conventions, table.path)
        elif doubts:
            yield key, Reading(dotted(key), doubts)


def _doubts(place: Phrase, stated: Cells, own: Figures, table: RoadTable | None) -> Iterator[Phrase]:
    headings = table.headings if table else {}
    for name, value in stated.items():
        heading = headings.get(name, headings.get("length", name) if name == "curve" else name)
        if name == "turn":
            if "turn" in own and (value == "left") != (own["turn"][0] > 0):
                yield say("{place} turns the other way from its coordinates; X and Y may be swapped.", place=place)
        elif name not in own:
            if value and name not in CHAINAGES:
                yield say("{place} gives {name}, but has no curve.", place=place, name=heading)
        elif not any(_agree(name, value, figure) for figure in own[name]):
            yield say(
                "{place} gives {name} as {stated:.3f}, but it works out at {own:.3f}, which is used.",
                place=place,
                name=heading,
                stated=float(value),
                own=own[name][0],
            )


def _agree(name: str, stated: float, own: float) -> bool:
    if name in ("deflection", "external"):
        stated = abs(stated)
    if name.startswith("parameter"):
        return abs(stated - own) <= PARAMETER_ROUNDING
    miss = math.remainder(stated - own, 360) if name in ANGLES else stated - own
    return abs(miss) <= (_CHAINAGE_ROUNDING if name in CHAINAGES else _ROUNDING)


def _figures(road: AlignmentKeys, name: str, alignment: Alignment | None) -> Iterator[Figures]:
    if name == "profile":
        yield from _of_profile(road.profile, alignment)
    elif alignment and name == "points":
        path = alignment.path
        yield {"chainage": [path.start]}
        yield from (_of_corner(corner, path.start) for corner in corners_of(vertices_of(road.points)))
        yield {"chainage": [path.end]}
    elif alignment:
        for element, at in zip(alignment.path.elements, alignment.path.joints, strict=False):
            yield {
                "chainage": [at],
                "end_chainage": [at + element.length],
                "end_north": [element.end.imag],
                "end_east": [element.end.real],
                "end_bearing": [bearing_of(element.heading_at(element.length))],
            }


def _of_corner(corner: Corner, first: float) -> Figures:
    start, vertex = first + corner.start, corner.vertex
    end = start + corner.length
    parameters = [math.sqrt(vertex.radius * spiral) for spiral in (vertex.spiral_in, vertex.spiral_out)]
    return {
        "chainage": [start + corner.tangents[0]],
        "turn": [corner.turn],
        "deflection": [abs(math.degrees(corner.turn))],
        "tangent": corner.tangents,
        "tangent_in": corner.tangents[:1],
        "tangent_out": corner.tangents[1:],
        "parameter": parameters,
        "parameter_in": parameters[:1],
        "parameter_out": parameters[1:],
        "curve": [corner.length],
        "external": corner.externals,
        "curve_start": [start],
        "arc_start": [start + vertex.spiral_in],
        "middle": [(start + end) / 2, (start + vertex.spiral_in + end - vertex.spiral_out) / 2],
        "arc_end": [end - vertex.spiral_out],
        "curve_end": [end],
    }


def _of_profile(points: Sequence[ProfilePointKeys], alignment: Alignment | None) -> Iterator[Figures]:
    """A grade may be written on the row at either of its ends. Points out of order are refused elsewhere."""
    places = [place_of(point.chainage, alignment.equations if alignment else ()) or 0.0 for point in points]
    runs = [other - one for one, other in pairwise(places)]
    if min(runs, default=0) <= 0:
        return
    grades = [(other.height - one.height) / run for one, other, run in zip(points, points[1:], runs, strict=False)]
    for index, point in enumerate(points):
        beside = grades[max(index - 1, 0) : index + 1]
        change = abs(beside[-1] - beside[0])
        length = point.length or (point.radius or 0) * change
        yield {
            "grade": [100 * grade for grade in reversed(beside)] + ([0.0] if len(beside) == 1 else []),
            "curve": [length],
            "tangent": [length / 2],
            "external": [length * change / 8],
            "curve_start": [point.chainage - length / 2],
            "curve_end": [point.chainage + length / 2],
        }
