"""Text for people, kept as an English template plus values until its language is known."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from cadgen.frozen import frozen

LANGUAGES = ("en", "zh")


@frozen
class Phrase:
    template: str
    values: tuple[tuple[str, object], ...] = ()

    def text(self, language: str = "en") -> str:
        values = {name: spell(value, language) if isinstance(value, Phrase) else value for name, value in self.values}
        return _catalogue(language).get(self.template, self.template).format(**values)


Words = Phrase | str
"""A phrase to translate, or a string (a name, a number, a user's text) to print as it is."""


def say(template: str, /, **values: object) -> Phrase:
    """A phrase. The template must be a literal, so that the catalogues can be checked against the source.

    >>> say("Leg {leg}", leg="S").text()
    'Leg S'
    """
    return Phrase(template, tuple(values.items()))


def listing(items: Sequence[Words], separator: str = ", ") -> Phrase:
    """The items as one phrase, so that each is translated when it is.

    >>> listing(["A", say("all")]).text()
    'A, all'
    """
    names = [f"item{index}" for index in range(len(items))]
    return Phrase(separator.join(f"{{{name}}}" for name in names), tuple(zip(names, items, strict=True)))


def spell(words: Words, language: str) -> str:
    return words if isinstance(words, str) else words.text(language)


@cache
def _catalogue(language: str) -> dict[str, str]:
    if language == "en":
        return {}
    parts = (tomllib.loads(file.read_text(encoding="utf-8")) for file in (files(__name__) / language).iterdir())
    return {english: translation for part in parts for english, translation in part.items()}
