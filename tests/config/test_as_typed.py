import codecs
import time
import tomllib

import pytest

import cadgen
from cadgen.config.design import json_schema
from cadgen.config.rows import read_rows
from cadgen.config.text import tidy_toml
from cadgen.library.sweep import read_sweep
from tests.support import run

CLEAN = """kind = "intersection"  # 平面交叉
control = "signal"
angle = 72.5
[site]
chainage = 12345.678
[major]
speed = 80
lane_width = 3.75
lanes = 2
lane_use = ["LT", "TR"]
[minor]
speed = 40
[drawing]
title = "人民路，K12＝甲"
"""
FULL_WIDTH = CLEAN.replace(" = ", "　＝　").replace('["LT", "TR"]', "［“LT”，“TR”］").replace("[major]", "【major】")
FULL_WIDTH = (
    FULL_WIDTH.replace('"signal"', "“signal”").replace('"人民路，K12＝甲"', "“人民路，K12＝甲”").replace("80", "８０")
)
WITH_UNITS = CLEAN.replace("80", '"80 km/h"').replace("3.75", '"3.75 m"').replace("72.5", '"72°30′"')
WITH_UNITS = (
    WITH_UNITS.replace("12345.678", '"K12+345.678"').replace("= 40", '= "40"').replace('"LT"', '"left+through"')
)
CAPITALS = (
    CLEAN.replace("kind", "Kind")
    .replace("signal", "SIGNAL")
    .replace("[major]", "[MAJOR]")
    .replace("lane_width", "Lane-Width")
)
FORMS = {
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "gb18030": CLEAN.encode("gb18030"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "full width": FULL_WIDTH.encode("gb18030"),
    "units": WITH_UNITS.encode(),
    "capitals": CAPITALS.encode(),
}


def load(tmp_path, content):
    (tmp_path / "site.toml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return cadgen.load(tmp_path / "site.toml")


@pytest.mark.parametrize("form", FORMS)
def test_each_way_of_typing_a_config_reads_the_same(form, tmp_path):
    assert load(tmp_path, FORMS[form]).keys == load(tmp_path, CLEAN).keys


def test_a_western_code_page_is_not_taken_for_chinese(tmp_path):
    text = 'kind = "intersection"\nmajor.speed = 60\nminor.speed = 30\ndrawing.title = "Zürich Straße"\n'
    assert load(tmp_path, text.encode("cp1252")).keys.drawing.title == "Zürich Straße"


def test_a_stray_byte_in_utf_8_is_named_and_not_read_as_a_code_page(tmp_path):
    with pytest.raises(cadgen.InputError, match=r"site\.toml:3: .*damaged character"):
        load(tmp_path, CLEAN.encode().replace(b"72.5", b"72.5 # \xb0"))


@pytest.mark.parametrize(
    "typed", [r'"公司 标准\new\table.toml"', r"'公司 标准\new\table.toml'", r'"公司 标准\\new\\table.toml"']
)
def test_windows_paths(typed, tmp_path):
    (tmp_path / "公司 标准/new").mkdir(parents=True)
    (tmp_path / "公司 标准/new/table.toml").write_text('[drawing]\noffice = "Ours"\n')
    assert load(tmp_path, f"extends = {typed}\n{CLEAN}").keys.drawing.office == "Ours"


def test_every_key_that_names_a_file_keeps_its_backslashes():
    tables = json_schema()["$defs"].values()
    names = {name for table in tables for name, key in table["properties"].items() if "'maxLength': 1000" in str(key)}
    assert {"template", "points"} <= names
    for name in names:
        assert tomllib.loads(tidy_toml(rf'{name} = "office\frame.dxf"')) == {name: r"office\frame.dxf"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("3.75", '"3,750"', "decimals or thousands"),
        ("3.75", "3,75", "decimals with a point"),
        ("80", '"50 mph"', "has the unit mph"),
        ("12345.678", '"K12+45"', "need three digits"),
        ("72.5", '"72°75′"', "60 or more minutes"),
        ("lanes = 2", "lanes = 2\nLanes = 3", "two spellings"),
    ],
)
def test_an_ambiguous_form_names_its_cause(old, new, words, tmp_path):
    with pytest.raises(cadgen.InputError, match=words):
        load(tmp_path, CLEAN.replace(old, new))


@pytest.mark.parametrize(
    "content",
    [
        "title,major.lane_width\r\n甲,3.75\r\n".encode("gbk"),
        "路口一览;\n;\nTitle;Major.Lane_Width (m);\n\n甲;3,75;\n;;\n".encode("utf-8-sig"),
        "title\tmajor.lane_width\r\n甲\t3.75 m\r\n".encode("utf-16"),
        "序号,title,major.lane_width,Remarks\n1,甲,3.75,check\n".encode(),
        'sep=,\ntitle,major.lane_width\n甲,"3,75"\n'.encode(),
    ],
)
def test_a_csv_as_excel_saves_it(content, tmp_path):
    (tmp_path / "rows.csv").write_bytes(content)
    (row,) = read_rows(tmp_path / "rows.csv", {})[1]
    assert (row.values["drawing", "title"], row.values["major", "lane_width"][:4]) == ("甲", "3.75")


@pytest.mark.parametrize(
    ("text", "words"),
    [("mainline.radius;angle\n1.500;72,5\n", "rows.csv:2: .*thousands"), ("angle\n72,5\n", "split at its comma")],
)
def test_an_ambiguous_csv_cell_names_its_line(text, words, tmp_path):
    (tmp_path / "rows.csv").write_text(text)
    with pytest.raises(cadgen.InputError, match=words):
        read_rows(tmp_path / "rows.csv", {})


@pytest.mark.parametrize("encoding", ["gbk", "ascii"])
def test_output_survives_a_narrow_console_in_a_chinese_folder(encoding, tmp_path):
    folder = tmp_path / "我的 项目"
    folder.mkdir()
    (folder / "路口.toml").write_text(CLEAN + 'language = "zh"\n', encoding="utf-8")
    result = run("build", "路口.toml", cwd=folder, PYTHONIOENCODING=encoding)
    assert (result.returncode, result.stderr, (folder / "out/路口.dxf").exists()) == (0, "", True)


MAINLINE = 'kind = "interchange"\n[mainline]\nspeed = 100\n'
BEYOND = {
    "size": CLEAN + "#" * 2**21,
    "nesting": "x = " + "[" * 5000 + "]" * 5000,
    "dotted nesting": "x" + ".x" * 5000 + " = 1",
    "cycle": 'extends = "site.toml"\n',
    "lanes": CLEAN.replace("lanes = 2", "lanes = 99"),
    "length": MAINLINE + "length = 1e7",
    "far points": MAINLINE + "points = [{north = 0, east = 0}, {north = 0, east = 9e7}]",
    "obstacles": CLEAN + "[[obstacles]]\npoints = [[0, 0], [1, 1]]\n" * 5001,
    "exits": MAINLINE + "[[exits]]\nnose = 500\n" * 41,
}


@pytest.mark.parametrize("limit", BEYOND)
def test_a_file_past_a_limit_is_refused_at_once(limit, tmp_path):
    start = time.process_time()
    with pytest.raises(cadgen.InputError, match=r"limit|out of range|cycle"):
        cadgen.check(load(tmp_path, BEYOND[limit]))
    assert time.process_time() - start < 2


def test_a_huge_sweep_is_refused_before_it_is_counted_out(tmp_path):
    values = list(range(1000))
    (tmp_path / "sweep.toml").write_text(
        f'{CLEAN}[sweep]\nangle = {values}\n"major.speed" = {values}\nturn_radius = {values}\n'
    )
    with pytest.raises(cadgen.InputError, match="1000000000 designs, over the limit"):
        read_sweep(tmp_path / "sweep.toml")
