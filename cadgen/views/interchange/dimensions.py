"""What to label and dimension along the mainline, its terminals and its ramps."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from cadgen.geometry.curvature import steady_stretches
from cadgen.geometry.element import unit
from cadgen.geometry.offset import Offset
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import Roadway
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.road import Road
from cadgen.views.callouts import Along, Callout, KeyPoint, Note, Span, Station
from cadgen.words import Phrase, say


def _reach(network: Network, name: str, chainage: float) -> tuple[float, float]:
    """How far the pavement and any footway spread to the left and to the right of a road's axis."""
    left, right = (
        abs(side.kerb(chainage)) + network.roads[name].section.footway for side in network.way(name)[1].sides
    )
    for terminal in (terminal for terminal in network.terminals if terminal.host.name == name):
        if terminal.extent[0] <= chainage <= terminal.extent[1]:
            gain = abs(terminal.kerb_gain(chainage))
            left, right = (left + gain, right) if terminal.sign > 0 else (left, right + gain)
    return left, right


def stations(network: Network, name: str, step: float) -> Iterator[Station]:
    route = network.way(name)[0]
    for at in route.round_chainages(step):
        if min(at - route.path.start, route.path.end - at) > 1:
            side = -1 if route.path.curvature(at) > 0 else 1
            yield Station(
                route.path.point(at), route.path.heading(at), _reach(network, name, at), side, route.label(at), name
            )


def curve_points(network: Network, name: str, *, middles: bool = True) -> Iterator[Station]:
    """On the inside of their curves."""
    route = network.way(name)[0]
    for label, at in [*route.curve_points(), *(route.middles() if middles else ())]:
        side = 1 if route.path.curvature(at - 1) + route.path.curvature(at + 1) > 0 else -1
        text = say("{name} {chainage}", name=label, chainage=route.label(at, 3))
        yield Station(route.path.point(at), route.path.heading(at), _reach(network, name, at), side, text, name)


def element_labels(way: Roadway) -> Iterator[Along]:
    """The radius of each arc and the parameter of each clothoid, beside the outside of the curve."""
    route, road, outset = way.route, way.road, 1.5 + way.section.footway
    for start, element in zip(route.path.joints, route.path.elements, strict=False):
        if bend := element.curvature + element.end_curvature:
            side = road.right if bend > 0 else road.left
            text = (
                f"A={abs(element.sharpness) ** -0.5:.1f}" if element.sharpness else f"R={round(element.radius, 3):.10g}"
            )
            yield Along(road.line(side.kerb + side.sign * outset, start, start + element.length), text)


def along(road: Road, sign: int, offset: float, ends: Sequence[float], name: Phrase) -> Span:
    start, end = sorted(ends)
    sag = (end - start) ** 2 * abs(road.axis.curvature((start + end) / 2)) / 8
    label = say("{name} {length:.2f}", name=name, length=end - start)
    return Span(road.axis.point(start, offset), road.axis.point(end, offset), sign * (sag + 0.5), label)


def terminal_callouts(terminal: Terminal) -> Iterator[Callout]:
    """A weaving lane is dimensioned once, with its exit."""
    road, outer = terminal.host.road, (terminal.side.kerb + terminal.kerb_gain)(terminal.nose)
    change = say("Deceleration") if terminal.is_exit else say("Acceleration")
    names, remaining = (
        {"taper": say("Taper"), "auxiliary": say("Auxiliary lane"), "speed_change": change},
        terminal.length,
    )
    for part in () if terminal.weave else terminal.parts:
        ends = terminal.before(remaining), terminal.before(remaining - part.length)
        yield along(road, terminal.sign, outer, ends, names[part.kind])
        remaining -= part.length
    if terminal.weave and terminal.is_exit:
        yield along(road, terminal.sign, outer, (terminal.before(terminal.weave), terminal.nose), say("Weaving lane"))
    yield nose_note(terminal)


def nose_note(terminal: Terminal) -> Note:
    ramp, host = terminal.name, terminal.host
    name = say("Exit {name}, nose", name=ramp) if terminal.is_exit else say("Entry {name}, nose", name=ramp)
    outwards = 1j * terminal.sign * unit(host.road.axis.heading(terminal.nose))
    return Note(terminal.nose_centre, (name, host.route.label(terminal.nose, 3)), outwards)


def widening_callouts(network: Network, name: str) -> Iterator[Callout]:
    route, road = network.way(name)
    for widening in (widening for widening in network.widenings if widening.road == name):
        side = road.left if widening.sign > 0 else road.right
        start, end = max(widening.start, route.path.start), min(widening.end, route.path.end)
        if start >= end:
            continue
        what = (
            say("Marginal strip widened {width:.2f}", width=widening.width)
            if widening.part == "strip"
            else say("Shoulder widened {width:.2f}", width=widening.width)
        )
        line = road.line(side.edges[0] if widening.part == "strip" else side.kerb, start, end)
        span = say("{start} to {end}", start=route.label(start), end=route.label(end))
        yield Note(
            line.middle, (what, span), 1j * widening.sign * unit(road.axis.heading((start + end) / 2)), anywhere_on=line
        )
        for ends in (
            (widening.start - widening.taper_in, widening.start),
            (widening.end, widening.end + widening.taper_out),
        ):
            if route.path.start <= ends[0] and ends[1] <= route.path.end:
                yield along(road, widening.sign, side.kerb(start), ends, say("Taper"))


def key_points(network: Network) -> Iterator[KeyPoint]:
    def level(way: Roadway, chainage: float, offset: float = 0.0) -> float | None:
        profile = way.route.profile
        known = profile and profile.span[0] - 1e-3 <= chainage <= profile.span[1] + 1e-3
        return way.levels.height(chainage, offset) if known else None

    def beside(name: Phrase, host: Roadway, line: Offset, at: float) -> KeyPoint:
        return KeyPoint(name, host.road.point(line, at), host.route.label(at, 3), level(host, at, line(at)))

    for way in network.roads.values():
        route = way.route
        for label, at in sorted([*route.curve_points(), *route.middles()], key=lambda point: point[1]):
            yield KeyPoint(label, route.path.point(at), route.label(at, 3), level(way, at))
    for terminal in network.terminals:
        yield beside(say("Nose {name}", name=terminal.name), terminal.host, terminal.nose_line, terminal.nose)
    for terminal in (terminal for terminal in network.terminals if not terminal.weave):
        kerb, full = (
            terminal.side.kerb + terminal.kerb_gain,
            terminal.before(terminal.length - terminal.parts[0].length),
        )
        yield beside(say("Taper {name}, tip", name=terminal.name), terminal.host, kerb, terminal.tip)
        yield beside(say("Taper {name}, full", name=terminal.name), terminal.host, kerb, full)


def curve_widening_notes(way: Roadway) -> Iterator[Note]:
    side = way.road.right
    for start, end, bend in steady_stretches(way.route.path):
        middle = (start + end) / 2
        if bend and end > start and (more := side.lane_width(0, middle) - way.section.lane_width) > 0.001:
            towards = 1j * math.copysign(1, bend) * unit(way.road.axis.heading(middle))
            yield Note(
                way.road.point(side.lane(-1), middle), (say("Each lane widened {width:.2f}", width=more),), towards
            )
