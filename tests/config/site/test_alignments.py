import json
import math
from functools import partial

import numpy as np
import pytest

from cadgen.config.edits import edited
from cadgen.errors import InputError
from cadgen.geometry.element import bearing_of
from cadgen.geometry.joints import flaws
from cadgen.output.landxml import landxml
from cadgen.pipeline import assess, plan_of
from tests.support import OUTSIDE_DATA, design, needs_outside_data
from tests.support.alignments import (
    POINTS,
    PROFILE,
    element_rows,
    faults_of,
    legs_of,
    mainline,
    route_of,
    stations,
    tee,
)
from tests.support.findings import assert_mended, findings, profile

STRAIGHT = {"length": 100}
ARC = {"length": 50, "radius": 300, "turn": "left"}
EASING = {"length": 60, "end_radius": 300, "turn": "left"}
START = {"north": 0, "east": 0, "bearing": 90}


def points(*rows):
    return [dict(zip(("north", "east", "radius", "spiral"), row, strict=False)) for row in rows]


def csv(file, rows):
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [names, *([str(row.get(name, "")) for name in names] for row in rows)]
    file.write_text("\n".join(map(",".join, lines)))
    return file.name


def test_one_road_agrees_to_a_millimetre_in_every_form(tmp_path):
    rows = list(element_rows())
    bare, stated = [row for row, _ in rows], [row | own for row, own in rows]
    (tmp_path / "road.xml").write_bytes(landxml(plan_of(assess(design(mainline(points=POINTS, profile=PROFILE))))))
    levels = csv(tmp_path / "levels.csv", PROFILE)
    forms = [
        {"start": rows[0][1], "elements": bare, "profile": PROFILE},
        {"elements": stated, "profile": PROFILE},
        {"points": csv(tmp_path / "points.csv", POINTS), "profile": levels},
        {"elements": csv(tmp_path / "elements.csv", stated), "profile": levels},
        {"landxml": "road.xml"},
    ]
    for road in (mainline, partial(tee, {"chainage": 12400})):
        typed = stations(road(points=POINTS, profile=PROFILE))
        for form in forms:
            assert np.abs(stations(road(**form), tmp_path) - typed).max() < 0.001, form


@needs_outside_data
def test_the_published_table_reproduces_as_a_junctions_two_lane_road(tmp_path):
    table = json.loads((OUTSIDE_DATA / "pi_table.json").read_text("utf-8"))["points"]
    rows = [{name: value for name, value in row.items() if "_" not in name and name != "dms"} for row in table]
    data = tee({"chainage": 900}, points=csv(tmp_path / "table.csv", rows), **{"class": "class2"})
    legs, _ = legs_of(data, tmp_path)
    published = {0, table[-1]["station"], *(row[n] for row in table for n in ("ZH", "HY", "YH", "HZ") if n in row)}
    assert [900 + at for at in legs["E"].alignment.joints] == pytest.approx(sorted(published), abs=0.002)
    checks = {check.id: check.status for check in assess(design(data, tmp_path)).checks}
    assert checks["table.unread"] == "pass"
    assert {"alignment.gap", "alignment.kink"}.isdisjoint(checks)


def test_curves_touch_though_rounding_overlaps_their_tangents():
    radius = 100.003 / math.tan(math.atan2(3, 4) / 2)
    route, _ = route_of(mainline(points=points((0, 0), (0, 300, radius), (120, 460, radius), (120, 800))))
    assert [bool(element.curvature) for element in route.path.elements] == [False, True, True, False]
    assert max(flaw.gap for flaw in flaws(route.path)) < 0.01


def test_an_egg_curve_is_given_by_its_parameter():
    egg = {"parameter": 120, "start_radius": 300, "end_radius": 150, "turn": "left"}
    route, _ = route_of(mainline(elements=[ARC, egg, ARC | {"radius": 150}]))
    assert route.path.joints == pytest.approx([0, 50, 98, 148])
    assert route.path.heading(148) == pytest.approx(50 / 300 + 48 * (1 / 300 + 1 / 150) / 2 + 50 / 150)


