"""Surveys of the ground round a tee, made for a test."""

import ezdxf

from tests.support import solved
from tests.support.designs import TEE

HOUSE = [(20, -12), (34, -12), (34, -25), (20, -25)]
"""In the sight triangle of leg S, clear of the pavement."""
ON_WALLS = {"layer": "WALLS"}


def survey(version="R2010", units=6):
    """With a shed on the obstacle layer that is in nobody's way."""
    document = ezdxf.new(version, units=units)
    document.layers.add("WALLS")
    document.modelspace().add_polyline2d([(150, 150), (160, 150), (160, 160)], close=True, dxfattribs=ON_WALLS)
    return document


def on_survey(layers="WALLS", **keys):
    return TEE | {"survey": {"dxf": "base.dxf", "obstacle_layers": layers, **keys}}


def judged(document, folder, layers="WALLS", **keys):
    document.saveas(folder / "base.dxf")
    return solved(on_survey(layers, **keys), folder)


def not_passing(result):
    """The id and subject of each check that does not pass."""
    return [(check["id"], check["subject"]) for check in result["checks"] if check["status"] != "pass"]
