"""Diamonds and part cloverleaves whose junctions are roundabouts."""

import math
import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import cadgen
from cadgen import InputError
from cadgen.config.edits import edited
from cadgen.geometry import planar
from cadgen.geometry.element import wrap
from cadgen.geometry.path import Path
from cadgen.layouts.marks import PaintLine
from cadgen.output.landxml import landxml
from cadgen.pipeline import assess, plan_of
from cadgen.results import results_of
from cadgen.views.roads.stations import station_rows
from tests.support import design, point
from tests.support.designs import FAR, box, layout
from tests.support.findings import profile

sweep = pytest.mark.sweep
BENT = [
    {"north": 500, "east": 800},
    {"north": 0, "east": 1050, "radius": 400, "spiral": 70},
    {"north": -500, "east": 800},
]


def dumbbell(name="diamond", mainline=None, crossroad=None, **keys):
    return layout(name, mainline, crossroad={"control": "roundabout"} | (crossroad or {}), **keys)


def not_passed(found):
    return {(check.id, check.subject): check for check in found.checks if check.status != "pass"}


@pytest.fixture(scope="module")
def diamond():
    return assess(design(dumbbell(crossroad={"angle": 80}, site=FAR)))


def assert_joined(found):
    """One pavement, whose edges and lines run on from each ring into the next road, at one level and with no kink."""
    network, plan = found.measured.network, plan_of(found)
    edges = [feature.shape for feature in plan.features if feature.role == "edge"]
    lines = [marking.path for marking in (*plan.markings, *plan.hidden_markings) if isinstance(marking, PaintLine)]
    medians = [one.shape for one in plan.features if one.role == "median" and isinstance(one.shape, Path)]
    paint, kerbs = (shapely.union_all(list(map(planar.line, own))).buffer(0.02) for own in (lines, edges + medians))
    for edge in edges:
        for one, other in pairwise(edge.elements):
            assert abs(one.end - other.start) < 2e-3
            assert abs(wrap(one.heading_at(one.length) - other.heading)) < math.radians(0.5)
    paved = planar.union(network.paved.values()).buffer(0.01)
    for ramp in network.ramps:
        at, (ring,) = ramp.span[ramp.terminal.is_exit], [r for r in found.measured.rings if r.name == ramp.far.junction]
        both = network.paved[""], network.paved[ramp.name]
        assert planar.union(both).area == pytest.approx(sum(shapely.area(both)), abs=0.05)
        seam = ramp.road.axis.point(at)
        for kerb in (ramp.road.line(side.kerb, at - 0.5, at + 0.5) for side in ramp.road.sides):
            assert kerbs.covers(planar.line(kerb))
        assert paved.covers(ramp.road.band(-0.05, at - 1, at + 1))
        for side in ramp.road.sides:
            assert paint.covers(planar.line(ramp.road.line(side.edge_line, at - 0.5, at + 0.5)))
        (way,) = (way for way in ring.ways if ramp.name in way.name)
        on_leg = way.levels.height(*way.levels.road.axis.project(seam - ring.meeting.centre))
        assert on_leg == pytest.approx(ramp.levels.height(at), abs=2e-3)
    for ring in found.measured.rings:
        heights = [leg.spec.profile.height(ring.ring.radius) for leg in ring.ring.legs]
        assert max(heights) - min(heights) < 0.011 * ring.ring.diameter
        assert all(ring.meeting.outline.distance(crossing.deck) < 1e-6 for crossing in network.crossings)
        assert ring.to_bridge >= next(leg.taper_end for leg in ring.ring.legs if leg.name == "Y")


@sweep
def test_a_diamond_passes_and_its_roads_join_its_rings(diamond):
    assert not_passed(diamond) == {}
    assert_joined(diamond)


@sweep
def test_each_ring_is_judged_by_name_and_no_plain_junction_is(diamond):
    speeds = {check.subject for check in diamond.checks if check.id == "roundabout.entry_speed"}
    assert speeds == {"J1 X", "J1 Y", "J1 A", "J2 X", "J2 Y", "J2 C"}
    assert not [check.id for check in (*diamond.checks, *diamond.unchecked) if re.match("corner|junction", check.id)]
    assert "roundabout.capacity" in {entry.id for entry in diamond.unchecked}


@sweep
def test_the_json_and_the_points_are_in_true_coordinates(diamond):
    result, plan = results_of(diamond).to_dict(), plan_of(diamond)
    assert len(result["movements"]) == 8
    for name, ramp in (("J1", "A"), ("J2", "C")):
        ring = result["junctions"][name]
        centre = point(ring["centre"])
        assert abs(centre - point(result["ramps"][ramp]["alignment"]["points"][-1])) < 1e-3
        assert abs(centre - plan.origin - next(one.at for one in plan.points if one.name == f"{name}-O")) < 1e-6
        line = point(ring["legs"][ramp]["stopping_sight"]["object"])
        assert abs(line - centre) == pytest.approx(ring["roundabout"]["diameter"] / 2, abs=0.01)


