"""The radius of a road's curves."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from cadgen.checks.check import Remedy, Status, at_least
from cadgen.checks.measures.roads import Bend, Way
from cadgen.checks.remedies import speed_limit
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.road.parts import and_elsewhere, road_words, severity
from cadgen.checks.rules.road.plan_edits import with_radius
from cadgen.geometry.roots import round_up
from cadgen.standards import cite
from cadgen.words import Phrase, say


def _tables(way: Way) -> tuple[str, str]:
    """Of the general value and of the limit. A street cannot be banked as steeply as a highway."""
    if way.is_ramp:
        return "ramp_radius_general", "ramp_radius_limit"
    return "radius_general", "radius_banked_4" if way.section.urban else "radius_banked_8"


def _limit_speed(way: Way, bend: Bend) -> float:
    """Drivers who are about to stop may brake sooner, so for them the limit is that of a junction's least speed."""
    return bend.speed * (1 if way.line is None else way.standard["through_speed_share"])


def _sizes(way: Way, bend: Bend) -> tuple[float, float]:
    general, limit = _tables(way)
    return way.standard.at(general, bend.speed), way.standard.at(limit, _limit_speed(way, bend))


def _status(way: Way, bend: Bend) -> Status:
    return at_least(bend.radius, *_sizes(way, bend))


def _working(way: Way, bend: Bend) -> Iterator[Phrase]:
    if way.line is not None:
        yield say(
            "All traffic here stops, gives way or turns, so the curve is taken at {speed:g} km/h, and its limit at "
            "{least:.0f} km/h.",
            speed=bend.speed,
            least=_limit_speed(way, bend),
        )


def _remedies(way: Way, bend: Bend) -> Iterator[Remedy]:
    general = _tables(way)[0]
    radius = round_up(way.standard.at(general, way.speed_at(way.span[1])), 1)  # A flatter curve reaches further out.
    yield Remedy(say("Enlarge the radius to {radius:g} m.", radius=radius), with_radius(way, radius))
    lowest = round(min(way.standard.entries[general].values))
    yield from speed_limit(bend.speed, lambda speed: way.standard.at(general, speed) <= bend.radius, lowest)


def _finding(way: Way) -> Finding:
    def badness(bend: Bend) -> tuple[int, float]:
        return severity(_status(way, bend), bend.radius / _sizes(way, bend)[0])

    tightest = [max(arc, key=badness) for _, arc in groupby(way.bends, key=lambda bend: bend.curve)]
    worst = max(tightest, key=badness)
    (general, limit), tables = _sizes(way, worst), _tables(way)
    message = say(
        "At {chainage} on {road} the radius is {radius:.10g} m; at {speed:g} km/h the general value is "
        "{general:.0f} m and the limit {limit:.0f} m.",
        chainage=way.label(worst.chainage),
        road=road_words(way),
        radius=round(worst.radius, 1),
        speed=worst.speed,
        general=general,
        limit=limit,
    )
    others = [bend.chainage for bend in tightest if bend is not worst and _status(way, bend) != "pass"]
    return Finding(
        subject=way.name,
        status=_status(way, worst),
        required=general,
        provided=worst.radius,
        message=and_elsewhere(message, way, others),
        working=list(_working(way, worst)),
        remedies=_remedies(way, worst),
        cites=cite(*tables, at=worst.speed) + (() if way.line is None else cite("approach_braking")),
    )


def _curved_roads(way: Way) -> list[Way]:
    return [way] if way.bends and not way.is_ramp else []


@rule(
    "alignment.radius",
    say("Curve radius"),
    unit="m",
    protects="A curve too tight for the road's speed, on which vehicles skid or overturn.",
    method="The tightest radius that is drawn. Down to the limit at the most superelevation, it warns. A leg on which "
    "all traffic stops, gives way or turns is judged at the speed from which a driver brakes easily to its line.",
    values=("radius_general", "radius_banked_8", "radius_banked_4", "approach_braking", "through_speed_share"),
    each=_curved_roads,
)
def of_road(way: Way, _: Way) -> Iterator[Finding]:
    yield _finding(way)


def _curved_ramps(way: Way) -> list[Way]:
    return [way] if way.bends and way.is_ramp else []


@rule(
    "ramp.radius",
    say("Ramp radius"),
    unit="m",
    protects="A ramp too tight for its speed, on which vehicles skid or overturn.",
    method="The tightest radius along the middle of its lanes. Down to the limit, it warns.",
    values=("ramp_radius_general", "ramp_radius_limit"),
    each=_curved_ramps,
)
def of_ramp(way: Way, _: Way) -> Iterator[Finding]:
    yield _finding(way)
