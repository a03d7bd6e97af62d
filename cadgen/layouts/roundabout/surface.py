"""A roundabout's pavement and kerbs, out to where each leg's drawing ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.surface import corner_shoulder
from cadgen.layouts.roundabout.kerbs import Corner, ring_arc, too_small
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.roundabout.street import flank_of
from cadgen.layouts.roundabout.tracks import PAST_END, Track
from cadgen.layouts.street.footways import lay_footways
from cadgen.layouts.street.street import Crossing, Street

_PAST_KERB = 6.0
"""A kerb that curves to the ring is within this of its line, where a crosswalk meets it."""
_LEAST_KERB = 0.05
_HAIR = 0.004
"""Two drawings of one curve may be so far apart."""


def without_hairs(area: BaseGeometry) -> BaseGeometry:
    """Without the slivers that are left between two drawings of one curve."""
    return area.buffer(-_HAIR, join_style="mitre").buffer(_HAIR, join_style="mitre")


def disc(radius: float) -> Polygon:
    return planar.polygon(ring_arc(radius))


@frozen
class Paving:
    ring: Roundabout
    lengths: Mapping[str, float]

    def _kerb(self, c: Corner) -> Path:
        return c.kerb_to(self.lengths[c.entry.name], self.lengths[c.exit.name])

    @cached_property
    def kerbs(self) -> list[Path]:
        """One for each corner."""
        return [self._kerb(corner) for corner in self.ring.outer_corners]

    @cached_property
    def outline(self) -> Polygon:
        """All that lies between the kerbs."""
        return planar.polygon(*reversed(self.kerbs))

    @cached_property
    def tracks(self) -> list[Track]:
        """One for each corner, if any leg has cycle lanes."""
        return [Track(self.ring, c, self.lengths) for c in self.ring.traffic_corners if self.ring.track.width]

    @cached_property
    def separators(self) -> dict[str, BaseGeometry]:
        """By corner, each with the gaps that its crossings make."""
        return {track.name: planar.polygon(track.separator).buffer(0) for track in self.tracks}

    @cached_property
    def without_bypasses(self) -> Polygon:
        return planar.polygon(*map(self._kerb, reversed(self.ring.corners))) if self.ring.bypasses else self.outline

    def require_simple(self) -> None:
        """Raises InputError if its legs run into each other."""
        if not self.outline.is_valid:
            corner = min(self.ring.corners, key=lambda corner: corner.entry.angle_to(corner.exit))
            raise too_small(corner.entry, self.ring.radius)

    def island_kerb(self, arm: Arm, past_end: float = 0.0) -> Path | None:
        """A splitter island, or the median that it is the end of."""
        leg, end = arm.leg, self.lengths[arm.leg.name] + past_end
        if arm.splitter is None or not leg.spec.section.median:
            return arm.splitter
        left, right = (leg.road.line(side.median, arm.core, end) for side in leg.road.sides)
        return Path.of(left.reversed(), arm.splitter, right)

    @cached_property
    def islands(self) -> dict[str, Polygon]:
        """By leg, each with its refuge; and by corner, those of the bypasses."""
        kerbs = {arm.leg.name: self.island_kerb(arm, 1) for arm in self.ring.arms}
        kerbs |= {bypass.name: bypass.island for bypass in self.ring.bypasses}
        return {name: planar.polygon(kerb) for name, kerb in kerbs.items() if kerb}

    @cached_property
    def crossings(self) -> dict[str, Polygon]:
        """By leg, from kerb to kerb."""
        width = self.ring.standard["crosswalk_least_width"]
        ground = self.outline if self.tracks else self.without_bypasses
        crossed = (arm for arm in self.ring.arms if arm.leg.spec.keys.crosswalks)
        return {arm.leg.name: self._band(arm.leg, arm.crossing, arm.crossing + width, ground) for arm in crossed}

    @cached_property
    def cycle_crossings(self) -> dict[str, Polygon]:
        """By leg, from the track on one side to that on the other."""
        if not self.tracks:
            return {}
        ground = self.outline - shapely.union_all([track.area for track in self.tracks]).buffer(_HAIR)
        return {leg.name: self._band(leg, *self.ring.cycle_crossing(leg), ground) for leg in self.ring.legs}

    def across(self, leg: Leg, at: float) -> Path:
        """Square to a leg, from beyond the kerb of its exit side to beyond that of its entry side."""
        left, right = (self.ring.whole_legs[leg.name] if self.tracks else leg).road.sides
        return self.ring.across(leg, at, (right.kerb(0) - _PAST_KERB, left.kerb(0) + _PAST_KERB))

    def _band(self, leg: Leg, front: float, back: float, ground: BaseGeometry) -> Polygon:
        line = self.across(leg, (front + back) / 2)
        band = planar.line(line).buffer((back - front) / 2, cap_style="flat")
        return min(planar.polygons(band & ground), key=planar.spot(line.middle).distance)

    @cached_property
    def bypass_crossings(self) -> dict[str, Polygon]:
        """By corner, across the middle of a bypass, if either leg beside it is crossed.

        Beside a cycle track there are none, since the legs' own crossings run on over the bypass.
        """
        found, half = {}, self.ring.standard["crosswalk_least_width"] / 2
        for bypass in () if self.tracks else self.ring.bypasses:
            if self.crossings.keys() & {bypass.leg(1).name, bypass.leg(-1).name}:
                band = planar.line(bypass.across).buffer(half, cap_style="flat") & self.carriageway
                found[bypass.name] = max(planar.polygons(band), key=lambda part: part.area)
        return found

    def refuge(self, arm: Arm) -> float:
        """The least width of an island where it is crossed."""
        return min((float(cut.length) for cut in self._cuts(arm.leg.name)), default=0.0)

    def _cuts(self, name: str) -> list[BaseGeometry]:
        return list(planar.lines(shapely.line_merge(self.crossings[name].boundary & self.islands[name])))

    @cached_property
    def carriageway(self) -> BaseGeometry:
        """What any vehicle may drive on."""
        kerbed = planar.polygon(*map(self._kerb, reversed(self.ring.traffic_corners))) if self.tracks else self.outline
        return kerbed - shapely.union_all([disc(self.ring.apron_radius), *self.islands.values()])

    @cached_property
    def apron(self) -> BaseGeometry:
        return disc(self.ring.apron_radius) - disc(self.ring.island_radius)

    @cached_property
    def pavement(self) -> BaseGeometry:
        """With the apron, the cycle track and the refuges."""
        return self._paved_through(list(self.crossings.values()))

    def _paved_through(self, crosswalks: Sequence[BaseGeometry]) -> BaseGeometry:
        raised = shapely.union_all([*self.islands.values(), *self.separators.values()])
        raised -= shapely.union_all([*crosswalks, *self._cycle_gaps])
        paved = self.outline - raised - disc(self.ring.island_radius)
        return shapely.union_all(planar.polygons(without_hairs(paved), 1)) if self.tracks else paved

    @cached_property
    def _cycle_gaps(self) -> list[BaseGeometry]:
        """Each cycle crossing, lapped a little over the tracks at its ends."""
        return [band.buffer(2 * _HAIR, join_style="mitre") for band in self.cycle_crossings.values()]

    @cached_property
    def street(self) -> Street:
        ring, width = self.ring, self.ring.standard["crosswalk_least_width"]
        flanks = (flank_of(ring, *pair) for pair in zip(ring.outer_corners, self.kerbs, strict=True))
        footways = lay_footways(flanks, self.outline)
        lines = {arm.leg.name: self.across(arm.leg, arm.crossing + width / 2) for arm in ring.arms}
        lines |= {bypass.name: bypass.across for bypass in ring.bypasses}
        crossings = [
            Crossing(name, band, max(planar.clip(lines[name], band), key=lambda part: part.length), width)
            for name, band in (self.crossings | self.bypass_crossings).items()
        ]
        islands = [bypass.island for bypass in ring.bypasses if bypass.name in self.bypass_crossings]
        ridden = shapely.union_all(
            [*(track.area for track in self.tracks), *(gap - self.carriageway for gap in self._cycle_gaps)]
        )
        pavement = self._paved_through([])
        lanes = planar.polygons(without_hairs(ridden & pavement), 1)
        return Street(ring.standard, pavement, footways, crossings, islands, lanes, has_narrow_islands=True)

    @cached_property
    def built(self) -> BaseGeometry:
        """All that lies between the kerbs, and the footways."""
        return self.outline | self.street.footway_area if self.ring.is_street else self.outline

    def crop(self, beyond: float = 0.0) -> BaseGeometry:
        """The roundabout and a margin round it, with each leg cut square so far beyond its core."""
        ends = {arm.leg.name: min(arm.core + beyond, self.lengths[arm.leg.name]) for arm in self.ring.arms}
        walk, legs = max(leg.spec.section.footway for leg in self.ring.legs), self.ring.whole_legs.values()
        cuts = [leg.road.band(2 + walk, ends[leg.name], ends[leg.name] + 3 + walk) for leg in legs]
        near = Paving(self.ring, ends).outline.buffer(1 + walk, quad_segs=8 if walk else 2)
        return near.simplify(0.1) - shapely.union_all(cuts)

    def features(self) -> Iterator[Feature]:
        ring, street = self.ring, self.street if self.ring.is_street else None
        yield Feature("pavement", (street or self).pavement - disc(ring.apron_radius))
        yield Feature("apron", self.apron)
        yield from (Feature("island", ring_arc(radius)) for radius in (ring.apron_radius, ring.island_radius))
        for corner, kerb in zip(ring.corners, self.kerbs, strict=True):
            yield Feature("edge", kerb)
            yield from corner_shoulder((corner.entry, corner.exit), kerb, self.outline, street, ring.standard)
        for bypass in ring.bypasses:
            yield from self._broken("island", bypass.island) if self.tracks else [Feature("island", bypass.island)]
        for track in self.tracks:
            yield from self._broken("separator", track.separator)
        yield from street.features() if street else ()
        for arm in ring.arms:
            yield from self._island_features(arm)
            yield Feature("centre", arm.leg.axis.between(0, self.lengths[arm.leg.name]))

    def _broken(self, role: str, kerb: Path) -> Iterator[Feature]:
        """A kerb, with a gap for each crosswalk and each cycle crossing, as far as the legs are drawn."""
        walked = (band.buffer(_HAIR, join_style="mitre") for band in self.crossings.values())
        gaps, legs = shapely.union_all([*walked, *self._cycle_gaps]), self.ring.whole_legs.items()
        beyond = [leg.road.band(1, self.lengths[name], self.lengths[name] + 2 * PAST_END) for name, leg in legs]
        parts = planar.clip(kerb, shapely.union_all([gaps, *beyond]), inside=False)
        yield from (Feature(role, part) for part in parts if part.length > _LEAST_KERB)
        cuts = planar.lines(shapely.line_merge(gaps.boundary & planar.polygon(kerb).buffer(0)))
        yield from (Feature(role, cut) for cut in cuts if cut.length > _LEAST_KERB)

    def _island_features(self, arm: Arm) -> Iterator[Feature]:
        """A refuge is a gap in its island, at the level of the road."""
        role, name = "median" if arm.leg.spec.section.median else "island", arm.leg.name
        if (kerb := self.island_kerb(arm)) and self.tracks:
            yield from self._broken(role, kerb)
        elif kerb and name in self.crossings:
            yield from (Feature(role, part) for part in planar.clip(kerb, self.crossings[name], inside=False))
            yield from (Feature(role, cut) for cut in self._cuts(name))
        elif kerb:
            yield Feature(role, kerb)
