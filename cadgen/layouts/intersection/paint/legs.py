"""The markings along each leg."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator

from cadgen.geometry import planar
from cadgen.geometry.element import Element
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.paint.holds import crosswalk, flare_line, hold_line, hold_line_depth
from cadgen.layouts.intersection.street.cycling import corner_widths
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.marks import LEAST_HATCHED, U_TURN, Arrow, Hatching, HoldSymbol, Marking, PaintLine, hatchable
from cadgen.layouts.road import double_line_inset, line_outset

_DASHED_TAPER = 0.7
"""The share of a turning lane's taper that leaves room to change lanes."""
_FULL_WIDTH = 0.95
"""An arrow is painted only where its lane has this share of its width at the junction."""


def mark_legs(junction: Junction, surface: Surface) -> Iterator[Marking]:
    yield from _edge_lines(junction, surface)
    for leg in junction.legs:
        if leg.two_way:
            yield from _centre_lines(junction, surface, leg)
        yield from _lane_lines(junction, leg, surface.lengths[leg.name])
        yield from _symbols(junction, leg)
        if junction.holds(leg):
            yield (line := hold_line(junction, surface, leg))
            yield from flare_line(junction, leg, line)
        yield from crosswalk(junction, surface, leg)


def _edge_lines(junction: Junction, surface: Surface) -> Iterator[PaintLine]:
    for corner, line in zip(junction.corners, surface.edge_lines, strict=True):
        if any(corner_widths(corner)):
            continue
        first, second = not corner.entry.entry.lanes, not corner.exit.exit.lanes  # A one-way leg's left edge is yellow.
        if first == second:
            yield PaintLine(line, yellow=first)
        else:
            middle = line.project(corner.edge_line.curve.middle)[0]
            yield PaintLine(line.between(line.start, middle), yellow=first)
            yield PaintLine(line.between(middle, line.end), yellow=second)


def _centre_lines(junction: Junction, surface: Surface, leg: Leg) -> Iterator[Marking]:
    mouth, section, standard = junction.mouths[leg.name], leg.spec.section, junction.standard
    left, right, width, end = leg.entry.edges[0], leg.exit.edges[0], standard["line_width"], surface.lengths[leg.name]
    if junction.keeps_median(leg):
        middle, outset = leg.divide, line_outset(section.marginal_strip, width)
        centre = mouth.nose + leg.median_width(mouth.nose) / 2
        yield PaintLine(leg.round_nose(left - outset, right + outset, centre, end), yellow=True)
        start, tip = mouth.start(leg, middle), junction.first_nose(leg) - section.marginal_strip
        yield from _u_turn(junction, leg, section.marginal_strip - outset) if leg.name in junction.u_turns else ()
        if tip > start + 0.2:
            yield PaintLine(leg.road.line(middle, start, tip), yellow=True)
    elif leg.entry.lanes + leg.exit.lanes > 2 or (left - right)(0) > 0 or right.tapers:
        apart = double_line_inset(section, standard)
        sides = left + apart, right - apart
        lines = _island_lines(junction, leg, *sides, end)
        refuge = junction.centre_islands.get(leg.name) if junction.refuge(leg) else None
        for line in lines:
            parts = planar.clip(line, refuge.area.buffer(width), inside=False) if refuge else [line]
            yield from (PaintLine(part, yellow=True) for part in parts)
        start = min(mouth.start(leg, left), mouth.start(leg, right))
        ghost = leg.between(sides[0] - width / 2, sides[1] + width / 2, start, end)
        if len(lines) > 2:
            ghost = ghost.buffer(0) & planar.polygon(lines[0].reversed(), lines[2], lines[1]).buffer(0)
        if section.median:
            ghost = ghost.intersection(leg.between(left + 1, right - 1, start, mouth.nose - 0.5))
        if splitter := junction.centre_islands.get(leg.name):
            ghost = ghost.difference(splitter.area.buffer(standard["island_offset"] - width))
        for part in hatchable(ghost):
            ends = leg.road.chainages(part.simplify(0.2))
            yield Hatching(part, leg.road.line(0.0, min(ends), max(ends)), opposing=True)
    else:
        change = junction.solid_end(leg)
        yield PaintLine(leg.road.line(left, mouth.start(leg, left), change), yellow=True)
        yield PaintLine(leg.road.line(left, change, end), "centre", yellow=True)


def _u_turn(junction: Junction, leg: Leg, clear: float) -> Iterator[Marking]:
    """The line that stands `clear` of the island ahead of the opening, and a turning arrow in the opening."""
    opening, island = junction.u_turns[leg.name], junction.refuges[leg.name]
    yield PaintLine(trace(island.kerb, clear), yellow=True)
    at, middle = (opening.start + opening.end) / 2, leg.divide
    length = junction.standard["u_turn_opening"] / 2
    room = (leg.entry.edges[0] - leg.exit.edges[0])(at)
    yield Arrow(leg.road.point(middle, at - length / 2), leg.axis.heading(at) + math.pi, U_TURN, length, room)


