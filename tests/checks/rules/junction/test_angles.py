import math

import pytest

from tests.support import check_of, crossroads, point, solved
from tests.support.designs import TEE, example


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


def test_on_a_curve_sight_runs_along_the_lane_and_vision_takes_the_real_look_angle():
    result = solved(TEE | {"angle": 70, "major": {"speed": 60, "radius": 150, "turn": "right"}})
    sight = next(sight for sight in result["legs"]["S"]["sight"] if sight["to"] == "E")
    assert (sight["other_distance"], abs(point(sight["object"]) + 150j)) == pytest.approx((75, 151.75))
    assert sight["look_angle"] > 101
    assert (
        check_of(result, "angle.vision")["status"]
        == "fail"
        != check_of(solved(TEE | {"angle": 70}), "angle.vision")["status"]
    )


def test_a_bay_reports_the_real_angle_and_says_that_vision_does_not_bind():
    check = check_of(solved(example("waiting-bay")), "angle.vision", "S")
    assert (check["required"], check["provided"]) == (None, pytest.approx(30))
    assert "judged from the bay" in check["message"]


def test_the_angle_of_a_curved_leg_is_called_an_equivalent_one():
    check = check_of(solved(TEE | {"minor": {"speed": 30, "radius": 25, "turn": "left"}}), "angle.vision")
    assert check["status"] == "fail"
    assert "at 90.00°" in check["message"]
    assert f"equivalent angle of {check['provided']:.2f}°" in check["message"]
    assert [remedy.split()[0] for remedy in check["remedies"][:2]] == ["Realign", "Straighten"]
