"""The crossing angle of each minor leg, against the driver's vision and against the code."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadgen.config.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec, leg_specs
from cadgen.geometry.element import wrap
from cadgen.geometry.roots import round_up
from cadgen.layouts.checks import Check, at_least, at_most, figure
from cadgen.layouts.intersection.sight import Triangle, hardest_looks
from cadgen.solve.angle import Crossing, MinimumAngle, minimum_angle
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import Standard, weakest
from cadgen.words import Phrase, say

_FROM_THE_BAY = say(
    "The angle is that on the driver's left: traffic on the right is judged from the bay, at a standstill."
)


def vision_binds(site: IntersectionKeys) -> bool:
    """The limit is for a driver who decides on the move, not for one who must stop or obeys a signal."""
    return site.control in ("uncontrolled", "yield")


def crossing_angle(site: IntersectionKeys, standard: Standard) -> float:
    """The short form's angle, solved if it is "min"."""
    if site.angle != "min":
        return site.angle
    legs = leg_specs(site, standard)
    limits = (
        [leg_limit(leg, legs, site, standard) for leg in legs] if vision_binds(site) and not site.waiting_bay else []
    )
    return max([standard["angle_constrained"], *(limit.recommended or 0 for limit in limits if limit)])


def leg_limit(leg: LegSpec, legs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard) -> MinimumAngle | None:
    """The minimum angle of a minor approach, against whichever major approach asks more."""
    limits = (minimum_angle(crossing, standard) for crossing in _crossings(leg, legs, site, standard))
    return max(limits, key=lambda limit: (limit.exact or 0, limit.left_turn or 0, limit.through or 0), default=None)


def _crossings(leg: LegSpec, legs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard) -> list[Crossing]:
    found = (
        Crossing(
            major_speed=major.section.speed,
            minor_speed=leg.section.speed,
            major_lanes=major.lanes_in,
            major_lane_width=major.section.lane_width,
            minor_lane_width=leg.section.lane_width,
            median=major.section.reserve,
            turn_radius=site.turn_radius or standard["turn_radius"],
        )
        for major in legs
        if major.major and major.lanes_in and leg.lanes_in and not leg.major
    )
    return list(dict.fromkeys(found))


def acute_angle(leg: LegSpec, others: Sequence[LegSpec]) -> float:
    """The smallest angle between a leg and any of the others."""
    return min(round(abs(math.remainder(leg.bearing - other.bearing, 360)), 9) for other in others)


def angle_checks(
    legs: Sequence[LegSpec], triangles: Sequence[Triangle], site: IntersectionKeys, standard: Standard
) -> Iterator[Check]:
    majors = [leg for leg in legs if leg.major]
    for leg in legs:
        if not leg.major and majors:
            if limit := leg_limit(leg, legs, site, standard):
                yield _vision_check(leg, legs, _seen_angle(leg, legs, triangles, site), limit, site, standard)
            yield _code_check(leg, acute_angle(leg, majors), standard)


def _seen_angle(leg: LegSpec, legs: Sequence[LegSpec], triangles: Sequence[Triangle], site: IntersectionKeys) -> float:
    """The angle that matters to the driver. On curves it is that of straight roads with the same look angle."""
    majors = [other for other in legs if other.major and other.lanes_in]
    if site.waiting_bay:  # Traffic from the right is judged from the bay, at a standstill.
        majors = [major for major in majors if (leg.bearing - major.bearing) % 360 > 180] or majors
    moving = [t for t in triangles if t.leg.name == leg.name and t.other.major and not t.stopped]
    if not (vision_binds(site) and moving and any(spec.axis for spec in (leg, *majors))):
        return acute_angle(leg, majors)
    looks = ((math.radians(t.look_angle), t.own_run.length / t.other_run.length) for t in moving)
    return round(min(180 - math.degrees(look + math.asin(min(ratio * math.sin(look), 1))) for look, ratio in looks), 3)


