"""What each column of a road's table holds, by its English or Chinese heading. As in China, X is north."""

from __future__ import annotations

import re
from collections.abc import Mapping

from cadgen.config.text import plain

_NORTH = "north|northing|n|x|北|北坐标|纵坐标|[xn]坐标|坐标[xn]"
_EAST = "east|easting|e|y|东|东坐标|横坐标|[ye]坐标|坐标[ye]"
_CHAINAGE = "chainage|station|sta|ch|桩号|里程|里程桩号"
_BEARING = "bearing|azimuth|(切线|计算|走向)?方位角?"
_TURN = "turn|hand|side|direction|dir|rot|转向|偏向|方向|左右|转角方向"
_RADIUS = "radius|r|(平|圆|竖)?(曲线)?半径r?"
_SPIRAL = "(spiral|clothoid|transition)(length)?|l[sh]|缓和曲线长?度?(l[sh]?)?|缓长"
_TANGENT = "t|tangent(length)?|切线长?度?t?"
_PARAMETER = "a|parameter|(缓和曲线|回旋线?)?参数a?"
_EXTERNAL = "external|(外距|外矢距)e?"
_NAME = "name|id|point|element|j?d|pi|ip|v?pvi|vpi|(交点|变坡点|线元|点)(编?号|名称?)?|编号|名称"


def _ends(pattern: str, first: str, second: str) -> dict[str, str]:
    return {
        first: f"(第一|前|入|entry)({pattern})1?|({pattern})(1|in)",
        second: f"(第二|后|出|exit)({pattern})2?|({pattern})(2|out)",
    }


def _main_point(names: str) -> str:
    return f"({names})点?({_CHAINAGE})?"


_HEADINGS = {
    "points": {
        "name": _NAME,
        "north": f"(交点)?({_NORTH})",
        "east": f"(交点)?({_EAST})",
        "chainage": f"(交点|pi|jd)?({_CHAINAGE})",
        "radius": _RADIUS,
        "spiral": _SPIRAL,
        **_ends(_SPIRAL, "spiral_in", "spiral_out"),
        "parameter": _PARAMETER,
        **_ends(_PARAMETER, "parameter_in", "parameter_out"),
        "turn": _TURN,
        "deflection": "deflection|delta|angle|[αδ]|(转角|偏角)值?α?",
        "tangent": _TANGENT,
        **_ends(_TANGENT, "tangent_in", "tangent_out"),
        "curve": "l|(curve)?length|平?曲线总?长度?l?",
        "external": _EXTERNAL,
        "curve_start": _main_point("zh|zy|ts|pc|直缓|直圆|第一缓和曲线起点"),
        "arc_start": _main_point("hy|sc|缓圆|第一缓和曲线终点"),
        "middle": _main_point("qz|mc|曲中|曲线中点"),
        "arc_end": _main_point("yh|cs|圆缓|第二缓和曲线起点"),
        "curve_end": _main_point("hz|yz|st|pt|缓直|圆直|第二缓和曲线终点"),
    },
    "elements": {
        "name": _NAME,
        "type": "(element)?type|kind|(线元|曲线|线形)?类型|线[形型]",
        **{
            f"{end}{name}": f"({words}){'' if end else '?'}({pattern})"
            for end, words in (("", "start|起点|起始"), ("end_", "end|终点|终止"))
            for name, pattern in (("north", _NORTH), ("east", _EAST), ("chainage", _CHAINAGE), ("bearing", _BEARING))
        },
        "length": "length|len|l|(线元|曲线)?长度?l?",
        "radius": _RADIUS,
        "start_radius": f"(start|起点|起始)({_RADIUS})1?|radiusstart|r[1s]",
        "end_radius": f"(end|终点|终止)({_RADIUS})2?|radiusend|r[2e]",
        "parameter": _PARAMETER,
        "turn": _TURN,
    },
    "profile": {
        "name": _NAME,
        "chainage": f"(变坡点|pvi|vpi)?({_CHAINAGE})",
        "height": "(变坡点|设计|pvi|vpi)?(height|level|elevation|elev|h|z|高程|标高)",
        "radius": _RADIUS,
        "crest_radius": "凸形?(竖?曲线)?半径r?",
        "sag_radius": "凹形?(竖?曲线)?半径r?",
        "length": "l|(curve)?length|竖?曲线长度?l?",
        "tangent": _TANGENT,
        "external": f"e|{_EXTERNAL}",
        "grade": "grade|gradient|i|纵坡|坡度",
        "curve_start": f"bvc|pvc|(竖曲线)?起点({_CHAINAGE})?",
        "curve_end": f"evc|pvt|(竖曲线)?终点({_CHAINAGE})?",
    },
}
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]|/(m|km|mm|cm|ft|%|°)\s*$")
_OTHER_UNITS = re.compile(r"km|[cm]m|ft|feet|公里|千米|[厘毫]米|rad|弧度|gon|grad|‰|d+\.m+s+|度\.分秒")


def meaning(heading: str, table: str) -> str | None:
    """
    >>> [meaning(heading, "points") for heading in ("X 坐标（m）", "X (East)", "Ls1", "地面高程")]
    ['north', 'east', 'spiral_in', None]
    """
    text = plain(heading[:80]).lower()
    found = _named(_BRACKET.sub("", text), table)
    within = [_named(inner, table) for inner, _ in _BRACKET.findall(text) if inner.strip() not in ("x", "y")]
    axis = next((name for name in within if name in ("north", "east")), None)
    if found and axis and found.endswith(("north", "east")):
        return re.sub("north|east", axis, found)
    return found


def is_bare_axis(heading: str) -> bool:
    """Whether it says only X or Y, which other countries use the other way round."""
    text = plain(heading).lower()
    return bool(re.search("[xy]", text)) and not re.search(r"north|east|[北东纵横]|\b[ne]\b", text)


def other_unit(heading: str) -> str | None:
    """The unit that a heading names, if that is not metres, degrees or percent."""
    units = ("".join(found).strip() for found in _BRACKET.findall(plain(heading).lower()))
    return next(filter(_OTHER_UNITS.fullmatch, units), None)


def meanings(columns: Mapping[int, str], table: str) -> dict[int, str]:
    """Of the columns that have one. In a table of points, an E beside another easting is the external distance."""
    found = {index: name for index, heading in columns.items() if (name := meaning(heading, table))}
    eastings = [index for index, name in found.items() if name == "east"]
    bare = [index for index in eastings if _BRACKET.sub("", plain(columns[index])).strip().lower() == "e"]
    if table == "points" and len(eastings) > 1 and bare:
        found[bare[-1]] = "external"
    return found


def _named(text: str, table: str) -> str | None:
    word = re.sub(r"[\s_./-]", "", text)
    return next((name for name, pattern in _HEADINGS[table].items() if re.fullmatch(pattern, word)), None)
