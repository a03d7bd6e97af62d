import csv
import io
import random

import numpy as np
import pytest
import shapely

from cadgen.drawing.paint import lay_paint
from cadgen.errors import InputError
from cadgen.geometry import planar
from cadgen.geometry.element import wrap
from cadgen.layouts.intersection.realigned.minor import centre_line
from cadgen.layouts.stagger.paint import mark_stagger
from cadgen.pipeline import assess, plan_of, render
from cadgen.results import results_of
from tests.support import design
from tests.support.designs import listed, staggered


def summary(data):
    return results_of(assess(design(data))).to_dict()


@pytest.mark.parametrize(
    ("keys", "hand", "minors"),
    [
        ({}, "left_right", ["N", "S"]),
        ({"angle": 145}, "right_left", ["S", "N"]),
        pytest.param({"angle": 35}, "left_right", ["N", "S"], marks=pytest.mark.sweep),
        pytest.param({"stagger_hand": "right_left"}, "right_left", ["S", "N"], marks=pytest.mark.sweep),
    ],
)
def test_the_hand_follows_the_skew_unless_it_is_typed(keys, hand, minors):
    found = summary(staggered(100, control="stop", **keys))
    assert found["stagger"] == {"spacing": 100, "hand": hand}
    assert [tee["centre"]["east"] for tee in found["junctions"].values()] == pytest.approx([-50, 50])
    assert [found["legs"][name]["junction"] for name in ("W", *minors, "E")] == ["J1", "J1", "J2", "J2"]
    assert [found["legs"][name]["realigned"]["angle"] for name in minors] == [90, 90]
    assert set(found["corners"]) == {"N-W", "E-N", "S-E", "W-S"}


def test_crossing_traffic_turns_at_both_tees():
    given = {"W": (1, 200, 2), "N": (4, 8, 16), "E": (32, 400, 64), "S": (3, 50, 7)}
    legs = [{"name": n, "flows": dict(zip(("left", "through", "right"), f, strict=True))} for n, f in given.items()]
    first, second = (tee.study for tee in assess(design(staggered(60, legs=legs))).measured.junctions)

    def flows(study):
        return {one.name: [one.flow(move) for move in "LTR"] for one in study.traffic.approaches}

    assert flows(first) == {"W": [1, 202, 0], "N": [12, 0, 16], "E": [0, 403, 114]}
    assert flows(second) == {"W": [0, 204, 10], "S": [53, 0, 7], "E": [32, 464, 0]}


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (staggered(shape="tee"), "has 3 legs"),
        (listed(90, 270, 180, 330, 30, stagger=60), "has 5 legs"),
        (staggered(waiting_bay={}), "waiting_bay"),
        (listed(90, 270, 150, 210, stagger=60), "one minor leg on each side"),
        (listed(90, 250, 180, 0, stagger=60), "one line, profile"),
        (staggered(legs=[{"name": "E", "lanes": 2}]), "cross-section"),
        (staggered(legs=[{"name": "S", "lanes_in": 0}]), "one-way"),
        (staggered(minor={"lane_use": ["LTR"]}), "lane_use"),
        (staggered(angle="min"), "cross now"),
        (staggered(-60), "stagger"),
        (listed(90, 270, 180, 0, stagger_hand="left_right"), "needs stagger"),
    ],
)
def test_what_two_tees_cannot_stand_for_is_refused(data, reason):
    with pytest.raises(InputError, match=reason):
        assess(design(data))


@pytest.mark.sweep
def test_the_major_road_is_set_out_as_one_with_the_widths_that_are_drawn():
    major = {"left_lanes": 1, "right_lanes": 1, "radius": 900, "grade": 1}
    data = staggered(major=major, minor={"grade": 1}, angle=50, control="stop", levels={}, site={"chainage": 1000})
    assessment = assess(design(data | {"drawing": {"language": "zh"}}))
    roads, stagger = plan_of(assessment).roads, assessment.measured.stagger
    assert [[part.way.name for part in course.parts] for course in roads.joined] == [["W", "E"], ["S"], ["N"]]
    assert [mark.chainage for mark in roads.joined[0].landmarks] == [1000 + h.tee.along for h in stagger.halves]
    for part in roads.joined[0].parts:
        road = part.way.levels.road
        for at in np.arange(0, part.way.span[1], 3.0):
            if abs(at - stagger.spacing / 2) > 40:
                assert all(
                    stagger.outline.exterior.distance(planar.spot(road.point(s.kerb, at))) < 0.01 for s in road.sides
                )
    files = render(assessment, ("csv", "landxml", "html")).files
    text = {name.partition("-")[2] or name.rpartition(".")[2]: data for name, data in files.items()}
    assert {row["Road"] for row in csv.DictReader(io.StringIO(text["stations.csv"].decode("utf-8-sig")))} == {*"NESW"}
    assert b"J1-O" in text["points.csv"]
    assert b"J2-O" in text["points.csv"]
    assert text["xml"].count(b"<Surface ") == 2


def random_site(seed):
    pick = random.Random(seed).choice
    major = {"speed": pick([40, 60, 80]), "lanes": pick([1, 1, 2]), "median": pick([0, 0, 3])}
    major |= {"left_lanes": pick([0, 1]), "right_lanes": pick([0, 0, 1])}
    major |= pick([{}, {"radius": pick([700, 1500]), "turn": pick(["left", "right"])}])
    keys = {"angle": pick([35, 55, 90, 120, 145]), "control": pick(["yield", "stop", "signal"])}
    keys |= pick([{}, {"stagger_hand": pick(["left_right", "right_left"])}]) if keys["angle"] == 90 else {}
    keys |= pick([{}, {"traffic": {"major": 300, "minor": 80, "left_share": 10, "right_share": 10}}])
    return staggered(major=major, minor={"speed": pick([20, 30, 40])}, site={"bearing": pick(range(360))}, **keys)


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(20))
def test_any_least_stagger_is_one_sound_pavement(seed):
    data = random_site(seed)
    assessment = assess(design(data))
    stagger = assessment.measured.stagger
    assert [(c.id, c.subject) for c in assessment.checks if c.status == "fail"] == []
    closer = assess(design(data | {"stagger": stagger.spacing - 5})).checks
    assert any(check.id.startswith("stagger.") and check.status == "fail" for check in closer)

    for kerb in (*(kerb for _, kerb in stagger.kerbs), *stagger.medians):
        for one, other in zip(kerb.elements, kerb.elements[1:], strict=False):
            assert abs(one.end - other.start) < 0.005
            assert abs(wrap(one.heading_at(one.length) - other.heading)) < 0.002
    tees = shapely.union_all([tee.surface.pavement for tee in assessment.measured.junctions])
    assert tees.symmetric_difference(stagger.pavement).buffer(-0.01).is_empty
    paint = shapely.union_all([fill.area for fill in lay_paint(mark_stagger(stagger), assessment.design.standard)])
    assert paint.difference(stagger.pavement.buffer(0.01)).area < 0.01
    for half in stagger.halves:
        end = half.minor.axis.point(half.length(half.minor))
        assert abs(centre_line(half.minor.spec.realigned.was).project(end)[1]) < 0.01
