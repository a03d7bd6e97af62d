import struct

import pytest
from ezdxf.render import forms
from ezdxf.xclip import XClip

import cadgen
from tests.support import check_of, design, solved
from tests.support.designs import TEE
from tests.support.surveys import HOUSE, ON_WALLS, judged, not_passing, on_survey, survey

BLOCKED = [("sight.clear", "S-E")]
CROSSED = [HOUSE[index] for index in (0, 1, 3, 2)]
BOX = forms.cube(center=False).scale(14, 13, 6).translate(20, -25)


def block(document, name="B", corners=HOUSE, **attributes):
    document.blocks.new(name).add_lwpolyline(corners, close=True, dxfattribs=attributes)
    return name


def grid_of_houses(model):
    name = block(model.doc, corners=[(x + 100, y) for x, y in HOUSE])
    model.add_blockref(name, (0, 0), ON_WALLS).grid(size=(1, 2), spacing=(1, -100))


def polygon_mesh(model):
    mesh = model.add_polymesh((2, 2), ON_WALLS)
    for index, corner in enumerate(CROSSED):
        mesh.set_mesh_vertex(divmod(index, 2), corner)


def wide_wall(model):
    model.add_lwpolyline([(20, -18.5), (34, -18.5)], dxfattribs=ON_WALLS | {"const_width": 13})


MIRRORED = ON_WALLS | {"extrusion": (0, 0, -1)}
SHOWN = {
    "hatch": lambda m: m.add_hatch(dxfattribs=ON_WALLS).paths.add_polyline_path(HOUSE),
    "mpolygon": lambda m: m.add_mpolygon(dxfattribs=ON_WALLS).paths.add_polyline_path(HOUSE),
    "mline": lambda m: m.add_mline(HOUSE, close=True, dxfattribs=ON_WALLS | {"scale_factor": 0.001}),
    "trace": lambda m: m.add_trace(CROSSED, ON_WALLS),
    "solid": lambda m: m.add_solid(CROSSED, ON_WALLS),
    "face": lambda m: m.add_3dface(HOUSE, ON_WALLS),
    "wipeout": lambda m: m.add_wipeout(HOUSE).dxf.set("layer", "WALLS"),
    "mesh": lambda m: BOX.render_mesh(m, ON_WALLS),
    "polyface": lambda m: BOX.render_polyface(m, ON_WALLS),
    "polygon mesh": polygon_mesh,
    "wide polyline": wide_wall,
    "mirrored": lambda m: m.add_lwpolyline([(-x, y) for x, y in HOUSE], close=True, dxfattribs=MIRRORED),
    "mirrored block": lambda m: m.add_blockref(block(m.doc, corners=[(-x, y) for x, y in HOUSE]), (0, 0), MIRRORED),
    "array of blocks": grid_of_houses,
    "block of another layer": lambda m: m.add_blockref(block(m.doc, layer="SYMBOL"), (0, 0), ON_WALLS),
    "block on another layer": lambda m: m.add_blockref(block(m.doc, **ON_WALLS), (0, 0), {"layer": "X"}),
    "bound reference": lambda m: m.add_lwpolyline(HOUSE, close=True, dxfattribs={"layer": "old$0$Walls"}),
}


@pytest.fixture(scope="module")
def sight_past_the_house():
    typed = solved(TEE | {"obstacles": [{"points": [[y, x] for x, y in HOUSE]}]})
    return check_of(typed, "sight.clear", "S-E")["provided"]


@pytest.mark.parametrize("draw", SHOWN.values(), ids=SHOWN)
def test_whatever_cad_shows_as_a_house_blocks_sight_as_one(draw, sight_past_the_house, tmp_path):
    document = survey()
    draw(document.modelspace())
    result = judged(document, tmp_path)
    assert not_passing(result) == BLOCKED
    assert check_of(result, "sight.clear", "S-E")["provided"] == pytest.approx(sight_past_the_house, abs=0.02)


def nested(document, state, **inner):
    getattr(document.layers.add("OLD"), state)()
    document.blocks.new("OUTER").add_blockref(block(document, **inner), (0, 0), {"layer": "OLD"})
    document.modelspace().add_blockref("OUTER", (0, 0), ON_WALLS)


def clipped(document, window, *, inverted=False, enabled=True):
    clip = XClip(
        document.modelspace().add_blockref(
            block(document, corners=[(x / 2, y / 2) for x, y in HOUSE]), (0, 0), ON_WALLS | {"xscale": 2, "yscale": 2}
        )
    )
    clip.set_wcs_clipping_path(window)
    if inverted:
        clip.invert_clipping_path([(-99, -99), (99, 99)], ignore_acad_compatibility=True)
    if not enabled:
        clip.disable_clipping()


def spline_frame(document):
    curve = document.modelspace().add_polyline2d([(20, -90), (70, -60), (120, -12)], dxfattribs=ON_WALLS)
    curve.append_vertex(HOUSE[0], {"flags": 16})


ELSEWHERE, ROUND_IT = [(50, -90), (90, -50)], [(10, -40), (40, -5)]
HIDING = {
    "invisible": (lambda d: d.modelspace().add_lwpolyline(HOUSE, dxfattribs=ON_WALLS | {"invisible": 1}), []),
    "invisible insert": (lambda d: d.modelspace().add_blockref(block(d), (0, 0), ON_WALLS | {"invisible": 1}), []),
    "paper": (lambda d: d.paperspace().add_lwpolyline(HOUSE, dxfattribs=ON_WALLS), []),
    "frozen insert": (lambda d: nested(d, "freeze", **ON_WALLS), []),
    "insert off, its own layer on": (lambda d: nested(d, "off", **ON_WALLS), BLOCKED),
    "clipped away": (lambda d: clipped(d, ELSEWHERE), []),
    "clipped round": (lambda d: clipped(d, ROUND_IT), BLOCKED),
    "clipped through": (lambda d: clipped(d, [(10, -40), (27, -5)]), BLOCKED),
    "clip inverted": (lambda d: clipped(d, ROUND_IT, inverted=True), []),
    "clip off": (lambda d: clipped(d, ELSEWHERE, enabled=False), BLOCKED),
    "spline frame": (spline_frame, []),
    "edges of a face": (lambda d: d.modelspace().add_3dface(HOUSE, ON_WALLS | {"invisible_edges": 15}), []),
    "insert off": (lambda d: nested(d, "off"), []),
}


