"""The pavement and its edges, out to where each leg's drawing ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature, earth_shoulder
from cadgen.layouts.intersection.crossfalls import surfacing_to
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.street.cycling import corner_widths, cycle_lanes
from cadgen.layouts.road import Side
from cadgen.layouts.street.street import Street, broken_for
from cadgen.standards import Standard

LONGEST_FLARE = 12.0
"""A line across a leg runs on no further than this to reach the curve of a corner."""


@frozen
class Surface:
    """`outline` is all that lies between the kerbs, and `travelled` all that lies between the edge lines."""

    lengths: Mapping[str, float]
    kerbs: list[Path]
    edge_lines: list[Path]
    medians: list[Path]
    outline: Polygon
    travelled: Polygon
    pavement: Polygon
    separators: Sequence[Path] = ()
    cycle_lanes: Sequence[BaseGeometry] = ()
    """They are part of the pavement, and are within `travelled`."""

    @cached_property
    def driven(self) -> BaseGeometry:
        """The pavement between the edge lines."""
        return self.travelled.intersection(self.pavement)


def lay_surface(junction: Junction, lengths: Mapping[str, float]) -> Surface:
    corners = junction.corners
    kerbs = [c.kerb_to(lengths[c.entry.name], lengths[c.exit.name]) for c in corners]
    edge_lines = [c.edge_line_to(lengths[c.entry.name], lengths[c.exit.name]) for c in corners]
    outline = planar.polygon(*reversed(kerbs))
    if not outline.is_valid:
        _refuse_overlap(junction, kerbs)
    islands = [*junction.island_kerbs, *(own.kerb(lengths[own.leg.name] + 1) for own in junction.separators)]
    divided = [leg for leg in junction.legs if leg.spec.section.median]

    def median(leg: Leg, past_end: float) -> Path:
        return junction.median_kerb(leg, lengths[leg.name] + past_end)

    unpaved = shapely.union_all([planar.polygon(path) for path in (*(median(leg, 1) for leg in divided), *islands)])
    pavement = max(planar.polygons(outline.difference(unpaved)), key=lambda part: part.area)
    edges = [
        trace(kerb, junction.standard["least_paved_edge"]) if any(corner_widths(corner)) else line
        for corner, kerb, line in zip(corners, kerbs, edge_lines, strict=True)
    ]
    travelled = max(planar.polygons(planar.polygon(*reversed(edges)).buffer(0)), key=lambda part: part.area)
    separators = [own.kerb(lengths[own.leg.name]) for own in junction.separators]
    cycling = [lane for corner in corners for lane in cycle_lanes(corner, junction.mouths, lengths)]
    medians = [median(leg, 0) for leg in divided]
    return Surface(lengths, kerbs, edge_lines, medians, outline, travelled, pavement, separators, cycling)


def reach_across(leg: Leg, side: Side, chainage: float, area: BaseGeometry, straight: float) -> float:
    """The offset at which a line square across the leg leaves an area; `straight` if it runs on into another leg."""
    ray = [leg.axis.point(chainage, straight + side.sign * run) for run in (-0.5, LONGEST_FLARE)]
    hits = planar.points_of(planar.line(ray).intersection(area.boundary))
    return straight + side.sign * (min((abs(hit - ray[0]) for hit in hits), default=0.5) - 0.5)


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
    walk = max(leg.spec.section.footway for leg in junction.legs)
    beyond = [leg.road.band(1 + walk, ends[leg.name], ends[leg.name] + 2 + walk) for leg in junction.legs]
    near = planar.polygon(*reversed(kerbs)).buffer(0.5 + walk, quad_segs=8 if walk else 2).simplify(0.1)
    return near.difference(shapely.union_all(beyond))


def corner_shoulder(
    legs: tuple[Leg, Leg], kerb: Path, outline: BaseGeometry, street: Street | None, standard: Standard
) -> Iterator[Feature]:
    """The earth shoulder behind the kerb from one leg to the next."""
    first, last = (surfacing_to(leg, None, standard).drawn_earth for leg in legs)
    return earth_shoulder(kerb, (-first, -last), outline, street.footway_area if street else None)


def surface_features(junction: Junction, surface: Surface, street: Street) -> Iterator[Feature]:
    yield Feature("pavement", surface.pavement)
    yield from (Feature("edge", kerb) for kerb in surface.kerbs)
    for corner, kerb in zip(junction.corners, surface.kerbs, strict=True):
        yield from corner_shoulder((corner.entry, corner.exit), kerb, surface.outline, street, junction.standard)
    refuges = [own.kerb for leg, own in junction.refuges.items() if leg not in junction.u_turns]
    medians = [*surface.medians, *(junction.refuges[leg].kerb for leg in junction.u_turns)]
    islands = [kerb for kerb in junction.island_kerbs if kerb not in (*refuges, *medians)]
    for role, kerbs in (("median", medians), ("island", islands), ("refuge", refuges)):
        yield from (part for kerb in kerbs for part in broken_for(street.crossings, role, kerb))
    yield from (Feature("separator", kerb) for kerb in surface.separators)
    yield from street.features()
    yield from (Feature("centre", leg.axis.between(0, surface.lengths[leg.name])) for leg in junction.legs)
