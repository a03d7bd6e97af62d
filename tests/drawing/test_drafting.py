"""What a checker marks in red, measured on the DXF."""

import cmath
import math
import re
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest
import shapely

import cadgen
from cadgen.drawing.bearings import scale_bar
from cadgen.drawing.page import Box
from cadgen.drawing.shapes import Stroke, Text
from cadgen.drawing.windows import SCALES
from cadgen.geometry import planar
from tests.support import crossroads, design
from tests.support.designs import example
from tests.support.plots import ink_share, librecad_plot, needs_librecad
from tests.support.readback import Readback, text_box

RAISED = ("ROAD-ISLAND", "ROAD-MEDIAN", "ROAD-SEPARATOR")
RADIUS = re.compile(r"(?:\d x )?R([\d.]+)")


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    """Each set is built once."""
    built = {}

    def read(data, subject=None):
        if repr(data) not in built:
            files = cadgen.build(design(data), tmp_path_factory.mktemp("set"))
            built[repr(data)] = [Readback(file) for file in files if file.suffix == ".dxf"]
        return [sheet for sheet in built[repr(data)] if subject is None or subject in sheet.words]

    return read


def with_cycle_lanes():
    data = example("channelised", "swept_paths")
    return data | {"major": data["major"] | {"footway": 3, "cycle_lane": 2.5, "separator": 1}}


def small_ring():
    return example("roundabout", "swept_paths") | {"drawing": {"detail_scale": 500}}


def with_separators():
    data = example("street")
    minor = data["minor"] | {"cycle_lane": 2, "separator": 1}
    return data | {"shape": "cross", "major": data["major"] | {"separator": 1.5}, "minor": minor}


def figures(sheet, pattern, layer="ANNO-DIM"):
    return [text for text in sheet.texts if text.dxf.layer == layer and re.fullmatch(pattern, text.dxf.text)]


def arrow_tips(sheet):
    """An open head is three points, with two short sides of one length."""
    heads = [points for line in sheet.on("ANNO-DIM") if len(points := planar.points_of(line)) == 3]
    side = abs(1.8 + 0.4j) * sheet.scale / 1000
    return [planar.spot(head[1]) for head in heads if np.allclose(abs(np.diff(head)), side, atol=1e-3)]


def kerb_radii(sheet, layer):
    """Of the arcs that turn through more than 10 degrees."""
    for kerb in sheet.document.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]'):
        rows = list(kerb.get_points("xyb"))
        for (x, y, bulge), (to_x, to_y, _) in pairwise(rows + rows[:1] * kerb.closed):
            if (turn := abs(4 * math.atan(bulge))) > math.radians(10):
                yield round(math.hypot(to_x - x, to_y - y) / 2 / math.sin(turn / 2), 2)


@pytest.mark.parametrize("scale", SCALES)
def test_a_scale_bar_has_round_figures_evenly_spaced_and_true_to_scale(scale):
    shapes = next(scale_bar(Box(0j, 200 + 200j), scale)).shapes
    texts = [shape for shape in shapes if isinstance(shape, Text)]
    metres = [int(text.text.removesuffix(" m")) for text in texts]
    assert len(metres) > 2
    assert str(metres[1]).rstrip("0") in "125"
    assert metres == [index * metres[1] for index in range(len(metres))]
    assert [(text.at - texts[0].at).real * scale / 1000 for text in texts] == pytest.approx(metres)
    assert all((one.width + other.width) / 2 + 1 < (other.at - one.at).real for one, other in pairwise(texts))
    (bar,) = (shape for shape in shapes if isinstance(shape, Stroke))
    assert np.ptp(bar.vertices.real) * scale / 1000 == pytest.approx(metres[-1])


def test_the_scale_bar_on_a_sheet_measures_what_it_says(sheets):
    (sheet,) = sheets(with_separators(), "Geometry and markings")
    marks = figures(sheet, r"\d+( m)?", "SHEET-SYMBOL")
    assert [mark.dxf.text for mark in marks] == ["0", "5", "10", "15 m"]
    assert np.diff([mark.get_placement()[1].x for mark in marks]) == pytest.approx(5)


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("data", "width"),
    [
        (example("city", "signs"), "3.00"),
        (small_ring(), "2.50"),
    ],
    ids=["median", "apron"],
)
def test_a_narrow_width_has_its_figure_off_the_kerbs_and_their_lines(sheets, data, width):
    shown = sheets(data, "Approaches") or sheets(data, "Geometry and markings")
    for sheet in shown:
        lines = shapely.union_all([sheet.union(layer) for layer in (*RAISED, "MARK-LINE")])
        assert figures(sheet, width)
        assert not [text for text in figures(sheet, width) if lines.intersects(text_box(text))]


@pytest.mark.sweep
def test_chainages_read_one_way_along_a_curving_road(sheets):
    plans = sheets(example("curve-tight"), "Mainline plan")
    assert len(plans) == 2
    for sheet in plans:
        turns = [text.dxf.rotation for text in figures(sheet, r".*K\d.*", "ANNO-CHAINAGE")]
        assert turns
        assert all(45 < turn < 90.1 for turn in turns)


@pytest.mark.sweep
@pytest.mark.parametrize("angle", [70, 90])
def test_no_angle_is_written_on_an_island(sheets, angle):
    for sheet in sheets(crossroads(angle=angle, island="raised", corner_radius=45))[:2]:
        islands = shapely.union_all([kerb.convex_hull for kerb in sheet.on("ROAD-ISLAND")])
        assert not islands.is_empty
        assert figures(sheet, r"\d+°")
        assert not any(islands.intersects(text_box(text)) for text in figures(sheet, r"\d+°"))


