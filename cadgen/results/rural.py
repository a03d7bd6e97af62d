"""A leg's splitter island and acceleration lane, in the JSON."""

from __future__ import annotations

from typing import Any

from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg


def splitter_summary(junction: Junction, leg: Leg) -> dict[str, Any] | None:
    if (splitter := junction.splitters.get(leg.name)) is None:
        return None
    return {
        "start": splitter.nose,
        "setback": splitter.setback,
        "length": splitter.tail - splitter.nose,
        "width": splitter.width,
        "area": splitter.area.area,
    }


def acceleration_summary(junction: Junction, leg: Leg) -> dict[str, Any] | None:
    """Under the minor leg whose right turn it serves."""
    if (lane := junction.acceleration_lanes.get(leg.name)) is None:
        return None
    sizes = {name: getattr(lane, name) for name in ("start", "length", "taper", "width", "grade")}
    return {"on": lane.exit, **sizes, "gives_way": junction.holds(leg) and not junction.runs_free(leg)}
