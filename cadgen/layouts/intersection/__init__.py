"""The plan of an intersection."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.config.intersection import IntersectionKeys
from cadgen.config.legs import leg_specs
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.angles import angle_checks, crossing_angle, look_checks
from cadgen.layouts.intersection.dimensions import key_points
from cadgen.layouts.intersection.junction import Junction, shape_junction
from cadgen.layouts.intersection.lane_checks import lane_checks
from cadgen.layouts.intersection.markings import mark_junction
from cadgen.layouts.intersection.sight import StopSight, Triangle, sight_triangles, stop_sights
from cadgen.layouts.intersection.signal_checks import signal_checks
from cadgen.layouts.intersection.summary import summarise
from cadgen.layouts.intersection.surface import lay_surface
from cadgen.layouts.intersection.views import general_view, geometry_view
from cadgen.layouts.plan import Feature, Plan
from cadgen.standards import Standard
from cadgen.words import say


def lay_out(site: IntersectionKeys, standard: Standard) -> Plan:
    specs = leg_specs(site, standard, crossing_angle(site, standard))
    junction = shape_junction(specs, site, standard)
    triangles, stops = sight_triangles(junction), list(stop_sights(junction))
    surface = lay_surface(junction, _leg_lengths(junction, triangles, stops))
    points = key_points(junction)
    features = (
        Feature("pavement", surface.pavement),
        *(Feature("edge", kerb) for kerb in surface.kerbs),
        *(Feature("median", median) for median in surface.medians),
        *(Feature("centre", leg.axis.between(0, surface.lengths[leg.name])) for leg in junction.legs),
    )
    checks = (
        *angle_checks(specs, site, standard),
        *look_checks(triangles, site),
        *signal_checks(junction, surface),
        *lane_checks(junction),
    )
    return Plan(
        title=say("Intersection"),
        features=features,
        markings=tuple(mark_junction(junction, surface)),
        points=tuple(points),
        views=(general_view(junction, surface, triangles, stops), geometry_view(junction, surface, points)),
        checks=checks,
        summary=summarise(junction, triangles, stops),
    )


def _leg_lengths(junction: Junction, triangles: Sequence[Triangle], stops: Sequence[StopSight]) -> dict[str, float]:
    """How much of each leg is drawn: enough for its paint, its tapers and every eye on it."""
    lengths = {}
    for leg in junction.legs:
        eyes = [t.eye for t in triangles if t.leg is leg] + [stop.run.first for stop in stops if stop.leg is leg]
        needed = max(junction.core(leg), junction.solid_end(leg) + 5, leg.taper_end, *map(leg.road.chainage, eyes))
        lengths[leg.name] = round_up(needed + 8, 5)
    return lengths
