"""What the commands print."""

from __future__ import annotations

import json
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer

from cadgen.words import say, spell

if TYPE_CHECKING:
    from cadgen.checks.assessment import Assessment
    from cadgen.checks.rule import Rule

_COLOURS = {"pass": "green", "warn": "yellow", "fail": "red"}


def print_json(data: object) -> None:
    """In ASCII, which every console and pipe carries unharmed."""
    print(json.dumps(data, indent=2, allow_nan=False))


def print_answer(data: Mapping[str, object], as_json: bool, indent: str = "") -> None:
    """A calculator's answer, as JSON or as a list."""
    if as_json:
        print_json(data)
        return
    for name, value in data.items():
        label = indent + name.replace("_", " ")
        if isinstance(value, Mapping):
            print(label)
            print_answer(value, False, indent + "  ")
        else:
            print(f"{label:30}{_figure(value)}")


def _figure(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4g}" if abs(value) < 1 else str(round(value, 3))
    return "-" if value is None else str(value)


def _columns(text: str) -> int:
    """How many columns of a terminal a text takes. A Chinese character takes two."""
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def print_checks(assessment: Assessment) -> None:
    # Laid out here because importing rich's tables would add a tenth to the time of a build.
    from cadgen.checks.terms import unchecked_words
    from cadgen.views.verdicts import HEADER, cells, result_words, sources, tally, waiver_words

    name, checks, language = assessment.design.name, assessment.checks, assessment.design.keys.drawing.language
    table = [(*HEADER, say("Source")), *((*cells(check), sources(check)) for check in checks)]
    rows = [[spell(cell, language) for cell in row] for row in table]
    widths = [max(map(_columns, column)) for column in zip(*rows, strict=True)]
    lines = [[cell + " " * (width - _columns(cell)) for cell, width in zip(row, widths, strict=True)] for row in rows]
    print(name, "  ".join(lines[0]).rstrip(), "  ".join("-" * width for width in widths), sep="\n")
    for check, line in zip(checks, lines[1:], strict=True):
        *figures, result, source = line
        result = typer.style(result, fg=_COLOURS[check.status]) if sys.stdout.isatty() else result
        typer.echo("  ".join([*figures, result, source]).rstrip(), file=None if sys.stdout.isatty() else sys.stdout)
    for check in checks:
        if check.status != "pass":
            print(f"\n{result_words(check).text(language)} {check.id}: {check.message.text(language)}")
            if reason := waiver_words(check):
                print(f"  {reason.text(language)}")
            print("\n".join(f"  - {remedy.words.text(language)}" for remedy in check.remedies))
    if assessment.unchecked:
        print(f"\n{say('Not checked').text(language)}")
    for reason in dict.fromkeys(map(unchecked_words, assessment.unchecked)):
        ids = ", ".join(rule.id for rule in assessment.unchecked if unchecked_words(rule) == reason)
        print(f"  {reason.text(language)}\n    {ids}")
    print(f"\n{tally(checks).text(language)}\n")


def print_rule(rule: Rule[Any]) -> None:
    from cadgen.standards import built_in
    from cadgen.views.rulebook import limit_rows, own_basis

    def paragraph(text: str, depth: int = 1) -> None:
        print(textwrap.fill(text, 100, initial_indent="  " * depth, subsequent_indent="  " * depth))

    print(f"{rule.id}: {rule.title.text()}\n\nProtects against")
    paragraph(rule.protects)
    print("\nHow it is measured")
    paragraph(rule.method)
    print("\nLimits")
    for name, about, figures, basis in limit_rows(rule, built_in()):
        paragraph(f"{name}: {about}")
        paragraph(figures, 3)
        paragraph(f"Basis: {basis}", 3)
    if not rule.values:
        paragraph(own_basis(rule))


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with how many are done, of how many."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TimeRemainingColumn

    with Progress(
        BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), console=Console(stderr=True), auto_refresh=False
    ) as bar:
        tasks: list[TaskID] = []

        def advance(done: int, total: int) -> None:
            if not tasks:
                tasks.append(bar.add_task("", total=total))
            bar.update(tasks[0], completed=done, refresh=True)

        yield advance
