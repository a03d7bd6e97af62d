"""Where the realigned legs meet the major road, and by which lines: clear of obstacles, on the least land."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import combinations, product
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.axes import SitedLeg
from cadgen.config.keys.common import Section
from cadgen.config.keys.intersection import LEAST_ANGLE, IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.errors import InputError, refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import heading_of
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.crossfalls import approach_speed
from cadgen.layouts.intersection.realigned.major import MajorRoad
from cadgen.layouts.intersection.realigned.minor import centre_line, cut_at_centre, on_new_line
from cadgen.search.realign.curves import Approach, NewLine, Pose, lines_from, sliding_line
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import Standard

_ONE_ROAD = 45
"""Two minor legs are one road if they are in line to within so many degrees."""
_SQUARE_ENOUGH = 2.5
"""Degrees by which a bend in the major road may keep a leg short of its angle."""
_MARGIN = 2.0
"""Metres beside the pavement and any footway, for widening and an earth shoulder, that are kept clear of obstacles."""
_FURTHEST = 1200.0
"""Metres of each old road that a new line may use, and must keep off."""
_DETOURS = tuple(product((0, 15, 30, 60), (1, 1.5, 2.5)))
"""More straight in metres, and a factor on the radii. All but the first are tried only to miss an obstacle."""
_PAST_EYE = 10.0
"""Metres by which a straight is longer than the stopping distance, to hold the eye wherever the paths cross."""
_WORTH_MOVING = 1.0
"""Square metres of land that a line must save to be preferred to one that was found before it."""


@frozen
class Aim:
    """The angle at which a leg is to meet the major road, and the least straight from the centre that it needs."""

    angle: float
    straight: float = 0.0


class Rated(NamedTuple):
    """A line, with the square metres of obstacles in its way and of new land that it takes."""

    line: NewLine
    blocked: float
    land: float

    @property
    def cost(self) -> tuple[float, float]:
        return round(self.blocked, 1), self.land


@frozen
class _Scheme:
    slide: float
    lines: Mapping[str, NewLine]
    blocked: float
    land: float

    @property
    def cost(self) -> tuple[float, int, float, float]:
        """Of two that mirror each other, the one towards the first major leg is taken, however the site is turned."""
        return round(self.blocked, 1), round(self.land / _WORTH_MOVING), round(abs(self.slide), 1), -self.slide


@frozen
class Ground:
    """The legs as they exist, and the obstacles in their coordinates."""

    legs: Sequence[SitedLeg]
    site: IntersectionKeys
    standard: Standard
    obstacles: Sequence[BaseGeometry] = ()

    @cached_property
    def majors(self) -> list[SitedLeg]:
        return [leg for leg in self.legs if leg.major]

    def sighted_straight(self, section: Section) -> float:
        """The length of straight from which a driver sees the junction in time to stop."""
        return stopping_distance(section.speed, self.standard, urban=section.urban) + _PAST_EYE

    @cached_property
    def _strips(self) -> dict[str, BaseGeometry]:
        return {leg.name: _strip(centre_line(leg).between(0, _FURTHEST), leg.half_width) for leg in self.legs}

    @cached_property
    def _paved(self) -> BaseGeometry:
        return shapely.union_all(list(self._strips.values()))

    @cached_property
    def _taken(self) -> BaseGeometry:
        """The old roads with their footways."""
        return shapely.union_all([self._strips[leg.name].buffer(leg.section.footway) for leg in self.legs])

    @cached_property
    def _standing(self) -> BaseGeometry:
        """The obstacles. One round the whole junction is a fence, and a line has a little width."""
        centre = planar.spot(self.legs[0].centre)
        near = (shape for shape in self.obstacles if shape.distance(centre) < _FURTHEST)
        shapes = (shape.boundary if shape.area and shape.covers(centre) else shape for shape in near)
        return shapely.union_all([shape if shape.area else shape.buffer(0.25) for shape in shapes]) - self._paved

    def partner(self, leg: LegSpec) -> SitedLeg | None:
        """The minor leg that leads on from it across the junction."""

        def facing(one: LegSpec) -> SitedLeg:
            return max((other for other in self.legs if not other.major), key=lambda other: abs(_apart(one, other)))

        other = facing(leg)
        return other if facing(other).name == leg.name and abs(_apart(leg, other)) > 180 - _ONE_ROAD else None

    def approach(self, leg: SitedLeg, aim: Aim) -> Approach:
        """Its straight is counted from the major road's edge, and no line is nearer than that to slow its traffic."""
        edge = max(major.half_width for major in self.majors) / math.sin(math.radians(aim.angle))
        speed, standard = leg.section.speed, self.standard
        runs_on = self._is_driven_through and len(self.legs) > 3
        slowing = partial(approach_speed, line=edge, speed=speed, standard=standard)
        straight = math.ceil(max(edge + standard["realign_straight"], aim.straight))
        return Approach(centre_line(leg), _known(leg), straight, (lambda _: speed) if runs_on else slowing, standard)

    @property
    def _is_driven_through(self) -> bool:
        return self.site.control in ("signal", "uncontrolled")

    def bearing(self, leg: SitedLeg, aims: Mapping[str, Aim], majors: Sequence[LegSpec]) -> float:
        """The new bearing, beside the major legs as they will be. The two legs of one road stay in line."""
        own, hand = self._own_bearing(leg, aims[leg.name].angle, majors)
        if (other := self.partner(leg)) is None or not (other.name in aims or self._is_driven_through):
            return own
        facing, other_hand = self._own_bearing(other, aims.get(other.name, aims[leg.name]).angle, majors)
        if other_hand != hand:
            return own
        further = hand * math.remainder((facing if other.name in aims else other.bearing) + 180 - own, 360)
        return own + hand * max(further, 0)

    def _own_bearing(self, leg: SitedLeg, angle: float, majors: Sequence[LegSpec]) -> tuple[float, int]:
        """With the way that it turns from the nearer major leg: 1 for clockwise."""
        was = min(self.majors, key=lambda major: abs(_apart(leg, major)))
        hand, near = 1 if _apart(leg, was) > 0 else -1, next(major for major in majors if major.name == was.name)
        room = min((hand * (major.bearing - near.bearing) % 360 for major in majors if major is not near), default=360)
        return near.bearing + hand * min(angle, room / 2), hand

    def best_line(self, leg: SitedLeg, approach: Approach, start: Pose) -> Rated | None:
        rated = (self.rated(leg, line) for line in lines_from(approach, start))
        return min(filter(None, rated), key=lambda found: found.cost, default=None)

    def rated(self, leg: SitedLeg, line: NewLine) -> Rated | None:
        """None if its curves run into another leg."""
        path, half = line.path, leg.half_width
        curves = _strip(path.between(path.joints[1], path.end), half)
        stays = (other for other in self.legs if other is not leg and (other.major or not other.keys.realign))
        if any(curves.intersects(self._strips[other.name]) for other in stays):
            return None
        half += leg.section.footway
        blocked = _strip(path, half + _MARGIN).intersection(self._standing).area if self.obstacles else 0.0
        return Rated(line, blocked, _strip(path, half).difference(self._taken).area)


