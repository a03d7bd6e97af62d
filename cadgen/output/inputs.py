"""The inputs of a design as a table, with those that the config left to cadgen marked."""

from __future__ import annotations

from collections.abc import Iterator

from pydantic import BaseModel

from cadgen.config.design import Design
from cadgen.config.keys.alignment import AlignmentKeys
from cadgen.config.keys.interchange import InterchangeKeys, TerminalKeys
from cadgen.config.keys.intersection import CORNER_KEYS, IntersectionKeys, RoadKeys
from cadgen.config.legs import is_short_form
from cadgen.errors import Key, dotted
from cadgen.layouts.marks import Crosswalk
from cadgen.standards import built_in
from cadgen.views.plan import Plan
from cadgen.views.tables import Table
from cadgen.words import Words, say

_PRESENTATION = {"drawing", "layers", "standard", "extends", "sweep", "library", "waivers"}
_WITH_JUNCTIONS = ("diamond", "parclo")
_LAYOUTS_WITH = {
    "variant": ("trumpet", "parclo"),
    "collectors": ("cloverleaf",),
    "side": ("trumpet", "parclo"),
    "control": _WITH_JUNCTIONS,
    "kerb_return": _WITH_JUNCTIONS,
}
"""The keys of an interchange that only some layouts read."""
_Site = IntersectionKeys | InterchangeKeys
_Rows = Iterator[tuple[Words, ...]]


def input_table(design: Design, plan: Plan) -> Table:
    rows = (*_rows(design.keys, (), design.keys, plan), *_changed_values(design))
    return Table(say("Inputs"), (say("Key"), say("Value"), say("Source")), rows)


def _rows(table: BaseModel, where: Key, site: _Site, plan: Plan) -> _Rows:
    """What was typed, then the defaults, and then the inner tables."""
    typed = table.model_fields_set
    for name, value in sorted(table, key=lambda item: (isinstance(item[1], BaseModel | tuple), item[0] not in typed)):
        key = (*where, name)
        if key[0] in _PRESENTATION:
            continue
        if isinstance(value, BaseModel):
            yield from _rows(value, key, site, plan)
        elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
            yield from (row for index, item in enumerate(value) for row in _rows(item, (*key, index), site, plan))
        elif value == "min" and key in plan.defaults:
            yield dotted(key), _shown(plan.defaults[key]), say("solved")
        elif name in typed:
            yield dotted(key), _shown(value), say("given")
        elif (default := _default(key, value, plan)) is not None and not _is_idle(name, table, site, plan):
            yield dotted(key), _shown(default), say("default")


def _default(key: Key, declared: object, plan: Plan) -> object:
    """The value that a key took, or None if that is not worth a row. The plan's goes before the declared one."""
    taken, where = plan.defaults.get(key), key[:-1]
    if declared is None:
        return None if key[-1] == "footway" and not taken else taken
    may_be_unused = bool(where) and where[0] in ("legs", "ramps", "crossroad")
    if may_be_unused and not any(other[: len(where)] == where for other in plan.defaults):
        return None
    value = declared if taken is None else taken
    return value if value and value != "none" else None


def _is_idle(name: str, table: BaseModel, site: _Site, plan: Plan) -> bool:
    """Whether a key's default plays no part: the design has no such thing, or another key gives it."""
    if name == "crosswalks" and not any(isinstance(marking, Crosswalk) for marking in plan.markings):
        return True
    if name == "turn" and isinstance(table, AlignmentKeys) and table.source:
        return True
    if isinstance(site, IntersectionKeys):
        return (
            (isinstance(table, RoadKeys) and name in site.model_fields_set)
            or (name in CORNER_KEYS and site.control == "roundabout")
            or (name in ("shape", "angle") and not is_short_form(site))
        )
    return (
        (isinstance(table, TerminalKeys) and name in site.ramps.model_fields_set)
        or (isinstance(table, TerminalKeys) and name == "carriageway" and table.name in site.solved_ramps)
        or (name in _LAYOUTS_WITH and site.layout not in _LAYOUTS_WITH[name])
        or (name == "angle" and site.crossroad.is_placed)
    )


def _changed_values(design: Design) -> _Rows:
    for name, entry in design.standard.entries.items():
        for column, value in sorted(entry.values.items()):
            if built_in().entries[name].values.get(column) != value:
                yield f"standard.{name}" + (f".{column:g}" if entry.by else ""), _shown(value), say("given")


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_shown, value))
    if isinstance(value, float):
        return f"{round(value, 4):.12g}"
    return str(value).lower() if isinstance(value, bool) else str(value)
