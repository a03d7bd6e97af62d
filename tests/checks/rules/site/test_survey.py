import ezdxf
import pytest

import cadgen
from tests.support import check_of, solved
from tests.support.designs import FAR
from tests.support.surveys import HOUSE, ON_WALLS, judged, not_passing, on_survey, survey


def reference(model, layer):
    model.doc.add_xref_def("village.dwg", "village")
    model.add_blockref("village", (0, 0), {"layer": layer})


def lettered_block(model):
    model.doc.blocks.new("TREE").add_text("T")
    model.add_blockref("TREE", (20, -20), ON_WALLS)


@pytest.mark.parametrize(
    ("draw", "layer", "words"),
    [
        (lambda m: reference(m, "WALLS"), "WALLS", "1 x external reference village"),
        (lambda m: reference(m, "0"), "0", "1 x external reference village"),
        (lambda m: m.add_blockref("GONE", (0, 0), ON_WALLS), "WALLS", "1 x missing block GONE"),
        (lambda m: [m.add_point(at, ON_WALLS) for at in HOUSE], "WALLS", "4 x point with no size"),
        (lambda m: m.add_line((20, -20, 0), (20, -20, 9), ON_WALLS), "WALLS", "1 x point with no size"),
        (lettered_block, "WALLS", "block TREE, which has no lines"),
        (lambda m: setattr(m.add_region(ON_WALLS), "sat", ["700 0 1 0"]), "WALLS", "1 x REGION"),
        (lambda m: m.add_image(m.doc.add_image_def("a.png", (9, 9)), (0, 0), (9, 9)), "0", "1 x picture"),
        (lambda m: m.add_line((0, 0), (1e20, 0), {"layer": "X"}), "X", "1 x LINE"),
    ],
)
def test_what_cannot_be_read_is_named_with_its_layer_and_count(draw, layer, words, tmp_path):
    document = survey()
    draw(document.modelspace())
    result = judged(document, tmp_path)
    assert not_passing(result) == [("survey.unread", layer)]
    assert words in check_of(result, "survey.unread")["message"]


def test_text_spot_heights_and_a_symbols_own_point_are_no_loss(tmp_path):
    document = survey()
    tree = document.blocks.new("TREE")
    tree.add_point((0, 0))
    tree.add_circle((0, 0), 2)
    document.modelspace().add_blockref("TREE", (90, 90), ON_WALLS)
    document.modelspace().add_text("brick", dxfattribs=ON_WALLS)
    document.modelspace().add_point((20, -20))
    result = judged(document, tmp_path)
    assert (result["status"], check_of(result, "survey.unread")["status"]) == ("pass", "pass")


def test_a_file_that_is_cut_short_is_not_taken_for_whole(tmp_path):
    document = survey()
    document.saveas(tmp_path / "base.dxf")
    text = (tmp_path / "base.dxf").read_text()
    (tmp_path / "base.dxf").write_text(text[: text.index("OBJECTS") + 200].rpartition("  0\n")[0])
    assert not_passing(solved(on_survey(), tmp_path)) == [("survey.unread", "*")]


@pytest.mark.parametrize("state", ["freeze", "off"])
def test_an_obstacle_layer_that_is_hidden_warns_and_the_pavement_is_not_checked(state, tmp_path):
    document = survey()
    getattr(document.layers.get("WALLS"), state)()
    result = judged(document, tmp_path)
    assert not_passing(result) == [("survey.hidden", "WALLS")]
    assert "obstacle.pavement" in {rule["id"] for rule in result["not_checked"]}


def scaled(units, factor, east=0, north=0):
    document = ezdxf.new(units=units)
    corners = [((x + east) * factor, (y + north) * factor) for x, y in HOUSE]
    document.modelspace().add_lwpolyline(corners, close=True, dxfattribs=ON_WALLS)
    return document


@pytest.mark.parametrize(
    ("units", "factor", "far", "right"),
    [(4, 1, False, "m"), (1, 1, False, "m"), (4, 1, True, "m"), (0, 1000, True, "mm"), (6, 1000, False, "mm")],
)
def test_units_that_cannot_be_right_are_refused_with_those_that_would_be(units, factor, far, right, tmp_path):
    site = {"site": {"north": FAR["north"], "east": FAR["east"]}} if far else {}
    scaled(units, factor, **site.get("site", {})).saveas(tmp_path / "base.dxf")
    with pytest.raises(cadgen.InputError, match=f'set survey.units = "{right}"'):
        solved(on_survey() | site, tmp_path)
    assert not_passing(solved(on_survey(units=right) | site, tmp_path)) == [("sight.clear", "S-E")]


def test_a_survey_in_degrees_is_refused(tmp_path):
    with pytest.raises(cadgen.InputError, match="degrees"):
        judged(scaled(0, 1e-5, 11_600_000, 3_900_000), tmp_path)


def test_a_unit_that_is_doubtful_warns_until_it_is_confirmed(tmp_path):
    in_feet = scaled(2, 1 / 0.3048)
    assert ("survey.units", "*") in not_passing(judged(in_feet, tmp_path))
    assert not_passing(judged(in_feet, tmp_path, units="ft")) == [("sight.clear", "S-E")]
    assert not_passing(judged(scaled(4, 1000), tmp_path)) == [("sight.clear", "S-E")]
    assert not_passing(judged(scaled(0, 1000, -25, 20), tmp_path)) == [("survey.units", "*")]
