import pytest

from cadgen.solve.stop_line import StraightCrossing, stop_distances
from tests.support import solved

TABLE = {
    45: (68.66, 17.01, 79.84),
    60: (49.11, 22.59, 59.54),
    75: (37.75, 28.72, 46.86),
    90: (30.52, 36.00, 38.00),
    105: (25.65, 45.33, 31.32),
    120: (22.23, 58.38, 26.05),
    135: (19.69, 79.01, 21.84),
}


def closed_form(angle, half_width=11.5):
    return stop_distances(StraightCrossing(angle, half_width, half_width, 1, 1, 20, 30, 15, 6, 1))


def constructed(angle):
    # Both kerbs lie 11.5 m from the centre line, and the dividing line 1.25 m into the exit side.
    road = {"speed": 40, "lanes_in": 5, "lanes_out": 4, "lane_width": 2.5, "shoulder": 0.25, "shift": 1.25}
    return solved(
        {"kind": "intersection", "control": "signal", "angle": angle, "corner_radius": 20, "major": road, "minor": road}
    )


@pytest.mark.parametrize("angle", TABLE)
def test_published_table(angle):
    found = closed_form(angle)
    assert [found[name] for name in ("right_corner", "own_left_turn", "arriving_left_turn")] == pytest.approx(
        TABLE[angle], abs=0.005
    )


def test_published_findings():
    governing = {angle: max(closed_form(angle).items(), key=lambda item: item[1]) for angle in TABLE}
    assert min(governing, key=lambda angle: governing[angle][1]) == 90
    assert [governing[angle][0] for angle in (60, 120)] == ["arriving_left_turn", "own_left_turn"]
    wide = closed_form(90, half_width=21)
    assert max(wide, key=wide.get).endswith("corner")


@pytest.mark.parametrize("angle", [*TABLE, 30, 150])
def test_construction_agrees_with_the_closed_forms(angle):
    legs = constructed(angle)["legs"]
    for name, right in (("S", angle), ("N", angle), ("W", 180 - angle), ("E", 180 - angle)):
        closed = stop_distances(StraightCrossing(right, 11.5, 11.5, 1.25, 1.25, 20, 30, 15, 6, 1))
        closed["corner"] = max(closed.pop("right_corner"), closed.pop("left_corner"))
        assert legs[name]["stop_line"]["constraints"] == pytest.approx(closed, abs=1e-6)
        assert legs[name]["stop_line"]["governed_by"] == max(closed, key=closed.get)
