"""How a ramp meets a road at a nose: in curvature, in level and in grade."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.measures.roads import Way
from cadgen.checks.missing import NO_HEIGHTS
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.interchange.parts import exits, nose_name, noses, on_ramp, ramps, size_words
from cadgen.checks.rules.road.levels import SHORT_BY, reaches
from cadgen.checks.rules.road.parts import profile_words
from cadgen.checks.rules.road.plan_edits import is_imported
from cadgen.checks.rules.road.profile_edits import regraded
from cadgen.frozen import frozen
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.curves import least_spiral
from cadgen.layouts.interchange.edges import Nose
from cadgen.standards import cite
from cadgen.words import Phrase, say

_STRAIGHT = 1e-6


def _ease(at: MeasuredInterchange, nose: Nose, radius: float, parameter: float) -> Remedy:
    """With a radius of no less than A, the clothoid turns through no more than half a radian."""
    (ramp, terminal), way = nose, at.ramp_way(nose[0])
    radius = round_up(max(radius, parameter), 10)
    change = 1 / radius + abs(terminal.pose.curvature)
    spiral = max(round_up(parameter**2 / radius, 5), least_spiral(terminal, change))
    words = say(
        "Leave the nose on a clothoid of {spiral:g} m, to a radius of {radius:g} m.", spiral=spiral, radius=radius
    )
    # A layout's ramp is solved to reach its far end, which it might then fail to do.
    free = ramp.far is None and not is_imported(way)
    return Remedy(words, on_ramp(ramp, radius=radius, spiral=spiral) if free else ())


@rule(
    "nose.curve",
    say("Curve past the nose, A"),
    unit="m",
    protects="An exit that tightens before a driver, still braking from the mainline's speed, can take it.",
    method="The parameter A of a clothoid from the nose that reaches each tight radius as soon as the ramp does. Its "
    "values are weakly founded, so it only warns.",
    values=("nose_clothoid", "nose_curve_radius"),
    each=exits,
)
def curve(at: MeasuredInterchange, nose: Nose) -> Iterator[Finding]:
    ramp, way, speed = nose[0], at.ramp_way(nose[0]), nose[1].main.speed
    required, flat = at.standard.at("nose_clothoid", speed), at.standard.at("nose_curve_radius", speed)
    if not (tight := [bend for bend in way.bends if bend.radius < flat]):
        return
    worst = min(tight, key=lambda bend: (bend.chainage - way.span[0]) * bend.radius)
    run = worst.chainage - way.span[0]
    provided = round(math.sqrt(run * worst.radius), 2)
    message = say(
        "Ramp {name} is at a radius of {radius:.0f} m at {chainage}, {run:.0f} m past its nose; off a road of "
        "{speed:g} km/h that takes {needed:.0f} m.",
        name=ramp.name,
        radius=worst.radius,
        chainage=way.label(worst.chainage),
        run=run,
        speed=speed,
        needed=required**2 / worst.radius,
    )
    yield Finding(
        subject=nose_name(nose),
        status=at_least(provided, required, 0),
        required=required,
        provided=provided,
        message=message,
        working=[say("A = sqrt(distance x radius) = sqrt({run:.1f} x {radius:.1f})", run=run, radius=worst.radius)],
        remedies=[_ease(at, nose, worst.radius, required)],
        cites=cite(*curve.values, at=speed),
    )


@rule(
    "nose.radius",
    say("Radius at the nose"),
    unit="m",
    protects="A ramp that is already on a tight curve at its nose, with no clothoid from the terminal.",
    method="The radius of its alignment at the nose. Down to the limit it warns, and at an entry below that too.",
    values=("nose_curve_radius", "nose_curve_radius_limit"),
    each=noses,
)
def radius_at_nose(at: MeasuredInterchange, nose: Nose) -> Iterator[Finding]:
    (ramp, terminal), way, speed = nose, at.ramp_way(nose[0]), nose[1].main.speed
    general, limit = (at.standard.at(name, speed) for name in radius_at_nose.values)
    path = way.alignment
    bend = abs(path.curvature(min(max(ramp.at(terminal), path.start), path.end)))
    if bend < _STRAIGHT:
        return
    radius = round(1 / bend, 3)
    yield Finding(
        subject=nose_name(nose),
        status=at_least(radius, general, limit if terminal.is_exit else 0),
        required=general,
        provided=radius,
        message=size_words(ramp, radius_at_nose.title, radius, general),
        remedies=[Remedy(say("Enlarge the radius to {radius:g} m.", radius=general))],
        cites=cite(*radius_at_nose.values, at=speed),
    )


@frozen
class _Tie:
    """A ramp at a nose, and the other road's surface carried out to it. `grade` runs with the ramp's traffic."""

    nose: Nose
    way: Way
    profile: Profile
    height: float
    grade: float

    @property
    def chainage(self) -> float:
        return self.nose[0].at(self.nose[1])

    @property
    def outwards(self) -> int:
        """The way along the ramp's chainage that leads from the nose."""
        return 1 if self.nose[1].is_exit else -1


