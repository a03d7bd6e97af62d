import re
from xml.etree import ElementTree

import numpy as np
import pytest

from cadgen.drawing.shapes import Stroke, Text
from cadgen.output.glyphs import filled
from cadgen.output.pens import Pens
from cadgen.output.svg import svg
from tests.support import design
from tests.support.designs import TEE

PLAIN, LINK = Pens({}), "{http://www.w3.org/1999/xlink}href"


def points_of(path):
    """Of all its curves."""
    curves = (re.findall(r"-?[\d.]+", curve) for curve in path.get("d").split("M")[1:])
    return np.concatenate([np.array(numbers, float).view(complex).cumsum() for numbers in curves])


def test_a_long_line_gathers_no_error():
    line = 10 + 20j + np.arange(3000) * (0.0149 + 0.0071j)
    picture = ElementTree.fromstring(svg([Stroke("ROAD-EDGE", tuple(line))], PLAIN, 100 + 100j, 5 + 5j))
    assert points_of(picture.find("{*}path")) == pytest.approx((line - 5 - 100j).conjugate(), abs=0.0075)


def test_reused_characters_stand_where_their_outlines_do():
    text = Text("ANNO-DIM", "R18 道路 R18", 40 + 30j, 5, angle=0.7)
    picture = ElementTree.fromstring(svg([text], PLAIN, 100 + 100j))
    drawn = {f"#{path.get('id')}": points_of(path) for path in picture.find("{*}defs")}
    line = picture.find("{*}g/{*}g")
    along, up, at = np.array(line.get("transform")[7:-1].split(), float).view(complex)
    points = np.concatenate([drawn[use.get(LINK)] + float(use.get("x")) for use in line])
    paper = (at + points.real * along + points.imag * up).conjugate() + 100j
    box = paper.real.min(), paper.imag.min(), paper.real.max(), paper.imag.max()
    assert (len(drawn), len(line)) == (5, 8)
    assert box == pytest.approx(filled(text, None).bounds, abs=0.015)


def test_the_pictures_of_a_page_draw_each_character_once():
    lettered = set()
    page = "".join(svg([Text("ANNO-DIM", text, 9j)], PLAIN, 20 + 20j, lettered=lettered) for text in ("AB", "BC"))
    assert re.findall(r'id="(\w+)"', page) == ["g41", "g42", "g43"]


def test_a_layer_of_no_weight_is_a_hairline_as_in_cad():
    pens = Pens.of(design(TEE | {"layers": {"ROAD-EDGE": {"weight": 0}}}))
    picture = ElementTree.fromstring(svg([Stroke("ROAD-EDGE", (0j, 9 + 9j))], pens, 20 + 20j))
    assert picture.find("{*}path").get("stroke-width") == "0.05"
