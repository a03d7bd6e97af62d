"""The ground on which signs stand, and what may be asked of any place on it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.site.surroundings import Obstacle
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.planar import within
from cadgen.layouts.street.street import SEAM, Crossing, Street
from cadgen.standards import Standard

POST_RADIUS = 0.1
POST_GAP = 0.3
"""From the middle of a post to a kerb ramp, a crosswalk or an obstacle."""
_LANDING = 3.0
"""People step so far on from the end of a crosswalk."""
_NEAR_LINE = 3.0


def distances(area: BaseGeometry, points: Points) -> Floats:
    return np.asarray(np.nan_to_num(shapely.distance(area, shapely.points(planar.pairs(points))), nan=np.inf))


def off_lines(point: complex, starts: Points, ends: Points) -> tuple[Floats, Floats]:
    """A point's distance from each of some straight lines, and the share of each at which it is nearest."""
    runs = np.where(starts == ends, 1e-9, ends - starts)
    shares = np.clip(((point - starts) / runs).real, 0, 1)
    return np.abs(starts + shares * runs - point), shares


@frozen
class KeptClear:
    """Ground over which drivers look, from `eyes` to `targets`. `level` gives the road's height at any points."""

    area: BaseGeometry
    eyes: Points
    targets: Points
    level: Callable[[Points], Floats]

    def lift(self, post: complex) -> float:
        """How much higher above the ground at a post the sight lines pass than they would on a level site."""
        gaps, shares = off_lines(post, self.eyes, self.targets)
        near = gaps <= gaps.min() + _NEAR_LINE
        first, last = self.level(self.eyes[near]), self.level(self.targets[near])
        return max(float((first + shares[near] * (last - first)).max() - self.level(np.array([post]))[0]), 0.0)


@frozen
class Ground:
    """`pavement` and `footways` run on beyond the plans. `verges` are earth shoulders and the ground up to barriers."""

    standard: Standard
    pavement: BaseGeometry
    footways: BaseGeometry
    verges: BaseGeometry
    cycle_lanes: BaseGeometry
    crossings: BaseGeometry
    """Crosswalks, with their kerb ramps and landings; and bridges, with the ground beside them."""
    obstacles: Sequence[Obstacle]
    kept: Sequence[KeptClear]

    @cached_property
    def roadway(self) -> BaseGeometry:
        """What no plate may come near."""
        return self.pavement | self.verges

    @cached_property
    def carriageway(self) -> BaseGeometry:
        return self.pavement - self.cycle_lanes.buffer(SEAM)

    @cached_property
    def solids(self) -> BaseGeometry:
        return shapely.union_all([obstacle.shape for obstacle in self.obstacles])

    @cached_property
    def screens(self) -> BaseGeometry:
        """The obstacles that are tall enough to hide a sign."""
        low = self.standard["eye_height"]
        return shapely.union_all([one.shape for one in self.obstacles if one.height is None or one.height > low])

    @cached_property
    def sight(self) -> BaseGeometry:
        return shapely.union_all([one.area for one in self.kept])

    @cached_property
    def _backs(self) -> BaseGeometry:
        return shapely.union_all([self.footways, self.pavement]).buffer(SEAM, quad_segs=1).boundary

    def passing_widths(self, posts: Points) -> Floats:
        """The footway that is left on the wider side of each post. Infinite for one that stands on none."""
        found, on = np.full(posts.shape, np.inf), within(self.footways, posts, POST_RADIUS)
        sides = distances(self.pavement, posts[on]), distances(self._backs, posts[on]) - SEAM
        found[on] = np.maximum(*sides) - POST_RADIUS
        return found

    def free_height(self, post: complex, width: float) -> float | None:
        """Of the lowest plate that drivers can see under. None if it stands on no ground that is kept clear."""
        lifts = [one.lift(post) for one in self.kept if one.area.dwithin(planar.spot(post), width / 2)]
        return max(lifts) + self.standard["truck_eye_height"] + self.standard["sign_sight_margin"] if lifts else None


def crossed_ground(street: Street, outline: BaseGeometry) -> BaseGeometry:
    """A street's crosswalks and kerb ramps, and their landings: outside its `outline`, and on its islands."""
    parts = [part for ramp in street.ramps for part in (ramp.face, *ramp.sides)]
    islands = shapely.union_all([planar.polygon(kerb) for kerb in street.islands])
    for crossing in street.crossings:
        on_islands = _run_on(crossing, street.standard["footway_least_width"]) & islands
        parts += [crossing.band, _run_on(crossing, _LANDING) - outline, on_islands]
    return shapely.union_all(parts)


def _run_on(crossing: Crossing, by: float) -> BaseGeometry:
    line = crossing.line
    return planar.line(line.between(line.start - by, line.end + by)).buffer(crossing.width / 2, cap_style="flat")
