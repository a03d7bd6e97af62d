"""A locked file costs only its own design, and a full disk only the rest of the run."""

import csv
import errno
import os
from pathlib import Path

import pytest
from pypdf import PdfReader

from cadgen import OutputError
from cadgen.library import build_library
from tests.support import run

BASE = 'kind = "intersection"\nshape = "tee"\n[major]\nspeed = 40\n[minor]\nspeed = 30\n'


def library(folder, angles, formats=(), more=""):
    (folder / "sweep.toml").write_text(f"{BASE}{more}\n[sweep]\nangle = {angles}\n")
    return build_library(folder / "sweep.toml", folder / "out", set(formats), 1, lambda *_: None)


def index(folder):
    return {
        row["number"]: row for row in csv.DictReader((folder / "out/index.csv").read_text("utf-8-sig").splitlines())
    }


def contents(folder, pattern="*"):
    return {file.name: file.read_bytes() for file in (folder / "out").glob(pattern)}


def lock(monkeypatch, *names):
    """As Windows does to a file that is open: it can be neither replaced nor deleted."""

    def guarded(real):
        def call(*paths, **options):
            if Path(paths[-1]).name in names:
                raise PermissionError(errno.EACCES, "Permission denied")
            return real(*paths, **options)

        return call

    monkeypatch.setattr(os, "replace", guarded(os.replace))
    monkeypatch.setattr(os, "unlink", guarded(os.unlink))


def test_a_locked_sheet_is_reported_against_its_design_and_the_rest_are_finished(tmp_path, monkeypatch):
    library(tmp_path, [80], ["svg"])
    old = contents(tmp_path, "*SD-80*")
    lock(monkeypatch, "SD-80-02.dxf")
    with pytest.raises(OutputError, match=r"^SD-80: cannot write .*SD-80-02\.dxf: it is locked") as refusal:
        library(tmp_path, [80, 90], ["pdf"])
    assert "Nothing was replaced" not in str(refusal.value)
    assert contents(tmp_path, "*SD-80*") == old
    locked, other = index(tmp_path).values()
    assert (locked["verdict"], locked["file"], "locked" in locked["reason"]) == ("impossible", "", True)
    assert (other["verdict"], other["file"]) == ("pass", "SD-90.dxf")
    assert [mark.title for mark in PdfReader(tmp_path / "out/library.pdf").outline[::2]] == ["SD-90"]
    monkeypatch.undo()
    assert library(tmp_path, [80, 90], ["pdf"])[1] == 1
    assert (index(tmp_path)["SD-80"]["verdict"], contents(tmp_path, "SD-80.svg")) == ("pass", {})


def test_a_locked_binding_or_table_holds_back_nothing_else(tmp_path, monkeypatch):
    lock(monkeypatch, "library.pdf", "index.csv")
    with pytest.raises(OutputError, match=r"library\.pdf: it is locked.*\n.*index\.csv: it is locked"):
        library(tmp_path, [90], ["pdf", "blocks"])
    page = (tmp_path / "out/index.html").read_text("utf-8")
    assert ("library.dxf" in page, "library.pdf" in page, "SD-90.dxf" in page) == (True, False, True)
    monkeypatch.undo()
    assert library(tmp_path, [90], ["pdf", "blocks"])[1] == 0
    assert {"library.pdf", "library.dxf", "index.csv"} <= set(contents(tmp_path))


@pytest.mark.parametrize(
    ("angles", "more"), [([90], ""), ([80, 90], "lanes = 2")], ids=["left the sweep", "cannot now be drawn"]
)
def test_a_locked_drawing_that_is_out_of_date_is_reported_until_it_has_gone(angles, more, tmp_path, monkeypatch):
    library(tmp_path, [80])
    monkeypatch.setattr("cadgen.pipeline.assess", lambda design: 1 / 0)
    with monkeypatch.context() as patch:
        lock(patch, "SD-80.dxf")
        for _ in range(2):
            with pytest.raises(OutputError, match=r"cannot remove .*SD-80\.dxf, which is out of date"):
                library(tmp_path, angles, more=more)
    library(tmp_path, angles, more=more)
    assert contents(tmp_path, "SD-80*") == {}


def test_a_full_disk_stops_the_run_and_keeps_what_was_built(tmp_path, monkeypatch):
    real = Path.write_bytes

    def write_bytes(file, content):
        if (tmp_path / "out/.SD-80.built").exists():
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(file, content)

    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    with pytest.raises(OutputError, match=r"SD-85\.dxf: the disk is full.*\nThe library is unfinished"):
        library(tmp_path, [80, 85, 90])
    assert all("SD-80" in name for name in contents(tmp_path))
    monkeypatch.undo()
    assert library(tmp_path, [80, 85, 90])[1] == 2


@pytest.mark.sweep
def test_the_command_names_a_workers_unwritable_file_and_exits_2(tmp_path):
    (tmp_path / "sweep.toml").write_text(f"{BASE}[sweep]\nangle = [80, 85, 90]\n")
    (tmp_path / "out/SD-80.dxf").mkdir(parents=True)
    done = run("library", "sweep.toml", "-o", "out", "--jobs", 2, cwd=tmp_path)
    assert (done.returncode, "\nSD-80: cannot write " in done.stderr) == (2, True)
    assert [row["verdict"] for row in index(tmp_path).values()] == ["impossible", "pass", "pass"]
