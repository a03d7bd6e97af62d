"""The sheets of signs: each junction enlarged, then the roads that lead to it; and their schedule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.signs import MeasuredSigns, Place
from cadgen.geometry import planar
from cadgen.layouts.features import Feature
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.signs import kinds
from cadgen.layouts.signs.siting import Sign
from cadgen.views.callouts import Callout, Caption, SignPost
from cadgen.views.junction_parts import title_at
from cadgen.views.plan import Plan, View
from cadgen.views.tables import Table, millimetres
from cadgen.words import Phrase, say

_AWAY = (kinds.JUNCTION_AHEAD, kinds.ROUNDABOUT_AHEAD, kinds.SPEED_LIMIT)
"""Those that stand too far out for a junction's enlarged sheet."""
_MARGIN, _NEAR = 8.0, 30.0
_MOST_BESIDE = 16
"""With more signs than this on an enlarged sheet, their coordinates go on the next."""
_OPEN_ROAD_SCALE = 5000
_SIDES = {"left": say("Left"), "right": say("Right"), "centre": say("Middle")}
_COORDINATES_FROM = 6


def with_signs(plan: Plan, at: MeasuredSigns, around: Neighbourhood) -> Plan:
    schedule = sign_table(at, at.signs, plan.origin)
    return replace(plan, views=(*plan.views, *_views(at, plan.origin, around)), signs=schedule)


def sign_table(at: MeasuredSigns, signs: Sequence[Sign], origin: complex) -> Table:
    header = (say("No."), say("Sign"), say("GB no."), say("Road"), say("Chainage"), say("Side of road"))
    rows = []
    for sign in signs:
        station, post = at.station(sign), sign.at + origin
        side = say("{side} {offset:.1f}", side=_SIDES[station.side], offset=abs(station.offset))
        side = _SIDES["centre"] if station.side == "centre" else side
        place = millimetres(post.imag), millimetres(post.real), f"{round(sign.bearing) % 360}°"
        size = f"{sign.width:.1f}", f"{sign.height:.2f}"
        rows.append((sign.name, sign.title, sign.kind.code or "", station.title, station.label, side, *place, *size))
    return Table(
        say("Signs"), (*header, say("North"), say("East"), say("Faces"), say("Width"), say("Lower edge")), tuple(rows)
    )


def _views(at: MeasuredSigns, origin: complex, around: Neighbourhood) -> Iterator[View]:
    for place in (place for place in at.places if place.centre is not None):
        yield from _junction_views(at, place, origin, around)
    for place in (place for place in at.places if place.centre is None):
        if own := at.at(place):
            extent = _round(own, place) & at.ground.pavement.buffer(2 * _MARGIN) | _posts(own)
            view = _view(at, say("Signs at exits and entries"), own, extent, origin, around)
            yield replace(view, smallest_scale=_OPEN_ROAD_SCALE)


def _junction_views(at: MeasuredSigns, place: Place, origin: complex, around: Neighbourhood) -> list[View]:
    """Each sign is on one of them."""

    def cropped(subject: Phrase, signs: Sequence[Sign], crop: BaseGeometry) -> View:
        view = _view(at, title_at(place.name, subject), signs, crop, origin, around)
        return replace(view, crop=crop, callouts=(*view.callouts, *_road_names(place, crop)))

    own = at.at(place)
    near = [sign for sign in own if sign.kind not in _AWAY and place.core.dwithin(planar.spot(sign.at), _NEAR)]
    core = _round(near, place).envelope
    inside = [sign for sign in own if near and core.buffer(-_MARGIN / 2).intersects(planar.spot(sign.at))]
    views = [cropped(say("Signs at the junction"), inside, core)] if inside else []
    if outside := [sign for sign in own if all(sign is not other for other in inside)]:
        whole = _round(outside, place).envelope.buffer(2 * _MARGIN, join_style="mitre")
        views.append(cropped(say("Signs on the approaches"), outside, whole))
    if len(inside) > _MOST_BESIDE and outside:
        first, second = views
        all_posts = _tables(at, own, origin)[1]
        return [replace(first, tables=first.tables[:1]), replace(second, tables=(second.tables[0], all_posts))]
    return views


def _tables(at: MeasuredSigns, signs: Sequence[Sign], origin: complex) -> tuple[Table, Table]:
    what, where = sign_table(at, signs, origin).split(_COORDINATES_FROM)
    return what, replace(where, title=say("Posts"))


def _posts(signs: Sequence[Sign]) -> BaseGeometry:
    return shapely.union_all([planar.spot(sign.at) for sign in signs])


def _round(signs: Sequence[Sign], place: Place) -> BaseGeometry:
    """The ground of some signs, and of their junction."""
    return shapely.union_all([_posts(signs), place.core]).convex_hull.buffer(_MARGIN)


def _road_names(place: Place, crop: BaseGeometry) -> Iterator[Callout]:
    """Where each leg leaves the sheet's ground, or ends."""
    for name, axis in place.legs.items():
        if parts := planar.clip(axis, crop):
            part = parts[0]
            outwards = part.point(part.end + 1) - part.last
            yield Caption(part.last, (name,), outwards)


def _view(
    at: MeasuredSigns,
    title: Phrase,
    signs: Sequence[Sign],
    extent: BaseGeometry,
    origin: complex,
    around: Neighbourhood,
) -> View:
    onward = (edge for place in at.places for own in place.onward for edge in own.edges(at.signs))
    kept = shapely.MultiPolygon(planar.polygons(at.ground.sight))
    return View(
        title=title,
        extent=extent,
        callouts=tuple(
            SignPost(sign.at, sign.facing, sign.kind.id, sign.face, sign.name, sign.has_place) for sign in signs
        ),
        features=(Feature("sight_area", kept), *(Feature("onward", edge) for edge in onward), *around.features()),
        tables=_tables(at, signs, origin),
        notes=tuple(_notes(at, signs)),
    )


def _notes(at: MeasuredSigns, signs: Sequence[Sign]) -> Iterator[Phrase]:
    shown = {sign.kind for sign in signs}
    yield say(
        "Symbols are not to scale. Sides are those of rising chainage. "
        "Codes are those of GB 5768.2-2022, in pinyin, where known."
    )
    if any(at.ground.free_height(sign.at, sign.width) for sign in signs):
        yield say("A sign on ground kept clear must be no lower than its scheduled lower edge, on one slim post.")
    if kinds.SPEED_LIMIT in shown:
        yield say("Speed limits repeat the design speeds, for the road authority to confirm.")
    if kinds.SIGNAL in shown:
        yield say("Signal heads are shown by their posts. Mast arms and arrow lamps are not designed.")
    if kinds.EXIT_AHEAD in shown:
        yield say("Destinations, and exit signs further ahead than these, are not designed.")
    if not all(sign.has_place for sign in signs):
        yield say("A sign whose number has ? after it has no free place. Do not build it as drawn.")
