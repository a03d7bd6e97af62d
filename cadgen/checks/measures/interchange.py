"""All that is measured at an interchange."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely

from cadgen.checks.measures.closed_forms import ClosedForms
from cadgen.checks.measures.intersection import MeasuredJunction, measure_junction
from cadgen.checks.measures.road_sight import Sights
from cadgen.checks.measures.roads import Line, Way
from cadgen.checks.measures.site import MeasuredSite
from cadgen.layouts.interchange import bridge
from cadgen.layouts.interchange.network import Network
from cadgen.standards import Standard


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
    def ways(self) -> Sequence[Way]:
        network, names = self.network, ("", *(ramp.name for ramp in self.network.ramps))
        return [Way(name or "mainline", network.way(name)[0], network.speed(name), self.standard) for name in names]

    @property
    def lines(self) -> Sequence[Line]:
        return [Line(way.name, way.route, self.standard) for way in self.ways]
