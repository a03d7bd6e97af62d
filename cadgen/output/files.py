"""Replace a set of files all together, or not at all."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from cadgen.errors import OutputError

STAGING = ".cadgen-"
"""Prefix of the folder in which new files are completed before any old one is touched."""
_FULL = (errno.ENOSPC, errno.EDQUOT)


class NotReplaced(OutputError):
    """`trouble` is a sentence. It `is_one_file` that is at fault, or else the folder takes no file at all."""

    def __init__(self, trouble: str, is_one_file: bool) -> None:
        super().__init__(trouble, is_one_file)
        self.trouble, self.is_one_file = trouble, is_one_file

    def __str__(self) -> str:
        return f"{self.trouble} Nothing was replaced."


def replace_files(folder: Path, files: Mapping[str, bytes | Path], remove: Iterable[str] = ()) -> list[Path]:
    """Write (or move in) `files` and delete `remove`. On any failure, Ctrl-C included, the old files are put back."""
    target, staging, is_staged = folder, None, False
    replaced: list[tuple[Path, Path | None]] = []
    stale = [folder / name for name in remove if os.path.isfile(folder / name)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = _new_staging(folder)
        for index, (name, content) in enumerate(files.items()):
            target = folder / name
            if isinstance(content, Path):
                shutil.move(content, staging / str(index))
            else:
                (staging / str(index)).write_bytes(content)
        is_staged = True
        for index, target in enumerate(stale):
            replaced.append((target, _keep(target, staging / f"{index}.stale")))
            target.unlink()
        for index, name in enumerate(files):
            target = folder / name
            replaced.append((target, _keep(target, staging / f"{index}.old")))
            os.replace(staging / str(index), target)
    except BaseException as error:
        _restore(replaced)
        if isinstance(error, OSError):
            doing = "remove" if target in stale else "write"
            trouble = f"cannot {doing} {target}: {_advice(error)}."
            raise NotReplaced(trouble, is_staged and error.errno not in _FULL) from None
        raise
    finally:
        if staging:
            shutil.rmtree(staging, ignore_errors=True)
    return [folder / name for name in files]


def _new_staging(folder: Path) -> Path:
    """An ordinary folder. One from `mkdtemp` is its owner's alone, and on Windows so is each file moved out of it."""
    staging = folder / f"{STAGING}{secrets.token_hex(8)}"
    staging.mkdir()
    return staging


def _keep(file: Path, copy: Path) -> Path | None:
    if not file.exists():
        return None
    try:
        os.link(file, copy)
    except OSError:  # Not every file system has hard links.
        shutil.copyfile(file, copy)
    return copy


def _restore(replaced: list[tuple[Path, Path | None]]) -> None:
    for file, copy in reversed(replaced):
        with suppress(OSError):  # The file that could not be replaced is still the old one.
            if copy:
                os.replace(copy, file)
            else:
                file.unlink()


def _advice(error: OSError) -> str:
    if error.errno in _FULL:
        return "the disk is full; free some space or choose another folder with -o"
    if isinstance(error, PermissionError):
        return "it is locked or read-only; close it in CAD or choose another folder with -o"
    return f"{(error.strerror or str(error)).lower()}; choose another folder with -o"
