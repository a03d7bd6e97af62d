"""A junction's finished surface.

1. The through road keeps its own profile and crossfall, from kerb to kerb (`through`).
2. Each other leg's centre line crosses that to its edge and curves to its own grade (`ties`). Beyond its warp, the
   leg has its own crossfall.
3. Each corner's kerb runs from the one to the other on a cubic, which meets both at their own grades, and bends
   with the leg's vertical curve.
4. A membrane spans the pavement between those lines (`mesh`, `finished`).

Every level that is drawn or tabled is read from it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.planar import within
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels.finished import ON_A_LINE, FinishedSurface, Kerb
from cadgen.layouts.intersection.levels.mesh import CLEAR, Breakline, crown_line, fold_line, kerb_line
from cadgen.layouts.intersection.levels.through import ThroughRoad
from cadgen.layouts.intersection.levels.ties import Tie
from cadgen.layouts.intersection.street.ground import street_of
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.levels import Levels
from cadgen.layouts.street.street import Street


@frozen
class Grading(FinishedSurface):
    """`ties` are by leg, for those that are not the through road's."""

    junction: Junction
    surface: Surface
    through: ThroughRoad
    ties: Mapping[str, Tie]

    def levels(self, leg: Leg) -> Levels:
        """A leg's finished profile, with its own crossfall. Within its warp only the centre line is the surface's."""
        if leg.name in self.ties:
            return self.ties[leg.name].levels
        return next(own for one, own in zip(self.through.legs, self.through.levels, strict=True) if one is leg)

    @property
    def centre(self) -> complex:
        return self.junction.centre

    @property
    def heading(self) -> float:
        return self.through.legs[0].axis.heading(0)

    @cached_property
    def street(self) -> Street:
        return street_of(self.junction, self.surface)

    def inner_kerbs(self) -> Iterator[Kerb]:
        junction = self.junction
        divided = (leg for leg in junction.legs if leg.spec.section.median)
        yield from (Kerb.median(leg, path) for leg, path in zip(divided, self.surface.medians, strict=True))
        for island in junction.islands:
            if island.kerb:
                legs = junction.leg(island.entry), junction.leg(island.exit)
                yield Kerb.island(f"{island.entry}-{island.exit}", legs, island.kerb)
        yield from (Kerb.splitter(junction.leg(name), own.kerb) for name, own in junction.splitters.items())
        yield from (Kerb.refuge(junction.leg(name), own.kerb) for name, own in junction.refuges.items())
        for own, path in zip(junction.separators, self.surface.separators, strict=True):
            yield Kerb.separator(own.leg, own.side, path)

    def _breaklines(self) -> Iterator[Breakline]:
        junction, surface, through = self.junction, self.surface, self.through
        for leg in (*through.legs, *map(junction.leg, sorted(self.ties))):
            yield crown_line(leg, self.levels(leg).profile, 0, surface.lengths[leg.name])
        kerbs = (*surface.medians, *junction.island_kerbs, *surface.separators)
        yield from (kerb_line(planar.line(kerb)) for kerb in kerbs)
        yield from map(fold_line, planar.lines(through.area.boundary.intersection(surface.outline.buffer(-CLEAR))))
        yield from self._leg_folds(0)

    def _held(self, nodes: Points, rim: int) -> Floats:
        """The levels that the legs fix, and NaN at the other nodes."""
        levels, through = np.full(len(nodes), np.nan), self.through
        kept = within(through.area.buffer(ON_A_LINE), nodes)
        kept[:rim] = within(through.area.buffer(CLEAR), nodes[:rim])  # No node fits between the edge and such a kerb.
        levels[kept] = through.heights(nodes[kept])
        for name in self.ties:
            self._hold_leg(self.junction.leg(name), self.junction.mouths[name].nose, nodes, levels)
        return levels
