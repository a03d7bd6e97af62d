"""A roundabout's markings."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator

import numpy as np
import shapely

from cadgen.geometry import planar
from cadgen.geometry.biarc import biarc
from cadgen.geometry.element import Element, unit, wrap
from cadgen.geometry.fillet import crossings
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.layouts.marks import Arrow, Crosswalk, Hatching, HoldLine, HoldSymbol, Marking, PaintLine, hatchable
from cadgen.layouts.road import double_line_inset
from cadgen.layouts.roundabout.arms import line_inset
from cadgen.layouts.roundabout.bypass_paint import bypass_markings
from cadgen.layouts.roundabout.cycle_paint import with_cycling
from cadgen.layouts.roundabout.kerbs import Corner, ring_arc
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.roundabout.routes import by_ring_from, passages
from cadgen.layouts.roundabout.surface import Paving

_PEEL_LEAST, _PEEL_STEP = 4.0, 0.5
_SYMBOL_SETBACK = 1.8
"""From the ring's edge to a give-way triangle, which must fit before the crosswalk."""
_RING_SPEED = 30
"""The speed that picks the size of the ring's arrows and dashes."""


def mark_roundabout(paving: Paving) -> Iterator[Marking]:
    return with_cycling(paving, _for_traffic(paving)) if paving.tracks else _for_traffic(paving)


def _for_traffic(paving: Paving) -> Iterator[Marking]:
    ring, ridden = paving.ring, [track.area for track in paving.tracks]
    yield from _edge_lines(paving)
    yield from _ring_markings(ring)
    for passage in passages(ring):
        yield from bypass_markings(paving, passage.bypass, passage.move) if passage.bypass else ()
    for arm in ring.arms:
        leg = arm.leg
        yield from _centre_lines(paving, arm)
        yield from _lane_lines(paving, arm)
        yield from _arrows(ring, arm)
        if leg.entry.lanes:
            yield from _give_way(paving, arm)
        if crossing := paving.crossings.get(leg.name):
            for part in planar.polygons(crossing & shapely.union_all([paving.carriageway, *ridden]), 1):
                yield Crosswalk(part, leg.axis.heading(arm.crossing + ring.standard["crosswalk_least_width"] / 2))


def lane_uses(ring: Roundabout, arm: Arm) -> tuple[str, ...]:
    """The moves of each entry lane, from the left. Both of two lanes go ahead only if the exit has two."""
    own = by_ring_from(ring, arm)
    moves = "".join(move for move in "LTR" if any(passage.move == move for passage in own))
    if arm.leg.entry.lanes < 2 or len(moves) < 2:
        return (moves,) * arm.leg.entry.lanes
    if "T" in moves and all(passage.exit.leg.exit.lanes > 1 for passage in own if passage.move == "T"):
        return moves.replace("R", ""), moves.replace("L", "")
    return moves[0], moves[1:]


def _edge_lines(paving: Paving) -> Iterator[PaintLine]:
    inset = line_inset(paving.ring.standard)
    for c in paving.ring.traffic_corners:
        curve = trace(c.curve, inset)
        before = c.entry.road.line(c.entry.entry.edge_line, c.leaves, paving.lengths[c.entry.name]).reversed()
        after = c.exit.road.line(c.exit.exit.edge_line, c.joins, paving.lengths[c.exit.name])
        # A one-way leg's left edge is yellow, as far as the ring.
        meets, parts = _on_ring(c, curve)
        whole, lead = Path.of(before, curve, after), before.length - curve.start
        start = 0.0 if c.entry.entry.lanes else lead + meets
        end = whole.end if c.exit.exit.lanes else max(lead + parts, start)
        for low, high, yellow in ((0.0, start, True), (start, end, False), (end, whole.end, True)):
            yield from [PaintLine(whole.between(low, high), yellow=yellow)] if high > low + 1e-6 else []


def _on_ring(corner: Corner, line: Path) -> tuple[float, float]:
    """The chainages at which a corner's edge line meets the ring, and parts from it."""
    if corner.common:
        nearest = line.project(0j)[0]
        return nearest, nearest
    joints = line.joints
    return joints[min(2, len(joints) - 1)], joints[max(-3, -len(joints))]


def _ring_markings(ring: Roundabout) -> Iterator[Marking]:
    length, lane = ring.standard.at("arrow_length", _RING_SPEED), ring.width / ring.lanes
    start = ring.arms[0].leg.axis.heading(0)
    for half in (start, start + math.pi):
        yield PaintLine(ring_arc(ring.apron_radius + line_inset(ring.standard), half, math.pi), yellow=True)
    for arm in ring.arms:
        facing = arm.leg.axis.heading(0)
        yield from _ring_lane_line(ring, arm) if ring.lanes > 1 else ()
        for index in range(ring.lanes):
            radius = ring.apron_radius + lane * (index + 0.5)
            yield Arrow(complex(radius, length / 2) * unit(facing), facing + math.pi / 2, "T", length, lane)


def _abreast(ring: Roundabout, arm: Arm) -> tuple[float, float]:
    """The directions between which a leg's traffic neither leaves the ring nor enters it."""
    facing, circle = arm.leg.axis.heading(0), ring_arc(ring.radius)
    met = {sign: crossings(edge, circle) for sign, edge in arm.edges.items()}
    turns = {sign: wrap(cmath.phase(arm.edges[sign].point(at[0][0])) - facing) for sign, at in met.items() if at}
    return facing + turns.get(-1, min(turns.get(1, 0.0), 0.0)), facing + turns.get(1, max(turns.get(-1, 0.0), 0.0))


