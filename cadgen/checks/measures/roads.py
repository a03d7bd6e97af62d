"""The roads of any design, as the rules about roads meet them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from cadgen.config.axes import SitedLeg, Stationing
from cadgen.config.design import Design
from cadgen.config.keys.common import Section
from cadgen.config.keys.values import Table
from cadgen.errors import Key
from cadgen.frozen import frozen
from cadgen.geometry.curvature import curves_of, radii, steady_stretches
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Span
from cadgen.layouts.intersection import JunctionLayout
from cadgen.layouts.intersection.crossfalls import given_alignment, halt, leg_levels, leg_surfacing
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.levels import Grading
from cadgen.layouts.intersection.levels.ties import STEP_RUN
from cadgen.layouts.levels import Levels, Surfacing
from cadgen.layouts.route import Landmark, Route
from cadgen.standards import Standard
from cadgen.words import Words, say

if TYPE_CHECKING:
    from cadgen.layouts.roundabout.levels.ring import RingLevels

_FLAWS_WITHIN = 300.0
"""A kink or a gap further than this from a junction does not matter to it."""


@frozen
class Typed:
    """A road's keys, and where they are in the config. A leg has `own` keys in its `leg` table, over its road's."""

    keys: Table
    road: Key
    leg: Key = ()
    own: frozenset[str] = frozenset()

    def table(self, name: str) -> Key:
        return self.leg if name in self.own else self.road


@frozen
class Bend:
    """A place on a curve, and the speed at which it is met. `curve` is the chainage at which that curve begins."""

    curve: float
    chainage: float
    radius: float
    speed: float


@frozen
class Edge:
    """How far out from a road's axis its pavement ends, how far above the axis, and the mean slope up to there.

    What is not known is NaN.
    """

    width: float
    rise: float
    slope: float


@frozen
class Way:
    """The part of a leg, a mainline, a ramp or a crossroad that is drawn."""

    name: str
    kind: Literal["leg", "mainline", "exit", "entry", "crossroad", "ring", "kerb"]
    route: Route
    surfacing: Surfacing
    levels: Levels
    """Its surface. Where the route has no profile, that is level."""
    typed: Typed
    vehicles: tuple[str, ...] = ("articulated",)
    given: Path | None = None
    """Its alignment as it was given, where the route only approximates that or is a piece of it."""
    line: float | None = None
    """The chainage at which all its traffic stops, gives way or turns."""
    stationing: Stationing | None = None
    turn_lane_width: float | None = None
    turn_lanes: tuple[tuple[int, int], tuple[int, int]] = ((0, 0), (0, 0))
    """For its left side and its right, how many lie inside the through lanes, and how many outside."""
    own_ends: tuple[bool, bool] = (True, True)
    """Whether it starts, and ends, on its own surface: not on another road's, nor where only its drawing stops."""
    landmarks: tuple[Landmark, ...] = ()
    """What its long section marks, in the chainage of `route`."""
    on_alignment: bool = False
    """Whether it is a leg on its road's own alignment, all of which is then set out."""
    road_name: Words | None = None
    """Of the road that a leg belongs to."""
    tied_until: float | None = None
    """Up to this chainage a side leg's profile is the crossfall of the road that it joins, and has no curves."""
    realigned: bool = False
    """Whether its line is solved, so that no key of the config can ease it."""
    section_from: float = -math.inf
    """Short of this chainage it is only an axis, as a leg is inside a roundabout."""
    reshaped: tuple[Span, ...] = ()
    """Stretches of an interchange's road on which a roundabout and its flares take the place of its section."""
    free_flowing: bool = False
    """Whether ramps leave or join it at speed, so that people cannot walk along it."""
    drawn_edges: Callable[[float], tuple[Edge | None, Edge | None]] | None = None
    """Its left and its right at a chainage, where kerbs that are not its own may bound it. None is an open side."""
    ring: RingLevels | None = None
    """What it runs round, if it is a roundabout's ring."""
    in_landxml: bool = True
    """Not so an interchange's ring: among roads that cross by bridges, it would read as one that runs into them."""

    @property
    def section(self) -> Section:
        return self.surfacing.section

    @property
    def standard(self) -> Standard:
        return self.surfacing.standard

    def speed_at(self, chainage: float) -> float:
        return self.surfacing.speed_at(chainage) if self.surfacing.speed_at else self.speed

    @property
    def speed(self) -> float:
        return self.section.speed

    @property
    def full_name(self) -> str:
        """As the LandXML and the JSON have it."""
        return f"ramp {self.name}" if self.is_ramp else self.name

    @property
    def is_ramp(self) -> bool:
        return self.kind in ("exit", "entry")

    @property
    def span(self) -> Span:
        return self.route.path.start, self.route.path.end

    @property
    def anchor(self) -> float:
        """The chainage at which it is tied to something else: a leg's centre, a ramp's nose, or else its start."""
        return self.span[self.kind == "entry"]

    @property
    def alignment(self) -> Path:
        return self.given or self.route.path

    @property
    def levelled(self) -> Span | None:
        """The part of it that has levels."""
        return self.route.profile.within(self.span) if self.route.profile else None

    @property
    def _built(self) -> Path:
        """A ramp is built with the curve that ties it in, which its alignment lacks."""
        return self.route.path if self.is_ramp else self.alignment

    @cached_property
    def bends(self) -> list[Bend]:
        return [
            Bend(curve.start, at, radius, self.speed_at(at))
            for curve in curves_of(self._built)
            for at, radius in radii(curve, *self.span)
        ]

    @cached_property
    def apexes(self) -> list[tuple[float, float]]:
        """The chainage and radius (positive to the left) in the middle of each arc, and where clothoids peak or end."""
        first, last = self.span
        ends = [end for end, is_own in zip(self.span, self.own_ends, strict=True) if is_own]

        def is_drawn(start: float, end: float) -> bool:
            is_at_an_end = start == end and any(abs(start - at) <= 1e-6 for at in ends)
            return is_at_an_end or (end > first + 1e-6 and start < last - 1e-6)

        return [
            ((max(start, first) + min(end, last)) / 2, round(1 / bend, 3))
            for start, end, bend in steady_stretches(self._built)
            if abs(bend) > 1e-9 and is_drawn(start, end)
        ]

    def narrowest_lane(self, chainage: float) -> float:
        """The width of the narrowest through lane. Turning lanes have a rule of their own."""
        sides = zip(self.levels.road.sides, self.turn_lanes, strict=True)
        through = ((side, lane) for side, (inside, outside) in sides for lane in range(inside, side.lanes - outside))
        return round(min(side.lane_width(lane, chainage) for side, lane in through), 3)

    def label(self, chainage: float) -> str:
        """On a leg, the chainage of its road if that has one, and else the distance from the centre."""
        if (along := self.stationing) is None:
            return self.route.label(chainage)
        return Route(self.route.path, "", along.equations, letters=self.route.letters).label(
            along.centre + along.way * chainage
        )


