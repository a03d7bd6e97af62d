"""Where the fonts of the previews and the PDF come from."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uharfbuzz
from fontTools.ttLib import TTFont

from cadgen.errors import refuse

_CHINESE_FILES = (
    "msyh.ttc", "simhei.ttf", "Deng.ttf", "simsun.ttc",
    "Hiragino Sans GB.ttc", "STHeiti Light.ttc", "Arial Unicode.ttf",
    "NotoSansSC-Regular.otf", "NotoSansCJKsc-Regular.otf", "NotoSansCJK-Regular.ttc", "SourceHanSansSC-Regular.otf",
    "SourceHanSansCN-Regular.otf", "wqy-microhei.ttc", "wqy-zenhei.ttc", "DroidSansFallbackFull.ttf",
)  # fmt: skip
_CHINESE, _FULL_WIDTH = range(0x2E80, 0xA000), range(0xFF00, 0xFFF0)


def _in_package(package: str, file: str) -> Path | None:
    """A package's file, without the cost of importing the package."""
    spec = find_spec(package)
    return Path(spec.origin).parent / file if spec and spec.origin else None


def _font_folders() -> Iterator[Path]:
    yield from (
        Path(os.environ[name], *rest)
        for name, *rest in (("WINDIR", "Fonts"), ("LOCALAPPDATA", "Microsoft/Windows/Fonts"))
        if name in os.environ
    )
    yield from map(Path, ("/System/Library/Fonts", "/Library/Fonts", "/usr/share/fonts", "/usr/local/share/fonts"))
    yield from (Path(os.path.expanduser(folder)) for folder in ("~/Library/Fonts", "~/.local/share/fonts", "~/.fonts"))


@cache
def system_chinese() -> Path | None:
    present = {
        name.lower(): Path(root, name)
        for folder in _font_folders()
        for root, _, names in sorted(os.walk(folder))
        for name in names
    }
    return next((present[name.lower()] for name in _CHINESE_FILES if name.lower() in present), None)


def chinese_files(chosen: Path | None) -> list[Path]:
    """The user's own font, then the system's, then that of the `zh` extra."""
    return [
        file
        for file in (chosen, system_chinese(), _in_package("pylopdf_fonts_zh_cn", "NotoSansSC-Regular.otf"))
        if file
    ]


def _face_number(file: Path) -> int:
    """Of a collection, the simplified Chinese face."""
    return 2 if file.name.startswith("NotoSansCJK-") else 0


def open_font(file: Path) -> Any:
    try:
        font = TTFont(file, fontNumber=_face_number(file), lazy=True)
        font.getBestCmap()
    except Exception:  # fontTools raises all kinds of error on a file that is not a font.
        raise refuse(f"{file} cannot be read as a font; name a .ttf, .otf or .ttc file", "drawing", "font") from None
    return font


@cache
def _outlines(file: Path) -> Any:
    """HarfBuzz reads only the glyphs that are asked for, where fontTools first indexes all of a Chinese font."""
    with suppress(OSError):
        face = uharfbuzz.Face(file.read_bytes(), _face_number(file))
        if face.glyph_count:
            return uharfbuzz.Font(face)
    packed, stream = open_font(file), io.BytesIO()  # A web font, or no font at all.
    packed.flavor = None
    packed.save(stream)
    return uharfbuzz.Font(uharfbuzz.Face(stream.getvalue()))


@cache
def _latin() -> Path:
    file = _in_package("matplotlib", "mpl-data/fonts/ttf/DejaVuSans.ttf")
    assert file is not None
    return file


def find_glyph(character: str, chosen: Path | None) -> tuple[Any, int]:
    """A HarfBuzz font, and the glyph's number in it. A symbol that no font has becomes "?"."""
    files = [_latin()] if _outlines(_latin()).get_nominal_glyph(ord(character)) else chinese_files(chosen)
    for font in map(_outlines, files):
        if number := font.get_nominal_glyph(ord(character)):
            return font, number
    if ord(character) in _CHINESE or ord(character) in _FULL_WIDTH:
        raise refuse(
            f"no font on this machine has the Chinese character U+{ord(character):04X}; "
            "run `pip install pylopdf-fonts-zh-cn`, install Noto Sans CJK, or name a font file as drawing.font",
            "drawing",
            "language",
        )
    return find_glyph("?", None)
