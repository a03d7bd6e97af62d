"""What the rules about junctions share: the parts that they judge, and their remedies."""

from __future__ import annotations

from cadgen.checks.check import Remedy
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.remedies import on_junction, on_leg
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.legs import Leg
from cadgen.words import say


def approaches(at: MeasuredJunction) -> list[Leg]:
    """The legs by which traffic arrives."""
    return [leg for leg in at.junction.legs if leg.entry.lanes]


def enlarge_corner(corner: Corner, radius: float | None) -> Remedy:
    words = say("Enlarge corner {corner} to {radius:g} m.", corner=corner.name, radius=radius)
    return Remedy(words, on_leg(corner.entry, corner_radius=radius))


def set_turn_radius(junction: Junction, radius: float) -> Remedy:
    words = say("Set stop_line.left_turn_radius = {radius:g}.", radius=radius)
    return Remedy(words, on_junction(junction, "stop_line", left_turn_radius=radius))
