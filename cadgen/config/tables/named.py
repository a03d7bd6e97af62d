"""The CSVs that a config names in place of a road's rows."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from dataclasses import replace

from cadgen.config.keys.alignment import TABLES
from cadgen.config.source import Data, Source
from cadgen.config.tables.reader import RoadTable, read_table
from cadgen.errors import Fault, InputError, Key
from cadgen.frozen import frozen

_ROADS = {"intersection": ("major", "minor", "legs"), "interchange": ("mainline", "crossroad", "exits", "entries")}


@frozen
class Opened:
    """`data` has rows in place of each file's name. `source` keeps the names, and knows the line of each row."""

    data: Data
    source: Source
    tables: Mapping[Key, RoadTable]
    faults: list[Fault]


def open_tables(source: Source, kind: str) -> Opened:
    data = source.data | {name: copy.deepcopy(source.data[name]) for name in _ROADS[kind] if name in source.data}
    places, tables, faults = dict(source.places), {}, []
    for where, road in _roads(data, kind):
        for name in (name for name in TABLES if isinstance(road.get(name), str)):
            key = (*where, name)
            try:
                table = tables[key] = read_table(source.file_named(key, road.pop(name)), name)
            except InputError as error:
                faults += [replace(fault, line=fault.line or 1) for fault in error.faults]
                continue
            road[name] = table.rows
            # Rows that the file replaces, in a config that this one extends, must not lend it their lines.
            places = {old: place for old, place in places.items() if old[:-1][: len(key)] != key}
            places |= {(*key, index): (table.path, line) for index, line in enumerate(table.lines)}
    return Opened(data, replace(source, places=places), tables, faults)


def _roads(data: Data, kind: str) -> Iterator[tuple[Key, Data]]:
    for name in _ROADS[kind]:
        value = data.get(name)
        if isinstance(value, dict):
            yield (name,), value
        elif isinstance(value, list):
            yield from (((name, index), item) for index, item in enumerate(value) if isinstance(item, dict))
