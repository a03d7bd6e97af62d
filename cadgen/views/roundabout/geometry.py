"""The enlarged view of a roundabout, with its tables."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.geometry import planar
from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.layouts.roundabout.arms import island_width
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.roundabout.street import footway_at_ring
from cadgen.views.callouts import Callout, KeyPoint, Radius, Widths
from cadgen.views.intersection import dimensions
from cadgen.views.intersection.enlarged import PAINT_SCALE
from cadgen.views.plan import View
from cadgen.views.roundabout.points import turns_of
from cadgen.views.roundabout.street import street_notes, track_table
from cadgen.views.tables import Table, degrees_minutes, point_table
from cadgen.words import say

_PAST_SPLITTER = 2.0


def geometry_view(at: MeasuredRoundabout, points: Sequence[KeyPoint]) -> View:
    ring, crop = at.ring, at.paving.crop(_PAST_SPLITTER)
    islands = [*(arm.splitter for arm in ring.arms if arm.splitter), *(bypass.island for bypass in ring.bypasses)]
    noses = (verge.nose for track in at.paving.tracks for verge in track.verges[::-1] if verge.has_nose)
    shown = tuple(nose for nose in noses if planar.holds(crop, nose.middle))
    callouts: list[Callout] = [
        *(c for arm in ring.arms for c in _leg_end(ring, arm)),
        *(Radius(arc) for corner in ring.corners for arc in turns_of(corner.curve)),
        *(Radius(arc) for bypass in ring.bypasses for arc in turns_of(bypass.curve)),
        *(
            radius
            for kerb in islands
            for radius in dimensions.kerb_radii(kerb)
            if crop.intersects(planar.spot(radius.arc.middle))
        ),
        *dimensions.kerb_radii(Path(shown)),
        *_ring_sizes(ring),
        *(point for point in points if crop.intersects(planar.spot(point.at))),
    ]
    return View(
        title=say("Geometry and markings"),
        extent=at.paving.built & crop,
        callouts=tuple(callouts),
        tables=(
            ring_table(ring),
            _leg_table(ring),
            *_bypass_table(ring),
            *track_table(ring),
            point_table(points, at.origin),
        ),
        notes=(
            say("Radii are to the carriageway's kerb. Distances run along each leg's axis from the centre O.")
            if ring.track.width
            else say("Radii are to the pavement edge. Distances run along each leg's axis from the centre O."),
            say(
                "Each side of a splitter island is concentric with a kerb that would touch the ring. Beyond its flare, "
                "a leg tapers to its ordinary section. Crosswalks are {width:g} wide, and level through the islands.",
                width=ring.standard["crosswalk_least_width"],
            ),
            *street_notes(ring),
        ),
        crop=crop,
        smallest_scale=PAINT_SCALE,
    )


def _leg_end(ring: Roundabout, arm: Arm) -> Iterator[Callout]:
    """Its name, and its widths between kerbs, where its flare ends."""
    whole = ring.whole_legs[arm.leg.name]
    offsets = {round(line(0), 6) for side in arm.leg.road.sides for line in (side.median, side.kerb)}
    for side, outer in zip(arm.leg.road.sides, ring.traffic_legs[whole.name].road.sides, strict=True):
        if outer.kerb != side.kerb:
            offsets |= {side.kerb(0) + side.sign * island_width(ring.standard), outer.kerb(0)}
    for verge in ring.verges[whole.name] if ring.is_street else ():
        back = verge.outer + verge.side.sign * footway_at_ring(ring, whole, verge.side)
        lines = (verge.inner, verge.outer, back) if verge.is_ridden else (verge.outer, back)
        offsets |= {round(line(0), 6) for line in lines} if ring.track.width else {round(back(0), 6)}
    yield Widths(
        tuple(arm.leg.axis.point(arm.core + _PAST_SPLITTER, offset) for offset in sorted(offsets, reverse=True))
    )
    yield dimensions.leg_caption(whole, arm.core + _PAST_SPLITTER)


def _ring_sizes(ring: Roundabout) -> Iterator[Callout]:
    """Along the radius that faces the widest corner."""
    corner = max(ring.corners, key=lambda corner: round(corner.entry.angle_to(corner.exit), 6))
    way = unit(corner.entry.axis.heading(0) + math.radians(corner.entry.angle_to(corner.exit)) / 2)
    yield Widths(tuple(radius * way for radius in (0, ring.island_radius, ring.apron_radius, ring.radius)), False)


def ring_table(ring: Roundabout) -> Table:
    header = (say("Inscribed diameter"), say("Lanes"), say("Ring"), say("Apron"), say("Island diameter"))
    sizes = (ring.width, ring.apron_radius - ring.island_radius, 2 * ring.island_radius)
    return Table(say("Roundabout"), header, ((f"{ring.diameter:.2f}", str(ring.lanes), *(f"{s:.2f}" for s in sizes)),))


def _leg_table(ring: Roundabout) -> Table:
    header = (
        say("Leg"),
        say("Bearing"),
        say("Entry"),
        say("Offset left"),
        say("Crosswalk"),
        say("Flare"),
        say("Taper"),
    )
    rows = tuple(
        (
            arm.leg.name,
            degrees_minutes(arm.leg.spec.bearing),
            f"{ring.entry_width(arm):.2f}" if arm.leg.entry.lanes else "-",
            f"{arm.shaping.lean:.2f}",
            f"{arm.crossing:.2f}" if arm.leg.spec.keys.crosswalks else "-",
            f"{arm.core:.2f}",
            f"{arm.leg.taper_end - arm.core:.2f}",
        )
        for arm in ring.arms
    )
    return Table(say("Legs, at the junction"), header, rows)


def _bypass_table(ring: Roundabout) -> Iterator[Table]:
    header = (say("Corner"), say("Leg"), say("Width"), say("Nose"), say("Gore ends"), say("Taper"))
    rows = tuple(
        (
            bypass.name,
            bypass.leg(sign).name,
            *(f"{size:.2f}" for size in (bypass.size.width, *bypass.gore(sign))),
            "{:.2f} - {:.2f}".format(*bypass.tapering(sign)),
        )
        for bypass in ring.bypasses
        for sign in (1, -1)
    )
    yield from [Table(say("Bypasses"), header, rows)] if rows else []
