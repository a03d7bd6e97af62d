"""A sweep as a list of variants, each with a drawing number that depends on nothing but its own values."""

from __future__ import annotations

import hashlib
import itertools
import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from cadgen.config.faults import validate
from cadgen.config.keys.common import LibraryKeys
from cadgen.config.lines import key_name
from cadgen.config.paths import advice_on, is_known, parse_path, with_value
from cadgen.config.rows import Row, read_rows
from cadgen.config.source import Source, read_source
from cadgen.errors import Fault, Key, dotted
from cadgen.frozen import frozen
from cadgen.library.names import folded

MOST_DESIGNS = 20_000
_LONGEST_NUMBER = 30
_NUMBER = ("drawing", "number")
_EXTENDS = ("extends",)
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|index|library)(\..*)?", re.IGNORECASE)


@frozen
class Variant:
    """`number` stands in the title block, and `stem` is the same made safe for a file or a block."""

    number: str
    stem: str
    values: Mapping[Key, object]
    places: Mapping[Key, tuple[Path, int | None]]


@frozen
class Sweep:
    base: Source
    keys: LibraryKeys
    columns: list[Key]
    variants: list[Variant]
    file: Path
    """The CSV that lists the designs, or else the config."""


def source_of(base: Source, variant: Variant) -> Source:
    if parent := variant.values.get(_EXTENDS):
        placed = replace(base, places={**base.places, **variant.places})
        base = _without_sweep(read_source(placed.file_named(_EXTENDS, str(parent))).over(base))
    data = base.data
    for key, value in {**variant.values, _NUMBER: variant.number}.items():
        data = data if key == _EXTENDS else with_value(data, key, value)
    return Source(base.path, data, {**base.places, **variant.places})


def _without_sweep(source: Source) -> Source:
    return replace(source, data={name: item for name, item in source.data.items() if name not in ("sweep", "library")})


def read_sweep(path: Path) -> Sweep:
    is_table = path.suffix.lower() in (".csv", ".tsv", ".txt")
    source = Source(path, {"sweep": {"csv": path.name}}, {}) if is_table else read_source(path)
    table = source.data.get("sweep")
    if not isinstance(table, dict) or not table:
        raise source.error(
            [Fault("[sweep] is missing or empty; add it, with lists such as angle = [60, 75, 90]", ("sweep",))]
        )
    base, (keys, faults) = _without_sweep(source), _library_keys(source.data.get("library", {}))
    lists: dict[Key, list[object]] = {}
    places = {}
    columns: list[Key] = []
    rows, sheet = [Row(0, {})], path
    for where, values in sorted(_flattened(table, ("sweep",)), key=lambda item: not _names_rows(item[0])):
        typed = ".".join(map(str, where[1:]))
        if _names_rows(where):
            sheet = source.file_named(where, str(values))
            columns, rows = read_rows(sheet, base.data)
        elif not is_known(key := parse_path(typed, base.data)):
            advice = advice_on(key, "write one such as angle or major.speed")
            faults.append(Fault(f"sweep: {typed} is not a config key; {advice}", where))
        elif not isinstance(values, list) or not values:
            faults.append(Fault(f"sweep: {typed} needs a list of values, such as [60, 80]", where))
        elif key in columns:
            other = "swept twice" if key in lists else f"also a column of {sheet.name}"
            faults.append(Fault(f"sweep: {typed} is {other}; keep one", where))
        else:
            lists[key], places[key] = values, source.place(where)
            columns.append(key)
    if (count := len(rows) * math.prod(map(len, lists.values()))) > MOST_DESIGNS:
        faults.append(Fault(f"the sweep has {count} designs, over the limit of {MOST_DESIGNS}; split it", ("sweep",)))
    if faults:
        raise source.error(faults)
    variants: dict[str, Variant] = {}
    for row, chosen in itertools.product(rows, itertools.product(*lists.values())):
        values = row.values | dict(zip(lists, chosen, strict=True))
        variant = _numbered(keys.prefix, columns, values, {**dict.fromkeys(row.values, (sheet, row.line)), **places})
        while variants.get(folded(variant.stem), variant).values != values:
            variant = replace(variant, stem=f"{variant.stem}_{_digest(values)}")
        variants.setdefault(folded(variant.stem), variant)
    return Sweep(base, keys, [column for column in columns if column != _NUMBER], list(variants.values()), sheet)


def _names_rows(where: Key) -> bool:
    return len(where) == 2 and key_name(str(where[1])) == "csv"


def _library_keys(table: object) -> tuple[LibraryKeys, list[Fault]]:
    if not isinstance(table, dict):
        return LibraryKeys(), [Fault("library must be a table; write [library] with its keys below", ("library",))]
    keys, faults = validate(LibraryKeys, table)
    placed = [replace(fault, message=f"library.{fault.message}", key=("library", *fault.key)) for fault in faults]
    return keys or LibraryKeys(), placed


def _flattened(table: Mapping[str, Any], where: Key) -> Iterator[tuple[Key, Any]]:
    for name, value in table.items():
        yield from _flattened(value, (*where, name)) if isinstance(value, dict) else [((*where, name), value)]


def as_text(value: object) -> str:
    """A value for the index, or for a drawing's number."""
    if isinstance(value, str):
        return value
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False, default=str)


def _digest(values: Mapping[Key, object]) -> str:
    text = json.dumps(sorted((dotted(key), as_text(value)) for key, value in values.items()))
    return hashlib.sha256(text.encode()).hexdigest()[:8].upper()


def _numbered(
    prefix: str, columns: list[Key], values: Mapping[Key, object], places: Mapping[Key, tuple[Path, int | None]]
) -> Variant:
    """The user's own number; else the values themselves, if they are short and plain; else a digest of them."""
    codes = [as_text(values[column]) if column in values else "x" for column in columns]
    number = "-".join([prefix, *codes])
    if _NUMBER in values:
        number = as_text(values[_NUMBER])
    elif len(number) > _LONGEST_NUMBER or not all(re.fullmatch(r"[a-z0-9_]+(\.[0-9]+)?", code) for code in codes):
        number = f"{prefix}-{_digest(values)}"
    stem = re.sub(r"[^\w.-]+|\.\.+", "_", number)[:60].strip(".-") or "_"
    # A user's number that ends like a sheet of another number is always set apart; `names` settles the rest.
    if _RESERVED.fullmatch(stem) or (_NUMBER in values and re.search(r"\d-\d\d$", stem)):
        stem = f"{stem.replace('.', '_')}_"
    return Variant(number, stem, values, places)
