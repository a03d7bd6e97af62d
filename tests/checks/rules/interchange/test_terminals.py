"""The mainline's profile at a terminal, speed-change lanes, noses, and how terminals follow one another."""

import itertools

import pytest

from tests.support import check_of, point, sampled, solved
from tests.support.designs import example, expressway, straight
from tests.support.findings import assert_mended, findings, landxml, not_checked, profile, statuses


def on_grade(grade, kind="exits", **keys):
    return expressway(100, {kind: [{"nose": 450, **keys}]}, profile=profile((0, 100), (900, 100 + 9 * grade)))


def over(rise, radius, nose=500):
    points = profile((0, 100), (500, 100 + rise, radius), (1000, 100), (1600, 100 - 1.2 * rise))
    return expressway(100, {"exits": [{"nose": nose, "length": 50}]}, length=1600, profile=points)


def noses(length=1300, **kinds):
    listed = {kind: [{"nose": nose, "length": 40} for nose in own] for kind, own in kinds.items()}
    return expressway(80, listed, length=length)


def tied(kind, height, grade):
    """The mainline rises by 1 %, and has no crossfall: its surface is at 104.5 at the nose."""
    start = height if kind == "exits" else height - grade
    keys = {"nose": 450, "length": 100, "profile": profile((0, start), (100, start + grade))}
    return expressway(100, {kind: [keys]}, crossfall=0, profile=profile((0, 100), (900, 109)))


@pytest.mark.parametrize(("grade", "status"), [(2, "pass"), (-3, "warn"), (3.5, "fail")])
def test_the_grade_at_a_terminal(grade, status):
    assert statuses(on_grade(grade), "interchange.grade") == {"mainline": status}


@pytest.mark.parametrize(
    ("rule", "rise", "radii"),
    [("interchange.crest", 3, (25000, 15000, 14000)), ("interchange.sag", -3, (12000, 8000, 7900))],
)
def test_vertical_curves_at_a_terminal_and_away_from_it(rule, rise, radii):
    assert [statuses(over(rise, radius), rule)["mainline"] for radius in radii] == ["pass", "warn", "fail"]
    assert statuses(over(rise, radii[-1], nose=1400), rule) == {}


@pytest.mark.parametrize(
    ("grade", "kind", "carriageway", "length"),
    [
        (-2, "exits", "forward", 125),
        (-2.5, "exits", "forward", 140),
        (4, "exits", "forward", 125),
        (4, "exits", "reverse", 150),
        (3, "entries", "forward", 240),
        (-4.5, "entries", "reverse", 280),
        (4.5, "entries", "reverse", 200),
    ],
)
def test_a_default_lane_is_lengthened_where_the_grade_is_against_it(grade, kind, carriageway, length):
    result = solved(on_grade(grade, kind, carriageway=carriageway))
    assert (result["ramps"]["A"]["speed_change"], check_of(result, "terminal.speed_change")["status"]) == (
        length,
        "pass",
    )


def test_a_typed_lane_is_checked_against_the_grade():
    found = findings(on_grade(-4, speed_change=145), "terminal.speed_change")["A"]
    assert (found.status, found.required, found.basis) == ("fail", 150, "unconfirmed")


def test_a_slow_ramp_is_given_the_distance_to_change_speed_where_there_is_room():
    def slow(**keys):
        return findings(expressway(more={"exits": [{"nose": 600, "speed": 30} | keys]}), "terminal.speed_change")["A"]

    assert (slow().provided, slow().status, slow().basis) == (210, "pass", "unconfirmed")
    assert [slow(speed_change=length).status for length in (145, 140)] == ["warn", "fail"]
    assert (slow(nose=260).provided, slow(nose=260).status) == (145, "warn")


@pytest.mark.parametrize(
    ("keys", "status"), [({"speed": 60}, "pass"), ({"speed": 30}, "pass"), ({"spiral": 40}, "warn")]
)
def test_the_curve_past_an_exits_nose(keys, status):
    assert statuses(expressway(more={"exits": [{"nose": 600, **keys}]}), "nose.curve") == {"A": status}


@pytest.mark.parametrize(("radius", "status"), [(400, "pass"), (320, "warn"), (150, "fail")])
def test_a_ramp_from_a_file_that_leaves_its_nose_on_an_arc(radius, status, tmp_path):
    nose = point(solved(expressway(more={"exits": [{"nose": 600}]}))["ramps"]["A"]["alignment"]["points"][0])
    file = landxml(tmp_path, [(120, -1 / radius, -1 / radius)], origin=nose)
    assert statuses(expressway(more={"exits": [{"nose": 600, "landxml": file}]}), "nose.radius", tmp_path) == {
        "A": status
    }


@pytest.mark.parametrize("kind", ["exits", "entries"])
def test_a_ramp_ties_to_the_mainline_in_level_and_grade(kind):
    for height, grade, status in ((104.55, 1.4, "pass"), (104.3, 0.2, "warn"), (105, -1, "fail")):
        checks = solved(tied(kind, height, grade))
        assert [check_of(checks, rule)["status"] for rule in ("nose.level", "nose.grade")] == [status] * 2


def test_a_nose_is_tied_to_the_surface_and_not_to_the_profile():
    data = tied("exits", 104.5, 1)
    data["mainline"] |= {"crossfall": 2}
    assert findings(data, "nose.level")["A"].provided == pytest.approx(0.3, abs=0.02)


