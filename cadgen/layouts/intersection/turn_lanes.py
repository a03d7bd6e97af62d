"""The lengths of turning lanes: storage at the line, then deceleration, then the taper."""

from __future__ import annotations

from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.demand import queue_length
from cadgen.layouts.intersection.legs import Leg
from cadgen.solve.streams import Outcome
from cadgen.standards import Standard

LONGEST_STORAGE = 300.0


@frozen
class TurnLane:
    """Storage begins at chainage `start`. `queue` is the length of the 95th-percentile queue."""

    move: str
    lanes: int
    start: float
    storage: float
    deceleration: float
    taper: float
    queue: float

    @property
    def tapering(self) -> tuple[float, float]:
        full = self.start + self.storage + self.deceleration
        return full, full + self.taper


def deceleration_table(leg: Leg) -> str:
    return "deceleration_major" if leg.major else "deceleration_minor"


def size_turn_lane(
    leg: Leg, move: str, start: float, core: float, outcome: Outcome | None, standard: Standard
) -> TurnLane:
    """A lane keeps its full width at least as far as `core`, the end of the corners."""
    keys, lanes, queue = leg.spec.keys, leg.added[move == "R"], queue_length(outcome, leg, move, standard)
    storage = keys.storage or min(round_up(max(queue, standard["least_storage"]), 5), LONGEST_STORAGE)
    slowing = (
        round_up(standard.at(deceleration_table(leg), leg.speed), 5) if keys.deceleration is None else keys.deceleration
    )
    taper = keys.taper or standard.at("lane_taper", leg.speed) * lanes
    return TurnLane(move, lanes, start, storage, max(slowing, round_up(core - start - storage, 1)), taper, queue)
