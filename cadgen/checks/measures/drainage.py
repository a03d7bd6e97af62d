"""Where water stands on a junction's surface, and how that surface tilts under turning traffic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.geometry.planar import within
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels.finished import FinishedSurface, Kerb
from cadgen.layouts.intersection.levels.through import REACH, located
from cadgen.layouts.intersection.movements import Movement
from cadgen.words import Phrase

_STEP = 0.5
_AT_KERB = 0.6
"""A gully at the kerb takes the water from this far out."""
_HALF_TRACK = 1.0
"""Metres from the middle of a vehicle to its wheels."""
_TURNING = 1 / 150
"""A path that curves less than this is not turning."""
_BROAD = 0.2
"""A face that is narrower than this has no slope worth the name."""
_ROUNDING = 1e-6


@frozen
class LowPoint:
    """Water stands `depth` deep here before it spills. With no `kerb`, it lies out in the pavement."""

    name: str
    at: complex
    level: float
    depth: float
    kerb: Phrase | None


@frozen
class Gutter:
    """The longest stretch of a kerb to which water runs, and along which it does not run on."""

    name: str
    kerb: Phrase
    legs: Sequence[Leg]
    length: float
    at: complex


@frozen
class Spot:
    """The worst of something, and where it is."""

    value: float
    at: complex


@frozen
class Drainage:
    """`flat` is the largest flat patch, in square metres, and `steepest` a slope in percent."""

    low_points: Sequence[LowPoint]
    gutters: Sequence[Gutter]
    flat: Spot
    steepest: Spot

    @staticmethod
    def of(grading: FinishedSurface) -> Drainage:
        kerbs = list(grading.kerbs())
        gutters = [_gutter(grading, kerb) for kerb in kerbs]
        return Drainage(list(_low_points(grading, kerbs)), gutters, _flattest(grading), _steepest(grading))


def _low_points(grading: FinishedSurface, kerbs: Sequence[Kerb]) -> Iterator[LowPoint]:
    """Numbered from the lowest. Water leaves only along the legs, as if every edge were kerbed."""
    tin, least = grading.tin, grading.junction.standard["puddle_depth"]
    lines = [planar.line(kerb.path) for kerb in kerbs]
    ends = grading.surface.outline.exterior.difference(shapely.union_all(lines).buffer(0.01, cap_style="flat"))
    outlets = np.flatnonzero(within(ends.buffer(0.02), tin.nodes[: tin.rim])).tolist()
    hollows = [(node, depth) for node, depth in tin.hollows(grading.paved, outlets) if depth >= least]
    for number, (node, depth) in enumerate(sorted(hollows, key=lambda hollow: tin.levels[hollow[0]]), 1):
        at = complex(tin.nodes[node])
        gaps = shapely.distance(lines, planar.spot(at))
        kerb = kerbs[int(gaps.argmin())].words if gaps.min() <= _AT_KERB else None
        yield LowPoint(f"G{number}", at, float(tin.levels[node]), depth, kerb)


def _gutter(grading: FinishedSurface, kerb: Kerb) -> Gutter:
    tin, path, least = grading.tin, kerb.path, grading.junction.standard["least_grade"] / 100
    stations = np.linspace(path.start, path.end, int(path.length / _STEP) + 2)
    points, tangents = path.frames(stations)
    levels, aside = tin.heights(points), 1j * _STEP * tangents
    beside = np.where(within(grading.surface.pavement, points + aside), points + aside, points - aside)
    collects = tin.heights(beside) > levels - _ROUNDING
    flat = np.abs(np.diff(levels) / np.diff(stations)) < least - 10 * _ROUNDING
    changes = np.flatnonzero(np.diff(np.concatenate([[0], flat & collects[1:], [0]])))
    start, end = max(stations[changes].reshape(-1, 2).tolist(), key=lambda run: run[1] - run[0], default=(0, 0))
    return Gutter(kerb.name, kerb.words, kerb.legs, end - start, path.point((start + end) / 2))


def _flattest(grading: FinishedSurface) -> Spot:
    tin, least = grading.tin, grading.junction.standard["least_grade"] / 100
    flat = tin.faces[grading.paved & (np.abs(tin.slopes) < least - 10 * _ROUNDING)]
    patches = planar.polygons(shapely.union_all(shapely.polygons(planar.pairs(tin.nodes[flat]))))
    largest = max(patches, key=lambda patch: patch.area, default=None)
    return Spot(largest.area, planar.inner_point(largest)) if largest else Spot(0.0, grading.centre)


def _steepest(grading: FinishedSurface) -> Spot:
    tin = grading.tin
    slopes = np.abs(tin.slopes) * (grading.paved & (tin.breadths > _BROAD))
    return Spot(100 * float(slopes.max()), complex(tin.middles[slopes.argmax()]))


def turn_paths(junction: Junction, movement: Movement) -> list[Path]:
    """The middle of its slip lane, or of its outer lanes."""
    island = junction.slip(movement.entry) if movement.move == "R" else None
    return [island.slip] if island and island.slip else [junction.lane_path(movement, side) for side in (0, -1)]


def adverse_fall(grading: FinishedSurface, paths: Sequence[Path]) -> Spot:
    """The most, in percent, by which the surface falls to the outside of a turn, across a vehicle's track."""
    worst = Spot(0.0, grading.centre)
    for path in paths:
        stations = np.linspace(path.start, path.end, int(path.length / _STEP) + 2)
        points, tangents = path.frames(stations)
        bends = np.array([path.curvature(at) for at in stations.tolist()])
        left, outline = 1j * _HALF_TRACK * tangents, grading.surface.outline
        falls = 100 * grading.tin.rises(points, left) * np.sign(bends)
        falls *= within(outline, points + left) & within(outline, points - left)
        falls *= np.abs(bends) >= min(_TURNING, np.abs(bends).max())
        if falls.max() > worst.value:
            worst = Spot(float(falls.max()), complex(points[falls.argmax()]))
    return worst


def nearest_leg(legs: Sequence[Leg], point: complex) -> tuple[Leg, float]:
    """The leg whose centre line is nearest to a point, and how far along it the point lies."""
    leg = min(legs, key=lambda leg: round(planar.line(leg.axis.between(0, REACH)).distance(planar.spot(point)), 3))
    return leg, max(float(located(leg, np.array([point]))[0][0]), 0.0)
