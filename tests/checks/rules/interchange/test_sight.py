import math
import re

import pytest

from tests.support import blocked, check_of, solved
from tests.support.designs import box, expressway, straight


@pytest.mark.parametrize(("radius", "vehicle", "eye"), [(3000, "car", 1.2), (6500, "car", 1.2), (5000, "truck", 2.0)])
def test_sight_over_a_crest_is_the_closed_form(radius, vehicle, eye):
    profile = [
        {"chainage": 0, "height": 0},
        {"chainage": 500, "height": 20, "radius": radius},
        {"chainage": 1000, "height": 0},
    ]
    result = solved(straight(more={"sight": {"vehicle": vehicle}}, profile=profile))
    expected = math.sqrt(2 * radius) * (math.sqrt(eye) + math.sqrt(0.1))
    for lane in result["sight"]:
        assert lane["available"] == pytest.approx(expected, abs=0.5)
        assert {stretch["blocker"] for stretch in lane["blocked"]} == {"crest"}


@pytest.mark.parametrize(
    ("vehicle", "level", "downhill"), [("car", 160, 69.5 + (160 - 69.5) * 0.46 / 0.42), ("truck", 180, 195)]
)
def test_stopping_distance_grows_downhill_and_never_shrinks_uphill(vehicle, level, downhill):
    result = solved(
        straight(
            more={"sight": {"vehicle": vehicle}},
            profile=[{"chainage": 0, "height": 0}, {"chainage": 1000, "height": 40}],
        )
    )
    required = [check_of(result, "sight.stopping", f"{way} 1")["required"] for way in ("forward", "reverse")]
    assert required == pytest.approx([level, downhill])


@pytest.mark.parametrize(("height", "status"), [(None, "fail"), (0.8, "fail"), (0.2, "pass")])
def test_a_low_barrier_is_seen_over(height, status):
    result = solved(straight(radius=1200, length=500, **({"barrier_height": height} if height else {})))
    assert check_of(result, "sight.stopping", "reverse 1")["status"] == status


def test_an_obstacle_beside_a_mainline_is_named_and_marked():
    result = solved(
        straight(
            radius=400,
            length=500,
            roadside_barrier=False,
            more={"obstacles": [box(-110, 215, -80.5, 232, name="Rock")]},
        )
    )
    check = check_of(result, "sight.stopping", "forward 2")
    assert "Rock" in check["message"]
    assert "m2 of Rock" in check["remedies"][0]
    assert result["clear"][0]["area"] > 0


@pytest.mark.parametrize("measure", ["chord", "arc"])
@pytest.mark.parametrize("case", ["lane_centre", "driver", "lane_edge"])
@pytest.mark.parametrize(
    ("speed", "radius", "turn"),
    [
        (80, 500, "right"),
        *(pytest.param(*row, marks=pytest.mark.sweep) for row in [(120, 1500, "right"), (100, 900, "left")]),
    ],
)
def test_the_engine_agrees_with_the_closed_form_to_a_centimetre(speed, radius, turn, case, measure):
    result = solved(
        expressway(speed, {"sight": {"stopping": case, "measure": measure}}, radius=radius, turn=turn, length=500)
    )
    outer = "reverse" if turn == "right" else "forward"
    (stretch,) = next(lane for lane in result["sight"] if (lane["carriageway"], lane["lane"]) == (outer, 1))["blocked"]
    assert stretch["clear_offset"] == pytest.approx(result["clear_offset"][case], abs=0.01)


def test_sight_fails_just_below_the_least_radius_and_passes_just_above():
    assert [bool(blocked(solved(expressway(radius=radius)))) for radius in (2245, 2250)] == [True, False]


def test_the_end_of_the_road_is_not_a_blockage():
    assert solved(expressway(radius=3000, length=260))["status"] == "pass"
    short = solved(expressway(radius=3000, length=150))
    assert (blocked(short), check_of(short, "sight.stopping", "forward 1")["provided"]) == ([], None)


def test_each_remedy_for_stopping_sight_works():
    site = expressway(radius=1900)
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
    site = expressway(more={"exits": [{"nose": 600}]}, radius=2250)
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
