"""The keys that intersections and interchanges share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import AfterValidator, Field, create_model

from cadgen.config.keys.alignment import AlignmentKeys
from cadgen.config.keys.office import DrawingKeys, Layers, Line
from cadgen.config.keys.site import MOST_OBSTACLES, ObstacleKeys, SiteKeys, SurveyKeys
from cadgen.config.keys.values import FileName, Keyword, OneOrMore, Prose, Quantity, Table, key, table
from cadgen.config.text import plain
from cadgen.errors import Key
from cadgen.frozen import frozen
from cadgen.standards import Standard

MOST_LANES = 8
MOST_WAIVERS = 500

LaneWidth = Annotated[float, Quantity("m", 2.5, 6)]


RoadClass = Literal["expressway", "class1", "class2", "class3", "class4", "arterial", "collector", "local"]
URBAN = ("arterial", "collector", "local")
RoadName = Annotated[str, Prose(30, 1)]
_CLASS_KEY: dict[str, Any] = {
    "class": (
        Annotated[RoadClass, Keyword(RoadClass)] | None,
        key("Class of road; the last three are streets in town. Default: none, and the rules that need one say so"),
    )
}
if TYPE_CHECKING:
    _Classed = Table
else:  # `class` cannot be written as an attribute.
    _Classed = create_model("Classed", __base__=Table, **_CLASS_KEY)


Superelevation = Annotated[float | Literal["auto"], Quantity("%", 0, 12, ("auto",))]
Crossfall = Annotated[float, Quantity("%", 0, 10)]
Widen = Literal["none", "auto"]


class SurfaceKeys(Table):
    """How any road falls and widens."""

    crossfall: Crossfall | None = key("Fall away from the crown, or on a one-way road to the right. Default: 2")
    superelevation: Superelevation = key(
        '"auto" banks each curve for its radius; a number is the banking at the tightest curve, with less on flatter '
        "ones",
        "auto",
    )
    curve_widening: Annotated[Widen, Keyword(Widen)] | None = key(
        '"auto" widens the lanes on curves too tight for a long vehicle. Default: on ramps, and wherever '
        'superelevation = "auto" is typed'
    )
    earth_shoulder: Annotated[float | Literal["auto"], Quantity("m", 0, 5, ("auto",))] | None = key(
        "Unpaved shoulder beyond the pavement, which is drawn in plan if this is given. Default: by speed; none in town"
    )

    @property
    def widens_curves(self) -> bool:
        is_designed = "superelevation" in self.model_fields_set and self.superelevation == "auto"
        return self.curve_widening == "auto" or (self.curve_widening is None and is_designed)


class SectionKeys(SurfaceKeys, _Classed):
    lane_width: LaneWidth | None = key("Width of a lane. Default: by speed")
    median: Annotated[float, Quantity("m", 0, 30)] | None = key(
        "Width of the median, without its marginal strips. Default: none at an intersection, by speed on a mainline"
    )
    marginal_strip: Annotated[float, Quantity("m", 0, 5)] | None = key(
        "Paved strip on each side of the median. Default: by speed where there is a median"
    )
    shoulder: Annotated[float, Quantity("m", 0, 8)] | None = key(
        "Paved shoulder on the right. Default: by speed and class"
    )
    footway: Annotated[float, Quantity("m", 0, 15)] | None = key(
        "Width of the footway on each side. Default: by class on a street, else none"
    )
    cycle_lane: Annotated[float, Quantity("m", 0, 8)] = key("Width of the cycle lane beside each direction", 0)
    separator: Annotated[float, Quantity("m", 0, 6)] = key(
        "Width of a kerbed strip between the cycle lane and the traffic. With none, the lane is painted", 0
    )

    @property
    def road_class(self) -> RoadClass | None:
        found: RoadClass | None = getattr(self, "class")
        return found


def shoulder_table(road_class: RoadClass | None, speed: float, median: float, standard: Standard) -> str:
    if road_class in URBAN:
        return "urban_marginal_strip"
    if not median:
        return "shoulder_undivided"
    collects = road_class in ("class1", "class2") and speed <= max(standard.entries["shoulder_collector"].values)
    return "shoulder_collector" if collects else "shoulder_divided"


def lane_table(road_class: RoadClass | None) -> str:
    return "urban_lane_width" if road_class in URBAN else "lane_width"


@frozen
class Section:
    """A cross-section with every default filled in."""

    speed: float
    lane_width: float
    median: float
    marginal_strip: float
    shoulder: float
    road_class: RoadClass | None = None
    footway: float = 0.0
    cycle_lane: float = 0.0
    separator: float = 0.0

    @staticmethod
    def of(keys: SectionKeys, speed: float, median: float, standard: Standard) -> Section:
        rank = URBAN.index(keys.road_class) + 1 if keys.road_class in URBAN else 0
        strip = standard.at("urban_marginal_strip" if rank else "marginal_strip", speed) if median else 0.0
        shoulder = standard.at(shoulder_table(keys.road_class, speed, median, standard), speed)
        if keys.cycle_lane:  # A painted lane takes the shoulder's place, and a separator needs only a strip.
            shoulder = standard.at("urban_marginal_strip", speed) if keys.separator else 0.0
        footway = standard.at("footway_width", rank) if rank else 0.0
        return Section(
            speed=speed,
            lane_width=keys.lane_width or standard.at(lane_table(keys.road_class), speed),
            median=median,
            marginal_strip=strip if keys.marginal_strip is None else keys.marginal_strip,
            shoulder=shoulder if keys.shoulder is None else keys.shoulder,
            road_class=keys.road_class,
            footway=footway if keys.footway is None else keys.footway,
            cycle_lane=keys.cycle_lane,
            separator=keys.separator if keys.cycle_lane else 0.0,
        )

    @property
    def urban(self) -> bool:
        return self.road_class in URBAN

    @property
    def reserve(self) -> float:
        """The median with its marginal strips."""
        return self.median + 2 * self.marginal_strip


class LibraryKeys(Table):
    title: Line | None = key("Heading of the index. Default: the file's name")
    prefix: Annotated[str, Prose(8, 1)] = key("Start of every drawing number", "SD")


class WaiverKeys(Table):
    rule: Annotated[str, Prose(60, 1), AfterValidator(lambda typed: plain(typed).lower())] = key(
        "The rule's id, from `cadgen rules`", ...
    )
    at: Annotated[str, Prose(80, 1)] | None = key(
        "Where, as the check's At column has it, or its first words. Default: everywhere"
    )
    reason: Annotated[str, Prose(300, 1)] = key("Why, for the sheet and the report", ...)


class SignKeys(Table):
    mounting_height: Annotated[float, Quantity("m", 0.5, 8)] | None = key(
        "Of the lower edge of every sign. Default: for each, what its footway and the sight lines past it need"
    )
    speed_limits: bool = key("Whether each road's design speed is signed as its limit", True)


class CommonKeys(Table):
    drawing: DrawingKeys = table("Sheets and title block", DrawingKeys)
    site: SiteKeys = table("Where the design stands on the survey grid", SiteKeys)
    obstacles: Annotated[tuple[ObstacleKeys, ...], Field(max_length=MOST_OBSTACLES)] = key("What may block sight", ())
    cleared: Annotated[tuple[Annotated[str, Prose(60, 1)], ...], Field(max_length=MOST_OBSTACLES), OneOrMore] = key(
        "Obstacles that will be taken away, by name. They are marked on the plan, and block nothing",
        (),
    )
    survey: SurveyKeys | None = key("A survey DXF, for its obstacles and as an underlay")
    signs: SignKeys | None = key("Signs and signal heads, with their schedule; the table's presence asks for them")
    waivers: Annotated[tuple[WaiverKeys, ...], Field(max_length=MOST_WAIVERS)] = key(
        "Departures from a rule. The finding stays, but no longer counts towards the status", ()
    )
    layers: Layers = key('Your own layers: ROAD-EDGE = "KERB", or = { name = "KERB", colour = 3 }', {})
    standard: dict[str, Any] = key(
        'Design values: corner_gap = 10, stopping_sight = { 80 = 120 }, or file = "values.toml"', {}
    )
    extends: FileName | None = key("A file whose keys this one inherits; tables merge key by key")
    sweep: dict[str, Any] = key(
        'For `cadgen library`: lists of values by config path, and perhaps csv = "rows.csv"', {}
    )
    library: LibraryKeys = table("For `cadgen library`", LibraryKeys)

    @property
    def roads(self) -> dict[Key, AlignmentKeys]:
        """Every table that may have an alignment, by its key."""
        tables: dict[Key, object] = {}
        for name, value in self:
            tables |= (
                {(name, i): item for i, item in enumerate(value)} if isinstance(value, tuple) else {(name,): value}
            )
        return {where: road for where, road in tables.items() if isinstance(road, AlignmentKeys)}
