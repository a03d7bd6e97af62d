"""The symbols at the ends of a sight line."""

from __future__ import annotations

import math

from cadgen.drawing.shapes import Fill, Stroke, circle, rectangle
from cadgen.geometry import planar
from cadgen.geometry.element import Element, unit
from cadgen.geometry.path import Path


def eye_mark(layer: str, at: complex, size: float = 0.7) -> Fill:
    return Fill(layer, planar.polygon(circle(at, size)))


def object_mark(layer: str, at: complex, size: float = 0.7) -> Stroke:
    return Stroke(layer, rectangle(at - size * (1 + 1j), at + size * (1 + 1j)))


def field_mark(layer: str, eye: complex, heading: float, field: float, radius: float = 7.0) -> Stroke:
    """The sector that a driver can see, `field` radians to each side."""
    right = eye + radius * unit(heading - field)
    arc = Element(right, heading - field + math.pi / 2, 2 * field * radius, 1 / radius)
    return Stroke(layer, Path((Element.line(eye, right), arc, Element.line(arc.end, eye))))
