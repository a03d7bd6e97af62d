import pytest

from tests.support import point, solved
from tests.support.designs import FAR, layout, listed


def test_legs_called_north_and_east_are_not_taken_for_a_point():
    site = listed(90, 270, 0, control="roundabout", roundabout={"diameter": 36}, levels={}, site=FAR)
    for leg, name in zip(site["legs"], ("east", "west", "north"), strict=True):
        leg["name"] = name
    result = solved(site)
    assert all(0 <= chainage < 36 * 3.15 for chainage in result["levels"]["ring"]["stations"].values())
    assert point(result["centre"]) == pytest.approx(point(FAR), abs=1e-6)


def test_a_ramp_junction_gives_its_swept_paths():
    junctions = solved(layout("diamond", swept_paths={"vehicles": ["car"]}))["junctions"]
    assert [{path["vehicle"] for path in own["swept_paths"]} for own in junctions.values()] == [{"car"}] * 2
