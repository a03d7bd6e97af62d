"""The fonts in a PDF: only the glyphs that it uses, and the table by which a reader turns them back into text.

A character's code depends on nothing but the character, so pages are made apart and still share their fonts.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from string import ascii_uppercase

from cadgen.output.glyphs import Glyph, glyph
from cadgen.output.pdf.cff import BOX, CODES, UNITS, compact_font
from cadgen.output.pdf.objects import Objects, numbers, utf16

_MOST_IN_A_LIST, _LONGEST_NAME = 100, 63
"""The formats' own limits, on the pairs in one list of a CMap and on a font's name."""
_TO_UNICODE = """/CIDInit /ProcSet findresource begin
12 dict begin
begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def
/CMapType 2 def
1 begincodespacerange
<0000> <ffff>
endcodespacerange
{}endcmap
CMapName currentdict /CMap defineresource pop
end
end
"""


def coded(character: str, font: Path | None) -> tuple[str, int]:
    """The name by which a page calls the character's font, and its code there. Unicode needs several such fonts."""
    block, place = divmod(ord(character), CODES - 1)
    face = re.sub(r"[^A-Za-z0-9-]", "", glyph(character, font).face)[:_LONGEST_NAME] or "Unnamed"
    return f"{face}.{block}", place + 1


def decoded(name: str, code: int) -> str:
    return chr(int(name.rpartition(".")[2]) * (CODES - 1) + code - 1)


def embed(objects: Objects, characters: Iterable[str], font: Path | None) -> str:
    """The entries of a page's dictionary of fonts."""
    fonts: dict[str, dict[int, Glyph]] = {}
    for character in sorted(characters):
        name, code = coded(character, font)
        fonts.setdefault(name, {})[code] = glyph(character, font)
    return "".join(f"/{name} {_subset(objects, name, glyphs)}" for name, glyphs in fonts.items())


def _subset(objects: Objects, name: str, glyphs: Mapping[int, Glyph]) -> str:
    face = name.rpartition(".")[0]
    program = compact_font(face, glyphs)
    tagged = f"{_subset_tag(program)}+{face}"
    descriptor = objects.put(
        f"/Type/FontDescriptor/FontName/{tagged}/Flags 4/FontBBox[{numbers(*BOX)}]/ItalicAngle 0/StemV 80"
        f"/Ascent 800/Descent -200/CapHeight {numbers(UNITS)}"
        f"/FontFile3 {objects.stream(program, '/Subtype/CIDFontType0C')}"
    )
    widths = "".join(f"{code}[{numbers(own.advance * UNITS, places=1)}]" for code, own in glyphs.items())
    descendant = objects.put(
        f"/Type/Font/Subtype/CIDFontType0/BaseFont/{tagged}/FontDescriptor {descriptor}/W[{widths}]"
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
    )
    return objects.put(
        f"/Type/Font/Subtype/Type0/BaseFont/{tagged}/Encoding/Identity-H/DescendantFonts[{descendant}]"
        f"/ToUnicode {objects.stream(_to_unicode(name, glyphs))}"
    )


def _subset_tag(program: bytes) -> str:
    """The six capitals by which a reader tells two subsets of one font apart."""
    return "".join(ascii_uppercase[byte % 26] for byte in hashlib.sha256(program).digest()[:6])


def _to_unicode(name: str, codes: Iterable[int]) -> bytes:
    pairs = [f"<{code:04x}> <{utf16(decoded(name, code))}>\n" for code in codes]
    lists = (pairs[start : start + _MOST_IN_A_LIST] for start in range(0, len(pairs), _MOST_IN_A_LIST))
    return _TO_UNICODE.format("".join(f"{len(own)} beginbfchar\n{''.join(own)}endbfchar\n" for own in lists)).encode()
