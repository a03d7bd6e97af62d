"""The points from which a junction is set out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.config.axes import SitedLeg
from cadgen.geometry.chainage import written
from cadgen.geometry.element import Element
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.islands import Island
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels import Grading
from cadgen.layouts.intersection.levels.finished import FinishedSurface
from cadgen.layouts.intersection.paint.holds import hold_line
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.route import Route
from cadgen.views.callouts import KeyPoint
from cadgen.views.intersection.realigned import new_line_points
from cadgen.views.intersection.street import crosswalks_follow_stop_lines
from cadgen.views.street_points import crosswalk_points, footway_points, separator_words
from cadgen.words import Phrase, Words, say

FLATTEST_ARC = 1e5
"""An arc of more than this radius is set out as a straight."""
SAME_POINT, _SAME_RADIUS = 1e-3, 1.01


def key_points(junction: Junction, surface: Surface, grading: Grading | None = None) -> list[KeyPoint]:
    """Those that the sheets number and table."""
    numbers, chainage = count(1), junction.site.site.chainage
    slid = [leg.spec.stationing for leg in junction.legs if isinstance(leg.spec, SitedLeg) and leg.spec.slid]
    if slid and chainage is not None:
        chainage = written(slid[0].centre, slid[0].equations)
    numbered = (KeyPoint(str(next(numbers)), *point) for point in _points(junction, surface))
    return [
        levelled(point, grading)
        for point in (KeyPoint("O", junction.centre, centre_words(chainage, junction.legs[0])), *numbered)
    ]


def centre_words(chainage: float | None, leg: Leg) -> Phrase:
    return say("Centre") if chainage is None else say("Centre, {chainage}", chainage=Route(leg.axis).label(chainage, 3))


def noses_of(kerb: Path) -> list[Element]:
    """Of a corner island, whose kerb starts with one."""
    return [element for element in kerb.elements if element.radius < _SAME_RADIUS * kerb.elements[0].radius]


def all_points(at: MeasuredJunction) -> list[KeyPoint]:
    """The key points, and numbered on from them the rest, which only the report and the CSV list."""
    junction, points = at.junction, key_points(at.junction, at.surface, at.grading)
    tapers = (point for leg in junction.legs for point in _tapers(leg, at.surface.lengths[leg.name]))
    more = (
        *(point for corner in junction.corners for point in kerb_centres(corner.name, corner.arcs)),
        *(point for island in junction.islands for point in _island_points(island)),
        *_nose_arcs(junction, at.surface),
        *(point for leg, splitter in junction.splitters.items() for point in splitter_points(leg, splitter.ends)),
        *tapers,
        *new_line_points(at),
        *_street_points(at),
    )
    return points + [
        levelled(replace(point, name=str(number)), at.grading) for number, point in enumerate(more, len(points))
    ]


def levelled(point: KeyPoint, grading: FinishedSurface | None) -> KeyPoint:
    """An arc's centre is not on the pavement, and nor is a point that has a level of its own."""
    is_paved = not point.arc and point.level is None
    return replace(point, level=grading.tin.height(point.at)) if grading and is_paved else point


def _street_points(at: MeasuredJunction) -> Iterator[KeyPoint]:
    junction = at.junction
    for leg, refuge in junction.refuges.items():
        for number, arc in enumerate(refuge.ends, 1):
            yield _centre(arc, say("Island on {leg}, centre of arc {number}", leg=leg, number=number))
    if not crosswalks_follow_stop_lines(junction):
        yield from crosswalk_points(at.street)
    yield from footway_points(at.street, {corner.name: corner.arcs for corner in junction.corners}, at.grading)


def _centre(arc: Element, about: Phrase) -> KeyPoint:
    return KeyPoint("", arc.centre, about, arc=arc)


def kerb_centres(corner: Words, arcs: Sequence[Element]) -> Iterator[KeyPoint]:
    for number, arc in enumerate(arcs, 1):
        yield _centre(arc, say("Kerb {corner}, centre of arc {number}", corner=corner, number=number))


def _round_island(kerb: Sequence[Element], words: Callable[[int], tuple[Phrase, Phrase, Phrase]]) -> Iterator[KeyPoint]:
    """The start, centre and end of each arc, as `words` names them. One that runs into the next has no end."""
    arcs = [arc for arc in kerb if arc.radius < FLATTEST_ARC]
    for number, arc in enumerate(arcs, 1):
        start, centre, end = words(number)
        yield KeyPoint("", arc.start, start)
        yield _centre(arc, centre)
        if abs(arc.end - arcs[number % len(arcs)].start) > SAME_POINT:
            yield KeyPoint("", arc.end, end)


