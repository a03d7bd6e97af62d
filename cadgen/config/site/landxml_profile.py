"""Which of an alignment's profiles is the road's, that profile's grades and curves, and the ground line."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import IntEnum
from itertools import pairwise
from xml.etree.ElementTree import Element as Node

from cadgen.config.keys.alignment import STEEPEST
from cadgen.config.site.alignment import Choice
from cadgen.config.site.landxml_file import (
    MOST_ELEMENTS,
    Units,
    Unreadable,
    at_most,
    children,
    number,
    parts_of,
    tag_of,
)
from cadgen.config.text import plain
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry.profile import GroundLine, Profile
from cadgen.words import Phrase, say

_DESIGN = re.compile(r"design|propos|finish|(?<![a-z])f[gr]l?(?![a-z])|设计|設計|計画")
_GROUND = re.compile(
    r"exist|ground|terrain|natural|surface|(?<![a-z])([eon]gl?|old)(?![a-z])|地面|地形|现状|原地|既有|現況|現状|地盤"
)
_SAME_POINT = 1e-3
_HIGHEST_GROUND = 9000.0
_MOST_OVERLAP = 1.0
"""Metres by which two vertical curves may overlap, for the rounding of their lengths."""
_CLIFF = 3 * STEEPEST
"""A file's profile is refused only at this grade. The checks report a lesser one."""
_ARC_TO_PARABOLA = 0.02
"""How far the length of a circular curve may differ from its radius times its change of grade, at a road's grades."""

Point = tuple[float, float, float]


class Standing(IntEnum):
    """How sure it is that a profile is the design, best first."""

    PROPOSED = 0
    NAMED_DESIGN = 1
    UNMARKED = 2
    GROUND = 3
    UNUSABLE = 4


@frozen
class Candidate:
    name: str
    group: str
    """The name of the Profile that holds it."""
    standing: Standing
    node: Node


def candidates(alignment: Node) -> list[Candidate]:
    """One with no name takes its group's, or else a number."""
    found = [(group, line) for group in children(alignment, "Profile") for line in parts_of(group)]
    return [
        Candidate(
            line.get("name") or group.get("name") or f"#{index}", group.get("name", ""), _standing(group, line), line
        )
        for index, (group, line) in enumerate(found, 1)
    ]


def _standing(group: Node, line: Node) -> Standing:
    if tag_of(line) != "ProfAlign" or len(parts_of(line)) < 2:
        return Standing.UNUSABLE
    if own := line.get("state", "").lower():
        return Standing.PROPOSED if own == "proposed" else Standing.GROUND
    name, shared = plain(line.get("name") or group.get("name", "")).casefold(), group.get("state", "").lower()
    if _GROUND.search(name) and not _DESIGN.search(name):
        return Standing.GROUND
    if shared:
        return Standing.PROPOSED if shared == "proposed" else Standing.GROUND
    return Standing.NAMED_DESIGN if _DESIGN.search(name) else Standing.UNMARKED


def choose(found: Sequence[Candidate], wanted: str | None) -> tuple[Node | None, Choice]:
    """Raises InputError with the key `profile_name` if that names none."""
    usable = [one for one in found if one.standing < Standing.UNUSABLE]
    rivals = usable if wanted is None else _named(usable, wanted)
    if wanted is not None and not rivals:
        listed = ", ".join(f'"{one.name[:60]}"' for one in usable[:30])
        problem = "is a ground line, or has no grades" if _named(found, wanted) else "is not a profile of the alignment"
        advice = f"use one of {listed}" if usable else "it has no design profile, so remove the key"
        raise refuse(f'profile_name = "{wanted}" {problem}; {advice}', "profile_name")
    if not rivals:
        return None, Choice(others=tuple(one.name for one in found))
    best = min(rivals, key=lambda one: one.standing)
    # Only the file's own word, that one is proposed, rules out another that might be a design.
    doubt = Standing.PROPOSED if best.standing == Standing.PROPOSED else max(best.standing, Standing.UNMARKED)
    return best.node, Choice(
        used=best.name,
        others=tuple(one.name for one in found if one is not best),
        is_guess=sum(one.standing <= doubt for one in rivals) > 1,
        is_ground=wanted is None and best.standing == Standing.GROUND,
    )


def _named(found: Sequence[Candidate], wanted: str) -> list[Candidate]:
    def loose(name: str) -> str:
        return plain(name).strip().casefold()

    return (
        [one for one in found if one.name == wanted]
        or [one for one in found if loose(one.name) == loose(wanted)]
        or [one for one in found if loose(one.group) == loose(wanted)]
    )


