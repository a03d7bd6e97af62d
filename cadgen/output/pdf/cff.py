"""Glyphs as a CID-keyed font in the Compact Font Format, whatever kind of file they were read from."""

from __future__ import annotations

import struct
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate

from cadgen.output.glyphs import CAP_HEIGHT, Glyph

UNITS = 1000 * CAP_HEIGHT
"""Font units to a cap height."""
BOX = (-1100, -500, 2000, 1300)
"""Round any glyph, in font units."""
CODES = 0xFFFF
"""A font's codes are below this, and 0 is kept for a missing glyph."""

_HEADER = bytes((1, 0, 4, 4))
_MOVE, _LINE, _CURVE, _END = b"\x15", b"\x05", b"\x08", b"\x0e"
_FONT_BOX, _CHARSET, _CHARSTRINGS, _PRIVATE, _NOMINAL_WIDTH = b"\x05", b"\x0f", b"\x11", b"\x12", b"\x15"
_ORDERING, _CID_COUNT, _FONT_ARRAY, _FONT_SELECT = b"\x0c\x1e", b"\x0c\x22", b"\x0c\x24", b"\x0c\x25"
_FIRST_STRING = 391
"""The number of a font's first string of its own. Those below it are the format's."""
_TWO_BYTES, _FOUR_BYTES = 28, 29
"""Each announces a whole number of that size."""


def compact_font(name: str, glyphs: Mapping[int, Glyph]) -> bytes:
    """`glyphs` are by their codes."""
    count, private = len(glyphs) + 1, _entry(_NOMINAL_WIDTH, 0)
    codes = struct.pack(f">B{len(glyphs)}H", 0, *glyphs)  # Format 0: a plain list.
    owners = struct.pack(">BHHBH", 3, 1, 0, 0, count)  # Format 3: one range, of all the glyphs, in dictionary 0.
    outlines = _index([_END, *map(_charstring, glyphs.values())])  # The missing glyph is blank.
    tables = [codes, owners, outlines, private]

    def front(charset: int, select: int, charstrings: int, array: int) -> bytes:
        """All that comes before the tables. It is given the place in the file of each."""
        top = _entry(_ORDERING, _FIRST_STRING, _FIRST_STRING + 1, 0) + _entry(_FONT_BOX, *BOX)
        top += _entry(_CID_COUNT, CODES) + _entry(_CHARSET, charset) + _entry(_FONT_SELECT, select)
        top += _entry(_CHARSTRINGS, charstrings) + _entry(_FONT_ARRAY, array)
        return _HEADER + _index([name.encode()]) + _index([top]) + _index([b"Adobe", b"Identity"]) + _index([])

    charset, select, charstrings, private_at, array = accumulate(map(len, tables), initial=len(front(0, 0, 0, 0)))
    fonts = _index([_entry(_PRIVATE, len(private), private_at)])
    return b"".join([front(charset, select, charstrings, array), *tables, fonts])


def _entry(key: bytes, *values: int) -> bytes:
    """Every value takes five bytes, so a dictionary's length is known before the places that it points to."""
    return b"".join(struct.pack(">Bi", _FOUR_BYTES, value) for value in values) + key


def _index(items: Sequence[bytes]) -> bytes:
    """Their count, the size of a place, where each starts and the last ends, and then the items."""
    if not items:
        return bytes(2)
    places = accumulate(map(len, items), initial=1)
    return struct.pack(f">HB{len(items) + 1}I", len(items), 4, *places) + b"".join(items)


def _charstring(glyph: Glyph) -> bytes:
    """Its width, and then each point from the one before."""
    program, x, y = [_number(round(glyph.advance * UNITS))], 0, 0
    for contour in glyph.contours:
        for index, step in enumerate(contour):
            for point in step:
                across, up = round(point.real * UNITS), round(point.imag * UNITS)
                program += _number(across - x), _number(up - y)
                x, y = across, up
            program.append(_MOVE if index == 0 else _LINE if len(step) == 1 else _CURVE)
    return b"".join([*program, _END])


@cache
def _number(value: int) -> bytes:
    """In the shortest of a charstring's three forms."""
    if abs(value) <= 107:
        return bytes((value + 139,))
    if abs(value) <= 1131:
        return struct.pack(">H", ((247 if value > 0 else 251) << 8) + abs(value) - 108)
    return struct.pack(">Bh", _TWO_BYTES, value)
