"""Entries of a roundabout, against HCM 7's example and its formulas."""

import math
from dataclasses import replace

import pytest

import cadgen
from cadgen.solve.roundabout_traffic import RingLeg, ring_entries, ring_outcome, with_flows
from cadgen.solve.streams import Approach
from cadgen.solve.traffic import Traffic, plain_crossroads, recommend
from cadgen.standards import built_in

STANDARD = built_in()
ORDER = "SENW"
PEAK_FACTOR, PCU_EACH = 0.94, 1.02


def leg(name, u_turn=0, left=0, through=0, right=0, scale=1, **keys):
    exits = (ORDER[(ORDER.index(name) - back) % 4] for back in range(4))
    return RingLeg(name, {to: scale * f for to, f in zip(exits, (u_turn, left, through, right), strict=True)}, **keys)


@pytest.mark.parametrize(
    ("name", "capacity", "delay"), [("S", 597, 22.6), ("E", 694, 26.8), ("N", 618, 14.0), ("W", 824, 22.0)]
)
def test_example_1_of_chapter_33_of_the_highway_capacity_manual(name, capacity, delay):
    scale = PCU_EACH / PEAK_FACTOR
    legs = [
        leg("S", 30, 105, 210, 50, scale, capacity_factor=0.993),
        leg("E", 20, 110, 395, 0, scale, bypass_to="N"),
        leg("N", 20, 175, 95, 0, scale, bypass_to="W"),
        leg("W", 50, 190, 280, 85, scale),
    ]
    entry = ring_entries(legs, 1, STANDARD)[name]
    assert entry.capacity / PCU_EACH == pytest.approx(capacity, abs=5)
    assert entry.delay == pytest.approx(delay, abs=0.5)


@pytest.mark.parametrize(
    ("entry_lanes", "ring_lanes", "lanes"),
    [(1, 1, [(1380, 1.02)]), (2, 1, [(1420, 0.91)] * 2), (1, 2, [(1420, 0.85)]), (2, 2, [(1350, 0.92), (1420, 0.85)])],
)
def test_capacity_by_entry_and_ring_lanes(entry_lanes, ring_lanes, lanes):
    legs = [leg("S", entry_lanes=entry_lanes), leg("E"), leg("N"), leg("W", through=600)]
    entry = ring_entries(legs, ring_lanes, STANDARD)["S"]
    expected = [empty * math.exp(-decay * 0.6) for empty, decay in lanes]
    assert [lane.capacity for lane in entry.lanes] == pytest.approx(expected)
    assert entry.capacity == pytest.approx(sum(expected))


def test_a_flow_conflicts_with_each_entry_that_it_passes():
    entries = ring_entries([leg("S", 1, 10, 100, 1000), *map(leg, "ENW")], 1, STANDARD)
    assert [entry.conflicting for entry in entries.values()] == [0, 111, 11, 1]


@pytest.mark.parametrize(
    ("flows", "exit_lanes", "split"),
    [
        ((0, 100, 800, 100), 2, (470, 530)),
        ((50, 650, 200, 100), 2, (700, 300)),
        ((0, 100, 100, 800), 2, (200, 800)),
        ((0, 100, 800, 100), 1, (100, 900)),
    ],
)
def test_turns_keep_to_their_own_lane(flows, exit_lanes, split):
    legs = [leg("S", *flows, entry_lanes=2), leg("E"), leg("N", exit_lanes=exit_lanes), leg("W")]
    assert [lane.flow for lane in ring_entries(legs, 2, STANDARD)["S"].lanes] == pytest.approx(split)


def test_a_bypass_relieves_the_entry_and_can_itself_be_overloaded():
    legs = [leg("S", through=100, right=900, bypass_to="E"), leg("E"), leg("N"), leg("W", through=600)]
    entries = ring_entries(legs, 1, STANDARD)
    assert entries["S"].flow == 100
    assert ring_outcome(entries).saturation == pytest.approx(900 / (1380 * math.exp(-0.612)))


def test_the_queue_is_the_95th_percentile():
    entry = ring_entries([leg("S", through=690), *map(leg, "ENW")], 1, STANDARD)["S"]
    assert entry.queue == pytest.approx(225 * (-0.5 + math.sqrt(0.25 + 3600 / 1380 * 0.5 / 37.5)) * 1380 / 3600)


@pytest.mark.parametrize(("flow", "copes"), [(0, True), (20000, False)])
def test_extreme_flows_still_mean_something(flow, copes):
    outcome = ring_outcome(ring_entries([leg(name, flow, flow, flow, flow) for name in ORDER], 1, STANDARD))
    assert (outcome.saturation <= 1) == copes
    assert outcome.delay >= 0
    assert all(0 <= stream.queue < math.inf for stream in outcome.streams)


@pytest.mark.parametrize(
    "legs",
    [
        [RingLeg("S", {"X": 5}), leg("E")],
        [RingLeg("S", {"E": 5}), RingLeg("E", exit_lanes=0)],
        [RingLeg("S", {"E": 5}, entry_lanes=0), RingLeg("E")],
        [RingLeg("S", {"E": -5}), RingLeg("E")],
    ],
)
def test_no_flow_is_silently_lost(legs):
    with pytest.raises(ValueError, match="cannot go from leg S"):
        ring_entries(legs, 1, STANDARD)


def test_a_move_with_two_exits_goes_to_the_farther():
    legs = [RingLeg("A", moves={"B": "R", "C": "T", "D": "L", "E": "L"}), *map(RingLeg, "BCDE")]
    assert with_flows(legs, [Approach("A", True, {"L": 70, "T": 200}, ["LTR"], "C")])[0].flows == {"E": 70, "C": 200}


def test_the_roundabout_is_compared_but_never_recommended():
    ring = [replace(leg(name), moves={ahead: "T"}) for name, ahead in zip(ORDER, "NWSE", strict=True)]
    outcomes = Traffic(plain_crossroads(500, 400, 1, 1), STANDARD, ring=ring).compare({})
    assert min(outcomes, key=lambda name: outcomes[name].delay) == "roundabout"
    assert recommend(outcomes, STANDARD) == "signal"


def test_a_site_sends_its_flows_anticlockwise(tmp_path):
    flows = {"S": (10, 200, 30), "E": (40, 300, 60), "N": (70, 100, 90), "W": (110, 400, 20)}
    text = 'kind = "intersection"\n[major]\nspeed = 60\nlanes = 1\n[minor]\nspeed = 40\nlanes = 1\n'
    for name, bearing in (("N", 0), ("S", 180), ("E", 90), ("W", 270)):
        left, through, right = flows[name]
        text += f'[[legs]]\nname = "{name}"\nbearing = {bearing}\nroad = "{"major" if name in "EW" else "minor"}"\n'
        text += f"flows = {{ left = {left}, through = {through}, right = {right} }}\n"
    (tmp_path / "site.toml").write_text(text)
    found = cadgen.check(cadgen.load(tmp_path / "site.toml")).to_dict()["traffic"]["delay"]["roundabout"]
    expected = ring_outcome(ring_entries([leg(name, 0, *flows[name]) for name in ORDER], 1, STANDARD))
    assert found == pytest.approx(expected.delay, abs=0.005)
