"""The points from which a junction is set out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.paint.holds import hold_line
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.route import Route
from cadgen.views.callouts import KeyPoint
from cadgen.words import Phrase, say


def key_points(junction: Junction, surface: Surface) -> list[KeyPoint]:
    numbers, chainage = count(1), junction.site.site.chainage
    about = (
        say("Centre")
        if chainage is None
        else say("Centre, {chainage}", chainage=Route(junction.legs[0].axis).label(chainage, 3))
    )
    return [KeyPoint("O", junction.centre, about)] + [
        KeyPoint(str(next(numbers)), *point) for point in _points(junction, surface)
    ]


def _points(junction: Junction, surface: Surface) -> Iterator[tuple[complex, Phrase]]:
    for corner in junction.corners:
        for index, arc in enumerate(corner.arcs):
            start = say("Kerb {corner}, start", corner=corner.name)
            yield arc.start, say("Kerb {corner}, change", corner=corner.name) if index else start
        if corner.arcs:
            yield corner.arcs[-1].end, say("Kerb {corner}, end", corner=corner.name)
    for island in junction.islands:
        noses = (
            [e for e in island.kerb.elements if e.radius < 1.01 * island.kerb.elements[0].radius] if island.kerb else []
        )
        yield from (
            (nose.middle, say("Island {entry}-{exit}, nose", entry=island.entry, exit=island.exit)) for nose in noses
        )
    for leg in junction.legs:
        if junction.holds(leg):
            yield hold_line(junction, surface, leg).path.first, say("Line on {leg}, inner end", leg=leg.name)
        if leg.spec.section.median:
            middle = (leg.entry.median + leg.exit.median) * 0.5
            yield leg.road.point(middle, junction.mouths[leg.name].nose), say("Median nose on {leg}", leg=leg.name)
