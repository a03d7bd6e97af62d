"""The line that a careful driver takes through a turn.

1. Start from a plain line: the lane, one arc and the exit lane, with each change of curvature eased.
2. If the vehicle has little room on it, find how a touch of steering at each few metres moves every corner of it.
3. A linear programme picks the steering that leaves the most room, within the lock and the rate of steering.
4. Drive that line, and go back to 2 until it has room enough or gains no more.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.cores import on_standby
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points, unit, wrap
from cadgen.geometry.path import Path
from cadgen.solve.tracking import Body, Vehicle, drive

STEP = 0.5
"""Metres between the points of a line."""
ENOUGH = 0.15
"""Room, beyond each clearance, with which a driver is content."""
_KNOT = 3.0
_ROUNDS = 8
_FIRST_REACH = 1.5
"""The most, in metres, that one round may move the line sideways."""
_NUDGE = 1e-5
_EFFORT = 0.05
"""Metres of room that a driver gives up to save a radian of steering."""
_WORTH = 0.005
"""The least gain that is worth another round. A line that is far short of room is given up sooner."""
_ARRIVED = 0.05
"""How nearly the line must end in its lane, in metres: at its end, and `_ONWARD` metres on."""
_ONWARD = 5.0
_WATCHED = 4
"""The programme watches each corner of the vehicle at every so many steps, and wherever it is nearest to a wall."""


@frozen
class Wall:
    """Ground that the vehicle must miss by `clearance`."""

    area: BaseGeometry
    clearance: float = 0.0

    @cached_property
    def _edge(self) -> BaseGeometry:
        shapely.prepare(self.area)
        return shapely.MultiPolygon(planar.polygons(self.area, 0)).boundary

    def gaps(self, points: Points) -> Floats:
        """The distance of each point from it; negative inside."""
        if self._edge.is_empty:
            return np.full(points.shape, np.inf)
        distances = shapely.distance(self._edge, shapely.points(points.real, points.imag))
        return np.asarray(np.where(shapely.contains_xy(self.area, points.real, points.imag), -distances, distances))

    def away(self, points: Points, gaps: Floats) -> Points:
        """The direction in which each point gains room."""
        feet = planar.points_of(shapely.shortest_line(self._edge, shapely.points(points.real, points.imag)))[::2]
        return np.asarray(np.exp(1j * np.angle(points - feet)) * np.where(gaps < 0, -1, 1))


@frozen
class Course:
    """`walls` bind the whole vehicle, and `lane` only the middle of its bumper. `run` is the rate of steering: the
    metres that it takes to go from straight to full lock.
    """

    vehicle: Vehicle
    run: float
    walls: Sequence[Wall]
    lane: Wall

    def room(self, lines: Points) -> Floats:
        """The least to spare on each of the lines that are given side by side."""
        corners = extremes(drive(self.vehicle, lines))
        return np.asarray(np.min([w.gaps(corners).min(axis=(0, 2)) - w.clearance for w in self.walls], axis=0))


def extremes(bodies: Sequence[Body]) -> Points:
    """The points that sweep widest: each body's corners, and its sides at its axle."""
    return np.concatenate([body.points(body.ahead, 0, -body.behind) for body in bodies], axis=-1)


def eased(path: Path, run: float, count: int | None = None) -> Points:
    """Points along a path, with each change of its curvature spread over `run` metres."""
    chainages = np.linspace(path.start, path.end, count or round(path.length / STEP) + 1)
    step = chainages[1] - chainages[0]
    half = int(np.ceil(run / step / 2))
    beyond = step * np.arange(1, half + 1)
    points = path.points(np.concatenate([path.start - beyond[::-1], chainages, path.end + beyond]))
    return np.convolve(points, np.full(2 * half + 1, 1 / (2 * half + 1)), "valid").astype(complex)


def curvatures(line: Points) -> Floats:
    """At each inner point of a line, positive to the left."""
    steps = np.diff(line)
    return np.asarray(np.angle(steps[1:] / steps[:-1]) / ((np.abs(steps[1:]) + np.abs(steps[:-1])) / 2))


