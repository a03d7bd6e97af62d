"""The index of a library, as a page and as a table."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.errors import dotted
from cadgen.library.records import Entry
from cadgen.library.sweep import Sweep, as_text
from cadgen.output.pages import page
from cadgen.output.schedules import csv_bytes
from cadgen.views.verdicts import STATUS
from cadgen.words import Words, say

_VERDICTS = {**STATUS, "impossible": say("impossible")}
_WORDS = {"shown": say("Drawings shown:"), "search": say("Search"), "all": say("all")}


def index_files(sweep: Sweep, entries: Sequence[Entry], bound: Sequence[str], language: str) -> dict[str, bytes]:
    names = [dotted(column) for column in sweep.columns]
    table = [[as_text(variant.values.get(column, "")) for column in sweep.columns] for variant in sweep.variants]
    rows = [
        [entry.number, *values, entry.status, entry.reason, next(iter(entry.files), "")]
        for entry, values in zip(entries, table, strict=True)
    ]
    statuses = [status for status in _VERDICTS if any(entry.status == status for entry in entries)]
    choices = [
        {value: place for place, value in enumerate(dict.fromkeys(column))} for column in zip(*table, strict=True)
    ]
    filters: list[tuple[Words, Sequence[Words]]] = [(say("Verdict"), [_VERDICTS[status] for status in statuses])]
    filters += [(name, list(values)) for name, values in zip(names, choices, strict=True)]
    cards = [
        {
            "entry": entry,
            "verdict": _VERDICTS[entry.status],
            "parameters": [(name, value) for name, value in zip(names, values, strict=True) if value],
            "choices": [
                statuses.index(entry.status),
                *(places[value] for places, value in zip(choices, values, strict=True)),
            ],
            "links": [
                (name, name.removeprefix(entry.stem).lstrip(".-")) for name in entry.files if name != entry.thumbnail
            ],
        }
        for entry, values in zip(entries, table, strict=True)
    ]
    title = sweep.keys.title or sweep.base.path.stem
    html = page("index.html", language, None, title=title, words=_WORDS, filters=filters, cards=cards, bound=bound)
    return {
        "index.html": html.encode(errors="replace"),
        "index.csv": csv_bytes([["number", *names, "verdict", "reason", "file"], *rows]),
    }
