import json
import re
import tomllib
from pathlib import Path

import pytest

from cadgen import InputError
from cadgen.geometry.traverse import Vertex, curves_of, fit_traverse, tangent_lengths
from tests.support import CONFIGS, check_of, point, solved

TIGHT = tomllib.loads((CONFIGS / "curve-tight.toml").read_text())
TABLE = json.loads(
    Path(__file__).with_name("curve_table.json").read_text()
)  # A published class II highway; x is north.


def motorway(speed=120, more=None, **mainline):
    return {"kind": "interchange", "mainline": {"speed": speed, "length": 900, **mainline}} | (more or {})


def blocked(result):
    return [stretch for lane in result["sight"] for stretch in lane["blocked"]]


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


@pytest.mark.parametrize("measure", ["chord", "arc"])
@pytest.mark.parametrize("case", ["lane_centre", "driver", "lane_edge"])
@pytest.mark.parametrize(("speed", "radius", "turn"), [(120, 1500, "right"), (100, 900, "left"), (80, 500, "right")])
def test_the_engine_agrees_with_the_closed_form_to_a_centimetre(speed, radius, turn, case, measure):
    result = solved(
        motorway(speed, {"sight": {"stopping": case, "measure": measure}}, radius=radius, turn=turn, length=500)
    )
    outer = "reverse" if turn == "right" else "forward"
    (stretch,) = next(lane for lane in result["sight"] if (lane["carriageway"], lane["lane"]) == (outer, 1))["blocked"]
    assert stretch["clear_offset"] == pytest.approx(result["clear_offset"][case], abs=0.01)


def test_sight_fails_just_below_the_least_radius_and_passes_just_above():
    assert [bool(blocked(solved(motorway(radius=radius)))) for radius in (2245, 2250)] == [True, False]


def test_the_end_of_the_road_is_not_a_blockage():
    assert solved(motorway(radius=3000, length=260))["status"] == "pass"
    short = solved(motorway(radius=3000, length=150))
    assert (blocked(short), check_of(short, "sight.stopping", "forward 1")["provided"]) == ([], None)


@pytest.mark.parametrize(("more", "radius"), [({}, 2250), ({"sight": {"stopping": "lane_edge"}}, 2650)])
def test_the_least_round_radius(more, radius):
    result = solved(motorway(more=more, radius="min"))
    assert (result["radius"], result["status"]) == (radius, "pass")


def test_the_least_radius_also_shows_every_lane_the_nose():
    exits = {"exits": [{"nose": 600}]}
    least = solved(motorway(100, exits, radius="min"))
    assert least["status"] == "pass" != solved(motorway(100, exits, radius=least["radius"] - 50))["status"]


def test_each_remedy_for_stopping_sight_works():
    site = motorway(radius=1900)
    remedies = " ".join(check_of(solved(site), "sight.stopping", "reverse 1")["remedies"])
    patterns = {
        "radius": r"radius to (\d+)",
        "barrier_offset": r"barrier_offset = ([\d.]+\d)",
        "marginal_strip": r"marginal_strip = ([\d.]+\d)",
    }
    for key, pattern in (patterns | {"speed": r"speed to (\d+)"}).items():
        assert blocked(solved(site | {"mainline": site["mainline"] | {key: re.search(pattern, remedies)[1]}})) == [], (
            key
        )


def test_each_remedy_for_a_hidden_nose_works():
    site = motorway(more={"exits": [{"nose": 600}]}, radius=2250)
    check = check_of(solved(site), "sight.exit")
    assert "disagrees" in check["message"]
    radius, depth = (float(re.search(r"[\d.]+", remedy)[0]) for remedy in check["remedies"][:2])
    for change in (
        {"radius": radius},
        {"roadside_offset": 0.25 + depth},
        {"roadside_barrier": False},
        {"widen": "auto"},
    ):
        assert check_of(solved(site | {"mainline": site["mainline"] | change}), "sight.exit")["status"] == "pass", (
            change
        )


def test_widening_is_tapered_and_clears_the_curve():
    tight, widened = solved(TIGHT), solved(TIGHT | {"mainline": TIGHT["mainline"] | {"widen": "auto"}})
    (widening,) = widened["widening"]
    assert (tight["status"], widened["status"], blocked(widened)) == ("fail", "warn", [])
    assert 0 <= widening["width"] - tight["clear_offset"]["driver"] < 0.1
    assert min(widening["tapers"]) >= 0.625 * 100 * widening["width"]


@pytest.mark.parametrize(("carriageway", "north"), [("forward", -13.85), ("reverse", 13.85)])
def test_the_nose_is_where_the_paper_has_it(carriageway, north):
    ramp = solved(motorway(more={"exits": [{"nose": "K0+450", "carriageway": carriageway}]}))["ramps"]["A"]
    assert (point(ramp["nose"]), ramp["speed_change"], ramp["taper"]) == pytest.approx((complex(450, north), 145, 100))


@pytest.mark.parametrize(
    ("site", "words"),
    [
        (
            motorway(more={"exits": [{"nose": 600}], "entries": [{"nose": 300}]}),
            r"entry B and exit A overlap.*further apart",
        ),
        (motorway(more={"exits": [{"nose": 100}]}), r"exit A takes -K0\+153.*move it by 153 m"),
        (motorway(radius=100), "round into itself"),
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
