"""The layers, in the order in which they are drawn, and the layer of each role in a plan."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from cadgen.config.keys.values import suggest
from cadgen.errors import Fault
from cadgen.frozen import frozen
from cadgen.words import Phrase, say

Colour = int | tuple[int, int, int]
"""An AutoCAD index, which pen tables can turn black, or a true colour, which they leave alone."""

INK = 7
PAINT = (254, 254, 254)  # Pure white would plot black.
YELLOW = (255, 214, 0)
SAMPLE = "SHEET-LEGEND-"
"""Prefix of the layer that holds a layer's sample in the legend, and looks the same."""


@frozen
class Layer:
    colour: Colour
    weight: float = 0.18
    linetype: str = "CONTINUOUS"
    legend: Phrase | None = None


# The grey of the pavement shows white paint and ink alike, on a black screen and on paper.
LAYERS = {
    "SIGHT-AREA": Layer((186, 214, 176), 0.13, legend=say("Keep clear")),
    "SITE-SURVEY": Layer(253, 0.13, legend=say("Survey")),
    "ROAD-REMOVED": Layer((238, 216, 176), 0.13, legend=say("To be removed")),
    "ROAD-EXISTING": Layer(32, 0.25, "DASHED", say("Old road")),
    "ROAD-PAVEMENT": Layer((156, 159, 163), 0.13, legend=say("Pavement")),
    "ROAD-CYCLE": Layer((186, 132, 122), 0.13, legend=say("Cycle lane")),
    "ROAD-FOOTWAY": Layer((222, 214, 196), 0.13, legend=say("Footway")),
    "ROAD-APRON": Layer((205, 178, 150), 0.25, legend=say("Truck apron")),
    "ROAD-PLANTING": Layer((110, 160, 100), 0.13, legend=say("May be planted")),
    "ROAD-CENTRE": Layer(INK, 0.13, "CENTER", say("Axis")),
    "MARK-HATCH": Layer(PAINT, 0.05),
    "MARK-LINE": Layer(PAINT, 0.05),
    "MARK-BAY": Layer(PAINT, 0.05),
    "MARK-STOP": Layer(PAINT, 0.05),
    "MARK-CROSSWALK": Layer(PAINT, 0.05),
    "MARK-SYMBOL": Layer(PAINT, 0.05),
    "LEVEL-CONTOUR": Layer(32, 0.18, legend=say("Contour")),
    "ROAD-HIDDEN": Layer(INK, 0.13, "DASHED", say("Under the bridge")),
    "ROAD-BRIDGE": Layer(INK, 0.5, legend=say("Bridge deck")),
    "ROAD-BARRIER": Layer(32, 0.25, legend=say("Barrier face")),
    "ROAD-MEDIAN": Layer(INK, 0.35, legend=say("Median")),
    "ROAD-ISLAND": Layer(INK, 0.35, legend=say("Island")),
    "ROAD-SEPARATOR": Layer(INK, 0.35, legend=say("Separator")),
    "ROAD-FOOTWAY-EDGE": Layer(INK, 0.18),
    "ROAD-KERB-RAMP": Layer(32, 0.18, legend=say("Kerb ramp")),
    "ROAD-SHOULDER": Layer(INK, 0.18, legend=say("Earth shoulder")),
    "ROAD-EDGE": Layer(INK, 0.5, legend=say("Pavement edge")),
    "SITE-CLEAR": Layer((240, 110, 100), 0.13, legend=say("To be cleared")),
    "SITE-OBSTACLE": Layer(34, 0.35, legend=say("Obstacle")),
    "SITE-DETECTOR": Layer(202, 0.25, legend=say("Detector loop")),
    "PATH-TURN": Layer(202, 0.18, "DASHED", say("Turning path")),
    "PATH-FASTEST": Layer(202, 0.35, legend=say("Fastest path")),
    "PATH-SWEPT": Layer(160, 0.25, legend=say("Swept path")),
    "PATH-SWEPT-OVERRUN": Layer(1, 0.35, legend=say("Swept path that fails")),
    "PATH-VEHICLE": Layer(162, 0.25, legend=say("Vehicle")),
    "SECTION-FILL": Layer((156, 159, 163), 0.13),
    "SECTION-LINE": Layer(INK, 0.35),
    "PROFILE-GRID": Layer(253, 0.09),
    "PROFILE-BAND": Layer(INK, 0.18),
    "PROFILE-GROUND": Layer(32, 0.25),
    "PROFILE-TANGENT": Layer(INK, 0.13, "DASHED"),
    "PROFILE-DESIGN": Layer(INK, 0.5),
    "PROFILE-DIAGRAM": Layer(INK, 0.35),
    "PROFILE-RIGHT": Layer(160, 0.35, "DASHED"),
    "CHART-GRID": Layer(253, 0.09),
    "CHART-AXIS": Layer(INK, 0.25),
    "CHART-1": Layer(160, 0.35),
    "CHART-2": Layer(INK, 0.35, "DASHED"),
    "CHART-3": Layer(94, 0.35, "CENTER"),
    "CHART-4": Layer(202, 0.25),
    "CHART-5": Layer(32, 0.25, "DASHED"),
    "CHART-LIMIT": Layer(1, 0.5, "DASHED"),
    "SIGHT-FIELD": Layer(160, 0.13, legend=say("Field of view")),
    "SIGHT-ENVELOPE": Layer(94, 0.25, legend=say("Sight envelope")),
    "SIGHT-SHORTFALL": Layer(1, 0.7, legend=say("Blocked stretch")),
    "SIGHT-LINE": Layer(160, 0.25, legend=say("Sight line")),
    "SIGHT-BLOCKED": Layer(1, 0.35, "DASHED", say("Blocked sight")),
    "LEVEL-FLOW": Layer(160, 0.18, legend=say("Direction of fall")),
    "LEVEL-SPOT": Layer(INK, 0.18, legend=say("Spot level")),
    "LEVEL-GULLY": Layer(160, 0.35, legend=say("Gully")),
    "SIGN-ROAD": Layer(INK, 0.25, "DASHED", say("Road beyond the plans")),
    "SIGN-RED": Layer((208, 32, 38), 0.05),
    "SIGN-BLUE": Layer((20, 84, 180), 0.05),
    "SIGN-YELLOW": Layer(YELLOW, 0.05),
    "SIGN-GREEN": Layer((0, 132, 80), 0.05),
    "SIGN-SYMBOL": Layer(INK),
    "SIGN-POST": Layer(INK, 0.25, legend=say("Post, and its facing")),
    "SIGN-TEXT": Layer(INK, 0.13),
    "ANNO-SIGHT": Layer(160),
    "ANNO-TURN": Layer(202),
    "ANNO-WARNING": Layer(1, 0.25),
    "ANNO-CHAINAGE": Layer(INK, 0.13),
    "ANNO-POINT": Layer(INK),
    "ANNO-DIM": Layer(INK, 0.13),
    "ANNO-TEXT": Layer(INK),
    "SHEET-MATCH": Layer(INK, 0.35, "DASHED"),
    "SHEET-SYMBOL": Layer(INK),
    "SHEET-TABLE": Layer(INK, 0.13),
    "SHEET-TEXT": Layer(INK),
    "SHEET-FAIL": Layer(1, 0.25),
    "SHEET-TITLE": Layer(INK, 0.25),
    "SHEET-FRAME": Layer(INK, 0.7),
    "SHEET-TRIM": Layer(INK, 0.13),
}

