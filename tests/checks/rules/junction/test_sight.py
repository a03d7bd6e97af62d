import pytest

import cadgen
from tests.support import check_of, design, solved
from tests.support.designs import TEE, box
from tests.support.readback import Readback, sheet_faults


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


def test_a_crest_on_a_junctions_major_road_hides_its_traffic():
    profile = [
        {"chainage": 0, "height": 0},
        {"chainage": 35, "height": 3, "length": 30},
        {"chainage": 135, "height": -5},
    ]
    result = solved(TEE | {"legs": [{"name": "E", "profile": profile}]})
    assert [s["blocked_by"] for s in result["legs"]["S"]["sight"]] == [None, "crest"]


@pytest.mark.parametrize(("height", "status"), [(2, "fail"), (0.5, "pass")])
def test_a_slip_lane_has_a_sight_line_of_its_own(height, status):
    # The planter stands on the island, behind the eye of a driver at the main line.
    planter = box(-8.5, 11, -6, 13, name="Planter", height=height)
    result = solved(TEE | {"control": "stop", "island": "raised", "corner_radius": 40, "obstacles": [planter]})
    assert check_of(result, "sight.slip", "S-W")["status"] == status
    slip = result["legs"]["S"]["slip_sight"]
    assert (slip["to"], slip["other_distance"]) == ("W", pytest.approx(115))
    assert 135 < slip["look_angle"] < 165


@pytest.mark.parametrize(("angle", "status"), [(85, "pass"), (55, "warn")])
def test_a_stopped_driver_who_must_look_beyond_the_standing_field_warns(angle, status):
    assert check_of(solved(TEE | {"control": "stop", "angle": angle}), "sight.standing_field", "S")["status"] == status


@pytest.mark.parametrize(("road", "distance"), [({}, 75), ({"class": "arterial"}, 70)])
def test_a_street_has_its_own_stopping_distance(road, distance):
    sights = solved(TEE | {"major": {"speed": 60} | road})["legs"]["S"]["sight"]
    assert [sight["other_distance"] for sight in sights] == pytest.approx([distance] * 2)


def test_the_part_of_an_obstacle_on_the_pavement_is_marked(tmp_path):
    cadgen.build(design(TEE | {"control": "stop", "obstacles": [box(-30, -1, -28, 9)]}), tmp_path)
    assert Readback(tmp_path / "site.dxf").union("SITE-CLEAR").area == pytest.approx(2 * 4.25)
