"""What lies between a leg's carriageway and its footway, where a cycle track goes round the ring."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.element import Element
from cadgen.geometry.offset import Offset
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.road import Road, Side
from cadgen.standards import Standard

LEAST_RUN = 10.0
"""A shorter taper would look like a kink."""


@frozen
class TrackSize:
    """The widths of the cycle track and of its separator, all the way round. Both are 0 if there is no track."""

    width: float = 0.0
    separator: float = 0.0

    @staticmethod
    def of(legs: Sequence[Leg], standard: Standard) -> TrackSize:
        """As wide as the widest that comes to it."""
        sections = [leg.spec.section for leg in legs if leg.spec.section.cycle_lane]
        if not sections:
            return TrackSize()
        separator = max(standard["ring_cycle_separator"], *(section.separator for section in sections))
        return TrackSize(max(section.cycle_lane for section in sections), separator)

    @property
    def band(self) -> float:
        return self.width + self.separator

    def runs(self, leg: Leg, side: Side, standard: Standard) -> tuple[float, float]:
        """The lengths over which the separator, and after it the track, come to a leg's own widths."""
        rate, lane = standard["ring_cycle_taper"], leg.cycle_lane(side)
        separator = leg.cycle_band(side) - lane
        gains = self.separator - separator, self.width - lane
        first, last = (max(round_up(rate * gain, 1), LEAST_RUN) if gain > 1e-9 else 0.0 for gain in gains)
        return first, last


def without_cycling(leg: Leg) -> Leg:
    """An ordinary leg, with the edges of its carriageway for its kerbs."""
    if not leg.spec.section.cycle_lane:
        return leg
    left, right = (replace(side, kerb=side.kerb - side.sign * leg.cycle_band(side)) for side in leg.road.sides)
    return replace(leg, road=Road(leg.axis, left, right))


@frozen
class Verge:
    """On one `side` of a carriageway. It has the ring's `size` as far as chainage `start`."""

    leg: Leg
    side: Side
    size: TrackSize
    start: float
    standard: Standard

    @property
    def is_ridden(self) -> bool:
        """Nobody rides on along a ramp, or against the traffic. There the track stops at its crossing."""
        return bool(self.leg.cycle_lane(self.side) or (self.side.lanes and not self.leg.is_ramp))

    @property
    def nose(self) -> Element:
        """The half circle at the end of its separator, which is passed clockwise."""
        road, at = self.leg.road, self.start
        left, right = (self.inner, self.side.kerb) if self.side.sign > 0 else (self.side.kerb, self.inner)
        return Element.arc_to(road.point(left, at), road.axis.heading(at), road.point(right, at))

    @property
    def has_nose(self) -> bool:
        """Whether its separator ends at `start`, and paint takes over."""
        return self.is_ridden and self.leg.cycle_band(self.side) == self.leg.cycle_lane(self.side)

    @property
    def closed(self) -> float:
        """Where its separator is back to the leg's own, or to nothing."""
        return self.start + self.size.runs(self.leg, self.side, self.standard)[0]

    @property
    def end(self) -> float:
        """Where all of it is."""
        return self.start + sum(self.size.runs(self.leg, self.side, self.standard))

    @property
    def inner(self) -> Offset:
        """The track's edge that is towards the traffic."""
        own = self.leg.cycle_band(self.side) - self.leg.cycle_lane(self.side)
        separator = Offset.fading(round(self.size.separator - own, 9), self.start, self.closed) + own
        return self.side.kerb + separator * self.side.sign

    @property
    def outer(self) -> Offset:
        if not self.is_ridden:
            return self.side.kerb + Offset.fading(self.size.band * self.side.sign, self.start, self.end)
        own = self.leg.cycle_lane(self.side)
        return self.inner + (Offset.fading(self.size.width - own, self.closed, self.end) + own) * self.side.sign


def with_verges(leg: Leg, verges: Sequence[Verge]) -> Leg:
    """Out to the far side of the track on its left and on its right."""
    left, right = (replace(verge.side, kerb=verge.outer) for verge in verges)
    return replace(leg, road=Road(leg.axis, left, right))
