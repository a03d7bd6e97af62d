import pytest

from cadgen import InputError
from tests.support import crossroads, solved
from tests.support.designs import listed


def test_the_short_form_and_listed_legs_are_one_design():
    legs = [("E", "major", 90), ("S", "minor", 155), ("W", "major", 270), ("N", "minor", 335)]
    long_form = [dict(zip(("name", "road", "bearing"), leg, strict=True)) for leg in legs]
    assert solved(crossroads(angle=65)) == solved(crossroads(legs=long_form))


def test_a_stopped_driver_waits_behind_the_line_and_needs_the_crossing_distance():
    legs = solved(crossroads(control="stop"))["legs"]
    assert {sight["side"] for sight in legs["S"]["sight"]} == {"left", "right"}
    for sight in legs["S"]["sight"]:
        assert sight["other_distance"] == pytest.approx(175)
        assert -sight["eye"]["north"] - legs["S"]["hold_line"]["distance"] == pytest.approx(2, abs=0.2)


def test_lanes_without_an_exit_lane_become_turning_lanes():
    site = crossroads(major={"speed": 60, "lanes_in": 2, "lanes_out": 1})
    assert solved(site)["legs"]["E"]["lane_use"] == ["LT", "R"]
    assert solved(site | {"shape": "tee"})["legs"]["E"]["lane_use"] == ["L", "T"]


def test_a_kerb_that_would_jut_into_the_major_road_is_refused_with_a_radius_that_works():
    site = listed(0, 180, 25, 115, major={"speed": 60, "lanes": 4}, corner_radius=3)
    with pytest.raises(InputError, match=r"corner D-C.*use (\d+) m or more") as refusal:
        solved(site)
    site["legs"][3]["corner_radius"] = least = int(str(refusal.value).split("use ")[1].split()[0])
    assert solved(site)["corners"]["D-C"]["radius"] == least
