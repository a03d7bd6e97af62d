"""The one way through: a design is laid out, drawn, and turned into files. Each stage is imported when reached."""

from __future__ import annotations

import hashlib
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from cadgen.config.design import Design
from cadgen.errors import InputError, refuse
from cadgen.layouts.plan import Plan
from cadgen.results import results_of

FORMATS = ("pdf", "png", "svg")


def lay_out(design: Design) -> Plan:
    """Raises InputError, with file and line, for geometry that cannot exist."""
    try:
        if design.keys.kind == "intersection":
            from cadgen.layouts import intersection

            return intersection.lay_out(design.keys, design.standard)
        from cadgen.layouts import interchange

        return interchange.lay_out(design.keys, design.standard)
    except InputError as error:
        raise design.source.error(error.faults) from None


def chosen_formats(names: str | Iterable[str]) -> set[str]:
    """The formats in a list of names, each of which may hold several with commas between."""
    chosen = set(re.findall(r"[^\s,，]+", (names if isinstance(names, str) else ",".join(names)).lower()))
    if unknown := sorted(chosen - {*FORMATS, "dxf", "json"}):
        raise refuse(f"--with {', '.join(unknown)} is not a format; choose from {', '.join(FORMATS)}")
    return chosen


def render(design: Design, plan: Plan, formats: Collection[str]) -> dict[str, bytes]:
    """Every file of a design, by name."""
    from cadgen.drawing.paint import lay_paint
    from cadgen.drawing.sheets import draw_sheets, title_of
    from cadgen.output.dxf import sheet_dxf
    from cadgen.output.pens import Pens

    name, pens = design.name, Pens()
    sheets = draw_sheets(plan, lay_paint(plan.markings, design.standard), design.keys.drawing)
    stems = {name if number == 1 else f"{name}-{number:02d}": sheet for number, sheet in enumerate(sheets, 1)}
    files = {f"{stem}.dxf": _stamp(name) + sheet_dxf(sheet, pens) for stem, sheet in stems.items()}
    files[f"{name}.json"] = results_of(design, plan).to_json().encode()
    if "svg" in formats:
        from cadgen.output.svg import svg

        files |= {f"{stem}.svg": svg(sheet.shapes, pens, sheet.size).encode() for stem, sheet in stems.items()}
    if "png" in formats:
        from cadgen.output.plot import png

        files |= {f"{stem}.png": png(sheet, pens) for stem, sheet in stems.items()}
    if "pdf" in formats:
        from cadgen.output.plot import write_pdf

        write_pdf(((sheet, pens) for sheet in sheets), title_of(plan, design.keys.drawing), stream := io.BytesIO())
        files[f"{name}.pdf"] = stream.getvalue()
    return files


def write(folder: Path, names: Iterable[str], files: Mapping[str, bytes]) -> list[Path]:
    """Write the files of the designs called `names`, and remove the sheets that they no longer have."""
    from cadgen.output.files import replace_files

    stale = [file for name in names for file in _sheets_on_disk(folder, name) if f"{Path(file).stem}.dxf" not in files]
    return replace_files(folder, files, stale)


def _stamp(name: str) -> bytes:
    """A DXF comment that marks a sheet as one of a design's set. CAD drops it on saving, which protects edits."""
    return f"999\ncadgen set {hashlib.sha256(name.encode(errors='replace')).hexdigest()[:12]}\n".encode()


def _sheets_on_disk(folder: Path, name: str) -> Iterator[str]:
    stamp, number = _stamp(name), 2
    try:
        while True:
            with (folder / f"{name}-{number:02d}.dxf").open("rb") as file:
                if file.read(len(stamp)) == stamp:
                    yield from (f"{name}-{number:02d}.{suffix}" for suffix in ("dxf", "png", "svg"))
            number += 1
    except OSError:
        return