DEPTH = {name: depth for depth, name in enumerate(LAYERS)}

ROLES = {
    "pavement": "ROAD-PAVEMENT",
    "existing": "ROAD-EXISTING",
    "removed": "ROAD-REMOVED",
    "edge": "ROAD-EDGE",
    "shoulder": "ROAD-SHOULDER",
    "median": "ROAD-MEDIAN",
    "island": "ROAD-ISLAND",
    "refuge": "ROAD-ISLAND",
    "separator": "ROAD-SEPARATOR",
    "cycle": "ROAD-CYCLE",
    "footway": "ROAD-FOOTWAY",
    "footway_edge": "ROAD-FOOTWAY-EDGE",
    "kerb_ramp": "ROAD-KERB-RAMP",
    "dropped_kerb": "ROAD-KERB-RAMP",
    "apron": "ROAD-APRON",
    "planting": "ROAD-PLANTING",
    "fastest": "PATH-FASTEST",
    "swept": "PATH-SWEPT",
    "overrun": "PATH-SWEPT-OVERRUN",
    "vehicle": "PATH-VEHICLE",
    "bridge": "ROAD-BRIDGE",
    "barrier": "ROAD-BARRIER",
    "envelope": "SIGHT-ENVELOPE",
    "shortfall": "SIGHT-SHORTFALL",
    "survey": "SITE-SURVEY",
    "obstacle": "SITE-OBSTACLE",
    "clearance": "SITE-CLEAR",
    "centre": "ROAD-CENTRE",
    "sight_area": "SIGHT-AREA",
    "turn": "PATH-TURN",
    "onward": "SIGN-ROAD",
    "detector": "SITE-DETECTOR",
}

LABELS = {
    "note": "ANNO-TEXT",
    "sight": "ANNO-SIGHT",
    "turn": "ANNO-TURN",
    "swept": "ANNO-TURN",
    "warning": "ANNO-WARNING",
}

DASHES = {"CENTER": (8.0, 1.2, 1.2, 1.2), "DASHED": (2.5, 1.2)}
"""On and off lengths of each linetype, in millimetres of paper."""


def layer_name(typed: str) -> str:
    return typed.upper().replace("_", "-")


def unknown_layers(typed: Iterable[str]) -> Iterator[Fault]:
    """The keys of a `[layers]` table that name no layer."""
    for key in typed:
        if (name := layer_name(key)) not in LAYERS:
            near = suggest(name, LAYERS)
            advice = f"did you mean {near}?" if near else "use one of " + ", ".join(LAYERS)
            yield Fault(f"layers.{name} is not a layer; {advice}", ("layers", key))
