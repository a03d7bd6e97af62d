"""The answers to a skew crossing, side by side: each is made, mended as far as it can be, and priced."""

from __future__ import annotations

import base64
import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cadgen.checks.assessment import Assessment
from cadgen.config.design import Design
from cadgen.config.edits import Edit, edited
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.source import Source
from cadgen.drawing.paint import lay_paint
from cadgen.drawing.sheets import draw_sheets
from cadgen.errors import Fault, InputError
from cadgen.frozen import frozen
from cadgen.mending import Change, changes
from cadgen.mending.costs import COMPARED, delay, land, pavement_added
from cadgen.mending.moves import Permit, Step
from cadgen.mending.rewrite import rewritten
from cadgen.mending.search import Progress, Trials, findings, mend
from cadgen.output.files import replace_files
from cadgen.output.pages import page
from cadgen.output.pens import Pens
from cadgen.output.thumbnail import thumbnail
from cadgen.pipeline import assess, located, plan_of, validate
from cadgen.views.plan import Roads
from cadgen.views.verdicts import result_words, tally
from cadgen.words import Phrase, say

_REALIGNING = frozenset({"realign", "stagger"})


@frozen
class Answer:
    """`barred` are the keys that would turn it into another answer."""

    name: str
    title: Phrase
    edits: tuple[Edit, ...]
    barred: frozenset[str] = _REALIGNING


@frozen
class Option:
    """One that cannot be built has only its `refusal`."""

    title: Phrase
    file: str = ""
    assessment: Assessment | None = None
    changes: Sequence[Change] = ()
    refusal: str = ""


def _answers(keys: IntersectionKeys) -> Iterator[Answer]:
    priority = () if keys.control in ("yield", "stop") else (Edit(("control",), "yield"),)
    yield Answer("realign", say("Realign"), (Edit(("minor", "realign"), "min"),), frozenset({"stagger"}))
    yield Answer("stagger", say("Staggered tees"), (Edit(("stagger",), "min"),))
    bay = Edit(("waiting_bay", "width"), "min") if keys.traffic else Edit(("waiting_bay",), {})
    yield Answer("bay", say("Waiting bay"), (*priority, *([] if keys.waiting_bay else [bay])))
    yield Answer("signals", say("Signals"), (Edit(("control",), "signal"),))
    yield Answer("roundabout", say("Roundabout"), (Edit(("control",), "roundabout"),))


def compare(
    design: Design, path: Path | None, allow: Collection[str], progress: Progress | None = None
) -> tuple[list[Option], list[Path]]:
    """Writes the page at `path`, and each option's config beside it."""
    if not isinstance(design.keys, IntersectionKeys):
        raise design.source.error([Fault("--compare is for an intersection; leave it out", ("kind",))])
    source, trials = design.source, Trials(design, progress)
    target = path or source.path.parent
    target = (
        target / f"{design.name}-options.html" if target.is_dir() or not target.suffix else target.with_suffix(".html")
    )
    options, files = [Option(say("As it is"), "", trials.assessed(()))], {}
    for answer in _answers(design.keys):
        given = tuple(Step(edit, "", "") for edit in answer.edits)
        if trials.of(given) is None:
            options.append(Option(answer.title, refusal=_refusal(source, answer.edits)))
            continue
        steps = mend(trials, Permit(frozenset(allow) - {"control"}, answer.barred), given)
        name = f"{design.name}-{answer.name}.toml"
        files[name] = rewritten(source, [step.edit for step in steps], target.parent)
        options.append(Option(answer.title, name, trials.assessed(steps), list(changes(trials, steps))))
    files[target.name] = _page(design, options).encode()
    return options, replace_files(target.parent, files)


def _refusal(source: Source, edits: Sequence[Edit]) -> str:
    try:
        assess(validate(replace(source, data=edited(source.data, edits))))
    except InputError as error:
        return error.faults[0].message
    return ""


def _figures(assessment: Assessment, first: Assessment) -> list[tuple[Phrase, str]]:
    hours = delay(assessment)
    shown = "-" if hours is None else f"{hours:.2f}" if math.isfinite(hours) else "∞"
    return [
        (say("Pavement added"), f"{pavement_added(assessment, first):+.0f} m²"),
        (say("Land off the existing roads"), f"{land(assessment, first):.0f} m²"),
        (say("Delay, vehicle-hours an hour"), shown),
    ]


def _picture(assessment: Assessment, pens: Pens) -> str:
    """The general plan at whatever scale fits, since an option may be larger than the design that a scale was for."""
    design, plan = assessment.design, plan_of(assessment)
    general, paint = replace(plan, views=plan.views[:1], roads=Roads()), lay_paint(plan.markings, design.standard)
    keys = design.keys.drawing.model_copy(update={"scale": None})
    with located(design.source):
        return thumbnail(draw_sheets(general, paint, keys, design.surroundings.template)[0], pens)


def _page(design: Design, options: Sequence[Option]) -> str:
    first, pens, cards = options[0].assessment, Pens.of(design), []
    assert first
    for option in options:
        card: dict[str, object] = {"option": option}
        if assessment := option.assessment:
            card |= {
                "picture": base64.b64encode(_picture(assessment, pens).encode()).decode(),
                "verdict": tally(assessment.checks),
                "figures": _figures(assessment, first),
                "findings": [(result_words(check), check.message) for check in findings(assessment)],
                "edits": list(map(str, option.changes)),
            }
        cards.append(card)
    words = {
        "impossible": say("Cannot be built"),
        "terms": say(
            "Areas are within {reach:g} m of the centre. Land includes sight triangles. Plans differ in scale.",
            reach=COMPARED,
        ),
    }
    title = say("Options for {name}", name=design.keys.drawing.title or design.name).text(design.keys.drawing.language)
    return page("options.html", design.keys.drawing.language, pens.font, title=title, cards=cards, words=words)
