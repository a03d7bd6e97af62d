"""A sign that is wanted, and the places in which it would serve."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Span
from cadgen.geometry.roots import round_down
from cadgen.geometry.shift import shifted
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.signs.kinds import CROSSING, KEEP_RIGHT, NO_ENTRY, SPEED_LIMIT, Kind
from cadgen.solve import KMH
from cadgen.standards import Standard

ANYWHERE = (-math.inf, math.inf)
TURNING_SPEED = 20.0
"""Of the drivers who read a sign from within a junction."""
ASIDE = 15.0
"""A post is looked for so far beside its lanes, which is beyond a cycle lane or the flare of a corner."""
SLACK = 50.0
"""How far a sign may move that has no line or nose to stand by."""
NEAR = 10.0
"""How far one may move that has."""
_EYE_INSET = 1.75
"""From the edge of a lane to its driver."""


@frozen
class Stream:
    """Traffic that runs up (`way` 1) or down (-1) the chainages of an axis, within `span`, with `edge` on its right."""

    axis: Path
    way: int
    edge: Offset
    speed: float
    span: Span = ANYWHERE

    @staticmethod
    def entering(leg: Leg, end: float = math.inf) -> Stream:
        return Stream(leg.axis, -1, leg.entry.edges[-1], leg.speed, (0, end))

    @staticmethod
    def leaving(leg: Leg) -> Stream:
        return Stream(leg.axis, 1, leg.whole_exit.edges[-1], leg.speed, (0, math.inf))

    def beside(self, chainages: Floats, asides: Floats) -> Points:
        """A row for each chainage, of the points so far to the right of its edge."""
        points, tangents = self.axis.frames(chainages)
        edges = np.array([self.edge(at) for at in chainages.tolist()])
        return np.asarray(points[:, None] + 1j * tangents[:, None] * (edges[:, None] - self.way * asides))


@frozen
class Want:
    """It is best at chainage `at`, and serves from `early` metres before that to `late` after, up to `reach` aside.

    `hand` is 1 on the drivers' right, -1 on their left, and 0 on the stream's edge itself. `face` tells the signs of
    one kind apart. One that is read from a fixed place has that `viewpoint`.
    """

    kind: Kind
    stream: Stream
    at: float
    early: float
    late: float
    face: str = ""
    hand: int = 1
    reach: float = ASIDE
    viewpoint: complex | None = None
    island: BaseGeometry | None = None
    """Where it stands by choice."""
    hazard: float | None = None
    """The chainage of what it warns of, which `at` is the least distance before."""
    on_road: complex | None = None
    """A point of the road by which it is set out, if that is not its stream's axis."""
    is_small: bool = False
    """Whether it has the least size that a cramped place may use."""
    otherwise: Want | None = None
    """What serves if this has no place."""

    def eyes(self, chainages: Floats, standard: Standard) -> Points:
        """From where it is read, standing at each chainage."""
        if self.viewpoint is not None:
            return np.full(len(chainages), self.viewpoint)
        stream, inset = self.stream, -_EYE_INSET if self.hand > 0 else _EYE_INSET * (2 + self.hand)
        back = stream.way * stream.speed / KMH * standard["sign_reading_time"]
        return stream.beside(chainages - back, np.array([inset]))[:, 0]

    def moved(self, by: complex) -> Want:
        return replace(
            self,
            stream=replace(self.stream, axis=shifted(self.stream.axis, by)),
            viewpoint=None if self.viewpoint is None else self.viewpoint + by,
            island=None if self.island is None else shifted(self.island, by),
            otherwise=self.otherwise and self.otherwise.moved(by),
            on_road=None if self.on_road is None else self.on_road + by,
        )


def ahead_of(kind: Kind, stream: Stream, hazard: float, distance: float, face: str = "") -> Want:
    """It stands nearer than `distance` only where there is no other place."""
    return Want(kind, stream, hazard - stream.way * distance, SLACK, distance, face, hazard=hazard)


def warning(kind: Kind, stream: Stream, hazard: float, standard: Standard, face: str = "") -> Want:
    return ahead_of(kind, stream, hazard, standard.at("sign_warning_distance", stream.speed), face)


def speed_limit(stream: Stream, at: float, speed: float) -> Want:
    return Want(SPEED_LIMIT, stream, at, 2 * NEAR, SLACK, f"{round_down(speed, 5):g}")


def exit_limit(leg: Leg, stream: Stream, clear: float, standard: Standard) -> Want:
    """For the drivers who leave by a leg, which is `clear` of its junction from that chainage."""
    at = clear + standard["sign_limit_distance"]
    return replace(speed_limit(stream, at, leg.speed), on_road=leg.road.point(leg.exit.lane(0), at))


def crossing_sign(stream: Stream, edges: Span) -> Want:
    """Before the crosswalk that lies between two chainages, or else just beyond it."""
    near = edges[stream.way < 0]
    return Want(CROSSING, stream, near - stream.way, NEAR, edges[1] - edges[0] + NEAR / 2)


def keep_right(leg: Leg, way: int, tip: float, length: float) -> Want:
    """On the middle of a leg's island, facing the traffic that comes to its `tip`."""
    middle = (leg.entry.median + leg.exit.median) * 0.5
    want = Want(KEEP_RIGHT, Stream(leg.axis, way, middle, TURNING_SPEED), tip, 0, min(length, NEAR), hand=0)
    return replace(want, otherwise=replace(want, is_small=True))


def no_entries(leg: Leg, at: float) -> list[Want]:
    """On both sides of a one-way approach; and outside an exit ramp that shares its mouth with an entry ramp."""
    if not leg.entry.lanes or (leg.exit.lanes and not leg.is_ramp):
        return []
    sides = [(leg.entry, -1)] if leg.exit.lanes else [(leg.entry, -1), (leg.exit, 1)]
    return [
        Want(NO_ENTRY, Stream(leg.axis, 1, side.edges[-1], TURNING_SPEED), at, 2, 1.5 * NEAR, hand=hand)
        for side, hand in sides
    ]
