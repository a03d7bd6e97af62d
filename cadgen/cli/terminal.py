"""What the commands print."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cadgen.layouts.checks import Check

_STYLES = {"pass": "green", "warn": "yellow", "fail": "bold red"}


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
            shown = f"{value:.4g}" if isinstance(value, float) and abs(value) < 1 else value
            print(f"{label:30}{round(shown, 3) if isinstance(shown, float) else '-' if shown is None else shown}")


def print_checks(name: str, checks: Sequence[Check], language: str) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from cadgen.layouts.checks import BASIS, HEADER, STATUS, figure, subject_words, tally

    table = Table(box=box.SIMPLE_HEAD, title=Text(name), title_justify="left", show_edge=False, pad_edge=False)
    for heading in HEADER:
        table.add_column(heading.text(language), overflow="fold")
    for check in checks:
        figures = (figure(value, check.unit) for value in (check.required, check.provided))
        cells = (
            check.title.text(language),
            subject_words(check).text(language),
            *figures,
            BASIS[check.basis].text(language),
        )
        table.add_row(*map(Text, cells), Text(STATUS[check.status].text(language), _STYLES[check.status]))
    Console(highlight=False, width=None if sys.stdout.isatty() else 120).print(table)
    for check in checks:
        if check.status != "pass":
            print(f"\n{STATUS[check.status].text(language)} {check.id}: {check.message.text(language)}")
            print("\n".join(f"  - {remedy.text(language)}" for remedy in check.remedies))
    print(f"\n{tally(checks).text(language)}")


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
