"""The major road as it is set out: two legs from the old centre, each with the widths of the tees that it passes."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from cadgen.geometry.offset import Offset, Taper, trace
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.legs import BEHIND, FAR, Leg
from cadgen.layouts.road import Road, Side
from cadgen.layouts.stagger.paving import Half, Stagger

_STEP = 1e-3
"""A lane that ends at a tee does so over this length."""


def through_leg(stagger: Stagger, half: Half, other: Half) -> Leg:
    """From the old centre, through one tee and on along its outer leg."""
    crossing, tee, ahead = stagger.crossing, stagger.spacing / 2, half.tee.along > 0
    pieces = (
        _moved(other.inner.road.sides, lambda line: line.shifted(-tee)),
        _moved(half.inner.road.sides[::-1], lambda line: line.mirrored().shifted(tee) * -1),
        _moved(half.outer.road.sides, lambda line: line.shifted(tee)),
    )
    added = (other.inner.added, (0, 0), half.outer.added), ((0, 0), half.inner.added, (0, 0))
    left, right = (
        _spliced_side(sign, [piece[index] for piece in pieces], added[index], (tee - half.join, tee))
        for index, sign in enumerate((1, -1))
    )
    line = trace(crossing.road.line if ahead else crossing.road.line.reversed(), 0.0, BEHIND, FAR)
    turning = max(half.inner.added, half.outer.added)
    spec = crossing.majors_at(0.0)[not ahead]
    return Leg(spec, Road(Path(line.elements, BEHIND), left, right), added=turning)


def _moved(sides: Sequence[Side], move: Callable[[Offset], Offset]) -> list[Side]:
    return [
        Side(side.sign, move(side.median), tuple(map(move, side.edges)), move(side.edge_line), move(side.kerb))
        for side in sides
    ]


def _spliced_side(sign: int, sides: Sequence[Side], added: Sequence[tuple[int, int]], cuts: Sequence[float]) -> Side:
    """A turning lane has no width on the stretches that lack it."""
    lefts, rights = (max(counts) for counts in zip(*added, strict=True))
    edges = [
        (*side.edges[:1] * (lefts - own[0]), *side.edges, *side.edges[-1:] * (rights - own[1]))
        for side, own in zip(sides, added, strict=True)
    ]
    median, edge_line, kerb = (
        _spliced([getattr(side, line) for side in sides], cuts) for line in ("median", "edge_line", "kerb")
    )
    return Side(sign, median, tuple(_spliced(line, cuts) for line in zip(*edges, strict=True)), edge_line, kerb)


def _spliced(offsets: Sequence[Offset], cuts: Sequence[float]) -> Offset:
    """Each offset in turn, changing to the next at each cut. A taper that lies across a cut is in both.

    >>> both = _spliced([Offset.growing(3, 10, 20), Offset.fading(1, 60, 70)], [50])
    >>> [round(both(at), 6) for at in (0, 30, 55, 80)]
    [0.0, 3.0, 1.0, 0.0]
    """
    whole = Offset(offsets[0].base)
    for offset, (start, end) in zip(offsets, pairwise([-math.inf, *cuts, math.inf]), strict=True):
        middles = [(round((taper.start + taper.end) / 2, 6), taper) for taper in offset.tapers]
        step = offset.base + sum(taper.rise for middle, taper in middles if middle < start) - whole(math.inf)
        steps = [Taper(start - _STEP, start, step)] if abs(step) > 1e-9 else []
        own = (taper for middle, taper in middles if start <= middle < end)
        whole = replace(whole, tapers=(*whole.tapers, *steps, *own))
    return whole
