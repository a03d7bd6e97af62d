from tests.support import check_of, crossroads, solved


def test_an_acute_corner_is_offered_an_island():
    site = crossroads(control="signal", angle=35)
    assert "hatched" in check_of(solved(site), "corner.open_area", "S-E")["remedies"][0]
    assert solved(site | {"island": "hatched"})["corners"]["S-E"]["island"] == "hatched"
