"""A realigned leg meets at its angle, suits its speed, and ends on the road that it left."""

import cmath
import csv
import io
import math
import random
import tomllib
from itertools import pairwise

import pytest

from cadgen.config.axes import sited_legs
from cadgen.config.edits import edited
from cadgen.errors import InputError
from cadgen.geometry.element import wrap
from cadgen.layouts.intersection.realigned.minor import centre_line
from cadgen.pipeline import assess, render
from cadgen.search.realign import ground_of
from cadgen.search.realign.siting import realign_leg
from tests.support import OUTSIDE_DATA, check_of, design, needs_outside_data, point, sampled, seeds, solved, statuses
from tests.support.designs import FAR, TEE, box, example, listed

SKEW = TEE | {"angle": 35}
CROSS = SKEW | {"shape": "cross"}
CLIMBING = [
    {"chainage": 0, "height": 90},
    {"chainage": 1050, "height": 101, "length": 300},
    {"chainage": 2000, "height": 96},
]


def bent(site, realign="min", **minor):
    return site | {"minor": site["minor"] | {"realign": realign} | minor}


def old_legs(data):
    made = design(data)
    return {
        leg.name: leg for leg in sited_legs(made.keys, made.standard, made.surroundings.alignments, made.keys.angle)
    }


def assert_sound(data):
    """Each leg is one tangent line from the centre, and ends on its old road."""
    assessment, old = assess(design(data)), old_legs(data)
    at = assessment.measured.junction
    for leg in at.junction.legs:
        line, end = centre_line(old[leg.name]), at.surface.lengths[leg.name]
        chainage, aside = line.project(leg.axis.point(end))
        assert chainage > 0
        assert abs(aside) < 0.01
        assert abs(wrap(leg.axis.heading(end) - line.heading(chainage))) < 1e-3
        assert abs(leg.axis.point(0) - at.junction.centre) < 1e-6
        for one, other in pairwise(centre_line(leg.spec).elements):
            assert abs(one.end - other.start) < 1e-5
            assert abs(wrap(one.heading_at(one.length) - other.heading)) < 1e-6
    judged = ("angle.code", "angle.vision", "alignment.radius", "alignment.spiral")
    assert [(c.id, c.subject) for c in assessment.checks if c.id in judged and c.status != "pass"] == []
    return assessment


def test_a_tee_slides_to_where_one_curve_will_do():
    result = solved(bent(SKEW))
    found, turn = result["legs"]["S"]["realigned"], math.radians(70 - 35)
    tangent = (65 + 25**2 / 24 / 65) * math.tan(turn / 2) + 25 / 2
    slide = (30 + tangent) * math.sin(turn) / math.sin(math.radians(35))
    assert point(result["centre"]) == pytest.approx(slide, abs=0.05)
    assert (found["angle"], found["radius"], found["length"]) == pytest.approx((70, 65, 30 + 65 * turn + 25))
    assert found["shift"] == pytest.approx(slide * math.sin(math.radians(35)), abs=0.05)
    assert 0 < found["new_land"] < found["removed"] < 6.5 * 150
    assert result["status"] == "pass"


def test_a_leg_that_passes_is_left_alone():
    assert solved(bent(TEE | {"angle": 80})) == solved(TEE | {"angle": 80})


def test_a_crossroads_runs_through_in_line():
    legs = solved(bent(CROSS, 80))["legs"]
    assert (legs["S"]["bearing"], legs["N"]["bearing"]) == pytest.approx((170, 350))


def test_the_centre_stays_for_a_leg_that_is_not_realigned():
    result = solved(CROSS | {"legs": [{"name": "S", "realign": "min"}]})
    assert (point(result["centre"]), result["legs"]["N"]["realigned"]) == (0, None)
    assert [check_of(result, "angle.code", leg)["status"] for leg in "SN"] == ["pass", "fail"]


@pytest.mark.sweep
def test_min_rises_until_the_driver_can_see_from_the_curve():
    fast = SKEW | {"major": {"speed": 80}, "minor": {"speed": 60}}
    result = solved(bent(fast))
    angle = result["legs"]["S"]["realigned"]["angle"]
    assert angle > 70
    assert statuses(result, "angle.vision") == statuses(result, "sight.field") == {"pass"}
    less = solved(bent(fast, angle - 1))
    assert statuses(less, "angle.vision") | statuses(less, "sight.field") != {"pass"}


def test_the_major_road_keeps_its_chainage_and_levels_and_the_leg_regains_its_own():
    site = SKEW | {"site": {"chainage": 1000}, "major": {"speed": 60, "profile": CLIMBING}}
    data = bent(site, grade=1)
    junction, old = assess(design(data)).measured.junction.junction, old_legs(data)
    east, south, west = (junction.leg(name).spec for name in "ESW")
    slide, tie = junction.centre.real, south.realigned
    assert east.stationing.centre == west.stationing.centre == pytest.approx(1000 + slide)
    assert west.profile.height(slide + 40) == pytest.approx(old["W"].profile.height(40))
    assert south.profile.height(0) == east.profile.height(0) == pytest.approx(old["E"].profile.height(slide))
    for beyond in (0, 50):
        assert south.profile.height(tie.tie + beyond) == pytest.approx(old["S"].profile.height(tie.old_tie + beyond))


@pytest.mark.sweep
def test_with_levels_the_leg_meets_the_major_roads_edge():
    result = solved(bent(SKEW | {"major": {"speed": 60, "grade": 1}, "levels": {}}, grade=-1))
    assert result["levels"]["legs"]["S"]["step"] == pytest.approx(0, abs=1e-6)
    assert result["status"] != "fail"


