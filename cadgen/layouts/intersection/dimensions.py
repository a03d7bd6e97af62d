"""What to dimension and label on a junction, and the points from which it is set out."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import count

from cadgen.geometry.element import unit
from cadgen.geometry.traverse import least_radius
from cadgen.layouts.callouts import Along, Angle, Callout, Caption, KeyPoint, Note, Radius, Span, Widths
from cadgen.layouts.intersection.holds import hold_line
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.signal_checks import CONSTRAINTS
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.route import Route
from cadgen.words import Phrase, Words, say

_LONGEST_RADIUS_SHOWN = 5000


def leg_end(leg: Leg, chainage: float, *, lanes: bool) -> Iterator[Callout]:
    """The leg's name and widths, past the place where its drawing ends."""
    yield widths(leg, chainage) if lanes else Widths(tuple(leg.road.point(s.kerb, chainage) for s in leg.road.sides))
    name = say("Leg {leg}, major", leg=leg.name) if leg.major else say("Leg {leg}, minor", leg=leg.name)
    middle = leg.road.point((leg.entry.kerb + leg.exit.kerb) * 0.5, chainage)
    yield Caption(middle, (name, f"{leg.speed:g} km/h"), unit(leg.axis.heading(chainage)))


def widths(leg: Leg, chainage: float, *, outside: bool = True) -> Widths:
    offsets = {round(offset(chainage), 6) for side in leg.road.sides for offset in (*side.edges, side.kerb)}
    return Widths(tuple(leg.axis.point(chainage, offset) for offset in sorted(offsets, reverse=True)), outside)


def angles(junction: Junction, ends: Mapping[str, float]) -> Iterator[Angle]:
    """The angles between neighbouring legs, but for those that follow from a straight road or from the rest."""
    for corner in junction.corners:
        beside = [c for c in junction.corners if c.entry is corner.exit or c.exit is corner.entry]
        implied = any(
            abs(c.angle + corner.angle - 180) < 1e-6 and (c.angle, c.entry.major) < (corner.angle, corner.entry.major)
            for c in beside
        )
        if corner.angle < 179.995 and not implied:
            reach = max(abs(corner.kerb.curve.middle - junction.centre) * 0.6, 5)
            longest = min(min(ends[leg.name], math.sqrt(least_radius(leg.axis))) for leg in (corner.entry, corner.exit))
            yield Angle(junction.centre, corner.entry.axis.heading(0), math.radians(corner.angle), reach, longest)


def radii(junction: Junction) -> Iterator[Radius]:
    for corner in junction.corners:
        yield from (Radius(arc) for arc in corner.arcs if arc.radius < _LONGEST_RADIUS_SHOWN)


def hold_distances(junction: Junction, *, named: bool) -> Iterator[Callout]:
    for leg in junction.legs:
        mouth = junction.mouths[leg.name]
        if junction.holds(leg):
            at = mouth.start(leg, 0.0)
            yield Span(junction.centre, leg.axis.point(at), label=f"{at:.2f}")
            if named:
                kerbside = leg.entry.lane(junction.lanes_at_line(leg) - 1)
                outwards = 1j * unit(leg.axis.heading(at))
                yield Note(leg.road.point(kerbside, mouth.start(leg, kerbside)), _hold_words(junction, leg), outwards)
        if mouth.stop and named and all(island.exit != leg.name for island in junction.islands if island.kerb):
            side, back = leg.exit.kerb, mouth.stop.front + junction.rules.crosswalk_width
            yield Span(leg.road.point(side, mouth.stop.front), leg.road.point(side, back), -0.01)


def _hold_words(junction: Junction, leg: Leg) -> tuple[Words, ...]:
    stop = junction.mouths[leg.name].stop
    if stop is None:
        return (say("Give-way line") if junction.site.control == "yield" else say("Stop-sign line"),)
    reason = say("as given") if stop.override else say("by {constraint}", constraint=CONSTRAINTS[stop.governing])
    return say("Stop line {distance:.2f}", distance=stop.distance), reason


