import pytest

from tests.support import check_of, crossroads, sampled, solved
from tests.support.designs import listed
from tests.support.findings import assert_mended


def test_a_stop_line_override_is_drawn_and_checked():
    result = solved(crossroads(control="signal", legs=[{"name": "S", "stop_line": 30}]))
    assert result["legs"]["S"]["stop_line"]["distance"] == 30
    check = check_of(result, "stop_line.distance", "S")
    assert (check["status"], check["required"]) == ("fail", pytest.approx(35.5))
    assert "35.50" in check["remedies"][0]


def test_a_default_kerb_leaves_the_left_turn_on_the_pavement_and_a_given_one_is_checked():
    site = listed(0, 180, 40, control="signal")
    assert check_of(solved(site), "stop_line.left_turn_path", "A-C")["status"] == "pass"
    assert check_of(solved(site | {"corner_radius": 8}), "stop_line.left_turn_path", "A-C")["status"] == "fail"


def skewed_islands(angle):
    return crossroads(control="signal", island="raised", angle=angle, major={"speed": 40}, minor={"speed": 30})


@pytest.mark.parametrize("angle", sampled([75, 60, 70, 80, 110, 120], 1))
def test_an_islands_nose_is_cut_back_for_a_trucks_left_turn(angle):
    result = solved(skewed_islands(angle))
    assert result["status"] != "fail"
    assert {corner["island"] for corner in result["corners"].values()} == {"raised"}


@pytest.mark.sweep
@pytest.mark.parametrize("turn", ["E-S", "S-W"])
def test_the_remedy_for_a_left_turn_beside_an_island_works(turn):
    assert_mended(skewed_islands(75), "stop_line.left_turn_radius", turn)
