"""The curves of a ramp: their radii, and the clothoids and egg curves that lead into them.

A ramp is traced away from its nose, which for an entry is against its traffic.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.geometry.traverse import Run
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.solve.radius import Sighting, eye_and_object
from cadgen.solve.stopping import on_grade

_FLAT = 1 / 2000
"""A ramp that turns against a curve flatter than this starts straight, and spares a sliver of clothoid."""
_USUAL_LENGTH, _MOST_TURN = 200.0, math.radians(75)
"""Left to itself, a ramp that ends nowhere stops at whichever of these it reaches first."""
SHORTEST_RAMP = 30
"""The least metres beyond its nose."""
_EGG_RATIO = 2.0
"""The flatter arc before an egg curve has at least this many times the radius of the arc after it."""

End = Terminal | Joint


def least_spiral(terminal: Terminal, change: float) -> float:
    """The length of a clothoid that changes curvature by `change`, with the least A and the least length."""
    parameter, length = (
        terminal.standard.at(name, terminal.section.speed) for name in ("ramp_clothoid", "ramp_spiral")
    )
    return round_up(max(parameter**2 * abs(change), length), 5)


def turn_of(runs: Sequence[Run]) -> float:
    return sum(length * (first + last) / 2 for length, first, last in runs)


@frozen
class Lead:
    """How a curve is reached: by some `runs` that end on a `curvature`, and from there by a clothoid."""

    spiral: float
    curvature: float = 0.0
    runs: tuple[Run, ...] = ()

    @property
    def turn(self) -> float:
        """All that does not depend on the curve's own radius."""
        return turn_of(self.runs) + self.curvature * self.spiral / 2

    def into(self, bend: float) -> list[Run]:
        return [*self.runs, (self.spiral, self.curvature, bend)]


@frozen
class RampRules:
    """What sizes a ramp's curves. `barrier` is the roadside barrier's offset from the pavement, if there is one."""

    terminal: Terminal
    case: str
    barrier: float | None
    ease: float = 1.0
    """How many times the least radius its curves are given."""
    downgrade: float = 0.0
    """The steepest on which its drivers may have to stop."""

    def sighting(self, turning_left: bool) -> Sighting:
        """The lane on the inside of a curve, against the barrier beside it."""
        terminal, section = self.terminal, self.terminal.section
        eye, target = eye_and_object(self.case, section.lane_width, terminal.standard)
        if not turning_left:
            eye, target = section.lane_width - eye, target and section.lane_width - target
        inside, shoulder = -terminal.width / 2, section.marginal_strip if turning_left else section.shoulder
        level = terminal.standard.at("ramp_sight", section.speed)
        distance = float(on_grade(level, section.speed, np.array([-self.downgrade]), terminal.standard)[0])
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

    @property
    def plain(self) -> Lead:
        """From a straight, into a curve of either hand."""
        return Lead(self.spiral(1 / min(self._radii)))

    def braking(self, end: End) -> float:
        """The parameter A of the sharpest clothoid that may leave an end: 0 unless it is an exit's nose."""
        if isinstance(end, Terminal) and end.is_exit and not self.terminal.keys.spiral:
            return end.standard.at("nose_clothoid", end.main.speed)
        return 0.0

    def lead(self, end: End, radius: float, hand: int) -> Lead:
        """From an end into a curve. Past an exit's nose the curvature grows as slowly as a braking driver needs.

        Where one clothoid would then turn through over half a radian, a flatter arc and an egg curve come first.
        """
        start, runs, parameter = end.pose.curvature, tuple[Run, ...](), self.braking(end)
        if start * hand < 0:
            runs, start = ((self.spiral(start), start, 0.0),) if abs(start) > _FLAT else (), 0.0
        if radius >= parameter:
            spiral = max(self.spiral(hand / radius - start), round_up(parameter**2 / radius, 5))
            return Lead(spiral, start, runs)
        flatter = max(_EGG_RATIO * radius, parameter)
        first, arc = self.lead(end, flatter, hand), self.terminal.standard["ramp_least_arc"]
        egg = max(self.spiral(1 / radius - 1 / flatter), round_up(parameter**2 / radius - first.spiral - arc, 5))
        return Lead(egg, hand / flatter, (*first.into(hand / flatter), (arc, hand / flatter, hand / flatter)))

    def curve(self, turn: float, radius: float, near: Lead, far: Lead) -> list[Run]:
        """`far` is as seen from the other end. A turn too slight for the radius and a fair arc gets a larger radius."""
        rest, spirals = turn - near.turn + far.turn, (near.spiral + far.spiral) / 2
        least_arc = self.terminal.standard["ramp_least_arc"]
        bend = math.copysign(min(1 / radius, abs(rest) / (spirals + least_arc)), rest)
        arc = max(abs(rest) * radius - spirals, least_arc)
        leaving = [(length, -last, -first) for length, first, last in reversed(far.into(-bend))]
        return [*near.into(bend), (arc, bend, bend), *leaving]


def free_alignment(rules: RampRules, length: float | None, room: float) -> Path:
    """Into a right-hand curve that ends nowhere. Left to itself, it stops within `room` metres."""
    terminal, radius = rules.terminal, rules.radius(turning_left=False)
    pose, bend = terminal.pose, terminal.away / radius
    lead = rules.lead(terminal, radius, terminal.away)
    if pose.curvature * bend < 0 and radius >= rules.braking(terminal):  # One clothoid runs through the straight.
        lead = Lead(max(lead.spiral, rules.spiral(bend - pose.curvature)), pose.curvature)
    runs = lead.into(bend)
    reached = sum(run[0] for run in runs)
    turned = round_up(reached + max(_MOST_TURN - abs(turn_of(runs)), 0) * radius, 10)
    usual = max(min(_USUAL_LENGTH, turned), round_up(reached + terminal.standard["ramp_least_arc"], 10))
    length = length or max(min(usual, room), SHORTEST_RAMP)
    return Path.driven(pose.point, pose.heading, [*runs, (length, bend, bend)]).between(0, length)
