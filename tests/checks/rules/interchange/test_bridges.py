import pytest

from tests.support import check_of, sampled, solved, statuses
from tests.support.designs import expressway, layout
from tests.support.findings import assert_mended, findings, not_checked, profile


def crossed_by(*points, name="diamond", **keys):
    return layout(name, crossroad={"profile": profile(*((1000 + at, *rest) for at, *rest in points)), **keys})


def test_a_typed_crossroad_that_is_too_low_fails_by_what_its_crossfall_and_deck_leave():
    found = check_of(solved(crossed_by((-400, 6), (400, 6))), "bridge.headroom")
    assert (found["status"], found["provided"]) == ("fail", pytest.approx(6 - 0.02 * 4.25 - 1.5, abs=0.01))


@pytest.mark.sweep
def test_a_minor_road_needs_less_headroom_and_is_sunk_less():
    usual, minor = (
        check_of(solved(layout("diamond", crossroad={"passes": "under", **keys})), "bridge.headroom")
        for keys in ({}, {"class": "class3", "speed": 40})
    )
    assert [(one["status"], one["required"]) for one in (usual, minor)] == [("pass", 5), ("pass", 4.5)]
    assert minor["provided"] < 5


@pytest.mark.sweep
def test_a_steep_deck_fails():
    data = crossed_by((-400, 4), (-60, 6, 1500), (60, 11.4, 1500), (400, 8))
    assert statuses(solved(data), "bridge.grade") == {"fail"}


@pytest.mark.sweep
def test_a_deck_over_a_sharp_sag_hides_the_road_from_a_truck():
    points = (-400, 0), (-90, 0, 600), (0, -7.2, 100), (90, 0, 600), (400, 0)
    assert statuses(solved(crossed_by(*points, speed=100)), "bridge.sight") == {"fail"}


@pytest.mark.sweep
def test_a_toll_plaza_on_a_hill_fails():
    data = crossed_by((-400, 7.2), (350, 7.2, 3000), (1200, -22), name="trumpet A", toll_lanes=2)
    assert statuses(solved(data), "toll.grade") == {"fail"}


@pytest.mark.sweep
def test_loops_cannot_weave_on_a_fast_mainline_but_can_on_a_slow_one():
    assert statuses(solved(layout("cloverleaf", {"speed": 80}, collectors=False)), "interchange.weaving_lane") == {
        "pass"
    }
    assert_mended(layout("cloverleaf", collectors=False), "interchange.weaving_lane", "F-E")


@pytest.mark.sweep
def test_an_easy_corner_into_an_exit_ramp_warns():
    assert statuses(solved(layout("diamond", crossroad={"corner_radius": 20})), "corner.wrong_way") == {"warn"}


@pytest.mark.parametrize(("apart", "status"), [(650, "pass"), (400, "fail")])
def test_an_auxiliary_lane_joins_an_entry_to_the_next_exit(apart, status):
    ramps = {"entries": [{"nose": 100, "auxiliary_lane": True}], "exits": [{"nose": 100 + apart}]}
    assert findings(expressway(80, ramps), "interchange.weaving_lane")["B-A"].status == status


@pytest.mark.parametrize("name", sampled(["trumpet A", "diamond", "parclo B"], quick=1))
def test_a_typed_profile_that_misses_the_ramps_far_end_fails(name):
    level = {"name": "C", "profile": profile((0, -0.3), (1500, -0.3))}
    found = findings(layout(name, exits=[level]), "ramp.end_level")
    assert (found["C"].status, found["D"].status) == ("fail", "pass")


@pytest.mark.sweep
def test_a_grade_break_at_the_fork_fails():
    result = solved(layout("trumpet A", exits=[{"name": "C", "profile": profile((0, -0.3), (300, -0.3), (400, -0.3))}]))
    assert statuses(result, "ramp.fork_grade") == {"fail", "pass"}


@pytest.mark.sweep
def test_a_profile_that_stops_short_of_the_fork_is_listed_for_its_level_and_its_grade():
    data = layout("trumpet A", exits=[{"name": "C", "profile": profile((0, -0.3), (50, -0.3))}])
    assert {"ramp.end_level", "ramp.fork_grade"} <= set(not_checked(data))


@pytest.mark.sweep
def test_a_layout_beyond_its_mainlines_profile_fails():
    short = {"length": 1600, "profile": profile((0, 50), (600, 53))}
    assert statuses(solved(layout("diamond", short)), "interchange.levels") == {"fail"}


@pytest.mark.sweep
def test_only_the_terminals_that_lack_room_lose_their_auxiliary_lanes():
    found = findings(layout("diamond", {"length": 2400}, ramps={"lanes": 2}), "interchange.lane_balance")
    assert {name: check.status for name, check in found.items()} == {"A": "pass", "B": "fail", "C": "pass", "D": "fail"}
