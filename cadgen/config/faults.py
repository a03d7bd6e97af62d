"""Validation that reports every fault at once, in the user's terms."""

from __future__ import annotations

import copy
import json
import re
from collections.abc import Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from cadgen.config.hints import hint, meant, model_in, table_at
from cadgen.config.keys.values import suggest
from cadgen.config.source import Data
from cadgen.errors import Fault, Key, dotted

Model = TypeVar("Model", bound=BaseModel)
MOST_FAULTS = 100
_MISSPELT = 0.8
"""How alike two words are if one is a slip for the other."""
_LAY_OUT = ("shape", "angle", "landxml", "alignment", "points", "start", "elements", "lanes_in", "lanes_out")
_ABOUT_LAYOUT = {"leg", "legs", "alignments"}


def validate(model: type[Model], data: Data) -> tuple[Model | None, list[Fault]]:
    """The model and its faults. Faulty keys are left out, so that checks across the others can still run."""
    try:
        return model.model_validate(data), []
    except ValidationError as error:
        details = error.errors()[:MOST_FAULTS]
    faults = [Fault(_message(model, d), d["loc"]) for d in details if not _is_echo(model, d, details)]
    rest = copy.deepcopy(data)
    for detail in details:
        _remove(rest, detail["loc"])
    try:
        return model.model_validate(rest), faults
    except ValidationError:
        return None, faults


def _is_echo(model: type[BaseModel], detail: ErrorDetails, details: Sequence[ErrorDetails]) -> bool:
    """Whether a key is missing only as it was misspelt, or a list is short only as its items are faulty."""
    key = detail["loc"]
    if detail["type"] == "missing":
        unknown = (other["loc"] for other in details if other["type"] == "extra_forbidden")
        return any((*typed[:-1], meant(model, typed)) == key for typed in unknown)
    return detail["type"] == "too_short" and any(other["loc"][:-1][: len(key)] == key for other in details)


def may_follow(fault: Fault, aside: Sequence[Fault]) -> bool:
    """Whether a fault between keys may come only from leaving out those that were faulty themselves.

    It may if it lies at or beside such a key, or names it, or is about legs whose directions rested on it.
    """
    words = set(re.findall(r"\w+", fault.message))
    for key in (other.key for other in aside if other.key):
        name = str(key[-1])
        is_beside = fault.key[: len(key)] == key or (len(key) > 2 and fault.key[:2] == key[:2])
        moves_legs = (
            key[0] in ("site", "legs")
            or not set(key).isdisjoint(_LAY_OUT)
            or suggest(name, _LAY_OUT, _MISSPELT) is not None
        )
        if is_beside or suggest(name, words, _MISSPELT) or (moves_legs and words & _ABOUT_LAYOUT):
            return True
    return False


def shown(value: object) -> str:
    """A value as it would be typed, cut short."""
    try:
        text = json.dumps(value, ensure_ascii=False, default=str).replace("NaN", "nan").replace("Infinity", "inf")
    except ValueError:
        text = "a huge number"
    return text if len(text) <= 50 else text[:47] + "..."


def _remove(data: Any, key: Key) -> None:
    try:
        for part in key[:-1]:
            data = data[part]
    except (LookupError, TypeError):
        return
    if isinstance(data, dict):
        data.pop(key[-1], None)


def _message(model: type[BaseModel], detail: ErrorDetails) -> str:
    key, kind = detail["loc"], detail["type"]
    name, limits = dotted(key), detail.get("ctx", {})
    if kind == "extra_forbidden":
        return f"{name} is not a key here; {hint(model, key, detail['input'])}"
    if kind == "missing":
        field = table_at(model, key[:-1]).model_fields[str(key[-1])]
        if inner := model_in(field.annotation):
            needed = " and ".join(name for name, item in inner.model_fields.items() if item.is_required())
            return f"[{name}] is missing; add it" + (f", with its {needed}" if needed else "")
        return f"{name} is missing; add it ({field.description})"
    if kind == "too_long":
        return f"{name} has {len(detail['input'])} items, over the limit of {limits['max_length']}; remove some"
    problem = {
        "value_error": str(limits.get("error")),
        "too_short": f"is too short; give at least {limits.get('min_length')} items",
        "model_type": f"must be a table; write [{name}] with its keys below",
        "dict_type": f"must be a table; write [{name}] with its keys below",
        "tuple_type": f"must be a list; write [a, b], or [[{name}]] for a list of tables",
        "bool_parsing": "is not a switch; write true or false",
        "bool_type": "is not a switch; write true or false",
    }.get(kind, f"is wrong: {detail['msg'].lower()}")
    return f"{name} = {shown(detail['input'])} {problem}"
