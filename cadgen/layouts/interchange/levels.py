"""The height of the road's surface, from its profile and crossfall."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from cadgen.geometry.element import Floats, Points
from cadgen.geometry.offset import Offset
from cadgen.geometry.profile import Profile
from cadgen.layouts.road import Road
from cadgen.solve.visibility import Flags, Ground, Spots

_RUN_OFF = 61
"""Metres over which the crossfall turns, where the curvature changes at a stroke."""


@dataclass(frozen=True)
class Levels:
    """The profile holds within `pivot` of the axis. Beyond it the surface falls outwards, or banks on a curve.

    `superelevation` is reached on the tightest curve. A road that is not `crowned` falls to its right throughout.
    """

    road: Road
    profile: Profile
    crossfall: float = 0.0
    superelevation: float = 0.0
    pivot: float = 0.0
    crowned: bool = True

    @cached_property
    def _table(self) -> tuple[Floats, Points, Points, Floats, Floats]:
        """Every metre: chainage, point and tangent of the axis, and the fall of the left side and of the right."""
        axis = self.road.axis
        chainages = np.linspace(axis.start, axis.end, int(axis.length) + 2)
        points, tangents = axis.frames(chainages)
        bends = np.pad(np.angle(tangents[1:] / tangents[:-1]), (_RUN_OFF // 2, _RUN_OFF // 2 + 1), mode="edge")
        bends = np.convolve(bends, np.ones(_RUN_OFF), "valid")
        bank = bends / max(np.abs(bends).max(), 1e-6) if self.superelevation else 0 * bends
        falls = []
        for sign in (1, -1):
            usual = self.crossfall if self.crowned or sign < 0 else -self.crossfall
            falls.append(
                usual + np.abs(bank) * (np.sign(bank) * sign * max(self.superelevation, self.crossfall) - usual)
            )
        return chainages, points, tangents, falls[0], falls[1]

    def surface(self, chainages: Floats, offsets: Floats) -> Floats:
        stations, _, _, left, right = self._table
        fall = np.where(offsets > 0, np.interp(chainages, stations, left), np.interp(chainages, stations, right))
        return np.asarray(self.profile.heights(chainages) - fall * np.maximum(np.abs(offsets) - self.pivot, 0))

    def track(self, offset: Offset, chainages: Floats, above: float) -> Spots:
        offsets = offset.along(chainages)
        return Spots(self.road.axis.points(chainages, offsets), self.surface(chainages, offsets) + above, chainages)

    def near(self, points: Points, chainages: Floats) -> Floats:
        """The surface at points whose chainage is roughly known. Beyond the kerbs it is taken as level with them."""
        stations, centres, tangents, _, _ = self._table
        index = np.clip(np.searchsorted(stations, chainages), 0, len(stations) - 1)
        local = (points - centres[index]) / tangents[index]
        return self.surface(stations[index] + local.real, np.clip(local.imag, *self._spread))

    @cached_property
    def _spread(self) -> tuple[float, float]:
        start = self.road.axis.start
        return self.road.right.kerb(start) - 10, self.road.left.kerb(start) + 10

    @cached_property
    def ground(self) -> Ground | None:
        """None where there is no crest to hide anything."""
        crests = np.array(
            [(at - length / 2, at + length / 2) for at, length, change in self.profile.curves() if change < 0]
        )
        if not len(crests):
            return None
        starts, ends = np.sort(crests, axis=0).T
        first, last = self.profile.span

        def humped(one: Floats, other: Floats) -> Flags:
            """A line with an end beyond the levels is judged in plan alone."""
            low, high = np.minimum(one, other), np.maximum(one, other)
            return np.asarray(
                (np.searchsorted(starts, high) > np.searchsorted(ends, low)) & (low >= first) & (high <= last)
            )

        return Ground(self.near, humped)


class Terrain:
    """The ground anywhere, taken as level with the nearest road."""

    def __init__(self, roads: Sequence[Levels]) -> None:
        self.roads = roads

    @cached_property
    def _index(self) -> tuple[shapely.STRtree, Floats, Floats]:
        stations = [np.append(np.arange(r.road.axis.start, r.road.axis.end, 5.0), r.road.axis.end) for r in self.roads]
        points = np.concatenate([levels.road.axis.points(at) for levels, at in zip(self.roads, stations, strict=True)])
        owners = np.concatenate([np.full(len(at), number) for number, at in enumerate(stations)])
        return shapely.STRtree(shapely.points(points.real, points.imag)), np.concatenate(stations), owners

    def __call__(self, points: Points) -> Floats:
        tree, stations, owners = self._index
        nearest, heights = tree.nearest(shapely.points(points.real, points.imag)), np.zeros(len(points))
        for number in np.unique(owners[nearest]):
            own = owners[nearest] == number
            heights[own] = self.roads[number].near(points[own], stations[nearest][own])
        return heights
