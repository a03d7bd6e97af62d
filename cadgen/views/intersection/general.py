"""The general plan of a junction: its sight lines, with their labels, table and notes."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.measures.outlooks import Sighted, car_height
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.street.ground import built_ground
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.intersection.triangles import Triangle, hardest_looks, leading
from cadgen.views.callouts import Along, Callout, Note
from cadgen.views.intersection import dimensions
from cadgen.views.intersection.enlarged import aids, is_channelised
from cadgen.views.obstacles import clearance_feature, clearance_note, short_words
from cadgen.views.plan import SightLine, View
from cadgen.views.tables import Table
from cadgen.words import Phrase, say

_CONTROLS = {
    "uncontrolled": say("Control: none."),
    "yield": say("Control: the minor road gives way."),
    "stop": say("Control: the minor road stops."),
    "signal": say("Control: traffic signals."),
}


def general_view(junction: Junction, surface: Surface, sighted: Sighted) -> View:
    callouts = [
        *(c for leg in junction.legs for c in dimensions.leg_end(leg, surface.lengths[leg.name], lanes=False)),
        *(c for c in dimensions.hold_distances(junction, named=False) if junction.site.control == "signal"),
        *dimensions.angles(junction, surface, surface.lengths),
        *_labels(sighted),
        *dimensions.radii(junction),
        *(c for leg in junction.legs for c in dimensions.curve_labels(leg, surface.lengths[leg.name])),
        *(c for leg in junction.legs if not is_channelised(leg) for c in dimensions.lengths_along(junction, leg)),
    ]
    features = (
        *(Feature("sight_area", triangle.area) for triangle in leading(sighted.triangles)),
        *(clearance_feature(clearance) for clearance in sighted.clearances()),
        *aids(junction),
    )
    return View(
        title=say("General plan and sight lines"),
        extent=built_ground(junction, surface),
        callouts=tuple(callouts),
        features=features,
        sights=tuple(_lines(sighted)),
        tables=(_table(sighted),),
        notes=(_CONTROLS[junction.site.control], *_notes(junction, sighted)),
    )


def _minor_looks(sighted: Sighted) -> list[Triangle]:
    return hardest_looks(
        [triangle for triangle in sighted.triangles if triangle.kind == "slip" or not triangle.leg.major]
    )


def _lines(sighted: Sighted) -> Iterator[SightLine]:
    fields = {t: (t.heading, math.radians(t.field)) for t in _minor_looks(sighted)}
    for triangle in leading(sighted.triangles):
        lost = sighted.lost(triangle)
        whole = lost is not None and abs(lost - triangle.target) < 1e-6
        yield SightLine(triangle.eye, triangle.target, whole, fields.get(triangle))
        yield from [SightLine(triangle.eye, lost, blocked=True)] if lost is not None and not whole else []
    for stop in sighted.stops:
        lost = sighted.lost(stop)
        yield SightLine(stop.run.first if lost is None else lost, stop.run.last, lost is not None)


def _labels(sighted: Sighted) -> Iterator[Callout]:
    for triangle in leading(sighted.triangles):
        role = "sight" if sighted.lost(triangle) is None else "warning"
        yield Along(Path.through(triangle.eye, triangle.target), f"{triangle.length:.2f}", role)
    for worst in _minor_looks(sighted):
        name = worst.leg.name
        eye = (
            say("Eye {leg}, stage {stage}", leg=name, stage=worst.stage) if worst.stage else say("Eye {leg}", leg=name)
        )
        eye = say("Eye {leg}, slip lane", leg=name) if worst.kind == "slip" else eye
        look = say("looks {look:.0f}°, field {field:.0f}°", look=worst.look_angle, field=worst.field)
        turns = [say("stopped; must turn to look")] * (worst.stopped and worst.look_angle > worst.field)
        yield Note(worst.eye, (eye, look, *turns), role="sight")
    for stop in sighted.stops:
        length = round(stop.run.length, 1)
        words = (
            say("{length:g} to crosswalk", length=length)
            if stop.to_crosswalk
            else say("{length:g} to stop line", length=length)
        )
        yield Note(stop.run.first, (words,), role="sight")
    for outlook in sighted.outlooks.values():
        if outlook.lost is not None:
            short = short_words(outlook.blocker, outlook.required - outlook.available)
            yield Note(outlook.lost, (say("{subject} blocked", subject=outlook.subject), short), role="warning")
    yield from (clearance_note(clearance) for clearance in sighted.clearances())


def _table(sighted: Sighted) -> Table:
    header = (say("Eye"), say("Sees"), say("Own run"), say("Other run"), say("Line"), say("Look"), say("Field"))
    rows = tuple(
        (
            say("{leg} slip", leg=t.leg.name) if t.kind == "slip" else t.leg.name,
            t.other.name,
            f"{t.own_run.length:.1f}",
            f"{t.other_run.length:.1f}",
            f"{t.length:.2f}",
            f"{t.look_angle:.1f}°",
            f"{t.field:.1f}°",
        )
        for t in sighted.triangles
    )
    return Table(say("Sight triangles"), header, rows)


def _notes(junction: Junction, sighted: Sighted) -> Iterator[Phrase]:
    if junction.site.control == "stop":
        yield say("Sight triangles run from the stopped driver's eye to a car one safe crossing distance away.")
    else:
        yield say(
            "Each side of a sight triangle is that road's stopping distance, along the lane to the conflict point."
        )
    if junction.bays:
        yield say("Stage 2 is from a car stopped in the bay, to a car one safe crossing distance away on its right.")
    if any(triangle.kind == "slip" and not triangle.stopped for triangle in sighted.triangles):
        yield say("Before an acceleration lane, both drivers are a stopping distance from the island's tip.")
    if any(triangle.kind == "slip" and triangle.stopped for triangle in sighted.triangles):
        yield say("From a slip lane, sight runs from its line to a car one safe crossing distance away.")
    yield say("Keep the shaded ground, medians included, clear of anything that hides a car.")
    yield say("Look is the angle from straight ahead to the other car; field is what the driver can see to one side.")
    if any(t.stopped and t.look_angle > t.field for t in sighted.triangles):
        yield say("The field limits only a moving driver. A stopped driver with a larger look must turn to see behind.")
    if sighted.outlooks:
        yield say(
            "The eye is {eye:g} and the other car {car:g} above the road. An obstacle of no stated height cannot be "
            "seen over.",
            eye=junction.standard["eye_height"],
            car=junction.standard[car_height(junction)],
        )
