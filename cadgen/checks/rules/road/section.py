"""The width of a road's lanes, on the straight and on a curve."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.roads import Bend, Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import on_way, road_words, whole
from cadgen.checks.terms import VEHICLES
from cadgen.geometry.roots import round_up
from cadgen.solve.curves import off_tracking
from cadgen.solve.tracking import Vehicle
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
    values=("lane_width", "ramp_lane_width", "lane_width_limit", "urban_lane_width_limit"),
    each=whole,
)
def lane_width(way: Way, _: Way) -> Iterator[Finding]:
    table, width = "ramp_lane_width" if way.is_ramp else "lane_width", way.section.lane_width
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


def _tight_curves(way: Way) -> list[Bend]:
    tightest = min(way.bends, key=lambda bend: bend.radius, default=None)
    return [tightest] if tightest and tightest.radius <= way.standard["widening_radius"] else []


@rule(
    "section.widening",
    say("Lane width on a curve"),
    unit="m",
    protects="A curve on which the rear of a long vehicle runs outside its lane.",
    method="The lane, against the width and off-tracking of an articulated truck, or at a junction of its design "
    "vehicles, on the tightest curve. It warns, since widening along a curve is not drawn.",
    values=("widening_radius", "widening_clearance"),
    each=_tight_curves,
)
def widening(way: Way, bend: Bend) -> Iterator[Finding]:
    vehicles = (Vehicle.named(name, way.standard) for name in way.vehicles)
    vehicle = max(vehicles, key=lambda one: one.width + off_tracking(one, bend.radius))
    inside, spare = off_tracking(vehicle, bend.radius), way.standard["widening_clearance"]
    required, width = round_up(vehicle.width + inside + spare, 0.05), way.section.lane_width
    message = say(
        "At {chainage} on {road}, on a radius of {radius:.0f} m, the {vehicle} needs a lane of {required:g} m and has "
        "{width:g} m.",
        chainage=way.label(bend.chainage),
        road=road_words(way),
        radius=bend.radius,
        vehicle=VEHICLES[vehicle.name],
        required=required,
        width=width,
    )
    working = say(
        "Width + off-tracking + clearance = {width:g} + {inside:.2f} + {spare:g}",
        width=vehicle.width,
        inside=inside,
        spare=spare,
    )
    widen = say(
        "Widen each lane by {more:.2f} m on the curve, which is not drawn, or to {required:g} m throughout.",
        more=required - width,
        required=required,
    )
    edits = on_way(way, lane_width=required) if required <= _WIDEST_TYPED else ()
    yield Finding(way.name, at_least(width, required, 0), required, width, message, [working], [Remedy(widen, edits)])
