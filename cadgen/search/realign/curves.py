"""The curves that lead from a junction's centre back on to an old road.

Each line is a straight and then one curve or two, of the least radius and clothoids for the speed at which they are
met. Three of its sizes are unknown, and meeting the old road at a tangent gives three equations.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from cadgen.frozen import frozen
from cadgen.geometry.element import wrap
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.geometry.traverse import Run
from cadgen.standards import Standard

_SHORTEST_ARC = 10.0
"""A slight bend takes a flatter radius, so that its clothoids keep an arc between them."""
_RADIUS_STEP = 5
_MOST_TURN = math.radians(150)
_CLOSES = 1e-6
_LEVER = 100.0
"""Metres of miss that count as much as a radian."""
_MOST_RESIZINGS = 8
_RETURNS = tuple(map(math.radians, (30, -30, 70, -70)))
"""First guesses at the turn of the curve that rejoins the old road."""

Pose = tuple[complex, float]


@frozen
class Approach:
    """`old` runs out from the old centre, and is known up to the chainage `known`. `straight` is from the new centre,
    and `speed_at` takes a chainage from there. Each radius is `flatter` times the least.
    """

    old: Path
    known: float
    straight: float
    speed_at: Callable[[float], float]
    standard: Standard
    flatter: float = 1.0


@frozen
class NewLine:
    """From the new centre to the tie-in, which is at the chainage `old_tie` of the old road."""

    path: Path
    old_tie: float


@frozen
class _Size:
    radius: float
    spiral: float
    least_arc: float = _SHORTEST_ARC


@frozen
class _Form:
    """Each turn, in radians to the left, follows the straight of the same index."""

    start: Pose
    straights: tuple[float, ...]
    turns: tuple[float, ...]


def sliding_line(approach: Approach, start_at: Callable[[float], Pose]) -> tuple[float, NewLine] | None:
    """One curve, from wherever along the major road it must start. `start_at` takes that distance."""
    turn = wrap(approach.old.heading(0) - start_at(0)[1])
    for reach in (2, 4):
        guess = (0.0, turn, reach * approach.straight)
        if found := _fitted(approach, lambda slide, turn: _Form(start_at(slide), (approach.straight,), (turn,)), guess):
            return found
    return None


def lines_from(approach: Approach, start: Pose) -> Iterator[NewLine]:
    """Each line that is found from a given point and heading."""
    straight, old = approach.straight, approach.old
    beside = max(old.project(start[0])[0], 0)
    turn = wrap(old.heading(beside + straight) - start[1])
    tries: list[tuple[Callable[[float, float], _Form], tuple[float, float, float]]] = [
        (lambda more, turn: _Form(start, (straight + more,), (turn,)), (0, turn, beside + 3 * straight))
    ]
    tries += [
        (lambda one, other: _Form(start, (straight, 0), (one, other)), (turn - back, back, beside + 6 * straight))
        for back in _RETURNS
        if back * turn <= 0 or abs(back) < 1
    ]
    seen = set()
    for form, guess in tries:
        if (found := _fitted(approach, form, guess)) and (tie := round(found[1].old_tie)) not in seen:
            seen.add(tie)
            yield found[1]


def _fitted(
    approach: Approach, form_of: Callable[[float, float], _Form], guess: Sequence[float]
) -> tuple[float, NewLine] | None:
    """The first unknown and the line. The last unknown is the tie-in. Curves grow until they suit their speeds."""
    from scipy.optimize import root

    sizes = [_size(approach, approach.straight)] * len(form_of(*guess[:2]).turns)

    def miss(unknowns: Sequence[float]) -> tuple[float, float, float]:
        first, second, tie = map(float, unknowns)
        path = _driven(approach, form_of(first, second), sizes, tie)
        gap = path.last - approach.old.point(tie)
        return gap.real, gap.imag, _LEVER * wrap(path.heading(path.end) - approach.old.heading(tie))

    for _ in range(_MOST_RESIZINGS):
        guess = root(miss, guess, options={"xtol": 1e-12, "maxfev": 80, "factor": 1, "eps": 1e-12}).x.tolist()
        form, tie = form_of(*guess[:2]), guess[2]
        if not max(map(abs, miss(guess))) < _CLOSES or max(map(abs, form.turns)) > _MOST_TURN:
            return None
        if (suited := list(_suited(approach, form, sizes))) == sizes:
            fits = 0 < tie <= approach.known and form.straights[0] >= approach.straight - _CLOSES
            return (guess[0], NewLine(_driven(approach, form, sizes, tie), tie)) if fits else None
        sizes = suited
    return None


def _size(approach: Approach, chainage: float) -> _Size:
    speed, standard = approach.speed_at(chainage), approach.standard
    radius = round_up(approach.flatter * standard.at("radius_general", speed), _RADIUS_STEP)
    return _Size(radius, standard.at("least_spiral", speed))


def _arc(turn: float, size: _Size) -> float:
    return max(size.least_arc, abs(turn) * size.radius - size.spiral)


def _suited(approach: Approach, form: _Form, sizes: Sequence[_Size]) -> Iterator[_Size]:
    """Each curve is met fastest at its far end. Once all suit their speeds, their radii are made round."""
    end, needed = 0.0, []
    for straight, turn, size in zip(form.straights, form.turns, sizes, strict=True):
        end += straight + _arc(turn, size) + 2 * size.spiral
        least = _size(approach, end)
        needed.append(_Size(max(size.radius, least.radius), max(size.spiral, least.spiral), size.least_arc))
    for turn, size in zip(form.turns, needed, strict=True):
        is_flattened = size.least_arc and _arc(turn, size) == size.least_arc and abs(turn) > _CLOSES
        if needed == list(sizes) and is_flattened:
            yield _Size(round_up((size.least_arc + size.spiral) / abs(turn), _RADIUS_STEP), size.spiral, 0)
        else:
            yield size


def _driven(approach: Approach, form: _Form, sizes: Sequence[_Size], tie: float) -> Path:
    runs: list[Run] = []
    for straight, turn, size in zip(form.straights, form.turns, sizes, strict=True):
        arc = _arc(turn, size)
        bend = turn / (arc + size.spiral)
        runs += [(straight, 0, 0), (size.spiral, 0, bend), (arc, bend, bend), (size.spiral, bend, 0)]
    return Path.driven(*form.start, [*runs[:-1], *_run_out(runs[-1], _onward(approach, tie))])


def _onward(approach: Approach, tie: float) -> float:
    """The old road's curvature at the tie-in, or none if that is too slight to need a clothoid."""
    bend, speed = approach.old.curvature(tie), approach.speed_at(approach.known)
    return bend if abs(bend) * approach.standard.at("radius_without_spiral", speed) > 1 else 0.0


def _run_out(last: Run, onward: float) -> list[Run]:
    """The last clothoid, led to the old road's own curvature. If that is of the other hand, it takes two."""
    length, bend, _ = last
    return [last, (length, 0, onward)] if bend * onward < 0 else [(length, bend, onward)]
