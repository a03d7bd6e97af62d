import pytest
import shapely

from cadgen.geometry import planar
from cadgen.layouts.intersection.paint import mark_junction
from cadgen.layouts.marks import Arrow, Crosswalk, Hatching, HoldLine, PaintLine
from cadgen.pipeline import assess
from tests.support import crossroads, design, solved
from tests.support.designs import TEE, example, listed
from tests.support.plans import assert_sound


def painted(data, kind):
    """The junction, and its markings of one kind."""
    at = assess(design(data)).measured.junctions[0]
    return at.junction, [marking for marking in mark_junction(at.junction, at.surface) if isinstance(marking, kind)]


def with_leg(site, index, **keys):
    site["legs"][index] |= keys
    return site


def test_no_slip_lane_is_left_where_nobody_can_turn():
    site = with_leg(with_leg(listed(0, 180, 330, 90, island="hatched"), 0, lanes_out=0), 2, lanes_out=0)
    junction, _ = painted(site, Hatching)
    island = next(island for island in junction.islands if (island.entry, island.exit) == ("A", "C"))
    corner = next(corner for corner in junction.corners if corner.name == "A-C")
    assert island.slip is None
    assert island.painted.distance(planar.spot(corner.edge_line.curve.middle)) < 0.5


def test_a_give_way_line_does_not_cross_the_mouth_of_the_next_leg():
    junction, lines = painted(with_leg(listed(20, 115, 205, 228, island="none"), 2, lanes_in=0), HoldLine)
    exit_ = junction.leg("C")
    assert lines
    assert not any(exit_.paved.buffer(-0.3).intersects(planar.line(line.path)) for line in lines)


def test_a_stop_line_reaches_the_centre_line_ahead_of_a_median():
    _, (line,) = painted(TEE | {"control": "stop", "minor": {"speed": 40, "median": 2}}, HoldLine)
    assert line.path.first.real == pytest.approx(0, abs=1e-6)


def test_a_major_road_that_turns_a_corner_is_marked_through_it():
    _, lines = painted(listed(0, 90, 225), PaintLine)
    (centre,), edges = ([x for x in lines if x.pattern == "guide" and x.yellow == yellow] for yellow in (True, False))
    assert min(element.radius for element in centre.path.elements) == pytest.approx(15)
    assert shapely.union_all([planar.line(edge.path) for edge in edges]).distance(planar.line([0j, -9 - 9j])) < 2


def test_the_bend_of_a_major_road_is_a_left_turn_if_it_is_given_a_lane():
    assert solved(with_leg(listed(110, 235, 350), 0, left_lanes=1))["legs"]["A"]["lane_use"] == ["L", "R"]


def test_a_minor_leg_in_line_with_a_major_one_goes_straight_on():
    site = with_leg(listed(70, 265, 245, control="signal"), 1, lanes_in=0)
    assert solved(site)["legs"]["C"]["lane_use"] == ["LT"]


def test_a_wide_median_opening_is_hatched_clear_of_every_lane():
    junction, hatched = painted(crossroads(major={"speed": 60, "median": 16}), Hatching)
    ground = shapely.union_all([hatching.area for hatching in hatched])
    assert ground.area > 150
    assert min(ground.distance(planar.line(junction.lane_path(move, 0))) for move in junction.movements) > 1.7


def test_unequal_medians_are_evened_before_the_junction():
    junction, _ = painted(crossroads(major={"speed": 60, "median": 4}, legs=[{"name": "E", "median": 12}]), Arrow)
    assert junction.leg("W").entry.lane(0)(0) == pytest.approx(-junction.leg("E").exit.lane(0)(0))


@pytest.mark.parametrize(
    ("keys", "count"), [({}, 3), ({"crosswalks": False}, 0), ({"legs": [{"name": "S", "crosswalks": False}]}, 2)]
)
def test_crosswalks_can_be_left_out(keys, count):
    junction, crosswalks = painted(TEE | {"control": "signal"} | keys, Crosswalk)
    assert len(crosswalks) == count
    assert junction.mouths["S"].chainage == pytest.approx(37 if count == 3 else 31)


def test_a_diamonds_crosswalks_can_be_left_out():
    assert painted(example("diamond") | {"crossroad": {"control": "signal", "crosswalks": False}}, Crosswalk)[1] == []


@pytest.mark.parametrize("control", ["yield", "stop", "signal"])
@pytest.mark.parametrize(
    "minor", [{"speed": 80}, {"speed": 20, "radius": 15}, {"speed": 20, "radius": 15, "turn": "left"}]
)
def test_a_minor_road_may_be_faster_than_the_major_or_curve_tightly(minor, control):
    assert_sound(design(TEE | {"control": control, "minor": minor}))
