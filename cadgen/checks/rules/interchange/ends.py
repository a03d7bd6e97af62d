"""How a ramp meets a junction or the fork of a link road, in level and in grade."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.levels import SHORT_BY, reaches
from cadgen.geometry.profile import Span
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.words import Phrase, say

_SOLVE = Remedy(say("Mend its profile there, or leave it out to have it solved."))


def _at(ramp: Ramp, distance: float) -> float:
    """Its chainage at a distance from its far end."""
    path = ramp.route.path
    return path.end - distance if ramp.terminal.is_exit else path.start + distance


def _has_end_level(ramp: Ramp) -> bool:
    return reaches(ramp.route.profile, _at(ramp, 0))


def _joined(at: MeasuredInterchange) -> list[tuple[Ramp, Joint]]:
    return [(ramp, ramp.far) for ramp in at.network.ramps if isinstance(ramp.far, Joint) and _has_end_level(ramp)]


def _stop_short(ramps: Iterable[Ramp]) -> Phrase | None:
    names = [ramp.name for ramp in ramps if not _has_end_level(ramp)]
    return say("The profile of ramp {names} stops short of its end.", names=", ".join(names)) if names else None


def _without_levels(at: MeasuredInterchange) -> Phrase | None:
    return _stop_short(ramp for ramp in at.network.ramps if isinstance(ramp.far, Joint))


@rule(
    "ramp.end_level",
    say("Step at the ramp's end"),
    unit="m",
    protects="A ramp that arrives above or below its junction, or the link road that it runs on from.",
    method="Its profile against the other road's surface. Two ramps that share a leg must agree as far as they part.",
    values=("level_tolerance",),
    each=_joined,
    lacks=_without_levels,
)
def end_level(at: MeasuredInterchange, end: tuple[Ramp, Joint]) -> Iterator[Finding]:
    (ramp, joint), tolerance = end, at.standard["level_tolerance"]
    places = (0.0, joint.undrawn if joint.widening is not None else 0.0)
    step, distance = max((abs(ramp.levels.height(_at(ramp, run)) - joint.tie.height(run)), run) for run in places)
    message = say(
        "At {chainage} ramp {name} is at {own:.3f}, and the road that it joins at {height:.3f}.",
        chainage=ramp.route.label(_at(ramp, distance)),
        name=ramp.name,
        own=ramp.levels.height(_at(ramp, distance)),
        height=joint.tie.height(distance),
    )
    yield Finding(ramp.name, at_most(step, tolerance), tolerance, round(step, 6), message, remedies=[_SOLVE])


def _forks(at: MeasuredInterchange) -> list[tuple[Ramp, Joint]]:
    return [(ramp, joint) for ramp, joint in _joined(at) if joint.junction is None]


def _forks_without_levels(at: MeasuredInterchange) -> Phrase | None:
    return _stop_short(ramp for ramp in at.network.ramps if isinstance(ramp.far, Joint) and ramp.far.junction is None)


@rule(
    "ramp.fork_grade",
    say("Grade break at the fork"),
    unit="%",
    protects="A kink where a ramp's profile takes over from a link road's.",
    method="The ramp's grade at the fork, against the link road's along the same line. Up to the limit, it warns.",
    values=("nose_grade_general", "nose_grade_limit"),
    each=_forks,
    lacks=_forks_without_levels,
)
def fork_grade(at: MeasuredInterchange, end: tuple[Ramp, Joint]) -> Iterator[Finding]:
    (ramp, joint), general = end, at.standard["nose_grade_general"]
    inwards = -1 if ramp.terminal.is_exit else 1
    change = round(100 * abs(inwards * ramp.levels.profile.grade(_at(ramp, 0), inwards) - joint.tie.grade), 6)
    message = say("At the fork, the grade of ramp {name} breaks by {change:.2f}%.", name=ramp.name, change=change)
    status = at_most(change, general, at.standard["nose_grade_limit"])
    yield Finding(ramp.name, status, general, change, message, remedies=[_SOLVE])


def _layout_spans(at: MeasuredInterchange) -> list[Span]:
    noses = at.network.layout_noses
    return [(min(noses), max(noses))] if noses else []


@rule(
    "interchange.levels",
    say("Mainline with levels"),
    unit="m",
    protects="Ramps and a bridge whose levels were solved from a grade run on beyond the mainline's profile.",
    method="The part of the mainline between a layout's outermost noses that its profile covers.",
    basis="user",
    each=_layout_spans,
)
def levels_reach(at: MeasuredInterchange, span: Span) -> Iterator[Finding]:
    route, needed = at.network.route, span[1] - span[0]
    known = route.profile and route.profile.within(span)
    provided = known[1] - known[0] if known else 0.0
    stretch = say("{start} to {end}", start=route.label(span[0]), end=route.label(span[1]))
    message = say("Every level of the layout rests on the mainline's from {span}.", span=stretch)
    extend = Remedy(say("Give levels from {span}.", span=stretch))
    yield Finding("mainline", at_least(provided + SHORT_BY, needed), needed, provided, message, remedies=[extend])
