"""The sheets of a junction's levels: the lines that carry its spot levels, and the table of its side legs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from cadgen.checks.measures.drainage import Drainage
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.levels import Grading
from cadgen.layouts.intersection.surface import crop_at
from cadgen.views.footway_levels import footway_views
from cadgen.views.intersection.points import noses_of
from cadgen.views.levels import Framing, Place, divided, leg_edges, surface_view
from cadgen.views.plan import View
from cadgen.views.tables import Table, millimetres
from cadgen.words import say


def levels_views(grading: Grading, drainage: Drainage, origin: complex) -> list[View]:
    junction = grading.junction
    corners = {leg.name: max(c.reach(leg) for c in corners_of(leg, junction.corners)) for leg in junction.legs}
    framing = Framing.of(grading, drainage, corners, partial(crop_at, junction))
    lines = _crowns(grading, framing), _kerbs(grading, framing)
    keeps = say(
        "Road {name} keeps its own profile and crossfall. The other legs and the corners are warped to its edge.",
        name=grading.through.name,
    )
    view = surface_view(grading, drainage, origin, framing, lines, _leg_table(grading), keeps)
    return [view, *footway_views(grading, view)]


def _crowns(grading: Grading, framing: Framing) -> Iterator[Place]:
    """The centre, where each side leg leaves the through road, and round chainages on every centre line."""
    junction, grid, ends = grading.junction, framing.grid, framing.ends
    yield junction.centre, 0j
    yield from ((junction.leg(name).axis.point(tie.edge), 0j) for name, tie in grading.ties.items())
    for leg in (*grading.through.legs, *map(junction.leg, grading.ties)):
        yield from ((at, 0j) for at in leg.axis.points(np.arange(grid, ends[leg.name] + 1e-6, grid)).tolist())


def _kerbs(grading: Grading, framing: Framing) -> Iterator[Place]:
    """Each return in equal parts from end to end, and the rest of the kerbs at the legs' round chainages."""
    junction, grid = grading.junction, framing.grid
    for corner in (corner for corner in junction.corners if corner.radius):
        yield from divided(corner.kerb.curve, grid, -1j)
    for kerb in junction.island_kerbs:
        yield from ((nose.middle, 0j) for nose in noses_of(kerb))
        yield from divided(kerb, grid, -1j)
    yield from ((own.tip, 0j) for own in junction.separators)
    yield from leg_edges(grading, framing)
    for corner in (corner for corner in junction.corners if not corner.radius):
        yield from divided(corner.kerb.curve, grid, -1j)


def _leg_table(grading: Grading) -> Table:
    header = (say("Leg"), say("Edge at"), say("Edge level"), say("Vert. curve"), say("Grade, %"), say("Warp ends"))
    rows = []
    for name, tie in grading.ties.items():
        profile = tie.levels.profile
        curve = next((f"{length:.2f}" for at, length, _ in profile.curves() if length and at < tie.reach), "-")
        grade = round(100 * profile.grade(tie.reach), 2) + 0.0
        level = millimetres(profile.height(tie.edge))
        rows.append((name, f"{tie.edge:.2f}", level, curve, f"{grade:+.2f}", f"{tie.end:.2f}"))
    return Table(say("Side legs, out from the centre"), header, tuple(rows))
