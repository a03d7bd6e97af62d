"""The parts of a junction that rules in several files judge."""

from __future__ import annotations

from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.missing import NO_FLOWS, NO_SURVEY
from cadgen.layouts.intersection.legs import Leg
from cadgen.words import Phrase


def approaches(at: MeasuredJunction) -> list[Leg]:
    """The legs by which traffic arrives."""
    return [leg for leg in at.junction.legs if leg.entry.lanes]


def without_survey(at: MeasuredJunction) -> Phrase | None:
    return None if at.around.known else NO_SURVEY


def without_flows(at: MeasuredJunction) -> Phrase | None:
    return None if at.study else NO_FLOWS
