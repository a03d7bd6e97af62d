"""Typical cross-sections (标准横断面): each distinct section once, and each road's tightest curve."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cadgen.checks.measures.roads import Way
from cadgen.views.curves import trimmed
from cadgen.views.figures import Member, TypicalSection
from cadgen.views.roads.courses import Course, Part
from cadgen.words import Phrase, Words, listing, say

_SAMPLES = 100
_NARROWEST = 0.005
_Strip = tuple[float, float, Phrase]
"""Two offsets to the left of the axis, and what lies between them."""
_MEDIAN, _EARTH = say("Median"), say("Earth shoulder")


def typical_sections(courses: Sequence[Course]) -> Iterator[TypicalSection]:
    """Roads with the same section share one."""
    titles: dict[TypicalSection, list[Words]] = defaultdict(list)
    for cut in (_ordinary, _approach, _banked):
        for course in courses:
            found = [(part, *place) for part in course.parts if (place := cut(course, part))]
            sections = [_section(part, at) for part, at, _ in found]
            is_whole = len(found) == len(course.parts) and len(set(sections)) == 1
            for section, (part, _, about) in list(zip(sections, found, strict=True))[-1 if is_whole else 0 :]:
                road = course.title if is_whole else say("Leg {leg}", leg=part.way.name)
                titles[section].append(listing([road, about], " ") if about else road)
    return (replace(section, title=listing(names, "; ")) for section, names in titles.items())


def is_banked(way: Way) -> bool:
    return not _is_usual(way, _places(way)).all()


def _places(way: Way) -> list[float]:
    return list(np.linspace(*way.span, _SAMPLES + 1).tolist())


def _is_usual(way: Way, places: Sequence[float]) -> np.typing.NDArray[np.bool_]:
    falls = np.array(way.levels.banking.falls(np.array(places))).T
    return np.asarray(np.isclose(falls, way.levels.camber.usual, rtol=0, atol=1e-6).all(axis=1))


def _widths(way: Way, at: float) -> tuple[float, ...]:
    return tuple(round(offset(at), 3) for side in way.levels.road.sides for offset in (*side.edges, side.kerb))


def _ordinary(_: Course, part: Part) -> tuple[float, Words] | None:
    """Where it is not banked: on a leg furthest from the junction, and elsewhere with its commonest widths."""
    way, places = part.way, _places(part.way)
    plain = [at for at, usual in zip(places, _is_usual(way, places), strict=True) if usual]
    if not plain or way.kind == "leg":
        return (plain[-1], "") if plain else None
    widths = [_widths(way, at) for at in plain]
    return plain[widths.index(Counter(widths).most_common(1)[0][0])], ""


def _approach(_: Course, part: Part) -> tuple[float, Words] | None:
    """Where a leg's turning lanes have their full width."""
    tapers = [taper.start for side in part.way.levels.road.sides for edge in side.edges for taper in edge.tapers]
    if part.way.turn_lane_width is None or not tapers:
        return None
    return min(*tapers, part.way.span[1]), say("at the turning lanes")


def _banked(course: Course, part: Part) -> tuple[float, Words] | None:
    """On the tightest curve, where it is most banked and widest."""
    way = part.way
    if not way.bends:
        return None
    tightest = min(way.bends, key=lambda bend: bend.radius)
    ends = [bend.chainage for bend in way.bends if (bend.curve, bend.radius) == (tightest.curve, tightest.radius)]
    middle = (min(ends) + max(ends)) / 2

    def merit(at: float) -> tuple[float, float, float]:
        left, right = way.levels.banking.at(at)
        widths = _widths(way, at)
        beyond_junction = at if way.kind == "leg" else round(max(widths) - min(widths), 3)
        return round(abs(left - right), 5), beyond_junction, -abs(at - middle)

    at = max(np.linspace(min(ends), max(ends), 21).tolist(), key=merit)
    ordinary = _ordinary(course, part)
    if ordinary and _section(part, ordinary[0]) == _section(part, at):
        return None
    return at, say("at {chainage}, R={radius}", chainage=course.label(part.placed(at)), radius=trimmed(tightest.radius))


def _strips(way: Way, at: float) -> Iterator[_Strip]:
    left, right = way.levels.road.sides
    if way.section.median:
        yield right.median(at), left.median(at), _MEDIAN
        yield from ((side.median(at), side.edges[0](at), say("Marginal strip")) for side in (left, right))
    else:
        yield right.edges[0](at), left.edges[0](at), say("Central strip")
    for side in (left, right):
        kerb = side.kerb(at)
        yield from ((one(at), other(at), say("Lane")) for one, other in pairwise(side.edges))
        yield side.edges[-1](at), kerb, say("Shoulder")
        yield kerb, kerb + side.sign * way.levels.earth, _EARTH


def _section(part: Part, at: float) -> TypicalSection:
    """Looking towards the higher chainage of its course."""
    levels = part.way.levels
    right, left = levels.road.right.kerb(at), levels.road.left.kerb(at)

    def point(offset: float) -> complex:
        paved = min(max(offset, right), left)
        height = levels.height(at, paved) - levels.profile.height(at) - levels.earth_fall * abs(offset - paved)
        return complex(round(-part.sign * offset, 4) + 0.0, round(height, 4) + 0.0)

    def surface(*offsets: float) -> tuple[complex, ...]:
        return tuple(sorted(set(map(point, offsets)), key=lambda place: place.real))

    pivots = sorted({-levels.pivot, levels.pivot})
    members = [
        Member(
            name,
            surface(one, other, *(x for x in pivots if (x - one) * (x - other) < 0)),
            name not in (_MEDIAN, _EARTH),
        )
        for one, other, name in _strips(part.way, at)
        if abs(one - other) > _NARROWEST
    ]
    on_left, on_right = levels.banking.at(at)
    planes = [(right, -levels.pivot, -on_right), (levels.pivot, left, on_left)]
    if not levels.pivot and np.isclose(on_left, -on_right):
        planes = [(right, left, on_left)]
    planes += [(right - levels.earth, right, -levels.earth_fall), (left, left + levels.earth, levels.earth_fall)]
    slopes = [
        (point((one + other) / 2), round(part.sign * rise, 4) + 0.0)
        for one, other, rise in planes
        if other - one > _NARROWEST
    ]
    return TypicalSection(
        "",
        tuple(sorted(members, key=lambda member: member.surface[0].real)),
        tuple(sorted(slopes, key=lambda slope: slope[0].real)),
        tuple(pivots),
    )
