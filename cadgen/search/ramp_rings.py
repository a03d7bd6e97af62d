"""The roundabouts of an interchange. Each shape of site is searched for once, however often it is laid out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field

import numpy as np

from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.config.design import Design
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.frozen import frozen
from cadgen.geometry.element import unit
from cadgen.layouts.interchange.meetings import OUTER
from cadgen.layouts.intersection.legs import Leg, leg_named
from cadgen.layouts.roundabout.arms import Shaping
from cadgen.layouts.roundabout.shaping import shape_roundabout
from cadgen.layouts.roundabout.surface import Paving

_COMPARED_AT = np.array([30.0, 60.0, 90.0])
"""Two legs are alike if their axes agree to the centimetre at these chainages."""


@frozen
class RampRings:
    design: Design
    _found: dict[object, tuple[float, list[Shaping]]] = field(default_factory=dict)

    def paving(self, legs: Sequence[Leg], site: IntersectionKeys) -> Paving:
        """With each leg as long as the ring alone would have it."""
        from cadgen.search.roundabout import solve_ring

        outer = leg_named(legs, OUTER)
        in_turn = sorted(legs, key=outer.angle_to)
        if (key := tuple(_likeness(leg, outer) for leg in in_turn)) not in self._found:
            solved = solve_ring(legs, site, self.design).ring
            by_name = {arm.leg.name: arm.shaping for arm in solved.arms}
            self._found[key] = solved.diameter, [by_name[leg.name] for leg in in_turn]
        diameter, shapings = self._found[key]
        named = {leg.name: shaping for leg, shaping in zip(in_turn, shapings, strict=True)}
        ring = shape_roundabout(legs, site, self.design.standard, diameter, named)
        return MeasuredRoundabout(ring, self.design).paving


def _likeness(leg: Leg, outer: Leg) -> object:
    """All that shapes a ring, whichever way the site is turned."""
    points = leg.axis.points(_COMPARED_AT) / unit(outer.axis.heading(0))
    return leg.spec.section, leg.entry.lanes, leg.exit.lanes, *points.round(2).tolist()
