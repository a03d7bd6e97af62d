"""A ramp's profile, between the levels that its two ends give it.

Each end's grade holds as far as it must, and then turns on a vertical curve of the general radius. One grade joins the
two curves, so it is the gentlest that the ramp's length allows.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.profile import Profile, Span
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.joints import Tie
from cadgen.layouts.interchange.terminals import Terminal

_ROUNDS = 30
_STEP = 5
_SHORTEST = 1.0

Point = tuple[float, float, float]


@frozen
class RampProfile:
    """`steepest` is the solved grade that takes the greatest `share` of its limit. Curves may not have `fitted`."""

    profile: Profile
    steepest: float
    share: float
    fitted: bool

    @property
    def is_sound(self) -> bool:
        return self.fitted and self.share <= 1


def grade_limit(terminal: Terminal, grade: float) -> float:
    """A grade helps an exit's traffic to slow if it rises."""
    table = "ramp_grade_helping" if (grade > 0) == terminal.is_exit else "ramp_grade_hindering"
    return terminal.standard.at(table, terminal.section.speed) / 100


def tied_profile(terminal: Terminal, span: Span, ties: tuple[Tie, Tie], via: Sequence[Point] = ()) -> RampProfile:
    """With the ramp's chainage. `via` are points that it must also have."""
    standard, speed = terminal.standard, terminal.section.speed
    before, after = 1, len(via) + 2

    def with_curves(first: float, last: float) -> Profile:
        start = [(span[0] + at, height, length) for at, height, length in _turning(ties[0], first)]
        end = [(span[1] - at, height, length) for at, height, length in _turning(ties[1], last)]
        return Profile((*start, *via, *reversed(end)))

    def needed(profile: Profile, index: int) -> float:
        change = profile.grades[index] - profile.grades[index - 1]
        radius = standard.at("ramp_sag_general" if change > 0 else "ramp_crest_general", speed)
        return round_up(max(radius * abs(change), standard.at("ramp_vertical_curve", speed)), _STEP)

    room, lengths, fitted = span[1] - span[0] - ties[0].hold - ties[1].hold, (0.0, 0.0), False
    for _ in range(_ROUNDS):
        if sum(lengths) + 2 * _SHORTEST > room:
            break
        profile = with_curves(*(max(length, _SHORTEST) for length in lengths))
        longer = max(lengths[0], needed(profile, before)), max(lengths[1], needed(profile, after))
        if fitted := longer == lengths:
            break
        lengths = longer
    if not fitted:
        ties = (replace(ties[0], hold=ties[0].hold * (room > 0)), replace(ties[1], hold=ties[1].hold * (room > 0)))
        profile = with_curves(*[max(room / 3, _SHORTEST)] * 2)
    steepest = max(profile.grades[before:after], key=lambda grade: abs(grade) / grade_limit(terminal, grade))
    return RampProfile(profile, steepest, abs(steepest) / grade_limit(terminal, steepest), fitted)


def _turning(tie: Tie, length: float) -> list[Point]:
    """Its end, and a point whose curve begins where its hold ends."""
    at = tie.hold + length / 2
    return [(0.0, tie.level, 0.0), (at, tie.height(at), length)]


def run_on(terminal: Terminal, span: Span) -> Profile:
    """Of a ramp that ends nowhere: the grade at its nose."""
    heights = [terminal.tie.level, terminal.tie.height(span[1] - span[0])][:: 1 if terminal.is_exit else -1]
    return Profile(((span[0], heights[0], 0.0), (span[1], heights[1], 0.0)))
