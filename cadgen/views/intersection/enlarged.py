"""The enlarged views of a junction and of its approaches, with their tables and notes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.terms import SIDES
from cadgen.geometry import planar
from cadgen.layouts.features import Feature
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.paint.holds import detectors
from cadgen.layouts.intersection.street.ground import built_ground
from cadgen.layouts.intersection.surface import Surface, crop_at
from cadgen.layouts.intersection.waiting_bay import bay_lanes
from cadgen.views.callouts import Callout, KeyPoint
from cadgen.views.intersection import dimensions
from cadgen.views.intersection.street import street_notes, street_tables, u_turn_callouts
from cadgen.views.intersection.waiting import area_notes, bay_callouts, stored_cars
from cadgen.views.plan import Strip, View
from cadgen.views.street import edge_headings
from cadgen.views.tables import Table, degrees_minutes, point_table
from cadgen.words import Phrase, Words, say

PAINT_SCALE = 500


def geometry_view(junction: Junction, surface: Surface, points: Sequence[KeyPoint], origin: complex) -> View:
    ends = {leg.name: junction.core(leg) for leg in junction.legs}
    crop = crop_at(junction, ends)
    callouts = [
        *(c for leg in junction.legs for c in dimensions.leg_end(leg, ends[leg.name], lanes=True)),
        *dimensions.hold_distances(junction, named=True),
        *dimensions.angles(junction, surface, ends),
        *dimensions.radii(junction),
        *(one for one in dimensions.island_radii(junction, surface) if crop.intersects(planar.spot(one.arc.middle))),
        *dimensions.turn_labels(junction),
        *bay_callouts(junction, bay_lanes(junction)),
        *(callout for island in junction.islands for callout in dimensions.island_callouts(island)),
        *dimensions.splitter_callouts(junction),
        *u_turn_callouts(junction),
        *(point for point in points if crop.intersects(planar.spot(point.at))),
    ]
    return View(
        title=say("Geometry and markings"),
        extent=built_ground(junction, surface).intersection(crop),
        callouts=tuple(callouts),
        features=tuple(aids(junction)),
        tables=(_leg_table(junction), *street_tables(junction), point_table(points, origin)),
        notes=(*_paint_notes(junction), *area_notes(junction), *street_notes(junction)),
        crop=crop,
        smallest_scale=PAINT_SCALE,
    )


def is_channelised(leg: Leg) -> bool:
    return any(leg.added) or bool(leg.exit.edges[0].tapers or leg.fed_by)


def approach_views(junction: Junction, surface: Surface, points: Sequence[KeyPoint]) -> Iterator[View]:
    """The legs whose lanes change towards the junction, each as a strip."""
    strips = []
    rows: list[tuple[Words, ...]] = []
    for leg in filter(is_channelised, junction.legs):
        start, end = max(junction.mouths[leg.name].chainage - 8, 1), min(leg.taper_end + 12, surface.lengths[leg.name])
        spine, lanes = leg.axis.between(start, end), junction.turn_lanes[leg.name]
        merging = [junction.acceleration_lanes[leg.fed_by]] if leg.fed_by else []
        full = min((lane.tapering[0] for own in (lanes, merging) for lane in own), default=junction.core(leg))
        callouts: list[Callout] = [
            *dimensions.lengths_along(junction, leg),
            dimensions.widths(leg, max((junction.core(leg) + full) / 2 - 4, junction.core(leg)), outside=False),
            dimensions.widths(leg, end - 5, outside=False),
            *(
                p
                for p in points
                if leg.paved.intersects(planar.spot(p.at)) and leg.road.chainage(p.at) > junction.core(leg)
            ),
        ]
        westward = (spine.last - spine.first).real < -1e-6
        area = leg.road.band(1 + leg.merging(0) + max(one.spec.section.footway for one in junction.legs), start, end)
        strips.append(
            Strip(spine.reversed() if westward else spine, area, say("Leg {leg}", leg=leg.name), tuple(callouts))
        )
        rows += [
            (
                leg.name,
                SIDES[lane.move],
                *(f"{size:.2f}" for size in (lane.start, lane.storage, lane.deceleration, lane.taper)),
            )
            for lane in lanes
        ]
    if strips:
        header = (say("Leg"), say("Turn"), say("From O"), say("Storage"), say("Deceleration"), say("Taper"))
        yield View(
            title=say("Approaches"),
            extent=surface.outline,
            features=tuple(aids(junction)),
            tables=(Table(say("Turning lanes"), header, tuple(rows)), *_acceleration_table(junction)),
            notes=(say("Tapers and shifts are straight over their middle half, with a parabola at each end."),),
            smallest_scale=PAINT_SCALE,
            strips=tuple(strips),
            continues=True,
        )


def _acceleration_table(junction: Junction) -> Iterator[Table]:
    header = (say("Turn"), say("From O"), say("Length"), say("Taper"), say("Width"))
    rows = tuple(
        (f"{lane.entry}-{lane.exit}", *(f"{size:.2f}" for size in (lane.start, lane.length, lane.taper, lane.width)))
        for lane in junction.acceleration_lanes.values()
    )
    if rows:
        yield Table(say("Acceleration lanes"), header, rows)


def aids(junction: Junction) -> Iterator[Feature]:
    """Stored cars, turning arcs and detectors."""
    yield from stored_cars(bay_lanes(junction), junction.standard)
    if junction.site.control == "signal":
        yield from (Feature("turn", turn.turn.curve) for turn in junction.left_turns)
        yield from (Feature("detector", loop) for leg in junction.legs for loop in detectors(junction, leg))


def _leg_table(junction: Junction) -> Table:
    """As drawn at the junction, with its turning lanes, and not as the road runs on beyond its tapers."""
    edges = edge_headings([leg.spec.section for leg in junction.legs])
    header = (say("Leg"), say("Bearing"), say("In + out"), say("Lane"), say("Median"), *edges)
    rows = []
    for leg in junction.legs:
        sides, section = [side for side in (leg.entry, leg.whole_exit) if side.lanes], leg.spec.section
        lanes = [side.lane_width(index, 0) for side in sides for index in range(side.lanes)]
        kerbed = section.median and not (junction.bays and leg.major)
        strip = section.marginal_strip if kerbed or not leg.two_way else 0.0
        middle = (leg.entry.edges[0] - leg.exit.edges[0])(0) - 2 * strip if leg.two_way else 0.0
        median = say("{width} painted", width=_sizes(middle)) if middle > 0.005 and not kerbed else _sizes(middle)
        if splitter := junction.splitters.get(leg.name):
            median, strip = say("{width} island", width=_sizes(splitter.width)), (middle - splitter.width) / 2
        shoulders = [abs(side.kerb(0) - side.edges[-1](0)) - leg.cycle_band(side) for side in sides]
        counts = f"{leg.entry.lanes} + {leg.whole_exit.lanes}"
        rows.append(
            (
                leg.name,
                degrees_minutes(leg.spec.bearing),
                counts,
                _sizes(*lanes),
                median,
                _sizes(strip),
                _sizes(*shoulders),
            )
        )
    return Table(say("Legs, at the junction"), header, tuple(rows))


def _sizes(*sizes: float) -> str:
    return " / ".join(dict.fromkeys(f"{size:.2f}" if size > 0.005 else "-" for size in sizes))


def _paint_notes(junction: Junction) -> Iterator[Phrase]:
    standard = junction.standard
    yield say("Radii are to the pavement edge. Distances run along each leg's axis from the centre O.")
    yield say(
        "Markings are drawn at true size. Lines are {width:g} wide; guide lines are {dash:g} on, {dash:g} off.",
        width=standard["line_width"],
        dash=standard["guide_dash"],
    )
    if any(island.kerb for island in junction.islands):
        yield say(
            "Island kerbs stand at least {offset:g} from the lanes, with noses of R{nose:g}.",
            offset=standard["island_offset"],
            nose=standard["island_nose"],
        )
    if junction.splitters:
        yield say(
            "Splitter islands are kerbed, with a half circle at each end, and stand {offset:g} from the lanes.",
            offset=standard["island_offset"],
        )
    if junction.site.control == "signal" and not any(leg.spec.keys.crosswalks for leg in junction.legs):
        yield say(
            "Stop lines are {line:g} wide. Detector loops lie {loop:g} behind them.",
            line=standard["stop_line_width"],
            loop=standard["detector_setback"],
        )
    elif junction.site.control == "signal":
        yield say(
            "Stop lines are {line:g} wide and {gap:g} behind the crosswalks. These are {walk:g} wide, with stripes of "
            "{stripe:g} that lie {space:g} apart. Detector loops lie {loop:g} behind the stop lines.",
            walk=junction.rules.crosswalk_width,
            line=standard["stop_line_width"],
            gap=standard["stop_line_gap"],
            stripe=standard["crosswalk_stripe"],
            space=standard["crosswalk_gap"],
            loop=standard["detector_setback"],
        )
