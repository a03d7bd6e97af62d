"""The legs of each tee. They keep the crossroads' names, so that leg E at either is the way to the old leg E."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from cadgen.config.axes import CURVED_FOR, SitedLeg
from cadgen.config.keys.intersection import CornerKeys, IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.errors import refuse
from cadgen.geometry.chainage import written
from cadgen.geometry.element import bearing_of
from cadgen.geometry.joints import smoothed
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.layouts.stagger.crossing import Crossing, stationing
from cadgen.layouts.stagger.flows import tee_flows
from cadgen.layouts.stagger.minor import brought_to
from cadgen.standards import Standard

_SHORTEST_LEG = 10.0
_FOR_LEFT_TURN = {"left_lanes": 0, "left_waiting_area": False}
_FOR_RIGHT_TURN = {"right_lanes": 0, "island": "none"}


@dataclass(frozen=True)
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

    def without_inner_lanes(self) -> Tee:
        """With no lane added between it and the other tee."""
        joins_link = _turns_left(self.inner, self.minor)
        minor = _with_keys(self.minor, acceleration_lane=False) if joins_link else self.minor
        return replace(self, inner=_with_keys(self.inner, **_FOR_LEFT_TURN, right_lanes=0), minor=minor)


def tees_of(crossing: Crossing, spacing: float, standard: Standard) -> tuple[Tee, Tee]:
    """In the order of the major road's chainage, each half the spacing from the old centre."""
    first, second = (crossing.left, crossing.right)[:: 1 if crossing.hand == "left_right" else -1]
    return (
        _tee("J1", crossing, -spacing / 2, first, second, standard),
        _tee("J2", crossing, spacing / 2, second, first, standard),
    )


def _tee(name: str, crossing: Crossing, along: float, minor: LegSpec, far: LegSpec, standard: Standard) -> Tee:
    behind, ahead = major_leg(crossing, -1, along), major_leg(crossing, 1, along)
    outer, inner = (ahead, behind) if along > 0 else (behind, ahead)
    minor = brought_to(minor, crossing, along, standard)
    legs: Sequence[LegSpec] = [*_for_their_turns((outer, inner), minor), minor]
    if flows := tee_flows(crossing.site, crossing.legs, far.name, inner.name):
        legs = [_with_keys(leg, flows=flows[leg.name]) for leg in legs]
    return Tee(name, _sited(crossing, along), along, *legs)


def major_leg(crossing: Crossing, way: int, along: float) -> LegSpec:
    """The major road ahead (1) or behind (-1), from a place on it."""
    old = crossing.ahead if way > 0 else crossing.behind
    road = crossing.road if way > 0 else crossing.road.reversed()
    road, was = Path(road.elements, road.start - way * along), stationing(old)
    if road.end < _SHORTEST_LEG:
        problem = f"stagger puts a tee {abs(along):g} m along leg {old.name}, whose alignment ends before it"
        raise refuse(f"{problem}; lengthen the alignment, or lessen the stagger", "stagger")
    leg = SitedLeg(**vars(old))
    return replace(
        leg,
        centre=road.point(0),
        bearing=round(bearing_of(road.heading(0)), 10) % 360,
        axis=trace(smoothed(road), 0.0, 0.0, min(road.end, CURVED_FOR)) if crossing.is_curved else None,
        alignment=road if crossing.is_curved else None,
        profile=crossing.profile and crossing.profile.seen_from(along, way),
        stationing=replace(was, centre=was.centre + was.way * way * along),
    )


def _turns_left(major: LegSpec, minor: LegSpec) -> bool:
    return (minor.bearing - major.bearing) % 360 < 180


def _for_their_turns(majors: Sequence[LegSpec], minor: LegSpec) -> Iterator[LegSpec]:
    """What a major leg asks for a turn is built at the tee where it makes that turn."""
    for leg in majors:
        if _turns_left(leg, minor):
            corner = frozenset(CornerKeys.model_fields) - {"crosswalks"}
            yield replace(_with_keys(leg, **_FOR_RIGHT_TURN), own=leg.own - corner)
        else:
            yield _with_keys(leg, **_FOR_LEFT_TURN)


def _with_keys(leg: LegSpec, **values: object) -> LegSpec:
    return replace(leg, keys=leg.keys.model_copy(update=values))


def _sited(crossing: Crossing, along: float) -> IntersectionKeys:
    """With the tee's own chainage, if the old centre has one."""
    site, road = crossing.site, stationing(crossing.ahead)
    if site.site.chainage is None:
        return site
    chainage = written((road.centre or site.site.chainage) + along, road.equations)
    return site.model_copy(update={"site": site.site.model_copy(update={"chainage": chainage})})
