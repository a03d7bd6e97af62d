"""The keys that tie a design to a real site: its position, its alignments and heights, and what stands near it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, TypeAdapter

from cadgen.config.keys.spellings import Schema, Written, by_type
from cadgen.config.keys.values import Chainage, Coordinate, FileName, Keyword, OneOrMore, Prose, Quantity, Table, key
from cadgen.errors import Key, dotted, refuse
from cadgen.geometry.profile import Profile

MOST_OBSTACLES = 5000
MOST_PROFILE_POINTS = 1000
STEEPEST = 0.3

Hand = Literal["left", "right"]
Units = Literal["m", "mm", "cm", "ft", "us_ft", "in"]
METRES = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "us_ft": 1200 / 3937, "in": 0.0254}
Height = Annotated[float, Quantity("m", 0, 1000)]


class SiteKeys(Table):
    north: Coordinate | None = key("Northing of the junction's centre, or of the mainline's start. Default: 0")
    east: Coordinate | None = key("Easting of the same point. Default: 0")
    bearing: Annotated[float, Quantity("deg", -360, 360)] | None = key(
        "True bearing of leg E (or of the first major leg listed), or of the mainline at its start; the design turns "
        "with it"
    )
    chainage: Chainage | None = key(
        'Chainage of that point on the major road, or on the mainline; a prefix, as in "ZK12+300", is kept. Default: 0'
    )
    height: Annotated[float, Quantity("m", -1000, 9000)] | None = key(
        "Level of that point, where no profile gives it. Default: 0"
    )


class ProfilePointKeys(Table):
    chainage: Chainage = key("Where two grades meet. On a leg, the distance from the centre", ...)
    height: Annotated[float, Quantity("m", -1000, 9000)] = key("Height at which they meet", ...)
    radius: Annotated[float, Quantity("m", 50, 1e6)] | None = key("Radius of the vertical curve")
    length: Annotated[float, Quantity("m", 0, 5000)] | None = key("Length of the vertical curve, in place of radius")


class AlignmentKeys(Table):
    landxml: FileName | None = key("A LandXML file that holds the alignment, and perhaps its profile")
    alignment: Annotated[str, Prose(200, 1)] | None = key("Its name in that file; needed if there are several")
    profile_name: Annotated[str, Prose(200, 1)] | None = key(
        "Which of that alignment's profiles, unless profile replaces them. Default: the design profile"
    )
    profile: Annotated[tuple[ProfilePointKeys, ...], Field(max_length=MOST_PROFILE_POINTS)] = key(
        "Grades and vertical curves, which replace any in the LandXML. Default: level", ()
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


def profile_of(points: Sequence[ProfilePointKeys], chainages: Sequence[float], where: Key) -> Profile:
    """`chainages` are the points' own, without any station equations."""
    if len(points) < 2:
        raise refuse(f"{dotted(where)} has one point; give a start and an end at least", *where)
    for index, (one, other) in enumerate(pairwise(zip(chainages, points, strict=True)), 1):
        if other[0] < one[0] + 0.01:
            raise refuse(
                f"{dotted((*where, index))} is not beyond the point before it; list them by chainage", *where, index
            )
        if abs(other[1].height - one[1].height) > STEEPEST * (other[0] - one[0]):
            raise refuse(
                f"{dotted((*where, index))} makes a grade of over {STEEPEST:.0%}; check its height", *where, index
            )
    bare = Profile(tuple((at, point.height, 0.0) for at, point in zip(chainages, points, strict=True)))
    changes = [0.0, *(abs(change) for _, _, change in bare.curves()), 0.0]
    lengths = []
    for index, (point, change) in enumerate(zip(points, changes, strict=True)):
        if (point.radius is not None) + (point.length is not None) > (0 < index < len(points) - 1):
            raise refuse(
                f"{dotted((*where, index))} can have a radius or a length, and an end neither; remove one",
                *where,
                index,
            )
        lengths.append(point.length or (point.radius or 0) * change)
        if index and (over := (lengths[-2] + lengths[-1]) / 2 - (chainages[index] - chainages[index - 1])) > 0.05:
            problem = f"{dotted((*where, index))} and the point before it have curves that overlap by {over:.1f} m"
            raise refuse(f"{problem}; reduce a radius or a length", *where, index)
    return Profile(tuple((at, height, length) for (at, height, _), length in zip(bare.points, lengths, strict=True)))
