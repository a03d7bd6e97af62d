"""The rules explained, for `cadgen rules` and the manual."""

from __future__ import annotations

from typing import Any

from cadgen.checks.rule import Rule
from cadgen.standards import BASES, Entry, Standard


def limit_rows(rule: Rule[Any], standard: Standard) -> list[tuple[str, str, str, str]]:
    """The name, meaning, figures and basis of each design value that a rule reads."""
    entries = {name: standard.entries[name] for name in rule.values}
    return [(name, entry.about, _figures(entry), _basis(entry)) for name, entry in entries.items()]


def own_basis(rule: Rule[Any]) -> str:
    """For a rule that reads no design value."""
    return f"It reads no design value. Its basis is {rule.basis}."


def _figures(entry: Entry) -> str:
    if entry.by is None:
        return f"{entry.values[0]:.10g}"
    return f"by {entry.by}: " + ", ".join(f"{value:.10g} at {column:g}" for column, value in entry.values.items())


def _basis(entry: Entry) -> str:
    firmest = min(entry.bases.values(), key=BASES.index)
    weaker = ", ".join(f"{column:g}" for column, basis in entry.bases.items() if basis != firmest)
    return firmest + (f" ({entry.source})" if entry.source else "") + (f"; unconfirmed at {weaker}" if weaker else "")
