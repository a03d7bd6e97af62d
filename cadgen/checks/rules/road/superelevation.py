"""The banking of a road's curves, and its run-off."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from cadgen.checks.check import STATUSES, Remedy, Status, at_least, at_most
from cadgen.checks.measures.roads import Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.levels import without_heights
from cadgen.checks.rules.road.parts import and_elsewhere, on_way, road_words
from cadgen.frozen import frozen
from cadgen.solve.curves import BANKED_RADII, least_banked_radius
from cadgen.standards import cite
from cadgen.words import Phrase, say

_NEAR = 0.05
"""In percent: a typed superelevation is smoothed, and may miss its figure by this."""


@frozen
class _Curve:
    """Where a curve is tightest. `bank` and `steepest` are its two sides' falls towards its inside, in percent."""

    chainage: float
    radius: float
    speed: float
    bank: float
    steepest: float
    need: float


def _curves(way: Way) -> Iterator[_Curve]:
    for at, radius in way.apexes:
        left, right = way.levels.banking.at(at)
        banks = [round(math.copysign(100, radius) * fall, 1) + 0.0 for fall in (left, -right)]
        yield _Curve(at, abs(radius), way.speed_at(at), min(banks), max(banks), way.surfacing.needed(at, abs(radius)))


def _is_known(way: Way) -> bool:
    """A mainline with levels has a surface, which without superelevation falls outwards on its curves too."""
    keys = way.surfacing.keys
    return "superelevation" in keys.model_fields_set or keys.superelevation == "auto" or way.levelled is not None


def _without_banking(way: Way) -> Phrase | None:
    if _is_known(way) or not (need := max((curve.need for curve in _curves(way)), default=0)):
        return None
    return say("No superelevation was given or drawn; the tightest curve needs {need:g}% at least.", need=need)


def _status(way: Way, curve: _Curve) -> Status:
    typed = way.surfacing.keys.superelevation
    if curve.steepest > way.standard[way.surfacing.most_table]:
        return "fail"
    if not curve.need or curve.bank >= curve.need - _NEAR:
        return "pass"
    if "superelevation" not in way.surfacing.keys.model_fields_set and typed == 0:
        return "warn"
    grips = at_least(curve.radius, least_banked_radius(curve.bank, curve.speed, way.standard)) == "pass"
    return "warn" if grips and typed != 0 else "fail"


def _banked(way: Way) -> list[list[_Curve]]:
    is_typed = way.surfacing.keys.superelevation not in ("auto", 0)
    curves = [curve for curve in _curves(way) if curve.need or is_typed] if _is_known(way) else []
    return [curves] if curves else []


def _to_auto(way: Way) -> list[Remedy]:
    if way.surfacing.keys.superelevation == "auto":
        return [Remedy(say("Lengthen the curve or its clothoids, or the straight beside it."))]
    return [Remedy(say('Set superelevation = "auto".'), on_way(way, superelevation="auto"))]


@rule(
    "alignment.superelevation",
    say("Superelevation"),
    unit="%",
    protects="A curve that falls outwards, or is banked too little for its speed or too much for slow traffic.",
    method="The surface in the middle of each curve, against a need derived from the code's least radii. Too little "
    "warns while side friction makes up for it. A mainline that was given none warns if it has levels, and is "
    "otherwise listed as not checked.",
    values=("radius_unbanked", *BANKED_RADII.values(), "crossfall", "most_superelevation", "urban_superelevation"),
    each=_banked,
    lacks=_without_banking,
)
def superelevation(way: Way, curves: Sequence[_Curve]) -> Iterator[Finding]:
    table = way.surfacing.most_table
    worst = max(curves, key=lambda one: (STATUSES.index(_status(way, one)), one.need - one.bank, -one.radius))
    most = way.standard[table]
    too_steep = worst.steepest > most
    given = worst.steepest if too_steep else worst.bank
    message = say(
        "At {chainage} on {road} a curve of {radius:.0f} m is banked at {given:g}%; it needs {need:g}%, and may have "
        "{most:g}%.",
        chainage=way.label(worst.chainage),
        road=road_words(way),
        radius=worst.radius,
        given=given,
        need=worst.need,
        most=most,
    )
    others = [curve.chainage for curve in curves if curve is not worst and _status(way, curve) != "pass"]
    derived = cite("radius_unbanked", *BANKED_RADII.values(), at=worst.speed) + cite("crossfall")
    yield Finding(
        subject=way.name,
        status=_status(way, worst),
        required=most if too_steep else worst.need,
        provided=given,
        message=and_elsewhere(message, way, others),
        remedies=_to_auto(way),
        cites=cite(table) if too_steep else derived,
    )


@frozen
class _Turn:
    """A place where the edge of the lanes rises or sinks against the profile, by 1 in `run`."""

    chainage: float
    run: float
    is_level: bool


