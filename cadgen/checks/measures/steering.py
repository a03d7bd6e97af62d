"""How a design vehicle is steered through a turn, and how near it comes to what it must miss.

The middle of its front bumper runs along the middle of the entry lane, round one arc, and along the middle of an exit
lane. Of the arcs that it can steer, the driver takes the one that leaves the most room.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.intersection.turns import arc_between
from cadgen.solve.tracking import Body, Vehicle, drive
from cadgen.standards import Standard

AMPLE = 1.0
"""Room beyond which one arc is as good as another."""
_SEARCH_STEP, _FINE_STEP = 1.0, 0.25


@dataclass(frozen=True)
class Surroundings:
    """`unpaved` is all that has a kerb; `opposing` holds the lanes of traffic that comes the other way."""

    unpaved: BaseGeometry
    opposing: BaseGeometry


@dataclass(frozen=True)
class Drive:
    """Clearances are in metres, negative for an overrun; `opposing` is None where there are no such lanes."""

    movement: Movement
    vehicle: Vehicle
    path: Path
    radius: float
    bodies: Sequence[Body]
    kerb: float
    opposing: float | None

    @cached_property
    def envelope(self) -> BaseGeometry:
        """All the ground that the vehicle's bodies pass over."""
        swept = []
        for body in self.bodies:
            swept += list(shapely.polygons(planar.pairs(body.outline[::4, 0])))
            swept.append(shapely.Polygon(planar.pairs(body.outline[-1, 0])))
            for along in (body.ahead, 0, -body.behind):
                bar = body.points(along)[:, 0]
                swept.append(shapely.Polygon(planar.pairs(np.concatenate([bar[:, 0], bar[::-1, 1]]))).buffer(0))
        return shapely.Polygon(max(planar.polygons(shapely.union_all(swept)), key=lambda p: p.area).exterior).simplify(
            0.005
        )


def design_vehicles(site: IntersectionKeys, standard: Standard) -> list[Vehicle]:
    return [Vehicle.named(name, standard) for name in site.vehicles]


def opposing_lanes(movement: Movement, starts: tuple[float, float]) -> BaseGeometry:
    """The other direction's lanes on the entry leg and on the exit leg, each from a given chainage outwards."""

    def lanes(leg: Leg, sign: int, start: float) -> BaseGeometry:
        side = leg.entry if sign > 0 else leg.exit
        return leg.between(side.edges[0], side.kerb, start, start + 700) if side.lanes else shapely.Polygon()

    return lanes(movement.entry, -1, starts[0]).union(lanes(movement.exit, 1, starts[1]))


def clears_corner(
    vehicles: Sequence[Vehicle], standard: Standard, movements: Sequence[Movement], corner: Corner
) -> bool:
    """Whether the turns round one corner miss its kerb, and the right turn also the opposing lanes."""
    for movement in movements:
        opposing = opposing_lanes(movement, (0, 0)) if movement.move == "R" else shapely.Polygon()
        for vehicle in vehicles:
            found = steer(movement, vehicle, Surroundings(corner.verge(), opposing), corner.radius or 0, standard)
            if found is None or found.kerb < standard["kerb_clearance"] or (found.opposing or 0) < 0:
                return False
    return True


def steer(
    movement: Movement, vehicle: Vehicle, around: Surroundings, kerb_radius: float, standard: Standard
) -> Drive | None:
    """`kerb_radius` is that of the corner inside the turn. None if no arc joins the two lanes."""
    entry, exit_, right = movement.entry, movement.exit, movement.move == "R"
    inward = entry.entry.lane(entry.lanes_for(movement.move)[-1 if right else 0])(0)
    lanes = sorted({exit_.exit.lane(index)(0) for index in (0, -1)}, reverse=not right)
    natural = max(kerb_radius + 2 if right else standard["turn_radius"], vehicle.least_radius)
    radii = np.geomspace(vehicle.least_radius, 1.5 * max(natural, kerb_radius) + 15, 9)

    def route(outward: float, radius: float) -> Path | None:
        turn = arc_between(entry, inward, exit_, outward, radius)
        if turn is None:
            return None
        start, end = turn.leaves + 2, turn.joins + 1.5 * vehicle.length
        return turn.extended(entry, Offset(inward), start, exit_, Offset(outward), end)

    def best(tries: list[tuple[float, float]]) -> tuple[float, float] | None:
        routes = {attempt: path for attempt in tries if (path := route(*attempt))}
        if not routes:
            return None
        bodies = _drive(vehicle, list(routes.values()), _SEARCH_STEP)
        kerb = np.minimum(_clearance(bodies, around.unpaved) - standard["kerb_clearance"], AMPLE)
        opposing = np.minimum(_clearance(bodies, around.opposing), AMPLE)
        scores = np.minimum(kerb, opposing) + 0.05 * (kerb + opposing)
        scores -= [0.001 * abs(radius - natural) + 0.02 * lanes.index(lane) for lane, radius in routes]
        return list(routes)[int(scores.round(5).argmax())]

    choice = best([(lane, float(radius)) for lane in lanes for radius in radii])
    spread = float(radii[1] / radii[0])
    for _ in range(2):
        if choice:
            spread **= 1 / 3
            choice = best([(choice[0], max(choice[1] * spread**step, vehicle.least_radius)) for step in range(-2, 3)])
    if choice is None or (path := route(*choice)) is None:
        return None
    bodies = _drive(vehicle, [path], _FINE_STEP)
    kerb, opposing = (float(_clearance(bodies, area)[0]) for area in (around.unpaved, around.opposing))
    return Drive(movement, vehicle, path, choice[1], bodies, kerb, None if around.opposing.is_empty else opposing)


def _drive(vehicle: Vehicle, paths: Sequence[Path], step: float) -> list[Body]:
    count = min(int(max(path.length for path in paths) / step) + 2, 500)
    return drive(vehicle, np.stack([path.points(np.linspace(path.start, path.end, count)) for path in paths], axis=1))


def _clearance(bodies: Sequence[Body], area: BaseGeometry) -> Floats:
    """The least signed distance from an area, for each of the paths driven side by side."""
    points: Points = np.concatenate([body.points(body.ahead, 0, -body.behind) for body in bodies], axis=-1)
    if area.is_empty:
        return np.full(points.shape[1], np.inf)
    shapely.prepare([area, edge := area.boundary])
    distances = shapely.distance(edge, shapely.points(points.real, points.imag))
    signed = np.where(shapely.contains_xy(area, points.real, points.imag), -distances, distances)
    return np.asarray(signed.min(axis=(0, 2)))
