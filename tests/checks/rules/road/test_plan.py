"""Radius, clothoids and superelevation, on each kind of road."""

import pytest

from tests.support import solved
from tests.support.designs import TEE, example, expressway
from tests.support.findings import assert_mended, findings, landxml, not_checked, profile, statuses


def bent(speed=100, **point):
    points = [{"north": 0, "east": 0}, {"north": 0, "east": 400, **point}, {"north": 60, "east": 800}]
    return {"kind": "interchange", "mainline": {"speed": speed, "points": points}}


def major(**keys):
    return TEE | {"major": {"speed": 60, **keys}}


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({"radius": 200}, "pass"),
        ({"radius": 125}, "warn"),
        ({"radius": 124}, "fail"),
        ({"radius": 140, "class": "arterial"}, "fail"),
        ({"radius": 100, "speed": 50}, "warn"),
    ],
)
def test_the_through_road_is_judged_at_its_full_speed(keys, status):
    assert statuses(major(**keys), "alignment.radius") == {"E": status, "W": status}


@pytest.mark.parametrize(
    ("keys", "status"),
    [({"control": "stop"}, "warn"), ({"control": "signal"}, "fail"), ({"control": "signal", "shape": "tee"}, "warn")],
)
def test_a_minor_road_is_slower_unless_it_may_drive_straight_through(keys, status):
    data = TEE | {"shape": "cross", "minor": {"speed": 40, "radius": 45}} | keys
    assert statuses(data, "alignment.radius")["S"] == status


def test_a_fast_minor_road_still_fails_on_a_tight_curve():
    data = TEE | {"control": "yield", "major": {"speed": 80}, "minor": {"speed": 80, "radius": 70}}
    assert statuses(data, "alignment.radius") == {"S": "fail"}


def test_a_leg_from_a_file_is_judged_on_its_own_clothoids_and_named_by_its_own_chainage(tmp_path):
    def tee(spiral):
        runs = [(200, 0, 0), (spiral, 0, 1 / 300), (100, 1 / 300, 1 / 300), (60, 1 / 300, 0), (200, 0, 0)]
        return major(landxml=landxml(tmp_path, runs, start=3000)) | {"site": {"chainage": 3180}}

    assert statuses(tee(60), "alignment.spiral", tmp_path) == {"E": "pass"}
    assert statuses(tee(30), "alignment.spiral", tmp_path) == {"E": "fail"}
    missing = findings(tee(0), "alignment.spiral", tmp_path)["E"]
    assert (missing.status, "At K3+200 on leg E" in missing.message.text()) == ("fail", True)
    at_centre = tee(0) | {"site": {"chainage": 3200}}
    assert statuses(at_centre, "alignment.spiral", tmp_path)["E"] == "fail"


@pytest.mark.parametrize(
    ("radius", "expected"), [(2000, ["fail", "fail", "pass"]), (3999, ["fail", "fail", "pass"]), (4000, ["pass"] * 3)]
)
def test_no_clothoid_is_never_better_than_a_short_one(radius, expected):
    designs = (bent(radius=radius, spiral=spiral) for spiral in (0, 30, 85))
    assert [statuses(data, "alignment.spiral").get("mainline", "pass") for data in designs] == expected


def test_each_hand_of_a_reverse_curve_needs_its_own_clothoid(tmp_path):
    bend = 1 / 600
    runs = [(60, 0, bend), (80, bend, bend), (30, bend, 0), (30, 0, -bend), (80, -bend, -bend), (60, -bend, 0)]
    data = {"kind": "interchange", "mainline": {"speed": 60, "landxml": landxml(tmp_path, runs)}}
    assert findings(data, "alignment.spiral", tmp_path)["mainline"].provided == pytest.approx(30)


def test_an_alignment_that_ends_on_a_clothoid_is_not_blamed_for_it(tmp_path):
    data = {
        "kind": "interchange",
        "mainline": {"speed": 60, "landxml": landxml(tmp_path, [(200, 0, 0), (20, 0, 0.001)])},
    }
    assert statuses(data, "alignment.spiral", tmp_path) == {}


