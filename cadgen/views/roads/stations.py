"""Coordinates, bearing and levels at regular stations and at each main point (逐桩坐标表)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadgen.checks.measures.roads import Edge
from cadgen.geometry.element import bearing_of
from cadgen.views.curves import bearing_text
from cadgen.views.roads.courses import SAME_PLACE, Course
from cadgen.views.tables import Table, millimetres
from cadgen.words import Words, listing, say

STEP = 20.0
STATION_HEADER: tuple[Words, ...] = (
    say("Chainage"), say("North"), say("East"), say("Bearing"), say("Height"), say("Point"), say("Written"),
    say("Left slope %"), say("Right slope %"), say("Left width"), say("Right width"), say("Left edge"),
    say("Right edge"), say("Widening"), say("Ground"),
)  # fmt: skip
_PRINTED = (6, 5, 1, 2, 3, 4, 7, 8, 9, 10, 11, 12, 13, 14)
"""The columns for people, in their order. Those that are empty for a road are left out."""
_BEARING, _WRITTEN = 3, 6
_OPEN = Edge(math.nan, math.nan, math.nan)


def stations(course: Course) -> dict[float, list[Words]]:
    """Each chainage, to the millimetre and in order, with the names of the points that are there."""
    route, (start, end) = course.route, course.span
    points = route.curve_points()
    points = [points[0], points[-1]] if course.parts[0].way.ring else points  # A ring is all one curve.
    named = [*points, *route.middles(), *_vertical_points(course)]
    named += [(mark.label, mark.chainage) for mark in course.landmarks]
    named += [(say("Equation"), at) for at, _ in route.equations]
    named += [(say("Run-off"), at) for at in course.run_offs]
    found: dict[float, list[Words]] = defaultdict(list, {round(at, 3) + 0.0: [] for at in _regular(course)})
    for name, at in named:
        if start - SAME_PLACE < at < end + SAME_PLACE:
            found[round(at, 3) + 0.0].append(name)
    for at, _ in route.equations:  # Rounding must not take a station to the wrong side of its own equation.
        if (names := found.pop(round(at, 3), None)) is not None:
            found[at] = names
    return dict(sorted(found.items()))


def _regular(course: Course) -> Iterator[float]:
    yield from course.route.round_chainages(STEP)
    if (along := course.along) and along.way.stationing:
        on_road = replace(course.route, path=along.path, equations=along.way.stationing.equations)
        yield from along.own(np.array(on_road.round_chainages(STEP))).tolist()


def _vertical_points(course: Course) -> Iterator[tuple[Words, float]]:
    for graded in course.graded:
        profile = graded.profile
        named: list[tuple[Words, float]] = [(turning_name(high), at) for at, high in profile.turning_points()]
        for at, length, _ in profile.curves():
            named.append((say("PVI"), at))
            named += [(say("BVC"), at - length / 2), (say("EVC"), at + length / 2)] if length else []
        named += [(say("PVI"), at) for at in (graded.start, graded.end) if at not in course.span]
        yield from ((name, at) for name, at in named if graded.start <= at <= graded.end)


def turning_name(high: bool) -> Words:
    return say("High point") if high else say("Low point")


def known(value: float) -> str:
    return "" if math.isnan(value) else millimetres(value)


def station_rows(course: Course, origin: complex) -> Iterator[tuple[Words, ...]]:
    """Under `STATION_HEADER`. The chainage is unbroken and the bearing in degrees, as in the LandXML."""
    named = stations(course)
    chainages = np.array(list(named))
    points, tangents = course.route.path.frames(chainages)
    heights, ground, slopes = course.heights(chainages), course.ground_heights(chainages), course.slopes(chainages)
    for index, (at, names) in enumerate(named.items()):
        point, bearing = points[index] + origin, round(bearing_of(float(np.angle(tangents[index]))), 6) % 360
        edges, widening = _across(course, at, (slopes[0][index], slopes[1][index]))
        section = (
            *("" if math.isnan(edge.slope) else f"{round(100 * edge.slope, 2) + 0.0:.2f}" for edge in edges),
            *(known(edge.width) for edge in edges),
            *(known(heights[index] + edge.rise) for edge in edges),
            millimetres(widening) if widening > SAME_PLACE else "",
        )
        yield (
            *map(millimetres, (at, point.imag, point.real)),
            f"{bearing:.6f}",
            known(heights[index]),
            listing(list(dict.fromkeys(names)), " / ") if names else "",
            course.label(at, 3),
            *(cell if course.has_section(at) else "" for cell in section),
            known(ground[index]),
        )


def _across(course: Course, chainage: float, slopes: tuple[float, float]) -> tuple[list[Edge], float]:
    """The left and right edges of the pavement, and the widening of the lanes."""
    part = course.part_at(chainage)
    levels, at = part.way.levels, part.own(chainage)
    sides, usual = levels.road.sides[:: part.sign], part.way.section.lane_width
    offsets = np.array([side.kerb(at) for side in sides])
    rises = levels.surface(np.full(2, at), offsets) - levels.profile.height(at)
    widening = sum(max(side.lane_width(lane, at) - usual, 0) for side in sides for lane in range(side.lanes))
    if part.way.drawn_edges and course.has_section(chainage):
        return [edge or _OPEN for edge in part.way.drawn_edges(at)[:: part.sign]], widening
    return list(map(Edge, np.abs(offsets).tolist(), rises.tolist(), slopes)), widening


def station_table(course: Course, origin: complex) -> Table:
    rows = [list(row) for row in station_rows(course, origin)]
    for row, at in zip(rows, stations(course), strict=True):
        row[_BEARING] = bearing_text(course.route.path.heading(at))
    columns = [column for column in _PRINTED if any(row[column] for row in rows)]
    header = tuple(STATION_HEADER[0 if column == _WRITTEN else column] for column in columns)
    title = say("{road}: stations", road=course.title)
    return Table(title, header, tuple(tuple(row[column] for column in columns) for row in rows))
