from dataclasses import replace

import numpy as np
import pytest

import cadgen
from cadgen.drawing.figures.roads import section_pages
from cadgen.drawing.page import Page
from cadgen.drawing.shapes import Text
from cadgen.layouts.route import Landmark
from cadgen.pipeline import assess
from cadgen.views.roads.contents import roads_of
from cadgen.words import spell
from tests.support import crossroads, design, sampled
from tests.support.readback import sheet_faults
from tests.support.roads import hill_junction, pages, planned


def texts(page):
    return [shape.text for shape in page.shapes if isinstance(shape, Text)]


def subjects(data, folder):
    return [page.subject.text() for page in pages(data, folder)]


def short_route():
    points = [{"north": 0, "east": 0}, {"north": 0, "east": 300, "radius": 1600}, {"north": -30, "east": 600}]
    return {"kind": "interchange", "mainline": {"speed": 100, "points": points, "crossfall": 2, "superelevation": 3}}


def test_a_flat_straight_junction_gains_sheets_only_when_asked(tmp_path):
    assert subjects(crossroads(), tmp_path) == []
    asked = crossroads(drawing={"sections": "all", "long_tables": True})
    assert subjects(asked, tmp_path) == ["Typical sections", "Curves, grades and stations"]
    assert subjects(hill_junction(tmp_path, sections="none"), tmp_path) == []


@pytest.mark.parametrize("sheet", sampled(["A4 en", "A3 zh", "A3 en", "A2 zh", "A1 en"], quick=1))
def test_a_hill_road_is_clean_on_any_paper(sheet, tmp_path):
    paper, language = sheet.split()
    data = hill_junction(tmp_path, sections="all", long_tables=True, paper=paper, language=language)
    assert sheet_faults(cadgen.build(design(data, tmp_path), tmp_path)[2:], flat=False) == []


def test_the_design_line_is_at_its_stated_scales_through_each_step_of_datum(tmp_path):
    first, last, _ = pages(hill_junction(tmp_path, sections="all"), tmp_path)
    (stated,) = (text for text in texts(first) if text.startswith("Horizontal"))
    across, up = (float(part.rpartition(":")[2]) for part in stated.split(","))
    pieces = [shape.vertices for shape in first.shapes if shape.layer == "PROFILE-DESIGN"]
    assert len(pieces) > 1
    for run in (piece[-1] - piece[0] for piece in pieces):
        assert run.imag * up / (run.real * across) == pytest.approx(0.065)
    assert {"K3+512.346", "= K3+600.000", "6.500%", "R=60", "A=69.282"} <= set(texts(first))
    assert {"PVI 1252.000", "High point 1250.514", "Junction centre", "K4+387.654"} <= set(texts(last))
    assert "K4+400" not in texts(last), "beyond the profile"


def test_short_roads_share_a_sheet_and_show_what_crosses_them(tmp_path):
    site = design(crossroads(major={"speed": 60, "grade": 1}, minor={"speed": 40, "grade": 2}))
    bridge = (Landmark(30, "Railway", 7.25),)
    ways = [replace(way, landmarks=bridge) if way.name == "W" else way for way in assess(site).measured.ways]
    page, _ = section_pages(roads_of(ways, 0j, site.keys.drawing), Page(site.keys.drawing, "").body, "en")
    assert [text.partition(":")[0] for text in texts(page) if text.startswith("Legs")] == ["Legs W-E", "Legs N-S"]
    assert {"Railway 7.250", "-K0+030.000"} <= set(texts(page))


def test_typical_sections_have_the_real_widths_and_falls(tmp_path):
    ordinary, banked = planned(short_route(), tmp_path).roads.typical_sections
    assert [member.width for member in ordinary.members] == [0.75, 3, 3.75, 3.75, 0.75, 2, 0.75, 3.75, 3.75, 3, 0.75]
    assert [rise for _, rise in ordinary.slopes] == [0.03, 0.02, -0.02, -0.03]
    assert [rise for _, rise in banked.slopes] == [0.03, -0.03, -0.03, -0.03]
    assert (banked.pivots, banked.members[1].surface[0]) == ((-1, 1), pytest.approx(complex(-12.25, 11.25 * 0.03)))
    assert spell(banked.title, "en").endswith("R=1600")


@pytest.mark.sweep
def test_a_profile_with_a_point_every_few_metres_keeps_every_label(tmp_path):
    profile = [{"chainage": at, "height": 50 + 0.05 * np.sin(at)} for at in range(-60, 61, 3)]
    data = crossroads(major={"speed": 60, "profile": profile})
    drawn = [text for page in pages(data, tmp_path) for text in texts(page)]
    assert {f"PVI {point['height']:.3f}" for point in profile[1:-1]} <= set(drawn)
    assert sheet_faults(cadgen.build(design(data), tmp_path)[2:], flat=False) == []
