import math

import pytest

from cadgen import InputError
from tests.support import check_of, crossroads, solved


def listed(*bearings, control="yield", **keys):
    legs = [{"road": "major" if index < 2 else "minor", "bearing": bearing} for index, bearing in enumerate(bearings)]
    return {
        "kind": "intersection",
        "control": control,
        "major": {"speed": 60},
        "minor": {"speed": 30},
        "legs": legs,
    } | keys


def test_the_short_form_and_listed_legs_are_one_design():
    legs = [("E", "major", 90), ("S", "minor", 155), ("W", "major", 270), ("N", "minor", 335)]
    long_form = [dict(zip(("name", "road", "bearing"), leg, strict=True)) for leg in legs]
    assert solved(crossroads(angle=65)) == solved(crossroads(legs=long_form))


@pytest.mark.parametrize(
    ("control", "major", "minor", "angle"),
    [
        ("yield", 80, 40, 70),
        ("yield", 100, 40, 75),
        ("uncontrolled", 60, 30, 65),
        ("yield", 30, 30, 45),
        ("stop", 80, 40, 45),
    ],
)
def test_the_least_angle_passes_vision_and_the_constrained_limit(control, major, minor, angle):
    result = solved(crossroads(control=control, angle="min", major={"speed": major}, minor={"speed": minor}))
    assert result["legs"]["S"]["bearing"] == 90 + angle
    assert result["status"] != "fail"


@pytest.mark.parametrize(
    ("angle", "vision", "code"),
    [(70, "pass", "pass"), (67, "warn", "warn"), (120, "fail", "warn"), (40, "fail", "fail")],
)
def test_angle_verdicts(angle, vision, code):
    result = solved(crossroads(angle=angle))
    assert [check_of(result, name, "S")["status"] for name in ("angle.vision", "angle.code")] == [vision, code]
    for check in result["checks"]:
        assert (check["status"] != "pass") == any(character.isdigit() for character in "".join(check["remedies"]))


def test_the_look_angle_reaches_the_field_of_view_at_the_through_limit():
    limit = solved(crossroads())["legs"]["S"]["min_angle"]["through"]
    right = next(s for s in solved(crossroads(angle=limit))["legs"]["S"]["sight"] if s["side"] == "right")
    assert (right["look_angle"], right["own_distance"], right["other_distance"]) == pytest.approx((95, 40, 110))
    assert right["length"] == pytest.approx(math.sqrt(40**2 + 110**2 - 2 * 40 * 110 * math.cos(math.radians(limit))))


def test_a_stopped_driver_waits_behind_the_line_and_needs_the_crossing_distance():
    legs = solved(crossroads(control="stop"))["legs"]
    assert {sight["side"] for sight in legs["S"]["sight"]} == {"left", "right"}
    for sight in legs["S"]["sight"]:
        assert sight["other_distance"] == pytest.approx(175)
        assert -sight["eye"]["north"] - legs["S"]["hold_line"]["distance"] == pytest.approx(2, abs=0.2)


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
