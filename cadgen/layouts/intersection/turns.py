"""Curves from a line on one leg to a line on another: kerbs, guide lines and vehicle paths are all these."""

from __future__ import annotations

import math

from cadgen.frozen import frozen
from cadgen.geometry.biarc import biarc
from cadgen.geometry.fillet import fillet
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.legs import BEHIND, FAR, FLAT, Leg
from cadgen.standards import Standard

_TIGHTEST = 3.0
"""The least radius of a line on the inside of a bend."""
_SIDESTEP = 7.0
"""Metres of each leg that a line takes for each metre that it steps sideways."""


@frozen
class Turn:
    """A curve that leaves the entry leg at chainage `leaves` and joins the exit leg at chainage `joins`."""

    curve: Path
    leaves: float
    joins: float

    def extended(self, entry: Leg, inward: Offset, start: float, exit_: Leg, outward: Offset, end: float) -> Path:
        """The curve with its two lines, from chainage `start` on the entry to chainage `end` on the exit."""
        before = [entry.road.line(inward, self.leaves, start).reversed()] if start > self.leaves else []
        after = [exit_.road.line(outward, self.joins, end)] if end > self.joins else []
        return Path.of(*before, self.curve, *after)


def arc_between(
    entry: Leg, inward: float, exit_: Leg, outward: float, radius: float, lead: tuple[float, float] | None = None
) -> Turn | None:
    """The arc of a given radius that is tangent to the two offsets, if there is one."""
    before, after = entry.road.line(inward, BEHIND, FAR).reversed(), exit_.road.line(outward, BEHIND, FAR)
    found = fillet(before, after, math.copysign(radius, entry.deflection_to(exit_)), near=entry.spec.centre, lead=lead)
    if found is None:
        return None
    return Turn(found.curve, entry.road.chainage(found.curve.first), exit_.road.chainage(found.curve.last))


def bend(deflection: float, standard: Standard) -> tuple[float, float]:
    """The radius and tangent length of the axis of a road that bends at the junction."""
    half = max(math.radians(abs(deflection)) / 2, 1e-6)
    radius = min(standard["bend_tangent"] / math.tan(half), standard["bend_cut"] / (1 / math.cos(half) - 1))
    return radius, radius * math.tan(half)


def carried_through(entry: Leg, inward: float, exit_: Leg, outward: float, standard: Standard, room: float = 0) -> Turn:
    """A line carried through the junction, concentric with the bend of the axis as far as it can be.

    A line that also steps sideways may take up to `room` metres of each leg to do so.
    """
    deflection = entry.deflection_to(exit_)
    radius, tangent = bend(deflection, standard)
    if abs(deflection) > 180 - FLAT + 1e-9:
        outside = math.copysign(1, deflection) * (inward - outward) / 2
        if turn := arc_between(entry, inward, exit_, outward, max(radius + outside, _TIGHTEST)):
            return turn
    at = max(tangent, min(room, _SIDESTEP * abs(inward + outward)))
    start, end = entry.axis.point(at, inward), exit_.axis.point(at, outward)
    return Turn(biarc(start, entry.axis.heading(at) + math.pi, end, exit_.axis.heading(at)), at, at)


def line_through(
    entry: Leg, inward: Offset, start: float, exit_: Leg, outward: Offset, end: float, standard: Standard
) -> Path:
    """A line carried through from chainage `start` on the entry to `end` on the exit, with room to step sideways."""
    turn = carried_through(entry, inward(0), exit_, outward(0), standard, min(start, end))
    return turn.extended(entry, inward, start, exit_, outward, end)
