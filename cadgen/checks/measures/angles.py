"""The angle at which each minor leg meets the major road, and the least that its driver's vision allows."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.frozen import frozen
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.triangles import Triangle
from cadgen.solve.angle import Crossing, MinimumAngle, minimum_angle
from cadgen.standards import Standard

_SAME_ANGLE = 0.01
_ROUNDING = 1e-6


def vision_binds(site: IntersectionKeys) -> bool:
    """The limit is for a driver who decides on the move, not for one who must stop or obeys a signal."""
    return site.control in ("uncontrolled", "yield")


def leg_limit(leg: LegSpec, legs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard) -> MinimumAngle | None:
    """The minimum angle of a minor approach, against whichever major approach asks more."""
    limits = (minimum_angle(crossing, standard) for crossing in leg_crossings(leg, legs, site, standard))
    return max(limits, key=lambda limit: (limit.exact or 0, limit.left_turn or 0, limit.through or 0), default=None)


def leg_crossings(leg: LegSpec, legs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard) -> list[Crossing]:
    found = (
        Crossing(
            major_speed=major.section.speed,
            minor_speed=leg.section.speed,
            major_lanes=major.lanes_in,
            major_lane_width=major.section.lane_width,
            minor_lane_width=leg.section.lane_width,
            median=major.section.reserve,
            turn_radius=site.turn_radius or standard["turn_radius"],
        )
        for major in legs
        if major.major and major.lanes_in and leg.lanes_in and not leg.major
    )
    return list(dict.fromkeys(found))


def acute_angle(leg: LegSpec, others: Sequence[LegSpec]) -> float:
    """The smallest angle between a leg and any of the others."""
    return min(round(abs(math.remainder(leg.bearing - other.bearing, 360)), 9) for other in others)


@frozen
class SeenAngle:
    """`drawn` is the acute angle at the junction, and `felt` the one that decides what the driver sees.

    On curves that is the angle of straight roads with the same look angle. It is None where a waiting bay covers the
    acute side, which the driver then judges at a standstill.
    """

    drawn: float
    felt: float | None

    @property
    def is_equivalent(self) -> bool:
        return self.felt is not None and abs(self.felt - self.drawn) > _SAME_ANGLE


def seen_angle(
    leg: LegSpec, legs: Sequence[LegSpec], triangles: Sequence[Triangle], site: IntersectionKeys
) -> SeenAngle:
    majors = [other for other in legs if other.major and other.lanes_in]
    drawn = acute_angle(leg, majors)
    if site.waiting_bay:
        majors = [major for major in majors if (leg.bearing - major.bearing) % 360 > 180] or majors
    moving = [t for t in triangles if t.leg.name == leg.name and t.other.major and not t.stopped]
    moving = [t for t in moving if t.kind != "slip"]
    felt = acute_angle(leg, majors)
    if vision_binds(site) and moving and any(spec.axis for spec in (leg, *majors)):
        looks = ((math.radians(t.look_angle), t.own_run.length / t.other_run.length) for t in moving)
        felt = round(
            min(180 - math.degrees(look + math.asin(min(ratio * math.sin(look), 1))) for look, ratio in looks), 3
        )
    return SeenAngle(drawn, None if site.waiting_bay and felt > max(drawn, 90) else felt)


def lacking_vision(junction: Junction, triangles: Sequence[Triangle]) -> Iterator[str]:
    """The minor legs whose angle is too small for their drivers, or at which either driver must look too far aside."""
    site, specs = junction.site, [leg.spec for leg in junction.legs]
    if not vision_binds(site):
        return
    for leg in specs:
        if limit := leg_limit(leg, specs, site, junction.standard):
            felt = seen_angle(leg, specs, triangles, site).felt
            if felt is not None and felt < (limit.recommended or 0) - _ROUNDING:
                yield leg.name
    for look in triangles:
        if not look.stopped and look.leg.major != look.other.major and look.look_angle > look.field + _ROUNDING:
            yield (look.other if look.leg.major else look.leg).name
