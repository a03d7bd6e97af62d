"""An interchange's general plan."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.interchange import road_title
from cadgen.checks.measures.road_sight import Sights
from cadgen.checks.terms import subject_words
from cadgen.geometry import planar
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.element import unit
from cadgen.layouts.interchange.bridge import Crossing
from cadgen.layouts.interchange.crossroad import Crossroad
from cadgen.layouts.interchange.meetings import OUTER, Meeting, RingMeeting, leg_of
from cadgen.layouts.interchange.movements import turns
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.roadway import MAINLINE
from cadgen.layouts.road import Side
from cadgen.views.callouts import Angle, Callout, Caption, Note, Span, Station
from cadgen.views.interchange import dimensions
from cadgen.views.interchange.sight import sight_callouts, sight_features, sight_lines
from cadgen.views.obstacles import obstacle_names
from cadgen.views.plan import View
from cadgen.views.tables import Table, degrees_minutes
from cadgen.words import Phrase, Words, say

_AROUND_RAMPS = 40.0
_FORMS = {
    "direct": say("direct"),
    "semi-direct": say("semi-direct"),
    "loop": say("loop"),
    "collector": say("collector"),
}
_MOST_POINTS, _MOST_NOTES, _MOST_WIDENINGS = 10, 12, 8


def overview(network: Network, sights: Sights, extent: BaseGeometry, notes: tuple[Phrase, ...]) -> View:
    """That of a layout shows only the sight that is blocked, so that it reads at a glance."""
    features, lines = (
        tuple(sight_features(network, sights, network.roads)),
        tuple(sight_lines(network, sights, network.roads, 1.0)),
    )
    callouts = list(sight_callouts(network, sights, None))
    if network.scheme:
        features = tuple(feature for feature in features if feature.role not in ("sight_area", "envelope"))
        callouts = [callout for callout in callouts if getattr(callout, "role", "") != "sight"]
        lines, notes = (), (notes[0], say("Sight lines are on the larger plans. Levels are on the long sections."))
    return View(
        say("General plan"), extent, tuple(_callouts(network, sights, extent, callouts)), features, lines, notes=notes
    )


def layout_plan(network: Network, sights: Sights) -> View:
    """The ramps and what lies between them, as large as one sheet allows."""
    ramps = [ramp for ramp in network.ramps if ramp.far and ramp.form != "collector"]
    parts = [*(network.paved[ramp.name] for ramp in ramps), *(one.outline for one in network.meetings)]
    around = shapely.GeometryCollection(parts).convex_hull.buffer(_AROUND_RAMPS, quad_segs=2)
    terminals = (terminal for terminal in network.terminals if around.contains(planar.spot(terminal.nose_centre)))
    callouts: list[Callout] = [
        *(_ramp_note(ramp) for ramp in ramps),
        *(Note(note.at, note.lines[1:], note.towards) for note in map(dimensions.nose_note, terminals)),
        *(
            _bridge_note(crossing)
            for crossing in network.crossings
            if MAINLINE in (crossing.upper.name, crossing.lower.name)
        ),
        *(_meeting_name(one, 1) for one in network.meetings),
    ]
    notes = (say("Each nose has the chainage of the road that it stands on. Levels are on the long sections."),)
    return View(
        say("Layout of ramps"),
        around,
        tuple(callouts),
        tables=(_ramp_table(network), _turn_table(network)),
        notes=notes,
        crop=around,
    )


def _bridge_note(crossing: Crossing) -> Note:
    levels = (
        way.levels.height(at) for way, at in zip((crossing.upper, crossing.lower), crossing.chainages, strict=True)
    )
    return Note(
        crossing.centre,
        (say("Bridge"), say("Levels {upper:.3f} over {lower:.3f}", upper=next(levels), lower=next(levels))),
    )


def _ramp_note(ramp: Ramp) -> Caption:
    """On its right, which is within a loop."""
    axis, name = ramp.road.axis, ramp.name
    at = axis.start + axis.length * (0.06 if ramp.form == "collector" else 0.5)
    return Caption(axis.point(at), (name,), -1j * unit(axis.heading(at)))


def _ramp_table(network: Network) -> Table:
    def row(ramp: Ramp) -> tuple[Words, ...]:
        path, profile = ramp.route.path, ramp.route.profile
        grade = (
            f"{100 * max(abs(grade) for _, grade in profile.extremes(path.start, path.end)):.2f}" if profile else "-"
        )
        return (
            ramp.name,
            _FORMS[ramp.form],
            f"{ramp.section.speed:g}",
            f"{path.length:.1f}",
            f"{least_radius(path):.1f}",
            grade,
        )

    header = (say("Ramp"), say("Form"), "km/h", say("Length"), say("Least radius"), say("Grade (%)"))
    return Table(say("List of ramps"), header, tuple(map(row, network.ramps)))


def _turn_table(network: Network) -> Table:
    rows = tuple(
        (subject_words(turn.origin.name), subject_words(turn.destination.name), ", ".join(turn.ramps))
        for turn in turns(network)
    )
    return Table(say("Turns"), (say("From"), say("To"), say("Ramp")), rows)


def _callouts(network: Network, sights: Sights, extent: BaseGeometry, on_sight: Sequence[Callout]) -> Iterator[Callout]:
    west, south, east, north = extent.bounds
    reach = max(east - west, 1.5 * (north - south))
    step = next((step for step in (100, 200, 500, 1000, 2000) if reach / step < 14), 5000)
    points = list(dimensions.curve_points(network, MAINLINE, middles=False))
    yield from (station for station in dimensions.stations(network, MAINLINE, step) if _stands_clear(network, station))
    yield from points if len(points) <= _MOST_POINTS else (points[0], points[-1])
    yield from dimensions.element_labels(network.mainline) if len(points) <= _MOST_POINTS else ()
    yield from (
        dimensions.nose_note(terminal)
        for ramp, terminal in network.noses
        if terminal.host.name == MAINLINE and ramp.form != "loop"
    )
    if len(network.widenings) < _MOST_WIDENINGS:
        yield from (note for note in dimensions.widening_callouts(network, MAINLINE) if isinstance(note, Note))
    yield from on_sight[:_MOST_NOTES]
    yield from obstacle_names(sights.around, sights.clearances(), extent.envelope)
    if name := network.site.mainline.name:
        main = network.main.axis
        yield Caption(main.last, (name, f"{network.section.speed:g} km/h"), unit(main.heading(main.end)))
    for caption in map(_ramp_note, network.ramps):
        yield caption if network.scheme else replace(caption, lines=(say("Ramp {name}", name=caption.lines[0]),))
    if network.crossroad:
        yield from _crossroad_callouts(network, network.crossroad)


def _stands_clear(network: Network, station: Station) -> bool:
    """Between a layout's noses its ramps leave no room, and the noses and the bridge give the chainage."""
    noses = network.layout_noses
    return not noses or not min(noses) - 30 < network.main.chainage(station.at) < max(noses) + 30


