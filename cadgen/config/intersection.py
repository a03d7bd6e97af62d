"""The keys of an intersection."""

from __future__ import annotations

from typing import Annotated, Literal

from cadgen.config.common import MOST_LANES, CommonKeys, SectionKeys
from cadgen.config.values import Keyword, Name, Quantity, Table, key, table

LEAST_ANGLE = 15

Control = Literal["uncontrolled", "yield", "stop", "signal"]
Shape = Literal["cross", "tee"]
Rank = Literal["major", "minor"]
Speed = Annotated[float, Quantity("km/h", 10, 100)]
LaneCount = Annotated[int, Quantity("", 0, MOST_LANES, whole=True)]
CornerRadius = Annotated[float, Quantity("m", 1, 500)]


class ApproachKeys(SectionKeys):
    """What a road, or one leg of it, may set."""

    lanes: Annotated[int, Quantity("", 1, MOST_LANES, whole=True)] = key("Through lanes each way", 1)
    lanes_in: LaneCount | None = key("Lanes towards the junction; 0 for a one-way exit. Default: lanes")
    lanes_out: LaneCount | None = key("Lanes away from the junction; 0 for a one-way entry. Default: lanes")
    shift: Annotated[float, Quantity("m", -20, 20)] | None = key(
        "Moves the dividing line, and the lanes with it, into the exit side. Default: 0; a one-way leg is centred"
    )


class RoadKeys(ApproachKeys):
    speed: Speed = key("Design speed", ...)


class LegKeys(ApproachKeys):
    name: Name | None = key("Name on the sheets and in the JSON. Default: A, B, C...")
    road: Annotated[Rank, Keyword(Rank)] | None = key("The road whose keys the leg starts from; needed with bearing")
    bearing: Annotated[float, Quantity("deg", -360, 360)] | None = key(
        "Clockwise from north, away from the junction. Without any, the entries refine legs N, E, S and W by name"
    )
    speed: Speed | None = key("Design speed. Default: the road's")
    corner_radius: CornerRadius | None = key(
        "Kerb radius of the corner on the right of a driver who arrives by this leg"
    )
    stop_line: Annotated[float, Quantity("m", 1, 500)] | None = key(
        "Distance from the centre to the stop line under signals, which is then checked. Default: solved"
    )


class StopLineKeys(Table):
    left_turn_radius: Annotated[float, Quantity("m", 5, 100)] | None = key("Radius of the left turns. Default: 30")
    corner_gap: Annotated[float, Quantity("m", 0, 60)] | None = key("Kerb between adjacent crosswalks. Default: 15")
    crosswalk_width: Annotated[float, Quantity("m", 1, 15)] | None = key("Width of the crosswalks. Default: 6")


class IntersectionKeys(CommonKeys):
    kind: Annotated[Literal["intersection"], Keyword(Literal["intersection"])] = key("What the file describes", ...)
    control: Annotated[Control, Keyword(Control)] = key("How traffic is controlled", "yield")
    shape: Annotated[Shape, Keyword(Shape)] = key("A tee has no leg N", "cross")
    angle: Annotated[float | Literal["min"], Quantity("deg", LEAST_ANGLE, 180 - LEAST_ANGLE, ("min",))] = key(
        "Between each minor leg and the major leg on its driver's right", 90
    )
    corner_radius: CornerRadius | None = key("Kerb radius, to the pavement edge. Default: by speed and corner angle")
    turn_radius: Annotated[float, Quantity("m", 5, 60)] | None = key(
        "Radius of the left turn in the minimum-angle model. Default: 15"
    )
    major: RoadKeys = key("The major road: legs E and W", ...)
    minor: RoadKeys = key("The minor road: legs S and N", ...)
    legs: tuple[LegKeys, ...] = key("The legs of any site, in place of shape and angle", ())
    stop_line: StopLineKeys = table("Stop lines under signals", StopLineKeys)
