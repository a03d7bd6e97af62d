"""The set of sheets: each view with its panel, then any tables that found no room beside their view."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadgen.config.common import DrawingKeys
from cadgen.drawing import panels
from cadgen.drawing.layers import LAYERS, SAMPLE
from cadgen.drawing.page import PANEL, Box, Page
from cadgen.drawing.scene import draw_window
from cadgen.drawing.shapes import Fill, Shape, Sheet, Stroke
from cadgen.drawing.windows import frame_view
from cadgen.layouts.plan import Plan, View
from cadgen.words import Phrase, say

_UNITS = say("Dimensions and coordinates are in metres.")
_DEPTH = {name: depth for depth, name in enumerate(LAYERS)}


@dataclass(frozen=True)
class _Draft:
    """A sheet without its border, which needs the number of sheets."""

    subject: Phrase
    shapes: Sequence[Shape]
    scale: float | None = None
    origin: complex = 0j


def title_of(plan: Plan, keys: DrawingKeys) -> str:
    return keys.title or plan.title.text(keys.language)


def draw_sheets(plan: Plan, paint: Sequence[Fill], keys: DrawingKeys) -> list[Sheet]:
    page, language = Page(keys, title_of(plan, keys)), keys.language
    drafts: list[_Draft] = []
    spilled: list[panels.Block] = []
    for view in plan.views:
        first = len(drafts) + 1
        tables = [panels.check_table(plan.checks)] if first == 1 else []
        waiting = [panels.table_block(table, language) for table in (*tables, *view.tables)]
        for windows in frame_view(view, page.viewport):
            shapes = [shape for window in windows for shape in draw_window(plan, paint, view, window, first, language)]
            notes = panels.notes_block(_notes(plan, view, first), language)
            panel, waiting = _panel(page, waiting, [panels.legend_block(shapes, language), notes])
            scale = windows[0].scale
            drafts.append(_Draft(view.title, [*shapes, *panel], scale, -windows[0].shift * scale / 1000))
        spilled += waiting
    drafts += _table_sheets(page, spilled)
    return [_finish(page, draft, number, len(drafts)) for number, draft in enumerate(drafts, 1)]


def _notes(plan: Plan, view: View, sheet: int) -> list[Phrase]:
    notes = [_UNITS, *view.notes]
    if sheet == 1:
        notes.append(say("Where all pass, the tightest is shown. Warn: meets only the limit for a constrained site."))
        if any(check.basis == "unconfirmed" for check in plan.checks):
            notes.append(say("* rests on a design value that has not been confirmed against the code."))
    return notes


def _column(page: Page, left: float) -> Box:
    return Box(complex(left + 3, page.body.low.imag + 2), complex(left + PANEL - 3, page.body.high.imag - 2))


def _panel(page: Page, tables: list[panels.Block], fixed: list[panels.Block]) -> tuple[list[Shape], list[panels.Block]]:
    """The legend and notes at the foot of the panel, and above them as many tables as fit."""
    left = page.viewport.high.real
    column = _column(page, left)
    foot = min(sum(block.height + 3 for block in fixed), column.size.imag)
    shapes, unfitted = panels.flow(fixed, Box(column.low, complex(column.high.real, column.low.imag + foot)))
    if column.size.imag - foot > 30:
        above, tables = panels.flow(tables, Box(column.low + 1j * (foot + 2), column.high))
        shapes += above
    divider = Stroke("SHEET-TITLE", (complex(left, page.body.low.imag), complex(left, page.frame.high.imag)))
    return [divider, *shapes], tables + unfitted


def _table_sheets(page: Page, blocks: list[panels.Block]) -> Iterator[_Draft]:
    count = int(page.body.size.real // PANEL)
    while blocks:
        shapes: list[Shape] = []
        for index in range(count):
            left = page.body.low.real + (index + 0.5) * page.body.size.real / count - PANEL / 2
            column, blocks = panels.flow(blocks, _column(page, left))
            shapes += column
        yield _Draft(say("Tables"), shapes)


def _finish(page: Page, draft: _Draft, number: int, count: int) -> Sheet:
    subject = draft.subject.text(page.keys.language)
    border = page.border(subject, f"1:{draft.scale:g}" if draft.scale else "-", number, count)
    shapes = sorted((*draft.shapes, *border), key=lambda shape: _DEPTH[shape.layer.removeprefix(SAMPLE)])
    return Sheet(subject, page.size, draft.scale or 1000, draft.origin, tuple(shapes))
