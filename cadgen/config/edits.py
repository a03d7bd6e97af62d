"""A change to a config, as a remedy proposes it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import field

from cadgen.config.paths import with_value
from cadgen.config.source import Data
from cadgen.errors import Key
from cadgen.frozen import frozen

ADDED = -1
"""In a key, the place after the last item of a list."""


@frozen
class Edit:
    """Set one key. Under `legs`, a name in place of a number stands for a leg of the short form."""

    key: Key
    value: object = field(hash=False)
    """It may be a table or a list, which has no hash."""


def edited(data: Data, edits: Iterable[Edit]) -> Data:
    """A copy of a config's data with the edits made.

    >>> edited({}, [Edit(("legs", "S", "storage"), 40), Edit(("legs", "S", "taper"), 50)])
    {'legs': [{'name': 'S', 'storage': 40, 'taper': 50}]}
    """
    for edit in edits:
        for key, value in spelled_out(data, edit):
            data = with_value(data, key, value)
    return data


def spelled_out(data: Data, edit: Edit) -> Iterator[tuple[Key, object]]:
    """What an edit sets in some data, with every place in a list as its number."""
    key = edit.key
    if key[0] == "legs" and isinstance(name := key[1], str):
        names = [str(leg.get("name")).upper() for leg in data.get("legs", ())]
        index = [*names, name].index(name)
        if name not in names:
            yield ("legs", index, "name"), name
        yield ("legs", index, *key[2:]), edit.value
    elif key[-1] == ADDED:
        listed = data.get(str(key[0]), [])
        yield key[:1], [*(listed if isinstance(listed, list) else [listed]), edit.value]
    else:
        yield key, edit.value
