"""Sight triangles, measured along the lanes from the point where two vehicles would meet."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.element import Element, wrap
from cadgen.geometry.fillet import crossings
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import FAR, Leg, major_road
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.intersection.turns import Turn, carried_through
from cadgen.layouts.intersection.waiting_bay import waiting_lanes
from cadgen.solve.stopping import along_profile, stopping_distance
from cadgen.standards import Citations, Standard, cite

_PAST_CENTRE = 150.0
_SHALLOWEST = 4.5
"""Lanes that close on each other at less than about one in this are too nearly in line to cross."""


@dataclass(frozen=True, eq=False)
class Triangle:
    """What the driver on `leg` must see of `other`. Both runs end at the conflict point."""

    leg: Leg
    other: Leg
    own_run: Path
    other_run: Path
    kind: str
    """It is "approach" where both drivers are moving, "crossing" where the minor road's has stopped, and "slip" from a
    slip lane: at its line, or on the move if it runs into an acceleration lane."""
    stopped: bool
    field: float
    cites: Citations
    stage: int | None = None
    """With a waiting bay: 1 from the minor road, 2 from the bay."""

    @property
    def name(self) -> str:
        return f"{self.leg.name}-{self.other.name}"

    @property
    def eye(self) -> complex:
        return self.own_run.first

    @property
    def target(self) -> complex:
        return self.other_run.first

    @property
    def length(self) -> float:
        return abs(self.target - self.eye)

    @property
    def heading(self) -> float:
        return self.own_run.heading(self.own_run.start)

    @property
    def side(self) -> str:
        return "right" if self.kind != "slip" and round(self.leg.angle_to(self.other), 6) < 180 else "left"

    @property
    def look_angle(self) -> float:
        """Degrees from straight ahead to the other vehicle."""
        return abs(math.degrees(wrap(cmath.phase(self.target - self.eye) - self.heading)))

    @cached_property
    def area(self) -> BaseGeometry:
        ring = [*self.own_run.vertices, *self.other_run.vertices[::-1]]
        return shapely.make_valid(shapely.Polygon(planar.pairs(ring)), method="structure", keep_collapsed=False)


@dataclass(frozen=True, eq=False)
class StopSight:
    """The run along the outer lane from one stopping distance away up to a signal's stop line, or to a crosswalk."""

    leg: Leg
    run: Path
    to_crosswalk: bool = False


def sight_triangles(junction: Junction) -> list[Triangle]:
    """Both drivers' triangle for each pair of approaches whose paths cross."""
    found: list[Triangle] = []
    for one, other in combinations([leg for leg in junction.legs if leg.entry.lanes], 2):
        if _conflict(junction, one, other):
            found += _pair(junction, *((one, other) if round(one.angle_to(other), 6) < 180 else (other, one)))
    found = [staged for triangle in found for staged in _staged(junction, triangle)]
    found += filter(None, (_from_slip(junction, leg) for leg in junction.legs))
    return sorted(found, key=lambda triangle: (junction.legs.index(triangle.leg), triangle.side, triangle.other.name))


def leading(triangles: Sequence[Triangle]) -> list[Triangle]:
    """One of the two triangles that share each sight line: the minor road's, or that of who looks to the right."""
    ordered = sorted(triangles, key=lambda t: (t.leg.major, t.side != "right"), reverse=True)
    chosen = {t if t.kind == "slip" else frozenset((t.leg.name, t.other.name)): t for t in ordered}
    return [triangle for triangle in triangles if any(triangle is one for one in chosen.values())]


def hardest_looks(triangles: Sequence[Triangle]) -> list[Triangle]:
    """For each place from which a driver looks, the triangle whose driver must look furthest aside."""
    places = {t: (t.leg, None if t.leg.major else t.stage, t.kind == "slip") for t in triangles}
    return [
        max((t for t in triangles if places[t] == place), key=lambda t: (round(t.look_angle, 6), t.other.name))
        for place in dict.fromkeys(places.values())
    ]


