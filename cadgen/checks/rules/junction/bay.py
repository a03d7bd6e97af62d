"""The central waiting bay."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.missing import without_flows
from cadgen.checks.remedies import on_junction
from cadgen.checks.rule import Finding, rule
from cadgen.geometry.roots import least_multiple, round_down
from cadgen.layouts.intersection.junction import Junction
from cadgen.solve.bay import WIDEST_STRIP
from cadgen.words import Phrase, say


def _bays(at: MeasuredJunction) -> Iterable[str]:
    return at.junction.bays


def _bay_without_flows(at: MeasuredJunction) -> Phrase | None:
    return without_flows(at) if at.junction.bays else None


def _set_width(junction: Junction, width: float) -> Remedy:
    return Remedy(
        say("Set waiting_bay.width = {width:g}.", width=width), on_junction(junction, "waiting_bay", width=width)
    )


@rule(
    "bay.length",
    say("Waiting lane length"),
    unit="m",
    protects="A car that waits in the bay with its tail in the major road's traffic.",
    method="The length at full width of a waiting lane, across the central strip at the crossing's angle.",
    values=("bay_car_length",),
    each=_bays,
)
def length(at: MeasuredJunction, name: str) -> Iterator[Finding]:
    bay = at.junction.bays[name]
    wider = least_multiple(lambda width: replace(bay, width=width).cars > 0, 0.1, bay.width, WIDEST_STRIP)
    if bay.cars:
        message = say(
            "Each waiting lane of leg {leg} is {length:.2f} m long and holds {cars} car(s).",
            leg=name,
            length=bay.length,
            cars=bay.cars,
        )
    else:
        message = say(
            "No car fits in the waiting lanes of leg {leg}, which are {length:.2f} m long.", leg=name, length=bay.length
        )
    working = say(
        "L / sin a - D / tan a = {width:g} / sin {angle:g}° - {lane:g} / tan {angle:g}° = {length:.2f} m",
        width=bay.width,
        angle=round(min(bay.angle, 180 - bay.angle), 2),
        lane=bay.lane_width,
        length=bay.length,
    )
    yield Finding(
        subject=name,
        status=at_least(bay.length, bay.car_length),
        required=bay.car_length,
        provided=bay.length,
        message=message,
        working=[working],
        remedies=[_set_width(at.junction, wider or WIDEST_STRIP)],
    )


@rule(
    "bay.side",
    say("Angle on the right, at most"),
    unit="deg",
    protects="A bay built to cure a blind side that lies on the driver's left, where it does not help.",
    method="The angle from the minor leg to the major leg on its driver's right. Over 90° warns.",
    basis="published",
    each=_bays,
)
def side(at: MeasuredJunction, name: str) -> Iterator[Finding]:
    angle = at.junction.bays[name].angle
    if angle <= 90:
        message = say(
            "Leg {leg} meets the major road at {angle:g}° on its driver's right, the side that the bay helps.",
            leg=name,
            angle=round(angle, 2),
        )
    else:
        message = say(
            "The acute angle of leg {leg} is not on its driver's right, so the bay does not cure a blind side.",
            leg=name,
        )
    square = say(
        "Turn leg {leg} by {turn:g}° to square it, or keep the bay for its capacity alone.",
        leg=name,
        turn=round(angle - 90, 1),
    )
    yield Finding(name, at_most(angle, 90, 180), 90.0, angle, message, remedies=[Remedy(square)])


@rule(
    "bay.overflow",
    say("Bay overflow, at most"),
    unit="probability",
    protects="More cars in the bay than it holds, which then stand in the major road.",
    method="Each waiting lane is an M/M/1 queue, served by the gaps in one direction of the major road.",
    values=("bay_overflow",),
    each=_bays,
    lacks=_bay_without_flows,
)
def overflow(at: MeasuredJunction, name: str) -> Iterator[Finding]:
    if at.study is None:
        return
    bay, minor, limit = at.junction.bays[name], at.study.approach(name), at.standard["bay_overflow"]
    capacity, flow = at.study.traffic.bay_capacity(minor), minor.flow("LT")
    chance, largest = bay.overflow(flow, capacity), bay.largest_flow(capacity, limit)
    working = say(
        "(lane flow / capacity) to the power (cars + 1) = ({flow:.0f} / {capacity:.1f}) to the power {power} "
        "= {overflow:.4f}",
        flow=flow / bay.lanes,
        capacity=capacity,
        power=bay.cars + 1,
        overflow=chance,
    )
    yield Finding(
        subject=name,
        status=at_most(chance, limit),
        required=limit,
        provided=chance,
        message=say(
            "A waiting lane of leg {leg} overflows {overflow:.2%} of the time; the bay can take {largest:.0f} pcu/h "
            "and gets {flow:.0f}.",
            leg=name,
            overflow=chance,
            largest=largest,
            flow=flow,
        ),
        working=[working],
        remedies=_relieve(at.junction, largest),
    )


def _relieve(junction: Junction, largest: float) -> Iterator[Remedy]:
    if wider := junction.demand.least_width():
        yield _set_width(junction, wider)
    yield Remedy(
        say("Use signals, unless the flow through the bay can be kept to {flow:g} pcu/h.", flow=round_down(largest, 1))
    )
