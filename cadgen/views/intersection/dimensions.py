"""What to dimension and label on a junction."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from cadgen.checks.terms import CONSTRAINTS
from cadgen.geometry import planar
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.element import unit
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.kerbs.islands import Island
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.road import Side
from cadgen.views.callouts import Along, Angle, Callout, Caption, Note, Radius, Span, Widths
from cadgen.words import Phrase, Words, say

_LONGEST_RADIUS_SHOWN = 5000
_FLARE = 1.0
"""So near to the end of its curve, a kerb is as good as straight."""
_CURVED_SIDE, _NOSE = 5.0, 45.0
"""The least that each turns through, in degrees. Flatter arcs are pieces of a taper, or of a curving leg."""


def leg_end(leg: Leg, chainage: float, *, lanes: bool) -> Iterator[Callout]:
    """The leg's name and widths, past the place where its drawing ends."""
    yield widths(leg, chainage) if lanes else _overall(leg, chainage)
    yield leg_caption(leg, chainage)


def leg_caption(leg: Leg, chainage: float) -> Caption:
    middle = leg.road.point((leg.entry.kerb + leg.exit.kerb) * 0.5, chainage)
    return Caption(middle, (*leg_names(leg), f"{leg.speed:g} km/h"), unit(leg.axis.heading(chainage)))


def leg_names(leg: Leg) -> list[Words]:
    road = leg.spec.road_name
    if road and leg.spec.table is None:  # In an interchange a road is known by its own name, not by its rank.
        return [road] if leg.is_ramp else [say("{road}, leg {leg}", road=road, leg=leg.name)]
    rank = say("Leg {leg}, major", leg=leg.name) if leg.major else say("Leg {leg}, minor", leg=leg.name)
    return [rank, road] if road else [rank]


def widths(leg: Leg, chainage: float, *, outside: bool = True) -> Widths:
    """On the road itself, a street has only its lanes dimensioned: the rest is too narrow for its figures."""
    sides, section = (leg.entry, leg.whole_exit), leg.spec.section
    lines = [line for side in sides for line in side.edges]
    if outside or not (section.footway or section.cycle_lane or section.urban):
        lines += [line for side in sides for line in roadside_lines(leg, side)]
    return _across(leg, chainage, lines, outside)


def _overall(leg: Leg, chainage: float) -> Widths:
    """Between its kerbs, and of its footways."""
    walk = leg.spec.section.footway
    return _across(leg, chainage, [side.kerb + side.sign * out for side in leg.road.sides for out in (0, walk)], True)


def roadside_lines(leg: Leg, side: Side) -> list[Offset]:
    """The kerb, and the edges of the separator, the cycle lane and the footway."""
    outsets = (-leg.cycle_band(side), -leg.cycle_lane(side), 0, leg.spec.section.footway)
    return [side.kerb + side.sign * outset for outset in outsets]


def _across(leg: Leg, chainage: float, lines: Sequence[Offset], outside: bool) -> Widths:
    offsets = {round(line(chainage), 6) for line in lines}
    return Widths(tuple(leg.axis.point(chainage, offset) for offset in sorted(offsets, reverse=True)), outside)


def angles(junction: Junction, surface: Surface, ends: Mapping[str, float]) -> Iterator[Angle]:
    """The angles between neighbouring legs, but for those that follow from a straight road or from the rest."""
    islands = surface.outline - surface.pavement
    for corner in junction.corners:
        beside = [c for c in junction.corners if c.entry is corner.exit or c.exit is corner.entry]
        implied = any(
            abs(c.angle + corner.angle - 180) < 1e-6 and (c.angle, c.entry.major) < (corner.angle, corner.entry.major)
            for c in beside
        )
        if corner.angle < 179.995 and not implied:
            reach = max(abs(corner.kerb.curve.middle - junction.centre) * 0.6, 5)
            longest = min(min(ends[leg.name], math.sqrt(least_radius(leg.axis))) for leg in (corner.entry, corner.exit))
            yield Angle(
                junction.centre, corner.entry.axis.heading(0), math.radians(corner.angle), reach, longest, islands
            )


def radii(junction: Junction) -> Iterator[Radius]:
    for corner in junction.corners:
        yield from (Radius(arc) for arc in corner.arcs if arc.radius < _LONGEST_RADIUS_SHOWN)


def kerb_radii(kerb: Path, least_turn: float = 0.0) -> Iterator[Radius]:
    """Each radius of an island once, with its count, but for arcs that turn through less than `least_turn` degrees."""
    alike = defaultdict(list)
    for arc in kerb.elements:
        if arc.radius < _LONGEST_RADIUS_SHOWN and math.degrees(arc.length / arc.radius) >= least_turn:
            alike[round(arc.radius, 2)].append(arc)
    for radius, arcs in alike.items():
        longest = max(arcs, key=lambda arc: round(arc.length, 3))
        yield Radius(longest, f"{len(arcs)} x R{radius:g}" if len(arcs) > 1 else None, is_island=True)


def island_radii(junction: Junction, surface: Surface) -> Iterator[Radius]:
    """The sides of an island in the middle of a leg follow its lanes, so only its noses have radii."""
    for island in junction.islands:
        yield from kerb_radii(island.kerb, _CURVED_SIDE) if island.kerb else ()
    for kerb in (*(island.kerb for island in junction.centre_islands.values()), *surface.medians, *surface.separators):
        yield from kerb_radii(kerb, _NOSE)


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
        ends_on_island = any(island.exit == leg.name for island in junction.islands if island.kerb)
        if mouth.crossing and named and not ends_on_island:
            yield _crosswalk_width(junction, leg, *mouth.crossing)


