"""The roads where they meet: how the through road bends, and how the legs' grades and levels come together."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.roads import Way, leg_way
from cadgen.checks.missing import NO_HEIGHTS, on_legs
from cadgen.checks.remedies import lower_speed, on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.levels import LANDING, NO_BREAK, SHORT_BY, Limits, grade_findings
from cadgen.geometry.profile import Profile, Span
from cadgen.geometry.roots import round_down, round_up, threshold
from cadgen.layouts.intersection.crossfalls import runs_through
from cadgen.layouts.intersection.legs import Leg, major_road
from cadgen.layouts.intersection.turns import bend
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import Standard, cite
from cadgen.words import Phrase, say

_Road = tuple[Leg, Leg]
_STRAIGHT = 0.05
"""Degrees of deflection that are only the rounding of bearings."""
_MAJOR = Limits("major_grade", "major_grade_limit")


def _roads(at: MeasuredJunction) -> list[_Road]:
    """The major road, even round a corner, and each other pair of legs that leads on from one to the other."""
    junction, major = at.junction, major_road(at.junction.legs)
    pairs = [major] if major else []
    for index, leg in enumerate(junction.legs):
        ahead = junction.ahead.get(leg.name)
        pairs += [(leg, other) for other in junction.legs[index + 1 :] if other is ahead and (leg, other) != major]
    return [(a, b) for a, b in pairs if (a.entry.lanes and b.exit.lanes) or (b.entry.lanes and a.exit.lanes)]


def _is_major(road: _Road) -> bool:
    return all(leg.major for leg in road)


def _name(road: _Road) -> str:
    return "-".join(sorted(leg.name for leg in road))


def _is_slow(road: _Road, standard: Standard) -> bool:
    speed = max(leg.speed for leg in road if leg.entry.lanes)
    return speed <= standard["street_speed" if all(leg.spec.section.urban for leg in road) else "town_speed"]


def _driven_through(at: MeasuredJunction) -> list[_Road]:
    """A minor road is driven through at speed only on a green signal."""
    signals = at.site.control == "signal"
    return [road for road in _roads(at) if _is_major(road) or (signals and runs_through(at.junction, road[0]))]


def _bent_roads(at: MeasuredJunction) -> list[_Road]:
    return [(one, other) for one, other in _driven_through(at) if abs(one.deflection_to(other)) > _STRAIGHT]


def _ease_bend(road: _Road, speed: float, radius: float, standard: Standard) -> Iterator[Remedy]:
    general, turning = standard.at("radius_general", speed), standard["turning_speed"]
    most = round_down(threshold(lambda angle: bend(angle, standard)[0] >= general, 90, 0, 1e-3), 0.1)
    yield Remedy(
        say(
            "Bring the legs within {most:g}° of a straight line, or lead the road through on a {radius:.0f} m radius.",
            most=most,
            radius=general,
        )
    )
    suits = lower_speed(speed, lambda lower: standard.at("radius_general", lower) <= radius) or turning
    edits = tuple(edit for leg in road if leg.speed > suits for edit in on_leg(leg, speed=suits))
    yield Remedy(say("Design and sign the road for {speed:g} km/h through the junction.", speed=suits), edits)


@rule(
    "junction.through_radius",
    say("Radius of the through road"),
    unit="m",
    protects="A road with priority that bends in the junction more sharply than its traffic can follow.",
    method="The radius on which its centre line is carried through. It warns down to the limit for the least speed "
    "that a junction may have, with little superelevation. It only warns on a slow road or a street, where a bend is "
    "driven as a turn, and on a minor road under signals. At a turning speed any bend passes.",
    values=("radius_general", "radius_banked_4", "through_speed_share", "town_speed", "street_speed", "turning_speed"),
    each=_bent_roads,
)
def through_radius(at: MeasuredJunction, road: _Road) -> Iterator[Finding]:
    standard, deflection = at.standard, abs(road[0].deflection_to(road[1]))
    speed, radius = max(leg.speed for leg in road if leg.entry.lanes), bend(deflection, standard)[0]
    general = standard.at("radius_general", speed) if speed > standard["turning_speed"] else None
    least_speed = speed * standard["through_speed_share"]
    limit = standard.at("radius_banked_4", least_speed)
    message = say(
        "Road {name} bends by {angle:.1f}° in the junction, on a radius of {radius:.0f} m, at {speed:g} km/h.",
        name=_name(road),
        angle=deflection,
        radius=radius,
        speed=speed,
    )
    working = say(
        "At {speed:.0f} km/h, the least through a junction, the limit is {limit:.0f} m.", speed=least_speed, limit=limit
    )
    yield Finding(
        subject=_name(road),
        status=at_least(radius, general, limit if _is_major(road) and not _is_slow(road, standard) else 0),
        required=general,
        provided=radius,
        message=message,
        working=[working],
        remedies=_ease_bend(road, speed, radius, standard),
        cites=cite("radius_general", at=speed) + cite("radius_banked_4", at=least_speed) + cite("through_speed_share"),
    )


def _speed_drops(at: MeasuredJunction) -> list[_Road]:
    """Each road that is driven through without stopping, from a faster leg into a slower."""
    ways = (way for one, other in _driven_through(at) for way in ((one, other), (other, one)))
    return [(fast, slow) for fast, slow in ways if fast.speed > slow.speed and fast.entry.lanes and slow.exit.lanes]


@rule(
    "junction.through_speed",
    say("Speed through the junction"),
    unit="km/h",
    protects="Through traffic that leaves the junction by a leg designed for far less than its speed.",
    method="The design speed of a road's slower leg, against a share of the faster's. Less fails on the major road. "
    "It only warns on a slow road or a street, and on a minor road under signals.",
    values=("through_speed_share", "town_speed", "street_speed"),
    each=_speed_drops,
)
def through_speed(at: MeasuredJunction, road: _Road) -> Iterator[Finding]:
    (fast, slow), share = road, at.standard["through_speed_share"]
    least = round(share * fast.speed, 6)
    message = say(
        "Traffic at {fast:g} km/h on leg {entry} runs on into leg {exit}, which is designed for {slow:g} km/h.",
        fast=fast.speed,
        entry=fast.name,
        exit=slow.name,
        slow=slow.speed,
    )
    remedies = [
        Remedy(say("Set speed = {speed:g} on leg {leg}.", speed=speed, leg=leg.name), on_leg(leg, speed=speed))
        for leg, speed in ((slow, round_up(least, 10)), (fast, round_down(slow.speed / share, 10)))
    ]
    status = at_least(slow.speed, least, None if _is_major(road) and not _is_slow(road, at.standard) else 0)
    yield Finding(_name(road), status, least, slow.speed, message, remedies=remedies, cites=cite("through_speed_share"))


def _way(at: MeasuredJunction, leg: Leg) -> Way:
    return leg_way(at.junction, leg, at.surface.lengths[leg.name], at.grading)


def _approach(at: MeasuredJunction, leg: Leg) -> Span:
    """Where a leg's traffic brakes for the junction, or waits at it."""
    line, standard = at.junction.mouths[leg.name].chainage, at.standard
    landing = line + standard["landing_length"]
    if not leg.major:
        return line, landing
    stopping = stopping_distance(leg.speed, standard, urban=leg.spec.section.urban)
    return 0, max(landing, min(stopping, at.surface.lengths[leg.name]))


