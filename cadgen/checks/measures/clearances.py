"""The parts of obstacles that stand on ground which must be kept clear."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.site.surroundings import Obstacle
from cadgen.frozen import frozen


@frozen
class Clearance:
    """The part of an obstacle that stands on ground which must be kept clear."""

    name: str
    part: BaseGeometry

    @property
    def size(self) -> str:
        return f"{self.part.area:.1f} m2" if self.part.area else f"{self.part.length:.1f} m"


def clearances(obstacles: Iterable[Obstacle], ground: BaseGeometry) -> list[Clearance]:
    parts = ((obstacle.name, obstacle.shape.intersection(ground)) for obstacle in dict.fromkeys(obstacles))
    return [Clearance(name, part) for name, part in parts if part.length]


def merged(found: Sequence[Clearance]) -> list[Clearance]:
    """One for each obstacle."""
    names = dict.fromkeys(clearance.name for clearance in found)
    return [Clearance(name, shapely.union_all([c.part for c in found if c.name == name])) for name in names]
