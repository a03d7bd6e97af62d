"""The table of grades and vertical curves (纵坡、竖曲线表)."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.views.curves import trimmed
from cadgen.views.roads.courses import Course
from cadgen.views.tables import millimetres
from cadgen.words import Words, say

GRADE_HEADER: tuple[Words, ...] = (
    say("Chainage"), say("PVI height"), say("Crest R"), say("Sag R"), "T", "E", say("BVC"), say("EVC"),
    say("Grade in %"), say("From last point"), say("Straight grade"),
)  # fmt: skip
_NO_CHANGE = 1e-9


def percent(grade: float) -> str:
    return millimetres(100 * grade)


def curve_sizes(length: float, change: float) -> tuple[str, str, str] | None:
    """R, T and E of a vertical curve, if there is one.

    >>> curve_sizes(400, -0.04)
    ('10000', '200.000', '2.000')
    """
    if not length or abs(change) < _NO_CHANGE:
        return None
    return trimmed(length / abs(change), 1), millimetres(length / 2), millimetres(length * abs(change) / 8)


def grade_rows(course: Course) -> Iterator[tuple[Words, ...]]:
    """Under `GRADE_HEADER`: each point of the profile that is exported, with the grade that leads to it."""
    label = course.route.label
    for graded in course.graded:
        profile = graded.profile.cut(graded.start, graded.end)
        changes = [0.0, *(change for _, _, change in profile.curves()), 0.0]
        for index, ((at, height, length), change) in enumerate(zip(profile.points, changes, strict=True)):
            curve, grade = [""] * 6, [""] * 3
            if sizes := curve_sizes(length, change):
                radii = (sizes[0], "") if change < 0 else ("", sizes[0])
                curve = [*radii, *sizes[1:], label(at - length / 2, 3), label(at + length / 2, 3)]
            if index:
                last, _, last_length = profile.points[index - 1]
                straight = max(at - last - (length + last_length) / 2, 0)
                grade = [percent(profile.grades[index - 1]), millimetres(at - last), millimetres(straight)]
            yield (label(at, 3), millimetres(height), *curve, *grade)
