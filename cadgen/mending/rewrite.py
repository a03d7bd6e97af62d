"""A config with some edits made, and with its comments, order and spelling kept."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit import TOMLDocument
from tomlkit.items import Array, InlineTable

from cadgen.config.edits import Edit, spelled_out
from cadgen.config.lines import key_name
from cadgen.config.paths import with_value
from cadgen.config.source import MOST_MEGABYTES, Source
from cadgen.config.text import FILE_KEYS, decode, read_bytes, tidy_toml
from cadgen.errors import Key


def rewritten(source: Source, edits: Sequence[Edit], folder: Path) -> bytes:
    """For a file in `folder`, from which the files that it names are still found."""
    raw = read_bytes(source.path, MOST_MEGABYTES)
    if not edits and folder.resolve() == source.path.parent.resolve():
        return raw
    document, data = tomlkit.parse(tidy_toml(decode(raw, str(source.path)), comments=True)), source.data
    for edit in edits:
        for key, value in spelled_out(data, edit):
            data = with_value(data, key, value)
            _set(document, data, key)
    for name in list(document):
        is_list = isinstance(document[name], list)  # One that was inherited names its files from its own folder.
        home = (source.place((name,))[0] if is_list else source.path).parent
        if home.resolve() != folder.resolve():
            _repoint(document, name, home, folder)
    text = tomlkit.dumps(document)
    return (text.replace("\n", "\r\n") if b"\r\n" in raw else text).encode()


def _set(table: Any, data: Any, key: Key) -> None:
    """Copy one value from the data. A list that the file inherits is copied whole, since lists do not merge."""
    part, rest = key[0], key[1:]
    if isinstance(part, int):
        if part == len(table):
            table.append(_item(data[part], inline=isinstance(table, Array)))
        elif rest:
            _set(table[part], data[part], rest)
        else:
            table[part] = _item(data[part], inline=True)
        return
    typed = next((name for name in table if key_name(name) == part), None)
    if typed is not None and rest:
        _set(table[typed], data[part], rest)
    elif rest and isinstance(data[part], dict):
        table[part] = tomlkit.inline_table() if isinstance(table, InlineTable) else tomlkit.table()
        _set(table[part], data[part], rest)
    else:
        table[typed or part] = _item(data[part], inline=not isinstance(table, TOMLDocument))


def _item(value: Any, *, inline: bool) -> Any:
    if isinstance(value, dict) and inline:
        table = tomlkit.inline_table()
        table.update({name: _item(item, inline=True) for name, item in value.items()})
        return table
    if isinstance(value, list) and inline:
        array = tomlkit.array()
        array.extend(_item(item, inline=True) for item in value)
        return array.multiline(any(isinstance(item, dict) for item in value))
    return as_typed(value)


def as_typed(value: Any) -> Any:
    """A number as a person would type it.

    >>> as_typed(1500.0), as_typed(0.1 + 0.2)
    (1500, 0.3)
    """
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else round(float(value), 9)


def _repoint(parent: Any, name: str | int, old: Path, new: Path) -> None:
    """Make each path in or under one item start from the folder `new`."""
    item = parent[name]
    if isinstance(item, Mapping | list):
        for inner in list(item) if isinstance(item, Mapping) else range(len(item)):
            _repoint(item, inner, old, new)
    elif isinstance(name, str) and isinstance(item, str) and key_name(name) in FILE_KEYS:
        file = old / item.replace("\\", "/")
        if not Path(item).is_absolute() and file.is_file():
            parent[name] = _path_from(new, file)


def _path_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), folder.resolve())).as_posix()
    except ValueError:  # It is on another drive.
        return file.resolve().as_posix()
