"""The legs of each tee. They keep the crossroads' names, so that leg E at either is the way to the old leg E."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from cadgen.config.axes import SitedLeg
from cadgen.config.keys.intersection import CornerKeys, IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.frozen import frozen
from cadgen.layouts.intersection.street.crossings import with_crossings
from cadgen.layouts.stagger.crossing import Crossing
from cadgen.layouts.stagger.flows import tee_flows

Bend = Callable[[SitedLeg, Sequence[SitedLeg]], SitedLeg]
"""Takes an old minor leg to the place where two major legs start."""
_FOR_LEFT_TURN = {"left_lanes": 0, "left_waiting_area": False}
_FOR_RIGHT_TURN = {"right_lanes": 0, "island": "none"}
_TWO_CROSSWALKS = 100.0
"""Between tees that are closer than this and have no signals, the first one's crosswalk serves both."""


@frozen
class Tee:
    """It lies `along` the major road from the old centre. Its `inner` leg leads to the other tee."""

    name: str
    site: IntersectionKeys
    along: float
    outer: LegSpec
    inner: LegSpec
    minor: LegSpec

    @property
    def legs(self) -> list[LegSpec]:
        """Clockwise."""
        return sorted((self.outer, self.inner, self.minor), key=lambda leg: leg.bearing)

    @property
    def crosses_link(self) -> bool:
        """Whether it has a crosswalk on its inner leg."""
        return any(leg.crossed for leg in with_crossings(self.legs, self.site.control) if leg.name == self.inner.name)

    def without_inner_lanes(self) -> Tee:
        """With no lane added between it and the other tee."""
        joins_link = _turns_left(self.inner, self.minor)
        minor = _with_keys(self.minor, acceleration_lane=False) if joins_link else self.minor
        return replace(self, inner=_with_keys(self.inner, **_FOR_LEFT_TURN, right_lanes=0), minor=minor)


def tees_of(crossing: Crossing, spacing: float, bend: Bend) -> tuple[Tee, Tee]:
    """In the order of the major road's chainage, each half the spacing from the old centre."""
    first, second = (crossing.left, crossing.right)[:: 1 if crossing.hand == "left_right" else -1]
    one = _tee("J1", crossing, -spacing / 2, first, second, bend)
    other = _tee("J2", crossing, spacing / 2, second, first, bend)
    if crossing.site.control != "signal" and spacing < _TWO_CROSSWALKS and one.crosses_link:
        other = replace(other, inner=_with_keys(other.inner, crosswalks=False))
    return one, other


def _tee(name: str, crossing: Crossing, along: float, old: SitedLeg, far: SitedLeg, bend: Bend) -> Tee:
    ahead, behind = crossing.majors_at(along)
    outer, inner = (ahead, behind) if along > 0 else (behind, ahead)
    minor = bend(old, (ahead, behind))
    legs = [*_for_their_turns((outer, inner), minor), minor]
    if flows := tee_flows(crossing.site, crossing.legs, far.name, inner.name):
        legs = [_with_keys(leg, flows=flows[leg.name]) for leg in legs]
    return Tee(name, crossing.site, along, *legs)


def _turns_left(major: LegSpec, minor: LegSpec) -> bool:
    return (minor.bearing - major.bearing) % 360 < 180


def _for_their_turns(majors: Sequence[LegSpec], minor: LegSpec) -> Iterator[LegSpec]:
    """What a major leg asks for a turn is built at the tee where it makes that turn."""
    for leg in majors:
        if _turns_left(leg, minor):
            corner = frozenset(CornerKeys.model_fields) - {"crosswalks", "refuge"}
            yield replace(_with_keys(leg, **_FOR_RIGHT_TURN), own=leg.own - corner)
        else:
            yield _with_keys(leg, **_FOR_LEFT_TURN)


def _with_keys(leg: LegSpec, **values: object) -> LegSpec:
    return replace(leg, keys=leg.keys.model_copy(update=values))
