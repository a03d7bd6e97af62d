import cmath
import json
import math

import ezdxf
import pytest

import cadgen
from cadgen.geometry import planar
from tests.support import OUTSIDE_DATA, check_of, crossroads, design, needs_outside_data, point, sites, solved
from tests.support.plans import assert_sound, numbers
from tests.support.plots import ink_share, librecad_plot, needs_librecad
from tests.support.readback import Readback, sheet_faults

TEE = {"kind": "intersection", "shape": "tee", "major": {"speed": 60}, "minor": {"speed": 30}}
FAR = {"north": 3355206.736, "east": 38505412.824, "bearing": 123.5}


def box(south, west, north, east, **keys):
    return {"points": [[south, west], [south, east], [north, east], [north, west]], **keys}


def straight(speed=100, more=None, **keys):
    return {"kind": "interchange", "mainline": {"speed": speed, "length": 1000, **keys}} | (more or {})


@pytest.mark.parametrize("data", [TEE, straight(radius=2000, length=400)], ids=["junction", "mainline"])
def test_the_main_dxf_overlays_an_eight_digit_survey_to_a_millimetre(data, tmp_path):
    cadgen.build(design(data), tmp_path / "local")
    files = cadgen.build(design(data | {"site": FAR}), tmp_path)
    local, placed = (Readback(folder / "site.dxf").union("ROAD-EDGE") for folder in (tmp_path / "local", tmp_path))
    expected = planar.moved(local, cmath.rect(1, math.radians(90 - FAR["bearing"])), point(FAR))
    assert placed.hausdorff_distance(expected) < 0.001
    assert sheet_faults(files) == []
    result = json.loads((tmp_path / "site.json").read_text())
    assert point(result["centre"] if "centre" in result else result["alignment"]["points"][0]) == pytest.approx(
        point(FAR), abs=1e-6
    )


@needs_librecad
def test_the_sheets_of_a_far_site_still_plot_in_librecad(tmp_path):
    cadgen.build(design(TEE | {"site": FAR}), tmp_path)
    assert all(
        ink_share(librecad_plot(tmp_path / f"site-0{number}.dxf")[1], 40, 30, 300, 280) > 0.01 for number in (1, 2)
    )


@pytest.mark.parametrize("control", ["yield", "signal"])
def test_a_leg_of_enormous_radius_gives_the_straight_legs_results(control):
    plain = crossroads(control=control, angle=65)
    bent = plain | {road: plain[road] | {"radius": 1e9} for road in ("major", "minor")}
    assert numbers(solved(bent)) == pytest.approx(numbers(solved(plain)), abs=1e-3)


@pytest.mark.parametrize("seed", range(24))
def test_curved_junctions_are_sound(seed):
    assert_sound(design(sites.curved(seed)))


def test_on_a_curve_sight_runs_along_the_lane_and_vision_takes_the_real_look_angle():
    result = solved(TEE | {"angle": 70, "major": {"speed": 60, "radius": 150, "turn": "right"}})
    sight = next(sight for sight in result["legs"]["S"]["sight"] if sight["to"] == "E")
    assert (sight["other_distance"], abs(point(sight["object"]) + 150j)) == pytest.approx((75, 151.75))
    assert sight["look_angle"] > 101
    assert (
        check_of(result, "angle.vision")["status"]
        == "fail"
        != check_of(solved(TEE | {"angle": 70}), "angle.vision")["status"]
    )


def test_an_obstacle_is_named_with_the_distance_left_and_the_part_to_clear(tmp_path):
    # From the eye at (1.625, -28.25), the corner (20, -8) hides the lane at north 1.75 from 27.22 m east of the eye.
    site = TEE | {"obstacles": [box(-30, 20, -8, 40, name="Shed")]}
    result = solved(site)
    check, (sight,) = (
        check_of(result, "sight.clear", "S-E"),
        (s for s in result["legs"]["S"]["sight"] if s["to"] == "E"),
    )
    assert (check["status"], sight["blocked_by"], check["provided"]) == (
        "fail",
        "Shed",
        pytest.approx(18.375 * 30 / 20.25, abs=0.01),
    )
    assert sight["clear"][0]["area"] == pytest.approx(20 * (20.25 - 0.4 * 28.375))
    assert check_of(result, "sight.clear", "S-W")["status"] == "pass"
    assert sheet_faults(cadgen.build(design(site), tmp_path)) == []
    assert len(Readback(tmp_path / "site.dxf").on("SIGHT-BLOCKED")) == 1


@pytest.mark.parametrize(("height", "status"), [(None, "fail"), (1.3, "fail"), (1.1, "pass")])
def test_a_post_inside_the_triangle_blocks_unless_it_is_low(height, status):
    post = box(-10, 15, -9.7, 15.3) | ({"height": height} if height else {})
    assert check_of(solved(TEE | {"obstacles": [post]}), "sight.clear", "S-E")["status"] == status


