"""What a design costs in pavement, land and delay, on terms that let two be compared."""

from __future__ import annotations

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.assessment import Assessment
from cadgen.checks.measures.intersection import MeasuredIntersection
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.site import SEARCHED
from cadgen.geometry import planar
from cadgen.layouts.intersection.legs import Leg

COMPARED = 0.9 * SEARCHED
"""Junctions are compared within this many metres of the centre, however far each has its legs drawn."""


Junctions = MeasuredIntersection | MeasuredRoundabout


def _true(shape: BaseGeometry, measured: Junctions, first: Junctions) -> BaseGeometry:
    """Near the first design's origin, since a realigned junction's centre may have moved."""
    return planar.moved(shape, 1, measured.origin - first.origin)


def _legs(measured: Junctions) -> list[tuple[Leg, float]]:
    """Each with the length of it that is drawn."""
    if isinstance(measured, MeasuredRoundabout):
        return [(leg, measured.paving.lengths[leg.name]) for leg in measured.ring.legs]
    return [(leg, one.surface.lengths[leg.name]) for one in measured.junctions for leg in one.junction.legs]


def _paved(measured: Junctions, first: Junctions) -> BaseGeometry:
    onward = [
        leg.between(side.median, side.kerb, drawn, SEARCHED).buffer(0)
        for leg, drawn in _legs(measured)
        for side in leg.road.sides
        if drawn < SEARCHED
    ]
    whole = shapely.union_all([measured.site.pavement, *onward])
    return _true(whole, measured, first).intersection(planar.spot(0j).buffer(COMPARED))


def pavement(assessment: Assessment, first: Assessment) -> float:
    """In m2. Only the difference between two designs of one site means anything."""
    measured, before = assessment.measured, first.measured
    if isinstance(measured, Junctions) and isinstance(before, Junctions):
        return float(_paved(measured, before).area)
    mainline, was = measured.ways[0], before.ways[0]
    width = sum(abs(side.kerb(mainline.span[0]) - side.median(mainline.span[0])) for side in was.levels.road.sides)
    is_grown = not getattr(mainline.typed.keys, "source", None)  # More of the same road is drawn, but is not built.
    only_drawn = width * (mainline.route.path.length - was.route.path.length) if is_grown else 0.0
    return float(measured.site.pavement.area - only_drawn)


def pavement_added(assessment: Assessment, first: Assessment) -> float:
    return pavement(assessment, first) - pavement(first, first)


def land(assessment: Assessment, first: Assessment) -> float:
    """The m2 of pavement and of sight triangles that lie off the roads as they exist."""
    measured, before = assessment.measured, first.measured
    assert isinstance(measured, Junctions) and isinstance(before, Junctions)
    sight = shapely.union_all([triangle.area for one in measured.junctions for triangle in one.sighted.triangles])
    if isinstance(measured, MeasuredRoundabout):  # Its islands take land too.
        sight = measured.kept_clear | measured.paving.outline
    taken = shapely.union_all([_paved(measured, before), _true(sight, measured, before)])
    existing = shapely.union_all([leg.paved.buffer(0.01) for leg, _ in _legs(before)])
    return float(taken.difference(existing).area)


def delay(assessment: Assessment) -> float | None:
    """In vehicle-hours an hour, so that two tees can be set beside one crossroads. None without flows."""
    measured = assessment.measured
    studies = (
        [measured.study] if isinstance(measured, MeasuredRoundabout) else [one.study for one in measured.junctions]
    )
    outcomes = [study.built for study in studies if study]
    hours = (outcome.delay * sum(stream.flow for stream in outcome.streams) / 3600 for outcome in outcomes)
    return sum(hours) if outcomes else None
