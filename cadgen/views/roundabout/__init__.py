"""The sheets of a roundabout."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.assessment import Assessment
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.errors import Key
from cadgen.layouts.roundabout.paint import mark_roundabout
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.views.intersection.defaults import section_defaults
from cadgen.views.obstacles import with_pavement_cleared
from cadgen.views.plan import Plan
from cadgen.views.roundabout.geometry import geometry_view
from cadgen.views.roundabout.levels import ring_levels_views
from cadgen.views.roundabout.paths import fastest_view, swept_views
from cadgen.views.roundabout.points import all_points, key_points, with_levels
from cadgen.views.roundabout.sight import general_view, sight_view
from cadgen.views.roundabout.traffic import traffic_plate
from cadgen.views.street_points import with_street_points
from cadgen.words import say


def roundabout_plan(at: MeasuredRoundabout, assessment: Assessment) -> Plan:
    return Plan(
        title=say("Roundabout"),
        features=tuple(at.paving.features()),
        markings=tuple(mark_roundabout(at.paving)),
        points=tuple(with_levels(with_street_points(all_points(at.paving), at.paving, at.grading), at.grading)),
        views=(
            with_pavement_cleared(general_view(at), at.site),
            geometry_view(at, with_levels(key_points(at.ring), at.grading)),
            fastest_view(at),
            sight_view(at),
            *swept_views(at, assessment.checks),
            *([traffic_plate(at.study)] if at.study else []),
            *(ring_levels_views(at.grading, at.drainage, at.origin) if at.grading and at.drainage else []),
        ),
        checks=assessment.checks,
        unchecked=assessment.unchecked,
        defaults=dict(_defaults(at.ring)),
        origin=at.origin,
        gradings={"roundabout": at.grading} if at.grading else {},
        rings=tuple(at.ring_ways),
    )


def _defaults(ring: Roundabout) -> Iterator[tuple[Key, object]]:
    yield from section_defaults(ring.site, ring.standard)
    yield ("roundabout", "diameter"), ring.diameter
    yield ("roundabout", "lanes"), ring.lanes
