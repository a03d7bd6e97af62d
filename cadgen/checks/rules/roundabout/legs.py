"""The roads that a roundabout joins: their class, and how they lie in plan and in level."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy
from cadgen.checks.measures.roads import Way
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.site import SEARCHED
from cadgen.checks.missing import NO_HEIGHTS, on_legs
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.levels import LANDING, grade_findings
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.roundabout.kerbs import Corner
from cadgen.words import Phrase, say


def _expressways(at: MeasuredRoundabout) -> list[Leg]:
    return [leg for leg in at.ring.legs if leg.spec.section.road_class == "expressway"]


@rule(
    "roundabout.expressway",
    say("Control"),
    unit="",
    protects="An expressway crossed at grade.",
    method="A leg whose class is expressway fails.",
    each=_expressways,
)
def expressway(_: MeasuredRoundabout, leg: Leg) -> Iterator[Finding]:
    message = say("Leg {leg} is an expressway, which may have no junction at grade.", leg=leg.name)
    yield Finding(leg.name, "fail", None, None, message, remedies=[Remedy(say("Use an interchange."))])


def _landing(at: MeasuredRoundabout) -> tuple[float, float]:
    return at.ring.radius, at.ring.radius + at.standard["landing_length"]


def _ways(at: MeasuredRoundabout) -> list[Way]:
    return list(at.ways)


def _without_heights(at: MeasuredRoundabout) -> Phrase | None:
    bare = [leg.name for leg in at.ring.legs if not (leg.spec.profile and leg.spec.profile.within(_landing(at)))]
    return NO_HEIGHTS if len(bare) == len(at.ring.legs) else on_legs(bare, NO_HEIGHTS)


@rule(
    "roundabout.grade",
    say("Approach grade"),
    unit="%",
    protects="An approach on which vehicles cannot stop short of the ring, or start away from it briskly.",
    method="The steepest grade of each leg on the landing before the ring. Every leg gives way, so each has a minor "
    "road's limits. Up to the limit, it warns.",
    values=(*LANDING.names, "landing_length"),
    each=_ways,
    lacks=_without_heights,
)
def approach_grade(at: MeasuredRoundabout, way: Way) -> Iterator[Finding]:
    yield from grade_findings(way, [_landing(at)], LANDING, LANDING)


def _curved(at: MeasuredRoundabout) -> list[Corner]:
    return [corner for corner in at.ring.corners if corner.entry.spec.axis or corner.exit.spec.axis]


@rule(
    "roundabout.converging",
    say("Legs that meet again"),
    unit="",
    protects="Two legs that run into each other just beyond the drawing.",
    method="Each two neighbouring legs, of which one is curved, are followed to 300 m. If they overlap, it warns.",
    basis="user",
    each=_curved,
)
def converging(_: MeasuredRoundabout, corner: Corner) -> Iterator[Finding]:
    one, other = corner.entry.road.band(0, corner.leaves, SEARCHED), corner.exit.road.band(0, corner.joins, SEARCHED)
    if one.intersects(other):
        message = say("The legs of corner {corner} run into each other beyond the drawing.", corner=corner.name)
        part = Remedy(say("Give them alignments that keep apart."))
        yield Finding(corner.name, "warn", None, None, message, remedies=[part])
