"""A toll plaza on a link road: its widening and its islands."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from cadgen.frozen import frozen
from cadgen.geometry.element import Element
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Span
from cadgen.geometry.roots import round_up
from cadgen.layouts.road import Road, Side
from cadgen.standards import Standard


@frozen
class Plaza:
    """It has `lanes` each way, and begins to open at the chainage `start`."""

    lanes: int
    start: float
    through_width: float
    standard: Standard

    @property
    def extra(self) -> float:
        """The width that it adds to each side."""
        lane, island = self.standard["toll_lane_width"], self.standard["toll_island_width"]
        return max(self.lanes * lane + (self.lanes - 1) * island - self.through_width, 0)

    @property
    def taper(self) -> float:
        return round_up(max(self.extra, 1) * self.standard["toll_taper"], 10)

    @property
    def full(self) -> Span:
        return self.start + self.taper, self.start + self.taper + self.standard["toll_plaza_length"]

    @property
    def middle(self) -> float:
        return sum(self.full) / 2

    @property
    def end(self) -> float:
        return self.full[1] + self.taper

    @property
    def width(self) -> Offset:
        return Offset.growing(self.extra, self.start, self.full[0]) - Offset.growing(self.extra, self.full[1], self.end)

    def lane(self, side: Side, index: int) -> Offset:
        """The middle of a toll lane, counted from the median."""
        lane, island = self.standard["toll_lane_width"], self.standard["toll_island_width"]
        return side.edges[0] + side.sign * (lane / 2 + index * (lane + island))

    def islands(self, road: Road) -> Iterator[Path]:
        """The kerb of each, between two lanes and with round ends."""
        radius = self.standard["toll_island_width"] / 2
        reach = self.standard["toll_island_length"] / 2 - radius
        for side, index in product(road.sides, range(self.lanes - 1)):
            middle = (self.lane(side, index) + self.lane(side, index + 1)) * 0.5
            one, other = (
                road.line(middle + across, self.middle - reach, self.middle + reach) for across in (radius, -radius)
            )
            other = other.reversed()
            yield Path.of(
                one,
                Element.arc_to(one.last, one.heading(one.end), other.first),
                other,
                Element.arc_to(other.last, other.heading(other.end), one.first),
            )
