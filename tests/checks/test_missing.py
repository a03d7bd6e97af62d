import pytest

import cadgen
from cadgen.checks.catalogue import all_rules
from cadgen.standards import built_in
from tests.support import CONFIGS, check_of, design, run, solved
from tests.support.designs import TEE, box
from tests.support.readback import Readback


def unchecked(data):
    return {entry["id"]: entry["reason"] for entry in solved(data)["not_checked"]}


@pytest.mark.parametrize(
    ("rule", "reason", "given"),
    [
        ("profile.grade", "No heights", {"major": {"speed": 60, "grade": 1}, "minor": {"speed": 30, "grade": 1}}),
        ("traffic.capacity", "No traffic flows", {"traffic": {"major": 300, "minor": 100}}),
        ("sight.clear", "No survey", {"obstacles": [box(100, 100, 110, 110)]}),
        ("swept.kerb", "No design vehicle", {"swept_paths": {"vehicles": "car"}}),
    ],
)
def test_a_rule_is_listed_until_it_has_its_input(rule, reason, given):
    assert unchecked(TEE)[rule].startswith(reason)
    result = solved(TEE | given)
    assert rule not in {entry["id"] for entry in result["not_checked"]}
    assert rule in {check["id"] for check in result["checks"]}


def test_a_rule_that_lacks_its_input_on_some_roads_names_them():
    assert unchecked(TEE | {"major": {"speed": 60, "grade": 1}})["profile.grade"] == "At S: No heights were given."


def test_the_terminal_the_sheet_and_the_report_say_what_was_not_checked(tmp_path):
    files = cadgen.build(design(TEE), tmp_path, formats=["html"])
    report, terminal = (tmp_path / "site.html").read_text("utf-8"), run("check", CONFIGS / "tee.toml").stdout
    sheet = " ".join(Readback(files[0]).words)
    for rule in unchecked(TEE):
        assert rule in terminal
        assert rule in report
        title = "Surface" if rule.startswith("levels.") else all_rules()[rule].title.text()
        assert all(word in sheet for word in title.split())
    assert "cadgen never checks" in report


def test_every_published_value_has_its_source_and_a_check_prints_it():
    entries = built_in().entries
    assert [name for name, entry in entries.items() if "published" in entry.bases.values() and not entry.source] == []
    assert check_of(solved(TEE), "angle.code")["source"] == "JTG/T 3322-2026, 3.1.5"
    assert "JTG/T 3322-2026, 3.1.5" in run("check", CONFIGS / "tee.toml").stdout


def test_a_value_that_the_user_changed_loses_its_source():
    own = {"standard": {"angle_general": 75, "angle_constrained": 50}}
    assert check_of(solved(TEE | own), "angle.code")["source"] is None
