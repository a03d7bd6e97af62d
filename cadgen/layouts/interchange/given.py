"""A ramp whose alignment was given, cut to its ends and tied in to them."""

from __future__ import annotations

import math
from dataclasses import replace

from cadgen.config.site.alignment import Alignment
from cadgen.errors import InputError, refuse
from cadgen.geometry.biarc import biarc
from cadgen.geometry.element import Element, wrap
from cadgen.geometry.path import SAG, Path
from cadgen.layouts.interchange.curves import SHORTEST_RAMP, End
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.route import Route

_TIE_IN = 70.0
"""Metres over which a miss is taken up."""
_WIDEST_MISS, _WIDEST_TURN = 8.0, 0.35
"""The most, in metres and in radians, by which an alignment may miss an end."""


def given_route(terminal: Terminal, alignment: Alignment, origin: complex) -> Route:
    """Near the origin. Elements with no start leave from the nose, or arrive at it."""
    if not alignment.is_placed:
        pose = terminal.pose if terminal.is_exit else terminal.pose.reversed()
        end = alignment.path.start if terminal.is_exit else alignment.path.end
        alignment = alignment.placed(end, pose.point + origin, pose.heading)
    path = alignment.path.moved(1, -origin)
    return Route(path, terminal.name, alignment.equations, alignment.profile, alignment.letters)


def tied_in(terminal: Terminal, end: End, given: Route) -> tuple[Route, float]:
    """The part of a ramp's route beyond one of its ends, and by how much it missed. A curve takes up any miss."""
    is_first = (end is terminal) == terminal.is_exit
    start, heading = end.pose.point, end.pose.heading
    outward = given.path if is_first else given.path.reversed()
    at, miss = outward.project(start)
    turned = abs(wrap(outward.heading(at) - heading))
    is_along = outward.start - _WIDEST_MISS <= at <= outward.end - SHORTEST_RAMP
    if abs(miss) > _WIDEST_MISS or turned > _WIDEST_TURN or not is_along:
        raise _missed(terminal, end, abs(outward.point(max(at, outward.start)) - start), math.degrees(turned))
    at = next((joint for joint in outward.joints if abs(joint - at) < 1e-3), at)
    rest = outward.between(at, outward.end)
    if abs(miss) > SAG or turned > 1e-4:
        joins = min(at + _TIE_IN, outward.end - 5)
        rest = Path.of(
            biarc(start, heading, outward.point(joins), outward.heading(joins)), outward.between(joins, outward.end)
        )
    if isinstance(end, Joint) and end.undrawn:
        rest = Path.of(Element(end.pose.ahead(-end.undrawn).point, heading, end.undrawn), rest)
    rest = Path(rest.elements, outward.end - rest.length)  # The other end keeps its own chainage.
    return replace(given, path=rest if is_first else rest.reversed()), abs(miss)


def _missed(terminal: Terminal, end: End, away: float, off: float) -> InputError:
    where = (*terminal.key, getattr(terminal.keys, "source", None) or "landxml")
    problem = f"ramp {terminal.name}: its alignment passes {away:.1f} m from"
    if isinstance(end, Terminal):
        advice = f"it must run with its traffic, and {SHORTEST_RAMP} m or more beyond the nose. Check nose"
        return refuse(f"{problem} the nose, {off:.0f} deg off; {advice}", *where)
    place = f"its leg of junction {end.junction}" if end.junction else "the fork of the link road"
    advice = "export the solved ramp with --with landxml, and keep that end as it is"
    return refuse(f"{problem} {place}, {off:.0f} deg off; {advice}", *where)
