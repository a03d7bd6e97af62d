"""What each driver at a junction can see."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.angles import vision_binds
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.outlooks import Outlook
from cadgen.checks.missing import without_survey
from cadgen.checks.remedies import clear, on_leg, speed_limit
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.angles import realign
from cadgen.checks.terms import subject_words
from cadgen.geometry.element import wrap
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.acceleration import can_have_lane
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.triangles import StopSight, Triangle, hardest_looks
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import Standard
from cadgen.words import Phrase, say

_SLOWEST = 10
"""The lowest speed that a junction may be given."""


def _moving_looks(at: MeasuredJunction) -> list[Triangle]:
    moving = [t for t in at.sighted.triangles if not t.stopped and t.kind != "slip"]
    return hardest_looks(moving) if vision_binds(at.site) else []


@rule(
    "sight.field",
    say("Field of view"),
    unit="deg",
    protects="A moving driver who must look further aside than the eyes and head allow at that speed.",
    method="The angle from straight ahead to the other car, on the lanes as drawn, with both a stopping distance "
    "from the conflict point.",
    values=("stopping_sight", "urban_sight", "crossing_sight", "field_of_view"),
    each=_moving_looks,
)
def field_of_view(at: MeasuredJunction, look: Triangle) -> Iterator[Finding]:
    name, field, (own, other) = look.leg.name, math.radians(look.field), (look.own_run, look.other_run)
    apart = abs(wrap(own.heading(own.start) - other.heading(other.start)))
    needed = math.pi - field - math.asin(min(own.length * math.sin(field) / other.length, 1))
    minor = look.other if look.leg.major else look.leg
    turn = round_up(max(math.degrees(needed - apart), look.look_angle - look.field), 1)
    opening = say(
        "Open the angle between legs {leg} and {other} by about {turn:g}°.", leg=name, other=look.other.name, turn=turn
    )
    yield Finding(
        subject=name,
        status=at_most(look.look_angle, look.field),
        required=look.look_angle,
        provided=look.field,
        message=say(
            "The driver on leg {leg} must look {look:.1f}° aside to see leg {other}, and can see {field:.1f}°.",
            leg=name,
            look=look.look_angle,
            other=look.other.name,
            field=look.field,
        ),
        working=[
            say(
                "Measured at the eye, {own:.1f} m before the conflict point, to a car {other:.1f} m before it; "
                "the sight line is {length:.2f} m.",
                own=own.length,
                other=other.length,
                length=look.length,
            )
        ],
        remedies=[*(realign(at, minor.spec) if look.leg.major != look.other.major else ()), Remedy(opening)],
        cites=look.cites,
    )


def _triangle_outlooks(at: MeasuredJunction) -> list[Outlook]:
    return [found for seen, found in at.sighted.outlooks.items() if isinstance(seen, Triangle) and seen.kind != "slip"]


@rule(
    "sight.clear",
    say("Sight triangle clear"),
    unit="m",
    protects="An obstacle, a crest, a barrier or a bridge that hides a car inside a sight triangle.",
    method="From the driver's eye, a car is moved back along the other lane to the first place where it is hidden.",
    values=("stopping_sight", "urban_sight", "crossing_sight", "stopped_eye_distance"),
    each=_triangle_outlooks,
    lacks=without_survey,
)
def triangle_clear(at: MeasuredJunction, outlook: Outlook) -> Iterator[Finding]:
    yield _outlook_finding(outlook, at.standard)


def _slip_outlooks(at: MeasuredJunction) -> list[Outlook]:
    return [found for seen, found in at.sighted.outlooks.items() if isinstance(seen, Triangle) and seen.kind == "slip"]


def _slips_without_survey(at: MeasuredJunction) -> Phrase | None:
    return without_survey(at) if any(triangle.kind == "slip" for triangle in at.sighted.triangles) else None


@rule(
    "sight.slip",
    say("Sight from the slip lane"),
    unit="m",
    protects="Something on or beside an island that hides, from its slip lane, the traffic which that lane joins.",
    method="From a driver at the slip lane's line, back along the fastest stream that it joins. Where it runs into an "
    "acceleration lane it has no line, and both drivers are a stopping distance from the island's tip.",
    values=("crossing_sight", "stopping_sight", "urban_sight"),
    each=_slip_outlooks,
    lacks=_slips_without_survey,
)
def from_slip(at: MeasuredJunction, outlook: Outlook) -> Iterator[Finding]:
    yield _outlook_finding(outlook, at.standard)


def _stopped_looks(at: MeasuredJunction) -> list[Triangle]:
    return hardest_looks([triangle for triangle in at.sighted.triangles if triangle.stopped])


@rule(
    "sight.standing_field",
    say("Field of a stopped driver"),
    unit="deg",
    protects="A stopped driver who must twist round, or use a mirror, to see what comes. Older drivers and those in "
    "vans often cannot.",
    method="The angle from straight ahead to the other car, from a stop line, a waiting bay or a slip lane. More than "
    "the standing field warns.",
    values=("standing_field",),
    each=_stopped_looks,
)
def standing_field(at: MeasuredJunction, look: Triangle) -> Iterator[Finding]:
    place = f"{look.leg.name} slip" if look.kind == "slip" else look.leg.name
    square = say(
        "Turn the place where that driver waits by about {turn:g}°, towards square with leg {other}.",
        turn=round_up(look.look_angle - look.field, 1),
        other=look.other.name,
    )
    yield Finding(
        subject=place,
        status=at_most(look.look_angle, look.field, math.inf),
        required=look.look_angle,
        provided=look.field,
        message=say(
            "A driver stopped at {place} must look {look:.1f}° round to see leg {other}, and can see {field:.1f}°.",
            place=subject_words(place),
            look=look.look_angle,
            other=look.other.name,
            field=look.field,
        ),
        remedies=[*_merge_instead(at.junction, look), Remedy(square)],
    )


def _merge_instead(junction: Junction, look: Triangle) -> Iterator[Remedy]:
    corner = corners_of(look.leg, junction.corners)[0]
    if look.kind == "slip" and can_have_lane(corner.entry, corner.exit, junction.movements):
        declined = [leg for leg in (corner.entry, corner.exit) if "acceleration_lane" in leg.spec.own] or [look.leg]
        words = say(
            "Set acceleration_lane = true on leg {leg}, so that its slip lane merges and need not stop.",
            leg="/".join(leg.name for leg in declined),
        )
        yield Remedy(words, tuple(edit for leg in declined for edit in on_leg(leg, acceleration_lane=True)))


def _stop_lines_without_survey(at: MeasuredJunction) -> Phrase | None:
    return without_survey(at) if at.sighted.stops and at.site.control == "signal" else None


def _stop_outlooks(at: MeasuredJunction) -> list[Outlook]:
    return [
        found for seen, found in at.sighted.outlooks.items() if isinstance(seen, StopSight) and not seen.to_crosswalk
    ]


@rule(
    "sight.stop_line",
    say("Sight of the stop line"),
    unit="m",
    protects="A signal's stop line that is hidden until it is too late to stop.",
    method="From the stop line, back along the outer lane to the first eye that cannot see it.",
    values=("stopping_sight", "urban_sight"),
    each=_stop_outlooks,
    lacks=_stop_lines_without_survey,
)
def stop_line_seen(at: MeasuredJunction, outlook: Outlook) -> Iterator[Finding]:
    yield _outlook_finding(outlook, at.standard)


def _crosswalks_without_survey(at: MeasuredJunction) -> Phrase | None:
    return without_survey(at) if any(stop.to_crosswalk for stop in at.sighted.stops) else None


def _crosswalk_outlooks(at: MeasuredJunction) -> list[Outlook]:
    return [found for seen, found in at.sighted.outlooks.items() if isinstance(seen, StopSight) and seen.to_crosswalk]


@rule(
    "crossing.sight",
    say("Sight of the crosswalk"),
    unit="m",
    protects="A crosswalk with no signals that is hidden until it is too late to stop.",
    method="From the crosswalk, back along the outer lane to the first eye that cannot see it.",
    values=("stopping_sight", "urban_sight"),
    each=_crosswalk_outlooks,
    lacks=_crosswalks_without_survey,
)
def crosswalk_seen(at: MeasuredJunction, outlook: Outlook) -> Iterator[Finding]:
    yield _outlook_finding(outlook, at.standard)


def _outlook_finding(outlook: Outlook, standard: Standard) -> Finding:
    if outlook.blocker is None:
        message = say(
            "Nothing blocks sight {subject} over the {required:.1f} m required.",
            subject=outlook.subject,
            required=outlook.required,
        )
    else:
        message = say(
            "Sight {subject} is blocked by {blocker}: {available:.1f} m is available of the {required:.1f} m required.",
            subject=outlook.subject,
            blocker=outlook.blocker,
            available=outlook.available,
            required=outlook.required,
        )
    return Finding(
        subject=outlook.subject,
        status=at_least(outlook.available, outlook.required),
        required=outlook.required,
        provided=outlook.available,
        message=message,
        working=[say("Measured along the lane, to the first place that cannot be seen.")],
        remedies=_open_up(outlook, standard),
        cites=outlook.cites,
    )


def _open_up(outlook: Outlook, standard: Standard) -> Iterator[Remedy]:
    yield from map(clear, outlook.clearances)
    if not outlook.clearances:
        short = outlook.required - outlook.available
        yield Remedy(say("Regrade or open up the ground to gain {short:.1f} m of sight.", short=short))
    if outlook.speed:
        yield from speed_limit(outlook.speed, lambda v: stopping_distance(v, standard) <= outlook.available, _SLOWEST)
