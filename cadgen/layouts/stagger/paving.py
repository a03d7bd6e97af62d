"""Two tees laid out as one pavement, with one set of kerbs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.features import Feature, welded
from cadgen.layouts.intersection import JunctionLayout, lay_out_junction
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.street.ground import crossings_of, flank_of
from cadgen.layouts.intersection.surface import corner_shoulder
from cadgen.layouts.stagger.crossing import Crossing
from cadgen.layouts.stagger.link import Claim, join_of
from cadgen.layouts.stagger.tees import Tee
from cadgen.layouts.street.footways import lay_footways
from cadgen.layouts.street.street import Street, broken_for

_MEETS = 0.01
"""The two tees' kerbs are one line, if they come this near."""
_PAST_CORNER = 0.01


@frozen
class Half:
    """A tee, paved along the link as far as the `join`. `alone` is the same, as long as its sight lines need."""

    tee: Tee
    layout: JunctionLayout
    alone: JunctionLayout
    claim: Claim
    join: float

    @property
    def junction(self) -> Junction:
        return self.layout.junction

    @property
    def inner(self) -> Leg:
        return self.junction.leg(self.tee.inner.name)

    @property
    def outer(self) -> Leg:
        return self.junction.leg(self.tee.outer.name)

    @property
    def minor(self) -> Leg:
        return self.junction.leg(self.tee.minor.name)

    @property
    def far_side(self) -> Corner:
        """The kerb that runs straight past the minor leg's mouth, across the road."""
        return next(corner for corner in self.junction.corners if corner.entry.major and corner.exit.major)

    def length(self, leg: Leg) -> float:
        return self.layout.surface.lengths[leg.name]


