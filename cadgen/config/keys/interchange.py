"""The keys of an interchange."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from cadgen.config.keys.alignment import AlignmentKeys, Hand, Spiral
from cadgen.config.keys.common import (
    CommonKeys,
    Crossfall,
    LaneWidth,
    RoadName,
    Section,
    SectionKeys,
    Superelevation,
    SurfaceKeys,
    Widen,
)
from cadgen.config.keys.intersection import (
    Control,
    CornerKeys,
    LevelKeys,
    RoundaboutKeys,
    Speed,
    SweptKeys,
    TurnLaneKeys,
)
from cadgen.config.keys.site import Height
from cadgen.config.keys.values import Chainage, Keyword, Name, Quantity, Table, key, table
from cadgen.geometry.roots import round_up
from cadgen.standards import Standard

SHORTEST_ROAD, LONGEST_ROAD = 50, 50_000
MOST_TERMINALS = 40
MOST_RAMP_LANES = 2

Carriageway = Literal["forward", "reverse"]
TerminalType = Literal["direct", "parallel"]
StoppingCase = Literal["lane_centre", "driver", "lane_edge"]
Measure = Literal["chord", "arc"]
Driver = Literal["car", "truck"]
Layout = Literal["none", "diamond", "trumpet", "parclo", "cloverleaf"]
Variant = Literal["A", "B", "AB"]
RampSpeed = Annotated[float, Quantity("km/h", 30, 80)]
Level = Literal["over", "under"]


class MainlineKeys(AlignmentKeys, SectionKeys):
    name: RoadName | None = key("The road's name or number, for the sheets")
    speed: Annotated[float, Quantity("km/h", 60, 120)] = key("Design speed", ...)
    lanes: Annotated[int, Quantity("", 2, 5, whole=True)] = key("Lanes each way", 2)
    barrier_offset: Annotated[float, Quantity("m", 0, 15)] | None = key(
        "The median barrier's face, in from the median's edge. Default: 0.5 in a median of 3 or more, else 0.25"
    )
    roadside_barrier: bool = key(
        "Whether barriers line the outer edges and the ramps. A road with footways has none", True
    )
    roadside_offset: Annotated[float, Quantity("m", 0, 15)] | None = key(
        "Their face, out from the pavement. Default: 0.25"
    )
    radius: Annotated[float | Literal["min"], Quantity("m", 100, 1e9, ("min",))] | None = key(
        'Radius of the one curve; "min" is the least multiple of 50 that passes every check. Default: straight'
    )
    turn: Annotated[Hand, Keyword(Hand)] = key("Which way that curve turns", "right")
    spiral: Spiral = key("Length of a clothoid at each end of that curve", 0)
    length: Annotated[float, Quantity("m", SHORTEST_ROAD, LONGEST_ROAD)] | None = key(
        "Length, from the origin heading east. Default: 1200, or what the ramps need"
    )
    crossfall: Crossfall | None = key("Fall away from the median. Default: 2, or 0 with no heights and no banking")
    superelevation: Superelevation = key(
        '"auto" banks each curve for its radius, as a layout does unasked; a number is the banking at the tightest '
        "curve, with less on flatter ones",
        0,
    )
    barrier_height: Height | None = key("Height of all barriers. Default: they cannot be seen over")
    widen: Annotated[Widen, Keyword(Widen)] = key(
        '"auto" widens marginal strips and shoulders until sight is clear', "none"
    )


class RampKeys(SurfaceKeys):
    speed: RampSpeed | None = key("Design speed. Default: half the mainline's")
    lanes: Annotated[int, Quantity("", 1, MOST_RAMP_LANES, whole=True)] = key("Lanes", 1)
    type: Annotated[TerminalType, Keyword(TerminalType)] | None = key("Default: a direct exit, a parallel entry")
    lane_width: LaneWidth | None = key("Width of a lane. Default: 3.5")
    shoulder: Annotated[float, Quantity("m", 0, 8)] | None = key("Paved shoulder on the right. Default: 3")
    taper: Annotated[float, Quantity("m", 30, 500)] | None = key("Length of the taper. Default: by mainline speed")
    speed_change: Annotated[float, Quantity("m", 50, 1000)] | None = key(
        "Length of the speed-change lane, from the taper to the nose. Default: by mainline speed"
    )
    radius: Annotated[float, Quantity("m", 20, 1e5)] | None = key("Radius. Default: the least for its speed and sight")
    spiral: Annotated[float, Quantity("m", 5, 500)] | None = key(
        "Length of its clothoids. Default: the least for its speed"
    )

    @property
    def widens_curves(self) -> bool:
        return self.curve_widening != "none"


class SharedRampKeys(RampKeys):
    loop_speed: RampSpeed | None = key("Design speed of a layout's loops. Default: 40, and less off a slow mainline")
    loop_radius: Annotated[float, Quantity("m", 20, 500)] | None = key(
        "Radius of a layout's loops. Default: the least that fits"
    )


class TerminalKeys(AlignmentKeys, RampKeys):
    name: Name | None = key(
        "Name of the ramp, and prefix of its chainage. That of a layout's ramp refines it. Default: the next free "
        "letter"
    )
    nose: Chainage | None = key("Mainline chainage of the centre of the nose. Needed, unless a layout solves it")
    auxiliary_lane: bool = key("On an entry, whether its lane runs on to the next exit, for weaving", False)
    carriageway: Annotated[Carriageway, Keyword(Carriageway)] = key("Forward runs with the chainage", "forward")
    length: Annotated[float, Quantity("m", 30, 3000)] | None = key("Length of ramp beyond the nose. Default: up to 200")


class CrossroadKeys(AlignmentKeys, TurnLaneKeys, CornerKeys, SectionKeys):
    name: RoadName | None = key("The road's name or number, for the sheets")
    speed: Speed = key("Design speed. A trumpet's link road has 40 unless it is given", 60)
    lanes: Annotated[int, Quantity("", 1, 4, whole=True)] = key(
        "Lanes each way. A cloverleaf has 2 unless it is given", 1
    )
    angle: Annotated[float, Quantity("deg", 45, 135)] = key("Clockwise from the mainline's forward direction", 90)
    chainage: Chainage | None = key("Where it crosses the mainline. Default: the middle")
    passes: Annotated[Level, Keyword(Level)] = key("Whether it passes over or under the mainline", "over")
    control: Annotated[Control, Keyword(Control)] = key("Control of the two ramp junctions", "stop")
    junction_offset: Annotated[float, Quantity("m", 40, 600)] | None = key(
        "From the mainline to each ramp junction. Default: enough to keep their sight triangles, or a roundabout's "
        "tapers, off the bridge"
    )
    side: Annotated[Carriageway, Keyword(Carriageway)] = key(
        "The carriageway on whose side a trumpet's link road lies, or a type AB part cloverleaf's entry loop", "forward"
    )
    toll_lanes: Annotated[int, Quantity("", 2, 8, whole=True)] | None = key(
        "Lanes each way of a toll plaza on a trumpet's link road. Default: no plaza"
    )


class SightKeys(Table):
    stopping: Annotated[StoppingCase, Keyword(StoppingCase)] = key(
        "The eye and object case that is drawn and decides", "driver"
    )
    measure: Annotated[Measure, Keyword(Measure)] = key("Along the sight line, or along the eye's lane", "chord")
    vehicle: Annotated[Driver, Keyword(Driver)] = key("Whose stopping distance and eye height apply", "car")


Terminals = Annotated[tuple[TerminalKeys, ...], Field(max_length=MOST_TERMINALS)]


class InterchangeKeys(CommonKeys):
    kind: Annotated[Literal["interchange"], Keyword(Literal["interchange"])] = key("What the file describes", ...)
    layout: Annotated[Layout, Keyword(Layout)] = key(
        "A layout adds a crossroad and its bridge, and solves the ramps", "none"
    )
    variant: Annotated[Variant, Keyword(Variant)] = key(
        "Of a trumpet or a parclo: loops enter the mainline (A), leave it (B), or one of each (AB)", "A"
    )
    collectors: bool = key("Whether a cloverleaf's loops weave on collector roads, and not on the mainline", True)
    mainline: MainlineKeys = key("The through road", ...)
    exits: Terminals = key("Exit ramps", ())
    entries: Terminals = key("Entry ramps", ())
    crossroad: CrossroadKeys = table("A layout's other road", CrossroadKeys)
    ramps: SharedRampKeys = table("A layout's ramps, and defaults for exits and entries", SharedRampKeys)
    sight: SightKeys = table("How sight is measured", SightKeys)
    roundabout: RoundaboutKeys | None = key('Both rings, where crossroad.control = "roundabout"')
    swept_paths: SweptKeys | None = key("Swept paths at the ramp junctions; the table's presence asks for them")
    levels: LevelKeys | None = key("The surface of each ramp junction; the table's presence asks for it")

    @property
    def free_flowing(self) -> tuple[str, ...]:
        """The tables of the roads that ramps leave or join at speed. Nobody could walk or cycle along them."""
        mainline = ("mainline",) if self.layout != "none" or self.exits or self.entries else ()
        return (*mainline, *(("crossroad",) if self.layout in ("trumpet", "cloverleaf") else ()))

    @property
    def solved_ramps(self) -> dict[str, bool]:
        """Those of the layout, each with whether it is an exit. M and N are collector roads."""
        names = {"none": "", "cloverleaf": "ABCDEFGH"}.get(self.layout, "ABCD")
        found = {name: index % 2 == 0 for index, name in enumerate(names)}
        return found | (dict.fromkeys("MN", True) if self.layout == "cloverleaf" and self.collectors else {})


def mainline_section(keys: MainlineKeys, standard: Standard) -> Section:
    median = standard.at("mainline_median", keys.speed) if keys.median is None else keys.median
    return Section.of(keys, keys.speed, median, standard)


def built_mainline(site: InterchangeKeys, standard: Standard) -> Section:
    """One with ramps has no footway, whatever its class."""
    section = mainline_section(site.mainline, standard)
    return replace(section, footway=0.0) if "mainline" in site.free_flowing else section


def barrier_offset(median: float, given: float | None, standard: Standard) -> float:
    usual = standard["barrier_offset_wide" if median >= standard["wide_median"] else "barrier_offset_narrow"]
    return min(usual, median / 2) if given is None else given


def usual_ramp_speed(main_speed: float) -> float:
    """Half that of the road which the ramp leaves or joins, up to the next 10 km/h."""
    return round_up(main_speed / 2, 10)
