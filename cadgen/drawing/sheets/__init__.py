"""The set of sheets: each view with its panel, then any tables that found no room beside their view, then the roads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from cadgen.config.keys.office import DrawingKeys
from cadgen.cores import across_cores
from cadgen.drawing import panels
from cadgen.drawing.figures.roads import narrowed_page, road_pages
from cadgen.drawing.layers import DEPTH, SAMPLE
from cadgen.drawing.page import Arrangement, Box, Page
from cadgen.drawing.panels import Block
from cadgen.drawing.scene import draw_window
from cadgen.drawing.shapes import Fill, Port, Shape, Sheet, Text
from cadgen.drawing.sheets.plates import draw_figures, sheetfuls
from cadgen.drawing.sheets.side_panel import arrange, draw_panel, fill_panel, notes_of
from cadgen.drawing.windows import Window
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.views.figures import Figure
from cadgen.views.plan import Plan, Plate, View
from cadgen.views.tables import Table
from cadgen.views.verdicts import verdict_tables
from cadgen.words import Phrase, say

if TYPE_CHECKING:
    from cadgen.config.template.frame import Template

_DETAIL = 500
"""A view at this scale or a larger one takes `drawing.detail_scale`."""


@frozen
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


@frozen
class _Subject:
    """A view that is framed but not yet drawn. Each of its `drawings` makes one sheet, from sheet `first` on."""

    view: View | Plate
    first: int
    arrangement: Arrangement
    tables: list[Block]
    notes: Sequence[Phrase]
    drawings: Sequence[Callable[[], _Draft]]


def _page(keys: DrawingKeys, title: str, template: Template | None) -> Page:
    if template is None:
        return Page(keys, title)
    from cadgen.drawing.template import OfficePage

    return OfficePage(keys, title, template)


def draw_sheets(plan: Plan, paint: Sequence[Fill], keys: DrawingKeys, template: Template | None = None) -> list[Sheet]:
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
            waiting += [panels.table_block(table, language) for table in draft.tables]
            panel, waiting, taken = fill_panel(
                subject.arrangement, waiting, spare, draft.shapes, subject.notes, language
            )
            spilled = [block for block in spilled if not any(block is other for other in taken)]
            drafts.append(replace(draft, shapes=[*draft.shapes, *panel]))
        spilled += waiting
    # The general plan alone is in true coordinates.
    drafts[0] = replace(drafts[0], origin=drafts[0].origin + plan.origin)
    drafts += _last_drafts(plan, page, spilled, roads)
    return [_finish(page, draft, number, len(drafts)) for number, draft in enumerate(drafts, 1)]


def _last_drafts(plan: Plan, page: Page, tables: list[Block], roads: list[_Draft]) -> list[_Draft]:
    """The tables that are left, and the roads. A few tables go beside the typical sections, if those lose nothing."""
    shared, drafts = page.beside(), []
    placed, left = panels.flow(tables, shared.columns)
    own = narrowed_page(plan.roads, shared.viewport, page.keys.language) if placed and not left else None
    if own and own.scale == roads[0].scale:
        return [_Draft(own.subject, [*own.shapes, *draw_panel(shared, tables, [])[0]], own.scale), *roads[1:]]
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
    notes = notes_of(plan, view, first)
    if isinstance(view, Plate):
        box = page.beside().viewport
        plates = [partial(_plate, view.title, figures, box, language) for figures in sheetfuls(view.figures, box)]
        return _Subject(view, first, page.beside(), tables, notes, plates)
    if keys.detail_scale and view.smallest_scale and view.smallest_scale <= _DETAIL:
        view, asked = replace(view, smallest_scale=keys.detail_scale), keys.detail_scale
    else:
        asked = (keys.scale or 0) if first == 1 else 0
    beside = [panels.table_block(table, language) for strip in view.strips[:2] for table in strip.tables]
    arrangement, framed = arrange(view, page, tables + beside, panels.notes_block(notes, language), asked)
    if first == 1 and asked and (fits := framed[0][0].scale) != asked:
        problem = f"drawing.scale = {asked:g} does not fit the design on {page.paper}"
        raise refuse(f"{problem}; use {fits:g}, or a larger paper", "drawing", "scale")
    drawings = [partial(_plan, plan, paint, view, index, windows, first, language) for windows in framed]
    return _Subject(view, first, arrangement, tables, notes, drawings)


def _plan(
    plan: Plan, paint: Sequence[Fill], view: View, index: int, windows: list[Window], first: int, language: str
) -> _Draft:
    drawn = [draw_window(plan, paint, view, window, first, language) for window in windows]
    ports = tuple(Port(index, window.plain, tuple(own)) for window, own in zip(windows, drawn, strict=True))
    shapes = [shape for own in drawn for shape in own]
    tables = [table for window in windows if window.strip for table in window.strip.tables]
    return _Draft(view.title, shapes, windows[0].scale, -windows[0].shift * windows[0].scale / 1000, tables, ports)


def _plate(title: Phrase, figures: Sequence[Figure], box: Box, language: str) -> _Draft:
    return _Draft(title, draw_figures(figures, box, language))


def _finish(page: Page, draft: _Draft, number: int, count: int) -> Sheet:
    subject = draft.subject.text(page.keys.language)
    border = tuple(page.border(subject, f"1:{draft.scale:.0f}" if draft.scale else "-", number, count))
    shown = (shape for shape in border if not isinstance(shape, Text) or shape.text)
    shapes = sorted((*draft.shapes, *shown), key=lambda shape: DEPTH[shape.layer.removeprefix(SAMPLE)])
    return Sheet(subject, page.size, draft.scale or 1000, draft.origin, tuple(shapes), draft.ports, border)
