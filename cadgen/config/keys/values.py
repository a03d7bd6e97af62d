"""The kinds of value that a config holds, each read in all the ways that engineers write it."""

from __future__ import annotations

import datetime
import difflib
import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import core_schema

from cadgen.config.keys.spellings import FULL_WIDTH, Schema, by_type, in_any_case, keyword_schema
from cadgen.config.lines import key_name
from cadgen.config.text import plain
from cadgen.frozen import frozen

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_SPELLINGS = {
    "m": ("m", "metre", "metres", "meter", "meters", "米"),
    "km/h": ("km/h", "kmh", "kph", "km/hr", "公里/小时", "千米/时", "公里/时", "千米/小时"),
    "deg": ("°", "deg", "degrees", "度"),
    "pcu/h": ("pcu/h", "pcu", "veh/h", "辆/小时"),
    "%": ("%",),
    "mm": ("mm",),
}
_DMS = re.compile(r"(-?)(\d+)\s*[°度]\s*(\d+(?:\.\d+)?)\s*['′’分]?\s*(?:(\d+(?:\.\d+)?)\s*(?:′′|''|[\"”秒])?)?")
_CHAINAGE = re.compile(r"(-?)([a-z]{0,4})\s*(-?)(\d+)\s*\+\s*(\d+)(\.\d+)?")


class Table(BaseModel):
    """A TOML table. Unknown keys are faults."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def with_defaults(self, values: Mapping[str, object]) -> Self:
        """With these values for the keys that were not typed."""
        return self.model_copy(update={name: one for name, one in values.items() if name not in self.model_fields_set})


def key(about: str, default: object = None) -> Any:
    """A key and its line in the manual. A default of `...` makes it required."""
    return Field(default, description=about)


def table(about: str, model: type[Table]) -> Any:
    """A table that may be left out, because all its keys have defaults."""
    return Field(default_factory=model, description=about)


def suggest(typed: str, choices: Iterable[str], likeness: float = 0.6) -> str | None:
    return next(iter(difflib.get_close_matches(typed[:80], list(choices), n=1, cutoff=likeness)), None)


class Lettered(float):
    """A chainage that was typed with letters other than K before it, as ZK12+300 is."""

    letters: str

    def __new__(cls, metres: float, letters: str = "") -> Lettered:
        chainage = super().__new__(cls, metres)
        chainage.letters = letters
        return chainage


def letters_of(chainage: float | None) -> str:
    return chainage.letters if isinstance(chainage, Lettered) else ""


class _Kind:
    """Marks an annotated type as read by `read`, which raises ValueError with the rest of a sentence."""

    def read(self, value: object) -> object:
        raise NotImplementedError

    def schema(self) -> dict[str, object]:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> dict[str, object]:
        return self.schema()


@frozen
class Quantity(_Kind):
    """A number in a range, bare or quoted with its unit; or one of `words`."""

    unit: str
    low: float
    high: float
    words: tuple[str, ...] = ()
    whole: bool = False
    chainage: bool = False

    def read(self, value: object) -> float | str:
        if isinstance(value, str):
            text = plain(value).strip().lower()
            if text in self.words:
                return text
            value = self._parse(text)
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(f"is not a number; {self._wanted()}")
        if not self.low <= value <= self.high:
            raise ValueError(f"is out of range; {self._wanted()}")
        if self.whole and value != int(value):
            raise ValueError(f"is not a whole number; {self._wanted()}")
        if self.whole:
            return int(value)
        return value if isinstance(value, Lettered) else float(value)

    def _wanted(self) -> str:
        words = "".join(f', or "{word}"' for word in self.words)
        return f"give {self.low:.12g} to {self.high:.12g} {self.unit}".rstrip() + words

    def _parse(self, text: str) -> float | None:
        if len(text) > 40:
            return None
        if self.unit == "deg" and (angle := _DMS.fullmatch(text)):
            minutes, seconds = float(angle[3]), float(angle[4] or 0)
            if max(minutes, seconds) >= 60:
                raise ValueError("has 60 or more minutes or seconds; carry them over")
            return (int(angle[2]) + minutes / 60 + seconds / 3600) * (-1 if angle[1] else 1)
        if self.chainage and (station := _CHAINAGE.fullmatch(text)):
            if len(station[5]) != 3:
                raise ValueError("is ambiguous: the metres after + need three digits, as in K1+050")
            metres = float(station[4] + station[5] + (station[6] or "")) * (-1 if station[1] or station[3] else 1)
            return metres if station[2] in ("", "k") else Lettered(metres, station[2].upper())
        if re.match(r"[-+]?\d+,\d", text):
            raise ValueError("is ambiguous: its comma may mark decimals or thousands; write it as 3.75 or 1500")
        if not (number := re.fullmatch(rf"({_NUMBER})\s*(\D*)", text)):
            return None
        if number[2] and number[2].replace(" ", "") not in _SPELLINGS.get(self.unit, ()):
            raise ValueError(f"has the unit {number[2]}; {self._wanted()}")
        return float(number[1])

    def schema(self) -> dict[str, object]:
        kind = "integer" if self.whole else "number"
        units = "|".join(map(in_any_case, _SPELLINGS.get(self.unit, ())))
        forms = [rf"{_NUMBER.replace('e', '[eE]')}\s*(?:{units})?", *map(in_any_case, self.words)]
        forms += [r"-?\d+\s*[°º˚度][\d\s.'′’分″\"”秒]*"] if self.unit == "deg" else []
        forms += [r"-?[a-zA-Z]{0,4}\s*-?\d+\s*\+\s*\d{3}(?:\.\d+)?"] if self.chainage else []
        pattern = rf"^\s*(?:{'|'.join(forms)})\s*$|{FULL_WIDTH}"
        limits = {"minimum": self.low, "maximum": self.high, "pattern": pattern}
        return {"type": [kind, "string"], **limits, "x-unit": self.unit, "examples": list(self.words)}


@frozen
class Switched(_Kind):
    """True, false, or a quantity that also means true."""

    size: Quantity

    def read(self, value: object) -> object:
        try:
            return value if isinstance(value, bool) else self.size.read(value)
        except ValueError as fault:
            raise ValueError(f"{fault}, or true or false") from None

    def schema(self) -> dict[str, object]:
        return self.size.schema() | {"type": ["number", "boolean", "string"]}


@frozen
class Keyword(_Kind):
    """One of the values of a Literal type, in any letter case."""

    choices: object

    def read(self, value: object) -> str:
        choices: tuple[str, ...] = get_args(self.choices)
        typed = key_name(plain(str(value)))
        for choice in choices:
            if choice.lower() == typed:
                return choice
        near = suggest(typed, choices)
        raise ValueError(
            "is not known; " + (f'did you mean "{near}"? It takes ' if near else "use ") + ", ".join(choices)
        )

    def schema(self) -> dict[str, object]:
        return keyword_schema(get_args(self.choices))


@frozen
class Prose(_Kind):
    """A user's own words, on one line."""

    longest: int
    shortest: int = 0

    def read(self, value: object) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int | float | datetime.date):
            raise ValueError("is not text; put it in quotes")
        text = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]+", " ", str(value)).strip()
        if not self.shortest <= len(text) <= self.longest:
            raise ValueError(f"has {len(text)} characters; use {self.shortest} to {self.longest}")
        return text

    def schema(self) -> dict[str, object]:
        number_or_date = {"not": {"type": ["string", "boolean", "array", "object"]}}
        return {"anyOf": [{"type": "string", "minLength": self.shortest, "maxLength": self.longest}, number_or_date]}


