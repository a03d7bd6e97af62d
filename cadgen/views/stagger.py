"""The sheets of two staggered tees: one general plan, and then each tee's own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import filterfalse

import shapely

from cadgen.checks.assessment import Assessment
from cadgen.checks.check import Check
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.stagger import MeasuredStagger
from cadgen.errors import Key
from cadgen.geometry.element import unit
from cadgen.layouts.intersection.surface import lay_surface
from cadgen.layouts.stagger.paint import mark_stagger
from cadgen.layouts.stagger.paving import Half, Stagger
from cadgen.views.callouts import Callout, Note, Span, Widths
from cadgen.views.intersection import dimensions
from cadgen.views.intersection.defaults import junction_defaults
from cadgen.views.intersection.enlarged import approach_views, geometry_view
from cadgen.views.intersection.general import general_view
from cadgen.views.intersection.levels import levels_views
from cadgen.views.intersection.points import all_points, key_points
from cadgen.views.intersection.realigned import land_features, realignment_views, with_realignment
from cadgen.views.intersection.swept import swept_views
from cadgen.views.intersection.traffic import traffic_plate
from cadgen.views.junction_parts import checks_at, points_at, title_at
from cadgen.views.obstacles import obstacle_names, with_pavement_cleared
from cadgen.views.plan import Plan, Plate, View
from cadgen.views.tables import Table
from cadgen.words import Phrase, say

_SAME_LENGTH = 0.005
_HANDS = {
    "left_right": say("Left-right stagger: to cross the major road, a driver turns left and then right."),
    "right_left": say("Right-left stagger: to cross the major road, a driver turns right and then left."),
}


def stagger_plan(measured: MeasuredStagger, assessment: Assessment) -> Plan:
    stagger, tees = measured.stagger, measured.junctions
    own = [
        list(_own_views(at, half, measured, assessment.checks)) for at, half in zip(tees, stagger.halves, strict=True)
    ]
    return Plan(
        title=say("Staggered tees"),
        features=(*(feature for at in tees for feature in land_features(at)), *stagger.features()),
        markings=tuple(mark_stagger(stagger)),
        points=tuple(point for at in tees for point in points_at(at.name, all_points(at))),
        views=(
            with_pavement_cleared(_general(measured), measured.site),
            own[0][0],
            own[1][0],
            _realignment(measured),
            *own[0][1:],
            *own[1][1:],
        ),
        checks=assessment.checks,
        unchecked=assessment.unchecked,
        defaults=dict(_defaults(stagger)),
        origin=measured.origin,
        new_land=sum(found.new_land.area for at in tees for found in at.realigned.values()),
        gradings={f"junction {at.name}": at.grading for at in tees if at.grading},
    )


def _general(measured: MeasuredStagger) -> View:
    stagger, around, tees = measured.stagger, measured.site.around, measured.junctions
    both = _as_one([with_realignment(general_view(at.junction, at.surface, at.sighted), at) for at in tees], stagger)
    names = obstacle_names(around, [part for at in tees for part in at.sighted.clearances()], stagger.outline.envelope)
    return replace(
        both,
        callouts=(*both.callouts, *names),
        features=(*both.features, *around.features()),
        notes=(*_notes(stagger), *both.notes),
    )


def _realignment(measured: MeasuredStagger) -> View:
    views = [view for at in measured.junctions for view in realignment_views(at, measured.origin)]
    return _as_one(views, measured.stagger)


def _as_one(views: Sequence[View], stagger: Stagger) -> View:
    """The same view of both tees, with their spacing, and with no end to the legs that run from one to the other."""
    ends = [
        callout
        for half in stagger.halves
        for callout in (
            *dimensions.leg_end(half.inner, half.length(half.inner), lanes=False),
            *dimensions.curve_labels(half.inner, half.length(half.inner)),
        )
    ]
    callouts = dict.fromkeys(callout for view in views for callout in view.callouts if callout not in ends)
    return replace(
        views[0],
        extent=shapely.union_all([stagger.ground, *(view.extent for view in views)]),
        callouts=(*_spacing(stagger), *callouts),
        features=tuple(feature for view in views for feature in view.features),
        sights=tuple(sight for view in views for sight in view.sights),
        tables=tuple(_joined(table for view in views for table in view.tables)),
        notes=tuple(dict.fromkeys(note for view in views for note in view.notes)),
    )


def _spacing(stagger: Stagger) -> Iterator[Callout]:
    first, second = stagger.halves
    width = max(abs(side.kerb(0)) for side in first.inner.road.sides) + first.inner.spec.section.footway
    label = say("Stagger {spacing:.2f}", spacing=stagger.spacing)
    if stagger.spacing - (chord := abs(second.junction.centre - first.junction.centre)) > _SAME_LENGTH:
        label = say("Stagger {spacing:.2f} along the road, chord {chord:.2f}", spacing=stagger.spacing, chord=chord)
    yield Span(first.junction.centre, second.junction.centre, width, label)
    for half in stagger.halves:
        away = -unit(half.minor.axis.heading(0))
        yield Note(half.junction.centre, (say("Junction {name}", name=half.tee.name),), away)


def _joined(tables: Iterable[Table]) -> Iterator[Table]:
    """Two tables of one title become one: row under row, or side by side if each has a column for its own leg."""
    found: dict[object, Table] = {}
    for table in tables:
        if (first := found.get(table.title)) is None:
            found[table.title] = table
        elif first.header == table.header:
            found[table.title] = replace(first, rows=(*first.rows, *table.rows))
        else:
            rows = tuple((*one, *other[1:]) for one, other in zip(first.rows, table.rows, strict=True))
            found[table.title] = replace(first, header=(*first.header, *table.header[1:]), rows=rows)
    return iter(found.values())


def _notes(stagger: Stagger) -> Iterator[Phrase]:
    yield _HANDS[stagger.crossing.hand]
    yield say("The stagger is measured along the major road. Each tee is half of it from the old centre.")
    if stagger.crossing.site.control == "signal":
        yield say("The signals are timed at each tee alone. Their linking is not designed.")


def _own_views(
    at: MeasuredJunction, half: Half, measured: MeasuredStagger, checks: Sequence[Check]
) -> Iterator[View | Plate]:
    """Its geometry comes first. These sheets run on past the join, where the tee's own geometry does."""
    junction = at.junction
    surface = lay_surface(
        junction, {**at.surface.lengths, half.inner.name: half.alone.surface.lengths[half.inner.name]}
    )
    points = key_points(junction, surface, at.grading)
    views: list[View | Plate] = [
        _measured_within(half, geometry_view(junction, surface, points, measured.origin)),
        *(_measured_outside_tapers(half, view) for view in approach_views(junction, at.surface, points)),
        *swept_views(junction, surface, at.drives, checks_at(at.name, checks)),
        *([traffic_plate(at.study)] if at.study else []),
        *(levels_views(at.grading, at.drainage, measured.origin) if at.grading and at.drainage else []),
    ]
    return (replace(view, title=title_at(at.name, view.title)) for view in views)