def _vision_check(
    leg: LegSpec, legs: Sequence[LegSpec], angle: float, limit: MinimumAngle, site: IntersectionKeys, standard: Standard
) -> Check:
    speed, major_speed = leg.section.speed, max(other.section.speed for other in legs if other.major and other.lanes_in)
    required = limit.recommended if vision_binds(site) else None
    if not vision_binds(site):
        message = say("The vision limit does not bind a driver who must stop or obey a signal.")
    elif required is None:
        message = say("At these speeds vision sets no limit on the angle.")
    else:
        message = say(
            "Leg {leg} meets the major road at {angle:.2f}°; its driver's field of view needs {exact:.2f}°, rounded "
            "up to {required:g}°.",
            leg=leg.name,
            angle=angle,
            exact=limit.exact,
            required=required,
        )
    status = at_least(angle, required, limit.exact)
    through = say(
        "Through: 180° - field - asin(S minor x sin field / S major) = 180° - {field:.1f}° - asin({minor:g} x sin "
        "{field:.1f}° / {major:g}) = {result}",
        field=standard.at("field_of_view", speed),
        minor=stopping_distance(speed, standard),
        major=stopping_distance(major_speed, standard),
        result=_limit_words(limit.through),
    )
    left = say(
        "Left turn of R = {radius:g} m: CP sin field = AC sin(180° - field - angle), worst at {speed} km/h, gives "
        "{result}",
        radius=site.turn_radius or standard["turn_radius"],
        speed=f"{limit.speed_on_looking:g}" if limit.speed_on_looking else "-",
        result=_limit_words(limit.left_turn),
    )
    return Check(
        id="angle.vision",
        title=say("Angle, by vision"),
        subject=leg.name,
        status=status,
        required=required,
        provided=angle,
        unit="deg",
        basis=weakest(
            *(standard.basis(t, v) for t in ("stopping_sight", "field_of_view") for v in (speed, major_speed))
        ),
        message=message,
        working=(through, left, *[_FROM_THE_BAY] * bool(site.waiting_bay)),
        remedies=()
        if status == "pass"
        else (_turn_leg(leg, angle, required or 0), *_slower(leg, legs, angle, site, standard)),
    )


def _limit_words(angle: float | None) -> Phrase | str:
    return say("no limit") if angle is None else figure(angle, "deg")


def _turn_leg(leg: LegSpec, angle: float, required: float) -> Phrase:
    turn = round_up(required - angle, 0.1)
    return say("Turn leg {leg} by {turn:g}° to meet at {required:g}°.", leg=leg.name, turn=turn, required=required)


def _slower(
    leg: LegSpec, legs: Sequence[LegSpec], angle: float, site: IntersectionKeys, standard: Standard
) -> Iterator[Phrase]:
    crossings = _crossings(leg, legs, site, standard)
    for speed in range(math.ceil(max(c.major_speed for c in crossings) / 10) * 10 - 10, 10, -10):
        slowed = (replace(c, major_speed=speed, minor_speed=min(c.minor_speed, speed)) for c in crossings)
        if all((minimum_angle(crossing, standard).recommended or 0) <= angle for crossing in slowed):
            yield say("Limit the speed on both roads to {speed} km/h.", speed=speed)
            break
    yield say(
        'Make the minor road stop (control = "stop"), which needs {least:g}°.', least=standard["angle_constrained"]
    )


def _code_check(leg: LegSpec, angle: float, standard: Standard) -> Check:
    general, constrained = standard["angle_general"], standard["angle_constrained"]
    return Check(
        id="angle.code",
        title=say("Angle, by the code"),
        subject=leg.name,
        status=at_least(angle, general, constrained),
        required=general,
        provided=angle,
        unit="deg",
        basis=weakest(standard.basis("angle_general"), standard.basis("angle_constrained")),
        message=say(
            "Leg {leg} meets the major road at {angle:.2f}°; the code asks {general:g}°, or {constrained:g}° on a "
            "constrained site.",
            leg=leg.name,
            angle=angle,
            general=general,
            constrained=constrained,
        ),
        remedies=tuple(_turn_leg(leg, angle, limit) for limit in (general, constrained) if angle < limit),
    )


def look_checks(triangles: Sequence[Triangle], site: IntersectionKeys) -> Iterator[Check]:
    """The angle through which each moving driver must really look, on the geometry as drawn."""
    for worst in hardest_looks([t for t in triangles if not t.stopped]) if vision_binds(site) else ():
        name = worst.leg.name
        field, runs = math.radians(worst.field), (worst.own_run, worst.other_run)
        apart = abs(wrap(runs[0].heading(runs[0].start) - runs[1].heading(runs[1].start)))
        needed = math.pi - field - math.asin(min(runs[0].length * math.sin(field) / runs[1].length, 1))
        turn = max(math.degrees(needed - apart), worst.look_angle - worst.field)
        yield Check(
            id="sight.field",
            title=say("Field of view"),
            subject=name,
            status=at_most(worst.look_angle, worst.field),
            required=worst.look_angle,
            provided=worst.field,
            unit="deg",
            basis=worst.basis,
            message=say(
                "The driver on leg {leg} must look {look:.1f}° aside to see leg {other}, and can see {field:.1f}°.",
                leg=name,
                look=worst.look_angle,
                other=worst.other.name,
                field=worst.field,
            ),
            working=(
                say(
                    "Measured at the eye, {own:.1f} m before the conflict point, to a car {other:.1f} m before it; "
                    "the sight line is {length:.2f} m.",
                    own=runs[0].length,
                    other=runs[1].length,
                    length=worst.length,
                ),
            ),
            remedies=(
                say(
                    "Open the angle between legs {leg} and {other} by about {turn:g}°.",
                    leg=name,
                    other=worst.other.name,
                    turn=round_up(turn, 1),
                ),
            ),
        )
