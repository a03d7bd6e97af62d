"""The sheets of each roundabout of an interchange: those that it would have alone, moved to its place."""

from __future__ import annotations

from dataclasses import replace

import shapely

from cadgen.checks.assessment import Assessment
from cadgen.checks.measures.ramp_ring import MeasuredRampRing
from cadgen.checks.measures.roads import Way
from cadgen.frozen import frozen
from cadgen.geometry.shift import shifted
from cadgen.layouts.interchange.roadway import CROSSROAD
from cadgen.views.callouts import KeyPoint, Note
from cadgen.views.junction_parts import checks_at, points_at, title_at
from cadgen.views.obstacles import short_words
from cadgen.views.plan import Plate, SightLine, View
from cadgen.views.roundabout import roundabout_plan
from cadgen.words import say


@frozen
class RingSheets:
    views: tuple[View | Plate, ...]
    points: tuple[KeyPoint, ...]
    way: Way
    """The ring itself, to be set out round its outer edge."""


def ring_sheets(at: MeasuredRampRing, assessment: Assessment) -> RingSheets:
    alone = roundabout_plan(at, replace(assessment, checks=checks_at(at.name, assessment.checks)))
    general, *others = alone.views
    assert isinstance(general, View)
    views = (_placed(at, view) for view in (_approaches(at, general), *others))
    points = points_at(at.name, shifted(alone.points, at.meeting.centre))
    ring = next(way for way in alone.rings if way.kind == "ring")
    route = replace(ring.route, path=shifted(ring.route.path, at.meeting.centre))
    return RingSheets(
        tuple(views),
        tuple(points),
        replace(ring, name=f"ring {at.name}", route=route, road_name=at.name, in_landxml=False),
    )


def _approaches(at: MeasuredRampRing, general: View) -> View:
    """Cut off where other roads take over."""
    paving, lengths = at.paving, at.paving.lengths
    cuts = [leg.road.band(2, lengths[leg.name], lengths[leg.name] + 3) for leg in at.ring.legs]
    lines = [sight.ground for sight in general.sights]
    crop = shapely.union_all([paving.outline.buffer(1, quad_segs=2) - shapely.union_all(cuts), *lines])
    return replace(general, title=say("Sight on the approaches"), extent=crop, crop=crop)


def _with_walls(at: MeasuredRampRing, view: View) -> View:
    """Each of its lines that the bridge or a barrier blocks is shown so."""
    lost = {(seen.look.eye, seen.look.run.last): seen for seen in at.past_walls}
    sights, notes = [], []
    for sight in view.sights:
        seen = lost.get((sight.eye, sight.target))
        if seen is None or seen.lost is None:
            sights.append(sight)
            continue
        sights.append(SightLine(sight.eye, seen.lost, blocked=True))
        notes.append(
            Note(seen.lost, (short_words(seen.blocker, seen.look.run.length - seen.available),), role="warning")
        )
    return replace(view, sights=tuple(sights), callouts=(*view.callouts, *notes))


def _placed(at: MeasuredRampRing, view: View | Plate) -> View | Plate:
    title = title_at(at.name, view.title)
    if isinstance(view, Plate):
        return replace(view, title=title)
    moved, under = shifted(_with_walls(at, view), at.meeting.centre), at.network.above(CROSSROAD) or None
    return replace(moved, title=title, sights=tuple(replace(sight, under=under) for sight in moved.sights))
