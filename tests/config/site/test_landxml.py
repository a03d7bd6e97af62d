import math
import re
import tomllib
from xml.etree import ElementTree

import pytest

import cadgen
from cadgen.config.site.landxml import read_alignment
from cadgen.geometry.chainage import written
from tests.support import CONFIGS, OUTSIDE_DATA, check_of, design, needs_outside_data, point, solved, statuses
from tests.support.plans import assert_sound

LINE = "<Line><Start>0 0</Start><End>0 500</End></Line>"
CURVE = '<Curve rot="cw"><Start>0 500</Start><Center>-2000 500</Center><End>-39.866844 897.338662</End></Curve>'


def landxml(geometry=LINE + CURVE, after="", names=("A",), units='<Metric linearUnit="meter"/>', head=""):
    body = "".join(
        f'<Alignment name="{name}" staStart="100"><CoordGeom>{geometry}</CoordGeom>{after}</Alignment>'
        for name in names
    )
    return f'{head}<LandXML xmlns="urn:any"><Units>{units}</Units><Alignments>{body}</Alignments></LandXML>'


def mainline(tmp_path, text, encoding="utf-8", more=None, **keys):
    (tmp_path / "route.xml").write_text(text, encoding=encoding)
    return solved(
        {"kind": "interchange", "mainline": {"speed": 80, "landxml": "route.xml", **keys}} | (more or {}), tmp_path
    )


@needs_outside_data
@pytest.mark.parametrize("file", sorted(OUTSIDE_DATA.glob("landxml/*.xml")), ids=lambda path: path.stem)
def test_real_files_are_read_to_a_millimetre(file):
    site = {"kind": "interchange", "mainline": {"speed": 60, "landxml": str(file)}}
    if b"AlignPIs" in file.read_bytes():
        with pytest.raises(cadgen.InputError, match="intersection points only"):
            solved(site)
        return
    root = ElementTree.parse(file).getroot()
    metres = {"meter": 1, "foot": 0.3048, "USSurveyFoot": 1200 / 3937}[root.find("{*}Units/*").get("linearUnit")]
    ends = [
        complex(*map(float, end.text.split()[1::-1])) * metres
        for end in root.iterfind(".//{*}Alignment/{*}CoordGeom/*/{*}End")
    ]
    assert [element.end for element in read_alignment(file, None).path.elements] == pytest.approx(ends, abs=0.001)
    assert [point(p) for p in solved(site)["alignment"]["points"][1:]] == pytest.approx(ends, abs=0.001)


@pytest.mark.sweep
def test_an_export_reads_back_the_same(tmp_path):
    data = tomllib.loads((CONFIGS / "route.toml").read_text()) | {
        "exits": [{"nose": "K21+300"}],
        "entries": [{"nose": "K20+700", "carriageway": "reverse"}],
    }
    cadgen.build(design(data), tmp_path, formats=["landxml"])
    kept = {key: value for key, value in data["mainline"].items() if key not in ("points", "profile")}
    again = {"kind": "interchange", "mainline": kept | {"landxml": "site.xml", "alignment": "mainline"}}
    again |= {
        kind: [data[kind][0] | {"landxml": "site.xml", "alignment": f"ramp {name}"}]
        for kind, name in (("exits", "A"), ("entries", "B"))
    }
    one, other = solved(data), solved(again, tmp_path)
    for first, second in ((one, other), *((one["ramps"][name], other["ramps"][name]) for name in "AB")):
        for a, b in zip(first["alignment"]["points"], second["alignment"]["points"], strict=True):
            assert a == pytest.approx(b, abs=1e-4)
    same = [check for check in other["checks"] if check["id"] != "landxml.profile"]
    assert statuses(other, "landxml.profile") == {"pass"}
    assert [c["provided"] for c in one["checks"]] == pytest.approx([c["provided"] for c in same], abs=0.02)


def test_a_ramp_that_misses_its_nose_is_tied_in_and_reported(tmp_path):
    data = {"kind": "interchange", "mainline": {"speed": 80}, "exits": [{"nose": 500}]}
    cadgen.build(design(data), tmp_path, formats=["landxml"])
    result = solved(data | {"exits": [{"nose": 505, "landxml": "site.xml", "alignment": "ramp A"}]}, tmp_path)
    assert (check_of(result, "ramp.tie_in")["status"], check_of(result, "ramp.tie_in")["provided"]) == (
        "warn",
        pytest.approx(0.25, abs=0.1),
    )


@pytest.mark.parametrize(("unit", "metres"), [("foot", 0.3048), ("USSurveyFoot", 1200 / 3937)])
def test_feet(tmp_path, unit, metres):
    found = mainline(tmp_path, landxml(units=f'<Imperial linearUnit="{unit}"/>'))["alignment"]
    assert (found["length"], found["points"][0]["chainage"]) == pytest.approx((900 * metres, 100 * metres), abs=1e-5)


