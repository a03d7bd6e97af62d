import csv
import tomllib
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

import cadgen
from cadgen.checks.rule import apply
from cadgen.checks.rules.signs import SIGN_RULES
from cadgen.drawing.paint import lay_paint
from cadgen.drawing.shapes import Fill
from cadgen.drawing.sheets import draw_sheets
from cadgen.drawing.sign_symbols import face_symbol
from cadgen.geometry import planar
from cadgen.layouts.signs.kinds import KINDS
from cadgen.output.dxf import sheet_dxf
from cadgen.output.pens import Pens
from cadgen.pipeline import assess, plan_of
from cadgen.results import results_of
from cadgen.views.plan import Roads
from tests.layouts.roundabout.test_bypasses import with_bypass
from tests.layouts.street.test_beyond_junctions import STAGGER
from tests.layouts.street.test_streets import random_street
from tests.support import OUTSIDE_DATA, design, needs_outside_data, seeds, sites
from tests.support.designs import TEE, box, example, staggered
from tests.support.findings import assert_mended, findings, statuses
from tests.support.readback import Readback

SIGNS = {"signs": {}}
ROADS = {"major": {"speed": 80}, "minor": {"speed": 40}}
YIELD = TEE | ROADS | SIGNS | {"control": "yield"}
STREET = example("street") | SIGNS


def signs_of(data):
    return assess(design(data | SIGNS)).signs


def counts(data):
    return Counter(sign.kind.id for sign in signs_of(data).signs)


def sign_sheets(found, folder):
    """Only those, as DXF read back, round the design's own origin."""
    site, plan = found.design, plan_of(found)
    views = tuple(view for view in plan.views if "Signs" in view.title.text())
    plan = replace(plan, views=views, roads=Roads(), checks=(), unchecked=(), origin=0j)
    for number, sheet in enumerate(draw_sheets(plan, lay_paint(plan.markings, site.standard), site.keys.drawing), 10):
        (file := folder / f"signs-{number}.dxf").write_bytes(sheet_dxf(sheet, Pens.of(site)))
        yield Readback(file)


def assert_drawn_well(data, folder):
    """Each sign is on a sheet, at its scheduled place, and whatever is wrong with it there is a finding."""
    found = assess(design(data | SIGNS))
    results, origin = results_of(found).to_dict(), found.measured.origin
    said = {(check["id"], check["subject"]): check for check in results["checks"] if check["status"] != "pass"}
    signed, unseen = list(sign_sheets(found, folder)), {sign["number"]: sign for sign in results["signs"]}
    assert [fault for sheet in signed for fault in sheet.faults()] == []
    raised = said.get(("sign.sight", "*"), {"message": ""})["message"].split(":")[0].split(", ")
    unturned = [sheet for sheet in signed if "Signs at exits and entries" not in sheet.words]
    for sheet in unturned:
        posts, paved, clear = sheet.union("SIGN-POST"), sheet.union("ROAD-PAVEMENT"), sheet.union("SIGHT-AREA")
        numbers = {text.dxf.text.rstrip("?") for text in sheet.texts if text.dxf.layer == "SIGN-TEXT"}
        for sign in map(unseen.pop, numbers):
            post = planar.spot(complex(sign["post"]["east"], sign["post"]["north"]) - origin)
            assert posts.contains(post.buffer(0.5 * sheet.scale / 1000)), sign
            if ("sign.place", sign["number"]) not in said:
                assert paved.distance(post) > sign["width"] / 2 + 0.245, sign
                assert not sheet.union("ROAD-KERB-RAMP").dwithin(post, 0.1), sign
            if clear.dwithin(post, sign["width"] / 2 - 0.01):
                assert sign["number"] in raised
                assert sign["mounting_height"] >= 2.5
    assert all(any(number in sheet.words for sheet in signed) for number in unseen)
    return said


def test_a_street_tee(tmp_path):
    assert set(assert_drawn_well(STREET, tmp_path)) == {("sign.sight", "*")}


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(2))
def test_random_streets(seed, tmp_path):
    assert_drawn_well(random_street(seed), tmp_path)


