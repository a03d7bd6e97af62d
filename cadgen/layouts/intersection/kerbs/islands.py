"""The island in a corner: a painted triangle between the through lanes and the slip lane, perhaps with a kerb in it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.fillet import fillet
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.geometry.roots import least_multiple
from cadgen.layouts.features import without_slivers
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.stop_lines import LeftTurn
from cadgen.standards import Standard

_BEYOND = 60.0
"""The lines that bound an island run so far past its corner and past the centre, so that they cross."""
_SHARP = 0.02
"""The radius of the tips of a painted island."""
_NOSE_STEP, _BLUNTEST = 0.25, 30.0
_SPARE = 0.02
"""Between a nose that is cut back and a left turn's room, for the rounding of that turn's radius."""
_GORE_GAP = 0.3
"""Between the edge line and hatching that has no slip lane behind it."""
_NARROWEST_PAINT = 0.6
ACUTE = 60
"""A corner under this many degrees has a wedge of pavement that no lane needs."""


@frozen
class Island:
    """`kerb` starts with the nose that faces the junction. The slip lane parts at `diverge` and joins at `merge`."""

    entry: str
    exit: str
    painted: BaseGeometry
    kerb: Path | None
    slip: Path | None
    """The middle of the slip lane, round the corner's curve. Where nobody turns, the paint runs to the edge line."""
    slip_width: float
    diverge: float
    merge: float
    hold: float = 0.0
    """The chainage along the slip lane of its line: just before its left edge meets the road that it joins."""


@frozen
class Wanted:
    """A raised island must be `landing` metres long on each leg, for the crosswalks. A `slip_width` of 0 means none."""

    raised: bool
    slip_width: float
    least_area: float
    landing: float = 0.0
    further: float = 0.0
    """How much more than the usual its kerb stands back from the through lanes."""


def inside_slip(leg: Leg) -> int:
    """How many entry lanes pass on the junction's side of an island. Right-only lanes become its slip lane."""
    return max(sum(use != "R" for use in leg.uses), min(leg.entry.lanes, 1))


def fit_island(corner: Corner, wanted: Wanted, turns: Sequence[LeftTurn], standard: Standard) -> Island | None:
    """None if it would be too small."""
    entry, exit_ = corner.entry, corner.exit
    inward, outward = entry.entry.edges[inside_slip(entry) if wanted.slip_width else -1], exit_.exit.edges[-1]
    # Where a cycle lane runs straight on, the island stands behind it.
    inward = entry.entry.kerb if entry.cycle_lane(entry.entry) else inward
    outward = exit_.exit.kerb if exit_.cycle_lane(exit_.exit) else outward
    joined = (outward(0) - exit_.exit.edge_line(0)) * bool(exit_.fed_by)
    widest = max(entry.entry.edge_line(0) - inward(0), joined)  # Of the lanes that the slip lane leaves and joins.
    slip = max(wanted.slip_width, widest + 0.5) if wanted.slip_width else _GORE_GAP
    ends = corner.reach(entry) + _BEYOND, corner.reach(exit_) + _BEYOND
    outer = trace(corner.edge_line_to(*ends), slip)

    def sides(offset: float) -> tuple[Path, Path]:
        # A kerb also keeps off the shoulder of a major road, which runs on past it.
        near = offset and max(offset, entry.spec.section.shoulder * (entry.major and not entry.added[1]))
        far = offset and max(offset, (abs(exit_.exit.kerb(0) - outward(0)) - exit_.merging(0)) * exit_.major)
        before = entry.road.line(inward(0) + near, -_BEYOND, ends[0]).reversed()
        return before, exit_.road.line(outward(0) - far, -_BEYOND, ends[1])

    outline = _triangle(*sides(0), outer, _SHARP)
    if outline is None:
        return None
    painted = planar.polygon(outline)
    kerb = None
    if wanted.raised:
        offset, nose = standard["island_offset"], standard["island_nose"]
        kerb = _cut_back(partial(_triangle, *sides(offset + wanted.further), trace(outer, offset), nose), nose, turns)
        if kerb is None or (wanted.landing and _shorter_side(corner, planar.polygon(kerb)) < wanted.landing):
            return None
        if (inner := kerb.elements[0].radius) > nose + 1e-6:
            painted = planar.polygon(_triangle(*sides(0), outer, _SHARP, inner + offset) or outline)
    else:
        lanes = [planar.strip(t.turn.curve, trace(t.turn.curve, -standard["slip_width"])) for t in turns]
        rest = planar.polygons(without_slivers(painted.difference(shapely.union_all(lanes)), _NARROWEST_PAINT))
        painted = max(rest, key=lambda part: round(part.area, 3), default=shapely.Polygon()).intersection(painted)
    if (planar.polygon(kerb) if kerb else painted).area < wanted.least_area:
        return None
    noses = [element for element in outline.elements if element.radius < 2 * _SHARP]
    diverge, merge = entry.road.chainage(noses[2].end), exit_.road.chainage(noses[1].start)
    if not wanted.slip_width:
        return Island(entry.name, exit_.name, painted, None, None, 0.0, diverge, merge)
    lane = trace(corner.edge_line.curve, slip / 2)
    hold = lane.project(exit_.road.point(outward, merge))[0] - 1
    return Island(entry.name, exit_.name, painted, kerb, lane, slip, diverge, merge, hold)


def _cut_back(kerb_with: Callable[[float], Path | None], nose: float, turns: Sequence[LeftTurn]) -> Path | None:
    """The kerb whose nose towards the junction has the least radius that leaves the left turns their room."""
    rooms = [turn.room.buffer(_SPARE) for turn in turns]

    def far_enough(more: float) -> bool:
        kerb = kerb_with(nose + more)
        return kerb is None or not shapely.intersects(planar.polygon(kerb), rooms).any()

    more = least_multiple(far_enough, _NOSE_STEP, 0, _BLUNTEST) if rooms and not far_enough(0) else 0
    return kerb_with(nose + (more or 0))


def _triangle(inward: Path, outward: Path, slip_edge: Path, nose: float, inner: float | None = None) -> Path | None:
    """The three sides, clockwise, with their corners rounded: the first by `inner`, if that is given."""
    back = slip_edge.reversed()
    first = fillet(inward, outward, -(inner or nose))
    second, third = fillet(outward, back, -nose), fillet(back, inward, -nose)
    if not (first and second and third):
        return None
    spans = (
        (outward, first.joins, second.leaves),
        (back, second.joins, third.leaves),
        (inward, third.joins, first.leaves),
    )
    if any(end <= start for _, start, end in spans):
        return None
    one, two, three = (path.between(start, end) for path, start, end in spans)
    return Path.of(first.curve, one, second.curve, two, third.curve, three)


def _shorter_side(corner: Corner, area: BaseGeometry) -> float:
    corners = planar.points_of(area.simplify(0.02)).tolist()
    return min(_extent(leg, corners) for leg in (corner.entry, corner.exit))


def _extent(leg: Leg, corners: Sequence[complex]) -> float:
    """The length of an island's side along a leg."""
    points = [leg.axis.project(point) for point in corners]
    nearest = min(abs(offset) for _, offset in points)
    along = [chainage for chainage, offset in points if abs(offset) < nearest + 1]
    return max(along) - min(along)
