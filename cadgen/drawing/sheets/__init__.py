"""The set of sheets: each view with its panel, then any tables that found no room beside their view, then the roads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from cadgen.config.keys.office import DrawingKeys
from cadgen.cores import across_cores
from cadgen.drawing import panels
from cadgen.drawing.figures.charts import draw_chart
from cadgen.drawing.figures.phases import draw_phasing
from cadgen.drawing.figures.roads import narrowed_page, road_pages
from cadgen.drawing.figures.section import draw_section
from cadgen.drawing.layers import DEPTH, SAMPLE
from cadgen.drawing.page import Arrangement, Box, Page
from cadgen.drawing.panels import Block, Row
from cadgen.drawing.scene import draw_window
from cadgen.drawing.shapes import Fill, Port, Shape, Sheet, Stroke, Text
from cadgen.drawing.windows import Window, frame_view
from cadgen.errors import refuse
from cadgen.views.figures import Chart, Figure, Phasing
from cadgen.views.plan import Plan, Plate, View
from cadgen.views.tables import Table
from cadgen.views.verdicts import codes_note, verdict_tables
from cadgen.words import Phrase, say

if TYPE_CHECKING:
    from cadgen.config.template.frame import Template

_UNITS = say("Dimensions and coordinates are in metres.")
_RUNS_ON = say("These tables run on to later sheets.")
_DETAIL = 500
_GENERAL_BAND, _VERDICT_TABLES = 0.38, 3
_FIGURE_HEIGHT = 80.0
_LEGEND_ROOM = Block((), [Row(42, ())])
"""Kept for the legend, which can only be made once the drawing is."""


@dataclass(frozen=True)
class _Draft:
    """A sheet without its border, which needs the number of sheets."""

    subject: Phrase
    shapes: Sequence[Shape]
    scale: float | None = None
    origin: complex = 0j
    tables: Sequence[Table] = ()
    ports: tuple[Port, ...] = ()


def title_of(plan: Plan, keys: DrawingKeys) -> str:
    return keys.title or plan.title.text(keys.language)


@dataclass(frozen=True)
class _Subject:
    """A view that is framed but not yet drawn. Each of its `drawings` makes one sheet, from sheet `first` on."""

    view: View | Plate
    first: int
    arrangement: Arrangement
    tables: list[Block]
    notes: Block
    drawings: Sequence[Callable[[], _Draft]]


def _page(keys: DrawingKeys, title: str, template: Template | None) -> Page:
    if template is None:
        return Page(keys, title)
    from cadgen.drawing.template import OfficePage

    return OfficePage(keys, title, template)


def draw_sheets(
    plan: Plan,
    paint: Sequence[Fill],
    keys: DrawingKeys,
    template: Template | None = None,
) -> list[Sheet]:
    page, language = _page(keys, title_of(plan, keys), template), keys.language
    subjects: list[_Subject] = []
    for index in range(len(plan.views)):
        subjects.append(_subject(plan, paint, index, page, 1 + sum(len(subject.drawings) for subject in subjects)))
    jobs = [partial(_road_drafts, plan, page), *(partial(_alone, job) for own in subjects for job in own.drawings)]
    roads, *drawn = across_cores(lambda job: job(), jobs)
    drafts: list[_Draft] = []
    spilled: list[Block] = []
    about = 1
    for subject in subjects:
        about = about if isinstance(subject.view, View) and subject.view.continues else subject.first
        waiting = [replace(block, about=about) for block in subject.tables]
        if subject.first == 2:  # What the general plan had no room for may fit here.
            waiting, spilled = waiting + spilled, []
        for (draft,) in drawn[subject.first - 1 :][: len(subject.drawings)]:
            spare = [block for block in spilled if block.about in (1, about)]
            panel, waiting, taken = _beside(plan, subject, draft, waiting, spare, language)
            spilled = [block for block in spilled if not any(block is other for other in taken)]
            drafts.append(replace(draft, shapes=[*draft.shapes, *panel]))
        spilled += waiting
    drafts[0] = replace(
        drafts[0], origin=drafts[0].origin + plan.origin
    )  # The general plan alone is in true coordinates.
    drafts += _last_drafts(plan, page, spilled, roads)
    return [_finish(page, draft, number, len(drafts)) for number, draft in enumerate(drafts, 1)]


def _last_drafts(plan: Plan, page: Page, tables: list[Block], roads: list[_Draft]) -> list[_Draft]:
    """The tables that are left, and the roads. A few tables go beside the typical sections, if those lose nothing."""
    shared, drafts = page.beside(), []
    placed, left = panels.flow(tables, shared.columns)
    own = narrowed_page(plan.roads, shared.viewport, page.keys.language) if placed and not left else None
    if own and own.scale == roads[0].scale:
        return [_Draft(own.subject, [*own.shapes, *_panel(shared, tables, [])[0]], own.scale), *roads[1:]]
    while any(block.rows for block in tables):
        placed, tables = panels.flow(tables, page.above(page.body.size.imag).columns)
        drafts.append(_Draft(say("Tables"), panels.drawn(placed)))
    return drafts + roads


def _alone(drawing: Callable[[], _Draft]) -> list[_Draft]:
    return [drawing()]


def _road_drafts(plan: Plan, page: Page) -> list[_Draft]:
    return [_Draft(own.subject, own.shapes, own.scale) for own in road_pages(plan.roads, page.body, page.keys.language)]


def _subject(plan: Plan, paint: Sequence[Fill], index: int, page: Page, first: int) -> _Subject:
    view, keys, language = plan.views[index], page.keys, page.keys.language
    own = verdict_tables(plan.checks, plan.unchecked, view.tables) if first == 1 else view.tables
    tables = [panels.table_block(table, language) for table in own]
    notes = panels.notes_block(_notes(plan, view, first), language)
    if isinstance(view, Plate):
        return _Subject(view, first, page.beside(), tables, notes, _plates(view, page.beside().viewport, language))
    if keys.detail_scale and view.smallest_scale and view.smallest_scale <= _DETAIL:
        view, asked = replace(view, smallest_scale=keys.detail_scale), keys.detail_scale
    else:
        asked = (keys.scale or 0) if first == 1 else 0
    beside = [panels.table_block(table, language) for strip in view.strips[:2] for table in strip.tables]
    arrangement, framed = _arrange(view, page, tables + beside, notes, asked)
    if first == 1 and asked and (fits := framed[0][0].scale) != asked:
        problem = f"drawing.scale = {asked:g} does not fit the design on {page.paper}"
        raise refuse(f"{problem}; use {fits:g}, or a larger paper", "drawing", "scale")
    drawings = [partial(_plan, plan, paint, view, index, windows, first, language) for windows in framed]
    return _Subject(view, first, arrangement, tables, notes, drawings)


def _beside(
    plan: Plan, subject: _Subject, draft: _Draft, waiting: list[Block], spare: list[Block], language: str
) -> tuple[list[Shape], list[Block], list[Block]]:
    """A sheet's panel, the tables that must wait for another, and those of the `spare` ones that it takes whole."""
    waiting = waiting + [panels.table_block(table, language) for table in draft.tables]
    legend = panels.legend_block(draft.shapes, language)
    taken: list[Block] = []
    for block in spare:
        if not _flowed(subject.arrangement, [*waiting, *taken, block], [legend, subject.notes])[1]:
            taken.append(block)
    panel, left = _panel(subject.arrangement, waiting + taken, [legend, subject.notes])
    if subject.first == 1 and any(block.rows for block in left):
        pointed = panels.notes_block([*_notes(plan, subject.view, 1), _RUNS_ON], language)
        panel, left = _panel(subject.arrangement, waiting, [legend, pointed])
    return panel, left, taken


