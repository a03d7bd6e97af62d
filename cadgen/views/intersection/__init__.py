"""The sheets of an intersection."""

from __future__ import annotations

from dataclasses import replace

from cadgen.checks.assessment import Assessment
from cadgen.checks.measures.intersection import MeasuredIntersection
from cadgen.layouts.intersection.paint import mark_junction
from cadgen.layouts.intersection.surface import surface_features
from cadgen.views.intersection.defaults import junction_defaults
from cadgen.views.intersection.enlarged import approach_views, geometry_view
from cadgen.views.intersection.general import general_view
from cadgen.views.intersection.levels import levels_views
from cadgen.views.intersection.points import all_points, key_points
from cadgen.views.intersection.realigned import land_features, realignment_views, with_realignment
from cadgen.views.intersection.swept import swept_views
from cadgen.views.intersection.traffic import traffic_plate
from cadgen.views.obstacles import obstacle_names, with_pavement_cleared
from cadgen.views.plan import Plan
from cadgen.words import say


def intersection_plan(measured: MeasuredIntersection, assessment: Assessment) -> Plan:
    own, around = measured.junction, measured.site.around
    junction, surface = own.junction, own.surface
    points, general = key_points(junction, surface, own.grading), general_view(junction, surface, own.sighted)
    names = obstacle_names(around, own.sighted.clearances(), surface.outline.envelope)
    general = replace(general, features=(*general.features, *around.features()), callouts=(*general.callouts, *names))
    return Plan(
        title=say("Intersection"),
        features=(*land_features(own), *surface_features(junction, surface, own.street)),
        markings=tuple(mark_junction(junction, surface)),
        points=tuple(all_points(own)),
        views=(
            with_pavement_cleared(with_realignment(general, own), measured.site),
            geometry_view(junction, surface, points, measured.origin),
            *realignment_views(own, measured.origin),
            *approach_views(junction, surface, points),
            *swept_views(junction, surface, own.drives, assessment.checks),
            *([traffic_plate(own.study)] if own.study else []),
            *(levels_views(own.grading, own.drainage, measured.origin) if own.grading and own.drainage else []),
        ),
        checks=assessment.checks,
        unchecked=assessment.unchecked,
        defaults=dict(junction_defaults(junction)),
        origin=measured.origin,
        new_land=sum(found.new_land.area for found in own.realigned.values()),
        gradings={"junction": own.grading} if own.grading else {},
    )