def tightest_radius(line: Points) -> float:
    return float(1 / np.abs(curvatures(line)).max())


def steer(course: Course, path: Path) -> Points:
    """The line of the bumper's middle that starts and ends as `path` does, with the most room in between."""
    wheel = _Wheel(course, path, eased(path, course.run))
    best = wheel.attempt(wheel.usual, wheel.plain)
    if best.merit > ENOUGH - _ARRIVED:
        return best.line
    latest, reach = wheel.attempt(wheel.usual), _FIRST_REACH
    for _ in range(_ROUNDS):
        if best.merit > ENOUGH - _ARRIVED or (found := wheel.improved(latest, reach)) is None:
            break
        turned, hoped = found
        if hoped < best.merit + _WORTH * max(1, -10 * hoped):
            break
        before, latest = latest, wheel.attempt(turned)
        reach /= 2 if latest.merit < before.merit else 1
        best = max(best, latest, key=lambda attempt: attempt.merit)
    return best.line


@frozen
class _Attempt:
    """`turned` is the curvature at each knot, and `gaps` those of the vehicle's `corners` from each wall."""

    turned: Floats
    line: Points
    corners: Points
    gaps: Sequence[Floats]
    lane_gaps: Floats
    astray: Floats
    merit: float


@frozen
class _Wheel:
    """A plain line, and the other ways to steer from its start to its end."""

    course: Course
    path: Path
    plain: Points

    @property
    def knots(self) -> int:
        return len(self._hats[0])

    @cached_property
    def _hats(self) -> Floats:
        """The curvature that each knot gives at each inner point. It runs straight from one knot to the next."""
        count = max(round(self.path.length / _KNOT), 4)
        places = np.linspace(0, count, len(self.plain) - 2)
        return np.asarray(np.maximum(1 - np.abs(places[:, None] - np.arange(count + 1)), 0))

    @cached_property
    def usual(self) -> Floats:
        """The curvature at each knot that comes nearest to the plain line's."""
        return np.asarray(np.linalg.lstsq(self._hats, curvatures(self.plain), rcond=None)[0])

    def lines(self, turned: Floats) -> Points:
        """A line for each column of curvatures."""
        steps = np.diff(self.plain)
        lengths, first = np.abs(steps)[:, None], ((1, 0), (0, 0))
        headings = np.angle(steps[0]) + np.pad(
            np.cumsum(self._hats @ turned * (lengths[1:] + lengths[:-1]) / 2, 0), first
        )
        return np.asarray(self.plain[0] + np.pad(np.cumsum(lengths * np.exp(1j * headings), 0), first))

    def _astray(self, line: Points) -> Floats:
        """How far a line's end lies to the left of the exit lane, and would lie a little further on."""
        at, aside = self.path.project(complex(line[-1]))
        heading = self.path.heading(at - STEP / 2)
        return np.array([aside, aside + _ONWARD * wrap(float(np.angle((line[-1] - line[-2]) / unit(heading))))])

    def attempt(self, turned: Floats, given: Points | None = None) -> _Attempt:
        course, lines = self.course, self.lines(turned[:, None]) if given is None else given[:, None]
        line, corners = lines[:, 0], extremes(drive(course.vehicle, lines))[:, 0]
        gaps, lane_gaps = [wall.gaps(corners) for wall in course.walls], course.lane.gaps(line)
        room = min(ENOUGH, *(own.min() - wall.clearance for own, wall in zip(gaps, course.walls, strict=True)))
        astray = self._astray(line)
        strayed = max(np.abs(astray).max() - _ARRIVED, 0) + max(course.lane.clearance - lane_gaps.min() - _ARRIVED, 0)
        return _Attempt(turned, line, corners, gaps, lane_gaps, astray, float(room - 10 * strayed))

    def _limits(self, now: _Attempt, lines: Points, moved: Points, reach: float) -> list[tuple[Floats, Floats, float]]:
        """Each thing that must stay within a limit either way: how it changes, what it is, and the limit."""
        lock, steps = 1 / self.course.vehicle.least_radius, np.diff(now.line)
        eye, apart = np.eye(self.knots), np.abs(steps[1:-1]).sum() / (self.knots - 1)
        sideways = (moved[1:] * np.exp(-1j * np.angle(steps))[:, None]).imag[:: round(2 * _KNOT / STEP)]
        astray = (np.array([self._astray(line) for line in lines.T]).T - now.astray[:, None]) / _NUDGE
        return [
            (eye, now.turned, lock),
            (np.diff(eye, axis=0), np.diff(now.turned), lock * apart / self.course.run),
            (sideways, np.zeros(len(sideways)), reach),
            (astray, now.astray, 0.0),
        ]

    def improved(self, now: _Attempt, reach: float) -> tuple[Floats, float] | None:
        """The best steering within `reach` of a line, and the room that it promises."""
        course, count = self.course, self.knots
        lines = self.lines(now.turned[:, None] + _NUDGE * np.eye(count))
        moved = (lines - now.line[:, None]) / _NUDGE
        corners = extremes(drive(course.vehicle, lines)).transpose(0, 2, 1)
        swung = (corners - now.corners[..., None]) / _NUDGE
        # The unknowns are the change at each knot, the steering effort there, and the room.
        rows: list[tuple[Floats, float, Floats]] = []
        for wall, gaps in zip(course.walls, now.gaps, strict=True):
            gain, spare = _linear(wall, now.corners, gaps, swung, reach)
            rows.append((-gain, 1, spare))
        gain, spare = _linear(course.lane, now.line, now.lane_gaps, moved, reach)
        rows.append((-gain, 0, spare))
        for change, value, limit in self._limits(now, lines, moved, reach):
            rows += [(sign * change, 0, limit - sign * value) for sign in (1, -1)]
        eye = np.eye(count)
        matrix = np.vstack(
            [
                *(np.hstack([left, 0 * left, np.full((len(left), 1), room)]) for left, room, _ in rows),
                *(np.hstack([sign * eye, -eye, np.zeros((count, 1))]) for sign in (1, -1)),
            ]
        )
        limits = np.concatenate([*(right for _, _, right in rows), self.usual - now.turned, now.turned - self.usual])
        costs = np.concatenate([np.zeros(count), np.full(count, _EFFORT * _KNOT), [-1]])
        bounds = [(0, 0), *[(None, None)] * (2 * count - 1), (None, ENOUGH)]  # It arrives with its wheels as they are.
        found = on_standby(_cheapest, costs, matrix, limits, bounds)
        return None if found is None else (now.turned + found[:count], float(found[-1]))


