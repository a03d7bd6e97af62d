"""Fixed text metrics, so that labels land in the same place on every machine.

Each width, in cap heights, is the widest that the `romans` CAD font and DejaVu Sans give that class of character.
"""

from __future__ import annotations

import re
from functools import lru_cache

SMALL, MEDIUM, LARGE = 2.5, 3.5, 5.0
STRETCH = 0.7
"""The width factor of all text."""

_CLASSES = {
    "iIl.,:;'|!": 0.47,
    "0123456789": 1.0,
    'fjrt()[]"°': 0.7,
    " ": 0.75,
    "mwMW@+-=<>±": 1.35,
    "ABCDEFGHKLNOPQRSTUVXYZ/#~&": 1.08,
    "\\%^": 2.0,  # With the space that keeps CAD from reading them as commands.
}
_WIDTHS = {character: width for characters, width in _CLASSES.items() for character in characters}


def is_wide(character: str) -> bool:
    return ord(character) >= 0x2E80


def advance(character: str) -> float:
    return 1.6 if is_wide(character) else _WIDTHS.get(character, 0.91 if character.isascii() else 1.08)


@lru_cache(maxsize=4096)
def text_width(text: str, height: float = SMALL) -> float:
    return sum(map(advance, text)) * height * STRETCH


def wrap(text: str, width: float, height: float = SMALL) -> list[str]:
    """Lines no wider than `width`, broken at spaces or between Chinese characters, else at hyphens, else anywhere.

    >>> wrap("keep the shaded ground clear", 26)
    ['keep the shaded', 'ground clear']
    """
    lines = [""]
    for word in re.findall(r"(?:[\u2e80-\U0010ffff]|[^\s\u2e80-\U0010ffff]+)[，。；：、）]*\s*", text):
        parts = [word] if text_width(word.rstrip(), height) <= width else re.findall(r"[^-]+-*|-+", word)
        for piece in (
            piece for part in parts for piece in ([part] if text_width(part.rstrip(), height) <= width else part)
        ):
            if lines[-1] and text_width((lines[-1] + piece).rstrip(), height) > width:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines]
