"""A junction where ramps meet the crossroad."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from cadgen.config.axes import SitedLeg
from cadgen.config.keys.common import SectionKeys
from cadgen.config.keys.intersection import CornerKeys, IntersectionKeys, LegKeys, RoadKeys, StopLineKeys, TurnLaneKeys
from cadgen.config.legs import LegSpec, leg_specs
from cadgen.frozen import frozen
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.element import bearing_of, unit, wrap
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.joints import Joint, Pose, Tie, pose_beside
from cadgen.layouts.interchange.meetings import INNER, OUTER, Meeting, PlainMeeting, leg_of
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.setting import Setting
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.interchange.typed import typed_keys
from cadgen.layouts.intersection import lay_out_junction
from cadgen.layouts.intersection.levels.through import ThroughRoad
from cadgen.layouts.intersection.levels.ties import edge_of
from cadgen.layouts.intersection.shaping import shape_junction
from cadgen.words import say

_LEG_REACH = 700.0
"""Metres of a curved crossroad that each of its legs follows."""
_DRIVEN = 30.0
"""A turning vehicle starts and ends this many metres clear of the junction."""
_AIM = 500.0
"""A ramp's leg is aimed at the mainline, this many metres from the bridge."""
_SHARED = (*SectionKeys.model_fields, *TurnLaneKeys.model_fields, "lanes")


@frozen
class RampLeg:
    """An exit, an entry, or one of each side by side. They leave the junction together, towards `aim`."""

    terminals: tuple[Terminal, ...]
    aim: complex

    @property
    def name(self) -> str:
        return "".join(sorted(terminal.name for terminal in self.terminals))

    def lanes(self, *, inward: bool) -> int:
        return sum(terminal.keys.lanes for terminal in self.terminals if terminal.is_exit == inward)


def aim_of(terminal: Terminal) -> complex:
    """For the leg of a ramp whose terminal is still at the bridge."""
    return terminal.host.road.axis.point(terminal.before(_AIM))


@frozen
class Threshold:
    """Along a leg: the `edge` of the junction's own surface, its `level` there, and the `line` that holds traffic."""

    edge: float
    level: float
    line: float