@pytest.mark.parametrize("data", [expressway(radius=2500, length=300), major(radius=300)])
def test_one_arc_has_no_place_for_a_clothoid_and_says_so(data):
    assert statuses(data, "alignment.spiral") == {}
    assert "one arc" in not_checked(data)["alignment.spiral"].reason.text()


@pytest.mark.parametrize(("keys", "status"), [({}, "pass"), ({"spiral": 30}, "fail")])
def test_a_ramp_has_its_own_least_clothoid(keys, status):
    data = expressway(80, {"entries": [{"nose": 300, "speed": 40, **keys}]})
    found = findings(data, "alignment.spiral")["A"]
    assert (found.required, found.status) == (35, status)


@pytest.mark.parametrize(
    ("radius", "given", "status"),
    [(1500, 2.5, "pass"), (700, 2, "warn"), (520, 2, "fail"), (1500, 0, "fail"), (1500, 9, "fail")],
)
def test_superelevation_that_is_given(radius, given, status):
    data = expressway(100, radius=radius, length=200, superelevation=given)
    assert statuses(data, "alignment.superelevation") == {"mainline": status}


@pytest.mark.parametrize(("given", "status"), [(0, "fail"), ("auto", "pass")])
def test_a_curve_is_judged_where_it_is_tightest_at_a_centre_or_at_the_end_of_its_road(given, status, tmp_path):
    file = landxml(tmp_path, [(300, 0, 0), (100, 0, 1 / 130), (100, 1 / 130, 0), (300, 0, 0)])
    junction = major(landxml=file, superelevation=given) | {"site": {"chainage": 400}}
    assert statuses(junction, "alignment.superelevation", tmp_path) == {"E": status, "W": status}
    file = landxml(tmp_path, [(300, 0, 0), (100, 0, 1 / 260)])
    road = {"kind": "interchange", "mainline": {"speed": 80, "landxml": file, "superelevation": given}}
    assert statuses(road, "alignment.superelevation", tmp_path) == {"mainline": status}


def test_superelevation_that_is_not_given_is_never_passed():
    flat = expressway(100, radius=1500, length=200)
    assert "needs 2.5%" in not_checked(flat)["alignment.superelevation"].reason.text()
    assert statuses(major(radius=300), "alignment.superelevation") == {"E": "pass", "W": "pass"}
    assert "alignment.superelevation" not in not_checked(expressway(100, radius=4000, length=200))
    levelled = expressway(100, radius=1500, length=200, profile=profile((0, 10), (200, 11)))
    assert statuses(levelled, "alignment.superelevation") == {"mainline": "warn"}


@pytest.mark.parametrize(
    ("data", "rule", "subject"),
    [
        (major(radius=90), "alignment.radius", "W"),
        (TEE | {"legs": [{"name": "S", "radius": 40, "turn": "left"}]}, "alignment.radius", "S"),
        (bent(60, radius=110), "alignment.radius", "mainline"),
        (bent(radius=2000), "alignment.spiral", "mainline"),
        (bent(radius=500, spiral_in=20), "alignment.spiral", "mainline"),
        (expressway(radius=3000, length=300, spiral=40), "alignment.spiral", "mainline"),
        (expressway(80, {"entries": [{"nose": 300, "spiral": 10}]}), "alignment.spiral", "A"),
        (expressway(100, radius=600, length=200, superelevation=1), "alignment.superelevation", "mainline"),
    ],
)
def test_an_edit_mends_its_finding(data, rule, subject):
    assert_mended(data, rule, subject)


@pytest.mark.parametrize("name", ["exit", "diamond", "curve-widened"])
def test_a_sound_example_fails_nothing(name):
    assert [check["id"] for check in solved(example(name))["checks"] if check["status"] == "fail"] == []