@frozen
class Stagger:
    """`wanted` is what each tee would claim with all its lanes. Those that do not fit in the link are not built."""

    crossing: Crossing
    spacing: float
    halves: tuple[Half, Half]
    wanted: tuple[Claim, Claim]

    @property
    def pairs(self) -> tuple[tuple[Half, Half], tuple[Half, Half]]:
        """Each half, with the other."""
        return self.halves, self.halves[::-1]

    @property
    def overlaps(self) -> bool:
        return sum(half.claim.corner for half in self.halves) > self.spacing + 1e-6

    def round_corners(self, line: str) -> Iterator[tuple[Corner, Path]]:
        """The "kerb" or the "edge_line" of each of the four returns. Those on the link run on past the other tee."""
        for half, other in self.pairs:
            for corner in (corner for corner in half.junction.corners if corner is not half.far_side):
                yield corner, self._round_corner(half, other, corner, line)

    def _round_corner(self, half: Half, other: Half, corner: Corner, line: str) -> Path:
        to = corner.kerb_to if line == "kerb" else corner.edge_line_to
        handover = max(half.join, corner.reach(half.inner)) if half.inner in (corner.entry, corner.exit) else 0.0
        own = to(*(handover if leg is half.inner else half.length(leg) for leg in (corner.entry, corner.exit)))
        if not handover:
            return own
        passing, end = other.far_side, self.spacing + other.length(other.outer)
        to = passing.kerb_to if line == "kerb" else passing.edge_line_to
        onward = to(*(end if leg is other.inner else other.length(leg) for leg in (passing.entry, passing.exit)))
        leaves = corner.exit is half.inner
        at, step = onward.project(own.last if leaves else own.first)
        if abs(step) > _MEETS:
            problem = f"the two tees' kerbs miss each other by {abs(step):.2f} m between them"
            raise refuse(f"{problem}; lengthen stagger, or give the major road one width", "stagger")
        if leaves:
            return Path.of(own, onward.between(at, onward.end))
        return Path.of(onward.between(onward.start, at), own)

    @cached_property
    def kerbs(self) -> list[tuple[Corner, Path]]:
        return list(self.round_corners("kerb"))

    @cached_property
    def outline(self) -> BaseGeometry:
        """All that lies between the kerbs."""
        ring, rest = [self.kerbs[0][1]], [kerb for _, kerb in self.kerbs[1:]]
        while rest:
            ring.append(rest.pop(min(range(len(rest)), key=lambda index: abs(rest[index].first - ring[-1].last))))
        if not (outline := planar.polygon(*ring)).is_valid:
            raise refuse("stagger runs a minor leg into the major road; change it, or stagger_hand", "stagger")
        return outline

    @cached_property
    def medians(self) -> list[Path]:
        """That of the link is one island, from nose to nose, where the tees leave room for one."""
        found = list(self._medians_to(0.0))
        if self.halves[0].inner.spec.section.median and not self.overlaps:
            found.append(Path.of(*(half.junction.median_kerb(half.inner, half.join) for half in self.halves)))
        return found

    def _medians_to(self, past_end: float) -> Iterator[Path]:
        for half in self.halves:
            for leg in (leg for leg in (half.outer, half.minor) if leg.spec.section.median):
                yield half.junction.median_kerb(leg, half.length(leg) + past_end)

    @cached_property
    def separators(self) -> list[Path]:
        """Each on the link is one island, from nose to nose, where the tees leave room for one."""
        return [*self._separators_to(0.0), *(() if self.overlaps else self._link_separators())]

    def _separators_to(self, past_end: float) -> Iterator[Path]:
        for half in self.halves:
            for own in (own for own in half.junction.separators if own.leg is not half.inner):
                yield own.kerb(half.length(own.leg) + past_end)

    def _link_separators(self) -> Iterator[Path]:
        first, second = (
            [own.kerb(half.join) for own in half.junction.separators if own.leg is half.inner] for half in self.halves
        )
        return (Path.of(one, other) for one, other in zip(first, reversed(second), strict=True))

    @cached_property
    def street(self) -> Street:
        """One footway runs behind each kerb. A crosswalk on the link is named after its tee and its leg."""
        flanks = (flank_of(half.junction, corner, kerb) for half, corner, kerb in self._returns())
        footways = lay_footways(flanks, self.outline)
        crossings = [
            replace(one, name=f"{half.tee.name} {one.name}") if one.name == half.inner.name else one
            for half in self.halves
            for one in crossings_of(half.junction, half.layout.surface)
        ]
        islands = [island.kerb for half in self.halves for island in half.junction.islands if island.kerb]
        lanes = (lane for half in self.halves for lane in half.layout.surface.cycle_lanes)
        cycling = planar.polygons(welded(lanes) & self.outline)
        return Street(self.halves[0].junction.standard, self.pavement, footways, crossings, islands, cycling)

    @cached_property
    def ground(self) -> BaseGeometry:
        """All that lies between the kerbs, and the footways."""
        return self.outline | self.street.footway_area if self.street.footways else self.outline

    def _returns(self) -> Iterator[tuple[Half, Corner, Path]]:
        halves = (half for half in self.halves for _ in range(2))
        return ((half, corner, kerb) for half, (corner, kerb) in zip(halves, self.kerbs, strict=True))

    @cached_property
    def pavement(self) -> BaseGeometry:
        islands = [shapely.Polygon(ring) for half in self.halves for ring in half.layout.surface.pavement.interiors]
        kerbed = [*self.medians, *self._medians_to(1.0), *self.separators, *self._separators_to(1.0)]
        unpaved = shapely.union_all([*islands, *map(planar.polygon, kerbed)])
        return max(planar.polygons(self.outline.difference(unpaved)), key=lambda part: part.area)

    def features(self) -> Iterator[Feature]:
        yield Feature("pavement", self.pavement)
        for half, corner, kerb in self._returns():
            legs, standard = (corner.entry, corner.exit), half.junction.standard
            yield Feature("edge", kerb)
            yield from corner_shoulder(legs, kerb, self.outline, self.street, standard)
        yield from (part for kerb in self.medians for part in broken_for(self.street.crossings, "median", kerb))
        yield from (Feature("separator", kerb) for kerb in self.separators)
        yield from self.street.features()
        for half in self.halves:
            refuges = [island.kerb for island in half.junction.refuges.values()]
            for kerb in half.junction.island_kerbs:
                yield from broken_for(self.street.crossings, "refuge" if kerb in refuges else "island", kerb)
            yield Feature("centre", half.minor.axis.between(0, half.length(half.minor)))
        first, second = (
            half.tee.along + way * half.length(half.outer) for half, way in zip(self.halves, (-1, 1), strict=True)
        )
        yield Feature("centre", trace(self.crossing.road.line, 0.0, first, second))


def lay_out_stagger(
    crossing: Crossing,
    tees: Sequence[Tee],
    junctions: Sequence[Junction],
    wanted: tuple[Claim, Claim],
    reaches: Sequence[Mapping[str, float]],
) -> Stagger:
    """`reaches` is how far out each tee's turning vehicles go. The road is drawn as far as either tee looks."""
    spacing = tees[1].along - tees[0].along
    claims = [Claim.of(junction, tee.inner.name) for tee, junction in zip(tees, junctions, strict=True)]
    alone = [lay_out_junction(junctions[n], tees[n].name, reaches=reaches[n]) for n in range(2)]
    first = join_of(claims[0], claims[1], spacing)

    def half(own: int, join: float) -> Half:
        tee, lengths = tees[own], alone[own].surface.lengths
        seen = round_up(alone[1 - own].surface.lengths[tee.outer.name] - spacing, 5)
        ends = {
            **lengths,
            tee.outer.name: max(lengths[tee.outer.name], seen),
            tee.inner.name: max(join, claims[own].corner + _PAST_CORNER, junctions[own].standard["bend_tangent"]),
        }
        return Half(tee, lay_out_junction(junctions[own], tee.name, ends=ends), alone[own], claims[own], join)

    return Stagger(crossing, spacing, (half(0, first), half(1, spacing - first)), wanted)
