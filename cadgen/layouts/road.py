"""A road: a path, and a cross-section that varies with chainage. It is the only source of lane offsets."""

from __future__ import annotations

from dataclasses import field

from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.common import Section
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.standards import Standard

_KERB_TO_LINE = 0.25
"""Where there is no room beside the lane, its edge line is painted this far in from the pavement's edge."""
_SLOW = 60
"""Up to this speed in km/h, the length of a shift goes with the square of the speed."""
_STEEPEST_SHIFT = 10
"""However slow its traffic, a lane moves sideways at no more than one in this."""


def line_outset(spare: float, line_width: float) -> float:
    """How far outside a lane the middle of its edge line lies, with `spare` metres of pavement beside the lane."""
    return min(line_width / 2, spare - _KERB_TO_LINE)


def double_line_inset(section: Section, standard: Standard) -> float:
    """How far inside its lane's edge each of the two lines between opposing traffic lies. Negative by a median."""
    width = standard["line_width"]
    if section.median:
        return -line_outset(section.marginal_strip, width)
    return max((width + standard["double_line_gap"] - section.reserve) / 2, 0)


@frozen
class Side:
    """One half of a road. All offsets are from the axis, positive to its left; `sign` is the way outwards."""

    sign: int
    median: Offset
    edges: tuple[Offset, ...]
    """The edges of the lanes, innermost first: one more than there are lanes."""
    edge_line: Offset
    kerb: Offset

    @property
    def lanes(self) -> int:
        return len(self.edges) - 1

    def lane(self, index: int) -> Offset:
        """The middle of a lane; 0 is the innermost and -1 the outermost."""
        index %= self.lanes
        return (self.edges[index] + self.edges[index + 1]) * 0.5

    def lane_width(self, index: int, chainage: float) -> float:
        return abs(self.edges[index + 1](chainage) - self.edges[index](chainage))


@frozen
class Road:
    """Traffic keeps right, so it runs with the chainage on `right` and against it on `left`."""

    axis: Path
    left: Side
    right: Side
    _lines: dict[tuple[Offset | float, float, float], Path] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.left, self.right

    def side(self, sign: int) -> Side:
        """The left (1) or the right (-1)."""
        return self.left if sign > 0 else self.right

    def line(self, offset: Offset | float, start: float, end: float) -> Path:
        if (key := (offset, start, end)) not in self._lines:
            self._lines[key] = trace(self.axis, offset, start, end)
        return self._lines[key]

    def point(self, offset: Offset, chainage: float) -> complex:
        return self.axis.point(chainage, offset(chainage))

    def band(self, margin: float, start: float, end: float) -> BaseGeometry:
        """The ground from kerb to kerb between two chainages, with a margin on each side."""
        return planar.strip(*(self.line(side.kerb + side.sign * margin, start, end) for side in self.sides))

    def chainage(self, point: complex) -> float:
        return self.axis.project(point)[0]

    def chainages(self, shape: BaseGeometry) -> list[float]:
        """Of each of a shape's vertices."""
        return [self.chainage(point) for point in planar.points_of(shape).tolist()]


def shift_length(speed: float, sideways: float, standard: Standard) -> float:
    """The length over which through lanes may move sideways."""
    each_metre = speed**2 / standard["shift_slow"] if speed <= _SLOW else speed * standard["shift_fast"]
    return round_up(max(each_metre, _STEEPEST_SHIFT) * abs(sideways), 5)
