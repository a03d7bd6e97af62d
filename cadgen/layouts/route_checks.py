"""The checks of an alignment that came from a file, and of a profile."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.geometry.joints import flaws
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.layouts.checks import Check, at_least, at_most
from cadgen.layouts.route import Route
from cadgen.standards import Standard
from cadgen.words import say


def flaw_checks(route: Route, subject: str, span: tuple[float, float] = (-math.inf, math.inf)) -> Iterator[Check]:
    for flaw in (flaw for flaw in flaws(route.path) if span[0] <= flaw.chainage <= span[1]):
        kink, at = math.degrees(flaw.kink), route.label(flaw.chainage, 3)
        is_gap = flaw.gap > 0.002 and kink < 0.02
        yield Check(
            id="alignment.gap" if is_gap else "alignment.kink",
            title=say("Gap in the alignment") if is_gap else say("Kink in the alignment"),
            subject=f"{subject} {at}",
            status="warn",
            required=0.0,
            provided=flaw.gap if is_gap else kink,
            unit="m" if is_gap else "deg",
            basis="user",
            message=say(
                "At {chainage} the alignment kinks by {kink:.3f}° and has a gap of {gap:.3f} m. The road is drawn "
                "smooth across it.",
                chainage=at,
                kink=kink,
                gap=flaw.gap,
            ),
            remedies=(say("Mend the alignment at {chainage} and export it again.", chainage=at),),
        )


def profile_checks(
    profile: Profile, subject: str, speed: float, span: tuple[float, float], standard: Standard
) -> Iterator[Check]:
    """Over the chainages that are drawn."""
    ends = [-math.inf, *(at for at, _, _ in profile.curves()), math.inf]
    grades = [
        abs(grade)
        for grade, low, high in zip(profile.grades, ends, ends[1:], strict=False)
        if low < span[1] and high > span[0]
    ]
    steepest, limit = 100 * max(grades), standard.at("steepest_grade", speed)
    yield Check(
        id="profile.grade",
        title=say("Grade, at most"),
        subject=subject,
        status=at_most(steepest, limit),
        required=limit,
        provided=steepest,
        unit="%",
        basis=standard.basis("steepest_grade", speed),
        message=say("The steepest grade is {grade:.2f}%.", grade=steepest),
        remedies=(say("Flatten it to {grade:g}%.", grade=limit),),
    )
    if crests := [
        (length / -change, -change)
        for at, length, change in profile.curves()
        if change < -1e-5 and span[0] < at < span[1]
    ]:
        (radius, change), least = min(crests), standard.at("crest_radius", speed)
        yield Check(
            id="profile.crest",
            title=say("Crest radius"),
            subject=subject,
            status=at_least(radius, least),
            required=least,
            provided=radius,
            unit="m",
            basis=standard.basis("crest_radius", speed),
            message=say("The sharpest crest has a radius of {radius:.0f} m.", radius=radius),
            working=(
                say("Length / change of grade = {length:.1f} / {change:.5f}", length=radius * change, change=change),
            ),
            remedies=(say("Lengthen its curve to {length:g} m.", length=round_up(least * change, 1)),),
        )
