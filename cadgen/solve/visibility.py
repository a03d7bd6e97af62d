"""The sight engine: eyes, the path of an object and obstructions in; available distance and the blocker out.

From each eye the object is moved ahead in strides until a line to it is blocked, and the place is then bisected.
All the eyes take each step together, and the obstructions are indexed, so the work grows with the road's length.
A line is blocked where it crosses an obstruction below that obstruction's top, or dips under the ground.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Flags, Floats, Points
from cadgen.geometry.path import distances_along

_BATCH = 10_000
_PRECISION = 0.005
"""The edge of a shadow is found to this share of the step between two points of a track."""
_BEYOND = 1.5
"""A survey follows sight to this many times the distance that is required."""
_SHARES = np.append(np.arange(1, 32) / 32, (0.985, 0.995))
"""Where a line is tested against the ground. It is lowest near the object."""


@dataclass(frozen=True, eq=False)
class Obstruction:
    """`top` gives the height of its top at given points; without one it cannot be seen over."""

    kind: str
    name: str
    line: BaseGeometry
    top: Callable[[Points], Floats] | None = None


@frozen
class Spots:
    """Points in plan with their heights, and the chainages near which they lie."""

    points: Points
    heights: Floats
    chainages: Floats

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, chosen: Any) -> Spots:
        return Spots(self.points[chosen], self.heights[chosen], self.chainages[chosen])

    def at(self, index: Floats) -> Spots:
        """Between the points of a track, by their numbers."""
        low = np.clip(index.astype(int), 0, len(self) - 2)
        points, heights, chainages = (
            v[low] + (index - low) * (v[low + 1] - v[low]) for v in (self.points, self.heights, self.chainages)
        )
        return Spots(points, heights, chainages)

    @property
    def run(self) -> Floats:
        """The distance along a track to each of its points."""
        return distances_along(self.points)


@frozen
class Ground:
    """`heights` takes points and their rough chainages. `humped` says between which chainages a crest may lie."""

    heights: Callable[[Points, Floats], Floats]
    humped: Callable[[Floats, Floats], Flags]

    def hides(self, eyes: Spots, targets: Spots) -> Flags:
        found, tested = np.zeros(len(eyes), bool), self.humped(eyes.chainages, targets.chainages)
        if tested.any():
            ends = (
                (getattr(eyes, name)[tested, None], getattr(targets, name)[tested, None])
                for name in ("points", "heights", "chainages")
            )
            points, heights, chainages = (near + (far - near) * _SHARES for near, far in ends)
            found[tested] = (self.heights(points, chainages) > heights + 1e-6).any(axis=1)
        return found


class Scene:
    """`stride` is the step, in track points, at which the object is tried: it must be less than any shadow."""

    def __init__(self, obstructions: Sequence[Obstruction], stride: int = 16) -> None:
        self.obstructions, self.stride = obstructions, stride
        self._tree = shapely.STRtree([obstruction.line for obstruction in obstructions])
        self._opaque = shapely.MultiLineString(
            [part for o in obstructions if o.top is None for part in planar.lines(o.line)]
        )
        shapely.prepare(self._opaque)
        walls = []
        for number, obstruction in enumerate(obstructions):
            if obstruction.top is None:
                continue
            for part in planar.lines(obstruction.line):
                points = planar.points_of(shapely.segmentize(part, 10))  # Short enough to follow a crest.
                tops = obstruction.top(points)
                walls.append(
                    np.stack([points[:-1], points[1:], tops[:-1], tops[1:], np.full(len(points) - 1, number)], axis=1)
                )
        self._walls = np.concatenate(walls) if walls else np.empty((0, 5), complex)
        self._wall_tree = shapely.STRtree(shapely.linestrings(planar.pairs(self._walls[:, :2])) if walls else [])

    def _under_walls(self, eyes: Spots, targets: Spots, lines: Any) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Each pair of a line and an obstruction with a top that it passes below."""
        line, wall = self._wall_tree.query(lines, predicate="intersects")
        start, end, first, last, owner = self._walls[wall].T
        sight, side, lead = (targets.points - eyes.points)[line], end - start, start - eyes.points[line]
        across = (sight.conjugate() * side).imag
        across = np.where(across == 0, 1e-12, across)
        along, share = (np.clip((lead.conjugate() * v).imag / across, 0, 1) for v in (side, sight))
        below = (
            eyes.heights[line] + along * (targets.heights - eyes.heights)[line] < (first + share * (last - first)).real
        )
        return line[below], owner.real.astype(np.intp)[below]

    def blocked(self, eyes: Spots, targets: Spots, ground: Ground | None = None) -> Flags:
        found = np.zeros(len(eyes), bool)
        for first in range(0, len(eyes), _BATCH):
            part = slice(first, first + _BATCH)
            near, far = eyes[part], targets[part]
            lines = shapely.linestrings(planar.pairs(np.stack([near.points, far.points], axis=1)))
            found[part] = shapely.intersects(self._opaque, lines) | (ground.hides(near, far) if ground else False)
            if len(self._walls):
                found[first + self._under_walls(near, far, lines)[0]] = True
        return found

    def blockers(self, eye: Spots, target: Spots) -> list[Obstruction]:
        """The obstructions that block one line, nearest first."""
        line = planar.line([complex(eye.points[0]), complex(target.points[0])])
        walls = set(self._under_walls(eye, target, [line])[1].tolist()) if len(self._walls) else set()
        met = [
            self.obstructions[i]
            for i in sorted(self._tree.query(line, predicate="intersects"))
            if i in walls or not self.obstructions[i].top
        ]
        return sorted(met, key=lambda o: planar.spot(eye.points[0]).distance(o.line.intersection(line)))

    def reach(
        self, eyes: Spots, starts: Floats, ends: Floats, track: Spots, ground: Ground | None = None
    ) -> tuple[Floats, Flags]:
        """For each eye, the index up to which the track is seen from `starts`, and whether it is then blocked."""
        clear, hidden = starts.astype(float), np.full(len(eyes), np.nan)

        def attempt(which: NDArray[np.intp], index: Floats) -> Flags:
            stopped = self.blocked(eyes[which], track.at(index), ground)
            hidden[which[stopped]], clear[which[~stopped]] = index[stopped], index[~stopped]
            return stopped

        looking = np.flatnonzero(clear < ends)
        while len(looking):
            tried = np.minimum(clear[looking] + self.stride, ends[looking])
            looking = looking[~attempt(looking, tried) & (tried < ends[looking])]
        cut = np.flatnonzero(~np.isnan(hidden))
        while len(cut) and (hidden[cut] - clear[cut]).max() > _PRECISION:
            attempt(cut, (clear[cut] + hidden[cut]) / 2)
        return clear, ~np.isnan(hidden)

    def look_along(
        self, eye: Spots, track: Spots, needed: float, ground: Ground | None = None
    ) -> tuple[float, Spots | None]:
        """From one eye: the index up to which a track is seen, and the first hidden place before `needed`."""
        reached, cut = self.reach(eye, np.zeros(1), np.array([needed]), track, ground)
        if cut[0]:
            return float(reached[0]), track.at(np.minimum(reached + 2 * _PRECISION, needed))
        return float(self.reach(eye, reached, np.array([len(track) - 1.0]), track, ground)[0][0]), None


