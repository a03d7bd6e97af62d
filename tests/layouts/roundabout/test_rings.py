import json
import math
import random
from itertools import pairwise

import pytest

import cadgen
from cadgen.geometry.element import unit, wrap
from cadgen.pipeline import assess
from tests.support import OUTSIDE_DATA, design, needs_outside_data, sampled, seeds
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


@needs_outside_data
@pytest.mark.parametrize(
    "config", sampled(sorted(OUTSIDE_DATA.glob("roundabouts/*.toml")), quick=0), ids=lambda path: path.stem
)
def test_real_sites_fail_nothing_and_are_clean(config, tmp_path):
    files = cadgen.build(cadgen.load(config), tmp_path)
    assert json.loads((tmp_path / f"{config.stem}.json").read_text("utf-8"))["status"] != "fail"
    assert sheet_faults(files) == []