def _island_points(island: Island) -> Iterator[KeyPoint]:
    """Clockwise from the nose that faces the junction."""
    corner = f"{island.entry}-{island.exit}"
    return _round_island(
        island.kerb.elements if island.kerb else (),
        lambda number: (
            say("Island {corner}, start of arc {number}", corner=corner, number=number),
            say("Island {corner}, centre of arc {number}", corner=corner, number=number),
            say("Island {corner}, end of arc {number}", corner=corner, number=number),
        ),
    )


def splitter_points(leg: str, kerb: Sequence[Element]) -> Iterator[KeyPoint]:
    """Clockwise from the nose."""
    return _round_island(
        kerb,
        lambda number: (
            say("Splitter on {leg}, start of arc {number}", leg=leg, number=number),
            say("Splitter on {leg}, centre of arc {number}", leg=leg, number=number),
            say("Splitter on {leg}, end of arc {number}", leg=leg, number=number),
        ),
    )


def _nose_arcs(junction: Junction, surface: Surface) -> Iterator[KeyPoint]:
    for leg, kerb in zip((leg for leg in junction.legs if leg.spec.section.median), surface.medians, strict=True):
        nose = min(kerb.elements, key=lambda element: element.radius)
        yield KeyPoint("", nose.start, say("Median nose on {leg}, start", leg=leg.name))
        yield _centre(nose, say("Median nose on {leg}, centre", leg=leg.name))
        yield KeyPoint("", nose.end, say("Median nose on {leg}, end", leg=leg.name))


def _tapers(leg: Leg, length: float) -> Iterator[KeyPoint]:
    """Both ends of each taper in a leg's kerbs, and in its median or centre lines, going out from the centre."""
    lines = [(say("entry kerb"), leg.entry.kerb), (say("exit kerb"), leg.exit.kerb)]
    if leg.two_way:
        lines += [(say("entry's inner edge"), leg.entry.median), (say("exit's inner edge"), leg.exit.median)]
    for line, offset in lines:
        for start, end in _taper_spans(offset):
            if end <= length:
                yield from taper_points(leg, line, offset, start, end)


def taper_points(leg: Leg, line: Phrase, offset: Offset, start: float, end: float) -> Iterator[KeyPoint]:
    yield KeyPoint("", leg.road.point(offset, start), say("Taper on {leg}, {line}, start", leg=leg.name, line=line))
    yield KeyPoint("", leg.road.point(offset, end), say("Taper on {leg}, {line}, end", leg=leg.name, line=line))


def _taper_spans(offset: Offset) -> list[tuple[float, float]]:
    """Without those that cancel, as a shift does with the shoulder that gives way to it."""
    rises: dict[tuple[float, float], float] = {}
    for taper in offset.tapers:
        rises[taper.start, taper.end] = rises.get((taper.start, taper.end), 0) + taper.rise
    return sorted(span for span, rise in rises.items() if abs(rise) > SAME_POINT)


def _points(junction: Junction, surface: Surface) -> Iterator[tuple[complex, Phrase]]:
    for corner in junction.corners:
        for index, arc in enumerate(corner.arcs):
            start = say("Kerb {corner}, start", corner=corner.name)
            yield arc.start, say("Kerb {corner}, change", corner=corner.name) if index else start
        if corner.arcs:
            yield corner.arcs[-1].end, say("Kerb {corner}, end", corner=corner.name)
    for island in junction.islands:
        for nose in noses_of(island.kerb) if island.kerb else ():
            yield nose.middle, say("Island {entry}-{exit}, nose", entry=island.entry, exit=island.exit)
    for leg in junction.legs:
        if junction.holds(leg):
            yield hold_line(junction, surface, leg).path.first, say("Line on {leg}, inner end", leg=leg.name)
        if splitter := junction.splitters.get(leg.name):
            nose, tail = splitter.ends
            yield nose.middle, say("Splitter on {leg}, nose", leg=leg.name)
            yield tail.middle, say("Splitter on {leg}, tail", leg=leg.name)
        if leg.spec.section.median:
            middle = (leg.entry.median + leg.exit.median) * 0.5
            yield leg.road.point(middle, junction.mouths[leg.name].nose), say("Median nose on {leg}", leg=leg.name)
    for name, refuge in junction.refuges.items():
        nose, tail = refuge.ends
        if name in junction.u_turns:
            yield nose.middle, say("Median ahead of the U-turn on {leg}, nose", leg=name)
            yield tail.middle, say("Median ahead of the U-turn on {leg}, tail", leg=name)
        else:
            yield nose.middle, say("Refuge on {leg}, nose", leg=name)
            yield tail.middle, say("Refuge on {leg}, tail", leg=name)
    yield from ((own.tip, separator_words(own.leg, own.side)) for own in junction.separators)
