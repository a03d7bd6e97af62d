"""The keys that give any road its alignment and its profile."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, PrivateAttr

from cadgen.config.keys.spellings import Schema, Written, by_type
from cadgen.config.keys.values import Chainage, Coordinate, FileName, Keyword, Prose, Quantity, Table, key, letters_of
from cadgen.config.text import plain
from cadgen.errors import Fault, Key, dotted, refuse
from cadgen.frozen import frozen
from cadgen.geometry.chainage import label
from cadgen.geometry.profile import Profile

MOST_POINTS = 300
MOST_ELEMENTS = 1200
MOST_PROFILE_POINTS = 1000
LEAST_RADIUS = 10
STEEPEST = 0.3
"""A typed grade above this is taken for a slip."""
_CLOSEST_POINTS, _MOST_OVERLAP = 0.01, 0.05
"""Metres between two points of a profile, and by which their curves may overlap through rounding."""
SOURCES = ("landxml", "points", "elements")
"""The keys that each give a whole alignment."""
TABLES = ("points", "elements", "profile")
"""The keys that take a list of rows, or the name of a CSV."""
STRAIGHT = ("inf", "infinity", "∞", "无穷大", "无穷")


@frozen
class RadiusOrStraight(Quantity):
    """A straight's radius may be written as inf or as 0, and is read as infinite."""

    def read(self, value: object) -> float | str:
        text = plain(value).strip().lower() if isinstance(value, str) else None
        is_straight = text in self.words or (not isinstance(value, bool) and value in (0, math.inf))
        return math.inf if is_straight else super().read(value)

    def schema(self) -> dict[str, object]:
        straight = {"anyOf": [{"type": "number", "exclusiveMinimum": 1e308}, {"const": 0}]}
        return {"anyOf": [super().schema(), straight]}


def _or_file(rows: Schema) -> Schema:
    return by_type("string", {"type": "string", "minLength": 1, "maxLength": 1000}, rows)


Hand = Literal["left", "right"]
Bearing = Annotated[float, Quantity("deg", -360, 360)]
Elevation = Annotated[float, Quantity("m", -1000, 9000)]
Spiral = Annotated[float, Quantity("m", 0, 2000)]
Radius = Annotated[float, RadiusOrStraight("m", LEAST_RADIUS, 1e6, STRAIGHT)]


class RowKeys(Table):
    _from_csv: bool = PrivateAttr(False)

    @property
    def is_typed(self) -> bool:
        """Whether it stands in the config, where an edit can reach it."""
        return not self._from_csv

    def mark_from_csv(self) -> None:
        self._from_csv = True


class PointKeys(RowKeys):
    north: Coordinate = key("Northing", ...)
    east: Coordinate = key("Easting", ...)
    radius: Annotated[float, Quantity("m", LEAST_RADIUS, 1e6)] | None = key(
        "Radius of the curve here; not at the two ends"
    )
    spiral: Spiral = key("Length of the clothoid on each side of the arc", 0)
    spiral_in: Spiral | None = key("Length of the first clothoid. Default: spiral")
    spiral_out: Spiral | None = key("Length of the second clothoid. Default: spiral")
    chainage: Chainage | None = key("On the first point, where the chainage starts; on others it is verified")


class StartKeys(Table):
    north: Coordinate | None = key("Northing of the start")
    east: Coordinate | None = key("Easting of the start")
    bearing: Bearing | None = key("Bearing at the start, clockwise from north")
    chainage: Chainage | None = key('Chainage of the start; a prefix, as in "ZK12+300", is kept')


class ElementKeys(StartKeys, RowKeys):
    length: Annotated[float, Quantity("m", 0.001, 50_000)] | None = key("Length along the element")
    radius: Radius | None = key("Radius of an arc. Default: a straight")
    start_radius: Radius | None = key("Radius at which a clothoid starts. Default: inf")
    end_radius: Radius | None = key("Radius at which a clothoid ends. Default: inf")
    parameter: Annotated[float, Quantity("m", 1, 10_000)] | None = key("A clothoid's A, in place of its length")
    turn: Annotated[Hand, Keyword(Hand)] | None = key("Which way an arc or a clothoid turns")

    @property
    def radii(self) -> tuple[float, float]:
        return self.start_radius or self.radius or math.inf, self.end_radius or self.radius or math.inf


