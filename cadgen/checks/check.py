"""A check: what a rule required, what was provided, on what basis, and the way out."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from cadgen.config.edits import Edit
from cadgen.frozen import frozen
from cadgen.words import Phrase

Status = Literal["pass", "warn", "fail"]
STATUSES: tuple[Status, ...] = ("pass", "warn", "fail")


@frozen
class Remedy:
    """A way out in words and, where the config can say it, the edits that take it."""

    words: Phrase
    edits: tuple[Edit, ...] = ()


@frozen
class Check:
    """`working` is the formula with its numbers put in. One that passes has no `remedies`."""

    id: str
    title: Phrase
    subject: str
    status: Status
    required: float | None
    provided: float | None
    unit: str
    basis: str
    message: Phrase
    working: tuple[Phrase, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    sources: tuple[str, ...] = ()
    """The codes and tables behind its limit."""
    waiver: str | None = None
    """The reason for which the designer departs from it."""


@frozen
class Unchecked:
    """A rule that lacked its input. `places` is empty if it did so wherever it applies."""

    id: str
    title: Phrase
    reason: Phrase
    places: tuple[str, ...] = ()


def at_least(provided: float, required: float | None, constrained: float | None = None) -> Status:
    """`constrained` is the lesser limit that a difficult site may use."""
    if required is None or provided >= required - 1e-6:
        return "pass"
    return "warn" if constrained is not None and provided >= constrained - 1e-6 else "fail"


def at_most(provided: float, limit: float, constrained: float | None = None) -> Status:
    return at_least(-provided, -limit, None if constrained is None else -constrained)


def worst(checks: Iterable[Check]) -> Status:
    found: Status = max((check.status for check in checks), key=STATUSES.index, default="pass")
    return found


def verdict(checks: Iterable[Check]) -> Status:
    """The status of a whole design, which leaves out what is waived."""
    return worst(check for check in checks if check.waiver is None)
