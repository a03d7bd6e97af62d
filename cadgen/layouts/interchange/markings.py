"""The markings of the mainline, its terminals and its ramps."""

from __future__ import annotations

import cmath
from collections.abc import Iterator

from cadgen.geometry import planar
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.marks import Arrow, Hatching, Marking, PaintLine
from cadgen.layouts.road import Road, line_outset


def mark_network(network: Network) -> Iterator[Marking]:
    main, section = network.main, network.section
    outset = line_outset(section.marginal_strip, network.standard["line_width"])
    for side in main.sides:
        yield PaintLine(trace(main.axis, side.edges[0] - side.sign * outset), yellow=True)
        yield from (PaintLine(trace(main.axis, edge), "lane", speed=section.speed) for edge in side.edges[1:-1])
    yield from (PaintLine(verge.edge_line) for verge in network.verges)
    for ramp in network.ramps:
        yield from _terminal(main, ramp)
        yield from _ramp(ramp)


def _terminal(main: Road, ramp: Ramp) -> Iterator[Marking]:
    terminal = ramp.terminal
    side, sign, lanes, paint = terminal.side(main), terminal.sign, terminal.keys.lanes, terminal.standard["line_width"]

    def line(offset: Offset, start: float, end: float) -> Path:
        path = main.line(offset, min(start, end), max(start, end))
        return path if start < end else path.reversed()

    through, inner, gore_tip = side.edges[-1], terminal.edge(main, lanes), terminal.opens(lanes)
    yield PaintLine(line(through, terminal.tip + terminal.way * terminal.taper / 4, gore_tip), "merge")
    yield PaintLine(line(side.edge_line, gore_tip, terminal.nose))
    yield PaintLine(line(inner - sign * paint / 2, gore_tip, terminal.nose))
    if lanes > 1:
        start = terminal.opens(1) + terminal.way * 15
        yield PaintLine(line(terminal.edge(main, 1), start, terminal.nose), "lane", speed=terminal.section.speed)
    short_of_nose = terminal.before(terminal.standard["nose_radius"] + 0.5)
    gore = planar.strip(line(through, gore_tip, short_of_nose), line(inner, gore_tip, short_of_nose)).buffer(-paint)
    yield Hatching(gore, line((through + inner) * 0.5, gore_tip, terminal.nose), opposing=False)

    length, travel = terminal.standard.at("arrow_length", terminal.main.speed), -sign
    for lane in range(lanes):
        middle, full = terminal.edge(main, lane + 0.5), terminal.opens(lane + 1)
        if terminal.type == "parallel":
            full = terminal.before(terminal.speed_change)
        for at in (full + terminal.way * (12 + length), terminal.before(25)):
            tip, tail = main.point(middle, at), main.point(middle, at - travel * length)
            leaving = terminal.is_exit and at != terminal.before(25)
            yield Arrow(tip, cmath.phase(tip - tail), "R" if leaving else "T", length, terminal.section.lane_width)


def _ramp(ramp: Ramp) -> Iterator[Marking]:
    yield PaintLine(ramp.outwards(ramp.road.left.edge_line), yellow=True)
    for edge in ramp.road.right.edges[1:-1]:
        yield PaintLine(ramp.outwards(edge), "lane", speed=ramp.terminal.section.speed)
