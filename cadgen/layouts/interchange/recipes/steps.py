"""The kinds of ramp that the recipes are made of."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.element import unit
from cadgen.geometry.profile import Span
from cadgen.geometry.roots import round_up
from cadgen.geometry.traverse import Run
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.ramps import Form, Ramp
from cadgen.layouts.interchange.recipes.fitting import Draft, Sketch, Values, one_curve, two_curves
from cadgen.layouts.interchange.recipes.objections import keeps_clear, turns_at_most
from cadgen.layouts.interchange.recipes.setting import Scheme, Setting, Unfit
from cadgen.layouts.interchange.roadway import CROSSROAD
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.interchange.toll import Plaza

PAIRS = {"forward": ("A", "B"), "reverse": ("C", "D")}
"""The names of each carriageway's exit and entry."""
BEYOND = 30.0
"""Metres of crossroad that are drawn past all that its terminals need."""
_NOSE_DISTANCES = range(200, 1500, 20)
"""Metres from the bridge at which a nose is tried."""
_TO_A_NOSE = 20.0
"""Roughly how far a ramp lies from the axis of its road, at the nose."""
_RADII, _RADIUS_STEP = 60, 10
OUTER_RATIO = 1.4
"""A curve that leads into a loop, or goes round one, has this many times its radius."""
_ROUND_A_LOOP = 90.0
"""The radius, in metres, to which a slow ramp is eased where it passes outside a loop."""
_TANGENTS = range(20, 900, 10)
_STEEPEST_LEAVING, _LEAST_BULGE = math.radians(60), math.radians(20)
"""Round a loop, two curves may each turn so far, with a third that turns back between them by at least so much."""


def radii_from(least: float) -> list[float]:
    """Finer steps for a loop, whose size shows."""
    step = _RADIUS_STEP / 2 if least < 100 else _RADIUS_STEP
    return [least + step * index for index in range(_RADII)]


def reach(
    setting: Setting, terminal: Terminal, joint: Joint, *, ease: float = 1.0, furthest: float = math.inf
) -> Sketch:
    """Two curves from a nose to a fixed joint, with the nose as near to the crossroad as it can be."""
    rules = setting.rules(terminal, ease)

    def draft(values: Values) -> Draft:
        return two_curves(rules, replace(terminal, nose=values["nose"]), joint, values, 0.0)

    noses = [terminal.before(distance) for distance in _NOSE_DISTANCES if distance < furthest]
    return Sketch(draft, {"nose": noses[0], "turn": 25.0, "tangent": 100.0}, ("turn", "tangent"), "nose", noses)


