"""The remedies that several rules share, and the edits that carry one out."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from cadgen.checks.check import Remedy
from cadgen.checks.measures.clearances import Clearance
from cadgen.config.edits import ADDED, Edit
from cadgen.errors import Key
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.words import say

_SPEED_STEP = 10


def lower_speed(speed: float, suits: Callable[[int], bool], lowest: int = 20) -> int | None:
    """The highest round speed below `speed` that suits.

    >>> lower_speed(85, lambda limit: limit < 75), lower_speed(30, lambda limit: False)
    (70, None)
    """
    highest = (math.ceil(speed / _SPEED_STEP) - 1) * _SPEED_STEP
    return next(filter(suits, range(highest, lowest - 1, -_SPEED_STEP)), None)


def speed_limit(speed: float, suits: Callable[[int], bool], lowest: int = 20) -> Iterator[Remedy]:
    """A posted limit, which leaves the design speed in the config as it is."""
    if limit := lower_speed(speed, suits, lowest):
        yield Remedy(say("Limit the speed to {speed} km/h.", speed=limit))


def clear(clearance: Clearance) -> Remedy:
    words = say("Clear {size} of {name}, as marked on the plan.", size=clearance.size, name=clearance.name)
    return Remedy(words, clearing(clearance))


def clearing(clearance: Clearance) -> tuple[Edit, ...]:
    """A config can only say that the whole obstacle goes."""
    return (Edit(("cleared", ADDED), clearance.name),)


def under(table: Key, **values: object) -> tuple[Edit, ...]:
    return tuple(Edit((*table, name), value) for name, value in values.items())


def on_junction(junction: Junction, *table: str, **values: object) -> tuple[Edit, ...]:
    """Edits to a table of an intersection. A junction that an interchange made has no keys to edit."""
    return under(table, **values) if junction.legs[0].spec.table else ()


def on_leg(leg: Leg, **values: object) -> tuple[Edit, ...]:
    return under(table, **values) if (table := leg.spec.table) else ()
