"""The subjects of an interchange's sheets."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.road_sight import Sights
from cadgen.geometry import planar
from cadgen.geometry.element import unit
from cadgen.layouts.interchange.bridge import beneath
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.intersection.surface import crop_at
from cadgen.views.callouts import Along, Angle, Callout, Caption, KeyPoint, Note, Span
from cadgen.views.curves import curve_tables
from cadgen.views.interchange import dimensions
from cadgen.views.interchange.plates import sight_notes
from cadgen.views.interchange.sight import sight_callouts, sight_features, sight_lines
from cadgen.views.intersection.enlarged import geometry_view
from cadgen.views.intersection.general import general_view
from cadgen.views.obstacles import obstacle_names
from cadgen.views.plan import Plate, Strip, View
from cadgen.views.tables import degrees_minutes, point_table
from cadgen.words import say

PLAN_SCALE, NOSE_SCALE = 1000, 250
_STUB = 25.0
"""How much of a ramp the mainline plan shows."""
_NAMED_BETWEEN = (20.0, 45.0)
"""How far from a ramp junction the crossroad's name stands, so that the enlarged sheet has it too."""


def road_views(network: Network, sights: Sights, bridge: Polygon | None, junctions: Sequence[View]) -> Iterator[View]:
    """`junctions` are the general views of the ramp junctions, whose sight lines the overview shows too."""
    features, lines = tuple(sight_features(network, sights)), tuple(sight_lines(sights, bridge))
    extent = shapely.union_all(
        [*network.pavements, *(j.surface.outline for j in (network.diamond.junctions if network.diamond else ()))]
    )
    notes = (
        *sight_notes(network),
        say("Sight lines are drawn for the worst lane of each road, and for any lane that is blocked."),
    )
    overview = View(
        say("General plan"),
        extent,
        tuple(_overview_callouts(network, sights, extent)),
        features,
        tuple(sight_lines(sights, bridge, 1.0)),
        notes=notes,
    )
    for view in junctions:
        overview = replace(
            overview, features=(*overview.features, *view.features), sights=(*overview.sights, *view.sights)
        )
    yield overview
    if bridge and network.site.crossroad.passes == "over":
        lines = tuple(replace(line, under=bridge) for line in lines)
        features = tuple(feature for feature in beneath(features, bridge) if not feature.hidden)
    curves = curve_tables(network.route, say("Curves"), network.origin)
    yield View(
        say("Mainline plan"),
        extent,
        (),
        features,
        lines,
        tuple(curves),
        notes,
        smallest_scale=PLAN_SCALE,
        strips=(_mainline_strip(network, sights, bridge),),
    )
    if network.ramps:
        strips = tuple(_ramp_strip(network, sights, ramp) for ramp in network.ramps)
        middle = say("A ramp's chainage runs with its traffic, along the middle of its lanes.")
        yield View(say("Ramps"), extent, (), features, lines, (), (middle,), smallest_scale=PLAN_SCALE, strips=strips)
        yield _nose_view(network, extent)


def _overview_callouts(network: Network, sights: Sights, extent: BaseGeometry) -> Iterator[Callout]:
    west, south, east, north = extent.bounds
    step = next(
        (step for step in (100, 200, 500, 1000, 2000) if max(east - west, 1.5 * (north - south)) / step < 14), 5000
    )
    yield from dimensions.stations(network, "", step)
    points = list(dimensions.curve_points(network, "", middles=False))
    yield from points if len(points) <= 10 else (points[0], points[-1])
    yield from dimensions.element_labels(network.route, network.main) if len(points) <= 10 else ()
    yield from (dimensions.nose_note(network, ramp) for ramp in network.ramps)
    yield from (
        c for c in dimensions.widening_callouts(network, "") if isinstance(c, Note) and len(network.widenings) < 8
    )
    yield from list(sight_callouts(network, sights, None))[:12]
    yield from obstacle_names(sights.around, sights.clearances(), extent.envelope)
    if name := network.site.mainline.name:
        main = network.main.axis
        yield Caption(main.last, (name, f"{network.section.speed:g} km/h"), unit(main.heading(main.end)))
    for ramp in network.ramps:
        axis = ramp.road.axis
        yield Caption(
            axis.middle, (say("Ramp {name}", name=ramp.name),), -1j * unit(axis.heading(axis.start + axis.length / 2))
        )
    if network.diamond:
        yield from _crossroad_callouts(network, network.diamond)


