"""What a roundabout must meet in an interchange, beyond the rules for one alone."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.ramp_ring import MeasuredRampRing
from cadgen.checks.remedies import under
from cadgen.checks.rule import Finding, rule
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.meetings import INNER
from cadgen.layouts.roundabout.ring import Arm
from cadgen.standards import cite
from cadgen.words import say

_OFFSET_STEP = 10
"""A remedy moves a ring to a multiple of so many metres."""


def _moved_out(at: MeasuredRampRing, by: float) -> Remedy:
    crossroad = at.network.crossroad
    assert crossroad
    now = abs(crossroad.way.road.chainage(at.meeting.centre) - crossroad.own)
    offset = round_up(now + by, _OFFSET_STEP)
    words = say("Set crossroad.junction_offset = {offset:g}.", offset=offset)
    return Remedy(words, under(("crossroad",), junction_offset=offset))


def _inner_arm(at: MeasuredRampRing) -> list[Arm]:
    return [arm for arm in at.ring.arms if arm.leg.name == INNER]


@rule(
    "roundabout.bridge",
    say("Distance to the bridge"),
    unit="m",
    protects="A ring, a splitter island or a crosswalk that stands on the bridge or under it.",
    method="Along the crossroad, from the ring's centre to the nearest corner of the deck. Within the splitter "
    "island's length it fails. Within the taper beyond that it warns, since the bridge must then vary in width.",
    values=("ring_splitter_length", "abutment_setback"),
    each=_inner_arm,
)
def bridge(at: MeasuredRampRing, arm: Arm) -> Iterator[Finding]:
    if (distance := at.to_bridge) is None:
        return
    needed = arm.leg.taper_end
    message = say(
        "The bridge is {distance:.1f} m from the ring's centre. The splitter island ends at {core:g} m, and the taper "
        "at {taper:g} m.",
        distance=distance,
        core=arm.core,
        taper=needed,
    )
    status = at_least(distance, needed, arm.core)
    yield Finding("*", status, needed, distance, message, remedies=[_moved_out(at, needed - distance)])


def _entries(at: MeasuredRampRing) -> list[Arm]:
    return at.ring.entries


@rule(
    "roundabout.bridge_sight",
    say("Sight past the bridge"),
    unit="m",
    protects="A parapet, an abutment or a ramp's barrier that hides the give-way line, or the traffic to give way to.",
    method="Each entry's views of its line, of the ring and of the entry upstream, in plan. They may not cross a "
    "ramp's barrier, nor the mainline's edges beyond the parapets. The worst view is judged.",
    values=("stopping_sight", "urban_sight", "ring_sight_setback", "ring_sight_time", "parapet_width"),
    each=_entries,
)
def bridge_sight(at: MeasuredRampRing, arm: Arm) -> Iterator[Finding]:
    own = (seen for seen in at.past_walls if seen.look.leg == arm.leg.name)
    seen = min(own, key=lambda seen: (seen.available - seen.look.run.length, -seen.available))
    needed, what = seen.look.run.length, say("Approach of leg {leg}", leg=arm.leg.name)
    if seen.look.kind != "approach":
        what = say("From leg {leg} to the traffic on its left", leg=arm.leg.name)
    message = seen.words(what)
    remedies = [_moved_out(at, needed - seen.available), Remedy(say("Set the barrier or the abutment further back."))]
    cites = cite(arm.leg.sight_table(at.standard), at=arm.leg.speed)
    cites += cite("ring_sight_setback", "ring_sight_time", "parapet_width")
    status = at_least(seen.available, needed)
    yield Finding(arm.leg.name, status, needed, seen.available, message, remedies=remedies, cites=cites)
