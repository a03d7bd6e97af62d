"""Labels in a row, each as near to its own place as its neighbours allow."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate


def spread(places: Sequence[float], widths: Sequence[float], low: float, high: float) -> list[float]:
    """The middle of each label, in order. Those that would touch move apart as a group, by the least in all.

    >>> spread([0, 10, 11, 30], [4, 4, 4, 4], 0, 100)
    [2.0, 8.5, 12.5, 30.0]
    """
    packed = [end - width / 2 for end, width in zip(accumulate(widths), widths, strict=True)]
    groups: list[tuple[float, int]] = []  # The sum of the shifts that its labels want, and their number.
    for place, tight in zip(places, packed, strict=True):
        total, count = place - tight, 1
        while groups and groups[-1][0] / groups[-1][1] > total / count:
            earlier, number = groups.pop()
            total, count = total + earlier, count + number
        groups.append((total, count))
    most = high - sum(widths)
    shifts = (max(min(total / count, most), low) for total, count in groups for _ in range(count))
    return [tight + shift for tight, shift in zip(packed, shifts, strict=True)]
