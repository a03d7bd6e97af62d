"""Each road in the chainage by which it is set out.

A leg's own chainage runs out from the junction's centre. Here two legs are joined into one road, and a leg on a given
alignment is turned back to that alignment's chainage and direction.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import TypeVar

import numpy as np

from cadgen.checks.measures.roads import Way
from cadgen.config.axes import Stationing
from cadgen.frozen import frozen
from cadgen.geometry.element import Floats, wrap
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile, Span
from cadgen.layouts.route import Landmark, Route
from cadgen.words import Words, listing, say

SAME_PLACE = 1e-3
_SAME_CENTRE = 1.0
"""Legs that start further apart than this are those of two staggered tees."""
_MOST_BEND = math.radians(45)
"""Two minor legs are one road if they are in line to within this."""
_COMPASS = ("E", "S", "W", "N")
_OF_A_RING = ("ring", "kerb")
_Chainages = TypeVar("_Chainages", float, Floats)


@frozen
class Part:
    """A way along a course: the chainage of its own zero, and whether it runs with the course (1) or against it."""

    way: Way
    centre: float = 0.0
    sign: int = 1

    def placed(self, own: float) -> float:
        return self.centre + self.sign * own

    def own(self, chainages: _Chainages) -> _Chainages:
        return self.sign * (chainages - self.centre)

    @property
    def drawn(self) -> Span:
        start, end = sorted(map(self.placed, self.way.span))
        return start, end

    @property
    def path(self) -> Path:
        way = self.way
        whole = way.on_alignment or way.kind in ("mainline", "crossroad")
        own = way.alignment if whole else way.route.path
        path = own if self.sign > 0 else own.reversed()
        return Path(path.elements, path.start + self.centre)

    @property
    def profile(self) -> Profile | None:
        own = self.way.route.profile
        return own and own.seen_from(-self.sign * self.centre, self.sign)


@frozen
class Graded:
    """A profile, and the stretch of a course whose levels it gives."""

    profile: Profile
    start: float
    end: float


@frozen
class Course:
    """`parts` are in the order of chainage. Two meet at a junction's centre."""

    title: Words
    route: Route
    parts: tuple[Part, ...]
    graded: tuple[Graded, ...]
    along: Part | None = None
    """Where it lies on its road, if it is a leg that is measured from the centre."""

    @property
    def span(self) -> Span:
        return self.route.path.start, self.route.path.end

    @property
    def drawn(self) -> Span:
        """What the plans show of it."""
        return max(self.parts[0].drawn[0], self.span[0]), min(self.parts[-1].drawn[1], self.span[1])

    @cached_property
    def landmarks(self) -> list[Landmark]:
        placed = (
            replace(mark, chainage=part.placed(mark.chainage)) for part in self.parts for mark in part.way.landmarks
        )
        return list(dict.fromkeys(placed))

    def label(self, chainage: float, digits: int = 0) -> str:
        """As its road's chainage is written."""
        if self.along is None:
            return self.route.label(chainage, digits)
        equations = (self.along.way.stationing or Stationing()).equations
        return replace(self.route, equations=equations).label(self.along.placed(chainage), digits)

    def part_at(self, chainage: float) -> Part:
        return self.parts[-1] if chainage >= self.parts[-1].centre else self.parts[0]

    def has_section(self, chainage: float) -> bool:
        part = self.part_at(chainage)
        own = part.own(chainage)
        return own >= part.way.section_from and not any(start < own < end for start, end in part.way.reshaped)

    @cached_property
    def run_offs(self) -> list[float]:
        """Where a designed run-off begins, ends or changes its rate, other than at a change of element."""
        designed = (part for part in self.parts if part.way.surfacing.keys.superelevation == "auto")
        places = (
            at
            for part in designed
            for at in map(part.placed, part.way.levels.banking.chainages.tolist())
            if self.part_at(at) is part and self.span[0] < at < self.span[1] and at != part.centre
        )
        joints = np.array(self.route.path.joints)
        return [at for at in places if np.abs(joints - at).min() > 2 * SAME_PLACE]

    def heights(self, chainages: Floats) -> Floats:
        """The design level, or NaN where there is none."""
        found = np.full(len(chainages), np.nan)
        for graded in self.graded:
            on = (chainages > graded.start - SAME_PLACE) & (chainages < graded.end + SAME_PLACE)
            found[on] = graded.profile.heights(chainages[on])
        return found

    def ground_heights(self, chainages: Floats) -> Floats:
        found = np.full(len(chainages), np.nan)
        for graded in self.graded:
            found = np.where(np.isnan(found), graded.profile.ground_heights(chainages), found)
        return found

    def slopes(self, chainages: Floats) -> tuple[Floats, Floats]:
        """Of the left side and of the right, as fractions that are positive where the road rises outwards."""
        first, last = (
            -np.array(part.way.levels.banking.falls(part.own(chainages))[:: part.sign])
            for part in (self.parts[0], self.parts[-1])
        )
        left, right = np.where(chainages >= self.parts[-1].centre, last, first)
        return left, right


def joined_courses(ways: Sequence[Way]) -> list[Course]:
    return [_course(parts) for parts in _roads(ways)]


def named_courses(ways: Sequence[Way], joined: Sequence[Course]) -> dict[str, Course]:
    """By their names in the LandXML."""
    found = {id(part.way): _alone(part, course) for course in joined for part in course.parts}
    return {way.full_name: found[id(way)] for way in ways}


