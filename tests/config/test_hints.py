import tomllib

import pytest

import cadgen
from tests.support import design

TEE = 'kind = "intersection"\nmajor.speed = 60\nminor.speed = 30\n'
ROAD = 'kind = "interchange"\nmainline.speed = 80\n'
DIAMOND = ROAD + 'layout = "diamond"\n'


def only_fault(text):
    with pytest.raises(cadgen.InputError) as refusal:
        design(tomllib.loads(text))
    (fault,) = refusal.value.faults
    return fault.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DIAMOND + "ramps.elements = [{ length = 50 }]", "in that ramp's [[exits]] or [[entries]]"),
        (TEE + "minor.points = [{ x = 0, east = 0 }]", "did you mean north"),
        (TEE + "minor.elements = [{ a = 100, end_radius = 200 }]", "did you mean parameter"),
        (TEE + "minor.elements = [{ length = 9, type = 'arc' }]", "an arc has a radius"),
        (TEE + "major.stop_line = 20", "under [[legs]]"),
        (TEE + "minor.title = 'A'", "under [drawing]"),
        (TEE + "speed = 50", "under [major] or [minor] or [[legs]]"),
        (TEE + "mainline.speed = 80", 'for kind = "interchange"'),
        (TEE + "drawing.control = 'stop'", "top of the file"),
        (TEE + "survey = { dxf = 'a.dxf', layers = ['A'] }", "did you mean obstacle_layers"),
    ],
)
def test_a_hint_leads_to_where_the_key_means_the_same(text, words):
    with pytest.raises(cadgen.InputError) as refusal:
        design(tomllib.loads(text))
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        TEE + "major.height = 3",
        TEE + "major.width = 7",
        TEE + "major.traffic = 500",
        TEE + "stop_line.radius = 30",
        TEE + "points = [[1, 2], [3, 4]]",
        DIAMOND + "crossroad.radius = 500",
        DIAMOND + "ramps.median = 2",
        ROAD + "exits = [{ nose = 500, chainage = 500 }]",
    ],
)
def test_a_key_is_never_sent_to_another_things_table(text):
    assert " move it " not in only_fault(text).lower()


@pytest.mark.parametrize(
    "text",
    [
        TEE + "swept_paths.vehicles = ['tram']",
        TEE + "obstacles = [{ points = [[1, 2], [3]] }]",
        TEE + "site = { north = 'x', east = 5 }",
        TEE + "site = { nort = 5, east = 5 }",
        TEE + "control = 'signl'\nmajor.left_waiting_area = true\nmajor.left_lanes = 1",
        TEE + "legs = [{ name = 'S', bearng = 10 }]",
        TEE + "legs = [{road='major', bearing='x'}, {road='major', bearing=180}, {road='minor', bearing=5}]",
        ROAD + "layout = 'dimond'\ncrossroad.speed = 60",
        ROAD + "mainline.landxml = true\nmainline.alignment = 'A'",
        ROAD + "mainline.points = [{north=0, east=0}, {north=0, east=500, raduis=900}, {north=90, east=999}]",
    ],
)
def test_one_slip_is_one_fault(text):
    assert only_fault(text)
