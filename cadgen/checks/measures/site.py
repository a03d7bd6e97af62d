"""What stands round a design, against the ground that it paves."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.clearances import Clearance, clearances
from cadgen.config.design import Design
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.standards import Standard

_TOUCHING = 0.005
"""What reaches no further onto the pavement than this stands at its edge, which is drawn to a few millimetres."""


@dataclass(frozen=True)
class MeasuredSite:
    """`pavement` and `around` are near the origin."""

    design: Design
    around: Neighbourhood
    pavement: BaseGeometry
    name: str = ""

    @property
    def standard(self) -> Standard:
        return self.design.standard

    @cached_property
    def on_pavement(self) -> list[Clearance]:
        """The part of each obstacle that stands on the pavement."""
        shapely.prepare(self.pavement)
        if not (met := [obstacle for obstacle in self.around.obstacles if self.pavement.intersects(obstacle.shape)]):
            return []
        # Grown first, to close the seams between the pavements of roads that join.
        inner = self.pavement.buffer(_TOUCHING, quad_segs=1).buffer(-2 * _TOUCHING, quad_segs=1)
        return clearances((obstacle for obstacle in met if inner.intersects(obstacle.shape)), self.pavement)
