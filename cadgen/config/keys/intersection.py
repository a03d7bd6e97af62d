"""The keys of an intersection."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field

from cadgen.config.keys.alignment import AlignmentKeys, Bearing, Hand
from cadgen.config.keys.common import MOST_LANES, CommonKeys, LaneWidth, RoadName, SectionKeys
from cadgen.config.keys.values import Keyword, Moves, Name, OneOrMore, Quantity, Switched, Table, key, table

LEAST_ANGLE = 15
WIDEST_STAGGER = 1000
WIDEST_RING = 100
MOST_RING_LANES = 2
CORNER_KEYS = ("corner_radius", "kerb_return", "island", "slip_width")

Control = Literal["uncontrolled", "yield", "stop", "signal", "roundabout"]
Shape = Literal["cross", "tee"]
StaggerHand = Literal["left_right", "right_left"]
Direction = Literal["forward", "reverse"]
Rank = Literal["major", "minor"]
Speed = Annotated[float, Quantity("km/h", 10, 100)]
LaneCount = Annotated[int, Quantity("", 0, MOST_LANES, whole=True)]
CornerRadius = Annotated[float | Literal["min"], Quantity("m", 1, 500, ("min",))]
Flow = Annotated[float, Quantity("pcu/h", 0, 20_000)]
Share = Annotated[float, Quantity("%", 0, 50)]
IslandKind = Literal["none", "raised", "hatched"]
ReturnKind = Literal["simple", "three_centred"]
VehicleName = Literal["car", "bus", "truck", "articulated"]


class CornerKeys(Table):
    """At the top of the file they hold for every corner; on a road or leg, for the corner on its driver's right."""

    corner_radius: CornerRadius | None = key(
        'Kerb radius, to the pavement edge; "min" is the least that the design vehicles clear. Default: by speed, '
        "angle and design vehicle"
    )
    kerb_return: Annotated[ReturnKind, Keyword(ReturnKind)] = key(
        "One arc, or a flatter arc at each end of it", "simple"
    )
    island: Annotated[IslandKind, Keyword(IslandKind)] = key(
        'An island in the corner, with a slip lane behind it. An acute corner is hatched unless you type "none"', "none"
    )
    slip_width: Annotated[float, Quantity("m", 3, 12)] | None = key(
        "Width of the slip lane. Default: 4.5, or what the design vehicles need"
    )
    crosswalks: bool = key(
        "Whether the leg, and a slip lane from it, have crosswalks. Without signals or a roundabout, they do only if "
        "this is typed or there are footways to join",
        True,
    )
    refuge: bool | None = key("An island in the middle of the leg's crosswalk. Default: on a street, where it is long")


class FlowKeys(Table):
    left: Flow = key("Flow that turns left", 0)
    through: Flow = key("Flow that goes straight on", 0)
    right: Flow = key("Flow that turns right", 0)
    u_turn: Flow = key("Flow that goes right round a roundabout, and back", 0)


class TurnLaneKeys(Table):
    left_lanes: Annotated[int, Quantity("", 0, 3, whole=True)] = key("Left-turn lanes added at the junction", 0)
    right_lanes: Annotated[int, Quantity("", 0, 2, whole=True)] = key("Right-turn lanes added at the junction", 0)
    turn_lane_width: LaneWidth | None = key("Width of an added lane. Default: lane_width")
    storage: Annotated[float, Quantity("m", 5, 500)] | None = key(
        "Storage of the added lanes. Default: the queue, 30 at least"
    )
    deceleration: Annotated[float, Quantity("m", 0, 300)] | None = key("Their deceleration length. Default: by speed")
    taper: Annotated[float, Quantity("m", 15, 300)] | None = key("Their taper. Default: by speed")