def test_a_nose_beyond_the_levels_is_not_checked():
    data = tied("exits", 110, 1)
    data["mainline"] |= {"profile": profile((0, 100), (300, 103))}
    assert statuses(data, "nose.level") == {}
    assert "nose A" in not_checked(data)["nose.level"].reason.text()


@pytest.mark.parametrize("kind", ["exits", "entries"])
@pytest.mark.parametrize(("apart", "status"), [(310, "pass"), (290, "warn")])
def test_the_spacing_of_noses(kind, apart, status):
    assert statuses(noses(**{kind: (400, 400 + apart)}), "nose.spacing") == {"A-B": status}


def test_noses_below_the_limit_fail_in_the_order_of_travel():
    data = noses(exits=(400, 640))
    data["exits"] = [keys | {"carriageway": "reverse"} for keys in data["exits"]]
    assert statuses(data, "nose.spacing") == {"B-A": "fail"}


@pytest.mark.parametrize(("exit_", "status"), [(1540, "pass"), (700, "warn"), (690, "fail")])
def test_an_entry_followed_by_an_exit(exit_, status):
    assert statuses(noses(1700, entries=[100], exits=[exit_]), "interchange.weaving") == {"B-A": status}


def test_an_exit_followed_by_an_entry_does_not_weave():
    assert statuses(noses(exits=[300], entries=[700]), "interchange.weaving") == {}


@pytest.mark.parametrize("kind", ["exits", "entries"])
def test_a_two_lane_ramp_does_not_balance(kind):
    found = findings(expressway(80, {kind: [{"nose": 400, "lanes": 2}]}, lanes=3), "interchange.lane_balance")["A"]
    assert (found.status, found.required, found.provided) == ("fail", 4, 3)


def test_what_a_short_profile_or_a_two_lane_exit_lacks_is_listed():
    data = example("diamond")
    data["mainline"] |= {"length": 1600, "profile": profile((0, 100), (600, 103))}
    assert {"bridge.headroom", "nose.level", "nose.grade"} <= set(not_checked(data))
    two_lanes = not_checked(expressway(80, {"exits": [{"nose": 400, "lanes": 2}]}))
    assert ("terminal.divergence" in two_lanes, "bridge.headroom" in two_lanes) == (True, False)


@pytest.mark.parametrize(
    ("data", "rule", "subject"),
    [
        (on_grade(-3.7), "interchange.grade", "mainline"),
        (over(3, 9000), "interchange.crest", "mainline"),
        (over(-3, 5000), "interchange.sag", "mainline"),
        (on_grade(3, "entries", speed_change=200), "terminal.speed_change", "A"),
        (expressway(more={"exits": [{"nose": 600, "speed": 30, "spiral": 30}]}), "nose.curve", "A"),
        (tied("entries", 107, 1), "nose.level", "A"),
        (tied("exits", 104.5, 4), "nose.grade", "A"),
        (tied("entries", 104.5, -3), "nose.grade", "A"),
        (noses(exits=(400, 640)), "nose.spacing", "A-B"),
        (noses(1700, entries=[100], exits=[650]), "interchange.weaving", "B-A"),
        (expressway(80, {"exits": [{"nose": 400, "lanes": 2}]}), "interchange.lane_balance", "A"),
    ],
)
def test_an_edit_mends_its_finding(data, rule, subject):
    assert_mended(data, rule, subject)


DEFAULTS = list(itertools.product((120, 60, 100, 80, 70, 110), (None, 30, 40, 50, 60), ("diamond", "none")))


@pytest.mark.parametrize("case", sampled(DEFAULTS, quick=4), ids=str)
def test_a_design_of_only_its_layout_and_speeds_fails_nothing(case):
    speed, ramp, layout = case
    terminals = {"exits": [{"nose": 500}], "entries": [{"nose": 1000}]} if layout == "none" else {}
    data = {"kind": "interchange", "layout": layout, "mainline": {"speed": speed}, **terminals}
    checks = solved(data | ({"ramps": {"speed": ramp}} if ramp else {}))["checks"]
    assert [(check["id"], check["subject"]) for check in checks if check["status"] == "fail"] == []


@pytest.mark.parametrize(("speed", "fall", "required"), [(120, 3, 265), (80, 5, 136), (60, 4.5, 92), (90, 0, 150)])
def test_a_trucks_sight_is_read_from_the_table_by_downgrade(speed, fall, required):
    data = straight(speed, {"sight": {"vehicle": "truck"}}, length=400, profile=profile((0, 50), (400, 50 - 4 * fall)))
    check = check_of(solved(data), "sight.stopping", "forward 1")
    assert (check["required"], check["basis"]) == (pytest.approx(required), "published")


def test_a_street_has_its_own_stopping_distance():
    check = check_of(solved(straight(60, length=200, **{"class": "arterial"})), "sight.stopping", "forward 1")
    assert (check["required"], check["source"]) == (70, "GB 55011, table 3.2.3")


@pytest.mark.parametrize(("length", "lane", "status"), [(3400, 260, "pass"), (1100, 200, "fail")])
def test_a_diamonds_lanes_are_lengthened_where_there_is_room(length, lane, status):
    data = example("diamond")
    data["mainline"] = {"speed": 100, "length": length, "profile": profile((0, 100), (2000, 180))}
    found = findings(data | {"crossroad": {"speed": 40}}, "terminal.speed_change")["B"]
    assert (found.provided, found.status) == (lane, status)
