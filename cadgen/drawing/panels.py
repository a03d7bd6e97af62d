"""Tables, notes and the legend, as rows that flow down a column."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from cadgen.drawing.layers import LAYERS, SAMPLE
from cadgen.drawing.lettering import MEDIUM, SMALL, text_width, wrap
from cadgen.drawing.levels import LEGEND_MARKS
from cadgen.drawing.page import PANEL, Box
from cadgen.drawing.shapes import Fill, Part, Shape, Stroke, Text, shifted
from cadgen.drawing.sights import eye_mark, field_mark, object_mark
from cadgen.drawing.sign_symbols import POST, post_symbol
from cadgen.frozen import frozen
from cadgen.views.tables import Table
from cadgen.views.verdicts import STATUS
from cadgen.words import Phrase, Words, say, spell

WIDTH = PANEL - 6
_LINE = 3.9
_PAD = 1.0
GAP = 3.0
_KEPT_WHOLE = 60.0
"""A block up to this height is never split, even if it must then go to another sheet."""


@frozen
class Row:
    """Shapes that hang below the origin."""

    height: float
    shapes: Sequence[Part]


@frozen
class Block:
    """Where the rows run on into another column they have `head_again`, or else the same `head`."""

    head: Sequence[Row]
    rows: Sequence[Row]
    head_again: Sequence[Row] = ()
    about: int = 0
    """The number of the first sheet that shows what it is about."""

    @property
    def height(self) -> float:
        return sum(row.height for row in (*self.head, *self.rows))

    def after(self, count: int) -> Block:
        """What is left when so many of its rows have been placed."""
        return replace(self, head=self.head_again or self.head, rows=self.rows[count:]) if count else self


def _heading(title: str, width: float = WIDTH) -> Row:
    lines = wrap(title, width, MEDIUM)
    texts = [Text("SHEET-TEXT", line, -1j * (MEDIUM + 5.3 * row), MEDIUM, align=0) for row, line in enumerate(lines)]
    return Row(5.3 * len(lines), texts)


def table_widths(table: Table, language: str) -> tuple[float, float]:
    """The least width at which no word is broken, and the width at which no line is."""
    wanted, unbroken = _column_widths([[spell(cell, language) for cell in row] for row in (table.header, *table.rows)])
    return sum(unbroken), sum(wanted)


def _column_widths(grid: Sequence[Sequence[str]]) -> tuple[list[float], list[float]]:
    wanted = [max(map(text_width, column)) + 2 * _PAD + 0.01 for column in zip(*grid, strict=True)]
    words = [[word for cell in column for word in re.findall(r"[!-~°]+", cell)] for column in zip(*grid, strict=True)]
    return wanted, [max(map(text_width, column), default=3) + 2 * _PAD + 0.51 for column in words]


def table_block(table: Table, language: str, width: float = WIDTH) -> Block:
    grid = [[spell(cell, language) for cell in row] for row in (table.header, *table.rows)]
    wanted, unbroken = _column_widths(grid)
    while sum(wanted) > width:  # The widest column that can wrap between its words gives way.
        wanted[max(range(len(wanted)), key=lambda i: (wanted[i] >= unbroken[i], wanted[i]))] -= 0.5
    edges = list(accumulate((own + (width - sum(wanted)) / len(wanted) for own in wanted), initial=0.0))
    failed = STATUS["fail"].text(language)
    rows = [_table_row(cells, edges, "SHEET-FAIL" if cells[-1] == failed else "SHEET-TEXT") for cells in grid]
    top = Row(0, [Stroke("SHEET-TITLE", (0j, width + 0j))])
    titles = table.title, say("{title}, continued", title=table.title)
    head, again = ([_heading(spell(title, language), width), top, rows[0], top] for title in titles)
    return Block(head, rows[1:], again)


def _table_row(cells: Sequence[str], edges: Sequence[float], layer: str) -> Row:
    wrapped = [wrap(cell, right - left - 2 * _PAD) for cell, left, right in zip(cells, edges, edges[1:], strict=False)]
    height = _LINE * max(map(len, wrapped)) + 0.6
    shapes: list[Stroke | Text] = [Stroke("SHEET-TABLE", (-1j * height, edges[-1] - 1j * height))]
    shapes += [Stroke("SHEET-TABLE", (complex(edge), edge - 1j * height)) for edge in edges]
    for lines, left, right in zip(wrapped, edges, edges[1:], strict=False):
        top = (height - _LINE * len(lines) + _LINE - SMALL) / 2 + SMALL - 0.1
        at = complex((left + right) / 2, -top)
        shapes += [Text(layer, line, at - 1j * _LINE * row) for row, line in enumerate(lines) if line]
    return Row(height, shapes)


def notes_block(notes: Sequence[Phrase], language: str) -> Block:
    rows = []
    for number, note in enumerate(notes, 1):
        lines = wrap(note.text(language), WIDTH - 5)
        texts = [Text("SHEET-TEXT", line, 5 - 1j * (3 + _LINE * row), align=0) for row, line in enumerate(lines)]
        rows.append(Row(_LINE * len(lines) + 0.4, [Text("SHEET-TEXT", f"{number}.", -3j, align=0), *texts]))
    return Block([_heading(say("Notes").text(language))], rows)


def legend_block(shown: Iterable[Shape], language: str) -> Block:
    """A sample of each layer that is on the sheet and needs explaining."""
    filled = {shape.layer: isinstance(shape, Fill) for shape in shown}
    entries: list[tuple[Words, list[Part]]] = []
    for name, layer in LAYERS.items():
        if layer.legend and name in filled:
            sample = SAMPLE + name
            if name == "SIGHT-FIELD":
                entries.append((layer.legend, [field_mark(sample, 4 + 0j, 0, 1.6, 1.9)]))
            elif name == POST:
                entries.append((layer.legend, [replace(part, layer=sample) for part in post_symbol().placed(4 + 0j)]))
            elif name in LEGEND_MARKS:
                entries.append((layer.legend, [*LEGEND_MARKS[name](sample)]))
            elif filled[name]:
                entries.append((layer.legend, [Fill(sample, Box(-1.3j, 10 + 1.3j).polygon)]))
            else:
                entries.append((layer.legend, [Stroke(sample, (0j, 10 + 0j))]))
    if "SIGHT-LINE" in filled or "SIGHT-BLOCKED" in filled:
        sample = SAMPLE + "ANNO-SIGHT"
        entries += [(say("Driver's eye"), [eye_mark(sample, 5 + 0j)]), (say("Object"), [object_mark(sample, 5 + 0j)])]
    rows = []
    for first in range(0, len(entries), 2):
        shapes = []
        for column, (words, samples) in enumerate(entries[first : first + 2]):
            at = complex(column * WIDTH / 2, -2.2)
            label = Text("SHEET-TEXT", spell(words, language), 12 - 0.5j * SMALL, align=0)
            shapes += [shifted(shape, at) for shape in (*samples, label)]
        rows.append(Row(4.4, shapes))
    return Block([_heading(say("Legend").text(language))], rows)


def flow(blocks: Sequence[Block], columns: Sequence[Box]) -> tuple[list[tuple[Row, complex]], list[Block]]:
    """The rows that fit the columns, each with its place, and the blocks that are left over."""
    placed: list[tuple[Row, complex]] = []
    left = [block for block in blocks if block.rows]
    for column in columns:
        waiting, left, cursor = left, [], complex(column.low.real, column.high.imag)
        kept_whole = _KEPT_WHOLE if column is columns[-1] else max(column.size.imag, _KEPT_WHOLE)
        for block in waiting:
            room, head = cursor.imag - column.low.imag, sum(row.height for row in block.head)
            count = sum(head + depth <= room for depth in accumulate(row.height for row in block.rows))
            count = count if count == len(block.rows) else min(count, len(block.rows) - 2)  # No row is left alone.
            if count < len(block.rows) and (block.height <= kept_whole or count < 3):
                count = 0  # It will do better in the next column.
            for row in (*block.head, *block.rows[:count]) if count else ():
                placed.append((row, cursor))
                cursor -= 1j * row.height
            cursor -= 1j * GAP * bool(count)
            if count < len(block.rows):
                left.append(block.after(count))
    return placed, left


def drawn(placed: Iterable[tuple[Row, complex]]) -> list[Shape]:
    """With each table's upright rules, which its rows draw in pieces, made whole."""
    shapes: list[Shape] = []
    tops: dict[complex, complex] = {}
    for shape in (shifted(shape, at) for row, at in placed for shape in row.shapes):
        if shape.layer == "SHEET-TABLE" and isinstance(shape, Stroke) and isinstance(shape.curve, tuple):
            top, foot = (complex(round(end.real, 6), round(end.imag, 6)) for end in shape.curve)
            if top.real == foot.real:
                tops[foot] = tops.pop(top, top)
                continue
        shapes.append(shape)
    return shapes + [Stroke("SHEET-TABLE", (top, foot)) for foot, top in tops.items()]
