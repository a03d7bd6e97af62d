"""The splitter island: raised, round at both ends, and between the two directions of a minor leg."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.legs import LegSpec
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.geometry.roots import least_multiple, round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.legs import Leg, clear_of
from cadgen.layouts.intersection.mouths import Mouth
from cadgen.layouts.intersection.stop_lines import LeftTurn
from cadgen.standards import Standard

_NOSE_STEP = 0.5
_FURTHEST = 600.0

Hindrance = Literal["major", "one_way", "median"]


@frozen
class Splitter:
    """It lies from chainage `nose` to `tail`. `kerb` runs clockwise, and starts with the arc of the nose."""

    leg: str
    kerb: Path
    nose: float
    tail: float
    width: float
    setback: float
    """From the leg's mouth, where its line is, to the nose."""

    @property
    def area(self) -> BaseGeometry:
        return planar.polygon(self.kerb)

    @property
    def ends(self) -> list[Element]:
        """The half circles of the nose and of the tail."""
        return [element for element in self.kerb.elements if element.radius < self.width]


def hindrance(spec: LegSpec) -> Hindrance | None:
    """Why a leg can have no splitter island."""
    if spec.major:
        return "major"
    if not (spec.lanes_in and spec.lanes_out):
        return "one_way"
    return "median" if spec.section.median else None


def splitter_throat(spec: LegSpec, standard: Standard) -> float:
    """The width that a leg's splitter needs between its two directions; 0 if it has none."""
    if not spec.keys.splitter or hindrance(spec):
        return 0.0
    return standard["splitter_width"] + 2 * standard["island_offset"]


def fit_splitters(
    legs: Sequence[Leg], mouths: Mapping[str, Mouth], turns: Sequence[LeftTurn], standard: Standard, choices: Choices
) -> dict[str, Splitter]:
    """By leg. Each nose stands back from the mouth, and then as much further as the left turns need."""
    return {
        leg.name: _fit(leg, legs, mouths[leg.name], turns, choices.noses.get(leg.name, 0), standard)
        for leg in legs
        if splitter_throat(leg.spec, standard)
    }


def _fit(
    leg: Leg, legs: Sequence[Leg], mouth: Mouth, turns: Sequence[LeftTurn], least_nose: float, standard: Standard
) -> Splitter:
    sides = leg.entry.edges[0], leg.exit.edges[0]
    line = max(mouth.start(leg, side) for side in sides)
    crossed = [other for other in legs if not other.major or mouth.edge is None]
    clear = clear_of(leg, crossed, leg.between(*sides, 0, _FURTHEST)) + standard["splitter_setback"]
    # A signal's stop line is already well back from the other road, so the island comes right up to it.
    first = max(line + standard["island_offset" if mouth.stop else "splitter_setback"], clear, least_nose)
    first = round_up(first, _NOSE_STEP)

    arcs = [planar.line(turn.turn.curve) for turn in turns]
    longest = max((max(turn.turn.leaves, turn.turn.joins) for turn in turns), default=0.0)

    def clears_turns(back: float) -> bool:
        """It is tried as long as the turns, since a sharp one could otherwise pass behind its tail."""
        return not arcs or not shapely.intersects(_placed(leg, first + back, line, standard, longest).area, arcs).any()

    back = 0.0 if clears_turns(0) else least_multiple(clears_turns, _NOSE_STEP, 0, _FURTHEST)
    return _placed(leg, first + (_FURTHEST if back is None else back), line, standard)


def _placed(leg: Leg, nose: float, line: float, standard: Standard, least_length: float = 0) -> Splitter:
    tail = nose + max(standard["splitter_length"], least_length)
    return replace(centre_island(leg, nose, tail, standard["island_offset"]), setback=nose - line)


def centre_island(leg: Leg, nose: float, least_tail: float, offset: float) -> Splitter:
    """It fills the width between a leg's two directions, but for `offset` on each side."""
    left, right = leg.entry.edges[0](0) - offset, leg.exit.edges[0](0) + offset
    width = left - right
    tail = max(least_tail, nose + 2 * width)
    near, far = nose + width / 2, tail - width / 2
    outward, inward = leg.road.line(left, near, far), leg.road.line(right, near, far).reversed()
    front = Element.arc_to(inward.last, leg.axis.heading(near) + math.pi, outward.first)
    back = Element.arc_to(outward.last, leg.axis.heading(far), inward.first)
    return Splitter(leg.name, Path.of(front, outward, back, inward), nose, tail, width, 0.0)
