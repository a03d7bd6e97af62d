"""From the cells of a road's table to the keys of each row, and the figures that are left over to be verified."""

from __future__ import annotations

import math
from typing import Any

from cadgen.config.keys.alignment import ElementKeys, PointKeys, ProfilePointKeys, RowKeys

Cells = dict[str, Any]

MODELS: dict[str, type[RowKeys]] = {"points": PointKeys, "elements": ElementKeys, "profile": ProfilePointKeys}
_RADII = ("radius", "start_radius", "end_radius")
_PLACE = ("north", "east", "bearing", "chainage")
_ZERO_IS_BLANK = ("spiral", "parameter", "parameter_in", "parameter_out", "length")


def is_signed(rows: list[Cells]) -> bool:
    return any(row.get(name, 0) < 0 for row in rows for name in _RADII)


def joined_elements(rows: list[Cells]) -> list[Cells]:
    """A last row that is only a place is the road's end. A missing length is the step in chainage."""
    rows = [dict(row) for row in rows]
    last = {name: value for name, value in rows[-1].items() if name in _PLACE or value not in (0, math.inf)}
    if len(rows) > 1 and set(last) <= set(_PLACE):
        rows.pop()
        rows[-1] |= {f"end_{name}": value for name, value in last.items()}
    for row, following in zip(rows, [*rows[1:], {}], strict=True):
        end = row.get("end_chainage", following.get("chainage"))
        if "length" not in row and "chainage" in row and end is not None:
            row["length"] = end - row["chainage"]
    return rows


def split(table: str, cells: Cells, *, is_end: bool, signed: bool) -> tuple[Cells, Cells]:
    """A row's keys, and its other figures. Raises ValueError with a whole sentence."""
    row = {name: value for name, value in cells.items() if value or name not in _ZERO_IS_BLANK}
    if table == "elements":
        return _sorted(_element(row, signed=signed), table)
    row = {name: value for name, value in row.items() if value != math.inf}
    if table == "points":
        return _sorted(_point(row, is_end=is_end), table)
    return _sorted(_profile_point(row), table)


def _sorted(row: Cells, table: str) -> tuple[Cells, Cells]:
    keys = {name: value for name, value in row.items() if name in MODELS[table].model_fields}
    return keys, {name: value for name, value in row.items() if name not in keys}


def _point(row: Cells, *, is_end: bool) -> Cells:
    if is_end:
        row = {name: value for name, value in row.items() if value or name in _PLACE}
    if "radius" not in row:
        return row
    row["radius"] = abs(row["radius"])
    for side in ("", "_in", "_out"):
        has_length = {"spiral", f"spiral{side}"} & set(row) or (not side and {"spiral_in", "spiral_out"} & set(row))
        if f"parameter{side}" in row and not has_length:
            row[f"spiral{side}"] = row[f"parameter{side}"] ** 2 / row["radius"]
    return row


def _element(row: Cells, *, signed: bool) -> Cells:
    """Where radii have signs, a negative one turns left."""
    bends = [row[name] for name in _RADII if row.get(name, math.inf) != math.inf]
    hands = {"left" if radius < 0 else "right" for radius in bends if radius < 0 or signed}
    if len({*hands, row.get("turn")} - {None}) > 1:
        raise ValueError("the row turns both ways; a negative radius turns left, and an S-curve takes two rows")
    row |= {name: abs(row[name]) for name in _RADII if name in row}
    row |= {"turn": hands.pop()} if hands else {}
    ends = [row.get(name, math.inf) for name in _RADII[1:]]
    if "radius" in row and min(ends) == math.inf:  # Columns that a row does not use are often filled with 0.
        row = {name: value for name, value in row.items() if name not in _RADII[1:]}
    elif row.get("radius") in (math.inf, min(ends)):
        del row["radius"]
    shape = "straight" if not bends else "arc" if ends[0] == ends[1] else "clothoid"
    if (stated := row.pop("type", None)) not in (None, shape):
        raise ValueError(f"the row's type is {stated}, but by its radii it is {shape}; give its start and end radius")
    if stated == "straight":
        row.pop("turn", None)
    return row


def _profile_point(row: Cells) -> Cells:
    """The radius decides, where the length is given too."""
    radii = {abs(row.pop(name)) for name in ("radius", "crest_radius", "sag_radius") if name in row}
    if len(radii) > 1:
        raise ValueError("the row has two radii; keep one")
    if radii:
        row["radius"] = radii.pop()
        row |= {"curve": row.pop("length")} if "length" in row else {}
    return row
