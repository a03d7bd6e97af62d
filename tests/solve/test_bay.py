import math

import pytest

from cadgen.solve import queues
from cadgen.solve.bay import Bay, lane_capacity
from cadgen.solve.streams import Approach
from cadgen.solve.traffic import Traffic, plain_crossroads, recommend
from cadgen.standards import built_in

STANDARD = built_in()
BAY = Bay(width=9, lanes=2, lane_width=3, angle=30, car_length=5)
BAYS = {"S": BAY, "N": BAY}


def test_published_length():
    assert (BAY.length, BAY.cars) == (pytest.approx(12.80, abs=0.005), 2)


@pytest.mark.parametrize(
    ("major", "capacity", "flows"),
    [
        (200, 1440.6, (391, 310, 246)),
        (400, 1151.8, (313, 248, 197)),
        (800, 733.9, (199, 158, 126)),
        (1200, 465.8, (126, 100, 80)),
    ],
)
def test_capacity_and_overflow_curves(major, capacity, flows):
    assert lane_capacity(major, STANDARD) == pytest.approx(capacity, abs=0.05)
    capacity = lane_capacity(major, STANDARD)
    for limit, flow in zip((0.02, 0.01, 0.005), flows, strict=True):
        assert BAY.largest_flow(capacity, limit) / 2 == pytest.approx(flow, abs=0.5)
        assert BAY.overflow(BAY.largest_flow(capacity, limit), capacity) == pytest.approx(limit)


@pytest.mark.parametrize(
    ("major", "minor", "delays"), [(400, 200, (2.46, 2.28, 9.91)), (800, 300, (18.40, 3.36, 10.35))]
)
def test_mean_delay_by_control(major, minor, delays):
    outcomes = Traffic(plain_crossroads(major, minor, 2, 2), STANDARD).compare(BAYS)
    assert [outcome.delay for outcome in outcomes.values()] == pytest.approx(delays, abs=0.005)
    assert recommend(outcomes, STANDARD) == "bay"


@pytest.mark.parametrize(
    ("flow", "gaps", "capacity", "delay", "within"),
    [(160, (280, 4.2, 2.29), 1238, 8.3, 0.05), (120, (2010, 4.92, 2.61), 168, 67, 0.5)],
)
def test_worked_values_of_the_highway_capacity_manual(flow, gaps, capacity, delay, within):
    assert queues.gap_capacity(*gaps) == pytest.approx(capacity, abs=0.5)
    assert queues.yield_delay(flow, capacity, 0.25) + 5 == pytest.approx(delay, abs=within)


def test_the_lower_ranks_give_way_to_the_higher():
    major, minor = {"L": 100, "T": 600, "R": 50}, {"L": 40, "T": 120, "R": 60}
    approaches = [Approach(a, True, major, ["L", "T", "TR"], b) for a, b in ("EW", "WE")]
    approaches += [Approach(a, False, minor, ["LT", "R"], b, c) for a, b, c in ("SWE", "NEW")]
    found = {(s.leg, s.moves, s.rank): s.capacity for s in Traffic(approaches, STANDARD).with_bay(BAYS).streams}

    def gaps(flow, gap):
        return flow * math.exp(-flow * gap / 3600) / (1 - math.exp(-flow * 2 / 3600))

    left = gaps(650 + 160, 6)
    assert found["W", "TR", 1] == 1800
    assert found["S", "LT", 2] == pytest.approx(gaps(650, 5))
    assert found["S", "R", 2] == pytest.approx(gaps(600, 5))
    assert found["W", "L", 3] == pytest.approx(left)
    assert found["S", "LT", 4] == pytest.approx((1 - 100 / left) * gaps(700, 5))


@pytest.mark.parametrize(
    ("major", "minor", "best"), [(0, 0, "yield"), (0, 300, "yield"), (20000, 20000, "signal"), (1500, 600, "signal")]
)
def test_extreme_flows_still_mean_something(major, minor, best):
    outcomes = Traffic(plain_crossroads(major, minor, 2, 2), STANDARD).compare(BAYS)
    assert recommend(outcomes, STANDARD) == best
    for outcome in outcomes.values():
        assert outcome.delay >= 0
        assert 0 <= outcome.overflow <= 1
        assert all(0 <= stream.queue < math.inf for stream in outcome.streams)
