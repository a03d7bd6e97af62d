"""Whether a road's design speed is one that its class may have."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.roads import Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import road_words, whole
from cadgen.config.keys.common import URBAN, RoadClass
from cadgen.standards import cite
from cadgen.words import say

HIGHWAYS: dict[RoadClass, int] = {"expressway": 0, "class1": 1, "class2": 2, "class3": 3, "class4": 4}
"""Each class of highway as a number."""
_HIGHWAY_SPEEDS = ("highway_least_speed", "highway_top_speed")
_STREET_SPEEDS = ("street_least_speed", "street_top_speed")


@rule(
    "road.class_speed",
    say("Speed for the class"),
    unit="km/h",
    protects="A class that contradicts the design speed, so that the rules which go by class ask too little.",
    method="The design speed of a road that has a class, against the speeds of that class. Any other warns, and more "
    "than one step too fast fails. A junction's leg may be slower, by the share that holds through a junction.",
    values=(*_HIGHWAY_SPEEDS, *_STREET_SPEEDS, "class_speed_step", "through_speed_share"),
    each=whole,
)
def class_speed(_: Way, way: Way) -> Iterator[Finding]:
    standard, given = way.standard, way.section.road_class
    if given is None or way.is_ramp:
        return
    tables = _STREET_SPEEDS if given in URBAN else _HIGHWAY_SPEEDS
    rank = URBAN.index(given) + 1 if given in URBAN else HIGHWAYS[given]
    least, most = (standard.at(table, rank) for table in tables)
    if way.speed < least:
        limit = least * (standard["through_speed_share"] if way.kind == "leg" else 1)
        status = at_least(way.speed, limit, 0)
    else:
        limit, status = most, at_most(way.speed, most, most + standard["class_speed_step"])
    message = say(
        'The design speed of {road} is {speed:g} km/h. That of class "{name}" is {least:g} to {most:g}.',
        road=road_words(way),
        speed=way.speed,
        name=given,
        least=least,
        most=most,
    )
    mend = Remedy(say("Correct the class or the speed."))
    yield Finding(way.name, status, limit, way.speed, message, remedies=[mend], cites=cite(*tables, at=rank))
