"""The edits that mend a typed profile. One from a file has none, and nor has a change whose curves would overlap."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

from cadgen.checks.measures.roads import Way
from cadgen.checks.rules.road.parts import on_way
from cadgen.config.edits import Edit
from cadgen.config.keys.alignment import AlignmentKeys, ProfilePointKeys
from cadgen.config.keys.intersection import LegKeys
from cadgen.errors import Key
from cadgen.geometry.profile import Profile, Span
from cadgen.geometry.roots import round_up

_Point = tuple[Key, ProfilePointKeys]


def _typed_points(way: Way) -> list[_Point]:
    """In the order of the way's own chainage, which on a road's second leg runs against the config's."""
    keys, table = way.typed.keys, way.typed.table("profile")
    typed = keys.profile if isinstance(keys, AlignmentKeys) and way.tied_until is None else ()
    points: list[_Point] = [((*table, "profile", index), point) for index, point in enumerate(typed) if point.is_typed]
    backwards = way.stationing and way.stationing.way < 0 and "profile" not in way.typed.own
    return points[::-1] if backwards else points


def _fits(profile: Profile, lengths: Sequence[float]) -> bool:
    runs = (other[0] - one[0] for one, other in pairwise(profile.points))
    return all(sum(pair) / 2 <= run + 1e-6 for pair, run in zip(pairwise(lengths), runs, strict=True))


def with_curves(way: Way, profile: Profile, lengths: Mapping[int, float]) -> tuple[Edit, ...]:
    """Vertical curves of given lengths, by the number of their point. One typed by its radius stays so."""
    points, edits = _typed_points(way), []
    new = [length for _, _, length in profile.points]
    for index, length in lengths.items() if points else ():
        (key, point), change = points[index], abs(profile.grades[index] - profile.grades[index - 1])
        radius = round_up(length / change, 10)
        new[index] = radius * change if point.radius else length
        edits.append(Edit((*key, "radius"), radius) if point.radius else Edit((*key, "length"), length))
    return tuple(edits) if _fits(profile, new) else ()


def flattened(way: Way, profile: Profile, spans: Sequence[Span], falling: float, rising: float) -> tuple[Edit, ...]:
    """No grade that is felt within the spans is steeper than the limits, which are in percent."""
    keys = way.typed.keys
    if profile.endless and isinstance(keys, LegKeys):
        limit = rising if profile.grades[-1] > 0 else falling
        return on_way(way, grade=math.copysign(limit, keys.grade)) if abs(keys.grade) > limit else ()
    grades = {
        index: min(max(grade, -falling / 100), rising / 100)
        for index, (grade, (one, other)) in enumerate(zip(profile.grades, pairwise(profile.points), strict=True))
        if any(one[0] - one[2] / 2 < end and other[0] + other[2] / 2 > start for start, end in spans)
    }
    return regraded(way, profile, grades)


def regraded(way: Way, profile: Profile, grades: Mapping[int, float], lift: float = 0.0) -> tuple[Edit, ...]:
    """New grades, by number. The others stay, and so does the level at the way's anchor, but for any `lift`."""
    if not (points := _typed_points(way)):
        return ()
    rises = [other[1] - one[1] for one, other in pairwise(profile.points)]
    for index, grade in grades.items():
        if grade != profile.grades[index]:  # To the millimetre, and never the steeper for it.
            run = profile.points[index + 1][0] - profile.points[index][0]
            rises[index] = math.trunc(round(1000 * grade * run, 6)) / 1000
    chainages, heights = [at for at, _, _ in profile.points], list(accumulate(rises, initial=profile.points[0][1]))
    bare = Profile(tuple((at, height, 0.0) for at, height in zip(chainages, heights, strict=True)))
    changes = [0.0, *(abs(change) for _, _, change in bare.curves()), 0.0]
    lengths = [p.length or (p.radius or 0) * change for (_, p), change in zip(points, changes, strict=True)]
    if not _fits(profile, lengths):
        return ()
    anchor = min(max(way.anchor, chainages[0]), chainages[-1])
    new = Profile(tuple(zip(chainages, heights, lengths, strict=True)))
    shift = round(profile.height(anchor) + lift - new.height(anchor), 3)
    moved = (
        (key, point.height, round(height + shift, 9)) for (key, point), height in zip(points, heights, strict=True)
    )
    return tuple(Edit((*key, "height"), height) for key, was, height in moved if abs(height - was) > 1e-8)