def _crossroad_callouts(network: Network, diamond: Diamond) -> Iterator[Callout]:
    angle, name = network.site.crossroad.angle, network.site.crossroad.name or say("Crossroad")
    yield Angle(diamond.centre, diamond.heading, math.radians(angle), 70, 110)
    yield Note(diamond.centre, (say("Bridge"), network.route.label(diamond.chainage, 3)))
    for meeting in diamond.junctions:
        leg = meeting.junction.leg(OUTER)
        yield Span(diamond.centre, leg.axis.point(0), leg.entry.kerb(0))
        yield Caption(leg.axis.point(0), (meeting.name,), unit(leg.axis.heading(0) + 0.8))
        end = leg.axis.point(meeting.surface.lengths[OUTER])
        yield Caption(end, (name, f"{leg.speed:g} km/h"), unit(leg.axis.heading(0)))


def _mainline_strip(network: Network, sights: Sights, bridge: BaseGeometry | None) -> Strip:
    main = network.main
    band = main.band(2, main.axis.start, main.axis.end)
    terminals = [_terminal_area(network, ramp, ramp.terminal.tip, _STUB) for ramp in network.ramps]
    terminals += [ramp.road.band(1, *ramp.between(0, _STUB)) for ramp in network.ramps]
    beyond = shapely.union_all([ramp.road.band(4, *ramp.between(_STUB, 3 * _STUB)) for ramp in network.ramps])
    callouts = [
        *dimensions.stations(network, "", 100),
        *dimensions.curve_points(network, ""),
        *dimensions.element_labels(network.route, main),
        *(callout for ramp in network.ramps for callout in dimensions.terminal_callouts(network, ramp)),
        *dimensions.widening_callouts(network, ""),
        *sight_callouts(network, sights, ""),
        *(_bridge_callouts(network, network.diamond, bridge) if network.diamond and bridge else ()),
    ]
    area, without = shapely.union_all([band, *terminals]), beyond.difference(band.buffer(-1))
    return Strip(main.axis, area, network.site.mainline.name, tuple(callouts), network.route.label, without=without)


def _bridge_callouts(network: Network, diamond: Diamond, bridge: BaseGeometry) -> Iterator[Note]:
    """The deck's sizes are along and across the road that it carries."""
    over = network.site.crossroad.passes == "over"
    ahead = unit(diamond.heading if over else network.main.axis.heading(diamond.chainage))
    length = planar.line([diamond.centre - 300 * ahead, diamond.centre + 300 * ahead]).intersection(bridge)
    sideways = [((point - diamond.centre) / ahead).imag for point in planar.points_of(bridge)]
    name = say("Bridge {chainage}", chainage=network.route.label(diamond.chainage, 3))
    size = say(
        "{length:.2f} long, {width:.2f} wide, at {angle}",
        length=length.length,
        width=max(sideways) - min(sideways),
        angle=degrees_minutes(network.site.crossroad.angle),
    )
    yield Note(complex(planar.points_of(length)[0]), (name, *filter(None, [network.site.crossroad.name]), size))


def _terminal_area(network: Network, ramp: Ramp, start: float, past_nose: float) -> BaseGeometry:
    """One carriageway with its terminal, from a chainage to a little past the nose."""
    terminal, main = ramp.terminal, network.main
    side, span = terminal.side, sorted((start, terminal.before(-past_nose)))
    outer = side.kerb + terminal.kerb_gain + terminal.sign * (1 + past_nose / 12)
    return planar.strip(main.line(side.edges[-2] - terminal.sign * 1.0, *span), main.line(outer, *span))


