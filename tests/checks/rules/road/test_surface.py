import numpy as np
import pytest

from cadgen.pipeline import assess
from tests.support import design
from tests.support.designs import TEE, expressway, straight
from tests.support.findings import assert_mended, findings, not_checked, profile, statuses


def bend(**keys):
    return expressway(80, **{"radius": 400, "spiral": 100, "length": 400, **keys})


def sag(radius, **keys):
    return straight(80, length=600, profile=profile((0, 12), (300, 0, radius), (600, 12)), **keys)


def test_auto_banks_the_surface_from_the_medians_edge():
    levels = assess(design(bend(superelevation="auto"))).measured.mainline.levels
    offsets = np.array([11.0, 1.0, -1.0, -11.0])
    assert levels.surface(np.zeros(4), offsets) == pytest.approx([-0.2, 0, 0, -0.2])
    assert levels.surface(np.full(4, 200.0), offsets) == pytest.approx([0.35, 0, 0, -0.35])
    for rule in ("alignment.superelevation", "alignment.run_off", "alignment.flat_run_off"):
        assert statuses(bend(superelevation="auto"), rule) == {"mainline": "pass"}


def test_sight_over_a_low_barrier_is_judged_on_the_banked_surface():
    def least(**keys):
        lanes = assess(design(bend(barrier_height=0.6, crossfall=2, **keys))).measured.sights.lanes
        return [round(lane.spare, 1) for lane in lanes]

    assert least(superelevation="auto") != least(superelevation=0)


def test_a_typed_number_leaves_a_flatter_curve_falling_outwards():
    points = [(0, 0), (0, 600, 300), (300, 1100, 1500), (400, 1900)]
    points = [dict(zip(("north", "east", "radius"), point, strict=False)) for point in points]
    data = {"kind": "interchange", "mainline": {"speed": 80, "points": points, "superelevation": 5, "crossfall": 2}}
    found = findings(data, "alignment.superelevation")["mainline"]
    assert (found.status, found.provided < 0) == ("warn", True)
    assert_mended(data, "alignment.superelevation", "mainline")


def test_a_typed_run_off_may_be_too_steep_or_too_flat():
    steep, flat = (
        bend(spiral=20, superelevation=8, lanes=4, crossfall=2),
        bend(spiral=200, superelevation=2, crossfall=2),
    )
    assert statuses(steep, "alignment.run_off") == {"mainline": "fail"}
    assert statuses(flat, "alignment.flat_run_off") == {"mainline": "warn"}
    assert_mended(flat, "alignment.flat_run_off", "mainline")


def test_a_leg_that_only_enters_falls_to_its_own_drivers_right():
    data = TEE | {"legs": [{"name": "S", "lanes_out": 0}]}
    (way,) = (way for way in assess(design(data)).measured.ways if way.name == "S")
    assert way.levels.banking.at(50) == pytest.approx((0.02, -0.02))


@pytest.mark.parametrize(
    ("data", "status"), [(sag(2000), "pass"), (sag(1200), "fail"), (sag(1200, **{"class": "arterial"}), "warn")]
)
def test_headlights_in_a_sag(data, status):
    assert statuses(data, "sight.headlight") == {"mainline": status}


def test_the_beam_agrees_with_the_closed_form_for_a_long_sag():
    lit = findings(sag(1000), "sight.headlight")["mainline"].provided
    assert lit**2 / (2 * (0.75 + lit * np.tan(np.radians(1.5)))) == pytest.approx(1000, rel=0.005)
    assert_mended(sag(1000), "sight.headlight", "mainline")


@pytest.mark.parametrize(("rise", "status"), [(0, "warn"), (2, "pass")])
def test_the_crossfall_passes_through_level_on_a_grade(rise, status):
    data = bend(superelevation="auto", profile=profile((0, 10), (400, 10 + rise)))
    assert statuses(data, "alignment.flat_spot") == {"mainline": status}


@pytest.mark.parametrize(("banking", "is_listed"), [({"superelevation": "auto"}, True), ({"radius": 9000}, False)])
def test_a_level_crossfall_with_no_heights_is_listed_as_not_checked(banking, is_listed):
    assert ("alignment.flat_spot" in not_checked(bend(**banking))) == is_listed
