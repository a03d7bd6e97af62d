"""The splitter islands and acceleration lanes of a rural junction."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.acceleration import KEY, AccelerationLane, can_have_lane, deciding
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.kerbs.splitters import Splitter, hindrance
from cadgen.layouts.intersection.legs import FLAT, Leg
from cadgen.standards import cite
from cadgen.words import Phrase, say


def _asking_for_splitters(at: MeasuredJunction) -> list[Leg]:
    return [leg for leg in at.junction.legs if leg.spec.keys.splitter]


@rule(
    "splitter.missing",
    say("Splitter island not drawn"),
    unit="",
    protects="A splitter island that was asked for, and left out unnoticed.",
    method="Each leg for which one was asked and none is drawn, warns with the reason.",
    basis="user",
    each=_asking_for_splitters,
)
def missing_splitter(_: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    reasons = {
        "major": say("it is on the major road, which takes a median or left_lanes instead"),
        "one_way": say("it is one-way"),
        "median": say("its median already parts its two directions"),
    }
    if why := hindrance(leg.spec):
        message = say(
            "Leg {leg} lacks the splitter island that was asked for: {reason}.", leg=leg.name, reason=reasons[why]
        )
        drop = Remedy(say("Set splitter = false on leg {leg}.", leg=leg.name), on_leg(leg, splitter=False))
        yield Finding(leg.name, "warn", None, None, message, remedies=[drop])


def _splitters(at: MeasuredJunction) -> list[Splitter]:
    return list(at.junction.splitters.values())


@rule(
    "splitter.setback",
    say("Splitter's set-back, at most"),
    unit="m",
    protects="A splitter island so far back, to let left turns pass, that it no longer guides them or shields those "
    "who wait.",
    method="From the leg's line, or its mouth, to the island's nose. More warns.",
    values=("splitter_most_setback",),
    each=_splitters,
)
def splitter_setback(at: MeasuredJunction, splitter: Splitter) -> Iterator[Finding]:
    most, back = at.standard["splitter_most_setback"], splitter.setback
    message = say("The splitter island on leg {leg} begins {back:.1f} m behind its mouth.", leg=splitter.leg, back=back)
    ease = Remedy(say("Widen the roads, square the crossing, or ban the turn that needs it with lane_use."))
    yield Finding(splitter.leg, at_most(back, most, math.inf), most, back, message, remedies=[ease])


def _asking_for_lanes(at: MeasuredJunction) -> list[Leg]:
    """So long as any lane is drawn, the major road's request passes over a leg that no minor leg turns right into."""
    junction = at.junction
    joined = {m.exit for m in junction.movements if m.move == "R" and not m.entry.major}
    return [
        leg
        for leg in junction.legs
        if leg.spec.keys.acceleration_lane
        and (not leg.major or leg in joined or KEY in leg.spec.own or not junction.acceleration_lanes)
    ]


def _why_no_lane(junction: Junction, leg: Leg) -> Phrase | None:
    """None if it has its lane, or if the leg at the turn's other end declined it."""
    corner = corners_of(leg, junction.corners)[leg.major]
    if can_have_lane(corner.entry, corner.exit, junction.movements):
        return None
    if leg.major and corner.entry.major:
        return say("no minor leg lies just before its exit")
    if not corner.exit.major:
        return say("the next leg on its right is not the major road")
    if corner.angle >= FLAT - 1e-9:
        return say("corner {corner} is too flat to be a turn", corner=corner.name)
    return say("no traffic turns right round corner {corner}", corner=corner.name)


@rule(
    "acceleration.missing",
    say("Acceleration lane not drawn"),
    unit="",
    protects="An acceleration lane that was asked for, and left out unnoticed.",
    method="Each leg for which one was asked and none can be drawn, warns with the reason.",
    basis="user",
    each=_asking_for_lanes,
)
def missing_lane(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    if reason := _why_no_lane(at.junction, leg):
        message = say(
            "Leg {leg} lacks the acceleration lane that was asked for: {reason}.", leg=leg.name, reason=reason
        )
        drop = say("Set acceleration_lane = false on leg {leg}.", leg=leg.name)
        yield Finding(leg.name, "warn", None, None, message, remedies=[Remedy(drop, on_leg(leg, **{KEY: False}))])


def _lanes(at: MeasuredJunction) -> list[AccelerationLane]:
    return list(at.junction.acceleration_lanes.values())


@rule(
    "acceleration.length",
    say("Acceleration lane"),
    unit="m",
    protects="Traffic that must merge into the major road before it has gained that road's speed.",
    method="The length at full width, from the end of the corner to the taper, against that for a start at 20 km/h. "
    "An upgrade lengthens it.",
    values=("acceleration_length", "entry_grade_factor"),
    each=_lanes,
)
def lane_length(at: MeasuredJunction, lane: AccelerationLane) -> Iterator[Finding]:
    entry, exit_, required = at.junction.leg(lane.entry), at.junction.leg(lane.exit), lane.tabled * lane.factor
    least, legs = round_up(required, 1), [leg for leg in deciding(entry, exit_) if KEY in leg.spec.own] or [entry]
    names = "/".join(leg.name for leg in legs)
    lengthen = say("Set {key} = {length:g} on leg {leg}.", key=KEY, length=least, leg=names)
    working = say(
        "Length = {tabled:g} m at {speed:g} km/h x {factor:g} for an upgrade of {grade:g}% = {required:g} m",
        tabled=round(lane.tabled, 2),
        speed=exit_.speed,
        factor=lane.factor,
        grade=lane.grade,
        required=round(required, 2),
    )
    yield Finding(
        subject=f"{lane.entry}-{lane.exit}",
        status=at_least(lane.length, required),
        required=required,
        provided=lane.length,
        message=say(
            "The acceleration lane from leg {leg} into leg {exit} is {length:g} m long.",
            leg=lane.entry,
            exit=lane.exit,
            length=lane.length,
        ),
        working=[working],
        remedies=[Remedy(lengthen, tuple(edit for leg in legs for edit in on_leg(leg, **{KEY: least})))],
        cites=cite("acceleration_length", at=exit_.speed) + cite("entry_grade_factor", at=lane.grade),
    )


@rule(
    "acceleration.taper",
    say("Acceleration lane's taper"),
    unit="m",
    protects="An acceleration lane that closes too abruptly to be left at speed.",
    method="The length over which the lane closes.",
    values=("lane_taper",),
    each=_lanes,
)
def lane_taper(at: MeasuredJunction, lane: AccelerationLane) -> Iterator[Finding]:
    leg = at.junction.leg(lane.exit)
    required = at.standard.at("lane_taper", leg.speed)
    lengthen = say("Set {key} = {length:g} on leg {leg}.", key="taper", length=required, leg=leg.name)
    yield Finding(
        subject=f"{lane.entry}-{lane.exit}",
        status=at_least(lane.taper, required),
        required=required,
        provided=lane.taper,
        message=say("The acceleration lane on leg {leg} closes over {length:g} m.", leg=leg.name, length=lane.taper),
        remedies=[Remedy(lengthen, on_leg(leg, taper=required))],
        cites=cite("lane_taper", at=leg.speed),
    )
