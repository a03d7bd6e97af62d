import csv
from pathlib import Path

import pytest

from cadgen.solve.angle import Crossing, left_turn_angle, minimum_angle, through_angle
from cadgen.solve.stopping import stopping_distance
from cadgen.standards import built_in

STANDARD = built_in()
CELLS = list(csv.reader(Path(__file__).with_name("left_turn_angles.csv").read_text().splitlines()))[1:]
THROUGH = {
    80: {80: 30, 100: 63},
    60: {60: None, 80: 50, 100: 64},
    40: {40: None, 60: 53, 80: 64, 100: 71},
    30: {30: None, 40: 32, 60: 56, 80: 63, 100: 68},
    20: {20: None, 30: 35, 40: 46, 60: 60, 80: 64, 100: 67},
}


def crossing(cell):
    return Crossing(float(cell[0]), float(cell[1]), int(cell[2]), *map(float, cell[3:7]))


def test_tables_of_stopping_distance_and_field():
    speeds = (15, 20, 25, 30, 40, 50, 60, 70, 80, 100)
    assert [stopping_distance(v, STANDARD) for v in speeds] == [15, 20, 25, 30, 40, 60, 75, 95, 110, 160]
    assert [STANDARD.at("field_of_view", v) for v in (20, 30, 40, 50, 60, 80, 100)] == [106, 101, 95, 91.5, 88, 75, 65]


def test_stopping_distance_is_capped_at_the_next_column():
    assert stopping_distance(39, STANDARD) == 40


@pytest.mark.parametrize(("minor", "major"), [(minor, major) for minor, row in THROUGH.items() for major in row])
def test_published_through_angles(minor, major):
    published = THROUGH[minor][major]
    assert through_angle(major, minor, STANDARD) == (published and pytest.approx(published, abs=1))


def test_every_published_cell_is_here():
    assert (len(CELLS), sum(bool(cell[7]) for cell in CELLS)) == (116, 63)


@pytest.mark.parametrize("cell", CELLS, ids="-".join)
def test_published_left_turn_angles(cell):
    found = left_turn_angle(crossing(cell), STANDARD)
    assert (found and found[0]) == (pytest.approx(float(cell[7]), abs=1.25) if cell[7] else None)


@pytest.mark.parametrize(("major", "published"), [(20, None), (30, 35), (40, 50), (60, 65), (80, 70), (100, 75)])
def test_published_recommendation(major, published):
    found = [minimum_angle(crossing(cell), STANDARD).recommended for cell in CELLS if int(cell[0]) == major]
    assert max(filter(None, found), default=None) == published
