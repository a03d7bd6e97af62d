"""The signs of a design, stood on its ground: its pavement, footways, obstacles and what is kept clear for sight."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.intersection import MeasuredIntersection, MeasuredJunction
from cadgen.checks.measures.roads import Way
from cadgen.checks.measures.sign_sight import junction_sight, ring_sight, road_sight
from cadgen.checks.measures.stagger import MeasuredStagger
from cadgen.config.keys.common import SignKeys
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.geometry.shift import shifted
from cadgen.layouts.interchange.meetings import INNER
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.signs.ground import Ground, KeptClear, crossed_ground
from cadgen.layouts.signs.interchange import terminal_wants
from cadgen.layouts.signs.junction import junction_wants
from cadgen.layouts.signs.kinds import SPEED_LIMIT
from cadgen.layouts.signs.ring import ring_wants
from cadgen.layouts.signs.siting import Sign, site_signs
from cadgen.layouts.signs.wants import NEAR, Want
from cadgen.layouts.street.street import SEAM, Street
from cadgen.standards import Standard
from cadgen.words import Words, say

if TYPE_CHECKING:
    from cadgen.checks.measures.interchange import MeasuredInterchange
    from cadgen.checks.measures.roundabout import MeasuredRoundabout

_ONWARD = 400.0
"""A leg is taken to run on to this chainage, which is beyond its furthest sign."""


@frozen
class Station:
    """A place on a road, as that is set out. `offset` is positive to the left of rising chainage."""

    road: str
    title: Words
    chainage: float
    label: str
    offset: float

    @property
    def side(self) -> str:
        return "centre" if abs(self.offset) < 0.05 else "left" if self.offset > 0 else "right"


@frozen
class Onward:
    """A leg from the chainage at which the plans end."""

    leg: Leg
    start: float

    def pavement(self) -> Iterator[BaseGeometry]:
        leg, start = self.leg, self.start - SEAM
        if not (leg.spec.section.median and leg.two_way):
            yield leg.road.band(0, start, _ONWARD)
            return
        yield from (leg.between(side.median, side.kerb, start, _ONWARD) for side in leg.road.sides)

    def footways(self) -> Iterator[BaseGeometry]:
        leg, width = self.leg, self.leg.spec.section.footway
        for side in leg.road.sides if width else ():
            yield leg.between(side.kerb, side.kerb + side.sign * width, self.start - SEAM, _ONWARD)

    def edges(self, signs: Sequence[Sign]) -> list[Path]:
        """Its kerbs, as far as its last sign."""
        road = self.leg.road
        end = max((sign.chainage for sign in signs if sign.want.stream.axis == road.axis), default=0) + NEAR
        return [road.line(side.kerb, self.start, end) for side in road.sides] if end > self.start else []


@frozen
class Place:
    """A junction or a ring, or with no `centre` the open roads of an interchange, and what it adds to the ground."""

    name: str
    centre: complex | None
    wants: Sequence[Want]
    kept: Sequence[KeptClear]
    outline: BaseGeometry = field(default_factory=shapely.Polygon)
    footways: BaseGeometry = field(default_factory=shapely.Polygon)
    cycle_lanes: BaseGeometry = field(default_factory=shapely.Polygon)
    crossings: BaseGeometry = field(default_factory=shapely.Polygon)
    verges: BaseGeometry = field(default_factory=shapely.Polygon)
    onward: Sequence[Onward] = ()
    core: BaseGeometry = field(default_factory=shapely.Polygon)
    """The mouths of its legs."""
    legs: Mapping[str, Path] = field(default_factory=dict)
    """The axes of those that are set out under their own names."""


@frozen
class MeasuredSigns:
    signs: Sequence[Sign]
    ground: Ground
    places: Sequence[Place]
    ways: Sequence[Way]
    surveyed: bool
    name: str = ""

    @property
    def standard(self) -> Standard:
        return self.ground.standard

    def at(self, place: Place) -> list[Sign]:
        return [
            sign for sign in self.signs if any(sign.want is want or sign.want is want.otherwise for want in place.wants)
        ]

    def station(self, sign: Sign) -> Station:
        """On the road that it serves."""
        want = sign.want
        anchor = want.stream.axis.point(sign.chainage) if want.on_road is None else want.on_road
        way = min(self.ways, key=partial(_off_way, anchor))
        own, offset = _axis(way).project(sign.at)
        along = way.stationing
        chainage, sense = (along.centre + along.way * own, along.way) if along else (own, 1)
        route = replace(way.route, prefix="", equations=along.equations) if along else way.route
        name = way.full_name
        return Station(name, _title(way), route.written(chainage), route.label(chainage, 1), offset * sense)


def _title(way: Way) -> Words:
    if way.is_ramp:
        return say("Ramp {name}", name=way.name)
    return way.name if way.kind == "leg" else way.road_name or say("Mainline")


def _axis(way: Way) -> Path:
    """A leg's runs on beyond the plans."""
    return way.levels.road.axis if way.kind == "leg" else way.route.path


