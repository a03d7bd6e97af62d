"""The value in one cell of a road's table."""

from __future__ import annotations

import math
import re

from cadgen.config.keys.alignment import STRAIGHT
from cadgen.config.keys.values import Quantity
from cadgen.config.spreadsheet import Spreadsheet
from cadgen.config.text import plain

CHAINAGES = ("chainage", "end_chainage", "curve_start", "arc_start", "middle", "arc_end", "curve_end")
ANGLES = ("bearing", "end_bearing", "deflection")
_AS_GOOD_AS_STRAIGHT = 9_999_999
_BLANK = re.compile(r"[-—/\\]+")
_UNIT = re.compile(r"\(?(m|米|%|[°度][ '′\"分秒]*|deg)\)?")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,}|( \d{3})+([.,]\d+)?)")
_SPACED_ANGLE = re.compile(r"(\d+)[-: ](\d\d?)[-: ](\d\d?(?:\.\d+)?)")
_HANDS = {"left": r"l|left|左[转偏]?|z|ccw|-1(\.0*)?", "right": r"r|right|右[转偏]?|y|cw|\+?1(\.0*)?", "": "0|直线?|无"}
_TYPES = {
    "straight": "straight|line|tangent|直线?段?",
    "arc": "arc|curve|circle|circular( curve)?|圆(曲线|弧)?",
    "clothoid": "clothoid|spiral|transition|egg|.{0,3}(缓和?|回旋|卵形)(曲?线)?",
}


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(plain(cell).lower()) or _BLANK.fullmatch(plain(cell)))


def is_total(cell: str) -> bool:
    return bool(re.fullmatch(r"(totals?|sum|[合小总]\s*计):?", plain(cell).lower()))


def read_cell(name: str, cell: str, sheet: Spreadsheet) -> dict[str, float | str]:
    """What a cell says, by name: a deflection may also give the turn. Raises ValueError with the rest of a sentence."""
    text = plain(cell).strip().lower()
    if name == "name" or _BLANK.fullmatch(text):
        return {}
    if name in ("turn", "type"):
        word = _word(text, _HANDS if name == "turn" else _TYPES)
        return {name: word} if word else {}
    if name == "deflection" and (side := re.search(r"\(?([左右][转偏]?|left|right|[lrzy])\)?", text)):
        return {"turn": _word(side[1], _HANDS), name: _number(name, text.replace(side[0], "").strip(), sheet)}
    if name.endswith("radius"):
        radius = math.inf if text.lstrip("+-") in STRAIGHT else _number(name, text, sheet)
        return {name: radius if 0 < abs(radius) < _AS_GOOD_AS_STRAIGHT else math.inf}
    return {name: _number(name, text, sheet)}


def _word(text: str, words: dict[str, str]) -> str:
    found = next((word for word, pattern in words.items() if re.fullmatch(pattern, text)), None)
    if found is None:
        raise ValueError(f"is not known; use {', '.join(filter(None, words))}")
    return found


def _number(name: str, text: str, sheet: Spreadsheet) -> float:
    if name in ANGLES:
        text = _SPACED_ANGLE.sub(r"\1°\2'\3", text)
    elif _THOUSANDS.fullmatch(text):
        text = text.replace(" " if " " in text else ",", "")
    if "+" in text[1:] or "°" in text:
        text = text.replace(",", ".")
    elif sheet.has_sure_decimal_comma:
        text = sheet.with_point(text).replace(",", ".")
    else:
        text = sheet.with_point(text)
    unit = "deg" if name in ANGLES else "%" if name == "grade" else "m"
    try:
        value = Quantity(unit, -math.inf, math.inf, chainage=name in CHAINAGES).read(text)
    except ValueError as error:
        raise ValueError(str(error).replace("give -inf to inf", "give a number in")) from None
    assert isinstance(value, float)
    if abs(value) > 1e9 and not name.endswith("radius"):
        raise ValueError("is out of range; check it for a slipped digit")
    return value
