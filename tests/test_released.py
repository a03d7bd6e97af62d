"""What scripts and stored files rely on. `released.json` was taken from release 0.1.0; nothing may leave it."""

import inspect
import json
import re
from dataclasses import fields
from pathlib import Path

import pytest
import typer.main

import cadgen
from cadgen.checks.catalogue import all_rules
from cadgen.cli.commands import app
from cadgen.config.design import json_schema
from cadgen.drawing.layers import LAYERS
from cadgen.standards import built_in
from tests.support import CONFIGS

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))
NAMED = ("legs", "corners", "ramps", "junctions")
"""The objects of the JSON whose keys are the user's own names."""


def json_keys(value, path=""):
    if isinstance(value, list):
        for item in value:
            yield from json_keys(item, path)
    for name, item in value.items() if isinstance(value, dict) else ():
        own = f"{path}.{'*' if path.rpartition('.')[2] in NAMED else name}".lstrip(".")
        yield own
        yield from json_keys(item, own)


def flags(command, path="cadgen"):
    yield path
    for parameter in command.params:
        yield from (f"{path} {flag}" for flag in parameter.opts if flag.startswith("-"))
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def config_keys():
    tables = json_schema()["$defs"]

    def inside(table, path):
        for name, key in tables[table]["properties"].items():
            yield f"{path}{name}"
            for inner in set(re.findall(r"\$defs/(\w+)", str(key))):
                yield from inside(inner, f"{path}{name}.")

    return {*inside("IntersectionKeys", ""), *inside("InterchangeKeys", "")}


def parameters(function):
    return [f"{p.name} {p.kind.name} {p.default!r}" for p in inspect.signature(function).parameters.values()]


def test_python_names_and_arguments():
    assert set(RELEASED["names"]) <= set(cadgen.__all__)
    for name, released in RELEASED["python"].items():
        assert parameters(getattr(cadgen, name))[: len(released)] == released
    design = cadgen.load(CONFIGS / "tee.toml")
    results = cadgen.check(design)
    assert (design.name, json.loads(results.to_json())) == ("tee", results.to_dict())
    assert results.status == results.to_dict()["status"]
    assert [field.name for field in fields(results.checks[0])][:9] == RELEASED["check_fields"]


def test_errors(tmp_path):
    with pytest.raises(cadgen.InputError) as refusal:
        cadgen.load(tmp_path / "absent.toml")
    assert [field.name for field in fields(refusal.value.faults[0])] == RELEASED["fault_fields"]
    assert all(issubclass(error, cadgen.CadgenError) for error in (cadgen.InputError, cadgen.OutputError))


@pytest.mark.parametrize(
    ("kind", "today"),
    [
        ("flags", lambda: flags(typer.main.get_command(app))),
        ("config_keys", config_keys),
        ("design_values", lambda: built_in().entries),
        ("check_ids", all_rules),
        ("layers", lambda: LAYERS),
    ],
)
def test_no_name_has_gone(kind, today):
    assert set(RELEASED[kind]) - set(today()) == set()


@pytest.mark.parametrize("example", RELEASED["json_keys"])
def test_no_json_key_has_gone(example):
    result = cadgen.check(cadgen.load(CONFIGS / f"{example}.toml")).to_dict()
    assert result["format"] == 1
    assert set(RELEASED["json_keys"][example]) - set(json_keys(result)) == set()


def test_file_names(tmp_path):
    files = cadgen.build(cadgen.load(CONFIGS / "tee.toml"), tmp_path, formats=["svg", "html", "csv", "landxml"])
    endings = ".dxf -02.dxf .json .svg -02.svg .html -points.csv -quantities.csv .xml"
    assert {f"tee{ending}" for ending in endings.split()} <= {file.name for file in files}
