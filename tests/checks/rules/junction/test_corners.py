import pytest

from tests.support import check_of, crossroads, solved, statuses
from tests.support.designs import TEE, listed


def test_an_acute_corner_is_hatched_unless_the_config_declines():
    site = crossroads(control="signal", angle=35)
    assert solved(site)["corners"]["S-E"]["island"] == "hatched"
    declined = solved(site | {"island": "none"})
    assert declined["corners"]["S-E"]["island"] is None
    assert "hatched" in check_of(declined, "corner.open_area", "S-E")["remedies"][0]


@pytest.mark.parametrize(
    ("radius", "road", "status"),
    [
        (2, {}, "fail"),
        (7, {}, "warn"),
        (12, {}, "pass"),
        (12, {"class": "class4"}, "warn"),
        (None, {"class": "class4"}, "pass"),
    ],
)
def test_a_kerb_radius_is_checked_with_no_vehicle_asked_for(radius, road, status):
    site = TEE | {"minor": {"speed": 30} | road} | ({"corner_radius": radius} if radius else {})
    assert statuses(solved(site), "corner.radius") == {status}


@pytest.mark.parametrize("kind", ["raised", "hatched"])
def test_a_default_corner_grows_to_hold_the_island_that_was_asked_for(kind):
    result = solved(crossroads(island=kind, major={"speed": 40}, minor={"speed": 30}))
    assert {corner["island"] for corner in result["corners"].values()} == {kind}
    assert statuses(result, "island.missing") == set()


@pytest.mark.parametrize(
    ("site", "corner", "why"),
    [
        (TEE | {"island": "hatched", "corner_radius": 10}, "S-E", "10 m leaves no room"),
        (TEE | {"island": "raised", "angle": 50}, "W-S", "so flat"),
        (TEE | {"island": "raised", "minor": {"speed": 30, "lanes_in": 0}}, "S-E", "no traffic turns right"),
        (listed(90, 270, 180) | {"legs": [{"name": "E", "island": "raised"}], "shape": "tee"}, "E-W", "straight on"),
    ],
)
def test_an_island_that_is_not_drawn_says_why(site, corner, why):
    result = solved(site)
    assert result["corners"][corner]["island"] is None
    assert check_of(result, "island.missing", corner)["status"] == "warn"
    assert why in check_of(result, "island.missing", corner)["message"]


def test_a_highway_corner_that_a_truck_cannot_follow_fails():
    highway = TEE | {"major": {"speed": 60, "class": "class2"}}
    assert statuses(solved(TEE | {"corner_radius": 4}), "corner.radius") == {"warn"}
    assert statuses(solved(highway | {"corner_radius": 4}), "corner.radius") == {"fail"}
    assert "fail" not in statuses(solved(highway | {"angle": 45, "minor": {"speed": 20}}), "corner.radius")
