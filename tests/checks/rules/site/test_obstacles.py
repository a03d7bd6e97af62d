import pytest

import cadgen
from cadgen.pipeline import assess
from tests.support import check_of, design, solved
from tests.support.designs import TEE, box, example, straight
from tests.support.readback import Readback, sheet_faults
from tests.support.surveys import ON_WALLS, judged, not_passing, survey

RULE = "obstacle.pavement"


def test_a_house_on_a_leg_fails_by_the_area_that_it_covers():
    site = TEE | {"minor": {"speed": 30, "lane_width": 3, "shoulder": 0.5}}
    found = check_of(solved(site | {"obstacles": [box(-40, -9, -36, 9, name="Barn")]}), RULE)
    assert (found["status"], found["subject"], found["provided"]) == ("fail", "Barn", pytest.approx(4 * 7))
    assert check_of(solved(site | {"obstacles": [box(-40, 3.5, -36, 9)]}), RULE)["status"] == "pass"


def test_a_low_wall_across_the_mainline_fails_and_a_pier_in_its_median_does_not():
    wall = {"points": [[-5, 300], [-30, 300]], "closed": False, "height": 0.05}
    assert check_of(solved(straight(more={"obstacles": [wall]})), RULE)["status"] == "fail"
    assert check_of(solved(straight(more={"obstacles": [box(-0.3, 300, 0.3, 302)]})), RULE)["status"] == "pass"


def test_every_road_of_a_diamond_is_searched():
    site = example("diamond")
    measured = assess(design(site)).measured
    network = measured.network
    places = [ramp.road.axis.point(at) for ramp in network.ramps for at in (5, 60, ramp.road.axis.end - 5)]
    places.append(network.crossroad.centre + 2 + 2j)
    places += [leg.axis.point(30, 2) for junction in measured.junctions for leg in junction.junction.legs]
    posts = [box(at.imag - 0.2, at.real - 0.2, at.imag + 0.2, at.real + 0.2) for at in places]
    assert sum(rule == RULE for rule, _ in not_passing(solved(site | {"obstacles": posts}))) == len(posts)


def test_the_part_to_clear_is_marked_and_named(tmp_path):
    files = cadgen.build(
        design(straight(more={"obstacles": [box(-30, 300, -6, 310, name="Barn", height=0)]})), tmp_path
    )
    sheet = Readback(files[0])
    assert sheet.on("SITE-CLEAR")
    assert any(word.endswith("m2 from the pavement") for word in sheet.words)
    assert sheet_faults(files) == []


def test_with_no_obstacles_it_is_not_checked():
    result = solved(TEE)
    assert RULE in {rule["id"] for rule in result["not_checked"]} - {check["id"] for check in result["checks"]}


@pytest.mark.parametrize("site", [TEE, straight()], ids=["tee", "mainline"])
def test_an_outline_round_the_site_is_a_fence(site, tmp_path):
    fenced = site | {"obstacles": [box(-250, -250, 250, 1250, name="Plot")]}
    result = solved(fenced)
    assert result["status"] == "pass"
    assert "fence round the site: Plot" in check_of(result, RULE)["message"]
    assert cadgen.build(design(fenced), tmp_path)


def test_a_surveyed_fence_may_lie_far_out_but_not_across_a_leg(tmp_path):
    for reach, expected in ((900, False), (40, True)):
        document = survey()
        document.modelspace().delete_all_entities()
        document.modelspace().add_circle((0, 0), reach, ON_WALLS)
        assert ((RULE, "WALLS #1") in not_passing(judged(document, tmp_path))) == expected


def test_an_obstacle_with_north_and_east_swapped_is_not_dropped_in_silence():
    north, east = 3_300_000, 500_000
    good, swapped = (
        box(north + 90, east + 90, north + 99, east + 99),
        box(east, north, east + 9, north + 9, name="Mill"),
    )
    site = TEE | {"site": {"north": north, "east": east}}
    assert not_passing(solved(site | {"obstacles": [good, swapped]})) == [("obstacle.elsewhere", "Mill")]
    assert not_passing(solved(site | {"obstacles": [good]})) == []


def test_a_leg_is_searched_beyond_its_drawing_and_a_pass_says_how_far():
    found = check_of(solved(TEE | {"obstacles": [box(-5, 250, 5, 260, name="House")]}), RULE)
    assert (found["status"], found["subject"]) == ("warn", "House E")
    beside = check_of(solved(TEE | {"obstacles": [box(10, 250, 20, 260)]}), RULE)
    assert beside["status"] == "pass"
    assert "within 300 m" in beside["message"]


def test_a_hatch_over_the_whole_site_warns_and_an_outline_does_not(tmp_path):
    ring, document = [(-600, -600), (600, -600), (600, 600), (-600, 600)], survey()
    document.modelspace().add_lwpolyline(ring, close=True, dxfattribs=ON_WALLS)
    assert not_passing(judged(document, tmp_path)) == []
    document.modelspace().add_hatch(dxfattribs=ON_WALLS).paths.add_polyline_path(ring)
    assert [rule for rule, _ in not_passing(judged(document, tmp_path))] == ["obstacle.fence"]


def test_a_fill_within_another_is_no_hole_in_it(tmp_path):
    rings = [[(-half, -half), (half, -half), (half, half), (-half, half)] for half in (600, 500)]
    holed, nested = survey(), survey()
    hatch = holed.modelspace().add_hatch(dxfattribs=ON_WALLS)
    for ring in rings:
        hatch.paths.add_polyline_path(ring)
        nested.modelspace().add_hatch(dxfattribs=ON_WALLS).paths.add_polyline_path(ring)
    assert not_passing(judged(holed, tmp_path)) == []
    assert {rule for rule, _ in not_passing(judged(nested, tmp_path))} == {"obstacle.fence"}
