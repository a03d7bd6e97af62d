import json

import ezdxf
import pytest

from cadgen import pipeline
from cadgen.library import build_library, work

BASE = 'kind = "intersection"\nshape = "tee"\n[major]\nspeed = 40\n[minor]\nspeed = 30\n'


def library(folder, numbers, formats=()):
    (folder / "base.toml").write_text(BASE)
    rows = "".join(f"base.toml,{number},{angle}\n" for number, angle in numbers.items())
    (folder / "rows.csv").write_text("extends,number,angle\n" + rows)
    entries, built = build_library(folder / "rows.csv", folder / "out", set(formats), 1, lambda *_: None)
    names = [name.casefold() for entry in entries for name in entry.files]
    assert len(set(names)) == len(names)
    assert all(entry.is_whole(folder / "out") for entry in entries)
    assert {f.name.casefold() for f in (folder / "out").glob("[!.]*")} - set(names) <= {
        "index.html",
        "index.csv",
        "library.dxf",
    }
    return entries, built


@pytest.mark.parametrize(
    ("other", "formats", "stem"),
    [
        ("STD-02", (), "STD-02_"),
        ("std-02", (), "std-02_"),
        ("STD.thumb", ("svg",), "STD.thumb_"),
        ("STD.thumb", (), "STD.thumb"),
        ("STD-09", (), "STD-09"),
        ("STD-points", ("csv",), "STD-points"),
    ],
)
def test_a_name_changes_only_if_it_would_take_anothers_file(other, formats, stem, tmp_path):
    entries, _ = library(tmp_path, {other: 80, "STD": 90}, formats)
    assert [(entry.number, entry.stem) for entry in entries] == [(other, stem), ("STD", "STD")]
    assert library(tmp_path, {other: 80, "STD": 90}, formats)[1] == 0


def test_a_clash_may_come_and_go_and_its_spare_name_be_taken(tmp_path):
    assert library(tmp_path, {"STD-02": 80})[0][0].stem == "STD-02"
    assert library(tmp_path, {"STD-02": 80, "STD": 90})[0][0].stem == "STD-02_"
    assert library(tmp_path, {"STD-02": 80, "STD": 90, "STD-02_": 85})[0][0].stem == "STD-02__"
    assert library(tmp_path, {"STD-02": 80, "STD": 1})[0][0].stem == "STD-02"


@pytest.mark.parametrize("stage", ["validate", "assess", "render"])
def test_an_exception_in_one_design_stops_no_other_and_is_tried_again(stage, tmp_path, monkeypatch):
    real = getattr(pipeline, stage)

    def faulty(first, *rest):
        source = first if stage == "validate" else getattr(first, "design", first).source
        return 1 / 0 if source.data["drawing"]["number"] == "A" else real(first, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(pipeline, stage, faulty)
        (one, other), _ = library(tmp_path, {"A": 80, "B": 90})
    assert (one.status, "ZeroDivisionError" in one.reason, other.status) == ("impossible", True, "pass")
    assert json.loads((tmp_path / "out/B.json").read_text())["status"] == "pass"
    assert library(tmp_path, {"A": 80, "B": 90})[1] == 1


def test_a_block_that_fails_is_left_out_and_said(tmp_path, monkeypatch):
    real = work._block
    monkeypatch.setattr(work, "_block", lambda job: 1 / 0 if job.variant.stem == "A" else real(job))
    (one, _), _ = library(tmp_path, {"A": 80, "B": 90}, ["blocks"])
    assert "not in library.dxf" in one.reason
    assert [
        insert.dxf.name for insert in ezdxf.readfile(tmp_path / "out/library.dxf").modelspace().query("INSERT")
    ] == ["B"]
