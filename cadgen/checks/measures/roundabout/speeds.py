"""The fastest path of each movement, on the kerbs as they are drawn."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from cadgen.geometry import planar
from cadgen.geometry.element import Points
from cadgen.layouts.roundabout.kerbs import ring_arc
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.layouts.roundabout.routes import Passage, plain_line
from cadgen.solve.fastest_path import STRAIGHT, Limit, NoRoomError, Radii, fastest_path, path_speed, through_radii

_RUN_UP = 20.0
"""A path starts and ends so far beyond its legs' cores, anywhere across the road and on any heading."""
_GUIDE_ASIDE = 2.2


@dataclass(frozen=True, eq=False)
class FastPath:
    passage: Passage
    points: Points
    radii: Radii
    entry_radius: float
    """R1; or R5, where the path is one turn to the right."""
    speed: float
    """On that radius."""

    @property
    def is_one_turn(self) -> bool:
        return self.radii.ring >= STRAIGHT

    def named_radii(self) -> list[tuple[str, float, bool]]:
        """Each radius by its usual name, and whether the crossfall helps on it."""
        if self.is_one_turn:
            return [("R5", self.entry_radius, True)]
        round_island = "R4" if self.passage.move == "L" else "R2"
        return [("R1", self.radii.entry, True), (round_island, self.radii.ring, False), ("R3", self.radii.exit, True)]


def fast_path(ring: Roundabout, passage: Passage) -> FastPath | None:
    """None if no path keeps its clearances."""
    ends = passage.entry.core + _RUN_UP, passage.exit.core + _RUN_UP
    try:
        points = fastest_path(plain_line(ring, passage, _GUIDE_ASIDE, ends), list(limits(ring, passage)))
    except NoRoomError:
        return None
    radii = through_radii(points, 0j, ring.diameter, ring.standard["fastest_fit_length"])
    radius = radii.entry if radii.ring < STRAIGHT else min(radii.entry, radii.exit)
    return FastPath(passage, points, radii, radius, path_speed(radius, True, ring.standard))


def limits(ring: Roundabout, passage: Passage) -> Iterator[Limit]:
    """Where a leg tapers, beyond its core, both its edges count as painted, which errs towards speed."""
    kerb, paint = ring.standard["fastest_kerb_clearance"], ring.standard["fastest_paint_clearance"]
    yield planar.line(ring_arc(ring.apron_radius)), kerb
    yield from ((planar.line(arm.splitter), kerb) for arm in ring.arms if arm.splitter)
    for c in ring.corners:
        yield planar.line(c.curve), kerb
    for arm, side in ((passage.entry, passage.entry.leg.entry), (passage.exit, passage.exit.leg.exit)):
        road, end = arm.leg.road, arm.core + _RUN_UP + 2
        for corner in ring.corners:
            if corner.entry is arm.leg:
                yield planar.line(road.line(road.left.kerb, corner.leaves, arm.core)), kerb
            if corner.exit is arm.leg:
                yield planar.line(road.line(road.right.kerb, corner.joins, arm.core)), kerb
        other = road.right if side is road.left else road.left
        for edge in (side.median if arm.leg.two_way else other.kerb, side.kerb):
            yield planar.line(road.line(edge, arm.core, end)), paint


def speed_limit(ring: Roundabout) -> str:
    """The design value that limits the speed of entry."""
    return "fastest_compact_entry_speed" if ring.is_compact else "fastest_entry_speed"
