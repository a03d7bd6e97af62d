"""A change to a config, as a remedy proposes it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from cadgen.config.paths import with_value
from cadgen.config.source import Data
from cadgen.errors import Key


@dataclass(frozen=True)
class Edit:
    """Set one key. Under `legs`, a name in place of a number stands for a leg of the short form."""

    key: Key
    value: object


def edited(data: Data, edits: Iterable[Edit]) -> Data:
    """A copy of a config's data with the edits made.

    >>> edited({}, [Edit(("legs", "S", "storage"), 40), Edit(("legs", "S", "taper"), 50)])
    {'legs': [{'name': 'S', 'storage': 40, 'taper': 50}]}
    """
    for edit in edits:
        key = edit.key
        if key[0] == "legs" and isinstance(name := key[1], str):
            names = [str(leg.get("name")).upper() for leg in data.get("legs", ())]
            index = [*names, name].index(name)
            data = data if name in names else with_value(data, ("legs", index, "name"), name)
            key = ("legs", index, *key[2:])
        data = with_value(data, key, edit.value)
    return data
