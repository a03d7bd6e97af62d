"""Bisection, for which importing scipy would cost more than a whole build; and rounding to a step."""

from __future__ import annotations

import math
from collections.abc import Callable


def threshold(holds: Callable[[float], bool], fails_at: float, holds_at: float, tolerance: float = 1e-9) -> float:
    """The value nearest to `fails_at` at which `holds` is true, given that it changes once on the way.

    >>> round(threshold(lambda x: x * x >= 2, 0, 2), 6)
    1.414214
    """
    while abs(holds_at - fails_at) > tolerance:
        middle = (fails_at + holds_at) / 2
        if holds(middle):
            holds_at = middle
        else:
            fails_at = middle
    return holds_at


def least_multiple(holds: Callable[[float], bool], step: float, low: float, high: float) -> float | None:
    """The least multiple of `step` from `low` to `high` at which `holds` turns true, or None if it never does.

    >>> least_multiple(lambda x: x > 17.2, 0.5, 3, 100)
    17.5
    """
    good, last, stride = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9), 1
    bad = good - 1
    while not holds(round(good * step, 9)):
        if good >= last:
            return None
        bad, good, stride = good, min(good + stride, last), stride * 2
    while good - bad > 1:
        middle = (good + bad) // 2
        bad, good = (bad, middle) if holds(round(middle * step, 9)) else (middle, good)
    return round(good * step, 9)


def round_up(value: float, step: float) -> float:
    """The next multiple of `step`, forgiving rounding error."""
    return round(math.ceil(value / step - 1e-7) * step, 9)


def round_down(value: float, step: float) -> float:
    return -round_up(-value, step) + 0.0
