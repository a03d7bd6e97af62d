import csv

import pytest

import cadgen
from cadgen.config.site.landxml import read_alignment
from tests.support import check_of, design, solved
from tests.support.designs import TEE, straight
from tests.support.readback import Readback
from tests.support.surveys import not_passing

LINE = "<Line><Start>0 0</Start><End>0 800</End></Line>"
ROAD = {"speed": 80, "landxml": "road.xml"}
GROUND = '<ProfSurf name="Terrain"><PntList2D>0 5 800 6</PntList2D></ProfSurf>'


def rising(name, grade, state="", middle=""):
    marked = f' state="{state}"' if state else ""
    return f'<ProfAlign name="{name}"{marked}><PVI>0 0</PVI>{middle}<PVI>800 {8 * grade}</PVI></ProfAlign>'


def write(folder, *profiles, geometry=LINE, within="", beside="", attributes="", head="", codec="utf-8"):
    profile = f"<Profile>{''.join(profiles)}</Profile>" if profiles else ""
    body = f'<Alignment name="G1" {attributes}><CoordGeom>{geometry}</CoordGeom>{profile}{within}</Alignment>'
    text = f"{head}<LandXML><Units><Metric/></Units>{beside}<Alignments>{body}</Alignments></LandXML>"
    (folder / "road.xml").write_text(text, codec)


def checked(folder, **keys):
    return solved({"kind": "interchange", "mainline": ROAD | keys}, folder)


@pytest.mark.parametrize(
    ("profiles", "keys", "used", "status"),
    [
        ([rising("A", 1, "existing"), rising("B", 2, "proposed"), rising("C", 3)], {}, "B", "pass"),
        ([rising("地面线", 1), rising("B", 2), GROUND], {}, "B", "pass"),
        ([rising("EG_1", 1), rising("Finished ground", 2)], {}, "Finished ground", "pass"),
        ([rising("A", 2), rising("B", 1)], {}, "A", "warn"),
        ([rising("A", 1), rising("Design", 2)], {}, "Design", "warn"),
        ([rising("A", 2, "proposed"), rising("B", 1, "proposed")], {}, "A", "warn"),
        ([rising("A", 2, "existing")], {}, "A", "warn"),
        (['<ProfAlign name="Empty"/>', rising("B", 2)], {}, "B", "pass"),
        ([rising("A", 1, "proposed"), rising("Old", 2, "existing")], {"profile_name": "old"}, "Old", "pass"),
    ],
)
def test_the_design_profile_is_used_and_named_and_a_guess_warns(profiles, keys, used, status, tmp_path):
    write(tmp_path, *profiles)
    result = checked(tmp_path, **keys)
    found = check_of(result, "landxml.profile")
    assert (found["subject"], found["status"]) == (f"mainline ({used})", status)
    assert check_of(result, "profile.grade")["provided"] == pytest.approx(2)
    assert read_alignment(tmp_path / "road.xml", None, keys.get("profile_name")).profile.name == used


def test_a_file_with_only_the_ground_says_so(tmp_path):
    write(tmp_path, GROUND)
    assert not_passing(checked(tmp_path)) == [("landxml.profile", "mainline")]


@pytest.mark.parametrize(
    ("name", "words"), [("C", 'not a profile of the alignment; use one of "A"'), ("Terrain", "ground")]
)
def test_a_name_that_is_no_design_profile_is_refused(name, words, tmp_path):
    write(tmp_path, rising("A", 1), GROUND)
    with pytest.raises(cadgen.InputError, match=words):
        checked(tmp_path, profile_name=name)
    with pytest.raises(cadgen.InputError, match="profile_name needs a file"):
        solved(straight(profile_name=name))


def test_a_typed_profile_or_grade_leaves_the_files_unread(tmp_path):
    write(tmp_path, rising("A", 1, middle="<PVI>5 900</PVI><Wave/>"))
    typed = checked(tmp_path, profile=[{"chainage": 0, "height": 0}, {"chainage": 800, "height": 12}])
    assert (typed["status"], check_of(typed, "profile.grade")["provided"]) == ("pass", pytest.approx(1.5))
    junction = solved(TEE | {"major": ROAD | {"grade": 1}, "site": {"chainage": 400}}, tmp_path)
    assert "typed in the config" in check_of(junction, "landxml.profile")["message"]


def test_a_circular_crest_keeps_its_radius(tmp_path):
    write(tmp_path, rising("A", 0, middle='<CircCurve length="179.946" radius="-3000">400 12</CircCurve>'))
    assert check_of(checked(tmp_path), "profile.crest")["provided"] == pytest.approx(3000, abs=1e-6)