@frozen
class Line:
    """An alignment as it was given, before any kink was smoothed. Only its `span` matters to the design."""

    name: str
    route: Route
    standard: Standard
    span: tuple[float, float] = (-math.inf, math.inf)


def leg_way(junction: Junction, leg: Leg, length: float, grading: Grading | None = None) -> Way:
    """With a `grading`, its profile is the finished one."""
    levels, tie = (grading.levels(leg), grading.ties.get(leg.name)) if grading else (leg_levels(junction, leg), None)
    way = way_along(leg, length, leg_surfacing(junction, leg), levels, halt(junction, leg))
    route = replace(way.route, profile=levels.profile) if grading else way.route
    return replace(way, route=route, vehicles=junction.site.vehicles, tied_until=tie.edge + STEP_RUN if tie else None)


def way_along(leg: Leg, length: float, surfacing: Surfacing, levels: Levels, line: float | None) -> Way:
    spec, sited = leg.spec, leg.spec if isinstance(leg.spec, SitedLeg) else None
    profile, given = spec.profile, given_alignment(leg)
    return Way(
        name=leg.name,
        kind="leg",
        route=Route(leg.axis.between(0, length), profile=profile, letters=sited.stationing.letters if sited else ""),
        surfacing=surfacing,
        levels=levels,
        typed=Typed(spec.keys, ("major" if leg.major else "minor",), spec.key, spec.own),
        vehicles=spec.vehicles,
        given=given.between(0, length) if given and sited and sited.realigned else given,
        line=line,
        stationing=sited.stationing if sited else None,
        turn_lane_width=spec.keys.turn_lane_width if any(leg.added) else None,
        turn_lanes=(leg.added, (0, 0)),
        own_ends=(True, False),
        landmarks=(Landmark(0.0, say("Junction centre")),),
        on_alignment=bool(sited and sited.alignment),
        road_name=spec.road_name,
        realigned=bool(sited and sited.realigned),
    )


def leg_ways(layout: JunctionLayout) -> Iterator[Way]:
    return (
        leg_way(layout.junction, leg, layout.surface.lengths[leg.name], layout.grading) for leg in layout.junction.legs
    )


def imported_lines(design: Design, centre: complex, spread: float = 0.0) -> Iterator[Line]:
    """`spread` is how far from the centre there are junctions."""
    placed = (alignment for alignment in design.surroundings.alignments.values() if alignment.is_placed)
    for alignment in {(alignment.name, alignment.path): alignment for alignment in placed}.values():
        at = alignment.path.project(centre)[0]
        route = Route(alignment.path, "", alignment.equations, letters=alignment.letters)
        yield Line(alignment.name, route, design.standard, (at - spread - _FLAWS_WITHIN, at + spread + _FLAWS_WITHIN))
