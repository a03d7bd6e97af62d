"""The checks of sight as drawn, with the paper's remedies in its order."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from cadgen.geometry.roots import round_up
from cadgen.geometry.traverse import least_radius
from cadgen.layouts.checks import Check, at_least
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.radius import ClosedForms
from cadgen.layouts.interchange.sight import Intrusion, LaneSight, NoseView, Sights
from cadgen.layouts.obstacles import merged
from cadgen.solve.stopping import stopping_distance
from cadgen.words import Phrase, Words, say

CARRIAGEWAYS = {"forward": say("forward"), "reverse": say("reverse")}


def blocker_words(met: Intrusion) -> Words:
    kinds = {"median": say("median barrier"), "roadside": say("roadside barrier"), "crest": say("crest")}
    return kinds.get(met.kind) or met.obstacles[0].name


def lane_words(lane: LaneSight) -> Phrase:
    if lane.road:
        return say("ramp {name}, lane {lane}", name=lane.road, lane=lane.lane)
    return say("{carriageway} lane {lane}", carriageway=CARRIAGEWAYS[lane.carriageway], lane=lane.lane)


def sight_checks(network: Network, sights: Sights, forms: ClosedForms) -> Iterator[Check]:
    yield from (_stopping_check(network, lane, forms) for lane in sights.lanes)
    for ramp in (ramp for ramp in network.ramps if ramp.terminal.is_exit):
        yield _exit_check(network, [view for view in sights.noses if view.ramp is ramp], forms)


def _stopping_check(network: Network, lane: LaneSight, forms: ClosedForms) -> Check:
    standard, found, route = network.standard, lane.survey, network.way(lane.road)[0]
    speed = network.speed(lane.road)
    required, provided = float(found.required[0]), None
    remedies: list[Phrase] = []
    if lane.worst is not None:
        required = float(found.required[lane.worst])
        provided = required + lane.spare
    elif not np.isnan(found.needed.points).all():
        provided = required  # Clear for as far as there is road, and that is far enough.
    if lane.stretches and provided is not None:
        stretch = max(lane.stretches, key=lambda stretch: stretch.shortfall)
        message = say(
            "In {lane}, the {blocker} cuts sight to {provided:.1f} m, {short:.1f} m short, from {start} to {end}.",
            lane=lane_words(lane),
            blocker=blocker_words(stretch.intrusions[stretch.worst]),
            provided=provided,
            short=required - provided,
            start=route.label(stretch.start),
            end=route.label(stretch.end),
        )
        met = [one for stretch in lane.stretches for one in stretch.intrusions.values()]
        level = network.level_sight(lane.road, speed)
        remedies = [
            *(part.remedy() for part in lane.clearances),
            *_measures(network, lane.road, met, required, forms, network.site.sight.stopping),
            *_slower(speed, provided, lambda v: network.level_sight(lane.road, v) * required / level),
        ]
    elif provided is None:
        message = say("In {lane}, there is not enough road to tell.", lane=lane_words(lane))
        remedies = [say("Draw at least {length:g} m of it.", length=round_up(required + 10, 10))]
    else:
        message = say(
            "In {lane}, sight is at least {provided:.1f} m wherever there is road to tell.",
            lane=lane_words(lane),
            provided=provided,
        )
    return Check(
        id="ramp.sight" if lane.road else "sight.stopping",
        title=say("Stopping sight, ramp") if lane.road else say("Stopping sight"),
        subject=f"{lane.road or lane.carriageway} {lane.lane}",
        status="warn" if provided is None else at_least(provided, required),
        required=required,
        provided=provided,
        unit="m",
        basis=standard.basis(network.sight_table(lane.road), speed),
        message=message,
        working=(
            *_grade_working(network, lane.road, required),
            say(
                "Measured on the drawing from an eye at every metre, out to 1.5 times the {required:.0f} m required.",
                required=required,
            ),
        ),
        remedies=tuple(remedies),
    )


def _grade_working(network: Network, road: str, required: float) -> Iterator[Phrase]:
    standard, speed = network.standard, network.speed(road)
    level, friction = network.level_sight(road, speed), standard["braking_friction"]
    reaction = standard["reaction_run"] * speed
    if abs(required - level) > 0.01:
        yield say(
            "On the grade: reaction + braking x f / (f + G) = {reaction:.1f} + {braking:.1f} x {f:g} / ({f:g} "
            "{grade:+.4f}) = {required:.1f} m",
            reaction=reaction,
            braking=level - reaction,
            f=friction,
            grade=friction * (level - reaction) / (required - reaction) - friction,
            required=required,
        )


def _exit_check(network: Network, views: list[NoseView], forms: ClosedForms) -> Check:
    standard, speed = network.standard, network.section.speed
    worst = min(views, key=lambda view: math.inf if view.available is None else view.available)
    name, required, provided = worst.ramp.name, worst.required, worst.available
    constrained = standard["exit_sight_factor"] * stopping_distance(speed, standard)
    remedies: list[Phrase] = []
    if provided is None:
        message = say("There is not enough road before exit {name} to tell; what there is, is clear.", name=name)
        remedies = [say("Draw at least {length:g} m of mainline before the nose.", length=required)]
    elif worst.intrusion:
        met = [view.intrusion for view in views if view.intrusion]
        message = say(
            "The {blocker} hides the nose of exit {name} from lane {lane} until {provided:.1f} m before it.",
            blocker=blocker_words(worst.intrusion),
            name=name,
            lane=worst.lane,
            provided=provided,
        )
        remedies = [
            *(part.remedy() for part in merged([part for view in views for part in view.clearances])),
            *_measures(network, "", met, required, forms, "exit"),
            say(
                "Sign the exit at least {distance:g} m before its nose, and put a beacon on the nose.",
                distance=required,
            ),
            *_slower(speed, provided, lambda v: standard.at("exit_sight", v) if v >= 60 else math.inf),
        ]
    else:
        message = say(
            "The nose of exit {name} is seen from every lane for at least {provided:.1f} m.",
            name=name,
            provided=provided,
        )
    terminal = worst.ramp.terminal
    inside = network.main.axis.curvature(terminal.before(required / 2)) * terminal.sign > 0
    if inside and forms.radius and provided is not None:
        lacking = forms.cases["exit"].lacking(forms.radius)
        if (lacking > 0) != any(view.intrusion and view.intrusion.barrier for view in views):
            message = say(
                "{drawn} The closed form, with its fixed barrier, disagrees ({lacking:+.2f} m lacking); the barrier "
                "as drawn decides.",
                drawn=message,
                lacking=lacking,
            )
    return Check(
        id="sight.exit",
        title=say("Sight of the nose"),
        subject=name,
        status="warn" if provided is None else at_least(provided, required, constrained),
        required=required,
        provided=provided,
        unit="m",
        basis=standard.basis("exit_sight", speed),
        message=message,
        working=(
            *(forms.working("exit") if inside else ()),
            say("A constrained site may use {distance:g} m.", distance=constrained),
        ),
        remedies=tuple(remedies),
    )


def _measures(
    network: Network, road: str, found: Sequence[Intrusion], distance: float, forms: ClosedForms, case: str
) -> Iterator[Phrase]:
    if any(one.kind == "crest" for one in found):
        heights = math.sqrt(network.eye_height) + math.sqrt(0 if case == "exit" else network.standard["object_height"])
        yield say("Give the crest a radius of {radius:g} m.", radius=round_up(distance**2 / 2 / heights**2, 100))
    met = max((one for one in found if one.barrier), key=lambda one: one.depth, default=None)
    if met is None or met.barrier is None:
        return
    depth, section, axis = round_up(met.depth + 0.005, 0.01), network.section, network.way(road)[0].path
    if math.isfinite(radius := least_radius(axis)):
        # The line leaves the lane by the square of its length over eight radii; this much less clears the barrier.
        sag = distance**2 / (8 * radius)
        larger = radius * sag / max(sag - 1.25 * depth, 0.2 * sag)
        if met.barrier.kind == "median" and case != "exit":
            larger = forms.cases[case].least_radius() or larger
        yield say("Enlarge the radius to {radius:g} m.", radius=round_up(larger, 10))
    if met.barrier.kind == "median":
        offset = round(network.median_inset + depth, 2)
        if offset <= section.median / 2:
            yield say(
                "Move the median barrier {depth:g} m in: barrier_offset = {offset:g}.", depth=depth, offset=offset
            )
        else:
            yield say(
                "Move the median barrier {depth:g} m in, which needs a wider median: median = {median:g}, "
                "barrier_offset = {offset:g}.",
                depth=depth,
                offset=offset,
                median=round_up(2 * offset, 0.1),
            )
        yield say(
            "Widen the left marginal strip, or the left shoulder of a split carriageway, by {depth:g} m: "
            "marginal_strip = {width:g}.",
            depth=depth,
            width=round(section.marginal_strip + depth, 2),
        )
    else:
        yield say(
            "Widen the shoulder beside that barrier by {depth:g} m, or set the barrier back by as much.", depth=depth
        )
        yield say(
            "In a cutting, drop the barrier (roadside_barrier = false) and keep {depth:g} m behind its line clear.",
            depth=depth,
        )
    if network.site.mainline.widen != "auto":
        yield say('Set mainline.widen = "auto" to draw about {depth:g} m of widening where it is needed.', depth=depth)


def _slower(speed: float, available: float, needs: Callable[[float], float]) -> Iterator[Phrase]:
    for limit in range(math.ceil(speed / 10) * 10 - 10, 10, -10):
        if needs(limit) <= available:
            yield say("Limit the speed to {speed} km/h.", speed=limit)
            return