def _ring_lane_line(ring: Roundabout, arm: Arm) -> Iterator[PaintLine]:
    """Solid in front of a leg, and dotted where traffic crosses it on the way to the next.

    If that leg has two lanes out, the line leads to the one between them, so the outer lane must leave.
    """
    radius, (start, end), following = ring.apron_radius + ring.width / 2, _abreast(ring, arm), ring.downstream(arm)[0]
    yield from [PaintLine(ring_arc(radius, start, end - start))] if end > start else []
    onward = ring_arc(radius, end, (_abreast(ring, following)[0] - end) % math.tau)
    if following.leg.exit.lanes > 1:
        side = following.leg.exit
        out = ring.mouth_line(following, side, side.edges[1])
        onward = _peeled(onward, out)
    yield PaintLine(onward, "guide")


def _peeled(circle: Path, out: Path) -> Path:
    """Round a circle, and off it by the one tangent arc that reaches the start of a line; or by two, if none does."""
    heading = out.heading(out.start)

    def miss(at: float) -> float:
        arc = Element.arc_to(circle.point(at), circle.heading(at), out.first)
        return abs(wrap(arc.heading_at(arc.length) - heading))

    before = np.arange(0, circle.project(out.first)[0] - _PEEL_LEAST, _PEEL_STEP).tolist() or [0.0]
    at = min(before, key=miss)
    return Path.of(circle.between(0, at), biarc(circle.point(at), circle.heading(at), out.first, heading))


def _centre_lines(paving: Paving, arm: Arm) -> Iterator[Marking]:
    leg, standard, end = arm.leg, paving.ring.standard, paving.lengths[arm.leg.name]
    if arm.splitter is None:
        return
    inset, width, section = line_inset(standard), standard["line_width"], leg.spec.section
    head = arm.splitter if section.median else Path(arm.splitter.elements[:-1])
    yield PaintLine(trace(head, -inset), yellow=True)
    closed = min(leg.taper_end, end)
    is_double = bool(section.median) or leg.entry.lanes + leg.exit.lanes > 2
    shift = Offset.growing(double_line_inset(section, standard) if is_double else 0.0, arm.core, closed)
    left, right = leg.entry.edges[0] + shift, leg.exit.edges[0] - shift
    is_single = not is_double and (left - right)(closed) < 1e-6
    for offset in (left, right):
        yield PaintLine(leg.road.line(offset, arm.core, closed if is_single else end), yellow=True)
    if is_single:
        yield PaintLine(leg.road.line(left, closed, end), "centre", yellow=True)
    if not section.median:
        ghost = leg.between(left - width / 2, right + width / 2, arm.core, closed).buffer(0)
        ghost -= paving.islands[leg.name].buffer(inset)
        for part in hatchable(ghost):
            yield Hatching(part, leg.road.line(0.0, arm.core, closed), opposing=True)


def _lane_lines(paving: Paving, arm: Arm) -> Iterator[PaintLine]:
    leg = arm.leg
    for side in leg.road.sides:
        for edge in side.edges[1:-1]:
            yield PaintLine(paving.ring.mouth_line(arm, side, edge))
            yield PaintLine(leg.road.line(edge, arm.core, paving.lengths[leg.name]), "lane", speed=leg.speed)


def _give_way(paving: Paving, arm: Arm) -> Iterator[Marking]:
    ring, side, standard = paving.ring, arm.leg.entry, paving.ring.standard
    within = paving.carriageway.buffer(-line_inset(standard) - standard["line_width"] / 2)
    line = ring.give_way(arm)
    if ring.track.width and not arm.leg.two_way:  # A track rounds off the nose on its left, and the line runs on to it.
        sweep = ring.track.band / ring.radius
        line = Path.of(ring_arc(ring.radius, cmath.phase(line.first) - sweep, sweep), line)
    yield HoldLine(line, "yield", within)
    behind = planar.line(ring.give_way(arm)).buffer(_SYMBOL_SETBACK)
    for index in range(side.lanes):
        lane = ring.mouth_line(arm, side, side.lane(index))
        lane = planar.clip(lane, behind, inside=False)[0]
        yield HoldSymbol(
            lane.last, cmath.phase(lane.last - lane.point(lane.end - standard["give_way_height"])), "yield"
        )


def _arrows(ring: Roundabout, arm: Arm) -> Iterator[Arrow]:
    leg, at = arm.leg, arm.core + ring.standard["arrow_setback"]
    length = ring.standard.at("arrow_length", leg.speed)
    for index, moves in enumerate(lane_uses(ring, arm)):
        tip, tail = (leg.road.point(leg.entry.lane(index), place) for place in (at, at + length))
        # A left arrow in a lone lane would invite a turn the wrong way round.
        shown = moves if leg.entry.lanes > 1 else "T"
        yield Arrow(tip, cmath.phase(tip - tail), shown, length, leg.entry.lane_width(index, at + length))
    for index in range(0 if leg.entry.lanes else leg.exit.lanes):
        tail, tip = (leg.road.point(leg.exit.lane(index), place) for place in (at, at + length))
        yield Arrow(tip, cmath.phase(tip - tail), "T", length, leg.exit.lane_width(index, at + length))
