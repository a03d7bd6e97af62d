"""What each road marking means. `drawing.paint` turns these into paint."""

from __future__ import annotations

from typing import Literal

from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import without_slivers

Pattern = Literal["solid", "centre", "lane", "guide", "waiting", "merge"]
U_TURN = "U"
MERGE_LEFT = "M"
"""The `moves` of an arrow in a lane that ends, whose traffic must move into the lane on its left."""
ONE_LINE = 0.4
"""An edge line that is nearer than this to a cycle lane serves as its line."""
BICYCLE_SETBACK = 2.0
LEAST_HATCHED = 0.5
"""A painted island has no hatching where it is narrower than this."""
SHORT_ARROW = 3.0
"""The length of an arrow inside a junction, where traffic is slow."""


@frozen
class PaintLine:
    """A line along the road. Yellow parts opposing traffic."""

    path: Path
    pattern: Pattern = "solid"
    yellow: bool = False
    speed: float = 0
    in_bay: bool = False


@frozen
class HoldLine:
    """A line to wait behind. `path` is its front edge, with traffic on its right. It is painted only `within`."""

    path: Path
    control: str
    within: BaseGeometry
    in_bay: bool = False


@frozen
class Crosswalk:
    """Stripes that run along `heading`, across `area`."""

    area: BaseGeometry
    heading: float


@frozen
class Arrow:
    """A lane arrow with its tip at `tip`. `moves` holds some of L, T and R, or is `MERGE_LEFT` or `U_TURN`."""

    tip: complex
    heading: float
    moves: str
    length: float
    lane_width: float


@frozen
class HoldSymbol:
    """The give-way triangle or the stop character, with the end nearest to the line at `front`."""

    front: complex
    heading: float
    control: str


@frozen
class CycleSymbol:
    """A bicycle, with its middle at `at`, in a lane `width` wide."""

    at: complex
    heading: float
    width: float

    @staticmethod
    def along(middle: Path, width: float) -> CycleSymbol:
        """Half way along a stretch of the middle of a lane, which runs with its riders."""
        return CycleSymbol(middle.middle, middle.heading((middle.start + middle.end) / 2), width)


@frozen
class Hatching:
    """Paved ground to keep off. Chevrons point back along `spine`. A line is painted round `outlined`."""

    area: BaseGeometry
    spine: Path
    opposing: bool
    outlined: BaseGeometry | None = None


Marking = PaintLine | HoldLine | Crosswalk | Arrow | HoldSymbol | CycleSymbol | Hatching


def hatchable(ghost: BaseGeometry) -> list[Polygon]:
    """The parts of a painted island that have room for hatching."""
    return planar.polygons(without_slivers(ghost, LEAST_HATCHED) & ghost, 1)
