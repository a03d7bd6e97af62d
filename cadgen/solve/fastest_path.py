"""The fastest path through a roundabout, its radii and their speeds. Traffic goes round anticlockwise.

1. Fit a cubic spline to a rough guide.
2. At each half metre of it, find how far it may move to either side and keep its clearances.
3. A quadratic programme moves it to where its greatest curvature is least, and then its integral of curvature squared.
4. Go back to 2 until it stays where it is.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.path import Path, distances_along
from cadgen.standards import Standard

Limit = tuple[BaseGeometry, float]
"""A line or an area, and the metres by which a path must miss it."""

_Rows = NDArray[np.bool_]

STRAIGHT = 10_000.0
"""The radius, in metres, that stands for no curve at all."""
TOLERANCE = 0.05
"""The most by which a path may fall short of a clearance, in metres. That makes it faster, never slower."""
_KNOT = 2.5
"""Metres between the spline's knots."""
_SAMPLES = 5
"""Points of the path from one knot to the next."""
_POST = 0.197
"""Metres between the points that stand for a limit. No round length divides by it, so rounding adds no point."""
_REACH = 2.0
"""The most, in metres, that one round may move the path sideways."""
_END_SLIDE = 10.0
"""The most by which an end may lie to the side of the guide's, in metres, where no limit holds it."""
_ROUNDS = 40
_SETTLED = 0.02
"""A round that moves the path by fewer metres than this is the last."""
_PEAK_WEIGHT = 1000.0
"""The greatest curvature counts as this many metres of path. That brings it within 1 % of its least; any more would
buy that last part with a much tighter entry."""
_SPLINE_PEAK_WEIGHT = 1.0
"""Next to nothing, which leaves only the integral."""
_TRESPASS_WEIGHT = 1e4
"""The cost of a clearance that is a metre short. Allowing it at a price gives every round an answer."""
_MOVE_WEIGHT = 1e-6
"""The cost of moving a knot by a metre, which picks the nearest of several straight paths."""
_BROKEN, _TAUT = 1e-7, 1e-4
"""A constraint is broken if it is short by more than the first, and binds if it has less than the second to spare."""


class NoRoomError(ValueError):
    """No path keeps its clearances. The corridor is narrowest `at` a point, and the best is `short` metres short."""

    def __init__(self, at: complex, short: float) -> None:
        super().__init__(at, short)
        self.at, self.short = at, short


class FastestPaths(NamedTuple):
    """Each as points about half a metre apart. An entry is slow enough only if it is on both."""

    steady: Points
    """The fastest at its slowest point. It tightens its entry to ease the ring."""
    spline: Points
    """A draughtsman's spline: the least integral of curvature squared. It enters faster, and brakes for the ring."""


def fastest_paths(guide: Path, limits: Sequence[Limit]) -> FastestPaths:
    """The smoothest paths that pass each limit on the side that the guide does.

    The guide may be rough, and too near a limit, but must not cross one. A path starts and ends abreast of the
    guide's ends, wherever across the road is fastest, so the limits should run as far as the guide does.
    Raises `NoRoomError` if the corridor is too narrow.
    """
    basis = _basis(max(round(guide.length / _KNOT + 0.01), 4))
    posts = [_Posts(limits, clearance) for clearance in sorted({clearance for _, clearance in limits})]
    corridor = _Corridor(basis, limits, posts, *guide.frames(np.array([guide.start, guide.end])))
    steady = corridor.smoothest(guide.points(np.linspace(guide.start, guide.end, len(basis.value))), _PEAK_WEIGHT)
    return FastestPaths(steady, corridor.smoothest(steady, _SPLINE_PEAK_WEIGHT))


@frozen
class _Corridor:
    """`ends` are the guide's, and `ahead` its directions there."""

    basis: _Basis
    limits: Sequence[Limit]
    posts: Sequence[_Posts]
    ends: Points
    ahead: Points

    def smoothest(self, line: Points, peak_weight: float) -> Points:
        binding = None
        for _ in range(_ROUNDS):
            spline = _Spline.through(line, self.basis, 1j * self.ahead)
            right, left = _room(spline, self.posts, self.ends)
            moves, binding = _best_moves(spline, right, left, peak_weight, binding)
            line = spline.points + self.basis.value @ (moves * spline.sideways)
            if np.abs(line - spline.points).max() < _SETTLED:
                break
        if (short := _shortfall(line, self.limits)) is not None:
            raise NoRoomError(complex(line[np.argmax(right - left)]), short)
        return line


@frozen
class _Basis:
    """What each control point gives to each point of a spline, and to its first and second derivatives."""

    value: Floats
    first: Floats
    second: Floats
    fit: Floats
    """The control points that come nearest to some points."""


