"""The markings of each leg, and the guide lines between them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import shapely

from cadgen.geometry import planar
from cadgen.geometry.offset import Offset
from cadgen.layouts.intersection.holds import crosswalk, hold_line
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.mouths import major_road
from cadgen.layouts.intersection.surface import Surface, round_nose
from cadgen.layouts.intersection.turns import carried_through
from cadgen.layouts.marks import Arrow, HoldSymbol, Marking, PaintLine
from cadgen.layouts.road import line_outset


def mark_junction(junction: Junction, surface: Surface) -> Iterator[Marking]:
    yield from _edge_lines(junction, surface)
    holds = [hold_line(junction, surface, leg) for leg in junction.legs if junction.holds(leg)]
    yield from holds
    for leg in junction.legs:
        yield from _centre_lines(junction, leg, surface.lengths[leg.name])
        yield from _lane_lines(junction, leg, surface.lengths[leg.name])
        yield from _symbols(junction, leg)
        if junction.site.control == "signal":
            yield crosswalk(junction, surface, leg)
    if (road := major_road(junction.legs)) and junction.ahead.get(road[0].name) is road[1]:
        # A guide line runs only where no other line does its work.
        taken = [planar.line(hold.path).buffer(1, cap_style="flat") for hold in holds]
        free = surface.travelled.buffer(-0.3).intersection(surface.pavement).difference(shapely.union_all(taken))
        for guide in _guide_lines(junction, *road):
            yield from (replace(guide, path=part) for part in planar.clip(guide.path, free) if part.length > 2)


def _edge_lines(junction: Junction, surface: Surface) -> Iterator[PaintLine]:
    for corner, line in zip(junction.corners, surface.edge_lines, strict=True):
        first, second = not corner.entry.entry.lanes, not corner.exit.exit.lanes  # A one-way leg's left edge is yellow.
        if first == second:
            yield PaintLine(line, yellow=first)
        else:
            middle = line.project(corner.edge_line.curve.middle)[0]
            yield PaintLine(line.between(line.start, middle), yellow=first)
            yield PaintLine(line.between(middle, line.end), yellow=second)


def _centre_lines(junction: Junction, leg: Leg, end: float) -> Iterator[Marking]:
    if not (leg.entry.lanes and leg.exit.lanes):
        return
    mouth, section, standard = junction.mouths[leg.name], leg.spec.section, junction.standard
    left, right, width = leg.entry.edges[0], leg.exit.edges[0], standard["line_width"]
    if section.median:
        outset = line_outset(section.marginal_strip, width)
        centre = mouth.nose + section.median / 2
        yield PaintLine(round_nose(leg, left - outset, right + outset, centre, end), yellow=True)
        start, tip = mouth.start(leg, (left + right) * 0.5), centre - section.reserve / 2
        if tip > start + 1:
            yield PaintLine(leg.road.line((left + right) * 0.5, start, tip), yellow=True)
    elif leg.entry.lanes + leg.exit.lanes > 2 or section.reserve:
        apart = max((width + standard["double_line_gap"] - section.reserve) / 2, 0)
        for offset in (left + apart, right - apart):
            yield PaintLine(leg.road.line(offset, mouth.start(leg, offset), end), yellow=True)
    else:
        change = junction.solid_end(leg)
        yield PaintLine(leg.road.line(left, mouth.start(leg, left), change), yellow=True)
        yield PaintLine(leg.road.line(left, change, end), "centre", yellow=True)


def _lane_lines(junction: Junction, leg: Leg, end: float) -> Iterator[PaintLine]:
    mouth, change = junction.mouths[leg.name], junction.solid_end(leg)
    for edge in leg.entry.edges[1:-1]:
        yield PaintLine(leg.road.line(edge, mouth.start(leg, edge), change))
        yield PaintLine(leg.road.line(edge, change, end), "lane", speed=leg.speed)
    for edge in leg.exit.edges[1:-1]:
        yield PaintLine(leg.road.line(edge, mouth.start(leg, edge), end), "lane", speed=leg.speed)


def _symbols(junction: Junction, leg: Leg) -> Iterator[Marking]:
    standard, mouth, control = junction.standard, junction.mouths[leg.name], junction.site.control
    length = standard.at("arrow_length", leg.speed)
    for index, moves in enumerate(junction.uses[leg.name]):
        lane = leg.entry.lane(index)
        if junction.holds(leg) and control != "signal":
            half, behind = standard["give_way_base"] / 2, 3 * standard["hold_line_width"]
            at = max(mouth.start(leg, lane + side, behind) for side in (-half, half)) + standard["symbol_setback"]
            yield HoldSymbol(leg.road.point(lane, at), leg.axis.heading(at) + math.pi, control)
        for at in junction.arrow_rows(leg):
            heading = leg.axis.heading(at + length / 2) + math.pi
            yield Arrow(leg.road.point(lane, at), heading, moves, length, leg.entry.lane_width(index, at))
    if not leg.entry.lanes:  # Nothing else would tell a driver that a one-way exit is one.
        at = mouth.chainage + standard["arrow_setback"] + length
        for index in range(leg.exit.lanes):
            tip = leg.road.point(leg.exit.lane(index), at)
            yield Arrow(tip, leg.axis.heading(at - length / 2), "T", length, leg.exit.lane_width(index, at))


def _guide_lines(junction: Junction, one: Leg, other: Leg) -> Iterator[PaintLine]:
    """The major road's centre, lane and edge lines, carried across the junction."""

    def guide(entry: Leg, inward: Offset, start: float, exit_: Leg, outward: Offset, end: float) -> PaintLine:
        turn = carried_through(entry, inward(0), exit_, outward(0), junction.standard, room=min(start, end))
        return PaintLine(turn.extended(entry, inward, start, exit_, outward, end), "guide")

    ends = {leg.name: _open_from(junction, leg) for leg in (one, other)}
    if all(side.lanes for leg in (one, other) for side in leg.road.sides):
        middles = [(leg.entry.edges[0] + leg.exit.edges[0]) * 0.5 for leg in (one, other)]
        centre = guide(one, middles[0], ends[one.name], other, middles[1], ends[other.name])
        yield PaintLine(centre.path, "guide", yellow=True)
    for entry, exit_ in ((one, other), (other, one)):
        through = [index for index, moves in enumerate(junction.uses[entry.name]) if "T" in moves]
        for lane, outward in zip(through[1:], exit_.exit.edges[1:-1], strict=False):
            yield guide(entry, entry.entry.edges[lane], ends[entry.name], exit_, outward, ends[exit_.name])
        before = next(corner for corner in junction.corners if corner.entry is entry)
        after = next(corner for corner in junction.corners if corner.exit is exit_)
        inward, outward = entry.entry.edge_line, exit_.exit.edge_line
        if before is not after and junction.site.control != "signal" and abs(inward(0) + outward(0)) < 1:
            yield guide(entry, inward, before.edge_line.leaves, exit_, outward, after.edge_line.joins)


def _open_from(junction: Junction, leg: Leg) -> float:
    mouth = junction.mouths[leg.name]
    return mouth.stop.front - 0.5 if mouth.stop else mouth.chainage
