"""One road of an interchange: the mainline, the crossroad or a ramp. Any of them can carry exits and entries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from shapely import LineString

from cadgen.config.keys.common import Section
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.joints import smoothed
from cadgen.geometry.offset import Offset
from cadgen.geometry.profile import Profile, Span
from cadgen.layouts.curve_widening import CurveWidening
from cadgen.layouts.levels import Levels, Surfacing
from cadgen.layouts.road import Road, Side, line_outset
from cadgen.layouts.route import Route
from cadgen.solve.banking import Falls
from cadgen.standards import Standard

MAINLINE, CROSSROAD = "", "crossroad"
SIGNS = {"forward": -1, "reverse": 1}
"""The side of the axis on which each carriageway lies. A one-way road's is forward."""


@frozen
class Widening:
    """More marginal strip or shoulder on one side of a road, tapered at each end."""

    road: str
    sign: int
    part: str
    width: float
    start: float
    end: float
    taper_in: float
    taper_out: float

    @property
    def place(self) -> tuple[str, int, str]:
        return self.road, self.sign, self.part

    @property
    def offset(self) -> Offset:
        grown = Offset.growing(self.width, self.start - self.taper_in, self.start)
        return grown - Offset.growing(self.width, self.end, self.end + self.taper_out)


def widened(widenings: Sequence[Widening], road: str, sign: int, part: str) -> Offset:
    """Signed, like the side that it widens."""
    return sum((w.offset * sign for w in widenings if w.place == (road, sign, part)), Offset())


@dataclass(frozen=True, eq=False)
class Roadway:
    """It is drawn from end to end, but for the `undrawn` length at each that a junction draws.

    `ends` are the falls that it takes from the roads that it joins. With no profile it lies level at its `datum`.
    """

    name: str
    route: Route
    road: Road
    surfacing: Surfacing
    ends: tuple[Falls | None, Falls | None] = (None, None)
    undrawn: tuple[float, float] = (0.0, 0.0)
    datum: float = 0.0

    @property
    def section(self) -> Section:
        return self.surfacing.section

    @property
    def standard(self) -> Standard:
        return self.surfacing.standard

    @property
    def carriageways(self) -> dict[str, Side]:
        sides = {"forward": self.road.right, "reverse": self.road.left}
        return {name: side for name, side in sides.items() if side.lanes}

    @property
    def span(self) -> Span:
        return self.road.axis.start + self.undrawn[0], self.road.axis.end - self.undrawn[1]

    @cached_property
    def levels(self) -> Levels:
        profile = self.route.profile or Profile.level(self.datum)
        return self.surfacing.levels(self.road, profile, self.route.path, self.ends)

    @cached_property
    def centre_line(self) -> LineString:
        """Near enough to tell how far apart two roads are."""
        return planar.line(self.road.axis.flattened(0.01))

    @property
    def words(self) -> str:
        """For a fault."""
        return {MAINLINE: "the mainline", CROSSROAD: "the crossroad"}.get(self.name, f"ramp {self.name}")


def two_way(
    name: str, route: Route, surfacing: Surfacing, widenings: Sequence[Widening], plaza: Offset | None = None
) -> Roadway:
    """`plaza` is more pavement outside the lanes of both sides."""
    section, standard, lanes, axis = surfacing.section, surfacing.standard, int(surfacing.lanes), smoothed(route.path)
    beside = section.shoulder + section.separator + section.cycle_lane
    half = section.reserve / 2 + lanes * section.lane_width + beside + section.footway
    if least_radius(axis) < half + 2:
        road = name or "mainline"
        problem = f"the {road} is {half:g} m wide each side, too wide for its curve of {least_radius(axis):.1f} m"
        raise refuse(f"{problem}; ease the curve or narrow the road", road)
    lane_width = Offset(section.lane_width)
    if surfacing.keys.widens_curves:
        lane_width += CurveWidening(section.lane_width, lanes, standard).along(route.path)
    sides = []
    for sign in (1, -1):
        inner = widened(widenings, name, sign, "strip") + sign * section.reserve / 2
        edges = tuple(inner + lane_width * (sign * lane) for lane in range(lanes + 1))
        outer = edges[-1] + (plaza or Offset()) * sign
        edge_line = outer + sign * line_outset(
            section.shoulder if section.separator else beside, standard["line_width"]
        )
        kerb = outer + widened(widenings, name, sign, "shoulder") + sign * beside
        sides.append(Side(sign, Offset(sign * section.median / 2), edges, edge_line, kerb))
    return Roadway(name, route, Road(axis, sides[0], sides[1]), surfacing)
