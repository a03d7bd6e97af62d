"""The parts of a junction that rules in several files judge."""

from __future__ import annotations

from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.layouts.intersection.legs import Leg


def approaches(at: MeasuredJunction) -> list[Leg]:
    """The legs by which traffic arrives."""
    return [leg for leg in at.junction.legs if leg.entry.lanes]