@frozen
class RampJunction:
    """On the side of one of the mainline's carriageways, `offset` metres along the crossroad."""

    name: str
    setting: Setting
    carriageway: str
    legs: tuple[RampLeg, ...]
    offset: float
    most_skew: int = 14
    """Degrees by which a ramp's leg may lean from the square."""

    @property
    def arm(self) -> int:
        return self.setting.crossroad.arm(self.carriageway)

    @property
    def is_fixed(self) -> bool:
        """Whether something that was typed decides its place."""
        given = (self.setting.given(terminal) for leg in self.legs for terminal in leg.terminals)
        return bool(self.setting.crossroad.keys.junction_offset or any(given))

    @property
    def chainage(self) -> float:
        return self.setting.crossroad.own + self.arm * self.offset

    @property
    def outward(self) -> Pose:
        """At its centre, looking away from the mainline."""
        return pose_beside(self.setting.crossroad.way.road, Offset(), self.chainage, self.arm)

    def heading(self, leg: RampLeg) -> float:
        """As far towards its aim as it can be, in whole degrees, while staying nearly square to the crossroad."""
        towards, outward = cmath.phase(leg.aim - self.outward.point), self.outward.heading
        square = outward + math.copysign(math.pi / 2, wrap(towards - outward))
        skew = round(math.degrees(wrap(towards - square)))
        return square + math.radians(min(max(skew, -self.most_skew), self.most_skew))

    def place_of(self, leg: RampLeg, distance: float) -> tuple[float, float]:
        """The crossroad's chainage and offset, so far along a leg."""
        return self.setting.crossroad.way.road.axis.project(self.outward.point + distance * unit(self.heading(leg)))

    def threshold(self, leg: RampLeg, sized: Meeting) -> Threshold:
        assert isinstance(sized, PlainMeeting)
        junction = sized.layout.junction
        edge = edge_of(ThroughRoad.of(junction), junction.leg(leg.name))
        level = self.setting.crossroad.way.levels.height(*self.place_of(leg, edge))
        return Threshold(edge, level, junction.mouths[leg.name].chainage)

    def landing(self, threshold: Threshold, hold: float) -> Tie:
        """The junction's surface runs on past its edge along a leg, but no more steeply than a landing may."""
        way, steepest = self.setting.crossroad.way, self.setting.standard["minor_grade"] / 100
        edge, at_edge = threshold.edge, threshold.level
        grade = min(max((at_edge - way.levels.height(self.chainage)) / edge, -steepest), steepest)
        return Tie(at_edge - grade * edge, grade, hold)

    def joint(self, terminal: Terminal, sized: Meeting) -> Joint:
        """Where a ramp's curves may begin. `sized` is this junction, or one like it, laid out."""
        leg = next(leg for leg in self.legs if any(one.name == terminal.name for one in leg.terminals))
        length, heading = sized.lengths[leg.name], self.heading(leg)
        is_fork, aside = len(leg.terminals) > 1, 0.0
        if is_fork:
            aside = leg_of(sized, leg.name).spec.section.reserve / 2 + terminal.width / 2
        start = self.outward.point + 1j * unit(heading) * (aside if terminal.is_exit else -aside)
        threshold = self.threshold(leg, sized)
        landing = round_up(threshold.line + self.setting.standard["landing_length"], 5)
        tie = self.landing(threshold, max(landing, length * is_fork))  # Two ramps have one profile until they part.
        tie = replace(tie, level=tie.level - _below_crown(leg, terminal))
        return Joint(Pose(start, heading).ahead(length), tie, self.name, None, length, 0.0 if is_fork else None)

    def laid_out(self, ramps: Sequence[Ramp] = ()) -> Meeting:
        """With its `ramps`, each leg has their levels and is drawn as far as they leave to it."""
        site = self.site()
        shape = partial(shape_junction, self.specs(site, ramps), site, self.setting.standard)
        junction = shape(self.setting.room.choices(self.name, shape))
        junction = self.setting.room.separated(junction) if ramps else junction
        reaches = dict.fromkeys((leg.name for leg in junction.legs), 0.0)
        if site.swept_paths:
            reaches = {leg.name: junction.core(leg) + _DRIVEN for leg in junction.legs}
        return PlainMeeting(lay_out_junction(junction, self.name, reaches=reaches, ends=self.ends(ramps)))

    def ends(self, ramps: Sequence[Ramp]) -> dict[str, float]:
        """By leg, where the other junction or a ramp takes over."""
        joined = {leg.name: max(ramp.undrawn) for leg in self.legs if (ramp := _ramp_on(leg, ramps))}
        return {INNER: self.offset, **joined}

    def specs(self, site: IntersectionKeys, ramps: Sequence[Ramp]) -> list[LegSpec]:
        profiles = {leg.name: _from_junction(leg, ramp) for leg in self.legs if (ramp := _ramp_on(leg, ramps))}
        placed = (
            replace(spec, centre=self.outward.point, key=("crossroad",))
            for spec in leg_specs(site, self.setting.standard)
        )
        return [self._as_crossroad(spec) if spec.major else _as_ramp(spec, profiles.get(spec.name)) for spec in placed]

    def site(self) -> IntersectionKeys:
        site, keys = self.setting.site, self.setting.crossroad.keys
        outward, slowest = self.outward.heading, min(t.section.speed for leg in self.legs for t in leg.terminals)
        legs = [
            LegKeys(name=OUTER, road="major", bearing=bearing_of(outward)),
            LegKeys(name=INNER, road="major", bearing=bearing_of(outward + math.pi)),
            *map(self.leg_keys, self.legs),
        ]
        return IntersectionKeys(
            kind="intersection",
            control=keys.control,
            major=RoadKeys(speed=keys.speed, **typed_keys(keys, _SHARED)),
            minor=RoadKeys(speed=min(slowest, keys.speed)),
            legs=tuple(legs),
            stop_line=StopLineKeys(left_turn_radius=self.setting.standard["urban_left_turn_radius"]),
            swept_paths=site.swept_paths,
            levels=site.levels,
            roundabout=site.roundabout,
            **typed_keys(keys, CornerKeys.model_fields),
        )

    def leg_keys(self, leg: RampLeg) -> LegKeys:
        section = leg.terminals[0].section
        return LegKeys(
            name=leg.name,
            road="minor",
            bearing=bearing_of(self.heading(leg)),
            lanes_in=leg.lanes(inward=True),
            lanes_out=leg.lanes(inward=False),
            lane_width=section.lane_width,
            marginal_strip=section.marginal_strip,
            shoulder=section.shoulder,
            median=self.setting.standard["link_median"] * (len(leg.terminals) > 1),
            **typed_keys(leg.terminals[0].keys, ("earth_shoulder", "crossfall")),
        )

    def _as_crossroad(self, spec: LegSpec) -> LegSpec:
        crossroad, way = self.setting.crossroad, self.arm if spec.name == OUTER else -self.arm
        route, start = crossroad.way.route, way * self.chainage
        profile = route.profile and route.profile.seen_from(self.chainage, way)
        spec = replace(spec, road_name=crossroad.keys.name or say("Crossroad"), profile=profile)
        if least_radius(route.path) == math.inf:
            return spec
        axis, given = (path if way > 0 else path.reversed() for path in (crossroad.way.road.axis, route.path))
        own = replace(spec, axis=trace(axis, 0.0, start, start + _LEG_REACH))
        return SitedLeg(**vars(own), alignment=Path(given.elements, given.start - start))


def _ramp_on(leg: RampLeg, ramps: Sequence[Ramp]) -> Ramp | None:
    return next((ramp for ramp in ramps if ramp.name == leg.terminals[0].name), None)


def _as_ramp(spec: LegSpec, profile: Profile | None) -> LegSpec:
    return replace(spec, road_name=say("Ramp {name}", name=", ".join(spec.name)), profile=profile)


def _below_crown(leg: RampLeg, terminal: Terminal) -> float:
    """On a two-way leg, how far the middle of a ramp lies below the edge of the median."""
    fall = terminal.standard["crossfall"] if terminal.keys.crossfall is None else terminal.keys.crossfall
    return (len(leg.terminals) > 1) * fall / 100 * (terminal.section.marginal_strip + terminal.width / 2)


def _from_junction(leg: RampLeg, ramp: Ramp) -> Profile:
    """The profile that a ramp gives to its leg, against distance from the junction."""
    assert ramp.route.profile
    path, lift = ramp.route.path, _below_crown(leg, ramp.terminal)
    own = ramp.route.profile.seen_from(*((path.end, -1) if ramp.terminal.is_exit else (path.start, 1)))
    return replace(own, points=tuple((at, height + lift, length) for at, height, length in own.points))
