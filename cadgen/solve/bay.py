"""The central waiting bay, in which minor-road traffic crosses the major road in two stages."""

from __future__ import annotations

from math import floor, radians, sin, tan

from cadgen.frozen import frozen
from cadgen.solve.queues import gap_capacity, saturation
from cadgen.standards import Standard

WIDEST_STRIP = 40.0


def waiting_lane_length(*, strip_width: float, lane_width: float, angle: float) -> float:
    """Length in metres of a waiting lane that crosses the central strip at `angle` degrees.

    >>> round(waiting_lane_length(strip_width=9, lane_width=3, angle=30), 2)
    12.8
    """
    skew = radians(min(angle, 180 - angle))
    return max(strip_width / sin(skew) - lane_width / tan(skew), 0.0)


def lane_capacity(major_flow: float, standard: Standard) -> float:
    """Of one waiting lane, against the through and right flow of one direction."""
    return gap_capacity(major_flow, standard["gap_one_way"], standard["follow_up"])


@frozen
class Bay:
    """The waiting lanes of one minor approach. Each is an M/M/1 queue."""

    width: float
    lanes: int
    lane_width: float
    angle: float
    car_length: float

    @property
    def length(self) -> float:
        return waiting_lane_length(strip_width=self.width, lane_width=self.lane_width, angle=self.angle)

    @property
    def cars(self) -> int:
        return floor(self.length / self.car_length + 1e-9)

    def overflow(self, flow: float, capacity: float) -> float:
        """The probability that a lane holds more cars than fit. `flow` is that of all lanes, `capacity` of one."""
        return min(saturation(flow / self.lanes, capacity), 1.0) ** (self.cars + 1)

    def largest_flow(self, capacity: float, overflow: float) -> float:
        """The flow of all lanes at which they overflow with a given probability."""
        return float(self.lanes * capacity * overflow ** (1 / (self.cars + 1)))
