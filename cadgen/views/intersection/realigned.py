"""What a realignment adds to a junction's plans: the old road, the new curves, the tie-in and the areas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import shapely

from cadgen.checks.measures.angles import acute_angle
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.config.axes import SitedLeg
from cadgen.geometry import planar
from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.layouts.intersection.realigned.land import Realigned
from cadgen.layouts.intersection.street.ground import built_ground
from cadgen.layouts.route import Route
from cadgen.views.callouts import Along, Callout, KeyPoint, Note, Station
from cadgen.views.curves import curve_tables, trimmed
from cadgen.views.intersection import dimensions
from cadgen.views.plan import View
from cadgen.views.tables import Table, millimetres
from cadgen.words import Phrase, Words, say

_LABEL_OUTSET = 1.0


def land_features(at: MeasuredJunction) -> Iterator[Feature]:
    """For every sheet, and for the quantities."""
    for found in at.realigned.values():
        yield Feature("removed", found.removed)
        yield from (Feature("existing", edge) for edge in found.old_edges)


def with_realignment(general: View, at: MeasuredJunction) -> View:
    """The general plan, with the old road and the tie-ins named."""
    found = at.realigned.values()
    return replace(
        general,
        extent=shapely.union_all([general.extent, *(one.removed for one in found)]) if found else general.extent,
        callouts=(*general.callouts, *(callout for one in found for callout in (*_labels(one), _tie_in(one)))),
        notes=(*general.notes, *_left_alone(at)),
    )


def realignment_views(at: MeasuredJunction, origin: complex) -> Iterator[View]:
    """The sheet from which the new lines are set out."""
    if not (found := list(at.realigned.values())):
        return
    junction, lengths = at.junction, at.surface.lengths
    curves = (curve_tables(_route(one), say("Leg {leg}: new curves", leg=one.leg.name), origin) for one in found)
    yield View(
        title=say("Realignment"),
        extent=shapely.union_all([built_ground(junction, at.surface), *(one.removed for one in found)]),
        callouts=(
            *(c for leg in junction.legs for c in dimensions.leg_end(leg, lengths[leg.name], lanes=False)),
            *(callout for one in found for callout in (*_main_points(one), *_labels(one), _tie_in(one))),
            *dimensions.angles(junction, at.surface, lengths),
            *_old_centre(at),
        ),
        tables=(_summary(at, found, origin), *chain(*curves)),
        notes=tuple(_notes(at)),
    )


def _route(found: Realigned) -> Route:
    return Route(found.line, letters=found.record.was.stationing.letters)


def _old_chainage(leg: SitedLeg, distance: float) -> str:
    along = leg.stationing
    route = Route(Path.through(0j, 1 + 0j), "", along.equations, letters=along.letters)
    return route.label(along.centre + along.way * distance, 3)


def _labels(found: Realigned) -> Iterator[Callout]:
    leg, line = found.leg, found.line
    for start, element in zip(line.joints, line.elements, strict=False):
        if element.curvature and not element.sharpness:
            side, middle = leg.entry if element.curvature > 0 else leg.exit, start + element.length / 2
            reach = max(element.length / 2, line.length / 8)
            beside = leg.road.line(side.kerb + side.sign * _LABEL_OUTSET, middle - reach, middle + reach)
            yield Along(beside, f"R={trimmed(element.radius, 1)}")
    if not found.removed.is_empty:
        largest = max(planar.polygons(found.removed), key=lambda part: part.area)
        words = say("Remove old pavement"), say("{area:.0f} m2", area=found.removed.area)
        yield Note(planar.inner_point(largest), words, -_away(found))


def _away(found: Realigned) -> complex:
    """Square to the road at the tie-in, towards the side on which the new line lies."""
    return (
        1j * unit(found.line.heading(found.line.end)) * (1 if found.old_line.project(found.line.middle)[1] >= 0 else -1)
    )


def _tie_in(found: Realigned) -> Note:
    words = say("Tie-in {leg}", leg=found.leg.name), _route(found).label(found.line.end, 3)
    return Note(found.line.last, words, _away(found))


def _main_points(found: Realigned) -> Iterator[Station]:
    """Each is written on the outside of the curve that follows it."""
    leg, line = found.leg, found.line
    for name, at in _route(found).curve_points()[1:-1]:
        side = -1 if line.curvature(at + 1) > 0 else 1
        text = say("{name} {chainage}", name=name, chainage=_route(found).label(at, 3))
        yield Station(line.point(at), line.heading(at), (leg.entry.kerb(at), -leg.exit.kerb(at)), side, text, leg.name)


def new_line_points(at: MeasuredJunction) -> Iterator[KeyPoint]:
    """The main points and the tie-in of each new line, yet to be numbered."""
    for name, found in at.realigned.items():
        for point, chainage in (*_route(found).curve_points()[1:-1], (say("tie-in"), found.line.end)):
            label = _route(found).label(chainage, 3)
            about = say("Leg {leg}, {point} {chainage}", leg=name, point=point, chainage=label)
            yield KeyPoint("", found.line.point(chainage), about)


def _slid_majors(at: MeasuredJunction) -> list[SitedLeg]:
    return [leg.spec for leg in at.junction.legs if isinstance(leg.spec, SitedLeg) and leg.spec.slid]


def _old_centre(at: MeasuredJunction) -> Iterator[Note]:
    for leg in _slid_majors(at):
        if leg.slid and leg.slid.by < 0:
            yield Note(leg.slid.was.centre, (say("Old centre"),))


def _summary(at: MeasuredJunction, found: Sequence[Realigned], origin: complex) -> Table:
    majors = [leg.spec for leg in at.junction.legs if leg.major]
    old_majors = [leg.slid.was for leg in _slid_majors(at) if leg.slid] or majors
    names: tuple[Words, ...] = (
        say("Leg"), say("Old angle"), say("New angle"), say("Straight from centre"), say("New length"),
        say("Greatest shift"), say("Tie-in, old chainage"), say("Tie-in, north"), say("Tie-in, east"),
        say("Newly paved, m2"), say("Removed, m2"),
    )  # fmt: skip
    columns = [
        (
            one.leg.name,
            f"{acute_angle(one.record.was, old_majors):.2f}°",
            f"{acute_angle(one.leg.spec, majors):.2f}°",
            *(f"{length:.2f}" for length in (one.line.joints[1], one.line.length, one.shift)),
            _old_chainage(one.record.was, one.record.old_tie),
            millimetres((one.line.last + origin).imag),
            millimetres((one.line.last + origin).real),
            *(f"{area.area:.0f}" for area in (one.new_land, one.removed)),
        )
        for one in found
    ]
    header, *rows = zip(names, *columns, strict=True)
    return Table(say("Realignment"), header, tuple(rows))


def _notes(at: MeasuredJunction) -> Iterator[Phrase]:
    for leg in _slid_majors(at):
        if (slid := leg.slid) and slid.by > 0:
            if at.site.stagger is None:
                yield say(
                    "The centre moves {distance:.2f} along the major road, towards leg {leg}.",
                    distance=slid.by,
                    leg=leg.name,
                )
            if slid.eased:
                yield say("The major road's bend at the old centre is rounded at R={radius:.0f}.", radius=slid.eased)
    yield say(
        "A realigned leg's chainage runs from the new centre. Areas take the old road at its ordinary width, without "
        "its corners."
    )


def _left_alone(at: MeasuredJunction) -> Iterator[Phrase]:
    for leg in at.junction.legs:
        if leg.spec.keys.realign and leg.name not in at.realigned:
            yield say("Leg {leg} is not realigned, since it would gain nothing.", leg=leg.name)
