"""Each design vehicle driven through every movement of a roundabout."""

from __future__ import annotations

from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.drives import least_gap, swept_ground
from cadgen.geometry.element import Points
from cadgen.layouts.roundabout.arms import mouth_width
from cadgen.layouts.roundabout.ring import BUMPER_ROOM, TRUCKS
from cadgen.layouts.roundabout.routes import Passage, plain_line
from cadgen.layouts.roundabout.surface import Paving, disc
from cadgen.solve.steering import Course, Wall, steer, tightest_radius
from cadgen.solve.tracking import Body, Vehicle, drive

_LEAD = 4.0
"""A vehicle starts so far beyond its entry's core."""
_AROUND = 8.0
"""Nothing further than this from the pavement can be touched."""
_ROUGH = 0.025
"""A driver steers by kerbs that are true to this, and is then judged against them as they are drawn."""
_BESIDE = 4.0
"""Beyond its core a leg is taken to be so much wider on each side, since it is not judged there."""
_LOCK_TOLERANCE = 0.01
"""The share by which a steered line may be tighter than the vehicle's least radius."""


@dataclass(frozen=True, eq=False)
class Circuit:
    """One vehicle on one movement. `kerb` is its least clearance in metres, negative for an overrun."""

    passage: Passage
    vehicle: Vehicle
    line: Points
    """The path of the middle of the front bumper."""
    bodies: list[Body]
    kerb: float

    @property
    def radius(self) -> float:
        return tightest_radius(self.line)

    @property
    def can_be_steered(self) -> bool:
        return self.radius >= self.vehicle.least_radius * (1 - _LOCK_TOLERANCE)

    @property
    def envelope(self) -> BaseGeometry:
        return swept_ground(self.bodies).simplify(0.005)


def drive_round(paving: Paving, passage: Passage, vehicle: Vehicle) -> Circuit:
    """It is judged from core to core: beyond those, the legs are ordinary roads."""
    ring, is_truck = paving.ring, vehicle.name in TRUCKS
    ends = passage.entry.core + _LEAD, passage.exit.core + vehicle.length / 2
    beyond = [
        ring.traffic_legs[arm.leg.name].road.band(_BESIDE, arm.core, arm.core + _LEAD + 2 * vehicle.length)
        for arm in (passage.entry, passage.exit)
    ]
    paved = shapely.union_all([paving.carriageway, *beyond])
    paved -= shapely.union_all([paving.islands[bypass.name] for bypass in ring.bypasses])
    paved = (paved | disc(ring.apron_radius + 1)) - disc(ring.island_radius) if is_truck else paved
    unpaved = paved.envelope.buffer(_AROUND, join_style="mitre") - paved
    rough = Wall(unpaved.simplify(_ROUGH), ring.standard["kerb_clearance"])
    widening = min(arm.shaping.widening for arm in (passage.entry, passage.exit))
    aside = mouth_width(1, ring.standard) + widening - BUMPER_ROOM
    can_circle_there = is_truck and ring.radius - aside > 1.05 * vehicle.least_radius
    circling = aside if can_circle_there else min(aside, BUMPER_ROOM + 0.5)
    course = Course(vehicle, ring.standard["steering_run"], [rough], Wall(shapely.Polygon()))
    line = steer(course, plain_line(ring, passage, aside, ends, circling))
    bodies = drive(vehicle, line)
    return Circuit(passage, vehicle, line, bodies, min(least_gap(bodies, Wall(unpaved)), _AROUND))
