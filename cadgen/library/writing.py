"""Writing into a library's folder, where one locked file must not cost the rest.

Each function gives its troubles, as sentences, and raises only if the folder takes no file at all.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

from cadgen.errors import OutputError
from cadgen.library.records import digest, read_entry, record_name
from cadgen.output.files import NotReplaced, replace_files

_STOPPED = "The library is unfinished, and its index is not up to date. What was built is kept: run again to finish."


def write_files(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """All of them or none. Raises OutputError if the disk is full or the folder is read-only."""
    try:
        replace_files(folder, files)
    except NotReplaced as error:
        if not error.is_one_file:
            raise OutputError(f"{error.trouble}\n{_STOPPED}") from None
        return [error.trouble]
    return []


def remove_drawing(folder: Path, stem: str) -> list[str]:
    """Its record stays as long as any file is locked, so that the next run tries again."""
    troubles = remove_recorded(folder, stem)
    if not troubles and read_entry(folder, stem):
        with suppress(OSError):  # A record without its files does no harm.
            (folder / record_name(stem)).unlink()
    return troubles


def remove_recorded(folder: Path, stem: str, kept: Collection[str] = ()) -> list[str]:
    """The files in a record, but for those `kept`, and those that have since been edited or become another's."""
    entry, troubles = read_entry(folder, stem), []
    for name, known in entry.files.items() if entry else ():
        file = folder / name
        try:
            if name not in kept and file.is_file() and digest(file.read_bytes()) == known:
                file.unlink()
        except OSError:
            troubles.append(f"cannot remove {file}, which is out of date: it is locked or read-only; close it in CAD.")
    return troubles
