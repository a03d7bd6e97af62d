"""An intersection with each "min" of its config solved: its angle, its waiting bay and its corners."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cadgen.checks.measures.angles import leg_limit, vision_binds
from cadgen.checks.measures.intersection import MeasuredIntersection, measure_intersection
from cadgen.checks.measures.steering import clears_corner, design_vehicles
from cadgen.config.axes import sited_legs
from cadgen.config.design import Design
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import LegSpec, leg_specs
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.demand import Demand
from cadgen.layouts.intersection.junction import shape_junction
from cadgen.layouts.intersection.sections import build_legs
from cadgen.standards import Standard


def solve_intersection(site: IntersectionKeys, design: Design) -> MeasuredIntersection:
    standard = design.standard
    specs = sited_legs(site, standard, design.surroundings.alignments, _crossing_angle(site, standard))
    choices = Choices(
        bay_width=_least_bay(specs, site, standard),
        lets_through=partial(clears_corner, design_vehicles(site, standard), standard),
    )
    return measure_intersection(shape_junction(specs, site, standard, choices), design)


def _least_bay(specs: Sequence[LegSpec], site: IntersectionKeys, standard: Standard) -> float | None:
    if site.waiting_bay is None or site.waiting_bay.width != "min":
        return None
    demand = Demand(build_legs(specs, standard), site, standard)
    return None if demand.obstacle_to_bay else demand.least_width()


def _crossing_angle(site: IntersectionKeys, standard: Standard) -> float:
    """The short form's angle, solved if it is "min"."""
    if site.angle != "min":
        return site.angle
    legs = leg_specs(site, standard)
    limits = (
        [leg_limit(leg, legs, site, standard) for leg in legs] if vision_binds(site) and not site.waiting_bay else []
    )
    return max([standard["angle_constrained"], *(limit.recommended or 0 for limit in limits if limit)])
