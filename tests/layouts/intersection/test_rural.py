"""Splitter islands and acceleration lanes, as they are laid out."""

import math
import random

import pytest

from cadgen.errors import InputError
from cadgen.geometry import planar
from cadgen.layouts.marks import MERGE_LEFT, Arrow, HoldLine, PaintLine
from cadgen.pipeline import assess
from cadgen.results.intersection import junction_summary
from cadgen.views.intersection.points import all_points
from tests.support import design, seeds
from tests.support.designs import TEE, example, graded
from tests.support.plans import assert_sound, shapes


def tee(major=None, minor=None, **keys):
    return TEE | {"major": {"speed": 80} | (major or {}), "minor": {"speed": 40} | (minor or {})} | keys


def measured(data):
    return assess(design(data)).measured.junction


def lanes(data):
    return {name: (lane.exit, lane.length) for name, lane in measured(data).junction.acceleration_lanes.items()}


def test_a_splitter_is_a_hole_in_the_pavement_set_back_from_the_edge_and_the_lanes():
    data = tee(minor={"splitter": True})
    at, (kerb,) = measured(data), shapes(assert_sound(design(data)), "island")
    island, leg = planar.polygon(kerb), at.junction.leg("S")
    west, south, east, north = island.bounds
    assert (east - west, north - south) == pytest.approx((2, 15), abs=0.01)
    assert -north >= 3.75 + 1.5 + 3
    assert leg.entry.edges[0](-north) - east == pytest.approx(0.6, abs=0.01)
    assert leg.entry.edges[0](leg.taper_end) == pytest.approx(0)
    assert at.surface.outline.area - at.surface.pavement.area == pytest.approx(26 + math.pi, abs=0.05)
    assert junction_summary(at)["legs"]["S"]["splitter"]["start"] == pytest.approx(-north, abs=0.01)


@pytest.mark.sweep
def test_a_splitter_is_set_out_with_levels():
    points = all_points(measured(graded(tee(minor={"splitter": True}))))
    own = [point for point in points if point.about.text().startswith("Splitter")]
    assert [point.arc.radius for point in own if point.arc] == pytest.approx([1, 1])
    assert sum(point.level is not None for point in own) == 6


@pytest.mark.sweep
def test_a_long_vehicle_moves_the_nose_back_and_clears_it():
    data = tee(minor={"splitter": True})
    plain, swept = measured(data), measured(data | {"swept_paths": {"vehicles": "articulated"}})
    island = swept.junction.splitters["S"]
    assert island.nose > plain.junction.splitters["S"].nose
    assert min(drive.envelope.distance(island.area) for drive in swept.drives) >= 0.19


@pytest.mark.parametrize(("speed", "length"), [(40, 20), (60, 80), (80, 120), (100, 230)])
def test_the_lane_is_as_long_as_the_major_road_is_fast(speed, length):
    assert lanes(tee({"speed": speed}, {"acceleration_lane": True})) == {"S": ("E", length)}


def test_only_the_lane_that_climbs_is_longer():
    data = tee({"grade": 3.5, "acceleration_lane": True}, shape="cross")
    assert lanes(data) == {"S": ("E", 160), "N": ("W", 120)}


def test_either_leg_may_ask_and_a_leg_goes_before_a_road():
    assert lanes(tee(shape="cross", legs=[{"name": "W", "acceleration_lane": "150 m"}])) == {"N": ("W", 150)}
    declined = [{"name": "E", "acceleration_lane": False}]
    assert lanes(tee(minor={"acceleration_lane": True}, shape="cross", legs=declined)) == {"N": ("W", 120)}
    assert lanes(tee({"acceleration_lane": 140}, {"acceleration_lane": True})) == {"S": ("E", 140)}


@pytest.mark.parametrize("other", [150, False])
def test_two_wishes_for_one_lane_are_refused(other):
    with pytest.raises(InputError, match="the same lane"):
        measured(tee({"acceleration_lane": other}, {"acceleration_lane": 130}))