@lru_cache(maxsize=64)
def _basis(spans: int) -> _Basis:
    from scipy.interpolate import BSpline

    splines = BSpline(np.arange(-3.0, spans + 4), np.eye(spans + 3), 3)
    places = np.linspace(0, spans, spans * _SAMPLES + 1)
    value, first, second = (splines(places, order) for order in range(3))
    return _Basis(value, first, second, np.linalg.solve(value.T @ value, value.T))


@frozen
class _Spline:
    """`left` is the unit normal at each point, and `sideways` the direction in which each control point may move."""

    basis: _Basis
    controls: Points
    points: Points
    left: Points
    sideways: Points

    @staticmethod
    def through(line: Points, basis: _Basis, across_ends: Points) -> _Spline:
        """The spline with evenly spaced knots that follows a line. Its ends move along `across_ends`."""
        chainages = distances_along(line)
        even = np.interp(np.linspace(0, chainages[-1], len(line)), chainages, line)
        controls = line[0] + basis.fit @ (even - line[0])
        left = 1j * np.exp(1j * np.angle(basis.first @ controls))
        sideways = np.pad(left[::_SAMPLES], 1)
        sideways[:3], sideways[-3:] = across_ends
        return _Spline(basis, controls, basis.value @ controls, left, sideways)

    def shifts(self) -> Floats:
        """How far each point goes to the left when each control point moves a metre."""
        return np.asarray(self.basis.value * (self.sideways * self.left.conjugate()[:, None]).real)

    def bending(self) -> tuple[Floats, Floats, Floats, Floats]:
        """At each knot: the curvature, what a metre's move of each control point adds to it, the metres from knot to
        knot, and the share by which that move stretches them.
        """
        first, second = self.basis.first[::_SAMPLES], self.basis.second[::_SAMPLES]
        velocity, acceleration = (first @ self.controls)[:, None], (second @ self.controls)[:, None]
        span = np.abs(velocity)
        curvature = (acceleration / velocity).imag / span
        swing = first * self.sideways / velocity
        gain = ((second * self.sideways - acceleration * swing) / velocity).imag / span - curvature * swing.real
        return curvature[:, 0], gain, span[:, 0], swing.real


class _Posts:
    """Close points along the edges of all the limits that have one clearance."""

    def __init__(self, limits: Sequence[Limit], clearance: float) -> None:
        from scipy.spatial import KDTree

        edges = shapely.segmentize([shape for shape, own in limits if own == clearance], _POST)
        self.clearance, self.points = clearance, planar.points_of(shapely.GeometryCollection(list(edges)))
        self.tree = KDTree(planar.pairs(self.points))


def _room(spline: _Spline, limits: Sequence[_Posts], ends: Points) -> tuple[Floats, Floats]:
    """The least and the greatest move to the left that each point may make in this round."""
    from scipy.spatial import KDTree

    least, most = np.full(len(spline.points), -_REACH), np.full(len(spline.points), _REACH)
    slid = ((spline.points[[0, -1]] - ends) / spline.left[[0, -1]]).real
    least[[0, -1]], most[[0, -1]] = np.maximum(-_END_SLIDE - slid, -_REACH), np.minimum(_END_SLIDE - slid, _REACH)
    tree = KDTree(planar.pairs(spline.points))
    for posts in limits:
        radius = max(posts.clearance, _POST + _KNOT / _SAMPLES / 2)  # With less, a post could slip between two points.
        near = tree.sparse_distance_matrix(posts.tree, radius + _REACH, output_type="ndarray")
        seen = (posts.points[near["j"]] - spline.points[near["i"]]) * spline.left.conjugate()[near["i"]]
        abreast = np.abs(seen.imag) < radius
        point, aside = near["i"][abreast], seen.real[abreast]
        blocked = np.sqrt(np.maximum(posts.clearance**2 - seen.imag[abreast] ** 2, 0))
        np.minimum.at(most, point[aside > 0], (aside - blocked)[aside > 0])
        np.maximum.at(least, point[aside <= 0], (aside + blocked)[aside <= 0])
    return least, most


def _best_moves(
    spline: _Spline, least: Floats, most: Floats, peak_weight: float, binding: _Rows | None
) -> tuple[Floats, _Rows]:
    """The move of each control point that makes the path smoothest, as far as its curvature is linear in them.

    It also gives the constraints that bind, which make the next round quicker.
    """
    curvature, gain, span, stretch = spline.bending()
    count, shifts = len(spline.controls), spline.shifts()
    energy = np.sqrt(span)[:, None] * (gain + curvature[:, None] * stretch / 2)
    # The unknowns are the moves, the greatest curvature, and the most by which a clearance is short.
    hessian = np.diag([*[_MOVE_WEIGHT] * count, peak_weight, _TRESPASS_WEIGHT])
    hessian[:count, :count] += energy.T @ energy
    slope = np.pad(energy.T @ (np.sqrt(span) * curvature), (0, 2))
    blocks = [(gain, (1, 0)), (-gain, (1, 0)), (shifts, (0, 1)), (-shifts, (0, 1))]
    rows = np.vstack([np.hstack([block, np.tile(slack, (len(block), 1))]) for block, slack in blocks])
    best, binding = _least_quadratic(
        hessian, slope, rows, np.concatenate([-curvature, curvature, least, -most]), binding
    )
    return best[:count], binding


