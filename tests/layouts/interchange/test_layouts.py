import csv
import math
import re
from itertools import combinations, pairwise

import numpy as np
import pytest
import shapely

from cadgen import InputError
from cadgen.geometry import planar
from cadgen.geometry.curvature import least_radius
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.movements import turns
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.output.landxml import landxml
from cadgen.pipeline import assess, plan_of
from cadgen.results import results_of
from tests.support import OUTSIDE_DATA, design, needs_outside_data, sampled, solved, statuses
from tests.support.designs import LAYOUTS, layout
from tests.support.findings import profile

HILL = {"length": 3000, "profile": profile((0, 100), (1300, 120, 30000), (3000, 105))}
BENT = [
    {"north": 900, "east": 700},
    {"north": 0, "east": 820, "radius": 1500, "spiral": 80},
    {"north": -900, "east": 780},
]
SITES = (
    list(csv.DictReader((OUTSIDE_DATA / "interchange_sites.csv").read_text().splitlines()))
    if OUTSIDE_DATA.exists()
    else []
)


def network_of(data, *folder):
    return assess(design(data, *folder)).measured.network


def assert_buildable(data):
    """Nothing fails, every turn can be driven, and no two roads overlap at one level."""
    found = assess(design(data))
    network = found.measured.network
    assert [(check.id, check.subject) for check in found.checks if check.status == "fail"] == []
    served = [(turn.origin.name, turn.destination.name) for turn in turns(network)]
    assert len(set(served)) == len(served) == (4 if data["layout"] == "trumpet" else 8)
    for turn in turns(network):
        assert_driven(network, turn)
    bridged = [{crossing.upper.name, crossing.lower.name} for crossing in network.crossings if crossing.headroom >= 5]
    for one, other in combinations(network.paved, 2):
        assert {one, other} in bridged or network.paved[one].intersection(network.paved[other]).area < 0.05
    for ramp in network.ramps:
        assert ramp.form == "collector" or min(element.length for element in ramp.route.path.elements) > 19.9
    return found


def assert_driven(network, turn):
    """A car follows the middle of the ramp, and of the lane beside each nose, on pavement and with no step."""
    for ramp in map(network.ramp, turn.ramps):
        path, lane = ramp.route.path, ramp.road.right.lane(0)
        tracks = [ramp.road.line(lane, path.start + 3 * bool(ramp.undrawn[0]), path.end - 3 * bool(ramp.undrawn[1]))]
        roads = {ramp.name}
        for end, at in ((ramp.start, path.start), (ramp.end, path.end)):
            if isinstance(end, Terminal):
                host, middle = end.host, end.edge(end.keys.lanes / 2)
                tracks.append(host.road.line(middle, *sorted((end.tip, end.nose))))
                across = middle(end.nose)
                assert abs(host.road.axis.point(end.nose, across) - path.point(at)) < 1e-4
                assert host.levels.height(end.nose, across) == pytest.approx(ramp.levels.height(at), abs=1e-3)
            else:
                host = network.roads["crossroad"]
                centres = [one.junction.centre for one in network.junctions if one.name == end.junction]
                place = host.road.axis.project(centres[0] if centres else path.point(at))
                step = host.levels.height(*place) - ramp.levels.height(at)
                shares_leg = end.junction and end.widening is not None  # It then lies below the leg's crown.
                crossfall = 0.02 * (1 + ramp.terminal.width / 2) if shares_leg else 0
                assert step == pytest.approx(crossfall, abs=0.03 if end.junction else 1e-3)
            roads.add(host.name)
        paved = shapely.union_all([network.paved[name] for name in roads]).buffer(0.01)
        assert paved.covers(shapely.union_all([planar.line(track).buffer(0.9, cap_style="flat") for track in tracks]))


@pytest.mark.parametrize("name", sampled(["trumpet A", *(name for name in LAYOUTS if name != "trumpet A")], quick=1))
def test_a_layout_comes_from_its_kind_and_speed_alone(name):
    assert {check.status for check in assert_buildable(layout(name)).checks} == {"pass"}


@pytest.mark.sweep
@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize(
    ("mainline", "crossroad"),
    [
        ({"speed": 120, "radius": 2250, "turn": "left", "lanes": 3}, {"angle": 125, "passes": "under"}),
        ({"speed": 80, "radius": 1100}, {"angle": 55}),
        ({"speed": 60}, {"angle": 65, "passes": "under"}),
        (HILL, {"angle": 110}),
        ({"length": 3000}, {"points": [point | {"east": point["east"] + 700} for point in BENT]}),
    ],
    ids=["fast", "tight", "slow", "hill", "bent"],
)
def test_awkward_sites(name, mainline, crossroad):
    assert_buildable(layout(name, mainline, crossroad=crossroad))


