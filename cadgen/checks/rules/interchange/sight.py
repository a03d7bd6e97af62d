"""Sight along the mainline and the ramps, and of each exit's nose."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from cadgen.checks.check import Remedy, at_least
from cadgen.checks.measures.clearances import merged
from cadgen.checks.measures.interchange import MeasuredInterchange
from cadgen.checks.measures.road_sight import LaneSight, NoseView
from cadgen.checks.remedies import clear, speed_limit
from cadgen.checks.rule import Finding, rule
from cadgen.checks.rules.interchange.parts import exits, nose_name
from cadgen.checks.rules.interchange.radius import closed_form_working
from cadgen.checks.rules.interchange.sight_remedies import open_up
from cadgen.checks.terms import blocker_words, lane_words
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.edges import Nose
from cadgen.layouts.interchange.network import Network
from cadgen.solve.stopping import TRUCK_TABLES, stopping_distance, truck_tables
from cadgen.standards import cite
from cadgen.words import Phrase, say

_BLOCKERS = "a barrier, an obstacle or a crest"
_ENGINE = (
    "From an eye at every metre of every lane, an object is moved ahead until it is hidden. The distance required "
    "grows downhill, and never shrinks uphill."
)
_FOR_TRUCKS = (*TRUCK_TABLES.values(), "braking_friction")
_SLOWEST_EXIT = 60
"""The table of identification distances goes no lower."""


def _mainline_lanes(at: MeasuredInterchange) -> list[LaneSight]:
    return [lane for lane in at.sights.lanes if not lane.is_ramp]


@rule(
    "sight.stopping",
    say("Stopping sight"),
    unit="m",
    protects=f"Something on the mainline or the crossroad that {_BLOCKERS} hides until it is too late to stop.",
    method=_ENGINE,
    values=("stopping_sight", "urban_sight", *_FOR_TRUCKS),
    each=_mainline_lanes,
)
def on_mainline(at: MeasuredInterchange, lane: LaneSight) -> Iterator[Finding]:
    yield _stopping(at, lane)


def _ramp_lanes(at: MeasuredInterchange) -> list[LaneSight]:
    return [lane for lane in at.sights.lanes if lane.is_ramp]


@rule(
    "ramp.sight",
    say("Stopping sight, ramp"),
    unit="m",
    protects=f"Something on a ramp that {_BLOCKERS} hides until it is too late to stop.",
    method=_ENGINE,
    values=("ramp_sight", *_FOR_TRUCKS),
    each=_ramp_lanes,
)
def on_ramps(at: MeasuredInterchange, lane: LaneSight) -> Iterator[Finding]:
    yield _stopping(at, lane)


def _stopping(at: MeasuredInterchange, lane: LaneSight) -> Finding:
    network, found = at.network, lane.survey
    required, grade, provided = float(found.required[lane.worst or 0]), float(lane.grades[lane.worst or 0]), None
    remedies: Iterable[Remedy] = ()
    if lane.worst is not None:
        provided = required + lane.spare
    elif not np.isnan(found.needed.points).all():
        provided = required  # Clear for as far as there is road, and that is far enough.
    if lane.stretches and provided is not None:
        stretch, route = max(lane.stretches, key=lambda stretch: stretch.shortfall), network.way(lane.road)[0]
        message = say(
            "In {lane}, the {blocker} cuts sight to {provided:.1f} m, {short:.1f} m short, from {start} to {end}.",
            lane=lane_words(lane),
            blocker=blocker_words(stretch.intrusions[stretch.worst]),
            provided=provided,
            short=required - provided,
            start=route.label(stretch.start),
            end=route.label(stretch.end),
        )
        remedies = _stopping_remedies(at, lane, required, provided)
    elif provided is None:
        message = say("In {lane}, there is not enough road to tell.", lane=lane_words(lane))
        remedies = [Remedy(say("Draw at least {length:g} m of it.", length=round_up(required + 10, 10)))]
    else:
        message = say(
            "In {lane}, sight is at least {provided:.1f} m wherever there is road to tell.",
            lane=lane_words(lane),
            provided=provided,
        )
    measured = say(
        "Measured on the drawing from an eye at every metre, out to 1.5 times the {required:.0f} m required.",
        required=required,
    )
    return Finding(
        subject=f"{lane.road} {lane.lane}" if lane.is_ramp else f"{lane.road} {lane.carriageway} {lane.lane}".strip(),
        status="warn" if provided is None else at_least(provided, required),
        required=required,
        provided=provided,
        message=message,
        working=[*_grade_working(network, lane.road, grade, required), measured],
        remedies=remedies,
        cites=cite(*_sight_tables(network, lane.road, grade), at=network.speed(lane.road)),
    )


def _stopping_remedies(at: MeasuredInterchange, lane: LaneSight, required: float, provided: float) -> Iterator[Remedy]:
    network, speed = at.network, at.network.speed(lane.road)
    met = [one for stretch in lane.stretches for one in stretch.intrusions.values()]
    level = network.level_sight(lane.road, speed)
    yield from map(clear, lane.clearances)
    yield from open_up(at, lane.road, met, required, network.site.sight.stopping)
    yield from speed_limit(speed, lambda limit: network.level_sight(lane.road, limit) * required / level <= provided)


def _sight_tables(network: Network, road: str, grade: float) -> list[str]:
    """A truck's distance lies between the two rows of its table that are nearest to the downgrade."""
    if network.site.sight.vehicle != "truck":
        return [network.sight_table(road)]
    tables, fall = truck_tables(network.speed(road), network.standard), round(max(-grade, 0), 6)
    below, above = max(row for row in tables if row <= fall), min((row for row in tables if row >= fall), default=None)
    return [tables[below], "braking_friction" if above is None else tables[above]]


