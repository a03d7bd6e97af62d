"""The bridge to shapely, for areas and clipping."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.geometry.element import Flags, Floats, Points
from cadgen.geometry.path import Path

GRID = 1e-6
"""Areas that share an edge are overlaid on this grid. In floating point, one can seem to lie wholly in the other."""


def pairs(points: Points | Sequence[complex]) -> Floats:
    """Complex points of any shape as (x, y) pairs on a last axis."""
    return np.array(points, complex, order="C")[..., None].view(np.float64)


def points_of(geometry: BaseGeometry) -> Points:
    coordinates = shapely.get_coordinates(geometry)
    return np.asarray(coordinates[:, 0] + 1j * coordinates[:, 1])


def spot(point: complex) -> Point:
    return Point(point.real, point.imag)


def inner_point(geometry: BaseGeometry) -> complex:
    return complex(points_of(geometry.representative_point())[0])


def line(curve: Path | Points | Sequence[complex]) -> LineString:
    return LineString(pairs(curve.vertices if isinstance(curve, Path) else curve))


def polygon(*sides: Path | Points | Sequence[complex]) -> Polygon:
    """The area inside sides that follow one another round it."""
    ring = np.concatenate([side.vertices if isinstance(side, Path) else np.asarray(side) for side in sides])
    ring = ring[np.abs(ring - np.concatenate([ring[-1:], ring[:-1]])) > 1e-6]
    return Polygon(pairs(ring) if len(ring) > 2 else None)


def strip(one: Path, other: Path) -> BaseGeometry:
    """The area between two curves that run the same way, and may touch."""
    return valid(polygon(one.vertices, other.vertices[::-1]))


def valid(area: BaseGeometry) -> BaseGeometry:
    """Itself; or, if its outline touches or crosses itself, all the ground that the outline encloses."""
    return area if area.is_valid else shapely.make_valid(area, method="structure", keep_collapsed=False)


def union(areas: Iterable[BaseGeometry]) -> BaseGeometry:
    """Of areas that may share edges."""
    return shapely.union_all(list(areas), grid_size=GRID)


def polygons(geometry: BaseGeometry, least_area: float = 1e-6) -> list[Polygon]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, Polygon) and part.area > least_area]


def lines(geometry: BaseGeometry) -> list[LineString]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, LineString) and part.length > 1e-6]


def moved(geometry: BaseGeometry, turn: complex, shift: complex) -> BaseGeometry:
    """Each point p taken to p * turn + shift."""
    return shapely.transform(geometry, lambda xy: pairs((xy[:, 0] + 1j * xy[:, 1]) * turn + shift))


def within(area: BaseGeometry, points: Points, distance: float = 0.0) -> Flags:
    """Whether each point is in an area, or no further from it than `distance`."""
    shapely.prepare(area)
    if not distance:
        return np.asarray(shapely.intersects_xy(area, points.real, points.imag))
    return np.asarray(shapely.dwithin(area, shapely.points(pairs(points)), distance))


def holds(area: BaseGeometry, point: complex) -> bool:
    return bool(shapely.intersects_xy(area, point.real, point.imag))


def is_far(bounds: Sequence[float], point: complex, reach: float = 0.0) -> bool:
    """Whether nothing within `reach` of a point can touch an area that has these bounds. It costs next to nothing."""
    west, south, east, north = bounds
    return max(west - point.real, point.real - east, south - point.imag, point.imag - north) > reach + 1


def clip(path: Path, area: BaseGeometry, *, inside: bool = True) -> list[Path]:
    """The parts of a path inside (or outside) an area, with their arcs and chainages kept."""
    if area.is_empty:
        return [] if inside else [path]
    if is_far(area.bounds, path.first, path.length):
        return [] if inside or path.length <= 1e-6 else [path.between(path.start, path.end)]
    cuts = {path.project(point)[0] for point in points_of(line(path).intersection(area.boundary)).tolist()}
    spans: list[list[float]] = []
    for low, high in pairwise([path.start, *sorted(c for c in cuts if path.start < c < path.end), path.end]):
        if high - low > 1e-6 and holds(area, path.point((low + high) / 2)) == inside:
            if spans and low - spans[-1][1] < 1e-5:
                spans[-1][1] = high
            else:
                spans.append([low, high])
    return [path.between(low, high) for low, high in spans]