def test_a_surveys_blocks_are_opened_and_its_units_respected(tmp_path):
    document = ezdxf.new(units=4)
    document.blocks.new("WALLS").add_lwpolyline([(0, 0), (10_000, 0), (10_000, 11_000), (0, 11_000)], close=True)
    document.blocks.new("HOUSE").add_blockref("WALLS", (0, 0), {"xscale": 2, "yscale": 2})
    document.modelspace().add_blockref("HOUSE", (20_000, -30_000), {"layer": "Buildings"})
    document.modelspace().add_line((-9e6, -15_000), (9e6, -15_000), {"layer": "Cable"})
    document.saveas(tmp_path / "base.dxf")
    site = TEE | {"survey": {"dxf": "base.dxf", "obstacle_layers": "build*"}}
    assert check_of(solved(site, tmp_path), "sight.clear", "S-E")["provided"] == pytest.approx(27.22, abs=0.01)
    cadgen.build(design(site, tmp_path), tmp_path)
    sheet = Readback(tmp_path / "site.dxf")
    assert len(sheet.on("SITE-SURVEY")) == 2
    assert sheet.union("SHEET-FRAME").envelope.covers(sheet.union("SITE-SURVEY"))
    for change, words in (
        ({"survey": {"dxf": "base.dxf", "obstacle_layers": "Trees"}}, "choose from Buildings, Cable"),
        ({"site": FAR}, "nothing lies within"),
    ):
        with pytest.raises(cadgen.InputError, match=words):
            solved(site | change, tmp_path)


@needs_outside_data
def test_a_junction_on_a_real_survey_finds_its_buildings(tmp_path):
    survey = {"dxf": str(OUTSIDE_DATA / "survey_base.dxf"), "obstacle_layers": ["29__01211"]}
    site = TEE | {"shape": "cross", "site": {"north": 1250880, "east": 2683730, "bearing": 60}, "survey": survey}
    assert any("29__01211 #" in check["message"] for check in solved(site)["checks"] if check["status"] == "fail")
    assert sheet_faults(cadgen.build(design(site), tmp_path)) == []


@pytest.mark.parametrize(("radius", "vehicle", "eye"), [(3000, "car", 1.2), (6500, "car", 1.2), (5000, "truck", 2.0)])
def test_sight_over_a_crest_is_the_closed_form(radius, vehicle, eye):
    profile = [
        {"chainage": 0, "height": 0},
        {"chainage": 500, "height": 20, "radius": radius},
        {"chainage": 1000, "height": 0},
    ]
    result = solved(straight(more={"sight": {"vehicle": vehicle}}, profile=profile))
    expected = math.sqrt(2 * radius) * (math.sqrt(eye) + math.sqrt(0.1))
    for lane in result["sight"]:
        assert lane["available"] == pytest.approx(expected, abs=0.5)
        assert {stretch["blocker"] for stretch in lane["blocked"]} == {"crest"}


@pytest.mark.parametrize(("vehicle", "level"), [("car", 160), ("truck", 180)])
def test_stopping_distance_allows_for_grade(vehicle, level):
    result = solved(
        straight(
            more={"sight": {"vehicle": vehicle}},
            profile=[{"chainage": 0, "height": 0}, {"chainage": 1000, "height": 40}],
        )
    )
    required = [check_of(result, "sight.stopping", f"{way} 1")["required"] for way in ("forward", "reverse")]
    assert required == pytest.approx([69.5 + (level - 69.5) * 0.46 / (0.46 + grade) for grade in (0.04, -0.04)])


@pytest.mark.parametrize(("height", "status"), [(None, "fail"), (0.8, "fail"), (0.2, "pass")])
def test_a_low_barrier_is_seen_over(height, status):
    result = solved(straight(radius=1200, length=500, **({"barrier_height": height} if height else {})))
    assert check_of(result, "sight.stopping", "reverse 1")["status"] == status


def test_an_obstacle_beside_a_mainline_is_named_and_marked():
    result = solved(
        straight(
            radius=400,
            length=500,
            roadside_barrier=False,
            more={"obstacles": [box(-110, 215, -80.5, 232, name="Rock")]},
        )
    )
    check = check_of(result, "sight.stopping", "forward 2")
    assert "Rock" in check["message"]
    assert "m2 of Rock" in check["remedies"][0]
    assert result["clear"][0]["area"] > 0


def test_a_crest_on_a_junctions_major_road_hides_its_traffic():
    profile = [
        {"chainage": 0, "height": 0},
        {"chainage": 35, "height": 3, "length": 30},
        {"chainage": 135, "height": -5},
    ]
    result = solved(TEE | {"legs": [{"name": "E", "profile": profile}]})
    assert [s["blocked_by"] for s in result["legs"]["S"]["sight"]] == [None, "crest"]
