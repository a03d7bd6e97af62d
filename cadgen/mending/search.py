"""The least edits that mend a design.

1. Take the worst rule that has an answer which leaves fewer failures, or as many and fewer warnings. Where an answer
   only helps once others follow it, look a few steps ahead.
2. Turn to speeds, the control and obstacles only for a failure that nothing else mends.
3. Take back each edit without which nothing is worse, and start again until nothing changes.

Each step depends only on the config as it then stands, so mending a mended design changes nothing.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from cadgen.checks.assessment import Assessment
from cadgen.checks.check import Check
from cadgen.config.design import Design
from cadgen.config.edits import ADDED, edited
from cadgen.config.source import Data
from cadgen.errors import InputError
from cadgen.mending.costs import pavement_added
from cadgen.mending.moves import Permit, Steps, answers, last_resorts, need, takes_away
from cadgen.pipeline import assess, validate

_AHEAD = 2
"""How many more answers may follow one that does not help alone."""
_MOST_ANSWERS = 6
"""Of one rule. A long road may have a hundred findings, which its first answers take together."""

Progress = Callable[[int], None]
"""Is told how many designs have been tried."""


class Score(NamedTuple):
    failures: int
    warnings: int


class Trials:
    """A design with any edits, each assessed once."""

    def __init__(self, design: Design, progress: Progress | None = None) -> None:
        self.source, self.progress = design.source, progress
        self._known: dict[str, Assessment | None] = {self._name(design.source.data): assess(design)}

    @staticmethod
    def _name(data: Data) -> str:
        return json.dumps(data, sort_keys=True, default=str)

    def of(self, steps: Steps) -> Assessment | None:
        """None if it cannot be built."""
        try:
            data = edited(self.source.data, [step.edit for step in steps])
        except InputError:
            return None
        if (name := self._name(data)) not in self._known:
            try:
                self._known[name] = assess(validate(replace(self.source, data=data)))
            except InputError:
                self._known[name] = None
            if self.progress:
                self.progress(len(self._known))
        return self._known[name]

    def assessed(self, steps: Steps) -> Assessment:
        found = self.of(steps)
        assert found
        return found


def findings(assessment: Assessment) -> list[Check]:
    """Failures first."""
    found = (check for check in assessment.checks if check.status != "pass" and check.waiver is None)
    return sorted(found, key=lambda check: check.status != "fail")


def score(assessment: Assessment) -> Score:
    statuses = [check.status for check in findings(assessment)]
    return Score(statuses.count("fail"), statuses.count("warn"))


def mend(trials: Trials, permit: Permit, given: Steps = ()) -> Steps:
    """`given` are made first, and are never taken back."""
    steps, seen = given, set[Steps]()
    while steps not in seen:
        seen.add(steps)
        while better := _improved(trials, permit, steps):
            steps = better
        steps = _pruned(trials, steps, given)
    return steps


def _with(steps: Steps, more: Steps) -> Steps:
    """A later edit of a key replaces an earlier one."""
    by_key = {(s.edit.key, s.edit.value if s.edit.key[-1] == ADDED else None): s for s in (*steps, *more)}
    return tuple(by_key.values())


def _improved(trials: Trials, permit: Permit, steps: Steps) -> Steps | None:
    now = trials.assessed(steps)
    free = replace(permit, allowed=frozenset())
    for status, leave in dict.fromkeys([("fail", free), ("fail", permit), ("warn", free)]):
        for rule in dict.fromkeys(check.id for check in findings(now) if check.status == status):
            tried = [
                _followed(trials, leave, _with(steps, more), now, rule) for more in _answers(now, rule, status, leave)
            ]
            if better := [one for one in tried if one is not None]:
                return min(better, key=partial(_burden, trials))
    if not (failures := score(now).failures):
        return None
    resorts = (_with(steps, more) for more in last_resorts(findings(now)[0], now.design.keys) if permit.lets(more))
    return next((one for one in resorts if (found := trials.of(one)) and score(found).failures < failures), None)


def _answers(now: Assessment, rule: str, status: str, permit: Permit) -> list[Steps]:
    own = [check for check in findings(now) if (check.id, check.status) == (rule, status)]
    allowed = (steps for steps in answers(own, now.design.keys) if permit.lets(steps))
    kept = (steps for steps in allowed if status == "fail" or not any(takes_away(step.edit) for step in steps))
    return list(islice(kept, _MOST_ANSWERS))


def _followed(trials: Trials, permit: Permit, steps: Steps, before: Assessment, rule: str) -> Steps | None:
    """The steps, if they leave the design better; or else with the answers to what they leave or bring, if those do."""
    known = {(check.id, check.subject, check.status) for check in findings(before)}
    for _ in range(_AHEAD + 1):
        if (now := trials.of(steps)) is None:
            return None
        if _is_better(now, before, rule):
            return steps
        left = (one for one in findings(now) if one.id == rule or (one.id, one.subject, one.status) not in known)
        onward = (more for one in left for more in _answers(now, one.id, one.status, permit))
        if (following := next((new for more in onward if (new := _with(steps, more)) != steps), None)) is None:
            return None
        steps = following
    return None


def _is_better(now: Assessment, before: Assessment, rule: str) -> bool:
    """An answer to a failure must mend one, and is not kept just for the warnings that it clears."""
    is_failure = any((check.id, check.status) == (rule, "fail") for check in findings(before))
    return score(now).failures < score(before).failures if is_failure else score(now) < score(before)


def _burden(trials: Trials, steps: Steps) -> tuple[int, int, int, float, int]:
    """Least for the answer that leaves least to do, and then for the one that changes least."""
    now, first = trials.assessed(steps), trials.assessed(())
    leaves = sum(need(step.edit) is not None for step in steps)
    return score(now).failures, leaves, score(now).warnings, round(abs(pavement_added(now, first))), len(steps)


def _pruned(trials: Trials, steps: Steps, given: Steps) -> Steps:
    for step in steps:
        fewer = tuple(other for other in steps if other is not step)
        if step not in given and (without := trials.of(fewer)) and not _brings_back(without, trials.assessed(steps)):
            steps = fewer
    return steps


def _brings_back(without: Assessment, kept: Assessment) -> bool:
    statuses = {(check.id, check.subject): check.status for check in findings(kept)}
    return any(statuses.get((check.id, check.subject)) not in (check.status, "fail") for check in findings(without))
