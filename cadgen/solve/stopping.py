"""Stopping sight distance."""

from __future__ import annotations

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
