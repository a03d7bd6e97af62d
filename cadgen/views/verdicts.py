"""Checks as they are printed: in the terminal, on a sheet and in the report."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.checks.check import STATUSES, Check
from cadgen.checks.terms import VEHICLES, figure
from cadgen.views.tables import Table
from cadgen.words import Phrase, Words, say

STATUS = {"pass": say("pass"), "warn": say("warn"), "fail": say("FAIL")}


BASIS = {
    "published": say("published"),
    "secondary": say("secondary"),
    "user": say("user"),
    "unconfirmed": say("unconfirmed"),
}


HEADER = (say("Check"), say("At"), say("Required"), say("Provided"), say("Basis"), say("Result"))


def subject_words(check: Check) -> Phrase:
    """A subject for print. Names stay as they are; the words among them are translated."""
    known = {
        "*": say("all"),
        "mainline": say("mainline"),
        "forward": say("forward"),
        "reverse": say("reverse"),
        **VEHICLES,
    }
    parts = check.subject.split(" ")
    return Phrase(
        " ".join(f"{{p{i}}}" for i in range(len(parts))), tuple((f"p{i}", known.get(p, p)) for i, p in enumerate(parts))
    )


def tally(checks: Sequence[Check]) -> Phrase:
    passed, warned, failed = (sum(check.status == status for check in checks) for status in STATUSES)
    return say("{passed} pass, {warned} warn, {failed} fail", passed=passed, warned=warned, failed=failed)


def cells(check: Check) -> tuple[Words, ...]:
    """A check as a row under `HEADER`."""
    figures = (figure(value, check.unit) for value in (check.required, check.provided))
    return check.title, subject_words(check), *figures, BASIS[check.basis], STATUS[check.status]


def check_table(checks: Sequence[Check]) -> Table:
    """Of each kind of check, the ones that do not pass; if all do, the one that passes most narrowly."""
    rows = []
    for kind in dict.fromkeys(check.id for check in checks):
        group = [check for check in checks if check.id == kind]
        shown = sorted((c for c in group if c.status != "pass"), key=lambda check: -STATUSES.index(check.status))
        for check in shown or [min(group, key=_margin)]:
            subject = say("all") if not shown and len(group) > 1 else subject_words(check)
            required = figure(check.required, check.unit) + ("*" if check.basis == "unconfirmed" else "")
            rows.append((check.title, subject, required, figure(check.provided, check.unit), STATUS[check.status]))
    return Table(say("Checks"), (*HEADER[:4], HEADER[5]), tuple(rows))


def _margin(check: Check) -> float:
    return 1e9 if check.required is None or check.provided is None else round(abs(check.provided - check.required), 6)