@pytest.mark.sweep
@pytest.mark.parametrize(
    "data",
    [
        sites.junction(1),
        sites.channelised(2),
        example("street-roundabout"),
        with_bypass(),
        staggered(),
        example("diamond"),
    ],
    ids=["junction", "channelised", "ring", "bypass", "stagger", "diamond"],
)
def test_each_kind_of_design(data, tmp_path):
    assert not [check for key, check in assert_drawn_well(data, tmp_path).items() if key[0] == "sign.hidden"]


@needs_outside_data
@pytest.mark.sweep
@pytest.mark.parametrize("config", sorted(OUTSIDE_DATA.glob("junctions/*.toml"))[:2], ids=lambda path: path.stem)
def test_real_junctions(config, tmp_path):
    assert_drawn_well(tomllib.loads(config.read_text("utf-8")), tmp_path)


@pytest.mark.parametrize("seed", seeds(4, quick=1))
def test_no_post_pinches_a_footway(seed):
    found = assess(design(random_street(seed + 10) | SIGNS))
    street = found.measured.junction.street
    inner = street.footway_area & shapely.union_all([leg.road.band(20, 0, 60) for leg in found.measured.junction.legs])
    posts = [planar.spot(sign.at).buffer(0.1) for sign in found.signs.signs if sign.has_place]
    assert street.pinching([post for post in posts if inner.intersects(post)], 1.49) == set()


def test_nothing_changes_unless_they_are_asked_for():
    plain, signed = (assess(design(TEE | ROADS | more)) for more in ({}, SIGNS))
    assert plain.signs is None
    assert "signs" not in cadgen.check(plain.design).to_dict()
    assert signed.checks[: len(plain.checks)] == plain.checks
    assert signed.measured.site.pavement.equals(plain.measured.site.pavement)
    assert len(plan_of(signed).views) == len(plan_of(plain).views) + 2


def test_a_tee_has_its_signs_on_the_right_and_facing_their_drivers():
    found = cadgen.check(design(YIELD)).to_dict()["signs"]
    by = {(sign["kind"], sign["road"]): sign for sign in found}
    assert Counter(kind for kind, _ in by) == {"give_way": 1, "junction_ahead": 3, "speed_limit": 3}
    hold, warning, limit = by["give_way", "S"], by["junction_ahead", "E"], by["speed_limit", "E"]
    assert (hold["code"], hold["facing"], hold["side"]) == ("禁2", pytest.approx(180), "left")
    assert hold["post"]["east"] == pytest.approx(hold["offset"])
    assert hold["post"]["north"] == pytest.approx(-hold["chainage"])
    assert (warning["facing"], warning["face"]) == (pytest.approx(90), "0 90")
    assert warning["post"]["north"] > 0 > limit["post"]["north"]
    assert warning["chainage"] > 80
    assert (limit["face"], by["speed_limit", "S"]["face"]) == ("80", "40")


def test_what_each_control_wants():
    assert counts(YIELD | {"control": "stop"})["stop"] == 1
    assert set(counts(YIELD | {"control": "uncontrolled"})) == {"junction_ahead", "speed_limit"}
    signals = counts(YIELD | {"control": "signal"})
    assert (signals["signal"], signals["pedestrian_signal"], signals["crossing"]) == (6, 6, 0)
    assert counts(YIELD | {"legs": [{"name": "S", "lanes_out": 0}]})["no_entry"] == 2
    assert counts(YIELD | {"legs": [{"name": "S", "splitter": True}]})["keep_right"] == 2
    assert counts(STREET)["crossing"] == 6
    assert "speed_limit" not in {
        s.kind.id for s in assess(design(TEE | {"signs": {"speed_limits": False}})).signs.signs
    }


def test_a_sign_that_must_stand_in_a_sight_triangle_is_raised_and_a_low_one_fails():
    check = findings(YIELD, "sign.sight")["*"]
    assert (check.status, check.provided) == ("warn", check.required)
    assert check.required >= 2.5
    assert statuses(YIELD | {"signs": {"mounting_height": 1.5}}, "sign.sight") == {"*": "fail"}
    assert statuses(YIELD | {"control": "stop"}, "sign.sight") == {"*": "pass"}
    assert_mended(STREET | {"signs": {"mounting_height": 1.5}}, "sign.headroom", "*")