def _tie(at: MeasuredInterchange, nose: Nose) -> _Tie | None:
    (ramp, terminal), profile = nose, nose[0].route.profile
    if profile and reaches(profile, ramp.at(terminal)) and reaches(terminal.host.route.profile, terminal.nose):
        grade = terminal.tie.grade if terminal.is_exit else -terminal.tie.grade
        return _Tie(nose, at.ramp_way(ramp), profile, terminal.tie.level, grade)
    return None


def _ties(at: MeasuredInterchange) -> list[_Tie]:
    return [tie for nose in noses(at) if (tie := _tie(at, nose))]


def _without_heights(at: MeasuredInterchange) -> Phrase | None:
    untied = list(dict.fromkeys(nose[0].name for nose in noses(at) if not _tie(at, nose)))
    if not any(ramp.route.profile for ramp in ramps(at)):
        return NO_HEIGHTS if untied else None
    return say("The ramp or the mainline has no level at nose {names}.", names=", ".join(untied)) if untied else None


@rule(
    "nose.level",
    say("Step at the nose"),
    unit="m",
    protects="A ramp that starts above or below the road that it leaves or joins.",
    method="The ramp's profile, against the other road's surface carried out to the middle of the ramp. It warns while "
    "the crossfall of the gore could take up the step.",
    values=("level_tolerance", "gore_rollover"),
    each=_ties,
    lacks=_without_heights,
)
def level(at: MeasuredInterchange, tie: _Tie) -> Iterator[Finding]:
    way, terminal, tolerance = tie.way, tie.nose[1], at.standard["level_tolerance"]
    own, across = tie.profile.height(tie.chainage), terminal.gore + terminal.width / 2
    step = abs(own - tie.height)
    message = say(
        "At its nose, {chainage}, {road} is at {own:.3f} and the surface beside it at {height:.3f}.",
        chainage=way.label(tie.chainage),
        road=profile_words(way),
        own=own,
        height=tie.height,
    )
    lift = tie.height - own
    move = Remedy(say("Move the ramp's profile by {lift:+.3f} m.", lift=lift), regraded(way, tie.profile, {}, lift))
    status = at_most(step, tolerance, across * at.standard["gore_rollover"] / 100)
    yield Finding(nose_name(tie.nose), status, tolerance, step, message, remedies=[move])


def _regrade(tie: _Tie) -> Remedy:
    """Only a nose on a straight grade has one grade to edit."""
    way, points = tie.way, tie.profile.points
    inside = tie.chainage + tie.outwards * SHORT_BY
    grades = {
        index: tie.grade
        for index, (one, other) in enumerate(pairwise(points))
        if one[0] + one[2] / 2 <= inside <= other[0] - other[2] / 2
    }
    words = say("Give the ramp a grade of {grade:+.2f}% at its nose.", grade=100 * tie.grade)
    return Remedy(words, regraded(way, tie.profile, grades) if grades else ())


@rule(
    "nose.grade",
    say("Grade break at the nose"),
    unit="%",
    protects="A kink where a ramp's profile takes over from the mainline's surface.",
    method="The ramp's grade at its nose, against that of the other road's surface along the same line. Up to the "
    "limit, it warns.",
    values=("nose_grade_general", "nose_grade_limit"),
    each=_ties,
    lacks=_without_heights,
)
def grade(at: MeasuredInterchange, tie: _Tie) -> Iterator[Finding]:
    way, general = tie.way, at.standard["nose_grade_general"]
    own = tie.profile.grade(tie.chainage, tie.outwards)
    change = 100 * abs(own - tie.grade)
    message = say(
        "At its nose, {chainage}, {road} has a grade of {own:+.2f}% and the surface beside it {grade:+.2f}%.",
        chainage=way.label(tie.chainage),
        road=profile_words(way),
        own=100 * own,
        grade=100 * tie.grade,
    )
    status = at_most(change, general, at.standard["nose_grade_limit"])
    yield Finding(nose_name(tie.nose), status, general, change, message, remedies=[_regrade(tie)])
