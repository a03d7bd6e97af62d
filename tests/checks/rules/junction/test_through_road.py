import pytest

from tests.support.designs import TEE, listed
from tests.support.findings import assert_mended, findings, not_checked, profile, statuses


def kinked(speed, deflection, **keys):
    return listed(270, 90 - deflection, 180) | {"major": {"speed": speed, **keys}, "minor": {"speed": 20}}


def graded(major=0, minor=0, **keys):
    return TEE | {"major": {"speed": 60, "grade": major}, "minor": {"speed": 30, "grade": minor}} | keys


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (kinked(80, 3), "pass"),
        (kinked(80, 10), "warn"),
        (kinked(80, 25), "fail"),
        (kinked(80, 90), "fail"),
        (kinked(60, 90), "fail"),
        (kinked(60, 90, **{"class": "collector"}), "warn"),
        (kinked(40, 90), "warn"),
        (kinked(20, 90), "pass"),
    ],
)
def test_a_major_road_that_bends(data, status):
    assert statuses(data, "junction.through_radius") == {"A-B": status}


def test_a_town_road_that_turns_a_corner_is_given_a_speed():
    assert "20 km/h" in findings(kinked(40, 90), "junction.through_radius")["A-B"].remedies[-1].words.text()


@pytest.mark.parametrize(("control", "expected"), [("stop", {}), ("signal", {"C-D": "warn"})])
def test_a_minor_road_that_bends_matters_only_under_signals(control, expected):
    assert statuses(listed(270, 90, 180, 30, control=control), "junction.through_radius") == expected


@pytest.mark.parametrize(("major", "minor", "status"), [(3, -2, "pass"), (-3.5, 2.5, "warn"), (5, 4, "fail")])
def test_approach_grades(major, minor, status):
    assert statuses(graded(major, minor), "junction.grade") == dict.fromkeys("ESW", status)


def test_a_steep_minor_road_passes_with_a_landing():
    leg = {"name": "S", "profile": profile((0, 50), (50, 50.5, 500), (200, 59.5))}
    assert statuses(TEE | {"legs": [leg]}, "junction.grade") == {"S": "pass"}
    assert not_checked(TEE | {"legs": [leg]})["junction.grade"].reason.text().startswith("At E, W")


@pytest.mark.parametrize(("west", "status"), [(-2, "pass"), (-1.9, "warn"), (2, "fail")])
def test_a_break_of_grade_between_the_legs_of_the_major_road(west, status):
    assert statuses(graded(2, legs=[{"name": "W", "grade": west}]), "junction.grade_break") == {"E-W": status}


def test_a_break_in_one_profile_at_the_centre():
    def through(*curve):
        return TEE | {"major": {"speed": 60, "profile": profile((-200, 52), (0, 50, *curve), (200, 52))}}

    assert statuses(through(), "junction.grade_break") == {"E-W": "fail"}
    assert statuses(through(3000), "junction.grade_break") == {"E-W": "pass"}


@pytest.mark.parametrize(("grade", "status"), [(-2, "pass"), (-3, "warn")])
def test_a_minor_road_may_cross_the_crown(grade, status):
    data = graded(shape="cross", legs=[{"name": name, "grade": grade} for name in "NS"])
    assert statuses(data, "junction.grade_break")["N-S"] == status


@pytest.mark.parametrize(("height", "status"), [(50.05, "pass"), (52, "warn")])
def test_profiles_must_meet_at_the_centre(height, status):
    major = {"speed": 60, "profile": profile((-200, 48), (200, 52))}
    minor = {"speed": 30, "profile": profile((0, height), (100, height + 1))}
    assert statuses(TEE | {"major": major, "minor": minor}, "junction.level") == {"*": status}


@pytest.mark.parametrize(
    ("data", "rule", "subject"),
    [
        (kinked(80, 10), "junction.through_radius", "A-B"),
        (kinked(40, 90), "junction.through_radius", "A-B"),
        (graded(-5), "junction.grade", "W"),
        (graded(0, 6), "junction.grade", "S"),
        (TEE | {"legs": [{"name": "S", "profile": profile((0, 50), (100, 44))}]}, "junction.grade", "S"),
        (graded(1, legs=[{"name": "W", "grade": 2}]), "junction.grade_break", "E-W"),
    ],
)
def test_an_edit_mends_its_finding(data, rule, subject):
    assert_mended(data, rule, subject)


@pytest.mark.parametrize(("fast", "slow", "expected"), [(100, 70, "pass"), (100, 60, "fail"), (40, 20, "warn")])
def test_a_road_keeps_most_of_its_speed_through_the_junction(fast, slow, expected):
    site = TEE | {"major": {"speed": fast}, "legs": [{"name": "W", "speed": slow}]}
    assert statuses(site, "junction.through_speed") == {"E-W": expected}
    if expected != "pass":
        assert_mended(site, "junction.through_speed", "E-W")


@pytest.mark.parametrize(("height", "expected"), [(100.1, "pass"), (120, "warn")])
def test_a_profile_that_starts_beyond_the_centre_must_be_able_to_reach_it(height, expected):
    major = {"speed": 60, "profile": profile((-300, 100), (300, 100))}
    site = TEE | {"major": major, "minor": {"speed": 30, "profile": profile((5, height), (300, height + 1))}}
    assert statuses(site, "junction.level_reach") == {"S": expected}
    assert "junction.level" in not_checked(site)
    assert statuses(site | {"major": {"speed": 60, "grade": 0}}, "junction.level_reach") == {"S": "warn"}
