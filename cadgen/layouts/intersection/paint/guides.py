"""The major road's centre, lane and edge lines, carried across the junction as guide lines."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.legs import Leg, major_road
from cadgen.layouts.intersection.paint.merges import merge_line_start
from cadgen.layouts.intersection.paint.openings import is_wide
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.intersection.turns import arc_between, bend, line_through
from cadgen.layouts.marks import Hatching, HoldLine, Marking, PaintLine

_TWO_DASHES = 8.0
_GENTLE = 2.5
"""An edge line may move sideways by a metre for each so many metres that it has on either side of the centre."""


def guide_lines(junction: Junction, surface: Surface, others: Sequence[Marking]) -> Iterator[PaintLine]:
    """They run only where none of the `others` already does their work."""
    road = major_road(junction.legs)
    if road is None:
        return
    taken = shapely.union_all([ground for marking in others if (ground := _ground(marking))])
    hatched = shapely.union_all(
        [one.area for one in others if isinstance(one, Hatching) and one.opposing and one.outlined]
    )
    free = surface.travelled.buffer(-0.3).intersection(surface.pavement).difference(taken)
    for guide in (*_major_guides(junction, *road), *_bay_guides(junction)):
        parts = (part for part in planar.clip(guide.path, free) if part.length > 2 and not _is_stray(part, hatched))
        yield from (replace(guide, path=part) for part in parts)


def _is_stray(part: Path, hatched: BaseGeometry) -> bool:
    """Whether it is a lone dash in the gap that hatching leaves for traffic to cross."""
    return part.length < _TWO_DASHES and all(hatched.distance(planar.spot(end)) < 1 for end in (part.first, part.last))


def _ground(marking: Marking) -> BaseGeometry | None:
    if isinstance(marking, HoldLine) and not marking.in_bay:
        return planar.line(marking.path).buffer(1, cap_style="flat")
    if isinstance(marking, PaintLine) and marking.in_bay:
        return planar.line(marking.path).buffer(0.3)
    return marking.outlined.buffer(0.5) if isinstance(marking, Hatching) and marking.outlined else None


def _lane_guide(junction: Junction, entry: Leg, inward: Offset, exit_: Leg, outward: Offset) -> PaintLine:
    """A line beside a lane of the major road. Where that road turns a corner, it takes an arc that can be driven."""
    ends = junction.mouths[entry.name].open_from, junction.mouths[exit_.name].open_from
    if junction.ahead.get(entry.name) is not exit_:
        outside = math.copysign(1, entry.deflection_to(exit_)) * (inward(0) - outward(0)) / 2
        radius = max(junction.standard["turn_radius"], bend(entry.deflection_to(exit_), junction.standard)[0]) + outside
        if radius > 1 and (turn := arc_between(entry, inward(0), exit_, outward(0), radius)):
            path = turn.extended(entry, inward, ends[0], exit_, outward, ends[1])
            start, end = (
                path.project(leg.road.point(o, at))[0]
                for leg, o, at in zip((entry, exit_), (inward, outward), ends, strict=True)
            )
            return PaintLine(path.between(max(start, path.start), min(max(start, end), path.end)), "guide")
    return PaintLine(line_through(entry, inward, ends[0], exit_, outward, ends[1], junction.standard), "guide")


def _major_guides(junction: Junction, one: Leg, other: Leg) -> Iterator[PaintLine]:
    # Each direction has its own inner line beside a wide opening, or beside left-turn lanes on a road that runs on.
    pockets = bool(one.added[0] or other.added[0] or junction.bays) and junction.ahead.get(one.name) is other
    parted = pockets or is_wide(junction, one) or is_wide(junction, other)
    if one.two_way and other.two_way and not parted:
        yield replace(_lane_guide(junction, one, one.divide, other, other.divide), yellow=True)
    for entry, exit_ in ((one, other), (other, one)):
        moves = [m.move for m in junction.movements if m.entry is entry and m.exit is exit_]
        lanes = entry.lanes_for(moves[0]) if moves else []
        for lane, outward in list(zip(lanes, exit_.exit.edges[:-1], strict=False))[not parted :]:
            yield _lane_guide(junction, entry, entry.entry.edges[lane], exit_, outward)
        yield from _edge_guide(junction, entry, exit_)


def _edge_guide(junction: Junction, entry: Leg, exit_: Leg) -> Iterator[PaintLine]:
    """Across the mouths on one side of the major road. Where its width changes, the line moves over between them."""
    before, after = corners_of(entry, junction.corners)[0], corners_of(exit_, junction.corners)[1]
    is_cycled = entry.cycle_lane(entry.entry) and exit_.cycle_lane(exit_.exit)
    if before is after or junction.site.control == "signal" or is_cycled:
        return
    inward, outward = entry.entry.edge_line, exit_.exit.edge_line
    ends = before.edge_line.leaves, after.edge_line.joins
    if entry.added[1]:
        inward = entry.entry.edges[-1 - entry.added[1]]
        ends = junction.lane_start(entry, entry.entry.lanes - 1), ends[1]
    if exit_.fed_by:
        outward = exit_.exit.edges[-1]
        ends = ends[0], merge_line_start(junction, junction.acceleration_lanes[exit_.fed_by])
    if abs(inward(0) + outward(0)) < max(min(ends) / _GENTLE, 1):
        yield PaintLine(line_through(entry, inward, ends[0], exit_, outward, ends[1], junction.standard), "guide")


def _bay_guides(junction: Junction) -> Iterator[PaintLine]:
    """The minor road's centre line, from each of its mouths to the bay."""
    for leg in map(junction.leg, junction.bays):
        if leg.two_way:
            end = junction.mouths[leg.name].start(leg, leg.divide)
            yield PaintLine(leg.road.line(leg.divide, 0, end), "guide", yellow=True)