def _alone(part: Part, course: Course) -> Course:
    way = part.way
    if way.kind != "leg":
        return course
    if not way.on_alignment:
        return replace(_course((Part(way),), own_chainage=True), along=part)
    if len(course.graded) > 1:  # An alignment is exported with one profile.
        return replace(course, graded=(course.graded[part.sign > 0],))
    return course


def _roads(ways: Sequence[Way]) -> Iterator[tuple[Part, ...]]:
    yield from ((Part(way),) for way in ways if way.kind not in ("leg", *_OF_A_RING))
    legs = sorted((way for way in ways if way.kind == "leg"), key=_listed_order)
    pairs = sorted((pair for pair in combinations(legs, 2) if _is_one_road(*pair)), key=lambda pair: _bend(*pair))
    while legs:
        leg = legs[0]
        pair = next((pair for pair in pairs if pair[0] is leg and _is_nearest(pair, pairs)), None)
        taken = {way.name for way in pair or (leg,)}
        legs = [way for way in legs if way.name not in taken]
        pairs = [other for other in pairs if not taken & {way.name for way in other}]
        along = leg.stationing or Stationing()
        yield _joined(*pair) if pair else (Part(leg, along.centre, along.way),)
    yield from ((Part(way),) for way in ways if way.kind in _OF_A_RING)


def _is_nearest(pair: tuple[Way, Way], pairs: Sequence[tuple[Way, Way]]) -> bool:
    """Whether the second leg has no partner that is more nearly in line with it."""
    return next(other for other in pairs if any(way is pair[1] for way in other)) is pair


def _listed_order(leg: Way) -> tuple[bool, int]:
    """A road's chainage runs out along its first leg."""
    place = _COMPASS.index(leg.name) if leg.name in _COMPASS else leg.typed.leg[-1]
    return leg.typed.road != ("major",), place if isinstance(place, int) else 0


def _bend(one: Way, other: Way) -> float:
    return abs(wrap(one.route.path.heading(0) - other.route.path.heading(0) - math.pi))


def _is_one_road(one: Way, other: Way) -> bool:
    if one.typed.road != other.typed.road or one.on_alignment != other.on_alignment:
        return False
    if abs(one.route.path.first - other.route.path.first) > _SAME_CENTRE:
        return False
    if one.on_alignment:
        return (
            abs(one.alignment.first - other.alignment.last) < SAME_PLACE
            and abs(one.alignment.start + other.alignment.end) < SAME_PLACE
        )
    return one.typed.road == ("major",) or _bend(one, other) < _MOST_BEND


def _joined(first: Way, second: Way) -> tuple[Part, Part]:
    """The leg that arrives at the centre, then the one that leaves it."""
    one, other = (leg.stationing or Stationing() for leg in (first, second))
    centre = one.centre or other.centre
    behind, ahead = (first, second) if one.way < other.way else (second, first)
    return Part(behind, centre, -1), Part(ahead, centre, 1)


def _course(parts: tuple[Part, ...], *, own_chainage: bool = False) -> Course:
    lead = parts[-1]
    path = lead.path
    if len(parts) > 1 and not lead.way.on_alignment:
        path = Path(Path.of(parts[0].path, path).elements, parts[0].path.start)
    route = replace(lead.way.route, path=path, profile=None)
    if lead.way.stationing and not own_chainage:
        route = replace(route, equations=lead.way.stationing.equations)
    return Course(_title(parts), route, parts, tuple(_graded(parts, (path.start, path.end))))


def _graded(parts: Sequence[Part], span: Span) -> Iterator[Graded]:
    """A leg has no levels inside a roundabout's ring."""
    profiles, spans = [part.profile for part in parts], [span]
    if all(part.way.kind == "leg" and part.way.section_from > 0 for part in parts):
        edges = ((part, part.placed(part.way.section_from + SAME_PLACE)) for part in parts)
        spans = [(edge, span[1]) if part.sign > 0 else (span[0], edge) for part, edge in edges]
    elif len(parts) > 1 and not _same_levels(profiles[0], profiles[1]):
        spans = [(span[0], parts[0].centre), (parts[0].centre, span[1])]
    for profile, own in zip(profiles, spans, strict=False):
        if profile and (known := profile.within(own)):
            yield Graded(profile.cut(*known) if profile.endless else profile, *known)


def _same_levels(one: Profile | None, other: Profile | None) -> bool:
    if one is None or other is None:
        return False
    places = np.array([at for at, _, _ in (*one.points, *other.points)], float)
    same_span = np.allclose(one.span, other.span, rtol=0, atol=SAME_PLACE)
    return same_span and np.allclose(one.heights(places), other.heights(places), rtol=0, atol=1e-6)


def _title(parts: Sequence[Part]) -> Words:
    way = parts[0].way
    if way.is_ramp:
        return say("Ramp {name}", name=way.name)
    if way.kind in _OF_A_RING:
        own_name = say("Ring") if way.name == "ring" else say("Ring {name}", name=way.road_name)
        return own_name if way.kind == "ring" else way.name
    if way.kind != "leg":
        own: str | None = getattr(way.typed.keys, "name", None)
        return own or (say("Mainline") if way.kind == "mainline" else say("Crossroad"))
    names = "-".join(part.way.name for part in parts)
    legs = say("Legs {legs}", legs=names) if len(parts) > 1 else say("Leg {leg}", leg=names)
    return listing([way.road_name, legs]) if way.road_name else legs