class ApproachKeys(AlignmentKeys, TurnLaneKeys, CornerKeys, SectionKeys):
    """What a road, or one leg of it, may set."""

    lanes: Annotated[int, Quantity("", 1, MOST_LANES, whole=True)] = key("Through lanes each way", 1)
    lanes_in: LaneCount | None = key("Lanes towards the junction; 0 for a one-way exit. Default: lanes")
    lanes_out: LaneCount | None = key("Lanes away from the junction; 0 for a one-way entry. Default: lanes")
    shift: Annotated[float, Quantity("m", -20, 20)] | None = key(
        "Moves the dividing line, and the lanes with it, into the exit side. Default: 0; a one-way leg is centred"
    )
    radius: Annotated[float, Quantity("m", 15, 1e12)] | None = key("Radius of a curved leg or road. Default: straight")
    turn: Annotated[Hand, Keyword(Hand)] = key(
        "Which way it curves, leaving the junction. A road's is that of leg E or S, or its first leg; the other "
        "continues it",
        "right",
    )
    grade: Annotated[float, Quantity("%", -15, 15)] = key(
        "Grade, uphill away from the junction; a road's holds as turn does", 0
    )
    lane_use: tuple[Annotated[str, Moves()], ...] = key(
        'Arrows of every entry lane from the left, as in ["L", "T", "TR"]; a move left out is banned. Default: solved',
        (),
    )
    left_waiting_area: bool = key("Under signals, a waiting area ahead of the left-turn lanes", False)
    realign: Annotated[float | Literal["min"], Quantity("deg", 45, 90, ("min",))] | None = key(
        'Bends a minor leg so that it meets the major road at this angle; "min" is the least that passes'
    )
    splitter: bool = key("A raised island between the two directions of a two-way minor leg, at its mouth", False)
    acceleration_lane: Annotated[float | bool, Switched(Quantity("m", 10, 500))] = key(
        "A lane on the major road in which the right turn out of a minor leg gains speed: its length, or true to solve "
        "that. Either leg or road may ask. Its width and taper are those of the major leg's added lanes",
        False,
    )
    u_turn: bool | None = key(
        "An opening in the median, behind the line, for cars to turn back. Default: in a street's median of 4 m or more"
    )
    bypass: bool = key(
        "At a roundabout, a lane that takes the turn into the next leg past the ring. slip_width, storage and taper "
        "size it",
        False,
    )
    flows: FlowKeys | None = key("Turning flows into the junction, in place of [traffic]")


class RoadKeys(ApproachKeys):
    name: RoadName | None = key("The road's name or number, for the sheets")
    speed: Speed = key("Design speed", ...)


class LegKeys(ApproachKeys):
    name: Name | None = key("Name on the sheets and in the JSON. Default: A, B, C...")
    road: Annotated[Rank, Keyword(Rank)] | None = key("The road whose keys the leg starts from; needed with bearing")
    bearing: Bearing | None = key(
        "Clockwise from north, away from the junction. Without any, the entries refine legs N, E, S and W by name"
    )
    direction: Annotated[Direction, Keyword(Direction)] | None = key(
        "Whether the leg leaves with its alignment's chainage or against it. Default: by bearing, or forward first"
    )
    speed: Speed | None = key("Design speed. Default: the road's")
    stop_line: Annotated[float, Quantity("m", 1, 500)] | None = key(
        "Distance from the centre to the stop line under signals, which is then checked. Default: solved"
    )


class StopLineKeys(Table):
    left_turn_radius: Annotated[float, Quantity("m", 5, 100)] | None = key(
        "Radius of the left turns. Default: 30, or 15 on small streets"
    )
    corner_gap: Annotated[float, Quantity("m", 0, 60)] | None = key(
        "Kerb between adjacent crosswalks. Default: 15, or 6 on small streets"
    )
    crosswalk_width: Annotated[float, Quantity("m", 1, 15)] | None = key(
        "Width of the crosswalks. Default: 6 under signals; 3 on small streets, and with no signals"
    )


