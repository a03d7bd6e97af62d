"""The quantities of any design, measured on the features and the paint of its plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.paint import lay_paint
from cadgen.drawing.shapes import Fill
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.marks import CycleSymbol
from cadgen.layouts.street.street import SEAM
from cadgen.standards import Standard
from cadgen.views.plan import Plan
from cadgen.views.tables import Table
from cadgen.words import Words, say

_LENGTHS = {
    "edge": say("Kerb, outer edges"),
    "median": say("Kerb, medians"),
    "island": say("Kerb, islands"),
    "refuge": say("Kerb, refuges"),
    "separator": say("Kerb, separators"),
    "dropped_kerb": say("Kerb, dropped"),
    "barrier": say("Barrier faces"),
}
_PAINT = {
    "MARK-LINE": say("lines"),
    "MARK-STOP": say("stop and give-way lines"),
    "MARK-CROSSWALK": say("crosswalks"),
    "MARK-SYMBOL": say("arrows and symbols"),
    "MARK-HATCH": say("hatching"),
    "MARK-BAY": say("waiting areas"),
}
_Amounts = Iterator[tuple[Words, float]]


def quantity_table(plan: Plan, paint: Sequence[Fill], standard: Standard) -> Table:
    """It covers all that is drawn, and what the bridge hides."""
    painted = _painted([*paint, *lay_paint(plan.hidden_markings, standard)])
    measured = ((_surfaces(plan), "m2"), (_kerbs(plan), "m"), (painted, "m2"))
    rows: list[tuple[Words, ...]] = [
        (name, f"{amount:.1f}", unit) for amounts, unit in measured for name, amount in amounts if amount
    ]
    rows += [(name, f"{count:.0f}", say("each")) for name, count in _counts(plan) if count]
    return Table(say("Quantities"), (say("Item"), say("Quantity"), say("Unit")), tuple(rows))


def _shapes(plan: Plan, role: str) -> list[Path | BaseGeometry]:
    return [feature.shape for feature in plan.features if feature.role == role]


def _areas(plan: Plan, role: str) -> list[BaseGeometry]:
    return [shape for shape in _shapes(plan, role) if not isinstance(shape, Path)]


def _lines(plan: Plan, role: str) -> list[BaseGeometry]:
    return [planar.line(shape) if isinstance(shape, Path) else shape for shape in _shapes(plan, role)]


def _surfaces(plan: Plan) -> _Amounts:
    """A cycle lane is drawn over the pavement, and is measured apart from it."""
    pavements, cycling = _areas(plan, "pavement"), shapely.union_all(_areas(plan, "cycle"))
    shared = (shapely.union_all(pavements) & cycling).area if cycling.area else 0.0
    yield say("Pavement"), sum(area.area for area in pavements) - shared
    yield say("Cycle lane"), cycling.area
    yield say("Footway"), shapely.union_all(_areas(plan, "footway")).area
    yield say("Truck apron"), sum(area.area for area in _areas(plan, "apron"))
    yield say("Pavement on new land"), plan.new_land
    yield say("Old pavement to be removed"), sum(area.area for area in _areas(plan, "removed"))


def _kerbs(plan: Plan) -> _Amounts:
    """No length is in two rows: a dropped kerb, and an apron's, are each drawn as a part of another."""
    lengths = {role: sum(shape.length for shape in _shapes(plan, role)) for role in _LENGTHS}
    mountable = sum(part.exterior.length for apron in _areas(plan, "apron") for part in planar.polygons(apron))
    lengths["island"] -= mountable
    kerbs = {role: _lines(plan, role) for role in ("edge", "median", "island", "refuge", "separator")}
    for dropped in _lines(plan, "dropped_kerb"):
        middle = dropped.interpolate(0.5, normalized=True)
        hosts = (role for role, own in kerbs.items() if any(kerb.dwithin(middle, SEAM) for kerb in own))
        if host := next(hosts, None):
            lengths[host] -= dropped.length
    yield from ((name, lengths[role]) for role, name in _LENGTHS.items())
    yield say("Kerb, mountable, round the apron"), mountable


def _painted(laid: Sequence[Fill]) -> _Amounts:
    for yellow, colour in ((False, say("White")), (True, say("Yellow"))):
        for layer, kind in _PAINT.items():
            area = sum(fill.area.area for fill in laid if (fill.layer, fill.yellow) == (layer, yellow))
            yield say("{colour} paint, {kind}", colour=colour, kind=kind), area


def _counts(plan: Plan) -> _Amounts:
    yield say("Kerb ramps"), len(_shapes(plan, "dropped_kerb"))
    yield say("Bicycle symbols"), sum(isinstance(m, CycleSymbol) for m in (*plan.markings, *plan.hidden_markings))
