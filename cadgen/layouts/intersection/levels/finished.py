"""What the finished surfaces of a junction and of a roundabout share: tied legs, faired kerbs and a membrane."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Flags, Floats, Points, unit
from cadgen.geometry.path import Path, distances_along
from cadgen.geometry.planar import within
from cadgen.geometry.tin import Tin
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels.mesh import Between, Breakline, Meeting, Paved, fold_line, kerb_nodes, lay_mesh
from cadgen.layouts.intersection.levels.through import located
from cadgen.layouts.intersection.levels.ties import STEP_RUN, Tie
from cadgen.layouts.road import Side
from cadgen.layouts.street.levels import GradedFootway, graded_footways
from cadgen.layouts.street.street import Street
from cadgen.words import Phrase, say

ON_A_LINE = 0.005
"""A node this near to a line lies on it."""
_SEAL = 1e-4
_GRADE_RUN = 1.0
"""A kerb's grade, where it starts round a corner, is taken over this length."""


@frozen
class Kerb:
    """An edge along which water may run, and the legs whose grades decide whether it does."""

    name: str
    words: Phrase
    legs: Sequence[Leg]
    path: Path

    @staticmethod
    def median(leg: Leg, path: Path) -> Kerb:
        return Kerb(leg.name, say("the median of leg {leg}", leg=leg.name), (leg,), path)

    @staticmethod
    def splitter(leg: Leg, path: Path) -> Kerb:
        return Kerb(leg.name, say("the splitter island of leg {leg}", leg=leg.name), (leg,), path)

    @staticmethod
    def refuge(leg: Leg, path: Path) -> Kerb:
        return Kerb(f"{leg.name} island", say("the island of leg {leg}", leg=leg.name), (leg,), path)

    @staticmethod
    def separator(leg: Leg, side: Side, path: Path) -> Kerb:
        if side.sign > 0:
            return Kerb(f"{leg.name} entry", say("the entry's separator on leg {leg}", leg=leg.name), (leg,), path)
        return Kerb(f"{leg.name} exit", say("the exit's separator on leg {leg}", leg=leg.name), (leg,), path)

    @staticmethod
    def island(name: str, legs: Sequence[Leg], path: Path) -> Kerb:
        return Kerb(name, say("island {corner}", corner=name), legs, path)


class FinishedSurface(ABC):
    """`ties` are by leg, for those that are warped to meet something else."""

    junction: Meeting
    surface: Paved
    ties: Mapping[str, Tie]

    @property
    @abstractmethod
    def centre(self) -> complex: ...

    @property
    @abstractmethod
    def heading(self) -> float:
        """That of its grids, which turn with the site."""

    @abstractmethod
    def inner_kerbs(self) -> Iterator[Kerb]:
        """Those of its medians and islands."""

    @abstractmethod
    def _breaklines(self) -> Iterator[Breakline]: ...

    @abstractmethod
    def _held(self, nodes: Points, rim: int) -> Floats:
        """The levels that are fixed, and NaN at the other nodes."""

    @property
    def legs(self) -> Sequence[Leg]:
        """Each out to the outer kerbs."""
        return self.junction.legs

    @property
    def corners(self) -> Sequence[Between]:
        """Those of the outline."""
        return self.junction.corners

    @property
    def street(self) -> Street | None:
        return None

    @cached_property
    def footways(self) -> list[GradedFootway]:
        return list(graded_footways(self.street, self.tin.heights)) if self.street else []

    @cached_property
    def _gaps(self) -> list[shapely.Polygon]:
        """Where crosswalks pass through islands, unless the pavement already takes that in."""
        street, pavement = self.street, self.surface.pavement
        gaps = [gap for crossing in street.crossings for gap in street.refuges(crossing)] if street else []
        return [gap for gap in gaps if not pavement.contains(gap.representative_point())]

    @cached_property
    def flush(self) -> BaseGeometry:
        """All that water can run over: the pavement, and the gaps in its refuges."""
        gaps = [gap.buffer(_SEAL, join_style="mitre") for gap in self._gaps]
        return shapely.union_all([self.surface.pavement, *gaps]) if gaps else self.surface.pavement

    @cached_property
    def tin(self) -> Tin:
        """Of all that lies between the outer kerbs. It runs on under the islands and medians."""
        mesh = lay_mesh(self.corners, self.surface, self._breaklines(), self.centre, unit(self.heading), self._gaps)
        levels = self._held(mesh.nodes, mesh.rim)
        for corner, kerb in zip(reversed(self.corners), kerb_nodes(self.surface), strict=True):
            first = int(np.abs(mesh.nodes[: mesh.rim] - kerb[0]).argmin())
            own, guide = slice(first, first + len(kerb)), self._guide(corner, kerb)
            levels[own] = guide + _faired(kerb, levels[own] - guide)
        return mesh.stretched(levels)

    @cached_property
    def paved(self) -> Flags:
        """Which of its faces are pavement."""
        return within(self.flush, self.tin.middles)

    def kerbs(self) -> Iterator[Kerb]:
        for corner, path in zip(self.junction.corners, self.surface.kerbs, strict=True):
            yield Kerb(corner.name, say("kerb {corner}", corner=corner.name), (corner.entry, corner.exit), path)
        yield from self.inner_kerbs()

    def _guide(self, corner: Between, kerb: Points) -> Floats:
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

    def _leg_folds(self, start: float) -> Iterator[Breakline]:
        """Each edge of a median's level strip, from a chainage on, and the line across the end of each warp."""
        for leg in self.junction.legs:
            pivot, end = leg.spec.section.median / 2, self.surface.lengths[leg.name]
            yield from (fold_line(planar.line(leg.road.line(side * pivot, start, end))) for side in (1, -1) if pivot)
        for tie in self.ties.values():
            road = tie.levels.road
            yield fold_line(planar.line([road.point(side.kerb, tie.end) for side in road.sides]))

    def _hold_leg(self, leg: Leg, nose: float, nodes: Points, levels: Floats) -> None:
        """Fills in a tied leg's centre line, its median from its `nose` on, and all of it beyond its warp."""
        tie = self.ties[leg.name]
        on = np.flatnonzero(within(leg.road.band(ON_A_LINE, 0, self.surface.lengths[leg.name] + ON_A_LINE), nodes))
        along, across = located(leg, nodes[on])
        crown = (np.abs(across) < 1e-4) & (along > tie.edge)
        level_from = min(nose, (tie.clear + tie.end) / 2) - ON_A_LINE
        median = (np.abs(across) < tie.levels.pivot + ON_A_LINE) & (along > level_from) & bool(tie.levels.pivot)
        own = crown | median | (along > tie.end - ON_A_LINE)
        levels[on[own]] = tie.levels.surface(along[own], across[own])


def _faired(kerb: Points, levels: Floats) -> Floats:
    """A kerb's levels, with each gap in them closed."""
    from scipy.interpolate import CubicHermiteSpline

    run, known = distances_along(kerb), np.flatnonzero(~np.isnan(levels))
    faired = levels.copy()
    for gap in np.flatnonzero(np.diff(known) > 1):
        ends = known[gap : gap + 2]
        outwards = np.array([-_GRADE_RUN, _GRADE_RUN])
        grades = (np.interp(run[ends] + outwards, run[known], levels[known]) - levels[ends]) / outwards
        faired[ends[0] : ends[1]] = CubicHermiteSpline(run[ends], levels[ends], grades)(run[ends[0] : ends[1]])
    return faired
