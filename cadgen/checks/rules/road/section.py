"""The width of a road's lanes, on the straight and on a curve."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.roads import Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import on_way, road_words, whole
from cadgen.checks.terms import VEHICLES
from cadgen.config.keys.common import lane_table, shoulder_table
from cadgen.solve.curves import lane_on_curve, off_tracking
from cadgen.standards import cite
from cadgen.words import say

_WIDEST_TYPED = 6.0
"""A config cannot give a wider lane."""


def _may_be_street(way: Way) -> bool:
    return way.section.urban or (way.section.road_class is None and way.kind in ("leg", "crossroad"))


@rule(
    "section.lane_width",
    say("Lane width"),
    unit="m",
    protects="Lanes too narrow for the road's speed, in which trucks cannot keep to their own side.",
    method="The width of a through lane. Down to the limit, it warns. The limit is less on a street, and on a "
    "junction's road that has no class and so may be one.",
    values=("lane_width", "urban_lane_width", "ramp_lane_width", "lane_width_limit", "urban_lane_width_limit"),
    each=whole,
)
def lane_width(way: Way, _: Way) -> Iterator[Finding]:
    table, width = "ramp_lane_width" if way.is_ramp else lane_table(way.section.road_class), way.section.lane_width
    column = 0 if way.is_ramp else way.speed
    required = way.standard.at(table, column)
    limit = way.standard.at("urban_lane_width_limit" if _may_be_street(way) else "lane_width_limit", way.speed)
    yield Finding(
        subject=way.name,
        status=at_least(width, required, limit),
        required=required,
        provided=width,
        message=say(
            "The lanes of {road} are {width:g} m wide; {speed:g} km/h needs {required:g} m.",
            road=road_words(way),
            width=width,
            speed=way.speed,
            required=required,
        ),
        remedies=[Remedy(say("Set lane_width = {width:g}.", width=required), on_way(way, lane_width=required))],
        cites=cite(table, at=column),
    )


def _turn_lane_widths(way: Way) -> list[float]:
    return [way.turn_lane_width] if way.turn_lane_width else []


@rule(
    "section.turn_lane_width",
    say("Turning lane width"),
    unit="m",
    protects="A turning lane so narrow that a truck waiting in it stands in the through lane.",
    method="The width of the added lanes, where they have one of their own.",
    values=("turn_lane_least_width",),
    each=_turn_lane_widths,
)
def turn_lane_width(way: Way, width: float) -> Iterator[Finding]:
    least = way.standard["turn_lane_least_width"]
    narrowest = way.standard.at("lane_width_limit", way.standard["turning_speed"])
    message = say("The turning lanes of {road} are {width:g} m wide.", road=road_words(way), width=width)
    widen = Remedy(say("Set turn_lane_width = {width:g}.", width=least), on_way(way, turn_lane_width=least))
    yield Finding(way.name, at_least(width, least, narrowest), least, width, message, remedies=[widen])


def _tight_curves(way: Way) -> list[tuple[float, float]]:
    """The chainage and radius of the tight curve whose lanes have least to spare."""
    tight = [(at, abs(radius)) for at, radius in way.apexes if abs(radius) <= way.standard["widening_radius"]]

    def spare(curve: tuple[float, float]) -> tuple[float, float]:
        chainage, radius = curve
        return round(way.narrowest_lane(chainage) - lane_on_curve(way.vehicles, radius, way.standard)[1], 3), radius

    return [min(tight, key=spare)] if tight else []


@rule(
    "section.widening",
    say("Lane width on a curve"),
    unit="m",
    protects="A curve on which the rear of a long vehicle runs outside its lane.",
    method="The lane as drawn in the middle of each tight curve, against the width and off-tracking of an articulated "
    "truck, or at a junction of its design vehicles. Less warns; away from a junction, a lane that cannot hold the "
    "vehicle even with the shoulder beside it fails.",
    values=("widening_radius", "widening_clearance"),
    each=_tight_curves,
)
def widening(way: Way, curve: tuple[float, float]) -> Iterator[Finding]:
    chainage, radius = curve
    vehicle, required = lane_on_curve(way.vehicles, radius, way.standard)
    inside, width = off_tracking(vehicle, radius), way.narrowest_lane(chainage)
    message = say(
        "At {chainage} on {road}, on a radius of {radius:.0f} m, the {vehicle} needs a lane of {required:g} m and has "
        "{width:g} m.",
        chainage=way.label(chainage),
        road=road_words(way),
        radius=radius,
        vehicle=VEHICLES[vehicle.name],
        required=required,
        width=width,
    )
    working = say(
        "Width + off-tracking + clearance = {width:g} + {inside:.2f} + {spare:g}",
        width=vehicle.width,
        inside=inside,
        spare=way.standard["widening_clearance"],
    )
    widen = Remedy(say('Set curve_widening = "auto".'), on_way(way, curve_widening="auto"))
    if way.surfacing.keys.widens_curves:
        widen = Remedy(
            say("Set lane_width = {width:g}.", width=required), on_way(way, lane_width=min(required, _WIDEST_TYPED))
        )
    limit = 0 if way.kind == "leg" else vehicle.width + inside - way.section.shoulder
    yield Finding(way.name, at_least(width, required, limit), required, width, message, [working], [widen])


def _edges(way: Way) -> list[str]:
    """Only a fast road's are judged, since a street or a minor road may have kerbs in their place."""
    if way.is_ramp:
        return ["shoulder"]
    return ["shoulder", "marginal_strip"] if way.kind == "mainline" and not way.section.urban else []


