"""A config as typed: its data, with what it inherits merged in, and where each key came from."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import field, replace
from pathlib import Path
from typing import Any

from cadgen.config.lines import key_lines, key_name
from cadgen.config.text import decode, read_bytes, tidy_toml
from cadgen.errors import Fault, InputError, Key, dotted
from cadgen.frozen import frozen

MOST_MEGABYTES = 1
MOST_NESTING = 12
MOST_EXTENDS = 8
MOST_SYNTAX_FAULTS = 10

Data = dict[str, Any]

_listeners: list[Callable[[Path], None]] = []


@contextmanager
def noting_files(listener: Callable[[Path], None]) -> Iterator[None]:
    """Tell `listener` of each file that a config names, before it is read and whether or not it is there."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


@frozen
class Source:
    path: Path
    data: Data = field(repr=False)
    places: Mapping[Key, tuple[Path, int | None]] = field(repr=False)

    def place(self, key: Key) -> tuple[Path, int | None]:
        """The file and line of a key, or of the nearest table above it that was typed."""
        key = tuple(key_name(part) if isinstance(part, str) else part for part in key)
        while key and key not in self.places:
            key = key[:-1]
        return self.places.get(key, (self.path, 1))

    def error(self, faults: Iterable[Fault]) -> InputError:
        """The faults, each with its file and line, in reading order."""
        placed = []
        for fault in faults:
            file, line = self.place(fault.key)
            placed.append(fault if fault.file else replace(fault, file=str(file), line=line))
        return InputError(*sorted(dict.fromkeys(placed), key=lambda fault: (fault.file, fault.line or 0)))

    def file_named(self, key: Key, name: str) -> Path:
        """The file that a key names, relative to the file in which the key stands."""
        path = self.place(key)[0].parent / name.replace("\\", "/")
        for listener in _listeners:
            listener(path)
        try:
            if path.is_file():
                return path
        except OSError:
            pass  # A name too long for the system names no file either.
        raise self.error([Fault(f"{dotted(key)}: there is no file {path}; paths start at this file's folder", key)])

    def over(self, parent: Source) -> Source:
        """This source laid over another: tables merge key by key, and anything else is replaced."""
        return Source(self.path, _merged(parent.data, self.data), {**parent.places, **self.places})


def read_source(path: Path, heirs: tuple[Path, ...] = ()) -> Source:
    text = tidy_toml(decode(read_bytes(path, MOST_MEGABYTES), str(path)))
    typed = _parse(text, str(path))
    source = Source(path, {}, {key: (path, line) for key, line in key_lines(text).items()})
    source = replace(source, data=_named(typed, (), source))
    parent = source.data.pop("extends", None)
    if parent is None:
        return source
    if not isinstance(parent, str):
        raise source.error([Fault('extends must name one file, such as "office.toml"', ("extends",))])
    file, chain = source.file_named(("extends",), parent), (*heirs, path.resolve())
    if file.resolve() in chain:
        names = " > ".join(link.name for link in (*chain, file))
        raise source.error([Fault(f"extends goes round in a cycle ({names}); remove one link", ("extends",))])
    if len(chain) > MOST_EXTENDS:
        raise source.error([Fault(f"extends is over the limit of {MOST_EXTENDS} files deep; merge some", ("extends",))])
    return source.over(read_source(file, chain))


def _parse(text: str, file: str) -> Data:
    """Parse, setting each faulty line aside in turn so that one run reports them all."""
    lines = text.split("\n")
    faults: list[Fault] = []
    while len(faults) < MOST_SYNTAX_FAULTS:
        try:
            data = tomllib.loads("\n".join(lines))
        except RecursionError:
            faults.append(Fault(f"values nest over the limit of {MOST_NESTING} levels; flatten them", (), file, 1))
            break
        except ValueError as error:
            found = re.search(r"at line (\d+)", str(error))
            number = int(found[1]) if found else len(text.rstrip().split("\n"))
            typed, lines[number - 1] = lines[number - 1].strip(), ""
            faults.append(Fault(_syntax_advice(typed, str(error).split(" (at ")[0]), (), file, number))
            if not found or not re.fullmatch(r"[^\[\]{}]*=[^\[\]{}]*", typed):
                break
        else:
            if not faults:
                return data
            break
    raise InputError(*faults)


def _syntax_advice(line: str, problem: str) -> str:
    key, equals, value = (part.strip() for part in line[:80].partition("="))
    if "overwrite" in problem or "twice" in problem:
        return f"{key} is given twice; keep one" + (", or write [[...]] for a list" if not equals else "")
    if re.fullmatch(r"-?\d+,\d+", value):
        return f"{key} = {value} has a comma; write decimals with a point, and no thousands separator"
    if equals and value and value[0] not in "\"'[{":
        return f'{key} = {value} is not a plain number; put it in quotes: {key} = "{value}"'
    return f"cannot read `{line[:80]}` ({problem[:80].lower()}); write key = value or [table], and close each quote"


def _named(value: Any, key: Key, source: Source) -> Any:
    if len(key) > MOST_NESTING:
        raise source.error([Fault(f"{key[0]} nests over the limit of {MOST_NESTING} levels; flatten it", key)])
    if isinstance(value, list):
        return [_named(item, (*key, index), source) for index, item in enumerate(value)]
    if not isinstance(value, dict):
        return value
    table = {}
    for typed, item in value.items():
        # A title-block label is the user's own text, and a swept path may hold a leg's name.
        if (name := typed if key == ("drawing", "fields") or key[:1] == ("sweep",) else key_name(typed)) in table:
            raise source.error(
                [Fault(f"{dotted((*key, name))} is given twice, in two spellings; keep one", (*key, name))]
            )
        table[name] = _named(item, (*key, name), source)
    return table


def _merged(parent: Data, child: Data) -> Data:
    tables = (key for key in child if isinstance(child[key], dict) and isinstance(parent.get(key), dict))
    return parent | child | {key: _merged(parent[key], child[key]) for key in tables}