def turn_labels(junction: Junction) -> Iterator[Callout]:
    for turn in junction.left_turns:
        radius = round(turn.turn.curve.elements[0].radius, 1)
        yield Along(turn.turn.curve, f"R{radius:g}", "turn")


def curve_labels(leg: Leg, end: float) -> Iterator[Along]:
    """The radius of a leg that was given one."""
    if radius := leg.spec.keys.radius:
        side = leg.exit if leg.axis.curvature(1) > 0 else leg.entry
        yield Along(leg.road.line(side.kerb + side.sign * 1.0, 0.55 * end, end), f"R={radius:.10g}")


def key_points(junction: Junction, surface: Surface) -> list[KeyPoint]:
    numbers, chainage = count(1), junction.site.site.chainage
    about = (
        say("Centre")
        if chainage is None
        else say("Centre, {chainage}", chainage=Route(junction.legs[0].axis).label(chainage, 3))
    )
    return [KeyPoint("O", junction.centre, about)] + [
        KeyPoint(str(next(numbers)), *point) for point in _points(junction, surface)
    ]


def _points(junction: Junction, surface: Surface) -> Iterator[tuple[complex, Phrase]]:
    for corner in junction.corners:
        for index, arc in enumerate(corner.arcs):
            start = say("Kerb {corner}, start", corner=corner.name)
            yield arc.start, say("Kerb {corner}, change", corner=corner.name) if index else start
        if corner.arcs:
            yield corner.arcs[-1].end, say("Kerb {corner}, end", corner=corner.name)
    for island in junction.islands:
        noses = (
            [e for e in island.kerb.elements if e.radius < 1.01 * island.kerb.elements[0].radius] if island.kerb else []
        )
        yield from (
            (nose.middle, say("Island {entry}-{exit}, nose", entry=island.entry, exit=island.exit)) for nose in noses
        )
    for leg in junction.legs:
        if junction.holds(leg):
            yield hold_line(junction, surface, leg).path.first, say("Line on {leg}, inner end", leg=leg.name)
        if leg.spec.section.median:
            middle = (leg.entry.median + leg.exit.median) * 0.5
            yield leg.road.point(middle, junction.mouths[leg.name].nose), say("Median nose on {leg}", leg=leg.name)


def lengths_along(junction: Junction, leg: Leg) -> Iterator[Span]:
    """The parts of each turning lane, and each other change of width, beside the leg."""
    runs: list[tuple[int, float, float, Phrase]] = []
    for lane in junction.turn_lanes[leg.name]:
        # A left-turn lane is dimensioned across the road, which leaves the near side to the right-turn lane.
        sign, (full, end) = -1 if lane.move == "L" else 1, lane.tapering
        stored = lane.start + lane.storage
        runs += [
            (sign, lane.start, stored, say("Storage")),
            (sign, stored, full, say("Deceleration")),
            (sign, full, end, say("Taper")),
        ]
    for side in leg.road.sides:
        shifts = {(taper.start, taper.end) for taper in leg.exit.edges[0].tapers}
        for start, end in sorted({(taper.start, taper.end) for taper in (*side.kerb.tapers, *side.edges[0].tapers)}):
            if all((start, end) != run[1:3] for run in runs) and ((start, end) not in shifts or side.sign < 0):
                runs.append((side.sign, start, end, say("Shift") if (start, end) in shifts else say("Taper")))
    for index, (sign, start, end, name) in enumerate(runs):
        kerb = (leg.entry if sign > 0 else leg.exit).kerb
        outer = sign * max(sign * kerb(at) for run in runs for at in run[1:3])
        label = say("{name} {length:.2f}", name=name, length=end - start)
        tier = any(run[0] == sign and run[1] < end - 0.01 and start < run[2] - 0.01 for run in runs[:index])
        yield Span(leg.axis.point(start, outer), leg.axis.point(end, outer), sign * 0.01, label, tier)
