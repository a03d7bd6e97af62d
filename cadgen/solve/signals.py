"""Signals: the phases that the lanes need, the time between them, and their greens.

1. Facing approaches share a green. Their left turns give way; or they get a phase of their own; or, where they share
   a lane with through traffic, each approach runs alone.
2. Each intergreen lets the last vehicle of a phase pass every conflict point before the next phase reaches it.
3. The cycle is Webster's, or longer where least greens take time from a busy phase. Green is shared by load.
   A least green lets people cross.
4. The plan with the fewest phases that copes is taken.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, permutations, product

from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.solve import KMH, queues
from cadgen.solve.streams import Approach, Lanes, Move, Phase, Stream
from cadgen.solve.walking import Walk, greens_for
from cadgen.standards import Standard

_ROUNDS = 12
_AIM = 0.98
"""Of the practical saturation, so that a timing which is found by repetition ends within it."""


@frozen
class Conflict:
    """Metres from its stop line until the `leaving` move has cleared the place, and until the `entering` reaches it."""

    leaving: Move
    entering: Move
    clearing: float
    reaching: float
    joins: bool = False
    """Whether the two end on one leg, rather than cross."""

    def intergreen(self, standard: Standard) -> float:
        clears = (self.clearing + standard["car_length"]) * KMH / standard["clearing_speed"]
        return standard["amber"] + clears - self.reaching * KMH / standard["entering_speed"]


@frozen
class Signals:
    """With no `conflicts`, as where no stop lines are drawn, every intergreen is the least."""

    approaches: Sequence[Approach]
    standard: Standard
    conflicts: Sequence[Conflict] = ()
    walks: Sequence[Walk] = ()

    def best_plan(self) -> tuple[list[Phase], list[Stream]]:
        ways = [_ways_to_run(pair, self.standard) for pair in self._pairs()]
        plans = sorted(([phase for stage in stages for phase in stage] for stages in product(*ways)), key=len)
        tried: list[tuple[list[Phase], list[Stream]]] = []
        for _, alike in groupby(plans, key=len):
            tried += [(phases := self._timed(self._spaced(plan)), list(self._streams(phases))) for plan in alike]
            best = min(tried, key=lambda found: round(_load(found[1]), 6))
            if _load(best[1]) <= self.standard["practical_saturation"]:
                break
        return best

    def _pairs(self) -> list[list[Approach]]:
        """The major road's first."""
        pairs: dict[frozenset[str], list[Approach]] = {}
        for approach in sorted(self.approaches, key=lambda approach: (not approach.major, approach.name)):
            pairs.setdefault(frozenset((approach.name, approach.facing)), []).append(approach)
        return list(pairs.values())

    def _spaced(self, plan: Sequence[Phase]) -> list[Phase]:
        spaced = []
        for phase, following in zip(plan, (*plan[1:], plan[0]), strict=True):
            ending, starting = set(phase.moves) - set(following.moves), set(following.moves) - set(phase.moves)
            needed = [
                c.intergreen(self.standard) for c in self.conflicts if c.leaving in ending and c.entering in starting
            ]
            spaced.append(
                replace(phase, intergreen=max(self.standard["intergreen"], round_up(max(needed, default=0), 1)))
            )
        return spaced

    def _timed(self, phases: list[Phase]) -> list[Phase]:
        """What a left turn that gives way can pass depends on the greens, so they are found by repetition."""
        standard, lost = self.standard, sum(phase.intergreen for phase in phases)
        least = [standard["least_turn_green" if phase.is_for_left_turns else "least_green"] for phase in phases]
        least = greens_for(self.walks, phases, least, standard)
        shortest = max(standard["least_cycle"], lost + sum(least))
        greens = _shared(shortest - lost, least, least)
        for round_ in range(_ROUNDS):
            phases = [replace(phase, green=green) for phase, green in zip(phases, greens, strict=True)]
            fullest = zip(phases, self._saturations(phases), strict=True)
            loads = [saturation * phase.green / cycle_of(phases) for phase, saturation in fullest]
            webster = (1.5 * lost + 5) / (1 - sum(loads)) if sum(loads) < 1 else math.inf
            needed = max(webster, _least_cycle(loads, least, lost, _AIM * standard["practical_saturation"]))
            wanted = _shared(max(min(needed, standard["longest_cycle"]), shortest) - lost, loads, least)
            if all(abs(new - old) < 1e-3 for new, old in zip(wanted, greens, strict=True)):
                break
            greens = [(new + old) / 2 for new, old in zip(wanted, greens, strict=True)] if round_ else wanted
        return phases

    def _lanes(self, phases: Sequence[Phase]) -> Iterator[tuple[str, Lanes, float]]:
        """The lanes that carry the same moves, with their leg and their green."""
        cycle, full = cycle_of(phases), self.standard["saturation_flow"]
        for approach in self.approaches:
            greens = {move: sum([p.green for p in phases if (approach.name, move) in p.moves]) for move in "LTR"}
            capacities = {move: full * green / cycle for move, green in greens.items()}
            if any((approach.name, "L") in phase.permitted for phase in phases):
                capacities["L"] = min(capacities["L"], self._through_gaps(approach, greens["L"], cycle))
            for group in approach.groups():
                yield from ((approach.name, own, greens[own.moves[0]]) for own in approach.shared(group, capacities))

    def _saturations(self, phases: Sequence[Phase]) -> list[float]:
        """Of the fullest lane in each phase."""
        found = [
            ((leg, own.moves[0]), queues.saturation(own.flow, own.capacity)) for leg, own, _ in self._lanes(phases)
        ]
        return [max([share for move, share in found if move in phase.moves], default=0.0) for phase in phases]

    def _streams(self, phases: Sequence[Phase]) -> Iterator[Stream]:
        for leg, lanes, green in self._lanes(phases):
            lane = lanes.flow, lanes.capacity, green, cycle_of(phases), self.standard["analysis_period"]
            delay, queue = queues.signal_delay(*lane), queues.signal_queue(*lane)
            yield Stream(leg, lanes.moves, None, lanes.count, lanes.flow, lanes.capacity, delay, queue)

    def _through_gaps(self, approach: Approach, green: float, cycle: float) -> float:
        """The capacity of a left turn: the gaps once the oncoming queue has cleared, and the end of each green."""
        standard, full = self.standard, self.standard["saturation_flow"]
        facing = next(other for other in self.approaches if other.name == approach.facing)
        if not (oncoming := facing.flow("TR")):
            return math.inf
        lane = oncoming / facing.lanes("TR")
        free = max(green * full - lane * cycle, 0) / (full - lane) if lane < full else 0.0
        gaps = queues.gap_capacity(oncoming, standard["permitted_gap"], standard["permitted_follow_up"])
        return (gaps * free + standard["sneakers"] * 3600) / cycle


