"""Kinks and gaps between the elements of a path that came from elsewhere."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from cadgen.frozen import frozen
from cadgen.geometry.biarc import biarc
from cadgen.geometry.element import wrap
from cadgen.geometry.path import SAG, Path

_LEAST_KINK = math.radians(0.02)
_RADIUS = 60.0
"""A kink is rounded at this radius, which is more than any road's half width."""


@frozen
class Flaw:
    chainage: float
    kink: float
    gap: float

    @property
    def is_kink(self) -> bool:
        """Else it is only a gap."""
        return self.kink > _LEAST_KINK


def flaws(path: Path) -> Iterator[Flaw]:
    for chainage, (one, other) in zip(path.joints[1:], pairwise(path.elements), strict=False):
        kink, gap = abs(wrap(other.heading - one.heading_at(one.length))), abs(other.start - one.end)
        if kink > _LEAST_KINK or gap > SAG:
            yield Flaw(chainage, kink, gap)


def smoothed(path: Path) -> Path:
    """The path with a short curve across each flaw, so that its parallels are unbroken."""
    spans: list[list[float]] = []
    for flaw in flaws(path):
        reach = max(_RADIUS * math.tan(flaw.kink / 2), math.sqrt(2 * _RADIUS * flaw.gap), 1.0)
        start, end = max(flaw.chainage - reach, path.start), min(flaw.chainage + reach, path.end)
        if spans and start <= spans[-1][1]:
            spans[-1][1] = end
        else:
            spans.append([start, end])
    parts, reached = [], path.start
    for start, end in spans:
        parts += [
            path.between(reached, start),
            biarc(path.point(start), path.heading(start), path.point(end), path.heading(end)),
        ]
        reached = end
    return Path(Path.of(*parts, path.between(reached, path.end)).elements, path.start) if spans else path
