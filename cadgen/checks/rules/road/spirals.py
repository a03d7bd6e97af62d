"""The clothoids that lead into and out of a road's curves."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, Status, at_least
from cadgen.checks.measures.roads import Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import and_elsewhere, road_words, severity, whole
from cadgen.checks.rules.road.plan_edits import with_spirals
from cadgen.geometry.curvature import Transition, transitions
from cadgen.standards import cite
from cadgen.words import Phrase, say

_NEAR = 0.01
"""Metres within which two chainages are one place, as a file rounds them."""
_STRAIGHT = 1e-6


def _table(way: Way) -> str:
    return "ramp_spiral" if way.is_ramp else "least_spiral"


def _speed(way: Way, one: Transition) -> float:
    return way.speed_at(one.end)


def _least(way: Way, one: Transition) -> float:
    return way.standard.at(_table(way), _speed(way, one))


def _is_cut(way: Way, one: Transition) -> bool:
    """Whether the alignment stops part of the way along a clothoid, so that its whole length is not known."""
    path = way.alignment
    at_start = way.kind != "exit" and one.start < path.start + _NEAR and abs(one.before) > _STRAIGHT
    at_end = way.kind != "entry" and one.end > path.end - _NEAR and abs(one.after) > _STRAIGHT
    return bool(one.length) and (at_start or at_end)


def _needed(way: Way) -> Iterator[Transition]:
    """A change too slight to need a clothoid may have a short one. A road that is one arc has no change at all."""
    start, end = way.span
    for one in transitions(way.alignment, through_straight=way.is_ramp):
        drawn = one.start < end - _NEAR and one.end > start + (_NEAR if one.length else -_NEAR)
        slight = one.change * way.standard.at("radius_without_spiral", _speed(way, one)) <= 1 + 1e-6
        if drawn and not slight and not (_is_cut(way, one) and one.length < _least(way, one)):
            yield one


def _status(way: Way, one: Transition) -> Status:
    slow = way.kind == "leg" and _speed(way, one) <= way.standard["spiral_optional_speed"]
    return at_least(round(one.length, 3), _least(way, one), 0 if slow else None)


def _message(way: Way, one: Transition) -> Phrase:
    chainage, road = way.label(one.start), road_words(way)
    if one.length:
        return say(
            "The clothoid from {chainage} on {road} is {length:.1f} m long.",
            chainage=chainage,
            road=road,
            length=one.length,
        )
    return say(
        "At {chainage} on {road} a curve of {radius:.0f} m has no clothoid, which it needs below {flat:.0f} m.",
        chainage=chainage,
        road=road,
        radius=1 / max(abs(one.before), abs(one.after)),
        flat=way.standard.at("radius_without_spiral", _speed(way, one)),
    )


def _remedies(way: Way, length: float) -> Iterator[Remedy]:
    edits = with_spirals(way, length, way.standard.at("radius_without_spiral", way.speed))
    if radii := [str(edit.value).removesuffix(".0") for edit in edits if edit.key[-1] == "radius"]:
        words = say(
            "Use clothoids of {length:g} m, and make room for them with a radius of {radii} m.",
            length=length,
            radii=", ".join(radii),
        )
    else:
        words = say("Use clothoids of {length:g} m.", length=length)
    yield Remedy(words, edits)


def _without_ends(way: Way) -> Phrase | None:
    flat = (way.standard.at("radius_without_spiral", bend.speed) for bend in way.bends)
    tight = any(bend.radius < least for bend, least in zip(way.bends, flat, strict=True))
    if tight and not transitions(way.alignment):
        return say("The road is one arc, so its clothoids lie beyond the drawing.")
    return None


@rule(
    "alignment.spiral",
    say("Clothoid length"),
    unit="m",
    protects="A curve entered so abruptly that drivers leave their lane.",
    method="The length of each change of curvature that needs a clothoid, which is 0 where there is none. A road that "
    "is one arc from end to end has no such place, and is listed as not checked. On a slow leg of a junction it only "
    "warns.",
    values=("least_spiral", "ramp_spiral", "radius_without_spiral", "spiral_optional_speed"),
    each=whole,
    lacks=_without_ends,
)
def spiral(way: Way, _: Way) -> Iterator[Finding]:
    if not (needed := list(_needed(way))):
        return
    worst = max(needed, key=lambda one: severity(_status(way, one), one.length / _least(way, one)))
    others = [one.start for one in needed if one is not worst and _status(way, one) != "pass"]
    tables = [_table(way), *([] if worst.length else ["radius_without_spiral"])]
    yield Finding(
        subject=way.name,
        status=_status(way, worst),
        required=_least(way, worst),
        provided=worst.length,
        message=and_elsewhere(_message(way, worst), way, others),
        remedies=_remedies(way, max(_least(way, one) for one in needed)),
        cites=cite(*tables, at=_speed(way, worst)),
    )
