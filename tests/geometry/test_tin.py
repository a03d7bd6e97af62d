from dataclasses import replace

import numpy as np
import pytest

from cadgen.geometry import planar
from cadgen.geometry.tin import Tin


def square(height):
    """Ten metres each way from the origin."""
    side, steps = np.arange(-10.0, 10) - 10j, np.arange(-9.0, 10)
    tin = Tin.over(np.concatenate([side * 1j**turn for turn in range(4)]), (steps[:, None] + 1j * steps).ravel())
    return replace(tin, levels=height(tin.nodes))


def test_a_membrane_on_a_plane_rim_is_that_plane_and_is_level_beyond_it():
    plane = square(lambda at: 0.02 * at.real - 0.01 * at.imag)
    tin = plane.stretched(np.where(np.arange(len(plane.nodes)) < plane.rim, plane.levels, np.nan))
    assert tin.heights(np.array([3.3 + 1.7j, 25 + 0.5j])) == pytest.approx([0.049, 0.195])
    assert tin.slopes == pytest.approx(0.02 - 0.01j)
    assert tin.areas.sum() == pytest.approx(400)


def test_a_cone_has_round_contours():
    (ring,) = square(np.abs).contours(6)
    assert ring.is_closed
    assert np.abs(planar.points_of(ring)) == pytest.approx(6, abs=0.05)


def test_each_hollow_fills_to_its_own_sill():
    tin = square(lambda at: np.minimum(np.abs(at - 4), np.abs(at + 4) + 1))
    hollows = tin.hollows(np.ones(len(tin.faces), bool), range(tin.rim))
    assert {complex(tin.nodes[node]): depth for node, depth in hollows} == pytest.approx({4: 6, -4: 3}, abs=1.01)
    assert list(square(lambda at: -np.abs(at)).hollows(np.ones(len(tin.faces), bool), range(tin.rim))) == []
