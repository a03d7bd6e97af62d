"""Keeping one design's files off another's: `TYP-02.dxf` may be a drawing of its own, or sheet 2 of `TYP`.

A design's files are its stem and an ending. So a stem can only clash with one that it continues, and whether it does
is known once that one has been built. A stem that does not really clash is kept.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Container, Iterable

_ALWAYS = ("dxf", "json")
_ENDINGS = {"landxml": "xml"}


def folded(name: str) -> str:
    """The same for names that Windows or macOS take for one file."""
    return unicodedata.normalize("NFC", name).casefold()


def parent_of(stem: str) -> str:
    """The folded stem whose files might bear this one's name.

    >>> parent_of("TYP-02"), parent_of("TYP.thumb"), parent_of("TYP")
    ('typ', 'typ', '')
    """
    return re.sub(r"[-.]?[^-.]*$", "", folded(stem), count=1)


def generation(stem: str, stems: Container[str]) -> int:
    """How many designs must be built, one after another, before this one's name is sure. `stems` are folded."""
    return 1 + generation(parent_of(stem), stems) if parent_of(stem) in stems else 0


def clashes(stem: str, formats: Collection[str], files: Iterable[str]) -> bool:
    """Whether a design of this name would write one of `files`."""
    own = {folded(f"{stem}.{_ENDINGS.get(kind, kind)}") for kind in {*_ALWAYS, *formats} - {"csv"}}
    return any(folded(name) in own for name in files)


def stepped_aside(stem: str, stems: Container[str]) -> str:
    """A name like `stem` that is none of the folded `stems`, and with which no design's file ends."""
    stem += "_"
    return stepped_aside(stem, stems) if folded(stem) in stems else stem