@pytest.mark.sweep
@pytest.mark.parametrize("name", [name for name in LAYOUTS if name != "cloverleaf"])
def test_a_skew_crossing_inside_the_tightest_curve(name):
    assert_buildable(layout(name, {"speed": 60, "radius": 600, "turn": "left"}, crossroad={"angle": 55}))


@pytest.mark.sweep
@needs_outside_data
@pytest.mark.parametrize("number", range(len(SITES)))
def test_real_sites(number):
    site, radius = SITES[number], float(SITES[number]["mainline_radius"] or math.inf)
    mainline = {"speed": 120 if radius >= 2250 else 100 if radius >= 1500 else 80, "lanes": int(site["lanes"])}
    mainline |= {"radius": radius, "turn": site["turn"]} if site["turn"] else {}
    for name in LAYOUTS[number % 2 :: 2]:
        assert_buildable(layout(name, mainline, crossroad={"angle": float(site["crossing_angle"])}))


@pytest.mark.sweep
@pytest.mark.parametrize("name", LAYOUTS)
def test_two_lane_ramps_have_their_auxiliary_lanes(name):
    result = results_of(assert_buildable(layout(name, ramps={"lanes": 2}))).to_dict()
    assert statuses(result, "interchange.lane_balance") == {"pass"}


@pytest.mark.parametrize("variant", sampled("BA", quick=1))
def test_a_trumpets_type_says_whether_its_loop_enters_or_leaves(variant):
    kind = {"A": "entry", "B": "exit"}[variant]
    result = solved(layout(f"trumpet {variant}", {"speed": 120}))
    assert [ramp["kind"] for ramp in result["ramps"].values() if ramp["form"] == "loop"] == [kind]
    (crossing,) = result["crossings"]
    assert (crossing["upper"], crossing["lower"], 5 <= crossing["headroom"] < 5.5) == ("crossroad", "mainline", True)
    assert {"from": "mainline forward", "to": "crossroad forward", "ramps": ["A"]} in result["movements"]
    assert statuses(result, "nose.curve") == {"pass"}


@pytest.mark.sweep
def test_an_exit_loop_is_entered_by_a_flatter_arc_and_an_egg_curve_and_is_widened():
    loop = network_of(layout("trumpet B", {"speed": 120})).ramp("C")
    arcs = [element for element in loop.route.path.elements if element.curvature and not element.sharpness]
    assert arcs[0].radius == pytest.approx(2 * arcs[1].radius)
    assert loop.road.right.lane_width(0, loop.road.chainage(arcs[1].middle)) > 3.5


@pytest.mark.sweep
def test_a_ramp_that_cannot_make_the_height_is_lengthened():
    low, high = (network_of(layout("trumpet A", standard={"deck_depth": depth})) for depth in (1.5, 4.5))
    assert high.crossings[0].apart - low.crossings[0].apart == pytest.approx(3, abs=0.1)
    assert high.ramp("A").route.path.length > low.ramp("A").route.path.length + 30


@pytest.mark.sweep
def test_the_deck_follows_the_skew_and_the_mainline_is_level_at_the_sites_height():
    network = network_of(layout("diamond", crossroad={"angle": 60}, site={"height": 40}))
    corners = planar.points_of(network.crossings[0].deck.simplify(0.01))
    assert sorted(round(math.degrees(np.angle(b - a))) % 180 for a, b in pairwise(corners)) == [0, 0, 120, 120]
    assert network.levels[""].height(100) == 40


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "kind", "ramp", "nose"),
    [("trumpet A", "entries", "D", 900), ("diamond", "exits", "A", 380), ("parclo A", "entries", "B", 700)],
)
def test_a_typed_nose_is_kept_and_the_rest_is_solved_round_it(name, kind, ramp, nose):
    network = assert_buildable(layout(name, **{kind: [{"name": ramp, "nose": nose}]})).measured.network
    assert network.ramp(ramp).terminal.nose == nose


@pytest.mark.sweep
def test_a_typed_radius_and_speed_are_kept():
    data = layout("trumpet A", entries=[{"name": "D", "radius": 90}], exits=[{"name": "C", "speed": 50}])
    network = assert_buildable(data).measured.network
    assert (least_radius(network.ramp("D").route.path), network.speed("C")) == (pytest.approx(90), 50)


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "ramps"), [("trumpet A", "AD"), ("diamond", "BC"), ("parclo B", "AB"), ("cloverleaf", "ME")]
)
def test_a_ramps_own_export_can_be_given_back_to_it(name, ramps, tmp_path):
    first = assess(design(layout(name)))
    (tmp_path / "ramps.xml").write_bytes(landxml(plan_of(first)))
    listed, before = {"exits": [], "entries": []}, first.measured.network
    for ramp in ramps:
        kind = "exits" if before.ramp(ramp).terminal.is_exit else "entries"
        listed[kind].append({"name": ramp, "landxml": "ramps.xml", "alignment": f"ramp {ramp}"})
    again = assess(design(layout(name, {"length": before.route.path.length}, **listed), tmp_path))
    assert [check.id for check in again.checks if check.status == "fail"] == []
    for ramp in ramps:
        old, new = before.ramp(ramp), again.measured.network.ramp(ramp)
        assert max(new.miss, abs(new.route.path.middle - old.route.path.middle)) < 0.002


