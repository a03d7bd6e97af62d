"""How obstacles, and the parts of them to clear, are shown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.clearances import Clearance
from cadgen.checks.measures.site import MeasuredSite
from cadgen.geometry import planar
from cadgen.layouts.features import Feature
from cadgen.layouts.obstacles import Neighbourhood, outline
from cadgen.views.callouts import Note
from cadgen.views.plan import View
from cadgen.words import Phrase, Words, say

_MOST_NAMED = 12


def obstacle_names(around: Neighbourhood, cleared: Sequence[Clearance], within: BaseGeometry) -> Iterator[Note]:
    """A few obstacles are named, where they are near the road and not named already for being in the way."""
    for obstacle in around.obstacles if len(around.obstacles) <= _MOST_NAMED else ():
        if obstacle.name not in {part.name for part in cleared} and within.intersects(outline(obstacle.shape)):
            height = () if obstacle.height is None else (say("{height:g} high", height=obstacle.height),)
            yield Note(planar.inner_point(outline(obstacle.shape).intersection(within)), (obstacle.name, *height))


def short_words(blocker: Words | None, short: float) -> Phrase:
    """What blocks a sight line, and by how many metres the sight is too short."""
    return say("{blocker}, {short:.1f} short", blocker=blocker, short=short)


def clearance_feature(clearance: Clearance) -> Feature:
    part = clearance.part
    return Feature("clearance", part if part.area else part.buffer(0.25, cap_style="flat"))


def clearance_note(clearance: Clearance) -> Note:
    lines = clearance.name, say("clear {size}", size=clearance.size)
    return Note(planar.inner_point(clearance.part), lines, role="warning")


def with_pavement_cleared(view: View, site: MeasuredSite) -> View:
    """A view that also marks what stands on the pavement, with a note in place of each such obstacle's bare name."""
    found = site.on_pavement
    names = {(clearance.name,) for clearance in found}
    others = [c for c in view.callouts if not (isinstance(c, Note) and c.role == "note" and c.lines[:1] in names)]
    return replace(
        view,
        features=(*view.features, *map(clearance_feature, found)),
        callouts=(*others, *(() if view.strips else _pavement_notes(found, view.crop))),
        strips=tuple(replace(s, callouts=(*s.callouts, *_pavement_notes(found, s.area))) for s in view.strips),
    )


def _pavement_notes(found: Sequence[Clearance], within: BaseGeometry | None) -> Iterator[Note]:
    """For the few largest."""
    shown = [one for one in found if within is None or within.intersects(one.part)]
    for one in sorted(shown, key=lambda one: (-one.part.area, -one.part.length))[:_MOST_NAMED]:
        at = planar.inner_point(one.part if within is None else one.part.intersection(within))
        yield Note(at, (one.name, say("clear {size} from the pavement", size=one.size)), role="warning")
