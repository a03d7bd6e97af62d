"""The corners of a junction."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from cadgen.checks.check import Remedy, at_most
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_leg
from cadgen.checks.rule import Finding, rule
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.kerbs.islands import fit_island
from cadgen.words import say

_ACUTE = 60


def _corners(at: MeasuredJunction) -> Sequence[Corner]:
    return at.junction.corners


@rule(
    "corner.open_area",
    say("Unused pavement, at most"),
    unit="m2",
    protects="A sea of asphalt in an acute corner, across which drivers take any line.",
    method="The area that a hatched island would take up, in each corner under 60° that has none. More warns.",
    values=("open_corner_area",),
    each=_corners,
)
def open_area(at: MeasuredJunction, corner: Corner) -> Iterator[Finding]:
    junction, most = at.junction, at.standard["open_corner_area"]
    if not corner.radius or corner.angle >= _ACUTE or any(one.entry == corner.entry.name for one in junction.islands):
        return
    unused = fit_island(corner, False, 0, junction.left_turns, at.standard)
    area = unused.painted.area if unused else 0.0
    hatch = say(
        'Set island = "hatched" or "raised" on leg {leg} to take up the {area:.0f} m2.',
        leg=corner.entry.name,
        area=area,
    )
    yield Finding(
        subject=corner.name,
        status=at_most(area, most, math.inf),
        required=most,
        provided=area,
        message=say("Corner {corner} has {area:.0f} m2 of pavement that no path uses.", corner=corner.name, area=area),
        remedies=[Remedy(hatch, on_leg(corner.entry, island="hatched"))],
    )
