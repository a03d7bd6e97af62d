import math
from itertools import pairwise

import pytest

import cadgen
from cadgen import InputError
from cadgen.geometry import planar
from cadgen.geometry.element import wrap
from cadgen.layouts.marks import Arrow, Crosswalk
from cadgen.layouts.roundabout.paint import lane_uses, mark_roundabout
from cadgen.pipeline import assess
from tests.support import design, solved
from tests.support.designs import TEE, box
from tests.support.findings import assert_mended, statuses
from tests.support.readback import sheet_faults

RING = TEE | {"control": "roundabout", "roundabout": {"diameter": 32}}
sweep = pytest.mark.sweep


def with_bypass(site=RING, **keys):
    return site | {"legs": [{"name": "S", "bypass": True} | keys]}


def flowing(south, **keys):
    flows = {"E": {"through": 100}, "W": {"through": 600}}
    legs = [{"name": "S", "flows": south} | keys, *({"name": name, "flows": own} for name, own in flows.items())]
    return RING | {"legs": legs}


def test_a_bypass_takes_the_right_turn_and_is_judged():
    found = assess(design(with_bypass()))
    ring, paving = found.measured.ring, found.measured.paving
    south = next(arm for arm in ring.arms if arm.leg.name == "S")
    assert (found.status, lane_uses(ring, south)) == ("pass", ("L",))
    assert ("roundabout.swept", "S>E") in {(check.id, check.subject) for check in found.checks}
    left = {"roundabout.bypass_storage", "roundabout.bypass_capacity", "roundabout.bypass_sight"}
    assert left <= {rule.id for rule in found.unchecked}
    marks = list(mark_roundabout(paving))
    assert {"R", "M"} <= {mark.moves for mark in marks if isinstance(mark, Arrow)}
    assert sum(isinstance(mark, Crosswalk) for mark in marks) == 2 * 3 + 1


def test_its_island_drains_with_both_its_legs_whatever_their_names():
    ends = (("A-1", "major", 90), ("B-1", "minor", 180), ("C-1", "major", 270))
    legs = [{"name": name, "road": road, "bearing": bearing, "bypass": road == "minor"} for name, road, bearing in ends]
    site = {key: value for key, value in RING.items() if key != "shape"} | {"legs": legs, "levels": {}}
    kerbs = [kerb for kerb in assess(design(site)).measured.grading.inner_kerbs() if kerb.name == "B-1-A-1"]
    assert {leg.name for kerb in kerbs for leg in kerb.legs} == {"A-1", "B-1"}


@sweep
@pytest.mark.parametrize(("angle", "leg"), [(60, "S"), (90, "E"), (120, "S"), (75, "W")])
def test_its_kerbs_are_tangent_and_its_island_is_never_pinched(angle, leg, tmp_path):
    site = design(RING | {"angle": angle, "roundabout": {"diameter": 38}, "legs": [{"name": leg, "bypass": True}]})
    at = assess(site).measured
    (bypass,) = at.ring.bypasses
    for kerb in (*at.paving.kerbs, bypass.island):
        for one, other in pairwise(kerb.elements):
            assert abs(one.end - other.start) < 1e-4
            assert abs(wrap(one.heading_at(one.length) - other.heading)) < 1e-4
    inner, outer = map(planar.line, bypass.island_sides)
    assert inner.distance(outer) == pytest.approx(2, abs=0.01)
    assert outer.distance(planar.line(bypass.curve)) == pytest.approx(bypass.size.width, abs=0.01)
    assert sheet_faults(cadgen.build(site, tmp_path)) == []


@pytest.mark.parametrize(
    ("site", "named"),
    [
        (with_bypass(TEE), 'needs control = "roundabout"'),
        (TEE | {"major": {"speed": 60, "flows": {"u_turn": 5}}}, "u_turn needs control"),
        (with_bypass(lanes_in=0), "no entry for a bypass"),
        (RING | {"legs": [{"name": "S", "bypass": True}, {"name": "E", "lanes_out": 0}]}, "wrong way into leg E"),
        (RING | {"legs": [{"name": "S", "bypass": True}, {"name": "W", "storage": 40}]}, "no bypass for storage"),
        (RING | {"slip_width": 5}, "set bypass = true"),
    ],
)
def test_a_bypass_that_cannot_be_is_refused(site, named):
    with pytest.raises(InputError, match=named):
        design(site)


@sweep
@pytest.mark.parametrize(
    ("width", "rule", "subject"), [(3, "swept", "S>E"), (3, "bypass_width", "S-E"), (9, "bypass_width", "S-E")]
)
def test_a_bypass_of_the_wrong_width_fails(width, rule, subject):
    assert_mended(with_bypass(slip_width=width), f"roundabout.{rule}", subject)


@sweep
def test_it_starts_behind_the_queue_unless_its_storage_is_typed():
    busy = {"left": 620, "right": 100}
    entry = solved(flowing(busy, bypass=True))["legs"]["S"]["roundabout"]
    assert entry["bypass"]["storage"] >= 7 * math.ceil(entry["queue"]) > 60
    assert_mended(flowing(busy, bypass=True, storage=10), "roundabout.bypass_storage", "S-E")


@sweep
def test_it_relieves_its_entry_but_must_merge():
    assert statuses(flowing({"left": 100, "right": 700}), "roundabout.capacity")["S"] == "fail"
    assert statuses(flowing({"left": 100, "right": 550}, bypass=True), "roundabout.bypass_capacity") == {"S-E": "pass"}
    assert statuses(flowing({"left": 100, "right": 900}, bypass=True), "roundabout.bypass_capacity") == {"S-E": "fail"}


@sweep
def test_a_wall_inside_its_curve_hides_its_crosswalk():
    assert_mended(
        with_bypass() | {"obstacles": [box(-22, 20, -19, 23, name="kiosk")]}, "roundabout.bypass_sight", "S-E"
    )
