"""A junction's crosswalks and U-turn openings, and the cycle lanes that its turning vehicles pass."""

from __future__ import annotations

import math
from collections.abc import Iterator

import shapely

from cadgen.checks.check import Remedy, Status, at_least, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.missing import NO_VEHICLE, without_flows
from cadgen.checks.remedies import on_junction, on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.u_turns import turning_circle, turning_room
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.street.crossings import has_many_lanes
from cadgen.standards import cite
from cadgen.words import Phrase, say

_WAITING = 30.0
"""Riders wait, or are passed, along so many metres of their lane behind a line or a crosswalk."""
_BESIDE = 10.0
"""A leg's cycle lanes lie within so many metres of its kerbs."""
_BRUSHED = 0.05
"""A vehicle that comes no further than this into a cycle lane only brushes its line."""


def _crossed_legs(at: MeasuredJunction) -> list[Leg]:
    return [leg for leg in at.junction.legs if at.junction.mouths[leg.name].crossing]


def _has_refuge(junction: Junction, leg: Leg) -> bool:
    island = junction.refuge(leg)
    return island is not None and island[0] >= junction.standard["refuge_width"] - 1e-6


def _longest_stage(junction: Junction, leg: Leg) -> float:
    """Across the traffic's lanes, from a kerb or an island to the next."""
    ends_on_island = any(island.kerb and island.exit == leg.name for island in junction.islands)
    is_held = junction.mouths[leg.name].stop is not None
    near = leg.entry.edges[junction.lanes_at_line(leg) if is_held else -1]
    far = (leg.exit if ends_on_island and is_held else leg.whole_exit).edges[-1]
    if _has_refuge(junction, leg):
        return max((near - leg.entry.edges[0])(0), (leg.exit.edges[0] - far)(0))
    return (near - far)(0)


