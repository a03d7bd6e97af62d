"""The checks of a junction under signals."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from cadgen.geometry import planar
from cadgen.geometry.roots import least_multiple, round_up
from cadgen.layouts.checks import Check, at_least, at_most
from cadgen.layouts.intersection.corners import clears, least_return
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.signals import LeftTurn, SignalStop, left_turn
from cadgen.layouts.intersection.surface import Surface
from cadgen.standards import weakest
from cadgen.words import Phrase, say

CONSTRAINTS = {
    "corner": say("corner"),
    "island": say("island"),
    "own_left_turn": say("own left turn"),
    "arriving_left_turn": say("arriving left turn"),
}


def signal_checks(junction: Junction, surface: Surface) -> Iterator[Check]:
    if junction.site.control != "signal":
        return
    for leg in junction.legs:
        if leg.entry.lanes and (stop := junction.mouths[leg.name].stop):
            yield _stop_check(junction, leg, stop)
    for turn in junction.left_turns:
        yield _turn_radius_check(junction, turn)
        yield _turn_path_check(junction, surface, turn)
    yield from _corner_checks(junction)
    yield from _rule_checks(junction)


def _stop_check(junction: Junction, leg: Leg, stop: SignalStop) -> Check:
    rules = junction.rules
    return Check(
        id="stop_line.distance",
        title=say("Stop line"),
        subject=leg.name,
        status=at_least(stop.distance, stop.required),
        required=stop.required,
        provided=stop.distance,
        unit="m",
        basis=weakest(*map(junction.standard.basis, ("left_turn_radius", "corner_gap", "stop_line_gap"))),
        message=say(
            "The stop line of leg {leg} is {distance:.2f} m from the centre; the {constraint} governs and needs "
            "{required:.2f} m.",
            leg=leg.name,
            distance=stop.distance,
            constraint=CONSTRAINTS[stop.governing],
            required=stop.required,
        ),
        working=tuple(
            say(
                "By the {constraint}: crosswalk's front edge + its width + gap = {front:.2f} + {width:g} + {gap:g} = "
                "{distance:.2f} m",
                constraint=CONSTRAINTS[name],
                front=distance - rules.setback,
                width=rules.crosswalk_width,
                gap=rules.setback - rules.crosswalk_width,
                distance=distance,
            )
            for name, distance in stop.constraints.items()
        ),
        remedies=(
            say(
                "Move it back {move:.2f} m, to stop_line = {required:.2f}.",
                move=round_up(stop.required - stop.distance, 0.01),
                required=round_up(stop.required, 0.01),
            ),
        ),
    )


def _turn_radius_check(junction: Junction, turn: LeftTurn) -> Check:
    standard, radius = junction.standard, turn.turn.curve.elements[0].radius
    required = standard["left_turn_radius"]
    remedy = say("Set stop_line.left_turn_radius = {radius:g}.", radius=required)
    full = left_turn(junction.leg(turn.entry), junction.leg(turn.exit), required)
    if full and radius < junction.rules.left_turn_radius - 1e-6:
        remedy = say(
            "The islands place these stop lines. Set stop_line = {first:g} on leg {entry} and {second:g} on leg "
            "{exit}.",
            first=round_up(full.turn.leaves + junction.rules.setback, 0.1),
            second=round_up(full.turn.joins + junction.rules.setback, 0.1),
            entry=turn.entry,
            exit=turn.exit,
        )
    return Check(
        id="stop_line.left_turn_radius",
        title=say("Left-turn radius"),
        subject=turn.name,
        status=at_least(radius, required, standard["truck_radius"]),
        required=required,
        provided=radius,
        unit="m",
        basis=standard.basis("left_turn_radius"),
        message=say("Left turn {turn} has a radius of {radius:.1f} m.", turn=turn.name, radius=radius),
        remedies=(remedy,),
    )


def _turn_path_check(junction: Junction, surface: Surface, turn: LeftTurn) -> Check:
    paved = surface.outline.buffer(0.02)
    arc, radius = planar.line(turn.turn.curve), turn.turn.curve.elements[0].radius
    off = arc.difference(paved).length
    remedies: list[Phrase] = []
    if off:
        for corner in junction.corners:
            blocks = corner.radius and corner.verge().intersects(arc)
            if blocks and (
                least := least_return(
                    corner.entry, corner.exit, corner.radius or 1, partial(clears, [arc]), junction.standard
                )
            ):
                remedies.append(
                    say("Enlarge corner {corner} to {radius:g} m.", corner=corner.name, radius=least.radius)
                )

        def fits(less: float) -> bool:
            tighter = left_turn(junction.leg(turn.entry), junction.leg(turn.exit), radius - less)
            return tighter is not None and paved.covers(planar.line(tighter.turn.curve))

        less = least_multiple(fits, 1, 1, radius - 1) or radius - 1
        remedies.append(say("Set stop_line.left_turn_radius = {radius:g}.", radius=math.floor(radius - less + 1e-6)))
    return Check(
        id="stop_line.left_turn_path",
        title=say("Left turn off pavement"),
        subject=turn.name,
        status=at_most(off, 0),
        required=0.0,
        provided=off,
        unit="m",
        basis=junction.standard.basis("left_turn_radius"),
        message=say("{off:.1f} m of left turn {turn} lies beyond the kerb.", turn=turn.name, off=off),
        remedies=tuple(remedies),
    )


def _corner_checks(junction: Junction) -> Iterator[Check]:
    largest = junction.standard["signal_corner_radius"]
    for corner in junction.corners:
        turning = any(m.entry is corner.entry and m.exit is corner.exit and m.move == "R" for m in junction.movements)
        if corner.radius and turning and not junction.slip(corner.entry):
            yield Check(
                id="stop_line.corner_radius",
                title=say("Corner radius, at most"),
                subject=corner.name,
                status=at_most(corner.radius, largest, math.inf),
                required=largest,
                provided=corner.radius,
                unit="m",
                basis=junction.standard.basis("signal_corner_radius"),
                message=say(
                    "Corner {corner} has a radius of {radius:g} m; above {largest:g} m right turns cross the "
                    "crosswalks too fast.",
                    corner=corner.name,
                    radius=corner.radius,
                    largest=largest,
                ),
                remedies=(
                    say(
                        "Set corner_radius = {radius:g} on leg {leg}; the left turn round it may then need a smaller "
                        "radius.",
                        radius=largest,
                        leg=corner.entry.name,
                    ),
                ),
            )


def _rule_checks(junction: Junction) -> Iterator[Check]:
    rules, standard = junction.rules, junction.standard
    yield Check(
        id="stop_line.corner_gap",
        title=say("Kerb between crosswalks"),
        subject="*",
        status=at_least(rules.corner_gap, standard["corner_gap"], standard["corner_gap_constrained"]),
        required=standard["corner_gap"],
        provided=rules.corner_gap,
        unit="m",
        basis=standard.basis("corner_gap"),
        message=say("A right-turning vehicle has {gap:g} m to wait in between crosswalks.", gap=rules.corner_gap),
        remedies=(say("Set stop_line.corner_gap = {gap:g}.", gap=standard["corner_gap"]),),
    )
    least = standard["crosswalk_least_width"]
    yield Check(
        id="stop_line.crosswalk",
        title=say("Crosswalk width"),
        subject="*",
        status=at_least(rules.crosswalk_width, least),
        required=least,
        provided=rules.crosswalk_width,
        unit="m",
        basis=standard.basis("crosswalk_least_width"),
        message=say("The crosswalks are {width:g} m wide.", width=rules.crosswalk_width),
        remedies=(say("Set stop_line.crosswalk_width = {width:g}.", width=least),),
    )
