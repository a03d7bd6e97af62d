"""The grades and vertical curves of a road."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, Status, at_least
from cadgen.checks.measures.roads import Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.levels import (
    SHORT_BY,
    Limits,
    VerticalCurve,
    grade_findings,
    is_slight,
    length_table,
    lengthen,
    radius_findings,
    vertical_curves,
    without_heights,
)
from cadgen.checks.rules.road.parts import and_elsewhere, profile_words, severity
from cadgen.geometry.profile import Profile
from cadgen.standards import cite
from cadgen.words import Phrase, listing, say

_TOUCHING = 0.05
"""Two vertical curves with fewer metres than this between them touch."""
_ROAD_GRADE = Limits("steepest_grade")
_HELPING, _HINDERING = Limits("ramp_grade_helping"), Limits("ramp_grade_hindering")
_GRADES = {"exit": (_HINDERING, _HELPING), "entry": (_HELPING, _HINDERING)}
"""The limits for falling and for rising. A grade helps an exit's traffic to slow if it rises."""
_ROAD_CREST, _RAMP_CREST = Limits("crest_radius"), Limits("ramp_crest_general", "ramp_crest_limit")
_ROAD_SAG, _RAMP_SAG = Limits("sag_radius"), Limits("ramp_sag_general", "ramp_sag_limit")


def _profiles(way: Way) -> list[Profile]:
    return [way.route.profile] if way.route.profile else []


def _stretch(way: Way, start: float, end: float) -> Phrase:
    return say("{start} to {end}", start=way.label(start), end=way.label(end))


@rule(
    "profile.extent",
    say("Length with levels"),
    unit="m",
    protects="A road that seems to have been checked in three dimensions where it has no levels.",
    method="The part of the drawn length that lies between the profile's ends. Beyond them no grade is run on: sight "
    "is judged in plan alone, and it warns.",
    basis="user",
    each=_profiles,
)
def extent(way: Way, profile: Profile) -> Iterator[Finding]:
    if profile.endless:
        return
    start, end = way.span
    first, last = way.levelled or (end, end)
    bare = [_stretch(way, *gap) for gap in ((start, first), (last, end)) if gap[1] - gap[0] > SHORT_BY]
    message = say("The levels of {road} run from {span}.", road=profile_words(way), span=_stretch(way, *profile.span))
    if bare:
        message = say(
            "{message} From {bare} there are none, so grades and sight over crests are not judged there.",
            message=message,
            bare=listing(bare),
        )
    extend = Remedy(say("Give levels from {span}.", span=_stretch(way, start, end)))
    yield Finding(way.name, "warn" if bare else "pass", end - start, last - first, message, remedies=[extend])


@rule(
    "profile.grade",
    say("Grade, at most"),
    unit="%",
    protects="A grade on which trucks crawl uphill and run away downhill.",
    method="The steepest grade over the length that is drawn and has levels. A ramp may be steeper where the grade "
    "helps its traffic to change speed.",
    values=(*_ROAD_GRADE.names, *_HELPING.names, *_HINDERING.names),
    each=_profiles,
    lacks=without_heights,
)
def grade(way: Way, _: Profile) -> Iterator[Finding]:
    yield from grade_findings(way, [way.span], *_GRADES.get(way.kind, (_ROAD_GRADE, _ROAD_GRADE)))


_RADIUS_METHOD = (
    "The length of the sharpest one's curve, over its change of grade. A slight break only warns, and so does a ramp "
    "down to its limit."
)


@rule(
    "profile.crest",
    say("Crest radius"),
    unit="m",
    protects="A crest that hides the road beyond it.",
    method=_RADIUS_METHOD,
    values=(*_ROAD_CREST.names, *_RAMP_CREST.names, "slight_grade_break"),
    each=_profiles,
    lacks=without_heights,
)
def crest(way: Way, _: Profile) -> Iterator[Finding]:
    yield from radius_findings(way, [way.span], _RAMP_CREST if way.is_ramp else _ROAD_CREST, crests=True)


@rule(
    "profile.sag",
    say("Sag radius"),
    unit="m",
    protects="A sag that jolts vehicles, and in which headlights fall short.",
    method=_RADIUS_METHOD,
    values=(*_ROAD_SAG.names, *_RAMP_SAG.names, "slight_grade_break"),
    each=_profiles,
    lacks=without_heights,
)
def sag(way: Way, _: Profile) -> Iterator[Finding]:
    yield from radius_findings(way, [way.span], _RAMP_SAG if way.is_ramp else _ROAD_SAG, crests=False)


def _whole_lengths(curves: Sequence[VerticalCurve]) -> dict[VerticalCurve, float]:
    """Curves that touch and bend the same way are driven as one, as the two halves of an unsymmetrical one are."""
    runs: list[list[VerticalCurve]] = []
    for curve in curves:
        last = runs[-1][-1] if runs else None
        touches = last and curve.chainage - last.chainage - (curve.length + last.length) / 2 < _TOUCHING
        if last and touches and last.change * curve.change > 0:
            runs[-1].append(curve)
        else:
            runs.append([curve])
    return {curve: sum(one.length for one in run) for run in runs for curve in run}


@rule(
    "profile.curve_length",
    say("Vertical curve length"),
    unit="m",
    protects="A vertical curve so short that it is felt, and seen, as a kink.",
    method="The length of the shortest one. A slight change of grade only warns, and a break with no curve at all is "
    "reported as a crest or a sag.",
    values=("vertical_curve", "ramp_vertical_curve", "slight_grade_break"),
    each=_profiles,
    lacks=without_heights,
)
def curve_length(way: Way, profile: Profile) -> Iterator[Finding]:
    lengths = _whole_lengths(vertical_curves(way, [profile.span]))
    if not (curves := [curve for curve in vertical_curves(way, [way.span]) if curve.length]):
        return

    def least(curve: VerticalCurve) -> float:
        return way.standard.at(length_table(way), curve.speed)

    def status(curve: VerticalCurve) -> Status:
        return at_least(round(lengths[curve], 2), least(curve), 0 if is_slight(way, curve.change) else None)

    worst = max(curves, key=lambda curve: severity(status(curve), lengths[curve] / least(curve)))
    short = [curve for curve in curves if status(curve) != "pass"]
    message = say(
        "The vertical curve at {chainage} on {road} is {length:.1f} m long.",
        chainage=way.label(worst.chainage),
        road=profile_words(way),
        length=lengths[worst],
    )
    yield Finding(
        subject=way.name,
        status=status(worst),
        required=least(worst),
        provided=lengths[worst],
        message=and_elsewhere(message, way, [curve.chainage for curve in short if curve is not worst]),
        remedies=[lengthen(way, profile, dict.fromkeys(short, 0.0))],
        cites=cite(length_table(way), at=worst.speed),
    )
