import errno
import os
from pathlib import Path

import pytest

import cadgen
from cadgen.output.files import replace_files
from tests.support import crossroads, design


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize(
    ("trouble", "raised", "words"),
    [
        (PermissionError(errno.EACCES, "denied"), cadgen.OutputError, "close it in CAD"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_failure_half_way_puts_the_old_files_back(tmp_path, monkeypatch, trouble, raised, words):
    replace_files(tmp_path, {"a": b"old", "c": b"old"})
    real = os.replace

    def locked(source, target):
        if Path(target).name == "c" and Path(source).read_bytes() == b"new":
            raise trouble
        real(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(raised, match=words):
        replace_files(tmp_path, {"a": b"new", "b": b"new", "c": b"new"})
    assert contents(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_full_disk_is_named_and_loses_nothing(tmp_path, monkeypatch):
    replace_files(tmp_path, {"a": b"old"})

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(cadgen.OutputError, match="disk is full"):
        replace_files(tmp_path, {"a": b"new"})
    assert contents(tmp_path) == {"a": b"old"}


def test_sheets_that_a_design_no_longer_has_are_removed_but_no_other_file(tmp_path):
    assert tmp_path / "site-03.dxf" in cadgen.build(design(crossroads(control="signal", angle=20)), tmp_path)
    (tmp_path / "site-20.dxf").write_text("somebody's own")
    cadgen.build(design(crossroads()), tmp_path)
    assert set(contents(tmp_path)) == {"site.dxf", "site-02.dxf", "site.json", "site-20.dxf"}


def test_files_are_staged_in_a_folder_with_ordinary_rights(tmp_path, monkeypatch):
    (tmp_path / "ordinary").mkdir()
    real, modes = os.replace, []
    monkeypatch.setattr(os, "replace", lambda old, new: (modes.append(old.parent.stat().st_mode), real(old, new)))
    replace_files(tmp_path, {"a": b"new"})
    assert modes == [(tmp_path / "ordinary").stat().st_mode]


def test_an_old_sheet_that_cannot_be_removed_is_not_left_among_the_new(tmp_path, monkeypatch):
    replace_files(tmp_path, dict.fromkeys("abc", b"old"))
    real = Path.unlink

    def locked(file):
        if file.name == "c":
            raise PermissionError(errno.EACCES, "denied")
        real(file)

    monkeypatch.setattr(Path, "unlink", locked)
    with pytest.raises(cadgen.OutputError, match=r"cannot remove .*c: .*close it in CAD"):
        replace_files(tmp_path, {"a": b"new"}, remove=["absent", "b", "c"])
    assert contents(tmp_path) == dict.fromkeys("abc", b"old")