def _cheapest(costs: Floats, matrix: Floats, limits: Floats, bounds: Sequence[object]) -> Floats | None:
    """A few of these take a tenth of the time that scipy does to import."""
    from scipy.optimize import linprog

    found = linprog(costs, matrix, limits, bounds=bounds, options={"presolve": False})
    return np.asarray(found.x) if found.success else None


def _linear(wall: Wall, points: Points, gaps: Floats, moved: Points, reach: float) -> tuple[Floats, Floats]:
    """For the points that a round could bring to a wall: the room that each knot gains them, and what they have."""
    watched = np.zeros(gaps.shape, bool)
    watched[1:-1] = (gaps[1:-1] < gaps[:-2] - 1e-6) & (gaps[1:-1] <= gaps[2:])
    for _ in range(_WATCHED // 2):  # The nearest place moves as the line does.
        watched[1:-1] |= watched[:-2] | watched[2:]
    watched[::_WATCHED] = True
    near = watched & (gaps < wall.clearance + ENOUGH + reach)
    if not near.any():
        return np.zeros((0, moved.shape[-1])), np.zeros(0)
    # Only a move across its own track gains a point room: along it, the next point takes its place.
    across = 1j * np.exp(1j * np.angle(np.gradient(points, axis=0)[near]))
    away = across * (wall.away(points[near], gaps[near]) / across).real
    return (moved[near] * away.conjugate()[:, None]).real, gaps[near] - wall.clearance
