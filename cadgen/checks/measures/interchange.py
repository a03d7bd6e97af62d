"""All that is measured at an interchange."""

from __future__ import annotations

from collections.abc import Sequence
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
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.levels import Surfacing
from cadgen.layouts.route import Route
from cadgen.standards import Standard


_WALL_REACH = 400.0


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
        walls = list(self._walls()) if self.network.junctions else []
        return [
            measure_junction(layout, self.sights.around, walls, drive_turns(layout.junction, turns_to_drive(layout.junction)))
            for layout in self.network.junctions
        ]

    def _walls(self) -> Iterator[Obstruction]:
        """What blocks sight at a ramp junction: ramp barriers, and the mainline but for the crossroad's gap."""
        network, crossroad = self.network, self.network.crossroad
        assert crossroad
        ends = crossroad.chainage - _WALL_REACH, crossroad.chainage + _WALL_REACH
        gap = network.paved[CROSSROAD].buffer(self.standard["parapet_width"] + crossroad.way.section.median / 2)
        edges = (planar.line(network.main.line(side.kerb, *ends)).difference(gap) for side in network.main.sides)
        linings = (planar.line(barrier.path) for barrier in network.barriers if barrier.road)
        return (Obstruction("bridge", "", line) for line in (*edges, *linings))

    @cached_property
    def site(self) -> MeasuredSite:
        return MeasuredSite(self.network.design, self.sights.around, shapely.union_all(list(self.network.paved.values())))

    @cached_property
    def mainline(self) -> Way:
        network, typed = self.network, Typed(self.network.site.mainline, ("mainline",))
        return Way("mainline", "mainline", network.route, network.mainline.surfacing, network.levels[""], typed)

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
        )

    @cached_property
    def ways(self) -> Sequence[Way]:
        ways = [self.mainline, *map(self.ramp_way, self.network.ramps)]
        if crossroad := self.network.crossroad:
            way, typed = crossroad.way, Typed(self.network.site.crossroad, ("crossroad",))
            ways.append(Way("crossroad", "crossroad", way.route, way.surfacing, way.levels, typed))
        return ways

    @property
    def lines(self) -> Sequence[Line]:
        return [Line(way.name, way.route, self.standard) for way in self.ways]
