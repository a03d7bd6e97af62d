"""`cadgen fix`: a failing config in, a complying one out.

`moves` turns findings into the edits that may be made, `search` picks among them, `costs` prices them, and `rewrite`
puts them into the user's own file. `options` does all that for each answer to a skew crossing.
"""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from cadgen.checks.assessment import Assessment
from cadgen.checks.check import Check, Remedy
from cadgen.config.design import Design
from cadgen.config.edits import ADDED, Edit
from cadgen.errors import dotted
from cadgen.mending.costs import pavement
from cadgen.mending.moves import ALLOWANCES, NEVER, Permit, Steps, need
from cadgen.mending.rewrite import as_typed, rewritten
from cadgen.mending.search import Progress, Trials, findings, mend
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

    def __str__(self) -> str:
        return _as_toml(self.key, self.value)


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
    target = path or source.path.parent
    target = target / f"{source.path.stem}-fixed.toml" if target.is_dir() else target
    steps = mend(trials, Permit(frozenset(allow)))
    mended, language = trials.assessed(steps), design.keys.drawing.language
    replace_files(target.parent, {target.name: rewritten(source, [step.edit for step in steps], target.parent)})
    unmended = (
        Unmended(check.id, check.subject, check.message.text(language), tuple(one.text(language) for one in reasons))
        for check, reasons in _explained(trials, steps, frozenset(allow))
    )
    return Fixed(target, mended.status, tuple(changes(trials, steps)), tuple(unmended))


def changes(trials: Trials, steps: Steps) -> Iterator[Change]:
    """An edit's cost is what would be saved by taking it alone back."""
    first, last = trials.assessed(()), trials.assessed(steps)
    for step in steps:
        without = trials.of(tuple(other for other in steps if other is not step))
        cost = None if without is None else pavement(last, first) - pavement(without, first)
        yield Change(_name(step.edit), as_typed(step.edit.value), step.rule, step.subject, cost)


def _as_toml(key: str, value: object) -> str:
    return f"{key} = {json.dumps(as_typed(value), ensure_ascii=False)}"


def _name(edit: Edit) -> str:
    return dotted(tuple(part for part in edit.key if part != ADDED))


def _failures(assessment: Assessment) -> dict[tuple[str, str], Check]:
    return {(check.id, check.subject): check for check in findings(assessment) if check.status == "fail"}


def _explained(trials: Trials, steps: Steps, allowed: frozenset[str]) -> Iterator[tuple[Check, list[Phrase]]]:
    """Each failure that is left, with what stands in the way of each remedy, and each allowance that does mend it."""
    if not (left := _failures(trials.assessed(steps))):
        return
    further = {name: mend(trials, Permit(allowed | {name}), steps) for name in ALLOWANCES if name not in allowed}
    for place, check in left.items():
        reasons = [_obstacle(remedy, allowed) for remedy in check.remedies]
        for name, more in further.items():
            if place not in _failures(trials.assessed(more)):
                added = (one.edit for one in more if one not in steps)
                edits = ", ".join(_as_toml(_name(edit), edit.value) for edit in added)
                reasons.append(say("With --allow {name} it is mended: {edits}.", name=name, edits=edits))
        yield check, reasons


def _obstacle(remedy: Remedy, allowed: frozenset[str]) -> Phrase:
    needs = {name for edit in remedy.edits if (name := need(edit))} - allowed
    if not remedy.edits:
        return say("{remedy} That is for you to decide.", remedy=remedy.words)
    if NEVER in needs:
        return say("{remedy} That would change a fact of the site.", remedy=remedy.words)
    if needs:
        return say("{remedy} That needs --allow {needs}.", remedy=remedy.words, needs=",".join(sorted(needs)))
    return say("{remedy} That was tried, and did not leave the design better.", remedy=remedy.words)
