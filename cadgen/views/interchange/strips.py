"""One road of an interchange as a strip: the ground that is shown with it, and its labels."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.road_sight import Sights
from cadgen.geometry import planar
from cadgen.geometry.element import unit
from cadgen.layouts.interchange.bridge import Crossing, decks
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.roadway import CROSSROAD, Roadway
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.interchange.toll import Plaza
from cadgen.views.callouts import Callout, Note
from cadgen.views.curves import curve_tables
from cadgen.views.interchange import dimensions
from cadgen.views.interchange.noses import terminal_area
from cadgen.views.interchange.sight import sight_callouts
from cadgen.views.plan import Strip
from cadgen.views.tables import degrees_minutes
from cadgen.words import Phrase, say

_OVERRUN = 5.0
_STUB = 25.0
"""How much of a ramp the plan of another road shows."""


def road_strip(network: Network, sights: Sights, way: Roadway) -> Strip:
    """A road with its terminals, and a stub of each road that it meets."""
    road, axis, is_ramp = way.road, way.road.axis, isinstance(way, Ramp)
    noses = [nose for nose in network.noses if nose[1].host.name == way.name]
    callouts = [
        *dimensions.stations(network, way.name, 50 if is_ramp else 100),
        *dimensions.curve_points(network, way.name, middles=not is_ramp),
        *dimensions.element_labels(way),
        *(callout for _, terminal in noses for callout in dimensions.terminal_callouts(terminal)),
        *dimensions.widening_callouts(network, way.name),
        *dimensions.curve_widening_notes(way),
        *sight_callouts(network, sights, way.name),
        *(_bridge_note(network, one, way) for one in network.crossings if way in (one.upper, one.lower)),
        *(_plaza_callouts(way, plaza) if (plaza := network.plaza_on(way.name)) else ()),
    ]
    span = (axis.start - _OVERRUN, axis.end + _OVERRUN) if is_ramp else (axis.start, axis.end)
    band = road.band(1 if is_ramp else 2 + way.section.footway, *span)
    parts, beyond = [band], []
    for ramp, terminal in noses:
        parts += [terminal_area(terminal, terminal.tip, _STUB), _ramp_band(ramp, terminal, 1, 0, _STUB)]
        beyond += [] if ramp.form == "collector" else [_ramp_band(ramp, terminal, 4, _STUB, 3 * _STUB)]
    if not way.name:  # Collector roads run so close that they would be cut along their length.
        parts += [network.paved[ramp.name].buffer(1) for ramp in network.ramps if ramp.form == "collector"]
    area, without = shapely.union_all(parts), shapely.union_all(beyond).difference(band.buffer(-1))
    if not isinstance(way, Ramp):
        name = network.site.crossroad.name if way.name else network.site.mainline.name
        return Strip(axis, area, name, tuple(callouts), way.route.label, without=without)
    beside = [_past_fork(other) for other in network.ramps if other is not way and _shares_fork(way, other)]
    hosts = beside + [
        t.host.road.band(3, *sorted(t.before(-run) for run in (_STUB / 3, 8 * _STUB))) for t in way.terminals
    ]
    without = shapely.union_all([without, *hosts]).difference(area.buffer(-0.3)) if way.form != "collector" else without
    tables = curve_tables(way.route, say("Curves of ramp {name}", name=way.name), network.origin)
    return Strip(axis.between(*span), area, _ramp_title(way), tuple(callouts), way.route.label, tuple(tables), without)


def _shares_fork(one: Ramp, other: Ramp) -> bool:
    forks = [ramp.far for ramp in (one, other) if isinstance(ramp.far, Joint) and ramp.far.widening is not None]
    return len(forks) == 2 and forks[0].junction == forks[1].junction


def _past_fork(ramp: Ramp) -> BaseGeometry:
    """All but a stub of it."""
    start, end = ramp.span
    return ramp.road.band(0.6, *((start, end - _OVERRUN) if ramp.terminal.is_exit else (start + _OVERRUN, end)))


def _ramp_band(ramp: Ramp, terminal: Terminal, margin: float, near: float, far: float) -> BaseGeometry:
    return ramp.road.band(margin, *sorted((ramp.at(terminal, near), ramp.at(terminal, far))))


def _ramp_title(ramp: Ramp) -> Phrase:
    return say(
        "Ramp {name}, {speed:g} km/h: {left:.2f} + {lanes} x {lane:.2f} + {right:.2f}",
        name=ramp.name,
        speed=ramp.section.speed,
        left=ramp.section.marginal_strip,
        lanes=ramp.terminal.keys.lanes,
        lane=ramp.section.lane_width,
        right=ramp.section.shoulder,
    )


def _bridge_note(network: Network, crossing: Crossing, way: Roadway) -> Note:
    """The deck's sizes are along and across the road that it carries."""
    upper, (on_upper, on_lower) = crossing.upper, crossing.chainages
    deck = next(deck for deck in decks(network.crossings) if deck.intersects(crossing.overlap))
    length = upper.centre_line.intersection(deck)
    sideways = [upper.road.axis.project(complex(point))[1] for point in planar.points_of(crossing.deck.simplify(0.05))]
    headings = {
        upper.name: upper.road.axis.heading(on_upper),
        crossing.lower.name: crossing.lower.road.axis.heading(on_lower),
    }
    first, second = sorted(headings, key=lambda name: name == CROSSROAD)
    size = say(
        "{length:.2f} long, {width:.2f} wide, at {angle}",
        length=length.length,
        width=max(sideways) - min(sideways),
        angle=degrees_minutes(math.degrees(headings[first] - headings[second]) % 180),
    )
    name = say("Bridge {chainage}", chainage=way.route.label(on_upper if way is upper else on_lower, 3))
    crossed = [network.site.crossroad.name] if way.name != CROSSROAD and network.site.crossroad.name else []
    clear = say("Headroom {height:.2f}", height=math.floor(100 * crossing.headroom + 1e-6) / 100)
    return Note(complex(planar.points_of(length)[0]), (name, *crossed, size, clear))


def _plaza_callouts(way: Roadway, plaza: Plaza) -> Iterator[Callout]:
    outer, standard = way.road.right.kerb(plaza.middle), way.standard
    for ends, name in zip(
        pairwise((plaza.start, *plaza.full, plaza.end)), (say("Taper"), say("Toll plaza"), say("Taper")), strict=True
    ):
        yield dimensions.along(way.road, -1, outer, ends, name)
    sizes = say(
        "{lanes} lanes of {lane:g} each way; islands {length:g} x {width:g}",
        lanes=plaza.lanes,
        lane=standard["toll_lane_width"],
        length=standard["toll_island_length"],
        width=standard["toll_island_width"],
    )
    towards = 1j * unit(way.road.axis.heading(plaza.middle))
    yield Note(way.road.point(way.road.left.kerb, plaza.middle), (way.route.label(plaza.middle, 3), sizes), towards)
