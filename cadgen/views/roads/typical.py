"""Typical cross-sections (标准横断面): each distinct section once, and each road's tightest curve."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cadgen.checks.measures.roads import Way
from cadgen.geometry.curvature import curves_of, radii
from cadgen.geometry.profile import Span
from cadgen.views.curves import trimmed
from cadgen.views.figures import TypicalSection
from cadgen.views.roads.courses import Course
from cadgen.views.roads.cuts import NARROWEST, cut_ring, cut_road
from cadgen.words import Words, listing, say

_SAMPLES = 100


def typical_sections(shown: Sequence[tuple[Course, Span]]) -> Iterator[TypicalSection]:
    """Of a span of each course. Roads with the same section share one."""
    rings = [ring for course, _ in shown if (ring := course.parts[0].way.ring)]
    shown = [(course, span) for course, span in shown if not course.parts[0].way.ring]
    plain = [found for cut in (_ordinary, _approach) for course, _ in shown for found in _of_parts(course, cut)]
    titles: dict[TypicalSection, list[Words]] = defaultdict(list)
    for section, title in (*plain, *(found for course, span in shown for found in _banked(course, span))):
        titles[section].append(title)
    for ring in rings:
        for section, title in cut_ring(ring):
            titles[section].append(title)
    return (replace(section, title=listing(names, "; ")) for section, names in titles.items())


def _of_parts(course: Course, cut: Callable[[Way], tuple[float, Words] | None]) -> list[tuple[TypicalSection, Words]]:
    """One for the whole road, unless its two legs differ."""
    found = [(cut_road(part, place[0]), part.way.name, place[1]) for part in course.parts if (place := cut(part.way))]
    named = [(section, say("Leg {leg}", leg=leg), about) for section, leg, about in found]
    if len(found) == len(course.parts) and len({section for section, _, _ in found}) == 1:
        return [(found[0][0], _titled(course.title, found[0][2]))]
    return [(section, _titled(leg, about)) for section, leg, about in named]


def _titled(road: Words, about: Words) -> Words:
    return listing([road, about], " ") if about else road


def is_banked(way: Way) -> bool:
    return not all(_is_usual(way, _places(way)))


def _places(way: Way) -> list[float]:
    return list(np.linspace(*way.span, _SAMPLES + 1).tolist())


def _is_usual(way: Way, places: Sequence[float]) -> list[bool]:
    falls = np.array(way.levels.banking.falls(np.array(places))).T
    return [bool(apart < 1e-6) for apart in np.abs(falls - way.levels.camber.usual).max(axis=1)]


def _widths(way: Way, at: float) -> tuple[float, ...]:
    return tuple(round(offset(at), 3) for side in way.levels.road.sides for offset in (*side.edges, side.kerb))


def _ordinary(way: Way) -> tuple[float, Words] | None:
    """Where it is not banked: on a leg furthest from the junction, and elsewhere with its commonest widths."""
    places = _places(way)
    plain = [at for at, usual in zip(places, _is_usual(way, places), strict=True) if usual]
    if not plain or way.kind == "leg":
        return (plain[-1], "") if plain else None
    widths = [_widths(way, at) for at in plain]
    return plain[widths.index(Counter(widths).most_common(1)[0][0])], ""


def _approach(way: Way) -> tuple[float, Words] | None:
    """Where a leg's turning lanes, which are those that taper to nothing, have their full width."""
    sides = way.levels.road.sides if way.kind == "leg" else ()
    lanes = (other - one for side in sides for one, other in pairwise(side.edges))
    turning = [lane for lane in lanes if abs(lane(math.inf)) < NARROWEST]
    starts = sorted(min(taper.start, way.span[1]) for lane in turning for taper in lane.tapers if taper.start > 0)
    if not starts:
        return None
    return max(starts, key=lambda at: round(sum(abs(lane(at)) for lane in turning), 6)), say("at the turning lanes")


def _banked(course: Course, span: Span) -> Iterator[tuple[TypicalSection, Words]]:
    """On the tightest curve, where it is most banked; and widest, or on a leg furthest from the junction."""
    bends = [(radius, curve.start, at) for curve in curves_of(course.route.path) for at, radius in radii(curve, *span)]
    if not bends:
        return
    radius, tightest, _ = min(bends)
    ends = [at for own, curve, at in bends if (own, curve) == (radius, tightest)]
    middle = (min(ends) + max(ends)) / 2

    def merit(chainage: float) -> tuple[float, float, float]:
        part = course.part_at(chainage)
        at = part.own(chainage)
        (left, right), widths = part.way.levels.banking.at(at), _widths(part.way, at)
        size = min(at, part.way.span[1]) if part.way.kind == "leg" else round(max(widths) - min(widths), 3)
        return round(abs(left - right), 5), size, -abs(chainage - middle)

    best = max(np.linspace(min(ends), max(ends), _SAMPLES + 1).tolist(), key=merit)
    part = course.part_at(best)
    section, ordinary = cut_road(part, part.own(best)), _ordinary(part.way)
    if ordinary is None or cut_road(part, ordinary[0]) != section:
        about = say("at {chainage}, R={radius}", chainage=course.label(best), radius=trimmed(radius))
        yield section, _titled(course.title, about)
