import json
import re
from pathlib import Path

import pytest
import shapely

from cadgen import InputError
from cadgen.geometry import planar
from cadgen.geometry.curvature import curves_of
from cadgen.geometry.traverse import Vertex, fit_traverse, tangent_lengths
from cadgen.pipeline import assess, plan_of
from tests.support import design, point, solved
from tests.support.designs import expressway
from tests.support.findings import landxml
from tests.support.plans import shapes

TABLE = json.loads(Path(__file__).with_name("curve_table.json").read_text())
"""A published class II highway; x is north."""
TWO_WEAVES = {
    "entries": [{"nose": nose, "auxiliary_lane": True} for nose in (500, 1320)],
    "exits": [{"nose": nose} for nose in (1300, 2120)],
}


def test_a_published_curve_table_reproduces_to_two_millimetres():
    points = [
        {"north": p["x"], "east": p["y"]} | ({"radius": p["R"], "spiral": p["Ls"]} if "R" in p else {}) for p in TABLE
    ]
    found = solved({"kind": "interchange", "mainline": {"speed": 60, "points": points}})["alignment"]
    published = sorted(
        {0, TABLE[-1]["station"], *(p[name] for p in TABLE for name in ("ZH", "HY", "YH", "HZ") if name in p)}
    )
    assert [p["chainage"] for p in found["points"]] == pytest.approx(published, abs=0.002)
    assert abs(point(found["points"][-1]) - complex(TABLE[-1]["y"], TABLE[-1]["x"])) < 1e-6
    curves = curves_of(
        fit_traverse([Vertex(complex(p["y"], p["x"]), p.get("R", 0), p.get("Ls", 0), p.get("Ls", 0)) for p in TABLE])
    )
    for curve, row in zip(curves, TABLE[1:-1], strict=True):
        assert (tangent_lengths(curve)[0], curve.length) == pytest.approx((row["T"], row["L"]), abs=0.002)


def test_unequal_spirals_still_land_on_the_second_tangent():
    path = fit_traverse([Vertex(0j), Vertex(800 + 0j, 600, 80, 150), Vertex(1400 + 500j)])
    assert [round(e.length, 9) for e in path.elements if e.sharpness] == [80, 150]
    assert abs(path.last - (1400 + 500j)) < 1e-6


@pytest.mark.parametrize(("carriageway", "north"), [("forward", -13.85), ("reverse", 13.85)])
def test_the_nose_is_where_the_paper_has_it(carriageway, north):
    ramp = solved(expressway(more={"exits": [{"nose": "K0+450", "carriageway": carriageway}]}))["ramps"]["A"]
    assert (point(ramp["nose"]), ramp["speed_change"], ramp["taper"]) == pytest.approx((complex(450, north), 145, 100))


@pytest.mark.parametrize(
    ("site", "words"),
    [
        (
            expressway(more={"exits": [{"nose": 600}], "entries": [{"nose": 300}]}),
            r"entry B and exit A overlap.*further apart",
        ),
        (expressway(more={"exits": [{"nose": 100}]}), r"exit A takes -K0\+153.*move it by 153 m"),
        (expressway(length=2800, more=TWO_WEAVES), "exit A and entry D overlap.*further apart"),
        (expressway(radius=100), "round into itself"),
        (
            {
                "kind": "interchange",
                "mainline": {
                    "speed": 80,
                    "points": [
                        {"north": 0, "east": 0},
                        {"north": 0, "east": 200, "radius": 900},
                        {"north": 600, "east": 600},
                    ],
                },
            },
            r"points\[2\] needs .* more tangent",
        ),
    ],
)
def test_impossible_geometry_is_named(site, words):
    with pytest.raises(InputError, match=words):
        solved(site)


def test_a_diamond_of_no_given_length_grows_until_its_noses_can_be_seen():
    mainline = {"speed": 120, "radius": 5500, "turn": "left"}
    result = solved({"kind": "interchange", "layout": "diamond", "mainline": mainline, "crossroad": {"angle": 70}})
    assert result["alignment"]["length"] > 1600
    assert [check["status"] for check in result["checks"] if check["id"] == "sight.exit"] == ["pass", "pass"]


@pytest.mark.parametrize(("mainline", "ramp"), [(0.75, 3), (2, 0.5)])
def test_each_road_is_drawn_with_its_own_earth_shoulder(mainline, ramp):
    found = assess(design(expressway(more={"exits": [{"nose": 450, "earth_shoulder": ramp}]}, earth_shoulder=mainline)))
    earth = shapely.union_all(list(map(planar.line, shapes(plan_of(found), "shoulder"))))
    for name, width in (("", mainline), ("A", ramp)):
        road = found.measured.network.roads[name].road
        assert earth.distance(planar.spot(road.point(road.right.kerb, 100))) == pytest.approx(width, abs=0.01)
    outer = found.measured.network.roads["A"].road
    backs = [planar.spot(outer.point(outer.right.kerb, 100)), planar.spot(road_edge(found, 100))]
    assert any(all(line.dwithin(back, 3.01) for back in backs) for line in planar.polygons(earth.buffer(0.02)))


def road_edge(found, chainage):
    road = found.measured.network.main
    return road.point(road.right.kerb, chainage)


def test_a_mainline_that_is_level_at_the_sites_height_keeps_its_ground(tmp_path):
    file = tmp_path / landxml(tmp_path, [(800, 0, 0)], "<PVI>0 1</PVI><PVI>800 2</PVI>")
    ground = '<ProfSurf name="EG"><PntList2D>0 5 800 6</PntList2D></ProfSurf>'
    file.write_text(re.sub("<ProfAlign.*</ProfAlign>", ground, file.read_text(), flags=re.DOTALL))
    data = {"kind": "interchange", "site": {"height": 7}, "mainline": {"speed": 60, "landxml": file.name}}
    profile = assess(design(data, tmp_path)).measured.network.route.profile
    assert (profile.height(400), profile.ground) == (7, (((0, 5), (800, 6)),))
