"""The inputs that a design may lack, as the list of what was not checked gives them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from cadgen.words import Phrase, say

if TYPE_CHECKING:
    from cadgen.layouts.obstacles import Neighbourhood

NO_HEIGHTS = say("No heights were given.")
NO_FLOWS = say("No traffic flows were given.")
NO_SURVEY = say("No survey or obstacles were given, so only the road itself can block sight.")
NO_VEHICLE = say("No design vehicle was asked for.")
NO_CLASS = say("No class of road was given.")

NEVER_CHECKED = (
    say("The ground: earthworks, slopes and the land that they take. cadgen has no ground model."),
    say("Gullies and drains, pavement strength, structures, barriers' strength, lighting and utilities."),
    say("Signs and signal heads, unless [signs] asks for them; and even then direction signs, masts and footings."),
    say("The needs of people who walk or cycle, beyond the footways, cycle lanes and crosswalks that are drawn."),
    say("Sight at night round a curve, and anything that the survey leaves out or that moves."),
    say("The capacity of ramps, weaves and toll plazas; and wrong-way entry, beyond the shape of the corners."),
    say("At a roundabout: paths in two lanes, beyond the entry's radius; and changes of speed along a path."),
    say("The roads beyond the lengths that are drawn, and the spacing to the next junction."),
    say("Whether the speeds, flows and design values are right for this project."),
)


class Surrounded(Protocol):
    @property
    def around(self) -> Neighbourhood: ...


class Studied(Protocol):
    @property
    def study(self) -> object | None: ...


def without_survey(at: Surrounded) -> Phrase | None:
    return None if at.around.known else NO_SURVEY


def without_flows(at: Studied) -> Phrase | None:
    return None if at.study else NO_FLOWS


def on_legs(names: Sequence[str], reason: Phrase) -> Phrase | None:
    """A reason that holds for only some of a junction's legs; None if for none."""
    return say("At {places}: {reason}", places=", ".join(names), reason=reason) if names else None
