"""The levels of the ring itself: a grade line round its outer edge, and one cross-section all the way round.

1. A plane is fitted to the heights at which the legs' profiles reach the edge.
2. A periodic spline takes up what the plane misses, so that the line meets every profile.
3. Where that would leave a level gutter with no way out, the line dips in the middle of the corner.
4. It is written as a profile, with two parabolas from each of those places to the next.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.fillet import crossings
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.roundabout.kerbs import ring_arc
from cadgen.layouts.roundabout.ring import Roundabout

APRON_FACE = 0.1
"""The width of the sloping face of the apron's kerb."""
_LONGEST_SPAN = math.radians(125)
"""Two parabolas follow a tilted circle no further round than this."""
_BARELY_TILTS = 0.1
"""Legs that spread across a direction by less than this share of their spread along it do not tilt the plane in it."""
_SAME_GRADE = 1e-7


@frozen
class RingLevels:
    """Chainage runs round the outer edge with the traffic, from the axis of the first major leg."""

    ring: Roundabout

    @property
    def has_heights(self) -> bool:
        return any(leg.spec.profile for leg in self.ring.legs)

    @cached_property
    def edges(self) -> dict[str, float]:
        """The chainage on each leg at which its axis leaves the ring."""
        circle, reach = ring_arc(self.ring.radius), self.ring.diameter
        return {leg.name: min(crossings(leg.axis.between(0, reach), circle))[0] for leg in self.ring.legs}

    def mouth(self, leg: Leg) -> complex:
        return leg.axis.point(self.edges[leg.name])

    @cached_property
    def first(self) -> Leg:
        return min(self.ring.legs, key=lambda leg: (not leg.major, leg.name))

    @cached_property
    def path(self) -> Path:
        """It has a joint at each leg."""
        radius, ends = self.ring.radius, pairwise([*self.stations.values(), math.tau * self.ring.radius])
        arcs = (ring_arc(radius, self._start + one / radius, (other - one) / radius) for one, other in ends)
        return Path(tuple(element for arc in arcs for element in arc.elements))

    @cached_property
    def _start(self) -> float:
        return cmath.phase(self.mouth(self.first))

    def chainages(self, points: Points) -> Floats:
        return np.asarray((np.angle(points) - self._start) % math.tau * self.ring.radius)

    @cached_property
    def stations(self) -> dict[str, float]:
        """The ring's chainage at each leg, in their order round it."""
        found = {leg.name: float(self.chainages(np.array([self.mouth(leg)]))[0]) for leg in self.ring.legs}
        return dict(sorted((found | {self.first.name: 0.0}).items(), key=lambda item: item[1]))

    @cached_property
    def _given(self) -> dict[Leg, float]:
        return {leg: own.height(self.edges[leg.name]) for leg in self.ring.legs if (own := leg.spec.profile)}

    @cached_property
    def tilt(self) -> complex:
        """Of the plane that suits the legs best: the direction in which it rises, times its grade."""
        if len(self._given) < 2:
            return 0j
        places, heights = np.array([self.mouth(leg) for leg in self._given]), np.array(list(self._given.values()))
        spread = places - places.mean()
        rises = np.linalg.lstsq(np.column_stack([spread.real, spread.imag]), heights - heights.mean(), _BARELY_TILTS)
        return complex(*rises[0])

    @cached_property
    def profile(self) -> Profile:
        known = {self.stations[leg.name]: height for leg, height in self._given.items()}
        known = known or {0.0: self.ring.site.site.height or 0.0}
        plain = self._line(known)
        known = {at: float(plain(np.array([at]))[0][0]) for at in self.stations.values()}
        known |= dict(self._dips(plain))
        places = [*sorted(known), self.path.length]
        longest = _LONGEST_SPAN * self.ring.radius
        spans = (np.linspace(one, other, math.ceil((other - one) / longest) + 1) for one, other in pairwise(places))
        chainages = np.unique(np.concatenate(list(spans)))
        return _parabolas(chainages, *self._line(known)(chainages))

    def _line(self, known: Mapping[float, float]) -> Callable[[Floats], tuple[Floats, Floats]]:
        """The heights and grades of the smooth line that has some heights, by chainage."""
        from scipy.interpolate import CubicSpline

        places = np.array(sorted(known))
        misses = np.array([known[at] for at in places]) - self.plane(self.path.points(places))
        spline = CubicSpline([*places, places[0] + self.path.length], [*misses, misses[0]], bc_type="periodic")

        def line(chainages: Floats) -> tuple[Floats, Floats]:
            points, tangents = self.path.frames(chainages)
            return spline(chainages) + self.plane(points), spline(chainages, 1) + self.plane(tangents)

        return line

    def plane(self, points: Points) -> Floats:
        """The height of the tilted plane above its own centre."""
        return np.asarray((points * self.tilt.conjugate()).real)

    def _dips(self, line: Callable[[Floats], tuple[Floats, Floats]]) -> Iterator[tuple[float, float]]:
        """A corner that is nearly level needs one if it is long, or if a leg brings water down to it."""
        standard = self.ring.standard
        for corner in self.ring.corners:
            start, run = self.span(corner.entry, corner.exit)
            heights, fall = line(start + np.linspace(0, run, 9))[0], standard["draining_grade"] / 100 * run / 2
            legs = corner.entry, corner.exit
            fed = any(own.grade(self.edges[leg.name]) > _SAME_GRADE for leg in legs if (own := leg.spec.profile))
            if np.ptp(heights) < fall and (fed or run > standard["flat_kerb_length"]):
                yield start + run / 2, float(heights.mean()) - fall

    def span(self, one: Leg, other: Leg) -> tuple[float, float]:
        """The ring's chainage at a leg, and the distance on from there to another."""
        start = self.stations[one.name]
        return start, (self.stations[other.name] - start) % self.path.length

    def edge_height(self, leg: Leg) -> float:
        """Where a leg's axis meets the ring. It is that of the leg's profile, if it has one."""
        return self.profile.height(self.stations[leg.name])

    @property
    def crossfall(self) -> float:
        return self.ring.standard["ring_crossfall"] / 100

    @property
    def apron_fall(self) -> float:
        return self.ring.standard["ring_apron_fall"] / 100

    @cached_property
    def section(self) -> dict[float, float]:
        """The height above the edge at each radius where the slope breaks, from the island outwards."""
        ring = self.ring
        foot, face = self.crossfall * ring.width, min(APRON_FACE, (ring.apron_radius - ring.island_radius) / 2)
        top, brow = foot + ring.standard["ring_apron_rise"], ring.apron_radius - face
        back = top + self.apron_fall * (brow - ring.island_radius)
        return {ring.island_radius: back, brow: top, ring.apron_radius: foot, ring.radius: 0.0}

    def heights(self, points: Points) -> Floats:
        """Of the ring and the apron. Outside the ring, its fall is carried on."""
        radii = np.abs(points)
        across = np.interp(radii, list(self.section), list(self.section.values()))
        across -= self.crossfall * np.maximum(radii - self.ring.radius, 0)
        return np.asarray(self.profile.heights(self.chainages(points)) + across)


def _parabolas(chainages: Floats, heights: Floats, grades: Floats) -> Profile:
    """The profile that has these heights and grades.

    >>> line = _parabolas(np.array([0.0, 40]), np.array([10.0, 11]), np.array([0.0, 0]))
    >>> line.points
    ((0.0, 10.0, 0.0), (10.0, 10.0, 20.0), (30.0, 11.0, 20.0), (40.0, 11.0, 0.0))
    """
    known = list(zip(chainages.tolist(), heights.tolist(), grades.tolist(), strict=True))
    inner = []
    for (start, low, leaving), (end, high, arriving) in pairwise(known):
        half = (end - start) / 2
        inner += [
            (start + half / 2, low + leaving * half / 2, half),
            (end - half / 2, high - arriving * half / 2, half),
        ]
    first, last = (*known[0][:2], 0.0), (*known[-1][:2], 0.0)
    bends = (abs(change) > _SAME_GRADE for _, _, change in Profile((first, *inner, last)).curves())
    return Profile((first, *(point for point, bent in zip(inner, bends, strict=True) if bent), last))
