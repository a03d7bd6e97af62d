"""The checks of a central waiting bay."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cadgen.geometry.roots import least_multiple, round_down
from cadgen.layouts.checks import Check, at_least, at_most
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.traffic_study import Study
from cadgen.solve.bay import WIDEST_STRIP, Bay
from cadgen.words import say


def bay_checks(junction: Junction, study: Study | None) -> Iterator[Check]:
    for name, bay in junction.bays.items():
        yield _length_check(junction, name, bay)
        yield _side_check(name, bay)
        if study:
            yield _overflow_check(study, name, bay)


def _length_check(junction: Junction, name: str, bay: Bay) -> Check:
    wider = least_multiple(lambda width: replace(bay, width=width).cars > 0, 0.1, bay.width, WIDEST_STRIP)
    holds = say(
        "Each waiting lane of leg {leg} is {length:.2f} m long and holds {cars} car(s).",
        leg=name,
        length=bay.length,
        cars=bay.cars,
    )
    return Check(
        id="bay.length",
        title=say("Waiting lane length"),
        subject=name,
        status=at_least(bay.length, bay.car_length),
        required=bay.car_length,
        provided=bay.length,
        unit="m",
        basis=junction.standard.basis("bay_car_length"),
        message=holds
        if bay.cars
        else say(
            "No car fits in the waiting lanes of leg {leg}, which are {length:.2f} m long.", leg=name, length=bay.length
        ),
        working=(
            say(
                "L / sin a - D / tan a = {width:g} / sin {angle:g}° - {lane:g} / tan {angle:g}° = {length:.2f} m",
                width=bay.width,
                angle=round(min(bay.angle, 180 - bay.angle), 2),
                lane=bay.lane_width,
                length=bay.length,
            ),
        ),
        remedies=(say("Set waiting_bay.width = {width:g}.", width=wider or WIDEST_STRIP),),
    )


def _side_check(name: str, bay: Bay) -> Check:
    if bay.angle <= 90:
        message = say(
            "Leg {leg} meets the major road at {angle:g}° on its driver's right, the side that the bay helps.",
            leg=name,
            angle=round(bay.angle, 2),
        )
    else:
        message = say(
            "The acute angle of leg {leg} is not on its driver's right, so the bay does not cure a blind side.",
            leg=name,
        )
    return Check(
        id="bay.side",
        title=say("Angle on the right, at most"),
        subject=name,
        status=at_most(bay.angle, 90, 180),
        required=90.0,
        provided=bay.angle,
        unit="deg",
        basis="published",
        message=message,
        remedies=(
            say(
                "Turn leg {leg} by {turn:g}° to square it, or keep the bay for its capacity alone.",
                leg=name,
                turn=round(bay.angle - 90, 1),
            ),
        ),
    )


def _overflow_check(study: Study, name: str, bay: Bay) -> Check:
    standard, minor = study.junction.standard, study.approach(name)
    capacity, flow, limit = study.traffic.bay_capacity(minor), minor.flow("LT"), standard["bay_overflow"]
    overflow, largest = bay.overflow(flow, capacity), bay.largest_flow(capacity, limit)
    wider = study.junction.demand.least_width()
    return Check(
        id="bay.overflow",
        title=say("Bay overflow, at most"),
        subject=name,
        status=at_most(overflow, limit),
        required=limit,
        provided=overflow,
        unit="probability",
        basis=standard.basis("bay_overflow"),
        message=say(
            "A waiting lane of leg {leg} overflows {overflow:.2%} of the time; the bay can take {largest:.0f} pcu/h "
            "and gets {flow:.0f}.",
            leg=name,
            overflow=overflow,
            largest=largest,
            flow=flow,
        ),
        working=(
            say(
                "(lane flow / capacity) to the power (cars + 1) = ({flow:.0f} / {capacity:.1f}) to the power {power} "
                "= {overflow:.4f}",
                flow=flow / bay.lanes,
                capacity=capacity,
                power=bay.cars + 1,
                overflow=overflow,
            ),
        ),
        remedies=(
            *([say("Set waiting_bay.width = {width:g}.", width=wider)] if wider else []),
            say(
                "Use signals, unless the flow through the bay can be kept to {flow:g} pcu/h.",
                flow=round_down(largest, 1),
            ),
        ),
    )