def cycle_of(phases: Sequence[Phase]) -> float:
    return sum(phase.green + phase.intergreen for phase in phases)


def _moves(approaches: Iterable[Approach], wanted: str = "LTR") -> tuple[Move, ...]:
    return tuple((approach.name, move) for approach in approaches for move in wanted if approach.lanes(move))


def _ways_to_run(pair: Sequence[Approach], standard: Standard) -> list[list[Phase]]:
    """The phases that an approach, or two that face each other, could have."""
    turning = [approach for approach in pair if approach.lanes("L")]
    opposed = [own for own, other in permutations(pair, 2) if own.lanes("L") and other.lanes("TR")]
    together, apart = [Phase(_moves(pair), _moves(opposed, "L"))], [Phase(_moves([approach])) for approach in pair]
    if not opposed:
        return [together]
    ways = [] if any(_needs_protection(approach, standard) for approach in opposed) else [together]
    if all("L" in approach.groups() for approach in turning):
        # Where only one side turns left, its through traffic runs on beside the turn.
        ways.append([Phase(_moves(pair, "TR")), Phase(_moves(turning, "L" if len(turning) > 1 else "LTR"))])
        return ways
    return [*ways, apart]


def _needs_protection(approach: Approach, standard: Standard) -> bool:
    heavy = "L" in approach.groups() and approach.flow("L") > standard["protected_left_flow"]
    return heavy or approach.waits_ahead or approach.lanes("L") > 1


def _least_cycle(loads: Sequence[float], least: Sequence[float], lost: float, usable: float) -> float:
    """The cycle in which no phase is fuller than `usable`, though some are held at their least green."""
    order = sorted(zip(loads, least, strict=True), key=lambda phase: phase[0] / phase[1])
    splits = (
        (sum(green for _, green in order[:held]), sum(load for load, _ in order[held:]))
        for held in range(1, len(order))
    )
    return max(
        ((lost + fixed) / (1 - rest / usable) if rest < usable else math.inf for fixed, rest in splits), default=0
    )


def _load(streams: Sequence[Stream]) -> float:
    return max((stream.saturation for stream in streams), default=0.0)


def _shared(total: float, loads: Sequence[float], least: Sequence[float]) -> list[float]:
    """A total split in proportion to the loads, with none below its least.

    >>> _shared(52, [0.3, 0.05], [15, 15])
    [37.0, 15]
    """
    loads = loads if any(loads) else least
    held: set[int] = set()
    while True:
        free = sum(load for index, load in enumerate(loads) if index not in held)
        rest = total - sum(least[index] for index in held)
        greens = [least[index] if index in held else rest * (load / free) for index, load in enumerate(loads)]
        if not (short := {index for index, green in enumerate(greens) if green < least[index] - 1e-9}):
            return greens
        held |= short
