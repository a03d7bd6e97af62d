"""The opening in a wide median: what no crossing or turning lane needs of it is hatched off."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.intersection.turns import line_through
from cadgen.layouts.marks import Hatching

_LONGEST_CROSSING = 200.0
_NARROWEST = 1.5


def is_wide(junction: Junction, leg: Leg) -> bool:
    return leg.two_way and (leg.entry.edges[0] - leg.exit.edges[0])(0) >= junction.standard["wide_opening"]


def opening_markings(junction: Junction, surface: Surface) -> Iterator[Hatching]:
    if junction.bays:
        return
    for one, other in combinations([leg for leg in junction.legs if is_wide(junction, leg)], 2):
        if junction.ahead.get(one.name) is other:
            spare = _opening(junction, one, other).difference(_driven(junction, one, other))
            opened = spare.buffer(-_NARROWEST / 2).buffer(_NARROWEST / 2, join_style="mitre", mitre_limit=2) & spare
            # The medians are taken out last, so that the hatching closes on their noses.
            opened = opened.intersection(surface.pavement).difference(_medians(junction, one, other))
            spine = one.axis.between(-_LONGEST_CROSSING, _LONGEST_CROSSING)
            for part in planar.polygons(opened, junction.standard["hatching_least_area"]):
                yield Hatching(part, spine, opposing=True, outlined=part)


def _opening(junction: Junction, one: Leg, other: Leg) -> BaseGeometry:
    """Between the innermost lanes, from one leg's crosswalk or median to the other's."""
    standard, ends = junction.standard, {}
    for leg in (one, other):
        mouth = junction.mouths[leg.name]
        to_median = leg.spec.section.median and not mouth.stop
        ends[leg] = junction.first_nose(leg) + leg.median_width(mouth.nose) / 2 if to_median else mouth.open_from
    sides = (
        line_through(entry, entry.entry.edges[0], ends[entry], exit_, exit_.exit.edges[0], ends[exit_], standard)
        for entry, exit_ in ((one, other), (other, one))
    )
    return planar.polygon(*sides).buffer(0)


def _medians(junction: Junction, *legs: Leg) -> BaseGeometry:
    """With their marginal strips."""
    divided = (leg for leg in legs if leg.spec.section.median)
    parts = {leg: junction.median_area(leg) for leg in divided}
    parts |= {
        leg: area | junction.refuges[leg.name].area for leg, area in parts.items() if leg.name in junction.u_turns
    }
    return shapely.union_all([area.buffer(leg.spec.section.marginal_strip) for leg, area in parts.items()])


def _driven(junction: Junction, one: Leg, other: Leg) -> BaseGeometry:
    """The ground that traffic needs beside the opening, across it and through it. Every lane takes the same width, on
    to the medians' noses, so that the hatching has no steps.
    """
    paths = [junction.lane_path(movement, side) for movement in junction.movements for side in (0, -1)]
    for leg in (one, other):
        mouth = junction.mouths[leg.name]
        end = junction.first_nose(leg) + leg.spec.section.median
        paths += [leg.road.line(side.lane(0), mouth.chainage, end) for side in leg.road.sides if end > mouth.chainage]
    half = junction.standard["slip_width"] / 2
    lanes = [planar.line(path).buffer(half, cap_style="flat") for path in paths]
    return shapely.union_all(lanes).buffer(half / 2).buffer(-half / 2)
