"""The paper: its frame, title block and sheet number, and the room that they leave."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import shapely
from shapely import Polygon

from cadgen.config.keys.office import PAPER_SIZES, DrawingKeys
from cadgen.drawing.lettering import MEDIUM, SMALL, text_width, wrap
from cadgen.drawing.shapes import Attribute, Part, Stroke, Text, rectangle
from cadgen.frozen import frozen
from cadgen.words import say

_BINDING = {"A0": 35, "A1": 35, "A2": 35, "A3": 30, "A4": 25}
"""The margin on the binding side."""
MARGIN = 10.0
PANEL = 104.0
_TITLE_HEIGHT = 14.0
_TITLE_WIDTH = 380.0
_NUMBER = 36 + 7j
_Cell = tuple[float, str, str, str]
"""Width, label, tag and value."""


@frozen
class Box:
    low: complex
    high: complex

    @property
    def size(self) -> complex:
        return self.high - self.low

    @property
    def centre(self) -> complex:
        return (self.low + self.high) / 2

    @property
    def polygon(self) -> Polygon:
        return shapely.box(self.low.real, self.low.imag, self.high.real, self.high.imag)

    def inset(self, by: float) -> Box:
        return Box(self.low + by * (1 + 1j), self.high - by * (1 + 1j))


@frozen
class Arrangement:
    """Where a sheet's drawing and its columns of tables go, and the rule between them."""

    viewport: Box
    columns: tuple[Box, ...]
    rule: tuple[complex, complex]


@frozen
class Page:
    keys: DrawingKeys
    title: str

    @property
    def size(self) -> complex:
        return PAPER_SIZES[self.keys.paper]

    @property
    def paper(self) -> str:
        return self.keys.paper

    @property
    def frame(self) -> Box:
        return Box(complex(_BINDING[self.keys.paper], MARGIN), self.size - MARGIN * (1 + 1j))

    @cached_property
    def title_height(self) -> float:
        return sum(map(_height, self._rows("", "")))

    @property
    def body(self) -> Box:
        """Between the title block and the sheet number."""
        return Box(self.frame.low + 1j * self.title_height, self.frame.high - 1j * _NUMBER.imag)

    def beside(self) -> Arrangement:
        """The drawing, with one column of tables on its right."""
        viewport = Box(self.body.low, self.frame.high - PANEL)
        foot = complex(viewport.high.real, viewport.low.imag)
        return Arrangement(viewport, (Box(foot + 3 + 2j, self.body.high - 3 - 2j),), (foot, viewport.high))

    def above(self, height: float) -> Arrangement:
        """The drawing at full width, over a band of columns."""
        body = self.body
        count, top = int(body.size.real // PANEL), body.low + 1j * height
        lefts = (body.low + (index + 0.5) * body.size.real / count - PANEL / 2 for index in range(count))
        columns = tuple(Box(left + 3 + 2j, left + PANEL - 3 + 1j * (height - 2)) for left in lefts)
        return Arrangement(Box(top, body.high), columns, (top, top + body.size.real))

    def values(self, subject: str, scale: str) -> dict[str, str]:
        """What the title block says, by tag."""
        return self.keys.typed_fields | {"TITLE": self.title, "SUBJECT": subject, "SCALE": scale}

    def sheet_of(self, number: int, count: int) -> str:
        return say("Sheet {number} of {count}", number=number, count=count).text(self.keys.language)

    def _rows(self, subject: str, scale: str) -> list[list[_Cell]]:
        """The title block from the bottom: the usual cells, then any of the office's own."""
        keys, values = self.keys, self.values(subject, scale)
        cells = (
            (46, say("Office"), "OFFICE"),
            (56, say("Project"), "PROJECT"),
            (80, say("Title"), "TITLE"),
            (66, say("Subject"), "SUBJECT"),
            (21, say("Designed"), "DESIGNED"),
            (21, say("Checked"), "CHECKED"),
            (21, say("Approved"), "APPROVED"),
            (20, say("Scale"), "SCALE"),
            (22, say("Date"), "DATE"),
            (27, say("Drawing no."), "NUMBER"),
        )
        shrink = min(self.frame.size.real / _TITLE_WIDTH, 1)
        own = [(_TITLE_WIDTH * shrink / len(keys.fields), label, label, value) for label, value in keys.fields.items()]
        return [
            [(width * shrink, label.text(keys.language), tag, values[tag]) for width, label, tag in cells],
            *([own] if own else []),
        ]

    def border(self, subject: str, scale: str, number: int, count: int) -> Iterator[Part]:
        """The same on every sheet, but for the texts that are attributes. Some of those may be empty."""
        frame = self.frame
        yield Stroke("SHEET-TRIM", rectangle(0j, self.size))
        yield Stroke("SHEET-FRAME", rectangle(frame.low, frame.high))
        yield Stroke("SHEET-TITLE", rectangle(frame.high - _NUMBER, frame.high))
        at = frame.high - _NUMBER / 2 - 0.5j * SMALL
        yield Text("SHEET-TEXT", self.sheet_of(number, count), at, of=Attribute("SHEET_OF"))
        bottom = frame.low.imag
        for cells, blank in zip(self._rows(subject, scale), self._rows("", ""), strict=True):
            yield from _title_row(cells, complex(frame.high.real, bottom), _height(blank))
            bottom += _height(blank)


def _height(cells: list[_Cell]) -> float:
    return max(_TITLE_HEIGHT, 6.5 + 1.5 * SMALL * max(len(_fitted(value, width)[0]) for width, *_, value in cells))


def _title_row(cells: list[_Cell], right: complex, height: float) -> Iterator[Stroke | Text]:
    left = right - sum(width for width, *_ in cells)
    yield Stroke("SHEET-FRAME", (left, left + 1j * height, right + 1j * height))
    for width, label, tag, value in cells:
        yield Stroke("SHEET-TITLE", (left, left + 1j * height))
        yield Text("SHEET-TEXT", label, left + complex(1, height - 1.2 - SMALL), align=0)
        lines, size = _fitted(value, width)
        top = (height - 4.2 + 1.5 * size * len(lines) - 0.5 * size) / 2
        for row, line in enumerate([line for line in lines if line] or [""]):
            at = left + complex(width / 2, top - size - 1.5 * size * row)
            yield Text("SHEET-TEXT", line, at, size, of=Attribute(tag))
        left += width


def _fitted(text: str, width: float) -> tuple[list[str], float]:
    return ([text], MEDIUM) if text_width(text, MEDIUM) <= width - 2 else (wrap(text, width - 2), SMALL)
