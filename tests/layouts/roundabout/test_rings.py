import json
import math
import random
from dataclasses import replace
from itertools import pairwise

import pytest

import cadgen
from cadgen.config.axes import sited_legs
from cadgen.geometry.element import unit, wrap
from cadgen.layouts.intersection.sections import ordinary_leg
from cadgen.layouts.roundabout.arms import BypassSize, Shaping
from cadgen.layouts.roundabout.shaping import shape_roundabout
from cadgen.pipeline import assess
from tests.support import OUTSIDE_DATA, design, needs_outside_data, sampled, seeds
from tests.support.designs import example
from tests.support.readback import sheet_faults


def random_ring(seed, turn=0.0):
    rng = random.Random(seed)
    count = 3 + seed % 4
    legs = [
        {"road": "major" if index in (0, count // 2) else "minor", "bearing": (360 * index / count + turn) % 360}
        for index in range(count)
    ]
    for leg in legs:
        leg["bearing"] = (leg["bearing"] + rng.uniform(-30, 30) / count) % 360
        leg |= rng.choice([{}, {}, {"median": 3}, {"radius": 300, "turn": rng.choice(["left", "right"])}])
    legs[-1] |= rng.choice([{}, {"lanes_in": 0}, {"lanes_out": 0}])
    roads = {"major": {"speed": 60}, "minor": {"speed": 30}, "roundabout": {"diameter": 12 * count}}
    return {"kind": "intersection", "control": "roundabout", "legs": legs} | roads


@pytest.mark.parametrize("seed", seeds(4, quick=0))
def test_kerbs_are_tangent_and_turning_the_site_changes_nothing(seed):
    first, turned = (assess(design(random_ring(seed, turn))) for turn in (0, 137.3))
    paving = first.measured.paving
    for kerb in (*paving.kerbs, *filter(None, map(paving.island_kerb, first.measured.ring.arms))):
        for one, other in pairwise(kerb.elements):
            assert abs(one.end - other.start) < 1e-4
            assert abs(wrap(one.heading_at(one.length) - other.heading)) < 1e-4
    corners = {corner.name: corner for corner in turned.measured.ring.corners}
    for corner in first.measured.ring.corners:
        assert corners[corner.name].curve.middle == pytest.approx(
            corner.curve.middle * unit(-math.radians(137.3)), abs=1e-3
        )
    checks = {(check.id, check.subject): check for check in turned.checks}
    assert {key: check.status for key, check in checks.items()} == {(c.id, c.subject): c.status for c in first.checks}
    for check in (check for check in first.checks if check.id == "roundabout.entry_speed"):
        assert checks[check.id, check.subject].provided == pytest.approx(check.provided, abs=0.2)


def shaped(data, diameter, shaping):
    """Without the search: every leg has the one shaping, but for its bypass."""
    given = design(data)
    site, standard = given.keys, given.standard
    legs = [ordinary_leg(spec, standard) for spec in sited_legs(site, standard, given.surroundings.alignments)]
    shapings = {leg.name: shaping if leg.spec.keys.bypass else replace(shaping, bypass=None) for leg in legs}
    return shape_roundabout(legs, site, standard, diameter, shapings)


def test_kerbs_that_all_but_touch_shrink_again():
    """Arcs of 16 m would leave 27 mm of the ring between them."""
    for corner in shaped(example("street-roundabout"), 30, Shaping(20, 25)).corners:
        assert corner.radii == (15, 15)
        assert corner.curve.elements[1].length == pytest.approx(0.44, abs=0.005)


@pytest.mark.parametrize("seed", seeds(2, 20, quick=2))
def test_no_kerb_has_a_sliver_at_any_diameter(seed):
    data = random_ring(seed)
    data["legs"][1] |= {"bypass": len(data["legs"]) < 5}
    for less in range(8):
        ring = shaped(data, data["roundabout"]["diameter"] - less, Shaping(20, 25, bypass=BypassSize(4.9, 20)))
        curves = [one.curve for one in (*ring.corners, *ring.bypasses)]
        assert min(element.length for curve in curves for element in curve.elements) >= 0.1


@needs_outside_data
@pytest.mark.parametrize(
    "config", sampled(sorted(OUTSIDE_DATA.glob("roundabouts/*.toml")), quick=0), ids=lambda path: path.stem
)
def test_real_sites_fail_nothing_and_are_clean(config, tmp_path):
    files = cadgen.build(cadgen.load(config), tmp_path)
    assert json.loads((tmp_path / f"{config.stem}.json").read_text("utf-8"))["status"] != "fail"
    assert sheet_faults(files) == []
