"""The pavement and its edges, out to where each leg's drawing ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.errors import refuse
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature, earth_shoulder
from cadgen.layouts.intersection.crossfalls import leg_surfacing
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg


@dataclass(frozen=True)
class Surface:
    """`outline` is all that lies between the kerbs, and `travelled` all that lies between the edge lines."""

    lengths: Mapping[str, float]
    kerbs: list[Path]
    edge_lines: list[Path]
    medians: list[Path]
    outline: Polygon
    travelled: Polygon
    pavement: Polygon


def lay_surface(junction: Junction, lengths: Mapping[str, float]) -> Surface:
    corners = junction.corners
    kerbs = [c.kerb_to(lengths[c.entry.name], lengths[c.exit.name]) for c in corners]
    edge_lines = [c.edge_line_to(lengths[c.entry.name], lengths[c.exit.name]) for c in corners]
    outline = planar.polygon(*reversed(kerbs))
    if not outline.is_valid:
        _refuse_overlap(junction, kerbs)
    islands = junction.island_kerbs
    divided = [leg for leg in junction.legs if leg.spec.section.median]

    def median(leg: Leg, past_end: float) -> Path:
        return junction.median_kerb(leg, lengths[leg.name] + past_end)

    unpaved = shapely.union_all([planar.polygon(path) for path in (*(median(leg, 1) for leg in divided), *islands)])
    pavement = max(planar.polygons(outline.difference(unpaved)), key=lambda part: part.area)
    travelled = max(planar.polygons(planar.polygon(*reversed(edge_lines)).buffer(0)), key=lambda part: part.area)
    return Surface(lengths, kerbs, edge_lines, [median(leg, 0) for leg in divided], outline, travelled, pavement)


def _refuse_overlap(junction: Junction, kerbs: list[Path]) -> None:
    lines = [planar.line(kerb) for kerb in kerbs]
    tangled = (
        corner
        for corner, line in zip(junction.corners, lines, strict=True)
        if not line.is_simple or sum(line.intersects(other) for other in lines) > 1
    )
    corner = next(tangled, junction.corners[0])
    problem = f"corner {corner.name}: legs {corner.entry.name} and {corner.exit.name} run into each other"
    raise refuse(f"{problem}; open the angle between them, or make them narrower or straighter", *corner.entry.spec.key)


def crop_at(junction: Junction, ends: Mapping[str, float]) -> BaseGeometry:
    """The junction and a margin round it, with each leg cut square at a chainage."""
    kerbs = [corner.kerb_to(ends[corner.entry.name], ends[corner.exit.name]) for corner in junction.corners]
    beyond = [leg.road.band(1, ends[leg.name], ends[leg.name] + 2) for leg in junction.legs]
    near = planar.polygon(*reversed(kerbs)).buffer(0.5, quad_segs=2).simplify(0.1)
    return near.difference(shapely.union_all(beyond))


def surface_features(junction: Junction, surface: Surface) -> Iterator[Feature]:
    yield Feature("pavement", surface.pavement)
    yield from (Feature("edge", kerb) for kerb in surface.kerbs)
    for corner, kerb in zip(junction.corners, surface.kerbs, strict=True):
        first, last = (leg_surfacing(junction, leg).drawn_earth for leg in (corner.entry, corner.exit))
        yield from earth_shoulder(kerb, (-first, -last), surface.outline)
    yield from (Feature("median", median) for median in surface.medians)
    yield from (Feature("island", kerb) for kerb in junction.island_kerbs)
    yield from (Feature("centre", leg.axis.between(0, surface.lengths[leg.name])) for leg in junction.legs)
