"""The mainline's profile where drivers also merge and leave."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.missing import NO_HEIGHTS
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.levels import Limits, grade_findings, radius_findings
from cadgen.geometry.profile import Span
from cadgen.layouts.interchange.roadway import MAINLINE
from cadgen.layouts.interchange.terminals import ordered
from cadgen.words import Phrase, say

_GRADE, _CREST, _SAG = (
    Limits(f"interchange_{part}_general", f"interchange_{part}_limit") for part in ("grade", "crest", "sag")
)
_WHERE = (
    "along each terminal and for the identification distance on either side, and between a layout's terminals. Down "
    "to the limit, it warns."
)


def _reaches(at: MeasuredInterchange) -> list[list[Span]]:
    """The stretches of mainline that belong to the interchange, if there are any."""
    network, (start, end) = at.network, at.mainline.span
    terminals = [terminal for terminal in network.terminals if terminal.host.name == MAINLINE]
    spans = [ordered(terminal.tip, terminal.nose) for terminal in terminals]
    if noses := [terminal.nose for terminal in terminals if terminal.name in network.site.solved_ramps]:
        spans.append((min(noses), max(noses)))
    margin, joined = at.standard.at("exit_sight", network.section.speed), list[Span]()
    for low, high in sorted((max(low - margin, start), min(high + margin, end)) for low, high in spans):
        if joined and low <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], high)
        else:
            joined.append((low, high))
    return [joined] if joined else []


def _without_heights(at: MeasuredInterchange) -> Phrase | None:
    profile = at.network.route.profile
    bare = (not (profile and profile.within(span)) for spans in _reaches(at) for span in spans)
    return NO_HEIGHTS if any(bare) else None


@rule(
    "interchange.grade",
    say("Grade at the interchange"),
    unit="%",
    protects="Trucks that crawl, or run on, just where others must match speeds to merge and leave.",
    method=f"The mainline's steepest grade {_WHERE}",
    values=_GRADE.names,
    each=_reaches,
    lacks=_without_heights,
)
def grade(at: MeasuredInterchange, spans: list[Span]) -> Iterator[Finding]:
    yield from grade_findings(at.mainline, spans, _GRADE, _GRADE)


@rule(
    "interchange.crest",
    say("Crest at the interchange"),
    unit="m",
    protects="A crest that hides a terminal, or the traffic that uses it.",
    method=f"The mainline's sharpest crest {_WHERE}",
    values=_CREST.names,
    each=_reaches,
    lacks=_without_heights,
)
def crest(at: MeasuredInterchange, spans: list[Span]) -> Iterator[Finding]:
    yield from radius_findings(at.mainline, spans, _CREST, crests=True)


@rule(
    "interchange.sag",
    say("Sag at the interchange"),
    unit="m",
    protects="A sag that distorts the view of a terminal, and cuts headlights short of it.",
    method=f"The mainline's sharpest sag {_WHERE}",
    values=_SAG.names,
    each=_reaches,
    lacks=_without_heights,
)
def sag(at: MeasuredInterchange, spans: list[Span]) -> Iterator[Finding]:
    yield from radius_findings(at.mainline, spans, _SAG, crests=False)