@pytest.mark.parametrize(
    "case",
    sampled(
        [
            ("trumpet A", {"entries": [{"name": "D", "radius": 30}]}),
            ("trumpet A", {"entries": [{"name": "D", "nose": 700}]}),
            ("diamond", {"exits": [{"name": "A", "nose": 740}]}),
            ("parclo A", {"crossroad": {"junction_offset": 100}}),
            ("cloverleaf", {"ramps": {"loop_radius": 45, "loop_speed": 30}}),
        ],
        quick=1,
    ),
)
def test_impossible_geometry_names_the_ramp_and_a_value_that_works(case):
    name, keys = case
    with pytest.raises(InputError) as refused:
        solved(layout(name, **keys))
    table, key, value = re.search(
        r'ramp [A-H] .*; (\w+)\S*\.(\w+) = "?([^" ]+)"? would work', str(refused.value)
    ).groups()
    own = keys[table]
    mended = [own[0] | {key: value}] if isinstance(own, list) else own | {key: value}
    assert solved(layout(name, **{table: mended}))["status"] != "fail"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (layout("trumpet AB"), 'no variant "AB"'),
        (layout("trumpet A", crossroad={"lanes": 3}), "give 2 or fewer"),
        (layout("cloverleaf", exits=[{"name": "M", "radius": 900}]), "radius cannot be given for ramp M"),
        (layout("diamond A"), 'variant needs layout = "trumpet" or "parclo"'),
        (layout("cloverleaf", crossroad={"left_lanes": 1}), "crossroad.left_lanes needs"),
        (layout("diamond", crossroad={"toll_lanes": 2}), 'needs layout = "trumpet"'),
        (layout("diamond", entries=[{"name": "A", "speed": 40}]), "list it under [[exits]]"),
        (layout("diamond", exits=[{"speed": 40}]), "nose is missing"),
        (layout("trumpet A", entries=[{"name": "D", "lanes": 2}]), "runs on from the link road"),
    ],
)
def test_keys_that_a_layout_cannot_use_are_refused(data, words):
    with pytest.raises(InputError, match=re.escape(words)):
        solved(data)


@pytest.mark.sweep
def test_a_toll_plaza_has_an_island_between_each_two_lanes():
    found = assert_buildable(layout("trumpet A", crossroad={"toll_lanes": 4}))
    islands = [feature.shape for feature in plan_of(found).features if feature.role == "island"]
    assert len(islands) == 6
    assert min(planar.line(a).distance(planar.line(b)) for a, b in combinations(islands, 2)) == pytest.approx(3.2)


@pytest.mark.sweep
def test_ramp_junctions_take_turning_lanes_islands_swept_paths_and_levels():
    crossroad = {"angle": 70, "left_lanes": 1, "island": "raised"}
    found = assert_buildable(layout("diamond", crossroad=crossroad, swept_paths={}, levels={}))
    for meeting in found.measured.junctions:
        assert (meeting.junction.leg("Y").added, len(meeting.junction.islands), len(meeting.drives)) == ((1, 0), 2, 4)
    result = results_of(found).to_dict()
    assert statuses(result, "corner.wrong_way") == statuses(result, "levels.step") == {"pass"}


@pytest.mark.sweep
def test_the_two_ramps_of_one_leg_have_its_surface_where_they_part():
    found = assess(design(layout("parclo AB", levels={})))
    for ramp in found.measured.network.ramps:
        assert isinstance(ramp.far, Joint)
        (meeting,) = (one for one in found.measured.junctions if one.name == ramp.far.junction)
        (leg,) = (leg for leg in meeting.junction.legs if leg.is_ramp)
        at = ramp.span[ramp.terminal.is_exit]
        on_leg = meeting.grading.ties[leg.name].levels.height(*leg.axis.project(ramp.road.axis.point(at)))
        assert on_leg == pytest.approx(ramp.levels.height(at), abs=1e-3)


def test_a_diamond_on_a_mainline_too_steep_for_its_ramps_is_drawn_and_fails():
    result = solved(layout("diamond", {"length": 1600, "profile": profile((0, 100), (1600, 164))}))
    assert "fail" in {
        check["status"] for check in result["checks"] if (check["id"], check["subject"]) == ("profile.grade", "A")
    }
