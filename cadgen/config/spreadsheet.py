"""A CSV as spreadsheets save it: any encoding and delimiter, a title above the header, and decimal commas."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise, zip_longest
from pathlib import Path

from cadgen.config.text import decode, plain, read_bytes
from cadgen.errors import Fault, InputError
from cadgen.frozen import frozen

_HEADER_WITHIN = 20
_REMARKS = re.compile(r"#|(remarks?|notes?|comments?|no\.?|备注|说明|序号)$", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"([-+]?\d+),(\d+)(\s*\D*)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?(\s*\D*)")

Record = tuple[int, list[str]]
"""A line's number and its cells."""


@frozen
class Spreadsheet:
    """`records` are those under the header that hold anything."""

    path: Path
    delimiter: str
    header_line: int
    names: list[str]
    records: list[Record]

    @cached_property
    def columns(self) -> dict[int, str]:
        """The headings, by number, without those of remarks."""
        return {index: name.strip() for index, name in enumerate(self.names) if name.strip() and not _is_remark(name)}

    def filled(self, cells: list[str]) -> Iterator[tuple[int, str]]:
        """The cells that hold anything but a remark."""
        for index, cell in enumerate(cells):
            if cell.strip() and not (index < len(self.names) and _is_remark(self.names[index])):
                yield index, cell.strip()

    def check_column(self, index: int, cell: str) -> None:
        if index not in self.columns:
            raise ValueError(
                f'"{cell[:30]}" has no column above it; if a number was split at its comma, put it in quotes'
            )

    @cached_property
    def has_decimal_commas(self) -> bool:
        return any(_DECIMAL_COMMA.fullmatch(cell.strip()) for _, cells in self.records for cell in cells)

    @cached_property
    def has_sure_decimal_comma(self) -> bool:
        """Whether some comma cannot be marking thousands."""
        numbers = (_DECIMAL_COMMA.fullmatch(cell.strip()) for _, cells in self.records for cell in cells)
        return any(len(number[1].lstrip("+-")) > 3 or len(number[2]) != 3 for number in numbers if number)

    def with_point(self, cell: str) -> str:
        """A number's decimal comma as a point. Raises ValueError if a point might mark its thousands."""
        if self.has_decimal_commas and self.delimiter != "," and _GROUPED.fullmatch(cell):
            raise ValueError(f'"{cell}" is ambiguous in a file with decimal commas; remove the thousands separator')
        if (number := _DECIMAL_COMMA.fullmatch(cell)) and (self.delimiter == ";" or len(number[2]) != 3):
            return f"{number[1]}.{number[2]}{number[3]}"
        return cell

    def fault(self, message: str, line: int | None = None) -> Fault:
        return Fault(message, (), str(self.path), line or self.header_line)


def read_spreadsheet(
    path: Path, most_megabytes: int, is_known: Callable[[str], bool], advice: str, *, stacked: bool = False
) -> Spreadsheet:
    """The header is the line, under any delimiter, with the most known headings. A `stacked` one may take two lines."""
    text = decode(read_bytes(path, most_megabytes), str(path))
    head = "\n".join(text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN])
    tops = {delimiter: _records(head, delimiter, path) for delimiter in ",;\t|，"}
    tried = [(delimiter, *record) for delimiter, top in tops.items() for record in top]
    if stacked:
        tried += [(delimiter, *_stacked(*pair)) for delimiter, top in tops.items() for pair in pairwise(top)]
    known = [sum(map(is_known, cells[:200])) for _, _, cells in tried]
    if not any(known):
        raise InputError(Fault(f"no header was found; {advice}", (), str(path), 1))
    delimiter, header_line, names = tried[known.index(max(known))]
    records = [
        (line, cells)
        for line, cells in _records(text, delimiter, path)
        if line > header_line and any(map(str.strip, cells)) and cells != names
    ]
    return Spreadsheet(path, delimiter, header_line, names, records)


def _is_remark(name: str) -> bool:
    return bool(_REMARKS.match(plain(name).strip()))


def _stacked(upper: Record, lower: Record) -> Record:
    return lower[0], [low if low.strip() else high for high, low in zip_longest(upper[1], lower[1], fillvalue="")]


def _records(text: str, delimiter: str, path: Path) -> list[Record]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, cells) for cells in reader]
    except csv.Error as error:
        raise InputError(
            Fault(f"cannot be read as CSV ({error}); save it again as CSV", (), str(path), reader.line_num)
        ) from None
