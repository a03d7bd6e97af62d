"""The least radius of a divided road, and the clear offset that a given radius lacks, in closed form.

The eye, the object and the barrier lie on circles about one centre. Each is given as an offset from the median's
centre line, positive away from the centre.
"""

from __future__ import annotations

import math

from cadgen.frozen import frozen
from cadgen.geometry.roots import threshold
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import Standard

STOPPING_CASES = ("lane_centre", "driver", "lane_edge")
_ENORMOUS = 1e7


@frozen
class Carriageway:
    """One side of the road. `barrier_offset` is the median barrier's face, in from the median's edge."""

    speed: float
    lanes: int
    lane_width: float
    median: float
    marginal_strip: float
    barrier_offset: float


@frozen
class Sighting:
    eye: float
    target: float
    barrier: float
    distance: float
    by_arc: bool

    def nearest(self, radius: float) -> float:
        """The offset at which the sight line comes nearest to the centre."""
        eye, target = radius + self.eye, radius + self.target
        if self.by_arc:
            half = math.sin(min(self.distance / eye, math.pi) / 2)
        else:
            half = math.sqrt(min(max(self.distance**2 - (eye - target) ** 2, 0) / (4 * eye * target), 1))
        chord = math.sqrt((eye - target) ** 2 + 4 * eye * target * half**2)
        # Only a foot of the perpendicular between eye and object counts; otherwise an end of the line is nearest.
        if abs(eye**2 - target**2) >= chord**2:
            return min(self.eye, self.target)
        return 2 * eye * target * half * math.sqrt(1 - half**2) / chord - radius

    def lacking(self, radius: float) -> float:
        """The clear offset still needed; negative where there is some to spare."""
        return self.barrier - self.nearest(radius)

    def least_radius(self) -> float | None:
        """None if no radius is enough, because the barrier stands on the sight line even on a straight."""
        if self.lacking(_ENORMOUS) > 0:
            return None
        tightest = max(-self.barrier, -self.eye, -self.target, 0) + self.distance / 4
        return threshold(lambda radius: self.lacking(radius) <= 0, tightest, _ENORMOUS, 1e-7)


def eye_and_object(case: str, lane_width: float, standard: Standard) -> tuple[float, float]:
    """How far each lies from the lane's left edge."""
    driver, middle = standard["driver_offset"], lane_width / 2
    return {"lane_centre": (middle, middle), "driver": (driver, driver), "lane_edge": (middle, 0.0)}[case]


def stopping_sighting(road: Carriageway, case: str, by_arc: bool, standard: Standard) -> Sighting:
    """The fast lane of the outer carriageway, looking past the median barrier."""
    edge, (eye, target) = road.median / 2 + road.marginal_strip, eye_and_object(case, road.lane_width, standard)
    distance = stopping_distance(road.speed, standard)
    return Sighting(edge + eye, edge + target, road.median / 2 - road.barrier_offset, distance, by_arc)


def exit_sighting(road: Carriageway, by_arc: bool, standard: Standard) -> Sighting:
    """The fast lane of the inner carriageway, looking past the roadside barrier at the nose of a one-lane exit."""
    edge = road.median / 2 + road.marginal_strip
    outer = edge + road.lanes * road.lane_width
    nose = outer + standard.at("nose_offset", road.speed) + standard["nose_radius"]
    distance = standard.at("exit_sight", road.speed)
    return Sighting(-edge - road.lane_width / 2, -nose, -outer - standard["exit_barrier"], distance, by_arc)


def sightings(outer: Carriageway, inner: Carriageway, by_arc: bool, standard: Standard) -> dict[str, Sighting]:
    found = {case: stopping_sighting(outer, case, by_arc, standard) for case in STOPPING_CASES}
    return found | {"exit": exit_sighting(inner, by_arc, standard)}
