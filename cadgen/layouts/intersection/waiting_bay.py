"""The central waiting bay on the ground: its lanes, and the left turners' waiting places."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import unit
from cadgen.geometry.fillet import crossings
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg, major_road, major_side
from cadgen.layouts.intersection.turns import carried_through

_ACROSS = 150.0


@frozen
class WaitingLane:
    """`middle` is the stretch that is full width, the way that cars drive it; `sides` are the left and right lines."""

    leg: Leg
    middle: Path
    sides: tuple[Path, Path]
    width: float
    moves: str
    cars: int

    @property
    def area(self) -> BaseGeometry:
        return planar.strip(*self.sides)


def strip_edge(junction: Junction, entry: Leg, exit_: Leg) -> Path:
    """The edge of the central strip beside one direction's through lanes, the way that they run."""
    inward, outward = Offset(entry.entry.edges[entry.added[0]](0)), Offset(exit_.exit.edges[0](0))
    turn = carried_through(entry, inward(0), exit_, outward(0), junction.standard)
    return turn.extended(entry, inward, 300, exit_, outward, 300)


def bay_lanes(junction: Junction) -> list[WaitingLane]:
    """The minor road's waiting lanes, then the major road's waiting places."""
    lanes = waiting_lanes(junction)
    return [*lanes, *_waiting_places(junction, lanes)]


def waiting_lanes(junction: Junction) -> list[WaitingLane]:
    """The minor road's lanes across the strip."""
    road, found = major_road(junction.legs), []
    for name, bay in junction.bays.items():
        assert road is not None
        leg = junction.leg(name)
        near, far = major_side(leg, road)
        edges = strip_edge(junction, near, far), strip_edge(junction, far, near)
        ahead = junction.ahead.get(name)
        # Minor legs that are not in line would overlap on one side of the strip, so their lanes stand further apart.
        stagger = abs(math.tan(math.radians(leg.deflection_to(ahead) / 2))) if ahead and len(junction.bays) > 1 else 0
        inner = max(leg.entry.edges[0](0), stagger * bay.width / math.sin(math.radians(bay.angle)))
        lines = [_across(leg, inner + index * bay.lane_width, edges) for index in range(bay.lanes + 1)]
        room = ahead.exit.lanes if ahead and leg.lanes_for("T") else 0
        for index in range(bay.lanes):
            left, right = lines[index], lines[index + 1]
            start, end = max(left.start, right.start), min(left.end, right.end)
            middle = trace(left, -bay.lane_width / 2, min(start, end), end)
            moves = "T" if index >= bay.lanes - room else "L"
            moves = "LT" if moves == "T" and not index and leg.lanes_for("L") else moves
            found.append(
                WaitingLane(leg, middle, (left, right), bay.lane_width, moves if leg.lanes_for("L") else "T", bay.cars)
            )
    return found


def _across(leg: Leg, offset: float, edges: tuple[Path, Path]) -> Path:
    """A straight line in the direction of a leg's traffic, from one edge of the strip to the other."""
    line = Path.through(*(leg.axis.point(0, offset) + run * unit(leg.axis.heading(0)) for run in (_ACROSS, -_ACROSS)))
    start, end = (min((at for at, _ in crossings(line, edge)), key=lambda at: abs(at - _ACROSS)) for edge in edges)
    return line.between(start, end)


def _waiting_places(junction: Junction, lanes: Sequence[WaitingLane]) -> Iterator[WaitingLane]:
    """The major road's left-turn lanes, run on from their mouths up to the bay."""
    bay = shapely.union_all([lane.area for lane in lanes])
    for leg in (leg for leg in junction.legs if lanes and leg.major and leg.added[0]):
        left, right, mouth = leg.entry.edges[0], leg.entry.edges[1], junction.mouths[leg.name].chainage
        minors = [
            other.between(other.exit.edges[0], other.exit.edges[-1], -30, 30)
            for other in junction.legs
            if not other.major and other.exit.lanes
        ]
        taken = shapely.union_all([bay, *minors]).intersection(leg.between(left, right, 0, mouth + 100))
        front = max(leg.road.chainages(taken), default=0) + 1
        if mouth - front > junction.standard["bay_car_length"]:
            middle, one, other = (leg.road.line(o, front, mouth).reversed() for o in (leg.entry.lane(0), left, right))
            yield WaitingLane(leg, middle, (one, other), leg.entry.lane_width(0, 0), "L", 1)