def realign_leg(
    ground: Ground,
    leg: SitedLeg,
    centre: complex,
    bearing: float,
    angle: float,
    level: float | None = None,
    straight: float = 0.0,
) -> SitedLeg:
    """One leg, bent to leave a given point of the major road on a bearing, at `angle` to that road and at a level.

    Raises InputError if no line leads from there to the old road.
    """
    found: list[Rated] = []
    for approach in (_eased(ground.approach(leg, Aim(angle, straight)), *detour) for detour in _DETOURS):
        found += filter(None, [ground.best_line(leg, approach, (centre, heading_of(bearing)))])
        if found and not found[-1].blocked:
            break
    if not found:
        raise _no_line(leg, angle)
    line = min(found, key=lambda one: one.cost).line
    return on_new_line(leg, line.path, line.old_tie, level, ground.standard)


def realigned_legs(ground: Ground, aims: Mapping[str, Aim]) -> list[SitedLeg]:
    """All the legs, clockwise, with those that have `aims` realigned. Raises InputError if they cannot be."""
    bent = [leg for leg in ground.legs if leg.name in aims]
    # The centre can move only if every minor leg comes with it.
    road = MajorRoad.of(ground.legs, ground.standard) if len(bent) + 2 == len(ground.legs) else None
    schemes: list[_Scheme] = []
    for detour in _DETOURS:
        approaches = {leg.name: _eased(ground.approach(leg, aims[leg.name]), *detour) for leg in bent}
        schemes += _schemes(ground, road, aims, approaches)
        if not ground.obstacles or (schemes and not min(schemes, key=lambda scheme: scheme.cost).cost[0]):
            break
    if not schemes:
        raise _no_line(bent[0], aims[bent[0].name].angle)
    best = min(schemes, key=lambda scheme: scheme.cost)
    majors = _majors_at(ground, road, best.slide)
    level = next((major.profile.height(0) for major in majors if major.profile), None)
    legs = [
        on_new_line(leg, line.path, line.old_tie, level, ground.standard)
        if (line := best.lines.get(leg.name))
        else cut_at_centre(leg)
        for leg in ground.legs
        if not leg.major
    ]
    legs = sorted([*majors, *legs], key=lambda leg: leg.bearing)
    _check_room(legs, aims)
    return legs


