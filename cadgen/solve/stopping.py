"""Stopping sight distance."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from cadgen.geometry.element import Floats
from cadgen.geometry.roots import round_up
from cadgen.standards import Standard

TRUCK_TABLES = {
    0.0: "truck_sight",
    0.03: "truck_sight_3",
    0.04: "truck_sight_4",
    0.05: "truck_sight_5",
    0.06: "truck_sight_6",
}
"""A truck's stopping distances, by downgrade."""


def stopping_formula(speed: float, standard: Standard) -> float:
    """Reaction plus braking distance, in the continuous form."""
    return standard["reaction_run"] * speed + standard["braking_run"] * speed**2


def stopping_table(speed: float, standard: Standard, *, urban: bool = False) -> str:
    """The design value that gives a car's distance. A street has its own only at some speeds."""
    in_town = standard.entries["urban_sight"].values
    return "urban_sight" if urban and min(in_town) <= speed <= max(in_town) else "stopping_sight"


def stopping_distance(speed: float, standard: Standard, *, urban: bool = False) -> float:
    """The table's value; between its columns, the formula rounded up to 5 m and kept between them.

    >>> from cadgen.standards import built_in
    >>> [stopping_distance(speed, built_in()) for speed in (40, 50, 60, 70, 80)]
    [40.0, 60.0, 75.0, 95.0, 110.0]
    >>> [stopping_distance(speed, built_in(), urban=True) for speed in (40, 50, 60, 70, 80)]
    [40.0, 60.0, 70.0, 95.0, 110.0]
    """
    table = stopping_table(speed, standard, urban=urban)
    below, above = (standard.at(table, column) for column in standard.columns(table, speed))
    return float(min(max(round_up(stopping_formula(speed, standard), 5), below), above))


def on_grade(level: float, speed: float, grade: Floats, standard: Standard) -> Floats:
    """A stopping distance on a grade (positive uphill). Downhill, its braking part scales by f / (f + grade).

    >>> from cadgen.standards import built_in
    >>> on_grade(210, 120, np.array([0.03, 0, -0.03]), built_in()).round(1).tolist()
    [210.0, 210.0, 218.8]
    """
    return _steepened(level, speed, 0.0, -grade, standard)


def _steepened(known: float, speed: float, known_fall: float, fall: Floats, standard: Standard) -> Floats:
    """From the distance on one downgrade to that on a steeper one. It never shrinks."""
    friction, braking = standard["braking_friction"], max(known - standard["reaction_run"] * speed, 0)
    grip = np.maximum(friction - fall, friction / 4)
    return np.asarray(known + braking * np.maximum((friction - known_fall) / grip - 1, 0))


def truck_tables(speed: float, standard: Standard) -> dict[float, str]:
    """Those that reach a speed: the code leaves out the downgrades that are too steep for it."""
    return {
        fall: name for fall, name in TRUCK_TABLES.items() if not fall or speed <= max(standard.entries[name].values)
    }


def truck_on_grade(speed: float, grade: Floats, standard: Standard) -> Floats:
    """A truck's distance from the code's table, and beyond its steepest row by scaling the braking part.

    >>> from cadgen.standards import built_in
    >>> truck_on_grade(120, np.array([0.03, -0.03, -0.035, -0.05]), built_in()).round(1).tolist()
    [245.0, 265.0, 269.0, 277.6]
    """
    tables = truck_tables(speed, standard)
    falls, distances = list(tables), np.maximum.accumulate([standard.at(name, speed) for name in tables.values()])
    beyond = _steepened(float(distances[-1]), speed, falls[-1], -grade, standard)
    return np.where(-grade > falls[-1], beyond, np.interp(-grade, falls, distances))


def braking_grade(
    level: float, speed: float, heights: Callable[[Floats], Floats], starts: Floats, way: int, standard: Standard
) -> Floats:
    """The mean grade under a driver who brakes after reacting at each chainage, travelling up (1) or down (-1) them."""
    braking_from = starts + way * min(standard["reaction_run"] * speed, level - 1)
    stops = starts + way * level
    return np.asarray((heights(stops) - heights(braking_from)) / np.abs(stops - braking_from))


def along_profile(
    level: float, speed: float, heights: Callable[[Floats], Floats], starts: Floats, way: int, standard: Standard
) -> Floats:
    """The distance that a car needs from each chainage, on the mean grade while braking."""
    return on_grade(level, speed, braking_grade(level, speed, heights, starts, way, standard), standard)


def headlight_reach(ahead: Floats, rises: Floats, grades: Floats, standard: Standard) -> Floats:
    """For each car on a grade, where the top of its beam meets a road that `rises` so much at each distance `ahead`.

    A beam that clears them all reaches the last.
    """
    slopes = grades[:, None] + math.tan(math.radians(standard["headlight_spread"]))
    above = standard["headlight_height"] + slopes * ahead - rises
    struck, cars = np.maximum((above < 0).argmax(axis=1), 1), np.arange(len(grades))
    before, after = above[cars, struck - 1], above[cars, struck]
    share = before / np.where(after < 0, before - after, 1)
    met = ahead[struck - 1] + share * (ahead[struck] - ahead[struck - 1])
    return np.asarray(np.where(after < 0, met, ahead[-1]))


def headlight_radius(distance: float, standard: Standard) -> float:
    """The radius of a long sag in which headlights reach a distance.

    >>> from cadgen.standards import built_in
    >>> round(headlight_radius(110, built_in()))
    1666
    """
    beam = standard["headlight_height"] + distance * math.tan(math.radians(standard["headlight_spread"]))
    return distance**2 / (2 * beam)


def sight_beneath(
    road: Callable[[Floats], Floats],
    deck: tuple[float, float],
    soffit: float,
    heights: tuple[float, float],
    most: float,
) -> float:
    """To the metre, the least distance seen under a level soffit between two chainages, travelling either way.

    `road` gives heights by chainage, and `heights` are those of the eye and the object above it.

    >>> sight_beneath(lambda at: at**2 / 2000, (0, 0), 5, (2, 0.1), 300)
    176.0
    """
    runs = np.arange(1.0, most)
    before, beyond = np.meshgrid(runs, runs, sparse=True)
    least = most
    for edge, way in product(deck, (1, -1)):
        eyes, objects = road(edge - way * runs) + heights[0], road(edge + way * runs) + heights[1]
        lines = (eyes[None, :] * beyond + objects[:, None] * before) / (before + beyond)
        least = min(least, float((before + beyond)[lines > soffit].min(initial=most + 1)) - 1)
    return least
