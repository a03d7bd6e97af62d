"""What a ramp must match where it meets another road: a place, a direction and a curvature, and the levels."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.element import unit
from cadgen.geometry.offset import Offset
from cadgen.layouts.interchange.roadway import Roadway
from cadgen.layouts.road import Road

_STEP = 0.5
"""Metres over which a surface's slope is measured."""


@frozen
class Pose:
    point: complex
    heading: float
    curvature: float = 0.0

    def reversed(self) -> Pose:
        return Pose(self.point, self.heading + math.pi, -self.curvature)

    def ahead(self, distance: float) -> Pose:
        return Pose(self.point + distance * unit(self.heading), self.heading)


@frozen
class Tie:
    """A ramp's `level` at one end, and the `grade` away from there that holds at least as far as `hold`.

    `fall` is its crossfall there, to traffic's right.
    """

    level: float
    grade: float
    hold: float
    fall: float | None = None

    def height(self, distance: float) -> float:
        return self.level + self.grade * distance


def pose_beside(road: Road, line: Offset, chainage: float, way: int) -> Pose:
    """On a line of a road, facing up (1) or down (-1) its chainage."""
    bend = road.axis.curvature(chainage)
    stretch = 1 - bend * line(chainage)
    heading = road.axis.heading(chainage) + math.atan2(line.slope(chainage), stretch)
    pose = Pose(road.point(line, chainage), heading, bend / stretch)
    return pose if way > 0 else pose.reversed()


def tie_beside(host: Roadway, line: Offset, sign: int, chainage: float, way: int) -> Tie:
    """The surface of one side of a road, carried out to a line and on in one direction."""
    track = host.levels.track(line, np.array([chainage - way * _STEP, chainage]), 0)
    grade = float((track.heights[1] - track.heights[0]) / track.run[1])
    fall = host.levels.banking.at(chainage)[sign < 0]
    return Tie(float(track.heights[1]), grade, host.standard["gore_length"], fall)


@frozen
class Joint:
    """An end of a ramp that has no nose: a leg of a junction, or one carriageway of a two-way road that forks.

    `pose` looks along the ramp from where its curves may begin. Behind that, `undrawn` metres are the junction's.
    At a fork the ramp starts with the `widening` of the lanes that it continues.
    """

    pose: Pose
    tie: Tie
    junction: str | None = None
    carriageway: str | None = None
    undrawn: float = 0.0
    widening: float | None = None
    road: Roadway | None = None
    """The link road that forks."""

    def lengthened(self, more: float) -> Joint:
        """With more of its junction's leg, on the same grade."""
        tie = replace(self.tie, hold=self.tie.hold + more)
        return replace(self, pose=self.pose.ahead(more), tie=tie, undrawn=self.undrawn + more)
