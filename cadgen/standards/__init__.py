"""Design values, each with its basis. The values themselves are data, in `china.toml`."""

from __future__ import annotations

import tomllib
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import field, replace
from functools import cache
from importlib.resources import files

from cadgen.frozen import frozen

BASES = ("published", "secondary", "user", "unconfirmed")
"""From the firmest to the weakest."""


def weakest(*bases: str) -> str:
    return max(bases, key=BASES.index)


Citations = tuple[tuple[str, float], ...]
"""The design values that a figure rests on, each with the column that was read."""


def cite(*names: str, at: float = 0) -> Citations:
    return tuple((name, at) for name in names)


@frozen
class Entry:
    """One value (kept under column 0), or a table of values by speed or by angle."""

    about: str
    values: Mapping[float, float]
    bases: Mapping[float, str]
    by: str | None = None
    interpolated: bool = False
    source: str | None = None
    """The code and table, or the paper, behind the columns that are published or secondary."""


@frozen
class Standard:
    """A set of entries. Between columns a table takes the next column up, unless it is marked as interpolated."""

    entries: Mapping[str, Entry] = field(repr=False)

    def __getitem__(self, name: str) -> float:
        return self.entries[name].values[0]

    def columns(self, name: str, column: float) -> tuple[float, float]:
        """The columns on either side of `column`; the same one twice on a column or beyond the table."""
        keys = sorted(self.entries[name].values)
        index = bisect_left(keys, column)
        above = keys[min(index, len(keys) - 1)]
        return (keys[index - 1] if index and above > column else above), above

    def at(self, name: str, column: float) -> float:
        entry = self.entries[name]
        below, above = self.columns(name, column)
        share = (above - column) / (above - below) if entry.interpolated and above > below else 0.0
        return entry.values[above] + share * (entry.values[below] - entry.values[above])

    def basis(self, name: str, column: float = 0) -> str:
        """How sure a value is. One taken from beyond its table's last column is unconfirmed."""
        below, above = self.columns(name, column)
        bases = self.entries[name].bases
        return "unconfirmed" if column > above else weakest(bases[below], bases[above])

    def source(self, name: str, column: float = 0) -> str | None:
        """None for a value that is unconfirmed, or that the user has changed."""
        return self.entries[name].source if self.basis(name, column) in ("published", "secondary") else None

    def sourced(self, name: str, source: str) -> Standard:
        return Standard({**self.entries, name: replace(self.entries[name], source=source)})

    def read_otherwise(self, name: str, *, interpolated: bool) -> Standard:
        """What a table gives between its columns is then the user's, so all of it is."""
        entry = replace(self.entries[name], interpolated=interpolated)
        return Standard({**self.entries, name: replace(entry, bases=dict.fromkeys(entry.bases, "user"))})

    def overridden(self, name: str, values: Mapping[float, float], basis: str = "user") -> Standard:
        entry = self.entries[name]
        bases = {**entry.bases, **dict.fromkeys(values, basis)}
        return Standard({**self.entries, name: replace(entry, values={**entry.values, **values}, bases=bases)})


def built_in_text() -> str:
    return (files(__name__) / "china.toml").read_text(encoding="utf-8")


@cache
def built_in() -> Standard:
    """The Chinese highway values that ship with cadgen.

    >>> built_in().at("stopping_sight", 80), built_in().basis("crossing_sight", 80)
    (110.0, 'unconfirmed')
    """
    entries = {}
    for name, raw in tomllib.loads(built_in_text()).items():
        table = raw["value"] if "by" in raw else {0: raw["value"]}
        values = {float(column): float(value) for column, value in table.items()}
        bases = {column: "unconfirmed" if column in raw.get("unconfirmed", ()) else raw["basis"] for column in values}
        entries[name] = Entry(
            raw["about"], values, bases, raw.get("by"), raw.get("interpolated", False), raw.get("source")
        )
    return Standard(entries)
