"""Sight at a roundabout."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.clearances import merged
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.roundabout.sight import Seen
from cadgen.checks.missing import without_survey
from cadgen.checks.remedies import clear, clearing
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.roundabout.parts import whole
from cadgen.layouts.intersection.legs import leg_named
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.standards import Citations, cite
from cadgen.words import Phrase, say


def _unknown_across(at: MeasuredRoundabout) -> Phrase | None:
    """A line across the ring meets the road only on a finished surface."""
    if at.grading or not at.levels.has_heights:
        return without_survey(at)
    if at.around.known:
        return say("No [levels] table asks for the surface, so sight across the ring meets no crest.")
    return say("There is no survey, obstacle or [levels] table, so nothing can block sight across the ring.")


def _can_be_blocked(at: MeasuredRoundabout) -> bool:
    return at.around.known or at.grading is not None


def _finding(views: Sequence[Seen], what: Phrase, cites: Citations = ()) -> Finding:
    """Of the worst of some views. The remedy clears them all."""
    seen = min(views, key=lambda view: (view.lost is None, view.available))
    needed, parts = seen.look.run.length, merged([part for view in views for part in view.clearances])
    message = seen.words(what)
    edits = tuple(edit for part in parts for edit in clearing(part))
    ease = (
        say("Ease the crest on the approach.") if seen.look.kind == "approach" else say("Ease the crest that hides it.")
    )
    remedies = [Remedy(clear(part).words, edits) for part in parts] or [Remedy(ease)]
    return Finding(
        seen.look.subject, at_least(seen.available, needed), needed, seen.available, message, (), remedies, cites
    )


def _approaches(at: MeasuredRoundabout) -> list[Seen]:
    return [seen for seen in at.seen if seen.look.kind == "approach"]


@rule(
    "roundabout.approach_sight",
    say("Sight of the give-way line"),
    unit="m",
    protects="A driver who sees the crosswalk or the give-way line too late to stop.",
    method="From a stopping distance before the line, at the leg's design speed and on its steepest downgrade, an "
    "object must be seen all the way along the kerbside lane.",
    values=("stopping_sight", "urban_sight", "eye_height", "object_height"),
    each=_approaches,
    lacks=without_survey,
)
def approach_sight(at: MeasuredRoundabout, seen: Seen) -> Iterator[Finding]:
    leg = leg_named(at.ring.legs, seen.look.leg)
    cites = cite(leg.sight_table(at.standard), at=leg.speed) + cite("eye_height", "object_height")
    yield _finding([seen], say("Approach of leg {leg}", leg=leg.name), cites)


@rule(
    "roundabout.ring_sight",
    say("Stopping sight round the ring"),
    unit="m",
    protects="Something on the central island that hides the ring ahead.",
    method="From every 10 degrees of a circle near the apron, an object must be seen for the stopping distance at the "
    "speed of the fastest left turn (R4).",
    values=("stopping_sight", "ring_sight_offset", "eye_height", "object_height"),
    each=whole,
    lacks=_unknown_across,
)
def ring_sight(at: MeasuredRoundabout, _: Roundabout) -> Iterator[Finding]:
    if _can_be_blocked(at):
        cites = cite("stopping_sight", at=at.circling_speed) + cite("ring_sight_offset", "eye_height", "object_height")
        yield _finding([seen for seen in at.seen if seen.look.kind == "ring"], say("Round the ring"), cites)


def _entering(at: MeasuredRoundabout) -> list[Seen]:
    return [seen for seen in at.seen if seen.look.kind in ("circulating", "upstream") and _can_be_blocked(at)]


@rule(
    "roundabout.entry_sight",
    say("Entry sight"),
    unit="m",
    protects="A driver who enters in front of a car that could not be seen.",
    method="From before the give-way line, a car must be seen for some seconds of its travel: round the ring at the "
    "speed on R4, and from the entry upstream at the mean of that and its entry speed.",
    values=("ring_sight_setback", "ring_sight_time", "ring_sight_offset", "eye_height", "car_height"),
    each=_entering,
    lacks=_unknown_across,
)
def entry_sight(_: MeasuredRoundabout, seen: Seen) -> Iterator[Finding]:
    leg = seen.look.leg
    is_ring = seen.look.kind == "circulating"
    yield _finding(
        [seen],
        say("From leg {leg} to the ring", leg=leg) if is_ring else say("From leg {leg} to the entry upstream", leg=leg),
    )


def _bypasses(at: MeasuredRoundabout) -> Sequence[Bypass]:
    return at.ring.bypasses if at.around.known else ()


def _unknown_on_bypass(at: MeasuredRoundabout) -> Phrase | None:
    return without_survey(at) if at.ring.bypasses else None


@rule(
    "roundabout.bypass_sight",
    say("Stopping sight on the bypass"),
    unit="m",
    protects="Something inside a bypass's curve that hides its crosswalk, or a queue.",
    method="Along the middle of the bypass, an object at its crosswalk and at every 5 m of its curve must be seen "
    "for the stopping distance at the speed of its fastest path.",
    values=("stopping_sight", "eye_height", "object_height"),
    each=_bypasses,
    lacks=_unknown_on_bypass,
)
def bypass_sight(at: MeasuredRoundabout, bypass: Bypass) -> Iterator[Finding]:
    views = [seen for seen in at.seen if seen.look.kind == "bypass" and seen.look.subject == bypass.name]
    cites = cite("stopping_sight", at=views[0].look.speed) + cite("eye_height", "object_height")
    yield _finding(views, say("Bypass of corner {corner}", corner=bypass.name), cites)
