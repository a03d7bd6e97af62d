"""Whether a junction's form suits its roads: its legs, its control and its channelisation."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.missing import NO_CLASS
from cadgen.checks.remedies import on_junction, on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.config.keys.common import RoadClass
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.words import Phrase, say

_HIGHWAYS: dict[RoadClass, int] = {"expressway": 0, "class1": 1, "class2": 2, "class3": 3, "class4": 4}
_FASTEST_STREET = 60
"""Above this speed, a road with several lanes each way is a class 1 highway, whatever else is known of it."""


def _whole(at: MeasuredJunction) -> list[Junction]:
    return [at.junction]


def _grade_of(leg: Leg) -> int | None:
    """Its class of highway as a number: as given, or else where its speed and lanes leave no doubt."""
    if given := leg.spec.section.road_class:
        return _HIGHWAYS.get(given)
    return 1 if leg.speed > _FASTEST_STREET and min(leg.spec.lanes_in, leg.spec.lanes_out) > 1 else None


@rule(
    "junction.legs",
    say("Legs, at most"),
    unit="legs",
    protects="A junction with so many legs that drivers cannot tell who goes where.",
    method="The number of legs. If those beyond the limit are one-way, it warns.",
    values=("most_legs",),
    each=_whole,
)
def legs(at: MeasuredJunction, junction: Junction) -> Iterator[Finding]:
    most, count, two_way = at.standard["most_legs"], len(junction.legs), sum(leg.two_way for leg in junction.legs)
    mend = say("Close a leg, merge it into another before the junction, make it one-way, or use a roundabout.")
    yield Finding(
        subject="*",
        status=at_most(count, most, count if two_way <= most else None),
        required=most,
        provided=count,
        message=say("The junction has {count} legs, of which {two_way} are two-way.", count=count, two_way=two_way),
        remedies=[Remedy(mend)],
    )


@rule(
    "junction.control",
    say("Control"),
    unit="",
    protects="A fast or important road on which nobody has priority, or an expressway crossed at grade.",
    method="With no control, a road above the speed limit for that warns. It fails if it also has several lanes each "
    "way, or is of class 2 or above, or an arterial. An expressway always fails.",
    values=("uncontrolled_speed",),
    each=_whole,
)
def control(at: MeasuredJunction, junction: Junction) -> Iterator[Finding]:
    if expressway := next((leg for leg in junction.legs if _grade_of(leg) == 0), None):
        message = say("Leg {leg} is an expressway, which may have no junction at grade.", leg=expressway.name)
        yield Finding("*", "fail", None, None, message, remedies=[Remedy(say("Use an interchange."))])
    elif at.site.control == "uncontrolled":
        most, speed = at.standard["uncontrolled_speed"], max(leg.speed for leg in junction.legs)
        important = any(_grade_of(leg) in (1, 2) or leg.spec.section.road_class == "arterial" for leg in junction.legs)
        wide = any(leg.speed > most and min(leg.spec.lanes_in, leg.spec.lanes_out) > 1 for leg in junction.legs)
        ranked = len({leg.major for leg in junction.legs}) > 1
        words = say('Give the major road priority (control = "yield" or "stop"), or use signals.')
        yield Finding(
            subject="*",
            status="fail" if important or wide else at_most(speed, most, math.inf),
            required=None,
            provided=None,
            message=say(
                "Nobody has priority, at {speed:g} km/h. That suits only minor two-lane roads, up to {most:g} km/h.",
                speed=speed,
                most=most,
            ),
            remedies=[Remedy(words, on_junction(junction, control="yield" if ranked else "signal"))],
        )


def _without_class(at: MeasuredJunction) -> Phrase | None:
    return None if any(leg.spec.section.road_class or _grade_of(leg) for leg in at.junction.legs) else NO_CLASS


@rule(
    "junction.channelisation",
    say("Channelisation"),
    unit="",
    protects="Turning traffic that slows and waits in the through lanes of an important highway.",
    method="On class 1 and 2, each left turn off that road needs a lane of its own. On class 3, any turning lane, "
    "island or bay will do. A class that was not given, but follows from the speed and lanes, only warns.",
    values=("channelised_class",),
    each=_whole,
    lacks=_without_class,
)
def channelisation(at: MeasuredJunction, junction: Junction) -> Iterator[Finding]:
    graded = {leg: own for leg in junction.legs if (own := _grade_of(leg)) is not None}
    if not graded or (grade := min(graded.values())) > at.standard["channelised_class"]:
        return
    highest = [leg for leg in graded if graded[leg] == grade]
    bare = [leg for leg in highest if leg.lanes_for("L") and "L" not in leg.uses and (leg.major or leg.lanes_for("T"))]
    if grade > 2 and (junction.islands or junction.bays or any(any(leg.added) for leg in junction.legs)):
        bare = []
    names = ", ".join(leg.name for leg in bare)
    if bare:
        message = say(
            "On a class {grade} highway, left turns from {legs} wait in a through lane.",
            grade=max(grade, 1),
            legs=names,
        )
    else:
        message = say("The junction is channelised as a class {grade} highway needs.", grade=max(grade, 1))
    stated = any(leg.spec.section.road_class for leg in bare)
    edits = tuple(edit for leg in bare for edit in on_leg(leg, left_lanes=1))
    lanes = Remedy(say("Set left_lanes = 1 on {legs}.", legs=names), edits)
    yield Finding("*", "fail" if stated else "warn" if bare else "pass", None, None, message, remedies=[lanes])


def _straightened(at: MeasuredJunction) -> list[Leg]:
    return [leg for leg in at.junction.legs if leg.spec.straightened_for]


@rule(
    "junction.converging",
    say("Curve cut short"),
    unit="m",
    protects="A leg that is drawn otherwise than it was typed, unnoticed.",
    method="Where a leg's radius would carry it into its neighbour, its curve ends early, and this warns.",
    basis="user",
    each=_straightened,
)
def converging(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    length = leg.spec.axis.length if leg.spec.axis else 0.0
    message = say(
        "On its radius, leg {leg} would run into leg {other}. It is drawn straight from {length:g} m out.",
        leg=leg.name,
        other=leg.spec.straightened_for,
        length=round(length, 2),
    )
    real = Remedy(say("Give leg {leg} its real alignment, in place of one radius.", leg=leg.name))
    yield Finding(leg.name, "warn", None, length, message, remedies=[real])
