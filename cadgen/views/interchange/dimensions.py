"""What to label and dimension along the mainline, its terminals and its ramps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cadgen.geometry.element import unit
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.road import Road
from cadgen.layouts.route import Route
from cadgen.views.callouts import Along, Callout, KeyPoint, Note, Span, Station
from cadgen.words import Phrase, say


def _reach(network: Network, name: str, chainage: float) -> tuple[float, float]:
    """How far the pavement spreads to the left and to the right of a road's axis."""
    left, right = (abs(side.kerb(chainage)) for side in network.way(name)[1].sides)
    for terminal in (ramp.terminal for ramp in network.ramps if not name):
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
                route.path.point(at), route.path.heading(at), _reach(network, name, at), side, route.label(at)
            )


def curve_points(network: Network, name: str, *, middles: bool = True) -> Iterator[Station]:
    """On the inside of their curves."""
    route = network.way(name)[0]
    for label, at in [*route.curve_points(), *(route.middles() if middles else ())]:
        side = 1 if route.path.curvature(at - 1) + route.path.curvature(at + 1) > 0 else -1
        text = say("{name} {chainage}", name=label, chainage=route.label(at, 3))
        yield Station(route.path.point(at), route.path.heading(at), _reach(network, name, at), side, text)


def element_labels(route: Route, road: Road) -> Iterator[Along]:
    """The radius of each arc and the parameter of each clothoid, beside the outside of the curve."""
    for start, element in zip(route.path.joints, route.path.elements, strict=False):
        if bend := element.curvature + element.end_curvature:
            side = road.right if bend > 0 else road.left
            text = (
                f"A={abs(element.sharpness) ** -0.5:.1f}" if element.sharpness else f"R={round(element.radius, 3):.10g}"
            )
            yield Along(road.line(side.kerb + side.sign * 1.5, start, start + element.length), text)


def _along(road: Road, sign: int, offset: float, ends: Sequence[float], name: Phrase) -> Span:
    start, end = sorted(ends)
    sag = (end - start) ** 2 * abs(road.axis.curvature((start + end) / 2)) / 8
    label = say("{name} {length:.2f}", name=name, length=end - start)
    return Span(road.axis.point(start, offset), road.axis.point(end, offset), sign * (sag + 0.5), label)


def terminal_callouts(network: Network, ramp: Ramp) -> Iterator[Callout]:
    terminal, main = ramp.terminal, network.main
    outer, full = (terminal.side(main).kerb + terminal.kerb_gain)(terminal.nose), terminal.before(terminal.speed_change)
    yield _along(main, terminal.sign, outer, (terminal.tip, full), say("Taper"))
    yield _along(
        main,
        terminal.sign,
        outer,
        (full, terminal.nose),
        say("Deceleration") if terminal.is_exit else say("Acceleration"),
    )
    yield nose_note(network, ramp)


def nose_note(network: Network, ramp: Ramp) -> Note:
    terminal = ramp.terminal
    name = say("Exit {name}, nose", name=ramp.name) if terminal.is_exit else say("Entry {name}, nose", name=ramp.name)
    outwards = 1j * terminal.sign * unit(network.main.axis.heading(terminal.nose))
    return Note(terminal.nose_centre(network.main), (name, network.route.label(terminal.nose, 3)), outwards)


def nose_widths(network: Network, ramp: Ramp) -> Iterator[Span]:
    terminal, main = ramp.terminal, network.main
    side, radius = terminal.side(main), network.standard["nose_radius"]
    offsets = [
        *side.edges[-2:],
        *(side.edges[-1] + terminal.sign * (terminal.nose_offset + across) for across in (0, 2 * radius)),
        *(terminal.edge(main, lane) for lane in range(terminal.keys.lanes + 1)),
        side.kerb + terminal.kerb_gain,
    ]
    across = sorted({round(offset(terminal.nose), 6) for offset in offsets})
    for ends in pairwise(main.axis.point(terminal.nose, offset) for offset in across):
        if abs(sum(ends) / 2 - terminal.nose_centre(main)) > 0.01:
            yield Span(*ends)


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
                yield _along(road, widening.sign, side.kerb(start), ends, say("Taper"))


def key_points(network: Network) -> Iterator[KeyPoint]:
    def level(name: str, chainage: float, offset: float = 0.0) -> float | None:
        profile = network.way(name)[0].profile
        known = profile and profile.span[0] - 1e-3 <= chainage <= profile.span[1] + 1e-3
        return network.levels[name].height(chainage, offset) if known else None

    def beside_mainline(name: Phrase, at: complex, chainage: float) -> KeyPoint:
        offset = network.main.axis.project(at)[1]
        return KeyPoint(name, at, network.route.label(chainage, 3), level("", chainage, offset))

    for name in ("", *(ramp.name for ramp in network.ramps)):
        route = network.way(name)[0]
        for label, at in sorted([*route.curve_points(), *route.middles()], key=lambda point: point[1]):
            yield KeyPoint(label, route.path.point(at), route.label(at, 3), level(name, at))
    for ramp in network.ramps:
        nose = ramp.terminal.nose_centre(network.main)
        yield beside_mainline(say("Nose {name}", name=ramp.name), nose, ramp.terminal.nose)
    for ramp in network.ramps:
        terminal = ramp.terminal
        kerb = terminal.side(network.main).kerb + terminal.kerb_gain
        ends = (
            (say("Taper {name}, tip", name=ramp.name), terminal.tip),
            (say("Taper {name}, full", name=ramp.name), terminal.before(terminal.speed_change)),
        )
        yield from (beside_mainline(label, network.main.point(kerb, at), at) for label, at in ends)
