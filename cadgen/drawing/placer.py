"""Label placement: try each candidate against what is already drawn, and take the cheapest."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.shapes import TEXT_MARGIN, Dimension, Fill, Shape, Stroke, Text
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
_CROWDED = 100.0
_BATCH, _HOPEFUL = 20, 3


Corners = Sequence[complex]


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


def parts(shapes: Iterable[Shape]) -> list[Stroke | Fill | Text]:
    return [part for shape in shapes for part in (shape.parts if isinstance(shape, Dimension) else (shape,))]


def boxes_of(shapes: Iterable[Shape], margin: float = TEXT_MARGIN) -> list[Corners]:
    return [part.corners(margin) for part in parts(shapes) if isinstance(part, Text)]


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
        self.shapes.append(Polygon(planar.pairs(corners)))
        self.costs.append((FORBIDDEN, 200.0))
        self.tree = None

    def charge(self, shapes: Sequence[BaseGeometry], column: int) -> Floats:
        """What each shape pays for all that it touches."""
        if not self.shapes or not len(shapes):
            return np.zeros(len(shapes))
        if self.tree is None:
            self.tree, self.table = shapely.STRtree(self.shapes), np.array(self.costs)
            shapely.prepare(self.tree.geometries)
        near = self.tree.query(shapes)
        mine, theirs = near[:, self.table[near[1], column] > 0]
        if not len(mine):
            return np.zeros(len(shapes))
        hit = shapely.intersects(self.tree.geometries[theirs], np.asarray(shapes, object)[mine])
        return np.bincount(mine[hit], self.table[theirs[hit], column], len(shapes)).astype(float)


class Placer:
    """Keeps labels inside `bounds`, off one another and off the drawing. It drops none that is needed."""

    def __init__(self, bounds: BaseGeometry, drawing: Iterable[Shape]) -> None:
        self.bounds, self.drawing, self.labels = bounds, _Obstacles(), _Obstacles()
        self.drawing.add(drawing)
        shapely.prepare(bounds)

    def place(self, options: Iterable[Option], *, optional: bool = False) -> Sequence[Shape]:
        """An `optional` mark only repeats what the drawing shows, and is left out if it has no clear place."""
        best: Option | None = None
        least, remaining = _CROWDED if optional else np.inf, iter(options)
        while batch := [option for option in islice(remaining, _BATCH) if option.cost < least]:
            costs = self._text_costs(batch).round(3)
            # Leaders cost more to test and can only add, so they are tested for the most promising options alone.
            order = np.argsort(costs, kind="stable").tolist()
            for group in (order[:_HOPEFUL], order[_HOPEFUL:]):
                if not (hopeful := [index for index in group if costs[index] < least]):
                    break
                totals = (costs[hopeful] + self._line_costs([batch[index] for index in hopeful])).round(3)
                if totals.min() < least:
                    best, least = batch[hopeful[int(totals.argmin())]], totals.min()
        if best is None:
            return ()
        self.labels.add(best.shapes)
        for corners in best.room:
            self.labels.keep_free(corners)
        return best.shapes

    def _text_costs(self, batch: list[Option]) -> Floats:
        owners, boxes = [], []
        for index, option in enumerate(batch):
            own = [*option.room, *(option.boxes or boxes_of(option.shapes))]
            owners += [index] * len(own)
            boxes += own
        areas = shapely.polygons(planar.pairs(np.array(boxes)))
        paid = self.drawing.charge(areas, 0) * [batch[index].shyness for index in owners] + self.labels.charge(areas, 0)
        paid += 50 * FORBIDDEN * ~shapely.covers(self.bounds, areas)
        return np.asarray(np.bincount(owners, paid, len(batch)) + [option.cost for option in batch])

    def _line_costs(self, batch: list[Option]) -> Floats:
        found = [
            (i, part.vertices)
            for i, option in enumerate(batch)
            for part in parts(option.shapes)
            if isinstance(part, Stroke)
        ]
        if not found:
            return np.zeros(len(batch))
        owners, lines = zip(*found, strict=True)
        numbers = np.repeat(np.arange(len(lines)), [len(points) for points in lines])
        strokes = shapely.linestrings(planar.pairs(np.concatenate(lines)), indices=numbers)
        paid = self.drawing.charge(strokes, 1) + self.labels.charge(strokes, 1)
        return np.bincount(owners, paid + FORBIDDEN * ~shapely.covers(self.bounds, strokes), len(batch)).astype(float)
