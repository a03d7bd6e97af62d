"""The sheets of an interchange."""

from __future__ import annotations

from cadgen.checks.assessment import Assessment
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.layouts.interchange.surfaces import lay_surfaces
from cadgen.views.interchange import dimensions, plans
from cadgen.views.interchange.defaults import interchange_defaults
from cadgen.views.interchange.junctions import junction_markings, junction_sights, junction_studies
from cadgen.views.interchange.plates import sight_plate
from cadgen.views.interchange.rings import ring_sheets
from cadgen.views.intersection.points import all_points
from cadgen.views.junction_parts import points_at
from cadgen.views.obstacles import with_pavement_cleared
from cadgen.views.plan import Plan
from cadgen.words import say

_TITLES = {
    "none": say("Interchange"),
    "diamond": say("Diamond interchange"),
    "trumpet": say("Trumpet interchange"),
    "parclo": say("Part cloverleaf interchange"),
    "cloverleaf": say("Cloverleaf interchange"),
}


def interchange_plan(measured: MeasuredInterchange, assessment: Assessment) -> Plan:
    network, sights, junctions = measured.network, measured.sights, measured.junctions
    junction_views = [junction_sights(network, junction) for junction in junctions]
    road_views = plans.road_views(network, sights)
    features, markings, covered = lay_surfaces(network)
    points, rings = list(dimensions.key_points(network)), [ring_sheets(ring, assessment) for ring in measured.rings]
    return Plan(
        title=_TITLES[network.site.layout],
        features=tuple(features),
        markings=tuple(markings),
        points=(
            *points,
            *(point for one in junctions for point in points_at(one.name, all_points(one))),
            *(point for ring in rings for point in ring.points),
        ),
        views=(
            *(with_pavement_cleared(view, measured.site) for view in (*road_views, *junction_views)),
            *(junction_markings(network, junction) for junction in junctions),
            *(view for ring in rings for view in ring.views),
            sight_plate(network, sights, measured.forms),
            plans.setting_out(network, points),
            *(view for junction in junctions for view in junction_studies(network, junction, assessment.checks)),
        ),
        checks=assessment.checks,
        unchecked=assessment.unchecked,
        defaults=dict(interchange_defaults(network, measured.forms)),
        centre=network.crossroad.centre if network.crossroad else network.main.axis.first,
        hidden_markings=tuple(covered),
        origin=network.origin,
        gradings={f"junction {one.name}": one.grading for one in junctions if one.grading}
        | {f"junction {one.name}": one.grading for one in measured.rings if one.grading},
        grading_origins={f"junction {ring.name}": ring.centre for ring in network.rings},
        rings=tuple(ring.way for ring in rings),
    )