@pytest.mark.parametrize("form", [{"elements": [STRAIGHT]}, {"points": points((5, 5), (105, 5))}])
def test_the_site_places_a_mainline(form):
    route, origin = route_of(mainline({"north": 3e6, "east": 5e5, "bearing": 180, "chainage": "YK1+000"}, **form))
    assert route.path.last + origin == pytest.approx(complex(5e5, 3e6 - 100), abs=1e-6)
    assert route.label(route.path.end) == "YK1+100"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (mainline(start=START, elements=[STRAIGHT, ARC | {"bearing": 91}]), "[2] at K0+100.000 is not tangent"),
        (mainline(start=START, elements=[STRAIGHT, ARC | {"north": 1, "east": 100}]), "starts 1.000 m from"),
        (mainline(elements=[STRAIGHT, ARC | {"bearing": 90}]), "but the road does not"),
        (
            mainline({"chainage": "ZK2+000"}, elements=[EASING, ARC | {"radius": 350}]),
            "elements[2] at ZK2+060.000 starts at a radius of 350 m to the left, but row 1 ends at a radius of 300",
        ),
        (mainline(elements=[EASING, ARC | {"turn": "right"}]), "300 m to the right, but"),
        (mainline(elements=[EASING, STRAIGHT]), "starts straight, but"),
        (mainline(elements=[{"length": 90, "radius": 300}]), "which way it turns"),
        (mainline(elements=[STRAIGHT | {"turn": "left"}]), "a turn but no radius"),
        (mainline(elements=[ARC | {"end_radius": 200}]), "both kinds of radius"),
        (mainline(elements=[ARC | {"parameter": 100}]), "is no clothoid"),
        (mainline(elements=[EASING | {"parameter": 100}]), "make 134.164"),
        (mainline(elements=[{"radius": 300, "turn": "left"}]), "has no length"),
        (mainline(elements=[ARC | {"length": 2000}]), "full circle"),
        (mainline(elements=[STRAIGHT] * 1201), "over the limit of 1200"),
        (mainline(elements=[STRAIGHT] * 501), "outside the limits"),
        (mainline(start={"north": 0, "east": 0}, elements=[STRAIGHT]), "has no bearing"),
        (mainline(start=START), "is where elements start"),
        (mainline({"bearing": 5}, start=START, elements=[STRAIGHT]), "cannot move elements"),
        (mainline({"chainage": 5}, points=POINTS), "contradicts site.chainage"),
        (mainline(points=POINTS, elements=[STRAIGHT]), "elements cannot stand beside mainline.points"),
        (mainline(elements=[STRAIGHT], length=500), "length cannot stand beside mainline.elements"),
        (mainline() | {"exits": [{"nose": 600, "elements": [ARC], "radius": 90}]}, "radius cannot stand beside"),
        (mainline() | {"layout": "diamond", "crossroad": {"points": POINTS, "angle": 80}}, "angle cannot stand"),
        (
            mainline(profile=profile((0, 0), (200, 6, 9000), (400, 0, 9000), (1200, 9))),
            "profile[2] at K0+200.000 and the point before it, at K0+000.000, have curves that overlap",
        ),
        (mainline({"height": 50}, points=POINTS, profile=PROFILE), "starts the mainline at 52.400"),
        (mainline({"height": 5}, profile=profile((300, 5), (900, 5))), "does not reach"),
        (tee({"chainage": 12100, "height": 50}, points=POINTS, profile=PROFILE), "puts the centre at 53.600"),
        (tee(points=POINTS), "give site.chainage (ZK12+000 to ZK13+4"),
        (tee({"chainage": 400}, points=POINTS), "which runs from ZK12+000"),
        (tee(points=points((0, 0), (0, 500))), "do not fix the junction's centre"),
        (tee({"north": 0, "east": 90, "chainage": 500}, points=points((0, 0), (0, 300))), "the chainage 410.000"),
        (tee(elements=[STRAIGHT]), "so give site.chainage"),
        (tee({"chainage": 12400}, points=POINTS, radius=500), "cannot stand beside points"),
        (tee(minor={"points": points((0, 0), (-90, 0))}) | {"angle": 80}, "cannot stand beside minor.points"),
        (tee(minor={"points": points((0, 0), (-20, 0, 90), (-90, 60))}), "points 1 and 2, after K0+000.000"),
    ],
)
def test_a_fault_names_its_row_and_the_way_out(data, words):
    (fault,) = faults_of(data)
    assert words in fault.message


@pytest.mark.parametrize(
    ("data", "centre"),
    [
        (tee(points=points((0, -200), (0, 300))), 0j),
        (tee({"chainage": 150}, {"points": points((0, 0), (-200, 0))}), 0j),
        (tee(minor={"points": points((7, 90), (-200, 90))}, points=points((7, 0), (7, 300))), 90 + 7j),
        (tee(minor={"points": points((-200, 90), (7, 90))}, points=points((7, 0), (7, 300))), 90 + 7j),
        (tee({"chainage": 150, "north": 7, "east": 9}, elements=[{"length": 400}]), 9 + 7j),
    ],
)
def test_the_centre_is_where_a_designer_expects(data, centre):
    legs, found = legs_of(data)
    assert found == pytest.approx(centre, abs=1e-6)
    assert {name: round(leg.bearing, 6) for name, leg in legs.items()} == {"E": 90, "S": 180, "W": 270}


def test_a_legs_own_alignment_replaces_its_roads():
    own = [{"name": "W", "elements": [STRAIGHT, ARC]}, {"name": "S", "radius": 80}]
    legs, _ = legs_of(tee({"bearing": 100}, {"elements": [STRAIGHT]}) | {"legs": own})
    assert bearing_of(legs["W"].axis.heading(150)) == pytest.approx(280 - math.degrees(50 / 300))
    assert legs["S"].axis.curvature(5) == pytest.approx(-1 / 80)


def test_a_crossroad_is_read_like_any_road():
    data = mainline() | {"layout": "diamond", "crossroad": {"points": POINTS}}
    found = design(data).surroundings.alignments["crossroad",]
    assert (found.path.first, found.path.start, found.letters) == (505000 + 3355000j, 12000, "ZK")


