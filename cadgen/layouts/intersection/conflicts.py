"""Where the paths through a junction cross or join."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from cadgen.geometry.path import Path
from cadgen.layouts.intersection.movements import Movement
from cadgen.solve.signals import Conflict

_TOUCHING = 1.5
"""Two vehicles whose middles pass nearer than this would touch."""


def find_conflicts(paths: Sequence[tuple[Movement, Path]]) -> Iterator[Conflict]:
    """Each path starts at its stop line. A movement may have several, one for each side of its lanes."""
    tracks = [
        (movement, along := np.linspace(0, path.length, int(path.length) + 2), path.points(path.start + along))
        for movement, path in dict.fromkeys(paths)
    ]
    for (leaving, out, first), (entering, into, second) in permutations(tracks, 2):
        if leaving.entry is entering.entry:
            continue
        met, meeting = np.nonzero(np.abs(first[:, None] - second) < _TOUCHING)
        if len(met):
            # Paths that join stay together, and are clear of each other's way from where they first meet.
            joins = leaving.exit is entering.exit
            cleared = met.min() if joins else met.max()
            streams = (leaving.entry.name, leaving.move), (entering.entry.name, entering.move)
            yield Conflict(*streams, float(out[cleared]), float(into[meeting.min()]), joins)
