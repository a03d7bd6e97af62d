"""One design vehicle driven through one turn, and how near it comes to what it must miss."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Points, unit
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.mouths import Mouth
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.intersection.turns import arc_between
from cadgen.layouts.road import Side
from cadgen.solve.steering import ENOUGH, Course, Wall, eased, extremes, steer, tightest_radius
from cadgen.solve.tracking import Body, Vehicle, drive
from cadgen.standards import Standard

_LEAD = 10.0
"""How far before its arc a vehicle starts, which gives it room to swing wide."""
_NEAR = 12.0
"""Nothing further than this from the plain line can be touched."""
_EASED = 1.06
"""Easing an arc tightens it, so a plain arc is this much wider than the vehicle's least."""
_ROUGH_STEP = 1.5
_FINER, _NEAR_LEAST = 8, 0.3
"""A step whose gap is within so many metres of the least is measured again, in that many parts."""
_SIDES, _PAST_KERB = 200.0, 4.0
"""How many metres the lanes that a vehicle must miss are followed along their leg, and beyond its kerb."""


@frozen
class Setting:
    """What lies round a turn. `oncoming` holds the other direction's lanes, on the entry and on the exit.

    A driver keeps to the lane as far as chainage `in_lane`, and would by choice take an arc of the first of `radii`.
    The front of the vehicle stays out of `island`, as it does out of the next lane.
    """

    unpaved: BaseGeometry
    oncoming: BaseGeometry
    in_lane: float
    radii: Sequence[float]
    island: BaseGeometry = field(default_factory=shapely.Polygon)


@dataclass(frozen=True, eq=False)
class Drive:
    """Clearances are in metres, negative for an overrun; `opposing` is None where there are no such lanes."""

    movement: Movement
    vehicle: Vehicle
    line: Points
    """The path of the middle of the front bumper."""
    bodies: Sequence[Body]
    kerb: float
    opposing: float | None
    behind: BaseGeometry
    """The approach before its line begins, where it stands as it was placed and is not judged."""

    @property
    def radius(self) -> float:
        return tightest_radius(self.line)

    def spare(self, standard: Standard) -> float:
        """The least room that it has beyond what it must keep."""
        return min(self.kerb - standard["kerb_clearance"], np.inf if self.opposing is None else self.opposing)

    def gap_to(self, area: BaseGeometry) -> float:
        return least_gap(self.bodies, Wall(area - self.behind))

    @cached_property
    def envelope(self) -> BaseGeometry:
        """All the ground that the vehicle's bodies pass over."""
        whole = max(planar.polygons(swept_ground(self.bodies) - self.behind), key=lambda part: part.area)
        return shapely.Polygon(whole.exterior).simplify(0.005)


def swept_ground(bodies: Sequence[Body]) -> BaseGeometry:
    swept = []
    for body in bodies:
        swept += list(shapely.polygons(planar.pairs(body.outline[::2])))
        swept.append(shapely.Polygon(planar.pairs(body.outline[-1])))
        for along in (body.ahead, 0, -body.behind):
            bar = body.points(along)
            swept.append(shapely.Polygon(planar.pairs(np.concatenate([bar[:, 0], bar[::-1, 1]]))).buffer(0))
    return shapely.union_all(swept)


def opposing_lanes(leg: Leg, side: Side, mouth: Mouth | None) -> BaseGeometry:
    """One side of a leg, from its mouth or else from the centre. It runs on past the kerb, so that a vehicle which
    is well into it is not nearer to its far side.
    """
    if not side.lanes:
        return shapely.Polygon()
    inner, outer = side.edges[0], side.kerb + side.sign * _PAST_KERB
    starts = [mouth.start(leg, offset) if mouth else 0.0 for offset in (inner, outer)]
    return planar.strip(
        *(leg.road.line(offset, at, max(starts) + _SIDES) for offset, at in zip((inner, outer), starts, strict=True))
    )


