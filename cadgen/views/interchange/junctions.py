"""The sheets of each ramp junction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from cadgen.checks.check import Check
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.layouts.interchange.meetings import OUTER
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import CROSSROAD
from cadgen.layouts.intersection.surface import crop_at
from cadgen.views.callouts import Along
from cadgen.views.intersection.enlarged import geometry_view
from cadgen.views.intersection.general import general_view
from cadgen.views.intersection.levels import levels_views
from cadgen.views.intersection.points import key_points
from cadgen.views.intersection.swept import swept_views
from cadgen.views.junction_parts import checks_at, title_at
from cadgen.views.plan import View
from cadgen.words import say

_NAMED_BETWEEN = (20.0, 45.0)
"""How far from a ramp junction the crossroad's name stands, so that the enlarged sheet has it too."""


def junction_sights(network: Network, meeting: MeasuredJunction) -> View:
    general = general_view(meeting.junction, meeting.surface, meeting.sighted)
    under = network.above(CROSSROAD) or None
    lines = [sight.ground for sight in general.sights]
    crop = shapely.union_all(
        [crop_at(meeting.junction, meeting.surface.lengths), *lines, *(t.area for t in meeting.sighted.triangles)]
    )
    return replace(
        general,
        title=say("Junction {name}: sight lines", name=meeting.name),
        callouts=(*general.callouts, *_crossroad_name(network, meeting)),
        extent=crop,
        crop=crop,
        sights=tuple(replace(sight, under=under) for sight in general.sights),
    )


def junction_markings(network: Network, meeting: MeasuredJunction) -> View:
    points = key_points(meeting.junction, meeting.surface, meeting.grading)
    detail = geometry_view(meeting.junction, meeting.surface, points, network.origin)
    title = say("Junction {name}: markings", name=meeting.name)
    return replace(detail, title=title, callouts=(*detail.callouts, *_crossroad_name(network, meeting)))


def _crossroad_name(network: Network, meeting: MeasuredJunction) -> Iterator[Along]:
    if name := network.site.crossroad.name:
        leg = meeting.junction.leg(OUTER)
        yield Along(leg.road.line(leg.entry.kerb + leg.entry.sign * 2.0, *_NAMED_BETWEEN), name)


def junction_studies(network: Network, meeting: MeasuredJunction, checks: Sequence[Check]) -> Iterator[View]:
    """Its swept paths and its levels, where they were asked for."""
    own = checks_at(meeting.name, checks)
    views = list(swept_views(meeting.junction, meeting.surface, meeting.drives, own))
    if meeting.grading and meeting.drainage:
        views += levels_views(meeting.grading, meeting.drainage, network.origin)
    for view in views:
        crop = view.crop or crop_at(meeting.junction, meeting.surface.lengths)
        yield replace(view, title=title_at(meeting.name, view.title), crop=crop)