def _legs(at: MeasuredJunction) -> list[Leg]:
    return list(at.junction.legs)


def _lacking(at: MeasuredJunction, bare: list[Leg]) -> Phrase | None:
    if at.grading:
        return None
    if len(bare) == len(at.junction.legs) or not any(leg.spec.profile for leg in at.junction.legs):
        return NO_HEIGHTS if bare else None
    return on_legs([leg.name for leg in bare], NO_HEIGHTS)


def _approaches_without_heights(at: MeasuredJunction) -> Phrase | None:
    return _lacking(
        at, [leg for leg in _legs(at) if not (leg.spec.profile and leg.spec.profile.within(_approach(at, leg)))]
    )


@rule(
    "junction.grade",
    say("Approach grade"),
    unit="%",
    protects="An approach on which vehicles cannot stop short of the junction, or start away from it briskly.",
    method="The steepest grade of the major road within its stopping distance of the centre, and of a minor road on "
    "the landing before its line. Up to the limit, it warns. Whether it drains is judged with [levels].",
    values=(*_MAJOR.names, *LANDING.names, "landing_length"),
    each=_legs,
    lacks=_approaches_without_heights,
)
def approach_grade(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    limits = _MAJOR if leg.major else LANDING
    yield from grade_findings(_way(at, leg), [_approach(at, leg)], limits, limits)


def _at_centre(leg: Leg) -> Profile | None:
    """Its profile, if that reaches the centre."""
    profile = leg.spec.profile
    return profile if profile and profile.span[0] <= SHORT_BY < profile.span[1] else None


def _roads_without_heights(at: MeasuredJunction) -> Phrase | None:
    return _lacking(at, [leg for road in _roads(at) for leg in road if not _at_centre(leg)])


def _carry_through(road: _Road, grades: list[float], standard: Standard) -> Iterator[Remedy]:
    """`grades` rise away from the centre, so that they cancel on a road with no break."""
    (flatter, _), (_, steeper) = sorted(zip(grades, road, strict=True), key=lambda pair: abs(pair[0]))
    grade, plain = round(-100 * flatter, 6) + 0.0, steeper.spec.profile and steeper.spec.profile.endless
    words = say("Carry one grade through: grade = {grade:.3g} on leg {name}.", grade=grade, name=steeper.name)
    yield Remedy(words, on_leg(steeper, grade=grade) if plain else ())
    speed, change = max(leg.speed for leg in road), sum(grades)
    radius = standard.at("sag_radius" if change > 0 else "crest_radius", speed)
    length = round_up(max(radius * abs(change), standard.at("vertical_curve", speed)), 1)
    yield Remedy(say("Give the road one profile, with a vertical curve of {length:g} m here.", length=length))


@rule(
    "junction.grade_break",
    say("Grade break at the centre"),
    unit="%",
    protects="Two legs of one road that meet in a kink, with no vertical curve.",
    method="The change of grade from one leg to the other at the centre. On the major road a slight break warns, and "
    "any more fails. A minor road may cross the major road's crown, and warns beyond that.",
    values=("slight_grade_break", "crossfall"),
    each=_roads,
    lacks=_roads_without_heights,
)
def grade_break(at: MeasuredJunction, road: _Road) -> Iterator[Finding]:
    grades = [profile.grade(0) for leg in road if (profile := _at_centre(leg))]
    if at.grading:  # The other roads follow the through road's crossfall, which is judged as a roll-over.
        grades = [at.grading.levels(leg).profile.grade(0) for leg in road if leg.name not in at.grading.ties]
    if len(grades) < len(road):
        return
    change, standard = round(100 * abs(sum(grades)), 6), at.standard
    if _is_major(road):
        allowed, table = 0.0, "slight_grade_break"
        status = at_most(change, 100 * NO_BREAK, standard[table])
    else:
        allowed, table = 2 * standard["crossfall"], "crossfall"
        status = at_most(change, allowed, math.inf)
    message = say("The grade of road {name} changes by {change:.3g}% at the centre.", name=_name(road), change=change)
    remedies = _carry_through(road, grades, standard)
    yield Finding(_name(road), status, allowed, change, message, remedies=remedies, cites=cite(table))


def _own_levels(at: MeasuredJunction) -> dict[str, float]:
    """At the centre, by leg. A plain grade has no level of its own."""
    profiles = {leg.name: _at_centre(leg) for leg in at.junction.legs}
    return {name: profile.height(0) for name, profile in profiles.items() if profile and not profile.endless}


def _centre_levels(at: MeasuredJunction) -> list[dict[str, float]]:
    """A finished surface has its own rule about steps."""
    return [levels] if len(levels := _own_levels(at)) > 1 and not at.grading else []


def _without_centre_levels(at: MeasuredJunction) -> Phrase | None:
    bare = [leg for leg in _legs(at) if not _at_centre(leg)]
    if not any(leg.spec.profile for leg in bare):
        return _lacking(at, bare)
    return on_legs([leg.name for leg in bare], say("No profile reaches the centre."))


@rule(
    "junction.level",
    say("Step at the centre"),
    unit="m",
    protects="Roads whose profiles do not meet, though they are drawn and their sight is judged as if they did.",
    method="The highest of the legs' profiles at the centre, less the lowest. It warns, since each may have been "
    "given from a datum of its own.",
    values=("level_tolerance",),
    each=_centre_levels,
    lacks=_without_centre_levels,
)
def level(at: MeasuredJunction, levels: dict[str, float]) -> Iterator[Finding]:
    (low, *_, high), tolerance = sorted(levels, key=lambda name: levels[name]), at.standard["level_tolerance"]
    step = levels[high] - levels[low]
    message = say(
        "At the centre leg {high} is at {upper:.3f} and leg {low} at {lower:.3f}.",
        high=high,
        upper=levels[high],
        low=low,
        lower=levels[low],
    )
    meet = Remedy(say("Close the step of {step:.3f} m between the profiles.", step=step))
    yield Finding("*", at_most(step, tolerance, math.inf), tolerance, step, message, remedies=[meet])


@rule(
    "junction.level_reach",
    say("Profile short of the centre"),
    unit="%",
    protects="A leg whose profile starts beyond the centre, at a level from which it cannot meet the other roads.",
    method="The grade from the first level of such a profile to the level that the other legs have at the centre. "
    "Steeper than an approach may be, it warns; and so it does if no other leg has a level there.",
    values=("major_grade_limit", "minor_grade_limit"),
    each=_legs,
)
def level_reach(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    if (profile := leg.spec.profile) is None or (start := profile.span[0]) <= SHORT_BY:
        return
    table, first = "major_grade_limit" if leg.major else "minor_grade_limit", profile.height(start)
    limit, levels = at.standard[table], _own_levels(at).values()
    grade = max((100 * abs(first - level) / start for level in levels), default=None)
    message = say(
        "The profile of leg {leg} starts {start:.1f} m from the centre, at {level:.3f}. {join}",
        leg=leg.name,
        start=start,
        level=first,
        join=say("No other leg has a level at the centre.")
        if grade is None
        else say("It needs a grade of {grade:.1f}% to meet the other legs.", grade=grade),
    )
    status = "warn" if grade is None else at_most(grade, limit, math.inf)
    extend = Remedy(say("Carry the profile to the centre, at the level of the other legs."))
    yield Finding(leg.name, status, limit, grade, message, remedies=[extend], cites=cite(table))