@frozen
class Survey:
    """Sight from every point of a lane.

    `available` is capped at the range looked over, and NaN where the road ends first with nothing in the way.
    `needed` is where the object stands at the required distance, and `hidden` where it is first lost; their points
    are NaN where there is no such place.
    """

    eyes: Spots
    available: Floats
    required: Floats
    needed: Spots
    hidden: Spots

    @property
    def short(self) -> Flags:
        return np.asarray(self.available < self.required - 1e-6)

    def or_worse(self, other: Survey) -> Survey:
        """For each eye, whichever of two surveys sees less."""
        second = np.nan_to_num(other.available, nan=np.inf) < np.nan_to_num(self.available, nan=np.inf)

        def either(one: Spots, two: Spots) -> Spots:
            return Spots(*(np.where(second, b, a) for a, b in zip(vars(one).values(), vars(two).values(), strict=True)))

        available = np.where(second, other.available, self.available)
        return Survey(
            self.eyes, available, self.required, either(self.needed, other.needed), either(self.hidden, other.hidden)
        )


def survey(
    scene: Scene,
    eyes: Spots,
    objects: Spots,
    required: Floats,
    by_arc: bool,
    ground: Ground | None = None,
) -> Survey:
    """The two tracks run side by side, a point each metre or so."""
    numbers, run = np.arange(len(eyes), dtype=float), eyes.run

    def distance(index: Floats) -> Floats:
        return np.asarray(
            np.interp(index, numbers, run) - run if by_arc else np.abs(objects.at(index).points - eyes.points)
        )

    def index_at(wanted: Floats) -> Floats:
        index = np.interp(run + wanted, run, numbers)
        for _ in range(0 if by_arc else 8):  # On a loop a chord may never be long enough, so the search is bounded.
            index = np.clip(index + wanted - distance(index), numbers, np.minimum(numbers + 2 * wanted, numbers[-1]))
        return np.asarray(index)

    def spots(index: Floats, there: Flags) -> Spots:
        found = objects.at(index)
        return Spots(np.where(there, found.points, np.nan), found.heights, found.chainages)

    needed, furthest = index_at(required), index_at(_BEYOND * required)
    reached, cut = scene.reach(eyes, numbers, needed, objects, ground)
    further, cut_later = scene.reach(eyes, reached, np.where(cut, reached, furthest), objects, ground)
    # The true edge of a shadow lies within the bisection's last step, and the benefit of it goes to the road.
    seen = np.where(cut, distance(further) + _PRECISION, np.maximum(distance(further), required))
    available = np.where(cut | cut_later, seen, np.where(furthest < numbers[-1], _BEYOND * required, np.nan))
    on_road = (needed < numbers[-1]) | (distance(needed) >= required - 1e-6)
    return Survey(eyes, available, required, spots(needed, on_road), spots(further + 2 * _PRECISION, cut | cut_later))
