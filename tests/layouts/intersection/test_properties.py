import random

import pytest

from cadgen.pipeline import assess, plan_of
from tests.support import crossroads, design, seeds, sites, solved
from tests.support.plans import assert_sound, numbers, shapes


@pytest.mark.parametrize("seed", seeds(120, quick=20))
def test_kerbs_are_tangent_and_paint_is_on_one_valid_pavement(seed):
    assert_sound(design(sites.junction(seed)))


@pytest.mark.parametrize("seed", seeds(200, 240, quick=5))
def test_turning_the_site_and_reordering_its_legs_changes_nothing(seed):
    data, rng = sites.junction(seed), random.Random(seed)
    turn = rng.uniform(0, 360)
    legs = [leg | {"bearing": (leg["bearing"] + turn) % 360} for leg in rng.sample(data["legs"], len(data["legs"]))]
    assert numbers(solved(data | {"legs": legs})) == pytest.approx(numbers(solved(data)), abs=1e-4)
    areas = [shapes(plan_of(assess(design(site))), "pavement")[0].area for site in (data, data | {"legs": legs})]
    assert areas[0] == pytest.approx(areas[1], abs=0.05)


@pytest.mark.parametrize("seed", seeds(300, 330, quick=10))
def test_arrows_show_only_movements_that_have_exit_lanes(seed):
    result = solved(sites.junction(seed))
    legs = {leg["name"]: leg for leg in sites.junction(seed)["legs"]}
    for name, leg in result["legs"].items():
        exits = sum(other["lanes_out"] > 0 for other in legs.values() if other["name"] != name)
        assert len(leg["lane_use"]) == legs[name]["lanes_in"]
        assert len(set("".join(leg["lane_use"]))) <= exits


@pytest.mark.parametrize("seed", seeds(70, quick=12))
def test_channelised_junctions_are_sound(seed):
    data = sites.channelised(seed)
    assert_sound(design({key: value for key, value in data.items() if key != "swept_paths"}))


@pytest.mark.parametrize("control", ["yield", "signal"])
def test_a_leg_of_enormous_radius_gives_the_straight_legs_results(control):
    plain = crossroads(control=control, angle=65)
    bent = plain | {road: plain[road] | {"radius": 1e9} for road in ("major", "minor")}
    assert numbers(solved(bent)) == pytest.approx(numbers(solved(plain)), abs=1e-3)


@pytest.mark.parametrize("seed", seeds(24, quick=4))
def test_curved_junctions_are_sound(seed):
    assert_sound(design(sites.curved(seed)))
