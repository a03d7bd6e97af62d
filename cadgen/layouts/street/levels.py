"""The levels of a street's footways, which follow from those of the pavement at the foot of their kerbs.

A footway stands a kerb's height above that, and rises away from it. A ramp climbs just the kerb's height, so the
footway behind it lies a little lower than elsewhere.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

import numpy as np
import shapely

from cadgen.config.keys.common import Section
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.layouts.street.footways import Footway
from cadgen.layouts.street.ramps import KerbRamp
from cadgen.layouts.street.street import SEAM, Street
from cadgen.standards import Standard

_SPACING = 1.0
"""Between the nodes of its triangles."""
_SNAP = 1e-3
_REFINEMENTS = 6


@frozen
class GradedFootway:
    """`pavement` gives the levels at the foot of its kerb."""

    footway: Footway
    ramps: tuple[KerbRamp, ...]
    pavement: Callable[[Points], Floats]
    standard: Standard

    @cached_property
    def _kerb(self) -> shapely.LineString:
        return planar.line(self.footway.kerb)

    def _located(self, points: Points) -> tuple[Floats, Points]:
        """The chainage and the place on the kerb that each point is behind."""
        kerb = self.footway.kerb
        shares = shapely.line_locate_point(self._kerb, shapely.points(planar.pairs(points)), normalized=True)
        along = kerb.start + kerb.length * shares
        for _ in range(_REFINEMENTS):  # From the chords to the arcs.
            feet, tangents = kerb.frames(along)
            along = np.clip(along + ((points - feet) / tangents).real, kerb.start, kerb.end)
        return along, kerb.points(along)

    def heights(self, points: Points, *, ramped: bool = True) -> Floats:
        """On the kerb, these are of its top."""
        upstand, fall = self.standard["kerb_height"], self.standard["footway_crossfall"] / 100
        along, feet = self._located(points)
        behind = np.abs(points - feet)
        rises = upstand + fall * behind
        for ramp in self.ramps if ramped else ():
            start, end = self._located(np.array([ramp.dropped.first, ramp.dropped.last]))[0]
            risen = np.clip(np.maximum(start - along, along - end) / ramp.run, 0, 1)
            climbed = np.minimum(behind, 0 if ramp.is_level else ramp.run * (1 - risen))
            rises = np.minimum(rises, upstand * (risen + climbed / ramp.run) + fall * (behind - climbed))
        return np.asarray(self.pavement(feet) + rises)

    def height(self, point: complex) -> float:
        return float(self.heights(np.array([point]))[0])

    def triangles(self) -> Points:
        """The three corners of each, anticlockwise. They have edges along the folds of the ramps."""
        area = self.footway.area
        folds = (part.boundary for ramp in self.ramps for part in (ramp.face, *ramp.sides) if not part.is_empty)
        lines = shapely.union_all([area.boundary, *folds], grid_size=_SNAP).segmentize(_SPACING)
        pieces = [p for p in planar.polygons(shapely.polygonize([lines])) if area.contains(p.representative_point())]
        faces = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(pieces)))
        return planar.points_of(faces[shapely.area(faces) > _SNAP**2]).reshape(-1, 4)[:, :3]


def ground_rise(sections: Iterable[Section], standard: Standard) -> float:
    """How far above the foot of the kerb a thing beside these roads may stand: at the back of the widest footway."""
    widest = max(section.footway for section in sections)
    return standard["kerb_height"] + widest * standard["footway_crossfall"] / 100 if widest else 0.0


def graded_footways(street: Street, pavement: Callable[[Points], Floats]) -> Iterator[GradedFootway]:
    for footway in street.footways:
        kerb = planar.line(footway.kerb)
        ramps = tuple(ramp for ramp in street.ramps if kerb.dwithin(planar.spot(ramp.dropped.middle), SEAM))
        yield GradedFootway(footway, ramps, pavement, street.standard)
