"""A right-turn bypass: a lane that leaves an entry, runs round the corner behind an island, and merges with the exit.

It parts from its entry early enough to pass the queue at the ring, and joins its exit by an acceleration lane.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element
from cadgen.geometry.fillet import fillet
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import SAG, Path
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.road import Side, shift_length
from cadgen.layouts.roundabout.arms import BypassSize, island_width, line_inset
from cadgen.layouts.roundabout.kerbs import (
    LEAST_RING_KERB,
    Corner,
    by_the_ring,
    entering,
    inward,
    leaving,
    outward,
    too_small,
)
from cadgen.layouts.roundabout.verges import LEAST_RUN
from cadgen.standards import Standard

_FULL_WIDTH = 10.0
"""The least length of plain lane between a bypass's taper and the gore before its island."""


def bypass_kerb(corner: Corner, ring: float, width: float, standard: Standard) -> Path:
    """The outer kerb of the tightest usual radius that leaves room for the island, all the way round the corner."""
    entry, exit_, gap = corner.entry, corner.exit, island_width(standard)
    before, after = inward(entry, entry.entry.kerb + gap + width), outward(exit_, exit_.exit.kerb - gap - width)
    circle, inner = ring + gap + width, planar.line(corner.curve)
    for radius in np.arange(standard["ring_entry_least_radius"], standard["ring_entry_most_radius"] + 1).tolist():
        direct = fillet(before, after, -radius)
        on, off = entering(before, circle, radius), leaving(after, circle, radius)
        curve = by_the_ring(entry, exit_, on, off, LEAST_RING_KERB) or (direct and direct.curve)
        if curve and planar.line(curve).distance(inner) > gap + width - 2 * SAG:
            return curve
    raise too_small(entry, ring)


@frozen
class Bypass:
    """`corner` is the ring's own, whose kerb is now the island's, and `curve` is the outer kerb round it.

    The island ends at chainages `noses`, on the entry and on the exit.
    """

    corner: Corner
    curve: Path
    size: BypassSize
    noses: tuple[float, float]
    ring: float
    standard: Standard

    @property
    def name(self) -> str:
        return self.corner.name

    def leg(self, sign: int) -> Leg:
        """That of its entry (1) or of its exit (-1). So for each `sign` here."""
        return self.corner.entry if sign > 0 else self.corner.exit

    def side(self, sign: int) -> Side:
        return self.leg(sign).road.side(sign)

    def gore(self, sign: int) -> tuple[float, float]:
        """From the island's nose to where the lane lies against its neighbour."""
        nose = self.noses[sign < 0]
        return nose, nose + shift_length(self.standard["bypass_speed"], self._apart, self.standard)

    def tapering(self, sign: int) -> tuple[float, float]:
        standard, (_, closed), leg = self.standard, self.gore(sign), self.leg(sign)
        merging = standard.at("acceleration_length", min(leg.speed, standard["bypass_speed"]))
        full = max(closed + _FULL_WIDTH, self.ring + self.size.storage) if sign > 0 else closed + merging
        return full, full + (leg.spec.keys.taper or standard.at("lane_taper", leg.speed))

    @property
    def storage(self) -> float:
        """The longest queue at the ring that its traffic can pass."""
        return self.tapering(1)[0] - self.ring

    @property
    def _apart(self) -> float:
        """Between the lines on the two sides of the island."""
        return island_width(self.standard) + 2 * line_inset(self.standard)

    def lane_width(self, sign: int) -> float:
        return self.leg(sign).spec.section.lane_width

    def left_line(self, sign: int) -> Offset:
        return self.side(sign).edges[-1] + Offset.fading(sign * self._apart, *self.gore(sign))

    def spread(self, sign: int) -> Offset:
        """How far it moves the leg's kerb outwards."""
        lane, whole = self.lane_width(sign), island_width(self.standard) + self.size.width
        return (Offset.fading(whole - lane, *self.gore(sign)) + Offset.fading(lane, *self.tapering(sign))) * sign

    def kerb(self, sign: int) -> Offset:
        """Its outer kerb along a leg. Where a painted cycle lane has a separator, that stands back from the line."""
        leg, side, (_, end) = self.leg(sign), self.side(sign), self.tapering(sign)
        kerb = side.kerb + self.spread(sign)
        if not leg.cycle_lane(side) or leg.spec.section.separator:
            return kerb
        back = sign * max(sign * (side.edge_line - side.kerb)(leg.taper_end) + line_inset(self.standard), 0)
        opening = Offset.growing(back, self.noses[sign < 0], min(leg.taper_end, end))
        return kerb + opening - Offset.growing(back, end, end + LEAST_RUN)

    def middle(self, sign: int) -> Offset:
        return (self.left_line(sign) + self.side(sign).edge_line + self.spread(sign)) * 0.5

    def line(self, aside: float, ends: tuple[float, float]) -> Path:
        """So far from its outer kerb, between a chainage on its entry and one on its exit."""
        outer = replace(self.corner, curve=self.curve)
        return outer.line(trace(self.curve, aside), (self.kerb(1) - aside, self.kerb(-1) + aside), ends)

    @property
    def across(self) -> Path:
        """Square over its middle, and a little past each kerb."""
        middle = (self.curve.start + self.curve.end) / 2
        return Path.through(*(self.curve.point(middle, aside) for aside in (-1, self.size.width + 1)))

    @cached_property
    def island_sides(self) -> tuple[Path, Path]:
        """Its kerbs beside the ring's traffic and beside the bypass, each running with that traffic."""
        return self.corner.kerb_to(*self.noses), self.line(self.size.width, self.noses)

    @cached_property
    def island(self) -> Path:
        """Its kerb, with a half circle at each end."""
        inner, outer = self.island_sides[0], self.island_sides[1].reversed()
        first = Element.arc_to(inner.last, inner.heading(inner.end), outer.first)
        return Path.of(inner, first, outer, Element.arc_to(outer.last, outer.heading(outer.end), inner.first))

    def widened(self, leg: Leg) -> Leg:
        """A leg whose outer kerb and edge line take in the bypass, if it runs beside that leg."""

        def moved(side: Side) -> Side:
            if self.leg(side.sign).name != leg.name:
                return side
            spread = self.spread(side.sign)
            return replace(side, kerb=self.kerb(side.sign), edge_line=side.edge_line + spread)

        return replace(leg, road=replace(leg.road, left=moved(leg.entry), right=moved(leg.exit)))
