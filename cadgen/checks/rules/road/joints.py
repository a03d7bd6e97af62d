"""Kinks and gaps in an alignment that came from a file."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy
from cadgen.checks.measures.roads import Line
from cadgen.checks.rule import Finding, rule
from cadgen.geometry.joints import Flaw, flaws
from cadgen.words import say


def _flaws(line: Line) -> list[Flaw]:
    return [flaw for flaw in flaws(line.route.path) if line.span[0] <= flaw.chainage <= line.span[1]]


def _finding(line: Line, flaw: Flaw, size: float) -> Finding:
    at = line.route.label(flaw.chainage, 3)
    message = say(
        "At {chainage} the alignment kinks by {kink:.3f}° and has a gap of {gap:.3f} m. The road is drawn "
        "smooth across it.",
        chainage=at,
        kink=math.degrees(flaw.kink),
        gap=flaw.gap,
    )
    mend = Remedy(say("Mend the alignment at {chainage} and export it again.", chainage=at))
    return Finding(f"{line.name} {at}", "warn", 0.0, size, message, remedies=[mend])


@rule(
    "alignment.kink",
    say("Kink in the alignment"),
    unit="deg",
    protects="An alignment that changes direction with no curve, so that the drawing and the setting out disagree.",
    method="The angle between neighbouring elements. Over 0.02° warns.",
    basis="user",
    each=_flaws,
)
def kink(line: Line, flaw: Flaw) -> Iterator[Finding]:
    if flaw.is_kink:
        yield _finding(line, flaw, math.degrees(flaw.kink))


@rule(
    "alignment.gap",
    say("Gap in the alignment"),
    unit="m",
    protects="An alignment whose elements do not meet, so that the drawing and the setting out disagree.",
    method="The distance from the end of one element to the start of the next. Over 2 mm warns.",
    basis="user",
    each=_flaws,
)
def gap(line: Line, flaw: Flaw) -> Iterator[Finding]:
    if not flaw.is_kink:
        yield _finding(line, flaw, flaw.gap)
