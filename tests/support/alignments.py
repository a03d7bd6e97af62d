"""One road in each of the forms that give it, and what a config makes of it."""

import math

import numpy as np
import pytest

import cadgen
from cadgen.config.axes import junction_centre, sited_legs
from cadgen.geometry.element import bearing_of
from cadgen.layouts.interchange.mainline import mainline_route
from tests.support import design

POINTS = [
    {"north": 3355000, "east": 505000, "chainage": "ZK12+000"},
    {"north": 3355090, "east": 505480, "radius": 900, "spiral": 90},
    {"north": 3355020, "east": 506000, "radius": 700, "spiral_in": 80, "spiral_out": 110},
    {"north": 3355110, "east": 506400},
]
PROFILE = [
    {"chainage": 12000, "height": 52.4},
    {"chainage": 12550, "height": 59, "radius": 12000},
    {"chainage": 13400, "height": 52},
]


def mainline(site=None, **keys):
    return {"kind": "interchange", "site": site or {}, "mainline": {"speed": 60} | keys}


def tee(site=None, minor=None, **major):
    roads = {"major": {"speed": 60} | major, "minor": {"speed": 30} | (minor or {})}
    return {"kind": "intersection", "shape": "tee", "site": site or {}} | roads


def route_of(data, *folder):
    """The mainline, and its true origin."""
    made = design(data, *folder)
    return mainline_route(made.keys, made, None, 1200)


def legs_of(data, *folder):
    """By name, and the true centre."""
    made = design(data, *folder)
    legs = sited_legs(made.keys, made.standard, made.surroundings.alignments)
    return {leg.name: leg for leg in legs}, junction_centre(made.keys, made.surroundings.alignments)


def stations(data, *folder):
    """East, north and level along the mainline, or along a junction's major road."""
    if data["kind"] == "interchange":
        route, origin = route_of(data, *folder)
        lines = [(route.path, route.profile, np.linspace(12000, 13400, 71))]
    else:
        legs, origin = legs_of(data, *folder)
        lines = [(legs[name].alignment, legs[name].profile, np.linspace(0, 390, 40)) for name in "EW"]
    found = [(path.points(at) + origin, profile.heights(at)) for path, profile, at in lines]
    return np.concatenate([[points.real, points.imag, heights] for points, heights in found], axis=1)


def element_rows():
    """The road of POINTS as a design program lists it, each row with its own start."""
    route, origin = route_of(mainline(points=POINTS))
    for element, at in zip(route.path.elements, route.path.joints, strict=False):
        bends = element.curvature, element.end_curvature
        first, last = (round(1 / abs(bend), 4) if abs(bend) > 1e-9 else math.inf for bend in bends)
        row = {"length": round(element.length, 4), "start_radius": first, "end_radius": last}
        row |= {"turn": "left" if sum(bends) > 0 else "right"} if sum(bends) else {}
        start = element.start + origin
        own = {"north": round(start.imag, 4), "east": round(start.real, 4), "chainage": round(at, 4)}
        yield row, own | {"bearing": round(bearing_of(element.heading), 6)}


def faults_of(data, *folder):
    with pytest.raises(cadgen.InputError) as refusal:
        (route_of if data["kind"] == "interchange" else legs_of)(data, *folder)
    return refusal.value.faults
