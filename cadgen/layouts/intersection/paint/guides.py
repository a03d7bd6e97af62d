"""The major road's centre, lane and edge lines, carried across the junction as guide lines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.offset import Offset
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.legs import Leg, major_road
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.intersection.turns import carried_through
from cadgen.layouts.marks import Hatching, HoldLine, Marking, PaintLine


def guide_lines(junction: Junction, surface: Surface, others: Sequence[Marking]) -> Iterator[PaintLine]:
    """They run only where none of the `others` already does their work."""
    road = major_road(junction.legs)
    if road is None or junction.ahead.get(road[0].name) is not road[1]:
        return
    taken = shapely.union_all([ground for marking in others if (ground := _ground(marking))])
    free = surface.travelled.buffer(-0.3).intersection(surface.pavement).difference(taken)
    for guide in (*_major_guides(junction, *road), *_bay_guides(junction)):
        yield from (replace(guide, path=part) for part in planar.clip(guide.path, free) if part.length > 2)


def _ground(marking: Marking) -> BaseGeometry | None:
    if isinstance(marking, HoldLine) and not marking.in_bay:
        return planar.line(marking.path).buffer(1, cap_style="flat")
    if isinstance(marking, PaintLine) and marking.in_bay:
        return planar.line(marking.path).buffer(0.3)
    return marking.outlined.buffer(0.5) if isinstance(marking, Hatching) and marking.outlined else None


def _carried(
    junction: Junction, entry: Leg, inward: Offset, exit_: Leg, outward: Offset, ends: tuple[float, float]
) -> PaintLine:
    turn = carried_through(entry, inward(0), exit_, outward(0), junction.standard, room=min(ends))
    return PaintLine(turn.extended(entry, inward, ends[0], exit_, outward, ends[1]), "guide")


def _major_guides(junction: Junction, one: Leg, other: Leg) -> Iterator[PaintLine]:
    parted = bool(one.added[0] or other.added[0] or junction.bays)
    if one.two_way and other.two_way and not parted:
        middles = [(leg.entry.edges[0] + leg.exit.edges[0]) * 0.5 for leg in (one, other)]
        ends = _open_from(junction, one), _open_from(junction, other)
        yield replace(_carried(junction, one, middles[0], other, middles[1], ends), yellow=True)
    for entry, exit_ in ((one, other), (other, one)):
        ends = _open_from(junction, entry), _open_from(junction, exit_)
        for lane, outward in list(zip(entry.lanes_for("T"), exit_.exit.edges[:-1], strict=False))[not parted :]:
            yield _carried(junction, entry, entry.entry.edges[lane], exit_, outward, ends)
        before, after = corners_of(entry, junction.corners)[0], corners_of(exit_, junction.corners)[1]
        inward, outward = entry.entry.edge_line, exit_.exit.edge_line
        if before is not after and junction.site.control != "signal":
            ends = before.edge_line.leaves, after.edge_line.joins
            if entry.added[1]:
                inward, ends = (
                    entry.entry.edges[-1 - entry.added[1]],
                    (junction.lane_start(entry, entry.entry.lanes - 1), ends[1]),
                )
            if abs(inward(0) + outward(0)) < 1:
                yield _carried(junction, entry, inward, exit_, outward, ends)


def _bay_guides(junction: Junction) -> Iterator[PaintLine]:
    """The minor road's centre line, from each of its mouths to the bay."""
    for leg in map(junction.leg, junction.bays):
        if leg.two_way:
            middle = (leg.entry.edges[0] + leg.exit.edges[0]) * 0.5
            yield PaintLine(
                leg.road.line(middle, 0, junction.mouths[leg.name].start(leg, middle)), "guide", yellow=True
            )


def _open_from(junction: Junction, leg: Leg) -> float:
    mouth = junction.mouths[leg.name]
    return mouth.stop.front - 0.5 if mouth.stop else mouth.chainage
