"""What a realignment does to the ground: the old road, the pavement that goes, and the land that is newly paved."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.axes import Realignment, SitedLeg
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import FAR, Leg
from cadgen.layouts.intersection.realigned.minor import centre_line
from cadgen.layouts.intersection.street.ground import built_ground
from cadgen.layouts.intersection.surface import Surface

_SLIVER = 0.01
"""Half the width, in metres, of a strip that is only the rounding between two edges."""
_ORDINARY = FAR - 100
"""A chainage at which a leg has its ordinary section."""
_OLD_LENGTH = 1500.0


@frozen
class Realigned:
    """A leg's new `line` and its `old_line`, both up to the tie-in, and the old edges that are no longer edges."""

    leg: Leg
    record: Realignment
    line: Path
    old_line: Path
    old_edges: tuple[Path, ...]
    removed: BaseGeometry
    new_land: BaseGeometry

    @property
    def radius(self) -> float:
        return least_radius(self.line)

    @property
    def shift(self) -> float:
        """The most that the new centre line leaves the old."""
        old = planar.line(centre_line(self.record.was).between(0, _OLD_LENGTH))
        points = self.line.points(np.linspace(0, self.line.end, 500))
        return float(shapely.distance(shapely.points(planar.pairs(points)), old).max())


def least_length(leg: Leg, junction: Junction) -> float:
    """How far a leg must be drawn to be back on its old road, and on the major road to pass the old mouths."""
    records = _records(junction)
    if record := records.get(leg):
        return max([record.tie, *(taper.end for taper in leg.lane_width.tapers if taper.start < record.tie)])
    if not (records and leg.major):
        return 0.0
    slid = leg.spec.slid if isinstance(leg.spec, SitedLeg) else None
    mouths = (planar.strip(*_old_edges(other, record.old_tie)) & leg.paved for other, record in records.items())
    corners = (at for mouth in mouths for at in leg.road.chainages(mouth))
    return max([slid.easing - slid.by if slid else 0.0, *corners])


def _records(junction: Junction) -> dict[Leg, Realignment]:
    return {leg: leg.spec.realigned for leg in junction.legs if isinstance(leg.spec, SitedLeg) and leg.spec.realigned}


def realignments(junction: Junction, surface: Surface, built: BaseGeometry | None = None) -> Iterator[Realigned]:
    """The old roads are taken at their ordinary width, since the flare of their corners is not known.

    Old and new both take in their footways. `built` is the new, if that is more than this junction.
    """
    records = _records(junction)
    if not records:
        return
    old = {leg: planar.strip(*_old_edges(leg, _OLD_LENGTH)) for leg in junction.legs}
    built = built_ground(junction, surface) if built is None else built
    kept = shapely.union_all([built, *(old[leg] for leg in junction.legs if leg not in records)])
    majors = (_with_footways(leg) for leg in junction.legs if leg.major)
    gained = _pieces(built.difference(shapely.union_all([*old.values(), *majors])))
    for leg, record in records.items():
        edges = _old_edges(leg, record.old_tie)
        yield Realigned(
            leg,
            record,
            centre_line(leg.spec).between(0, record.tie),
            centre_line(record.was).between(0, record.old_tie),
            tuple(part for edge in edges for part in planar.clip(edge, kept.buffer(_SLIVER), inside=False)),
            shapely.MultiPolygon(_pieces(planar.strip(*edges).difference(kept))),
            shapely.MultiPolygon([part for part in gained if _owner(part, junction) is leg]),
        )


def _old_edges(leg: Leg, end: float) -> tuple[Path, Path]:
    spec = leg.spec
    record = (spec.realigned or spec.slid) if isinstance(spec, SitedLeg) else None
    line = centre_line(record.was if record else spec)
    left, right = (side.kerb(_ORDINARY) + side.sign * spec.section.footway for side in leg.road.sides)
    return trace(line, left, 0, end), trace(line, right, 0, end)


def _with_footways(leg: Leg) -> BaseGeometry:
    return leg.paved.buffer(width, join_style="mitre") if (width := leg.spec.section.footway) else leg.paved


def _pieces(area: BaseGeometry) -> list[shapely.Polygon]:
    opened = area.buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre")
    return planar.polygons(opened.intersection(area), 0.1)


def _owner(part: BaseGeometry, junction: Junction) -> Leg:
    """The minor leg that a piece of new pavement belongs to."""
    return min(
        (leg for leg in junction.legs if not leg.major), key=lambda leg: leg.paved.distance(part.representative_point())
    )
