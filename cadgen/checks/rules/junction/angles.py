"""The crossing angle of each minor leg, against the driver's vision and against the code."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.angles import (
    SeenAngle,
    acute_angle,
    lacking_vision,
    leg_crossings,
    leg_limit,
    seen_angle,
    vision_binds,
)
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import lower_speed, on_junction, on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.terms import figure
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec, is_short_form
from cadgen.geometry.roots import round_up
from cadgen.solve.angle import MinimumAngle, minimum_angle
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import cite
from cadgen.words import Phrase, say


def _specs(at: MeasuredJunction) -> list[LegSpec]:
    return [leg.spec for leg in at.junction.legs]


def _minor_legs(at: MeasuredJunction) -> list[LegSpec]:
    return [leg for leg in _specs(at) if not leg.major] if any(leg.major for leg in _specs(at)) else []


@rule(
    "angle.vision",
    say("Angle, by vision"),
    unit="deg",
    protects="A moving driver who cannot turn far enough to see the major road's traffic in time to stop.",
    method="The paper's through and left-turn models give the least angle; the larger, rounded up to 5°, passes, and "
    "the exact value warns. It does not bind a driver who must stop or obey a signal.",
    values=("stopping_sight", "field_of_view"),
    each=_minor_legs,
)
def vision(at: MeasuredJunction, leg: LegSpec) -> Iterator[Finding]:
    site, legs = at.site, _specs(at)
    if (limit := leg_limit(leg, legs, site, at.standard)) is None:
        return
    seen = seen_angle(leg, legs, at.sighted.triangles, site)
    angle = seen.drawn if seen.felt is None else seen.felt
    major_speed = max(other.section.speed for other in legs if other.major and other.lanes_in)
    required = limit.recommended if vision_binds(site) and seen.felt is not None else None
    tables = ("stopping_sight", "field_of_view")
    yield Finding(
        subject=leg.name,
        status=at_least(angle, required, limit.exact),
        required=required,
        provided=angle,
        message=_vision_words(site, leg, seen, limit),
        title=say("Equivalent angle, by vision") if seen.is_equivalent else None,
        working=list(_vision_working(at, leg.section.speed, major_speed, limit)),
        remedies=_vision_remedies(at, leg, angle, required or 0, seen.is_equivalent),
        cites=cite(*tables, at=leg.section.speed) + cite(*tables, at=major_speed),
    )


def _vision_words(site: IntersectionKeys, leg: LegSpec, seen: SeenAngle, limit: MinimumAngle) -> Phrase:
    if not vision_binds(site):
        return say("The vision limit does not bind a driver who must stop or obey a signal.")
    if seen.felt is None:
        return say(
            "Leg {leg} meets the major road at {angle:.2f}°, on its driver's right. That side is judged from the bay, "
            "at a standstill, so the vision limit does not bind.",
            leg=leg.name,
            angle=seen.drawn,
        )
    if limit.recommended is None:
        return say("At these speeds vision sets no limit on the angle.")
    if seen.is_equivalent:
        return say(
            "Leg {leg} meets the major road at {angle:.2f}°, but on the curves its driver looks as if from straight "
            "roads at an equivalent angle of {felt:.2f}°. The field of view needs {exact:.2f}°, rounded up to "
            "{required:g}°.",
            leg=leg.name,
            angle=seen.drawn,
            felt=seen.felt,
            exact=limit.exact,
            required=limit.recommended,
        )
    return say(
        "Leg {leg} meets the major road at {angle:.2f}°; its driver's field of view needs {exact:.2f}°, rounded "
        "up to {required:g}°.",
        leg=leg.name,
        angle=seen.felt,
        exact=limit.exact,
        required=limit.recommended,
    )


def _vision_working(at: MeasuredJunction, speed: float, major_speed: float, limit: MinimumAngle) -> Iterator[Phrase]:
    standard = at.standard
    yield say(
        "Through: 180° - field - asin(S minor x sin field / S major) = 180° - {field:.1f}° - asin({minor:g} x sin "
        "{field:.1f}° / {major:g}) = {result}",
        field=standard.at("field_of_view", speed),
        minor=stopping_distance(speed, standard),
        major=stopping_distance(major_speed, standard),
        result=_limit_words(limit.through),
    )
    yield say(
        "Left turn of R = {radius:g} m: CP sin field = AC sin(180° - field - angle), worst at {speed} km/h, gives "
        "{result}",
        radius=at.site.turn_radius or standard["turn_radius"],
        speed=f"{limit.speed_on_looking:g}" if limit.speed_on_looking else "-",
        result=_limit_words(limit.left_turn),
    )


def _limit_words(angle: float | None) -> Phrase | str:
    return say("no limit") if angle is None else figure(angle, "deg")


def realign(at: MeasuredJunction, leg: LegSpec, required: float = 0) -> Iterator[Remedy]:
    """Nothing for a major leg, a leg that an interchange made, or one that already has the least angle that passes."""
    if leg.major or leg.table is None or leg.keys.realign == "min":
        return
    least = max(required, at.standard["angle_general"])
    words = say('Realign leg {leg} to meet at {least:g}° or more (realign = "min").', leg=leg.name, least=least)
    if is_short_form(at.site) and _is_skew_crossroads(at):
        own = (one for one in at.junction.legs if "realign" in one.spec.own)
        edits = on_junction(at.junction, "minor", realign="min")
        yield Remedy(words, (*edits, *(edit for one in own for edit in on_leg(one, realign="min"))))
    else:
        yield Remedy(words, on_leg(at.junction.leg(leg.name), realign="min"))


def _turn_leg(leg: LegSpec, angle: float, required: float) -> Iterator[Remedy]:
    """Only for a leg that an interchange made, which is not yet built."""
    if leg.table is None and angle < required:
        turn = round_up(required - angle, 0.1)
        yield Remedy(
            say("Turn leg {leg} by {turn:g}° to meet at {required:g}°.", leg=leg.name, turn=turn, required=required)
        )


def _is_skew_crossroads(at: MeasuredJunction) -> bool:
    """Whether there are two minor legs, and both need a better angle."""
    minors, majors = _minor_legs(at), [leg for leg in _specs(at) if leg.major]
    blind = set(lacking_vision(at.junction, at.sighted.triangles))
    skew = {leg.name for leg in minors if at_least(acute_angle(leg, majors), at.standard["angle_general"]) != "pass"}
    return len(minors) == 2 and all(leg.name in blind | skew for leg in minors)


def _vision_remedies(
    at: MeasuredJunction, leg: LegSpec, angle: float, required: float, curved: bool
) -> Iterator[Remedy]:
    crossings, standard = leg_crossings(leg, _specs(at), at.site, at.standard), at.standard

    def suits(speed: int) -> bool:
        slowed = (replace(c, major_speed=speed, minor_speed=min(c.minor_speed, speed)) for c in crossings)
        return all((minimum_angle(crossing, standard).recommended or 0) <= angle for crossing in slowed)

    yield from realign(at, leg, required)
    if curved:
        bent = leg if leg.axis else next(other for other in _specs(at) if other.major and other.axis)
        length = stopping_distance(bent.section.speed, standard)
        yield Remedy(
            say("Straighten leg {leg} over the {length:g} m before the junction.", leg=bent.name, length=length)
        )
    else:
        yield from _turn_leg(leg, angle, required)
    if limit := lower_speed(max(crossing.major_speed for crossing in crossings), suits):
        edits = (edit for one in at.junction.legs if one.speed > limit for edit in on_leg(one, speed=limit))
        yield Remedy(say("Limit the speed on both roads to {speed} km/h.", speed=limit), tuple(edits))
    yield Remedy(
        say(
            'Make the minor road stop (control = "stop"), which needs {least:g}°.', least=standard["angle_constrained"]
        ),
        on_junction(at.junction, control="stop"),
    )


@rule(
    "angle.code",
    say("Angle, by the code"),
    unit="deg",
    protects="A crossing so skew that it is long to cross, hard to see from, and fast to turn through.",
    method="The smallest angle between a minor leg and a major leg. The constrained value warns.",
    values=("angle_general", "angle_constrained"),
    each=_minor_legs,
)
def code(at: MeasuredJunction, leg: LegSpec) -> Iterator[Finding]:
    angle = acute_angle(leg, [other for other in _specs(at) if other.major])
    general, constrained = at.standard["angle_general"], at.standard["angle_constrained"]
    yield Finding(
        subject=leg.name,
        status=at_least(angle, general, constrained),
        required=general,
        provided=angle,
        message=say(
            "Leg {leg} meets the major road at {angle:.2f}°; the code asks {general:g}°, or {constrained:g}° on a "
            "constrained site.",
            leg=leg.name,
            angle=angle,
            general=general,
            constrained=constrained,
        ),
        remedies=(*realign(at, leg), *_turn_leg(leg, angle, general), *_turn_leg(leg, angle, constrained)),
    )
