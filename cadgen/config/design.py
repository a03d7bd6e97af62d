"""From a source to a valid design."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cadgen.config.between.interchange import interchange_faults
from cadgen.config.between.intersection import intersection_faults
from cadgen.config.faults import may_follow, shown, validate
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.keys.kinds import KINDS, Keys
from cadgen.config.keys.values import suggest
from cadgen.config.lines import key_name
from cadgen.config.overrides import standard_of
from cadgen.config.site.surroundings import Surroundings, read_surroundings
from cadgen.config.source import Source
from cadgen.config.tables.named import open_tables
from cadgen.config.text import plain
from cadgen.errors import Fault, dotted
from cadgen.standards import Standard


@dataclass(frozen=True)
class Design:
    """A valid config. `name` is what its files are called."""

    name: str
    keys: Keys
    standard: Standard
    surroundings: Surroundings = field(repr=False)
    source: Source

    def check_spared(self, folder: Path, names: Iterable[str]) -> None:
        """Raises InputError if writing these files would replace one that the design is read from."""
        written = [
            folder / name for name in names if name.endswith((".csv", ".xml", ".dxf")) and (folder / name).exists()
        ]
        inputs = {key: reading.file for key, reading in self.surroundings.readings.items()}
        if template := self.surroundings.template:
            inputs["drawing", "template"] = template.file
        if survey := self.keys.survey:
            inputs["survey", "dxf"] = self.source.file_named(("survey", "dxf"), survey.dxf)
        for where, road in self.keys.roads.items():
            if road.landxml:
                inputs[*where, "landxml"] = self.source.file_named((*where, "landxml"), road.landxml)
        for key, file in inputs.items():
            if file and file.exists() and any(map(file.samefile, written)):
                problem = f"{dotted(key)} is read from {file.name}, which this build would overwrite"
                raise self.source.error([Fault(f"{problem}; rename it, or build into another folder", key)])


def design_of(source: Source) -> Design:
    """Raises InputError with every fault found."""
    kind, faults = _kind(source)
    opened = open_tables(source, kind)
    source = opened.source
    keys, found = validate(KINDS[kind], opened.data | {"kind": kind})
    faults += found + opened.faults
    table = source.data.get("standard")
    standard, wrong = standard_of(source, table if isinstance(table, dict) else {})
    faults += wrong
    if keys is None or opened.faults:
        raise source.error(faults)
    around, unread = read_surroundings(keys, source, standard, opened.tables)
    if isinstance(keys, IntersectionKeys):
        between = intersection_faults(keys, standard, None if unread else around)
    else:
        between = list(interchange_faults(keys, standard))
    if faults := faults + [fault for fault in (*unread, *between) if not may_follow(fault, found)]:
        raise source.error(faults)
    return Design(source.path.stem, keys, standard, around, source)


def _kind(source: Source) -> tuple[str, list[Fault]]:
    """The kind of design; if it is wrong, the likeliest one, so that the other keys can still be checked."""
    typed = key_name(plain(str(source.data.get("kind", ""))))
    if typed in KINDS:
        return typed, []
    likely = "interchange" if "mainline" in source.data else "intersection"
    if "kind" not in source.data:
        return likely, [Fault(f'kind is missing; start the file with kind = "{likely}"', ("kind",))]
    near = suggest(typed, KINDS)
    advice = f'did you mean "{near}"?' if near else "use " + " or ".join(KINDS)
    return likely, [Fault(f"kind = {shown(source.data['kind'])} is not known; {advice}", ("kind",))]


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a config, for editors."""
    from cadgen.config.schema import config_schema

    return config_schema(KINDS)
