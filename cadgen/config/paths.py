"""Config paths such as `major.speed` and `legs[2].bearing`, and the setting of a value by one."""

from __future__ import annotations

import re
from typing import Any

from cadgen.config.hints import table_at
from cadgen.config.keys.kinds import KINDS
from cadgen.config.lines import key_name
from cadgen.config.source import Data
from cadgen.config.text import plain
from cadgen.errors import Key, dotted, refuse

_OPEN = ("layers", "standard")
_LISTS = ("legs", "exits", "entries", "points", "elements", "obstacles", "profile", "waivers")


def parse_path(typed: str, data: Data) -> Key:
    """An item of a list is picked by its number from 1, or by its name.

    >>> parse_path("Legs[2].Bearing", {}), parse_path("legs.S.storage", {"legs": [{"name": "S"}]})
    (('legs', 1, 'bearing'), ('legs', 0, 'storage'))
    """
    key: list[str | int] = []
    for part in re.findall(r"[^.\[\]]+", plain(typed).strip())[:12]:
        if key and key[-1] in _LISTS:
            items = data.get(str(key[-1])) if len(key) == 1 else None
            key.append(_item_called(part, items if isinstance(items, list) else []))
        else:
            key.append(part if key == ["drawing", "fields"] else key_name(part))
    return tuple(key)


def _item_called(typed: str, items: list[Any]) -> str | int:
    """Its place in the list; or else what was typed, which is then no known key."""
    names = [str(item.get("name")) for item in items if isinstance(item, dict)]
    if typed in names:
        return names.index(typed)
    return int(typed) - 1 if re.fullmatch(r"[0-9]{1,4}", typed) else typed


def is_known(key: Key) -> bool:
    if not key or key[0] in _OPEN or key[:2] == ("drawing", "fields"):
        return len(key) > 1
    return any(
        all(isinstance(part, int) or part in table_at(model, key[:i]).model_fields for i, part in enumerate(key))
        for model in KINDS.values()
    )


def advice_on(key: Key, usual: str) -> str:
    """For a key that is not known: the `usual` advice, unless it picks an item that its list does not have.

    >>> advice_on(("legs", "S", "storage"), "")
    'list S under [[legs]] first'
    """
    is_unlisted = len(key) > 2 and key[0] in _LISTS and isinstance(key[1], str)
    return f"list {key[1]} under [[{key[0]}]] first" if is_unlisted else usual


def with_value(data: Any, key: Key, value: object, done: Key = ()) -> Any:
    """A copy of the data with one value set. Tables on the way are made, and a list may grow by one."""
    if not key:
        return value
    part, here = key[0], (*done, key[0])
    if isinstance(part, str):
        table = data if isinstance(data, dict) else {}
        return table | {part: with_value(table.get(part), key[1:], value, here)}
    items = list(data) if isinstance(data, list) else []
    if not 0 <= part <= len(items):
        raise refuse(f"{dotted(here)} is not there: {dotted(done)} has {len(items)} items; add it first", *here)
    return [
        *items[:part],
        with_value(items[part] if part < len(items) else None, key[1:], value, here),
        *items[part + 1 :],
    ]
