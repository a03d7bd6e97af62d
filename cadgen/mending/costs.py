"""What a design costs in pavement, land and delay, on terms that let two be compared."""

from __future__ import annotations

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.assessment import Assessment
from cadgen.checks.measures.intersection import MeasuredIntersection
from cadgen.checks.measures.site import SEARCHED
from cadgen.geometry import planar

COMPARED = 0.9 * SEARCHED
"""Junctions are compared within this many metres of the centre, however far each has its legs drawn."""


def _true(shape: BaseGeometry, measured: MeasuredIntersection, first: MeasuredIntersection) -> BaseGeometry:
    """Near the first design's origin, since a realigned junction's centre may have moved."""
    return planar.moved(shape, 1, measured.origin - first.origin)


def _paved(measured: MeasuredIntersection, first: MeasuredIntersection) -> BaseGeometry:
    onward = [
        leg.between(side.median, side.kerb, drawn, SEARCHED).buffer(0)
        for one in measured.junctions
        for leg in one.junction.legs
        for side in leg.road.sides
        if (drawn := one.surface.lengths[leg.name]) < SEARCHED
    ]
    whole = shapely.union_all([measured.site.pavement, *onward])
    return _true(whole, measured, first).intersection(planar.spot(0j).buffer(COMPARED))


def pavement(assessment: Assessment, first: Assessment) -> float:
    """In m2. Only the difference between two designs of one site means anything."""
    measured, before = assessment.measured, first.measured
    if isinstance(measured, MeasuredIntersection) and isinstance(before, MeasuredIntersection):
        return float(_paved(measured, before).area)
    mainline, was = measured.ways[0], before.ways[0]
    width = sum(abs(side.kerb(mainline.span[0]) - side.median(mainline.span[0])) for side in was.levels.road.sides)
    is_grown = not getattr(mainline.typed.keys, "source", None)  # More of the same road is drawn, but is not built.
    return float(measured.site.pavement.area - is_grown * width * (mainline.route.path.length - was.route.path.length))


def land(assessment: Assessment, first: Assessment) -> float:
    """The m2 of pavement and of sight triangles that lie off the roads as they exist."""
    measured, before = assessment.measured, first.measured
    assert isinstance(measured, MeasuredIntersection) and isinstance(before, MeasuredIntersection)
    sight = shapely.union_all([triangle.area for one in measured.junctions for triangle in one.sighted.triangles])
    taken = shapely.union_all([_paved(measured, before), _true(sight, measured, before)])
    existing = shapely.union_all([leg.paved.buffer(0.01) for one in before.junctions for leg in one.junction.legs])
    return float(taken.difference(existing).area)


def delay(assessment: Assessment) -> float | None:
    """In vehicle-hours an hour, so that two tees can be set beside one crossroads. None without flows."""
    studies = [one.study for one in assessment.measured.junctions if one.study]
    flows = [sum(stream.flow for stream in study.built.streams) for study in studies]
    return sum(study.built.delay * flow for study, flow in zip(studies, flows, strict=True)) / 3600 if studies else None