def test_a_median_too_narrow_for_its_sign_fails_and_keeps_it():
    narrow = YIELD | {"major": {"speed": 60, "median": 0.5}}
    fitted = signs_of(YIELD | {"major": {"speed": 60, "median": 1}}).signs
    assert [(sign.width, sign.has_place) for sign in fitted if sign.kind.id == "keep_right"] == [(0.5, True)] * 2
    assert counts(narrow)["keep_right"] == 2
    for rule in ("sign.place", "sign.clearance"):
        assert list(statuses(narrow, rule).values()) == ["fail"] * 2


def test_a_sign_steps_round_an_obstacle_or_says_that_it_cannot():
    post = next(sign.at for sign in signs_of(YIELD).signs if sign.kind.id == "speed_limit")
    small = box(post.imag - 0.4, post.real - 0.4, post.imag + 0.4, post.real + 0.4)
    assert statuses(YIELD | {"obstacles": [small]}, "sign.obstacle") == {"*": "pass"}
    long = box(post.imag - 9, post.real - 65, post.imag + 5, post.real + 200)
    for rule in ("sign.place", "sign.obstacle"):
        assert "fail" in statuses(YIELD | {"obstacles": [long]}, rule).values()


def test_the_rules_judge_the_places_as_drawn():
    at = signs_of(example("street") | {"major": {"speed": 40, "footway": 2.5}})
    sign = next(sign for sign in at.signs if sign.kind.id == "speed_limit")

    def failed(*signs):
        return {check.id for check in apply(SIGN_RULES, replace(at, signs=signs)) if check.status == "fail"}

    assert failed(sign) == set()
    assert "sign.clearance" in failed(replace(sign, at=0j))
    assert failed(replace(sign, at=sign.at + 0.55j * np.sign(sign.at.imag))) == {"sign.footway"}
    assert "sign.hidden" in failed(sign, replace(sign, at=sign.at + 0.03 * (sign.eye - sign.at)))
    ramp = planar.inner_point(at.ground.crossings & at.ground.footways)
    assert "sign.place" in failed(replace(sign, at=ramp))


@pytest.mark.sweep
def test_a_diamond_has_exit_and_merge_signs_and_warns_of_a_short_mainline():
    found = assess(design(example("diamond") | SIGNS))
    kinds = Counter(sign.kind.id for sign in found.signs.signs)
    assert [kinds[kind] for kind in ("exit", "exit_ahead", "merge", "no_entry", "stop")] == [2, 2, 2, 4, 2]
    short = [check for check in found.checks if check.id == "sign.advance"]
    faces = [float(sign.face) for sign in found.signs.signs if sign.kind.id == "exit_ahead"]
    assert [(check.status, check.required) for check in short] == [("warn", 500)] * 2
    assert faces == pytest.approx([check.provided for check in short], abs=10)


def test_symbols_differ_and_read_in_black():
    faces = {"junction_ahead": "-90 0 90", "speed_limit": "60", "exit_ahead": "500"}
    inks = []
    for kind in KINDS:
        areas = [part.area for part in face_symbol(kind.id, faces.get(kind.id, "")).parts if isinstance(part, Fill)]
        assert all(one.intersection(other).area < 1e-6 for one, other in combinations(areas, 2)), kind.id
        inks.append(shapely.union_all(areas))
    assert min(one.symmetric_difference(other).area for one, other in combinations(inks, 2)) > 2


def test_the_schedule_is_a_csv_in_chinese(tmp_path):
    files = cadgen.build(design(YIELD | {"drawing": {"language": "zh"}}), tmp_path, formats=["csv"])
    table = next(file for file in files if file.name.endswith("-signs.csv"))
    rows = list(csv.reader(table.read_text("utf-8-sig").splitlines()))
    assert len(rows) == 8
    assert ["减速让行", "禁2", "S"] in [row[1:4] for row in rows]


@pytest.mark.sweep
@pytest.mark.parametrize("data", [example("street-roundabout"), STAGGER], ids=["ring", "stagger"])
def test_posts_respect_the_footways_of_a_ring_and_of_a_stagger(data):
    found = assess(design(data | SIGNS))
    street, posts = found.measured.street, [planar.spot(sign.at).buffer(0.1) for sign in found.signs.signs]
    assert not [check for check in found.checks if check.id.startswith("sign.") and check.status == "fail"]
    assert any(street.footway_area.covers(post) for post in posts)
    assert street.pinching([post for post in posts if street.footway_area.intersects(post)], 1.49) == set()
    assert not any(ramp.face.intersects(post) for ramp in street.ramps for post in posts)
