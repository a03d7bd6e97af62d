import json
import math
import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

import cadgen
from cadgen.config.site.landxml import read_alignment
from cadgen.geometry.element import bearing_of
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.geometry.traverse import Vertex, fit_traverse
from cadgen.layouts.route import Route
from cadgen.output.landxml import landxml as export
from cadgen.views.curves import curve_rows
from cadgen.words import spell
from tests.support import OUTSIDE_DATA, crossroads, design, needs_outside_data
from tests.support.designs import example
from tests.support.findings import landxml
from tests.support.readback import Readback
from tests.support.roads import ground, hill_junction, hill_road, planned, rows


def metres(label):
    kilometres, rest = re.fullmatch(r"[A-Z]*K(\d+)\+([\d.]+)", label).groups()
    return 1000 * int(kilometres) + float(rest)


def read_back(plan, folder, name):
    (folder / "back.xml").write_bytes(export(plan))
    return read_alignment(folder / "back.xml", name)


def assert_csv_is_the_landxml(plan, folder):
    for name in plan.roads.named:
        back = read_back(plan, folder, name)
        assert back.notes == ()
        stations = rows(plan, "stations", name)
        ends = [float(stations[index]["Chainage"]) for index in (0, -1)]
        assert ends == pytest.approx([back.path.start, back.path.end], abs=1e-3)
        for row in stations:
            at = float(row["Chainage"])
            assert abs(back.path.point(at) - complex(float(row["East"]), float(row["North"]))) < 1.2e-3
            assert abs(math.remainder(bearing_of(back.path.heading(at)) - float(row["Bearing"]), 360)) < 1e-3
            if back.profile and back.profile.span[0] - 1e-3 < at < back.profile.span[1] + 1e-3:
                assert float(row["Height"]) == pytest.approx(back.profile.height(at), abs=6e-4)
            else:
                assert row["Height"] == ""


def test_levels_on_the_sheets_in_the_csv_and_in_the_landxml_agree(tmp_path):
    data = hill_junction(tmp_path, sections="all")
    files, plan = cadgen.build(design(data, tmp_path), tmp_path, formats="csv"), planned(data, tmp_path)
    assert (
        (tmp_path / "site-stations.csv").read_text("utf-8-sig").startswith("Road,Chainage,North,East,Bearing,Height,")
    )
    assert_csv_is_the_landxml(plan, tmp_path)
    drawn = {}
    for sheet in (Readback(file) for file in files[2:] if file.suffix == ".dxf"):
        upright = [(text.get_placement()[1], text.dxf.text) for text in sheet.texts if text.dxf.halign == 2]
        for place, label in ((place, text) for place, text in upright if re.fullmatch(r"K\d\+[\d.]+", text)):
            above = sorted((at.y, text) for at, text in upright if abs(at.x - place.x) < 1e-3 and at.y > place.y)
            drawn[metres(label)] = [text for _, text in above]
    levelled = {metres(row["Written"]): row for row in rows(plan, "stations", "E") if row["Height"]}
    assert {at for at in levelled if at % 20 == 0} <= set(drawn) <= set(levelled)
    assert len(drawn) > 65
    for at, (*earthworks, level) in drawn.items():
        row = levelled[at]
        assert level == row["Height"]
        assert earthworks == ([f"{float(level) - float(row['Ground']):.3f}", row["Ground"]] if row["Ground"] else [])


@pytest.mark.parametrize("name", ["curved-junction", pytest.param("diamond", marks=pytest.mark.sweep)])
def test_every_road_is_exported_as_it_is_tabled(name, tmp_path):
    plan = planned(example(name), tmp_path)
    expected = {"mainline", "crossroad", *(f"ramp {ramp}" for ramp in "ABCD")} if name == "diamond" else set("ESW")
    assert set(plan.roads.named) == expected
    assert_csv_is_the_landxml(plan, tmp_path)


def test_a_leg_with_no_alignment_runs_out_from_the_centre_with_its_grade_from_end_to_end(tmp_path):
    plan = planned(example("curved-junction"), tmp_path)
    back, west = read_back(plan, tmp_path, "W"), rows(plan, "stations", "W")
    assert (back.profile.span, back.profile.grades) == (pytest.approx((0, back.path.end)), [pytest.approx(-0.03)])
    assert [(row["Chainage"], row["Written"]) for row in west[:2]] == [
        ("0.000", "K12+300.000"),
        ("20.000", "K12+280.000"),
    ]
    # The road curves to the right, so going out along W its right side is the high one.
    assert float(west[1]["Right slope %"]) == -float(west[1]["Left slope %"]) > 0
    rise = float(west[1]["Right width"]) * float(west[1]["Right slope %"]) / 100
    assert float(west[1]["Right edge"]) == pytest.approx(float(west[1]["Height"]) + rise, abs=1e-3)


def test_an_alignment_keeps_its_chainage_equation_and_ground(tmp_path):
    plan = planned(hill_junction(tmp_path), tmp_path)
    given, back = read_alignment(tmp_path / "road.xml", None), read_back(plan, tmp_path, "W")
    assert np.array(back.equations) == pytest.approx(np.array(given.equations))
    assert np.array(back.profile.points) == pytest.approx(np.array(given.profile.points))
    assert np.array(back.profile.ground) == pytest.approx(np.array(given.profile.ground))
    (equation,) = (row for row in rows(plan, "stations", "W") if "Equation" in row["Point"])
    assert (equation["Chainage"], equation["Written"]) == ("3512.346", "K3+600.000")
    crest = rows(plan, "grades", "W")[1]
    assert [crest[column] for column in ("Crest R", "T", "E", "Grade in %")] == ["1142.9", "60.000", "1.575", "6.500"]
    tags = [node.tag.rpartition("}")[2] for node in ElementTree.fromstring(export(plan)).find(".//{*}Profile")]
    assert tags == ["ProfSurf", "ProfAlign"]