def test_a_station_equation_renumbers_the_road_and_the_noses_typed_on_it(tmp_path):
    text = landxml(after='<StaEquation staInternal="300" staAhead="5000"/>')
    result = mainline(tmp_path, text, more={"exits": [{"nose": "K5+200"}]})
    assert [p["chainage"] for p in result["alignment"]["points"]] == pytest.approx([100, 5300, 5700], abs=1e-4)
    assert result["ramps"]["A"]["nose"]["east"] == pytest.approx(400)
    assert written(299, ((300, 5000),)) == 299
    with pytest.raises(cadgen.InputError, match="station equation"):
        mainline(tmp_path, text, more={"exits": [{"nose": 700}]})


@pytest.mark.parametrize(
    ("start", "end", "name", "size"), [("0 500", "52.264 997.261", "kink", 6), ("0.05 500", "0.05 900", "gap", 0.05)]
)
def test_small_kinks_and_gaps_are_reported_and_drawn_smooth(tmp_path, start, end, name, size):

    result = mainline(tmp_path, landxml(f"{LINE}<Line><Start>{start}</Start><End>{end}</End></Line>"))
    assert (check_of(result, f"alignment.{name}")["status"], check_of(result, f"alignment.{name}")["provided"]) == (
        "warn",
        pytest.approx(size, abs=1e-3),
    )
    assert_sound(design({"kind": "interchange", "mainline": {"speed": 80, "landxml": "route.xml"}}, tmp_path), parts=2)


def test_named_points_a_declared_code_page_and_an_unsymmetrical_curve(tmp_path):
    curve = '<UnsymParaCurve lengthIn="100" lengthOut="200">400 6</UnsymParaCurve>'
    profile = f"<Profile><ProfAlign><PVI>100 0</PVI>{curve}<PVI>1000 0</PVI></ProfAlign></Profile>"
    text = landxml(
        '<Line><Start pntRef="P"/><End>0 900</End></Line>',
        profile,
        ("主线", "匝道"),
        head='<?xml version="1.0" encoding="GB2312"?>',
    )
    (tmp_path / "route.xml").write_text(
        text.replace("<Alignments>", '<CgPoints><CgPoint name="P">0 0 5</CgPoint></CgPoints><Alignments>'), "gb2312"
    )
    found = read_alignment(tmp_path / "route.xml", "主线")
    assert (found.path.length, found.profile.height(400)) == pytest.approx((900, 6 - 0.03 * 100 * 200 / (2 * 300)))


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        (landxml(names="AB"), {}, 'several alignments; set alignment to one of "A", "B"'),
        (landxml(names="AB"), {"alignment": "C"}, 'called "C"; set alignment to one of "A", "B"'),
        (landxml(LINE + "<IrregularLine/>"), {}, "does not support: IrregularLine"),
        (landxml(LINE + '<Spiral spiType="bloss"/>'), {}, "does not support: bloss Spiral"),
        (landxml(LINE + "<Line><Start>9 500</Start><End>9 900</End></Line>"), {}, "gap of 9.000 m"),
        (landxml(names=["&a;"], head='<!DOCTYPE x [<!ENTITY a "aaaa">]>'), {}, "does not expand"),
        (landxml()[:-9], {}, "not well-formed"),
    ],
)
def test_refusals_name_the_cause(tmp_path, text, keys, words):
    with pytest.raises(cadgen.InputError, match=re.escape(words)):
        mainline(tmp_path, text, **keys)


def test_a_junction_stands_where_two_alignments_meet_and_follows_them(tmp_path):
    (tmp_path / "major.xml").write_text(landxml())
    (tmp_path / "minor.xml").write_text(landxml("<Line><Start>-300 700</Start><End>300 700</End></Line>"))
    site = {
        "kind": "intersection",
        "major": {"speed": 60, "landxml": "major.xml"},
        "minor": {"speed": 30, "landxml": "minor.xml"},
    }
    result = solved(site, tmp_path)
    assert point(result["centre"]) == pytest.approx(complex(700, math.sqrt(2000**2 - 200**2) - 2000), abs=1e-3)
    turned = math.degrees(math.asin(0.1))
    assert {name: leg["bearing"] % 360 for name, leg in result["legs"].items()} == pytest.approx(
        {"E": 90 + turned, "S": 180, "W": 270 + turned, "N": 0}, abs=1e-4
    )
    at_chainage = solved(site | {"minor": {"speed": 30}, "angle": 80, "site": {"chainage": "K0+400"}}, tmp_path)
    assert (point(at_chainage["centre"]), at_chainage["legs"]["S"]["bearing"]) == pytest.approx((300, 170))