def stop_sights(junction: Junction) -> Iterator[StopSight]:
    for leg in junction.legs:
        mouth, at = junction.mouths[leg.name], junction.clear_of_crossing(leg)
        if leg.entry.lanes and (mouth.stop or mouth.crossing):
            lane = leg.road.line(_through_lane(leg, -1), at, FAR)
            yield StopSight(leg, lane.between(0, _stopping(leg, at, junction.standard)).reversed(), not mouth.stop)


def _stopping(leg: Leg, stops_at: float, standard: Standard) -> float:
    """The distance that a leg's traffic needs in order to stop at a chainage, on the leg's grade."""
    level = stopping_distance(leg.speed, standard, urban=leg.spec.section.urban)
    heights = leg.spec.profile.held_heights if leg.spec.profile else leg.rise
    return float(along_profile(level, leg.speed, heights, np.array([stops_at + level]), -1, standard)[0])


def _staged(junction: Junction, triangle: Triangle) -> Iterator[Triangle]:
    """With a bay, a minor-road driver looks left from the approach, and right only from the bay."""
    minor, major = (triangle.other, triangle.leg) if triangle.leg.major else (triangle.leg, triangle.other)
    if minor.name not in junction.bays:
        yield triangle
    elif minor.angle_to(major) > 180:
        yield replace(triangle, stage=1)
    else:
        standard = junction.standard
        middle = next(lane.middle for lane in reversed(waiting_lanes(junction)) if lane.leg is minor)
        own = middle.between(middle.end - standard["eye_behind_line"], middle.end + 200)
        other = _lane(junction, major, 0)
        meets, met = _meeting(own, other, junction.centre)
        runs = own.between(own.start, meets), other.between(met - standard.at("crossing_sight", major.speed), met)
        stopped = triangle.leg is minor
        field = standard["standing_field"] if stopped else triangle.field
        cites = cite("crossing_sight", at=major.speed)
        yield Triangle(
            triangle.leg, triangle.other, runs[not stopped], runs[stopped], "crossing", stopped, field, cites, 2
        )


def _from_slip(junction: Junction, leg: Leg) -> Triangle | None:
    """From a slip lane, back along the fastest stream that it joins.

    A driver at its line needs the safe crossing distance. One who runs on into an acceleration lane does not wait for
    a gap, so each driver need only see the other from a stopping distance before the island's tip.
    """
    island, standard = junction.slip(leg), junction.standard
    if island is None or island.slip is None:
        return None
    joined = [m for m in junction.movements if m.exit.name == island.exit and m.entry is not leg]
    if not joined:
        return None

    def speed(movement: Movement) -> float:
        waits = junction.site.control == "stop" and not movement.entry.major
        return min(movement.entry.speed, standard["left_turn_speed"] if movement.is_turn or waits else math.inf)

    stream = max(joined, key=lambda m: (speed(m), not m.is_turn, m.entry.name))
    entry, exit_, lane = stream.entry, stream.exit, junction.lane_path(stream, -1)
    start, end = entry.axis.project(lane.first), exit_.axis.project(lane.last)
    lane = Turn(lane, start[0], end[0]).extended(entry, Offset(start[1]), FAR, exit_, Offset(end[1]), FAR)
    meets = lane.project(exit_.road.point(exit_.exit.lane(-1), island.merge + standard["eye_behind_line"]))[0]
    if junction.runs_free(leg):
        slow, fast = standard["acceleration_start_speed"], speed(stream)
        turn = next(m for m in junction.movements if m.entry is leg and m.accelerates)
        own = _to_merge(turn, island.slip, island.merge, stopping_distance(slow, standard), lane.point(meets))
        needed = stopping_distance(fast, standard) if fast < entry.speed else _stopping(entry, 0, standard)
        cites = cite("stopping_sight" if fast < entry.speed else entry.sight_table(standard), at=fast)
        other = lane.between(meets - needed, meets)
        return Triangle(leg, entry, own, other, "slip", False, standard["mirror_field"], cites)
    waiting = island.slip.between(island.hold - standard["eye_behind_line"], island.hold)
    own = Path.of(waiting, Element.line(waiting.last, lane.point(meets)))
    other = lane.between(meets - standard.at("crossing_sight", speed(stream)), meets)
    return Triangle(
        leg, entry, own, other, "slip", True, standard["standing_field"], cite("crossing_sight", at=speed(stream))
    )


