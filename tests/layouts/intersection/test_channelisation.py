import json

import pytest

import cadgen
from cadgen.geometry import planar
from cadgen.layouts.intersection.waiting_areas import opposing_through, waiting_areas
from cadgen.pipeline import assess
from tests.support import crossroads, design, solved
from tests.support.designs import example
from tests.support.readback import Readback

BAY = example("waiting-bay")
CHANNELISED = example("channelised", "swept_paths")


def junction_of(data):
    return assess(design(data)).measured.junction.junction


def test_nothing_appears_unless_it_is_asked_for():
    result = solved(crossroads())
    assert (result["traffic"], result["swept_paths"], result["legs"]["S"]["waiting_bay"]) == (None, [], None)
    assert result["legs"]["E"]["turn_lanes"] == {"left": None, "right": None}


def test_the_published_section_and_bay():
    leg = junction_of(BAY | {"waiting_bay": {}}).leg("W")
    assert [edge(0) for edge in leg.entry.edges] == pytest.approx([0, 4.5, 8.25, 12])
    assert [leg.entry.kerb(at) for at in (0, 200, 900)] == pytest.approx([12, 12, 12])
    result = solved(BAY)
    expected = {"length": 12.80, "cars": 2, "capacity": 733.95, "overflow": 0.00854}
    assert {key: result["legs"]["S"]["waiting_bay"][key] for key in expected} == pytest.approx(expected, rel=1e-3)
    assert [result["traffic"]["delay"][name] for name in ("yield", "bay", "signal")] == pytest.approx(
        [18.40, 3.36, 10.35], abs=0.005
    )
    assert {(sight["stage"], sight["side"]) for sight in result["legs"]["S"]["sight"]} == {(1, "left"), (2, "right")}


def test_bay_length_and_storage_in_the_dxf_equal_the_json(tmp_path):
    cadgen.build(design(BAY | {"traffic": {"major": 1200, "minor": 100, "left_share": 35}}), tmp_path)
    sheet, legs = Readback(tmp_path / "site.dxf"), json.loads((tmp_path / "site.json").read_text())["legs"]
    along = complex(-(3**0.5) / 2, 0.5)  # The way that leg S drives.
    lines = [planar.points_of(line) / along for line in sheet.on("MARK-BAY") if line.area > 2]
    first, second = (next(line.real for line in lines if abs(line.imag.mean() + offset) < 0.1) for offset in (3, 6))
    full_width = min(first.max(), second.max()) - max(first.min(), second.min())
    assert full_width == pytest.approx(legs["S"]["waiting_bay"]["length"], abs=1e-3)
    lane = legs["E"]["turn_lanes"]["left"]
    (solid,) = (
        p.bounds for p in sheet.on("MARK-LINE") if abs(p.centroid.y - 4.5) < 0.01 and p.centroid.x > 0 and p.area > 3
    )
    assert lane["storage"] > 30
    assert (solid[0], solid[2] - solid[0]) == pytest.approx((lane["start"], lane["storage"]), abs=1e-3)


def test_a_ghost_island_opens_on_an_undivided_road_and_through_lanes_line_up(tmp_path):
    site = crossroads(shape="tee", major={"speed": 60, "left_lanes": 1})
    junction = junction_of(site)
    assert [junction.leg(name).uses for name in "EW"] == [("L", "T"), ("TR",)]
    assert junction.leg("E").entry.lane(1)(0) == pytest.approx(-junction.leg("W").exit.lane(0)(0))
    cadgen.build(design(site), tmp_path)
    assert {bar.centroid.x > 0 for bar in Readback(tmp_path / "site.dxf").on("MARK-HATCH")} == {True, False}


@pytest.mark.parametrize(
    ("uses", "words"), [(["L"], "entry has 2"), (["T", "L"], "paths cross"), (["LT", "Q"], "combine L, T and R")]
)
def test_a_stated_lane_use_is_checked(uses, words):
    with pytest.raises(cadgen.InputError, match=words):
        solved(crossroads(legs=[{"name": "E", "lane_use": uses}]))


def test_the_outer_of_three_lanes_runs_into_the_outer_of_two():
    junction = junction_of(crossroads(legs=[{"name": "E", "lanes_in": 3, "lane_use": ["LT", "T", "TR"]}]))
    (ahead,), west = (movement for movement in junction.movements if movement.name == "E-W"), junction.leg("W")
    for side in (0, -1):
        assert west.axis.project(junction.lane_path(ahead, side).last)[1] == pytest.approx(west.exit.lane(side)(0))


def test_a_banned_left_turn_does_not_hold_a_stop_line_back():
    result = solved(crossroads(control="signal", legs=[{"name": "S", "lane_use": ["TR"]}]))
    assert "own_left_turn" not in result["legs"]["S"]["stop_line"]["constraints"]


def test_an_island_places_the_stop_line(tmp_path):
    cadgen.build(design(CHANNELISED | {"angle": 90}), tmp_path)
    stop = json.loads((tmp_path / "site.json").read_text())["legs"]["S"]["stop_line"]
    edge = max(
        -island.bounds[3] for island in Readback(tmp_path / "site.dxf").on("ROAD-ISLAND") if island.centroid.y < 0
    )
    assert (stop["governed_by"], stop["distance"]) == ("island", pytest.approx(edge + 2 + 4 + 1, abs=0.005))


@pytest.mark.parametrize("angle", [65, 80, 110])
def test_on_a_skew_each_island_reaches_its_crosswalks(angle):
    junction = junction_of(CHANNELISED | {"angle": angle})
    assert len(junction.islands) == 4
    for island in junction.islands:
        for leg in map(junction.leg, (island.entry, island.exit)):
            assert max(map(leg.road.chainage, island.kerb.vertices.tolist())) >= junction.mouths[leg.name].chainage


@pytest.mark.parametrize("island", ["none", "raised"])
@pytest.mark.parametrize("angle", [50, 90, 120])
def test_waiting_areas_stay_clear_of_opposing_through_lanes(angle, island):
    junction = junction_of(CHANNELISED | {"angle": angle, "island": island})
    one, other = waiting_areas(junction)
    assert not one.area.intersects(other.area)
    for area in (one, other):
        assert area.edge.length > 1
        assert area.area.intersection(opposing_through(junction, area.leg)).area < 0.01


def test_a_three_centred_return_can_be_asked_for_one_corner():
    corners = junction_of(crossroads(legs=[{"name": "S", "kerb_return": "three-centred", "corner_radius": 12}])).corners
    assert {c.name: len(c.arcs) for c in corners} == {"E-N": 1, "S-E": 3, "W-S": 1, "N-W": 1}
    assert [arc.radius for arc in next(c for c in corners if c.name == "S-E").arcs] == pytest.approx([30, 12, 30])
