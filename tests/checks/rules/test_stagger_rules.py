import pytest

from cadgen.pipeline import assess
from tests.support import design
from tests.support.designs import box, staggered
from tests.support.findings import assert_mended, findings, not_checked, statuses

BACK_TO_BACK = staggered(60, major={"left_lanes": 1}, stagger_hand="right_left")
BUSY = {"major": 700, "minor": 200, "left_share": 10, "right_share": 10}


def test_tees_that_nobody_would_build_fail():
    failed = {check.id for check in assess(design(staggered(10))).checks if check.status == "fail"}
    assert failed == {"stagger.spacing", "stagger.corners"}


def test_lanes_that_do_not_fit_fail_and_are_not_drawn():
    assessment = assess(design(BACK_TO_BACK))
    found = next(check for check in assessment.checks if check.id == "stagger.lanes")
    assert (found.status, found.provided) == ("fail", 60)
    assert found.required > 2 * (30 + 40 + 40)
    assert "not drawn" in found.message.text("en")
    assert not any(any(leg.added) for tee in assessment.measured.junctions for leg in tee.junction.legs)


def test_left_turn_lanes_of_the_other_hand_lie_outside():
    assessment = assess(design(BACK_TO_BACK | {"stagger_hand": "left_right"}))
    assert assessment.status == "pass"
    assert [half.outer.added for half in assessment.measured.stagger.halves] == [(1, 0), (1, 0)]
    assert "stagger.queue" in {entry.id for entry in assessment.unchecked}


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("data", "rule", "subject"),
    [
        (staggered(35), "stagger.spacing", "J1-J2"),
        (staggered(45, corner_radius=30), "stagger.corners", "J1-J2"),
        (BACK_TO_BACK, "stagger.lanes", "J1-J2"),
        (staggered(60, major={"lanes": 3}), "stagger.weave", "J1"),
        (staggered(90, control="signal", traffic=BUSY), "stagger.queue", "J2"),
    ],
)
def test_each_remedy_mends_its_finding(data, rule, subject):
    assert_mended(data, rule, subject)


@pytest.mark.sweep
def test_nobody_weaves_across_a_solid_line():
    data = staggered(120, major={"lanes": 2})
    mouths = sum(half.claim.mouth for half in assess(design(data)).measured.stagger.halves)
    found = findings(data, "stagger.weave")["J1"]
    assert (found.required, found.provided) == pytest.approx((50, 120 - mouths - 30))
    assert "stagger.queue" not in not_checked(data | {"traffic": BUSY})


@pytest.mark.sweep
def test_an_obstacle_is_found_at_either_tee_and_on_the_link():
    obstacles = [box(6, -48, 20, -35, name="barn"), box(-20, 35, -6, 48, name="shed"), box(1, -1, 2, 1, name="pole")]
    checks = assess(design(staggered(60, obstacles=obstacles))).checks
    failed = [f"{check.subject}: {check.message.text('en')}" for check in checks if check.status == "fail"]
    assert any(text.startswith("J1 N-W") and "barn" in text for text in failed)
    assert any(text.startswith("J2 S-E") and "shed" in text for text in failed)
    assert any("pole" in text and "pavement" in text for text in failed)


@pytest.mark.sweep
def test_a_crest_beyond_the_other_tee_is_seen_with_levels():
    points = [(-900, 60, None), (55, 107.75, 300), (900, 65.5, None)]
    crest = [{"chainage": at, "height": high} | ({"radius": radius} if radius else {}) for at, high, radius in points]
    data = staggered(40, major={"profile": crest}, control="stop", levels={})
    assert statuses(data, "sight.clear")["J1 N-E"] == "fail"


@pytest.mark.sweep
def test_every_turn_of_both_tees_is_driven():
    turns = {"J1 N-E", "J1 N-W", "J1 E-N", "J1 W-N", "J2 S-E", "J2 S-W", "J2 E-S", "J2 W-S"}
    assert statuses(staggered(60, swept_paths={}), "swept.kerb") == dict.fromkeys(turns, "pass")
