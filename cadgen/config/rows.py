"""A CSV with one design a row, as spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from cadgen.config.paths import is_known, parse_path
from cadgen.config.source import Data
from cadgen.config.text import decode, plain, read_bytes
from cadgen.errors import Fault, InputError, Key

MOST_MEGABYTES = 10
_HEADER_WITHIN = 20
_SHORT_NAMES: dict[Key, Key] = {("number",): ("drawing", "number"), ("title",): ("drawing", "title")}
_LIST_CELLS = ("lane_use", "vehicles", "obstacle_layers")
_REMARKS = re.compile(r"#|(remarks?|notes?|comments?|no\.?|备注|说明|序号)$", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"([-+]?\d+),(\d+)(\s*\D*)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?(\s*\D*)")


@dataclass(frozen=True)
class Row:
    """An empty cell leaves its key as it was, and has no value here."""

    line: int
    values: dict[Key, object]


def read_rows(path: Path, base: Data) -> tuple[list[Key], list[Row]]:
    """The columns and the rows. A title, empty rows, empty columns and remarks are passed over."""
    text = decode(read_bytes(path, MOST_MEGABYTES), str(path))
    delimiter, header_line, names = _header(text, path, base)
    remarks = {index for index, name in enumerate(names) if _REMARKS.match(plain(name).strip())}
    columns = {index: _column(name, base) for index, name in enumerate(names) if name.strip() and index not in remarks}
    faults = [
        Fault(
            f'the column "{names[index].strip()}" is not a config key; write one such as major.speed, or start it '
            f"with # to pass over it",
            (),
            str(path),
            header_line,
        )
        for index, key in columns.items()
        if not is_known(key)
    ]
    if len(set(columns.values())) < len(columns):
        faults.append(Fault("a column is given twice; keep one", (), str(path), header_line))
    lines = [
        (line, cells)
        for line, cells in _records(text, delimiter, path)
        if line > header_line and any(map(str.strip, cells))
    ]
    lines = [(line, cells) for line, cells in lines if cells != names]
    commas = any(_DECIMAL_COMMA.fullmatch(cell.strip()) for _, cells in lines for cell in cells)
    rows = []
    for line, cells in lines:
        values = {}
        for index, cell in (
            (index, cell.strip()) for index, cell in enumerate(cells) if cell.strip() and index not in remarks
        ):
            try:
                if index not in columns:
                    raise ValueError(
                        f'"{cell[:30]}" has no column above it; if a number was split at its comma, put it in quotes'
                    )
                values[columns[index]] = _value(columns[index], cell, delimiter, commas)
            except ValueError as error:
                faults.append(Fault(str(error), (), str(path), line))
        rows.append(Row(line, values))
    if faults or not rows:
        raise InputError(
            *faults[:50] or [Fault("there is no design under the header; add a row", (), str(path), header_line)]
        )
    return list(columns.values()), rows


def _column(name: str, base: Data) -> Key:
    key = parse_path(re.sub(r"\s*\([^()]*\)\s*$", "", plain(name)), base)  # A unit may follow in brackets.
    return _SHORT_NAMES.get(key, key)


def _records(text: str, delimiter: str, path: Path) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, cells) for cells in reader]
    except csv.Error as error:
        raise InputError(
            Fault(f"cannot be read as CSV ({error}); save it again as CSV", (), str(path), reader.line_num)
        ) from None


def _header(text: str, path: Path, base: Data) -> tuple[str, int, list[str]]:
    """The delimiter and the line that give the most config keys."""
    head = "\n".join(text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN])
    tried = [(delimiter, line, cells) for delimiter in ",;\t|，" for line, cells in _records(head, delimiter, path)]
    known = [sum(is_known(_column(cell, base)) for cell in cells[:200]) for _, _, cells in tried]
    if not any(known):
        raise InputError(
            Fault("no header was found; name each column by a config key, such as major.speed", (), str(path), 1)
        )
    return tried[known.index(max(known))]


def _value(key: Key, cell: str, delimiter: str, commas: bool) -> object:
    if key[0] in ("drawing", "layers", "extends") or key[-1] == "name":
        return cell
    if key[-1] in _LIST_CELLS:
        return re.findall(r"[^\s|,;]+", cell)
    if commas and delimiter != "," and _GROUPED.fullmatch(cell):
        raise ValueError(f'"{cell}" is ambiguous in a file with decimal commas; remove the thousands separator')
    if (number := _DECIMAL_COMMA.fullmatch(cell)) and (delimiter == ";" or len(number[2]) != 3):
        return f"{number[1]}.{number[2]}{number[3]}"
    return cell
