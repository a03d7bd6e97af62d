"""How a side leg is tied to the through road: its finished profile, and the length in which its crossfall warps."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.profile import Profile
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.crossfalls import leg_levels, leg_surfacing
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.legs import Leg, clear_of
from cadgen.layouts.intersection.levels.through import REACH, ThroughRoad
from cadgen.layouts.intersection.realigned.minor import from_edge
from cadgen.layouts.levels import Levels

STEP_RUN = 0.25
"""A profile that misses the through road's edge leaves it by a step this long, so that the step stays in sight."""
_SAMPLE, _CLOSE = 0.05, 3e-4
"""Across the through road its levels are taken this far apart, and the profile keeps this close to them."""
_SAME_GRADE = 1e-5
_EDGE_GRADE_RUN = 0.25

_Point = tuple[float, float, float]


@frozen
class Tie:
    """A leg's centre line lies on the through road as far as `edge`. From `clear` on, its whole width has left it.

    `step` is how far its given profile is above that edge, and `roll_over` the break of grade there, as a fraction.
    Its crossfall needs `warp` metres to change, and is its own from `end`.
    """

    levels: Levels
    edge: float
    step: float
    roll_over: float
    clear: float
    warp: float
    end: float

    @property
    def reach(self) -> float:
        """The chainage from which both its crossfall and its grade are its own."""
        profile = self.levels.profile
        curves = (at + length / 2 for at, length, _ in profile.curves() if profile.endless)
        return max([self.end, *curves])

    def cut_to(self, length: float) -> Tie:
        """As far as its leg is drawn."""
        profile, last = self.levels.profile, max(length, self.reach + 1)
        if profile.endless:
            profile = replace(profile, points=(*profile.points[:-1], (last, profile.height(last), 0.0)))
        return replace(self, levels=replace(self.levels, profile=profile), end=min(self.end, length))


def tie_leg(junction: Junction, through: ThroughRoad, leg: Leg) -> Tie:
    own, edge = leg_levels(junction, leg), edge_of(through, leg)
    given, across = own.profile, _across(through, leg, edge)
    height, before = across[-1][1], Profile(tuple(across))
    run = min(_EDGE_GRADE_RUN, edge)
    arriving = (height - before.height(edge - run)) / run
    landing = _landing_grade(junction, arriving)
    given = from_edge(leg.spec, given, (edge, height), landing)
    if given.endless:
        step, leaving = 0.0, landing
        onward = list(_eased(junction, leg, (edge, height, 0.0), leaving, given.grade(edge)))
    else:
        step, leaving = given.height(edge) - height, given.grade(edge)
        onward = list(_onward(given, edge + STEP_RUN))
    levels = replace(own, profile=replace(given, points=(*across, *onward)))

    clear = max(clear_of(leg, junction.legs), edge)
    warp = _mismatch(through, leg, levels, edge) * own.camber.steepest
    returns = (corner.reach(leg) for corner in corners_of(leg, junction.corners))
    return Tie(levels, edge, step, leaving - arriving, clear, warp, round_up(max(clear + max(warp, 1), *returns), 1))


def untied_levels(junction: Junction) -> Iterator[Levels]:
    """Each leg's own surface, for a junction whose levels are not designed.

    A side leg with only a grade still gains or loses the through road's fall to its edge.
    """
    through = ThroughRoad.of(junction)
    for leg in junction.legs:
        own = leg_levels(junction, leg)
        if leg not in through.legs and own.profile.endless:
            edge, profile = edge_of(through, leg), own.profile
            centre, side = through.heights(leg.axis.points(np.array([0, edge]))).tolist()
            onward = ((at, profile.height(at) + side - centre, 0.0) for at in (edge, REACH))
            own = replace(own, profile=replace(profile, points=((0.0, profile.height(0), 0.0), *onward)))
        yield own


def edge_of(through: ThroughRoad, leg: Leg) -> float:
    """The chainage at which a leg's centre line leaves the through road."""
    return planar.clip(leg.axis.between(0, REACH), through.area.buffer(1e-6))[0].end


def _across(through: ThroughRoad, leg: Leg, edge: float) -> list[_Point]:
    """The through road's surface under a leg's centre line."""
    chainages = np.linspace(0, edge, int(edge / _SAMPLE) + 2)
    section = shapely.LineString(np.column_stack([chainages, through.heights(leg.axis.points(chainages))]))
    return [(at, height, 0.0) for at, height in section.simplify(_CLOSE).coords]


def _landing_grade(junction: Junction, arriving: float) -> float:
    """A leg carries the through road's fall on, but breaks from it as far as it may if that is too steep to wait on."""
    steepest, most = junction.standard["minor_grade"] / 100, junction.standard["roll_over"] / 100
    return float(np.clip(np.clip(arriving, -steepest, steepest), arriving - most, arriving + most))


def _eased(junction: Junction, leg: Leg, start: _Point, first: float, last: float) -> Iterator[_Point]:
    """The least vertical curve from one grade to another, for the speed at its far end, and then that grade."""
    (at, height, _), standard, change = start, junction.standard, last - first
    if abs(change) > _SAME_GRADE:
        slowing, length = leg_surfacing(junction, leg).speed_at, 0.0

        def needed(length: float) -> float:
            speed = slowing(start[0] + length) if slowing else leg.speed
            radius = standard.at("sag_radius" if change > 0 else "crest_radius", speed)
            return round_up(max(radius * abs(change), standard.at("vertical_curve", speed)), 5)

        while needed(length) > length:
            length = needed(length)
        at, height = at + length / 2, height + first * length / 2
        yield at, height, length
    yield at + REACH, height + last * REACH, 0.0


def _onward(profile: Profile, start: float) -> Iterator[_Point]:
    """A profile from a chainage on, with any curve that lies across that cut short."""
    yield start, profile.height(start), 0.0
    for at, height, length in profile.points[1:-1]:
        if at - length / 2 > start:
            yield at, height, length
        elif (left := at + length / 2 - start) > _SAMPLE:
            yield start + left / 2, profile.height(start) + profile.grade(start) * left / 2, left
    last = max(profile.points[-1][0], start + 1)
    yield last, profile.height(last), 0.0


def _mismatch(through: ThroughRoad, leg: Leg, levels: Levels, edge: float) -> float:
    """The most by which the edges of a leg's own section miss the through road, where its centre line meets it."""
    offsets = np.array([side.edges[-1](edge) for side in leg.road.sides])
    chainages = np.full(len(offsets), edge)
    return float(
        np.abs(levels.surface(chainages, offsets) - through.heights(leg.axis.points(chainages, offsets))).max()
    )
