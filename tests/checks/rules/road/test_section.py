import pytest

from tests.support.designs import TEE, example, expressway, straight
from tests.support.findings import assert_mended, findings, statuses


def major(**keys):
    return TEE | {"major": {"speed": 60, **keys}}


def ramp(**keys):
    return expressway(80, {"entries": [{"nose": 300, **keys}]})


@pytest.mark.parametrize(
    ("data", "subject", "status"),
    [
        (major(), "E", "pass"),
        (major(lane_width=3.25, **{"class": "class2"}), "E", "warn"),
        (major(lane_width=3, **{"class": "class2"}), "E", "fail"),
        (major(lane_width=3, **{"class": "arterial"}), "E", "warn"),
        (major(lane_width=3), "E", "warn"),
        (major(lane_width=2.75), "E", "fail"),
        (straight(lane_width=3.25, length=200), "mainline", "fail"),
        (ramp(), "A", "pass"),
        (ramp(lane_width=3), "A", "fail"),
    ],
)
def test_lane_width(data, subject, status):
    assert statuses(data, "section.lane_width")[subject] == status


@pytest.mark.parametrize(("width", "status"), [(3, "pass"), (2.8, "warn"), (2.5, "fail")])
def test_turning_lane_width(width, status):
    assert set(statuses(major(left_lanes=1, turn_lane_width=width), "section.turn_lane_width").values()) == {status}


def test_a_tight_ramp_needs_widening_by_the_trucks_off_tracking():
    found = findings(ramp(speed=30, radius=40), "section.widening")["A"]
    assert found.status == "warn"
    assert 0 <= found.required - (2.55 + 0.2 + 40 - (40**2 - 4.8**2 - 9.6**2) ** 0.5) < 0.05
    assert statuses(ramp(radius=120), "section.widening") == {"A": "pass"}


@pytest.mark.parametrize(
    ("data", "rule", "subject"),
    [
        (major(lane_width=2.6), "section.lane_width", "W"),
        (TEE | {"legs": [{"name": "S", "lane_width": 2.5}]}, "section.lane_width", "S"),
        (example("diamond") | {"crossroad": {"lane_width": 2.6}}, "section.lane_width", "crossroad"),
        (major(left_lanes=1, turn_lane_width=2.5), "section.turn_lane_width", "E"),
        (ramp(speed=30), "section.widening", "A"),
    ],
)
def test_an_edit_mends_its_finding(data, rule, subject):
    assert_mended(data, rule, subject)
