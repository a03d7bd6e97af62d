"""Grades and vertical curves against any limits: a road's own, an interchange's or a junction's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from cadgen.checks.check import Remedy, Status, at_least, at_most
from cadgen.checks.measures.roads import Way
from cadgen.checks.missing import NO_HEIGHTS
from cadgen.checks.rule import Finding
from cadgen.checks.rules.road.parts import and_elsewhere, profile_words, severity
from cadgen.checks.rules.road.profile_edits import flattened, with_curves
from cadgen.frozen import frozen
from cadgen.geometry.profile import Profile, Span
from cadgen.geometry.roots import round_up
from cadgen.standards import cite
from cadgen.words import Phrase, listing, say

NO_BREAK = 1e-5
"""A change of grade that is only the rounding of heights."""
SHORT_BY = 0.5
"""Metres by which a profile may stop short of an end, a nose or a centre, as rounded chainages make it."""
_MOST_MENDED = 8


def without_heights(way: Way) -> Phrase | None:
    return None if way.levelled else NO_HEIGHTS


def reaches(profile: Profile | None, chainage: float) -> bool:
    return profile is not None and profile.span[0] - SHORT_BY <= chainage <= profile.span[1] + SHORT_BY


@frozen
class Limits:
    """The names of a general value and of the limit down to which it warns, if there is one."""

    general: str
    limit: str | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return (self.general, self.limit) if self.limit else (self.general,)

    def at(self, way: Way, speed: float) -> tuple[float, float | None]:
        return way.standard.at(self.general, speed), way.standard.at(self.limit, speed) if self.limit else None


LANDING = Limits("minor_grade", "minor_grade_limit")
"""Of the grade on which traffic waits before its line."""


def grade_findings(way: Way, spans: Sequence[Span], falling: Limits, rising: Limits) -> Iterator[Finding]:
    """The worst grade within some spans, as far as they have levels. It falls or rises with the chainage."""
    if (profile := way.route.profile) is None:
        return
    own = [(max(start, way.tied_until or start), end) for start, end in spans]
    known = list(filter(None, map(profile.within, own)))
    places = [(at, 100 * grade) for span in known for at, grade in profile.extremes(*span)]
    if not places:
        return

    def judged(grade: float) -> tuple[Status, float]:
        general, limit = (rising if grade > 0 else falling).at(way, way.speed)
        return at_most(round(abs(grade), 3), general, limit), general

    def badness(place: tuple[float, float]) -> tuple[int, float]:
        status, general = judged(place[1])
        return severity(status, -round(abs(place[1]), 3) / general)

    chainage, grade = max(places, key=badness)
    status, required = judged(grade)
    message = say(
        "At {chainage} on {road} the grade is {grade:.2f}%.",
        chainage=way.label(chainage),
        road=profile_words(way),
        grade=abs(grade),
    )
    slopes = (list(run) for _, run in groupby(places, key=lambda place: (place[1] > 0, judged(place[1])[0] == "pass")))
    others = [run[0][0] for run in slopes if judged(run[0][1])[0] != "pass" and (chainage, grade) not in run]
    edits = flattened(way, profile, known, falling.at(way, way.speed)[0], rising.at(way, way.speed)[0])
    table = (rising if grade > 0 else falling).general
    yield Finding(
        subject=way.name,
        status=status,
        required=required,
        provided=abs(grade),
        message=and_elsewhere(message, way, others),
        remedies=[Remedy(say("Flatten it to {grade:g}%.", grade=required), edits)],
        cites=cite(table, at=way.speed if way.standard.entries[table].by else 0),
    )


@frozen
class VerticalCurve:
    """At the profile's point of number `index`. `change` is negative on a crest; a bare break has no `length`."""

    index: int
    chainage: float
    length: float
    change: float
    speed: float

    @property
    def radius(self) -> float:
        return self.length / abs(self.change)


def vertical_curves(way: Way, spans: Sequence[Span]) -> list[VerticalCurve]:
    """Those that reach into any of the spans."""
    curves = way.route.profile.curves() if way.route.profile else ()
    return [
        VerticalCurve(index, at, length, change, way.speed_at(at + length / 2))
        for index, (at, length, change) in enumerate(curves, 1)
        if length or way.tied_until is None or at > way.tied_until
        if abs(change) > NO_BREAK and any(start < at + length / 2 and at - length / 2 < end for start, end in spans)
    ]


def length_table(way: Way) -> str:
    return "ramp_vertical_curve" if way.is_ramp else "vertical_curve"


def is_slight(way: Way, change: float) -> bool:
    """Whether the least curve would move the surface by no more than a couple of centimetres."""
    return round(100 * abs(change), 6) <= way.standard["slight_grade_break"]


def lengthen(way: Way, profile: Profile, radii: dict[VerticalCurve, float]) -> Remedy:
    """Each curve is given a radius, and the least length at the road's full speed, which a longer one may reach."""
    least = way.standard.at(length_table(way), way.speed)
    lengths = {
        curve: round_up(max(radius * abs(curve.change), least, curve.length), 1) for curve, radius in radii.items()
    }
    each = [
        say("{length:g} m at {chainage}", length=length, chainage=way.label(curve.chainage))
        for curve, length in lengths.items()
    ]
    words = say("Use a vertical curve of {curves}.", curves=listing(each[:_MOST_MENDED]))
    return Remedy(words, with_curves(way, profile, {curve.index: length for curve, length in lengths.items()}))


def radius_findings(way: Way, spans: Sequence[Span], limits: Limits, *, crests: bool) -> Iterator[Finding]:
    """The worst of the crests, or of the sags, within some spans."""
    curves = [curve for curve in vertical_curves(way, spans) if (curve.change < 0) == crests]
    if not curves or (profile := way.route.profile) is None:
        return

    def status(curve: VerticalCurve) -> Status:
        general, limit = limits.at(way, curve.speed)
        return at_least(round(curve.radius, 2), general, 0 if is_slight(way, curve.change) else limit)

    worst = max(curves, key=lambda curve: severity(status(curve), curve.radius / limits.at(way, curve.speed)[0]))
    short = [curve for curve in curves if status(curve) != "pass"]
    others = [curve.chainage for curve in short if curve is not worst]
    working = say(
        "Length / change of grade = {length:.1f} / {change:.5f}", length=worst.length, change=abs(worst.change)
    )
    yield Finding(
        subject=way.name,
        status=status(worst),
        required=limits.at(way, worst.speed)[0],
        provided=worst.radius,
        message=and_elsewhere(_curve_words(way, worst), way, others),
        working=[working],
        remedies=[lengthen(way, profile, dict.fromkeys(short, limits.at(way, way.speed)[0]))],
        cites=cite(*limits.names, at=worst.speed),
    )


def _curve_words(way: Way, curve: VerticalCurve) -> Phrase:
    chainage, road, change = way.label(curve.chainage), profile_words(way), 100 * abs(curve.change)
    if not curve.length:
        return say(
            "At {chainage} on {road} the grade breaks by {change:.3g}% with no vertical curve.",
            chainage=chainage,
            road=road,
            change=change,
        )
    return say(
        "At {chainage} on {road} the grade changes by {change:.3g}% on a radius of {radius:.0f} m.",
        chainage=chainage,
        road=road,
        change=change,
        radius=curve.radius,
    )
