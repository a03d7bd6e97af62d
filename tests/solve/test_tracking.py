import math

import numpy as np
import pytest

from cadgen.solve.tracking import Vehicle, drive, follow
from cadgen.standards import built_in


def circling(radius):
    return radius * np.exp(1j * np.arange(0, 400, 0.25) / radius)


@pytest.mark.parametrize("radius", [15, 25, 60])
def test_off_tracking_on_a_long_arc_is_the_closed_form(radius):
    tractor, _ = follow(circling(radius), 3.3)
    trailer, _ = follow(tractor, 11)
    assert abs(tractor[-1]) == pytest.approx(math.sqrt(radius**2 - 3.3**2), abs=0.01)
    assert abs(trailer[-1]) == pytest.approx(math.sqrt(radius**2 - 3.3**2 - 11**2), abs=0.01)


@pytest.mark.parametrize(("name", "reaches"), [("truck", [8]), ("articulated", [4.8, math.hypot(4.8, 9.6)])])
def test_a_design_vehicle_tracks_from_its_bumper(name, reaches):
    bodies = drive(Vehicle.named(name, built_in()), circling(20))
    assert [abs(body.axle[-1]) for body in bodies] == pytest.approx([math.sqrt(400 - r**2) for r in reaches], abs=0.01)


@pytest.mark.parametrize("name", ["car", "bus", "truck", "articulated"])
def test_on_a_straight_a_vehicle_is_its_own_size(name):
    vehicle = Vehicle.named(name, built_in())
    corners = np.concatenate([body.outline[-1] for body in drive(vehicle, np.arange(50) + 0j)])
    assert (np.ptp(corners.real), np.ptp(corners.imag)) == pytest.approx((vehicle.length, vehicle.width))
