"""`cadgen fix`: a failing config in, a complying one out.

`moves` turns findings into the edits that may be made, `search` picks among them, `costs` prices them, and `rewrite`
puts them into the user's own file. `options` does all that for each answer to a skew crossing.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from cadgen.checks.check import Check
from cadgen.config.design import Design
from cadgen.config.edits import ADDED
from cadgen.errors import dotted
from cadgen.mending.costs import pavement
from cadgen.mending.moves import NEVER, Permit, Steps, need
from cadgen.mending.rewrite import rewritten
from cadgen.mending.search import Progress, Trials, mend
from cadgen.output.files import replace_files
from cadgen.words import Phrase, say


@dataclass(frozen=True)
class Change:
    """One edit, with the finding that it answers. `pavement` is the m2 that it adds, if that could be measured."""

    key: str
    value: object
    rule: str
    subject: str
    pavement: float | None


@dataclass(frozen=True)
class Unmended:
    """A failure that is left, and the `reasons` why."""

    rule: str
    subject: str
    message: str
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class Fixed:
    """`status` is that of the config at `path`."""

    path: Path
    status: str
    changes: tuple[Change, ...]
    unmended: tuple[Unmended, ...]


def fix_design(design: Design, path: Path | None, allow: Collection[str], progress: Progress | None = None) -> Fixed:
    source, trials = design.source, Trials(design, progress)
    target = path or source.path.with_name(f"{source.path.stem}-fixed.toml")
    target = target / f"{source.path.stem}-fixed.toml" if target.is_dir() else target
    steps = mend(trials, Permit(frozenset(allow)))
    mended, language = trials.assessed(steps), design.keys.drawing.language
    replace_files(target.parent, {target.name: rewritten(source, [step.edit for step in steps], target.parent)})
    failures = (check for check in mended.checks if check.status == "fail" and check.waiver is None)
    unmended = (
        Unmended(
            one.id,
            one.subject,
            one.message.text(language),
            tuple(reason.text(language) for reason in _reasons(one, allow)),
        )
        for one in failures
    )
    return Fixed(target, mended.status, tuple(changes(trials, steps)), tuple(unmended))


def changes(trials: Trials, steps: Steps) -> Iterator[Change]:
    """An edit's cost is what would be saved by taking it alone back."""
    first, last = trials.assessed(()), trials.assessed(steps)
    for step in steps:
        without = trials.of(tuple(other for other in steps if other is not step))
        cost = None if without is None else pavement(last, first) - pavement(without, first)
        name = dotted(tuple(part for part in step.edit.key if part != ADDED))
        yield Change(name, step.edit.value, step.rule, step.subject, cost)


def _reasons(check: Check, allow: Collection[str]) -> Iterator[Phrase]:
    for remedy in check.remedies:
        needs = {need(edit) for edit in remedy.edits} - {None, *allow}
        if not remedy.edits:
            yield say("{remedy} A config cannot say this for you.", remedy=remedy.words)
        elif NEVER in needs:
            yield say("{remedy} That would change a fact of the site.", remedy=remedy.words)
        elif needs:
            yield say(
                "{remedy} That needs --allow {needs}.", remedy=remedy.words, needs=",".join(sorted(map(str, needs)))
            )
        else:
            yield say("{remedy} That was tried, and did not leave the design better.", remedy=remedy.words)
