"""The JSON Schema of a config, for editors.

It chooses the kind with `if`, and has no `anyOf` round a table, so that a fault is marked at its own key.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from cadgen.config.keys.spellings import Schema, any_case, keyword_schema
from cadgen.standards import built_in

_AS_SPELT = {"propertyNames": {"pattern": "^[a-z0-9_]+$"}}
_FINISHED_ELSEWHERE = {"propertyNames": {"not": {"pattern": any_case("extends", "sweep")}}}


class _WithoutNull(GenerateJsonSchema):
    """TOML has no null: a key is just left out."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])


def config_schema(kinds: Mapping[str, type[BaseModel]]) -> Schema:
    models = [(model, "validation") for model in kinds.values()]
    _, schema = models_json_schema(models, title="cadgen config", schema_generator=_WithoutNull)  # type: ignore[arg-type]
    tables: dict[str, Schema] = schema["$defs"]
    tables["LayerKeys"]["patternProperties"] = {any_case("color"): _pointer("LayerKeys", "colour")}
    for name, table in tables.items():
        _allow_other_spellings(name, table)
    for model in kinds.values():
        tables[model.__name__]["properties"]["standard"] |= _design_values()
    chosen: Schema = _fragment(kinds, tables)
    for kind, model in kinds.items():
        is_kind = {"required": ["kind"], "properties": {"kind": keyword_schema([kind])}}
        whole = {"if": _FINISHED_ELSEWHERE, "then": _requirements(tables[model.__name__], tables)}
        chosen = {"if": is_kind, "then": {"$ref": f"#/$defs/{model.__name__}", **whole}, "else": chosen}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **chosen, **schema}


def _design_values() -> Schema:
    """Each is a number, or a table of them."""
    value = {"type": ["number", "string", "object"], "minimum": 0, "pattern": r"\d"}
    names = {"propertyNames": {"pattern": any_case("file", *built_in().entries)}}
    return names | {"patternProperties": {any_case("file"): {"type": "string"}}, "additionalProperties": value}


def _pointer(table: str, key: str) -> Schema:
    return {"$ref": f"#/$defs/{table}/properties/{key}"}


def _other_spelling(key: str) -> str:
    return f"^(?!{key}$){any_case(key).removeprefix('^')}"


def _allow_other_spellings(name: str, table: Schema) -> None:
    """Keys may be in any letter case. What a table requires is kept aside, since another file may give it."""
    patterns = table.setdefault("patternProperties", {})
    for key, about in table["properties"].items():
        patterns[_other_spelling(key)] = _pointer(name, key)
        if about.get("default", "") is None:
            del about["default"]
    table["x-required"] = table.pop("required", [])


def _fragment(kinds: Mapping[str, type[BaseModel]], tables: Mapping[str, Schema]) -> Schema:
    """A file with no kind, which inherits it or is inherited, may hold the keys of either."""
    keys = {key: _pointer(m.__name__, key) for m in kinds.values() for key in tables[m.__name__]["properties"]}
    keys["kind"] = keyword_schema(list(kinds))
    others = {_other_spelling(key): about for key, about in keys.items()}
    return {"type": "object", "properties": keys, "patternProperties": others, "additionalProperties": False}


def _requirements(about: Schema, tables: Mapping[str, Schema]) -> Schema:
    """The keys that a finished design must have, in a table and in all that it holds."""
    if "$ref" in about:
        return _requirements(tables[about["$ref"].rpartition("/")[2]], tables)
    if "items" in about:
        return {"items": inner} if (inner := _requirements(about["items"], tables)) else {}
    if "else" in about:
        return _requirements(about["else"], tables)
    found: dict[str, Any] = {key: _requirements(item, tables) for key, item in about.get("properties", {}).items()}
    needs = {"if": _AS_SPELT, "then": {"required": about["x-required"]}} if about.get("x-required") else {}
    return needs | ({"properties": within} if (within := {key: own for key, own in found.items() if own}) else {})
