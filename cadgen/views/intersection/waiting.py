"""How waiting bays and waiting areas are shown: their cars, dimensions and notes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.waiting_areas import waiting_areas
from cadgen.layouts.intersection.waiting_bay import WaitingLane
from cadgen.standards import Standard
from cadgen.views.callouts import Callout, Note, Span, Widths
from cadgen.words import Phrase, say

_BEHIND_LINE = 0.7


def stored_cars(lanes: Sequence[WaitingLane], standard: Standard) -> Iterator[Feature]:
    slot, half = standard["bay_car_length"], standard["car_width"] / 2
    for lane in lanes:
        for place in range(lane.cars):
            front = lane.middle.end - place * slot
            corners = ((_BEHIND_LINE, half), (_BEHIND_LINE, -half), (slot, -half), (slot, half), (_BEHIND_LINE, half))
            yield Feature("vehicle", Path.through(*(lane.middle.point(front - back, side) for back, side in corners)))


def bay_callouts(junction: Junction, lanes: Sequence[WaitingLane]) -> Iterator[Callout]:
    for name, bay in junction.bays.items():
        own = [lane for lane in lanes if lane.leg.name == name]
        outer = own[-1]
        ends = [outer.middle.point(at, -outer.width / 2) for at in (outer.middle.start, outer.middle.end)]
        yield Span(ends[0], ends[1], -0.01)
        size = say("{lanes} x {width:.2f}, {cars} car(s) each", lanes=bay.lanes, width=bay.lane_width, cars=bay.cars)
        towards = -1j * unit(outer.middle.heading(outer.middle.start))
        yield Note(outer.sides[1].first, (say("Waiting lanes {leg}", leg=name), size), towards)
    for leg in (leg for leg in junction.legs if junction.bays and leg.major):
        at = junction.mouths[leg.name].chainage - 2
        yield Widths(
            (leg.road.point(leg.entry.edges[leg.added[0]], at), leg.road.point(leg.exit.edges[0], at)), outside=False
        )


def area_notes(junction: Junction) -> Iterator[Phrase]:
    painted = [area for area in waiting_areas(junction) if area.edge.length >= junction.standard["bay_car_length"]]
    if sizes := [f"{a.leg.name} {a.edge.length:.2f} x {a.lanes * a.lane_width:.2f}" for a in painted]:
        yield say("Left-turn waiting areas, from the crosswalk: {sizes}.", sizes="; ".join(sizes))