class BayKeys(Table):
    width: Annotated[float | Literal["min"], Quantity("m", 3, 40, ("min",))] | None = key(
        'Width of the central strip; "min" keeps overflow within 1 %. Default: the median and both shoulders, 6 at '
        "least"
    )
    lanes: Annotated[int, Quantity("", 1, 4, whole=True)] | None = key("Waiting lanes each way. Default: 2")
    lane_width: LaneWidth | None = key("Width of a waiting lane. Default: 3")


class RoundaboutKeys(Table):
    diameter: Annotated[float | Literal["min"], Quantity("m", 20, WIDEST_RING, ("min",))] = key(
        'Of the inscribed circle, which is the outer edge of the ring; "min" is the least that passes', "min"
    )
    lanes: Annotated[int, Quantity("", 1, MOST_RING_LANES, whole=True)] | None = key(
        "Lanes round the ring. Default: as many as the widest entry or exit has"
    )


class TrafficKeys(Table):
    major: Flow = key("Flow on the major road, each way", ...)
    minor: Flow = key("Flow on the minor road, each way. At a tee, all of it that does not turn right turns left", ...)
    left_share: Share = key("Share of each flow that turns left", 0)
    right_share: Share = key("Share of each flow that turns right", 0)


class LevelKeys(Table):
    contour: Annotated[float, Quantity("m", 0.01, 1)] | None = key(
        "Interval of the contours. Default: to suit the fall"
    )
    grid: Annotated[float, Quantity("m", 2, 20)] | None = key(
        "Spacing of the grid of spot levels. Default: 5, or 10 at a large junction"
    )


class SweptKeys(Table):
    vehicles: Annotated[tuple[Annotated[VehicleName, Keyword(VehicleName)], ...], Field(min_length=1), OneOrMore] = key(
        "Design vehicles: car, bus, truck, articulated", ("truck",)
    )


class IntersectionKeys(CornerKeys, CommonKeys):
    kind: Annotated[Literal["intersection"], Keyword(Literal["intersection"])] = key("What the file describes", ...)
    control: Annotated[Control, Keyword(Control)] = key("How traffic is controlled", "yield")
    shape: Annotated[Shape, Keyword(Shape)] = key("A tee has no leg N", "cross")
    angle: Annotated[float | Literal["min"], Quantity("deg", LEAST_ANGLE, 180 - LEAST_ANGLE, ("min",))] = key(
        "Between each minor leg and the major leg on its driver's right", 90
    )
    stagger: Annotated[float | Literal["min"], Quantity("m", 10, WIDEST_STAGGER, ("min",))] | None = key(
        'Makes a crossroads two tees, so far apart along the major road; "min" is the least that passes'
    )
    stagger_hand: Annotated[StaggerHand, Keyword(StaggerHand)] | None = key(
        "The turns that a driver makes to cross a stagger. Default: as the skew leans, or left_right if there is none"
    )
    turn_radius: Annotated[float, Quantity("m", 5, 60)] | None = key(
        "Radius of the left turn in the minimum-angle model. Default: 15"
    )
    major: RoadKeys = key("The major road: legs E and W", ...)
    minor: RoadKeys = key("The minor road: legs S and N", ...)
    legs: tuple[LegKeys, ...] = key("The legs of any site, in place of shape and angle", ())
    stop_line: StopLineKeys = table("Stop lines under signals", StopLineKeys)
    waiting_bay: BayKeys | None = key("A two-stage central waiting bay; the table's presence asks for one")
    roundabout: RoundaboutKeys | None = key('The ring, where control = "roundabout"')
    traffic: TrafficKeys | None = key("Flows, for capacity, queues and delay")
    swept_paths: SweptKeys | None = key("Swept paths of every turn; the table's presence asks for them")
    levels: LevelKeys | None = key("The junction's surface, with its contours; the table's presence asks for it")

    @property
    def vehicles(self) -> tuple[VehicleName, ...]:
        """The design vehicles, each once."""
        return tuple(dict.fromkeys((self.swept_paths or SweptKeys()).vehicles))
