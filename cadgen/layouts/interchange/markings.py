"""The markings of an interchange's roads, and of the terminals on them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import product

from cadgen.geometry import planar
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import Roadway
from cadgen.layouts.interchange.street import cycle_paint
from cadgen.layouts.interchange.terminals import Terminal, ordered
from cadgen.layouts.interchange.toll import Plaza
from cadgen.layouts.marks import Arrow, Hatching, Marking, PaintLine
from cadgen.layouts.road import Side, line_outset

_BEFORE_ISLAND = 12.0
"""Metres from the tip of a toll lane's arrow to the islands ahead of it."""
_LANE_LINE_PAST_OPENING, _ARROW_PAST_OPENING = 15, 12
"""Metres from where a ramp's lane has opened to the line beside it, and at least to its first arrow."""
_ARROW_BEFORE_NOSE = 25
_HATCHING_BEFORE_NOSE = 0.5


def mark_road(network: Network, way: Roadway) -> Iterator[Marking]:
    road, section, verges = way.road, way.section, network.edges[way.name].verges
    plaza = network.plaza_on(way.name)
    spans = [(way.span[0], plaza.start), (plaza.end, way.span[1])] if plaza else [way.span]
    outset = line_outset(section.marginal_strip, network.standard["line_width"])
    for side in reversed(way.carriageways.values()):
        yield PaintLine(road.line(side.edges[0] - side.sign * outset, *way.span), yellow=True)
        for edge, span in product(side.edges[1:-1], spans):
            yield PaintLine(road.line(edge, *span), "lane", speed=section.speed)
        yield from _toll_arrows(way, side, plaza) if plaza else ()
    signs = {side.sign for side in way.carriageways.values()}
    yield from (PaintLine(verge.edge_line) for verge in verges if verge.sign in signs)
    yield from cycle_paint(way)
    for terminal in (terminal for terminal in network.terminals if terminal.host.name == way.name):
        yield from _terminal(terminal)


def _toll_arrows(way: Roadway, side: Side, plaza: Plaza) -> Iterator[Arrow]:
    standard = way.standard
    at = plaza.middle + side.sign * (standard["toll_island_length"] / 2 + _BEFORE_ISLAND)
    heading = way.road.axis.heading(at) + (math.pi if side.sign > 0 else 0)
    for lane in range(plaza.lanes):
        tip = way.road.point(plaza.lane(side, lane), at)
        yield Arrow(tip, heading, "T", standard.at("arrow_length", way.section.speed), standard["toll_lane_width"])


def _terminal(terminal: Terminal) -> Iterator[Marking]:
    main = terminal.host.road
    side, sign, lanes, paint = terminal.side, terminal.sign, terminal.keys.lanes, terminal.standard["line_width"]

    def line(offset: Offset, start: float, end: float) -> Path:
        path = main.line(offset, *ordered(start, end))
        return path if start < end else path.reversed()

    through, inner, gore_tip = side.edges[-1], terminal.edge(lanes), terminal.opens(lanes)
    within_taper = terminal.tip + terminal.way * terminal.parts[0].length / (2 if terminal.weave else 4)
    yield PaintLine(line(through, within_taper, gore_tip), "merge")
    yield PaintLine(line(side.edge_line, gore_tip, terminal.nose))
    yield PaintLine(line(inner - sign * paint / 2, gore_tip, terminal.nose))
    if lanes > 1:
        start = terminal.opens(1) + terminal.way * _LANE_LINE_PAST_OPENING
        yield PaintLine(line(terminal.edge(1), start, terminal.nose), "lane", speed=terminal.section.speed)
    short_of_nose = terminal.before(terminal.standard["nose_radius"] + _HATCHING_BEFORE_NOSE)
    gore = planar.strip(line(through, gore_tip, short_of_nose), line(inner, gore_tip, short_of_nose)).buffer(-paint)
    yield Hatching(gore, line((through + inner) * 0.5, gore_tip, terminal.nose), opposing=False)

    yield from _arrows(terminal)


def _arrows(terminal: Terminal) -> Iterator[Arrow]:
    """One where each lane has opened, and one near the nose. A weaving lane has only the second."""
    road, length = terminal.host.road, terminal.standard.at("arrow_length", terminal.main.speed)
    for lane in range(terminal.keys.lanes):
        middle = terminal.edge(lane + 0.5)
        full = terminal.before(terminal.speed_change) if terminal.type == "parallel" else terminal.opens(lane + 1)
        opened = (
            []
            if terminal.weave
            else [(full + terminal.way * (_ARROW_PAST_OPENING + length), "R" if terminal.is_exit else "T")]
        )
        for at, move in (*opened, (terminal.before(_ARROW_BEFORE_NOSE), "T")):
            tip, tail = road.point(middle, at), road.point(middle, at + terminal.sign * length)
            yield Arrow(tip, cmath.phase(tip - tail), move, length, terminal.section.lane_width)
