"""Where one road passes over another: the headroom, the deck and its abutments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.errors import InputError, refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Span
from cadgen.layouts.interchange.ramps import Ramp, runs_into
from cadgen.layouts.interchange.roadway import CROSSROAD, MAINLINE, Roadway

_OVERLAP = 0.5
"""Square metres that two pavements must share to count, since those that meet share a hair."""
_AROUND = 60.0
"""Metres round an overlap within which its deck lies."""
_LEAST_APART = 3.0
"""Two surfaces nearer in level than this are not a low bridge, but roads that run into each other."""


@frozen
class Paved:
    """A road with all its pavement, terminals included, and its footways."""

    way: Roadway
    area: BaseGeometry


@frozen
class Crossing:
    """`chainages` are of its middle, on the upper road and on the lower. `apart` is the least between the surfaces.

    The deck covers the upper road with its footways and parapets, between the abutments; so it follows the skew.
    """

    upper: Roadway
    lower: Roadway
    chainages: tuple[float, float]
    apart: float
    deck: Polygon
    overlap: BaseGeometry

    @property
    def headroom(self) -> float:
        return self.apart - self.upper.standard["deck_depth"]

    @property
    def centre(self) -> complex:
        return self.upper.road.axis.point(self.chainages[0])

    def span_on(self, way: Roadway) -> Span:
        """The chainages of one of its roads that the deck takes."""
        chainages = [way.road.chainage(complex(point)) for point in planar.points_of(self.deck.simplify(0.05))]
        return min(chainages), max(chainages)


def find_crossings(roads: Sequence[Paved]) -> Iterator[Crossing]:
    """Refuses two roads that overlap at one level, unless they are the layout's own two, whose check then fails."""
    for one, other in combinations(roads, 2):
        if not one.area.intersects(other.area):
            continue
        overlap = one.area.intersection(other.area, grid_size=planar.GRID)
        shared = shapely.union_all(planar.polygons(overlap, _OVERLAP))
        # A median cuts one crossing into pieces.
        for place in planar.polygons(shared.buffer(_AROUND / 3, quad_segs=2)):
            yield _crossing(one, other, shared.intersection(place))


def _heights(way: Roadway, points: Sequence[complex]) -> Floats:
    return way.levels.surface(*np.array([way.road.axis.project(point) for point in points]).T)


def _crossing(one: Paved, other: Paved, overlap: BaseGeometry) -> Crossing:
    crowns = (paved.way.centre_line.intersection(overlap) for paved in (one, other))
    lines = shapely.union_all([overlap.boundary.simplify(0.02), *crowns])
    points = planar.points_of(shapely.segmentize(lines, 4)).tolist()
    gaps = _heights(one.way, points) - _heights(other.way, points)
    upper, lower = (one, other) if gaps.mean() > 0 else (other, one)
    apart = float((gaps * np.sign(gaps.mean())).min())
    if apart < _LEAST_APART and {one.way.name, other.way.name} != {MAINLINE, CROSSROAD}:
        raise _collision(one.way, other.way)
    standard, near = upper.way.standard, overlap.convex_hull.buffer(_AROUND, quad_segs=2)
    carried, spanned = (_solid(paved, near) for paved in (upper, lower))
    deck = carried.buffer(standard["parapet_width"]).intersection(spanned.buffer(standard["abutment_setback"]))
    deck = max(planar.polygons(deck), key=lambda part: part.intersection(overlap).area).simplify(0.002)
    meeting = upper.way.centre_line.intersection(lower.way.centre_line).intersection(near)
    middle = complex(planar.points_of(overlap.centroid if meeting.is_empty else meeting)[0])
    chainages = upper.way.road.chainage(middle), lower.way.road.chainage(middle)
    return Crossing(upper.way, lower.way, chainages, apart, Polygon(deck.exterior), overlap)


def _solid(paved: Paved, near: BaseGeometry) -> BaseGeometry:
    """The pavement within an area, with its median filled."""
    fill = paved.way.section.median / 2 + 0.05
    return paved.area.intersection(near).buffer(fill, join_style="mitre").buffer(-fill, join_style="mitre")


def _collision(one: Roadway, other: Roadway) -> InputError:
    ramps = [way for way in (one, other) if isinstance(way, Ramp)]
    if len(ramps) == 2:
        advice = "move their noses apart, or give them a shorter length"
        return refuse(f"ramps {one.name} and {other.name} run into each other; {advice}", *ramps[1].terminal.key)
    (road,) = (way for way in (one, other) if way is not ramps[0])
    return runs_into(ramps[0], road.words)


def decks(crossings: Sequence[Crossing]) -> list[Polygon]:
    """Those that touch are one bridge."""
    return [Polygon(part.exterior) for part in planar.polygons(shapely.union_all([c.deck for c in crossings]))]


def abutments(crossings: Sequence[Crossing], lower: Roadway) -> Iterator[Path]:
    """The ends of the decks over a road, which hide what lies behind them from its drivers."""
    for deck in decks(crossings):
        own = [crossing for crossing in crossings if crossing.lower is lower and crossing.deck.intersects(deck)]
        for crossing in own[:1]:
            parapet = crossing.upper.standard["parapet_width"]
            start, end = crossing.span_on(crossing.upper)
            inside = crossing.upper.road.band(
                crossing.upper.section.footway + parapet / 2, start - _AROUND, end + _AROUND
            )
            for wall in planar.lines(shapely.line_merge(deck.exterior.intersection(inside))):
                yield Path.through(*planar.points_of(wall)[[0, -1]].tolist())