@pytest.mark.parametrize(("draw", "expected"), HIDING.values(), ids=HIDING)
def test_only_what_cad_hides_is_left_out(draw, expected, tmp_path):
    document = survey()
    draw(document)
    assert not_passing(judged(document, tmp_path)) == expected


def test_hidden_layers_are_not_in_the_underlay_and_a_repeated_fit_point_is(tmp_path):
    document = survey()
    for name, state in (("Mesh", "freeze"), ("Old", "off")):
        getattr(document.layers.add(name), state)()
        document.modelspace().add_line((-40, 40), (40, 30), {"layer": name.upper()})
    document.modelspace().add_spline([(90, 90), (90, 90), (99, 99), (110, 90)])
    assert not_passing(judged(document, tmp_path)) == []
    assert [round(line.bounds[0], 6) for line in design(on_survey(), tmp_path).surroundings.survey.lines] == [150, 90]


@pytest.mark.parametrize("kind", ["ACAD_PROXY_ENTITY", "TCH_WALL"])
def test_a_proxys_picture_is_read_and_the_proxy_still_reported(kind, tmp_path):
    line = struct.pack("<L", 4) + b"".join(struct.pack("<3d", x, y, 0) for x, y in HOUSE)
    picture = struct.pack("<4L", len(line) + 16, 1, len(line) + 8, 6) + line
    stored = f"92\n{len(picture)}\n310\n{picture.hex()}\n"
    body = f"100\nAcDbProxyEntity\n90\n498\n{stored}" if kind.startswith("ACAD") else f"{stored}100\nTDbWall\n"
    survey().saveas(tmp_path / "base.dxf")
    head, tail = (tmp_path / "base.dxf").read_text().split("ENTITIES\n")
    (tmp_path / "base.dxf").write_text(f"{head}ENTITIES\n0\n{kind}\n5\nFFF\n100\nAcDbEntity\n8\nWALLS\n{body}{tail}")
    assert not_passing(solved(on_survey(), tmp_path)) == [*BLOCKED, ("survey.unread", "WALLS")]


def bare_dxf(name, version, page):
    header = f"9\n$ACADVER\n1\n{version}\n" + (f"9\n$DWGCODEPAGE\n3\n{page}\n" if page else "")
    line = b"0\nLINE\n8\n" + name + b"\n10\n20\n20\n-12\n11\n20\n21\n-25\n"
    return (
        f"0\nSECTION\n2\nHEADER\n{header}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n".encode() + line + b"0\nENDSEC\n0\nEOF\n"
    )


@pytest.mark.parametrize(
    ("name", "codec", "version", "page"),
    [
        ("居民地", "gbk", "AC1009", None),
        ("居民地", "gbk", "AC1015", "GB2312"),
        ("居民地", "gbk", "AC1015", "ANSI_1252"),
        ("居民地", "gbk", "AC1027", "ANSI_936"),
        ("居民地", "utf-8", "AC1015", "ANSI_936"),
        ("围墙", "gbk", "AC1027", None),
        ("楼", "gbk", "AC1015", "ANSI_936"),
        ("建築物", "big5", "AC1015", "ANSI_950"),
        ("建築物", "big5", "AC1009", None),
        ("居民地", "dxfreplace", "AC1015", "ANSI_1252"),
        ("Gebäude", "cp1252", "AC1015", "ANSI_1252"),
        ("Größe", "cp1252", "AC1015", "ANSI_1252"),
        ("дом", "utf-8", "AC1027", "ANSI_1252"),
        ("дом", "cp1251", "AC1015", "ANSI_1251"),
    ],
)
def test_a_layers_name_is_read_in_the_encoding_that_it_really_has(name, codec, version, page, tmp_path):
    raw = name.encode("ascii", codec) if codec == "dxfreplace" else name.encode(codec)
    (tmp_path / "base.dxf").write_bytes(bare_dxf(raw, version, page).replace(b"\n", b"\r\n"))
    assert [obstacle.name for obstacle in design(on_survey(name), tmp_path).surroundings.obstacles] == [f"{name} #1"]


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_a_binary_survey_with_chinese_layers_is_drawn(version, tmp_path):
    document = survey(version)
    document.encoding = "gbk"
    document.modelspace().add_polyline2d(HOUSE, close=True, dxfattribs={"layer": "房屋"})
    document.saveas(tmp_path / "base.dxf", fmt="bin")
    assert "房屋 #1" in check_of(solved(on_survey("房屋"), tmp_path), "sight.clear", "S-E")["message"]


def test_a_config_is_not_garbled_by_an_encoding_that_only_happens_to_fit(tmp_path):
    text = 'kind = "intersection"\nmajor.speed = 60\nminor.speed = 30\ndrawing.title = "{}"\n'
    for title, codec in (("围墙", "gbk"), ("表通りバイパス", "cp932"), ("72°30 Gebäude", "utf-8")):
        (tmp_path / "site.toml").write_text(text.format(title), codec)
        assert cadgen.load(tmp_path / "site.toml").keys.drawing.title == title
