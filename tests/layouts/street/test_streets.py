import math
import random

import pytest
import shapely

import cadgen
from cadgen.geometry import planar
from cadgen.geometry.offset import trace_inside
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.kerbs.u_turns import turning_circle
from cadgen.pipeline import assess
from tests.support import OUTSIDE_DATA, design, needs_outside_data, sampled, seeds
from tests.support.designs import TEE, example
from tests.support.readback import sheet_faults
from tests.support.streets import assert_walkable, with_footways


def random_street(seed):
    rng = random.Random(seed)
    count = rng.choice([3, 3, 4, 4, 4, 5])
    legs = [
        {
            "road": "major" if index in (0, count // 2) else "minor",
            "bearing": 360 * index / count + rng.uniform(-16, 16),
        }
        | rng.choice([{}, {}, {}, {"radius": 400, "turn": rng.choice(["left", "right"])}])
        for index in range(count)
    ]
    legs[-1] |= rng.choice([{}, {}, {}, {"lanes_in": 0}, {"lanes_out": 0}, {"splitter": True}, {"island": "raised"}])

    def road(speed, lanes):
        cycling = rng.choice([{}, {"cycle_lane": 2}, {"cycle_lane": 2.5, "separator": rng.choice([0.5, 1.5])}])
        return {"speed": speed, "lanes": lanes, "footway": rng.choice([1.5, 2, 3.5, 6])} | cycling

    major = road(50, rng.choice([1, 2, 3])) | rng.choice(
        [{}, {"median": 1}, {"median": 4}, {"class": "arterial", "median": 5}]
    )
    major |= rng.choice([{}, {"left_lanes": 1}])
    minor = road(30, rng.choice([1, 1, 2])) | rng.choice([{}, {"class": "local"}])
    control = rng.choice(["signal", "signal", "yield", "stop", "uncontrolled"])
    return {"kind": "intersection", "control": control, "legs": legs, "major": major, "minor": minor}


@pytest.mark.parametrize("seed", seeds(60, quick=5))
def test_a_person_can_walk_everywhere_and_nothing_overlaps(seed):
    assert_walkable(assess(design(random_street(seed))).measured.junction.street)


@pytest.mark.parametrize("seed", seeds(10, quick=1))
def test_their_sheets_are_clean(seed, tmp_path):
    assert sheet_faults(cadgen.build(design(random_street(seed)), tmp_path)) == []


@needs_outside_data
@pytest.mark.parametrize(
    "config", sampled(sorted(OUTSIDE_DATA.glob("junctions/*.toml")), quick=1), ids=lambda path: path.stem
)
def test_real_junctions_are_clean_with_footways(config, tmp_path):
    site = design(with_footways(config))
    assert_walkable(assess(site).measured.junction.street)
    assert sheet_faults(cadgen.build(site, tmp_path)) == []


def test_nothing_appears_unless_it_is_asked_for():
    street = assess(design(TEE)).measured.junction.street
    assert not (street.footways or street.crossings or street.cycle_lanes)
    crossed = assess(design(TEE | {"legs": [{"name": "S", "crosswalks": True}]})).measured.junction
    (crossing,) = crossed.street.crossings
    assert (crossing.name, crossing.width, crossed.street.footways) == ("S", 3, [])
    assert crossed.junction.mouths["S"].crossing[0] >= crossed.junction.mouths["S"].chainage + 6


def test_two_small_streets_make_a_compact_junction():
    roads = {"major": {"speed": 30, "class": "local"}, "minor": {"speed": 30, "class": "local"}}
    found = assess(design({"kind": "intersection", "control": "signal"} | roads))
    junction = found.measured.junction.junction
    assert found.status == "pass"
    assert [mouth.stop.distance for mouth in junction.mouths.values()] == pytest.approx([19] * 4)
    assert {corner.radius for corner in junction.corners} == {10}


def test_a_kerb_may_be_tighter_beside_cycle_lanes():
    road = {"speed": 30, "class": "local", "cycle_lane": 2}
    found = assess(design({"kind": "intersection", "major": road, "minor": road}))
    assert {corner.radius for corner in found.measured.junction.junction.corners} == {5}
    assert {check.status for check in found.checks if check.id == "corner.radius"} == {"pass"}


def test_a_wide_footway_goes_round_its_corner_and_stops_at_the_crosswalk():
    at = assess(design(TEE | {"major": {"speed": 50, "footway": 4}, "corner_radius": 3})).measured.junction
    assert_walkable(at.street)
    stem, (_, back) = at.junction.leg("S"), at.junction.mouths["S"].crossing
    assert not at.street.footway_area.intersects(stem.road.band(10, back + 4.1, back + 50))


def test_a_line_inside_too_tight_a_curve_turns_a_corner():
    kerb = Path.driven(0j, 0, [(10, 0, 0), (3.14159265 / 2, -1, -1), (10, 0, 0)])
    inside = trace_inside(kerb, -3)
    assert [element.length for element in inside.elements] == pytest.approx([8, 8])
    assert planar.line(inside).distance(planar.line(kerb)) == pytest.approx(3)


def test_a_narrow_footway_is_lowered_whole_and_a_wide_one_has_a_ramp():
    for width, depth in ((2, 2), (4, 1.8)):
        road = {"speed": 40, "footway": width}
        street = assess(design(TEE | {"major": road, "minor": road})).measured.junction.street
        ramp = min(street.ramps, key=lambda ramp: abs(ramp.dropped.elements[0].curvature))
        assert (ramp.is_level, ramp.face.area) == (width == 2, pytest.approx(3 * depth, abs=0.05))


@pytest.mark.sweep
def test_separators_end_clear_of_turning_vehicles():
    site = example("city") | {"corner_radius": 5, "stop_line": {"left_turn_radius": 15, "corner_gap": 6}}
    noses = {}
    for vehicle in ("car", "articulated"):
        at = assess(design(site | {"swept_paths": {"vehicles": vehicle}})).measured.junction
        kerbs = shapely.union_all([planar.polygon(kerb) for kerb in at.surface.separators])
        assert all(drive.envelope.distance(kerbs) >= at.standard["kerb_clearance"] for drive in at.drives)
        noses[vehicle] = sum(separator.nose for separator in at.junction.separators)
    assert noses["articulated"] > noses["car"]


def test_a_car_that_turns_on_the_spot_still_sweeps_its_own_length():
    standard = design(TEE | {"standard": {"car_radius": 4}}).standard
    assert turning_circle(standard) == pytest.approx(0.9 + math.hypot(0.9, 4.6) + standard["kerb_clearance"])


def test_a_u_turn_opening_is_paved_and_its_crosswalk_keeps_a_refuge():
    site = example("city")
    at = assess(design(site | {"major": site["major"] | {"median": 6, "left_lanes": 0}})).measured.junction
    leg, opening = at.junction.leg("E"), at.junction.u_turns["E"]
    paved = [(part.start, part.end) for part in planar.clip(leg.axis.between(30, 80), at.surface.pavement)]
    assert paved == [pytest.approx((opening.start, opening.start + 8), abs=0.01)]
    assert opening.start > at.junction.mouths["E"].chainage
    assert at.junction.refuge(leg)[0] == pytest.approx(6)
