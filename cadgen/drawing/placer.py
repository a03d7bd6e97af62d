"""Label placement: try each candidate against what is already drawn, and take the cheapest."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence, Sized
from dataclasses import dataclass
from itertools import islice

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.shapes import TEXT_MARGIN, Fill, Shape, Stroke, Text, parts
from cadgen.geometry import planar
from cadgen.geometry.element import Floats

FORBIDDEN = 1000.0
_COSTS = (
    # Layer prefix, what a label pays to lie on it, what a leader pays to cross it.
    ("ROAD-PAVEMENT", 3.0, 0.0),
    ("ROAD-FOOTWAY-EDGE", 150.0, 0.1),
    ("ROAD-FOOTWAY", 3.0, 0.0),
    ("ROAD-CYCLE", 3.0, 0.0),
    ("ROAD-APRON", 3.0, 0.0),
    ("SIGHT-AREA", 0.5, 0.0),
    ("ROAD-CENTRE", 30.0, 0.0),
    ("ROAD-HIDDEN", 30.0, 0.0),
    ("ROAD-", FORBIDDEN, 0.5),
    ("SHEET-", FORBIDDEN, 0.0),
    ("MARK-LINE", 12.0, 0.0),
    ("MARK-", 40.0, 1.0),
    ("SIGN-POST", FORBIDDEN, 1.0),
    ("SIGN-TEXT", 150.0, 40.0),
    ("SITE-SURVEY", 0.3, 0.0),
    ("SITE-CLEAR", 150.0, 0.0),
    ("SITE-", 20.0, 0.3),
    ("LEVEL-CONTOUR", 1.5, 0.0),
    ("LEVEL-", 150.0, 2.0),
    ("CHART-GRID", 0.3, 0.0),
    ("CHART-", 150.0, 2.0),
    ("ANNO-DIM", 150.0, 0.1),
    ("ANNO-", 150.0, 5.0),
    ("", 35.0, 0.3),
)
_LYING, _CROSSING = 0, 1
_OUTSIDE = 50 * FORBIDDEN, FORBIDDEN
"""What a label and a leader pay to leave the bounds."""
_CROWDED = 100.0
_BATCH, _HOPEFUL = 20, 3

Corners = Sequence[complex]
_Geometries = NDArray[np.object_]
_Indices = NDArray[np.int_]


@dataclass
class Option:
    """One way to draw a callout. Options come roughly cheapest first. `room` is kept free besides its texts.

    `shyness` multiplies what its texts pay to lie on the drawing. Most options are ruled out by where their texts lie,
    so one that gives their `boxes` may leave its shapes to be `made` when they are wanted.
    """

    cost: float
    made: Sequence[Shape] | Callable[[], Sequence[Shape]]
    room: Sequence[Corners] = ()
    shyness: float = 1.0
    boxes: Sequence[Corners] | None = None

    @property
    def shapes(self) -> Sequence[Shape]:
        if callable(self.made):
            self.made = self.made()
        return self.made

    def dearer(self, more: float, lines: Sequence[Stroke] = ()) -> Option:
        """At a higher cost, and drawn after some lines."""
        return Option(self.cost + more, lambda: [*lines, *self.shapes], self.room, self.shyness, self.boxes)


def boxes_of(shapes: Iterable[Shape], margin: float = TEXT_MARGIN) -> list[Corners]:
    return [part.corners(margin) for part in parts(shapes) if isinstance(part, Text)]


def areas_of(boxes: Sequence[Corners]) -> _Geometries:
    return np.asarray(shapely.polygons(planar.pairs(np.array(boxes))))


class _Obstacles:
    def __init__(self) -> None:
        self.shapes: list[BaseGeometry] = []
        self.costs: list[tuple[float, float]] = []
        self.tree: shapely.STRtree | None = None

    def add(self, shapes: Iterable[Shape]) -> None:
        for part in parts(shapes):
            if isinstance(part, Text):
                self.keep_free(part.corners())
            else:
                self.shapes.append(part.area if isinstance(part, Fill) else planar.line(part.vertices))
                self.costs.append(next(row[1:] for row in _COSTS if part.layer.startswith(row[0])))
        self.tree = None

    def keep_free(self, corners: Sequence[complex]) -> None:
        self.shapes.append(shapely.polygons(planar.pairs(corners)))
        self.costs.append((FORBIDDEN, 200.0))
        self.tree = None

    def charge(self, shapes: _Geometries, way: int) -> Floats:
        """What each shape pays for all that it touches."""
        if not self.shapes or not len(shapes):
            return np.zeros(len(shapes))
        if self.tree is None:
            self.tree, self.table = shapely.STRtree(self.shapes), np.array(self.costs).T
            shapely.prepare(self.tree.geometries)
        mine, theirs = self.tree.query(shapes)
        prices = self.table[way][theirs]
        hit = prices > 0
        hit[hit] = shapely.intersects(self.tree.geometries[theirs[hit]], shapes[mine[hit]])
        return np.bincount(mine, prices * hit, len(shapes)).astype(float)


class Placer:
    """Keeps labels inside `bounds`, off one another and off the drawing. It drops none that is needed."""

    def __init__(self, bounds: BaseGeometry, drawing: Iterable[Shape]) -> None:
        self.bounds, self.drawing, self.labels = bounds, _Obstacles(), _Obstacles()
        self.drawing.add(drawing)
        shapely.prepare(bounds)

    def on_drawing(self, boxes: Sequence[Corners]) -> Floats:
        """What each box would pay to lie where it is."""
        return self.drawing.charge(areas_of(boxes), _LYING)

    def fix(self, shapes: Sequence[Shape]) -> Sequence[Shape]:
        """Labels that have only one place."""
        self.labels.add(shapes)
        return shapes

    def place(self, options: Iterable[Option], *, optional: bool = False) -> Sequence[Shape]:
        """An `optional` mark only repeats what the drawing shows, and is left out if it has no clear place."""
        best: Option | None = None
        least, remaining = _CROWDED if optional else np.inf, iter(options)
        while batch := [option for option in islice(remaining, _BATCH) if option.cost < least]:
            costs = self._with_texts(batch, least)
            # Leaders cost more to test and can only add, so they are tested for the most promising options alone.
            order = np.argsort(costs, kind="stable").tolist()
            for group in (order[:_HOPEFUL], order[_HOPEFUL:]):
                if not (hopeful := [index for index in group if costs[index] < least]):
                    break
                totals = self._with_lines([batch[index] for index in hopeful], costs[hopeful], least)
                if totals.min() < least:
                    best, least = batch[hopeful[int(totals.argmin())]], totals.min()
        if best is None:
            return ()
        self.fix(best.shapes)
        for corners in best.room:
            self.labels.keep_free(corners)
        return best.shapes

    def _with_texts(self, batch: list[Option], least: float) -> Floats:
        boxes = [[*option.room, *(option.boxes or boxes_of(option.shapes))] for option in batch]
        areas = areas_of([box for own in boxes for box in own])
        costs, shyness = np.array([(option.cost, option.shyness) for option in batch]).T
        return self._added(costs, areas, _owners(boxes), _LYING, least, shyness)

    def _with_lines(self, batch: list[Option], costs: Floats, least: float) -> Floats:
        own_lines = [[part.vertices for part in parts(option.shapes) if isinstance(part, Stroke)] for option in batch]
        if not (lines := [line for own in own_lines for line in own]):
            return costs
        strokes = shapely.linestrings(planar.pairs(np.concatenate(lines)), indices=_owners(lines))
        return self._added(costs, strokes, _owners(own_lines), _CROSSING, least)

    def _added(
        self, costs: Floats, shapes: _Geometries, owners: _Indices, way: int, least: float, shyness: Floats | int = 1
    ) -> Floats:
        """Each option's cost with what its shapes pay. The drawing is dearest to test, so it is left out for those
        that cost `least` without it.
        """
        paid = self.labels.charge(shapes, way) + _OUTSIDE[way] * ~shapely.covers(self.bounds, shapes)
        costs = costs + np.bincount(owners, paid, len(costs))
        hopeful = (costs < least)[owners]
        paid = np.bincount(owners[hopeful], self.drawing.charge(shapes[hopeful], way), len(costs))
        return np.asarray((costs + paid * shyness).round(3))


def _owners(groups: Sequence[Sized]) -> _Indices:
    """For each member of each group, the group's number."""
    return np.arange(len(groups)).repeat([len(group) for group in groups])
