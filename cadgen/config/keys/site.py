"""The keys that tie a design to a real site: its position, its alignments and heights, and what stands near it."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, TypeAdapter

from cadgen.config.keys.alignment import Bearing, Elevation
from cadgen.config.keys.spellings import Schema, Written, by_type
from cadgen.config.keys.values import Chainage, Coordinate, FileName, Keyword, OneOrMore, Prose, Quantity, Table, key

MOST_OBSTACLES = 5000

Units = Literal["m", "mm", "cm", "ft", "us_ft", "in"]
METRES = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "us_ft": 1200 / 3937, "in": 0.0254}
Height = Annotated[float, Quantity("m", 0, 1000)]


class SiteKeys(Table):
    north: Coordinate | None = key("Northing of the junction's centre, or of the mainline's start. Default: 0")
    east: Coordinate | None = key("Easting of the same point. Default: 0")
    bearing: Bearing | None = key(
        "True bearing of leg E (or of the first major leg listed), or of the mainline at its start; the design turns "
        "with it"
    )
    chainage: Chainage | None = key(
        'Chainage of that point on the major road, or on the mainline; a prefix, as in "ZK12+300", is kept. Default: 0'
    )
    height: Elevation | None = key(
        "Level of that point: grades start from it, and a mainline with no profile is level at it. Default: 0"
    )


def _corner(value: object) -> object:
    if isinstance(value, list) and len(value) != 2:
        raise ValueError("is not a point; write [north, east]")
    return dict(zip(("north", "east"), value, strict=True)) if isinstance(value, list) else value


def _or_pair(table: Schema) -> Schema:
    coordinate = TypeAdapter(Coordinate).json_schema()
    return by_type("array", {"type": "array", "items": coordinate, "minItems": 2, "maxItems": 2}, table)


class CornerPointKeys(Table):
    north: Coordinate = key("Northing", ...)
    east: Coordinate = key("Easting", ...)


class ObstacleKeys(Table):
    name: Annotated[str, Prose(40, 1)] | None = key("Name in the checks and on the sheets. Default: its number")
    points: Annotated[
        tuple[Annotated[CornerPointKeys, BeforeValidator(_corner), Written(_or_pair)], ...],
        Field(min_length=2, max_length=2000),
    ] = key("Its outline in true coordinates, each point as [north, east]", ...)
    closed: bool = key("False for a wall or a hedge: a line through the points", True)
    height: Height | None = key("Height above the nearest road. Default: it cannot be seen over")


class SurveyKeys(Table):
    dxf: FileName = key("The survey drawing, in the design's true coordinates", ...)
    obstacle_layers: Annotated[tuple[Annotated[str, Prose(255, 1)], ...], OneOrMore] = key(
        "Its layers that block sight; * and ? match as in file names", ()
    )
    height: Height | None = key("Height of those obstacles above the nearest road. Default: they cannot be seen over")
    underlay: bool = key("Whether the survey is drawn in grey under the plan", True)
    units: Annotated[Units, Keyword(Units)] | None = key("Its units. Default: what the file says, else metres")
