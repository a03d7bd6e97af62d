import shutil
import tomllib

import pytest
from jsonschema import Draft202012Validator

import cadgen
from cadgen.config.design import json_schema
from cadgen.config.source import read_source
from cadgen.library.records import fingerprint
from tests.support import CONFIGS, design
from tests.support.alignments import faults_of, mainline, route_of

POINTS = "X,Y,R,Ls\n1000,2000,,\n1000,2500.5,600,80\n800,3000,,\n"
ELEMENTS = "length,start radius,end radius,turn\n100.5,,,\n60,inf,300,L\n50,300,300,L\n40,300,150,L\n30,150,150,L\n"


def road(folder, table, text, encoding="utf-8"):
    (folder / "road.csv").write_bytes(text.encode(encoding))
    return mainline(**{table: "road.csv"})


def shape(folder, table, *text):
    path = route_of(road(folder, table, *text), folder)[0].path
    return [path.length, path.last - path.first]


def doubts(folder, table, text):
    (reading,) = design(road(folder, table, text), folder).surroundings.readings.values()
    return [doubt.text() for doubt in reading.doubts]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gbk", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "曲线表\r\n\r\n交点号,北坐标（m）,东坐标（m）,半径,缓和曲线长,备注\r\nBP,1000,2000,0,0,起点\r\n,,,,,\r\n"
        "JD1,1000,2500.5,600,80,\r\nEP,800,3000,0,0,\r\n合计,,,,,\r\n",
        "交点号,交点坐标,,半径,Ls1,Ls2\n,N(X),E(Y),,,\nBP,1000,2000\nJD1,1000,2500.5,-600,80,80\nEP,800,3000\n",
        "N;E;Radius [m];Spiral\n-;-;m;m\n1000;2000\n1000;2500,5;600;80\n800;3000\n",
        "X (East)\tY (North)\tR\tA\n2000\t1000\n2500,500\t1000\t600\t219,0890230\n3000\t800\n",
        'north,east,radius,spiral\n"1,000.0",2000\n1000,"2,500.50",600 m,80\n800,3000,-,-\n',
    ],
)
def test_points_are_read_however_they_were_saved(text, encoding, tmp_path):
    assert shape(tmp_path, "points", text, encoding) == pytest.approx(shape(tmp_path, "points", POINTS))


@pytest.mark.parametrize(
    "text",
    [
        "线元类型,长度,起点半径,终点半径,转向\n直线,100.5,∞,∞,\n缓和曲线,60,∞,300,左\n圆曲线,50,300,300,左偏\n"
        "卵形曲线,40,300,150,左\n圆曲线,30,150,150,-1\n",
        "L,R1,R2\n100.5,0,0\n60,1e30,-300\n50,-300,-300\n40,-300,-150\n30,-150,-150\n",
        "L,R,R1,R2,turn\n100.5,0,0,0,0\n60,0,0,300,L\n50,300,0,0,L\n40,0,300,150,L\n30,150,,,L\n",
        "桩号;X;Y;方位角;起点半径;终点半径;转向\nAK1+000;5;5;90°00'00,0\";;;\nAK1+100,5;5;105,5;90-00-00;;300;左\n"
        "AK1+160,5;;;;300;300;左\nAK1+210,5;;;;300;150;左\nAK1+250,5;;;;150;150;左\nAK1+280,5;;;;;;\n",
    ],
)
def test_elements_are_read_however_they_were_listed(text, tmp_path):
    assert shape(tmp_path, "elements", text) == pytest.approx(shape(tmp_path, "elements", ELEMENTS))
    assert doubts(tmp_path, "elements", text) == []


