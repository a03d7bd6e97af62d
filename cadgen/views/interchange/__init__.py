"""The sheets of an interchange."""

from __future__ import annotations

from dataclasses import replace

from cadgen.checks.assessment import Assessment
from cadgen.checks.check import Check as Check
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.layouts.interchange import bridge
from cadgen.layouts.interchange.surfaces import lay_surfaces
from cadgen.views.interchange import dimensions, plans
from cadgen.views.interchange.defaults import interchange_defaults
from cadgen.views.interchange.plates import sight_plate
from cadgen.views.intersection.points import all_points, key_points
from cadgen.views.obstacles import with_pavement_cleared
from cadgen.views.plan import Plan
from cadgen.words import say


def interchange_plan(measured: MeasuredInterchange, assessment: Assessment) -> Plan:
    network, sights, junctions = measured.network, measured.sights, measured.junctions
    deck = bridge.deck(network, network.diamond) if network.diamond else None
    junction_views = [plans.junction_sights(network, junction, deck) for junction in junctions]
    road_views = plans.road_views(network, sights, deck, junction_views)
    features, markings, covered = lay_surfaces(network, deck)
    points, own = (
        list(dimensions.key_points(network)),
        {j.name: key_points(j.junction, j.surface, j.grading) for j in junctions},
    )
    return Plan(
        title=say("Diamond interchange") if network.diamond else say("Interchange"),
        features=tuple(features),
        markings=tuple(markings),
        points=(*points, *(replace(p, name=f"{j.name}-{p.name}") for j in junctions for p in all_points(j))),
        views=(
            *(with_pavement_cleared(view, measured.site) for view in (*road_views, *junction_views)),
            *(plans.junction_markings(network, junction, own[junction.name]) for junction in junctions),
            sight_plate(network, sights, measured.forms),
            plans.setting_out(network, points),
        ),
        checks=assessment.checks,
        unchecked=assessment.unchecked,
        defaults=dict(interchange_defaults(network, measured.forms)),
        centre=network.diamond.centre if network.diamond else network.main.axis.first,
        hidden_markings=tuple(covered),
        origin=network.origin,
    )
