import pytest

from cadgen import InputError
from tests.support import design, solved
from tests.support.designs import TEE, box, example
from tests.support.findings import assert_mended, findings, not_checked, statuses

CROSS = {"kind": "intersection", "major": {"speed": 40, "footway": 3}, "minor": {"speed": 30, "footway": 3}}
WIDE = {"kind": "intersection", "control": "signal", "major": {"speed": 60, "lanes": 3}, "minor": {"speed": 40}}


def with_major(site, **keys):
    return site | {"major": site["major"] | keys}


@pytest.mark.parametrize("name", ["city", "street"])
def test_the_examples_pass(name):
    assert solved(example(name, "signs"))["status"] == "pass"


@pytest.mark.parametrize(
    ("keys", "rule", "status"),
    [
        ({"footway": 1}, "footway.width", "fail"),
        ({"footway": 0, "class": "collector"}, "footway.width", "warn"),
        ({"cycle_lane": 1}, "cycle.width", "fail"),
        ({"cycle_lane": 2, "speed": 50}, "cycle.separator", "fail"),
        ({"cycle_lane": 2, "separator": 0.2}, "cycle.separator", "fail"),
        ({"class": "expressway", "speed": 80}, "footway.expressway", "fail"),
        ({"speed": 80}, "crossing.signals", "warn"),
        ({"lanes": 3}, "crossing.signals", "warn"),
    ],
)
def test_a_section_that_nobody_would_build(keys, rule, status):
    site = with_major(CROSS, **keys)
    assert statuses(site, rule)["E"] == status
    assert_mended(site, rule, "E")


def test_a_highway_s_long_crossing_warns_until_it_has_a_refuge():
    assert findings(WIDE, "crossing.refuge")["E"].provided == 21
    assert statuses(WIDE, "crossing.refuge") == {"N": "pass", "E": "warn", "S": "pass", "W": "warn"}
    assert_mended(WIDE, "crossing.refuge", "E")


def test_a_street_gets_its_refuge_unasked_and_an_arterial_must_have_one():
    arterial = with_major(WIDE, **{"class": "arterial"})
    assert findings(arterial, "crossing.refuge")["E"].provided == 10.5
    assert statuses(with_major(arterial, refuge=False), "crossing.refuge")["E"] == "fail"
    assert statuses(with_major(arterial, lanes=5), "crossing.refuge")["E"] == "warn"


def test_a_narrow_median_is_no_refuge():
    assert findings(with_major(CROSS, lanes=2, median=1, refuge=False), "crossing.refuge")["E"].provided == 16


def test_a_corner_that_no_crossing_reaches_fails():
    one = CROSS | {"legs": [{"name": "S", "crosswalks": False}]}
    assert statuses(one, "footway.joined") == {"*": "pass"}
    assert_mended(CROSS | {"legs": [{"name": name, "crosswalks": False} for name in "SE"]}, "footway.joined", "*")


@pytest.mark.parametrize(
    ("obstacle", "status"),
    [(box(3.6, 40, 4.2, 40.6), "pass"), (box(4.6, 40, 5.4, 40.8), "fail"), (box(6, 40, 12, 60), "fail")],
    ids=["tree at the kerb", "tree in the middle", "building"],
)
def test_an_obstacle_on_the_footway(obstacle, status):
    assert set(statuses(CROSS | {"obstacles": [obstacle]}, "footway.clear").values()) == {status}


@pytest.mark.parametrize(("north", "expected"), [(5, {"Plot": "fail"}), (9, {"*": "pass"})])
def test_a_fence_round_the_roads_may_still_run_along_a_footway(north, expected):
    site = CROSS | {"shape": "tee", "obstacles": [box(-400, -400, north, 400, name="Plot")]}
    assert statuses(site, "footway.clear") == expected


def test_a_crosswalk_under_signals_has_them_on_a_leg_that_only_leads_away():
    site = with_major(WIDE, speed=80) | {"legs": [{"name": "E", "lanes_in": 0}]}
    assert statuses(site, "crossing.signals") == {}


def test_what_is_not_known_is_listed():
    assert {"footway.clear", "cycle.overrun"} <= not_checked(with_major(CROSS, cycle_lane=2)).keys()
    assert not {"footway.clear", "cycle.overrun"} & not_checked(TEE).keys()


@pytest.mark.sweep
def test_a_truck_that_sweeps_a_cycle_lane_warns():
    roads = {rank: {"speed": 30, "class": "local", "cycle_lane": 2} for rank in ("major", "minor")}
    site = TEE | roads | {"corner_radius": 5}
    assert "warn" in statuses(site | {"swept_paths": {"vehicles": "articulated"}}, "cycle.overrun").values()
    assert set(statuses(site | {"swept_paths": {"vehicles": "car"}}, "cycle.overrun").values()) == {"pass"}


@pytest.mark.parametrize(
    ("site", "named"),
    [
        (with_major(TEE, u_turn=True), "with a median to open"),
        (with_major(TEE, u_turn=True, median=4) | {"control": "roundabout"}, "not built at a roundabout"),
        (with_major(TEE, separator=1), "no cycle lane to separate"),
        (TEE | {"legs": [{"name": "S", "refuge": True, "lanes_in": 0}]}, "only if it is two-way"),
    ],
)
def test_what_cannot_be_drawn_is_refused(site, named):
    with pytest.raises(InputError, match=named):
        design(site)


def test_a_highway_s_green_is_short_of_a_street_s():
    busy = WIDE | {"traffic": {"major": 1200, "minor": 200}}
    assert findings(busy, "crossing.time")["E"].required == pytest.approx(7 + 22.5 / 1.2)
    assert_mended(busy, "crossing.time", "E")
    assert set(statuses(with_major(busy, footway=3), "crossing.time").values()) == {"pass"}
    assert "crossing.time" in not_checked(WIDE)


def test_a_hedge_inside_a_bend_hides_a_crosswalk():
    bend = with_major(CROSS, radius=60, turn="left", footway=1.5)
    assert "crossing.sight" in not_checked(bend)
    assert_mended(bend | {"obstacles": [box(5, 30, 20, 32, name="hedge")]}, "crossing.sight", "E")


def test_a_street_s_wide_median_is_opened_where_a_car_can_turn():
    street = with_major(WIDE, median=5, **{"class": "arterial"})
    assert statuses(street, "median.u_turn") == {"E": "pass", "W": "pass"}
    assert statuses(with_major(WIDE, median=5), "median.u_turn") == {}
    narrow = with_major(street, lanes=1, median=4)
    assert statuses(narrow, "median.u_turn") == {}
    assert_mended(with_major(narrow, u_turn=True), "median.u_turn", "E")
