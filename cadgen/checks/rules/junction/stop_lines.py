"""Stop lines, left turns, corners and crosswalks under signals."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

from shapely.geometry.base import BaseGeometry

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_junction, on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.parts import approaches, enlarge_corner, set_turn_radius
from cadgen.checks.terms import CONSTRAINTS
from cadgen.geometry import planar
from cadgen.geometry.roots import least_multiple, round_up
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner, clears, least_return
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.stop_lines import LeftTurn, SignalRules, corner_gap_table, left_turn, left_turn_table
from cadgen.standards import cite
from cadgen.words import say


def _left_turns(at: MeasuredJunction) -> Sequence[LeftTurn]:
    return at.junction.left_turns


def _signal_rules(at: MeasuredJunction) -> list[SignalRules]:
    return _crosswalk_rules(at) if at.site.control == "signal" else []


def _crosswalk_rules(at: MeasuredJunction) -> list[SignalRules]:
    """Where any leg has a crosswalk."""
    return [at.junction.rules] if any(mouth.crossing for mouth in at.junction.mouths.values()) else []


@rule(
    "stop_line.distance",
    say("Stop line"),
    unit="m",
    protects="A stop line so far forward that waiting cars or the crosswalk stand in the way of a turn.",
    method="The furthest of what the corners, the islands and the left turns ask, found by construction.",
    values=("left_turn_radius", "corner_gap", "stop_line_gap"),
    each=approaches,
)
def distance(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    if (stop := at.junction.mouths[leg.name].stop) is None:
        return
    move, least = round_up(stop.required - stop.distance, 0.01), round_up(stop.required, 0.01)
    back = say("Move it back {move:.2f} m, to stop_line = {required:.2f}.", move=move, required=least)
    yield Finding(
        subject=leg.name,
        status=at_least(stop.distance, stop.required),
        required=stop.required,
        provided=stop.distance,
        message=say(
            "The stop line of leg {leg} is {distance:.2f} m from the centre; the {constraint} governs and needs "
            "{required:.2f} m.",
            leg=leg.name,
            distance=stop.distance,
            constraint=CONSTRAINTS[stop.governing],
            required=stop.required,
        ),
        working=[
            say(
                "By the {constraint}: crosswalk's front edge + its width + gap = {front:.2f} + {width:g} + {gap:g} = "
                "{distance:.2f} m",
                constraint=CONSTRAINTS[name],
                front=asked - stop.setback,
                width=stop.crosswalk,
                gap=stop.setback - stop.crosswalk,
                distance=asked,
            )
            for name, asked in stop.constraints.items()
        ],
        remedies=[Remedy(back, on_leg(leg, stop_line=least))],
    )


@rule(
    "stop_line.left_turn_radius",
    say("Left-turn radius"),
    unit="m",
    protects="A left turn too tight to clear the junction at speed, or for a truck to steer.",
    method="The arc along the inner edge of the turn. Down to a truck's least radius, it warns.",
    values=("left_turn_radius", "urban_left_turn_radius", "truck_radius"),
    each=_left_turns,
)
def turn_radius(at: MeasuredJunction, turn: LeftTurn) -> Iterator[Finding]:
    table = left_turn_table(at.site)
    required = at.standard[table]
    yield Finding(
        subject=turn.name,
        status=at_least(turn.radius, required, at.standard["truck_radius"]),
        required=required,
        provided=turn.radius,
        message=say("Left turn {turn} has a radius of {radius:.1f} m.", turn=turn.name, radius=turn.radius),
        remedies=_widen_turn(at.junction, turn, required),
        cites=cite(table),
    )


def _widen_turn(junction: Junction, turn: LeftTurn, required: float) -> Iterator[Remedy]:
    entry, exit_ = junction.leg(turn.entry), junction.leg(turn.exit)
    full = left_turn(entry, exit_, required)
    if full is None or turn.radius >= junction.rules.left_turn_radius - 1e-6:
        yield set_turn_radius(junction, required)
        return
    raised = {island.entry: island for island in junction.islands if island.kerb}
    if any(island.kerb and planar.polygon(island.kerb).intersects(full.room) for island in raised.values()):
        beside = [name for name, island in raised.items() if {name, island.exit} & {turn.entry, turn.exit}]
        words = say('A raised island is in its way. Set island = "hatched" on {legs}.', legs=", ".join(beside))
        yield Remedy(words, tuple(edit for name in beside for edit in on_leg(junction.leg(name), island="hatched")))
        return
    first, second = (round_up(end + junction.rules.setback, 0.1) for end in (full.turn.leaves, full.turn.joins))
    words = say(
        "The islands place these stop lines. Set stop_line = {first:g} on leg {entry} and {second:g} on leg {exit}.",
        first=first,
        second=second,
        entry=turn.entry,
        exit=turn.exit,
    )
    yield Remedy(words, on_leg(entry, stop_line=first) + on_leg(exit_, stop_line=second))


@rule(
    "stop_line.left_turn_path",
    say("Left turn off pavement"),
    unit="m",
    protects="A left turn that cuts across the kerb of an acute corner.",
    method="The length of the turn's arc that lies beyond the kerbs.",
    values=("left_turn_radius",),
    each=_left_turns,
)
def turn_path(at: MeasuredJunction, turn: LeftTurn) -> Iterator[Finding]:
    paved = at.surface.outline.buffer(0.02)
    off = planar.line(turn.turn.curve).difference(paved).length
    yield Finding(
        subject=turn.name,
        status=at_most(off, 0),
        required=0.0,
        provided=off,
        message=say("{off:.1f} m of left turn {turn} lies beyond the kerb.", turn=turn.name, off=off),
        remedies=_bring_turn_on(at.junction, turn, paved),
    )


def _bring_turn_on(junction: Junction, turn: LeftTurn, paved: BaseGeometry) -> Iterator[Remedy]:
    arc = planar.line(turn.turn.curve)
    for corner in (corner for corner in junction.corners if corner.radius and corner.verge().intersects(arc)):
        if least := least_return(
            corner.entry, corner.exit, corner.radius or 1, partial(clears, [arc]), junction.standard
        ):
            yield enlarge_corner(corner, least.radius)

    def fits(less: float) -> bool:
        tighter = left_turn(junction.leg(turn.entry), junction.leg(turn.exit), turn.radius - less)
        return tighter is not None and paved.covers(planar.line(tighter.turn.curve))

    less = least_multiple(fits, 1, 1, turn.radius - 1) or turn.radius - 1
    yield set_turn_radius(junction, math.floor(turn.radius - less + 1e-6))


def _signal_corners(at: MeasuredJunction) -> Sequence[Corner]:
    return at.junction.corners if at.site.control == "signal" else ()


@rule(
    "stop_line.corner_radius",
    say("Corner radius, at most"),
    unit="m",
    protects="Right turns that cross the crosswalks too fast.",
    method="The kerb radius of each corner that has a right turn and no slip lane. A larger one warns.",
    values=("signal_corner_radius",),
    each=_signal_corners,
)
def corner_radius(at: MeasuredJunction, corner: Corner) -> Iterator[Finding]:
    junction, largest = at.junction, at.standard["signal_corner_radius"]
    turning = any(m.entry is corner.entry and m.exit is corner.exit and m.move == "R" for m in junction.movements)
    if not (corner.radius and turning) or junction.slip(corner.entry):
        return
    tighten = say(
        "Set corner_radius = {radius:g} on leg {leg}; the left turn round it may then need a smaller radius.",
        radius=largest,
        leg=corner.entry.name,
    )
    yield Finding(
        subject=corner.name,
        status=at_most(corner.radius, largest, math.inf),
        required=largest,
        provided=corner.radius,
        message=say(
            "Corner {corner} has a radius of {radius:g} m; above {largest:g} m right turns cross the "
            "crosswalks too fast.",
            corner=corner.name,
            radius=corner.radius,
            largest=largest,
        ),
        remedies=[Remedy(tighten, on_leg(corner.entry, corner_radius=largest))],
    )


@rule(
    "stop_line.corner_gap",
    say("Kerb between crosswalks"),
    unit="m",
    protects="A right-turning vehicle that blocks one crosswalk while it waits at the next.",
    method="The kerb left between adjacent crosswalks. The value for minor streets warns, unless both "
    "roads are local streets or collectors.",
    values=("corner_gap", "corner_gap_constrained"),
    each=_signal_rules,
)
def corner_gap(at: MeasuredJunction, rules: SignalRules) -> Iterator[Finding]:
    table = corner_gap_table(at.site)
    required = at.standard[table]
    lengthen = say("Set stop_line.corner_gap = {gap:g}.", gap=required)
    yield Finding(
        subject="*",
        status=at_least(rules.corner_gap, required, at.standard["corner_gap_constrained"]),
        required=required,
        provided=rules.corner_gap,
        message=say("A right-turning vehicle has {gap:g} m to wait in between crosswalks.", gap=rules.corner_gap),
        remedies=[Remedy(lengthen, on_junction(at.junction, "stop_line", corner_gap=required))],
        cites=cite(table),
    )


@rule(
    "stop_line.crosswalk",
    say("Crosswalk width"),
    unit="m",
    protects="A crosswalk too narrow for people to pass, or for drivers to notice.",
    method="Its width along the road.",
    values=("crosswalk_least_width",),
    each=_crosswalk_rules,
)
def crosswalk_width(at: MeasuredJunction, rules: SignalRules) -> Iterator[Finding]:
    least = at.standard["crosswalk_least_width"]
    widen = say("Set stop_line.crosswalk_width = {width:g}.", width=least)
    yield Finding(
        subject="*",
        status=at_least(rules.crosswalk_width, least),
        required=least,
        provided=rules.crosswalk_width,
        message=say("The crosswalks are {width:g} m wide.", width=rules.crosswalk_width),
        remedies=[Remedy(widen, on_junction(at.junction, "stop_line", crosswalk_width=least))],
    )
