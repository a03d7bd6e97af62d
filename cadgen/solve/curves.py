"""What a curve asks of a road: superelevation, width, and the speed at which it is met."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from cadgen.geometry.roots import round_up
from cadgen.solve import KMH
from cadgen.solve.tracking import Vehicle
from cadgen.standards import Standard

BANKED_RADII = {4.0: "radius_banked_4", 6.0: "radius_banked_6", 8.0: "radius_banked_8"}
"""The least radii, by superelevation in percent."""
_GRAVITY = 127
"""In (km/h) squared for each metre, as in V^2 / 127 R = e + f."""


def needed_superelevation(radius: float, speed: float, standard: Standard) -> float:
    """In percent, to the next half: from the crossfall, straight in curvature through each of the code's least radii.

    >>> from cadgen.standards import built_in
    >>> [needed_superelevation(radius, 120, built_in()) for radius in (5500, 2500, 810, 680, 300)]
    [0.0, 2.5, 4.0, 7.0, 8.0]
    """
    unbanked = standard.at("radius_unbanked", speed)
    if radius >= unbanked:
        return 0.0
    rows = [(unbanked, standard["crossfall"]), *((standard.at(name, speed), e) for e, name in BANKED_RADII.items())]
    least = {1 / row: e for row, e in reversed(rows)}  # Where two rows agree, the lesser banking is enough.
    bends = sorted(least)
    return round_up(float(np.interp(1 / radius, bends, [least[bend] for bend in bends])), 0.5)


def least_banked_radius(superelevation: float, speed: float, standard: Standard) -> float:
    """The code's least radius; below its flattest row, the radius that calls on the same side friction as that row.

    >>> from cadgen.standards import built_in
    >>> [round(least_banked_radius(percent, 120, built_in())) for percent in (2, 4, 7)]
    [945, 810, 680]
    """
    flattest = min(BANKED_RADII)
    radius = float(
        np.interp(superelevation, list(BANKED_RADII), [standard.at(n, speed) for n in BANKED_RADII.values()])
    )
    demand = speed**2 / (_GRAVITY * radius) - max(flattest - superelevation, 0) / 100
    return speed**2 / (_GRAVITY * demand) if demand > 0 else math.inf


def off_tracking(vehicle: Vehicle, radius: float) -> float:
    """How far its last axle runs inside the path of its front, once it has settled on a curve."""
    reach = math.hypot(vehicle.overhang + vehicle.wheelbase, vehicle.trailer)
    return radius - math.sqrt(max(radius**2 - reach**2, 0))


def braking_speed(distance: float, rate: float) -> float:
    """In km/h, from which a driver stops within a distance at a rate in m/s2.

    >>> round(braking_speed(75, 1.5))
    54
    """
    return KMH * math.sqrt(2 * rate * max(distance, 0))


def speed_change_distance(slow: float, fast: float, rate: float) -> float:
    """Between two speeds in km/h, at a rate in m/s2; nothing if `slow` is not the slower.

    >>> round(speed_change_distance(30, 50, 1))
    62
    """
    return max(fast**2 - slow**2, 0) / (2 * rate * KMH**2)


def lane_on_curve(vehicles: Iterable[str], radius: float, standard: Standard) -> tuple[Vehicle, float]:
    """The vehicle that needs the widest lane on a curve, and that width.

    >>> from cadgen.standards import built_in
    >>> lane_on_curve(["car", "articulated"], 50, built_in())[1]
    3.95
    """
    named = (Vehicle.named(name, standard) for name in vehicles)
    vehicle = max(named, key=lambda one: one.width + off_tracking(one, radius))
    return vehicle, round_up(vehicle.width + off_tracking(vehicle, radius) + standard["widening_clearance"], 0.05)