@pytest.mark.sweep
@pytest.mark.parametrize("data", [example("rural"), small_ring(), with_cycle_lanes()])
def test_every_radius_of_an_island_is_labelled(sheets, data):
    shown = sheets(data, "Geometry and markings")
    drawn = {radius for sheet in shown for layer in RAISED for radius in kerb_radii(sheet, layer)}
    written = {float(RADIUS.fullmatch(text.dxf.text)[1]) for sheet in shown for text in figures(sheet, RADIUS)}
    ring = {7.2, 9.7} if data.get("control") == "roundabout" else set()  # Its chain of widths gives these.
    assert len(drawn) > 2
    assert drawn - written == ring


@pytest.mark.sweep
def test_beside_a_match_line_every_arrow_points_at_something_on_its_own_sheet(sheets):
    halves = sheets(with_cycle_lanes(), "Geometry and markings")
    assert len(halves) == 2
    for sheet in halves:
        lines = shapely.union_all([sheet.union(layer) for layer in (*RAISED, "ROAD-EDGE", "ROAD-CENTRE", "ROAD-KERB")])
        assert len(arrow_tips(sheet)) > 3
        assert max(map(lines.distance, arrow_tips(sheet))) < 0.02


def test_a_street_has_strips_and_no_shoulder(sheets):
    (sheet,) = sheets(with_separators(), "Geometry and markings")
    assert "Outer strip" in sheet.words
    assert "Shoulder" not in sheet.words


def test_no_loose_stub_of_line_lies_ahead_of_a_separator(sheets):
    (sheet,) = sheets(with_separators(), "Geometry and markings")
    ends = [planar.points_of(axis) for axis in sheet.on("ROAD-CENTRE")]
    centre = ends[0][0]
    for outward in (cmath.rect(1, cmath.phase(axis[-1] - centre)) for axis in ends):
        # In line with the edge of the lane, 3.25 from the axis, between the corner and the crosswalk.
        for side in (3.3j, -3.3j):
            track = planar.line([centre + outward * (along + side) for along in (10, 14)]).buffer(0.1)
            assert not any(track.intersects(line) for line in sheet.on("MARK-LINE"))


def test_tables_fill_the_panels_before_they_take_a_sheet(sheets):
    assert not sheets(with_separators(), "Tables")
    assert any(word.startswith("Checks: ") for word in sheets(with_separators())[0].words)


@pytest.mark.sweep
def test_a_wide_street_wastes_no_sheets_and_charts_no_bay(sheets):
    city = example("city", "signs")
    assert sheets(city)[0].scale == pytest.approx(1500)
    assert len(sheets(city, "Approaches")) == 2
    assert not sheets(city, "Tables")
    (traffic,) = sheets(city, "Traffic")
    assert "Overflow" not in " ".join(traffic.words)
    assert "This design has no waiting bay." in " ".join(traffic.words)
    assert "Overflow of the bay" in " ".join(sheets(example("waiting-bay"), "Traffic")[0].words)


def test_narrow_widths_side_by_side_have_their_figures_in_order_and_on_leaders(sheets):
    (sheet,) = sheets(with_separators(), "Geometry and markings")
    leaders = [line for line in sheet.on("ANNO-DIM") if len(line.coords) == 3]
    narrow = figures(sheet, r"0\.25|1\.00")
    assert len(narrow) == 12
    own = [min(leaders, key=lambda line: text_box(text).distance(shapely.Point(line.coords[-1]))) for text in narrow]
    assert max(text_box(text).distance(line) for text, line in zip(narrow, own, strict=True)) < sheet.scale / 1000
    assert not any(one.intersects(other) for one, other in combinations(own, 2))


@pytest.mark.sweep
@needs_librecad
def test_librecad_does_not_flood_an_island_with_the_paint_round_it(sheets):
    sheet = sheets(with_cycle_lanes(), "Geometry and markings")[1]
    picture = librecad_plot(Path(sheet.document.filename))[1]
    corner = complex(*sheet.union("SHEET-FRAME").bounds[:2])
    islands = [area for area in sheet.on("ROAD-FOOTWAY") if 40 < area.area < 150 and area.buffer(-2).area]
    assert len(islands) > 1
    for island in islands:
        at = (complex(*island.centroid.coords[0]) - corner) * 1000 / sheet.scale + 30 + 10j
        assert ink_share(picture, at.real - 1, at.imag - 1, at.real + 1, at.imag + 1) > 0.95


@pytest.mark.sweep
def test_a_table_that_runs_on_says_so_on_both_sheets(sheets):
    _, first, second, *_ = sheets(example("street-roundabout"))
    assert "Setting out" in first.words
    assert "These tables run on to later sheets." in first.words
    assert "Setting out, continued" in second.words


@pytest.mark.sweep
def test_the_noses_of_a_ring_s_separators_have_their_radius(sheets):
    (sheet,) = sheets(example("street-roundabout"), "Geometry and markings")
    assert "8 x R1" in sheet.words


@pytest.mark.sweep
def test_every_plan_keeps_its_own_notes(sheets):
    plans = sheets(example("trumpet"), "Mainline plan")
    assert len(plans) > 1
    assert all("Barriers count as opaque." in sheet.words for sheet in plans)


@pytest.mark.sweep
def test_whole_tables_do_not_claim_to_run_on(sheets):
    first, second, *_ = sheets(example("channelised"))
    assert ["These tables run on to later sheets." in sheet.words for sheet in (first, second)] == [True, False]
