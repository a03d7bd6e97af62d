"""The levels of a junction's or a roundabout's footways: their grades, their kerb ramps, and the water at those."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.footways import footway_grade, ramp_slope
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.levels import FLATTEN, place_words, without_levels
from cadgen.geometry import planar
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.levels.finished import FinishedSurface
from cadgen.layouts.street.ramps import ramp_run
from cadgen.words import Phrase, say

if TYPE_CHECKING:
    from cadgen.checks.measures.roundabout import MeasuredRoundabout

    _Measured = MeasuredJunction | MeasuredRoundabout


def _walked(at: _Measured) -> list[FinishedSurface]:
    return [at.grading] if at.grading and at.grading.footways else []


def _ungraded(at: _Measured) -> Phrase | None:
    return without_levels(at) if any(leg.spec.section.footway for leg in at.legs) else None


@rule(
    "levels.footway",
    say("Footway grade"),
    unit="%",
    protects="A footway that is too steep for a wheelchair, or to walk on in ice.",
    method="The steepest 2 m along the middle of each corner's footway, without its ramps. Up to the limit, it warns.",
    values=("footway_grade", "footway_grade_limit"),
    each=_walked,
    lacks=_ungraded,
)
def footway(at: _Measured, grading: FinishedSurface) -> Iterator[Finding]:
    general, limit = at.standard["footway_grade"], at.standard["footway_grade_limit"]
    for graded in grading.footways:
        name, worst = graded.footway.name, footway_grade(graded)
        message = say(
            "The footway of corner {corner} climbs at {grade:.1f}%, {place}.",
            corner=name,
            grade=worst.value,
            place=place_words(at, worst.at),
        )
        status = at_most(round(worst.value, 2), general, limit)
        yield Finding(name, status, general, worst.value, message, remedies=[FLATTEN])


@rule(
    "levels.kerb_ramp",
    say("Kerb ramp slope"),
    unit="%",
    protects="A kerb ramp on which a wheelchair tips or runs away.",
    method="The steepest ramp of each crosswalk, with the road's own grade: up its face, or along the middle of a "
    "footway that is lowered across its whole width. Up to the limit, it warns. Flared sides, and ramps on islands, "
    "are not judged.",
    values=("kerb_ramp_slope", "kerb_ramp_slope_limit"),
    each=_walked,
    lacks=_ungraded,
)
def kerb_ramp(at: _Measured, grading: FinishedSurface) -> Iterator[Finding]:
    general, limit = at.standard["kerb_ramp_slope"], at.standard["kerb_ramp_slope_limit"]
    ramps = [(ramp_slope(graded, ramp), ramp) for graded in grading.footways for ramp in graded.ramps]
    for name in dict.fromkeys(ramp.crossing for _, ramp in ramps):
        slope, ramp = max((found for found in ramps if found[1].crossing == name), key=lambda found: found[0])
        message = say("A kerb ramp of crosswalk {name} slopes at {slope:.2f}%.", name=name, slope=slope)
        roomy = round_up(ramp_run(at.standard) + at.standard["footway_least_width"], 0.1)
        widen = say("Widen the footway to {width:g} m, so that the ramp lies square to the kerb.", width=roomy)
        remedies = [Remedy(widen)] * ramp.is_level + [Remedy(say("Lengthen the ramps with standard.kerb_ramp_run."))]
        yield Finding(name, at_most(round(slope, 2), general, limit), general, slope, message, remedies=remedies)


@rule(
    "levels.ramp_pond",
    say("Low point at a kerb ramp"),
    unit="m",
    protects="A puddle, or a gully's grating, where people step off the kerb.",
    method="The distance from each low point to the nearest dropped kerb, or gap in a refuge. One that is too near "
    "warns.",
    values=("gully_ramp_clearance",),
    each=_walked,
    lacks=_ungraded,
)
def ramp_pond(at: _Measured, grading: FinishedSurface) -> Iterator[Finding]:
    street, least = grading.street, at.standard["gully_ramp_clearance"]
    assert street and at.drainage
    flush = [(ramp.crossing, planar.line(ramp.dropped)) for ramp in street.ramps]
    flush += [(crossing.name, gap) for crossing in street.crossings for gap in street.refuges(crossing)]
    found = []
    for low in at.drainage.low_points:
        distance, name = min(((s.distance(planar.spot(low.at)), name) for name, s in flush), default=(math.inf, ""))
        if distance < least:
            message = say("Low point {low} ponds where crosswalk {name} meets the kerb.", low=low.name, name=name)
            move = Remedy(say("Change the grades to move it, or put a gully on each side of the ramp."))
            found.append(Finding(low.name, "warn", least, distance, message, remedies=[move]))
    yield from found or [Finding("*", "pass", None, None, say("No low point lies at a kerb ramp."))]
