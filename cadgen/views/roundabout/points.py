"""The points from which a roundabout is set out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.layouts.roundabout.arms import island_width
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.levels import RingGrading
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.layouts.roundabout.surface import Paving
from cadgen.views.callouts import KeyPoint
from cadgen.views.intersection.points import (
    FLATTEST_ARC,
    SAME_POINT,
    centre_words,
    kerb_centres,
    levelled,
    splitter_points,
    taper_points,
)
from cadgen.views.roundabout.street import street_points
from cadgen.words import Words, say

_AT_KERB = 0.01


def turns_of(kerb: Path) -> list[Element]:
    """The arcs of a kerb, other than the ring's own."""
    return [arc for arc in kerb.elements if arc.radius < FLATTEST_ARC and abs(arc.centre) > SAME_POINT]


def _kerbs(ring: Roundabout) -> Iterator[tuple[Words, Path]]:
    """The curves of the corners and of the bypasses, each with its name."""
    yield from ((corner.name, corner.curve) for corner in ring.corners)
    yield from ((say("{corner} bypass", corner=bypass.name), bypass.curve) for bypass in ring.bypasses)


def _numbered(points: list[KeyPoint]) -> list[KeyPoint]:
    return [replace(point, name=str(number) if number else "O") for number, point in enumerate(points)]


def key_points(ring: Roundabout) -> list[KeyPoint]:
    """Those that the sheets number and table."""
    points = [KeyPoint("", 0j, centre_words(ring.site.site.chainage, ring.legs[0]))]
    for name, kerb in _kerbs(ring):
        ends = [kerb.first]
        for arc in turns_of(kerb):
            ends += [end for end in (arc.start, arc.end) if abs(end - ends[-1]) > SAME_POINT]
        points += [KeyPoint("", end, say("Kerb {corner}, tangent point", corner=name)) for end in ends]
    for arm in ring.entries:
        points.append(KeyPoint("", ring.line_start(arm), say("Line on {leg}, inner end", leg=arm.leg.name)))
    return _numbered(points)


def all_points(paving: Paving) -> list[KeyPoint]:
    """The key points, and numbered on from them the rest, which only the report and the CSV list."""
    ring = paving.ring
    points = key_points(ring)
    points += (point for name, kerb in _kerbs(ring) for point in kerb_centres(name, turns_of(kerb)))
    points += (point for bypass in ring.bypasses for point in _bypass_points(bypass))
    for arm in ring.arms:
        points += splitter_points(arm.leg.name, arm.splitter.elements) if arm.splitter else ()
        whole = ring.traffic_legs[arm.leg.name]
        for line, side in ((say("entry kerb"), whole.entry), (say("exit kerb"), whole.exit)):
            points += taper_points(whole, line, side.kerb, arm.core, arm.leg.taper_end)
    return _numbered([*points, *street_points(paving)])


def _bypass_points(bypass: Bypass) -> Iterator[KeyPoint]:
    for sign in (1, -1):
        leg, side, (nose, closed) = bypass.leg(sign), bypass.side(sign), bypass.gore(sign)
        names = {"corner": bypass.name, "leg": leg.name}
        centre = leg.road.point(side.kerb + sign * island_width(bypass.standard) / 2, nose)
        arc = min(turns_of(bypass.island), key=lambda arc: abs(arc.centre - centre))
        yield KeyPoint("", centre, say("Bypass {corner} on {leg}, centre of nose", **names), arc=arc)
        places = (
            (closed, say("Bypass {corner} on {leg}, kerb at end of gore", **names)),
            (bypass.tapering(sign)[0], say("Bypass {corner} on {leg}, start of taper", **names)),
            (bypass.tapering(sign)[1], say("Bypass {corner} on {leg}, end of taper", **names)),
        )
        yield from (KeyPoint("", leg.road.point(bypass.kerb(sign), at), about) for at, about in places)


def with_levels(points: Iterable[KeyPoint], grading: RingGrading | None) -> list[KeyPoint]:
    """A point on the central island, as the centre is, has none."""
    if grading is None:
        return list(points)
    island = grading.junction.island_radius - _AT_KERB
    return [point if abs(point.at) < island else levelled(point, grading) for point in points]