def _crossroad_callouts(network: Network, crossroad: Crossroad) -> Iterator[Callout]:
    axis, name = crossroad.way.road.axis, crossroad.keys.name or road_title(network, crossroad.way)
    onward = network.main.axis.heading(crossroad.chainage)
    bridge = (say("Bridge"), network.route.label(crossroad.chainage, 3))
    if network.meetings and network.site.layout == "diamond":
        yield Angle(crossroad.centre, onward - math.radians(crossroad.angle), math.radians(crossroad.angle), 70, 110)
        yield Note(crossroad.centre, bridge)
    else:  # Loops leave no room to draw the angle.
        yield Note(crossroad.centre, (*bridge, degrees_minutes(crossroad.angle)))
    for meeting in network.meetings:
        leg = leg_of(meeting, OUTER)
        free = next((side for side in leg.road.sides if not _has_ramp(meeting, side)), leg.entry)
        beside = free.sign * meeting.paving.ring.radius if isinstance(meeting, RingMeeting) else free.kerb(0)
        yield Span(crossroad.centre, meeting.centre, beside + free.sign * crossroad.way.section.footway)
        yield _meeting_name(meeting, free.sign)
    ends = [(axis.end, 0.0), (axis.start, math.pi)][: 1 if network.site.layout == "trumpet" else 2]
    yield from (
        Caption(axis.point(at), (name, f"{crossroad.keys.speed:g} km/h"), unit(axis.heading(at) + turn))
        for at, turn in ends
    )
    if network.scheme and (plaza := network.scheme.plaza):
        yield Caption(axis.point(plaza.middle), (say("Toll plaza"),), 1j * unit(axis.heading(plaza.middle)))


def _meeting_name(meeting: Meeting, sign: int) -> Caption:
    """In a corner of the outer leg, on its left (1) or its right (-1)."""
    towards = unit(leg_of(meeting, OUTER).axis.heading(0) + 0.8 * sign)
    reach = meeting.paving.ring.radius if isinstance(meeting, RingMeeting) else 0.0
    return Caption(meeting.centre + reach * towards, (meeting.name,), towards)


def _has_ramp(meeting: Meeting, side: Side) -> bool:
    outer = leg_of(meeting, OUTER)
    return any(leg.is_ramp and (outer.angle_to(leg) < 180) == (side.sign > 0) for leg in meeting.legs)
