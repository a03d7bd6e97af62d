"""The `[standard]` table: design values changed one by one, or taken from a file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from cadgen.config.faults import shown
from cadgen.config.keys.values import Prose, Quantity, suggest
from cadgen.config.source import Source, read_source
from cadgen.errors import Fault, InputError, Key, dotted
from cadgen.standards import BASES, Entry, Standard, built_in

_FACTOR = 4
"""A value this many times off the built-in one is taken for a slip, such as a wrong unit."""
_CEILINGS = {
    "angle_": 90,
    "field_of_view": 170,
    "standing_field": 180,
    "field_at_rest": 170,
    "field_narrowing": 1,
    "practical_": 1,
}
_SOURCE = Prose(120, 1)
_COLUMN = Quantity("", 1, 200)


def standard_of(source: Source, table: Mapping[str, Any]) -> tuple[Standard, list[Fault]]:
    standard, faults = built_in(), list[Fault]()
    if "file" in table:
        try:
            values = read_source(source.file_named(("standard", "file"), str(table["file"])))
            standard, found = _applied(standard, values.data, ())
            faults += values.error(found).faults
        except InputError as error:
            faults += error.faults
    standard, found = _applied(
        standard, {name: value for name, value in table.items() if name != "file"}, ("standard",)
    )
    return standard, faults + found


def _applied(standard: Standard, table: Mapping[str, Any], where: Key) -> tuple[Standard, list[Fault]]:
    faults = []
    for name, given in table.items():
        key = (*where, name)
        if name not in standard.entries:
            near = suggest(name, standard.entries)
            advice = f"did you mean {near}?" if near else "`cadgen standard` lists them"
            faults.append(Fault(f"{dotted(key)} is not a design value; {advice}", key))
            continue
        entry, full = built_in().entries[name], isinstance(given, dict) and "value" in given
        basis = given.get("basis", "user") if full else "user"
        try:
            if basis not in BASES:
                raise ValueError(f"has the basis {shown(basis)}; use {', '.join(BASES)}")
            for column, value in _values(name, entry, given["value"] if full else given):
                # A number that was changed under a copied basis is the user's, whatever the file still says.
                kept = full and basis != "user" and entry.values.get(column) == value
                confirmed = kept and "unconfirmed" not in given and entry.bases[column] == "unconfirmed"
                standard = standard.overridden(
                    name, {column: value}, basis if confirmed else entry.bases[column] if kept else "user"
                )
            if full and "source" in given:
                standard = standard.sourced(name, _SOURCE.read(given["source"]))
        except ValueError as error:
            faults.append(Fault(f"{dotted(key)} = {shown(given['value'] if full else given)} {error}", key))
    return standard, faults


def _values(name: str, entry: Entry, given: object) -> Iterator[tuple[float, float]]:
    ceiling = next((most for prefix, most in _CEILINGS.items() if name.startswith(prefix)), 1e9)
    lowest = (
        0
        if name.startswith(("shoulder", "marginal", "roadside", "kerb_clearance"))
        else min(entry.values.values()) / _FACTOR
    )
    quantity = Quantity(
        "", max(lowest, 1) if name == "bay_lanes" else lowest, min(max(entry.values.values()) * _FACTOR, ceiling)
    )
    if not isinstance(given, dict):
        yield from ((column, float(quantity.read(given))) for column in entry.values)
    elif entry.by is None:
        raise ValueError("is a table, but this value has no columns; give one number")
    else:
        columns = replace(_COLUMN, low=min(_COLUMN.low, *entry.values))
        yield from ((float(columns.read(column)), float(quantity.read(value))) for column, value in given.items())