def _island_lines(junction: Junction, leg: Leg, left: Offset, right: Offset, end: float) -> list[Path]:
    """The two sides of a painted island or a double line, from the mouth outwards, and then the nose that joins them
    if they are apart. The nose is round, unless it carries on a line at which traffic waits, or meets a waiting bay.
    """
    mouth = junction.mouths[leg.name]
    starts = [mouth.start(leg, offset) for offset in (left, right)]
    if (splitter := junction.splitters.get(leg.name)) and not (mouth.stop or junction.bays):
        # Ahead of a splitter, the exit's side curves across to the entry's, out of the way of left turns into the leg.
        abreast = splitter.nose + splitter.width / 2
        one, other = leg.road.line(left, starts[0], end), leg.road.line(right, abreast, end)
        tip = Element.arc_to(other.first, leg.axis.heading(abreast) + math.pi, one.first)
        return [one, other, Path.of(tip).reversed()]
    apart = (left - right)(max(starts))
    is_open = apart > 2 * LEAST_HATCHED
    is_round = is_open and not (junction.holds(leg) or mouth.stop or junction.bays)
    if is_round:
        starts = [max(starts) + apart / 2] * 2
    one, other = (leg.road.line(offset, start, end) for offset, start in zip((left, right), starts, strict=True))
    if is_round:
        return [one, other, Path.of(Element.arc_to(one.first, leg.axis.heading(starts[0]) + math.pi, other.first))]
    return [one, other, Path.through(one.first, other.first)] if is_open else [one, other]


def _lane_lines(junction: Junction, leg: Leg, end: float) -> Iterator[PaintLine]:
    mouth, turning = junction.mouths[leg.name], {lane.move: lane for lane in junction.turn_lanes[leg.name]}
    for index, edge in enumerate(leg.entry.edges[1:-1], 1):
        is_left, is_right = index <= leg.added[0], index >= leg.entry.lanes - leg.added[1]
        lane = turning["L"] if is_left else turning["R"] if is_right else None
        start = mouth.start(leg, edge) if index < junction.lanes_at_line(leg) else junction.lane_start(leg, index)
        if lane:  # Solid along the storage; dashed for as long as the taper leaves room to change lanes.
            change, last = lane.start + lane.storage, lane.tapering[0] + _DASHED_TAPER * lane.taper
        else:
            change, last = max(junction.solid_end(leg), start), end
        yield PaintLine(leg.road.line(edge, start, change))
        yield PaintLine(leg.road.line(edge, change, last), "guide" if lane else "lane", speed=leg.speed)
    for edge in leg.exit.edges[1:-1]:
        yield PaintLine(leg.road.line(edge, mouth.start(leg, edge), end), "lane", speed=leg.speed)


def _symbols(junction: Junction, leg: Leg) -> Iterator[Marking]:
    standard, mouth, control = junction.standard, junction.mouths[leg.name], junction.site.control
    length, island, rows = standard.at("arrow_length", leg.speed), junction.slip(leg), junction.arrow_rows(leg)
    if full := [lane.tapering[0] for lane in junction.turn_lanes[leg.name]]:
        last, core = min(full) - length, junction.core(leg)  # The sheet of markings ends at the core: no arrow is cut.
        rows += [last] if last > rows[-1] + 2 * length and not last - 1 < core < last + length + 1 else []
    for index, use in enumerate(leg.uses):
        lane = leg.entry.lane(index)
        if junction.holds(leg) and control != "signal" and index < junction.lanes_at_line(leg):
            half, behind = standard["give_way_base"] / 2, hold_line_depth(standard)
            at = max(mouth.start(leg, lane + side, behind) for side in (-half, half)) + standard["symbol_setback"]
            yield HoldSymbol(leg.road.point(lane, at), leg.axis.heading(at) + math.pi, control)
        for at in rows:
            moves = use.replace("R", "") if island and at < island.diverge else use
            if moves and leg.entry.lane_width(index, at + length) > _FULL_WIDTH * leg.entry.lane_width(index, 0):
                tip = leg.road.point(lane, at)
                heading = cmath.phase(tip - leg.road.point(lane, at + length))
                yield Arrow(tip, heading, moves, length, leg.entry.lane_width(index, at))
    if not leg.entry.lanes:  # Nothing else would tell a driver that a one-way exit is one.
        at = junction.exit_arrow(leg)
        for index in range(leg.exit.lanes):
            tip = leg.road.point(leg.exit.lane(index), at)
            yield Arrow(tip, leg.axis.heading(at - length / 2), "T", length, leg.exit.lane_width(index, at))
