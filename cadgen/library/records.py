"""What was built for each drawing, kept beside it so that a later run can tell whether it is still good."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from cadgen.config.source import Source, noting_files, read_source
from cadgen.config.text import FILE_KEYS
from cadgen.errors import InputError, Key
from cadgen.frozen import frozen

_SUFFIX = ".built"


@frozen
class Entry:
    """`status` is the verdict, or "impossible". `files` holds the digest of each file by name."""

    number: str
    stem: str
    fingerprint: str
    status: str
    reason: str = ""
    thumbnail: str = ""
    files: Mapping[str, str] = field(default_factory=dict)

    def record(self) -> dict[str, bytes]:
        return {record_name(self.stem): json.dumps(asdict(self), indent=1).encode()}

    def is_whole(self, folder: Path) -> bool:
        return are_whole(folder, self.files)


class Unwritten(Entry):
    """A drawing whose files could not be brought up to date, for its `reason`. No record is kept of it."""


def record_name(stem: str) -> str:
    return f".{stem}{_SUFFIX}"


def recorded_stems(folder: Path) -> list[str]:
    return [record.name[1 : -len(_SUFFIX)] for record in sorted(folder.glob(record_name("*")))]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def digests_of(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: digest(content) for name, content in files.items()}


def are_whole(folder: Path, digests: Mapping[str, str]) -> bool:
    try:
        return all(digest((folder / name).read_bytes()) == known for name, known in digests.items())
    except OSError:
        return False


def read_entry(folder: Path, stem: str) -> Entry | None:
    try:
        entry = Entry(**json.loads((folder / record_name(stem)).read_bytes()))
        return entry if all(Path(name).name == name for name in entry.files) else None
    except (OSError, ValueError, TypeError):
        return None


def fingerprint(source: Source, formats: Collection[str]) -> str:
    """Changes with the config, with any file that it names, with the formats, and with cadgen itself."""
    named = []
    for key, name in _named_files(source.data, ()):
        with suppress(InputError, OSError):
            file = source.file_named(key, name)
            inherited = _inherited(file, file.stat().st_mtime_ns) if key == ("standard", "file") else ()
            named += [_file_digest(one, one.stat().st_mtime_ns) for one in (file, *inherited)]
    return digest(json.dumps([_program(), sorted(formats), source.data, named], sort_keys=True, default=str).encode())


def _named_files(value: Any, key: Key) -> Iterator[tuple[Key, str]]:
    if isinstance(value, dict | list):
        for part, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _named_files(item, (*key, part))
    elif isinstance(value, str) and key[-1] in FILE_KEYS:
        yield key, value


@lru_cache(maxsize=32)
def _inherited(file: Path, changed: int) -> tuple[Path, ...]:
    """The files that a TOML file extends."""
    found: list[Path] = []
    with noting_files(found.append), suppress(InputError):
        read_source(file)
    return tuple(one for one in found if one.is_file())


@lru_cache(maxsize=32)
def _file_digest(file: Path, changed: int) -> str:
    return digest(file.read_bytes())


@cache
def _program() -> str:
    package = Path(__file__).parent.parent
    files = sorted(
        file
        for file in package.rglob("*")
        if file.suffix in (".py", ".toml", ".html") and file.parent.name != "examples"
    )
    return digest(b"".join(file.read_bytes() for file in files))
