"""The crossfall of a road from end to end: its crown, its banked curves, and the run-off between them.

1. Each straight and each arc holds one tilt.
2. The tilt turns along the clothoid between two of them, and on to the flatter one where that is too short.
3. A straight that is used up in this way is dropped, so that the road turns straight from one curve's tilt to the next.
4. Where a side passes through level, it does so quickly enough to drain.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry.curvature import steady_stretches
from cadgen.geometry.element import Floats
from cadgen.geometry.path import Path

_SMOOTHED_OVER = 61
"""Metres over which a typed superelevation turns, where the curvature changes at a stroke."""
_ON_THE_STRAIGHT = 2 / 3
"""The share of a run-off that lies before a curve which has no clothoid."""

Falls = tuple[float, float]
"""Of the left side and of the right, each as a fraction and away from the axis."""


@dataclass(frozen=True, eq=False)
class Banking:
    """The fall of each side away from the axis, straight between `chainages` and constant beyond them."""

    chainages: Floats
    left: Floats
    right: Floats

    @staticmethod
    def of(knots: Iterable[tuple[float, float, float]]) -> Banking:
        chainages, left, right = np.array(list(knots), float).T
        return Banking(chainages, left, right)

    def falls(self, chainages: Floats) -> tuple[Floats, Floats]:
        return np.interp(chainages, self.chainages, self.left), np.interp(chainages, self.chainages, self.right)

    def at(self, chainage: float) -> Falls:
        left, right = self.falls(np.array([chainage]))
        return float(left[0]), float(right[0])

    def reversed(self) -> Banking:
        """Of the same road travelled the other way."""
        return Banking(-self.chainages[::-1], self.right[::-1], self.left[::-1])


@frozen
class Camber:
    """A road's usual fall. `width` runs from the line that it turns about to the far edge of its lanes.

    That edge may rise or sink by 1 in `steepest` at most, and by 1 in `flattest` at least as it passes level.
    """

    crossfall: float
    crowned: bool
    width: float
    steepest: float
    flattest: float

    @property
    def usual(self) -> Falls:
        return (self.crossfall if self.crowned else -self.crossfall), self.crossfall

    def banked(self, towards_left: float) -> Falls:
        """As one plane, and never flatter than the crossfall. With no banking at all it is the usual fall."""
        fall = math.copysign(max(abs(towards_left), self.crossfall), towards_left)
        return (fall, -fall) if towards_left else self.usual

    def run_off(self, one: Falls, other: Falls) -> float:
        """The least length in which one tilt can turn into another."""
        return self.width * self.steepest * max(abs(one[0] - other[0]), abs(one[1] - other[1]))


def typed_banking(axis: Path, camber: Camber, superelevation: float) -> Banking:
    """In proportion to curvature, with `superelevation` (a fraction) on the tightest curve."""
    if not superelevation:
        return Banking.of([(axis.start, *camber.usual)])
    chainages = np.linspace(axis.start, axis.end, int(axis.length) + 2)
    tangents, half = axis.frames(chainages)[1], _SMOOTHED_OVER // 2
    bends = np.pad(np.angle(tangents[1:] / tangents[:-1]), (half, half + 1), mode="edge")
    bends = np.convolve(bends, np.ones(_SMOOTHED_OVER), "valid")
    share, full = bends / max(np.abs(bends).max(), 1e-6), max(superelevation, camber.crossfall)
    left, right = (
        usual + np.abs(share) * (np.sign(share) * sign * full - usual)
        for sign, usual in zip((1, -1), camber.usual, strict=True)
    )
    return Banking(chainages, left, right)


@frozen
class _Hold:
    """A stretch with one tilt. One that is `tied` to another road cannot be given up."""

    start: float
    end: float
    falls: Falls
    tied: bool = False

    @property
    def tilt(self) -> float:
        return (self.falls[0] - self.falls[1]) / 2


def designed_banking(
    axis: Path,
    camber: Camber,
    needed: Callable[[float, float], float],
    ends: tuple[Falls | None, Falls | None] = (None, None),
) -> Banking:
    """`needed` gives the banking, as a fraction, for a chainage and a radius. `ends` tie it to other roads.

    >>> axis = Path.driven(0j, 0, [(100, 0, 0), (60, 0, 0.004), (80, 0.004, 0.004), (60, 0.004, 0), (100, 0, 0)])
    >>> banking = designed_banking(axis, Camber(0.02, True, 3.5, 175, 330), lambda *_: 0.06)
    >>> banking.at(100), banking.at(160)
    ((0.02, 0.02), (0.06, -0.06))
    """
    holds = list(_holds(axis, camber, needed))
    if ends[0]:
        holds = [_Hold(axis.start, axis.start, ends[0], True), *(hold for hold in holds if hold.end > axis.start)]
    if ends[1]:
        holds = [*(hold for hold in holds if hold.start < axis.end), _Hold(axis.end, axis.end, ends[1], True)]
    holds = _with_room(holds, camber)
    knots = [(holds[0].start, *holds[0].falls)]
    for one, other in pairwise(holds):
        knots += _turning(one, other, camber)
    return Banking.of(knots)


def _holds(axis: Path, camber: Camber, needed: Callable[[float, float], float]) -> Iterator[_Hold]:
    for start, end, bend in steady_stretches(axis):
        bank = needed((start + end) / 2, 1 / abs(bend)) if abs(bend) > 1e-9 else 0.0
        yield _Hold(start, end, camber.banked(math.copysign(bank, bend)))


def _with_room(holds: Sequence[_Hold], camber: Camber) -> list[_Hold]:
    """Cut back, so that each run-off has its length."""
    holds = _merged(holds)
    while True:
        cut = _cut_back(holds, camber)
        used_up = (index for index in range(1, len(cut) - 1) if cut[index].start > cut[index].end)
        spare = next((index for index in used_up if not _is_peak(holds, index, camber)), None)
        if spare is None:
            return _in_order(cut, holds)
        holds = _merged([*holds[:spare], *holds[spare + 1 :]])


def _merged(holds: Sequence[_Hold]) -> list[_Hold]:
    runs = (list(run) for _, run in groupby(holds, lambda hold: np.round(hold.falls, 9).tolist()))
    return [_Hold(run[0].start, run[-1].end, run[0].falls, any(hold.tied for hold in run)) for run in runs]


def _is_peak(holds: Sequence[_Hold], index: int, camber: Camber) -> bool:
    """Whether it is a curve that is banked more than what lies on either side of it."""
    before, hold, after = holds[index - 1 : index + 2]
    return hold.falls != camber.usual and all((hold.tilt - other.tilt) * hold.tilt > 0 for other in (before, after))


def _cut_back(holds: Sequence[_Hold], camber: Camber) -> list[_Hold]:
    cut = list(holds)
    for index, (one, other) in enumerate(pairwise(holds)):
        gap = other.start - one.end
        lacking = max(camber.run_off(one.falls, other.falls) - gap, 0)
        on_flatter = 1.0 if gap > 1e-6 else _ON_THE_STRAIGHT
        is_even = math.isclose(abs(one.tilt), abs(other.tilt)) and camber.usual not in (one.falls, other.falls)
        is_flatter = one.falls == camber.usual or (other.falls != camber.usual and abs(one.tilt) < abs(other.tilt))
        back = lacking * (0.5 if is_even else on_flatter if is_flatter else 1 - on_flatter)
        if one.tied:
            back = min(back, one.end - one.start)
        elif other.tied:
            back = max(back, lacking - (other.end - other.start))
        cut[index] = replace(cut[index], end=one.end - back)
        cut[index + 1] = replace(other, start=other.start + lacking - back)
    return cut


def _in_order(cut: Sequence[_Hold], whole: Sequence[_Hold]) -> list[_Hold]:
    """A curve too short for its run-offs still reaches its banking, at one place. They are then too steep."""
    found = list(cut)
    for index, (hold, was) in enumerate(zip(cut, whole, strict=True)):
        if hold.start > hold.end:
            place = min(max((hold.start + hold.end) / 2, was.start), was.end)
            if not hold.tied and index in (0, len(cut) - 1):
                place = hold.start if index else hold.end  # Its run-off goes on beyond the end of the road.
            found[index] = replace(hold, start=place, end=place)
    return found


def _turning(one: _Hold, other: _Hold, camber: Camber) -> list[tuple[float, float, float]]:
    """The side that turns further leads. The other keeps its crossfall until the two make one plane."""
    start, end = one.end, max(other.start, one.end + 1e-3)
    lead = int(abs(one.falls[1] - other.falls[1]) > abs(one.falls[0] - other.falls[0]))
    first, last, usual = one.falls[lead], other.falls[lead], camber.crossfall
    knots = [(start, first), (end, last)]
    if first * last <= 0 and first != last and usual:
        before, after = (min(max(fall, -usual), usual) for fall in (first, last))
        even = (end - start) * abs(after - before) / abs(last - first)
        through = min(even, abs(after - before) * camber.width * camber.flattest)
        outside = abs(first - before) + abs(last - after)
        reached = start + (end - start - through) * (abs(first - before) / outside if outside > 1e-9 else 0.5)
        knots[1:1] = [(reached, before), (reached + through, after)]
    has_crown = camber.crowned and camber.usual in (one.falls, other.falls)
    followed = ((at, fall, max(-fall, usual) if has_crown else -fall) for at, fall in knots)
    return [(at, follows, fall) if lead else (at, fall, follows) for at, fall, follows in followed]
