"""Points and outlines in the JSON."""

from __future__ import annotations

from typing import Any

from cadgen.checks.measures.clearances import Clearance
from cadgen.geometry import planar


class _Northing(float):
    """Known by its type, since a leg may be called "north" too."""


class _Easting(float):
    pass


def coordinates(point: complex) -> dict[str, float]:
    return {"north": _Northing(point.imag), "east": _Easting(point.real)}


def clearance_summary(clearance: Clearance) -> dict[str, Any]:
    part = clearance.part
    pieces = [area.exterior for area in planar.polygons(part)] or planar.lines(part)
    outlines = [[coordinates(complex(point)) for point in planar.points_of(piece)] for piece in pieces]
    return {"obstacle": clearance.name, "area": part.area, "outlines": outlines}


def placed(value: Any, origin: complex) -> Any:
    """With each point moved out of local coordinates, whose origin is at `origin`."""
    match value:
        case _Northing():
            return _Northing(value + origin.imag)
        case _Easting():
            return _Easting(value + origin.real)
        case list():
            return [placed(item, origin) for item in value]
        case dict():
            return {name: placed(item, origin) for name, item in value.items()}
        case _:
            return value