ENDS = "<Start>0 800</Start><Center>-2000 800</Center><End>-39.866844 1197.338662</End>"
ARC = '<Curve rot="cw" radius="{}">' + ENDS + "</Curve>"


@pytest.mark.parametrize(
    ("profiles", "parts", "words"),
    [
        ([], {"within": "<Superelevation/><CrossSects/>"}, "Superelevation is not read. Its CrossSects"),
        ([], {"attributes": 'length="950"'}, "950.000 m, but its elements make 800.000"),
        ([], {"geometry": LINE + ARC.format(2500)}, "2500.000 m, but its points make 2000.000"),
        ([], {"geometry": LINE + ARC.format('2000" staStart="900')}, "900.000, with no station equation"),
        ([rising("A", 1, middle="<PVI>400 4</PVI><PVI>400 5</PVI>")], {}, "step of 1.000 m at 400.000"),
        ([rising("A", 0, middle='<CircCurve length="300" radius="90000">400 1</CircCurve>')], {}, "shorter"),
        (['<ProfAlign><PVI>0 0</PVI><ParaCurve length="50">800 8</ParaCurve></ProfAlign>'], {}, "at an end"),
    ],
)
def test_what_is_not_taken_as_written_is_said(profiles, parts, words, tmp_path):
    write(tmp_path, *profiles, **parts)
    found = check_of(checked(tmp_path), "landxml.unread")
    assert found["status"] == "warn"
    assert words in found["message"]


def test_a_file_that_agrees_with_itself_passes_and_lists_its_surfaces(tmp_path):
    write(tmp_path, geometry=LINE + ARC.format('2000" staStart="800'), attributes='length="1200"', beside="<Surfaces/>")
    found = check_of(checked(tmp_path), "landxml.unread")
    assert (found["status"], "Surfaces" in found["message"]) == ("pass", True)


@pytest.mark.parametrize("length", ['length="314.159"', ""])
def test_a_closed_circle_is_called_one(length, tmp_path):
    write(tmp_path, geometry=f'<Curve rot="cw" {length}><Start>0 50</Start><Center>0 0</Center><End>0 50</End></Curve>')
    with pytest.raises(cadgen.InputError, match=r"closed circle \(314.159 m\)"):
        checked(tmp_path)


@pytest.mark.parametrize(
    ("declared", "codec", "name"),
    [
        ("Shift_JIS", "cp932", "計画①"),
        ("Windows-31J", "cp932", "計画"),
        ("Big5", "cp950", "設計恒"),
        ("EUC-KR", "cp949", "계획똠"),
        ("GB2312", "utf-8", "设计线"),
        ("ISO-8859-1", "cp1252", "Höhe – 1"),
        ("ISO-8859-1", "cp1252", "Päätie"),
        ("ANSI", "gbk", "设计线"),
    ],
)
def test_an_encoding_is_read_as_windows_writes_it(declared, codec, name, tmp_path):
    write(tmp_path, rising(name, 1), head=f'<?xml version="1.0" encoding="{declared}"?>', codec=codec)
    assert read_alignment(tmp_path / "road.xml", None).profile.name == name


def test_a_chainages_prefix_is_kept_on_every_sheet_and_schedule(tmp_path):
    site = straight(more={"site": {"chainage": "zk0+000"}, "exits": [{"nose": "K0+500"}]})
    files = cadgen.build(design(site), tmp_path, formats=["csv"])
    words = [word for file in files if file.suffix == ".dxf" for word in Readback(file).words]
    words += [row[1] for row in csv.reader((tmp_path / "site-points.csv").read_text("utf-8-sig").splitlines())]
    assert {part.partition("K0+")[0] for word in words for part in word.split() if "K0+" in part} == {"Z", "A"}
    cadgen.build(design(TEE | {"site": {"chainage": "YK3+020"}}), tmp_path, formats=["csv"])
    assert "YK3+020.000" in (tmp_path / "site-points.csv").read_text("utf-8-sig")


def test_a_nose_on_another_lines_chainage_warns():
    def with_nose(nose):
        return solved(straight(more={"site": {"chainage": "ZK2+000"}, "exits": [{"nose": nose}]}))

    assert ("chainage.prefix", "exits[1].nose") in not_passing(with_nose("YK2+500"))
    assert "chainage.prefix" not in {check["id"] for check in with_nose("ZK2+500")["checks"]}
