"""A check: what was required, what was provided, on what basis, and the way out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from cadgen.words import Phrase, Words, say

Status = Literal["pass", "warn", "fail"]
STATUSES: tuple[Status, ...] = ("pass", "warn", "fail")
STATUS = {"pass": say("pass"), "warn": say("warn"), "fail": say("FAIL")}
BASIS = {
    "published": say("published"),
    "secondary": say("secondary"),
    "user": say("user"),
    "unconfirmed": say("unconfirmed"),
}
VEHICLES = {"car": say("car"), "bus": say("bus"), "truck": say("truck"), "articulated": say("articulated truck")}
HEADER = (say("Check"), say("At"), say("Required"), say("Provided"), say("Basis"), say("Result"))


@dataclass(frozen=True)
class Check:
    """`working` is the formula with its numbers put in. `remedies` count only when the check does not pass."""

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
    remedies: tuple[Phrase, ...] = ()

    def __post_init__(self) -> None:
        if self.status == "pass":
            object.__setattr__(self, "remedies", ())


def at_least(provided: float, required: float | None, constrained: float | None = None) -> Status:
    """`constrained` is the lesser limit that a difficult site may use."""
    if required is None or provided >= required - 1e-6:
        return "pass"
    return "warn" if constrained is not None and provided >= constrained - 1e-6 else "fail"


def at_most(provided: float, limit: float, constrained: float | None = None) -> Status:
    return at_least(-provided, -limit, None if constrained is None else -constrained)


def verdict(checks: Iterable[Check]) -> Status:
    worst: Status = max((check.status for check in checks), key=STATUSES.index, default="pass")
    return worst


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


def figure(value: float | None, unit: str) -> str:
    """A required or provided value for print.

    >>> figure(63.7612, "deg"), figure(110.0, "m"), figure(0.0421, "probability"), figure(None, "m")
    ('63.76°', '110 m', '4.21%', '-')
    """
    if value is None:
        return "-"
    number = f"{round(value * 100 if unit == 'probability' else value, 2) + 0.0:.10g}"
    return number + {"deg": "°", "probability": "%", "%": "%", "ratio": "", "lanes": "", "cars": ""}.get(
        unit, f" {unit}"
    )


def cells(check: Check) -> tuple[Words, ...]:
    """A check as a row under `HEADER`."""
    figures = (figure(value, check.unit) for value in (check.required, check.provided))
    return check.title, subject_words(check), *figures, BASIS[check.basis], STATUS[check.status]