@pytest.mark.parametrize("kind", ["intersection", "interchange"])
def test_the_ground_shows_under_a_typed_profile(kind, tmp_path):
    typed = {"profile": [{"chainage": 3000, "height": 1200}, {"chainage": 4400, "height": 1250}]}
    data = hill_junction(tmp_path, typed)
    if kind == "interchange":
        data = {"kind": kind, "mainline": {"speed": 60, "landxml": "road.xml"} | typed}
    stations = rows(planned(data, tmp_path), "stations", "W" if kind == "intersection" else "mainline")
    found = {row["Chainage"]: row["Ground"] for row in stations}
    assert (found["3040.000"], found["3100.000"]) == ("", f"{ground(3100):.3f}")


@pytest.mark.parametrize(
    ("surface", "is_ground"),
    [
        ('name="A"', True),
        ('name="Design"', False),
        ('name="EG" state="proposed"', False),
        ('name="FG" state="existing"', True),
    ],
)
def test_a_designed_surface_is_not_the_ground(surface, is_ground, tmp_path):
    assert bool(read_alignment(tmp_path / hill_road(tmp_path, surface), None).profile.ground) == is_ground


def test_a_damaged_ground_line_is_passed_over(tmp_path):
    file = tmp_path / hill_road(tmp_path)
    file.write_text(file.read_text().replace("<PntList2D>", "<PntList2D>7 "))
    assert read_alignment(file, None).profile.ground == ()


def test_cutting_a_profile_keeps_its_levels():
    whole = Profile(((0, 5, 0), (300, 14, 200), (500, 8, 0), (700, 6, 160), (1000, 12, 0)))
    for start, end in np.sort(np.random.default_rng(1).choice(np.arange(0, 1001, 20), (60, 2))).tolist():
        if start < end:
            places, cut = np.linspace(start, end, 40), whole.cut(start, end)
            assert cut.heights(places) == pytest.approx(whole.heights(places), abs=1e-5)
            assert start - 200 < cut.span[0] <= start < end <= cut.span[1] < end + 200


def test_legs_with_their_own_grades_meet_at_the_centre(tmp_path):
    plan = planned(crossroads(legs=[{"name": "E", "grade": 2}, {"name": "W", "grade": 1}]), tmp_path)
    (section,) = plan.roads.long_sections
    assert [grade.texts[0] for grade in section.grades] == ["-1.000%", "2.000%"]
    assert [spell(flag.texts[1], "en") for flag in section.flags] == ["Junction centre"]
    assert_csv_is_the_landxml(plan, tmp_path)


@needs_outside_data
def test_the_published_curve_table_reproduces_as_a_junctions_road(tmp_path):
    points = json.loads((OUTSIDE_DATA / "pi_table.json").read_text())["points"]
    path = fit_traverse([Vertex(complex(p["y"], p["x"]), p.get("R", 0), *[p.get("Ls", 0)] * 2) for p in points])
    runs = [(element.length, element.curvature, element.end_curvature) for element in path.elements]
    file = landxml(tmp_path, runs)
    data = {"kind": "intersection", "major": {"speed": 60, "landxml": file}, "minor": {"speed": 30}}
    table = rows(planned(data | {"site": {"chainage": 250}}, tmp_path), "curves", "E")
    assert [metres(row["Chainage"]) for row in table] == pytest.approx([p["station"] for p in points], abs=0.005)
    columns = {"ZH": "TS / PC", "HY": "SC", "QZ": "MC", "YH": "CS", "HZ": "ST / PT"}
    for row, point in zip(table[1:-1], points[1:-1], strict=True):
        assert [float(row[size]) for size in "RTLE"] == pytest.approx([point[size] for size in "RTLE"], abs=0.003)
        assert (
            row["Deflection"]
            == "{}°{:02d}'{:02d}\" ".format(*point["dms"]) + {"L": "left", "R": "right"}[point["turn"]]
        )
        found = {name: metres(row[column]) for name, column in columns.items() if row[column]}
        assert found == pytest.approx({name: point[name] for name in columns if name in point}, abs=0.005)
    apart = [math.dist((a["x"], a["y"]), (b["x"], b["y"])) for a, b in pairwise(points)]
    assert [float(row["From last point"]) for row in table[1:]] == pytest.approx(apart, abs=0.005)


def test_an_egg_lists_its_parts_and_a_loop_has_no_intersection_point():
    egg = [(50, 0, 0.005), (60, 0.005, 0.005), (40, 0.005, 0.01), (30, 0.01, 0.01), (25, 0.01, 0)]
    path = Path.driven(0j, 0, [(10, 0, 0), *egg, (20, 0, 0), (200, -0.02, -0.02)])
    _, first, loop, _ = ([spell(cell, "en") for cell in row] for row in curve_rows(Route(path), 0j))
    assert first[5:8] == ["200 / 100", "50 / 40 / 25", "100 / 89.443 / 50"]
    assert (first[13], first[15]) == ("K0+060.000 / K0+160.000", "K0+120.000 / K0+190.000")
    assert loop[1:12] == ["-", "-", "-", "229°10'59\" right", "50", "", "", "-", "200.000", "-", "-"]
    assert loop[17] == "20.000"
