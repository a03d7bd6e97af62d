"""The grades and vertical curves of a road."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.roads import Way
from cadgen.checks.missing import NO_HEIGHTS
from cadgen.checks.rule import Finding, rule
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.standards import cite
from cadgen.words import Phrase, say


def _without_heights(way: Way) -> Phrase | None:
    return None if way.route.profile else NO_HEIGHTS


def _profiles(way: Way) -> list[Profile]:
    return [way.route.profile] if way.route.profile else []


@rule(
    "profile.grade",
    say("Grade, at most"),
    unit="%",
    protects="A grade on which trucks crawl uphill and run away downhill.",
    method="The steepest grade over the length that is drawn.",
    values=("steepest_grade",),
    each=_profiles,
    lacks=_without_heights,
)
def grade(way: Way, profile: Profile) -> Iterator[Finding]:
    (start, end), ends = way.span, [-math.inf, *(at for at, _, _ in profile.curves()), math.inf]
    drawn = (
        grade for grade, (low, high) in zip(profile.grades, pairwise(ends), strict=True) if low < end and high > start
    )
    steepest, limit = 100 * max(map(abs, drawn)), way.standard.at("steepest_grade", way.speed)
    yield Finding(
        subject=way.name,
        status=at_most(steepest, limit),
        required=limit,
        provided=steepest,
        message=say("The steepest grade is {grade:.2f}%.", grade=steepest),
        remedies=[Remedy(say("Flatten it to {grade:g}%.", grade=limit))],
        cites=cite("steepest_grade", at=way.speed),
    )


@rule(
    "profile.crest",
    say("Crest radius"),
    unit="m",
    protects="A crest that hides the road beyond it.",
    method="The length of the sharpest crest's curve, over its change of grade.",
    values=("crest_radius",),
    each=_profiles,
    lacks=_without_heights,
)
def crest(way: Way, profile: Profile) -> Iterator[Finding]:
    start, end = way.span
    crests = [
        (length / -change, -change) for at, length, change in profile.curves() if change < -1e-5 and start < at < end
    ]
    if not crests:
        return
    (radius, change), least = min(crests), way.standard.at("crest_radius", way.speed)
    yield Finding(
        subject=way.name,
        status=at_least(radius, least),
        required=least,
        provided=radius,
        message=say("The sharpest crest has a radius of {radius:.0f} m.", radius=radius),
        working=[say("Length / change of grade = {length:.1f} / {change:.5f}", length=radius * change, change=change)],
        remedies=[Remedy(say("Lengthen its curve to {length:g} m.", length=round_up(least * change, 1)))],
        cites=cite("crest_radius", at=way.speed),
    )
