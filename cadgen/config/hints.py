"""What to say of a key that its table does not have."""

from __future__ import annotations

from collections.abc import Iterator
from typing import get_args, get_origin

from pydantic import BaseModel

from cadgen.config.keys.alignment import TABLES, AlignmentKeys, ElementKeys
from cadgen.config.keys.interchange import SharedRampKeys
from cadgen.config.keys.intersection import LegKeys, RoadKeys
from cadgen.config.keys.kinds import KINDS
from cadgen.config.keys.values import suggest
from cadgen.errors import Key

_SHORT = {
    "x": "north", "n": "north", "y": "east", "e": "east", "r": "radius", "ls": "spiral", "a": "parameter",
    "l": "length", "station": "chainage", "azimuth": "bearing", "level": "height", "elevation": "height",
}  # fmt: skip
"""How tables head the columns of an alignment."""
_VAGUE = {"points", "start", "name", "height", "width", "length", "radius", "type", "at", "closed"}
"""Keys that anything might have, so that the name alone does not tell which table was meant."""
_SETTINGS = ("drawing", "site", "survey", "sight", "library", "stop_line", "traffic", "swept_paths")
"""The tables that are about the whole design. The others each describe one thing."""
_OF_THE_SITE_OR_A_THING = {"north", "east", "bearing", "chainage"}


def model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(model_in, get_args(annotation))), None)


def table_at(model: type[BaseModel], key: Key) -> type[BaseModel]:
    for part in key:
        if part in model.model_fields:
            model = model_in(model.model_fields[str(part)].annotation) or model
    return model


def meant(model: type[BaseModel], key: Key) -> str | None:
    """The key of the same table that a misspelt one is most like."""
    name, fields = str(key[-1]), table_at(model, key[:-1]).model_fields
    if _SHORT.get(name) in fields and {*key} & {*TABLES, "start"}:
        return _SHORT[name]
    return suggest(name, fields) or next((field for field in fields if field.endswith(f"_{name}")), None)


def hint(model: type[BaseModel], key: Key, value: object) -> str:
    """It names another table only where the key would mean there what it was meant to mean here."""
    name, table = str(key[-1]), table_at(model, key[:-1])
    if table is SharedRampKeys and name in AlignmentKeys.model_fields:
        return "an alignment or a profile is one ramp's own, so give it in that ramp's [[exits]] or [[entries]]"
    if table is ElementKeys and name == "type":
        return "remove it: an arc has a radius, a clothoid a start_radius and an end_radius, and a straight neither"
    if table is RoadKeys and name in LegKeys.model_fields:
        return "it is a key of one leg, so move it under [[legs]]"
    if len(key) == 2 or (len(key) == 3 and isinstance(key[1], int)):
        if _belongs_at_top(model, name, value):
            return "move it to the top of the file, above the first [table]"
    elif len(key) == 1 and model in KINDS.values() and (kind := _other_kind(name)) and not any(_homes(model, key)):
        return f'it is for kind = "{kind}"'
    homes = " or ".join(_homes(model, key))
    if near := meant(model, key):
        return f"did you mean {near}?" + (f" Or move it under {homes}" if homes else "")
    return f"move it under {homes}" if homes else "remove it, or use one of " + ", ".join(table.model_fields)


def _belongs_at_top(model: type[BaseModel], name: str, value: object) -> bool:
    """A table of that name is no home for a plain value."""
    if (field := model.model_fields.get(name)) is None:
        return False
    is_table = model_in(field.annotation) is not None or get_origin(field.annotation) is dict
    return is_table == any(isinstance(item, dict) for item in (value if isinstance(value, list) else [value]))


def _other_kind(name: str) -> str | None:
    return next((kind for kind, model in KINDS.items() if name in model.model_fields), None)


def _homes(model: type[BaseModel], key: Key) -> Iterator[str]:
    """A key that describes one thing is never sent to another: a crossroad's radius is not the mainline's."""
    name, is_loose = key[-1], len(key) == 1 or key[:-1] == ("drawing",)
    if name in _VAGUE or (name in _OF_THE_SITE_OR_A_THING and not is_loose and key[0] not in ("major", "mainline")):
        return
    for home, field in model.model_fields.items():
        inner = model_in(field.annotation)
        if inner and name in inner.model_fields and home != key[0] and (is_loose or home in _SETTINGS):
            yield f"[[{home}]]" if get_origin(field.annotation) is tuple else f"[{home}]"
