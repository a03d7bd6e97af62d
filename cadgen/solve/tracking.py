"""Where a vehicle's body goes when a point at its front follows a path at low speed."""

from __future__ import annotations

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.element import Points
from cadgen.standards import Standard


@frozen
class Vehicle:
    """`trailer` runs from the kingpin, over the drive axle, to the trailer's axle; it is 0 for a rigid vehicle."""

    name: str
    length: float
    width: float
    overhang: float
    wheelbase: float
    trailer: float
    least_radius: float

    @staticmethod
    def named(name: str, standard: Standard) -> Vehicle:
        length, width, overhang, wheelbase, radius = (
            standard[f"{name}_{size}"] for size in ("length", "width", "overhang", "wheelbase", "radius")
        )
        trailer = standard["articulated_trailer"] if name == "articulated" else 0.0
        return Vehicle(name, length, width, overhang, wheelbase, trailer, radius)


@frozen
class Body:
    """One rigid unit at each step: its rear axle, its unit heading, and how far it reaches from that axle."""

    axle: Points
    heading: Points
    ahead: float
    behind: float
    width: float

    def points(self, *along: float) -> Points:
        """The left and the right side at each given distance ahead of the axle, on a new last axis."""
        offsets = np.array([complex(x, side * self.width / 2) for x in along for side in (1, -1)])
        return np.asarray(self.axle[..., None] + self.heading[..., None] * offsets)

    @property
    def outline(self) -> Points:
        return self.points(self.ahead, -self.behind)[..., [0, 1, 3, 2]]


def follow(leader: Points, distance: float) -> tuple[Points, Points]:
    """The path and heading of an axle towed `distance` behind a leader, whose steps run along the first axis.

    Each straight step is solved exactly: the tangent of half the angle to it decays as exp(-step / distance).
    """
    steps = np.diff(leader, axis=0)
    directions, decay = np.exp(1j * np.angle(steps)), np.exp(-np.abs(steps) / distance)
    headings = np.empty_like(leader)
    headings[0] = directions[0]
    for index, direction in enumerate(directions):
        lag = headings[index] / direction
        half = 1j * decay[index] * lag.imag / (1 + lag.real + 1e-12)
        headings[index + 1] = direction * (1 + half) / (1 - half)
    return leader - distance * headings, headings


def drive(vehicle: Vehicle, bumper: Points) -> list[Body]:
    """The bodies of a vehicle whose front bumper's middle follows the given points."""
    nose = vehicle.overhang + vehicle.wheelbase
    axle, heading = follow(bumper, nose)
    tail = max(vehicle.length - nose - vehicle.trailer, 0)
    if not vehicle.trailer:
        return [Body(axle, heading, nose, tail, vehicle.width)]
    trailer = Body(*follow(axle, vehicle.trailer), vehicle.trailer + vehicle.overhang, tail, vehicle.width)
    return [Body(axle, heading, nose, vehicle.overhang / 2, vehicle.width), trailer]
