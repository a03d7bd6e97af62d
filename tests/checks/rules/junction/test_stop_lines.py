import pytest

from tests.support import check_of, crossroads, solved
from tests.support.designs import listed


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