def _measured_within(half: Half, geometry: View) -> View:
    """Beyond the join the road's widths are the other tee's, so only its table gives them."""
    if (end := half.junction.core(half.inner)) <= half.join:
        return geometry
    beyond = dimensions.widths(half.inner, end)
    return replace(geometry, callouts=tuple(one for one in geometry.callouts if one != beyond))


def _measured_outside_tapers(half: Half, approaches: View) -> View:
    """Where a taper runs up to the join, no ordinary section is left beyond it to dimension."""
    leg = half.inner
    tapers = [taper for side in leg.road.sides for line in (side.edges[0], side.kerb) for taper in line.tapers]

    def is_tapering(callout: Callout) -> bool:
        if not isinstance(callout, Widths):
            return False
        at, aside = leg.axis.project(callout.points[0])
        is_across = abs(aside - leg.entry.kerb(at)) < _SAME_LENGTH
        return is_across and any(t.start < at < t.end for t in tapers if t.end == leg.taper_end)

    strips = (replace(one, callouts=tuple(filterfalse(is_tapering, one.callouts))) for one in approaches.strips)
    return replace(approaches, strips=tuple(strips))


def _defaults(stagger: Stagger) -> Iterator[tuple[Key, object]]:
    junctions = [half.junction for half in stagger.halves]
    yield from (item for item in junction_defaults(junctions[0]) if item[0] != ("corner_radius",))
    radii = (f"{c.name} {c.radius:g}" for junction in junctions for c in junction.corners if c.radius)
    yield ("corner_radius",), ", ".join(radii)
    yield ("stagger",), stagger.spacing
    yield ("stagger_hand",), stagger.crossing.hand