class ProfilePointKeys(RowKeys):
    chainage: Chainage = key("Where two grades meet. On a leg, the distance from the centre", ...)
    height: Elevation = key("Height at which they meet", ...)
    radius: Annotated[float, Quantity("m", 50, 1e6)] | None = key("Radius of the vertical curve")
    length: Annotated[float, Quantity("m", 0, 5000)] | None = key("Length of the vertical curve, in place of radius")


class AlignmentKeys(Table):
    points: Annotated[tuple[PointKeys, ...], Field(max_length=MOST_POINTS), Written(_or_file)] = key(
        "The two ends and the intersection points between them, or a CSV of them", ()
    )
    start: StartKeys | None = key("Where the elements start. Default: the site's origin, the centre or the nose")
    elements: Annotated[tuple[ElementKeys, ...], Field(max_length=MOST_ELEMENTS), Written(_or_file)] = key(
        "Straights, arcs and clothoids in order, or a CSV of them", ()
    )
    landxml: FileName | None = key("A LandXML file that holds the alignment, and perhaps its profile")
    alignment: Annotated[str, Prose(200, 1)] | None = key("Its name in that file; needed if there are several")
    profile_name: Annotated[str, Prose(200, 1)] | None = key(
        "Which of that alignment's profiles, unless profile replaces them. Default: the design profile"
    )
    profile: Annotated[tuple[ProfilePointKeys, ...], Field(max_length=MOST_PROFILE_POINTS), Written(_or_file)] = key(
        "Grades and vertical curves, or a CSV of them, which replace any in the LandXML. Default: level", ()
    )

    @property
    def source(self) -> str | None:
        """The key that gives the road its alignment, if it has one."""
        return next((name for name in SOURCES if getattr(self, name)), None)

    @property
    def is_placed(self) -> bool:
        """Whether it has an alignment with coordinates of its own."""
        starts = (start for start in (self.start, *self.elements[:1]) if start)
        return bool(self.landxml or self.points) or any(start.north is not None for start in starts)


def displaced(keys: AlignmentKeys, where: Key, *names: str) -> Iterator[Fault]:
    """A fault for each of these keys that is typed, though the road's alignment leaves it nothing to say."""
    for name in sorted(keys.model_fields_set.intersection(names)) if keys.source else ():
        problem = f"{dotted(where)}.{name} cannot stand beside {dotted(where)}.{keys.source}"
        yield Fault(f"{problem}; remove one or the other", (*where, name))


def profile_of(points: Sequence[ProfilePointKeys], chainages: Sequence[float], where: Key) -> Profile:
    """`chainages` are the points' own, without any station equations."""

    def at(index: int) -> str:
        return label(points[index].chainage, letters_of(points[index].chainage), 3)

    def row(index: int) -> str:
        return f"{dotted((*where, index))} at {at(index)}"

    if len(points) < 2:
        raise refuse(f"{dotted(where)} has one point; give a start and an end at least", *where)
    for index, (start, end) in enumerate(pairwise(chainages), 1):
        if end < start + _CLOSEST_POINTS:
            raise refuse(f"{row(index)} is not beyond the point before it; list them by chainage", *where, index)
        if abs(points[index].height - points[index - 1].height) > STEEPEST * (end - start):
            raise refuse(f"{row(index)} makes a grade of over {STEEPEST:.0%}; check its height", *where, index)
    bare = Profile(tuple((place, point.height, 0.0) for place, point in zip(chainages, points, strict=True)))
    changes = [0.0, *(abs(change) for _, _, change in bare.curves()), 0.0]
    lengths = []
    for index, (point, change) in enumerate(zip(points, changes, strict=True)):
        sizes = [size for size in (point.radius, point.length) if size is not None]
        if len(sizes) > (1 if 0 < index < len(points) - 1 else 0):
            problem = f"{row(index)} can have a radius or a length, and an end neither"
            raise refuse(f"{problem}; remove one", *where, index)
        lengths.append(point.length or (point.radius or 0) * change)
        over = (lengths[-2] + lengths[-1]) / 2 - (chainages[index] - chainages[index - 1]) if index else 0
        if over > _MOST_OVERLAP:
            problem = f"{row(index)} and the point before it, at {at(index - 1)}, have curves that overlap"
            raise refuse(f"{problem} by {over:.1f} m; reduce a radius or a length", *where, index)
    return Profile(tuple((*point[:2], length) for point, length in zip(bare.points, lengths, strict=True)))
