import pytest
import shapely

from cadgen.geometry import planar
from tests.support import design, point, seeds, sites, solved
from tests.support.plans import assert_sound, shapes


@pytest.mark.parametrize("seed", seeds(24, quick=3))
def test_motorways_are_sound(seed):
    data = sites.motorway(seed)
    plan = assert_sound(design(data), parts=2)
    assert len(shapes(plan, "edge")) == 2 + len(data["exits"]) + len(data["entries"])
    if data["mainline"]["widen"] == "auto":
        assert [check.subject for check in plan.checks if "sight" in check.id and check.status != "pass"] == []


@pytest.mark.parametrize("seed", seeds(10, quick=0))
def test_diamonds_are_sound_and_their_ramps_meet_the_junctions(seed):
    data = sites.diamond(seed)
    plan = assert_sound(design(data), parts=None)
    result = solved(data)
    ramps, junctions = result["ramps"], result["junctions"]
    for name, junction, end in (("A", "J1", -1), ("B", "J1", 0), ("C", "J2", -1), ("D", "J2", 0)):
        assert abs(point(ramps[name]["alignment"]["points"][end]) - point(junctions[junction]["centre"])) < 1e-4
    assert [c.id for c in plan.checks if c.id.startswith(("ramp.", "terminal.", "angle.")) and c.status != "pass"] == []
    (deck,) = shapes(plan, "bridge")
    hidden = [feature.shape for feature in plan.features if feature.hidden and feature.role != "pavement"]
    assert hidden
    assert all(shapely.Polygon(deck).buffer(0.01).covers(planar.line(line)) for line in hidden)


def test_a_left_curve_mirrors_a_right_one():
    right, left = (
        solved({"kind": "interchange", "mainline": {"speed": 100, "radius": 900, "turn": turn}})
        for turn in ("right", "left")
    )
    available = [[lane["available"] for lane in result["sight"]] for result in (right, left)]
    assert available[0] == pytest.approx(available[1][2:] + available[1][:2], abs=0.05)
    assert solved({"kind": "interchange", "mainline": {"speed": 100}})["clear_offset"]["driver"] is None
