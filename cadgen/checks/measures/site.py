"""What stands round a design, against the ground that it paves."""

from __future__ import annotations

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from cadgen.config.design import Design
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.standards import Standard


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
