"""A roundabout's finished surface.

1. The ring and its apron have a grade line of their own, which meets each leg's profile (`ring`).
2. Each leg's centre line keeps its profile from the ring's edge. Its crossfall warps from the ring's grade to its own.
3. The kerbs and the pavement between those are laid as at any junction.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
import shapely

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points, unit
from cadgen.geometry.path import Path
from cadgen.geometry.planar import within
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.crossfalls import levels_from, surfacing_to
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels.finished import ON_A_LINE, FinishedSurface, Kerb
from cadgen.layouts.intersection.levels.mesh import (
    CLEAR,
    SPACING,
    Between,
    Breakline,
    crown_line,
    fold_line,
    kerb_line,
    kerb_nodes,
)
from cadgen.layouts.intersection.levels.through import located
from cadgen.layouts.intersection.levels.ties import Tie
from cadgen.layouts.levels import Levels
from cadgen.layouts.roundabout.kerbs import Corner
from cadgen.layouts.roundabout.levels.ring import RingLevels
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.layouts.roundabout.surface import Paving, without_hairs
from cadgen.layouts.street.street import Street

_BESIDE_RING = 3.5
"""A kerb that passes within a lane's width of the ring takes its level from the ring there, as a bypass's does."""
_BESIDE_AXIS = 2.0
_LEAST_ISLAND = 0.1
_OWN_KERB = 0.02
"""A leg's edge that is this near to the outline is its kerb."""


def leg_levels(levels: RingLevels, leg: Leg) -> Levels:
    """A leg's own surface. With no heights, it lies level with the ring's edge."""
    ring = levels.ring
    return levels_from(leg, surfacing_to(leg, ring.radius, ring.standard), levels.edge_height(leg))


@frozen
class RingGrading(FinishedSurface):
    """Every leg is tied to the ring. The central island is a membrane, no higher than its edge."""

    junction: Roundabout
    surface: Paving
    ring: RingLevels
    ties: Mapping[str, Tie]

    @staticmethod
    def of(paving: Paving, ring: RingLevels) -> RingGrading:
        return RingGrading(
            paving.ring, paving, ring, {leg.name: _tie(paving, ring, leg) for leg in paving.ring.whole_legs.values()}
        )

    @property
    def centre(self) -> complex:
        return 0j

    @property
    def heading(self) -> float:
        return self.ring.first.axis.heading(0)

    @property
    def legs(self) -> list[Leg]:
        return list(self.junction.whole_legs.values())

    @property
    def corners(self) -> list[Corner]:
        return self.junction.outer_corners

    @property
    def street(self) -> Street | None:
        return self.surface.street if self.junction.is_street else None

    @cached_property
    def _islands(self) -> list[tuple[str, shapely.LineString]]:
        """The kerb of each raised part of each, as far as the legs are drawn."""
        paving = self.surface
        islands = (*paving.islands.items(), *paving.separators.items())
        raised = [(name, island - paving.pavement) for name, island in islands]
        raised = [(name, without_hairs(parts)) for name, parts in raised] if paving.tracks else raised
        return [
            (name, max(planar.lines(shapely.line_merge(part.exterior & paving.outline)), key=lambda line: line.length))
            for name, parts in raised
            for part in planar.polygons(parts, _LEAST_ISLAND)
        ]

    def inner_kerbs(self) -> Iterator[Kerb]:
        legs = {leg.name: leg for leg in self.junction.legs}
        beside = {corner.name: (corner.entry, corner.exit) for corner in self.junction.corners}
        for name, line in self._islands:
            path = Path.through(*planar.points_of(line).tolist())
            if leg := legs.get(name):
                yield (Kerb.median if leg.spec.section.median else Kerb.splitter)(leg, path)
            else:
                yield Kerb.island(name, [leg for leg in legs.values() if leg in beside[name]], path)

    def _breaklines(self) -> Iterator[Breakline]:
        """The circles' nodes lie on the same radii, which keeps the narrow face of the apron's kerb whole."""
        *inner, outer = self.ring.section
        count = math.ceil(math.tau * outer / SPACING)
        circle = unit(self.heading) * np.exp(1j * np.linspace(0, math.tau, count + 1))
        for leg in self.junction.legs:
            tie = self.ties[leg.name]
            yield crown_line(leg, tie.levels.profile, tie.edge, self.surface.lengths[leg.name])
        yield from (kerb_line(planar.line(radius * circle)) for radius in inner)
        line, nodes, clear = fold_line(planar.line(outer * circle))
        yield line, nodes[:-1], clear
        yield from (kerb_line(line) for _, line in self._islands)
        yield from self._leg_folds(outer + SPACING)

    def _held(self, nodes: Points, rim: int) -> Floats:
        levels, ring, radii = np.full(len(nodes), np.nan), self.junction, np.abs(nodes)
        kept = (radii > ring.island_radius - ON_A_LINE) & (radii < ring.radius + ON_A_LINE)
        for corner, kerb in zip(reversed(self.corners), kerb_nodes(self.surface), strict=True):
            nearest = np.abs(kerb).min()
            if nearest < ring.radius + ring.track.band + _BESIDE_RING or corner.name in self.surface.islands:
                kept[:rim] |= np.isin(nodes[:rim], kerb[np.abs(kerb) < nearest + CLEAR])
        levels[kept] = self.ring.heights(nodes[kept])
        for arm in ring.arms:
            self._hold_beside_axis(self.ties[arm.leg.name], arm.leg, nodes[:rim], levels[:rim])
            self._hold_leg(ring.whole_legs[arm.leg.name], arm.crossing, nodes, levels)
        return levels

    @staticmethod
    def _hold_beside_axis(tie: Tie, leg: Leg, rim: Points, levels: Floats) -> None:
        """A kerb that nears a leg's axis, as a one-way leg's does, has no room to warp, and keeps the leg's section."""
        along, across = located(leg, rim)
        near = np.isnan(levels) & (np.abs(across) < _BESIDE_AXIS) & (along > tie.edge + _BESIDE_AXIS)
        levels[near] = tie.levels.surface(along[near], across[near])

    def _guide(self, corner: Between, kerb: Points) -> Floats:
        """A kerb that turns on a slope also follows that."""
        return super()._guide(corner, kerb) + self.ring.plane(kerb)


def _tie(paving: Paving, ring: RingLevels, leg: Leg) -> Tie:
    own, edge, length = leg_levels(ring, leg), ring.edges[leg.name], paving.lengths[leg.name]
    across = np.array([leg.road.point(side.edges[-1], edge) for side in leg.road.sides])
    across *= paving.ring.radius / np.abs(across)
    warp = float(np.abs(own.surface(*located(leg, across)) - ring.heights(across)).max()) * own.camber.steepest
    end = round_up(max(edge + max(warp, 1), own_kerbs_from(paving, leg)), 1)
    return Tie(own, edge, 0.0, own.profile.grade(edge) + ring.crossfall, edge, warp, min(end, length))


def own_kerbs_from(paving: Paving, leg: Leg) -> float:
    """The chainage from which both of a leg's edges are the outline's."""
    chainages, outline = np.arange(0, paving.lengths[leg.name], SPACING), paving.outline.exterior.buffer(_OWN_KERB)
    left, right = (within(outline, leg.axis.points(chainages, side.kerb.along(chainages))) for side in leg.road.sides)
    return float(chainages[~(left & right)].max()) + SPACING
