"""The signs that a roundabout wants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf

from cadgen.geometry import planar
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.roundabout.surface import Paving
from cadgen.layouts.signs import kinds
from cadgen.layouts.signs.wants import (
    NEAR,
    TURNING_SPEED,
    Stream,
    Want,
    crossing_sign,
    exit_limit,
    keep_right,
    no_entries,
    warning,
)


def ring_wants(paving: Paving, links: Mapping[str, float]) -> Iterator[Want]:
    """By leg, `links` holds the chainage at which another junction begins."""
    ring, standard = paving.ring, paving.ring.standard
    for arm in ring.arms:
        leg, whole = arm.leg, ring.whole_legs[arm.leg.name]
        yield from no_entries(leg, ring.radius + 2)
        yield from _on_splitter(arm)
        if crossing := paving.crossings.get(leg.name):
            ends = leg.road.chainages(crossing)
            for stream, side in ((Stream.entering(leg), leg.entry), (Stream.leaving(leg), leg.exit)):
                slow = replace(stream, speed=TURNING_SPEED)
                yield from [crossing_sign(slow, (min(ends), max(ends)))] if side.lanes else []
        if leg.entry.lanes:
            yield from _at_entry(ring, arm)
            stream = replace(Stream.entering(leg, links.get(leg.name, inf)), edge=whole.entry.edge_line)
            yield warning(kinds.ROUNDABOUT_AHEAD, stream, ring.radius, standard)
        if leg.exit.lanes and leg.name not in links:
            stream = replace(Stream.leaving(leg), edge=whole.exit.edge_line)
            yield exit_limit(leg, stream, arm.crossing, standard)
    for bypass in ring.bypasses:
        yield from _on_bypass(paving, bypass)


def _at_entry(ring: Roundabout, arm: Arm) -> Iterator[Want]:
    leg, corner = arm.leg, ring.corner_after(arm)
    kerb = Path.of(leg.road.line(leg.entry.kerb, corner.leaves, arm.core).reversed(), corner.curve)
    line, own = kerb.project(ring.give_way(arm).last)[0], leg.axis.point(ring.radius)
    yield Want(kinds.GIVE_WAY, Stream(kerb, 1, Offset(), TURNING_SPEED), line - 0.5, NEAR, 0, on_road=own)
    entry = leg.road.point(leg.entry.lane(0), arm.crossing)
    inwards = Stream(Path.through(ring.line_start(arm), 0j), 1, Offset(), TURNING_SPEED)
    at, depth = ring.radius - ring.island_radius, min(ring.island_radius, NEAR / 2)
    yield Want(kinds.ROUNDABOUT, inwards, at, 0, depth, hand=0, viewpoint=entry, on_road=own)


def _on_splitter(arm: Arm) -> Iterator[Want]:
    """A median's only nose is at the ring. A splitter island's is the end that traffic comes to."""
    if arm.splitter is None:
        return
    ends = [arm.leg.road.chainage(complex(point)) for point in arm.splitter.vertices]
    way, tip = (1, min(ends)) if arm.leg.spec.section.median else (-1, max(ends))
    yield keep_right(arm.leg, way, tip, NEAR)


def _on_bypass(paving: Paving, bypass: Bypass) -> Iterator[Want]:
    curve, exit_ = bypass.curve, bypass.leg(-1)
    if bypass.name in paving.bypass_crossings:
        ends = [curve.project(complex(point))[0] for point in planar.points_of(paving.bypass_crossings[bypass.name])]
        want = crossing_sign(Stream(curve, 1, Offset(), TURNING_SPEED), (min(ends), max(ends)))
        yield replace(want, on_road=bypass.leg(1).axis.point(bypass.noses[0]))
    edge = paving.ring.whole_legs[exit_.name].exit.edge_line
    stream = Stream(exit_.axis, 1, edge, bypass.standard["bypass_speed"])
    yield Want(kinds.MERGE, stream, bypass.noses[1], NEAR, NEAR, "left")
