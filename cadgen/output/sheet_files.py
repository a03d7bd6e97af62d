"""The files that are made from a design's sheets alone, and their names."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from cadgen.cores import across_cores
from cadgen.drawing.shapes import Sheet
from cadgen.frozen import frozen
from cadgen.output.dxf import sheet_dxf
from cadgen.output.pens import Pens

_LIBRECAD_REACH = 1e7
"""LibreCAD plots a blank page this far from the origin, so the general plan is then also written near it."""


@frozen
class SheetSet:
    """`origin` is the true position of the plan's origin, which the first sheet alone has added to its own."""

    name: str
    title: str
    sheets: Sequence[Sheet]
    pens: Pens
    origin: complex


def sheet_files(drawing: SheetSet, formats: Collection[str]) -> dict[str, bytes]:
    """A DXF of each sheet, and those of SVG, PNG and PDF that are among the formats."""
    files, pens = _dxfs(drawing), drawing.pens
    if "svg" in formats:
        from cadgen.output.svg import svg

        files |= _each_sheet(drawing, "svg", lambda sheet: svg(sheet.shapes, pens, sheet.size).encode())
    if "png" in formats:
        from cadgen.output.plot import png

        files |= _each_sheet(drawing, "png", lambda sheet: png(sheet, pens))
    if "pdf" in formats:
        from cadgen.output.pdf.document import pdf
        from cadgen.output.pdf.page import pdf_page

        pages = across_cores(lambda sheet: pdf_page(sheet, pens), drawing.sheets)
        files[f"{drawing.name}.pdf"] = pdf(pages, drawing.title)
    return files


def _dxfs(drawing: SheetSet) -> dict[str, bytes]:
    def stamped(sheet: Sheet) -> bytes:
        return stamp(drawing.name) + sheet_dxf(sheet, drawing.pens)

    files, first = _each_sheet(drawing, "dxf", stamped), drawing.sheets[0]
    if abs(first.origin) > _LIBRECAD_REACH:
        files[f"{drawing.name}-01.dxf"] = stamped(replace(first, origin=first.origin - drawing.origin))
    return files


def _each_sheet(drawing: SheetSet, suffix: str, write: Callable[[Sheet], bytes]) -> dict[str, bytes]:
    name, files = drawing.name, enumerate(across_cores(write, drawing.sheets), 1)
    return {f"{name}.{suffix}" if number == 1 else f"{name}-{number:02d}.{suffix}": data for number, data in files}


def stamp(name: str) -> bytes:
    """A DXF comment that marks a sheet as one of a design's set. CAD drops it on saving, which protects edits."""
    return f"999\ncadgen set {hashlib.sha256(name.encode(errors='replace')).hexdigest()[:12]}\n".encode()


def sheets_on_disk(folder: Path, name: str) -> Iterator[str]:
    """The names that an earlier build may have written: its set file, and each format of its numbered sheets."""
    mark = stamp(name)
    with suppress(OSError), (folder / f"{name}-set.dxf").open("rb") as file:
        yield from [f"{name}-set.dxf"] if file.read(len(mark)) == mark else []
    for number in count(1):
        try:
            with (folder / f"{name}-{number:02d}.dxf").open("rb") as file:
                if file.read(len(mark)) == mark:
                    yield from (f"{name}-{number:02d}.{suffix}" for suffix in ("dxf", "png", "svg"))
        except OSError:
            if number > 1:
                return