def _to_merge(turn: Movement, slip: Path, tip: float, distance: float, meets: complex) -> Path:
    """The last `distance` of a slip lane before it is abreast of its island's tip, and on to where it `meets`."""
    (leaves, inward), (joins, outward) = turn.entry.axis.project(slip.first), turn.exit.axis.project(slip.last)
    lane = Turn(slip, leaves, joins).extended(
        turn.entry, Offset(inward), leaves + 2 * distance, turn.exit, Offset(outward), tip + distance
    )
    end = lane.project(turn.exit.road.point(turn.outward.lane(-1), tip))[0]
    run = lane.between(end - distance, end)
    return Path.of(run, Element.line(run.last, meets))


def _conflict(junction: Junction, one: Leg, other: Leg) -> bool:
    if one.major != other.major:
        return True
    if junction.ahead.get(one.name) is other or (one.major and major_road(junction.legs)):
        return False
    return junction.site.control in ("uncontrolled", "signal")


def _pair(junction: Junction, leg: Leg, right: Leg) -> Iterator[Triangle]:
    # The lanes nearest to the corner between the two legs leave the most ground to keep clear.
    legs, standard = (leg, right), junction.standard
    lanes = (_lane(junction, leg, -1), _lane(junction, right, 0))
    meeting = _meeting(*lanes, junction.centre)
    stops = junction.site.control == "stop"
    runs, cites = [], cite()
    for index, own in enumerate(legs):
        lane, end = lanes[index], meeting[index]
        if not stops:
            start, table = end - _stopping(own, 0, standard), own.sight_table(standard)
        elif own.major:
            start, table = end - standard.at("crossing_sight", own.speed), "crossing_sight"
        else:
            offset = _through_lane(own, -1 if own is leg else 0)
            waiting = junction.mouths[own.name].start(own, offset) + standard["eye_behind_line"]
            start = min(end - standard["stopped_eye_distance"], lane.project(own.road.point(offset, waiting))[0])
            table = "stopped_eye_distance"
        runs.append(lane.between(start, end))
        cites += cite(table, at=own.speed if standard.entries[table].by else 0)
    for own, other, own_run, other_run in ((leg, right, runs[0], runs[1]), (right, leg, runs[1], runs[0])):
        stopped = stops and not own.major
        field = standard["standing_field"] if stopped else standard.at("field_of_view", own.speed)
        yield Triangle(own, other, own_run, other_run, "crossing" if stops else "approach", stopped, field, cites)


def _through_lane(leg: Leg, index: int) -> Offset:
    """The innermost (0) or outermost (-1) of the lanes that run the whole length of an approach."""
    return leg.entry.lane(leg.added[0] if index == 0 else -1 - leg.added[1])


def _lane(junction: Junction, leg: Leg, index: int) -> Path:
    """The middle of an entry lane, on through the junction: along the road if it goes on, else straight."""
    lane, ahead = _through_lane(leg, index), junction.ahead.get(leg.name)
    if ahead is None or not leg.major:
        return leg.road.line(lane, -_PAST_CENTRE, FAR).reversed()
    turn = carried_through(leg, lane(0), ahead, -lane(0), junction.standard)
    return turn.extended(leg, lane, FAR, ahead, Offset(-lane(0)), _PAST_CENTRE)


def _meeting(one: Path, other: Path, centre: complex) -> tuple[float, float]:
    """Where two lanes cross. Lanes too nearly in line to cross in the junction meet abreast of its centre."""
    abreast = one.project(centre), other.project(centre)
    reach = _SHALLOWEST * (abs(abreast[0][1]) + abs(abreast[1][1])) + 10
    near = [found for found in crossings(one, other) if abs(one.point(found[0]) - centre) < reach]
    return min(near, key=lambda found: abs(one.point(found[0]) - centre), default=(abreast[0][0], abreast[1][0]))
