"""All that is measured at a roundabout. Each thing is found when it is first asked for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from functools import cached_property
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.drainage import Drainage
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.roads import Line, Way, imported_lines
from cadgen.checks.measures.roundabout.sight import Look, Seen, approach_distance, bypass_looks, look_round, looks
from cadgen.checks.measures.roundabout.speeds import FastPath, fast_path
from cadgen.checks.measures.roundabout.swept import Circuit, drive_round
from cadgen.checks.measures.roundabout.traffic import RingStudy, study_ring
from cadgen.checks.measures.roundabout.ways import arm_way, ring_ways
from cadgen.checks.measures.site import MeasuredSite, pavement_beyond
from cadgen.checks.measures.swept import design_vehicles
from cadgen.config.axes import junction_centre
from cadgen.config.design import Design
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.roundabout.arms import mouth_width
from cadgen.layouts.roundabout.levels import RingGrading
from cadgen.layouts.roundabout.levels.ring import RingLevels
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.roundabout.routes import Passage, passages, plain_line
from cadgen.layouts.roundabout.surface import Paving, disc
from cadgen.layouts.street.street import Street
from cadgen.solve.fastest_path import path_speed
from cadgen.solve.tracking import Vehicle
from cadgen.standards import Standard

_DRAWN_BEYOND = 8.0
"""Metres of each leg that are drawn beyond its taper and its approaching driver."""
_LEAST_PLANTED = 1.0
"""A patch of fewer square metres than this is not worth planting."""


@frozen
class MeasuredRoundabout:
    """Everything is round the origin, whose true position is `origin`. It holds no plain `junctions`."""

    ring: Roundabout
    design: Design
    name: str = ""
    junctions: Sequence[MeasuredJunction] = ()
    kind: Literal["roundabout"] = "roundabout"
    _paths: dict[str, FastPath | None] = field(default_factory=dict, repr=False)
    _circuits: dict[tuple[str, str], Circuit] = field(default_factory=dict, repr=False)

    @property
    def standard(self) -> Standard:
        return self.ring.standard

    @cached_property
    def origin(self) -> complex:
        return junction_centre(self.ring.site, self.design.surroundings.alignments)

    @cached_property
    def paving(self) -> Paving:
        """Each leg is drawn to beyond its taper and its approaching driver."""
        ring, lengths = self.ring, {}
        for arm in ring.arms:
            eye = ring.radius + approach_distance(ring, arm) if arm.leg.entry.lanes else 0.0
            lengths[arm.leg.name] = round_up(max(ring.whole_legs[arm.leg.name].taper_end, eye) + _DRAWN_BEYOND, 5)
        return Paving(ring, lengths)

    @cached_property
    def site(self) -> MeasuredSite:
        around = Neighbourhood.of(self.design, self.origin, self.paving.outline)
        onward = pavement_beyond(self.ring.whole_legs.values(), self.paving.lengths) if around.known else {}
        return MeasuredSite(self.design, around, self.paving.pavement, onward=onward)

    @property
    def around(self) -> Neighbourhood:
        return self.site.around

    @property
    def legs(self) -> Sequence[Leg]:
        return self.ring.legs

    @property
    def street(self) -> Street:
        return self.paving.street

    @cached_property
    def levels(self) -> RingLevels:
        return RingLevels(self.ring)

    @property
    def has_levels(self) -> bool:
        return self.levels.has_heights or self.ring.site.levels is not None

    @cached_property
    def grading(self) -> RingGrading | None:
        return None if self.ring.site.levels is None else RingGrading.of(self.paving, self.levels)

    @cached_property
    def drainage(self) -> Drainage | None:
        return Drainage.of(self.grading) if self.grading else None

    @cached_property
    def ways(self) -> Sequence[Way]:
        return [arm_way(self.paving, self.levels, self.grading, leg) for leg in self.ring.legs]

    @property
    def ring_ways(self) -> Sequence[Way]:
        """The ring and the kerbs, which are set out as roads but do not meet the rules for roads."""
        return list(ring_ways(self.levels, self.grading, self.ways[0]))

    @cached_property
    def lines(self) -> Sequence[Line]:
        return list(imported_lines(self.design, self.origin))

    @cached_property
    def passages(self) -> list[Passage]:
        return passages(self.ring)

    def lane_line(self, passage: Passage) -> Path:
        """The middle of its kerbside lane."""
        aside = mouth_width(1, self.standard) / 2
        return plain_line(self.ring, passage, aside, (passage.entry.core, passage.exit.core))

    def passages_from(self, arm: Arm) -> list[Passage]:
        """Without its U-turn."""
        return [passage for passage in self.passages if passage.entry is arm and passage.move != "U"]

    def path(self, passage: Passage) -> FastPath | None:
        if passage.name not in self._paths:
            self._paths[passage.name] = fast_path(self.ring, passage)
        return self._paths[passage.name]

    @property
    def paths(self) -> list[FastPath]:
        return [path for arm in self.ring.entries for one in self.passages_from(arm) if (path := self.path(one))]

    def fastest(self, arm: Arm) -> FastPath | None:
        """Of all an entry's movements. None if any of them has no path."""
        paths = [self.path(passage) for passage in self.passages_from(arm)]
        return None if None in paths else max(filter(None, paths), key=lambda path: path.speed)

    @cached_property
    def circling_speed(self) -> float:
        """Of the fastest left turn, and no less than that of a car which hugs the apron."""
        hugging = self.ring.apron_radius + self.standard["fastest_kerb_clearance"]
        lefts = (path.radii.ring for path in self.paths if path.passage.move == "L" and not path.is_one_turn)
        return path_speed(max([hugging, *lefts]), False, self.standard)

    @property
    def vehicles(self) -> list[Vehicle]:
        return design_vehicles(self.ring.site, self.standard)

    def circuit(self, passage: Passage, vehicle: Vehicle) -> Circuit:
        if (key := (passage.name, vehicle.name)) not in self._circuits:
            self._circuits[key] = drive_round(self.paving, passage, vehicle)
        return self._circuits[key]

    @property
    def circuits(self) -> list[Circuit]:
        return [self.circuit(passage, vehicle) for vehicle in self.vehicles for passage in self.passages]

    def circuit_name(self, circuit: Circuit) -> str:
        """Its movement, and its vehicle where there are several."""
        several = len(self.ring.site.vehicles) > 1
        return f"{circuit.passage.name} {circuit.vehicle.name}" if several else circuit.passage.name

    @cached_property
    def looks(self) -> list[Look]:
        """No entry is taken to be faster than its road, unless the limit for entries is."""
        speeds = {}
        for arm in self.ring.entries:
            most, path = max(arm.leg.speed, self.standard["fastest_entry_speed"]), self.fastest(arm)
            speeds[arm.leg.name] = min(path.speed, most) if path else most
        found = list(looks(self.ring, speeds, self.circling_speed))
        for passage in self.passages:
            if passage.bypass:
                path = self.path(passage)
                found += bypass_looks(passage.bypass, path.speed if path else self.standard["fastest_entry_speed"])
        return found

    @cached_property
    def seen(self) -> list[Seen]:
        """Empty if nothing is known that could block a line."""
        if not (self.around.known or self.has_levels):
            return []
        return look_round(self.ring, self.looks, self.around, [way.levels for way in self.ways], self.grading)

    @cached_property
    def kept_clear(self) -> BaseGeometry:
        ring = next(look for look in self.looks if look.kind == "ring")
        circling = disc(abs(ring.eye)) - disc(max(ring.area.distance(planar.spot(0j)), 1e-3))
        return shapely.union_all([circling, *(look.area for look in self.looks if look.kind != "ring")])

    @cached_property
    def planted(self) -> BaseGeometry:
        """The part of the central island that no line of sight crosses."""
        return shapely.MultiPolygon(planar.polygons(disc(self.ring.island_radius) - self.kept_clear, _LEAST_PLANTED))

    @cached_property
    def study(self) -> RingStudy | None:
        return study_ring(self.ring)
