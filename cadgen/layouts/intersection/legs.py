"""Legs as roads. Chainage runs away from the centre, so the entry is a leg's left side and the exit its right."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from shapely.geometry.base import BaseGeometry

from cadgen.config.legs import LegSpec
from cadgen.errors import refuse
from cadgen.geometry import planar
from cadgen.geometry.element import Element, heading_of, unit
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.road import Road, Side, line_outset
from cadgen.standards import Standard

BEHIND, FAR = -400.0, 2500.0
"""An axis runs this far through the centre and away from it, so that any two can be crossed."""
FLAT = 150
"""From this corner angle up, two kerbs are too nearly in line to be joined unless they are equally far out."""
_IN_LINE = 170
_NEAR_CROSSING = 10.0
"""Kerbs that cross within this many metres of the centre can be rounded as they are."""


@dataclass(frozen=True, eq=False)
class Leg:
    spec: LegSpec
    road: Road

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def major(self) -> bool:
        return self.spec.major

    @property
    def speed(self) -> float:
        return self.spec.section.speed

    @property
    def axis(self) -> Path:
        return self.road.axis

    @property
    def entry(self) -> Side:
        return self.road.left

    @property
    def exit(self) -> Side:
        return self.road.right

    @cached_property
    def paved(self) -> BaseGeometry:
        """The leg's own strip of pavement, from the centre outwards."""
        return self.between(self.entry.kerb, self.exit.kerb, 0, 600)

    @property
    def taper_end(self) -> float:
        """Where the leg is back to its ordinary section."""
        return max((t.end for side in self.road.sides for o in (side.kerb, *side.edges) for t in o.tapers), default=0)

    def between(self, one: Offset | float, other: Offset | float, start: float, end: float) -> BaseGeometry:
        return planar.strip(self.road.line(one, start, end), self.road.line(other, start, end))

    def angle_to(self, other: Leg) -> float:
        """Degrees anticlockwise to another leg: round the corner on the right of this leg's driver."""
        return (self.spec.bearing - other.spec.bearing) % 360

    def deflection_to(self, other: Leg) -> float:
        """Degrees by which a driver turns into another leg, positive to the left."""
        return self.angle_to(other) - 180


def neighbours(legs: Sequence[Leg]) -> Iterator[tuple[Leg, Leg]]:
    """Each leg with the one on its driver's right."""
    return zip(legs, (legs[-1], *legs), strict=False)


def is_return(entry: Leg, exit_: Leg) -> bool:
    """Whether a corner is rounded by a radius of its own, rather than carried straight or round the outside."""
    return entry.angle_to(exit_) < (FLAT if entry.major and exit_.major else _IN_LINE) - 1e-9


def build_legs(specs: Sequence[LegSpec], standard: Standard, full_to: Mapping[str, float] | None = None) -> list[Leg]:
    """The legs, each at its junction width up to its chainage in `full_to`; without that, all the way."""
    holds = full_to or {spec.name: FAR for spec in specs}
    legs = [Leg(spec, Road(_axis(spec), *_sides(spec, standard))) for spec in specs]
    return _flared(legs, standard, holds)


def _axis(spec: LegSpec) -> Path:
    heading = heading_of(spec.bearing)
    return Path((Element(BEHIND * unit(heading), heading, FAR - BEHIND),), BEHIND)


def _sides(spec: LegSpec, standard: Standard) -> tuple[Side, Side]:
    section, two_way = spec.section, bool(spec.lanes_in and spec.lanes_out)
    centred = 0.0 if two_way else (spec.lanes_in - spec.lanes_out) * section.lane_width / 2
    divide = Offset(-(centred if spec.keys.shift is None else spec.keys.shift))
    sides = []
    for sign, count in ((1, spec.lanes_in), (-1, spec.lanes_out)):
        inner = divide + sign * (section.reserve / 2 if two_way else 0.0)
        edges = tuple(accumulate([sign * section.lane_width] * count, Offset.__add__, initial=inner))
        shoulder = section.shoulder if count else section.marginal_strip
        edge_line = edges[-1] + sign * line_outset(shoulder, standard["line_width"])
        side = Side(sign, divide + sign * section.median / 2, edges, edge_line, edges[-1] + sign * shoulder)
        if sign * side.kerb(0) < -1e-9:
            most = abs(side.kerb(0) - divide(0))
            problem = f"leg {spec.name}: shift = {spec.keys.shift:g} moves the whole leg off the junction's centre"
            raise refuse(f"{problem}; keep it within {most:g} m", *spec.key, "shift")
        sides.append(side)
    return sides[0], sides[1]


def _flared(legs: list[Leg], standard: Standard, full_to: Mapping[str, float]) -> list[Leg]:
    """Widen the narrower side of each flat corner to meet the wider, with a taper."""
    sides = {(leg.name, side.sign): side for leg in legs for side in leg.road.sides}
    for entry, exit_ in neighbours(legs):
        if entry.angle_to(exit_) < FLAT - 1e-9:
            continue
        pair = ((entry, entry.entry), (exit_, exit_.exit))
        rivals = [side for _, side in pair]
        step = max(
            abs(entry.entry.kerb(0) + exit_.exit.kerb(0)), abs(entry.entry.edge_line(0) + exit_.exit.edge_line(0))
        )
        if is_return(entry, exit_) and step <= _NEAR_CROSSING * math.sin(math.radians(entry.angle_to(exit_))):
            continue
        if not (entry.major or exit_.major):
            rivals += [side for leg in legs if leg.major for side in leg.road.sides]
        kerb = max(side.sign * side.kerb(0) for side in rivals)
        line = max(side.sign * side.edge_line(0) for side in rivals)
        for leg, side in pair:
            kerb_gain, line_gain = side.sign * kerb - side.kerb(0), side.sign * line - side.edge_line(0)
            start = full_to[leg.name]
            end = start + max(standard.at("lane_taper", leg.speed), 10 * math.ceil(max(abs(kerb_gain), abs(line_gain))))
            sides[leg.name, side.sign] = replace(
                side,
                kerb=side.kerb + Offset.fading(round(kerb_gain, 9), start, end),
                edge_line=side.edge_line + Offset.fading(round(line_gain, 9), start, end),
            )
    return [Leg(leg.spec, Road(leg.axis, sides[leg.name, 1], sides[leg.name, -1])) for leg in legs]


def clear_of(leg: Leg, others: Sequence[Leg], area: BaseGeometry | None = None) -> float:
    """The chainage from which a leg (or the given part of it) no longer overlaps the others."""
    shared = ((area or leg.paved).intersection(other.paved) for other in others if other is not leg)
    corners = [point for part in shared for piece in planar.polygons(part, 1e-4) for point in planar.points_of(piece)]
    return max((leg.road.chainage(complex(point)) for point in corners), default=0.0)