def drive_turn(movement: Movement, vehicle: Vehicle, setting: Setting, standard: Standard) -> Drive | None:
    """None if no arc that the vehicle can steer joins the two lanes."""
    entry, right = movement.entry, movement.move == "R"
    lane = entry.lanes_for(movement.move)[-1 if right else 0]
    inward = _place(entry.entry, lane, vehicle, standard)
    outward = _place(movement.outward, -1 if right else 0, vehicle, standard)
    radii = dict.fromkeys(max(radius, _EASED * vehicle.least_radius) for radius in setting.radii)
    paths = [path for radius in radii if (path := _plain(movement, inward, outward, radius, vehicle))]
    if not paths:
        return None
    paths = [path for path in paths if not setting.island.dwithin(planar.line(path), vehicle.width / 2)] or paths[:1]
    oncoming = setting.oncoming
    outer, wide = entry.entry.edges[lane if right else lane + 1], -vehicle.width if right else vehicle.width
    beside = entry.between(outer, outer + wide, setting.in_lane, setting.in_lane + _SIDES)
    beside |= setting.island

    def course(lines: Sequence[Path]) -> Course:
        hull = shapely.MultiLineString([planar.line(path.flattened(0.5)) for path in lines]).convex_hull
        near = hull.buffer(_NEAR, 2) - _behind(entry, max(lines, key=lambda path: path.length), vehicle)
        walls = Wall(setting.unpaved & near, standard["kerb_clearance"]), Wall(oncoming & near)
        return Course(vehicle, standard["steering_run"], walls, Wall(beside & near, vehicle.width / 2))

    path = _roomiest(course(paths), paths)
    chosen = course([path])
    line = steer(chosen, path)
    bodies = drive(vehicle, line)
    kerb, opposing = (min(least_gap(bodies, wall), _NEAR) for wall in chosen.walls)
    return Drive(
        movement, vehicle, line, bodies, kerb, None if oncoming.is_empty else opposing, _behind(entry, path, vehicle)
    )


def _behind(entry: Leg, path: Path, vehicle: Vehicle) -> BaseGeometry:
    """The lane behind a line's start, and the vehicle as it is placed there: straight, even where the lane curves."""
    start, aside = entry.axis.project(path.first)
    lane = entry.between(aside - vehicle.width, aside + vehicle.width, start, start + vehicle.length + _NEAR)
    tail = path.first + (vehicle.length + vehicle.width) * unit(entry.axis.heading(start))
    return lane.buffer(0) | planar.line([path.first, tail]).buffer(vehicle.width, cap_style="flat")


def _place(side: Side, lane: int, vehicle: Vehicle, standard: Standard) -> Offset:
    """The middle of a lane; in a narrow one beside the kerb, the middle of the room that the kerb leaves."""
    middle, inner, kerb = (side.sign * offset(0) for offset in (side.lane(lane), side.edges[0], side.kerb))
    furthest = kerb - standard["kerb_clearance"] - vehicle.width / 2
    wanted = min(middle, max(furthest - ENOUGH, (inner + vehicle.width / 2 + furthest) / 2))
    return side.lane(lane) + side.sign * (wanted - middle)


def _plain(movement: Movement, inward: Offset, outward: Offset, radius: float, vehicle: Vehicle) -> Path | None:
    entry, exit_ = movement.entry, movement.exit
    if (turn := arc_between(entry, inward(0), exit_, outward(0), radius)) is None:
        return None
    # An arc may reach into a taper, where the lane has begun to move.
    inward, outward = inward + (inward(0) - inward(turn.leaves)), outward + (outward(0) - outward(turn.joins))
    return turn.extended(entry, inward, turn.leaves + _LEAD, exit_, outward, turn.joins + _LEAD + vehicle.length)


def _roomiest(course: Course, paths: Sequence[Path]) -> Path:
    """Of those with room enough, the first."""
    count = int(max(path.length for path in paths) / _ROUGH_STEP) + 2
    lines = np.stack([eased(path, course.run, count) for path in paths], axis=1)
    return paths[int(np.minimum(course.room(lines), ENOUGH).round(4).argmax())]


def least_gap(bodies: Sequence[Body], wall: Wall) -> float:
    """Near the least, it is found again between the steps, where the corner of a wall could hide."""
    corners = extremes(bodies)
    gaps = wall.gaps(corners)
    step, corner = np.nonzero(np.minimum(gaps[1:], gaps[:-1]) < gaps.min() + _NEAR_LEAST)
    shares = np.arange(1, _FINER)[:, None] / _FINER
    between = corners[step, corner] * (1 - shares) + corners[step + 1, corner] * shares
    return float(wall.gaps(between).min(initial=gaps.min()))
