"""The calculation report: one printable file that a checker can follow without the program."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from markupsafe import Markup

from cadgen.checks.check import Check, verdict
from cadgen.checks.missing import NEVER_CHECKED
from cadgen.checks.terms import figure, unchecked_words
from cadgen.config.design import Design
from cadgen.drawing.figures.roads import section_pages
from cadgen.drawing.page import Box
from cadgen.drawing.shapes import Shape, Sheet
from cadgen.drawing.sheets import title_of
from cadgen.drawing.sheets.plates import draw_figure
from cadgen.output.inputs import input_table
from cadgen.output.pages import page
from cadgen.output.pens import Pens
from cadgen.output.svg import svg
from cadgen.views.plan import Plan, Plate
from cadgen.views.roads.contents import geometry_tables, narrowed
from cadgen.views.roads.stations import station_table
from cadgen.views.tables import Table
from cadgen.views.verdicts import HEADER, cells, sources, tally, waiver_words
from cadgen.words import say

_FIGURE = Box(0j, 190 + 95j)
_SECTIONS = Box(0j, 285 + 250j)
_VERDICTS = {
    "pass": say("The design passes every check that was made."),
    "warn": say("The design passes, with warnings that need an engineer's judgement."),
    "fail": say("The design fails."),
}
_WAIVED = say("The design passes every check that is not waived.")
_WORDS = {
    "report": say("Calculation report"),
    "verdict": say("Verdict"),
    "plan": say("Plan"),
    "checks": say("Checks"),
    "results": say("Results"),
    "charts": say("Charts"),
    "remedies": say("Remedies"),
    "unchecked": say("Not checked"),
    "never": say("cadgen never checks these. They remain the designer's."),
    "source": say("Source"),
    "units": say("Metres, km/h, degrees and pcu/h. Traffic keeps right."),
    "flag": say("Unconfirmed: this rests on a design value that was found in no source. Check it against the code."),
    "bases": say(
        "Published: read in a scan of the code, or in one of the four papers behind the methods. Secondary: from a "
        "public transcription of the code. User: set in the config. Unconfirmed: found in no source."
    ),
    "extent": say("Quantities are for the length of road that is drawn. Paint is the area painted."),
}


def report(
    design: Design, plan: Plan, sheets: Sequence[Sheet], schedules: Mapping[str, Table], pens: Pens, version: str
) -> str:
    keys, status = design.keys.drawing, verdict(plan.checks)
    unconfirmed = sum(check.basis == "unconfirmed" for check in plan.checks)
    lacking = len({rule.id for rule in plan.unchecked})
    waived = any(check.waiver is not None for check in plan.checks)
    lettered: set[str] = set()

    def picture(shapes: Iterable[Shape], size: complex) -> Markup:
        return Markup(svg(shapes, pens, size, lettered=lettered))

    return page(
        "report.html",
        keys.language,
        pens.font,
        words=_WORDS,
        title=title_of(plan, keys),
        about=[text for text in (keys.office, keys.project, keys.number, keys.date, f"cadgen {version}") if text],
        status=status,
        verdict=_WAIVED if waived and status == "pass" else _VERDICTS[status],
        tally=tally(plan.checks),
        unconfirmed=unconfirmed and say("{count} of the checks rest on unconfirmed design values.", count=unconfirmed),
        header=HEADER,
        unchecked=[(rule.id, rule.title, unchecked_words(rule)) for rule in plan.unchecked],
        lacking=lacking and say("{count} rule(s) lacked their input and were not checked.", count=lacking),
        reason=say("Reason"),
        never=NEVER_CHECKED,
        checks=[_check(check) for check in plan.checks],
        plans=[picture(sheet.shapes, sheet.size) for sheet in sheets[:2]],
        inputs=input_table(design, plan),
        default=say("default"),
        results=[t for t in _view_tables(plan) if t.rows and t.title != schedules["points"].title] + _road_tables(plan),
        charts=[picture(shapes, size) for shapes, size in _charts(plan, keys.language)],
        stations=[station_table(course, plan.origin) for course in plan.roads.joined],
        schedules=schedules,
    )


def _charts(plan: Plan, language: str) -> Iterator[tuple[Iterable[Shape], complex]]:
    """The shapes and the size of each figure, and then of each page of sections."""
    for chart in (chart for view in plan.views if isinstance(view, Plate) for chart in view.figures):
        yield draw_figure(chart, _FIGURE, language, to_scale=False), _FIGURE.high
    for sections in section_pages(plan.roads, _SECTIONS, language, to_scale=False):
        yield sections.shapes, _SECTIONS.high


def _view_tables(plan: Plan) -> list[Table]:
    """One that is on two sheets is given once."""
    tables = [table for view in plan.views for table in view.tables]
    return [table for index, table in enumerate(tables) if table not in tables[:index]]


def _road_tables(plan: Plan) -> list[Table]:
    tables = [table for course in plan.roads.joined for table in geometry_tables(course, plan.origin)]
    return [part for table in tables for part in narrowed(table)]


def _check(check: Check) -> dict[str, object]:
    required, provided = figure(check.required, check.unit), figure(check.provided, check.unit)
    comparison = None
    if check.required is not None and check.provided is not None:
        sign = "=" if required == provided else ">" if check.provided > check.required else "<"
        comparison = say(
            "Provided {provided} {sign} required {required}", provided=provided, sign=sign, required=required
        )
    return {
        **vars(check),
        "cells": cells(check),
        "comparison": comparison,
        "waiver": waiver_words(check),
        "source": sources(check),
    }
