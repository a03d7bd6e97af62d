"""A leg as a road. Chainage runs away from the centre, so the entry is its left side and the exit its right."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from shapely.geometry.base import BaseGeometry

from cadgen.config.legs import LegSpec
from cadgen.geometry import planar
from cadgen.geometry.element import Element, Floats
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.road import Road, Side
from cadgen.solve.stopping import stopping_table
from cadgen.standards import Standard

BEHIND, FAR = -400.0, 2500.0
"""An axis runs this far through the centre and away from it, so that any two can be crossed."""
FLAT = 150
"""From this corner angle up, two kerbs are too nearly in line to be joined unless they are equally far out."""
_IN_LINE = 170
"""The same, for a corner beside a minor leg, which is rounded wherever it can be."""
_AT_JUNCTION = 60.0
"""Curved legs that overlap further from the centre than this have crossed again, where neither is drawn."""


@dataclass(frozen=True, eq=False)
class Leg:
    """`uses` holds the moves of each entry lane, from the left; `added` counts the left- and right-turn lanes."""

    spec: LegSpec
    road: Road
    uses: tuple[str, ...] = ()
    added: tuple[int, int] = (0, 0)
    lane_width: Offset = field(default_factory=Offset)
    """Of a through lane, which is wider on a tight curve."""
    merging: Offset = field(default_factory=Offset)
    """The width of its acceleration lane, which lies outside the exit's lanes and is not counted among them."""
    fed_by: str | None = None
    """The leg whose right turn runs into that lane."""
    has_refuge: bool = False

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def major(self) -> bool:
        return self.spec.major

    @property
    def speed(self) -> float:
        return self.spec.section.speed

    @property
    def is_ramp(self) -> bool:
        return self.spec.table is None and not self.major

    @property
    def axis(self) -> Path:
        return self.road.axis

    @property
    def entry(self) -> Side:
        return self.road.left

    @property
    def exit(self) -> Side:
        return self.road.right

    @property
    def whole_exit(self) -> Side:
        """With the acceleration lane, if it has one, as the outermost lane."""
        side = self.exit
        return replace(side, edges=(*side.edges, side.edges[-1] - self.merging)) if self.fed_by else side

    @property
    def two_way(self) -> bool:
        return bool(self.entry.lanes and self.exit.lanes)

    @property
    def median_width(self) -> Offset:
        """Between the kerbs of its median, or those that an island between its two directions would have."""
        return self.entry.median - self.exit.median

    @property
    def divide(self) -> Offset:
        """Half way between the innermost lanes of its two directions."""
        return (self.entry.edges[0] + self.exit.edges[0]) * 0.5

    @cached_property
    def paved(self) -> BaseGeometry:
        """The leg's own strip of pavement, from the centre outwards."""
        return self.between(self.entry.kerb, self.exit.kerb, 0, 600)

    @property
    def taper_end(self) -> float:
        """Where the leg is back to its ordinary section."""
        ends = {taper.end for side in self.road.sides for line in (side.kerb, *side.edges) for taper in line.tapers}
        return max(ends - {taper.end for taper in self.lane_width.tapers}, default=0)

    def rise(self, chainages: Floats) -> Floats:
        """The height of the leg above the junction's centre."""
        profile = self.spec.profile
        return profile.heights(chainages) - profile.height(0) if profile else 0 * chainages

    def sight_table(self, standard: Standard) -> str:
        """The design value for its stopping distance."""
        return stopping_table(self.speed, standard, urban=self.spec.section.urban)

    def cycle_lane(self, side: Side) -> float:
        """Its width. The left of a one-way leg has none."""
        return self.spec.section.cycle_lane if side.lanes else 0.0

    def cycle_band(self, side: Side) -> float:
        """The width of the cycle lane and its separator, which lie within the kerb."""
        return self.cycle_lane(side) + self.spec.section.separator * bool(side.lanes)

    def lanes_for(self, move: str) -> list[int]:
        return [index for index, use in enumerate(self.uses) if move in use]

    def between(self, one: Offset | float, other: Offset | float, start: float, end: float) -> BaseGeometry:
        return planar.strip(self.road.line(one, start, end), self.road.line(other, start, end))

    def round_nose(self, left: Offset, right: Offset, centre: float, end: float) -> Path:
        """In along one offset, round a half circle at chainage `centre`, and out along the other."""
        inward = self.road.line(left, centre, end).reversed()
        nose = Element.arc_to(inward.last, self.axis.heading(centre) + math.pi, self.road.point(right, centre))
        return Path.of(inward, nose, self.road.line(right, centre, end))

    def angle_to(self, other: Leg) -> float:
        """Degrees anticlockwise to another leg: round the corner on the right of this leg's driver."""
        return (self.spec.bearing - other.spec.bearing) % 360

    def deflection_to(self, other: Leg) -> float:
        """Degrees by which a driver turns into another leg, positive to the left."""
        return self.angle_to(other) - 180


def neighbours(legs: Sequence[Leg]) -> Iterator[tuple[Leg, Leg]]:
    """Each leg with the one on its driver's right."""
    return zip(legs, (legs[-1], *legs), strict=False)


def is_return(entry: Leg, exit_: Leg) -> bool:
    """Whether a corner is rounded by a radius of its own, rather than carried straight or round the outside."""
    return entry.angle_to(exit_) < (FLAT if entry.major and exit_.major else _IN_LINE) - 1e-9


def major_road(legs: Sequence[Leg]) -> tuple[Leg, Leg] | None:
    majors = [leg for leg in legs if leg.major]
    return (majors[0], majors[1]) if len(majors) == 2 else None


def major_side(leg: Leg, road: tuple[Leg, Leg]) -> tuple[Leg, Leg]:
    """The major legs, in the order of the traffic that passes nearest to a minor leg."""
    one, other = road
    return (one, other) if one.angle_to(leg) < one.angle_to(other) else (other, one)


def clear_of(leg: Leg, others: Sequence[Leg], area: BaseGeometry | None = None) -> float:
    """The chainage from which a leg (or the given part of it) no longer overlaps the others."""
    shared = ((area or leg.paved).intersection(other.paved) for other in others if other is not leg)
    pieces = (piece for part in shared for piece in planar.polygons(part, 1e-4))
    near = (piece for piece in pieces if piece.distance(planar.spot(leg.spec.centre)) < _AT_JUNCTION)
    return max((at for piece in near for at in leg.road.chainages(piece)), default=0.0)


def leg_named(legs: Iterable[Leg], name: str) -> Leg:
    return next(leg for leg in legs if leg.name == name)