@rule(
    "section.shoulder",
    say("Paved edge"),
    unit="m",
    protects="A fast road with nowhere to stop, or with its lanes hard against the barrier.",
    method="The right shoulder of a mainline or a ramp, and a mainline's marginal strip. Less than is usual warns; "
    "less than a marginal strip's least width fails.",
    values=("shoulder_divided", "shoulder_collector", "ramp_right_shoulder", "marginal_strip", "least_paved_edge"),
    each=_edges,
)
def paved_edge(way: Way, part: str) -> Iterator[Finding]:
    section = way.section
    if way.is_ramp:
        table, column = "ramp_right_shoulder", 0.0
    elif part == "shoulder":
        table, column = shoulder_table(section.road_class, way.speed, section.median, way.standard), way.speed
    else:
        table, column = part, way.speed
    required, width = way.standard.at(table, column), getattr(way.section, part)
    name = say("right shoulder") if part == "shoulder" else say("marginal strip")
    yield Finding(
        subject=f"{way.name} {part.removeprefix('marginal_')}",
        status=at_least(width, required, min(way.standard["least_paved_edge"], required)),
        required=required,
        provided=width,
        message=say("The {part} of {road} is {width:g} m wide.", part=name, road=road_words(way), width=width),
        remedies=[Remedy(say("Set {key} = {value:g}.", key=part, value=required), on_way(way, **{part: required}))],
        cites=cite(table, at=column),
    )


def _typed_crossfalls(way: Way) -> list[float]:
    given = way.surfacing.keys.crossfall
    return [given] if given is not None and "crossfall" in way.typed.keys.model_fields_set else []


@rule(
    "section.crossfall",
    say("Crossfall"),
    unit="%",
    protects="A road too flat to shed water, or so steep across that vehicles drift.",
    method="A crossfall that was typed. Outside the usual range it warns, and over twice the most it fails.",
    values=("crossfall_least", "crossfall_most"),
    each=_typed_crossfalls,
)
def crossfall(way: Way, given: float) -> Iterator[Finding]:
    least, most, usual = way.standard["crossfall_least"], way.standard["crossfall_most"], way.standard["crossfall"]
    status = at_least(given, least, 0) if given < least else at_most(given, most, 2 * most)
    message = say("The crossfall of {road} is {given:g}%.", road=road_words(way), given=given)
    mend = Remedy(say("Set {key} = {value:g}.", key="crossfall", value=usual), on_way(way, crossfall=usual))
    yield Finding(way.name, status, least if given < least else most, given, message, remedies=[mend])
