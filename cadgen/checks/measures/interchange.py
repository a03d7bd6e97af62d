"""All that is measured at an interchange."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from cadgen.checks.measures.closed_forms import ClosedForms
from cadgen.checks.measures.intersection import MeasuredJunction, measure_junction
from cadgen.checks.measures.road_sight import Sights
from cadgen.checks.measures.roads import Line, Typed, Way
from cadgen.checks.measures.site import MeasuredSite
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.layouts.interchange import bridge
from cadgen.layouts.interchange.diamond import OUTER, Diamond
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.levels import Surfacing
from cadgen.layouts.route import Landmark, Route
from cadgen.standards import Standard
from cadgen.words import say

_MEETS = 0.5
"""A road that passes within this many metres of a junction's centre runs to it."""


@dataclass(frozen=True)
class MeasuredInterchange:
    """Each part is measured when it is first asked for, since a search tries many networks and needs few parts."""

    network: Network
    sights: Sights
    name: str = ""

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
        if (diamond := self.network.diamond) is None:
            return ()
        walls = bridge.walls(self.network, diamond)
        return [measure_junction(layout, self.sights.around, walls) for layout in diamond.junctions]

    @cached_property
    def site(self) -> MeasuredSite:
        paved = [*self.network.pavements, *(junction.surface.pavement for junction in self.junctions)]
        return MeasuredSite(self.network.design, self.sights.around, shapely.union_all(paved))

    @cached_property
    def mainline(self) -> Way:
        network, typed = self.network, Typed(self.network.site.mainline, ("mainline",))
        noses = tuple(Landmark(ramp.terminal.nose, say("Nose {name}", name=ramp.name)) for ramp in network.ramps)
        return Way(
            "mainline", "mainline", network.route, network.surfacing(""), network.levels[""], typed, landmarks=noses
        )

    def ramp_way(self, ramp: Ramp) -> Way:
        terminal = ramp.terminal
        imported = self.network.design.surroundings.alignments.get(terminal.key)
        nose = ramp.route.path.start if terminal.is_exit else ramp.route.path.end
        return Way(
            name=ramp.name,
            kind="exit" if terminal.is_exit else "entry",
            route=ramp.route,
            surfacing=self.network.surfacing(ramp.name),
            levels=self.network.levels[ramp.name],
            typed=Typed(terminal.keys, terminal.own_table),
            given=imported.path if imported else None,
            landmarks=(Landmark(nose, say("Nose {name}", name=ramp.name)), *self._centres_on(ramp.route.path)),
        )

    def _centres_on(self, path: Path) -> Iterator[Landmark]:
        for layout in self.network.diamond.junctions if self.network.diamond else ():
            at, aside = path.project(layout.junction.centre)
            if abs(aside) < _MEETS and path.start - _MEETS < at < path.end + _MEETS:
                yield Landmark(at, say("Centre of {name}", name=layout.name))

    def _crossroad(self, diamond: Diamond) -> Way:
        """From end to end, clockwise of the mainline's forward direction."""
        legs = [(layout.junction.leg(OUTER), layout.surface.lengths[OUTER]) for layout in diamond.junctions]
        route = Route(Path.through(*(leg.axis.point(length) for leg, length in reversed(legs))))
        typed = Typed(self.network.site.crossroad, ("crossroad",))
        leg = legs[0][0]
        surfacing = Surfacing(leg.spec.keys, leg.spec.section, self.standard, leg.spec.lanes_in)
        levels = surfacing.levels(replace(leg.road, axis=route.path), Profile.level())
        return Way(
            "crossroad", "crossroad", route, surfacing, levels, typed, landmarks=tuple(self._centres_on(route.path))
        )

    @cached_property
    def ways(self) -> Sequence[Way]:
        crossroad = [self._crossroad(self.network.diamond)] if self.network.diamond else []
        return [self.mainline, *map(self.ramp_way, self.network.ramps), *crossroad]

    @property
    def lines(self) -> Sequence[Line]:
        return [Line(way.name, way.route, self.standard) for way in self.ways]
