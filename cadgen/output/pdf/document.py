"""Pages bound into one PDF, with their fonts and bookmarks."""

from __future__ import annotations

import io
import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from cadgen.frozen import frozen
from cadgen.output.pdf.objects import Objects, numbers, string
from cadgen.output.pdf.page import PdfPage
from cadgen.output.pdf.typefaces import decoded, embed


@frozen
class _Bookmark:
    """`page` counts from 0."""

    title: str
    page: int
    under: Sequence[_Bookmark] = ()


def pdf(pages: Sequence[PdfPage], title: str) -> bytes:
    """One set, with a bookmark for each sheet."""
    return _file(pages, _sheet_marks(pages, 0), f"/Title{string(title)}")


def bound_pdf(sets: Iterable[tuple[str, Sequence[PdfPage]]]) -> bytes:
    """Named sets, which share their fonts. Each has a bookmark, with those of its sheets under it."""
    pages: list[PdfPage] = []
    marks = []
    for name, own in sets:
        marks.append(_Bookmark(name, len(pages), _sheet_marks(own, len(pages))))
        pages += own
    return _file(pages, marks, "")


def pages_of(data: bytes, font: Path | None) -> list[PdfPage]:
    """The pages of a file that `pdf` wrote with this font. Each lists the characters of them all."""
    from pypdf import PdfReader

    reader: Any = PdfReader(io.BytesIO(data))
    characters = frozenset(
        decoded(name, code)
        for name, own in reader.pages[0]["/Resources"]["/Font"].items()
        for code in own["/DescendantFonts"][0]["/W"][::2]
    )
    return [
        PdfPage(
            mark.title.partition(" ")[2],
            complex(page.mediabox.width, page.mediabox.height),
            zlib.compress(page["/Contents"].get_data()),
            characters,
            font,
        )
        for page, mark in zip(reader.pages, reader.outline, strict=True)
    ]


def _sheet_marks(pages: Sequence[PdfPage], first: int) -> list[_Bookmark]:
    return [_Bookmark(f"{index + 1} {page.title}", first + index) for index, page in enumerate(pages)]


def _file(pages: Sequence[PdfPage], marks: Sequence[_Bookmark], about: str) -> bytes:
    objects, used = Objects(), dict[Path | None, set[str]]()
    tree, outline = objects.reserve(), objects.reserve()
    for page in pages:
        used.setdefault(page.font, set()).update(page.characters)
    resources = {font: objects.put(f"/Font<<{embed(objects, own, font)}>>") for font, own in used.items()}
    leaves = [
        objects.put(
            f"/Type/Page/Parent {tree}/MediaBox[0 0 {numbers(page.size.real, page.size.imag)}]"
            f"/Resources {resources[page.font]}/Contents {objects.deflated(page.content)}"
        )
        for page in pages
    ]
    objects.put(f"/Type/Pages/Kids[{' '.join(leaves)}]/Count {len(leaves)}", tree)
    objects.put(f"/Type/Outlines{_bookmarks(objects, marks, outline, leaves)}/Count {len(marks)}", outline)
    catalogue = objects.put(
        f"/Type/Catalog/Pages {tree}/Outlines {outline}/PageMode/UseOutlines/ViewerPreferences<</PrintScaling/None>>"
    )
    return objects.file(catalogue, objects.put(f"{about}/Creator(cadgen)"))


def _bookmarks(objects: Objects, marks: Sequence[_Bookmark], parent: str, leaves: Sequence[str]) -> str:
    """Gives the entries by which their parent finds them. Those under them start folded away."""
    own = [objects.reserve() for _ in marks]
    for index, mark in enumerate(marks):
        entries = f"/Title{string(mark.title)}/Parent {parent}/Dest[{leaves[mark.page]}/Fit]"
        if index:
            entries += f"/Prev {own[index - 1]}"
        if index + 1 < len(own):
            entries += f"/Next {own[index + 1]}"
        if mark.under:
            entries += f"{_bookmarks(objects, mark.under, own[index], leaves)}/Count {-len(mark.under)}"
        objects.put(entries, own[index])
    return f"/First {own[0]}/Last {own[-1]}"
