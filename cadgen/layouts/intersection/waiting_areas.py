"""Left-turn waiting areas under signals: each runs on from its lane as far as the opposing through lanes allow."""

from __future__ import annotations

from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_down, threshold
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.turns import arc_between, line_through

_SHORT_OF_CENTRE = 2.0


@frozen
class WaitingArea:
    """`edge` is its left line, from the crosswalk into the junction."""

    leg: Leg
    edge: Path
    lanes: int
    lane_width: float

    @property
    def area(self) -> BaseGeometry:
        return planar.strip(self.edge, trace(self.edge, -self.lanes * self.lane_width))


def waiting_areas(junction: Junction) -> Iterator[WaitingArea]:
    for leg in (leg for leg in junction.legs if leg.spec.keys.left_waiting_area):
        turns = [m for m in junction.movements if m.entry is leg and m.move == "L" and m.is_turn]
        mouth, lanes = junction.mouths[leg.name], leg.uses.count("L")
        if not (mouth.stop and turns and lanes):
            if "left_waiting_area" in leg.spec.own or (turns and not lanes):
                problem = f"leg {leg.name}: left_waiting_area needs a lane for left turns only"
                raise refuse(f"{problem}; add left_lanes = 1, or remove it", *leg.spec.key, "left_waiting_area")
            continue
        exit_ = min((turn.exit for turn in turns), key=lambda other: abs(leg.deflection_to(other) - 90))
        inward, outward = leg.entry.edges[0] + junction.standard["line_width"], exit_.exit.edges[0]
        front = mouth.open_from
        # It bends on the tightest arc that a car may be asked to drive, which lets it run furthest.
        arcs = [t.radius for t in junction.left_turns if (t.entry, t.exit) == (leg.name, exit_.name)]
        turn = arc_between(leg, inward(0), exit_, outward(0), min([junction.standard["turn_radius"], *arcs]))
        if turn and turn.leaves > _SHORT_OF_CENTRE:
            edge = turn.extended(leg, inward, front, exit_, outward, turn.joins)
            edge = edge.between(min(edge.project(leg.road.point(inward, front))[0], edge.end - 0.1), edge.end)
        else:
            edge = leg.road.line(inward, min(_SHORT_OF_CENTRE, front - 0.1), front).reversed()
        width = (leg.entry.edges[lanes](0) - inward(0)) / lanes
        yield WaitingArea(leg, _clear_part(junction, leg, edge, lanes * width), lanes, width)


def _clear_part(junction: Junction, leg: Leg, edge: Path, width: float) -> Path:
    barred = opposing_through(junction, leg).buffer(-0.01)

    def clear(end: float) -> bool:
        part = edge.between(edge.start, end)
        is_short = leg.road.chainage(part.point(end, -width)) > _SHORT_OF_CENTRE
        return is_short and not barred.intersects(planar.line(part))

    most = edge.start + edge.length - edge.elements[-1].length / 2 * bool(edge.elements[-1].curvature)
    length = (most if clear(most) else threshold(clear, most, edge.start, 0.01)) - edge.start
    return edge.between(edge.start, edge.start + round_down(length, 0.5))


def opposing_through(junction: Junction, leg: Leg) -> BaseGeometry:
    """The ground that through traffic from the facing leg drives over."""
    facing = junction.ahead.get(leg.name)
    if facing is None or not (through := facing.lanes_for("T")):
        return shapely.Polygon()
    start, end = junction.mouths[facing.name].chainage, junction.mouths[leg.name].chainage
    pairs = (
        (facing.entry.edges[through[0]], leg.exit.edges[0]),
        (facing.entry.edges[through[-1] + 1], leg.exit.edges[-1]),
    )
    left, right = (line_through(facing, inward, start, leg, out, end, junction.standard) for inward, out in pairs)
    return planar.strip(left, right)
