"""The whole geometry of an interchange: its roads, and the noses, junctions and bridges between them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.design import Design
from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import InterchangeKeys, barrier_offset, built_mainline
from cadgen.frozen import frozen
from cadgen.geometry.element import Floats
from cadgen.geometry.profile import Span
from cadgen.layouts.features import welded
from cadgen.layouts.interchange.bridge import Crossing, Paved, find_crossings
from cadgen.layouts.interchange.crossroad import Crossroad
from cadgen.layouts.interchange.edges import Barrier, Edges, Nose, edges_of
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.meetings import Meeting, PlainMeeting, RingMeeting, crossroad_ground
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.setting import Scheme
from cadgen.layouts.interchange.roadway import CROSSROAD, MAINLINE, Roadway, Widening
from cadgen.layouts.interchange.street import separator_ground, street_along
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.interchange.toll import Plaza
from cadgen.layouts.intersection import JunctionLayout
from cadgen.layouts.levels import Levels
from cadgen.layouts.road import Road
from cadgen.layouts.route import Route
from cadgen.layouts.street.street import Street
from cadgen.solve.stopping import braking_grade, on_grade, stopping_distance, stopping_table, truck_on_grade
from cadgen.standards import Standard


@frozen
class Network:
    """Everything is near the origin, whose true position is `origin`. A road is named as `roadway` names it."""

    site: InterchangeKeys
    design: Design
    origin: complex
    mainline: Roadway
    ramps: Sequence[Ramp]
    widenings: Sequence[Widening]
    scheme: Scheme | None

    @property
    def standard(self) -> Standard:
        return self.design.standard

    @property
    def section(self) -> Section:
        return self.mainline.section

    @property
    def route(self) -> Route:
        return self.mainline.route

    @property
    def main(self) -> Road:
        return self.mainline.road

    @property
    def crossroad(self) -> Crossroad | None:
        return self.scheme.crossroad if self.scheme else None

    @property
    def meetings(self) -> Sequence[Meeting]:
        return self.scheme.meetings if self.scheme else ()

    @property
    def junctions(self) -> Sequence[JunctionLayout]:
        """The meetings that are plain junctions."""
        return [meeting.layout for meeting in self.meetings if isinstance(meeting, PlainMeeting)]

    @property
    def rings(self) -> Sequence[RingMeeting]:
        return [meeting for meeting in self.meetings if isinstance(meeting, RingMeeting)]

    @cached_property
    def roads(self) -> dict[str, Roadway]:
        ways = [self.mainline, *self.ramps, *([self.crossroad.way] if self.crossroad else [])]
        return {way.name: way for way in ways}

    @property
    def noses(self) -> list[Nose]:
        return [(ramp, terminal) for ramp in self.ramps for terminal in ramp.terminals]

    @property
    def terminals(self) -> list[Terminal]:
        return [terminal for _, terminal in self.noses]

    @cached_property
    def edges(self) -> dict[str, Edges]:
        """Of each road but a crossroad that its junctions draw."""
        barrier, found = roadside_offset(self.site, self.standard), {}
        for name, way in self.roads.items():
            if not (name == CROSSROAD and self.meetings):
                noses = [nose for nose in self.noses if nose[1].host.name == name]
                found[name] = edges_of(way, noses, barrier, self.inset(name))
        return found

    @cached_property
    def paved(self) -> dict[str, BaseGeometry]:
        found = {name: shapely.union_all(edges.pavements) for name, edges in self.edges.items()}
        if self.meetings:
            found[CROSSROAD] = shapely.union_all([meeting.pavement for meeting in self.meetings])
        if self.section.separator:
            found[MAINLINE] -= separator_ground(self.mainline)
        return found

    @cached_property
    def built(self) -> dict[str, BaseGeometry]:
        """Each road's pavement, with its separators and its footways."""
        found = dict(self.paved)
        for name, way in self.roads.items():
            if way.section.footway or way.section.separator:
                if name == CROSSROAD:
                    whole = [crossroad_ground(meeting) for meeting in self.meetings]
                else:
                    whole = [way.road.band(way.section.footway, *way.span)]
                found[name] = welded([found[name], *whole])
        return found

    @cached_property
    def street(self) -> Street:
        """Beside the mainline. The crossroad's belongs to its junctions."""
        return street_along(self.mainline, self.paved[MAINLINE])

    @cached_property
    def crossings(self) -> list[Crossing]:
        return list(find_crossings([Paved(self.roads[name], area) for name, area in self.built.items()]))

    @property
    def layout_noses(self) -> list[float]:
        """The chainages of the noses that the layout placed on the mainline."""
        return [one.nose for one in self.terminals if one.host.name == MAINLINE and one.name in self.site.solved_ramps]

    def plaza_on(self, name: str) -> Plaza | None:
        return self.scheme.plaza if self.scheme and name == CROSSROAD else None

    def above(self, name: str) -> BaseGeometry:
        """The decks that hide parts of a road."""
        return shapely.union_all([crossing.deck for crossing in self.crossings if crossing.lower.name == name])

    @property
    def barriers(self) -> list[Barrier]:
        return [barrier for edges in self.edges.values() for barrier in edges.barriers]

    def inset(self, name: str) -> float:
        """Of a road's median barrier."""
        given = self.site.mainline.barrier_offset if name == MAINLINE else None
        return barrier_offset(self.roads[name].section.median, given, self.standard)

    @property
    def median_inset(self) -> float:
        return self.inset(MAINLINE)

    @property
    def eye_height(self) -> float:
        return self.standard["truck_eye_height" if self.site.sight.vehicle == "truck" else "eye_height"]

    def ramp(self, name: str) -> Ramp:
        return next(ramp for ramp in self.ramps if ramp.name == name)

    def driven(self, name: str) -> Span:
        """A road from end to end; but a ramp stops at the edge of a ring, though its axis runs on to the centre."""
        way, radii = self.roads[name], {ring.name: ring.paving.ring.radius for ring in self.rings}
        ends = (way.start, way.end) if isinstance(way, Ramp) else (None, None)
        before, after = (radii.get(end.junction or "", 0.0) if isinstance(end, Joint) else 0.0 for end in ends)
        return way.road.axis.start + before, way.road.axis.end - after

    def way(self, name: str) -> tuple[Route, Road]:
        return self.roads[name].route, self.roads[name].road

    def speed(self, name: str) -> float:
        return self.roads[name].section.speed

    @cached_property
    def levels(self) -> dict[str, Levels]:
        return {name: way.levels for name, way in self.roads.items()}

    def sight_table(self, name: str) -> str:
        if self.site.sight.vehicle == "truck":
            return "truck_sight"
        section = self.roads[name].section
        if isinstance(self.roads[name], Ramp):
            return "ramp_sight"
        return stopping_table(section.speed, self.standard, urban=section.urban)

    def level_sight(self, name: str, speed: float) -> float:
        """A road's stopping distance on the level."""
        if isinstance(self.roads[name], Ramp) or self.site.sight.vehicle == "truck":
            return self.standard.at(self.sight_table(name), speed)
        return stopping_distance(speed, self.standard, urban=self.roads[name].section.urban)

    def braking_grades(self, name: str, chainages: Floats, way: int) -> Floats:
        """Under a driver who stops from each chainage, travelling up (1) or down (-1) them."""
        speed, heights = self.speed(name), self.levels[name].profile.held_heights
        return braking_grade(self.level_sight(name, speed), speed, heights, chainages, way, self.standard)

    def needed_sight(self, name: str, grades: Floats) -> Floats:
        speed = self.speed(name)
        if self.site.sight.vehicle == "truck":
            return truck_on_grade(speed, grades, self.standard)
        return on_grade(self.level_sight(name, speed), speed, grades, self.standard)


def roadside_offset(site: InterchangeKeys, standard: Standard) -> float | None:
    """From the pavement to the face of the roadside barriers; None if there are none."""
    keys = site.mainline
    offset = standard["roadside_offset"] if keys.roadside_offset is None else keys.roadside_offset
    return offset if keys.roadside_barrier and not built_mainline(site, standard).footway else None
