"""The sheet of a roundabout's levels."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.drainage import Drainage
from cadgen.geometry.roots import round_up
from cadgen.layouts.roundabout.levels import RingGrading, own_kerbs_from
from cadgen.views.footway_levels import footway_views
from cadgen.views.levels import FINE_GRID, Framing, Place, divided, leg_edges, surface_view
from cadgen.views.plan import View
from cadgen.views.tables import Table, millimetres
from cadgen.words import Phrase, say

_PAST_CORNER = 1.0
_ENLARGED_SCALE, _ENLARGED_REACH = 300, 34.0
"""A sheet at that scale holds corners that end so far from the centre."""


def ring_levels_views(grading: RingGrading, drainage: Drainage, origin: complex) -> Iterator[View]:
    """Out to the ends of the warps; and, if that takes a coarse grid, a ring that is small enough is also enlarged."""
    paving = grading.surface

    def crop_to(ends: Mapping[str, float]) -> BaseGeometry:
        return replace(paving, lengths=ends).crop(math.inf)

    whole = Framing.of(grading, drainage, {arm.leg.name: arm.core for arm in paving.ring.arms}, crop_to)
    table, note = _leg_table(grading), _note(grading)
    ends = {leg.name: round_up(own_kerbs_from(paving, leg) + _PAST_CORNER, 1) for leg in grading.legs}
    is_coarse = whole.grid > FINE_GRID and not (paving.ring.site.levels and paving.ring.site.levels.grid)
    enlarges = is_coarse and max(ends.values()) <= _ENLARGED_REACH
    first = surface_view(grading, drainage, origin, whole, _lines(grading, whole, islands=not enlarges), table, note)
    yield first
    if enlarges:
        near = Framing(FINE_GRID, ends, crop_to(ends))
        view = surface_view(grading, drainage, origin, near, _lines(grading, near, islands=True), table, note)
        yield replace(view, title=say("Levels of the ring"), tables=(), smallest_scale=_ENLARGED_SCALE)
    yield from footway_views(grading, first)


def _lines(grading: RingGrading, framing: Framing, *, islands: bool) -> Iterator[Iterable[Place]]:
    yield _crowns(grading, framing)
    yield _kerbs(grading, framing)
    if islands:
        yield from _circles(grading, framing.grid)
        yield ((at, 0j) for kerb in grading.inner_kerbs() for at, _ in divided(kerb.path, framing.grid, 0j))


def _note(grading: RingGrading) -> Phrase:
    levels = grading.ring
    return say(
        "The ring's edge meets each leg's profile, and the legs are warped to it. The ring falls outwards at "
        "{ring:g}%. The apron stands {rise:g} above it, and falls at {apron:g}%. The central island is not graded.",
        ring=round(100 * levels.crossfall, 6),
        rise=levels.ring.standard["ring_apron_rise"],
        apron=round(100 * levels.apron_fall, 6),
    )


def _crowns(grading: RingGrading, framing: Framing) -> Iterator[Place]:
    """Where each leg meets the ring, and its round chainages."""
    yield from ((grading.ring.mouth(leg), 0j) for leg in grading.junction.legs)
    for leg in grading.junction.legs:
        chainages = np.arange(framing.grid, framing.ends[leg.name] + 1e-6, framing.grid)
        yield from ((at, 0j) for at in leg.axis.points(chainages[chainages > grading.ties[leg.name].edge]).tolist())


def _kerbs(grading: RingGrading, framing: Framing) -> Iterator[Place]:
    """Each corner in equal parts, and the legs' kerbs at their round chainages."""
    for corner in grading.corners:
        yield from divided(corner.curve, framing.grid, -1j)
    yield from leg_edges(grading, framing)


def _circles(grading: RingGrading, grid: float) -> Iterator[Iterator[Place]]:
    """The foot of the apron's kerb, on radii through the legs and between them; and in turn, the island's edge."""
    ring, levels = grading.junction, grading.ring
    spans = (levels.span(corner.entry, corner.exit) for corner in ring.corners)
    chainages = [np.linspace(at, at + run, 2 * max(round(run / grid), 1), endpoint=False) for at, run in spans]
    ways = (levels.path.points(np.concatenate(chainages)) / ring.radius).tolist()
    yield ((ring.apron_radius * way, way) for way in ways[::2])
    yield ((ring.island_radius * way, -way) for way in ways[1::2])


def _leg_table(grading: RingGrading) -> Table:
    header = (say("Leg"), say("Ring chainage"), say("Edge at"), say("Edge level"), say("Grade, %"), say("Warp ends"))
    rows = []
    for name, station in grading.ring.stations.items():
        tie = grading.ties[name]
        level, grade = tie.levels.height(tie.edge), round(100 * tie.levels.profile.grade(tie.edge), 2) + 0.0
        rows.append((name, f"{station:.2f}", f"{tie.edge:.2f}", millimetres(level), f"{grade:+.2f}", f"{tie.end:.2f}"))
    return Table(say("Legs, out from the centre"), header, tuple(rows))
