"""The engineer's words and figures, which the rules' messages and the sheets share."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from cadgen.checks.check import Unchecked
from cadgen.words import Phrase, Words, listing, say

if TYPE_CHECKING:
    from cadgen.checks.measures.road_sight import Intrusion, LaneSight

PAPERS = (
    say("the minimum-angle paper"),
    say("the stop-line paper"),
    say("the waiting-bay paper"),
    say("the mainline-radius paper"),
)
VEHICLES = {"car": say("car"), "bus": say("bus"), "truck": say("truck"), "articulated": say("articulated truck")}


CASES = {
    "lane_centre": say("lane centre"),
    "driver": say("driver"),
    "lane_edge": say("lane edge"),
    "exit": say("exit"),
}


CARRIAGEWAYS = {"forward": say("forward"), "reverse": say("reverse")}


CONSTRAINTS = {
    "corner": say("corner"),
    "island": say("island"),
    "swept_path": say("swept path"),
    "own_left_turn": say("own left turn"),
    "arriving_left_turn": say("arriving left turn"),
}


CONTROLS = {
    "yield": say("plain yield"),
    "bay": say("waiting bay"),
    "signal": say("signals"),
    "roundabout": say("roundabout"),
}


SIDES = {"L": say("left"), "R": say("right")}
_SYMBOLS = {"deg": "°", "probability": "%", "%": "%", "ratio": "", "lanes": "", "legs": "", "cars": "", "": ""}
"""What follows a number, for the units that are not printed as their names."""


def figure(value: float | None, unit: str) -> str:
    """A required or provided value for print.

    >>> figure(63.7612, "deg"), figure(110.0, "m"), figure(0.0421, "probability"), figure(None, "m")
    ('63.76°', '110 m', '4.21%', '-')
    """
    if value is None:
        return "-"
    number = f"{round(value * 100 if unit == 'probability' else value, 2) + 0.0:.10g}"
    return number + _SYMBOLS.get(unit, f" {unit}")


def blocker_words(met: Intrusion) -> Words:
    kinds = {
        "median": say("median barrier"),
        "roadside": say("roadside barrier"),
        "crest": say("crest"),
        "frontage": say("back of the footway"),
        "abutment": say("abutment"),
    }
    return kinds.get(met.kind) or met.obstacles[0].name


def lane_words(lane: LaneSight) -> Phrase:
    if lane.road == "crossroad":
        return say("crossroad, {carriageway} lane {lane}", carriageway=CARRIAGEWAYS[lane.carriageway], lane=lane.lane)
    if lane.road:
        return say("ramp {name}, lane {lane}", name=lane.road, lane=lane.lane)
    return say("{carriageway} lane {lane}", carriageway=CARRIAGEWAYS[lane.carriageway], lane=lane.lane)


def subject_words(subject: str) -> Phrase:
    """A subject for print. Names stay as they are; the words among them are translated."""
    known = {
        "*": say("all"),
        "mainline": say("mainline"),
        "crossroad": say("crossroad"),
        "forward": say("forward"),
        "reverse": say("reverse"),
        "slip": say("slip"),
        "ring": say("ring"),
        "diverge": say("diverge"),
        "merge": say("merge"),
        "shoulder": say("shoulder"),
        "strip": say("strip"),
        **VEHICLES,
    }
    return listing([known.get(part, part) for part in subject.split(" ")], " ")


def unchecked_words(rule: Unchecked) -> Phrase:
    """Why a rule was not checked, and where."""
    if not rule.places:
        return rule.reason
    return say(
        "At {places}: {reason}", places=listing([subject_words(place) for place in rule.places]), reason=rule.reason
    )


def source_words(source: str) -> Words:
    """A source as the standard gives it, with its few English words translated."""
    if found := re.fullmatch(r"(.+), tables? (\S+)(?: and (\S+))?", source):
        code, one, other = found.groups()
        if other:
            return say("{code}, tables {one} and {other}", code=code, one=one, other=other)
        return say("{code}, table {one}", code=code, one=one)
    if found := re.fullmatch(r"American practice \((.+)\)", source):
        return say("American practice ({guides})", guides=found[1])
    return next((paper for paper in PAPERS if paper.template == source), source)
