import pytest

from tests.support import check_of, crossroads, solved, statuses
from tests.support.designs import TEE, listed
from tests.support.findings import assert_mended


def test_a_fifth_leg_fails_unless_it_is_one_way():
    site = listed(90, 270, 0, 150, 210)
    assert statuses(solved(crossroads()), "junction.legs") == {"pass"}
    assert statuses(solved(site), "junction.legs") == {"fail"}
    site["legs"][4]["lanes_in"] = 0
    assert statuses(solved(site), "junction.legs") == {"warn"}


@pytest.mark.parametrize(
    ("control", "major", "found"),
    [
        ("uncontrolled", {"speed": 40}, {"pass"}),
        ("uncontrolled", {"speed": 60}, {"warn"}),
        ("uncontrolled", {"speed": 60, "class": "class2"}, {"fail"}),
        ("uncontrolled", {"speed": 80, "lanes": 2}, {"fail"}),
        ("signal", {"speed": 80, "class": "expressway"}, {"fail"}),
        ("stop", {"speed": 80, "lanes": 2}, set()),
    ],
)
def test_the_control_must_suit_the_roads(control, major, found):
    assert statuses(solved(TEE | {"control": control, "major": major}), "junction.control") == found


@pytest.mark.parametrize(
    ("major", "more", "found"),
    [
        ({"class": "class2"}, {}, {"fail"}),
        ({"class": "class2"}, {"island": "raised"}, {"fail"}),
        ({"class": "class2", "left_lanes": 1}, {}, {"pass"}),
        ({"class": "class3"}, {}, {"fail"}),
        ({"class": "class3"}, {"island": "raised"}, {"pass"}),
        ({"class": "class4"}, {}, set()),
        ({"speed": 80, "lanes": 2}, {}, {"warn"}),
    ],
)
def test_class_3_and_above_must_be_channelised(major, more, found):
    assert statuses(solved(TEE | {"major": {"speed": 60} | major} | more), "junction.channelisation") == found


@pytest.mark.parametrize(
    ("shape", "major", "minor", "words"),
    [
        ("cross", {"class": "class1", "left_lanes": 1}, "class2", "class 2 highway, left turns from N, S"),
        ("tee", {"class": "class2"}, "class1", "class 2 highway, left turns from E "),
        ("tee", {"class": "class3"}, "class2", "class 3 highway, left turns from E "),
        ("cross", {"speed": 80, "lanes": 2}, "class3", "class 1 highway, left turns from E, W"),
    ],
)
def test_a_greater_road_does_not_excuse_the_lesser_from_being_channelised(shape, major, minor, words):
    roads = {"major": {"speed": 60} | major, "minor": {"speed": 40, "class": minor}}
    site = TEE | roads | {"shape": shape, "control": "signal"}
    found = check_of(solved(site), "junction.channelisation")
    assert (found["status"], words in found["message"]) == ("fail", True)
    assert_mended(site, "junction.channelisation", "*")


def test_with_no_class_channelisation_is_listed_as_not_checked():
    assert {"id": "junction.channelisation", "reason": "No class of road was given."} in solved(TEE)["not_checked"]


@pytest.mark.parametrize(("shift", "status"), [(0, "pass"), (3, "warn")])
def test_through_lanes_must_line_up(shift, status):
    assert statuses(solved(TEE | {"legs": [{"name": "E", "shift": shift}]}), "lanes.offset") == {status}


def test_legs_whose_curves_would_meet_are_drawn_apart_and_say_so():
    site = listed(90, 270, 165, 195)
    site["legs"][2] |= {"radius": 120, "turn": "right"}
    site["legs"][3] |= {"radius": 120, "turn": "left"}
    assert "would run into leg D" in check_of(solved(site), "junction.converging", "C")["message"]
    assert statuses(solved(listed(90, 270, 165, 195)), "junction.converging") == set()


@pytest.mark.parametrize(
    ("major", "minor", "expected"),
    [
        ({"speed": 60, "class": "class2"}, {"speed": 60, "class": "class2"}, set()),
        ({"speed": 40}, {"speed": 60}, {"warn"}),
        ({"speed": 40}, {"speed": 40, "lanes": 2}, {"warn"}),
        ({"speed": 30, "class": "class4"}, {"speed": 30, "class": "class3"}, {"warn"}),
        ({"speed": 20, "class": "class4"}, {"speed": 100, "class": "class1"}, {"fail"}),
        ({"speed": 40, "class": "local"}, {"speed": 40, "class": "arterial"}, {"fail"}),
    ],
)
def test_the_greater_road_should_not_wait(major, minor, expected):
    site = crossroads(control="stop", major=major, minor=minor)
    assert statuses(solved(site), "junction.priority") == expected


def test_main_roads_and_wide_roads_need_signals():
    fast = {"speed": 100, "lanes": 2}
    first = fast | {"class": "class1"}
    assert statuses(solved(crossroads()), "junction.signals") == set()
    assert statuses(solved(crossroads(major={"speed": 60, "lanes": 3})), "junction.signals") == {"warn"}
    assert statuses(solved(crossroads(major=fast, minor=fast)), "junction.signals") == {"warn"}
    assert statuses(solved(crossroads(major=first, minor=first)), "junction.signals") == {"fail"}
    assert statuses(solved(crossroads(major=first, minor=first, control="signal")), "junction.signals") == set()


def test_two_left_turn_lanes_need_signals():
    site = crossroads(major={"speed": 60, "lanes": 2, "left_lanes": 2}, minor={"speed": 40, "lanes": 2})
    assert statuses(solved(site), "junction.double_left") == {"fail"}
    assert statuses(solved(site | {"control": "signal"}), "junction.double_left") == set()