@sweep
def test_the_stations_give_no_ordinary_width_where_a_ring_has_changed_it(diamond):
    plan, centres = plan_of(diamond), [ring.centre for ring in diamond.measured.network.rings]
    for name in ("crossroad", "ramp A", "ramp B"):
        rows = list(station_rows(plan.roads.named[name], 0j))
        away = [min(abs(complex(float(row[2]), float(row[1])) - c) for c in centres) for row in rows]
        assert {bool(row[9]) for row, distance in zip(rows, away, strict=True) if distance < 40} == {False}
        assert {bool(row[9]) for row, distance in zip(rows, away, strict=True) if distance > 85} == {True}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (layout("diamond", roundabout={}), '[roundabout] needs crossroad.control = "roundabout"'),
        (dumbbell("trumpet"), "crossroad.control needs layout"),
        (dumbbell(crossroad={"left_lanes": 1}), "crossroad.left_lanes is not built at a roundabout"),
        (dumbbell(crossroad={"lanes": 3}), "a ring has no more than 2"),
        (dumbbell(exits=[{"name": "A", "lanes": 2}], roundabout={"lanes": 1}), "or set roundabout.lanes = 2"),
    ],
)
def test_keys_that_a_ring_cannot_use_are_refused(data, words):
    with pytest.raises(InputError, match=re.escape(words)):
        design(data)


@sweep
@pytest.mark.parametrize(
    "data",
    [
        dumbbell("parclo AB", {"radius": 4000}, {"angle": 110, "passes": "under"}),
        dumbbell("diamond", {"length": 2000}, {"points": BENT}),
    ],
    ids=["parclo", "bent"],
)
def test_awkward_sites(data):
    found = assess(design(data))
    assert "fail" not in {check.status for check in found.checks}
    assert_joined(found)


@sweep
def test_each_ring_has_its_surface_and_its_stations_in_its_own_place():
    found = assess(design(dumbbell(levels={}, site=FAR)))
    plan = plan_of(found)
    surfaces = {one.get("name"): one for one in ElementTree.fromstring(landxml(plan)).iterfind(".//{*}Surface")}
    for ring in found.measured.rings:
        nodes = np.array([node.text.split() for node in surfaces[f"junction {ring.name}"].iterfind(".//{*}P")], float)
        radii = np.abs(nodes[:, 1] + 1j * nodes[:, 0] - ring.origin)
        assert radii.min() == pytest.approx(ring.ring.island_radius, abs=0.01)
        rows = station_rows(plan.roads.named[f"ring {ring.name}"], plan.origin)
        assert {round(abs(complex(float(row[2]), float(row[1])) - ring.origin), 2) for row in rows} == {
            ring.ring.radius
        }


@sweep
def test_rings_that_would_run_into_each_other_are_refused():
    with pytest.raises(InputError, match=r"set crossroad\.junction_offset to 100 or more"):
        assess(design(dumbbell(crossroad={"junction_offset": 40})))


@sweep
def test_a_ring_against_the_bridge_fails_and_its_remedy_mends_it():
    crossroad = {"speed": 30, "junction_offset": 62, "passes": "under"}
    data = dumbbell("diamond", {"lanes": 5, "median": 30}, crossroad, ramps={"speed": 30})
    found = not_passed(assess(design(data)))
    assert found["roundabout.bridge", "J1"].status == found["roundabout.bridge_sight", "J1 A"].status == "fail"
    mended = assess(design(edited(data, found["roundabout.bridge", "J1"].remedies[0].edits)))
    assert [key for key in not_passed(mended) if key[0].startswith("roundabout")] == []


@sweep
def test_obstacles_and_grades_are_judged_at_their_own_ring():
    statue, wall = box(-101, 799, -99, 801, name="statue"), box(-82, 778, -76, 786, name="wall", height=1.0)
    crossroad = {"junction_offset": 100, "profile": profile((0, -27.5), (2000, 42.5))}
    found = not_passed(assess(design(dumbbell(crossroad=crossroad, obstacles=[statue, wall]))))
    assert [key for key in found if "sight" in key[0]] == [("roundabout.entry_sight", "J1 A Y")]
    assert found["roundabout.grade", "J2 X"].status == "fail"


@sweep
def test_fix_enlarges_rings_that_are_too_small(tmp_path):
    text = 'kind = "interchange"\nlayout = "diamond"\n[mainline]\nspeed = 100\n[crossroad]\ncontrol = "roundabout"\n'
    (tmp_path / "site.toml").write_text(text + "[roundabout]\ndiameter = 24\n")
    result = cadgen.fix(cadgen.load(tmp_path / "site.toml"))
    assert (result.status, [str(change) for change in result.changes]) == ("pass", ['roundabout.diameter = "min"'])
