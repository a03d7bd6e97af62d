from dataclasses import replace

import pytest

from cadgen.checks.rule import apply
from cadgen.checks.rules.road import ROAD_RULES
from cadgen.pipeline import assess
from cadgen.views.figures import Chart
from cadgen.views.interchange.plates import sight_plate
from tests.support import blocked, check_of, design, solved
from tests.support.designs import TEE, expressway, straight
from tests.support.findings import assert_mended, findings, landxml, not_checked, profile, statuses


def road(*points, speed=80):
    return straight(speed, length=600, profile=profile(*points))


def ramp(kind, *points, **keys):
    return expressway(80, {kind: [{"nose": 450, "speed": 40, "length": 120, "profile": profile(*points), **keys}]})


def tee(*points):
    return TEE | {"major": {"speed": 60, "profile": profile(*points)}}


@pytest.mark.parametrize(("rule", "rise", "least"), [("profile.crest", 6, 3000), ("profile.sag", -6, 2000)])
def test_crests_and_sags(rule, rise, least):
    for curve, status in (((least,), "pass"), ((least - 1,), "fail"), ((), "fail")):
        found = findings(road((0, 50), (300, 50 + rise, *curve), (600, 50)), rule)["mainline"]
        assert (found.status, found.required, "K0+300" in found.message.text()) == (status, least, True)


def test_every_place_that_does_not_pass_is_named():
    message = findings(road((0, 50), (150, 47), (300, 50), (450, 44), (600, 50)), "profile.sag")["mainline"].message
    assert all(place in message.text() for place in ("K0+150", "K0+450"))


def test_a_slight_break_warns_and_is_given_a_whole_curve():
    found = findings(road((0, 50), (300, 53), (600, 55.7)), "profile.crest")["mainline"]
    assert (found.status, "breaks by 0.1%" in found.message.text()) == ("warn", True)
    assert "70 m at K0+300" in found.remedies[0].words.text()


@pytest.mark.parametrize(("radius", "status"), [(7000, "pass"), (6000, "fail")])
def test_a_vertical_curve_may_be_flat_enough_and_too_short(radius, status):
    data = road((0, 50), (300, 51.5, radius), (600, 50))
    assert (statuses(data, "profile.crest"), statuses(data, "profile.curve_length")) == (
        {"mainline": "pass"},
        {"mainline": status},
    )


def test_an_unsymmetrical_curve_is_as_long_as_both_its_halves(tmp_path):
    points = '<PVI>0 0</PVI><UnsymParaCurve lengthIn="30" lengthOut="45">200 1</UnsymParaCurve><PVI>400 0</PVI>'
    data = {"kind": "interchange", "mainline": {"speed": 80, "landxml": landxml(tmp_path, [(400, 0, 0)], points)}}
    assert findings(data, "profile.curve_length", tmp_path)["mainline"].provided == pytest.approx(75)


@pytest.mark.parametrize(
    ("kind", "rise", "status"),
    [("exits", 5.4, "pass"), ("exits", -5.4, "fail"), ("entries", 5.4, "fail"), ("entries", -5.4, "pass")],
)
def test_a_ramp_may_be_steeper_where_the_grade_helps(kind, rise, status):
    assert statuses(ramp(kind, (0, 50), (120, 50 + rise)), "profile.grade") == {"A": status}


@pytest.mark.parametrize(("radius", "status"), [(900, "pass"), (450, "warn"), (440, "fail")])
def test_a_ramp_has_its_own_vertical_curves(radius, status):
    assert statuses(ramp("exits", (0, 50), (60, 48, radius), (120, 50)), "profile.sag") == {"A": status}


def test_a_crest_over_a_junctions_centre_belongs_to_both_legs():
    assert statuses(tee((-200, 45), (0, 50, 900), (200, 45)), "profile.crest") == {"E": "fail", "W": "fail"}


def test_a_road_typed_as_level_has_heights():
    data = TEE | {"major": {"speed": 60, "grade": 0}, "minor": {"speed": 30, "grade": 0}}
    assert set(statuses(data, "profile.grade").values()) == {"pass"}
    assert [rule for rule in not_checked(data) if rule.startswith("profile.") or rule.endswith("grade")] == []