@pytest.mark.parametrize("typed", [0, 1, 900, "long"])
def test_a_bad_length_is_refused(typed):
    with pytest.raises(InputError, match="10 to 500 m, or true or false"):
        design(tee(minor={"acceleration_lane": typed}))


def test_the_pavement_widens_by_a_lane_and_closes_again():
    at = measured(tee(minor={"acceleration_lane": True}))
    lane, kerb = at.junction.acceleration_lanes["S"], at.junction.leg("E").exit.kerb
    full, end = lane.tapering
    assert (kerb(lane.start), kerb(full), kerb(end)) == pytest.approx((-9, -9, -5.25))
    assert at.surface.lengths["E"] > end
    assert junction_summary(at)["legs"]["S"]["acceleration_lane"]["gives_way"]


@pytest.mark.parametrize("asked", [True, False])
def test_a_slip_lane_with_its_own_lane_merges_and_has_no_line(asked):
    data = tee(minor={"island": "raised", "acceleration_lane": asked})
    markings = assert_sound(design(data)).markings
    (look,) = (triangle for triangle in measured(data).sighted.triangles if triangle.kind == "slip")
    assert sum(isinstance(one, HoldLine) for one in markings) == (1 if asked else 2)
    assert sum(isinstance(one, PaintLine) and one.pattern == "merge" for one in markings) == asked
    assert sum(isinstance(one, Arrow) and one.moves == MERGE_LEFT for one in markings) == 3 * asked
    assert (look.stopped, look.other_run.length) == (not asked, pytest.approx(110 if asked else 175))


@pytest.mark.sweep
def test_a_turn_that_gives_way_to_nobody_keeps_out_of_the_through_lane():
    at = measured(example("rural") | {"swept_paths": {"vehicles": "articulated"}})
    (drive,), leg = (one for one in at.drives if one.movement.name == "S-E"), at.junction.leg("E")
    assert drive.envelope.intersection(leg.between(leg.exit.edges[0], leg.exit.edges[-1], 0, 200)).area < 1e-3
    assert drive.spare(at.standard) >= 0


def random_site(seed):
    pick = random.Random(seed).choice
    major = {"speed": pick([40, 60, 80, 100]), "left_lanes": pick([0, 1]), "right_lanes": pick([0, 0, 1])}
    major |= pick([{}, {}, {"lanes": 2, "median": 3}, {"radius": 700}, {"grade": 3}])
    minor = {"speed": pick([20, 30, 40]), "splitter": True, "acceleration_lane": pick([True, True, 60, False])}
    minor |= {"island": pick(["none", "raised", "hatched"])}
    minor |= pick([{}, {}, {"radius": 150, "turn": pick(["left", "right"])}, {"left_lanes": 1}, {"right_lanes": 1}])
    keys = {"control": pick(["uncontrolled", "yield", "stop", "signal"]), "shape": pick(["tee", "cross"])}
    return tee(major, minor, angle=pick(range(45, 136, 5)), **keys) | pick(
        [{}, {}, {"swept_paths": {}}, {"levels": {}}]
    )


@pytest.mark.parametrize("seed", seeds(30, quick=1))
def test_any_rural_junction_is_sound(seed):
    data = random_site(seed)
    assert_sound(design(data))
    at = measured(data)
    junction, minors = at.junction, {leg.name for leg in at.junction.legs if not leg.major}
    assert set(junction.splitters) == minors
    assert set(junction.acceleration_lanes) == (minors if data["minor"]["acceleration_lane"] else set())
    for name, splitter in junction.splitters.items():
        leg, island = junction.leg(name), splitter.area
        assert at.surface.outline.contains(island)
        for side in leg.road.sides:
            beside = leg.between(side.edges[0], side.edges[-1], 0, at.surface.lengths[name])
            assert island.distance(beside) == pytest.approx(0.6, abs=0.02)
        paths = (junction.lane_path(movement, side) for movement in junction.movements for side in (0, -1))
        assert min(island.distance(planar.line(path)) for path in paths) > 1.2
        assert all(drive.gap_to(island) > 0 for drive in at.drives)
