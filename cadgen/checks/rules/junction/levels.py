"""A junction's or a roundabout's finished surface: its steps and warps, the water on it, and its tilt under turns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.drainage import Drainage, adverse_fall, nearest_leg, turn_paths
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.missing import NO_HEIGHTS
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.frozen import frozen
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels import Grading
from cadgen.layouts.intersection.levels.finished import FinishedSurface
from cadgen.standards import cite
from cadgen.words import Phrase, listing, say

if TYPE_CHECKING:
    from cadgen.checks.measures.roundabout import MeasuredRoundabout

    _Measured = MeasuredJunction | MeasuredRoundabout

_TURN, _SLIP = ("adverse_crossfall", "adverse_crossfall_limit"), ("slip_adverse_crossfall", "adverse_crossfall")
"""The general value and the limit."""
FLATTEN = Remedy(say("Flatten the grades or the superelevation there."))


@frozen
class _Graded:
    grading: FinishedSurface
    drainage: Drainage


def _graded(at: _Measured) -> list[_Graded]:
    return [_Graded(at.grading, at.drainage)] if at.grading and at.drainage else []


def without_levels(at: _Measured) -> Phrase | None:
    if at.grading:
        return None
    can_ask = any(leg.spec.profile for leg in at.legs)
    return say("No [levels] table asks for the surface.") if can_ask else NO_HEIGHTS


def place_words(at: _Measured, point: complex) -> Phrase:
    leg, chainage = nearest_leg(at.legs, point)
    return say("{distance:.0f} m along leg {leg}", distance=chainage, leg=leg.name)


@rule(
    "levels.step",
    say("Step between roads"),
    unit="m",
    protects="A profile that does not meet the road that it joins, so that the pavement cannot be laid to both.",
    method="A leg's typed or imported profile, against the through road's edge where its centre line crosses that; "
    "and the through road's two profiles, against each other at the centre. A plain grade is made to meet.",
    values=("step_tolerance",),
    each=_graded,
    lacks=without_levels,
)
def step(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    assert isinstance(graded.grading, Grading)
    through, most = graded.grading.through, at.standard["step_tolerance"]
    message = say("The profiles of {name} are {step:.3f} m apart at the centre.", name=through.name, step=through.step)
    meet = Remedy(say("Close the step of {step:.3f} m between the profiles.", step=through.step))
    yield Finding(through.name, at_most(through.step, most), most, through.step, message, remedies=[meet])
    for name, tie in graded.grading.ties.items():
        leg, edge = graded.grading.junction.leg(name), tie.levels.height(tie.edge)
        if (given := leg.spec.profile) is None or given.endless:
            continue
        message = say(
            "Leg {leg} meets the edge of {name} {distance:.2f} m out. The edge is at {edge:.3f}, and its profile at "
            "{own:.3f}.",
            leg=name,
            name=through.name,
            distance=tie.edge,
            edge=edge,
            own=edge + tie.step,
        )
        grade = round(100 * given.grade(tie.end), 2) or at.standard["draining_grade"]
        remedies = [
            Remedy(say("Bring its profile to {edge:.3f} there.", edge=edge)),
            _plain_grade(leg, grade),
        ]
        yield Finding(name, at_most(abs(tie.step), most), most, abs(tie.step), message, remedies=remedies)


def _plain_grade(leg: Leg, grade: float) -> Remedy:
    """An edit can override the road's profile, but cannot remove the leg's own."""
    words = say(
        "Set grade = {grade:g} on leg {leg}, in place of its profile, and it is made to meet.",
        grade=grade,
        leg=leg.name,
    )
    return Remedy(words, () if "profile" in leg.spec.own else on_leg(leg, grade=grade))


@rule(
    "levels.roll_over",
    say("Roll-over"),
    unit="%",
    protects="A break of grade that jolts or grounds a vehicle as it enters or crosses the through road.",
    method="The change of grade along a leg's centre line at the through road's edge and, if the leg leads on across "
    "that road, at its crown. At a roundabout it is at the ring's edge. Up to the limit, it warns.",
    values=("roll_over", "roll_over_limit"),
    each=_graded,
    lacks=without_levels,
)
def roll_over(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    general, limit = at.standard["roll_over"], at.standard["roll_over_limit"]
    for name in graded.grading.ties:
        change, message, remedy = _grade_break(graded.grading, name)
        yield Finding(name, at_most(change, general, limit), general, change, message, remedies=[Remedy(remedy)])


def _grade_break(grading: FinishedSurface, name: str) -> tuple[float, Phrase, Phrase]:
    """A leg's worst, in percent, with its message and its remedy."""
    tie = grading.ties[name]
    if not isinstance(grading, Grading):
        change = round(100 * abs(tie.roll_over), 1)
        message = say("The grade of leg {leg} breaks by {change:.1f}% at the ring's edge.", leg=name, change=change)
        return change, message, say("Flatten its profile where it meets the ring.")
    breaks = [(abs(tie.roll_over), say("edge"), say("Lead its profile into that road's crossfall."))]
    if (ahead := grading.junction.ahead.get(name)) and ahead.name in grading.ties:
        crown = tie.levels.profile.grade(0) + grading.levels(ahead).profile.grade(0)
        breaks.append((abs(crown), say("crown"), say("Flatten that road's crossfall.")))
    change, line, remedy = max(breaks, key=lambda found: found[0])
    change = round(100 * change, 1)
    message = say(
        "The grade of leg {leg} breaks by {change:.1f}% at the {line} of {name}.",
        leg=name,
        change=change,
        line=line,
        name=grading.through.name,
    )
    return change, message, remedy