@frozen
class Quadrant:
    """The corner on one carriageway's side, before or after the bridge for its traffic.

    Before the bridge it borders the crossroad's traffic that has passed the mainline, and after it, that which has not.
    """

    setting: Setting
    carriageway: str
    is_before: bool

    @property
    def angle(self) -> float:
        return self.setting.crossroad.corner(self.carriageway, is_before=self.is_before)

    @property
    def arm(self) -> int:
        return self.setting.crossroad.arm(self.carriageway)

    def far(self, terminal: Terminal, nose: float) -> Terminal:
        """A ramp's other end, on the crossroad."""
        carriageway = "forward" if (self.arm > 0) == self.is_before else "reverse"
        return self.setting.far_terminal(terminal, self.setting.crossroad.way, carriageway, nose)

    def guess(self, terminal: Terminal, radius: float, beyond: float) -> dict[str, float]:
        """The solver's start: the two noses of a circle that touches both roads, each moved `beyond` its touch."""
        distance = (radius + _TO_A_NOSE) / math.tan(self.angle / 2) + beyond
        onwards = -terminal.sign * (-1 if self.is_before else 1)
        return {"nose": terminal.nose + onwards * distance, "far": self.setting.crossroad.own + self.arm * distance}

    def noses_clear(self, draft: Draft) -> str | None:
        """A nose lies within the quadrant, and clear of the bridge."""
        crossroad, spare = self.setting.crossroad, self.setting.standard["nose_clear_of_bridge"]
        inside = crossroad.centre + 100 * unit(self._bisector)
        for end in (end for end in (draft.terminal, draft.far) if isinstance(end, Terminal)):
            passed = draft.terminal.host if end.host.name == CROSSROAD else crossroad.way
            (at, offset), side = passed.road.axis.project(end.nose_centre), passed.road.axis.project(inside)[1]
            if math.copysign(1, side) * offset < abs(passed.road.right.kerb(at)) + passed.section.footway + spare:
                return "would have a nose at the bridge"
        return None

    @property
    def _bisector(self) -> float:
        crossroad = self.setting.crossroad
        return crossroad.heading + (0 if self.arm > 0 else math.pi) + (-1 if self.is_before else 1) * self.angle / 2

    def curve(self, terminal: Terminal, *, loop: bool, at_least: float = 0.0) -> Ramp:
        """One curve from road to road: the short way round, or a loop."""
        rules, weave = self.setting.rules(terminal), terminal.weave
        least = max(rules.radius(turning_left=False), at_least)
        about = math.pi + (self.angle if loop else -self.angle)

        def draft(values: Values) -> Draft:
            far = replace(self.far(terminal, values["far"]), weave=weave)
            return one_curve(rules, replace(terminal, nose=values["nose"]), far, values, about)

        values = self.guess(terminal, least, -30 if loop else 30) | {"radius": least, "lead": least}
        sketch = Sketch(draft, values, ("nose", "far"), "radius", radii_from(least))
        return self.setting.fit(terminal, [sketch], self.noses_clear, form="loop" if loop else "direct")

    def around(self, terminal: Terminal, loop: Ramp) -> Ramp:
        """Two equal curves from road to road, outside a loop: by a straight, or by a third curve if that is shorter."""
        setting = self.setting
        rules = setting.rules(terminal, _ease_round_loop(setting, terminal))
        apart = sum(one.width / 2 + one.section.marginal_strip for one in (terminal, loop.terminal))
        clear = keeps_clear(loop, apart + setting.standard["ramp_clear_ground"])

        def outside(draft: Draft) -> str | None:
            corner = planar.polygon([setting.crossroad.centre], draft.solved.flattened(0.1)).buffer(0)
            return (
                None if corner.contains(planar.spot(loop.road.axis.middle)) else f"would pass inside loop {loop.name}"
            )

        def fitted(bulge: Sequence[Run], step: int) -> Ramp:
            def draft(values: Values) -> Draft:
                near, far = replace(terminal, nose=values["nose"]), self.far(terminal, values["far"])
                return two_curves(rules, near, far, values, math.pi - self.angle, bulge)

            values = self.guess(terminal, rules.radius(turning_left=False), 100) | {"tangent": _TANGENTS[0]}
            sketch = Sketch(draft, values, ("nose", "far"), "tangent", _TANGENTS[::step])
            return setting.fit(terminal, [sketch], outside, clear)

        if (back := 2 * _STEEPEST_LEAVING - (math.pi - self.angle)) < _LEAST_BULGE:
            return fitted((), 2)
        round_loop = round_up(least_radius(loop.route.path) + _TO_A_NOSE, _RADIUS_STEP)
        radius = max(rules.radius(turning_left=True), round_loop)
        options = []
        with suppress(Unfit):
            options.append(fitted(rules.curve(-terminal.away * back, radius, rules.plain, rules.plain), 1))
        try:
            options.append(fitted((), 2))
        except Unfit:
            if not options:
                raise
        return min(options, key=lambda ramp: ramp.route.path.length)


def _ease_round_loop(setting: Setting, terminal: Terminal) -> float:
    """A slow ramp that passes outside a loop has room for more than its least radius."""
    return max(_ROUND_A_LOOP / setting.standard.at("ramp_radius_general", terminal.section.speed), 1)


def beside_loop(setting: Setting, terminal: Terminal, joint: Joint, loop: Ramp, steepest: float, form: Form) -> Ramp:
    """The ramp that shares a fork with a loop, and goes round the outside of it."""
    assert isinstance(loop.far, Joint)
    clear = keeps_clear(loop, abs(joint.pose.point - loop.far.pose.point))
    outside = round_up(OUTER_RATIO * least_radius(loop.route.path), _RADIUS_STEP) + _TO_A_NOSE
    eases = dict.fromkeys((_ease_round_loop(setting, terminal), 1))
    sketches = [reach(setting, terminal, joint, ease=ease).pinned("round", outside) for ease in eases]
    with suppress(Unfit):
        return setting.fit(terminal, sketches, clear, turns_at_most(steepest), form=form)
    return setting.fit(terminal, sketches, clear, turns_at_most(2 * steepest), form=form)  # As inside a tight curve.


def on_final_crossroad(setting: Setting, ramps: Sequence[Ramp], span: Span, plaza: Plaza | None = None) -> Scheme:
    """The scheme of a crossroad that carries terminals, cut to a span."""
    route = setting.crossroad.cut(*span)
    crossroad = setting.crossroad.along(route, setting.widenings, plaza.width if plaza else None)

    def moved(ramp: Ramp) -> Ramp:
        if not isinstance(ramp.far, Terminal) or ramp.far.host.name != CROSSROAD:
            return ramp
        return replace(ramp, far=replace(ramp.far, host=crossroad.way))

    return Scheme(crossroad, list(map(moved, ramps)), plaza=plaza)


def needed_span(ramps: Sequence[Ramp], host: str) -> Span:
    """The chainages of a road that its terminals take, with the eyes that must first see each exit."""
    terminals = [terminal for ramp in ramps for terminal in ramp.terminals if terminal.host.name == host]
    places = [at for terminal in terminals for at in terminal.extent]
    places += [terminal.before(terminal.seen_from) for terminal in terminals if terminal.is_exit]
    return min(places), max(places)
