import pytest
import shapely

from cadgen.geometry import planar
from cadgen.pipeline import assess, plan_of
from tests.support import design
from tests.support.designs import TEE, example, expressway, staggered, straight
from tests.support.findings import assert_mended, findings, statuses


def major(**keys):
    return TEE | {"major": {"speed": 60, **keys}}


def ramp(**keys):
    return expressway(80, {"entries": [{"nose": 300, **keys}]})


@pytest.mark.parametrize(
    ("data", "subject", "status"),
    [
        (major(), "E", "pass"),
        (major(lane_width=3.25, **{"class": "class2"}), "E", "warn"),
        (major(lane_width=3, **{"class": "class2"}), "E", "fail"),
        (major(lane_width=3, **{"class": "arterial"}), "E", "warn"),
        (major(lane_width=3), "E", "warn"),
        (major(lane_width=2.75), "E", "fail"),
        (straight(lane_width=3.25, length=200), "mainline", "fail"),
        (ramp(), "A", "pass"),
        (ramp(lane_width=3), "A", "fail"),
    ],
)
def test_lane_width(data, subject, status):
    assert statuses(data, "section.lane_width")[subject] == status


@pytest.mark.parametrize(("width", "status"), [(3, "pass"), (2.8, "warn"), (2.5, "fail")])
def test_turning_lane_width(width, status):
    assert set(statuses(major(left_lanes=1, turn_lane_width=width), "section.turn_lane_width").values()) == {status}


def test_a_tight_ramp_needs_widening_by_the_trucks_off_tracking():
    found = findings(ramp(speed=30, radius=40, curve_widening="none"), "section.widening")["A"]
    assert found.status == "warn"
    assert 0 <= found.required - (2.55 + 0.2 + 40 - (40**2 - 4.8**2 - 9.6**2) ** 0.5) < 0.05
    assert statuses(ramp(radius=120), "section.widening") == {"A": "pass"}


@pytest.mark.parametrize(
    ("data", "rule", "subject"),
    [
        (major(lane_width=2.6), "section.lane_width", "W"),
        (TEE | {"legs": [{"name": "S", "lane_width": 2.5}]}, "section.lane_width", "S"),
        (example("diamond") | {"crossroad": {"lane_width": 2.6}}, "section.lane_width", "crossroad"),
        (major(left_lanes=1, turn_lane_width=2.5), "section.turn_lane_width", "E"),
        (ramp(speed=30, curve_widening="none"), "section.widening", "A"),
        (major(speed=30, radius=40), "section.widening", "E"),
        (straight(120, shoulder=0), "section.shoulder", "mainline shoulder"),
        (major(crossfall=10), "section.crossfall", "E"),
    ],
)
def test_an_edit_mends_its_finding(data, rule, subject):
    assert_mended(data, rule, subject)


def test_a_ramp_is_widened_on_the_inside_of_its_curve_and_not_at_its_nose():
    way = assess(design(ramp(speed=30, radius=40))).measured.ways[1]
    lane, (apex, _), nose = way.levels.road.right, way.apexes[0], way.anchor
    assert [lane.edges[0](apex), lane.edges[1](apex), lane.edges[1](nose)] == pytest.approx([1.75, -2.5, -1.75])
    assert lane.kerb(apex) == pytest.approx(-5.5)


def test_a_lane_that_cannot_hold_the_truck_even_with_its_shoulder_fails():
    narrow = ramp(speed=30, radius=25, shoulder=0.5, curve_widening="none")
    assert statuses(narrow, "section.widening") == {"A": "fail"}


def test_a_wide_turning_lane_does_not_stand_in_for_a_narrow_through_lane():
    found = findings(major(speed=30, radius=40, left_lanes=1, turn_lane_width=4, storage=100), "section.widening")["E"]
    assert (found.status, found.provided) == ("warn", 3.25)


@pytest.mark.parametrize("hand", ["left_right", "right_left"])
def test_a_staggers_turning_lanes_are_not_taken_for_its_through_lanes(hand):
    road = {"speed": 40, "radius": 200, "left_lanes": 1, "right_lanes": 1, "turn_lane_width": 4}
    found = findings(staggered(200, road, stagger_hand=hand), "section.widening")
    assert [found[leg].provided for leg in "EW"] == [3.5, 3.5]


def test_a_junctions_road_is_widened_only_when_asked_and_is_drawn_no_further_for_it():
    plain, designed = (assess(design(major(speed=30, radius=40, **more))) for more in ({}, {"superelevation": "auto"}))
    ways = [found.measured.ways[0] for found in (plain, designed)]
    assert [way.levels.road.right.lane_width(0, 30) for way in ways] == pytest.approx([3.25, 3.55])
    assert ways[0].span == ways[1].span


@pytest.mark.parametrize(
    ("keys", "expected"),
    [({}, {"pass"}), ({"shoulder": 1}, {"pass", "warn"}), ({"shoulder": 0, "marginal_strip": 0}, {"fail"})],
)
def test_paved_edges(keys, expected):
    assert set(statuses(straight(120, length=200, **keys), "section.shoulder").values()) == expected


@pytest.mark.parametrize(("crossfall", "status"), [(0, "warn"), (1.5, "pass"), (4, "warn"), (10, "fail")])
def test_crossfall(crossfall, status):
    assert statuses(major(crossfall=crossfall), "section.crossfall")["E"] == status


@pytest.mark.parametrize("data", [major(earth_shoulder="auto"), ramp(earth_shoulder=0.75)])
def test_an_earth_shoulder_that_is_asked_for_lies_beside_the_pavement(data):
    features = plan_of(assess(design(data))).features
    paved = shapely.union_all([feature.shape for feature in features if feature.role == "pavement"])
    edges = [feature.shape for feature in features if feature.role == "shoulder"]
    assert max(paved.distance(planar.spot(point)) for edge in edges for point in edge.vertices) == pytest.approx(
        0.75, abs=0.01
    )
