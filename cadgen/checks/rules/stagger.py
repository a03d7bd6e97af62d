"""The major road between two staggered tees."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.stagger import Approach, MeasuredStagger
from cadgen.checks.missing import without_flows
from cadgen.checks.remedies import under
from cadgen.checks.rule import Finding, Rule, rule
from cadgen.layouts.stagger.link import for_corners, for_lanes
from cadgen.layouts.stagger.paving import Stagger
from cadgen.words import Phrase, say

_BOTH = "J1-J2"
Towards = tuple[str, Approach]


def _link(at: MeasuredStagger) -> list[Stagger]:
    return [at.stagger]


def _approaches(at: MeasuredStagger) -> list[Towards]:
    return list(at.approaches.items())


def _further_apart(at: MeasuredStagger, needed: float) -> Iterator[Remedy]:
    """None if no spacing that a config may give would do."""
    if at.enough >= needed - 1e-6:
        yield Remedy(say("Set stagger = {spacing:g}.", spacing=at.enough), under((), stagger=at.enough))
        yield Remedy(say('Set stagger = "min".'), under((), stagger="min"))


@rule(
    "stagger.spacing",
    say("Spacing of the tees"),
    unit="m",
    protects="Tees so close that drivers cut straight across the major road, as at a skew crossroads.",
    method="Along the major road, from centre to centre.",
    values=("stagger_spacing",),
    each=_link,
)
def spacing(at: MeasuredStagger, link: Stagger) -> Iterator[Finding]:
    least, given = at.standard["stagger_spacing"], link.spacing
    message = say("The tees are {spacing:g} m apart along the major road.", spacing=given)
    yield Finding(_BOTH, at_least(given, least), least, given, message, remedies=_further_apart(at, least))


@rule(
    "stagger.corners",
    say("Spacing, for the corners"),
    unit="m",
    protects="Tees that run into each other, so that a driver meets the turning traffic of both at once.",
    method="The reach of both tees' corners, lines, crosswalks and noses along the road between them. Each tee's first "
    "arrows must also lie clear of the other's mouth.",
    each=_link,
)
def corners(at: MeasuredStagger, link: Stagger) -> Iterator[Finding]:
    one, other = (half.claim for half in link.halves)
    needed = for_corners(one, other)
    message = say(
        "The corners of J1 and J2 reach {one:.2f} m and {other:.2f} m towards each other. With their arrows they "
        "need {needed:.2f} m.",
        one=one.corner,
        other=other.corner,
        needed=needed,
    )
    status = at_least(link.spacing, needed)
    yield Finding(_BOTH, status, needed, link.spacing, message, remedies=_further_apart(at, needed))


@rule(
    "stagger.lanes",
    say("Spacing, for the turning lanes"),
    unit="m",
    protects="Turning lanes that run into each other, or across the mouth of the other tee.",
    method="The mouth, storage, deceleration and taper of each tee's lanes on the road between them, end to end. "
    "Lanes that do not fit are not drawn.",
    each=_link,
)
def lanes(at: MeasuredStagger, link: Stagger) -> Iterator[Finding]:
    if not (needed := for_lanes(*link.wanted)):
        return
    status, (one, other) = at_least(link.spacing, needed), link.wanted
    message = say(
        "With their turning lanes, J1 takes {one:.2f} m of the road between the tees, and J2 {other:.2f} m.",
        one=one.whole,
        other=other.whole,
    )
    if status != "pass":
        message = say("{message} Those lanes do not fit, and are not drawn.", message=message)
    yield Finding(_BOTH, status, needed, link.spacing, message, remedies=_further_apart(at, needed))


@rule(
    "stagger.weave",
    say("Weaving length"),
    unit="m",
    protects="Crossing traffic that must cut across the major road's lanes to reach its second turn.",
    method="From one tee's mouth to where the other's solid lines, or its storage, begin. Each through lane "
    "after the first needs the time for a change of lane, at the major road's speed.",
    values=("stagger_lane_change",),
    each=_approaches,
)
def weave(at: MeasuredStagger, towards: Towards) -> Iterator[Finding]:
    name, link = towards
    if not link.lane_changes:
        return
    length = max(at.stagger.spacing - link.taken - link.solid, 0.0)
    message = say(
        "Towards {name}, crossing traffic has {length:.2f} m in which to change lanes {count} time(s).",
        name=name,
        length=length,
        count=link.lane_changes,
    )
    remedies = _further_apart(at, link.taken + link.solid + link.weave)
    yield Finding(name, at_least(length, link.weave), link.weave, length, message, remedies=remedies)


def _without_flows(at: MeasuredStagger) -> Phrase | None:
    return without_flows(at.junction)


@rule(
    "stagger.queue",
    say("Queue between the tees"),
    unit="m",
    protects="A queue at one tee that reaches back across the other, and locks both.",
    method="The longest 95th-percentile queue on the road between the tees, against the length from mouth to mouth. "
    "Signals are timed at each tee alone, and are not linked.",
    values=("queue_spacing",),
    each=_approaches,
    lacks=_without_flows,
)
def queue(at: MeasuredStagger, towards: Towards) -> Iterator[Finding]:
    name, link = towards
    if (queued := link.queue) is None:
        return
    length = max(at.stagger.spacing - link.taken, 0.0)
    message = say(
        "The 95% queue at {name} is {queue:g} m long, with {length:.2f} m to the other tee's mouth.",
        name=name,
        queue=queued,
        length=length,
    )
    relieve = Remedy(say("Add a lane between the tees, or lessen the flow."))
    remedies = [*_further_apart(at, link.taken + queued), relieve]
    yield Finding(name, at_least(length, queued), queued, length, message, remedies=remedies)


STAGGER_RULES: tuple[Rule[MeasuredStagger], ...] = (spacing, corners, lanes, weave, queue)
