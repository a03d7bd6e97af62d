"""Validation that reports every fault at once, in the user's terms."""

from __future__ import annotations

import copy
import json
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from cadgen.config.keys.values import suggest
from cadgen.config.source import Data
from cadgen.errors import Fault, Key, dotted

Model = TypeVar("Model", bound=BaseModel)
MOST_FAULTS = 100


def validate(model: type[Model], data: Data) -> tuple[Model | None, list[Fault]]:
    """The model and its faults. Faulty keys are left out, so that checks across the others can still run."""
    try:
        return model.model_validate(data), []
    except ValidationError as error:
        details = error.errors()[:MOST_FAULTS]
    meant = {(*d["loc"][:-1], _meant(model, d["loc"])) for d in details if d["type"] == "extra_forbidden"}
    faults = [Fault(_message(model, d), d["loc"]) for d in details if d["type"] != "missing" or d["loc"] not in meant]
    rest = copy.deepcopy(data)
    for detail in details:
        _remove(rest, detail["loc"])
    try:
        return model.model_validate(rest), faults
    except ValidationError:
        return None, faults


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


def _model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def table_at(model: type[BaseModel], key: Key) -> type[BaseModel]:
    for part in key:
        if part in model.model_fields:
            model = _model_in(model.model_fields[str(part)].annotation) or model
    return model


def _meant(model: type[BaseModel], key: Key) -> str | None:
    return suggest(str(key[-1]), table_at(model, key[:-1]).model_fields)


def _unknown(model: type[BaseModel], key: Key) -> str:
    homes = [
        f"[{name}]"
        for name, field in model.model_fields.items()
        if (inner := _model_in(field.annotation)) and key[-1] in inner.model_fields
    ]
    if key[-1] in model.model_fields:
        return "move it to the top of the file, above the first [table]"
    if near := _meant(model, key):
        return f"did you mean {near}?" + (f" Or move it under {' or '.join(homes)}" if homes else "")
    if homes:
        return f"move it under {' or '.join(homes)}"
    return "remove it, or use one of " + ", ".join(table_at(model, key[:-1]).model_fields)


def _message(model: type[BaseModel], detail: ErrorDetails) -> str:
    key, kind = detail["loc"], detail["type"]
    name, limits = dotted(key), detail.get("ctx", {})
    if kind == "extra_forbidden":
        return f"{name} is not a key here; {_unknown(model, key)}"
    if kind == "missing":
        field = table_at(model, key[:-1]).model_fields[str(key[-1])]
        if inner := _model_in(field.annotation):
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