def _turns(way: Way) -> list[list[_Turn]]:
    banking, (first, last), found = way.levels.banking, way.span, []
    starts, ends = banking.chainages[:-1], banking.chainages[1:]
    for falls in (banking.left, banking.right):
        rises = np.abs(np.diff(falls)) * way.levels.camber.width
        for index in np.flatnonzero((rises > 1e-7) & (ends > first) & (starts < last)):
            run, is_level = (ends[index] - starts[index]) / rises[index], falls[index] * falls[index + 1] <= 0
            found.append(_Turn(max(float(starts[index]), first), round(float(run), 1), bool(is_level)))
    return [found] if found else []


@rule(
    "alignment.run_off",
    say("Run-off, 1 in"),
    unit="",
    protects="A crossfall that turns so fast that it rocks a vehicle, and puts a visible kink in the road's edge.",
    method="The steepest rise of the edge of the lanes against the profile. Steeper than the limit warns, and twice as "
    "steep fails.",
    values=("run_off_centre", "run_off_edge"),
    each=_turns,
)
def run_off(way: Way, turns: Sequence[_Turn]) -> Iterator[Finding]:
    worst, least = min(turns, key=lambda turn: turn.run), way.levels.camber.steepest
    message = say(
        "At {chainage} on {road} the edge rises or sinks by 1 in {run:.0f} as the crossfall turns.",
        chainage=way.label(worst.chainage),
        road=road_words(way),
        run=worst.run,
    )
    status, cites = at_least(worst.run, least, least / 2), cite(way.surfacing.run_off_table, at=way.speed)
    yield Finding(way.name, status, least, worst.run, message, remedies=_to_auto(way), cites=cites)


def _level_turns(way: Way) -> list[_Turn]:
    level = [turn for turns in _turns(way) for turn in turns if turn.is_level and way.levels.camber.crossfall]
    return [max(level, key=lambda turn: turn.run)] if level else []


@rule(
    "alignment.flat_run_off",
    say("Run-off through level, 1 in at most"),
    unit="",
    protects="A long stretch with almost no crossfall, on which water stands.",
    method="The flattest rise of the edge where a side's crossfall passes through level. Flatter than the limit warns.",
    values=("run_off_flattest",),
    each=_level_turns,
)
def flat_run_off(way: Way, turn: _Turn) -> Iterator[Finding]:
    most = way.levels.camber.flattest
    message = say(
        "At {chainage} on {road} the crossfall passes through level, with its edge rising 1 in {run:.0f}.",
        chainage=way.label(turn.chainage),
        road=road_words(way),
        run=turn.run,
    )
    yield Finding(way.name, at_most(turn.run, most, math.inf), most, turn.run, message, remedies=_to_auto(way))


def _changes_of_fall(way: Way) -> Iterator[float]:
    """Each chainage at which a side's crossfall changes sign."""
    banking = way.levels.banking
    for falls in (banking.left, banking.right):
        for index in np.flatnonzero(np.sign(falls[:-1]) * np.sign(falls[1:]) < 0):
            share = falls[index] / (falls[index] - falls[index + 1])
            yield float(banking.chainages[index] + share * np.diff(banking.chainages)[index])


def _level_places(way: Way) -> list[list[float]]:
    span = way.levelled
    within = [at for at in _changes_of_fall(way) if span and span[0] <= at <= span[1]]
    return [within] if within else []


def _level_places_without_heights(way: Way) -> Phrase | None:
    is_level_somewhere = any(way.span[0] <= at <= way.span[1] for at in _changes_of_fall(way))
    return without_heights(way) if is_level_somewhere else None


@rule(
    "alignment.flat_spot",
    say("Grade where the crossfall is level"),
    unit="%",
    protects="A place with neither crossfall nor grade, where water stands on the lanes.",
    method="The least grade at the places where a side's crossfall passes through level. Less warns.",
    values=("least_grade",),
    each=_level_places,
    lacks=_level_places_without_heights,
)
def flat_spot(way: Way, places: Sequence[float]) -> Iterator[Finding]:
    least = way.standard["least_grade"]
    grades = {at: round(100 * abs(way.levels.profile.grade(at)), 3) for at in places}
    worst = min(grades, key=lambda at: grades[at])
    message = say(
        "At {chainage} on {road} the crossfall is level, on a grade of {grade:.2f}%.",
        chainage=way.label(worst),
        road=road_words(way),
        grade=grades[worst],
    )
    others = [at for at, grade in grades.items() if grade < least and at != worst]
    drain = Remedy(say("Give the road a grade of {grade:g}% there, or a drain across it.", grade=least))
    yield Finding(
        way.name,
        at_least(grades[worst], least, 0),
        least,
        grades[worst],
        and_elsewhere(message, way, others),
        remedies=[drain],
    )