def test_a_ramp_with_no_start_runs_from_its_nose_or_to_it():
    bend = {"length": 120, "radius": 200, "turn": "right"}
    leaving = {"nose": 500, "start": {"chainage": "CK0+100"}, "elements": [{"length": 40}, bend]}
    data = mainline(length=1800) | {"exits": [leaving], "entries": [{"nose": 1200, "elements": [bend, {"length": 40}]}]}
    first, second = assess(design(data)).measured.network.ramps
    assert (first.miss, second.miss) == pytest.approx((0, 0), abs=1e-6)
    assert [first.route.label(at) for at in first.route.path.joints] == ["CK0+100", "CK0+140", "CK0+260"]
    assert [element.curvature for element in second.route.path.elements] == pytest.approx([-1 / 200, 0])


def test_each_road_keeps_its_own_prefix():
    minor = {"start": {"chainage": "LK3+000"}, "elements": [{"length": 300}]}
    minor["profile"] = profile(("MK3+000", 0), ("LK3+300", 1))
    result = assess(design(tee({"chainage": 12100}, minor, points=POINTS)))
    assert {way.name: way.label(10) for way in result.measured.ways} == {
        "E": "ZK12+110",
        "S": "LK3+010",
        "W": "ZK12+090",
    }
    assert [line.route.label(12000) for line in result.measured.lines] == ["ZK12+000"]
    assert [c.subject for c in result.checks if c.id == "chainage.prefix"] == ["minor.profile[1].chainage"]


@pytest.mark.parametrize(
    ("data", "level"),
    [
        (tee({"height": 80}, {"grade": 2}, grade=1), 80),
        (tee({"chainage": 12100}, {"grade": 2}, points=POINTS, profile=PROFILE), 53.6),
        (tee({"chainage": 12100, "height": 53.6}, {"grade": 2}, points=POINTS, profile=PROFILE), 53.6),
        (tee(minor={"profile": profile((0, 30), (100, 32))}, grade=1), 30),
    ],
)
def test_every_leg_starts_from_the_centres_level(data, level):
    legs, _ = legs_of(data)
    assert [leg.profile.height(0) for leg in legs.values()] == pytest.approx([level] * 3)
    assert legs["S"].profile.height(50) == pytest.approx(level + 1)


def test_a_mainline_with_only_a_height_is_level_at_it():
    route, _ = route_of(mainline({"height": 80, "chainage": 500}))
    assert route.profile.points == ((500, 80, 0), (1700, 80, 0))


def test_a_remedy_edits_only_the_points_that_a_leg_meets():
    road = points((0, -400), (0, 60, 100), (-20, 2000, 100), (-900, 2900))
    data = tee({"chainage": 400}, points=road)
    assert_mended(data, "alignment.radius", "E")
    edits = findings(data, "alignment.radius")["E"].remedies[0].edits
    assert [edit.key for edit in edits] == [("major", "points", 1, "radius")]


def test_a_remedy_edits_a_ramps_points():
    data = mainline(length=1500) | {"exits": [{"nose": 600, "speed": 40, "elements": [STRAIGHT]}]}
    away = assess(design(data)).measured.network.ramps[0].route.path
    corners = [(away.first,), (away.point(120), 25), (away.point(200, -70),)]
    rows = points(*((at.imag, at.real, *radius) for at, *radius in corners))
    assert_mended(data | {"exits": [{"nose": 600, "speed": 40, "points": rows}]}, "ramp.radius", "A")


def test_no_edit_moves_a_road_off_its_junction_or_reaches_into_a_csv(tmp_path):
    road = points((0, -400), (0, 30, 100), (-150, 400))
    steep = csv(tmp_path / "levels.csv", profile((0, 0), (800, 80)))
    loose = findings(tee({"chainage": 400}, points=road), "alignment.radius")["E"].remedies[0].edits
    tied = tee({"north": 0, "east": 0}, points=road)
    assert faults_of(edited(tied, loose))
    assert not findings(tied, "alignment.radius")["E"].remedies[0].edits
    filed = design(tee({"chainage": 400}, points=csv(tmp_path / "road.csv", road), profile=steep), tmp_path)
    failed = [check for check in assess(filed).checks if check.status == "fail"]
    assert {"alignment.radius", "profile.grade"} <= {check.id for check in failed}
    assert not [e for c in failed for r in c.remedies for e in r.edits if {"points", "profile", "radius"} & set(e.key)]


def test_an_export_never_replaces_the_landxml_that_it_was_read_from(tmp_path):
    (tmp_path / "site.xml").write_bytes(landxml(plan_of(assess(design(mainline(points=POINTS))))))
    read = design({"kind": "interchange", "mainline": {"speed": 80, "landxml": "site.xml"}}, tmp_path)
    read.check_spared(tmp_path, ["site.dxf"])
    with pytest.raises(InputError, match="would overwrite"):
        read.check_spared(tmp_path, ["site.xml"])
