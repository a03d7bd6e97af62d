"""Paper with an office's own frame: its lines in cadgen's pens, and its fields filled to fit their cells."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import shapely

from cadgen.config.template.frame import Label, Template
from cadgen.config.template.tags import meaning
from cadgen.drawing.lettering import text_width, wrap
from cadgen.drawing.page import Box, Page
from cadgen.drawing.shapes import Attribute, Fill, Part, Stroke, Text
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import unit

_PENS = ((0.45, "SHEET-FRAME"), (0.2, "SHEET-TITLE"), (0.0, "SHEET-TABLE"))
"""The least weight of a line that goes on each layer."""
_PAD, _PITCH, _SHRINK, _NEARLY = 0.6, 1.45, 0.93, 0.75
_LEAST_HEIGHT = 1.8


@frozen
class OfficePage(Page):
    template: Template

    @property
    def size(self) -> complex:
        return self.template.size

    @property
    def paper(self) -> str:
        return self.template.file.name

    @property
    def frame(self) -> Box:
        return Box(*self.template.area)

    @property
    def body(self) -> Box:
        return self.frame

    def border(self, subject: str, scale: str, number: int, count: int) -> Iterator[Part]:
        yield from self._fixed
        values = self.values(subject, scale)
        values |= {"SHEET": str(number), "SHEETS": str(count), "SHEET_OF": self.sheet_of(number, count)}
        fields = [(label, meaning(label.tag, self.keys.fields)) for label in self.template.labels if label.tag]
        if all(source != ("usual", "SUBJECT") for _, source in fields):  # Or every sheet would have the same name.
            values["TITLE"] = f"{self.title} - {subject}"
        for label, source in fields:
            if source is None or (source == ("usual", "OFFICE") and not self.keys.office):
                yield from self._lettered(label, label.text, Attribute(label.tag))
            else:
                yield from self._filled(label, (values if source[0] == "usual" else self.keys.fields)[source[1]])

    @cached_property
    def _fixed(self) -> list[Part]:
        shapes: list[Part] = [Fill("SHEET-SYMBOL", area) for area in self.template.fills]
        for line in self.template.lines:
            layer = next(layer for least, layer in _PENS if line.weight >= least)
            shapes.append(Stroke(layer, tuple(planar.points_of(line.points).tolist())))
        labels = (label for label in self.template.labels if not label.tag)
        return shapes + [text for label in labels for text in self._lettered(label, label.text)]

    @cached_property
    def _walls(self) -> shapely.STRtree:
        edge = Box(0j, self.size).polygon.boundary
        return shapely.STRtree([edge, *(line.points for line in self.template.lines), *self.template.fills])

    @cached_property
    def _walls_of_fields(self) -> shapely.STRtree:
        """A field also stops at the frame's own words, and at the drawing."""
        words = (planar.polygon(text.corners(0)) for text in self._fixed if isinstance(text, Text))
        return shapely.STRtree([*self._walls.geometries, self.frame.polygon.boundary, *words])

    def _room(self, label: Label) -> tuple[float, float, float]:
        """The width that a label's cell gives it, and how far the cell reaches below and above its middle."""
        walls, along = self._walls_of_fields if label.tag else self._walls, unit(label.angle)
        start = label.at + complex(0.5 - label.align, 0.5 - label.rise) * label.height * along

        def reach(way: complex) -> float:
            ray, spot = planar.line([start, start + way * along * abs(self.size)]), planar.spot(start)
            gaps = shapely.distance(spot, shapely.intersection(walls.geometries[walls.query(ray, "intersects")], ray))
            return float(min(gaps[gaps > 0], default=abs(self.size))) - _PAD

        inset = (0.5 - label.align) * label.height
        sides = ((reach(-1) - inset, label.align), (reach(1) + inset, 1 - label.align))
        return min(room / share for room, share in sides if share), reach(-1j), reach(1j)

    def _lettered(self, label: Label, text: str, whole: Attribute | None = None) -> list[Text]:
        """The template's own words keep their lines, and shrink if cadgen's letters would leave the cell."""
        lines = text.split("\n")
        if label.width > label.height:  # Its own font may be narrower, so a line that nearly fits is kept whole.
            lines = [own for line in lines for own in wrap(line, label.width / _NEARLY, label.height)]
        room = min(self._room(label)[0], label.width if label.width > label.height else math.inf)
        widest = max(text_width(line, label.height) for line in lines)
        height = label.height * max(min(room / widest, 1), 0.5) if widest else label.height
        lift = (0.5 - label.rise) * (label.height + _PITCH * height * (len(lines) - 1))
        return _texts(label, lines, height, lift, whole)

    def _filled(self, label: Label, value: str) -> list[Text]:
        """As large as its cell allows: on one line if that is nearly the template's size, else on several."""
        (width, below, above), height = self._room(label), label.height
        whole, lift = Attribute(label.tag), (0.5 - label.rise) * label.height
        while height >= min(_LEAST_HEIGHT, label.height * _NEARLY):
            if not value or text_width(value, height) <= width:
                return _texts(label, [value], height, lift, whole)
            lines = wrap(value, width, height)
            half = height * (1 + _PITCH * (len(lines) - 1)) / 2
            if 2 * half <= below + above and text_width(value, _NEARLY * label.height) > width:
                for slide in (min(max(0, half - below), above - half), half - below, above - half):
                    if self._is_clear(texts := _texts(label, lines, height, lift + slide, whole)):
                        return texts
            height *= _SHRINK
        problem = f'"{value}" does not fit the field {label.tag} of {self.paper}, {max(width, 0):.0f} mm wide'
        raise refuse(f"{problem}; shorten it, or give the field more room", "drawing", "template")

    def _is_clear(self, texts: list[Text]) -> bool:
        boxes = [planar.polygon(text.corners(0)) for text in texts]
        return not self._walls_of_fields.query(boxes, "intersects").size


def _texts(label: Label, lines: list[str], height: float, lift: float, whole: Attribute | None) -> list[Text]:
    """`lift` is from the label's point up to the middle of the lines."""
    top = lift + height * (_PITCH * (len(lines) - 1) - 1) / 2
    places = (label.at + 1j * (top - _PITCH * height * row) * unit(label.angle) for row in range(len(lines)))
    return [
        Text("SHEET-TEXT", line, at, height, label.angle, label.align, of=whole)
        for line, at in zip(lines, places, strict=True)
        if line or whole
    ]
