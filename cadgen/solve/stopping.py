"""Stopping sight distance."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cadgen.geometry.element import Floats
from cadgen.geometry.roots import round_up
from cadgen.standards import Standard


def stopping_formula(speed: float, standard: Standard) -> float:
    """Reaction plus braking distance, in the continuous form."""
    return standard["reaction_run"] * speed + standard["braking_run"] * speed**2


def stopping_distance(speed: float, standard: Standard) -> float:
    """The table's value; between its columns, the formula rounded up to 5 m and kept between them.

    >>> from cadgen.standards import built_in
    >>> [stopping_distance(speed, built_in()) for speed in (40, 50, 70, 80)]
    [40.0, 60.0, 95.0, 110.0]
    """
    below, above = (standard.at("stopping_sight", column) for column in standard.columns("stopping_sight", speed))
    return float(min(max(round_up(stopping_formula(speed, standard), 5), below), above))


def on_grade(level: float, speed: float, grade: Floats, standard: Standard) -> Floats:
    """A stopping distance on a grade (positive uphill): its braking part scales by f / (f + grade).

    >>> from cadgen.standards import built_in
    >>> on_grade(210, 120, np.array([0, -0.03]), built_in()).round(1).tolist()
    [210.0, 218.8]
    """
    friction, braking = standard["braking_friction"], max(level - standard["reaction_run"] * speed, 0)
    return np.asarray(level + braking * (friction / np.maximum(friction + grade, friction / 4) - 1))


def along_profile(
    level: float, speed: float, heights: Callable[[Floats], Floats], starts: Floats, way: int, standard: Standard
) -> Floats:
    """The distance needed from each chainage, travelling up (1) or down (-1) them, on the mean grade while braking."""
    braking_from = starts + way * min(standard["reaction_run"] * speed, level - 1)
    stops = starts + way * level
    return on_grade(level, speed, (heights(stops) - heights(braking_from)) / np.abs(stops - braking_from), standard)
