"""A roundabout's roads as they are set out: its legs, its ring and its corners' kerbs."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadgen.checks.measures.roads import Edge, Way, way_along
from cadgen.geometry import planar
from cadgen.geometry.fillet import crossings
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.layouts.intersection.crossfalls import surfacing_to
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.levels import Levels
from cadgen.layouts.road import Road, Side
from cadgen.layouts.roundabout.levels import RingGrading, leg_levels
from cadgen.layouts.roundabout.levels.ring import RingLevels
from cadgen.layouts.roundabout.surface import Paving
from cadgen.layouts.route import Landmark, Route
from cadgen.solve.banking import Banking
from cadgen.words import say

_SAME_PLACE = 1e-3
_OWN_KERB = 0.005
_SAMPLE, _CLOSE = 0.25, 1e-3
"""A kerb's levels are taken this far apart, and its profile keeps this close to them."""


def arm_way(paving: Paving, levels: RingLevels, grading: RingGrading | None, leg: Leg) -> Way:
    ring, edge = paving.ring, levels.edges[leg.name]
    kerbed = ring.whole_legs[leg.name] if paving.tracks else leg
    own = leg_levels(levels, kerbed)
    way = way_along(kerbed, paving.lengths[leg.name], surfacing_to(leg, ring.radius, ring.standard), own, ring.radius)

    marks = [Landmark(edge, say("Ring's edge"))]
    marks += [Landmark(grading.ties[leg.name].end, say("Warp ends"))] if grading else []

    def edges(chainage: float) -> tuple[Edge | None, Edge | None]:
        left, right = (
            _edge(paving, grading, own, leg, side, chainage) for side in ring.whole_legs[leg.name].road.sides
        )
        return left, right

    return replace(
        way,
        route=replace(way.route, profile=own.profile) if grading else way.route,
        landmarks=(*way.landmarks, *marks),
        section_from=edge - _SAME_PLACE,
        own_ends=(False, False),
        drawn_edges=edges,
    )


def _edge(paving: Paving, grading: RingGrading | None, own: Levels, leg: Leg, side: Side, at: float) -> Edge | None:
    """Without a finished surface, only a leg's own kerb has a level."""
    if (offset := _kerb_offset(paving, leg, side, at)) is None:
        return None
    width, level = side.sign * offset, own.profile.height(at)
    if grading and at < grading.ties[leg.name].end:
        rise = grading.tin.height(leg.axis.point(at, offset)) - level
        return Edge(width, rise, rise / (width - own.pivot) if width > own.pivot + 1 else math.nan)
    rise = own.height(at, offset) - level if abs(offset - side.kerb(at)) < _OWN_KERB else math.nan
    return Edge(width, rise, -own.banking.at(at)[side.sign < 0])


def _kerb_offset(paving: Paving, leg: Leg, side: Side, at: float) -> float | None:
    """Square to the axis. None where that line runs into the mouth of another leg and not to the corner's kerb."""
    if at > paving.lengths[leg.name] - _SAME_PLACE:
        return side.kerb(at)
    start = side.kerb(at) - side.sign
    ray = Path.through(*(leg.axis.point(at, start + side.sign * out) for out in (0, paving.ring.diameter)))
    met = [(out, index) for index, kerb in enumerate(paving.kerbs) for out, _ in crossings(ray, kerb)]
    if not met:
        return None
    out, index = min(met)
    corner = paving.ring.corners[index]
    return start + side.sign * out if (corner.entry if side.sign > 0 else corner.exit) is leg else None


def ring_ways(levels: RingLevels, grading: RingGrading | None, leg: Way) -> Iterator[Way]:
    """The ring on its outer edge, and then each corner's kerb, bypass and track, to a `leg`'s standard."""
    ring, fall = levels.ring, levels.crossfall
    inner, outer = Offset(ring.width), Offset()
    road = Road(levels.path, Side(1, outer, (outer,), inner, inner), Side(-1, outer, (outer,), outer, outer))
    camber = replace(leg.levels.camber, crossfall=fall, crowned=False)
    surface = Levels(road, levels.profile, Banking.of([(0.0, *camber.usual)]), camber)
    route = Route(levels.path, "R", profile=levels.profile if grading or levels.has_heights else None)
    marks = tuple(Landmark(at, say("Leg {leg}", leg=name)) for name, at in levels.stations.items())
    yield Way("ring", "ring", route, leg.surfacing, surface, leg.typed, landmarks=marks, ring=levels)
    kerbs = {f"kerb {corner.name}": corner.curve for corner in ring.corners}
    kerbs |= {f"bypass {bypass.name}": bypass.curve for bypass in ring.bypasses}
    kerbs |= {f"track {corner.name}": corner.curve for corner in ring.outer_corners if ring.track.width}
    for name, curve in kerbs.items():
        path = Path(curve.elements)
        route = Route(path, profile=_kerb_profile(grading, path) if grading else None)
        yield Way(name, "kerb", route, leg.surfacing, surface, leg.typed, section_from=math.inf)


def _kerb_profile(grading: RingGrading, path: Path) -> Profile:
    chainages = np.linspace(0, path.length, int(path.length / _SAMPLE) + 2)
    line = planar.line(chainages + 1j * grading.tin.heights(path.points(chainages))).simplify(_CLOSE)
    return Profile(tuple((at, height, 0.0) for at, height in line.coords))
