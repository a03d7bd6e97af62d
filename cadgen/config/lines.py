"""The line on which each key of a valid TOML text stands, which `tomllib` does not tell."""

from __future__ import annotations

import re
from collections import deque

from cadgen.errors import Key

_TOKEN = re.compile(
    r"""\"\"\"(?:[^\\]|\\.)*?\"{3,5}|'''.*?'{3,5}|"(?:[^"\\]|\\.)*"|'[^']*'|[\[\]{}=,.\n]|[^\s\[\]{}=,."']+""",
    re.DOTALL,
)


def key_name(typed: str) -> str:
    """A key as the models spell it, whatever its case and separators."""
    return re.sub(r"[-\s]+", "_", typed.strip().lower())


def key_lines(text: str) -> dict[Key, int]:
    """The text must be free of comments.

    >>> key_lines('[[legs]]\\nname = "A"\\n[[legs]]\\n\\nName = "B"')["legs", 1, "name"]
    5
    """
    return _Scanner(text).scan()


class _Scanner:
    def __init__(self, text: str) -> None:
        self.tokens: deque[tuple[str, int]] = deque()
        self.found: dict[Key, int] = {}
        self.counts: dict[Key, int] = {}
        line = 1
        for token in _TOKEN.findall(text + "\n"):
            self.tokens.append((token, line))
            line += token.count("\n")

    def scan(self) -> dict[Key, int]:
        table: Key = ()
        while self.tokens:
            if self.take("["):
                table = self.header()
            elif not self.take("\n"):
                self.value(self.key(table, "="))
        return self.found

    def take(self, token: str) -> bool:
        return self.tokens[0][0] == token and bool(self.tokens.popleft())

    def header(self) -> Key:
        line, repeated = self.tokens[0][1], self.take("[")
        key = self.key((), "]")
        if repeated:
            self.take("]")
            self.counts[key] = self.counts.get(key, -1) + 1
            key = (*key, self.counts[key])
            self.found[key] = line
        return key

    def key(self, key: Key, end: str) -> Key:
        while not self.take(end):
            name, line = self.tokens.popleft()
            if name != ".":
                key = (*key, self.counts[key]) if key in self.counts else key
                key = (*key, key_name(name.strip("\"'")))
                self.found.setdefault(key, line)
        return key

    def value(self, key: Key) -> None:
        if self.take("["):
            index = 0
            while not self.take("]"):
                if self.take(","):
                    index += 1
                elif not self.take("\n"):
                    self.found[(*key, index)] = self.tokens[0][1]
                    self.value((*key, index))
        elif self.take("{"):
            while not self.take("}"):
                if not (self.take(",") or self.take("\n")):
                    self.value(self.key(key, "="))
        else:
            while self.tokens[0][0] not in (",", "]", "}", "\n"):
                self.tokens.popleft()
