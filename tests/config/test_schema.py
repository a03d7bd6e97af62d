import tomllib

import pytest
from jsonschema import Draft202012Validator

import cadgen
from cadgen.config.design import json_schema
from tests.support import CONFIGS, design

SCHEMA = Draft202012Validator(json_schema())
TEE = 'kind = "intersection"\nmajor.speed = 60\nminor.speed = 30\n'
ROAD = 'kind = "interchange"\nmainline.speed = 80\n'


def marked(text):
    return {tuple(error.absolute_path) for error in SCHEMA.iter_errors(tomllib.loads(text))}


def test_the_schema_is_one_and_every_shipped_config_meets_it():
    SCHEMA.check_schema(SCHEMA.schema)
    assert [file.name for file in CONFIGS.glob("*.toml") if marked(file.read_text("utf-8"))] == []


@pytest.mark.parametrize(
    "text",
    [
        TEE + 'layers = { ROAD-EDGE = "KERB", MARK-LINE = { color = "Red", weight = 0.35 }, ROAD-ISLAND.colour = 3 }',
        TEE + "obstacles = [{ points = [[1, 2], { north = 3, east = 4 }], name = 7 }]",
        TEE + 'swept_paths.vehicles = "Bus"',
        TEE + 'Control = "STOP"\nkerb-return = "three-centred"\nangle = "72°30′"\ncorner_radius = "MIN"',
        TEE + 'drawing = { scale = "1:1000", date = 2026-01-31, number = 12, fields = { Stage = "A" } }',
        TEE + 'major.lane_width = "3.75 m"\nmajor.lane_use = ["left+through", "直右"]\nmajor.class = "Class2"',
        TEE + 'standard = { corner_gap = 10, stopping_sight = { 80 = 120 } }\nsite.bearing = "72°30\'15\\""',
        ROAD + 'site.chainage = "ZK12+345.678"\nramps.speed = "40 KM/H"',
        ROAD + "mainline.elements = [{ length = 90, radius = 0 }, { parameter = 200, start_radius = inf, "
        'end_radius = 500, turn = "Left" }, { length = 80, start_radius = 500, end_radius = "∞", turn = "left" }]',
        TEE + 'major.points = [{ north = 0, east = -300, chainage = "ZK1+000" }, { north = 0, east = 300 }]',
        'Kind = "Interchange"\nMainline.Speed = "８０"',
    ],
)
def test_what_cadgen_reads_the_schema_accepts(text, tmp_path):
    (tmp_path / "site.toml").write_text(text, "utf-8")
    cadgen.load(tmp_path / "site.toml")
    assert marked(text) == set()


@pytest.mark.parametrize(
    "text",
    [
        'extends = "base.toml"\nkind = "intersection"\nmajor.lanes = 2',
        "mainline.lanes = 3",
        'kind = "interchange"\nsweep."mainline.speed" = [80]',
    ],
)
def test_a_file_may_leave_keys_to_another_or_to_its_sweep(text):
    assert marked(text) == set()


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (TEE + "major.lanes = 0", ("major", "lanes")),
        (TEE + 'control = "lights"', ("control",)),
        (TEE + 'major.median = "2 ft"', ("major", "median")),
        (TEE + 'major.lane_use = ["X"]', ("major", "lane_use", 0)),
        (TEE + "traffic = { major = -1, minor = 5 }", ("traffic", "major")),
        (TEE + "traffic = { minor = 5 }", ("traffic",)),
        (TEE + 'swept_paths.vehicles = ["car", "tram"]', ("swept_paths", "vehicles", 1)),
        (TEE + "obstacles = [{ points = [[1, 2], [3, true]] }]", ("obstacles", 0, "points", 1, 1)),
        (TEE + "layers.ROAD-EDGE.weight = 0.51", ("layers", "ROAD-EDGE", "weight")),
        (TEE + 'layers.ROAD-EDGE = "a/b"', ("layers", "ROAD-EDGE")),
        (TEE + 'standard.corner_gap = "wide"', ("standard", "corner_gap")),
        (ROAD + "mainline.elements = [{ length = 90, radius = 2 }]", ("mainline", "elements", 0, "radius")),
        (TEE + "minor.points = [{ north = 0 }]", ("minor", "points", 0)),
        (TEE + "minor.profile = 5", ("minor", "profile")),
        (TEE + "minor.sped = 3", ("minor",)),
        (ROAD + 'exits = [{ nose = "K12+45" }]', ("exits", 0, "nose")),
        (ROAD + "obstacles = [{ height = 1 }]", ("obstacles", 0)),
        (TEE.replace("intersection", "junction"), ("kind",)),
    ],
)
def test_a_wrong_value_is_marked_at_its_key_and_nowhere_else(text, key):
    with pytest.raises(cadgen.InputError):
        design(tomllib.loads(text))
    assert marked(text) == {key}
