"""The time that people need to cross a leg under signals, and the time that the phases give them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.solve.streams import Move, Phase
from cadgen.standards import Standard


@frozen
class Walk:
    """A crosswalk, or the part of one between a kerb and its refuge, `length` metres long.

    The `leaving` moves cross it from their stop line, and the `arriving` ones from the junction. If people were
    `designed` for, its green lets them set off and cross; if not, it only lets the first of them cross.
    """

    leg: str
    length: float
    leaving: frozenset[Move]
    arriving: frozenset[Move]
    designed: bool

    def crossing_time(self, standard: Standard) -> float:
        return self.length / standard["walking_speed"]

    def needs(self, standard: Standard) -> float:
        """Seconds for those who wait to set off, and for the last of them to cross."""
        return standard["walking_start"] + self.crossing_time(standard)

    def is_free_in(self, phase: Phase) -> bool:
        """Arriving traffic that turns gives way to people, unless it turns left in a phase of its own."""
        is_arrow = phase.is_for_left_turns
        barring = self.leaving | {(leg, move) for leg, move in self.arriving if move == "T" or is_arrow}
        return not barring & set(phase.moves)

    def phases(self, plan: Sequence[Phase]) -> list[int]:
        """The indices of the run of phases, round the cycle, that leaves it free for longest."""
        runs: list[list[int]] = []
        for first in range(len(plan)):
            runs.append([])
            for index in ((first + step) % len(plan) for step in range(len(plan))):
                if not self.is_free_in(plan[index]):
                    break
                runs[-1].append(index)
        return max(runs, key=lambda run: _seconds(plan, run), default=[])

    def has(self, plan: Sequence[Phase]) -> float:
        """Seconds from the start of its green until traffic is released across it."""
        return _seconds(plan, self.phases(plan))


def _seconds(plan: Sequence[Phase], run: Sequence[int]) -> float:
    return sum(plan[index].green + plan[index].intergreen for index in run)


def greens_for(walks: Sequence[Walk], plan: Sequence[Phase], least: Sequence[float], standard: Standard) -> list[float]:
    """The `least` greens, raised until each walk has its time. A run of phases gains it in its longest."""
    greens = list(least)
    for walk in walks:
        timed = [replace(phase, green=green) for phase, green in zip(plan, greens, strict=True)]
        if run := walk.phases(timed):
            wanted = walk.needs(standard) if walk.designed else walk.crossing_time(standard)
            greens[max(run, key=greens.__getitem__)] += max(round_up(wanted - walk.has(timed), 1), 0)
    return greens
