"""A ramp: its own alignment and road, running on from a nose."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from cadgen.errors import refuse
from cadgen.geometry.biarc import biarc
from cadgen.geometry.element import unit, wrap
from cadgen.geometry.joints import smoothed
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up, threshold
from cadgen.geometry.traverse import Run, turn_runs
from cadgen.layouts.curve_widening import CurveWidening
from cadgen.layouts.interchange.mainline import Widening, widened
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.road import Road, Side, line_outset
from cadgen.layouts.route import Route
from cadgen.solve.radius import Sighting, eye_and_object

_TIE_IN, _WIDEST_MISS = 70.0, 8.0
_USUAL_LENGTH, _MOST_TURN = 200.0, math.radians(75)


@dataclass(frozen=True)
class Ramp:
    """Its chainage runs with its traffic. It is drawn for `drawn` metres from the nose; a junction draws the rest."""

    terminal: Terminal
    route: Route
    road: Road
    drawn: float
    miss: float
    """How far an imported alignment passed from the nose."""

    @property
    def name(self) -> str:
        return self.terminal.name

    @property
    def span(self) -> tuple[float, float]:
        return self.between(0, self.drawn)

    def between(self, near: float, far: float) -> tuple[float, float]:
        """The chainages, lower first, of two distances from the nose."""
        path = self.road.axis
        return (path.start + near, path.start + far) if self.terminal.is_exit else (path.end - far, path.end - near)

    def outwards(self, offset: Offset, start: float = 0.0) -> Path:
        """A line of the ramp, traced away from the nose."""
        line = self.road.line(offset, *self.between(start, self.drawn))
        return line if self.terminal.is_exit else line.reversed()


def ramp_route(terminal: Terminal, outward: Path) -> Route:
    """`outward` is the middle of the lanes, traced away from the nose."""
    elements = (outward if terminal.is_exit else outward.reversed()).elements
    return Route(Path(tuple(half for element in elements for half in element.one_handed())), terminal.name)


def tied_in(terminal: Terminal, main: Road, imported: Route) -> tuple[Route, float]:
    """The part of an imported ramp beyond the nose, and by how much it missed. A curve takes up any miss."""
    start, heading, _ = terminal.ramp_start(main)
    outward = imported.path if terminal.is_exit else imported.path.reversed()
    at, miss = outward.project(start)
    turned = abs(wrap(outward.heading(at) - heading))
    if abs(miss) > _WIDEST_MISS or turned > 0.35 or not outward.start - _WIDEST_MISS <= at <= outward.end - 30:
        away, off = abs(outward.point(max(at, outward.start)) - start), math.degrees(turned)
        problem = f"ramp {terminal.name}: its alignment passes {away:.1f} m from the nose, {off:.0f} deg off"
        raise refuse(
            f"{problem}; it must run with its traffic, and 30 m or more beyond the nose. Check nose",
            *terminal.key,
            getattr(terminal.keys, "source", "landxml"),
        )
    at = next((joint for joint in outward.joints if abs(joint - at) < 1e-3), at)
    rest = outward.between(at, outward.end)
    if abs(miss) > 0.002 or turned > 1e-4:
        joins = min(at + _TIE_IN, outward.end - 5)
        rest = Path.of(
            biarc(start, heading, outward.point(joins), outward.heading(joins)), outward.between(joins, outward.end)
        )
    rest = Path(rest.elements, outward.end - rest.length)  # The far end keeps its own chainage.
    return replace(imported, path=rest if terminal.is_exit else rest.reversed()), abs(miss)


def build_ramp(
    terminal: Terminal, route: Route, widenings: Sequence[Widening], undrawn: float = 0.0, miss: float = 0.0
) -> Ramp:
    axis = smoothed(route.path)
    section, paint, lanes = terminal.section, terminal.standard["line_width"], terminal.keys.lanes
    on_left = on_right = Offset()
    if terminal.keys.widens_curves:  # Each curve is widened on its inside.
        curves = CurveWidening(section.lane_width, lanes, terminal.standard)
        on_left, on_right = (
            curves.along(route.path, hand, closed=(terminal.is_exit, not terminal.is_exit)) for hand in (1, -1)
        )
    left = Offset(terminal.width / 2)
    edges = tuple(
        left + on_left * (lanes - lane) - on_right * lane - lane * section.lane_width for lane in range(lanes + 1)
    )
    sides = [
        Side(
            sign,
            edges[0],
            own,
            own[-1] + sign * line_outset(shoulder, paint),
            own[-1] + widened(widenings, terminal.name, sign, "shoulder") + sign * shoulder,
        )
        for sign, own, shoulder in ((1, edges[:1], section.marginal_strip), (-1, edges, section.shoulder))
    ]
    return Ramp(terminal, route, Road(axis, sides[0], sides[1]), axis.length - undrawn, miss)


def least_spiral(terminal: Terminal, change: float) -> float:
    """The length of a clothoid that changes curvature by `change`, with the least A and the least length."""
    parameter, length = (
        terminal.standard.at(name, terminal.section.speed) for name in ("ramp_clothoid", "ramp_spiral")
    )
    return round_up(max(parameter**2 * abs(change), length), 5)


@dataclass(frozen=True)
class RampRules:
    """What sizes a ramp's curves. `barrier` is the roadside barrier's offset from the pavement, if there is one."""

    terminal: Terminal
    case: str
    barrier: float | None
    ease: float = 1.0
    """How many times the least radius its curves are given."""

    def sighting(self, turning_left: bool) -> Sighting:
        """The lane on the inside of a curve, against the barrier beside it."""
        terminal, section = self.terminal, self.terminal.section
        eye, target = eye_and_object(self.case, section.lane_width, terminal.standard)
        if not turning_left:
            eye, target = section.lane_width - eye, target and section.lane_width - target
        inside, shoulder = -terminal.width / 2, section.marginal_strip if turning_left else section.shoulder
        distance = terminal.standard.at("ramp_sight", section.speed)
        return Sighting(inside + eye, inside + target, inside - shoulder - (self.barrier or 0), distance, False)

    def radius(self, turning_left: bool) -> float:
        return self._radii[turning_left]

    @cached_property
    def _radii(self) -> list[float]:
        return [self._least_radius(turning_left) for turning_left in (False, True)]

    def _least_radius(self, turning_left: bool) -> float:
        terminal = self.terminal
        for_sight = 0 if self.barrier is None else (self.sighting(turning_left).least_radius() or 0) + 1
        return terminal.keys.radius or round_up(
            max(self.ease * terminal.standard.at("ramp_radius_general", terminal.section.speed), for_sight), 10
        )

    def spiral(self, change: float) -> float:
        """The length of a clothoid that changes curvature by `change`."""
        return self.terminal.keys.spiral or least_spiral(self.terminal, change)

    def spiral_from_nose(self, radius: float, change: float) -> float:
        """An exit's is longer, for a driver who is still braking, unless it would then turn through half a radian."""
        terminal, usual = self.terminal, self.spiral(change)
        parameter = terminal.standard.at("nose_clothoid", terminal.main.speed)
        if terminal.keys.spiral or not terminal.is_exit or radius < parameter:
            return usual
        return max(usual, round_up(parameter**2 / radius, 5))

    def curve(self, turn: float, entering: float = 0.0, *, from_nose: bool = False) -> list[Run]:
        """`turn` is to the left as seen going away from the nose, which for an entry is against its traffic."""
        radius = self.radius(((turn - entering * 10) > 0) == self.terminal.is_exit)
        change = 1 / min(self.radius(True), self.radius(False)) + abs(entering)
        spiral = self.spiral_from_nose(radius, change) if from_nose else self.spiral(change)
        return turn_runs(turn, radius, spiral, entering)


