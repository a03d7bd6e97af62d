"""A roundabout's shape, round the origin: its ring, its islands and the mouth of each leg."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element, unit
from cadgen.geometry.fillet import crossings
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.road import Side
from cadgen.layouts.roundabout.arms import Shaping, mouth_width
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.kerbs import Corner, ring_arc, too_small
from cadgen.layouts.roundabout.verges import TrackSize, Verge, with_verges
from cadgen.solve.tracking import Vehicle
from cadgen.standards import Standard

TRUCKS = ("truck", "articulated")
"""The vehicles that may mount the apron."""
BUMPER_ROOM = 1.75
"""From a kerb on the outside of a turn to the middle of a long vehicle's bumper."""
BETWEEN_CROSSINGS = 1.0
"""The length of island between a cycle crossing and its crosswalk."""
_APRON_SPARE = 0.5
"""From a truck's inner wheels to the central island."""
LEAST_ISLAND = 1.0
"""The least radius of the central island."""


@frozen
class Arm:
    """A carriageway at the ring. `edges` holds the left edge of its entry (1) and of its exit (-1), where it has them,
    and `radii` the radius of the kerb that each is concentric with.

    `crossing` is the chainage at which its crosswalk starts, and `core` that at which its flare starts to close.
    """

    leg: Leg
    shaping: Shaping
    radii: Mapping[int, float]
    edges: Mapping[int, Path]
    crossing: float
    core: float
    splitter: Path | None
    """Its kerb. That of a median is left open at `core`."""


