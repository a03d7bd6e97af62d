"""Whether a junction's form suits its roads: its legs, its control and its channelisation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import chain

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.missing import NO_CLASS
from cadgen.checks.remedies import on_junction, on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.classes import HIGHWAYS
from cadgen.config.edits import Edit
from cadgen.config.keys.common import RoadClass
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.splitters import hindrance
from cadgen.layouts.intersection.legs import Leg
from cadgen.words import Phrase, listing, say

_RANKS: dict[RoadClass, int] = HIGHWAYS | {"arterial": 1, "collector": 3, "local": 4}
"""A street ranks with the class of highway that does the same work."""
_FASTEST_STREET = 60
"""Above this speed, a road with several lanes each way is a class 1 highway, whatever else is known of it."""
_OWN_LANES = 2
"""Down to this class of highway, each left turn needs a lane of its own."""


def _whole(at: MeasuredJunction) -> list[Junction]:
    return [at.junction]


def _grade_of(leg: Leg) -> int | None:
    """Its class of highway as a number: as given, or else where its speed and lanes leave no doubt."""
    if given := leg.spec.section.road_class:
        return HIGHWAYS.get(given)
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
        important = any(_is_main(leg) or _grade_of(leg) == 1 for leg in junction.legs)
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


def _is_main(leg: Leg) -> bool:
    """Whether it was given the class of a road that carries through traffic."""
    return leg.spec.section.road_class in ("class1", "class2", "arterial")


def _lanes(leg: Leg) -> int:
    return max(leg.spec.lanes_in, leg.spec.lanes_out)


def _giving_way(at: MeasuredJunction) -> list[Leg]:
    """The minor legs that wait for a major road. A ramp does so whatever its speed."""
    junction = at.junction
    if at.site.control == "signal" or not any(leg.major for leg in junction.legs):
        return []
    return [leg for leg in junction.legs if junction.holds(leg) and not leg.is_ramp]


def _outranks(leg: Leg, majors: Sequence[Leg]) -> bool:
    """Whether its class is above that of every major leg."""
    own, others = leg.spec.section.road_class, [major.spec.section.road_class for major in majors]
    return own is not None and all(other is not None and _RANKS[own] < _RANKS[other] for other in others)


@rule(
    "junction.priority",
    say("Priority"),
    unit="",
    protects="A greater road made to wait for a lesser, whose drivers will not expect to.",
    method="Under yield or stop, a minor leg warns if it is faster, has more lanes or is of a higher class than the "
    "major road. It fails if that higher class is 1, 2 or arterial.",
    each=_giving_way,
)
def priority(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    majors = [other for other in at.junction.legs if other.major]
    higher = _outranks(leg, majors)
    ways = (
        (higher, say("a higher class")),
        (leg.speed > max(major.speed for major in majors), say("a higher speed")),
        (_lanes(leg) > max(map(_lanes, majors)), say("more lanes")),
    )
    if greater := [words for holds, words in ways if holds]:
        message = say("Leg {leg} waits for the major road, though it has {what}.", leg=leg.name, what=listing(greater))
        remedies = [Remedy(say("Make its road the major road.")), _use_signals(at.junction)]
        yield Finding(leg.name, "fail" if higher and _is_main(leg) else "warn", None, None, message, remedies=remedies)


def _use_signals(junction: Junction) -> Remedy:
    return Remedy(say('Set control = "signal".'), on_junction(junction, control="signal"))


@rule(
    "junction.signals",
    say("Need for signals"),
    unit="",
    protects="Drivers left to find gaps across more traffic than they can judge.",
    method="Under yield or stop, where traffic crosses the major road. Two roads that are each of class 1 or arterial "
    "fail; if that only follows from their speed and lanes, they warn. So does a major road of too many lanes, unless "
    "a waiting bay lets it be crossed in two steps.",
    values=("priority_lanes",),
    each=_giving_way,
)
def signals(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    junction, most = at.junction, at.standard["priority_lanes"]
    if not (leg.lanes_for("L") or leg.lanes_for("T")):
        return
    majors = [other for other in junction.legs if other.major]
    lanes = max(major.spec.lanes_in + major.spec.lanes_out for major in majors)
    stated = _is_first_rank(leg) and any(map(_is_first_rank, majors))
    if stated or (_grade_of(leg) == 1 and any(_grade_of(major) == 1 for major in majors)):
        message = say("Leg {leg} and the major road are both main roads, and meet without signals.", leg=leg.name)
    elif lanes > most and not junction.bays:
        message = say(
            "Leg {leg} must find gaps in {lanes} through lanes. Without signals, {most:g} is the most.",
            leg=leg.name,
            lanes=lanes,
            most=most,
        )
    else:
        return
    remedies = [_use_signals(junction), Remedy(say("Use an interchange."))]
    yield Finding(leg.name, "fail" if stated else "warn", None, None, message, remedies=remedies)


def _is_first_rank(leg: Leg) -> bool:
    return leg.spec.section.road_class in ("class1", "arterial")


def _turning_through_gaps(at: MeasuredJunction) -> list[Leg]:
    """The legs whose left turns give way, with no signals or waiting bay to order them."""
    junction = at.junction
    if at.site.control == "signal":
        return []
    lefts = (m for m in junction.movements if m.move == "L" and not (m.entry.major and m.exit.major))
    return [leg for leg in dict.fromkeys(m.entry for m in lefts) if leg.name not in junction.bays]


@rule(
    "junction.double_left",
    say("Left-turn lanes without signals"),
    unit="lanes",
    protects="Drivers who wait side by side to turn left through gaps, each hiding the traffic from the other.",
    method="The lanes from which a left turn gives way. More than one fails if left_lanes or lane_use asked for "
    "them, and otherwise warns.",
    each=_turning_through_gaps,
)
def double_left(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    if (lanes := len(leg.lanes_for("L"))) > 1:
        asked = leg.added[0] > 1 or bool(leg.spec.keys.lane_use)
        message = say("Leg {leg} turns left from {lanes} lanes, with no signals.", leg=leg.name, lanes=lanes)
        remedies = [_use_signals(at.junction), Remedy(say("Let only one lane turn left."))]
        yield Finding(leg.name, "fail" if asked else "warn", 1, lanes, message, remedies=remedies)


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
    lowest = at.standard["channelised_class"]
    graded = {leg: own for leg in junction.legs if (own := _grade_of(leg)) is not None and own <= lowest}
    if not graded:
        return
    has_any = junction.islands or junction.splitters or junction.bays or any(any(leg.added) for leg in junction.legs)
    bare = [leg for leg, own in graded.items() if _blocks_through_lane(leg) and (own <= _OWN_LANES or not has_any)]
    stated, grade = any(leg.spec.section.road_class for leg in bare), min(graded[leg] for leg in bare or graded)
    bare = [leg for leg in bare if grade > _OWN_LANES or graded[leg] <= _OWN_LANES]  # Their lanes will do for the rest.
    names = ", ".join(leg.name for leg in bare)
    if bare:
        message = say(
            "On a class {grade} highway, left turns from {legs} wait in a through lane.",
            grade=max(grade, 1),
            legs=names,
        )
    else:
        message = say("The junction is channelised as a class {grade} highway needs.", grade=max(grade, 1))
    lanes = Remedy(say("Set left_lanes = 1 on {legs}.", legs=names), tuple(chain(*map(_with_left_lane, bare))))
    remedies = [lanes, *(_split_minor_legs(junction) if grade > _OWN_LANES else ())]
    yield Finding("*", "fail" if stated else "warn" if bare else "pass", None, None, message, remedies=remedies)


def _blocks_through_lane(leg: Leg) -> bool:
    """Whether its left turns share a lane with traffic that goes on along its road."""
    return bool(leg.lanes_for("L") and "L" not in leg.uses and (leg.major or leg.lanes_for("T")))


def _with_left_lane(leg: Leg) -> tuple[Edit, ...]:
    """Arrows that were typed must show the new lane too, and it takes the left turn from the others."""
    if not leg.spec.keys.lane_use:
        return on_leg(leg, left_lanes=1)
    others = [use.replace("L", "") for use in leg.uses[leg.added[0] :]]
    return on_leg(leg, left_lanes=1, lane_use=["L", *others])


def _split_minor_legs(junction: Junction) -> Iterator[Remedy]:
    if able := [leg for leg in junction.legs if not hindrance(leg.spec)]:
        words = say("Set splitter = true on {legs}.", legs=", ".join(leg.name for leg in able))
        yield Remedy(words, tuple(edit for leg in able for edit in on_leg(leg, splitter=True)))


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
        "On its radius, leg {leg} would run into leg {other}, or too near it to turn. "
        "It is drawn straight from {length:g} m out.",
        leg=leg.name,
        other=leg.spec.straightened_for,
        length=round(length, 2),
    )
    real = Remedy(say("Give leg {leg} its real alignment, in place of one radius.", leg=leg.name))
    yield Finding(leg.name, "warn", None, length, message, remedies=[real])
