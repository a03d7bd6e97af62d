"""The fastest path of each movement, on the kerbs as they are drawn."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cadgen.geometry import planar
from cadgen.geometry.element import Points
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.kerbs import ring_arc
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.layouts.roundabout.routes import Passage, plain_line
from cadgen.solve.fastest_path import (
    STRAIGHT,
    Limit,
    NoRoomError,
    Radii,
    fastest_paths,
    fitted_radii,
    path_speed,
    through_radii,
)

_RUN_UP = 20.0
"""A path starts and ends so far beyond its legs' cores, anywhere across the road and on any heading."""
_GUIDE_ASIDE = 2.2
"""The search for a path starts from a line so many metres from the kerbs."""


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
    """None if no path keeps its clearances.

    One driver keeps the slowest point as fast as may be, and another enters faster and brakes for the ring. Each
    radius is the larger of the two drivers', and the points are those of the one who enters faster.
    """
    ends = passage.entry.core + _RUN_UP, passage.exit.core + _RUN_UP
    guide = plain_line(ring, passage, _GUIDE_ASIDE, ends)
    edges = list(_bypass_limits(passage.bypass, ends) if passage.bypass else limits(ring, passage))
    try:
        lines = fastest_paths(guide, edges)
    except NoRoomError:
        return None
    fitted = [_radii(ring, passage, line) for line in lines]
    entries = [own.entry if own.ring < STRAIGHT else min(own.entry, own.exit) for own in fitted]
    radius, faster = max(entries), fitted[entries.index(max(entries))]
    radii = Radii(*map(max, *fitted)) if all(own.ring < STRAIGHT for own in fitted) else faster
    return FastPath(passage, lines[entries.index(radius)], radii, radius, path_speed(radius, True, ring.standard))


def _radii(ring: Roundabout, passage: Passage, line: Points) -> Radii:
    """A bypass is one turn, whose tightest curve either way sets its speed."""
    over = ring.standard["fastest_fit_length"]
    if passage.bypass:
        tightest = float(np.abs(fitted_radii(line, over)).min())
        return Radii(tightest, STRAIGHT, tightest)
    return through_radii(line, 0j, ring.diameter, over)


def _bypass_limits(bypass: Bypass, ends: tuple[float, float]) -> Iterator[Limit]:
    kerb, paint = bypass.standard["fastest_kerb_clearance"], bypass.standard["fastest_paint_clearance"]
    yield planar.line(bypass.island), kerb
    yield planar.line(bypass.line(0.0, bypass.noses)), kerb
    for sign, nose, end in zip((1, -1), bypass.noses, ends, strict=True):
        for edge in (bypass.side(sign).median, bypass.kerb(sign)):
            yield planar.line(bypass.leg(sign).road.line(edge, nose, end + 2)), paint


def limits(ring: Roundabout, passage: Passage) -> Iterator[Limit]:
    """Where a leg tapers, beyond its core, both its edges count as painted, which errs towards speed."""
    kerb, paint = ring.standard["fastest_kerb_clearance"], ring.standard["fastest_paint_clearance"]
    yield planar.line(ring_arc(ring.apron_radius)), kerb
    yield from ((planar.line(arm.splitter), kerb) for arm in ring.arms if arm.splitter)
    yield from ((planar.line(bypass.island), kerb) for bypass in ring.bypasses)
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
        whole = ring.traffic_legs[arm.leg.name]
        outer = whole.entry if side is road.left else whole.exit
        for edge in (side.median if arm.leg.two_way else other.kerb, outer.kerb):
            yield planar.line(road.line(edge, arm.core, end)), paint


def speed_limit(ring: Roundabout) -> str:
    """The design value that limits the speed of entry."""
    return "fastest_compact_entry_speed" if ring.is_compact else "fastest_entry_speed"
