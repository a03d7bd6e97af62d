"""Whether a junction under signals is small enough to work."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_junction
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.junction.parts import approaches, set_turn_radius
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.stop_lines import left_turn_table
from cadgen.words import say


def _signal_approaches(at: MeasuredJunction) -> list[Leg]:
    return approaches(at) if at.site.control == "signal" else []


def _shrink(junction: Junction) -> Iterator[Remedy]:
    least = round_up(junction.standard["truck_radius"] + 1, 1)
    if max((turn.radius for turn in junction.left_turns), default=0) > least + 1e-6:
        yield set_turn_radius(junction, least)
    yield Remedy(say("Square the crossing, or ban its sharpest left turn with lane_use."))


@rule(
    "signal.clearing",
    say("Distance to clear, at most"),
    unit="m",
    protects="A junction so large that it does not clear between phases, and that drivers cannot read.",
    method="Along each path from the stop line, to the last place where it crosses another. Above the general "
    "value it warns.",
    values=("clearing_general", "clearing_limit"),
    each=_signal_approaches,
)
def clearing(at: MeasuredJunction, leg: Leg) -> Iterator[Finding]:
    if not (own := [c.clearing for c in at.junction.conflicts if c.leaving[0] == leg.name and not c.joins]):
        return
    general, longest = at.standard["clearing_general"], max(own)
    yield Finding(
        subject=leg.name,
        status=at_most(longest, general, at.standard["clearing_limit"]),
        required=general,
        provided=longest,
        message=say(
            "Traffic from leg {leg} runs {length:.0f} m from its stop line before it is clear.",
            leg=leg.name,
            length=longest,
        ),
        remedies=_shrink(at.junction),
    )


def _slow_junction(at: MeasuredJunction) -> list[Junction]:
    slow = all(leg.speed <= at.standard["left_turn_radius"] for leg in at.junction.legs)
    return [at.junction] if slow and at.junction.left_turns and left_turn_table(at.site) == "left_turn_radius" else []


@rule(
    "signal.oversized",
    say("Left-turn radius, slow roads"),
    unit="m",
    protects="Slow streets with a highway's left turns, and so with stop lines and crosswalks far from the corner.",
    method="A left turn is driven at about as many km/h as its radius has metres. Where that is no slower than every "
    "road, and the turn holds a stop line back, it warns.",
    values=("urban_left_turn_radius",),
    each=_slow_junction,
)
def oversized(at: MeasuredJunction, junction: Junction) -> Iterator[Finding]:
    radius, speed = max(turn.radius for turn in junction.left_turns), max(leg.speed for leg in junction.legs)
    held = [m.stop.distance for m in junction.mouths.values() if m.stop and m.stop.governing.endswith("left_turn")]
    if held and radius >= speed - 1e-6 and not any(leg.spec.section.road_class for leg in junction.legs):
        smaller = at.standard["urban_left_turn_radius"]
        local = {"class": "local"}
        edits = on_junction(junction, "major", **local) + on_junction(junction, "minor", **local)
        words = say(
            'If these are streets, give them class = "local": their left turns then take {radius:g} m.', radius=smaller
        )
        message = say(
            "Left turns of {radius:.0f} m put the stop lines {distance:.0f} m out, on roads of {speed:g} km/h.",
            radius=radius,
            distance=max(held),
            speed=speed,
        )
        yield Finding("*", "warn", smaller, radius, message, remedies=[Remedy(words, edits)])
