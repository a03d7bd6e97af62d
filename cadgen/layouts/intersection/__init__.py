"""The plan of an intersection."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cadgen.config.axes import junction_centre, sited_legs
from cadgen.config.design import Design
from cadgen.config.intersection import IntersectionKeys
from cadgen.geometry.roots import round_up
from cadgen.layouts.checks import Check
from cadgen.layouts.intersection import views
from cadgen.layouts.intersection.angles import angle_checks, crossing_angle, look_checks
from cadgen.layouts.intersection.bay_checks import bay_checks
from cadgen.layouts.intersection.dimensions import key_points
from cadgen.layouts.intersection.guides import guide_lines
from cadgen.layouts.intersection.junction import Junction, shape_junction
from cadgen.layouts.intersection.lane_checks import lane_checks
from cadgen.layouts.intersection.markings import mark_legs
from cadgen.layouts.intersection.obstruction import Sighted, look_out, outlook_checks
from cadgen.layouts.intersection.sight import StopSight, Triangle, sight_triangles, stop_sights
from cadgen.layouts.intersection.sight_view import general_view
from cadgen.layouts.intersection.signal_checks import signal_checks
from cadgen.layouts.intersection.slips import island_markings, open_corner_checks
from cadgen.layouts.intersection.steering import Drive
from cadgen.layouts.intersection.summary import defaults, summarise
from cadgen.layouts.intersection.surface import Surface, lay_surface
from cadgen.layouts.intersection.swept import drive_turns, reach_on, swept_checks, swept_summary, swept_views
from cadgen.layouts.intersection.traffic_study import Study
from cadgen.layouts.intersection.turn_lanes import turn_lane_checks
from cadgen.layouts.intersection.waiting_areas import area_check, area_markings, waiting_areas
from cadgen.layouts.intersection.waiting_bay import bay_lanes, bay_markings
from cadgen.layouts.marks import Marking
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.plan import Feature, Plan
from cadgen.layouts.route import Route
from cadgen.layouts.route_checks import flaw_checks, profile_checks
from cadgen.words import say


def lay_out(site: IntersectionKeys, design: Design) -> Plan:
    standard, alignments = design.standard, design.surroundings.alignments
    junction = shape_junction(sited_legs(site, standard, alignments, crossing_angle(site, standard)), site, standard)
    triangles, stops = sight_triangles(junction), list(stop_sights(junction))
    drives, study = drive_turns(junction), Study.of(junction)
    surface = lay_surface(junction, leg_lengths(junction, triangles, stops, drives))
    origin, points = junction_centre(site, alignments), key_points(junction, surface)
    around = Neighbourhood.of(design, origin, surface.outline)
    sighted = look_out(junction, around, triangles, stops)
    general = general_view(junction, surface, sighted)
    return Plan(
        title=say("Intersection"),
        features=tuple(surface_features(junction, surface)),
        markings=tuple(mark_junction(junction, surface)),
        points=tuple(points),
        views=(
            replace(
                general,
                features=(*general.features, *around.features()),
                callouts=(*general.callouts, *around.names(sighted.clearances(), surface.outline.envelope)),
            ),
            views.geometry_view(junction, surface, points, origin),
            *views.approach_views(junction, surface, points),
            *swept_views(junction, surface, drives),
            *([study.plate()] if study else []),
        ),
        checks=(
            *check_junction(junction, surface, sighted, study),
            *swept_checks(drives, standard),
            *_flaws(design, origin),
        ),
        summary=summarise(junction, sighted, study) | {"swept_paths": swept_summary(drives)},
        defaults=dict(defaults(junction)),
        routes={
            leg.name: Route(leg.axis.between(0, surface.lengths[leg.name]), profile=leg.spec.profile)
            for leg in junction.legs
        },
        origin=origin,
    )


def _flaws(design: Design, centre: complex) -> Iterator[Check]:
    """The kinks and gaps of each imported alignment, near enough to the junction to matter."""
    for alignment in {alignment.name: alignment for alignment in design.surroundings.alignments.values()}.values():
        at = alignment.path.project(centre)[0]
        yield from flaw_checks(Route(alignment.path, "", alignment.equations), alignment.name, (at - 300, at + 300))


def leg_lengths(
    junction: Junction, triangles: Sequence[Triangle], stops: Sequence[StopSight], drives: Sequence[Drive]
) -> Mapping[str, float]:
    """How much of each leg is drawn: enough for its paint, its tapers, and every eye and vehicle on it."""
    lengths = {}
    for leg in junction.legs:
        eyes = [t.target for t in triangles if t.other is leg] + [stop.run.first for stop in stops if stop.leg is leg]
        nose = junction.mouths[leg.name].nose + leg.spec.section.median
        paint = (
            max(junction.core(leg), junction.solid_end(leg), junction.arrow_rows(leg)[-1] + 4, leg.taper_end, nose) + 5
        )
        lengths[leg.name] = round_up(max(paint, reach_on(leg.name, drives), *map(leg.road.chainage, eyes)) + 8, 5)
    return lengths


def surface_features(junction: Junction, surface: Surface) -> Iterator[Feature]:
    yield Feature("pavement", surface.pavement)
    yield from (Feature("edge", kerb) for kerb in surface.kerbs)
    yield from (Feature("median", median) for median in surface.medians)
    yield from (Feature("island", island.kerb) for island in junction.islands if island.kerb)
    yield from (Feature("centre", leg.axis.between(0, surface.lengths[leg.name])) for leg in junction.legs)


def mark_junction(junction: Junction, surface: Surface) -> list[Marking]:
    markings = [
        *mark_legs(junction, surface),
        *bay_markings(bay_lanes(junction)),
        *(marking for island in junction.islands for marking in island_markings(junction, surface, island)),
        *(marking for area in waiting_areas(junction) for marking in area_markings(area, junction.standard)),
    ]
    return [*markings, *guide_lines(junction, surface, markings)]


def check_junction(junction: Junction, surface: Surface, sighted: Sighted, study: Study | None) -> Iterator[Check]:
    site, standard = junction.site, junction.standard
    yield from angle_checks([leg.spec for leg in junction.legs], sighted.triangles, site, standard)
    yield from look_checks(sighted.triangles, site)
    yield from outlook_checks(junction, sighted.outlooks)
    yield from signal_checks(junction, surface)
    yield from lane_checks(junction)
    yield from open_corner_checks(junction)
    for leg in junction.legs:
        if leg.spec.profile:
            yield from profile_checks(leg.spec.profile, leg.name, leg.speed, (0, surface.lengths[leg.name]), standard)
        yield from (check for lane in junction.turn_lanes[leg.name] for check in turn_lane_checks(leg, lane, standard))
    yield from (area_check(area, standard) for area in waiting_areas(junction))
    yield from bay_checks(junction, study)
    yield from study.checks() if study else ()