@rule(
    "crossing.refuge",
    say("Crossing length, at most"),
    unit="m",
    protects="People caught in the middle of a wide road, with nowhere to wait.",
    method="Across the leg's traffic lanes at its crosswalk, or the longer way from its refuge. A longer one warns. "
    "An arterial of six lanes or more fails if it has no refuge.",
    values=("longest_crossing", "refuge_width", "refuge_lanes"),
    each=_crossed_legs,
)
def refuge(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    length, most = _longest_stage(at.junction, leg), at.standard["longest_crossing"]
    status: Status = at_most(length, most, math.inf)
    message = say("The crosswalk on leg {leg} crosses {length:.1f} m with no refuge.", leg=leg.name, length=length)
    remedy = Remedy(say("Set refuge = true on leg {leg}.", leg=leg.name), on_leg(leg, refuge=True))
    cites = cite("longest_crossing")
    if _has_refuge(at.junction, leg):
        message = say(
            "The crosswalk on leg {leg} crosses up to {length:.1f} m from its refuge.", leg=leg.name, length=length
        )
    elif leg.two_way and has_many_lanes(leg.spec, at.standard):
        status, cites = "fail", cite("refuge_lanes")
    if _has_refuge(at.junction, leg) or not leg.two_way:
        remedy = Remedy(say("Take a lane away, or take the right turn behind an island."))
    yield Finding(leg.name, status, most, length, message, remedies=[remedy], cites=cites)


def _timed_legs(at: MeasuredJunction) -> list[Leg]:
    return _crossed_legs(at) if at.study and at.junction.walks else []


def _untimed(at: MeasuredJunction) -> Phrase | None:
    return without_flows(at) if at.junction.walks else None


@rule(
    "crossing.time",
    say("Time to cross"),
    unit="s",
    protects="People who are still on a crosswalk when traffic is released across it.",
    method="The green and intergreen of the phases in which only turning traffic, which gives way, meets the crosswalk "
    "or one side of its refuge. Too little to set off and cross warns, and too little to cross at all fails.",
    values=("walking_speed", "walking_start"),
    each=_timed_legs,
    lacks=_untimed,
)
def time_to_cross(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    assert at.study is not None
    plan, standard = at.study.built.phases, at.standard
    walk = min(
        (own for own in at.junction.walks if own.leg == leg.name), key=lambda own: own.has(plan) - own.needs(standard)
    )
    needs, has = walk.needs(standard), walk.has(plan)
    message = say(
        "People on leg {leg} need {needs:.1f} s to set off and cross {length:.1f} m, and the signals give {has:.1f} s.",
        leg=leg.name,
        needs=needs,
        length=walk.length,
        has=has,
    )
    working = say(
        "t = {start:g} + {length:.1f} / {speed:g} = {needs:.1f} s",
        start=standard["walking_start"],
        length=walk.length,
        speed=standard["walking_speed"],
        needs=needs,
    )
    retime = say("Set crosswalks = true on leg {leg}, so that the greens are timed for people.", leg=leg.name)
    remedy = (
        Remedy(say("Give people a phase of their own."))
        if walk.designed or not has
        else Remedy(retime, on_leg(leg, crosswalks=True))
    )
    yield Finding(
        leg.name, at_least(has, needs, walk.crossing_time(standard)), needs, has, message, [working], [remedy]
    )


def _u_turns(at: MeasuredJunction) -> list[Leg]:
    return [at.junction.leg(name) for name in at.junction.u_turns]


@rule(
    "median.u_turn",
    say("Room for a U-turn"),
    unit="m",
    protects="A U-turn opening in which a car must reverse, or mount the far kerb or its cycle lane.",
    method="From the right of the innermost lane in to the far side of the lanes out, against the width that a car "
    "sweeps at full lock. No longer vehicle is judged.",
    values=("car_radius", "kerb_clearance"),
    each=_u_turns,
)
def u_turn(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    room, needed = turning_room(leg), turning_circle(at.standard)
    message = say(
        "A car that turns back on leg {leg} has {room:.1f} m, and needs {needed:.1f} m.",
        leg=leg.name,
        room=room,
        needed=needed,
    )
    close = Remedy(
        say("Widen the median, or set u_turn = false on leg {leg}.", leg=leg.name), on_leg(leg, u_turn=False)
    )
    yield Finding(leg.name, at_least(room, needed), needed, room, message, remedies=[close])


def _open_crossings(at: MeasuredJunction) -> list[Leg]:
    """Whose traffic stops for nothing else."""
    if at.site.control == "signal":
        return []
    return [leg for leg in _crossed_legs(at) if not at.junction.holds(leg) and (leg.major or leg.entry.lanes)]


@rule(
    "crossing.signals",
    say("Speed at a crosswalk"),
    unit="km/h",
    protects="A crosswalk with no signals on a road so fast or so wide that drivers will not stop for it.",
    method="On a leg whose traffic has no line: the design speed, and the lanes each way. Too much of either warns.",
    values=("crosswalk_open_speed", "crosswalk_open_lanes"),
    each=_open_crossings,
)
def signals(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    fastest, most = at.standard["crosswalk_open_speed"], at.standard["crosswalk_open_lanes"]
    lanes = max(leg.spec.lanes_in, leg.spec.lanes_out)
    message = say(
        "The crosswalk on leg {leg} has no signals, and crosses {lanes} lane(s) one way at {speed:g} km/h. Up to "
        "{most:g} lanes and {fastest:g} km/h need none.",
        leg=leg.name,
        lanes=lanes,
        speed=leg.speed,
        most=most,
        fastest=fastest,
    )
    status = "warn" if lanes > most else at_most(leg.speed, fastest, math.inf)
    control = Remedy(say("Use signals."), on_junction(at.junction, control="signal"))
    yield Finding(leg.name, status, fastest, leg.speed, message, remedies=[control])


def _cycled_legs(at: MeasuredJunction) -> list[Leg]:
    return [leg for leg in at.junction.legs if leg.spec.section.cycle_lane and at.drives]


def _undriven(at: MeasuredJunction) -> Phrase | None:
    return NO_VEHICLE if not at.drives and any(leg.spec.section.cycle_lane for leg in at.junction.legs) else None


@rule(
    "cycle.overrun",
    say("Cycle lane overrun"),
    unit="m2",
    protects="Riders who are swept by a turning truck where they wait, or where they leave the junction.",
    method="The ground that the design vehicles sweep, on each leg's cycle lanes behind its line and its crosswalk. "
    "Any warns. Within the junction, traffic must cross the cycle lanes.",
    basis="user",
    each=_cycled_legs,
    lacks=_undriven,
)
def overrun(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    start = at.junction.clear_of_crossing(leg)
    lanes = shapely.union_all(list(at.surface.cycle_lanes)) & leg.road.band(_BESIDE, start, start + _WAITING)
    own = [drive.envelope for drive in at.drives if leg.name in (drive.movement.entry.name, drive.movement.exit.name)]
    area = round((shapely.union_all(own) & lanes.buffer(-_BRUSHED)).area, 1)
    message = say("Turning vehicles sweep {area:g} m2 of the cycle lanes of leg {leg}.", area=area, leg=leg.name)
    ease = Remedy(say("Enlarge the corners beside it, or give its cycle lanes a separator."))
    yield Finding(leg.name, at_most(area, 0, math.inf), 0.0, area, message, remedies=[ease])
