"""The roads' own pages: long sections, typical sections, and tables that take the whole width."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from cadgen.drawing import panels
from cadgen.drawing.figures import typical
from cadgen.drawing.figures.long_section import draw_overflow, draw_strip, frames_of
from cadgen.drawing.figures.strips import HEADS, Strip, cut_strips
from cadgen.drawing.lettering import wrap
from cadgen.drawing.page import Box
from cadgen.drawing.shapes import Shape, Text
from cadgen.frozen import frozen
from cadgen.views.figures import LongSection, TypicalSection
from cadgen.views.plan import Roads
from cadgen.views.tables import Table
from cadgen.words import Phrase, say

_Item = TypeVar("_Item")
_Cell = tuple[TypicalSection, Box]
_USUAL_SCALE, _LARGER_SCALES = 2000, (1000, 500, 200)
_SECTION_SCALES = (100, 200, 250, 500, 1000, 2000)
_MARGIN, _GUTTER, _NOTE_LINE = 2.0, 6.0, 3.9
_FULLEST = 0.75
"""The share of a row that its labels may fill."""
_LEAST_ROW = 200.0
"""The height that a strip needs, with its bands."""
_LONG_NOTE = say(
    "In metres. Levels are at the design-level point of the typical section. Curves to the right stand above their "
    "line. Superelevation is positive where a side rises outwards; the left is solid and the right dashed."
)
_GROUND_NOTE = say("The thin line is the ground.")
_TYPICAL_NOTE = say(
    "In metres. Sections look towards higher chainage, and leave out speed-change lanes, corners and side slopes. The "
    "pavement's depth is not to scale."
)
_TABLE_NOTE = say(
    "In metres. Straights, distances, bearings and grades lead to their row's point from the one before. Slopes are "
    "positive where a side rises outwards. Edges are the levels of the pavement's edges."
)


@frozen
class RoadPage:
    subject: Phrase
    shapes: Sequence[Shape]
    scale: float | None = None


def road_pages(roads: Roads, body: Box, language: str) -> Iterator[RoadPage]:
    yield from section_pages(roads, body, language)
    yield from _ledger_pages(roads.ledgers, body, language)


def section_pages(roads: Roads, body: Box, language: str, *, to_scale: bool = True) -> Iterator[RoadPage]:
    """Pages that will be shown at any size, as on the web, state no scale."""
    if roads.long_sections:
        yield from _long_pages(roads.long_sections, body, language, to_scale)
    if roads.typical_sections:
        yield from _typical_pages(roads.typical_sections, body, language)


def narrowed_page(roads: Roads, narrow: Box, language: str) -> RoadPage | None:
    """The typical sections in a `narrow` part of one sheet, if they are the roads' first page and fit there."""
    if roads.long_sections or not roads.typical_sections:
        return None
    first, *more = _typical_pages(roads.typical_sections, narrow, language)
    return None if more else first


def _footed(body: Box, notes: Iterable[Phrase], language: str) -> tuple[Box, list[Shape]]:
    """The room above some notes, and those notes."""
    lines = wrap(" ".join(note.text(language) for note in notes), body.size.real - 6)[::-1]
    texts: list[Shape] = [
        Text("SHEET-TEXT", line, body.low + complex(3, 2 + _NOTE_LINE * row), align=0) for row, line in enumerate(lines)
    ]
    return Box(body.low + complex(_MARGIN, 3 + _NOTE_LINE * len(lines)), body.high - _MARGIN * (1 + 1j)), texts