def _arrange(
    view: View, page: Page, tables: list[Block], notes: Block, asked: float
) -> tuple[Arrangement, list[list[Window]]]:
    """The panel goes on the right, unless a band below saves a sheet or allows a larger scale."""
    options = [page.beside()]
    for blocks in ([*tables, _LEGEND_ROOM, notes], [_LEGEND_ROOM, notes]):
        bands = (page.above(height) for height in range(30, int(page.body.size.imag / 2), 4))
        options += filter(None, [next((band for band in bands if not panels.flow(blocks, band.columns)[1]), None)])
        if view.smallest_scale is None or any(strip.tables for strip in view.strips):
            break  # A general plan keeps its checks beside it, and a ramp its curves.
    if (
        view.smallest_scale is None and len(options) == 1
    ):  # Its tables run on anyway: a band need hold only the verdict.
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


def _plan(
    plan: Plan, paint: Sequence[Fill], view: View, index: int, windows: list[Window], first: int, language: str
) -> _Draft:
    drawn = [draw_window(plan, paint, view, window, first, language) for window in windows]
    ports = tuple(Port(index, window.plain, tuple(own)) for window, own in zip(windows, drawn, strict=True))
    shapes = [shape for own in drawn for shape in own]
    tables = [table for window in windows if window.strip for table in window.strip.tables]
    return _Draft(view.title, shapes, windows[0].scale, -windows[0].shift * windows[0].scale / 1000, tables, ports)


def _plates(plate: Plate, box: Box, language: str) -> list[Callable[[], _Draft]]:
    """Figures one above another, on as many sheets as they need."""
    most = max(int(box.size.imag // _FIGURE_HEIGHT), 1)

    def drawn(figures: Sequence[Figure]) -> _Draft:
        shapes: list[Shape] = []
        height = box.size.imag / max(len(figures), min(most, 2))
        for row, figure in enumerate(figures):
            top = box.high - 1j * row * height
            shapes += draw_figure(figure, Box(complex(box.low.real, top.imag - height), top), language)
        return _Draft(plate.title, shapes)

    return [partial(drawn, plate.figures[first : first + most]) for first in range(0, len(plate.figures), most)]


def draw_figure(figure: Figure, box: Box, language: str, *, to_scale: bool = True) -> list[Shape]:
    """A figure that will be shown at any size, as on a web page, must not state a scale."""
    if isinstance(figure, Phasing):
        return draw_phasing(figure, box, language)
    if isinstance(figure, Chart):
        return draw_chart(figure, box, language)
    return draw_section(figure, box, language, to_scale)


def _notes(plan: Plan, view: View | Plate, sheet: int) -> list[Phrase]:
    notes = [_UNITS, *view.notes] if isinstance(view, View) else list(view.notes)
    if sheet == 1:
        notes.append(
            say("Where all pass, the tightest is shown. Warn: meets only a constrained limit, or needs judgement.")
        )
        notes += codes_note(plan.checks)
        if any(check.basis == "unconfirmed" for check in plan.checks):
            notes.append(say("* rests on a design value that has not been confirmed against the code."))
    return notes


def _panel(arrangement: Arrangement, tables: list[Block], fixed: list[Block]) -> tuple[list[Shape], list[Block]]:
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


def _finish(page: Page, draft: _Draft, number: int, count: int) -> Sheet:
    subject = draft.subject.text(page.keys.language)
    border = tuple(page.border(subject, f"1:{draft.scale:.0f}" if draft.scale else "-", number, count))
    shown = (shape for shape in border if not isinstance(shape, Text) or shape.text)
    shapes = sorted((*draft.shapes, *shown), key=lambda shape: DEPTH[shape.layer.removeprefix(SAMPLE)])
    return Sheet(subject, page.size, draft.scale or 1000, draft.origin, tuple(shapes), draft.ports, border)