def _least_quadratic(
    hessian: Floats, slope: Floats, rows: Floats, floors: Floats, likely: _Rows | None
) -> tuple[Floats, _Rows]:
    """The x with `rows @ x >= floors` that makes `x @ hessian @ x / 2 + slope @ x` least, and the rows that bind.

    A change of variables makes it the nearest point of a polyhedron, whose dual is non-negative least squares. That
    is solved on the `likely` rows, and again with any that its answer breaks.
    """
    from scipy.linalg import solve_triangular
    from scipy.optimize import nnls

    unscale = solve_triangular(np.linalg.cholesky(hessian), np.eye(len(hessian)), lower=True, check_finite=False).T
    free, target = -unscale @ (unscale.T @ slope), np.eye(len(hessian) + 1)[-1]
    used = np.arange(len(rows)) % _SAMPLES == 0 if likely is None else likely | np.roll(likely, 1) | np.roll(likely, -1)
    while True:
        dual = np.vstack([(rows[used] @ unscale).T, floors[used] - rows[used] @ free])
        dual /= np.linalg.norm(dual, axis=0)
        residual = dual @ nnls(dual, target, maxiter=30 * len(rows))[0] - target
        best = np.asarray(free - unscale @ residual[:-1] / residual[-1])
        spare = rows @ best - floors
        if not (broken := ~used & (spare < -_BROKEN)).any():
            return best, spare <= spare.min() + _TAUT
        used |= broken & (spare <= np.roll(spare, 1)) & (spare <= np.roll(spare, -1)) | (spare == spare[broken].min())


def _shortfall(line: Points, limits: Sequence[Limit]) -> float | None:
    """The most metres by which a line is too near a limit, or None if it keeps clear of them all."""
    drawn = planar.line(line)
    shapely.prepare(drawn)
    broken = [(shape, own) for shape, own in limits if shapely.dwithin(drawn, shape, max(own - TOLERANCE, 0))]
    return max((clearance - float(drawn.distance(shape)) for shape, clearance in broken), default=None)


def fitted_radii(path: Points, over: float = 20) -> Floats:
    """At each point, the radius of the arc through the ends and the middle of the `over` metres of path round it.

    Metres, positive to the left, and no larger than `STRAIGHT`. Near an end, it is that of the last whole stretch.

    >>> round(float(fitted_radii(30 * np.exp(-1j * np.linspace(0, 2, 200)))[0]), 1)
    -30.0
    """
    chainages = distances_along(path)
    half = min(over, chainages[-1]) / 2
    middles = np.clip(chainages, half, chainages[-1] - half)
    behind, middle, ahead = (np.interp(middles + step, chainages, path) for step in (-half, 0, half))
    curvature = 2 * np.sin(np.angle((ahead - middle) / (middle - behind))) / np.abs(ahead - behind)
    bent = np.abs(curvature) > 1 / STRAIGHT
    return np.asarray(np.divide(1, curvature, out=np.full(len(path), STRAIGHT), where=bent))


class Radii(NamedTuple):
    """R1, R2 and R3 of a through path, in metres and positive. Each is `STRAIGHT` if the path has no such curve."""

    entry: float
    ring: float
    exit: float


def through_radii(path: Points, centre: complex, diameter: float, over: float = 20) -> Radii:
    """The tightest curves to the right on the way in, to the left on the ring, and to the right on the way out.

    `diameter` is the inscribed circle's. A bend more than `over` metres outside it is the road's, and does not count.
    """
    radii, outside = fitted_radii(path, over), np.abs(path - centre) - diameter / 2
    entering, near = np.arange(len(path)) <= np.argmin(outside), outside <= over
    return Radii(
        _tightest(-radii[near & entering]), _tightest(radii[outside <= 0]), _tightest(-radii[near & ~entering])
    )


def _tightest(radii: Floats) -> float:
    return float(radii[radii > 0].min(initial=STRAIGHT))


def path_speed(radius: float, banked: bool, standard: Standard) -> float:
    """Km/h on a radius of either sign, in metres. R1, R3 and R5 are `banked` at +2 %; R2 and R4 fall away at -2 %.

    >>> from cadgen.standards import built_in
    >>> round(path_speed(50, True, built_in()), 1), round(path_speed(50, False, built_in()), 1)
    (39.7, 36.3)
    """
    if banked:
        return float(standard["fastest_banked_factor"] * abs(radius) ** standard["fastest_banked_power"])
    return float(standard["fastest_adverse_factor"] * abs(radius) ** standard["fastest_adverse_power"])
