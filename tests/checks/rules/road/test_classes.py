import pytest

from tests.support.designs import TEE
from tests.support.findings import statuses

RULE = "road.class_speed"


@pytest.mark.parametrize(
    ("name", "speed", "expected"),
    [
        ("class2", 80, "pass"),
        ("class2", 50, "pass"),
        ("class2", 40, "warn"),
        ("class3", 60, "warn"),
        ("class4", 100, "fail"),
        ("arterial", 60, "pass"),
        ("local", 100, "fail"),
    ],
)
def test_a_legs_speed_is_judged_against_its_class(name, speed, expected):
    assert statuses(TEE | {"major": {"speed": speed, "class": name}}, RULE) == {"E": expected, "W": expected}


def test_a_mainline_is_judged_too():
    site = {"kind": "interchange", "mainline": {"speed": 120, "class": "class4"}}
    assert statuses(site, RULE) == {"mainline": "fail"}
