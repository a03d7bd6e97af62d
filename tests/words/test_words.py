import ast
import re
import string
import tomllib

import pytest

import cadgen
from tests.support import CONFIGS, ROOT, design
from tests.support.readback import Readback, sheet_faults

PARTS = [tomllib.loads(file.read_text(encoding="utf-8")) for file in (ROOT / "cadgen/words/zh").iterdir()]
CHINESE = {english: chinese for part in PARTS for english, chinese in part.items()}


def templates():
    trees = (ast.parse(file.read_text(encoding="utf-8")) for file in (ROOT / "cadgen").rglob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    return {call.args[0].value for call in calls if getattr(call.func, "id", "") == "say"}


def fields(template):
    return {(name, form) for _, name, form, _ in string.Formatter().parse(template) if name}


def test_every_phrase_has_its_chinese_and_none_is_left_over():
    assert templates() ^ set(CHINESE) == set()
    assert sum(map(len, PARTS)) == len(CHINESE)
    assert [english for english, chinese in CHINESE.items() if fields(english) != fields(chinese)] == []


def test_english_keeps_to_what_stock_cad_fonts_have():
    assert {character for template in templates() for character in template if not character.isascii()} <= set("°±")


@pytest.mark.parametrize("example", ["waiting-bay", "exit"])
def test_chinese_sheets_are_editable_clean_and_chinese_throughout(example, tmp_path):
    data = tomllib.loads((CONFIGS / f"{example}.toml").read_text()) | {"drawing": {"language": "zh"}}
    files = cadgen.build(design(data), tmp_path)
    assert sheet_faults(files) == []
    words = [word for file in files if file.suffix == ".dxf" for word in Readback(file).words]
    words += [check.message for check in cadgen.check(design(data)).checks]
    assert {found for word in words for found in re.findall("[a-z]{3,}", word)} <= {"pcu"}
    assert "X（北）" in words
    assert Readback(files[0]).document.styles.get("romans").dxf.bigfont == "gbcbig.shx"
