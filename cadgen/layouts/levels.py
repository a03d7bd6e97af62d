"""The height of the road's surface, from its profile and crossfall."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import shapely

from cadgen.config.keys.common import Section, SurfaceKeys
from cadgen.frozen import frozen
from cadgen.geometry.element import Flags, Floats, Points
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.layouts.road import Road
from cadgen.solve.banking import Banking, Camber, Falls, designed_banking, typed_banking
from cadgen.solve.curves import needed_superelevation
from cadgen.solve.visibility import Ground, Spots
from cadgen.standards import Standard

_PAST_KERB = 10.0
"""The crossfall is carried so far beyond the kerbs at a road's start, which leaves room for it to widen."""


@frozen
class Levels:
    """The profile holds within `pivot` of the axis. Beyond it each side has its own fall.

    `earth` is the width of the earth shoulder outside each kerb, which falls outwards at `earth_fall`.
    """

    road: Road
    profile: Profile
    banking: Banking
    camber: Camber
    pivot: float = 0.0
    earth: float = 0.0
    earth_fall: float = 0.0

    @cached_property
    def _table(self) -> tuple[Floats, Points, Points]:
        """Every metre: the chainage, point and tangent of the axis."""
        axis = self.road.axis
        chainages = np.linspace(axis.start, axis.end, int(axis.length) + 2)
        return chainages, *axis.frames(chainages)

    def surface(self, chainages: Floats, offsets: Floats) -> Floats:
        """Of the pavement, or of its plane carried on beyond the kerbs."""
        fall = np.where(offsets > 0, *self.banking.falls(chainages))
        return np.asarray(self.profile.heights(chainages) - fall * np.maximum(np.abs(offsets) - self.pivot, 0))

    def height(self, chainage: float, offset: float = 0.0) -> float:
        return float(self.surface(np.array([chainage]), np.array([offset]))[0])

    def track(self, offset: Offset, chainages: Floats, above: float) -> Spots:
        offsets = offset.along(chainages)
        return Spots(self.road.axis.points(chainages, offsets), self.surface(chainages, offsets) + above, chainages)

    def near(self, points: Points, chainages: Floats) -> Floats:
        """The surface at points whose chainage is roughly known. From `_PAST_KERB` outwards it is level."""
        stations, centres, tangents = self._table
        index = np.clip(np.searchsorted(stations, chainages), 0, len(stations) - 1)
        local = (points - centres[index]) / tangents[index]
        return self.surface(stations[index] + local.real, np.clip(local.imag, *self._spread))

    @cached_property
    def _spread(self) -> tuple[float, float]:
        start = self.road.axis.start
        return self.road.right.kerb(start) - _PAST_KERB, self.road.left.kerb(start) + _PAST_KERB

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


@frozen
class Surfacing:
    """What decides a road's crossfall. A road that is not `crowned` is one-way, and falls to its right."""

    keys: SurfaceKeys
    section: Section
    standard: Standard
    lanes: float
    """How many lie beside the line that it turns about."""
    crowned: bool = True
    speed_at: Callable[[float], float] | None = None
    """The speed at a chainage, where that is less than the design speed."""

    @property
    def camber(self) -> Camber:
        standard, section, given = self.standard, self.section, self.keys.crossfall
        width = self.lanes * section.lane_width + 2 * section.marginal_strip * bool(section.median)
        steepest = standard.at(self.run_off_table, section.speed)
        fall = standard["crossfall"] if given is None else given
        return Camber(fall / 100, self.crowned, width, steepest, standard["run_off_flattest"])

    @property
    def run_off_table(self) -> str:
        return "run_off_edge" if self.section.median else "run_off_centre"

    @property
    def most_table(self) -> str:
        return "urban_superelevation" if self.section.urban else "most_superelevation"

    @property
    def earth(self) -> float:
        usual = 0.0 if self.section.urban else self.standard.at("earth_shoulder", self.section.speed)
        given = self.keys.earth_shoulder
        return usual if given is None or given == "auto" else given

    @property
    def drawn_earth(self) -> float:
        """A plan shows it only where it was asked for, since at most scales it would only thicken the edge."""
        return 0.0 if self.keys.earth_shoulder is None else self.earth

    def needed(self, chainage: float, radius: float) -> float:
        """In percent. A curve that needs more than the most is too tight, which is for the rule about radius to say."""
        speed = self.speed_at(chainage) if self.speed_at else self.section.speed
        return min(needed_superelevation(round(radius, 3), speed, self.standard), self.standard[self.most_table])

    def levels(
        self,
        road: Road,
        profile: Profile,
        alignment: Path | None = None,
        ends: tuple[Falls | None, Falls | None] = (None, None),
    ) -> Levels:
        """`alignment` is the one that was given, where the road's axis only approximates it or is a piece of it."""
        axis, camber, given = alignment or road.axis, self.camber, self.keys.superelevation
        if given == "auto":
            banking = designed_banking(axis, camber, lambda at, radius: self.needed(at, radius) / 100, ends)
        else:
            banking = typed_banking(axis, camber, given / 100)
        earth_fall = self.standard["earth_shoulder_fall"] / 100
        return Levels(road, profile, banking, camber, self.section.median / 2, self.earth, earth_fall)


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
