"""A CSV with one design a row, as spreadsheets save it."""

from __future__ import annotations

import re
from pathlib import Path

from cadgen.config.paths import advice_on, is_known, parse_path
from cadgen.config.source import Data
from cadgen.config.spreadsheet import Spreadsheet, read_spreadsheet
from cadgen.config.text import plain
from cadgen.errors import InputError, Key
from cadgen.frozen import frozen

MOST_MEGABYTES = 10
_SHORT_NAMES: dict[Key, Key] = {("number",): ("drawing", "number"), ("title",): ("drawing", "title")}
_LIST_CELLS = ("lane_use", "vehicles", "obstacle_layers")


@frozen
class Row:
    """An empty cell leaves its key as it was, and has no value here."""

    line: int
    values: dict[Key, object]


def read_rows(path: Path, base: Data) -> tuple[list[Key], list[Row]]:
    """The columns and the rows. A title, empty rows, empty columns and remarks are passed over."""
    advice = "name each column by a config key, such as major.speed"
    sheet = read_spreadsheet(path, MOST_MEGABYTES, lambda name: is_known(_column(name, base)), advice)
    columns = {index: _column(name, base) for index, name in sheet.columns.items()}
    usual = "write one such as major.speed, or start it with # to pass over it"
    faults = [
        sheet.fault(f'the column "{sheet.columns[index]}" is not a config key; {advice_on(key, usual)}')
        for index, key in columns.items()
        if not is_known(key)
    ]
    if len(set(columns.values())) < len(columns):
        faults.append(sheet.fault("a column is given twice; keep one"))
    rows = []
    for line, cells in sheet.records:
        values = {}
        for index, cell in sheet.filled(cells):
            try:
                sheet.check_column(index, cell)
                values[columns[index]] = _value(columns[index], cell, sheet)
            except ValueError as error:
                faults.append(sheet.fault(str(error), line))
        rows.append(Row(line, values))
    if faults or not rows:
        raise InputError(*faults[:50] or [sheet.fault("there is no design under the header; add a row")])
    return list(columns.values()), rows


def _column(name: str, base: Data) -> Key:
    key = parse_path(re.sub(r"\s*\([^()]*\)\s*$", "", plain(name)), base)  # A unit may follow in brackets.
    return _SHORT_NAMES.get(key, key)


def _value(key: Key, cell: str, sheet: Spreadsheet) -> object:
    if key[0] in ("drawing", "layers", "extends") or key[-1] == "name":
        return cell
    if key[-1] in _LIST_CELLS:
        return re.findall(r"[^\s|,;]+", cell)
    return sheet.with_point(cell)