def _crosswalk_width(junction: Junction, leg: Leg, front: float, back: float) -> Span:
    """Beside the exit; or on a street, beside the entry if only there is the kerb straight."""
    right, left = (corner.reach(leg) for corner in corners_of(leg, junction.corners))
    side = leg.entry if leg.spec.is_street and right < front + _FLARE < left else leg.exit
    edge = side.kerb + side.sign * leg.spec.section.footway
    size = f"{back - front:.2f}" if leg.spec.is_street else None  # As it is on the axis of a curved leg.
    return Span(leg.road.point(edge, front), leg.road.point(edge, back), side.sign * 0.01, size)


def _hold_words(junction: Junction, leg: Leg) -> tuple[Words, ...]:
    stop = junction.mouths[leg.name].stop
    if stop is None:
        return (say("Give-way line") if junction.site.control == "yield" else say("Stop-sign line"),)
    reason = say("as given") if stop.override else say("by {constraint}", constraint=CONSTRAINTS[stop.governing])
    return say("Stop line {distance:.2f}", distance=stop.distance), reason


def turn_labels(junction: Junction) -> Iterator[Callout]:
    for turn in junction.left_turns:
        radius = round(turn.radius, 1)
        yield Along(turn.turn.curve, f"R{radius:g}", "turn")


def curve_labels(leg: Leg, end: float) -> Iterator[Along]:
    """The radius of a leg that was given one."""
    if (radius := leg.spec.keys.radius) and leg.spec.axis:
        end = min(end, leg.spec.axis.end)
        side = leg.exit if leg.axis.curvature(1) > 0 else leg.entry
        yield Along(
            leg.road.line(side.kerb + side.sign * (1.0 + leg.spec.section.footway), 0.55 * end, end), f"R={radius:.10g}"
        )


def lengths_along(junction: Junction, leg: Leg) -> Iterator[Span]:
    """The parts of each turning lane, and each other change of width, beside the leg."""
    runs: list[tuple[int, float, float, Phrase]] = []
    for lane in junction.turn_lanes[leg.name]:
        # A left-turn lane is dimensioned across the road, which leaves the near side to the right-turn lane, unless an
        # acceleration lane lies there.
        sign, (full, end) = -1 if lane.move == "L" and not leg.fed_by else 1, lane.tapering
        stored = lane.start + lane.storage
        runs += [
            (sign, lane.start, stored, say("Storage")),
            (sign, stored, full, say("Deceleration")),
            (sign, full, end, say("Taper")),
        ]
    if leg.fed_by:
        merging = junction.acceleration_lanes[leg.fed_by]
        runs += [(-1, merging.start, merging.tapering[0], say("Acceleration")), (-1, *merging.tapering, say("Taper"))]
    if splitter := junction.splitters.get(leg.name):
        runs.append((-1 if leg.added[1] else 1, splitter.nose, splitter.tail, say("Splitter island")))
    for side in leg.road.sides:
        shifts = {(taper.start, taper.end) for taper in leg.exit.edges[0].tapers}
        for start, end in sorted({(taper.start, taper.end) for taper in (*side.kerb.tapers, *side.edges[0].tapers)}):
            if all((start, end) != run[1:3] for run in runs) and ((start, end) not in shifts or side.sign < 0):
                runs.append((side.sign, start, end, say("Shift") if (start, end) in shifts else say("Taper")))
    tiers: list[int] = []
    for sign, start, end, name in runs:
        kerb = (leg.entry if sign > 0 else leg.exit).kerb
        outer = sign * (max(sign * kerb(at) for run in runs for at in run[1:3]) + leg.spec.section.footway)
        label = say("{name} {length:.2f}", name=name, length=end - start)
        earlier = zip(runs, tiers, strict=False)
        under = (tier for run, tier in earlier if run[0] == sign and run[1] < end - 0.01 and start < run[2] - 0.01)
        tiers.append(max(under, default=-1) + 1)
        yield Span(leg.axis.point(start, outer), leg.axis.point(end, outer), sign * 0.01, label, tiers[-1])


def splitter_callouts(junction: Junction) -> Iterator[Callout]:
    for name, splitter in junction.splitters.items():
        leg = junction.leg(name)
        size = say("{length:.2f} x {width:.2f}", length=splitter.tail - splitter.nose, width=splitter.width)
        words = say("Splitter island"), size, say("nose {nose:.2f} from O", nose=splitter.nose)
        middle = (splitter.nose + splitter.tail) / 2
        kerb = leg.road.point(leg.exit.edges[0] + junction.standard["island_offset"], middle)
        yield Note(kerb, words, -1j * unit(leg.axis.heading(middle)))


def island_callouts(island: Island) -> Iterator[Callout]:
    if island.slip is None:
        return
    slip, half = island.slip, island.slip_width / 2
    abreast = [slip.project(complex(point))[0] for point in planar.points_of(island.painted.convex_hull)]
    at = max(min(abreast) + 0.1 * (max(abreast) - min(abreast)), slip.start + 0.1 * slip.length)
    yield Span(slip.point(at, half), slip.point(at, -half))