def _ramp_strip(network: Network, sights: Sights, ramp: Ramp) -> Strip:
    road, axis = ramp.road, ramp.road.axis
    callouts = [
        *dimensions.stations(network, ramp.name, 50),
        *dimensions.curve_points(network, ramp.name, middles=False),
        *dimensions.element_labels(ramp.route, road),
        *dimensions.widening_callouts(network, ramp.name),
        *sight_callouts(network, sights, ramp.name),
    ]
    area = road.band(1, axis.start - 5, axis.end + 5)
    section = ramp.terminal.section
    name = say(
        "Ramp {name}, {speed:g} km/h: {left:.2f} + {lanes} x {lane:.2f} + {right:.2f}",
        name=ramp.name,
        speed=section.speed,
        left=section.marginal_strip,
        lanes=ramp.terminal.keys.lanes,
        lane=section.lane_width,
        right=section.shoulder,
    )
    tables = curve_tables(ramp.route, say("Curves of ramp {name}", name=ramp.name), network.origin)
    mainline = network.main.band(3, *sorted(ramp.terminal.before(-run) for run in (_STUB / 3, 8 * _STUB)))
    spine, without = axis.between(axis.start - 5, axis.end + 5), mainline.difference(area.buffer(-0.3))
    return Strip(spine, area, name, tuple(callouts), ramp.route.label, tuple(tables), without)


def _nose_view(network: Network, extent: BaseGeometry) -> View:
    strips, main, standard = [], network.main, network.standard
    for ramp in network.ramps:
        terminal = ramp.terminal
        start, past = terminal.before(38), min(22, terminal.run_out + 12)
        nose, back = terminal.nose_centre, -terminal.way * unit(main.axis.heading(terminal.nose))
        label = dimensions.nose_note(network, ramp)
        callouts: list[Callout] = [
            *dimensions.nose_widths(network, ramp),
            Note(
                nose + standard["nose_radius"] * back,
                (f"R{standard['nose_radius']:g}", label.lines[1]),
                (label.towards + back) / 1.4,
            ),
        ]
        if terminal.nose_offset > terminal.main.shoulder:
            kerb, at = terminal.side.kerb + terminal.nose_gain, terminal.before(-min(terminal.run_out, past) / 2)
            callouts.append(
                Note(
                    main.point(kerb, at),
                    (say("Offset runs out in {length:.2f}", length=terminal.run_out),),
                    -label.towards,
                )
            )
        spine = main.axis.between(*sorted((start, terminal.before(-past))))
        strips.append(Strip(spine, _terminal_area(network, ramp, start, past), label.lines[0], tuple(callouts)))
    paint = say(
        "Chevron bars are {bar:g} wide and {gap:g} apart, at 45°. Widths are square to the mainline, through the "
        "nose's centre.",
        bar=standard["hatch_bar"],
        gap=standard["hatch_gap"],
    )
    return View(say("Noses"), extent, notes=(paint,), smallest_scale=NOSE_SCALE, strips=tuple(strips))


def junction_sights(network: Network, meeting: MeasuredJunction, bridge: BaseGeometry) -> View:
    general = general_view(meeting.junction, meeting.surface, meeting.sighted)
    under = bridge if network.site.crossroad.passes == "under" else None
    lines = [planar.line([sight.eye, sight.target]).buffer(1) for sight in general.sights]
    crop = shapely.union_all(
        [crop_at(meeting.junction, meeting.surface.lengths), *lines, *(t.area for t in meeting.sighted.triangles)]
    )
    return replace(
        general,
        title=say("Junction {name}: sight lines", name=meeting.name),
        callouts=(*general.callouts, *_crossroad_name(network, meeting)),
        extent=crop,
        crop=crop,
        sights=tuple(replace(sight, under=under) for sight in general.sights),
    )


def junction_markings(network: Network, meeting: MeasuredJunction, points: Sequence[KeyPoint]) -> View:
    detail = geometry_view(meeting.junction, meeting.surface, points, network.origin)
    title = say("Junction {name}: markings", name=meeting.name)
    return replace(detail, title=title, callouts=(*detail.callouts, *_crossroad_name(network, meeting)))


def _crossroad_name(network: Network, meeting: MeasuredJunction) -> Iterator[Along]:
    if name := network.site.crossroad.name:
        leg = meeting.junction.leg(OUTER)
        yield Along(leg.road.line(leg.entry.kerb + leg.entry.sign * 2.0, *_NAMED_BETWEEN), name)


def setting_out(network: Network, points: Sequence[KeyPoint]) -> Plate:
    return Plate(say("Setting out"), (), (point_table(points, network.origin),))