@frozen
class Roundabout:
    """`arms` run clockwise, and `corners[i]` is on the right of the driver who enters by `arms[i]`."""

    site: IntersectionKeys
    standard: Standard
    diameter: float
    lanes: int
    arms: Sequence[Arm]
    corners: Sequence[Corner]
    bypasses: Sequence[Bypass] = ()

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def legs(self) -> list[Leg]:
        return [arm.leg for arm in self.arms]

    def arm(self, leg: Leg) -> Arm:
        return next(arm for arm in self.arms if arm.leg.name == leg.name)

    @cached_property
    def track(self) -> TrackSize:
        return TrackSize.of(self.legs, self.standard)

    @property
    def is_street(self) -> bool:
        return bool(self.track.width or any(leg.spec.section.footway for leg in self.legs))

    def cycle_crossing(self, leg: Leg) -> tuple[float, float]:
        """The chainages between which the track crosses a leg, on the ring's side of the crosswalk."""
        back = self.arm(leg).crossing - BETWEEN_CROSSINGS
        return back - self.track.width, back

    def across(self, leg: Leg, at: float, offsets: tuple[float, float]) -> Path:
        """A line over a leg at a chainage. On a curve too, it is parallel to the crosswalk."""
        middle = self.arm(leg).crossing + self.standard["crosswalk_least_width"] / 2
        along = (at - middle) * unit(leg.axis.heading(middle))
        return Path.through(*(leg.axis.point(middle, offset) + along for offset in offsets))

    @cached_property
    def verges(self) -> dict[str, list[Verge]]:
        """By leg, those of its entry side and its exit side. Beside a bypass, one keeps its size to the taper."""
        starts = {(one.leg(sign).name, sign): one.tapering(sign)[1] for one in self.bypasses for sign in (1, -1)}
        return {
            name: [
                Verge(leg, side, self.track, starts.get((name, side.sign), self.arm(leg).core), self.standard)
                for side in leg.road.sides
            ]
            for name, leg in self.traffic_legs.items()
        }

    @cached_property
    def whole_legs(self) -> dict[str, Leg]:
        """By name, each out to the kerbs of the whole pavement, which takes in the cycle track."""
        legs = self.traffic_legs
        return {name: with_verges(leg, self.verges[name]) for name, leg in legs.items()} if self.track.width else legs

    @cached_property
    def outer_corners(self) -> list[Corner]:
        """The corners of the whole pavement."""
        legs, band = self.whole_legs, self.track.band
        return [
            replace(c, entry=legs[c.entry.name], exit=legs[c.exit.name], curve=trace(c.curve, -band)) if band else c
            for c in self.traffic_corners
        ]

    @cached_property
    def traffic_legs(self) -> dict[str, Leg]:
        """By name, each out to the kerbs of any bypass beside it."""
        return {leg.name: reduce(lambda one, bypass: bypass.widened(one), self.bypasses, leg) for leg in self.legs}

    @cached_property
    def traffic_corners(self) -> list[Corner]:
        """The corners of the whole carriageway: a bypass's, where there is one."""
        curves, legs = {bypass.name: bypass.curve for bypass in self.bypasses}, self.traffic_legs
        return [
            replace(c, entry=legs[c.entry.name], exit=legs[c.exit.name], curve=curves.get(c.name, c.curve))
            for c in self.corners
        ]

    def bypass_from(self, arm: Arm) -> Bypass | None:
        return next((bypass for bypass in self.bypasses if bypass.corner.entry is arm.leg), None)

    @property
    def entries(self) -> list[Arm]:
        return [arm for arm in self.arms if arm.leg.entry.lanes]

    @property
    def is_compact(self) -> bool:
        return self.lanes == 1 and self.diameter < self.standard.at("ring_least_diameter", 1)

    def corner_after(self, arm: Arm) -> Corner:
        return next(corner for corner in self.corners if corner.entry is arm.leg)

    def downstream(self, arm: Arm) -> list[Arm]:
        """Every arm in the order in which a driver from this one meets them, ending with itself."""
        return sorted(self.arms, key=lambda other: arm.leg.angle_to(other.leg) or 360)

    def exits_from(self, arm: Arm) -> list[Arm]:
        return [other for other in self.downstream(arm) if other.leg.exit.lanes]

    def line_start(self, arm: Arm) -> complex:
        """Where an entry's left edge meets the ring."""
        if not (met := crossings(arm.edges[1], ring_arc(self.radius))):
            raise too_small(arm.leg, self.radius)
        return arm.edges[1].point(met[0][0])

    def mouth_line(self, arm: Arm, side: Side, offset: Offset) -> Path:
        """A line of a leg's entry or exit side, carried on from the core to the ring."""
        line = trace(arm.edges[side.sign], -abs(offset(0) - side.median(0)))
        parts = planar.clip(line, planar.polygon(ring_arc(self.radius)), inside=False)
        return max(parts, key=lambda part: part.length)

    def give_way(self, arm: Arm) -> Path:
        """Along the ring's edge to the kerb; or, where that stands back from the ring, curving out to it."""
        start, corner = self.line_start(arm), self.corner_after(arm)
        kerb, angle = corner.curve, cmath.phase(start)
        end = kerb.point(kerb.project(0j)[0]) if corner.common else kerb.elements[0].end
        return Path((Element.arc_to(start, angle + math.pi / 2, end),))

    def entry_width(self, arm: Arm) -> float:
        """Square to the kerb, from the left end of the give-way line; or where the entry is pinched, if it is."""
        kerb = planar.line(self.corner_after(arm).curve)
        least = round(float(kerb.distance(planar.line(arm.edges[1]))), 2)
        if least < self.standard.at("ring_entry_least_width", arm.leg.entry.lanes):
            return least
        return round(float(kerb.distance(planar.spot(self.line_start(arm)))), 2)

    @cached_property
    def widest_entry(self) -> float:
        """A ring of two lanes is sized for an entry of two, even if it has none."""
        least = mouth_width(self.lanes, self.standard)
        return max(least, *map(self.entry_width, self.entries))

    @cached_property
    def width(self) -> float:
        """Of the ring, without its apron. One lane has all the width that is usual, for the sake of buses."""
        usual = mouth_width(self.lanes, self.standard)
        usual *= self.standard["ring_most_width"] if self.lanes == 1 else 1
        return max(round_down(usual, 0.1), round_up(self.widest_entry, 0.1))

    @property
    def apron_radius(self) -> float:
        """The ring's inner edge."""
        return self.radius - self.width

    @cached_property
    def island_radius(self) -> float:
        """The apron holds the inner wheels of each truck that circles with its bumper in the middle of a lane."""
        bumper = self.radius - mouth_width(1, self.standard) + BUMPER_ROOM
        inner = [self.apron_radius - self.standard["ring_apron"]]
        for truck in (Vehicle.named(name, self.standard) for name in self.site.vehicles if name in TRUCKS):
            axle = bumper**2 - (truck.overhang + truck.wheelbase) ** 2 - truck.trailer**2
            inner.append(math.sqrt(max(axle, 0)) - truck.width / 2 - _APRON_SPARE)
        apron = round_up(self.apron_radius - min(inner), 0.5)
        return max(self.apron_radius - apron, LEAST_ISLAND)
