import random
from itertools import pairwise

import numpy as np
import pytest

from cadgen.geometry.path import Path
from cadgen.solve.banking import Camber, designed_banking, typed_banking
from tests.support import seeds

TWO_WAY = Camber(0.02, True, 3.5, 175, 330)


def banked(runs, camber=TWO_WAY, **more):
    return designed_banking(Path.driven(0j, 0, runs), camber, lambda _, radius: min(15 / radius, 0.08), **more)


def curve(radius, spiral, arc=100):
    return [(spiral, 0, 1 / radius), (arc, 1 / radius, 1 / radius), (spiral, 1 / radius, 0)]


def straight(length):
    return [(length, 0, 0)]


def test_the_outer_side_turns_first_and_the_inner_follows_once_they_make_a_plane():
    banking = banked([*straight(100), *curve(250, 80), *straight(100)])
    assert [*banking.at(100), *banking.at(140), *banking.at(180)] == pytest.approx(
        [0.02, 0.02, 0.02, -0.02, 0.06, -0.06]
    )


def test_a_long_clothoid_passes_through_level_at_1_in_330():
    banking = banked([*straight(100), *curve(-500, 200), *straight(100)])
    assert banking.at(100 + 0.04 * 3.5 * 330) == pytest.approx((-0.02, 0.02))
    assert banking.at(300) == pytest.approx((-0.03, 0.03))


def test_with_no_clothoid_two_thirds_of_the_run_off_lie_on_the_straight():
    banking, length = banked([*straight(100), *curve(250, 0), *straight(100)]), 0.08 * 3.5 * 175
    assert banking.at(100 - 2 * length / 3) == pytest.approx((0.02, 0.02))
    assert banking.at(100 + length / 3) == pytest.approx((0.06, -0.06))


def test_close_reverse_curves_turn_as_one_plane():
    banking = banked([*straight(100), *curve(250, 40), *curve(-250, 40), *straight(100)])
    left, right = banking.falls(np.linspace(240, 320, 9))
    assert left == pytest.approx(-right)
    assert banking.at(280) == pytest.approx((0, 0))


def test_close_curves_of_one_hand_stay_banked():
    banking = banked([*straight(100), *curve(250, 40), *straight(5), *curve(250, 40), *straight(100)])
    assert banking.at(282) == pytest.approx((0.06, -0.06))


def test_a_ramp_starts_with_the_fall_of_the_road_that_it_leaves():
    ramp = Camber(0.02, False, 1.75, 150, 330)
    banking = banked(curve(-100, 40)[:2], ramp, ends=((0.03, -0.03), None))
    assert [*banking.at(0), *banking.at(60)] == pytest.approx([0.03, -0.03, -0.08, 0.08])


def test_a_typed_number_is_reached_on_the_tightest_curve_only():
    axis = Path.driven(0j, 0, [*curve(500, 0, 300), *curve(1000, 0, 300)])
    banking = typed_banking(axis, TWO_WAY, 0.06)
    assert [*banking.at(150), *banking.at(450)] == pytest.approx([0.06, -0.06, 0.04, -0.02])


@pytest.mark.parametrize("seed", seeds(300, quick=40))
def test_any_road_has_each_curves_banking_and_never_turns_too_fast(seed):
    rng, runs = random.Random(seed), straight(200)
    for _ in range(4):
        runs += curve(rng.choice([-1, 1]) * rng.choice([150, 300, 700]), rng.choice([0, 20, 60, 200]), 150)
        runs += straight(rng.choice([0, 10, 60, 300]))
    camber = rng.choice([TWO_WAY, Camber(0.02, False, 1.75, 150, 330)])
    axis, banking = Path.driven(0j, 0, runs + straight(200)), banked(runs + straight(200), camber)
    for element, (start, end) in zip(axis.elements, pairwise(axis.joints), strict=True):
        if element.curvature and not element.sharpness:
            bank = np.sign(element.curvature) * min(15 / element.radius, 0.08)
            assert banking.at((start + end) / 2) == pytest.approx((bank, -bank))
    assert (np.diff(banking.chainages) > -1e-9).all()
    for falls in banking.falls(np.arange(0, axis.end, 0.5)):
        assert np.abs(np.diff(falls)).max() * 2 * camber.width <= 1.001 / camber.steepest
