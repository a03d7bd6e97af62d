"""The ground that people walk and cycle on, and how its parts join."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature, without_slivers
from cadgen.layouts.street.footways import Footway
from cadgen.layouts.street.ramps import KerbRamp, kerb_ramps, ramp_run
from cadgen.standards import Standard

SEAM = 0.02
"""Parts that come this near to each other join."""
_LEAST_PART = 0.05


@frozen
class Crossing:
    """`band` runs from kerb to kerb, through any refuge, with `line` along its middle.

    It is named after its leg; or, on a slip lane or a bypass, after its corner.
    """

    name: str
    band: BaseGeometry
    line: Path
    width: float


@frozen
class Street:
    """`pavement` takes in the `cycle_lanes`. The kerbs of `islands` on which people land run clockwise."""

    standard: Standard
    pavement: BaseGeometry
    footways: Sequence[Footway] = ()
    crossings: Sequence[Crossing] = ()
    islands: Sequence[Path] = ()
    cycle_lanes: Sequence[BaseGeometry] = ()
    has_narrow_islands: bool = False
    """People walk along its islands, which are lowered right across where there is no room behind a ramp."""

    @cached_property
    def carriageway(self) -> BaseGeometry:
        return self.pavement - shapely.union_all(list(self.cycle_lanes))

    @cached_property
    def footway_area(self) -> BaseGeometry:
        return shapely.union_all([footway.area for footway in self.footways])

    def refuges(self, crossing: Crossing) -> list[shapely.Polygon]:
        """The gaps by which it passes through islands, at the level of the road."""
        return planar.polygons(without_slivers(crossing.band - self.pavement, 2 * SEAM), _LEAST_PART)

    @cached_property
    def ramps(self) -> list[KerbRamp]:
        """An island has them only where there are footways to reach it from. Its ramps lie between kerbs."""
        roomy = ramp_run(self.standard) + self.standard["footway_least_width"]
        grounds = [(footway.kerb, footway.area, footway.back) for footway in self.footways]
        found: list[KerbRamp] = []
        for crossing in self.crossings if self.footways else ():
            for kerb, area, back in grounds:
                if area.dwithin(crossing.band, SEAM):
                    width = planar.line(back).distance(crossing.band)
                    found += kerb_ramps(crossing.name, crossing.band, kerb, area, width, self.standard)
            for kerb in self.islands:
                island = planar.polygon(kerb)
                is_narrow = self.has_narrow_islands and not island.buffer(-roomy / 2).dwithin(
                    crossing.band, roomy / 2 + SEAM
                )
                own = kerb_ramps(crossing.name, crossing.band, kerb, island, roomy - SEAM * is_narrow, self.standard)
                found += (ramp if is_narrow else replace(ramp, sides=()) for ramp in own)
        return found

    @cached_property
    def walkable(self) -> BaseGeometry:
        parts = [self.footway_area, *(crossing.band for crossing in self.crossings), *map(planar.polygon, self.islands)]
        return shapely.union_all(parts).buffer(SEAM, quad_segs=2)

    def joined(self, width: float) -> list[list[Footway]]:
        """The footways in groups. Within each, a route that is `width` wide leads from any one to any other."""
        routes = planar.polygons(self.walkable.buffer(-width / 2))
        groups: dict[int, list[Footway]] = {}
        for number, footway in enumerate(self.footways):
            shares = [route.intersection(footway.area).area for route in routes]
            groups.setdefault(shares.index(max(shares)) if any(shares) else -1 - number, []).append(footway)
        return list(groups.values())

    def pinching(self, things: Sequence[BaseGeometry], width: float) -> set[int]:
        """The indices of those things on the footways which, alone or together, leave no way past that is so wide."""
        middles = self.footway_area.buffer(SEAM).buffer(-width / 2)
        grown = [thing.buffer(width / 2) for thing in things]
        found: set[int] = set()
        for cluster in planar.polygons(shapely.union_all(grown)):
            near = planar.polygons(middles & cluster.convex_hull.buffer(width))
            if any(len(planar.polygons(part - cluster, _LEAST_PART)) != 1 for part in near if part.intersects(cluster)):
                found |= {index for index, own in enumerate(grown) if own.intersects(cluster)}
        return found

    def features(self) -> Iterator[Feature]:
        yield from (Feature("cycle", lane) for lane in self.cycle_lanes)
        for footway in self.footways:
            others = shapely.union_all([other.area for other in self.footways if other is not footway])
            yield Feature("footway", footway.area)
            yield from (Feature("footway_edge", part) for part in planar.clip(footway.back, others, inside=False))
            yield from (Feature("footway_edge", end) for end in footway.ends)
        reached = shapely.union_all([crossing.band for crossing in self.crossings]).buffer(SEAM)
        islands = [area for area in map(planar.polygon, self.islands) if self.footways and area.intersects(reached)]
        yield from (Feature("footway", area) for area in islands)
        yield from (Feature("footway", gap) for crossing in self.crossings for gap in self.refuges(crossing))
        for ramp in self.ramps:
            yield from (Feature("kerb_ramp", part.boundary) for part in (ramp.face, *ramp.sides) if not part.is_empty)
            yield Feature("dropped_kerb", ramp.dropped)


def broken_for(crossings: Sequence[Crossing], role: str, kerb: Path) -> Iterator[Feature]:
    """The kerb of an island, with a gap for each crossing that passes through it."""
    island = planar.polygon(kerb)
    bands = shapely.union_all([one.band for one in crossings if one.band.intersection(island).area > _LEAST_PART])
    yield from (Feature(role, part) for part in planar.clip(kerb, bands, inside=False))
    if bands.area:
        yield from (Feature(role, cut) for cut in planar.lines(shapely.line_merge(bands.boundary & island)))