@rule(
    "levels.warp",
    say("Length of warp"),
    unit="m",
    protects="A crossfall that changes so fast that it twists a vehicle.",
    method="The length in which an edge is brought to the level of the road that it meets, against the steepest "
    "run-off. It is judged where the through road's two legs differ, and on a leg that is too short for its warp.",
    values=("run_off_centre", "run_off_edge"),
    each=_graded,
    lacks=without_levels,
)
def warp(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    if isinstance(graded.grading, Grading):
        yield from _twist(at, graded.grading)
    for name, tie in graded.grading.ties.items():
        length = max(tie.end - tie.clear, 0)
        message = say("Leg {leg} returns to its own crossfall in {length:.1f} m.", leg=name, length=length)
        longer = Remedy(say("Lengthen the leg, or flatten the road that it meets."))
        yield Finding(name, at_least(length, tie.warp, tie.warp / 2), tie.warp, length, message, remedies=[longer])


def _twist(at: _Measured, grading: Grading) -> Iterator[Finding]:
    through = grading.through
    needed = through.twist * max(levels.camber.steepest for levels in through.levels)
    if through.twist > at.standard["step_tolerance"]:
        message = say(
            "The crossfalls of {name} part its edges by {twist:.3f} m at the centre, which is taken up in "
            "{length:.1f} m.",
            name=through.name,
            twist=through.twist,
            length=through.blend_length,
        )
        match = Remedy(say("Give both legs the same crossfall, superelevation and median at the junction."))
        status = at_least(through.blend_length, needed, needed / 2)
        yield Finding(through.name, status, needed, through.blend_length, message, remedies=[match])


@rule(
    "levels.slope",
    say("Steepest slope"),
    unit="%",
    protects="Pavement on which a slow or standing vehicle slides in ice, or a tall one leans.",
    method="The steepest slope in any direction, of grade and crossfall together, on all the pavement that is drawn.",
    values=("steepest_slope", "steepest_slope_limit"),
    each=_graded,
    lacks=without_levels,
)
def slope(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    steepest, general = graded.drainage.steepest, at.standard["steepest_slope"]
    message = say(
        "The pavement slopes at {slope:.1f}%, {place}.", slope=steepest.value, place=place_words(at, steepest.at)
    )
    status = at_most(round(steepest.value, 2), general, at.standard["steepest_slope_limit"])
    yield Finding("*", status, general, steepest.value, message, remedies=[FLATTEN])


def _give_fall(at: _Measured, grading: FinishedSurface, legs: Sequence[Leg]) -> Iterator[Remedy]:
    """A grade for those of the legs that have too little. The through road takes one from end to end."""
    grade, least = at.standard["draining_grade"], at.standard["least_grade"] / 100
    profiles = {leg: leg.spec.profile for leg in at.legs}
    plain = {leg: abs(p.grade(0)) if p else 0.0 for leg, p in profiles.items() if p is None or p.endless}
    level = [leg for leg in legs if plain.get(leg, math.inf) < least]
    grades = {leg: -grade for leg in level if leg.name in grading.ties}
    through = grading.through.legs if isinstance(grading, Grading) else ()
    if len(grades) < len(level) and all(leg in plain for leg in through):
        grades |= dict(zip(through, (grade, -grade), strict=True))
    if grades:
        each = listing([say("{grade:g} on leg {leg}", grade=value, leg=leg.name) for leg, value in grades.items()])
        edits = tuple(edit for leg, value in grades.items() for edit in on_leg(leg, grade=value))
        yield Remedy(say("Set grade = {grades}.", grades=each), edits)
    else:
        yield Remedy(say("Steepen the profile there, or move its crest or sag away."))


@rule(
    "levels.flat_kerb",
    say("Flat kerb line"),
    unit="m",
    protects="Water that stands along a kerb.",
    method="The longest stretch of each kerb, median, separator and island to which water runs, and which falls by "
    "less than the least grade. Every crest and sag has a short one. It fails on a street, or beside a footway or a "
    "separator, and warns on any other road, whose edge may have no kerb.",
    values=("least_grade", "flat_kerb_length"),
    each=_graded,
    lacks=without_levels,
)
def flat_kerb(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    most, least = at.standard["flat_kerb_length"], at.standard["least_grade"]
    gutters = sorted(graded.drainage.gutters, key=lambda gutter: -round(gutter.length, 1))
    for gutter in [gutter for gutter in gutters if gutter.length > most] or gutters[:1]:
        message = say("Every kerb that takes water falls by {least:g}% or more.", least=least)
        if gutter.length:
            message = say(
                "For {length:.0f} m, {kerb} falls by less than {least:g}%, about {place}.",
                length=gutter.length,
                kerb=gutter.kerb,
                least=least,
                place=place_words(at, gutter.at),
            )
        kerbed = any(
            leg.spec.section.urban or leg.spec.section.footway or leg.spec.section.separator for leg in gutter.legs
        )
        channel = Remedy(say("Lay a saw-tooth channel with gullies, or let the water run off over the edge."))
        yield Finding(
            subject=gutter.name if gutter.length > most else "*",
            status=at_most(gutter.length, most, None if kerbed else math.inf),
            required=most,
            provided=gutter.length,
            message=message,
            remedies=[*_give_fall(at, graded.grading, gutter.legs), channel],
        )


@rule(
    "levels.flat_area",
    say("Flat pavement"),
    unit="m2",
    protects="A sheet of water where vehicles brake and turn.",
    method="The largest patch that falls by less than the least grade in every direction. Up to the limit, it warns.",
    values=("least_grade", "flat_area", "flat_area_limit"),
    each=_graded,
    lacks=without_levels,
)
def flat_area(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    flat, general, least = graded.drainage.flat, at.standard["flat_area"], at.standard["least_grade"]
    message = say("All the pavement falls by {least:g}% or more.", least=least)
    if flat.value:
        message = say(
            "A patch of {area:.1f} m2 falls by less than {least:g}%, {place}.",
            area=flat.value,
            least=least,
            place=place_words(at, flat.at),
        )
    status = at_most(flat.value, general, at.standard["flat_area_limit"])
    yield Finding("*", status, general, flat.value, message, remedies=_give_fall(at, graded.grading, at.legs))


@rule(
    "levels.low_point",
    say("Low points off the kerb"),
    unit="",
    protects="A pond in the path of traffic, where no kerb can hold a gully.",
    method="The surface is flooded as if every edge were kerbed, and water leaves only along the legs. Each hollow is "
    "marked on the sheet as needing a gully. One at a kerb passes, and one out in the pavement fails. The gullies' "
    "size, spacing and outfall are not checked.",
    values=("puddle_depth",),
    each=_graded,
    lacks=without_levels,
)
def low_point(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    lows = graded.drainage.low_points
    stranded = [low for low in lows if low.kerb is None]
    for low in stranded:
        message = say(
            "Low point {name} lies out in the pavement, {place}, at {level:.3f}. Water stands {depth:.3f} m deep.",
            name=low.name,
            place=place_words(at, low.at),
            level=low.level,
            depth=low.depth,
        )
        move = Remedy(say("Move the sag away from the mouth, or let the side road fall away from the junction."))
        yield Finding(low.name, "fail", 0, 1, message, remedies=[move])
    if not stranded:
        names = listing([low.name for low in lows])
        message = say("Each low point is at a kerb, and needs a gully: {names}.", names=names)
        yield Finding("*", "pass", 0, 0, message if lows else say("Water leaves along the legs, with no low point."))


@rule(
    "levels.adverse",
    say("Adverse crossfall"),
    unit="%",
    protects="A turn on which the pavement tips a tall vehicle outwards.",
    method="The greatest fall to the outside of each turn, across a track of 2 m on the middle of its lanes. A slip "
    "lane or a bypass is driven faster, and may have less. At a roundabout every movement turns. Up to the limit, it "
    "warns.",
    values=("adverse_crossfall", "adverse_crossfall_limit", "slip_adverse_crossfall"),
    each=_graded,
    lacks=without_levels,
)
def adverse(at: _Measured, graded: _Graded) -> Iterator[Finding]:
    for name, paths, tables in _turns(at):
        worst, (general, limit) = adverse_fall(graded.grading, paths), (at.standard[table] for table in tables)
        message = say("No part of turn {name} falls outwards.", name=name)
        if worst.value:
            message = say(
                "Turn {name} falls outwards at {fall:.1f}%, {place}.",
                name=name,
                fall=worst.value,
                place=place_words(at, worst.at),
            )
        status = at_most(round(worst.value, 2), general, limit)
        yield Finding(name, status, general, worst.value, message, remedies=[FLATTEN], cites=cite(*tables))


def _turns(at: _Measured) -> Iterator[tuple[str, Sequence[Path], tuple[str, str]]]:
    """Each one's name, its lines, and the names of its limits."""
    if not isinstance(at, MeasuredJunction):
        passages = (one for one in at.passages if one.move != "U")
        yield from ((one.name, [at.lane_line(one)], _SLIP if one.bypass else _TURN) for one in passages)
        return
    for movement in (movement for movement in at.junction.movements if movement.is_turn):
        slips = movement.move == "R" and at.junction.slip(movement.entry)
        yield movement.name, turn_paths(at.junction, movement), _SLIP if slips else _TURN
