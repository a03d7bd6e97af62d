"""Stop lines under signals, in closed form for two straight roads. Layouts find the same distances by construction."""

from __future__ import annotations

from math import cos, pi, radians, sin, tan

from cadgen.frozen import frozen


@frozen
class StraightCrossing:
    """One leg, and the road that it crosses at `angle` degrees on its driver's right."""

    angle: float
    half_width: float
    cross_half_width: float
    shift: float
    cross_shift: float
    corner_radius: float
    left_turn_radius: float
    corner_gap: float
    crosswalk_width: float
    stop_line_gap: float


def corner_front(*, angle: float, half_width: float, cross_half_width: float, radius: float, gap: float) -> float:
    """Distance to the crosswalk's front edge that leaves `gap` of kerb centred on a corner of `angle` degrees."""
    corner = radians(angle)
    tangent_point = (cross_half_width + half_width * cos(corner)) / sin(corner) + radius / tan(corner / 2)
    spare = (pi - corner - gap / radius) / 2
    return tangent_point - radius * (sin(spare) if spare > 0 else spare)


def stop_distances(site: StraightCrossing) -> dict[str, float]:
    """The stop line's distance from the centre by each constraint. The largest governs."""
    skew = radians(site.angle)
    across, along = site.cross_shift / sin(skew), site.shift / tan(skew)
    corners = {
        name: corner_front(
            angle=angle,
            half_width=site.half_width,
            cross_half_width=site.cross_half_width,
            radius=site.corner_radius,
            gap=site.corner_gap,
        )
        for name, angle in (("right_corner", site.angle), ("left_corner", 180 - site.angle))
    }
    fronts = corners | {
        "own_left_turn": site.left_turn_radius * tan(skew / 2) - (across + along),
        "arriving_left_turn": site.left_turn_radius / tan(skew / 2) + (across - along),
    }
    return {name: front + site.crosswalk_width + site.stop_line_gap for name, front in fronts.items()}
