"""One of a road's CSVs, read into rows as if those had been typed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from cadgen.config.faults import shown, validate
from cadgen.config.keys.alignment import MOST_ELEMENTS, MOST_POINTS, MOST_PROFILE_POINTS, RowKeys
from cadgen.config.spreadsheet import Spreadsheet, read_spreadsheet
from cadgen.config.tables.cells import is_total, is_unit, read_cell
from cadgen.config.tables.headings import is_bare_axis, meaning, meanings, other_unit
from cadgen.config.tables.rows import MODELS, Cells, is_signed, joined_elements, split
from cadgen.errors import Fault, InputError
from cadgen.frozen import frozen
from cadgen.words import Phrase, say

MOST_MEGABYTES = 1
_MOST_ROWS = {"points": MOST_POINTS, "elements": MOST_ELEMENTS, "profile": MOST_PROFILE_POINTS}
_MOST_FAULTS = 20
_NEEDED = {"points": ("north", "east"), "elements": (), "profile": ("chainage", "height")}
_USUAL = {
    "points": "north, east, radius and spiral (北坐标, 东坐标, 半径, 缓和曲线长)",
    "elements": "length, start radius, end radius and turn (长度, 起点半径, 终点半径, 转向)",
    "profile": "chainage, height and radius (桩号, 高程, 竖曲线半径)",
}


@frozen
class RoadTable:
    """Each row has its keys, its line in the file, and the figures in it that follow from the keys."""

    path: Path
    rows: list[RowKeys]
    lines: list[int]
    figures: list[Cells]
    headings: Mapping[str, str]
    """As the file writes them, by what they mean."""
    unknown: list[str]
    """The headings of the columns that hold something and are not read."""
    conventions: list[Phrase]
    """What was assumed in reading it."""


def read_table(path: Path, table: str) -> RoadTable:
    """`table` is points, elements or profile. Raises InputError with the file and line of each fault."""
    advice = f"name the columns {_USUAL[table]}"
    sheet = read_spreadsheet(path, MOST_MEGABYTES, lambda name: bool(meaning(name, table)), advice, stacked=True)
    names = meanings(sheet.columns, table)
    _refuse(list(_header_faults(sheet, names, table)))
    lines, cells = _cells(sheet, names)
    cells = joined_elements(cells) if table == "elements" else cells
    if len(cells) > _MOST_ROWS[table]:
        problem = f"the table has {len(cells)} rows, over the limit of {_MOST_ROWS[table]}"
        _refuse([sheet.fault(f"{problem}; give a shorter piece of the road", lines[_MOST_ROWS[table]])])
    signed = table == "elements" and is_signed(cells)
    rows, figures, faults = [], [], []
    for index, (line, own) in enumerate(zip(lines, cells, strict=False)):
        try:
            keys, rest = split(table, own, is_end=index in (0, len(cells) - 1), signed=signed)
        except ValueError as error:
            faults.append(sheet.fault(str(error), line))
            continue
        row, wrong = validate(MODELS[table], keys)
        faults += [replace(fault, key=(), file=str(path), line=line) for fault in wrong]
        if row:
            row.mark_from_csv()
            rows.append(row)
            figures.append(rest)
    _refuse(faults)
    headings = {name: " ".join(sheet.columns[index].split()) for index, name in names.items()}
    used = {index for _, record in sheet.records for index, _ in sheet.filled(record)}
    unknown = [" ".join(name.split())[:40] for index, name in sheet.columns.items() if index in used - set(names)]
    conventions = [say("X is taken as north, and Y as east.")] if is_bare_axis(headings.get("north", "")) else []
    conventions += [say("A negative radius is taken to turn left.")] if signed else []
    return RoadTable(path, rows, lines[: len(rows)], figures, headings, unknown, conventions)


def _refuse(faults: list[Fault]) -> None:
    if faults:
        raise InputError(*faults[:_MOST_FAULTS])


def _header_faults(sheet: Spreadsheet, names: Mapping[int, str], table: str) -> Iterator[Fault]:
    for name in _NEEDED[table]:
        if name not in names.values():
            yield sheet.fault(f"no column gives the {name}; name the columns {_USUAL[table]}")
    first: dict[str, int] = {}
    for index, name in names.items():
        heading = sheet.columns[index]
        if first.setdefault(name, index) != index and name != "name":
            problem = f'the columns "{sheet.columns[first[name]]}" and "{heading}" both give the {name}'
            yield sheet.fault(f"{problem}; rename one, or start it with # to pass over it")
        if unit := other_unit(heading):
            yield sheet.fault(f'the column "{heading}" is in {unit}; give metres, and degrees as 72.5 or 72°30\'00"')


def _cells(sheet: Spreadsheet, names: Mapping[int, str]) -> tuple[list[int], list[Cells]]:
    """The line and the values of each row. A row of units, of totals or of remarks alone is passed over."""
    lines, rows, faults = [], [], []
    for line, record in sheet.records:
        filled = dict(sheet.filled(record))
        if all(map(is_unit, filled.values())) or is_total(next(iter(filled.values()))):
            continue
        row: Cells = {}
        for index, cell in filled.items():
            try:
                sheet.check_column(index, cell)
                row |= read_cell(names[index], cell, sheet) if index in names else {}
            except ValueError as error:
                is_whole = str(error).startswith('"')
                message = str(error) if is_whole else f"{sheet.columns[index]} = {shown(cell)} {error}"
                faults.append(sheet.fault(message, line))
        lines.append(line)
        rows.append(row)
    _refuse(faults or ([] if rows else [sheet.fault("there is no row under the header; add the road's")]))
    return lines, rows