@pytest.mark.sweep
def test_it_keeps_clear_of_an_obstacle():
    barn = {"obstacles": [box(-22, 66, -14, 74, height=0.3)]}
    assert point(solved(bent(SKEW))["centre"]).real == pytest.approx(63, abs=2)
    result = solved(bent(SKEW | barn))
    assert statuses(result, "obstacle.pavement") == statuses(result, "angle.code") == {"pass"}


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (SKEW | {"major": {"speed": 60, "realign": 80}}, "leg E is on the major road"),
        (bent(SKEW, elements=[{"length": 60}]), "rejoin its old road within 60 m"),
        (bent(SKEW, profile=[{"chainage": 0, "height": 0}, {"chainage": 50, "height": 1}]), "lengthen the profile"),
        pytest.param(bent(listed(90, 270, 120, 150)), "deg from leg", marks=pytest.mark.sweep),
    ],
)
def test_what_cannot_be_built_is_refused(data, reason):
    with pytest.raises(InputError, match=reason):
        solved(data)


@pytest.mark.parametrize(
    ("data", "key"),
    [(SKEW, ("legs", "S", "realign")), (CROSS, ("minor", "realign")), (listed(90, 270, 130), ("legs", 2, "realign"))],
)
def test_the_first_remedy_for_an_angle_realigns(data, key):
    failing = [c for c in assess(design(data)).checks if c.id.startswith("angle.") and c.status != "pass"]
    assert {(edit.key, edit.value) for check in failing for edit in check.remedies[0].edits} == {(key, "min")}
    assert solved(edited(data, failing[0].remedies[0].edits))["status"] == "pass"


@pytest.mark.parametrize("east", sampled([-40, 120, 0, 30, 63], quick=2))
def test_one_leg_can_be_brought_to_any_point(east):
    made, old = design(CROSS), old_legs(CROSS)
    leg = realign_leg(ground_of(list(old.values()), made.keys, made), old["S"], complex(east), 170, 80)
    assert (leg.centre, leg.bearing) == (east, pytest.approx(170))
    assert leg.alignment.point(leg.realigned.tie) == pytest.approx(centre_line(old["S"]).point(leg.realigned.old_tie))


@pytest.mark.sweep
def test_the_files_have_the_new_line_and_the_old():
    files = render(assess(design(example("realigned"))), {"csv", "landxml"}).files
    found = solved(example("realigned"))["legs"]["S"]["realigned"]
    amounts = {row[0]: row[1] for row in csv.reader(io.StringIO(files["site-quantities.csv"].decode("utf-8-sig")))}
    assert float(amounts["Old pavement to be removed"]) == pytest.approx(found["removed"], abs=0.1)
    assert float(amounts["Pavement on new land"]) == pytest.approx(found["new_land"], abs=0.1)
    assert b"ROAD-EXISTING" in files["site.dxf"]
    assert files["site.xml"].count(b"<Spiral") == 2
    assert f"tie-in K0+{found['length']:.3f}".encode() in files["site-points.csv"]


@pytest.mark.sweep
def test_roads_that_were_given_as_alignments():
    major = [
        {"north": 0, "east": -600},
        {"north": 0, "east": 100, "radius": 900, "spiral": 80},
        {"north": 200, "east": 800},
    ]
    minor = [
        {"north": 400, "east": -700},
        {"north": -150, "east": 50, "radius": 300, "spiral": 40},
        {"north": -700, "east": 300},
    ]
    roads = {"major": {"speed": 60, "points": major}, "minor": {"speed": 40, "points": minor}}
    assert set(assert_sound(bent({"kind": "intersection", **roads})).measured.junction.realigned) == {"S", "N"}


def random_site(seed):
    pick = random.Random(seed)
    major, minor = (
        {"speed": pick.choice([40, 60, 80]), "lanes": pick.choice([1, 2])},
        {"speed": pick.choice([20, 30, 40])},
    )
    for road, radius in ((major, 1500), (minor, 700)):
        road |= {"radius": radius, "turn": pick.choice(["left", "right"])} if pick.random() < 0.4 else {}
    angle = pick.choice([pick.uniform(20, 65), pick.uniform(115, 160)])
    keys = {"shape": pick.choice(["tee", "cross"]), "control": pick.choice(["yield", "stop", "signal"])}
    return bent({"kind": "intersection", "angle": angle, "major": major, "minor": minor, **keys})


@pytest.mark.parametrize("seed", seeds(30, quick=1))
def test_any_skew_site_is_sound_and_the_same_when_turned(seed):
    data = random_site(seed)
    here, there = (assert_sound(site).measured.junction for site in (data, data | {"site": FAR}))
    assert here.realigned
    assert there.junction.centre == pytest.approx(
        here.junction.centre * cmath.rect(1, math.radians(90 - FAR["bearing"])), abs=1e-3
    )
    for name, one in here.realigned.items():
        other = there.realigned[name]
        assert (other.line.length, other.removed.area) == pytest.approx((one.line.length, one.removed.area), abs=0.1)


@pytest.mark.sweep
@needs_outside_data
def test_real_skew_sites_are_mended():
    sites = sorted((OUTSIDE_DATA / "skew").glob("*.toml"))
    assert sites
    for site in sites:
        assert assert_sound(bent(tomllib.loads(site.read_text(encoding="utf-8")))).status != "fail", site.name
