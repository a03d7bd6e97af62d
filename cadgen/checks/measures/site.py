"""What stands round a design, against the ground that it paves."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.clearances import Clearance, clearances
from cadgen.config.design import Design
from cadgen.frozen import frozen
from cadgen.layouts.intersection import JunctionLayout
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.standards import Standard

SEARCHED = 300.0
"""Metres from a junction's centre, along each leg, to which obstacles are looked for."""
_TOUCHING = 0.005
"""What reaches no further onto the pavement than this stands at its edge, which is drawn to a few millimetres."""


@frozen
class MeasuredSite:
    """`pavement` and `around` are near the origin. `onward` holds, by leg, the ground that it would pave if it ran
    on from where its drawing ends.
    """

    design: Design
    around: Neighbourhood
    pavement: BaseGeometry
    name: str = ""
    onward: Mapping[str, BaseGeometry] = field(default_factory=dict)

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

    def further_on(self) -> Iterator[tuple[str, Clearance]]:
        """By leg, the part of each other obstacle that stands in its way. A fence round the site has its gates."""
        known = {*self.around.fences, *(found.name for found in self.on_pavement)}
        others = [obstacle for obstacle in self.around.obstacles if obstacle.name not in known]
        for leg, ground in self.onward.items():
            inner = ground.buffer(-_TOUCHING, quad_segs=1)
            shapely.prepare(inner)
            yield from ((leg, found) for found in clearances((o for o in others if inner.intersects(o.shape)), ground))


def onward_pavement(layout: JunctionLayout) -> dict[str, BaseGeometry]:
    """Each leg from where its drawing ends to as far as is searched, without its median."""
    return pavement_beyond(layout.junction.legs, layout.surface.lengths)


def pavement_beyond(legs: Iterable[Leg], lengths: Mapping[str, float]) -> dict[str, BaseGeometry]:
    found = {}
    for leg in legs:
        if (drawn := lengths[leg.name]) < SEARCHED:
            halves = (leg.between(side.median, side.kerb, drawn, SEARCHED).buffer(0) for side in leg.road.sides)
            found[leg.name] = shapely.union_all(list(halves))
    return found