def free_alignment(rules: RampRules, main: Road, length: float | None, room: float) -> Path:
    """A clothoid into a right-hand curve. Left to itself, it stops within `room` metres or a quarter turn."""
    terminal, radius = rules.terminal, rules.radius(turning_left=False)
    start, heading, entering = terminal.ramp_start(main)
    bend = terminal.sign * terminal.way / radius
    spiral = rules.spiral_from_nose(radius, bend - entering)
    length = length or max(min(_USUAL_LENGTH, room, round_up(spiral / 2 + _MOST_TURN * radius, 10)), 30)
    return Path.driven(start, heading, [(spiral, entering, bend), (length, bend, bend)]).between(0, length)


def alignment_to(rules: RampRules, main: Road, end: complex, arriving: float, straight: float) -> Path | None:
    """Two curves and a tangent between them, from the nose to a given last straight. None if they do not fit."""
    start, heading, entering = rules.terminal.ramp_start(main)
    aim = end - straight * unit(arriving)

    def curves(middle: float) -> tuple[list[Run], list[Run], complex]:
        """For a heading of the tangent: the two curves, and what they leave to be covered along and across it."""
        first = rules.curve(wrap(middle - heading), entering, from_nose=True)
        second = rules.curve(wrap(arriving - middle))
        return first, second, (aim - Path.driven(start, heading, [*first, *second]).last) / unit(middle)

    direct = cmath.phase(aim - start)
    trials = [direct + math.radians(step) for step in range(-50, 51, 5)]
    misses = [curves(trial)[2] for trial in trials]
    for index in sorted(range(len(trials) - 1), key=lambda index: abs(trials[index] - direct)):
        if misses[index].imag > 0 >= misses[index + 1].imag:
            first, second, gap = curves(
                threshold(lambda m: curves(m)[2].imag <= 0, trials[index], trials[index + 1], 1e-12)
            )
            if gap.real >= 0 and abs(gap.imag) < 1e-5:
                return Path.driven(start, heading, [*first, (gap.real, 0, 0), *second, (straight, 0, 0)])
    return None