def _off_way(point: complex, way: Way) -> float:
    axis = _axis(way)
    at = max(axis.project(point)[0], way.span[0])
    return abs(axis.point(min(at, axis.end + _ONWARD * (way.kind == "crossroad"))) - point)


def measure_signs(
    measured: MeasuredIntersection | MeasuredInterchange | MeasuredRoundabout, keys: SignKeys
) -> MeasuredSigns:
    places, site = list(_places(measured)), measured.site
    onward = [own for place in places for own in place.onward]
    pavement = planar.union([site.pavement, *(part for own in onward for part in own.pavement())])
    walks = [*(place.footways for place in places), *(part for own in onward for part in own.footways())]
    footways, earth = shapely.union_all(walks), max(way.surfacing.drawn_earth for way in measured.ways)
    built = shapely.union_all([footways, *(place.outline for place in places)])
    shoulders = [pavement.buffer(earth) - built] if earth else []
    ground = Ground(
        standard=site.standard,
        pavement=pavement,
        footways=footways,
        verges=shapely.union_all([*shoulders, *(place.verges for place in places)]),
        cycle_lanes=shapely.union_all([place.cycle_lanes for place in places]),
        crossings=shapely.union_all([place.crossings for place in places]),
        obstacles=site.around.obstacles,
        kept=[one for place in places for one in place.kept],
    )
    wants = (want for place in places for want in place.wants if keys.speed_limits or want.kind is not SPEED_LIMIT)
    signs = site_signs(wants, ground, keys.mounting_height)
    return MeasuredSigns(signs, ground, places, measured.ways, site.around.known)


def _places(measured: MeasuredIntersection | MeasuredInterchange | MeasuredRoundabout) -> Iterator[Place]:
    if isinstance(measured, MeasuredStagger):
        yield from _tees(measured)
    elif isinstance(measured, MeasuredIntersection):
        yield _junction(measured.junction, {}, {})
    elif measured.kind == "roundabout":
        yield _ring(measured, 0j, {})
    else:
        yield from _interchange(measured)


def _runs_on(legs: Sequence[Leg], lengths: Mapping[str, float], links: Mapping[str, float]) -> list[Onward]:
    open_ended = (leg for leg in legs if leg.name not in links and not leg.is_ramp)
    return [Onward(leg, lengths[leg.name]) for leg in open_ended if lengths[leg.name] < _ONWARD]


def _junction(at: MeasuredJunction, links: Mapping[str, float], shapes: Mapping[str, str | None]) -> Place:
    junction = at.junction
    place = Place(
        name=at.name,
        centre=junction.centre,
        wants=list(junction_wants(junction, at.street, links, shapes)),
        kept=list(junction_sight(at)),
        onward=_runs_on(junction.legs, at.surface.lengths, links),
        core=_mouths({leg: junction.clear_of_crossing(leg) for leg in junction.legs}),
        legs={leg.name: leg.axis.between(0, _ONWARD) for leg in junction.legs if leg.name not in links},
    )
    return _with_street(place, at.street, at.surface.outline)


