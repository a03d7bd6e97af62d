import cmath
import math
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely

from cadgen.geometry import planar
from cadgen.geometry.element import wrap
from cadgen.geometry.fillet import crossings, fillet
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import SAG, Path

ROUTE = Path.driven(3 + 4j, 0.3, [(40, 0, 0), (60, 0, 1 / 80), (50, 1 / 80, 1 / 80), (70, 1 / 80, -1 / 200)])


def assert_tangent(path):
    for one, other in pairwise(path.elements):
        assert abs(one.end - other.start) < 1e-6
        assert abs(wrap(one.heading_at(one.length) - other.heading)) < 1e-6


@pytest.mark.parametrize("chainage", [-20, 0, 55, 120, 190, 260])
def test_projection_undoes_point(chainage):
    assert ROUTE.project(ROUTE.point(chainage, -7)) == pytest.approx((chainage, -7), abs=1e-6)
    assert ROUTE.reversed().point(-chainage, 7) == pytest.approx(ROUTE.point(chainage, -7), abs=1e-9)
    assert ROUTE.points(np.array([float(chainage)]), 2)[0] == pytest.approx(ROUTE.point(chainage, 2), abs=1e-9)


def test_a_traced_taper_is_tangent_arcs_within_two_millimetres():
    offset = Offset.fading(3.5, 30, 130) + 4
    line = trace(ROUTE, offset)
    assert_tangent(line)
    assert not any(element.sharpness for element in line.elements)
    assert max(abs(line.project(ROUTE.point(at, offset(at)))[1]) for at in range(221)) < SAG


def test_an_offset_reads_the_same_in_every_form():
    offset, stations = Offset.fading(3, 10, 50) - Offset.growing(2, 40, 90), np.arange(0.0, 100)
    assert offset.along(stations) == pytest.approx([offset(at) for at in stations])
    assert offset.mirrored().along(-stations) == pytest.approx(offset.along(stations))


@pytest.mark.parametrize("seed", range(40))
def test_crossings_agree_with_shapely(seed):
    rng = random.Random(seed)
    bends = [rng.choice([0, 1e-9, 1 / 30, -1 / 50]) for _ in range(2)]
    one, other = (
        Path.driven(complex(rng.uniform(-9, 9), rng.uniform(-9, 9)), rng.uniform(0, 7), [(150, k, k)]) for k in bends
    )
    expected = planar.points_of(planar.line(one).intersection(planar.line(other)))
    found = crossings(one, other)
    assert len(found) == len(expected)
    assert all(abs(one.point(a) - other.point(b)) < 1e-6 for a, b in found)


@pytest.mark.parametrize("lead", [None, (2.5, 0.6)])
@pytest.mark.parametrize("bend", [0, 1 / 300])
def test_a_fillet_is_tangent_to_both_paths(lead, bend):
    inward = Path.driven(0j, math.pi, [(150, bend, bend)]).reversed()
    outward = Path.driven(0j, -1.9, [(150, -bend, -bend)])
    found = fillet(inward, outward, -15, lead=lead)
    before, after = inward.between(inward.start, found.leaves), outward.between(found.joins, outward.end)
    assert_tangent(Path.of(before, found.curve, after))
    assert [e.radius for e in found.curve.elements] == pytest.approx([37.5, 15, 37.5] if lead else [15])


def test_clipping_keeps_arcs():
    ring = Path.driven(-10j, 0, [(math.tau * 10 * 0.9, 0.1, 0.1)])
    (part,) = planar.clip(ring, shapely.box(5, -20, 20, 20))
    assert (part.elements[0].radius, cmath.phase(part.first)) == pytest.approx((10, -math.pi / 3), abs=1e-3)
