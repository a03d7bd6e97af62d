"""What a long section (纵断面图) shows of a road."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from cadgen.geometry import planar
from cadgen.geometry.curvature import curves_of
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.profile import Span
from cadgen.views.curves import deflection, trimmed
from cadgen.views.figures import Column, Flag, LongSection, Stretch
from cadgen.views.roads.courses import SAME_PLACE, Course, Graded
from cadgen.views.roads.grades import curve_sizes, percent
from cadgen.views.roads.stations import STEP, known, turning_name
from cadgen.views.tables import millimetres
from cadgen.words import listing, say

_CHORDS = 32
"""To a vertical curve, which keeps the line within a thousandth of the curve's own rise."""
_SAME_SLOPE = 1e-5
_STRAIGHT = 1e-9


def long_section(course: Course, span: Span) -> LongSection | None:
    """Of the part of a span that has levels, if any has."""
    cut = (Graded(own.profile, max(own.start, span[0]), min(own.end, span[1])) for own in course.graded)
    graded = [own for own in cut if own.end - own.start > 1]
    if not graded:
        return None
    start, end = graded[0].start, graded[-1].end
    places = _slope_places(course, start, end)
    left, right = course.slopes(places)
    return LongSection(
        title=course.title,
        start=start,
        end=end,
        label=course.label,
        cuts=[at for at in course.route.round_chainages(STEP) if start < at < end],
        design=[_design_line(own) for own in graded],
        tangents=[line for own in graded for line in _tangents(own)],
        ground=[np.array(run) @ (1, 1j) for run in graded[0].profile.ground],
        flags=sorted(_flags(course, graded), key=lambda flag: flag.chainage),
        columns=list(_columns(course, start, end)),
        vertical_curves=[curve for own in graded for curve in _vertical_curves(own)],
        grades=[grade for own in graded for grade in _grades(own)],
        curves=[
            Stretch(curve.start, curve.end, (listing([say("PI {number}", number=number), deflection(curve)], "  "),))
            for number, curve in enumerate(curves_of(course.route.path), 1)
        ],
        elements=list(_elements(course)),
        edges=(_simplified(places, left), _simplified(places, right)),
        tilts=list(_tilts(places, left, right)),
    )


def _design_line(graded: Graded) -> Points:
    curves = (np.linspace(at - length / 2, at + length / 2, _CHORDS + 1) for at, length, _ in graded.profile.curves())
    places = np.unique(np.concatenate([[graded.start, graded.end], *curves]).clip(graded.start, graded.end))
    return np.asarray(places + 1j * graded.profile.heights(places))


def _tangents(graded: Graded) -> Iterator[Points]:
    for at, height, length in graded.profile.points:
        if length and graded.start - length / 2 < at < graded.end + length / 2:
            places = np.array([at - length / 2, at, at + length / 2])
            heights = graded.profile.heights(places)
            heights[1] = height
            within = places.clip(graded.start, graded.end)
            yield within + 1j * np.interp(within, places, heights)


def _flags(course: Course, graded: Sequence[Graded]) -> Iterator[Flag]:
    start, end = graded[0].start - SAME_PLACE, graded[-1].end + SAME_PLACE

    def level(at: float) -> float:
        return float(course.heights(np.array([at]))[0])

    for own in graded:
        for at, height, _ in own.profile.points[1:-1]:
            if own.start <= at <= own.end:
                yield Flag(at, height, (course.label(at, 3), listing([say("PVI"), millimetres(height)], " ")))
        for at, high in own.profile.turning_points():
            if own.start <= at <= own.end:
                named = listing([turning_name(high), millimetres(level(at))], " ")
                yield Flag(at, level(at), (course.label(at, 3), named))
    for mark in course.landmarks:
        if start < (at := mark.chainage) < end and not math.isnan(level(at)):
            if mark.height is None:
                yield Flag(at, level(at), (course.label(at, 3), mark.label))
            else:
                named = listing([mark.label, millimetres(mark.height)], " ")
                yield Flag(at, mark.height, (course.label(at, 3), named), crosses=True)
    for at, _ in course.route.equations:
        if start < at < end and not math.isnan(level(at)):
            earlier = tuple(pair for pair in course.route.equations if pair[0] < at)
            back = replace(course.route, equations=earlier).label(at, 3)
            yield Flag(at, level(at), (back, f"= {course.label(at, 3)}"))


