import pytest

from tests.support import check_of, crossroads, solved
from tests.support.designs import example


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


def test_the_least_bay_width_just_keeps_overflow_within_its_limit():
    least = solved(example("waiting-bay") | {"waiting_bay": {"width": "min"}})
    narrower = solved(
        example("waiting-bay") | {"waiting_bay": {"width": least["legs"]["S"]["waiting_bay"]["width"] - 0.1}}
    )
    assert [check_of(result, "bay.overflow", "S")["status"] for result in (least, narrower)] == ["pass", "fail"]


@pytest.mark.sweep
@pytest.mark.parametrize("vehicle", ["truck", "articulated"])
def test_the_least_corner_radius_is_the_least_that_the_vehicle_clears(vehicle):
    site = crossroads(shape="tee", major={"speed": 60}, swept_paths={"vehicles": vehicle})
    least = solved(site | {"corner_radius": "min"})
    tighter = solved(site | {"corner_radius": least["corners"]["S-E"]["radius"] - 0.5})
    verdicts = [
        {check_of(r, name, "S-E")["status"] for name in ("swept.kerb", "swept.opposing")} for r in (least, tighter)
    ]
    assert verdicts[0] == {"pass"} != verdicts[1]
