"""The sight engine: eyes, the path of an object and obstructions in; available distance and the blocker out.

From each eye the object is moved ahead in strides until a line to it is blocked, and the place is then bisected.
All the eyes take each step together, and the obstructions are indexed, so the work grows with the road's length.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points

Flags = NDArray[np.bool_]
_BATCH = 20_000
_PRECISION = 0.005


@dataclass(frozen=True, eq=False)
class Obstruction:
    """A line that cannot be seen through. `kind` and `name` are for whoever reports it."""

    kind: str
    name: str
    line: BaseGeometry


@dataclass(frozen=True)
class Track:
    """Points about a metre apart along a lane, indexed by their number."""

    points: Points

    def at(self, index: Floats) -> Points:
        low = np.clip(index.astype(int), 0, len(self.points) - 2)
        return np.asarray(self.points[low] + (index - low) * (self.points[low + 1] - self.points[low]))

    @property
    def run(self) -> Floats:
        """The distance along the track to each of its points."""
        return np.concatenate([[0], np.cumsum(np.abs(np.diff(self.points)))])


class Scene:
    """`stride` is the step, in track points, at which the object is tried: it must be less than any shadow."""

    def __init__(self, obstructions: Sequence[Obstruction], stride: int = 16) -> None:
        self.obstructions, self.stride = obstructions, stride
        self._tree = shapely.STRtree([obstruction.line for obstruction in obstructions])
        self._all = shapely.MultiLineString([part for o in obstructions for part in planar.lines(o.line)])
        shapely.prepare(self._all)

    def blocked(self, eyes: Points, targets: Points) -> Flags:
        found = np.zeros(len(eyes), bool)
        for first in range(0, len(eyes) if self.obstructions else 0, _BATCH):
            part = slice(first, first + _BATCH)
            lines = shapely.linestrings(planar.pairs(np.stack([eyes[part], targets[part]], axis=1)))
            found[part] = shapely.intersects(self._all, lines)
        return found

    def blocker(self, eye: complex, target: complex) -> Obstruction | None:
        """The obstruction that a line meets first."""
        line = planar.line([eye, target])
        met = [self.obstructions[index] for index in sorted(self._tree.query(line, predicate="intersects"))]
        return min(met, key=lambda o: planar.spot(eye).distance(o.line.intersection(line)), default=None)

    def reach(self, eyes: Points, starts: Floats, ends: Floats, track: Track) -> tuple[Floats, Flags]:
        """For each eye, the index up to which the track is seen from `starts`, and whether it is then blocked."""
        clear, hidden = starts.astype(float), np.full(len(eyes), np.nan)
        looking = np.flatnonzero(clear < ends)
        while len(looking):
            tried = np.minimum(clear[looking] + self.stride, ends[looking])
            stopped = self.blocked(eyes[looking], track.at(tried))
            hidden[looking[stopped]], clear[looking[~stopped]] = tried[stopped], tried[~stopped]
            looking = looking[~stopped & (tried < ends[looking])]
        cut = np.flatnonzero(~np.isnan(hidden))
        while len(cut) and (hidden[cut] - clear[cut]).max() > _PRECISION:
            tried = (clear[cut] + hidden[cut]) / 2
            stopped = self.blocked(eyes[cut], track.at(tried))
            hidden[cut[stopped]], clear[cut[~stopped]] = tried[stopped], tried[~stopped]
        return clear, ~np.isnan(hidden)


@dataclass(frozen=True)
class Survey:
    """Sight from every point of a lane.

    `available` is capped at the range looked over, and NaN where the road ends first with nothing in the way.
    `needed` is where the object stands at the required distance, and `hidden` where it is first lost; each is NaN
    where there is no such place.
    """

    eyes: Points
    available: Floats
    required: Floats
    needed: Points
    hidden: Points

    @property
    def short(self) -> Flags:
        return np.asarray(self.available < self.required - 1e-6)


def survey(scene: Scene, eyes: Track, objects: Track, required: Floats, by_arc: bool, beyond: float = 1.5) -> Survey:
    """The two tracks run side by side. Sight is followed out to `beyond` times what is required."""
    numbers, run = np.arange(len(eyes.points), dtype=float), eyes.run

    def distance(index: Floats) -> Floats:
        return np.asarray(np.interp(index, numbers, run) - run if by_arc else np.abs(objects.at(index) - eyes.points))

    def index_at(wanted: Floats) -> Floats:
        index = np.interp(run + wanted, run, numbers)
        for _ in range(0 if by_arc else 5):  # On a loop a chord may never be long enough, so the search is bounded.
            index = np.clip(index + wanted - distance(index), numbers, np.minimum(numbers + 2 * wanted, numbers[-1]))
        return np.asarray(index)

    needed, furthest = index_at(required), index_at(beyond * required)
    reached, cut = scene.reach(eyes.points, numbers, needed, objects)
    further, cut_later = scene.reach(eyes.points, reached, np.where(cut, reached, furthest), objects)
    cut |= cut_later
    # The true edge of the shadow lies within the bisection's last step, and the benefit of it goes to the road.
    available = np.where(
        cut, distance(further) + _PRECISION, np.where(furthest < numbers[-1], beyond * required, np.nan)
    )
    on_road = (needed < numbers[-1]) | (distance(needed) >= required - 1e-6)
    hidden = np.where(cut, objects.at(further + 2 * _PRECISION), np.nan)
    return Survey(eyes.points, available, required, np.where(on_road, objects.at(needed), np.nan), hidden)
