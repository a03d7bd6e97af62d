"""What `cadgen fix` prints."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen.checks.terms import subject_words
from cadgen.mending import Fixed
from cadgen.mending.search import Progress
from cadgen.views.verdicts import STATUS, tally
from cadgen.words import say

if TYPE_CHECKING:
    from cadgen.mending.options import Option

_QUIET = 2.0
"""Seconds before progress is first shown, and between its lines."""


@contextmanager
def trial_counter() -> Iterator[Progress]:
    """On a terminal one line is written over; elsewhere each is kept."""
    began = shown = time.monotonic()

    def progress(count: int) -> None:
        nonlocal shown
        if (now := time.monotonic()) - shown > _QUIET:
            shown, end = now, "\r" if sys.stderr.isatty() else "\n"
            print(f"tried {count} designs in {now - began:.0f} s", end=end, file=sys.stderr, flush=True)

    try:
        yield progress
    finally:
        if shown > began and sys.stderr.isatty():
            print(file=sys.stderr)


def print_fixed(fixed: Fixed, language: str) -> None:
    for change in fixed.changes:
        where = say("{rule} at {subject}", rule=change.rule, subject=subject_words(change.subject))
        cost = "-" if change.pavement is None else f"{round(change.pavement):+d} m2"
        print(change)
        print(f"    {say('answers {finding}; pavement {cost}', finding=where, cost=cost).text(language)}")
    if not fixed.changes:
        print(say("Nothing was changed.").text(language))
    for left in fixed.unmended:
        print(f"\n{STATUS['fail'].text(language)} {left.rule}: {left.message}", *left.reasons, sep="\n  - ")
    print(f"\nwrote {fixed.path}: {STATUS[fixed.status].text(language)}")


def print_options(options: Sequence[Option], written: Sequence[Path], language: str) -> None:
    for option in options:
        verdict = tally(option.assessment.checks).text(language) if option.assessment else option.refusal
        print(f"{option.title.text(language)}: {verdict}")
    print("\n".join(f"wrote {path}" for path in written))
