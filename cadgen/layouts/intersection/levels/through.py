"""The road that keeps its own surface through a junction."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.layouts.intersection.crossfalls import leg_levels
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.levels import Levels

REACH = 600.0
"""No leg's levels are looked for further out than this."""
_BEHIND, _COARSE, _REFINEMENTS = -60.0, 4.0, 3
_IN_LINE = 0.01
"""Degrees of deflection that are only the rounding of bearings."""
_AGREE = 5e-4
_LONGEST_BLEND = 4.0
"""Where its two legs differ, a line along the road turns from one to the other within so many times its offset."""
_OFF_THE_CROWN = 0.8
"""The share of the angle between the two legs in which they are blended, which leaves both centre lines alone."""
_LEAST_HALF_WIDTH = 1.0


def located(leg: Leg, points: Points) -> tuple[Floats, Floats]:
    """The chainage and offset of each point."""
    from scipy.spatial import KDTree

    stations = np.arange(_BEHIND, REACH, _COARSE)
    chainages = stations[KDTree(planar.pairs(leg.axis.points(stations))).query(planar.pairs(points))[1]]
    local = np.zeros(len(points), complex)
    for _ in range(_REFINEMENTS if len(points) else 0):
        centres, tangents = leg.axis.frames(chainages)
        local = (points - centres) / tangents
        chainages = chainages + np.clip(local.real, -_COARSE, _COARSE)
    return chainages, local.imag


def through_legs(legs: Sequence[Leg]) -> tuple[Leg, Leg]:
    """The major road. Without just two major legs, the pair of highest rank that is straightest, and then widest."""

    def merit(pair: tuple[Leg, Leg]) -> tuple[int, float, int]:
        lanes = sum(side.lanes for leg in pair for side in leg.road.sides)
        return sum(leg.major for leg in pair), -round(abs(pair[0].deflection_to(pair[1])), 3), lanes

    return max(combinations(sorted(legs, key=lambda leg: leg.name), 2), key=merit)


@frozen
class ThroughRoad:
    """Two legs, each with its own surface. Where those differ at the centre, they are blended about the mitre."""

    legs: tuple[Leg, Leg]
    levels: tuple[Levels, Levels]

    @staticmethod
    def of(junction: Junction) -> ThroughRoad:
        one, other = through_legs(junction.legs)
        return ThroughRoad((one, other), (leg_levels(junction, one), leg_levels(junction, other)))

    @property
    def name(self) -> str:
        return "-".join(leg.name for leg in self.legs)

    @cached_property
    def _half_widths(self) -> list[float]:
        return [max(abs(side.kerb(0)), _LEAST_HALF_WIDTH) for leg in self.legs for side in leg.road.sides]

    @cached_property
    def area(self) -> BaseGeometry:
        """From kerb to kerb, and round the outside of a bend."""
        joint = planar.spot(self.legs[0].spec.centre).buffer(min(self._half_widths), quad_segs=64)
        return shapely.union_all([joint, *(leg.paved for leg in self.legs)])

    @property
    def step(self) -> float:
        """Between the two profiles, at the centre."""
        return abs(self.levels[0].height(0) - self.levels[1].height(0))

    @property
    def twist(self) -> float:
        """The most by which the two crossfalls part the edges at the centre, in metres."""
        (one, other), half = self.levels, min(self._half_widths)
        return max(
            abs(one.height(0, offset) - one.height(0) - other.height(0, -offset) + other.height(0))
            for offset in (half, -half)
        )

    @cached_property
    def _spread(self) -> float:
        deflection = abs(self.legs[0].deflection_to(self.legs[1]))
        if deflection < _IN_LINE and max(self.step, self.twist) < _AGREE:
            return 0.0
        return min(_OFF_THE_CROWN * math.tan(math.radians(180 - deflection) / 2), _LONGEST_BLEND)

    @property
    def blend_length(self) -> float:
        """The length of its edge over which one leg's crossfall turns to the other's."""
        return 2 * self._spread * min(self._half_widths)

    def heights(self, points: Points) -> Floats:
        (along, across), (other_along, other_across) = (located(leg, points) for leg in self.legs)
        aside = np.minimum(np.abs(across) + np.abs(other_across), 2 * max(self._half_widths))
        lead = np.clip((along - other_along) / np.maximum(self._spread * aside, 1e-9), -1, 1)
        share = 0.5 + lead * (3 - lead**2) / 4
        one, other = self.levels[0].surface(along, across), self.levels[1].surface(other_along, other_across)
        return np.asarray(share * one + (1 - share) * other)
