"""A trumpet: a two-way link road crosses the mainline, curves, and forks into a loop and a ramp round it.

On the link road's own side two direct ramps join it. In type A the loop enters the mainline; in type B it leaves.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache
from typing import Any

from cadgen.errors import refuse
from cadgen.geometry.element import unit, wrap
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.crossroad import Crossroad
from cadgen.layouts.interchange.joints import Joint, pose_beside, tie_beside
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.fitting import Draft, Sketch, Values, one_curve
from cadgen.layouts.interchange.recipes.setting import Scheme, Setting, require_widths
from cadgen.layouts.interchange.recipes.steps import (
    BEYOND,
    OUTER_RATIO,
    PAIRS,
    Quadrant,
    beside_loop,
    needed_span,
    on_final_crossroad,
    radii_from,
)
from cadgen.layouts.interchange.roadway import CROSSROAD
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.interchange.toll import Plaza

_LINK_TURN, _LINK_ARC = math.radians(70), 90.0
"""The link road's arc turns this far, but is no longer than this."""
_STEEPEST = 60
"""Degrees by which the ramp round the loop may turn from the mainline."""


def trumpet(setting: Setting) -> Scheme:
    near = setting.crossroad.keys.side
    far = next(carriageway for carriageway in PAIRS if carriageway != near)
    setting = replace(setting, crossroad=_towards(setting.crossroad, near))
    link, enters = setting.crossroad, setting.site.variant == "A"
    widths: dict[str, Any] = {
        "lanes": link.keys.lanes,
        "lane_width": link.way.section.lane_width,
        "shoulder": link.way.section.shoulder,
    }
    loop = setting.terminal(PAIRS[far][enters], far, loop=True, **widths)
    outer = setting.terminal(PAIRS[far][not enters], far, speed=min(setting.ramp_speed, link.keys.speed), **widths)
    for terminal in (loop, outer):
        require_widths(terminal, link.way.section, link.keys.lanes, "the link road")
    setting, inner = _loop(Quadrant(setting, far, enters), loop, outer)
    ramps = [inner, beside_loop(setting, outer, _fork(setting.crossroad, outer), inner, _STEEPEST, "semi-direct")]
    for name, is_before in zip(PAIRS[near], (True, False), strict=True):
        ramps.append(Quadrant(setting, near, is_before).curve(setting.terminal(name, near), loop=False))
    end, plaza = needed_span(ramps, CROSSROAD)[1], None
    if link.keys.toll_lanes:
        start = round_up(end + setting.standard["toll_clear_distance"], 10)
        plaza = Plaza(link.keys.toll_lanes, start, link.keys.lanes * link.way.section.lane_width, setting.standard)
    start = setting.crossroad.way.route.path.start
    end = round_up((plaza.end if plaza else end) + BEYOND, 10)
    return on_final_crossroad(setting, ramps, (start, end), plaza)


def _towards(crossroad: Crossroad, carriageway: str) -> Crossroad:
    """The link road's chainage runs from its fork, over the bridge and out on its own side."""
    if crossroad.arm(carriageway) > 0:
        return crossroad
    if crossroad.is_given:
        problem = f"a link road's chainage must run from the bridge to the {carriageway} carriageway's side"
        raise refuse(f"{problem}; set crossroad.side to the other one, or reverse it", "crossroad", "side")
    route = crossroad.way.route
    return crossroad.along(replace(route, path=Path(route.path.reversed().elements, route.path.start)))


def _curved(link: Crossroad, straight: float, radius: float, hand: int) -> Crossroad:
    """Past the mainline by a `straight`, and then into an arc, as seen going towards the fork."""
    standard, speed, route = link.way.standard, link.keys.speed, link.way.route
    least = max(standard.at("ramp_clothoid", speed) ** 2 / radius, standard.at("least_spiral", speed))
    spiral, arc, bend = round_up(least, 5), round_up(min(_LINK_TURN * radius, _LINK_ARC), 5), hand / radius
    runs = [(max(straight, 0), 0.0, 0.0), (spiral, 0.0, bend), (arc, bend, bend)]
    begins = link.own + max(-straight, 0)
    curve = Path.driven(route.path.point(begins), route.path.heading(begins) + math.pi, runs)
    path = Path.of(curve.reversed(), route.path.between(begins, route.path.end))
    return link.along(replace(route, path=Path(path.elements, begins - curve.length)))


def _fork(link: Crossroad, terminal: Terminal) -> Joint:
    """An exit's traffic goes on along the link road's forward carriageway."""
    way, carriageway = link.way, "forward" if terminal.is_exit else "reverse"
    side, start = way.carriageways[carriageway], way.road.axis.start
    middle = Offset(side.edges[0](start) + side.sign * terminal.width / 2)
    widening = round(side.lane_width(0, start) - way.section.lane_width, 6)
    tie = tie_beside(way, middle, side.sign, start + 1, -1)
    tie = replace(tie, level=way.levels.height(start, middle(start)))
    return Joint(pose_beside(way.road, middle, start, -1), tie, None, carriageway, widening=widening, road=way)


def _loop(quadrant: Quadrant, terminal: Terminal, outer: Terminal) -> tuple[Setting, Ramp]:
    """With the link road that leads into it, whose curve is flatter than the loop's and lets the outer lane see."""
    setting, rules = quadrant.setting, quadrant.setting.rules(terminal)
    link, least, hand = setting.crossroad, rules.radius(turning_left=False), -terminal.away
    as_ramp = replace(
        outer, keys=outer.keys.model_copy(update={"speed": max(link.keys.speed, outer.section.speed), "radius": None})
    )
    for_link = max(
        setting.rules(as_ramp).radius(turning_left=True), setting.standard.at("radius_general", link.keys.speed)
    )

    @cache
    def curved(straight: float, radius: float) -> Crossroad:
        return _curved(link, straight, max(for_link, round_up(OUTER_RATIO * radius, 10)), hand)

    @cache
    def fork(radius: float) -> Joint:
        return _fork(curved(0.0, radius), terminal)

    def draft(values: Values) -> Draft:
        """The fork is only slid along the link road here, which is much quicker than building that again."""
        joint, slide = fork(values["lead"]), -values["far"] * unit(link.heading)
        joint = replace(joint, pose=replace(joint.pose, point=joint.pose.point + slide))
        about = math.pi + quadrant.angle - abs(wrap(joint.pose.heading - link.heading - math.pi))
        found = one_curve(rules, replace(terminal, nose=values["nose"]), joint, values, about)
        return replace(found, flaw="would curve before the bridge") if values["far"] < 0 else found

    def settled(values: Values) -> Draft:
        return replace(draft(values), far=_fork(curved(values["far"], values["lead"]), terminal))

    values = quadrant.guess(terminal, least, -30) | {"far": least, "radius": least, "lead": least}
    sketch = Sketch(draft, values, ("nose", "far"), "radius", radii_from(least), settled)
    loop = setting.fit(terminal, [sketch], quadrant.noses_clear, form="loop")
    assert isinstance(loop.far, Joint) and loop.far.road
    return replace(setting, crossroad=replace(link, way=loop.far.road)), loop
