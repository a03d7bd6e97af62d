"""The kerb, and the edge line beside it, from each leg round to the leg on its right."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.geometry.roots import least_multiple
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.turns import Turn, arc_between, carried_through
from cadgen.standards import Standard

LARGEST_RADIUS = 600
LONGEST_RETURN = 600
"""No kerb return leaves its leg further from the centre than this."""
_VERGE = 400.0
"""How far along each leg a corner's verge runs, if the legs are straight enough."""


@frozen
class Corner:
    """Its curves run as a right turn does, with the pavement on their left. `radius` is None where it is no return."""

    entry: Leg
    exit: Leg
    kerb: Turn
    edge_line: Turn
    radius: float | None

    @property
    def name(self) -> str:
        return f"{self.entry.name}-{self.exit.name}"

    @property
    def angle(self) -> float:
        return self.entry.angle_to(self.exit)

    @property
    def arcs(self) -> list[Element]:
        return [element for element in self.kerb.curve.elements if element.radius < 1e5]

    def reach(self, leg: Leg) -> float:
        """The chainage on one of its legs at which its curves end."""
        turns = (self.kerb, self.edge_line)
        return max(turn.leaves if leg.name == self.entry.name else turn.joins for turn in turns)

    def kerb_to(self, start: float, end: float) -> Path:
        return self.kerb.extended(self.entry, self.entry.entry.kerb, start, self.exit, self.exit.exit.kerb, end)

    def edge_line_to(self, start: float, end: float) -> Path:
        inward, outward = self.entry.entry.edge_line, self.exit.exit.edge_line
        return self.edge_line.extended(self.entry, inward, start, self.exit, outward, end)

    def verge(self) -> BaseGeometry:
        """The unpaved ground behind a return, as far as any turning path reaches."""
        near = min([_VERGE, *(least_radius(leg.axis) / 2 for leg in (self.entry, self.exit))])
        for reach in (_VERGE, near) if self.angle < 90 else (near,):  # Far out, curved legs may cross.
            area = planar.polygon(self.kerb_to(self.kerb.leaves + reach, self.kerb.joins + reach))
            if area.is_valid and not area.intersects(planar.spot(self.entry.spec.centre)):
                break
        return area.buffer(0)


def corners_of(leg: Leg, corners: Sequence[Corner]) -> tuple[Corner, Corner]:
    """The corners on the right and on the left of a driver who arrives by a leg."""
    return next(c for c in corners if c.entry.name == leg.name), next(c for c in corners if c.exit.name == leg.name)


def rounded(entry: Leg, exit_: Leg, radius: float, standard: Standard) -> Corner | None:
    """The return of a given radius, if it fits the legs."""
    inward, outward = entry.entry, exit_.exit
    # A line that is concentric on the narrower shoulder can only lie further from the kerb on the wider.
    margin = min(abs(side.kerb(0) - side.edge_line(0)) for side in (inward, outward))
    leads: list[tuple[float, float] | None] = [None, None]
    if entry.spec.keys.kerb_return == "three_centred":
        ratio = standard["three_centred_ratio"]
        # The outer arcs may take a third of the turn each, and no more.
        third = math.radians(180 - entry.angle_to(exit_)) / 3
        offset = min(standard["three_centred_offset"], radius * (ratio - 1) * (1 - math.cos(third)))
        leads = [(ratio, offset), ((radius * ratio + margin) / (radius + margin), offset)]
    kerb = arc_between(entry, inward.kerb(0), exit_, outward.kerb(0), radius, leads[0])
    line = arc_between(entry, inward.edge_line(0), exit_, outward.edge_line(0), radius + margin, leads[1])
    if kerb is None or line is None or max(kerb.leaves, kerb.joins) > LONGEST_RETURN:
        return None
    return Corner(entry, exit_, kerb, line, radius)


def carried(entry: Leg, exit_: Leg, standard: Standard) -> Corner:
    """A corner that is no return: straight on, or round the outside of a bend."""
    kerb = carried_through(entry, entry.entry.kerb(0), exit_, exit_.exit.kerb(0), standard)
    line = carried_through(entry, entry.entry.edge_line(0), exit_, exit_.exit.edge_line(0), standard)
    return Corner(entry, exit_, kerb, line, None)


def least_return(
    entry: Leg, exit_: Leg, start: float, suits: Callable[[Corner], bool], standard: Standard, step: float = 1
) -> Corner | None:
    """The return of least radius from `start` up that `suits`."""

    def far_enough(radius: float) -> bool:
        corner = rounded(entry, exit_, radius, standard)
        return corner is None or suits(corner)

    radius = least_multiple(far_enough, step, start, LARGEST_RADIUS)
    return rounded(entry, exit_, radius, standard) if radius else None


def clears(shapes: Sequence[BaseGeometry], corner: Corner) -> bool:
    """Whether a return's verge keeps off all the shapes. A path along a one-way leg's left kerb may touch it."""
    return not shapes or not shapely.intersects(corner.verge().buffer(-0.01), shapes).any()
