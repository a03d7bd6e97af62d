"""A config through the pipeline, to what the page shows of it."""

from __future__ import annotations

import traceback
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cadgen import pipeline
from cadgen.checks.assessment import Assessment
from cadgen.checks.check import STATUSES, Check
from cadgen.checks.missing import NEVER_CHECKED
from cadgen.config.source import Source, read_source
from cadgen.drawing.shapes import Sheet
from cadgen.errors import CadgenError, InputError, own_fault
from cadgen.output.pages import embedded_font
from cadgen.output.pens import Pens
from cadgen.output.svg import svg
from cadgen.views.verdicts import HEADER, cells, sources, tally, unchecked_table, waiver_words
from cadgen.watch.labels import labels
from cadgen.watch.outcome import Drawn, Failure, Outcome, Picture, Verdict
from cadgen.words import LANGUAGES, spell


def preview(config: Path) -> Outcome:
    """It raises nothing: whatever goes wrong is a Failure."""
    language = "en"
    try:
        source = read_source(config)
        language = _typed_language(source)
        return _drawn(pipeline.assess(pipeline.validate(source)))
    except InputError as error:
        failure = Failure([(fault.place or str(config), fault.message) for fault in error.faults])
    except Exception as error:
        failure = Failure([(str(config), own_fault(error))], trace=traceback.format_exc())
    return replace(failure, language=language, font=_font(failure.faults, language, None))


def _typed_language(source: Source) -> str:
    """Of a config that may not be valid."""
    drawing = source.data.get("drawing")
    typed = str(drawing.get("language")).lower() if isinstance(drawing, dict) else ""
    return typed if typed in LANGUAGES else "en"


def _drawn(assessment: Assessment) -> Drawn:
    design, drawn = assessment.design, pipeline.draw(assessment)
    language, pens = design.keys.drawing.language, drawn.pens
    with pipeline.located(design.source):
        sheets = [_picture(sheet, pens) for sheet in drawn.sheets]
    verdict = Verdict(
        status=assessment.status,
        tally=tally(assessment.checks).text(language),
        checks=[_check(check, language) for check in sorted(assessment.checks, key=_worst_first)],
        unchecked=[[spell(cell, language) for cell in row] for row in unchecked_table(assessment.unchecked).rows],
        never=[subject.text(language) for subject in NEVER_CHECKED],
    )
    shown = verdict, design.name, [sheet.title for sheet in sheets]
    return Drawn(language, sheets, verdict, _font(shown, language, pens.font))


def _picture(sheet: Sheet, pens: Pens) -> Picture:
    return Picture(sheet.title, sheet.size.real, sheet.size.imag, svg(sheet.shapes, pens, sheet.size).encode())


def _worst_first(check: Check) -> tuple[bool, bool, int]:
    """What is waived comes after all that still needs an answer."""
    return check.status == "pass", check.waiver is not None, -STATUSES.index(check.status)


def _check(check: Check, language: str) -> dict[str, object]:
    title, at, *figures, result = (spell(cell, language) for cell in cells(check))
    named = zip(HEADER[2:5], figures, strict=True)
    waiver = waiver_words(check)
    return {
        "id": check.id,
        "status": check.status,
        "title": f"{title} · {at}",
        "result": result,
        "message": check.message.text(language),
        "figures": [f"{name.text(language)}: {figure}" for name, figure in named if figure.strip("-")],
        "source": sources(check).text(language),
        "waiver": waiver.text(language) if waiver else "",
        "remedies": [remedy.words.text(language) for remedy in check.remedies if check.status != "pass"],
    }


def _font(shown: object, language: str, chosen: Path | None) -> str:
    """For every character in what is shown. A font that cannot be read costs the page only its own lettering."""
    with suppress(CadgenError):
        return embedded_font(f"{shown}{labels(language)}", chosen)
    return ""