def _grade_working(network: Network, road: str, grade: float, required: float) -> Iterator[Phrase]:
    standard, speed = network.standard, network.speed(road)
    level, reaction = network.level_sight(road, speed), standard["reaction_run"] * speed
    if required - level <= 0.01:
        return
    if network.site.sight.vehicle == "truck":
        yield say(
            "A truck needs {level:g} m on the level, and {required:.1f} m on this downgrade of {grade:.2f}%.",
            level=level,
            required=required,
            grade=-100 * grade,
        )
    else:
        yield say(
            "On the grade: reaction + braking x f / (f + G) = {reaction:.1f} + {braking:.1f} x {f:g} / ({f:g} "
            "{grade:+.4f}) = {required:.1f} m",
            reaction=reaction,
            braking=level - reaction,
            f=standard["braking_friction"],
            grade=grade,
            required=required,
        )


@rule(
    "sight.exit",
    say("Sight of the nose"),
    unit="m",
    protects="An exit that is seen too late to change lanes for it.",
    method="From the nose, back along every lane to the first eye that cannot see it. Down to the constrained "
    "distance, it warns.",
    values=("exit_sight", "exit_sight_factor"),
    each=exits,
)
def exit_nose(at: MeasuredInterchange, nose: Nose) -> Iterator[Finding]:
    (ramp, terminal), network = nose, at.network
    views = [view for view in at.sights.noses if view.ramp is ramp]
    worst = min(views, key=lambda view: math.inf if view.available is None else view.available)
    speed, required, provided = terminal.main.speed, worst.required, worst.available
    constrained = at.standard["exit_sight_factor"] * stopping_distance(speed, at.standard, urban=terminal.main.urban)
    message = _nose_words(worst)
    inside = not terminal.host.name and network.main.axis.curvature(terminal.before(required / 2)) * terminal.sign > 0
    if inside and at.forms.radius and provided is not None:
        lacking = at.forms.cases["exit"].lacking(at.forms.radius)
        if (lacking > 0) != any(view.intrusion and view.intrusion.barrier for view in views):
            message = say(
                "{drawn} The closed form, with its fixed barrier, disagrees ({lacking:+.2f} m lacking); the barrier "
                "as drawn decides.",
                drawn=message,
                lacking=lacking,
            )
    yield Finding(
        subject=nose_name(nose),
        status="warn" if provided is None else at_least(provided, required, min(constrained, required)),
        required=required,
        provided=provided,
        message=message,
        working=[
            *(closed_form_working(at.forms, "exit") if inside else ()),
            say("A constrained site may use {distance:g} m.", distance=constrained),
        ],
        remedies=_nose_remedies(at, views, required, provided),
        cites=cite("exit_sight", at=speed),
    )


def _nose_words(view: NoseView) -> Phrase:
    name = view.ramp.name
    if view.available is None:
        return say("There is not enough road before exit {name} to tell; what there is, is clear.", name=name)
    if view.intrusion:
        return say(
            "The {blocker} hides the nose of exit {name} from lane {lane} until {provided:.1f} m before it.",
            blocker=blocker_words(view.intrusion),
            name=name,
            lane=view.lane,
            provided=view.available,
        )
    return say(
        "The nose of exit {name} is seen from every lane for at least {provided:.1f} m.",
        name=name,
        provided=view.available,
    )


def _nose_remedies(
    at: MeasuredInterchange, views: Sequence[NoseView], required: float, provided: float | None
) -> Iterator[Remedy]:
    if provided is None:
        yield Remedy(say("Draw at least {length:g} m of mainline before the nose.", length=required))
        return
    yield from map(clear, merged([part for view in views for part in view.clearances]))
    yield from open_up(
        at, views[0].terminal.host.name, [view.intrusion for view in views if view.intrusion], required, "exit"
    )
    yield Remedy(
        say("Sign the exit at least {distance:g} m before its nose, and put a beacon on the nose.", distance=required)
    )
    speed = views[0].terminal.main.speed
    yield from speed_limit(speed, lambda limit: at.standard.at("exit_sight", limit) <= provided, _SLOWEST_EXIT)
