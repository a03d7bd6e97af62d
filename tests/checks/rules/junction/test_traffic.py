import pytest

from cadgen.solve.queues import gap_capacity
from tests.support import check_of, crossroads, solved, statuses
from tests.support.designs import TEE


def flowing(site, **flows):
    legs = [
        {"name": name, "flows": dict(zip(("left", "through", "right"), own, strict=True))}
        for name, own in flows.items()
    ]
    return solved(site | {"legs": legs})


def signals(left, **major):
    road = {"speed": 60, "lanes": 2, "flows": {"left": left, "through": 900}} | major
    return solved(crossroads(control="signal", major=road, minor={"speed": 40, "flows": {"through": 200}}))


def test_a_shared_lane_on_the_major_road_carries_all_its_moves():
    flows = {"E": (400, 1300, 0), "W": (0, 500, 0), "S": (0, 0, 50)}
    shared = check_of(flowing(TEE, **flows), "traffic.capacity", "E")
    assert shared["required"] / shared["provided"] == pytest.approx(1300 / 1800 + 400 / gap_capacity(500, 6, 2))
    assert shared["status"] == "fail"
    assert statuses(flowing(TEE | {"major": {"speed": 60, "left_lanes": 1}}, **flows), "traffic.capacity") == {"pass"}


def test_an_idle_turning_lane_does_not_relieve_the_through_lane():
    result = flowing(TEE | {"major": {"speed": 60, "right_lanes": 1}}, E=(0, 100, 0), W=(0, 1900, 10), S=(0, 0, 10))
    assert check_of(result, "traffic.capacity", "W")["required"] == 1900


def test_impedances_multiply_and_a_left_turn_gives_way_to_oncoming_traffic():
    result = flowing(TEE | {"shape": "cross"}, E=(150, 150, 0), W=(250, 100, 0), S=(300, 0, 0), N=(0, 350, 0))
    across = gap_capacity(650, 6, 2) * (1 - 150 / gap_capacity(100, 6, 2)) * (1 - 250 / gap_capacity(150, 6, 2))
    assert check_of(result, "traffic.capacity", "N")["provided"] == pytest.approx(across)
    assert check_of(result, "traffic.capacity", "S")["provided"] == pytest.approx(across - 350)
    assert check_of(result, "traffic.capacity", "S")["status"] == "fail"


@pytest.mark.parametrize(
    ("left", "major", "moves"),
    [
        (30, {"left_lanes": 1}, ["E L", "E T", "E R", "W L", "W T", "W R"]),
        (30, {"left_lanes": 1, "left_waiting_area": True}, ["E T", "E R", "W T", "W R"]),
        (400, {"left_lanes": 1}, ["E T", "E R", "W T", "W R"]),
        (30, {"left_lanes": 2}, ["E T", "E R", "W T", "W R"]),
        (600, {}, ["E L", "E T", "E R"]),
    ],
)
def test_signals_get_the_phases_that_the_lanes_need(left, major, moves):
    traffic = signals(left, **major)["traffic"]
    assert traffic["phases"][0]["moves"] == moves
    assert len(traffic["phases"]) == (2 if len(moves) == 6 else 3)
    assert sum(phase["green"] + phase["intergreen"] for phase in traffic["phases"]) == pytest.approx(traffic["cycle"])


def test_four_phases_that_are_saturated_fail_and_lengthen_the_storage():
    road = {"lanes": 2, "left_lanes": 1, "left_waiting_area": True, "flows": {"left": 420, "through": 960}}
    result = solved(crossroads(control="signal", major=road | {"speed": 60}, minor=road | {"speed": 40}))
    assert (len(result["traffic"]["phases"]), statuses(result, "traffic.capacity")) == (4, {"fail"})
    lane = result["legs"]["E"]["turn_lanes"]["left"]
    assert lane["storage"] >= lane["queue"] > 150


def test_a_stop_line_further_back_needs_a_longer_intergreen():
    site = crossroads(control="signal", traffic={"major": 600, "minor": 200})
    near, far = (solved(site | {"legs": [{"name": "E", "stop_line": at}]})["traffic"]["phases"] for at in (50, 90))
    assert far[0]["intergreen"] - near[0]["intergreen"] == 4  # 40 m more, at 10 m/s.


def test_a_flow_that_no_leg_of_its_road_can_take_fails():
    every = {"left": 20, "through": 300, "right": 20}
    site = TEE | {"major": {"speed": 60, "flows": every}, "minor": {"speed": 30, "flows": {"left": 20}}}
    assert statuses(solved(site), "traffic.unserved") == set()
    found = check_of(solved(site | {"minor": {"speed": 30, "flows": {"through": 3000}}}), "traffic.unserved")
    assert (found["subject"], found["status"], found["required"]) == ("S T", "fail", 3000)


def test_a_flow_that_is_banned_or_has_no_entry_is_not_dropped_in_silence():
    road = {"speed": 60, "flows": {"left": 300, "through": 300}}
    site = crossroads(major=road, minor={"speed": 30, "flows": {"through": 10}})
    assert statuses(solved(site | {"major": road | {"lane_use": ["TR"]}}), "traffic.unserved") == {"fail"}
    assert statuses(solved(site | {"legs": [{"name": "E", "lane_use": ["TR"]}]}), "traffic.unserved") == {"warn"}
    one_way = [{"name": "N", "lanes_in": 0, "flows": {"through": 50}}]
    assert check_of(solved(site | {"legs": one_way}), "traffic.unserved", "N T")["status"] == "fail"