def _schemes(
    ground: Ground, road: MajorRoad | None, aims: Mapping[str, Aim], approaches: Mapping[str, Approach]
) -> Iterator[_Scheme]:
    """With the centre where it is, and with it wherever one of the legs needs only one curve."""
    bent = [leg for leg in ground.legs if leg.name in aims]

    def start_at(leg: SitedLeg, slide: float | None) -> Pose:
        if road is None or slide is None:
            return leg.centre, heading_of(ground.bearing(leg, aims, ground.majors))
        ahead = 90 - math.degrees(road.line.heading(slide))
        majors = [replace(major, bearing=ahead + turn) for major, turn in zip(road.legs, (0, 180), strict=True)]
        return road.line.point(slide), heading_of(ground.bearing(leg, aims, majors))

    places: list[tuple[float | None, dict[str, NewLine]]] = [(None, {})]
    for leg in bent:
        if road and (slid := sliding_line(approaches[leg.name], partial(start_at, leg))) and road.reaches(slid[0]):
            places.append((slid[0], {leg.name: slid[1]}))
    for slide, known in places:
        found = {
            leg.name: ground.rated(leg, known[leg.name])
            if leg.name in known
            else ground.best_line(leg, approaches[leg.name], start_at(leg, slide))
            for leg in bent
        }
        rated = {name: one for name, one in found.items() if one}
        if len(rated) == len(bent):
            lines, blocked, land = zip(*rated.values(), strict=True)
            yield _Scheme(slide or 0.0, dict(zip(rated, lines, strict=True)), sum(blocked), sum(land))


def _majors_at(ground: Ground, road: MajorRoad | None, slide: float) -> list[SitedLeg]:
    if road is None or not slide:
        return ground.majors
    return road.legs_from(slide, has_chainage=ground.site.site.chainage is not None)


def _check_room(legs: Sequence[SitedLeg], aims: Mapping[str, Aim]) -> None:
    for one, other in combinations(legs, 2):
        leg, beside = (one, other) if one.name in aims else (other, one)
        if leg.name not in aims:
            continue
        angle, apart = aims[leg.name].angle, abs(_apart(leg, beside))
        if apart < (angle - _SQUARE_ENOUGH if beside.major else LEAST_ANGLE):
            problem = f"leg {leg.name} cannot be realigned to {angle:g} deg: it would be {apart:.1f} deg from leg"
            advice = "give a smaller angle" if beside.major else "realign only one of them, or close one"
            raise refuse(f"{problem} {beside.name}; {advice}", *leg.table_of("realign"), "realign")


def _no_line(leg: SitedLeg, angle: float) -> InputError:
    problem = f"leg {leg.name} cannot be realigned to {angle:g} deg: no curves that suit {leg.section.speed:g} km/h"
    known = _known(leg)
    reason = f"rejoin its old road within {known:.0f} m, clear of the other legs"
    advice = "lengthen its alignment, " if known < _FURTHEST else ""
    return refuse(
        f"{problem} {reason}; {advice}lower its speed or give a smaller angle", *leg.table_of("realign"), "realign"
    )


def _known(leg: SitedLeg) -> float:
    """How much of its old road a new line may use."""
    return min(leg.alignment.end if leg.alignment else _FURTHEST, _FURTHEST)


def _eased(approach: Approach, more: float, flatter: float) -> Approach:
    return replace(approach, straight=approach.straight + more, flatter=flatter)


def _apart(leg: LegSpec, other: LegSpec) -> float:
    """Degrees clockwise from the other leg."""
    return math.remainder(leg.bearing - other.bearing, 360)


def _strip(path: Path, half_width: float) -> BaseGeometry:
    return planar.line(path.flattened(0.05)).buffer(half_width, cap_style="flat")