def read_profile(line: Node, name: str, units: Units) -> tuple[Profile, list[Phrase]]:
    """The profile, and whatever in it was not taken as written."""
    listed = [(part, *_vertex(part, units)) for part in at_most(MOST_ELEMENTS, parts_of(line), "profile points")]
    given, notes = _without_repeats(listed)
    if len(given) < 2 or any(not abs(b[2] - a[2]) <= _CLIFF * (b[1] - a[1]) for a, b in pairwise(given)):
        raise Unreadable(
            f'has a profile, "{name[:60]}", that runs backwards or like a cliff; mend it, choose another with '
            "profile_name, or give the road a profile of its own"
        )
    notes += [
        say("The vertical curve at {chainage:.3f} is at an end of the profile, and is left out.", chainage=at)
        for part, at, _ in (given[0], given[-1])
        if any(units.stated(part, size) for size in ("length", "radius", "lengthIn", "lengthOut"))
    ]
    grades = Profile(tuple((at, height, 0) for _, at, height in given)).grades
    points = [(*given[0][1:], 0.0)]
    for (part, at, height), (before, after) in zip(given[1:-1], pairwise(grades), strict=True):
        if tag_of(part) == "UnsymParaCurve":
            points += _two_parabolas(part, complex(at, height), (before, after), units)
        else:
            length, doubts = _curve_length(part, at, abs(after - before), units)
            points.append((at, height, length))
            notes += doubts
    points.append((*given[-1][1:], 0.0))
    # Circles that touch overlap a little as parabolas, and more so on steep grades.
    has_circles = any(tag_of(part) == "CircCurve" for part, _, _ in given)
    stretch = 1 + 1.5 * max(map(abs, grades)) ** 2 if has_circles else 1
    if any((one[2] + other[2]) / 2 > (other[0] - one[0]) * stretch + _MOST_OVERLAP for one, other in pairwise(points)):
        raise Unreadable("has vertical curves that overlap; mend its profile")
    return Profile(tuple(points), name), notes


def read_ground(found: Sequence[Candidate], units: Units) -> GroundLine:
    """The sampled surface that is most likely the ground. It is only drawn, so a damaged one is passed over."""

    def doubts(line: Candidate) -> tuple[bool, bool, bool]:
        name = plain(line.name).casefold()
        return bool(_DESIGN.search(name)), line.node.get("state", "").lower() != "existing", not _GROUND.search(name)

    sampled = [line for line in found if tag_of(line.node) == "ProfSurf"]
    natural = [
        line for line in sampled if line.node.get("state", "").lower() != "proposed" and not all(doubts(line)[:2])
    ]
    for line in sorted(natural, key=doubts):
        with suppress(Unreadable):
            if runs := sorted(_ground_run(part, units) for part in children(line.node, "PntList2D")):
                return tuple(runs)
    return ()


def _ground_run(node: Node, units: Units) -> tuple[tuple[float, float], ...]:
    values = [number(word, "a ground level") for word in (node.text or "").split()]
    chainages, heights = [at * units.metres for at in values[::2]], [z * units.height_metres for z in values[1::2]]
    if len(chainages) != len(heights) or len(heights) < 2 or max(map(abs, heights)) > _HIGHEST_GROUND:
        raise Unreadable("has a ground line that is not pairs of chainage and height")
    return tuple(sorted(zip(chainages, heights, strict=True), key=lambda point: point[0]))


def _vertex(node: Node, units: Units) -> tuple[float, float]:
    if tag_of(node) not in ("PVI", "ParaCurve", "UnsymParaCurve", "CircCurve"):
        raise Unreadable(
            f"has a profile element that cadgen does not support: {tag_of(node)[:40]}; use parabolas or circles"
        )
    chainage, height, *_ = [*(node.text or "").split(), "", ""]
    return number(chainage, "a profile chainage") * units.metres, number(height, "a height") * units.height_metres


def _without_repeats(
    listed: Sequence[tuple[Node, float, float]],
) -> tuple[list[tuple[Node, float, float]], list[Phrase]]:
    """Of two points at one chainage, the one with a curve."""
    kept, notes = [listed[0]], []
    for point in listed[1:]:
        (_, at, height), (last, last_at, last_height) = point, kept[-1]
        if abs(at - last_at) > _SAME_POINT:
            kept.append(point)
            continue
        if (step := abs(height - last_height)) > _SAME_POINT:
            notes.append(
                say(
                    "The profile has a step of {step:.3f} m at {chainage:.3f}, which is left out.",
                    step=step,
                    chainage=at,
                )
            )
        if tag_of(last) == "PVI" and tag_of(point[0]) != "PVI":
            kept[-1] = point
    return kept, notes


def _two_parabolas(node: Node, vertex: complex, grades: tuple[float, float], units: Units) -> Iterator[Point]:
    """An unsymmetrical curve is two ordinary ones, each about the middle of its tangent."""
    for way, attribute, grade in zip((-1, 1), ("lengthIn", "lengthOut"), grades, strict=True):
        length = max(units.length(node, attribute), 0.01)
        yield vertex.real + way * length / 2, vertex.imag + way * grade * length / 2, length


def _curve_length(node: Node, at: float, change: float, units: Units) -> tuple[float, list[Phrase]]:
    """A circle becomes the parabola of the same radius, which at a road's grades is within a few millimetres of it."""
    if tag_of(node) != "CircCurve" or ("length" in node.attrib and not units.stated(node, "radius")):
        return abs(units.length(node, "length", "0")), []
    by_radius, stated = abs(units.length(node, "radius")) * change, abs(units.stated(node, "length") or 0)
    if not stated or math.isclose(stated, by_radius, rel_tol=_ARC_TO_PARABOLA, abs_tol=0.1):
        return by_radius, []
    note = say(
        "The vertical curve at {chainage:.3f} is {stated:.3f} m long, but {length:.3f} m by its radius. The shorter is "
        "used.",
        chainage=at,
        stated=stated,
        length=by_radius,
    )
    return min(stated, by_radius), [note]
