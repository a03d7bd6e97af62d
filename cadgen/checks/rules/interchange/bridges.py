"""The bridges where one road passes over another, and a link road's toll plaza."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, at_least, at_most
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import road_words
from cadgen.geometry.profile import Span
from cadgen.geometry.roots import round_down, round_up
from cadgen.layouts.interchange.bridge import Crossing
from cadgen.layouts.interchange.crossroad import headroom_table
from cadgen.layouts.interchange.roadway import CROSSROAD, Roadway
from cadgen.layouts.interchange.toll import Plaza
from cadgen.solve.stopping import sight_beneath
from cadgen.standards import cite
from cadgen.words import Phrase, say

_LOOKED_OVER = 1.5
"""Sight is followed to so many times the distance required."""


def _name(way: Roadway) -> str:
    return way.name or "mainline"


def _subject(crossing: Crossing) -> str:
    return f"{_name(crossing.upper)} / {_name(crossing.lower)}"


def _words(at: MeasuredInterchange, way: Roadway) -> Phrase:
    return road_words(next(one for one in at.ways if one.name == _name(way)))


def _has_levels(crossing: Crossing) -> bool:
    profiles = (way.route.profile for way in (crossing.upper, crossing.lower))
    return all(one and one.span[0] <= at <= one.span[1] for one, at in zip(profiles, crossing.chainages, strict=True))


def _crossings(at: MeasuredInterchange) -> list[Crossing]:
    return list(filter(_has_levels, at.network.crossings))


def _without_levels(at: MeasuredInterchange) -> Phrase | None:
    return None if all(map(_has_levels, at.network.crossings)) else say("A profile does not reach the bridge.")


def _raise(at: MeasuredInterchange, crossing: Crossing, more: float) -> Remedy:
    return Remedy(
        say(
            "Raise {upper}, or lower {lower}, by {more:.2f} m at the bridge; or leave its profile to be solved.",
            upper=_words(at, crossing.upper),
            lower=_words(at, crossing.lower),
            more=round_up(more, 0.01),
        )
    )


@rule(
    "bridge.headroom",
    say("Headroom"),
    unit="m",
    protects="A bridge too low for the traffic beneath it.",
    method="The least height between the two surfaces wherever their pavements overlap, crossfall and terminals "
    "included, less the depth of the deck.",
    values=("headroom", "headroom_minor", "headroom_urban", "deck_depth"),
    each=_crossings,
    lacks=_without_levels,
)
def headroom(at: MeasuredInterchange, crossing: Crossing) -> Iterator[Finding]:
    table = headroom_table(crossing.lower.section)
    required, provided = at.standard[table], round_down(crossing.headroom, 0.01)
    message = say(
        "At {chainage} on {lower}, the bridge of {upper} leaves {provided:.2f} m.",
        chainage=crossing.lower.route.label(crossing.chainages[1]),
        lower=_words(at, crossing.lower),
        upper=_words(at, crossing.upper),
        provided=provided,
    )
    working = say(
        "Between the surfaces - deck = {apart:.3f} - {deck:g}", apart=crossing.apart, deck=at.standard["deck_depth"]
    )
    remedies, cites = [_raise(at, crossing, required - provided)], cite(table, "deck_depth")
    yield Finding(
        _subject(crossing), at_least(provided, required), required, provided, message, [working], remedies, cites
    )


def _steepest(way: Roadway, span: Span) -> float:
    return round(100 * max(abs(grade) for _, grade in way.levels.profile.extremes(*span)), 3)


@rule(
    "bridge.grade",
    say("Grade on the bridge, at most"),
    unit="%",
    protects="A deck so steep that vehicles slide on it when it ices, before the road does.",
    method="The steepest grade of the upper road between the abutments.",
    values=("deck_grade",),
    each=_crossings,
    lacks=_without_levels,
)
def deck_grade(at: MeasuredInterchange, crossing: Crossing) -> Iterator[Finding]:
    most, grade = at.standard["deck_grade"], _steepest(crossing.upper, crossing.span_on(crossing.upper))
    message = say("On its bridge {road} has a grade of {grade:.2f}%.", road=_words(at, crossing.upper), grade=grade)
    ease = Remedy(say("Ease the grade to {most:g}%.", most=most))
    yield Finding(_subject(crossing), at_most(grade, most), most, grade, message, remedies=[ease])


@rule(
    "bridge.sight",
    say("Sight under the bridge"),
    unit="m",
    protects="A deck that hides the road beyond a sag from a truck's high cab.",
    method="From a truck driver's eye on either side, how far an object on the lower road is seen beneath the soffit, "
    "in profile and out to 1.5 times a truck's stopping distance.",
    values=("truck_sight", "truck_eye_height", "object_height", "deck_depth"),
    each=_crossings,
    lacks=_without_levels,
)
def sight_under(at: MeasuredInterchange, crossing: Crossing) -> Iterator[Finding]:
    lower, standard, speed = crossing.lower, at.standard, crossing.lower.section.speed
    required, profile = standard.at("truck_sight", speed), lower.levels.profile
    soffit = profile.height(crossing.chainages[1]) + crossing.headroom
    heights = standard["truck_eye_height"], standard["object_height"]
    provided = sight_beneath(profile.held_heights, crossing.span_on(lower), soffit, heights, _LOOKED_OVER * required)
    message = say(
        "Under the bridge a truck driver on {road} sees at least {provided:.0f} m.",
        road=_words(at, lower),
        provided=provided,
    )
    ease = Remedy(say("Flatten the sag under the bridge, or raise the deck."))
    status, cites = at_least(provided, required), cite("truck_sight", at=speed) + cite("deck_depth")
    yield Finding(_subject(crossing), status, required, provided, message, remedies=[ease], cites=cites)


def _plazas(at: MeasuredInterchange) -> list[Plaza]:
    scheme = at.network.scheme
    return [scheme.plaza] if scheme and scheme.plaza else []


@rule(
    "toll.grade",
    say("Grade of the toll plaza, at most"),
    unit="%",
    protects="A plaza on which queuing vehicles roll back, or cannot stop.",
    method="The steepest grade where the plaza has its full width. The number of its lanes is not checked.",
    values=("toll_grade",),
    each=_plazas,
)
def toll_grade(at: MeasuredInterchange, plaza: Plaza) -> Iterator[Finding]:
    most, grade = at.standard["toll_grade"], _steepest(at.network.roads[CROSSROAD], plaza.full)
    message = say("The toll plaza has a grade of {grade:.2f}%.", grade=grade)
    ease = Remedy(say("Ease the grade to {most:g}%.", most=most))
    yield Finding("crossroad", at_most(grade, most), most, grade, message, remedies=[ease])
