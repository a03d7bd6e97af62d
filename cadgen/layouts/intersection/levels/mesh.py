"""The triangles of a junction's surface, with edges along its kerbs, its crowns and the through road's sides."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.element import Points, unit
from cadgen.geometry.tin import Tin, within
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.levels.through import ThroughRoad
from cadgen.layouts.intersection.levels.ties import Tie
from cadgen.layouts.intersection.surface import Surface

SPACING = 1.0
"""Between the nodes of a line."""
CLEAR = 0.51 * SPACING
"""Nodes keep this far from the lines that were laid before them, which are then sure to be edges."""
_LATTICE = 1.5
_DISTINCT = 0.02
_NEAR_CENTRE = np.arange(0, 3, SPACING / 4)
"""Where the centre lines crowd together, their nodes must be closer to stay joined."""


def nodes_along(line: BaseGeometry) -> Points:
    """Its own vertices, and more where they are far apart."""
    points = planar.points_of(line.segmentize(SPACING))
    return np.asarray(points[np.append(True, np.abs(np.diff(points)) > 1e-6)])


def kerb_nodes(surface: Surface) -> list[Points]:
    """Of each corner's kerb, in the order in which they run round the outline."""
    return [nodes_along(planar.line(kerb)) for kerb in reversed(surface.kerbs)]


def lay_mesh(junction: Junction, surface: Surface, through: ThroughRoad, ties: Mapping[str, Tie]) -> Tin:
    rim = np.concatenate(list(_rim(junction, surface)))
    laid, inner = [surface.outline.exterior], []
    for line, points, clear in _breaklines(junction, surface, through, ties):
        inner.append(_clear_of(laid, points[within(surface.outline, points)], clear))
        laid.append(line)
    inner.append(_clear_of(laid, _lattice(surface, through), CLEAR))
    return Tin.over(rim, np.concatenate(inner))


def _rim(junction: Junction, surface: Surface) -> Iterator[Points]:
    """Each kerb, and then the end of the leg that it runs out along, with a node at each break of crossfall."""
    for corner, kerb in zip(reversed(junction.corners), kerb_nodes(surface), strict=True):
        leg, end = corner.exit, surface.lengths[corner.exit.name]
        right, left, pivot = leg.exit.kerb(end), leg.entry.kerb(end), leg.spec.section.median / 2
        breaks = sorted({at for at in (-pivot, 0.0, pivot) if right + _DISTINCT < at < left - _DISTINCT})
        yield kerb
        yield nodes_along(planar.line([leg.axis.point(end, at) for at in (right, *breaks, left)]))[1:-1]


def _breaklines(
    junction: Junction, surface: Surface, through: ThroughRoad, ties: Mapping[str, Tie]
) -> Iterator[tuple[BaseGeometry, Points, float]]:
    """Each line with its nodes, and how far those keep from the lines before it."""
    for leg in (*through.legs, *map(junction.leg, sorted(ties))):
        end = surface.lengths[leg.name]
        profile = (ties[leg.name].levels if leg.name in ties else through.levels[through.legs.index(leg)]).profile
        breaks = np.array([at for at, length, _ in profile.curves() if not length and 0 < at < end])
        even = np.union1d(_NEAR_CENTRE, np.arange(0, end, SPACING))
        even = even[(np.abs(even[:, None] - breaks) > _DISTINCT).all(axis=1)]
        yield planar.line(leg.axis.between(0, end)), leg.axis.points(np.union1d(even, breaks)), _DISTINCT
    for kerb in (*surface.medians, *junction.island_kerbs):
        yield planar.line(kerb), nodes_along(planar.line(kerb))[:-1], _DISTINCT
    lines = planar.lines(through.area.boundary.intersection(surface.outline.buffer(-CLEAR)))
    for leg in junction.legs:
        pivot, end = leg.spec.section.median / 2, surface.lengths[leg.name]
        lines += [planar.line(leg.road.line(side * pivot, 0, end)) for side in (1, -1) if pivot]
    for name, tie in ties.items():
        road = junction.leg(name).road
        lines.append(planar.line([road.point(side.kerb, tie.end) for side in road.sides]))
    for line in lines:
        yield line, nodes_along(line), CLEAR / 2


def _clear_of(lines: list[BaseGeometry], points: Points, clear: float) -> Points:
    near = shapely.multilinestrings([shapely.LineString(line.coords) for line in lines])
    shapely.prepare(near)
    return np.asarray(points[~shapely.dwithin(near, shapely.points(points.real, points.imag), clear)])


def _lattice(surface: Surface, through: ThroughRoad) -> Points:
    """Of equal triangles, laid along the through road so that it turns with the site."""
    leg, rise = through.legs[0], _LATTICE * math.sqrt(3) / 2
    centre, along = leg.spec.centre, unit(leg.axis.heading(0))
    west, south, east, north = planar.moved(surface.outline, 1 / along, -centre / along).bounds
    columns, rows = np.meshgrid(
        np.arange(west // _LATTICE, east / _LATTICE + 1), np.arange(south // rise, north / rise + 1)
    )
    points = centre + along * ((columns + rows % 2 / 2) * _LATTICE + 1j * rows * rise).ravel()
    return np.asarray(points[within(surface.outline, points)])
