"""Acceleration lanes: which right turns out of minor legs get one on the major road, and how long each is."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.legs import FLAT, Leg, neighbours
from cadgen.layouts.intersection.movements import Movement, turns_right
from cadgen.standards import Standard

KEY = "acceleration_lane"


@frozen
class AccelerationLane:
    """On leg `exit`, for the right turn out of leg `entry`. Its length counts from `start`, where that turn ends.

    It needs the `tabled` length, times a `factor` for its mean upgrade of `grade` %.
    """

    entry: str
    exit: str
    width: float
    start: float
    length: float
    taper: float
    tabled: float
    grade: float
    factor: float

    @property
    def tapering(self) -> tuple[float, float]:
        full = self.start + self.length
        return full, full + self.taper


def can_have_lane(entry: Leg, exit_: Leg, movements: Sequence[Movement]) -> bool:
    """Whether traffic turns right from a minor leg, round the corner to its neighbour, on to the major road."""
    is_corner = entry.angle_to(exit_) < FLAT - 1e-9
    return turns_right(entry, exit_, movements) and exit_.major and not entry.major and is_corner


def feeders(legs: Sequence[Leg], movements: Sequence[Movement]) -> dict[str, str]:
    """By each major leg that gets an acceleration lane, the minor leg whose right turn runs into it."""
    pairs = (pair for pair in neighbours(legs) if can_have_lane(*pair, movements))
    return {exit_.name: entry.name for entry, exit_ in pairs if asked_for(entry, exit_)}


def deciding(entry: Leg, exit_: Leg) -> list[Leg]:
    """Either end of a turn may ask for its lane. What is typed on a leg goes before what is typed on a road."""
    own = [leg for leg in (entry, exit_) if KEY in leg.spec.own]
    return own or [leg for leg in (entry, exit_) if KEY in leg.spec.typed]


def asked_for(entry: Leg, exit_: Leg) -> float | bool:
    """The length, or True where that is left to be solved."""
    wishes = [leg.spec.keys.acceleration_lane for leg in deciding(entry, exit_)]
    lengths = {wish for wish in wishes if not isinstance(wish, bool)}
    if len(lengths) > 1 or len(set(map(bool, wishes))) > 1:
        first, second = (f"{wish}".lower() if isinstance(wish, bool) else f"{wish:g}" for wish in wishes)
        problem = f"{KEY} is {first} for leg {entry.name} but {second} for leg {exit_.name}, which it turns into"
        where = entry.spec.key if KEY in entry.spec.own else entry.spec.road
        raise refuse(f"{problem}; they mean the same lane, so keep only one", *where, KEY)
    return lengths.pop() if lengths else any(wishes)


def size_acceleration_lane(entry: Leg, exit_: Leg, start: float, core: float, standard: Standard) -> AccelerationLane:
    """A lane keeps its full width at least as far as `core`, the end of the corners."""
    tabled = standard.at("acceleration_length", exit_.speed)
    grade = _upgrade(exit_, start, start + tabled)
    factor, asked = standard.at("entry_grade_factor", grade), asked_for(entry, exit_)
    length = max(round_up(tabled * factor, 5) if asked is True else asked, round_up(core - start, 1))
    taper = exit_.spec.keys.taper or standard.at("lane_taper", exit_.speed)
    return AccelerationLane(entry.name, exit_.name, exit_.merging(0), start, length, taper, tabled, grade, factor)


def _upgrade(leg: Leg, start: float, end: float) -> float:
    """The mean between two chainages in %, as far as there are levels; 0 downhill."""
    profile = leg.spec.profile
    if not profile or not (known := profile.within((start, end))):
        return 0.0
    return round(100 * max((profile.height(known[1]) - profile.height(known[0])) / (known[1] - known[0]), 0), 2)
