"""The cycle track round one corner of a ring, and the separator that keeps it from the traffic."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element
from cadgen.geometry.fillet import crossings
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.layouts.roundabout.kerbs import Corner, too_small
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.layouts.roundabout.verges import Verge

PAST_END = 1.0
"""A separator that runs on along its leg is closed so far beyond the drawing."""


@frozen
class Track:
    """`corner` is the carriageway's. Its lines run with the riders, and each pair is of its entry and its exit."""

    ring: Roundabout
    corner: Corner
    lengths: Mapping[str, float]

    @property
    def name(self) -> str:
        return self.corner.name

    @property
    def verges(self) -> tuple[Verge, Verge]:
        return self.ring.verges[self.corner.entry.name][0], self.ring.verges[self.corner.exit.name][1]

    def _line(self, offsets: Sequence[Offset], aside: float, ends: Sequence[float]) -> Path:
        return self.corner.line(trace(self.corner.curve, -aside), offsets, ends)

    def _ridden(self, line: Path) -> Path:
        """Without what lies beyond a crossing at which the track stops."""
        ends = [line.start, line.end]
        for index, verge in enumerate(self.verges):
            if not verge.is_ridden:
                at, kerb = self.ring.cycle_crossing(verge.leg)[1], verge.side.kerb(0)
                reach = verge.side.sign * self.ring.radius
                ray = self.ring.across(verge.leg, at, (kerb - reach / 2, kerb + reach))
                if not (met := crossings(line, ray)):
                    raise too_small(verge.leg, self.ring.radius)
                ends[index] = met[-index][0]
        return line.between(*ends)

    def _sides(self, ends: Sequence[float]) -> tuple[Path, Path]:
        size, verges = self.ring.track, self.verges
        inner = self._line([verge.inner for verge in verges], size.separator, ends)
        return inner, self._line([verge.outer for verge in verges], size.band, ends)

    @cached_property
    def sides(self) -> tuple[Path, Path]:
        """Its left and its right. On a leg with no cycle lane, they run together."""
        ends = [self.lengths[verge.leg.name] for verge in self.verges]
        ends = [
            end if verge.leg.cycle_lane(verge.side) else min(verge.end, end)
            for verge, end in zip(self.verges, ends, strict=True)
        ]
        inner, outer = self._sides(ends)
        return self._ridden(inner), self._ridden(outer)

    @cached_property
    def area(self) -> BaseGeometry:
        return planar.strip(*self.sides)

    def _separator_end(self, verge: Verge) -> float:
        if verge.has_nose:
            return verge.start
        return self.lengths[verge.leg.name] + PAST_END if verge.is_ridden else verge.end

    @cached_property
    def separator(self) -> Path:
        """Its kerb, clockwise. Where the track has stopped, it is as wide as both."""
        ends = [self._separator_end(verge) for verge in self.verges]
        near, (inner, outer) = self._line([verge.side.kerb for verge in self.verges], 0.0, ends), self._sides(ends)
        far, ridden = self._ridden(inner).reversed(), self._ridden(outer)
        rests = outer.between(outer.start, ridden.start).reversed(), outer.between(ridden.end, outer.end).reversed()

        def cap(verge: Verge, one: Path, other: Path, rest: Path) -> Sequence[Path | Element]:
            if verge.has_nose:
                return [verge.nose]
            if verge.is_ridden:
                return [Element.line(one.last, other.first)]
            if one is near:
                return [rest, Element.line(rest.last, other.first)]
            return [Element.line(one.last, rest.first), rest]

        return Path.of(near, *cap(self.verges[1], near, far, rests[1]), far, *cap(self.verges[0], far, near, rests[0]))
