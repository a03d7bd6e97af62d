"""How obstacles, and the parts of them to clear, are shown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.clearances import Clearance
from cadgen.geometry import planar
from cadgen.layouts.features import Feature
from cadgen.layouts.obstacles import Neighbourhood, outline
from cadgen.views.callouts import Note
from cadgen.words import say

_MOST_NAMED = 12


def obstacle_names(around: Neighbourhood, cleared: Sequence[Clearance], within: BaseGeometry) -> Iterator[Note]:
    """A few obstacles are named, where they are near the road and not named already for being in the way."""
    for obstacle in around.obstacles if len(around.obstacles) <= _MOST_NAMED else ():
        if obstacle.name not in {part.name for part in cleared} and within.intersects(obstacle.shape):
            height = () if obstacle.height is None else (say("{height:g} high", height=obstacle.height),)
            yield Note(planar.inner_point(outline(obstacle.shape).intersection(within)), (obstacle.name, *height))


def clearance_feature(clearance: Clearance) -> Feature:
    part = clearance.part
    return Feature("clearance", part if part.area else part.buffer(0.25, cap_style="flat"))


def clearance_note(clearance: Clearance) -> Note:
    lines = clearance.name, say("clear {size}", size=clearance.size)
    return Note(planar.inner_point(clearance.part), lines, role="warning")
