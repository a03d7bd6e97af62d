"""The lengths of turning lanes, and of the waiting areas ahead of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.terms import SIDES
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.turn_lanes import TurnLane, deceleration_table
from cadgen.layouts.intersection.waiting_areas import WaitingArea, waiting_areas
from cadgen.standards import Citations, cite
from cadgen.words import Phrase, say

OnLeg = tuple[Leg, TurnLane]


def _turn_lanes(at: MeasuredJunction) -> list[OnLeg]:
    return [(leg, lane) for leg in at.junction.legs for lane in at.junction.turn_lanes[leg.name]]


def _length(part: OnLeg, key: str, name: Phrase, required: float, cites: Citations) -> Finding:
    """`key` is the config's name for the length, and the lane's."""
    leg, lane = part
    provided, least = getattr(lane, key), round_up(required, 1)
    lengthen = say("Set {key} = {length:g} on leg {leg}.", key=key, length=least, leg=leg.name)
    return Finding(
        subject=f"{leg.name} {lane.move}",
        status=at_least(provided, required),
        required=required,
        provided=provided,
        message=say(
            "{part} of the {side}-turn lane on leg {leg}: {length:g} m.",
            part=name,
            side=SIDES[lane.move],
            leg=leg.name,
            length=provided,
        ),
        remedies=[Remedy(lengthen, on_leg(leg, **{key: least}))],
        cites=cites,
    )


@rule(
    "turn_lane.storage",
    say("Storage"),
    unit="m",
    protects="A queue of turning traffic that spills into the through lanes.",
    method="The lane's storage, against its 95th-percentile queue or the least length, whichever is longer.",
    values=("least_storage", "queue_spacing"),
    each=_turn_lanes,
)
def storage(at: MeasuredJunction, part: OnLeg) -> Iterator[Finding]:
    least, spacing, queue = at.standard["least_storage"], at.standard["queue_spacing"], part[1].queue
    required, cites = max(queue, least), cite("queue_spacing" if queue > least else "least_storage")
    working = say(
        "Storage = the larger of {least:g} m and the 95% queue, {cars:g} cars x {spacing:g} m = {storage:g} m",
        least=least,
        cars=round(queue / spacing),
        spacing=spacing,
        storage=required,
    )
    yield replace(_length(part, "storage", storage.title, required, cites), working=[working])


@rule(
    "turn_lane.deceleration",
    say("Deceleration"),
    unit="m",
    protects="Turning traffic that has to brake in the through lanes.",
    method="The length at full width between the taper and the storage.",
    values=("deceleration_major", "deceleration_minor"),
    each=_turn_lanes,
)
def deceleration(at: MeasuredJunction, part: OnLeg) -> Iterator[Finding]:
    table, speed = deceleration_table(part[0]), part[0].speed
    yield _length(part, "deceleration", deceleration.title, at.standard.at(table, speed), cite(table, at=speed))


@rule(
    "turn_lane.taper",
    say("Taper"),
    unit="m",
    protects="A turning lane that opens too abruptly to be entered at speed.",
    method="The length over which the lane opens.",
    values=("lane_taper",),
    each=_turn_lanes,
)
def taper(at: MeasuredJunction, part: OnLeg) -> Iterator[Finding]:
    speed = part[0].speed
    yield _length(part, "taper", taper.title, at.standard.at("lane_taper", speed), cite("lane_taper", at=speed))


def _waiting_areas(at: MeasuredJunction) -> Iterable[WaitingArea]:
    return waiting_areas(at.junction)


@rule(
    "left_waiting_area.length",
    say("Left-turn waiting area"),
    unit="m",
    protects="A waiting area that holds no car clear of the opposing through traffic.",
    method="From the crosswalk along the turn, until the opposing through lanes or the junction's centre.",
    values=("bay_car_length",),
    each=_waiting_areas,
)
def waiting_area(at: MeasuredJunction, area: WaitingArea) -> Iterator[Finding]:
    least, leg, length = at.standard["bay_car_length"], area.leg, area.edge.length
    move = round(least - length + 0.5, 1)
    back = say("Move the stop line of leg {leg} back {move:g} m.", leg=leg.name, move=move)
    yield Finding(
        subject=leg.name,
        status=at_least(length, least),
        required=least,
        provided=length,
        message=say(
            "Leg {leg} has {length:g} m for a waiting area, clear of the opposing through lanes. One that holds no "
            "car is not painted.",
            leg=leg.name,
            length=round(length, 2),
        ),
        remedies=[Remedy(back, on_leg(leg, stop_line=round_up(at.junction.mouths[leg.name].chainage + move, 0.1)))],
    )
