"""The kerb, and the edge line beside it, from each leg round to the leg on its right."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from cadgen.config.intersection import IntersectionKeys
from cadgen.errors import Key, refuse
from cadgen.geometry import planar
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.geometry.roots import least_multiple
from cadgen.layouts.intersection.legs import Leg, is_return, neighbours
from cadgen.layouts.intersection.turns import Turn, arc_between, bend, carried_through
from cadgen.standards import Standard

LARGEST_RADIUS = 1000
LONGEST_RETURN = 600


@dataclass(frozen=True)
class Corner:
    """Its curves run as a right turn does, with the pavement on their left. `radius` is None where it is no return."""

    entry: Leg
    exit: Leg
    kerb: Turn
    edge_line: Turn
    radius: float | None

    @property
    def name(self) -> str:
        return f"{self.entry.name}-{self.exit.name}"

    @property
    def angle(self) -> float:
        return self.entry.angle_to(self.exit)

    @property
    def arcs(self) -> list[Element]:
        return [element for element in self.kerb.curve.elements if element.radius < 1e5]

    def reach(self, leg: Leg) -> float:
        """The chainage on one of its legs at which its curves end."""
        turns = (self.kerb, self.edge_line)
        return max(turn.leaves if leg.name == self.entry.name else turn.joins for turn in turns)

    def kerb_to(self, start: float, end: float) -> Path:
        return self.kerb.extended(self.entry, self.entry.entry.kerb, start, self.exit, self.exit.exit.kerb, end)

    def edge_line_to(self, start: float, end: float) -> Path:
        inward, outward = self.entry.entry.edge_line, self.exit.exit.edge_line
        return self.edge_line.extended(self.entry, inward, start, self.exit, outward, end)

    def verge(self) -> BaseGeometry:
        """The unpaved ground behind a return, as far as any turning path reaches."""
        return planar.polygon(self.kerb_to(self.kerb.leaves + 400, self.kerb.joins + 400)).buffer(0)


def corners_of(leg: Leg, corners: Sequence[Corner]) -> tuple[Corner, Corner]:
    """The corners on the right and on the left of a driver who arrives by a leg."""
    return next(c for c in corners if c.entry.name == leg.name), next(c for c in corners if c.exit.name == leg.name)


def rounded(entry: Leg, exit_: Leg, radius: float) -> Corner | None:
    """The return of a given radius, if it fits the legs."""
    inward, outward = entry.entry, exit_.exit
    # A line that is concentric on the narrower shoulder can only lie further from the kerb on the wider.
    margin = min(abs(side.kerb(0) - side.edge_line(0)) for side in (inward, outward))
    kerb = arc_between(entry, inward.kerb(0), exit_, outward.kerb(0), radius)
    line = arc_between(entry, inward.edge_line(0), exit_, outward.edge_line(0), radius + margin)
    if kerb is None or line is None or max(kerb.leaves, kerb.joins) > LONGEST_RETURN:
        return None
    return Corner(entry, exit_, kerb, line, radius)


def fit_corners(
    legs: Sequence[Leg], site: IntersectionKeys, standard: Standard, paths: Sequence[BaseGeometry] = ()
) -> list[Corner]:
    """One corner for each leg. A default radius grows until its kerb leaves `paths` on the pavement."""
    corners = []
    for entry, exit_ in neighbours(legs):
        if is_return(entry, exit_):
            corners.append(_fit_return(entry, exit_, legs, site, standard, paths))
        else:
            kerb = carried_through(entry, entry.entry.kerb(0), exit_, exit_.exit.kerb(0), standard)
            line = carried_through(entry, entry.entry.edge_line(0), exit_, exit_.exit.edge_line(0), standard)
            corners.append(Corner(entry, exit_, kerb, line, None))
    return corners


def _fit_return(
    entry: Leg,
    exit_: Leg,
    legs: Sequence[Leg],
    site: IntersectionKeys,
    standard: Standard,
    paths: Sequence[BaseGeometry],
) -> Corner:
    # Between two minor legs the kerb's nose can reach into the major road, which must stay whole.
    majors = [] if entry.major or exit_.major else [leg.paved for leg in legs if leg.major]
    given = entry.spec.keys.corner_radius or site.corner_radius
    key: Key = ("corner_radius",) if given and not entry.spec.keys.corner_radius else (*entry.spec.key, "corner_radius")
    name = f"corner {entry.name}-{exit_.name}"
    if given:
        corner = rounded(entry, exit_, given)
        if corner is None:
            shorter = least_multiple(lambda radius: rounded(entry, exit_, radius) is None, 1, 1, given + 1) or given
            advice = f"use {shorter - 1:g} m or less" if shorter > 1 else "open the angle between the legs"
            raise refuse(f"{name}: a corner_radius of {given:g} m does not fit between its legs; {advice}", *key)
        if majors and not _clears(corner, majors):
            least = radius_clearing(entry, exit_, given, majors)
            advice = f"use {least:g} m or more" if least else "turn one of the two legs further from it"
            raise refuse(f"{name}: at a corner_radius of {given:g} m the kerb juts into the major road; {advice}", *key)
        return corner
    start = _default_radius(entry, exit_, site, standard)
    radius = radius_clearing(entry, exit_, start, [*majors, *paths])
    radius = radius or radius_clearing(entry, exit_, start, majors)
    if radius is None or (corner := rounded(entry, exit_, radius)) is None:
        raise refuse(f"{name}: no kerb fits between its legs and clear of the major road; open their angles", *key)
    return corner


def radius_clearing(entry: Leg, exit_: Leg, least: float, shapes: Sequence[BaseGeometry]) -> float | None:
    """The least whole radius from `least` up whose verge is clear of all the shapes."""

    def far_enough(radius: float) -> bool:
        corner = rounded(entry, exit_, radius)
        return corner is None or _clears(corner, shapes)

    radius = least_multiple(far_enough, 1, least, LARGEST_RADIUS)
    return radius if radius and rounded(entry, exit_, radius) else None


def _clears(corner: Corner, shapes: Sequence[BaseGeometry]) -> bool:
    if not shapes:
        return True
    verge = corner.verge().buffer(-0.01)  # A path along a one-way leg's left kerb may touch it.
    return not any(verge.intersects(shape) for shape in shapes)


def _default_radius(entry: Leg, exit_: Leg, site: IntersectionKeys, standard: Standard) -> float:
    radius = standard.at("corner_radius", min(entry.speed, exit_.speed))
    radius *= standard.at("corner_radius_factor", round(entry.angle_to(exit_), 6))
    if site.control == "signal":
        radius = min(radius, standard["signal_corner_radius"])
    if entry.major and exit_.major:
        radius = max(radius, bend(entry.deflection_to(exit_), standard)[0] - entry.entry.kerb(0))
    return max(round(radius), 1)