def _long_pages(sections: Sequence[LongSection], body: Box, language: str, to_scale: bool) -> Iterator[RoadPage]:
    notes = [_LONG_NOTE] + [_GROUND_NOTE] * any(section.ground for section in sections)
    room, footer = _footed(body, notes, language)
    rows = max(int(room.size.imag // _LEAST_ROW), 1)
    width, height = room.size.real, room.size.imag / rows

    def sheets(cut: Sequence[Sequence[Strip]]) -> int:
        return -(-len(_shelves(cut, width)) // rows)

    cut = [_legible_strips(section, _USUAL_SCALE, width, language) for section in sections]
    larger = [_legible_strips(section, _LARGER_SCALES[0], width, language) for section in sections]
    if all(len(strips) == 1 for strips in larger) and sheets(larger) == sheets(cut):
        cut = larger
    each = frames_of(cut, height - _GUTTER * (rows > 1))
    frames = {id(strips[0].section): frame for strips, frame in zip(cut, each, strict=True)}
    shelves = _shelves(cut, width)
    for first in range(0, len(shelves), rows):
        shapes, overflow, scales = list[Shape](), list[Shape](), set()
        for row, shelf in enumerate(shelves[first : first + rows], 1):
            corner = complex(room.low.real + _indent(shelf, width), room.high.imag - row * height)
            for strip in shelf:
                frame = frames[id(strip.section)]
                shapes += draw_strip(strip, frame, corner, to_scale)
                overflow += draw_overflow(strip, frame, corner + 1j * height) if frame.overflow else ()
                corner += HEADS + strip.width + _GUTTER
                scales.add(strip.scale)
        scale = scales.pop() if len(scales) == 1 else None
        yield from (RoadPage(say("Long section"), [*footer, *own], scale) for own in (shapes, overflow) if own)


def _legible_strips(section: LongSection, smallest: float, width: float, language: str) -> list[Strip]:
    """At the first scale at which the labels fit beside what they describe."""
    for scale in (scale for scale in (_USUAL_SCALE, *_LARGER_SCALES) if scale <= smallest):
        strips = cut_strips(section, scale, width, language)
        room = _FULLEST * sum(strip.x(strip.end) for strip in strips)
        if sum(strip.needed for strip in strips) <= max(room, width / 4):
            break
    return strips


def _indent(shelf: Sequence[Strip], width: float) -> float:
    """Whole sections are centred. The pieces of a long one keep to the left, so that its sheets read alike."""
    if any((strip.start, strip.end) != (strip.section.start, strip.section.end) for strip in shelf):
        return 0.0
    return (width + _GUTTER - sum(HEADS + strip.width + _GUTTER for strip in shelf)) / 2


def _shelves(cut: Sequence[Sequence[Strip]], width: float) -> list[list[Strip]]:
    """Side by side, in their order."""
    strips = [strip for own in cut for strip in own]
    return _packed(strips, lambda strip: HEADS + strip.width + _GUTTER, width + _GUTTER)


def _packed(items: Sequence[_Item], size: Callable[[_Item], float], room: float) -> list[list[_Item]]:
    """In their order, with as many together as fit the room."""
    groups: list[list[_Item]] = []
    left = 0.0
    for item in items:
        if size(item) > left + 1e-6:
            groups.append([])
            left = room
        groups[-1].append(item)
        left -= size(item)
    return groups


def _typical_pages(sections: Sequence[TypicalSection], body: Box, language: str) -> list[RoadPage]:
    """At 1:100, unless a smaller scale is needed or saves a sheet."""
    room, footer = _footed(body, [_TYPICAL_NOTE], language)
    widest = 1000 * max((high - low).real for low, high in map(typical.extent, sections))
    fitting = [scale for scale in _SECTION_SCALES if widest / scale + 2 * typical.SIDES <= room.size.real]
    scales = [scale for scale in fitting if scale <= 200] or fitting[:1] or [_SECTION_SCALES[-1]]
    options = {scale: _cells(sections, room, scale, language) for scale in scales}
    scale = min(options, key=lambda scale: len(options[scale]))
    pages = (
        [shape for section, box in cells for shape in typical.draw_typical(section, box, scale, language)]
        for cells in options[scale]
    )
    return [RoadPage(say("Typical sections"), [*footer, *shapes], scale) for shapes in pages]


def _cells(sections: Sequence[TypicalSection], room: Box, scale: float, language: str) -> list[list[_Cell]]:
    """In rows, each sharing out its spare width; and the rows spread over the height of each page."""

    def width_of(section: TypicalSection) -> float:
        low, high = typical.extent(section)
        return max((high - low).real * 1000 / scale + 2 * typical.SIDES, panels.WIDTH)

    def height_of(row: Sequence[TypicalSection]) -> float:
        return max(typical.height_of(section, width_of(section), scale, language) for section in row)

    pages = []
    for rows in _packed(_packed(sections, width_of, room.size.real), height_of, room.size.imag):
        cells, gap = [], max(room.size.imag - sum(map(height_of, rows)), 0) / (len(rows) + 1)
        foot = room.high.imag
        for row in rows:
            foot -= gap + height_of(row)
            low, spare = complex(room.low.real, foot), (room.size.real - sum(map(width_of, row))) / len(row)
            for section in row:
                cells.append((section, Box(low, low + complex(width_of(section) + spare, height_of(row)))))
                low += width_of(section) + spare
        pages.append(cells)
    return pages


def _ledger_pages(tables: Sequence[Table], body: Box, language: str) -> Iterator[RoadPage]:
    if not tables:
        return
    room, footer = _footed(body, [_TABLE_NOTE], language)
    room = Box(room.low + 2, room.high - 2 - 1j)
    widest = max(panels.table_widths(table, language)[1] for table in tables)
    count = max(int(room.size.real // (widest + _GUTTER)), 1)
    pitch = (room.size.real + _GUTTER) / count
    size = complex(pitch - _GUTTER, room.size.imag)
    columns = [Box(room.low + index * pitch, room.low + index * pitch + size) for index in range(count)]
    blocks = [
        panels.table_block(part, language, size.real)
        for table in tables
        for part in _fitted(table, size.real, language)
    ]
    filled = list(_columns(blocks, size.imag))
    for first in range(0, len(filled), count):
        placed = [
            (row, complex(column.low.real, column.high.imag - depth))
            for column, rows in zip(columns, filled[first : first + count], strict=False)
            for row, depth in rows
        ]
        yield RoadPage(say("Curves, grades and stations"), [*footer, *panels.drawn(placed)])


def _fitted(table: Table, width: float, language: str) -> Sequence[Table]:
    fits = panels.table_widths(table, language)[0] <= width
    return [table] if fits else table.split(len(table.header) * 3 // 5)


def _columns(blocks: Sequence[panels.Block], height: float) -> Iterator[list[tuple[panels.Row, float]]]:
    """The rows of each column, in order, with their depths. A table repeats its head where it runs on."""
    column, depth = list[tuple[panels.Row, float]](), 0.0
    for block in blocks:
        for index, row in enumerate(block.rows):
            needed = row.height if index else min(block.height, height / 3)
            if column and depth + needed > height:
                yield column
                column, depth = [], 0.0
            for own in (row,) if index and column else (*(block.head_again if index else block.head), row):
                column.append((own, depth))
                depth += own.height
        depth += 2 * panels.GAP
    yield column
