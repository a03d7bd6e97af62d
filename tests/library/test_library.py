import csv
import os
import subprocess
import sys
import time

import ezdxf
import pytest
from pypdf import PdfReader

from cadgen import InputError
from cadgen.library import build_library
from cadgen.library.sweep import read_sweep
from tests.support import CONFIGS, ROOT, run
from tests.support.browser import evaluate, needs_chromium

BASE = 'kind = "intersection"\nshape = "tee"\n[major]\nspeed = 40\n[minor]\nspeed = 30\n'
SWEEP = BASE + '[sweep]\nangle = [40, 90]\n"minor.speed" = [30, 160]\n'


def library(tmp_path, text, formats=(), name="sweep.toml"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return build_library(tmp_path / name, tmp_path / "out", set(formats), 1, lambda *_: None)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_an_impossible_combination_is_listed_and_the_rest_are_bound(tmp_path):
    library(tmp_path, SWEEP, ["pdf", "blocks"])
    rows = list(csv.DictReader((tmp_path / "out/index.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["number"], row["verdict"]) for row in rows] == [
        ("SD-40-30", "fail"),
        ("SD-40-160", "impossible"),
        ("SD-90-30", "pass"),
        ("SD-90-160", "impossible"),
    ]
    assert "out of range" in rows[1]["reason"]
    bound = PdfReader(tmp_path / "out/library.pdf", strict=True)
    assert len(bound.pages) == 4
    assert [mark.title for mark in bound.outline[::2]] == ["SD-40-30", "SD-90-30"]
    assert "SD-90-30" in bound.pages[2].extract_text()
    document = ezdxf.readfile(tmp_path / "out/library.dxf")
    assert not document.audit().has_errors
    assert [insert.dxf.name for insert in document.modelspace().query("INSERT")] == ["SD-40-30", "SD-90-30"]
    block = document.blocks["SD-90-30"]
    starts = {tuple(round(c, 6) for c in axis.get_points("xy")[0]) for axis in block.query('*[layer=="ROAD-CENTRE"]')}
    assert starts == {tuple(block.base_point)[:2]} == {(0, 0)}


def test_a_second_run_rebuilds_only_what_changed(tmp_path):
    assert [library(tmp_path, SWEEP)[1] for _ in range(2)] == [4, 0]
    (tmp_path / "out/SD-90-30-02.dxf").write_text("damaged")
    assert library(tmp_path, SWEEP)[1] == 1
    assert library(tmp_path, SWEEP.replace("[40, 90]", "[75, 90]"))[1] == 2
    assert not list((tmp_path / "out").glob("*SD-40*"))


def test_a_change_in_what_the_standards_file_extends_is_a_change(tmp_path):
    (tmp_path / "values.toml").write_text('extends = "province.toml"\n')
    text = BASE + '[standard]\nfile = "values.toml"\n[sweep]\nangle = [80]\n'
    for least, status in ((70, "pass"), (85, "warn")):
        (tmp_path / "province.toml").write_text(f"angle_general = {least}\n")
        assert library(tmp_path, text)[0][0].status == status


@pytest.mark.sweep
def test_a_killed_run_resumes_to_the_bytes_of_a_clean_one_whatever_the_jobs(tmp_path):
    (tmp_path / "sweep.toml").write_text(BASE + "[sweep]\nangle = [60, 65, 70, 75, 80, 85, 90, 95]\n")
    command = [sys.executable, "-m", "cadgen", "library", "sweep.toml", "-o", "killed", "--jobs", "2"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(ROOT)}, stderr=subprocess.PIPE
    ) as first:
        while not list(tmp_path.glob("killed/*.built")) and first.poll() is None:
            time.sleep(0.02)
        first.kill()
        first.stderr.read()  # It ends only when the workers, which share the pipe, have gone too.
    assert not (tmp_path / "killed/index.csv").exists()
    assert " 0 up to date" not in run(*command[3:], cwd=tmp_path).stdout
    run("library", "sweep.toml", "-o", "clean", "--jobs", 1, cwd=tmp_path, PYTHONHASHSEED="7")
    assert contents(tmp_path / "killed") == contents(tmp_path / "clean")


@needs_chromium
@pytest.mark.parametrize(("language", "verdict"), [("en", "impossible"), ("zh", "无法生成")])
def test_the_index_filters_in_a_browser(language, verdict, tmp_path):
    library(tmp_path, SWEEP + f'"drawing.title" = ["<b>&"]\n[drawing]\nlanguage = "{language}"\n')
    page = evaluate(
        tmp_path / "out/index.html",
        """const shown = () => [...document.querySelectorAll("article")].filter(card => card.offsetHeight);
        const [verdicts, angles] = document.querySelectorAll("select"), counts = [shown().length];
        for (const [select, index] of [[angles, 2], [verdicts, 3]]) {
            select.selectedIndex = index;
            select.dispatchEvent(new Event("input", {bubbles: true}));
            counts.push(shown().length);
        }
        return {counts, left: shown()[0].textContent, bold: document.querySelectorAll("b").length,
                pictures: [...document.images].map(picture => picture.naturalWidth > 0)};""",
    )
    assert (page["counts"], page["pictures"], page["bold"]) == ([4, 2, 1], [True, True], 0)
    assert verdict in page["left"]
    assert "<b>&" in page["left"]


def test_a_users_numbers_stay_text_and_stay_in_the_folder(tmp_path):
    (tmp_path / "base.toml").write_text(BASE)
    rows = "extends,number,angle\nbase.toml,../../up,80\nbase.toml,=CMD(),85\nbase.toml,CON,90\nbase.toml,con,95\n"
    entries, _ = library(tmp_path, rows, name="rows.csv")
    assert len({entry.stem.casefold() for entry in entries}) == 4
    assert all((tmp_path / "out" / f"{entry.stem}.dxf").exists() and entry.stem.upper() != "CON" for entry in entries)
    assert "'=CMD()" in (tmp_path / "out/index.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BASE, r"\[sweep\] is missing"),
        (BASE + '[sweep]\n"major.sped" = [40]\n', "sweep.toml:8: sweep: major.sped is not a config key"),
        (BASE + "[sweep]\nangle = 60\n", "needs a list"),
        (BASE + '[sweep]\n"major.speed" = [60]\nmajor.speed = [80]\n', "major.speed is swept twice"),
        (BASE + '[sweep]\nangle = [60]\ncsv = "rows.csv"\n', "sweep.toml:8: .*also a column of rows.csv"),
        ('library = "Ours"\n' + BASE + "[sweep]\nangle = [60]\n", "sweep.toml:1: library must be a table"),
        (BASE + "lanse = 2\n[sweep]\nangle = [60]\n", "sweep.toml:7: .*did you mean lanes"),
    ],
)
def test_a_fault_in_the_sweep_itself_writes_nothing(tmp_path, text, words):
    (tmp_path / "rows.csv").write_text("angle\n70\n80\n")
    with pytest.raises(InputError, match=words):
        library(tmp_path, text)
    assert not (tmp_path / "out").exists()


def test_the_shipped_library_has_about_a_hundred_drawings():
    assert len(read_sweep(CONFIGS / "library.toml").variants) == 96
