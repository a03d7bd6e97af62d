"""The crossroads that is to be staggered, as it exists."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.config.axes import SitedLeg
from cadgen.config.keys.intersection import IntersectionKeys, StaggerHand
from cadgen.errors import InputError, refuse
from cadgen.frozen import frozen
from cadgen.layouts.intersection.realigned.major import MajorRoad
from cadgen.standards import Standard

_SQUARE = 0.5
"""Degrees of skew, on both legs together, that suggest no hand."""


@frozen
class Crossing:
    """Looking ahead along the major `road`, one minor leg is on the `left` and one on the `right`."""

    site: IntersectionKeys
    road: MajorRoad
    left: SitedLeg
    right: SitedLeg

    @staticmethod
    def of(site: IntersectionKeys, legs: Sequence[SitedLeg], standard: Standard) -> Crossing:
        """From legs in clockwise order. Refuses those that two tees cannot stand for."""
        if len(legs) != 4:
            raise _needs(f"a crossroads, and this junction has {len(legs)} legs")
        if site.waiting_bay:
            problem = "stagger cannot stand beside [waiting_bay], since no traffic then crosses straight over"
            raise refuse(f"{problem}; remove one or the other", "stagger")
        if [leg.major for leg in legs] not in ([True, False] * 2, [False, True] * 2):
            raise _needs("a major road of two legs, with one minor leg on each side of it")
        for leg in legs:
            _check_leg(leg)
        # Whatever changed at the old centre would lie between the tees, where no rule of a junction looks.
        if (road := MajorRoad.of(legs, standard)) is None or len(set(map(_surfacing, road.legs))) > 1:
            what = "a major road with one line, profile, speed and cross-section on both sides of the centre"
            raise _needs(what, "give them in [major], with a radius or an alignment if the road bends")
        ahead = next(index for index, leg in enumerate(legs) if leg is road.legs[0])
        return Crossing(site, road, legs[ahead - 1], legs[(ahead + 1) % 4])

    @property
    def legs(self) -> tuple[SitedLeg, ...]:
        """Clockwise."""
        return self.road.legs[0], self.right, self.road.legs[1], self.left

    @property
    def hand(self) -> StaggerHand:
        """As typed; else each minor leg's tee lies the way that it leans. A square crossing is staggered left-right,
        which keeps the major road's left turns out of the link.
        """
        pairs = zip((self.right, self.left), self.road.legs, strict=True)
        lean = sum((minor.bearing - major.bearing) % 360 - 90 for minor, major in pairs)
        return self.site.stagger_hand or ("right_left" if lean > _SQUARE else "left_right")

    def majors_at(self, along: float) -> list[SitedLeg]:
        """The major road ahead and behind, from a place so far ahead of the old centre."""
        if not self.road.reaches(along):
            problem = f"stagger puts a tee {abs(along):g} m from the centre, too near the end of the major road's"
            raise refuse(f"{problem} alignment or profile; lengthen that, or lessen the stagger", "stagger")
        return self.road.legs_from(along, has_chainage=self.site.site.chainage is not None)


def _needs(what: str, advice: str = "remove it") -> InputError:
    return refuse(f"stagger needs {what}; {advice}", "stagger")


def _check_leg(leg: SitedLeg) -> None:
    if not (leg.lanes_in and leg.lanes_out):
        raise _needs(f"two-way legs, and leg {leg.name} is one-way")
    if leg.keys.lane_use:
        problem = f"leg {leg.name}: lane_use cannot stand beside stagger, since each tee has its own moves"
        raise refuse(f"{problem}; remove one or the other", *leg.table_of("lane_use"), "lane_use")


def _surfacing(leg: SitedLeg) -> tuple[object, ...]:
    return leg.keys.crossfall, leg.keys.superelevation, leg.keys.widens_curves
