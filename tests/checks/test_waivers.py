import pytest

import cadgen
from tests.support import check_of, crossroads, design, run, solved
from tests.support.designs import TEE
from tests.support.readback import Readback, sheet_faults

SKEW = TEE | {"control": "stop", "angle": 40}
REASON = "Existing bridge <1962>; approved 2026-11"


def waivers(*places, rule="angle.code", reason=REASON):
    return {"waivers": [{"rule": rule, "reason": reason} | ({"at": at} if at else {}) for at in places]}


def test_a_waived_finding_keeps_its_status_and_leaves_the_designs():
    plain, waived = solved(SKEW), solved(SKEW | waivers("S"))
    assert (plain["status"], check_of(plain, "angle.code")["waiver"]) == ("fail", None)
    assert waived["status"] != "fail"
    assert check_of(waived, "angle.code") == check_of(plain, "angle.code") | {"waiver": REASON}


@pytest.mark.parametrize(("at", "waived"), [("S", {"S"}), (" ｓ", {"S"}), (None, {"S", "N"}), ("all", {"S", "N"})])
def test_a_waiver_covers_only_its_own_rule_and_place(at, waived):
    result = solved(crossroads(angle=40) | waivers(at))
    assert {(c["id"], c["subject"]) for c in result["checks"] if c["waiver"]} == {("angle.code", s) for s in waived}
    assert result["status"] == "fail"


def test_the_first_words_of_a_place_cover_all_that_start_with_them():
    site = crossroads(major={"speed": 60, "left_lanes": 1, "right_lanes": 1, "storage": 10})
    result = solved(site | waivers("E", rule="turn_lane.storage"))
    assert {check["subject"] for check in result["checks"] if check["waiver"]} == {"E L", "E R"}


@pytest.mark.parametrize(("site", "at", "advice"), [(TEE, "S", "Remove"), (SKEW, "N", "one of: S.")])
def test_a_waiver_with_nothing_to_waive_warns(site, at, advice):
    result = solved(site | waivers(at))
    unused = check_of(result, "waiver.unused")
    assert (unused["status"], unused["subject"]) == ("warn", f"angle.code {at}")
    assert advice in unused["remedies"][-1]
    assert result["status"] != "pass"
    assert not any(check["waiver"] for check in result["checks"])


@pytest.mark.parametrize(
    ("waiver", "words"),
    [
        ({"rule": "angle.cod", "reason": "x"}, r"waivers\[1\].rule .* did you mean angle.code"),
        ({"rule": "waiver.unused", "reason": "x"}, "cannot be waived"),
        ({"rule": "angle.code"}, "reason is missing"),
        ({"rule": "angle.code", "reason": "  "}, "has 0 characters"),
    ],
)
def test_a_bad_waiver_is_bad_input(waiver, words):
    with pytest.raises(cadgen.InputError, match=words):
        design(SKEW | {"waivers": [waiver]})


def test_the_reason_is_on_the_sheet_and_in_the_report(tmp_path):
    files = cadgen.build(design(SKEW | waivers("S")), tmp_path, formats=["html"])
    words = " ".join(Readback(files[0]).words)
    assert REASON in words
    assert "FAIL, waived" in words
    assert "Waived: Existing bridge &lt;1962&gt;" in (tmp_path / "site.html").read_text(encoding="utf-8")
    assert sheet_faults(files) == []


def test_a_waived_failure_does_not_set_the_exit_code(tmp_path):
    text = 'kind = "intersection"\ncontrol = "stop"\nangle = 40\n[major]\nspeed = 60\n[minor]\nspeed = 30\n'
    (tmp_path / "skew.toml").write_text(text + '[[waivers]]\nrule = "Angle.Code"\nreason = "Old bridge"\n')
    result = run("check", "skew.toml", cwd=tmp_path)
    assert result.returncode == 0
    assert "Waived: Old bridge" in result.stdout
    assert "0 fail, 2 waived" in result.stdout
