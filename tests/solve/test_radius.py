import pytest

from cadgen.solve.radius import Carriageway, Sighting, sightings
from cadgen.standards import built_in

STANDARD = built_in()
ROADS = {
    120: Carriageway(120, 2, 3.75, 3, 0.75, 0.5),
    100: Carriageway(100, 2, 3.75, 2, 0.75, 0.25),
    80: Carriageway(80, 2, 3.75, 2, 0.5, 0.25),
}


def least(case, by_arc):
    return [sightings(road, road, by_arc, STANDARD)[case].least_radius() for road in ROADS.values()]


@pytest.mark.parametrize(
    ("case", "by_arc", "published", "within"),
    [
        ("lane_centre", False, (1761.438, 1110.856, 574.128), 0.002),
        ("lane_centre", True, (1759.354, 1108.939, 572.377), 0.002),
        ("driver", False, (2247.775, 1452.695, 773.916), 0.002),
        ("driver", True, (2246.142, 1451.229, 772.616), 0.002),
        ("lane_edge", False, (2645.544, 1759.750, 977.032), 0.002),
        ("lane_edge", True, (2643.911, 1757.833, 975.281), 1.5),
        ("exit", False, (2229.075, 1455.121, 919.312), 0.002),  # The first corrects the paper's 2219.912.
    ],
)
def test_published_radii(case, by_arc, published, within):
    assert least(case, by_arc) == pytest.approx(published, abs=within)


def test_published_recommendations():
    tables = (
        "paper_radius_limit",
        "paper_radius_general",
        "paper_radius_free",
        "code_radius_limit",
        "code_radius_general",
    )
    assert [[STANDARD.at(table, speed) for table in tables] for speed in ROADS] == [
        [1800, 2250, 2650, 1500, 2000],
        [1150, 1500, 1800, 1000, 1500],
        [800, 1000, 1100, 700, 1100],
    ]


def test_a_foot_beyond_the_chord_blocks_nothing():
    case = sightings(ROADS[120], ROADS[120], False, STANDARD)["exit"]
    assert [case.lacking(radius) for radius in (10_000, 50_000, 1e6)] == pytest.approx([-2.9] * 3)


def test_no_radius_is_enough_when_the_object_is_behind_the_barrier():
    assert Sighting(eye=3, target=0.5, barrier=1, distance=200, by_arc=False).least_radius() is None
