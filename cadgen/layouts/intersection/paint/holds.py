"""What lies across a leg: its give-way, stop-sign or stop line, its crosswalk and its detectors."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import shapely

from cadgen.geometry import planar
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.movements import turns_right
from cadgen.layouts.intersection.street.ground import leg_crossing
from cadgen.layouts.intersection.surface import LONGEST_FLARE, Surface, reach_across
from cadgen.layouts.marks import Crosswalk, HoldLine
from cadgen.standards import Standard

_LEAST_GAP = 1.5
"""No car passes through a narrower gap between the end of a line and the edge line."""
_LONGEST_MOUTH = 300.0
_LOOP_MARGIN = 0.6
"""From each edge of a lane to its detector loop."""


def hold_line_depth(standard: Standard) -> float:
    """From the front of a double line to its back: two lines, and a gap as wide as each."""
    return 3 * standard["hold_line_width"]


def hold_line(junction: Junction, surface: Surface, leg: Leg) -> HoldLine:
    """From the centre line or the median to the edge line on its right, but never across another leg's mouth."""
    line = _whole_line(junction, surface, leg)
    others = [
        other
        for other in junction.legs
        if other is not leg and (not other.major or junction.mouths[leg.name].edge is None)
    ]
    lanes = leg.entry.edges[: junction.lanes_at_line(leg) + 1]
    ends = [leg.road.point(edge, junction.mouths[leg.name].start(leg, edge)) for edge in (lanes[0], lanes[-1])]
    start, end = (line.path.project(point)[0] for point in ends)
    crossed = shapely.union_all([o.between(o.entry.edges[-1], o.exit.edges[-1], 0, _LONGEST_MOUTH) for o in others])
    # A flare that runs on into another leg is shared with it, so the line then keeps to its own lanes.
    before, after = line.path.between(line.path.start, start), line.path.between(end, line.path.end)
    first = start if before.length > 0.1 and crossed.intersects(planar.line(before)) else line.path.start
    last = end if after.length > 0.1 and crossed.intersects(planar.line(after)) else line.path.end
    return replace(line, path=line.path.between(first, last))


def flare_line(junction: Junction, leg: Leg, line: HoldLine) -> Iterator[HoldLine]:
    """Where a give-way or stop-sign line ends short of the corner, a second runs from there to the nearest point of
    the edge line, so that right turns cross one too.
    """
    corner = corners_of(leg, junction.corners)[0]
    if junction.mouths[leg.name].stop or not corner.radius or any(one.entry == leg.name for one in junction.islands):
        return
    edge, start = corner.edge_line.curve, line.path.last
    end = edge.point(min(max(edge.project(start)[0], edge.start), edge.end))
    if (
        turns_right(leg, corner.exit, junction.movements)
        and not corner.exit.major
        and _LEAST_GAP < abs(end - start) < LONGEST_FLARE
    ):
        yield replace(line, path=Path.through(start, end))


def _whole_line(junction: Junction, surface: Surface, leg: Leg) -> HoldLine:
    mouth, inner, road = junction.mouths[leg.name], leg.entry.edges[0], surface.driven
    island, last = junction.slip(leg), leg.entry.edges[junction.lanes_at_line(leg)]
    last = leg.entry.kerb if island and leg.cycle_lane(leg.entry) else last
    if not leg.exit.lanes:
        inner = leg.exit.edge_line
    elif leg.spec.section.median and mouth.stop is None:  # Ahead of the median's nose, the centre line parts the two.
        inner = leg.divide
    if mouth.edge is None:
        at = mouth.chainage
        outer = last(at) if island else reach_across(leg, leg.entry, at, surface.travelled, leg.entry.edge_line(at))
        return HoldLine(Path.through(leg.road.point(inner, at), leg.axis.point(at, outer)), junction.site.control, road)

    edge, depth = mouth.edge, hold_line_depth(junction.standard)

    def along_edge(point: complex) -> float:
        return edge.project(point)[0]

    def round_flare(back: Path) -> float:
        """How far the line can run on, with the whole of its depth on the road."""
        on_road = (part.last for part in planar.clip(back, surface.travelled) if part.start < back.start + 1)
        return along_edge(next(on_road, back.first))

    start, lane_end = (along_edge(leg.road.point(o, mouth.start(leg, o))) for o in (inner, last))
    right, left = corners_of(leg, junction.corners)
    end = along_edge(right.kerb.curve.last if right.exit.major else right.kerb.curve.middle)
    if end > lane_end and not island:
        lane_end = round_flare(trace(edge, -depth, lane_end, end))
    first = along_edge(left.kerb.curve.first if left.entry.major else left.kerb.curve.middle)
    if first < start and not leg.exit.lanes and not junction.slip(left.entry):  # All of a one-way mouth is its entry.
        start = round_flare(trace(edge, -depth, first, start).reversed())
    return HoldLine(edge.between(start, lane_end), junction.site.control, road)


def crosswalk(junction: Junction, surface: Surface, leg: Leg) -> Iterator[Crosswalk]:
    """On each side of its refuge."""
    if (crossing := leg_crossing(junction, surface, leg)) and (chainages := junction.mouths[leg.name].crossing):
        for part in planar.polygons(crossing.band & surface.pavement, 1):
            yield Crosswalk(part, leg.axis.heading(sum(chainages) / 2))


def detectors(junction: Junction, leg: Leg) -> Iterator[Path]:
    """One loop in each entry lane."""
    front = junction.mouths[leg.name].chainage + junction.standard["detector_setback"]
    back = front + junction.standard["detector_length"]
    for inner, outer in pairwise(leg.entry.edges[: junction.lanes_at_line(leg) + 1]):
        near, far = inner + _LOOP_MARGIN, outer - _LOOP_MARGIN
        ring = [leg.road.point(offset, at) for offset, at in ((near, front), (far, front), (far, back), (near, back))]
        yield Path.through(*ring, ring[0])
