"""The rules of splitter islands and acceleration lanes, and the remedies that offer them."""

import pytest

from tests.support.designs import TEE, box, listed
from tests.support.findings import assert_mended, findings, statuses


def tee(major=None, minor=None, **keys):
    return TEE | {"major": {"speed": 80} | (major or {}), "minor": {"speed": 40} | (minor or {})} | keys


@pytest.mark.parametrize(
    ("data", "leg", "reason"),
    [
        (tee({"splitter": True}), "E", "major road"),
        (tee(minor={"splitter": True, "lanes_out": 0}), "S", "one-way"),
        (tee(minor={"splitter": True, "median": 2}), "S", "its median"),
    ],
)
def test_a_splitter_that_cannot_be_drawn_says_why(data, leg, reason):
    assert reason in findings(data, "splitter.missing")[leg].message.text()
    assert_mended(data, "splitter.missing", leg)


@pytest.mark.parametrize(("angle", "status"), [(90, "pass"), (35, "warn")])
def test_a_splitter_that_left_turns_push_far_back_warns(angle, status):
    assert statuses(tee(minor={"splitter": True}, angle=angle), "splitter.setback") == {"S": status}


@pytest.mark.parametrize(
    ("data", "leg", "reason"),
    [
        (tee(minor={"acceleration_lane": True, "lane_use": ["L"]}), "S", "no traffic turns right"),
        (tee(legs=[{"name": "W", "acceleration_lane": True}]), "W", "no minor leg"),
        (tee(minor={"acceleration_lane": True}, angle=155), "S", "too flat"),
        (listed(90, 270, 150, 210, minor={"speed": 30, "acceleration_lane": True}), "D", "not the major road"),
    ],
)
def test_a_lane_that_cannot_be_drawn_says_why(data, leg, reason):
    assert reason in findings(data, "acceleration.missing")[leg].message.text()
    assert_mended(data, "acceleration.missing", leg)


@pytest.mark.parametrize("rule", ["acceleration.length", "acceleration.taper"])
def test_a_solved_lane_passes(rule):
    assert statuses(tee({"acceleration_lane": True, "grade": 3}), rule) == {"S-E": "pass"}


def test_the_major_road_of_a_tee_is_not_blamed_for_its_other_leg():
    assert statuses(tee({"acceleration_lane": True}), "acceleration.missing") == {}


@pytest.mark.parametrize(
    "data",
    [
        tee(minor={"acceleration_lane": 119}),
        tee({"acceleration_lane": 120, "grade": 3}),
        tee(legs=[{"name": name, "acceleration_lane": 60} for name in "SE"]),
    ],
)
def test_a_short_lane_fails(data):
    assert statuses(data, "acceleration.length") == {"S-E": "fail"}
    assert_mended(data, "acceleration.length", "S-E")


def test_a_short_taper_fails():
    data = tee({"taper": 30}, {"acceleration_lane": True})
    assert statuses(data, "acceleration.taper") == {"S-E": "fail"}
    assert_mended(data, "acceleration.taper", "S-E")


def test_an_acceleration_lane_mends_the_look_from_a_slip_lane():
    assert_mended(tee(minor={"island": "raised"}), "sight.standing_field", "S slip")


@pytest.mark.parametrize(("obstacle", "status"), [(box(-16, -30, -7, -14), "fail"), (box(-90, -90, -80, -80), "pass")])
def test_drivers_who_will_merge_must_see_each_other(obstacle, status):
    data = tee(minor={"island": "raised", "acceleration_lane": True}, obstacles=[obstacle])
    assert list(statuses(data, "sight.slip").values()) == [status]


@pytest.mark.parametrize(
    "data",
    [
        tee({"speed": 40, "class": "class3"}),
        tee({"class": "class2"}, {"splitter": True}),
        tee({"class": "class2"}, legs=[{"name": "E", "lane_use": ["LT"]}]),
        tee({"class": "class2", "lane_use": ["LT", "R"], "right_lanes": 1}, shape="cross"),
    ],
)
def test_each_remedy_for_channelisation_mends_it(data):
    assert_mended(data, "junction.channelisation", "*")


def test_a_splitter_channelises_a_class_3_highway():
    data = tee({"speed": 40, "class": "class3"}, {"splitter": True})
    assert statuses(data, "junction.channelisation") == {"*": "pass"}


def test_a_crosswalk_is_longer_by_the_acceleration_lane_that_it_crosses():
    data = tee({"lanes": 2}, control="signal")
    assert statuses(data, "crossing.refuge")["E"] == "pass"
    with_lane = tee({"lanes": 2, "acceleration_lane": True}, control="signal")
    assert findings(with_lane, "crossing.refuge")["E"].provided > 18
