"""The major road, with the junction's centre at another place along it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadgen.config.axes import CURVED_FOR, SitedLeg, Slide
from cadgen.frozen import frozen
from cadgen.geometry.element import bearing_of, wrap
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.geometry.traverse import Vertex, fit_traverse
from cadgen.layouts.intersection.realigned.minor import centre_line
from cadgen.standards import Standard

_IN_LINE = 1e-7
_MOST_EASING = 0.5
"""Metres by which the curve that rounds a bend at the old centre may leave the old centre line."""
_SHORTEST_LEG = 50.0
"""Metres of a given alignment that must be left beyond the new centre."""


@frozen
class MajorRoad:
    """Its `line` has the chainage 0 at the old centre, and runs out along the first of its `legs`.

    A bend at the old centre is rounded by an arc of the radius `eased`, which reaches `easing` metres each way.
    """

    legs: tuple[SitedLeg, SitedLeg]
    line: Path
    eased: float | None = None
    easing: float = 0.0

    @staticmethod
    def of(legs: Sequence[SitedLeg], standard: Standard) -> MajorRoad | None:
        """None unless it is one road, the same on both sides of the centre: otherwise the centre must stay."""
        majors = sorted((leg for leg in legs if leg.major), key=_listed_order)
        if len(majors) != 2 or not _is_uniform(*majors):
            return None
        one, other = majors
        ahead, behind = centre_line(one), centre_line(other).reversed()
        if one.alignment or other.alignment:
            shared = one.aligned_by == other.aligned_by and one.stationing.way != other.stationing.way
            return MajorRoad((one, other), ahead) if shared else None
        if (bend := abs(wrap(ahead.heading(0) - behind.heading(0)))) < _IN_LINE:
            return MajorRoad((one, other), Path(Path.of(behind, ahead).elements, behind.start))
        radius = standard.at("radius_without_spiral", one.section.speed)
        if one.axis or other.axis or radius * (1 / math.cos(bend / 2) - 1) > _MOST_EASING:
            return None
        line = fit_traverse([Vertex(behind.first), Vertex(ahead.first, radius), Vertex(ahead.last)])
        return MajorRoad((one, other), Path(line.elements, -line.length / 2), radius, radius * math.tan(bend / 2))

    def reaches(self, slide: float) -> bool:
        """Whether its line and its levels are known there."""
        profile = self.legs[0].profile
        has_level = profile is None or profile.span[0] < slide < profile.span[1]
        return has_level and self.line.start + _SHORTEST_LEG <= slide <= self.line.end - _SHORTEST_LEG

    def legs_from(self, slide: float, *, has_chainage: bool) -> list[SitedLeg]:
        """Its two legs, from a chainage of its line. With `has_chainage`, the old centre was given one."""
        found = []
        for way, leg, line in zip((1, -1), self.legs, (self.line, self.line.reversed()), strict=True):
            start, along = way * slide, leg.stationing
            if self.legs[0].stationing.way != self.legs[1].stationing.way:
                along = replace(along, centre=along.centre + along.way * start)
            elif has_chainage:
                along = replace(along, centre=slide, way=way)
            axis = trace(line, 0.0, start, min(line.end, max(start, 0) + CURVED_FOR))
            moved = replace(
                leg,
                centre=line.point(start),
                bearing=round(bearing_of(line.heading(start)), 10) % 360,
                axis=axis if any(element.curvature for element in axis.elements) else None,
                alignment=leg.alignment and Path(leg.alignment.elements, leg.alignment.start - start),
                profile=leg.profile and leg.profile.seen_from(start, 1),
                stationing=along,
                slid=Slide(leg, start, self.eased, self.easing),
            )
            found.append(moved)
        return found


def _listed_order(leg: SitedLeg) -> tuple[bool, str]:
    """A road's chainage runs out along leg E, or along the leg that is listed first."""
    return leg.keys.bearing is None and leg.name != "E", str(leg.key[-1])


def _is_uniform(one: SitedLeg, other: SitedLeg) -> bool:
    same_lanes = (one.lanes_in, one.lanes_out) == (other.lanes_out, other.lanes_in)
    same_section = one.section == other.section and (one.keys.shift or 0) == -(other.keys.shift or 0)
    return same_lanes and same_section and _is_one_profile(one.profile, other.profile)


def _is_one_profile(one: Profile | None, other: Profile | None) -> bool:
    if one is None or other is None:
        return one is other
    places = np.array([*(at for at, _, _ in one.points), *(-at for at, _, _ in other.points)], float)
    same_span = np.allclose(one.span, (-other.span[1], -other.span[0]))
    return same_span and np.allclose(one.heights(places), other.heights(-places), rtol=0, atol=1e-6)
