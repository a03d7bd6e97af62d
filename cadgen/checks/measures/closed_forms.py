"""The paper's closed forms for the least radius and the clear offset, on the section as drawn."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

from cadgen.frozen import frozen
from cadgen.geometry.curvature import least_radius
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.road import Side
from cadgen.solve.radius import STOPPING_CASES, Carriageway, Sighting, sightings


@frozen
class ClosedForms:
    """For the section as drawn at the tightest curve. `radius` is None on a straight road."""

    radius: float | None
    cases: dict[str, Sighting]

    @staticmethod
    def of(network: Network) -> ClosedForms:
        axis, section = network.route.path, network.section
        places = [at for low, high in pairwise(axis.joints) for at in ((low + high) / 2, high - 1e-9)]
        at = max(places, key=lambda at: round(abs(axis.curvature(at)), 12))

        def carriageway(side: Side) -> Carriageway:
            strip = abs(side.edges[0](at)) - section.median / 2
            return Carriageway(
                section.speed, side.lanes, section.lane_width, section.median, strip, network.median_inset
            )

        left, right = map(carriageway, network.main.sides)
        outer, inner = (right, left) if axis.curvature(at) > 0 else (left, right)
        radius = least_radius(axis)
        cases = sightings(outer, inner, network.site.sight.measure == "arc", network.standard)
        distance = network.level_sight("", section.speed)  # A truck's, or a street's, is not the paper's.
        cases |= {name: replace(cases[name], distance=distance) for name in STOPPING_CASES}
        return ClosedForms(round(radius, 6) if math.isfinite(radius) else None, cases)
