"""A junction's cycle lanes, their separators, and their crossings straight over it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.mouths import Mouth
from cadgen.layouts.intersection.turns import line_through
from cadgen.layouts.road import Side
from cadgen.standards import Standard

_BEHIND_CROSSING = 0.5
_SEARCHED = 150.0
"""No vehicle is still turning so far beyond a corner."""


def cycle_edge(leg: Leg, side: Side) -> Offset:
    """The side of a cycle lane that is towards the traffic."""
    return side.kerb - side.sign * leg.cycle_lane(side)


@frozen
class Separator:
    """A kerbed strip between a cycle lane and the traffic, from chainage `nose` outwards."""

    leg: Leg
    side: Side
    nose: float

    @property
    def edges(self) -> tuple[Offset, Offset]:
        """The left and the right."""
        outer = cycle_edge(self.leg, self.side)
        inner = outer - self.side.sign * self.leg.spec.section.separator
        return (outer, inner) if self.side.sign > 0 else (inner, outer)

    @property
    def tip(self) -> complex:
        left, right = self.edges
        return self.leg.road.point((left + right) * 0.5, self.nose)

    def kerb(self, end: float) -> Path:
        """Round its nose, from and to a chainage."""
        return self.leg.round_nose(*self.edges, self.nose + self.leg.spec.section.separator / 2, end)


def fit_separators(
    legs: Sequence[Leg], corners: Sequence[Corner], mouths: Mapping[str, Mouth], swept: BaseGeometry
) -> Iterator[Separator]:
    """Each starts behind its corner, its line and its crosswalk, and beyond the ground that is `swept` in turning."""
    for leg in (leg for leg in legs if leg.spec.section.separator):
        behind = mouths[leg.name].back_of_crossing + _BEHIND_CROSSING
        for corner, side in zip(corners_of(leg, corners), leg.road.sides, strict=True):
            if leg.cycle_lane(side):
                first = Separator(leg, side, max(behind, corner.reach(leg)))
                hit = leg.between(*first.edges, first.nose, first.nose + _SEARCHED) & swept
                yield Separator(leg, side, round_up(max([first.nose, *leg.road.chainages(hit)]), 0.5))


def corner_widths(corner: Corner) -> tuple[float, float]:
    """Of the cycle lanes that come to a corner and that leave it."""
    return corner.entry.cycle_lane(corner.entry.entry), corner.exit.cycle_lane(corner.exit.exit)


def round_corner(corner: Corner) -> Path | None:
    """The traffic's side of a cycle lane that goes round a corner, as it does if both legs have one."""
    (first, last), curve = corner_widths(corner), corner.kerb.curve
    return trace(curve, Offset.growing(last - first, curve.start, curve.end) + first) if first and last else None


def cycle_lanes(corner: Corner, mouths: Mapping[str, Mouth], lengths: Mapping[str, float]) -> Iterator[BaseGeometry]:
    """Along the kerb of one corner. A lane that does not go round it ends where the kerb starts to turn, or else
    behind a crosswalk that lies there.
    """
    entry, exit_, kerb = corner.entry, corner.exit, corner.kerb
    before = entry.road.line(cycle_edge(entry, entry.entry), kerb.leaves, lengths[entry.name]).reversed()
    after = exit_.road.line(cycle_edge(exit_, exit_.exit), kerb.joins, lengths[exit_.name])
    if curve := round_corner(corner):
        yield planar.strip(Path.of(before, curve, after), corner.kerb_to(lengths[entry.name], lengths[exit_.name]))
        return
    for leg, side, start in ((entry, entry.entry, kerb.leaves), (exit_, exit_.exit, kerb.joins)):
        front, back = mouths[leg.name].crossing or (start, start)
        if leg.cycle_lane(side):
            yield leg.between(
                cycle_edge(leg, side), side.kerb, back if front < start < back else start, lengths[leg.name]
            )


def cycle_crossing(entry: Leg, exit_: Leg, corners: Sequence[Corner], standard: Standard) -> tuple[Path, Path] | None:
    """The left and right sides of the way from one cycle lane to that straight ahead, if a road comes between them."""
    before, after = corners_of(entry, corners)[0], corners_of(exit_, corners)[1]
    if before is after or not (entry.cycle_lane(entry.entry) and exit_.cycle_lane(exit_.exit)):
        return None
    start, end = before.kerb.leaves, after.kerb.joins
    inward, outward = cycle_edge(entry, entry.entry), cycle_edge(exit_, exit_.exit)
    left = line_through(entry, inward, start, exit_, outward, end, standard)
    return left, line_through(entry, entry.entry.kerb, start, exit_, exit_.exit.kerb, end, standard)
