"""The banking of a road's curves."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.check import Remedy, Status, at_least
from cadgen.checks.measures.roads import Bend, Way
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import on_way, road_words
from cadgen.solve.curves import BANKED_RADII, least_banked_radius, needed_superelevation
from cadgen.standards import cite
from cadgen.words import Phrase, say


def _most_table(way: Way) -> str:
    return "urban_superelevation" if way.section.urban else "most_superelevation"


def _need(way: Way, bend: Bend) -> float:
    """A curve that needs more than the most is too tight, which is for the rule about radius to say."""
    return min(needed_superelevation(bend.radius, bend.speed, way.standard), way.standard[_most_table(way)])


def _neediest(way: Way) -> Bend | None:
    return max(way.bends, key=lambda bend: (_need(way, bend), -bend.radius), default=None)


def _is_known(way: Way) -> bool:
    """A mainline with levels has a surface, which without superelevation falls outwards on its curves too."""
    return way.superelevation is not None or (way.kind == "mainline" and way.levelled is not None)


def _without_banking(way: Way) -> Phrase | None:
    bend = _neediest(way)
    if _is_known(way) or bend is None or not (need := _need(way, bend)):
        return None
    return say("No superelevation was given or drawn; the tightest curve needs {need:g}% at least.", need=need)


def _banked(way: Way) -> list[Bend]:
    bend = _neediest(way)
    return [bend] if bend and _is_known(way) and (_need(way, bend) or way.superelevation) else []


def _status(way: Way, bend: Bend) -> Status:
    given = way.superelevation
    if given is None:
        return "warn"
    if given >= _need(way, bend):
        return "pass"
    grips = given > 0 and at_least(bend.radius, least_banked_radius(given, bend.speed, way.standard)) == "pass"
    return "warn" if grips else "fail"


@rule(
    "alignment.superelevation",
    say("Superelevation"),
    unit="%",
    protects="A curve that falls outwards, or is banked too little for its speed or too much for slow traffic.",
    method="That of the tightest curve, which is all that a config gives, against a need derived from the code's least "
    "radii. Too little warns while side friction makes up for it. None at all warns on a mainline that has levels; on "
    "any other road it is listed as not checked, with the need.",
    values=("radius_unbanked", *BANKED_RADII.values(), "crossfall", "most_superelevation", "urban_superelevation"),
    each=_banked,
    lacks=_without_banking,
)
def superelevation(way: Way, bend: Bend) -> Iterator[Finding]:
    given, need, most = way.superelevation or 0.0, _need(way, bend), way.standard[_most_table(way)]
    too_steep = given > most
    required = most if too_steep else need
    message = say(
        "At {chainage} on {road} a curve of {radius:.0f} m is banked at {given:g}%; it needs {need:g}%, and may have "
        "{most:g}%.",
        chainage=way.label(bend.chainage),
        road=road_words(way),
        radius=bend.radius,
        given=given,
        need=need,
        most=most,
    )
    mend = say("Set mainline.superelevation = {value:g}.", value=required)
    derived = cite("radius_unbanked", *BANKED_RADII.values(), at=bend.speed) + cite("crossfall")
    yield Finding(
        subject=way.name,
        status="fail" if too_steep else _status(way, bend),
        required=required,
        provided=given,
        message=message,
        working=[say("Only the tightest curve is judged: flatter curves and the run-off are not.")],
        remedies=[Remedy(mend, on_way(way, superelevation=required))],
        cites=cite(_most_table(way)) if too_steep else derived,
    )