def test_a_finding_names_the_profile():
    way = assess(design(road((0, 50), (600, 90)))).measured.mainline
    named = replace(way, route=replace(way.route, profile=replace(way.route.profile, name="Option 2")))
    (found,) = (check for check in apply(ROAD_RULES, named) if check.id == "profile.grade")
    assert (found.status, '(profile "Option 2")' in found.message.text()) == ("fail", True)


@pytest.mark.parametrize(
    ("data", "subject", "bare"),
    [
        (road((0, 50), (250, 52)), "mainline", "K0+250 to K0+600"),
        (road((100, 50), (500, 52)), "mainline", "K0+000 to K0+100, K0+500 to K0+600"),
        (ramp("exits", (0, 50), (70, 51)), "A", "AK0+070 to AK0+120"),
        (tee((-30, 50), (300, 52)), "W", "From -K0+030 to"),
        (tee((0, 50), (300, 52)), "W", "From K0+000 to -K0"),
    ],
)
def test_a_profile_that_stops_short_says_where(data, subject, bare):
    found = findings(data, "profile.extent")[subject]
    assert (found.status, bare in found.message.text()) == ("warn", True)


def test_a_whole_profile_passes_and_a_leg_beyond_it_has_no_heights():
    assert statuses(road((0, 50), (599.8, 52)), "profile.extent") == {"mainline": "pass"}
    beyond = tee((0, 50), (300, 80))
    assert statuses(beyond, "profile.grade") == {"E": "fail"}
    assert "W" in not_checked(beyond)["profile.grade"].places


def test_sight_is_not_judged_on_levels_that_were_not_given():
    # Run on, the last grade would hide the road beyond this crest, and lengthen every stop.
    data = road((0, 50), (100, 50, 100), (102.5, 49.9))
    assert blocked(solved(data)) == []
    assert check_of(solved(data), "sight.stopping", "forward 1")["required"] < 111
    measured = assess(design(data)).measured
    chart = next(
        f for f in sight_plate(measured.network, measured.sights, measured.forms).figures if isinstance(f, Chart)
    )
    assert max(chart.series[0].xs) == 102.5
    assert blocked(solved(road((0, 50), (100, 50, 100), (600, 30))))


@pytest.mark.parametrize(
    ("data", "rule", "subject"),
    [
        (road((0, 50), (150, 47), (300, 50), (450, 44, 300), (600, 50)), "profile.sag", "mainline"),
        (road((0, 50), (300, 56, 900), (600, 50)), "profile.crest", "mainline"),
        (road((0, 50), (300, 51.5, 4000), (600, 50)), "profile.curve_length", "mainline"),
        (road((0, 50), (301.7, 72, 1000), (600, 50)), "profile.grade", "mainline"),
        (ramp("entries", (0, 50), (120, 58)), "profile.grade", "A"),
        (tee((-300, 50), (-40, 45), (100, 47), (300, 50)), "profile.sag", "W"),
        (tee((-300, 80), (-40, 50, 1000), (100, 49), (300, 48)), "profile.grade", "W"),
        (TEE | {"major": {"speed": 60, "grade": -8}}, "profile.grade", "W"),
    ],
)
def test_an_edit_mends_its_finding(data, rule, subject):
    assert_mended(data, rule, subject)


def test_a_curve_that_would_not_fit_is_put_in_words_alone():
    (remedy,) = findings(road((0, 50), (20, 49), (600, 75)), "profile.sag")["mainline"].remedies
    assert remedy.edits == ()


@pytest.mark.parametrize(("end", "status", "longer"), [((22.5, 49.75), "pass", False), ((220, 30), "fail", True)])
def test_a_junctions_sight_is_not_judged_beyond_a_legs_levels(end, status, longer):
    data = TEE | {"legs": [{"name": "E", "profile": profile((0, 50), (20, 50), end)}]}
    assert statuses(data, "sight.clear")["S-E"] == status
    rising = TEE | {"legs": [{"name": "E", "profile": profile((0, 50), (200, 58) if longer else (1, 50.04))}]}
    assert (findings(rising, "sight.clear")["S-E"].required > 76) == longer
