"""The other ways in which a value may be written, as parts of a JSON Schema."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

from pydantic import GetJsonSchemaHandler
from pydantic_core import core_schema

from cadgen.frozen import frozen

Schema = dict[str, Any]
FULL_WIDTH = "[\\uff01-\\uff5e]"
"""Text with such characters is made plain before it is read, so a pattern cannot judge it."""


def in_any_case(word: str) -> str:
    """A pattern, since those of a schema take no flags.

    >>> in_any_case("a_b")
    '[aA][-_ ][bB]'
    """
    return "".join(
        "[-_ ]" if one == "_" else f"[{one.lower()}{one.upper()}]" if re.match("[a-zA-Z]", one) else one for one in word
    )


def any_case(*words: str) -> str:
    return f"^(?:{'|'.join(map(in_any_case, words))})$"


def keyword_schema(words: Sequence[str]) -> Schema:
    """Editors offer the `enum`."""
    return {"anyOf": [{"enum": list(words)}, {"type": "string", "pattern": any_case(*words)}]}


def by_type(kind: str, one: Schema, other: Schema) -> Schema:
    """One form for values of a JSON type, and another for the rest."""
    return {"if": {"type": kind}, "then": one, "else": other}


@frozen
class Written:
    """Marks an annotated type whose validator takes more forms, or fewer, than its own schema tells."""

    amend: Callable[[Schema], Schema]

    def __get_pydantic_json_schema__(self, schema: core_schema.CoreSchema, handler: GetJsonSchemaHandler) -> Schema:
        return self.amend(handler(schema))
