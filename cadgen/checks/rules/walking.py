"""Whether people can walk from every footway of a junction or a roundabout to every other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

import shapely

from cadgen.checks.check import Remedy
from cadgen.checks.measures.clearances import clearances
from cadgen.checks.missing import without_survey
from cadgen.checks.remedies import clear, on_leg
from cadgen.checks.rule import Case, Finding, Rule, rule
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.street.street import Street
from cadgen.words import Phrase, listing, say

_WIDEST_POST = 3.0
"""A tree or a post covers no more of a footway than this, in square metres. It may stay if it can be passed."""


class Walked(Case, Protocol):
    """A measured junction or roundabout."""

    @property
    def street(self) -> Street: ...

    @property
    def around(self) -> Neighbourhood: ...

    @property
    def legs(self) -> Sequence[Leg]: ...


def _streets(at: Walked) -> list[Street]:
    return [at.street] if at.street.footways else []


@rule(
    "footway.joined",
    say("Footways joined by crossings"),
    unit="",
    protects="A footway that can be reached only by walking through traffic.",
    method="The footways, crosswalks and islands as drawn must form one network, everywhere as wide as the least "
    "footway. Obstacles are left to `footway.clear`.",
    values=("footway_least_width",),
    each=_streets,
)
def joined(at: Walked, street: Street) -> Iterator[Finding]:
    narrowest = min(width for leg in at.legs if (width := leg.spec.section.footway))
    groups = street.joined(min(narrowest, at.standard["footway_least_width"]))
    if len(groups) == 1:
        yield Finding("*", "pass", None, None, say("A person can walk from any footway to any other by crossings."))
        return
    apart = [footway.name for group in sorted(groups, key=len)[:-1] for footway in group]
    message = say("No crossing joins the footway of corner {corners} to the rest.", corners=listing(apart))
    crossed = {crossing.name for crossing in street.crossings}
    remedies = [
        Remedy(say("Set crosswalks = true on leg {leg}.", leg=leg.name), on_leg(leg, crosswalks=True))
        for leg in at.legs
        if leg.name not in crossed
    ]
    everywhere = Remedy(say("Give every leg a footway."))
    yield Finding("*", "fail", None, None, message, remedies=remedies or [everywhere])


def _surveyed(at: Walked) -> list[Street]:
    return _streets(at) if at.around.known else []


def _unknown(at: Walked) -> Phrase | None:
    return without_survey(at) if at.street.footways else None


@rule(
    "footway.clear",
    say("Obstacle on the footway"),
    unit="m2",
    protects="A building on the footway, or a tree or a post that people cannot get past.",
    method="An obstacle on a footway fails if it covers over 3 m2 of it, stands on a kerb ramp, or leaves no way past "
    "that is as wide as the least footway.",
    values=("footway_least_width",),
    each=_surveyed,
    lacks=_unknown,
)
def footway_clear(at: Walked, street: Street) -> Iterator[Finding]:
    least, ground = at.standard["footway_least_width"], street.footway_area.buffer(-0.005)
    found = clearances((obstacle for obstacle in at.around.obstacles if ground.intersects(obstacle.shape)), ground)
    ramps = shapely.union_all([ramp.face for ramp in street.ramps])
    pinching = street.pinching([one.part for one in found], least)
    blocking = [
        one
        for index, one in enumerate(found)
        if one.part.area > _WIDEST_POST or index in pinching or ramps.intersects(one.part)
    ]
    for one in blocking:
        message = say("{name} blocks the footway, over {size}.", name=one.name, size=one.size)
        yield Finding(one.name, "fail", 0.0, one.part.area or None, message, remedies=[clear(one)])
    if not blocking:
        yield Finding("*", "pass", 0.0, 0.0, say("People can pass every obstacle on the footways."))


WALKING_RULES: tuple[Rule[Walked], ...] = (joined, footway_clear)
