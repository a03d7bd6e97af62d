import pytest

from tests.support import blocked, solved
from tests.support.designs import example, expressway


@pytest.mark.sweep
@pytest.mark.parametrize(("more", "radius"), [({}, 2250), ({"sight": {"stopping": "lane_edge"}}, 2650)])
def test_the_least_round_radius(more, radius):
    result = solved(expressway(more=more, radius="min"))
    assert (result["radius"], result["status"]) == (radius, "pass")


@pytest.mark.sweep
def test_the_least_radius_also_shows_every_lane_the_nose():
    exits = {"exits": [{"nose": 600}]}
    least = solved(expressway(100, exits, radius="min"))
    assert least["status"] == "pass" != solved(expressway(100, exits, radius=least["radius"] - 50))["status"]


def test_widening_is_tapered_and_clears_the_curve():
    data = example("curve-tight")
    tight, widened = solved(data), solved(data | {"mainline": data["mainline"] | {"widen": "auto"}})
    (widening,) = widened["widening"]
    assert (tight["status"], widened["status"], blocked(widened)) == ("fail", "warn", [])
    assert 0 <= widening["width"] - tight["clear_offset"]["driver"] < 0.1
    assert min(widening["tapers"]) >= 0.625 * 100 * widening["width"]


@pytest.mark.parametrize("keys", [{"spiral": 40}, {"superelevation": 1}])
def test_the_least_radius_is_not_flattened_to_mend_another_key(keys):
    assert solved(expressway(radius="min", **keys))["radius"] == 2250
