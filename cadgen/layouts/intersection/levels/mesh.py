"""The triangles of a junction's surface, with edges along its kerbs, its crowns and its other folds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.geometry import planar
from cadgen.geometry.element import Points
from cadgen.geometry.path import Path
from cadgen.geometry.planar import within
from cadgen.geometry.profile import Profile
from cadgen.geometry.tin import Tin
from cadgen.layouts.intersection.legs import Leg
from cadgen.standards import Standard

SPACING = 1.0
"""Between the nodes of a line."""
CLEAR = 0.51 * SPACING
"""Nodes keep this far from the lines that were laid before them, which are then sure to be edges."""
_LATTICE = 1.5
_DISTINCT = 0.02
_NEAR_CENTRE = np.arange(0, 3, SPACING / 4)
"""Where the centre lines crowd together, their nodes must be closer to stay joined."""

Breakline = tuple[BaseGeometry, Points, float]
"""A line with its nodes, and how far those keep from the lines before it."""


class Between(Protocol):
    """A corner."""

    @property
    def name(self) -> str: ...

    @property
    def entry(self) -> Leg: ...

    @property
    def exit(self) -> Leg: ...


class Meeting(Protocol):
    """A junction or a roundabout."""

    @property
    def site(self) -> IntersectionKeys: ...

    @property
    def standard(self) -> Standard: ...

    @property
    def legs(self) -> Sequence[Leg]: ...

    @property
    def corners(self) -> Sequence[Between]: ...


class Paved(Protocol):
    """Its pavement, with a kerb for each corner."""

    @property
    def lengths(self) -> Mapping[str, float]: ...

    @property
    def kerbs(self) -> Sequence[Path]: ...

    @property
    def outline(self) -> shapely.Polygon: ...

    @property
    def pavement(self) -> BaseGeometry: ...


def nodes_along(line: BaseGeometry) -> Points:
    """Its own vertices, and more where they are far apart."""
    points = planar.points_of(line.segmentize(SPACING))
    return np.asarray(points[np.append(True, np.abs(np.diff(points)) > 1e-6)])


def kerb_nodes(surface: Paved) -> list[Points]:
    """Of each corner's kerb, in the order in which they run round the outline."""
    return [nodes_along(planar.line(kerb)) for kerb in reversed(surface.kerbs)]


def lay_mesh(
    corners: Sequence[Between],
    surface: Paved,
    breaklines: Iterable[Breakline],
    centre: complex,
    along: complex,
    gaps: Sequence[shapely.Polygon],
) -> Tin:
    """Between the lines, its nodes lie in rows that run `along` a direction from the `centre`.

    It also has edges round the `gaps` in its islands.
    """
    rim = np.concatenate(list(_rim(corners, surface)))
    laid, inner = [surface.outline.exterior], []
    for line, points, clear in breaklines:
        inner.append(_clear_of(laid, points[within(surface.outline, points)], clear))
        laid.append(line)
    for gap in gaps:
        edge = nodes_along(gap.exterior.simplify(_DISTINCT / 10).segmentize(SPACING / 4))[:-1]
        inner.append(edge[np.abs(edge[:, None] - np.concatenate(inner)).min(axis=1) > _DISTINCT])
        laid.append(gap.exterior)
    inner.append(_clear_of(laid, _lattice(surface, centre, along), CLEAR))
    return Tin.over(rim, np.concatenate(inner))


def _rim(corners: Sequence[Between], surface: Paved) -> Iterator[Points]:
    """Each kerb, and then the end of the leg that it runs out along, with a node at each fold and kerb."""
    for corner, kerb in zip(reversed(corners), kerb_nodes(surface), strict=True):
        leg, end = corner.exit, surface.lengths[corner.exit.name]
        right, left, pivot = leg.exit.kerb(end), leg.entry.kerb(end), leg.spec.section.median / 2
        separators = [
            side.kerb(end) - side.sign * inset
            for side in leg.road.sides
            for inset in (leg.cycle_lane(side), leg.cycle_band(side))
            if leg.spec.section.separator
        ]
        breaks = sorted({at for at in (-pivot, 0.0, pivot, *separators) if right + _DISTINCT < at < left - _DISTINCT})
        yield kerb
        yield nodes_along(planar.line([leg.axis.point(end, at) for at in (right, *breaks, left)]))[1:-1]


def crown_line(leg: Leg, profile: Profile, start: float, end: float) -> Breakline:
    """A leg's centre line, with a node at each break of its grade."""
    breaks = np.array([at for at, length, _ in profile.curves() if not length and start < at < end])
    even = np.union1d(start + _NEAR_CENTRE, np.arange(start, end, SPACING))
    even = even[(np.abs(even[:, None] - breaks) > _DISTINCT).all(axis=1)]
    return planar.line(leg.axis.between(start, end)), leg.axis.points(np.union1d(even, breaks)), _DISTINCT


def kerb_line(line: BaseGeometry) -> Breakline:
    return line, nodes_along(line)[:-1], _DISTINCT


def fold_line(line: BaseGeometry) -> Breakline:
    return line, nodes_along(line), CLEAR / 2


def _clear_of(lines: list[BaseGeometry], points: Points, clear: float) -> Points:
    near = shapely.multilinestrings([shapely.LineString(line.coords) for line in lines])
    return np.asarray(points[~within(near, points, clear)])


def _lattice(surface: Paved, centre: complex, along: complex) -> Points:
    """Of equal triangles."""
    rise = _LATTICE * math.sqrt(3) / 2
    west, south, east, north = planar.moved(surface.outline, 1 / along, -centre / along).bounds
    columns, rows = np.meshgrid(
        np.arange(west // _LATTICE, east / _LATTICE + 1), np.arange(south // rise, north / rise + 1)
    )
    points = centre + along * ((columns + rows % 2 / 2) * _LATTICE + 1j * rows * rise).ravel()
    return np.asarray(points[within(surface.outline, points)])
