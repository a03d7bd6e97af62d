"""The crossroads that is to be staggered, as it exists."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cadgen.config.axes import CURVED_FOR, SitedLeg, Stationing
from cadgen.config.keys.intersection import IntersectionKeys, StaggerHand
from cadgen.config.legs import LegSpec
from cadgen.errors import InputError, refuse
from cadgen.geometry.element import heading_of
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile

_IN_LINE = 0.05
"""Degrees of bend that are only the rounding of bearings."""
_SQUARE = 0.5
_SAME_LEVEL = 0.002
_COMPARED = np.arange(-500.0, 501, 10)
_STRAIGHT_FOR = 2000.0


@dataclass(frozen=True)
class Crossing:
    """The major road runs from leg `behind` to leg `ahead`, with one minor leg on its `left` and one on its `right`."""

    site: IntersectionKeys
    behind: LegSpec
    left: LegSpec
    ahead: LegSpec
    right: LegSpec

    @staticmethod
    def of(site: IntersectionKeys, legs: Sequence[LegSpec]) -> Crossing:
        """From legs in clockwise order. Refuses those that two tees cannot stand for."""
        if len(legs) != 4:
            raise _needs(f"a crossroads, and this junction has {len(legs)} legs")
        if site.waiting_bay:
            problem = "stagger cannot stand beside [waiting_bay], since no traffic then crosses straight over"
            raise refuse(f"{problem}; remove one or the other", "stagger")
        if [leg.major for leg in legs] not in ([True, False] * 2, [False, True] * 2):
            raise _needs("a major road of two legs, with one minor leg on each side of it")
        ahead = min((leg for leg in legs if leg.major), key=lambda leg: (-stationing(leg).way, _listed(leg)))
        first = next(index for index, leg in enumerate(legs) if leg is ahead)
        crossing = Crossing(site, *(legs[(first + step) % 4] for step in (2, 3, 0, 1)))
        for leg in legs:
            _check_leg(leg)
        _check_through(crossing.behind, crossing.ahead)
        return crossing

    @property
    def legs(self) -> tuple[LegSpec, ...]:
        return self.behind, self.left, self.ahead, self.right

    @property
    def hand(self) -> StaggerHand:
        """As typed; else each minor leg's tee lies the way that it leans. A square crossing is staggered left-right,
        which keeps the major road's left turns out of the link.
        """
        lean = sum(
            (minor.bearing - major.bearing) % 360 - 90
            for minor, major in ((self.right, self.ahead), (self.left, self.behind))
        )
        return self.site.stagger_hand or ("right_left" if lean > _SQUARE else "left_right")

    @property
    def is_curved(self) -> bool:
        return bool(self.behind.axis or self.ahead.axis)

    @cached_property
    def road(self) -> Path:
        """The major road, with its chainage running ahead from the old centre."""
        behind, ahead = _outward(self.behind), _outward(self.ahead)
        return Path(Path.of(behind.reversed(), ahead).elements, -behind.length)

    @property
    def profile(self) -> Profile | None:
        """Against the chainage of `road`."""
        return self.ahead.profile


def stationing(leg: LegSpec) -> Stationing:
    return leg.stationing if isinstance(leg, SitedLeg) else Stationing()


def _listed(leg: LegSpec) -> tuple[bool, str]:
    """Leg E, or the first in the file, leads."""
    return leg.name != "E", str(leg.key)


def _outward(leg: LegSpec) -> Path:
    if isinstance(leg, SitedLeg) and leg.alignment:
        return leg.alignment.between(0, leg.alignment.end)
    if leg.axis:
        return leg.axis.between(0, _STRAIGHT_FOR + CURVED_FOR)
    return Path.driven(0j, heading_of(leg.bearing), [(_STRAIGHT_FOR, 0, 0)])


def _needs(what: str, advice: str = "remove it") -> InputError:
    return refuse(f"stagger needs {what}; {advice}", "stagger")


def _check_leg(leg: LegSpec) -> None:
    if not (leg.lanes_in and leg.lanes_out):
        raise _needs(f"two-way legs, and leg {leg.name} is one-way")
    if leg.keys.lane_use:
        problem = f"leg {leg.name}: lane_use cannot stand beside stagger, since each tee has its own moves"
        raise refuse(f"{problem}; remove one or the other", *(leg.key if "lane_use" in leg.own else leg.road), "lane_use")


def _check_through(behind: LegSpec, ahead: LegSpec) -> None:
    """Whatever changed at the old centre would then lie between the tees, where no rule of a junction looks."""
    names = f"legs {behind.name} and {ahead.name}"
    if (bend := abs(math.remainder(ahead.bearing - behind.bearing - 180, 360))) > _IN_LINE:
        advice = "put them in line, or give [major] a radius or an alignment"
        raise _needs(f"a major road with no kink, and {names} bend by {bend:.3g} deg", advice)
    if _section(behind, 1) != _section(ahead, -1):
        raise _needs(f"one cross-section between the tees, and {names} differ", "give their lanes and widths in [major]")
    if not _same_levels(behind.profile, ahead.profile):
        raise _needs(f"one profile between the tees, and {names} differ", "give the grade or profile in [major]")


def _section(leg: LegSpec, way: int) -> tuple[object, ...]:
    keys, widths = leg.keys, replace(leg.section, speed=0, road_class=None)
    lanes = (leg.lanes_in, leg.lanes_out)[::way]
    return widths, lanes, way * (keys.shift or 0), keys.crossfall, keys.superelevation, keys.widens_curves


def _same_levels(behind: Profile | None, ahead: Profile | None) -> bool:
    if behind is None or ahead is None:
        return behind is ahead
    same_span = np.allclose(behind.seen_from(0, -1).span, ahead.span, rtol=0, atol=_SAME_LEVEL)
    return same_span and np.allclose(behind.heights(-_COMPARED), ahead.heights(_COMPARED), rtol=0, atol=_SAME_LEVEL)
