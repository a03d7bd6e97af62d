"""A DXF as surveyors hand it over, opened: text or binary, in whatever encoding it really has, and perhaps damaged."""

from __future__ import annotations

import codecs
import io
import logging
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import ezdxf
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, Insert
from ezdxf.lldxf.encoding import decode_mif_to_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.validator import binary_dxf_info

from cadgen.config.text import code_page, decoded, is_asian_utf8, likely_encoding
from cadgen.errors import InputError, Key, refuse

MOST_NESTING = 16
_BINARY = b"AutoCAD Binary DXF"
_FIRST_IN_UTF8 = "AC1021"
_NOT_ASCII = re.compile(rb"^[^\n\x80-\xff]*[\x80-\xff][^\n]*", re.MULTILINE)
_NAME = re.compile(rb"\n *[28]\r?\n([^\n\x80-\xff]*[\x80-\xff][^\r\n]*)")


@contextmanager
def opened(
    file: Path, key: Key, megabytes: int, entities: int, wanted: str, *, layouts: bool = False
) -> Iterator[tuple[Drawing, bool]]:
    """The drawing, and whether it is damaged. Whatever goes wrong while it is read is a fault under `key`.

    The entities of the model are counted, and with `layouts` those of paper space too.
    """
    if file.stat().st_size > megabytes * 2**20:
        raise refuse(f"{file.name} is over the limit of {megabytes} MB; cut it down to {wanted}", *key)
    try:
        document, is_damaged = _parsed(file.read_bytes())
        spaces = document.layouts if layouts else [document.modelspace()]
        if _count(document, (entity for space in spaces for entity in space), {}, 0) > entities:
            problem = f"is over the limit of {entities} entities, or of {MOST_NESTING} blocks deep"
            raise refuse(f"{file.name} {problem}; cut it down, and check that no block holds itself", *key)
        yield document, is_damaged
    except InputError:
        raise
    except Exception as error:  # A damaged file can make ezdxf raise anything.
        problem = f"{file.name} cannot be read as DXF ({type(error).__name__})"
        raise refuse(f"{problem}; save it from CAD as DXF", *key) from None


def _count(document: Drawing, entities: Iterable[DXFEntity], known: dict[str, float], depth: int) -> float:
    total = 0.0
    for entity in entities:
        if isinstance(entity, Insert) and (name := entity.dxf.get("name", "")) in document.blocks:
            if name not in known:
                known[name] = math.inf  # Met again from inside itself, it has no end.
                known[name] = (
                    _count(document, document.blocks[name], known, depth + 1) if depth < MOST_NESTING else math.inf
                )
            total += (known[name] + 1) * max(entity.mcount, 1)
        total += 1
    return total


def _parsed(data: bytes) -> tuple[Drawing, bool]:
    """The drawing, and whether it was so damaged that some of it may be lost. A damaged file can raise anything."""
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    text = _text(_from_binary(data) if data.startswith(_BINARY) else data.removeprefix(codecs.BOM_UTF8))
    try:
        return ezdxf.read(io.StringIO(text, newline=None)), False
    except (ezdxf.DXFError, ValueError):
        # In ASCII with escapes, since recovery would believe the header's code page.
        return recover.read(io.BytesIO(text.encode("ascii", "dxfreplace")))[0], True


@cache
def readable(name: str) -> str:
    r"""A name without the escapes in which CAD writes what its code page lacks.

    >>> readable(r"\U+623F\M+5CEDD")
    '房屋'
    """
    text = decode_mif_to_unicode(ezdxf.decode_dxf_unicode(name))
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))


def _from_binary(data: bytes) -> bytes:
    """The same as a text DXF, with each string's own bytes."""
    info = binary_dxf_info(data)
    encoding = "utf-8" if info.version >= _FIRST_IN_UTF8 else info.encoding
    lines = (
        f"{tag.code}\n{tag.value.hex() if isinstance(tag.value, bytes) else tag.value}".split("\n")[:2]
        for tag in binary_tags_loader(data)
    )
    return "".join(f"{code}\n{value}\n" for code, value in lines).encode(encoding, "surrogateescape")


def _text(data: bytes) -> str:
    """The names of layers and blocks decide the encoding. A file that has been merged may hold UTF-8 besides."""
    if data.isascii():
        return data.decode()
    names = b"\n".join(name for name in dict.fromkeys(_NAME.findall(data)) if not is_asian_utf8(name))
    claimed = code_page(_header(data, b"DWGCODEPAGE"))
    is_older = _header(data, b"ACADVER") < _FIRST_IN_UTF8
    is_as_claimed = is_older and claimed == "gb18030" and decoded(names, "gb18030") is not None
    encoding = "gb18030" if is_as_claimed else likely_encoding(names, claimed)

    def in_utf8(line: re.Match[bytes]) -> bytes:
        return line[0] if is_asian_utf8(line[0]) else line[0].decode(encoding, "replace").encode()

    return _NOT_ASCII.sub(in_utf8, data).decode()


def _header(data: bytes, variable: bytes) -> str:
    found = re.search(rb"\$" + variable + rb"\s+\d+\s+([\w-]+)", data)
    return found[1].decode() if found else ""
