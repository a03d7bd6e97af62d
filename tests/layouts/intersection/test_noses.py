"""The paint where islands, medians and lines end."""

import pytest
import shapely

from cadgen.geometry import planar
from cadgen.layouts.intersection.paint import mark_junction
from cadgen.layouts.marks import Hatching, HoldLine, PaintLine
from cadgen.pipeline import assess
from tests.support import design
from tests.support.designs import TEE, listed

TURNING = listed(0, 100, 185, 270) | {"control": "yield", "major": {"speed": 40}, "minor": {"speed": 30}}


def painted(site):
    measured = assess(design(site)).measured.junction
    return measured, mark_junction(measured.junction, measured.surface)


def test_a_right_turn_between_two_minor_legs_crosses_a_line():
    measured, markings = painted(TURNING)
    lines = shapely.union_all([planar.line(one.path) for one in markings if isinstance(one, HoldLine)])
    corner = next(corner for corner in measured.junction.corners if corner.name == "D-C")
    assert lines.distance(planar.line(corner.edge_line.curve)) < 0.01


def test_a_painted_island_on_the_major_road_has_a_round_nose():
    measured, markings = painted(TEE | {"major": {"speed": 60, "left_lanes": 1}})
    leg, start = measured.junction.leg("W"), measured.junction.mouths["W"].chainage
    hatched = shapely.union_all([one.area for one in markings if isinstance(one, Hatching)])
    assert hatched.intersects(planar.spot(leg.axis.point(start + 0.3)))
    assert not hatched.intersects(planar.spot(leg.axis.point(start + 0.3, 1.4)))


@pytest.mark.sweep
def test_the_sides_of_a_painted_island_end_on_its_skew_nose():
    _, markings = painted(TEE | {"angle": 70, "swept_paths": {}})
    yellow = [one.path for one in markings if isinstance(one, PaintLine) and one.yellow and one.pattern == "solid"]
    ends = [end for path in yellow for end in (path.first, path.last) if -12 < end.imag < -3]
    assert len(ends) == 4
    assert all(sum(abs(end - other) < 1e-6 for other in ends) == 2 for end in ends)


def test_hatching_closes_on_a_medians_nose_and_leaves_no_lone_dash():
    measured, markings = painted(TEE | {"angle": 72, "major": {"speed": 80, "median": 10, "left_lanes": 1}})
    junction = measured.junction
    hatched = shapely.union_all([one.area for one in markings if isinstance(one, Hatching) and one.outlined])
    east = junction.leg("E")
    lanes = east.between(east.entry.edges[0], east.entry.edges[-1], junction.mouths["E"].chainage, 60)
    assert hatched.intersection(lanes).area == pytest.approx(0, abs=0.01)
    west, nose = junction.leg("W"), junction.mouths["W"].nose
    across = [planar.line([west.axis.point(at, 9), west.axis.point(at)]) for at in (nose - 2, nose + 1.5)]
    assert (hatched & across[0]).bounds[1] == pytest.approx((hatched & across[1]).bounds[1], abs=0.01)
    assert min(one.path.length for one in markings if isinstance(one, PaintLine) and one.pattern == "guide") > 6
