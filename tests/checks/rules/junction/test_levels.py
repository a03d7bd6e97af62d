import numpy as np
import pytest

from cadgen.checks.measures.outlooks import ground_level
from cadgen.layouts.intersection.levels.ties import untied_levels
from cadgen.pipeline import assess
from tests.support import design, solved
from tests.support.designs import TEE, example, graded
from tests.support.findings import assert_mended, findings, not_checked, profile, statuses

RULES = {
    f"levels.{name}"
    for name in ("step", "roll_over", "warp", "slope", "flat_kerb", "flat_area", "low_point", "adverse")
}
BANKED = {"grade": 1, "radius": 130, "superelevation": 8}


def with_profile(*points):
    return graded(minor={}, legs=[{"name": "S", "profile": profile(*points)}])


def faults(data):
    return {(check.id, check.subject): check.status for check in assess(design(data)).checks if check.status != "pass"}


def test_a_sound_design_passes_every_rule_and_one_with_no_surface_says_so():
    checks = assess(design(example("levels"))).checks
    assert {check.id for check in checks} >= RULES | {"profile.sag", "junction.grade"}
    assert {check.status for check in checks} == {"pass"}
    assert set(not_checked(TEE)) >= RULES


def test_a_profile_that_meets_the_crown_but_not_the_edge_is_a_step():
    data = graded(minor={"profile": profile((0, 100), (200, 102))})
    found = findings(data, "levels.step")["S"]
    assert (found.status, found.provided) == ("fail", pytest.approx(0.0425 + 0.085, abs=1e-4))
    assert_mended(data, "levels.step", "S")
    assert faults(with_profile((0, 99.9575), (200, 97.9575))) == {}


def test_the_major_roads_own_profiles_must_meet():
    legs = [
        {"name": name, "profile": profile((0, at), (300, at + rise))}
        for name, at, rise in (("E", 100, 3), ("W", 100.05, -3))
    ]
    assert statuses(graded(major={}, legs=legs), "levels.step")["E-W"] == "fail"


def test_a_profile_that_climbs_straight_from_the_edge_rolls_over():
    found = findings(with_profile((4.25, 99.915), (104.25, 104.915)), "levels.roll_over")["S"]
    assert (found.status, found.provided) == ("fail", 7)


def test_a_steep_crown_is_a_roll_over_for_traffic_that_crosses_it():
    data = graded(TEE | {"shape": "cross"}, {"grade": 1, "crossfall": 3.5})
    assert statuses(data, "levels.roll_over") == {"S": "fail", "N": "fail"}


def test_a_road_cannot_go_from_banked_to_crowned_at_the_centre():
    data = graded(legs=[{"name": "E", "radius": 130, "superelevation": 8}])
    assert statuses(data, "levels.warp")["E-W"] == "fail"


def test_a_side_road_on_a_steep_bank_fails():
    found = faults(graded(major=BANKED | {"grade": 7, "turn": "left"}))
    assert {found["levels.slope", "*"], found["levels.adverse", "E-S"], found["junction.grade", "S"]} == {"fail"}


def test_the_finished_profile_is_judged():
    assert faults(graded(minor={"grade": 9}))["profile.grade", "S"] == "fail"
    assert faults(with_profile((0, 100), (20, 99.6), (200, 103)))["profile.sag", "S"] == "fail"


def test_level_kerbs_warn_on_a_highway_and_fail_on_a_street():
    level = graded(major={}, minor={})
    assert set(statuses(level, "levels.flat_kerb").values()) == {"warn"}
    assert_mended(level, "levels.flat_kerb", "S-E")
    assert statuses(graded(major={"class": "arterial"}), "levels.flat_kerb")["E-W"] == "fail"


def test_a_road_with_no_fall_at_all_ponds():
    data = graded(major={"crossfall": 0, "grade": 0.1})
    assert statuses(data, "levels.flat_area") == {"*": "fail"}
    assert_mended(data, "levels.flat_area", "*")


def test_a_sag_in_the_mouth_of_a_rising_road_is_a_pond():
    sag = {"profile": profile((-300, 106), (0, 100, 1000), (300, 106))}
    legs = [{"name": "S", "profile": profile((4.25, 100.115), (204.25, 104.115))}]
    result = solved(graded(major=sag, minor={}, legs=legs))
    (pond,) = (low for low in result["levels"]["low_points"] if not low["at_kerb"])
    assert (pond["at"], pond["level"]) == (
        pytest.approx({"north": -4.25, "east": 0}, abs=0.6),
        pytest.approx(100.115, abs=0.002),
    )
    assert [check["status"] for check in result["checks"] if check["id"] == "levels.low_point"] == ["fail"]


def test_a_rising_side_road_needs_a_gully_at_each_kerb():
    lows = solved(graded(minor={"grade": 1.5}))["levels"]["low_points"]
    assert sorted((low["at"]["east"] > 0, low["at_kerb"]) for low in lows) == [(False, True), (True, True)]
    assert solved(graded())["levels"]["low_points"] == []


def test_with_heights_alone_sight_is_taken_from_the_crossfall_under_the_eye_and_the_car():
    major = {"speed": 60, "grade": 1, "radius": 300, "turn": "right", "superelevation": 6}
    legs = list(untied_levels(assess(design(TEE | {"major": major})).measured.junction.junction))
    lanes = legs[0].road.axis.points(np.array([50.0, 50.0]), np.array([1.75, -1.75]))
    assert ground_level(legs, np.append(lanes, -7j)) == pytest.approx([0.605, 0.395, -0.255], abs=0.003)


def test_a_driver_on_the_low_side_of_a_bank_sees_less_over_a_crest():
    def seen(turn):
        crest = profile((-400, 84), (30, 101.2, 450), (400, 86.4))
        major = {"speed": 60, "radius": 300, "turn": turn, "superelevation": 6, "profile": crest}
        found = findings(graded(major=major, minor={}, control="stop"), "sight.clear")
        return found["S-E"].provided

    assert seen("right") < seen("left") - 5
