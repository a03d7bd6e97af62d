"""All that is measured at an interchange."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations
from typing import Literal

from cadgen.checks.measures.closed_forms import ClosedForms
from cadgen.checks.measures.intersection import MeasuredJunction, measure_junction
from cadgen.checks.measures.ramp_ring import MeasuredRampRing
from cadgen.checks.measures.road_sight import Sights
from cadgen.checks.measures.roads import Line, Typed, Way
from cadgen.checks.measures.site import MeasuredSite
from cadgen.checks.measures.swept import drive_turns, turns_to_drive
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.profile import Span
from cadgen.layouts.interchange.meetings import INNER, OUTER, Meeting, leg_of
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.roadway import CROSSROAD, MAINLINE, Roadway
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.route import Landmark
from cadgen.layouts.street.street import Street
from cadgen.solve.visibility import Obstruction
from cadgen.standards import Standard
from cadgen.words import Phrase, say

_WALL_REACH = 400.0
"""Metres of the mainline, on each side of the crossroad, whose edges block sight at a ramp junction."""


@frozen
class MeasuredStreet:
    """The footways of a road that has no junction, and so no legs."""

    street: Street
    around: Neighbourhood
    name: str = ""
    legs: Sequence[Leg] = ()

    @property
    def standard(self) -> Standard:
        return self.street.standard


@frozen
class MeasuredInterchange:
    """Each part is measured when it is first asked for, since a search tries many networks and needs few parts."""

    network: Network
    sights: Sights
    name: str = ""
    kind: Literal["interchange"] = "interchange"

    @property
    def standard(self) -> Standard:
        return self.network.standard

    @property
    def origin(self) -> complex:
        return self.network.origin

    @cached_property
    def forms(self) -> ClosedForms:
        return ClosedForms.of(self.network)

    @cached_property
    def junctions(self) -> Sequence[MeasuredJunction]:
        walls = list(self._walls()) if self.network.junctions else []
        return [
            measure_junction(
                layout, self.sights.around, walls, drive_turns(layout.junction, turns_to_drive(layout.junction))
            )
            for layout in self.network.junctions
        ]

    @cached_property
    def rings(self) -> Sequence[MeasuredRampRing]:
        walls = list(self._walls()) if self.network.rings else []
        return [MeasuredRampRing.of(self.network, ring, self.sights.around, walls) for ring in self.network.rings]

    @cached_property
    def street(self) -> MeasuredStreet | None:
        """None if the mainline has no footways."""
        return MeasuredStreet(self.network.street, self.sights.around) if self.network.section.footway else None

    def _walls(self) -> Iterator[Obstruction]:
        """What blocks sight at a ramp junction: ramp barriers, and the mainline but for the crossroad's gap."""
        network, crossroad = self.network, self.network.crossroad
        assert crossroad
        ends = crossroad.chainage - _WALL_REACH, crossroad.chainage + _WALL_REACH
        gap = network.built[CROSSROAD].buffer(self.standard["parapet_width"] + crossroad.way.section.median / 2)
        edges = (planar.line(network.main.line(side.kerb, *ends)).difference(gap) for side in network.main.sides)
        linings = (planar.line(barrier.path) for barrier in network.barriers if barrier.road)
        return (Obstruction("bridge", "", line) for line in (*edges, *linings))

    @cached_property
    def site(self) -> MeasuredSite:
        return MeasuredSite(self.network.design, self.sights.around, planar.union(self.network.paved.values()))

    @cached_property
    def mainline(self) -> Way:
        network, typed = self.network, Typed(self.network.site.mainline, ("mainline",))
        return Way(
            "mainline",
            "mainline",
            network.route,
            network.mainline.surfacing,
            network.levels[""],
            typed,
            landmarks=landmarks(network, network.mainline),
            free_flowing="mainline" in network.site.free_flowing,
        )

    def ramp_way(self, ramp: Ramp) -> Way:
        terminal = ramp.terminal
        imported = self.network.design.surroundings.alignments.get(terminal.key)
        return Way(
            name=ramp.name,
            kind="exit" if terminal.is_exit else "entry",
            route=ramp.route,
            surfacing=ramp.surfacing,
            levels=self.network.levels[ramp.name],
            typed=Typed(terminal.keys, terminal.key),
            given=imported.path if imported else None,
            landmarks=landmarks(self.network, ramp),
            reshaped=tuple(_flares(self.network, ramp)),
            own_ends=(ramp.ends[0] is None, ramp.ends[1] is None),
        )

    @cached_property
    def ways(self) -> Sequence[Way]:
        ways = [self.mainline, *map(self.ramp_way, self.network.ramps)]
        if crossroad := self.network.crossroad:
            way, typed = crossroad.way, Typed(self.network.site.crossroad, ("crossroad",))
            marks, name = landmarks(self.network, way), crossroad.keys.name or road_title(self.network, way)
            ways.append(
                Way(
                    "crossroad",
                    "crossroad",
                    way.route,
                    way.surfacing,
                    way.levels,
                    typed,
                    landmarks=marks,
                    road_name=name,
                    reshaped=tuple(_flares(self.network, way)),
                    free_flowing="crossroad" in self.network.site.free_flowing,
                )
            )
        return ways

    @property
    def lines(self) -> Sequence[Line]:
        return [Line(way.name, way.route, self.standard) for way in self.ways]


def _meets(way: Roadway, meeting: Meeting) -> bool:
    return way.name == CROSSROAD or (isinstance(way, Ramp) and getattr(way.far, "junction", None) == meeting.name)


def _centre_on(way: Roadway, meeting: Meeting) -> float:
    return min(max(way.road.chainage(meeting.centre), way.route.path.start), way.route.path.end)


def _flares(network: Network, way: Roadway) -> Iterator[Span]:
    """The stretch of a road that each ring takes, to the ends of its tapers."""
    for ring in (ring for ring in network.rings if _meets(way, ring)):
        centre = _centre_on(way, ring)
        if isinstance(way, Ramp):
            before = after = next(leg.taper_end for leg in ring.legs if leg.is_ramp and way.name in leg.name)
        else:
            assert network.crossroad
            names = (INNER, OUTER) if centre > network.crossroad.own else (OUTER, INNER)
            before, after = (leg_of(ring, name).taper_end for name in names)
        yield centre - before, centre + after


def landmarks(network: Network, way: Roadway) -> tuple[Landmark, ...]:
    """A road's noses, junctions and bridges."""
    found = []
    for ramp, terminal in network.noses:
        name = say("Nose {name}", name=ramp.name)
        found += [Landmark(terminal.nose, name)] if terminal.host.name == way.name else []
        found += [Landmark(ramp.at(terminal), name)] if ramp is way else []
    for meeting in (meeting for meeting in network.meetings if _meets(way, meeting)):
        found.append(Landmark(_centre_on(way, meeting), say("Centre of {name}", name=meeting.name)))
    for crossing in network.crossings:
        for (own, at), (other, there) in permutations(
            zip((crossing.upper, crossing.lower), crossing.chainages, strict=True)
        ):
            found += [Landmark(at, road_title(network, other), other.levels.height(there))] if own is way else []
    return tuple(sorted(found, key=lambda landmark: landmark.chainage))


def road_title(network: Network, way: Roadway) -> Phrase:
    if way.name == CROSSROAD and network.site.layout == "trumpet":
        return say("Link road")
    return {MAINLINE: say("Mainline"), CROSSROAD: say("Crossroad")}.get(way.name) or say("Ramp {name}", name=way.name)
