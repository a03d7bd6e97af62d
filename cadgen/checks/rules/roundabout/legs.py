"""How a roundabout's legs lie against each other, in plan and in level."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.site import SEARCHED
from cadgen.checks.rule import Finding, rule
from cadgen.layouts.roundabout.kerbs import Corner
from cadgen.layouts.roundabout.ring import Roundabout
from cadgen.words import Phrase, say


def _curved(at: MeasuredRoundabout) -> list[Corner]:
    return [corner for corner in at.ring.corners if corner.entry.spec.axis or corner.exit.spec.axis]


@rule(
    "roundabout.converging",
    say("Legs that meet again"),
    unit="",
    protects="Two legs that run into each other just beyond the drawing.",
    method="Each two neighbouring legs, of which one is curved, are followed to 300 m. If they overlap, it warns.",
    basis="user",
    each=_curved,
)
def converging(_: MeasuredRoundabout, corner: Corner) -> Iterator[Finding]:
    one, other = corner.entry.road.band(0, corner.leaves, SEARCHED), corner.exit.road.band(0, corner.joins, SEARCHED)
    if one.intersects(other):
        message = say("The legs of corner {corner} run into each other beyond the drawing.", corner=corner.name)
        part = Remedy(say("Give them alignments that keep apart."))
        yield Finding(corner.name, "warn", None, None, message, remedies=[part])


def _ungraded(_: MeasuredRoundabout) -> Phrase:
    return say("The ring's levels, crossfall and drainage are not designed, and sight across it meets no crest.")


def _graded(at: MeasuredRoundabout) -> list[Roundabout]:
    return [at.ring] if sum(bool(leg.spec.profile) for leg in at.ring.legs) > 1 else []


@rule(
    "roundabout.levels",
    say("Levels of the ring"),
    unit="%",
    protects="Legs that reach the ring at heights which no drivable ring can join.",
    method="The grade along the ring's edge between each two neighbouring legs that have heights. Over the most "
    "that is usual, it warns. The surface itself is not designed.",
    values=("ring_grade",),
    each=_graded,
    lacks=_ungraded,
)
def levels(at: MeasuredRoundabout, ring: Roundabout) -> Iterator[Finding]:
    most = at.standard["ring_grade"]
    for corner in ring.corners:
        if (one := corner.entry.spec.profile) and (other := corner.exit.spec.profile):
            run = math.radians(corner.entry.angle_to(corner.exit)) * ring.radius
            grade = 100 * abs(one.height(ring.radius) - other.height(ring.radius)) / run
            message = say(
                "Round corner {corner}, the ring must climb or fall at {grade:.1f}%.", corner=corner.name, grade=grade
            )
            meet = Remedy(say("Bring the legs' profiles nearer to one level at the ring."))
            yield Finding(corner.name, at_most(grade, most, math.inf), most, grade, message, remedies=[meet])
