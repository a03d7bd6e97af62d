"""The panel of a sheet: where it goes, its notes, and which of the tables it holds."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.drawing import panels
from cadgen.drawing.page import Arrangement, Box, Page
from cadgen.drawing.panels import Block, Row
from cadgen.drawing.shapes import Shape, Stroke
from cadgen.drawing.windows import Window, frame_view
from cadgen.views.plan import Plan, Plate, View
from cadgen.views.verdicts import codes_note
from cadgen.words import Phrase, say

_UNITS = say("Dimensions and coordinates are in metres.")
_RUNS_ON = say("These tables run on to later sheets.")
_GENERAL_BAND, _VERDICT_TABLES = 0.38, 3
_LEGEND_ROOM = Block((), [Row(42, ())])
"""Kept for the legend, which can only be made once the drawing is."""


def notes_of(plan: Plan, view: View | Plate, sheet: int) -> list[Phrase]:
    notes = [_UNITS, *view.notes] if isinstance(view, View) else list(view.notes)
    if sheet == 1:
        notes.append(
            say("Where all pass, the tightest is shown. Warn: meets only a constrained limit, or needs judgement.")
        )
        notes += codes_note(plan.checks)
        if any(check.basis == "unconfirmed" for check in plan.checks):
            notes.append(say("* rests on a design value that has not been confirmed against the code."))
    return notes


def arrange(
    view: View, page: Page, tables: list[Block], notes: Block, asked: float
) -> tuple[Arrangement, list[list[Window]]]:
    """The panel goes on the right, unless a band below saves a sheet or allows a larger scale."""
    options = [page.beside()]
    for blocks in ([*tables, _LEGEND_ROOM, notes], [_LEGEND_ROOM, notes]):
        bands = (page.above(height) for height in range(30, int(page.body.size.imag / 2), 4))
        options += filter(None, [next((band for band in bands if not panels.flow(blocks, band.columns)[1]), None)])
        if view.smallest_scale is None or any(strip.tables for strip in view.strips):
            break  # A general plan keeps its checks beside it, and a ramp its curves.
    if view.smallest_scale is None and len(options) == 1:
        # Its tables run on anyway, so a band need hold only the verdict.
        band = page.above(_GENERAL_BAND * page.body.size.imag)
        options += [] if panels.flow([_LEGEND_ROOM, notes, *tables[:_VERDICT_TABLES]], band.columns)[1] else [band]
    framings = [(option, frame_view(view, option.viewport, asked)) for option in options]
    return min(
        framings,
        key=lambda framing: (
            len(framing[1]),
            max(framing[1][0][0].scale, view.smallest_scale or 0),
            sum(map(len, framing[1])),
        ),
    )


def fill_panel(
    arrangement: Arrangement,
    tables: list[Block],
    spare: list[Block],
    shown: Sequence[Shape],
    notes: Sequence[Phrase],
    language: str,
) -> tuple[list[Shape], list[Block], list[Block]]:
    """A panel, the tables that must wait for another, and those of the `spare` ones that it takes whole."""
    fixed = [legend := panels.legend_block(shown, language), panels.notes_block(notes, language)]
    taken: list[Block] = []
    for block in spare:
        if not _flowed(arrangement, [*tables, *taken, block], fixed)[1]:
            taken.append(block)
    if _run_on(tables, _flowed(arrangement, tables + taken, fixed)[1]):
        noted = [legend, panels.notes_block([*notes, _RUNS_ON], language)]
        fixed = fixed if _flowed(arrangement, [], noted)[1] else noted
    panel, left = draw_panel(arrangement, tables + taken, fixed)
    return panel, left, taken


def _run_on(tables: Sequence[Block], left: Sequence[Block]) -> bool:
    """Whether a table that the sheet shows goes on later, or another about the same subject."""
    shown = [table for table in tables if table.rows and all(table is not other for other in left)]
    return any(other.about == table.about for other in left for table in shown)


def draw_panel(arrangement: Arrangement, tables: list[Block], fixed: list[Block]) -> tuple[list[Shape], list[Block]]:
    """The legend and notes, with as many of the tables as fit; and the tables that do not."""
    placed, left = _flowed(arrangement, tables, fixed)
    return [Stroke("SHEET-TITLE", arrangement.rule), *panels.drawn(placed)], left


def _flowed(
    arrangement: Arrangement, tables: list[Block], fixed: list[Block]
) -> tuple[list[tuple[Row, complex]], list[Block]]:
    if len(arrangement.columns) > 1:
        placed, left = panels.flow([*tables, *fixed], arrangement.columns)
        if left:
            placed, left = panels.flow([*fixed, *tables], arrangement.columns)
    else:
        (column,) = arrangement.columns
        foot = min(sum(block.height + panels.GAP for block in fixed if block.rows), column.size.imag)
        placed, unfitted = panels.flow(fixed, [Box(column.low, complex(column.high.real, column.low.imag + foot))])
        above, left = panels.flow(tables, [Box(column.low + 1j * (foot + 2), column.high)])
        placed, left = placed + above, left + unfitted
    return placed, left
