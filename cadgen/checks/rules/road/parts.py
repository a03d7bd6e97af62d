"""What the rules about roads share: the words for a place, and the picking of the worst one."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.checks.check import STATUSES, Status
from cadgen.checks.measures.roads import Way
from cadgen.checks.remedies import under
from cadgen.config.edits import Edit
from cadgen.words import Phrase, listing, say

_MOST_NAMED = 8


def whole(way: Way) -> list[Way]:
    return [way]


def road_words(way: Way) -> Phrase:
    if way.is_ramp:
        return say("ramp {name}", name=way.name)
    if way.kind == "leg":
        return say("leg {name}", name=way.name)
    return say("the {road}", road=say("mainline") if way.kind == "mainline" else say("crossroad"))


def profile_words(way: Way) -> Phrase:
    """The road, and the name of its profile if it has one."""
    profile = way.route.profile
    if profile and profile.name:
        return say('{road} (profile "{name}")', road=road_words(way), name=profile.name)
    return road_words(way)


def severity(status: Status, share: float) -> tuple[int, float]:
    """Greatest for the worst. `share` is the part of its need that a place has."""
    return STATUSES.index(status), -round(share, 6)


def and_elsewhere(message: Phrase, way: Way, others: Sequence[float]) -> Phrase:
    """A message about the worst place, with the chainages of the others that do not pass."""
    labels = list(dict.fromkeys(way.label(chainage) for chainage in sorted(others)))
    if not labels:
        return message
    places = listing([*labels[:_MOST_NAMED], *(["..."] if len(labels) > _MOST_NAMED else [])])
    return say("{message} It does not pass at {places} either.", message=message, places=places)


def on_way(way: Way, **values: object) -> tuple[Edit, ...]:
    """Each key is set where it was typed, since a leg's own `radius` or `grade` is read differently from its road's."""
    return tuple(edit for name, value in values.items() for edit in under(way.typed.table(name), **{name: value}))
