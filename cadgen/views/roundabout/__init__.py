"""The sheets of a roundabout."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.assessment import Assessment
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.config.keys.common import Section
from cadgen.errors import Key
from cadgen.layouts.roundabout.paint import mark_roundabout
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.views.obstacles import with_pavement_cleared
from cadgen.views.plan import Plan
from cadgen.views.roundabout.geometry import all_points, geometry_view
from cadgen.views.roundabout.paths import fastest_view, swept_views
from cadgen.views.roundabout.sight import general_view, sight_view
from cadgen.views.roundabout.traffic import traffic_plate
from cadgen.words import say


def roundabout_plan(at: MeasuredRoundabout, assessment: Assessment) -> Plan:
    return Plan(
        title=say("Roundabout"),
        features=tuple(at.paving.features()),
        markings=tuple(mark_roundabout(at.paving)),
        points=tuple(all_points(at.ring)),
        views=(
            with_pavement_cleared(general_view(at), at.site),
            geometry_view(at),
            fastest_view(at),
            sight_view(at),
            *swept_views(at, assessment.checks),
            *([traffic_plate(at.study)] if at.study else []),
        ),
        checks=assessment.checks,
        unchecked=assessment.unchecked,
        defaults=dict(_defaults(at.ring)),
        origin=at.origin,
    )


def _defaults(ring: Roundabout) -> Iterator[tuple[Key, object]]:
    for rank, road in (("major", ring.site.major), ("minor", ring.site.minor)):
        section = Section.of(road, road.speed, road.median or 0, ring.standard)
        yield from (((rank, name), value) for name, value in vars(section).items())
    yield ("roundabout", "diameter"), ring.diameter
    yield ("roundabout", "lanes"), ring.lanes
