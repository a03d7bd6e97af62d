"""The detail of each nose, with its widths and levels."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.interchange import road_title
from cadgen.geometry import planar
from cadgen.geometry.element import unit
from cadgen.geometry.offset import Offset
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.roadway import Roadway
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.views.callouts import Callout, Note, Span, SpotLevel
from cadgen.views.interchange.dimensions import nose_note
from cadgen.views.plan import Strip, View
from cadgen.words import Words, say

NOSE_SCALE = 250
_BEFORE, _PAST = 38.0, 22.0
_LEVELS_AT = (30.0, 20.0, 10.0, -10.0, -20.0)
"""Distances before the nose. Its own section is taken up by the widths."""


def terminal_area(terminal: Terminal, start: float, past_nose: float) -> BaseGeometry:
    """The outer lane of a road with its terminal, from a chainage to a little past the nose."""
    road, side, span = terminal.host.road, terminal.side, sorted((start, terminal.before(-past_nose)))
    outer = side.kerb + terminal.kerb_gain + terminal.sign * (1 + past_nose / 12)
    return planar.strip(road.line(side.edges[-2] - terminal.sign * 1.0, *span), road.line(outer, *span))


def nose_view(network: Network, extent: BaseGeometry) -> View:
    standard = network.standard
    notes = [
        say(
            "Chevron bars are {bar:g} wide and {gap:g} apart, at 45°. Widths are square to the through road, "
            "through the nose's centre.",
            bar=standard["hatch_bar"],
            gap=standard["hatch_gap"],
        )
    ]
    if any(ramp.route.profile for ramp in network.ramps):
        notes.append(say("Levels are of the finished surface, every 10 m from the nose."))
    strips = tuple(_strip(network, *nose) for nose in network.noses)
    return View(say("Noses"), extent, notes=tuple(notes), smallest_scale=NOSE_SCALE, strips=strips)


def _strip(network: Network, ramp: Ramp, terminal: Terminal) -> Strip:
    road, radius = terminal.host.road, terminal.standard["nose_radius"]
    start, label = terminal.before(_BEFORE), nose_note(terminal)
    back = -terminal.way * unit(road.axis.heading(terminal.nose))
    lines: tuple[Words, ...] = (f"R{radius:g}", label.lines[1])
    if has_levels := bool(ramp.route.profile and terminal.host.route.profile):
        height = terminal.host.levels.height(terminal.nose, terminal.nose_line(terminal.nose))
        lines += (say("Level {height:.3f}", height=height),)
    callouts: list[Callout] = [
        *_widths(terminal),
        Note(terminal.nose_centre + radius * back, lines, (label.towards + back) / 1.4),
    ]
    if terminal.nose_offset > terminal.main.shoulder:
        kerb, at = terminal.side.kerb + terminal.nose_gain, terminal.before(-min(terminal.run_out, _PAST) / 2)
        words = say("Offset runs out in {length:.2f}", length=terminal.run_out)
        callouts.append(Note(road.point(kerb, at), (words,), -label.towards))
    callouts += _levels(ramp, terminal) if has_levels else ()
    spine = road.axis.between(*sorted((start, terminal.before(-_PAST))))
    name = (
        say("{nose}, on {road}", nose=label.lines[0], road=road_title(network, terminal.host))
        if terminal.host.name
        else label.lines[0]
    )
    return Strip(spine, terminal_area(terminal, start, _PAST), name, tuple(callouts))


def _widths(terminal: Terminal) -> Iterator[Span]:
    side, radius, axis = terminal.side, terminal.standard["nose_radius"], terminal.host.road.axis
    offsets = [
        *side.edges[-2:],
        *(side.edges[-1] + terminal.sign * (terminal.nose_offset + across) for across in (0, 2 * radius)),
        *(terminal.edge(lane) for lane in range(terminal.keys.lanes + 1)),
        side.kerb + terminal.kerb_gain,
    ]
    across = sorted({round(offset(terminal.nose), 6) for offset in offsets})
    for ends in pairwise(axis.point(terminal.nose, offset) for offset in across):
        if abs(sum(ends) / 2 - terminal.nose_centre) > 0.01:
            yield Span(*ends)


def _levels(ramp: Ramp, terminal: Terminal) -> Iterator[Callout]:
    """At the edge of the through lanes and at each kerb. Past the nose, the ramp's are of its own surface."""

    def spot(way: Roadway, line: Offset, chainage: float, towards: int) -> Callout:
        height = way.levels.height(chainage, line(chainage))
        return SpotLevel(
            way.road.point(line, chainage), f"{height:.3f}", 1j * towards * unit(way.road.axis.heading(chainage))
        )

    host, side = terminal.host, terminal.side
    for before in _LEVELS_AT:
        at = terminal.before(before)
        yield spot(host, side.edges[-1], at, -terminal.sign)
        if before > 0:
            yield spot(host, side.kerb + terminal.kerb_gain, at, terminal.sign)
        else:
            yield spot(host, side.kerb + terminal.nose_gain, at, -terminal.sign)
            yield from (spot(ramp, own.kerb, ramp.at(terminal, -before), -1) for own in ramp.road.sides)
