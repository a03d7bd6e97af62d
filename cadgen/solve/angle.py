"""The least crossing angle at which a minor-road driver can see the major-road car one stopping distance away."""

from __future__ import annotations

from math import asin, atan, ceil, cos, degrees, floor, hypot, pi, radians, sin, sqrt, tan

from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up, threshold
from cadgen.solve.stopping import stopping_distance, stopping_formula
from cadgen.standards import Standard

NO_LIMIT = 4.0 + 1e-6
"""The paper reports through angles up to this as "no limit"."""


@frozen
class Crossing:
    """The two roads. `major_lanes` counts one direction, and `median` includes its marginal strips."""

    major_speed: float
    minor_speed: float
    major_lanes: int
    major_lane_width: float
    minor_lane_width: float
    median: float
    turn_radius: float


@frozen
class MinimumAngle:
    """Degrees; None where a movement sets no limit."""

    through: float | None
    left_turn: float | None
    speed_on_looking: float | None

    @property
    def exact(self) -> float | None:
        return max((angle for angle in (self.through, self.left_turn) if angle is not None), default=None)

    @property
    def recommended(self) -> float | None:
        return None if self.exact is None else round_up(self.exact, 5)


def minimum_angle(crossing: Crossing, standard: Standard) -> MinimumAngle:
    through = through_angle(crossing.major_speed, crossing.minor_speed, standard)
    return MinimumAngle(through, *(left_turn_angle(crossing, standard) or (None, None)))


def through_angle(major_speed: float, minor_speed: float, standard: Standard) -> float | None:
    """The sine rule on the sight triangle, with the table values.

    >>> from cadgen.standards import built_in
    >>> round(through_angle(80, 40, built_in()), 2)
    63.76
    """
    field = radians(standard.at("field_of_view", minor_speed))
    ratio = stopping_distance(minor_speed, standard) / stopping_distance(major_speed, standard)
    if ratio * sin(field) > 1:
        return None
    angle = degrees(pi - field - asin(ratio * sin(field)))
    return angle if angle > NO_LIMIT else None


def left_turn_angle(crossing: Crossing, standard: Standard) -> tuple[float, float] | None:
    """The largest limit over the speeds at which the driver may look, and the speed that gives it."""
    speeds = range(ceil(crossing.turn_radius), floor(crossing.minor_speed) + 1)
    limits = ((_limit_on_looking(crossing, speed, standard), float(speed)) for speed in speeds)
    return max(((angle, speed) for angle, speed in limits if angle is not None), default=None)


def _limit_on_looking(crossing: Crossing, speed: float, standard: Standard) -> float | None:
    radius = crossing.turn_radius + crossing.minor_lane_width / 2
    lane = crossing.turn_radius - (crossing.major_lanes - 0.5) * crossing.major_lane_width - crossing.median
    if abs(lane) >= radius:
        return None
    conflict = sqrt(radius**2 - lane**2)
    own, major = stopping_formula(speed, standard), stopping_formula(crossing.major_speed, standard)
    field = radians(standard["field_at_rest"] - standard["field_narrowing"] * speed)

    def arc(angle: float) -> float:
        return radius * (atan(lane / conflict) + pi / 2 - angle)

    def sees(angle: float) -> bool:
        meeting = lane / tan(angle) + radius / sin(angle)
        tangent = hypot(meeting - radius * sin(angle), lane + radius * cos(angle))
        return (own - arc(angle) + tangent) * sin(field) >= (major + meeting - conflict) * sin(pi - field - angle)

    # Come down from a right angle to the first angle at which the car drops out of view.
    blind = next((degree for degree in range(90, 0, -1) if not sees(radians(degree))), None)
    if blind is None or blind == 90:
        return None
    angle = threshold(sees, radians(blind), radians(blind + 1))
    return degrees(angle) if arc(angle) <= own else None
