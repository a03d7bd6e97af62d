import cmath
import math
import random

import numpy as np
import pytest

from cadgen.layouts.intersection.crossfalls import leg_levels
from cadgen.pipeline import assess
from tests.support import design, sampled, seeds, sites
from tests.support.designs import TEE, graded, listed
from tests.support.findings import profile


def measured(data):
    return assess(design(data)).measured


def hilly(site, seed):
    rng = random.Random(seed)
    return graded(site, {"grade": round(rng.uniform(-2.5, 2.5), 1)}, {"grade": round(rng.uniform(-2, 2), 1)})


def assert_one_surface(found):
    grading = found.junction.grading
    tin, outline = grading.tin, grading.surface.outline
    assert tin.areas.min() > 0
    assert tin.areas.sum() == pytest.approx(outline.area, abs=0.05)
    # Faces that cover the outline, and share every edge that is not on it, leave no room for a gap or a step.
    edges = np.sort(np.stack([tin.faces, np.roll(tin.faces, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    unique, uses = np.unique(edges, axis=0, return_counts=True)
    assert unique[uses != 2].max() < tin.rim
    # Nor is a step hidden in a steep face. Roads of opposite grades that fork need a slope between them.
    forks = abs(grading.through.legs[0].deflection_to(grading.through.legs[1])) > 90
    jumps = np.abs(np.diff(tin.levels[unique])) - (0.6 if forks else 0.2) * np.abs(np.diff(tin.nodes[unique]))
    assert jumps.max() < 0.005
    for way in found.ways:
        chainages = np.linspace(*way.span, 300)
        on_surface = tin.heights(way.route.path.points(chainages))
        assert on_surface == pytest.approx(way.route.profile.heights(chainages), abs=0.001)
        assert way.levels.profile == way.route.profile
        end = way.span[1] - 0.5
        for offset in (side.kerb(end) * 0.9 for side in way.levels.road.sides):
            at = way.route.path.point(end, offset)
            assert tin.height(at) == pytest.approx(way.levels.height(end, offset), abs=0.002)


@pytest.mark.parametrize("seed", seeds(60, quick=1))
def test_the_surface_is_continuous_and_carries_every_legs_profile(seed):
    assert_one_surface(measured(hilly(sites.junction(seed), seed)))


@pytest.mark.parametrize("make", [sites.channelised, sites.curved])
@pytest.mark.parametrize("seed", seeds(1, 13, quick=0))
def test_so_it_is_with_islands_and_on_curves(make, seed):
    assert_one_surface(measured(hilly(make(seed), seed)))


@pytest.mark.parametrize("seed", seeds(201, 220, quick=0))
def test_the_surface_turns_with_the_site(seed):
    data, turn = hilly(sites.junction(seed), seed), random.Random(seed).uniform(0, 360)
    legs = [leg | {"bearing": (leg["bearing"] + turn) % 360} for leg in data["legs"]]
    one, other = (measured(site).junction.grading.tin for site in (data, data | {"legs": legs}))
    gaps = np.abs(other.heights(one.nodes * cmath.rect(1, -math.radians(turn))) - one.levels)
    assert np.quantile(gaps, 0.995) < 0.001
    assert gaps.max() < 0.006  # Where two lines of the mesh cross, rounding decides which keeps its node.


@pytest.mark.parametrize("ranks", sampled([("major",) * 3 + ("minor",), ("minor",) * 4], quick=1))
def test_without_one_major_road_the_straightest_pair_leads(ranks):
    legs = [{"road": rank, "bearing": bearing} for rank, bearing in zip(ranks, (10, 100, 185, 260), strict=True)]
    found = measured(hilly(listed(control="signal", legs=legs), 1))
    assert found.junction.grading.through.name == "A-C"
    assert_one_surface(found)


def test_a_banked_major_road_keeps_its_own_surface_over_a_crest():
    crest = profile((-400, 96), (0, 100, 5000), (400, 96))
    at = measured(graded(major={"radius": 250, "superelevation": "auto", "profile": crest})).junction
    chainages, offsets = (grid.ravel() for grid in np.meshgrid(np.linspace(0, 40, 57), np.linspace(-4.2, 4.2, 15)))
    for leg in map(at.junction.leg, "EW"):
        own = leg_levels(at.junction, leg).surface(chainages, offsets)
        assert at.grading.tin.heights(leg.axis.points(chainages, offsets)) == pytest.approx(own, abs=0.001)


def test_a_minor_leg_follows_the_crossfall_to_the_edge_and_then_curves_to_its_grade():
    finished = next(way for way in measured(graded(minor={"grade": 1.5})).ways if way.name == "S").route.profile
    assert np.array(finished.points[:3]) == pytest.approx(
        np.array([(0, 100, 0), (4.25, 100 - 0.085, 0), (4.25 + 12.5, 100 - 0.335, 25)]), abs=1e-4
    )
    assert finished.grade(60) == pytest.approx(0.015)


def test_a_typed_profile_is_kept_from_the_edge_outwards():
    legs = [{"name": "S", "profile": profile((0, 100), (20, 99.6, 1200), (200, 101.4))}]
    found = measured(graded(minor={}, legs=legs))
    typed, chainages = found.junction.junction.leg("S").spec.profile, np.linspace(5, 50, 46)
    assert found.junction.grading.tin.heights(-1j * chainages) == pytest.approx(typed.heights(chainages), abs=0.001)


def test_without_the_table_there_is_no_surface():
    assert measured(TEE).junction.grading is None
