"""The subjects of an interchange's sheets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from cadgen.checks.measures.interchange import road_title
from cadgen.checks.measures.road_sight import Sights
from cadgen.config.keys.common import Section
from cadgen.geometry import planar
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import CROSSROAD, Roadway
from cadgen.views.callouts import KeyPoint
from cadgen.views.curves import curve_tables
from cadgen.views.interchange.noses import nose_view
from cadgen.views.interchange.overview import layout_plan, overview
from cadgen.views.interchange.plates import sight_notes
from cadgen.views.interchange.sight import SPACING, sight_features, sight_lines
from cadgen.views.interchange.strips import road_strip
from cadgen.views.plan import Plate, View
from cadgen.views.street import roadside_table
from cadgen.views.tables import Table, point_table
from cadgen.words import Phrase, say

PLAN_SCALE = 1000


def road_views(network: Network, sights: Sights) -> Iterator[View]:
    extent = planar.union([*network.built.values(), *(meeting.outline for meeting in network.meetings)])
    notes = (
        *sight_notes(network),
        say("Sight lines are drawn for the worst lane of each road, and for any lane that is blocked."),
    )
    yield overview(network, sights, extent, notes)
    if network.scheme:
        yield layout_plan(network, sights)

    def plan(title: Phrase, ways: Sequence[Roadway], tables: Iterable[Table], notes: tuple[Phrase, ...]) -> View:
        """Each shows the sight along its own roads alone."""
        names, strips = {way.name for way in ways}, tuple(road_strip(network, sights, way) for way in ways)
        spacing = 1.0 if CROSSROAD in names else SPACING
        features, lines = (
            tuple(sight_features(network, sights, names)),
            tuple(sight_lines(network, sights, names, spacing)),
        )
        return View(title, extent, (), features, lines, tuple(tables), notes, smallest_scale=PLAN_SCALE, strips=strips)

    tables = (*curve_tables(network.route, say("Curves"), network.origin), *_roadside(network.section))
    yield plan(say("Mainline plan"), [network.mainline], tables, notes)
    if network.ramps:
        middle = say("A ramp's chainage runs with its traffic, along the middle of its lanes.")
        yield plan(say("Ramps"), network.ramps, (), (middle,))
        yield nose_view(network, extent)
    if CROSSROAD in network.edges:
        way = network.roads[CROSSROAD]
        yield plan(road_title(network, way), [way], curve_tables(way.route, say("Curves"), network.origin), ())


def _roadside(section: Section) -> Iterator[Table]:
    return (replace(one, header=(say("Road"), *one.header[1:])) for one in roadside_table({say("Mainline"): section}))


def setting_out(network: Network, points: Sequence[KeyPoint]) -> Plate:
    return Plate(say("Setting out"), (), (point_table(points, network.origin),))