@pytest.mark.parametrize(
    ("table", "text", "line", "words"),
    [
        ("points", "p;q\n1;2\n", 1, "no header was found"),
        ("points", "X,R\n1,2\n", 1, "no column gives the east"),
        ("points", "X,Y\n", 1, "no row under the header"),
        ("points", "X,Y,north\n1,2,3\n", 1, "both give the north"),
        ("points", "X (ft),Y\n1,2\n", 1, "is in ft"),
        ("points", POINTS.replace("600", "6OO"), 3, 'R = "6OO" has the unit'),
        ("points", POINTS.replace("600", "6"), 3, "radius = 6.0 is out of range"),
        ("points", POINTS.replace("600,80", ","), 3, "radius is missing"),
        ("points", POINTS.replace("600", "6000"), 3, "more tangent"),
        ("points", POINTS.replace("2500.5", "2500,5"), 3, "has no column above it"),
        ("points", "X,Y\n" + "1,2\n" * 301, 302, "over the limit of 300"),
        ("points", "X,Y\n" + " " * 2**20, 1, "over the limit of 1 MB"),
        (
            "elements",
            "Title\n" + ELEMENTS.replace("50,300,300", "50,310,310"),
            5,
            "[3] at K0+160.500 starts at a radius",
        ),
        ("elements", "type,L,R,turn\nspiral,60,300,L\n", 2, "by its radii it is arc"),
        ("elements", "L,R,turn\n60,-300,R\n", 2, "turns both ways"),
        ("elements", "L,R,turn\n60,,L\n", 2, "a turn but no radius"),
        ("elements", "L,R\n60,300\n", 2, "which way it turns"),
        (
            "profile",
            "桩号,高程,半径\n0,0\nK0+400,9,9000\nK0+500,5,9000\n1200,9\n",
            4,
            "K0+500.000 and the point before",
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_names_the_csv_and_its_line(table, text, line, words, tmp_path):
    (tmp_path / "site.toml").write_text(f'kind = "interchange"\n[mainline]\nspeed = 60\n{table} = "road.csv"\n')
    road(tmp_path, table, text)
    with pytest.raises(cadgen.InputError) as refusal:
        cadgen.build(cadgen.load(tmp_path / "site.toml"), tmp_path / "out")
    fault = refusal.value.faults[0]
    assert (fault.file, fault.line) == (str(tmp_path / "road.csv"), line)
    assert words in fault.message


def test_a_missing_file_is_one_fault_at_its_key(tmp_path):
    (fault,) = faults_of(mainline(elements="none.csv", start={"chainage": 5}), tmp_path)
    assert fault.key == ("mainline", "elements")


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("points", "N,E,R,E\n0,0\n0,500,100,41.421\n500,500\n", None),
        ("points", "X,Y,R,T,L,转角\n0,0\n0,500,100,100,157.08,左90°00′00″\n500,500\n", None),
        ("points", "X,Y,R,T\n0,0\n0,500,100,101\n500,500\n", "Line 3 gives T as 101.000, but it works out at 100.000"),
        ("points", "X,Y,R,转向\n0,0\n0,500,100,右\n500,500\n", "X and Y may be swapped"),
        ("points", "X,Y,桩号\n0,0,K1+000\n0,500,K1+520\n", "桩号 as 1520.000"),
        ("points", "X,Y,超高,#mine,empty\n0,0,2,a\n0,500,2,b\n", "These columns are not read: 超高."),
        ("elements", "length,chainage\n100,0\n100,120\n", "Line 3 gives chainage as 120.000"),
        ("elements", "length,X,Y,bearing\n100,0,0,0\n,101,0,0\n", "as 101.000"),
        ("profile", "station,level,R,L,T,E,grade (%)\n0,0,,,,,2\n500,10,-5000,200,100,1,-2\n1000,0\n", None),
        ("profile", "station,level,R,L\n0,0\n500,10,5000,150\n1000,0\n", "gives L as 150.000"),
    ],
)
def test_what_a_table_states_is_verified(table, text, words, tmp_path):
    assert [words in doubt for doubt in doubts(tmp_path, table, text)] == ([True] if words else [])


def test_a_changed_table_warns_and_rebuilds_a_library(tmp_path):
    for file in CONFIGS.glob("from-tables*"):
        shutil.copy2(file, tmp_path)
    config, table = tmp_path / "from-tables.toml", tmp_path / "from-tables-plan.csv"
    before = fingerprint(read_source(config), ())
    table.write_text(table.read_text("utf-8").replace(",700,", ",710,"), "utf-8")
    assert fingerprint(read_source(config), ()) != before
    checks = cadgen.check(cadgen.load(config)).to_dict()["checks"]
    found = {check["subject"]: check["status"] for check in checks if check["id"] == "table.unread"}
    assert found == {"major.points": "warn", "major.profile": "pass"}


def test_a_build_never_overwrites_the_table_that_it_reads(tmp_path):
    table = tmp_path / "site-points.csv"
    table.write_text("X,Y\n0,0\n0,200\n")
    with pytest.raises(cadgen.InputError, match="would overwrite"):
        cadgen.build(design(mainline(points=table.name), tmp_path), tmp_path, formats=["csv"])
    assert [file.read_text() for file in tmp_path.iterdir()] == ["X,Y\n0,0\n0,200\n"]


def test_the_schema_takes_a_file_for_each_table():
    text = 'kind = "interchange"\nmainline = { speed = 60, points = "a.csv", profile = "b.csv" }\n'
    data = tomllib.loads(text + 'exits = [{ nose = 500, elements = "c.csv" }]')
    assert Draft202012Validator(json_schema()).is_valid(data)
