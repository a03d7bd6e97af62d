"""An opening in a wide median, behind the leg's line and crosswalk, by which cars turn back before the junction."""

from __future__ import annotations

import math

from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.kerbs.radii import tightest_kerb
from cadgen.layouts.intersection.legs import Leg
from cadgen.solve.tracking import Vehicle
from cadgen.standards import Standard

_LEAST_ISLAND = 4.0
"""Of the median that is left behind the line or the crosswalk."""


@frozen
class UTurn:
    """The median is open from chainage `start` to `end`. What is left of it ahead of that begins at `nose`."""

    nose: float
    start: float
    end: float


def turning_room(leg: Leg) -> float:
    """From the right of the innermost lane in, to the far side of the lanes out with their shoulder."""
    return (leg.entry.edges[1] - leg.exit.kerb)(0) - leg.cycle_band(leg.exit)


def turning_circle(standard: Standard) -> float:
    """The width that a car sweeps in turning back at full lock, with its clearance from the kerb."""
    car = Vehicle.named("car", standard)
    outer_side = tightest_kerb(standard) + car.width
    return outer_side + math.hypot(outer_side, car.overhang + car.wheelbase) + standard["kerb_clearance"]


def wants_u_turn(leg: Leg, standard: Standard) -> bool:
    """Unasked, only a street has one, where its median is wide and a car has room."""
    section, asked = leg.spec.section, leg.spec.keys.u_turn
    if asked is None:
        has_room = leg.two_way and turning_room(leg) >= turning_circle(standard)
        return section.urban and section.median >= standard["u_turn_median"] and has_room
    return asked and bool(section.median)


def fit_u_turn(leg: Leg, nose: float, behind: float, standard: Standard) -> UTurn:
    """`nose` is the median's, and `behind` the chainage of the leg's line or the back of its crosswalk."""
    width = leg.median_width(0)
    start = round_up(max(behind + _LEAST_ISLAND + width / 2, nose + 2 * width), 0.5)
    return UTurn(nose, start, start + standard["u_turn_opening"])
