"""Two tangent arcs between two poses."""

from __future__ import annotations

import cmath

from cadgen.geometry.element import Element, unit, wrap
from cadgen.geometry.path import Path


def biarc(start: complex, heading: float, end: complex, end_heading: float) -> Path:
    """The equal-chord biarc. It is one arc when the poses are symmetric, and one line when they are in line.

    >>> [round(e.radius, 6) for e in biarc(0j, 0.0, 10 + 10j, cmath.pi / 2).elements]
    [10.0]
    """
    chord = end - start
    if abs(chord) < 1e-9:
        return Path((Element(start, heading, 0.0),))
    direction = cmath.phase(chord)
    lean = unit((wrap(heading - direction) - wrap(end_heading - direction)) / 4)
    joint = start + chord / 2 * lean / lean.real
    first = Element.arc_to(start, heading, joint)
    return Path.of(first, Element.arc_to(joint, first.heading_at(first.length), end))
