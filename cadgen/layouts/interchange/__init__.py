"""The plan of an interchange."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from shapely import Polygon

from cadgen.config.design import Design
from cadgen.config.interchange import InterchangeKeys
from cadgen.errors import InputError
from cadgen.geometry.chain import chained
from cadgen.geometry.offset import trace
from cadgen.geometry.roots import least_multiple
from cadgen.layouts import intersection
from cadgen.layouts.checks import Check
from cadgen.layouts.interchange import bridge, dimensions, views
from cadgen.layouts.interchange.markings import mark_network
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.plates import sight_plate
from cadgen.layouts.interchange.radius import ClosedForms, radius_checks
from cadgen.layouts.interchange.ramp_checks import ramp_checks
from cadgen.layouts.interchange.sight import Sights
from cadgen.layouts.interchange.sight_checks import sight_checks
from cadgen.layouts.interchange.summary import defaults, summarise
from cadgen.layouts.interchange.widening import widened_network
from cadgen.layouts.intersection.dimensions import key_points
from cadgen.layouts.intersection.obstruction import look_out
from cadgen.layouts.marks import Marking
from cadgen.layouts.plan import Feature, Plan
from cadgen.layouts.route_checks import flaw_checks, profile_checks
from cadgen.words import say

RADIUS_STEP, LARGEST_RADIUS = 50, 30_000


def lay_out(site: InterchangeKeys, design: Design) -> Plan:
    radius = site.mainline.radius
    network, sights = widened_network(site, design, _least_radius(site, design) if radius == "min" else radius)
    forms, meetings = ClosedForms.of(network), network.diamond.junctions if network.diamond else ()
    deck = bridge.deck(network, network.diamond) if network.diamond else None
    walls = bridge.walls(network, network.diamond) if network.diamond else []
    sighted = {m.name: look_out(m.junction, sights.around, m.triangles, m.stops, walls) for m in meetings}
    junction_views = [views.junction_sights(network, m, sighted[m.name], deck) for m in meetings]
    features, markings, covered = _surfaces(network, deck)
    points, own = list(dimensions.key_points(network)), {m.name: key_points(m.junction, m.surface) for m in meetings}
    junction_checks = (
        replace(check, subject=f"{m.name} {check.subject}".removesuffix(" *"))
        for m in meetings
        for check in intersection.check_junction(m.junction, m.surface, sighted[m.name], None)
    )
    return Plan(
        title=say("Diamond interchange") if network.diamond else say("Interchange"),
        features=tuple(features),
        markings=tuple(markings),
        points=(*points, *(replace(p, name=f"{name}-{p.name}") for name in own for p in own[name])),
        views=(
            *views.road_views(network, sights, deck, junction_views),
            *junction_views,
            *(views.junction_markings(network, meeting, own[meeting.name]) for meeting in meetings),
            sight_plate(network, sights, forms),
            views.setting_out(network, points),
        ),
        checks=(*_checks(network, sights, forms), *junction_checks),
        summary=summarise(network, sights, forms, sighted),
        defaults=dict(defaults(network, forms)),
        routes={"mainline": network.route} | {f"ramp {ramp.name}": ramp.route for ramp in network.ramps},
        centre=network.diamond.centre if network.diamond else network.main.axis.first,
        hidden_markings=tuple(covered),
        origin=network.origin,
    )


def _checks(network: Network, sights: Sights, forms: ClosedForms) -> Iterator[Check]:
    yield from radius_checks(network, forms, bool(network.widenings) and sights.clear)
    yield from sight_checks(network, sights, forms)
    yield from (check for ramp in network.ramps for check in ramp_checks(ramp))
    for name in network.levels:
        route, subject = network.way(name)[0], name or "mainline"
        yield from flaw_checks(route, subject)
        if route.profile:
            span = route.path.start, route.path.end
            yield from profile_checks(route.profile, subject, network.speed(name), span, network.standard)


def _least_radius(site: InterchangeKeys, design: Design) -> float:
    """The least round radius that passes every check that a radius can change."""

    def failing(radius: float) -> set[tuple[str, str]]:
        network, sights = widened_network(site, design, radius)
        return {(c.id, c.subject) for c in _checks(network, sights, ClosedForms.of(network)) if c.status != "pass"}

    def passes(radius: float) -> bool:
        try:
            return failing(radius) <= regardless
        except InputError:
            return False

    standard, speed, regardless = design.standard, site.mainline.speed, failing(LARGEST_RADIUS)
    start = max(standard.at("code_radius_general", speed), standard.at("paper_radius_general", speed) * (speed > 60))
    return least_multiple(passes, RADIUS_STEP, start, LARGEST_RADIUS) or LARGEST_RADIUS


def _surfaces(network: Network, deck: Polygon | None) -> tuple[list[Feature], list[Marking], list[Marking]]:
    """The features, the markings that are seen, and those under the bridge."""
    main = network.main
    mainline = [
        *(Feature("pavement", area) for area in network.pavements),
        *(Feature("edge", verge.kerb) for verge in network.verges),
        *(Feature("median", trace(main.axis, side.median)) for side in main.sides),
        *(Feature("barrier", path) for path in chained(barrier.path for barrier in network.barriers)),
        *(
            Feature("centre", trace(axis))
            for axis in (network.route.path, *(r.route.path.between(*r.span) for r in network.ramps))
        ),
    ]
    markings = list(mark_network(network))
    if network.diamond is None or deck is None:
        return mainline, markings, []
    meetings = network.diamond.junctions
    crossroad = [feature for m in meetings for feature in intersection.surface_features(m.junction, m.surface)]
    paint = [marking for m in meetings for marking in intersection.mark_junction(m.junction, m.surface)]
    if network.site.crossroad.passes == "over":
        features, upper, lower = [*bridge.beneath(mainline, deck), *crossroad], paint, markings
    else:
        features, upper, lower = [*mainline, *bridge.beneath(crossroad, deck)], markings, paint
    return (
        [*bridge.joined(features), Feature("bridge", deck.exterior)],
        [*upper, *bridge.visible(lower, deck)],
        [*bridge.covered(lower, deck)],
    )
