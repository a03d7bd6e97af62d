"""Where each leg opens into the junction: where its paint and its median end, and where its traffic waits."""

from __future__ import annotations

import math
from collections.abc import Sequence

from cadgen.frozen import frozen
from cadgen.geometry.fillet import crossings
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.kerbs.islands import Island
from cadgen.layouts.intersection.legs import BEHIND, Leg, clear_of, major_road, major_side
from cadgen.layouts.intersection.stop_lines import LeftTurn, SignalStop
from cadgen.layouts.intersection.turns import carried_through
from cadgen.standards import Standard

_EDGE_REACH = 500.0
_NOSE_GAP = 1.0
"""From a leg's mouth to the nose of its median."""
_CROSSWALK_GAP = 0.5
"""From a crosswalk to the paint that is inside the junction."""


@frozen
class Mouth:
    """Lines end square at `chainage`, or on `edge` (the major road's, with the leg on its right) if there is one."""

    chainage: float
    nose: float
    edge: Path | None = None
    stop: SignalStop | None = None
    back: float = 0.0
    """How far it was moved back for the design vehicles, where there are no signals."""
    crossing: tuple[float, float] | None = None
    """The chainages of the front and the back of its crosswalk."""

    @property
    def back_of_crossing(self) -> float:
        """Its own chainage, or that of the back of its crosswalk if that is further out."""
        return max(self.chainage, self.crossing[1] if self.crossing else 0)

    @property
    def open_from(self) -> float:
        """The chainage at which the paint inside the junction starts."""
        return self.stop.front - _CROSSWALK_GAP if self.stop else self.chainage

    def start(self, leg: Leg, offset: Offset | float, behind: float = 0.0) -> float:
        """The chainage at which a line along the leg is `behind` metres short of the mouth."""
        at = _meeting(leg, offset, self.edge, behind) if self.edge else None
        return self.chainage + behind if at is None else at


def signal_mouth(stop: SignalStop, nose: float) -> Mouth:
    return Mouth(stop.distance, max(stop.distance, nose), stop=stop)


def open_mouth(
    leg: Leg,
    legs: Sequence[Leg],
    corners: Sequence[Corner],
    islands: Sequence[Island],
    turns: Sequence[LeftTurn],
    standard: Standard,
    choices: Choices,
) -> Mouth:
    """The mouth of a leg without signals. Its median stops short of the left turns."""
    ends = [t.turn.leaves for t in turns if t.entry == leg.name] + [t.turn.joins for t in turns if t.exit == leg.name]
    clear = clear_of(leg, legs)
    back = choices.setbacks.get(leg.name, 0.0)
    slip = next((island for island in islands if island.entry == leg.name and island.slip), None)
    edge = None if leg.major else _major_edge(leg, legs, back, slip is not None, standard)
    if leg.major:
        right, left = corners_of(leg, corners)
        flares = [c.kerb.curve.point(c.kerb.curve.length * share) for c, share in ((right, 0.25), (left, 0.75))]
        chainage = round_up(max(clear + 1, standard["bend_tangent"], *map(leg.road.chainage, flares)), 0.5) + back
    else:
        lanes = leg.entry.edges if leg.entry.lanes else leg.exit.edges
        meetings = [_meeting(leg, offset, edge, 0) for offset in (lanes[0], lanes[-1])] if edge else [None]
        found = [at for at in meetings if at is not None]
        waiting = leg.between(lanes[0], lanes[-1], 0, _EDGE_REACH)
        minors = [other for other in legs if not other.major]
        if len(found) == 2 and min(found) >= clear_of(leg, minors, waiting) - 1e-6:
            chainage = max(found)
        else:  # The lanes still overlap another leg at the major road's edge, so the line stands square, further back.
            edge, chainage = None, round_up(max([clear_of(leg, legs, waiting) + back, *found]) + 0.5, 0.5)
    if slip and slip.diverge <= chainage:  # The right turn meets the line before its slip lane, as if it had none.
        return open_mouth(leg, legs, corners, (), turns, standard, choices)
    nose = max(chainage + _NOSE_GAP, clear + _NOSE_GAP, choices.noses.get(leg.name, 0), *ends)
    return Mouth(chainage, round_up(nose, 0.5), edge, back=back)


def _major_edge(leg: Leg, legs: Sequence[Leg], back: float, slips: bool, standard: Standard) -> Path | None:
    if (road := major_road(legs)) is None:
        return None
    entry, exit_ = major_side(leg, road)
    # A right-turn lane ends at this leg, so it is no part of the road that has to be crossed.
    dropped = entry.entry.edges[-1](0) - entry.entry.edges[-1 - entry.added[1]](0)
    # Nor is an acceleration lane that begins beyond this leg's island.
    gained = exit_.merging(0) if slips and exit_.fed_by == leg.name else 0.0
    width = max(entry.entry.kerb(0) - dropped, -exit_.exit.kerb(0) - gained) + back
    turn = carried_through(entry, width, exit_, -width, standard)
    return turn.extended(entry, Offset(width), _EDGE_REACH, exit_, Offset(-width), _EDGE_REACH)


def _meeting(leg: Leg, offset: Offset | float, edge: Path, behind: float) -> float | None:
    line = leg.road.line(offset, BEHIND / 4, _EDGE_REACH)
    # A bent or curved road may be met again; the mouth is the nearest place at which the leg leaves it.
    leaving = (at for at, on in crossings(line, edge, 0, -behind) if math.sin(line.heading(at) - edge.heading(on)) < 0)
    return min((leg.road.chainage(line.point(at)) for at in leaving), key=abs, default=None)