def _columns(course: Course, start: float, end: float) -> Iterator[Column]:
    """The regular stations, the changes of element or of banking, and the ends. The flags give the other points."""
    wanted = [*course.route.round_chainages(STEP), *course.route.path.joints, *course.run_offs, start, end]
    wanted += [at for at, _ in course.route.equations]
    exact = {round(at, 3): at for at, _ in course.route.equations}
    rounded = {round(at, 3) + 0.0 for at in wanted if start - 1e-6 <= at <= end + 1e-6}
    places = np.array([exact.get(at, at) for at in sorted(rounded)])
    for at, height, ground in zip(places.tolist(), course.heights(places), course.ground_heights(places), strict=True):
        fill = round(height, 3) - round(ground, 3)
        yield Column(at, (known(height), known(ground), known(fill), course.label(at, 3).removesuffix(".000")))


def _vertical_curves(graded: Graded) -> Iterator[Stretch]:
    for at, length, change in graded.profile.curves():
        start, end = at - length / 2, at + length / 2
        if (sizes := curve_sizes(length, change)) and start < graded.end and end > graded.start:
            texts = tuple(f"{name}={size}" for name, size in zip("RTE", sizes, strict=True))
            yield Stretch(max(start, graded.start), min(end, graded.end), texts, (change, change))


def _grades(graded: Graded) -> Iterator[Stretch]:
    """Each with its whole length, from point to point."""
    for (one, other), grade in zip(pairwise(graded.profile.points), graded.profile.grades, strict=True):
        start, end = max(one[0], graded.start), min(other[0], graded.end)
        if end - start > SAME_PLACE:
            rise = float(np.sign(round(grade, 6)))
            yield Stretch(start, end, (f"{percent(grade)}%", trimmed(other[0] - one[0])), (-rise, rise))


def _elements(course: Course) -> Iterator[Stretch]:
    path = course.route.path
    for element, (start, end) in zip(path.elements, pairwise(path.joints), strict=True):
        if element.sharpness:
            texts = f"A={trimmed(abs(element.sharpness) ** -0.5)}", f"Ls={trimmed(element.length)}"
        else:
            bends = abs(element.curvature) > _STRAIGHT
            texts = f"R={trimmed(element.radius)}" if bends else "", f"L={trimmed(element.length)}"
        yield Stretch(start, end, texts, (-element.curvature, -element.end_curvature))


def _slope_places(course: Course, start: float, end: float) -> Floats:
    """Between these, both slopes are straight."""
    knots = [part.centre + part.sign * part.way.levels.banking.chainages for part in course.parts]
    centre = course.parts[-1].centre
    if len(knots) > 1:
        knots = [knots[0][knots[0] < centre], knots[1][knots[1] > centre], np.array([centre - SAME_PLACE, centre])]
    return np.unique(np.concatenate([[start, end], *knots]).clip(start, end))


def _simplified(places: Floats, slopes: Floats) -> Points:
    return planar.points_of(planar.line(places + 1j * slopes).simplify(_SAME_SLOPE, preserve_topology=False))


def _tilts(places: Floats, left: Floats, right: Floats) -> Iterator[Stretch]:
    """Each stretch with one tilt, and each place where the tilt turns back or the section ends."""
    slopes = np.round(100 * np.array([left, right]).T, 2) + 0.0
    runs = [list(run) for _, run in groupby(range(len(places)), lambda index: tuple(slopes[index]))]
    tilts = [slopes[run[0]][0] - slopes[run[0]][1] for run in runs]
    for index, run in enumerate(runs):
        start, end = float(places[run[0]]), float(places[run[-1]])
        is_end = index in (0, len(runs) - 1)
        if is_end or end - start >= STEP or (tilts[index] - tilts[index - 1]) * (tilts[index + 1] - tilts[index]) < 0:
            on_left, on_right = slopes[run[0]].tolist()
            texts = say("L {slope:+.2f}%", slope=on_left), say("R {slope:+.2f}%", slope=on_right)
            yield Stretch(start, end, texts)