def _with_street(place: Place, street: Street, outline: BaseGeometry, shift: complex = 0j) -> Place:
    """`outline` is all that lies between the street's kerbs, and `shift` takes both into the plan."""
    return replace(
        place,
        outline=shifted(outline, shift),
        footways=shifted(street.footway_area, shift),
        cycle_lanes=shifted(shapely.union_all(list(street.cycle_lanes)), shift),
        crossings=shifted(crossed_ground(street, outline), shift),
    )


def _tees(measured: MeasuredStagger) -> Iterator[Place]:
    """One warning on each approach shows both tees. The link has its own where it is long enough."""
    stagger = measured.stagger
    for at, (half, other) in zip(measured.junctions, stagger.pairs, strict=True):
        link = stagger.spacing - other.junction.clear_of_crossing(other.inner)
        first = "left" if half.outer.deflection_to(half.minor) > 0 else "right"
        shapes: dict[str, str | None] = {half.outer.name: f"stagger {first}"}
        advance = at.standard.at("sign_warning_distance", half.inner.speed)
        if link < half.junction.clear_of_crossing(half.inner) + advance + NEAR:
            shapes[half.inner.name] = None
        yield _with_street(_junction(at, {half.inner.name: link}, shapes), stagger.street, stagger.outline)


def _ring(at: MeasuredRoundabout, centre: complex, links: Mapping[str, float]) -> Place:
    paving = at.paving
    onward = _runs_on(list(at.ring.whole_legs.values()), paving.lengths, links)
    place = Place(
        name=at.name,
        centre=centre,
        wants=[want.moved(centre) for want in ring_wants(paving, links)],
        kept=list(ring_sight(at, centre)),
        onward=[replace(own, leg=_moved(own.leg, centre)) for own in onward],
        core=shifted(_mouths({at.ring.whole_legs[arm.leg.name]: arm.crossing for arm in at.ring.arms}), centre),
        legs={leg.name: leg.axis.between(0, _ONWARD) for leg in at.ring.legs},
    )
    return _with_street(place, at.street, paving.outline, centre)


def _mouths(chainages: Mapping[Leg, float]) -> BaseGeometry:
    ends = [leg.road.point(side.kerb, at) for leg, at in chainages.items() for side in leg.road.sides]
    return planar.line(ends).convex_hull


def _moved(leg: Leg, by: complex) -> Leg:
    return replace(leg, road=replace(leg.road, axis=shifted(leg.axis, by)))


def _interchange(measured: MeasuredInterchange) -> Iterator[Place]:
    network, pavement = measured.network, measured.site.pavement
    lined = [_up_to(planar.line(barrier.path), pavement, measured.standard) for barrier in network.barriers]
    wants = list(terminal_wants(network))
    decks = shapely.union_all([one.deck for one in network.crossings]).buffer(measured.standard["sign_most_setback"])
    roads = Place("", None, wants, list(road_sight(measured)), verges=shapely.union_all(lined))
    yield replace(_with_street(roads, network.street, shapely.Polygon()), crossings=decks)
    meetings = network.meetings
    apart = abs(meetings[0].centre - meetings[-1].centre) if meetings else 0.0
    links = {INNER: apart - NEAR} if apart else {}
    yield from (replace(_junction(at, links, {}), legs={}) for at in measured.junctions)
    yield from (replace(_ring(at, at.meeting.centre, links), legs={}) for at in measured.rings)


def _up_to(barrier: BaseGeometry, pavement: BaseGeometry, standard: Standard) -> BaseGeometry:
    """A barrier, and the ground between it and its road."""
    gap = float(np.median(shapely.distance(pavement, shapely.points(shapely.get_coordinates(barrier)[::10]))))
    between = barrier.buffer(gap + SEAM, cap_style="flat")
    between &= (pavement & between.buffer(1)).buffer(gap + SEAM)
    return between | barrier.buffer(standard["parapet_width"], cap_style="flat")
