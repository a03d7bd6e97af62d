"""The paint of the central waiting bay, and of left-turn waiting areas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.waiting_areas import WaitingArea
from cadgen.layouts.intersection.waiting_bay import WaitingLane
from cadgen.layouts.marks import SHORT_ARROW, Arrow, HoldLine, Marking, PaintLine
from cadgen.standards import Standard


def bay_markings(lanes: Sequence[WaitingLane]) -> Iterator[Marking]:
    painted: list[complex] = []
    for lane in lanes:
        for side in lane.sides:
            if all(abs(side.middle - other) > 0.05 for other in painted):
                painted.append(side.middle)
                divides = side is next(x for x in lanes if x.leg is lane.leg).sides[0]
                yield PaintLine(side, "waiting" if lane.leg.major else "solid", yellow=divides, in_bay=True)
        middle, half = lane.middle, lane.width / 2 - 0.1
        across = Path.through(middle.point(middle.end, half), middle.point(middle.end, -half))
        yield HoldLine(across, "yield", lane.area, in_bay=True)
        if middle.length > SHORT_ARROW + 1.5:
            tip, heading = middle.point(middle.end - 1.3), middle.heading(middle.end - 2)
            yield Arrow(tip, heading, lane.moves, SHORT_ARROW, lane.width)


def area_markings(area: WaitingArea, standard: Standard) -> Iterator[Marking]:
    edge, width = area.edge, area.lane_width
    if edge.length < standard["bay_car_length"]:
        return
    for index in range(area.lanes + 1):
        yield PaintLine(trace(edge, -index * width), "waiting", in_bay=True)
    yield HoldLine(Path.through(edge.last, edge.point(edge.end, -area.lanes * width)), "signal", area.area, in_bay=True)
    for index in range(area.lanes):
        tip = edge.point(edge.end - 1.5, -(index + 0.5) * width)
        yield Arrow(tip, edge.heading(edge.end - 1.5 - SHORT_ARROW / 2), "L", SHORT_ARROW, width)
