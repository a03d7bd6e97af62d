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
"""By how a value's name starts."""
_MAY_BE_NIL = ("shoulder", "marginal", "roadside", "kerb_clearance")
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
        record = given if isinstance(given, dict) and "value" in given else {"value": given}
        try:
            standard = _with_record(standard, name, record)
        except ValueError as error:
            faults.append(Fault(f"{dotted(key)} = {shown(record['value'])} {error}", key))
    return standard, faults


def _with_record(standard: Standard, name: str, record: Mapping[str, Any]) -> Standard:
    """`record` is in the form of the built-in file. Raises ValueError with the rest of a sentence."""
    entry, claimed = built_in().entries[name], record.get("basis", "user")
    if claimed not in BASES:
        raise ValueError(f"has the basis {shown(claimed)}; use {', '.join(BASES)}")
    for column, value in _values(name, entry, record["value"]):
        if claimed == "user" or entry.values.get(column) != value:
            basis = "user"  # A number that was changed under a copied basis is the user's, whatever the file says.
        elif entry.bases[column] == "unconfirmed" and "unconfirmed" not in record:
            basis = claimed  # The user has confirmed it.
        else:
            basis = entry.bases[column]
        standard = standard.overridden(name, {column: value}, basis)
    interpolated = record.get("interpolated")
    if entry.by and isinstance(interpolated, bool) and interpolated != entry.interpolated:
        standard = standard.read_otherwise(name, interpolated=interpolated)
    return standard.sourced(name, _SOURCE.read(record["source"])) if "source" in record else standard


def _values(name: str, entry: Entry, given: object) -> Iterator[tuple[float, float]]:
    ceiling = next((most for prefix, most in _CEILINGS.items() if name.startswith(prefix)), 1e9)
    lowest = 0 if name.startswith(_MAY_BE_NIL) else min(entry.values.values()) / _FACTOR
    highest = min(max(entry.values.values()) * _FACTOR, ceiling)
    quantity = Quantity("", max(lowest, 1) if name == "bay_lanes" else lowest, highest)
    if not isinstance(given, dict):
        yield from ((column, float(quantity.read(given))) for column in entry.values)
    elif entry.by is None:
        raise ValueError("is a table, but this value has no columns; give one number")
    else:
        columns = replace(_COLUMN, low=min(_COLUMN.low, *entry.values))
        yield from ((float(columns.read(column)), float(quantity.read(value))) for column, value in given.items())
