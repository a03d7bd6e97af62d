"""A design's waivers, laid over its checks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadgen.checks.catalogue import unknown_rule
from cadgen.checks.check import Check
from cadgen.checks.rule import apply
from cadgen.checks.rules.waivers import Waived, unused
from cadgen.checks.terms import subject_words
from cadgen.config.faults import shown
from cadgen.config.keys.common import WaiverKeys
from cadgen.config.text import plain
from cadgen.errors import Fault, dotted
from cadgen.standards import Standard
from cadgen.words import LANGUAGES


def waive(checks: Sequence[Check], waivers: Sequence[WaiverKeys], standard: Standard) -> list[Check]:
    """The checks with their waivers' reasons, and a warning for each waiver that has nothing to waive."""
    reasons: dict[int, list[str]] = {}
    idle = []
    for waiver in waivers:
        found = [index for index in _covered(checks, waiver) if checks[index].status != "pass"]
        idle += [] if found else [waiver]
        for index in found:
            reasons.setdefault(index, []).append(waiver.reason)
    waived = [
        replace(check, waiver="; ".join(dict.fromkeys(reasons[index]))) if index in reasons else check
        for index, check in enumerate(checks)
    ]
    return [*waived, *apply([unused], Waived(waived, idle, standard))]


def _covered(checks: Sequence[Check], waiver: WaiverKeys) -> list[int]:
    """The checks whose subject is the waiver's place; failing any, those whose subject starts with its words."""
    place = _words(waiver.at or "*")
    subjects = {
        index: [_words(check.subject), *(_words(subject_words(check.subject).text(tongue)) for tongue in LANGUAGES)]
        for index, check in enumerate(checks)
        if check.id == waiver.rule
    }
    if place in (["*"], ["all"]):
        return list(subjects)
    exact = [index for index, spellings in subjects.items() if place in spellings]
    return exact or [index for index, spellings in subjects.items() if any(s[: len(place)] == place for s in spellings)]


def _words(text: str) -> list[str]:
    return plain(text).casefold().split()


def waiver_faults(typed: object) -> Iterator[Fault]:
    """The waivers of a config that name no rule, whatever else is wrong with it."""
    for index, waiver in enumerate(typed) if isinstance(typed, list) else ():
        if not (isinstance(waiver, dict) and isinstance(name := waiver.get("rule"), str)):
            continue
        key, rule = ("waivers", index, "rule"), plain(name).strip().lower()
        problem = "cannot be waived; remove the waiver that it warns of" if rule == unused.id else unknown_rule(rule)
        if problem:
            yield Fault(f"{dotted(key)} = {shown(name)} {problem}", key)
