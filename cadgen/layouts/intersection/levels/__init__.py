"""A junction's finished surface.

1. The through road keeps its own profile and crossfall, from kerb to kerb (`through`).
2. Each other leg's centre line crosses that to its edge and curves to its own grade (`ties`). Beyond its warp, the
   leg has its own crossfall.
3. Each corner's kerb runs from the one to the other on a cubic, which meets both at their own grades, and bends
   with the leg's vertical curve.
4. A membrane spans the pavement between those lines (`mesh`). Every level that is drawn or tabled is read from it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadgen.geometry.element import Floats, Points
from cadgen.geometry.tin import Flags, Tin, within
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels.mesh import CLEAR, kerb_nodes, lay_mesh
from cadgen.layouts.intersection.levels.through import ThroughRoad, located
from cadgen.layouts.intersection.levels.ties import STEP_RUN, Tie
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.levels import Levels

_ON = 0.005
"""A node this near to a line lies on it."""
_GRADE_RUN = 1.0
"""A kerb's grade, where it starts round a corner, is taken over this length."""


@dataclass(frozen=True)
class Grading:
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

    @cached_property
    def tin(self) -> Tin:
        """Of all that lies between the outer kerbs. It runs on under the islands and medians."""
        mesh = lay_mesh(self.junction, self.surface, self.through, self.ties)
        levels = self._held(mesh.nodes, mesh.rim)
        for corner, kerb in zip(reversed(self.junction.corners), kerb_nodes(self.surface), strict=True):
            first = int(np.abs(mesh.nodes[: mesh.rim] - kerb[0]).argmin())
            own, guide = slice(first, first + len(kerb)), self._guide(corner, kerb)
            levels[own] = guide + _faired(kerb, levels[own] - guide)
        return mesh.stretched(levels)

    @cached_property
    def paved(self) -> Flags:
        """Which of its faces are pavement."""
        return within(self.surface.pavement, self.tin.middles)

    def _guide(self, corner: Corner, kerb: Points) -> Floats:
        """What the side legs' vertical curves add to their grades, abreast of each node of a corner's kerb.

        A kerb that did not sag with the centre line beside it would dam the road.
        """
        guide = np.zeros(len(kerb))
        for leg in (leg for leg in (corner.entry, corner.exit) if leg.name in self.ties):
            tie = self.ties[leg.name]
            profile, start = tie.levels.profile, tie.edge + 2 * STEP_RUN
            along = np.maximum(located(leg, kerb)[0], start)
            guide += profile.heights(along) - profile.height(start) - profile.grade(start) * (along - start)
        return guide

    def _held(self, nodes: Points, rim: int) -> Floats:
        """The levels that the legs fix, and NaN at the other nodes."""
        levels, through = np.full(len(nodes), np.nan), self.through
        kept = within(through.area.buffer(_ON), nodes)
        kept[:rim] = within(through.area.buffer(CLEAR), nodes[:rim])  # No node fits between the edge and such a kerb.
        levels[kept] = through.heights(nodes[kept])
        for name, tie in self.ties.items():
            leg = self.junction.leg(name)
            on = np.flatnonzero(within(leg.road.band(_ON, 0, self.surface.lengths[name] + _ON), nodes))
            along, across = located(leg, nodes[on])
            crown = (np.abs(across) < 1e-4) & (along > tie.edge)
            level_from = min(self.junction.mouths[name].nose, (tie.clear + tie.end) / 2)
            median = (np.abs(across) < tie.levels.pivot + _ON) & (along > level_from - _ON) & bool(tie.levels.pivot)
            own = crown | median | (along > tie.end - _ON)
            levels[on[own]] = tie.levels.surface(along[own], across[own])
        return levels


def _faired(kerb: Points, levels: Floats) -> Floats:
    """A kerb's levels, with each gap in them closed."""
    from scipy.interpolate import CubicHermiteSpline

    run, known = np.append(0, np.cumsum(np.abs(np.diff(kerb)))), np.flatnonzero(~np.isnan(levels))
    faired = levels.copy()
    for gap in np.flatnonzero(np.diff(known) > 1):
        ends = known[gap : gap + 2]
        outwards = np.array([-_GRADE_RUN, _GRADE_RUN])
        grades = (np.interp(run[ends] + outwards, run[known], levels[known]) - levels[ends]) / outwards
        faired[ends[0] : ends[1]] = CubicHermiteSpline(run[ends], levels[ends], grades)(run[ends[0] : ends[1]])
    return faired
