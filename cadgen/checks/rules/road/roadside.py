"""The widths of a road's footways and cycle lanes, and what parts those from the traffic."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.roads import Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import on_way, road_words
from cadgen.standards import cite
from cadgen.words import say


def _walked(way: Way) -> list[Way]:
    return [way] if way.section.footway or (way.section.urban and not way.free_flowing) else []


def _cycled(way: Way) -> list[Way]:
    return [way] if way.section.cycle_lane else []


@rule(
    "footway.width",
    say("Footway width"),
    unit="m",
    protects="A street on which people must walk in the road, or cannot pass a wheelchair.",
    method="The width of each road's footway. A street that has none warns, unless ramps leave or join it.",
    values=("footway_least_width",),
    each=_walked,
)
def footway_width(way: Way, _: Way) -> Iterator[Finding]:
    width, least = way.section.footway, way.standard["footway_least_width"]
    message = say("The footways of {road} are {width:g} m wide.", road=road_words(way), width=width)
    widen = Remedy(say("Set footway = {width:g}.", width=least), on_way(way, footway=least))
    yield Finding(way.name, at_least(width, least) if width else "warn", least, width, message, remedies=[widen])


@rule(
    "cycle.width",
    say("Cycle lane width"),
    unit="m",
    protects="A cycle lane that is narrower than a rider needs to keep off the kerb and the traffic.",
    method="The width of each road's one-way cycle lane.",
    values=("cycle_least_width",),
    each=_cycled,
)
def cycle_width(way: Way, _: Way) -> Iterator[Finding]:
    width, least = way.section.cycle_lane, way.standard["cycle_least_width"]
    message = say("The cycle lanes of {road} are {width:g} m wide.", road=road_words(way), width=width)
    widen = Remedy(say("Set cycle_lane = {width:g}.", width=least), on_way(way, cycle_lane=least))
    yield Finding(way.name, at_least(width, least), least, width, message, remedies=[widen])


@rule(
    "cycle.separator",
    say("Separator width"),
    unit="m",
    protects="Riders who have only paint, or a kerb too thin to stand, between them and fast traffic.",
    method="Above a design speed, a cycle lane must have a kerbed separator. Any separator has a least width.",
    values=("cycle_painted_speed", "separator_least_width"),
    each=_cycled,
)
def separator(way: Way, _: Way) -> Iterator[Finding]:
    width, least = way.section.separator, way.standard["separator_least_width"]
    fastest = way.standard["cycle_painted_speed"]
    required = least if width or way.speed > fastest else 0.0
    message = say(
        "The cycle lanes of {road} have a separator of {width:g} m, at {speed:g} km/h. Above {fastest:g} km/h they "
        "must be kerbed off.",
        road=road_words(way),
        width=width,
        speed=way.speed,
        fastest=fastest,
    )
    kerb = Remedy(say("Set separator = {width:g}.", width=least), on_way(way, separator=least))
    cites = cite("separator_least_width" if width else "cycle_painted_speed")
    yield Finding(way.name, at_least(width, required), required, width, message, remedies=[kerb], cites=cites)


def _expressway(way: Way) -> list[Way]:
    return [way] if way.section.road_class == "expressway" and (way.section.footway or way.section.cycle_lane) else []


@rule(
    "footway.expressway",
    say("People on an expressway"),
    unit="",
    protects="People who walk or cycle beside an expressway's traffic.",
    method="A road of that class fails if it has a footway or a cycle lane.",
    each=_expressway,
)
def expressway(way: Way, _: Way) -> Iterator[Finding]:
    message = say("There is a footway or a cycle lane on {road}, which is an expressway.", road=road_words(way))
    remove = Remedy(say("Give people a route of their own."), on_way(way, footway=0, cycle_lane=0, separator=0))
    yield Finding(way.name, "fail", None, None, message, remedies=[remove])