@frozen
class Moves(_Kind):
    """The arrows of one lane."""

    def read(self, value: object) -> str:
        text = plain(str(value)).lower()
        for move, words in (("L", "left|左转?"), ("T", "through|straight|直行?"), ("R", "right|右转?")):
            text = re.sub(words, move, text)
        letters = set(re.sub(r"[\s+/_-]", "", text).upper())
        if not letters or letters - set("LTR"):
            raise ValueError('is not a lane\'s use; combine L, T and R, as in "TR"')
        return "".join(move for move in "LTR" if move in letters)

    def schema(self) -> dict[str, object]:
        words = "|".join(map(in_any_case, ("left", "through", "straight", "l", "t", "r", "right")))
        pattern = rf"^(?:{words}|左转?|直行?|右转?|[\s+/_-])+$|{FULL_WIDTH}"
        return {"type": "string", "pattern": pattern, "examples": ["L", "LT", "T", "TR", "R", "LR", "LTR"]}


class OneOrMore:
    """Lets a list of one be written without its brackets."""

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(
            lambda value: value if isinstance(value, list | tuple) else [value], handler(source)
        )

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: core_schema.CoreSchema, handler: GetJsonSchemaHandler) -> Schema:
        listed = handler(schema)
        return by_type("array", listed, listed["items"])


Name = Annotated[str, Prose(16, 1)]
Chainage = Annotated[float, Quantity("m", -1e7, 1e7, chainage=True)]
Coordinate = Annotated[float, Quantity("m", -1e8, 1e8)]
FileName = Annotated[str, Prose(1000, 1)]
