"""What drivers must see at a roundabout, the ground to keep clear for it, and what stands in the way."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.clearances import Clearance, clearances
from cadgen.checks.measures.outlooks import ground_level, in_the_way
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, Points
from cadgen.geometry.path import Path
from cadgen.layouts.levels import Levels
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.kerbs import ring_arc
from cadgen.layouts.roundabout.levels import RingGrading
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.street.levels import ground_rise
from cadgen.solve import KMH
from cadgen.solve.stopping import on_grade, stopping_distance
from cadgen.solve.visibility import Ground, Scene, Spots
from cadgen.words import Phrase, Words, say

Kind = Literal["approach", "ring", "circulating", "upstream", "bypass"]
_STEP = 0.25
_RING_EYES = 36
_BYPASS_STEP = 5.0
_GRAZE = 0.1
"""The half width of the ground under a straight line of sight."""


@dataclass(frozen=True, eq=False)
class Look:
    """From `eye`, all of `run` must be seen. It starts at the nearest place and ends at the furthest."""

    kind: Kind
    subject: str
    eye: complex
    run: Path
    speed: float
    leg: str = ""

    @cached_property
    def track(self) -> tuple[Floats, Points]:
        along = np.linspace(0, self.run.length, int(self.run.length / _STEP) + 2)
        return along, self.run.points(self.run.start + along)

    @cached_property
    def area(self) -> BaseGeometry:
        points = self.run.flattened(0.02)
        fan = (planar.line([self.eye, one, other]).convex_hull for one, other in pairwise(points))
        return shapely.union_all([part.buffer(_GRAZE, 1) for part in fan]).simplify(0.01)


@frozen
class Seen:
    """`lost` is the first place that is hidden."""

    look: Look
    available: float
    blocker: Words | None = None
    lost: complex | None = None
    clearances: Sequence[Clearance] = ()

    def words(self, what: Phrase) -> Phrase:
        needed = self.look.run.length
        if not self.blocker:
            return say("{what}: all {needed:.1f} m can be seen.", what=what, needed=needed)
        return say(
            "{what}: {blocker} leaves {seen:.1f} m of the {needed:.1f} m that are needed.",
            what=what,
            blocker=self.blocker,
            seen=self.available,
            needed=needed,
        )


def entry_lane(ring: Roundabout, arm: Arm, length: float) -> Path:
    """The middle of the kerbside entry lane, from the ring's edge outwards."""
    lane = arm.leg.entry.lane(-1)
    mouth, onward = ring.mouth_line(arm, arm.leg.entry, lane), arm.leg.road.line(lane, arm.core, arm.core + length)
    return Path.of(mouth.reversed(), onward).between(0, length)


def looks(ring: Roundabout, entry_speeds: Mapping[str, float], circling: float) -> Iterator[Look]:
    """`circling` is the speed round the island, in km/h."""
    standard = ring.standard
    radius, time = ring.apron_radius + standard["ring_sight_offset"], standard["ring_sight_time"]
    for arm in ring.entries:
        leg, run = arm.leg, entry_lane(ring, arm, approach_distance(ring, arm)).reversed()
        yield Look("approach", leg.name, run.first, run, leg.speed, leg.name)
    for arm in ring.entries:
        name, eye = arm.leg.name, entry_lane(ring, arm, standard["ring_sight_setback"]).last
        conflict = cmath.phase(entry_lane(ring, arm, 1).first)
        sweep = min(time * circling / KMH / radius, math.tau)
        yield Look(
            "circulating", f"{name} ring", eye, ring_arc(radius, conflict - sweep, sweep).reversed(), circling, name
        )
        upstream = (other for other in reversed(ring.downstream(arm)[:-1]) if other.leg.entry.lanes)
        if other := next(upstream, None):
            speed = (entry_speeds[other.leg.name] + circling) / 2
            run = _from_upstream(ring, other, conflict, time * speed / KMH)
            yield Look("upstream", f"{name} {other.leg.name}", eye, run, speed, name)
    sweep, start = min(stopping_distance(circling, standard) / radius, math.tau), ring.arms[0].leg.axis.heading(0)
    for index in range(_RING_EYES):
        run = ring_arc(radius, start + math.tau * index / _RING_EYES, sweep)
        yield Look("ring", "ring", run.first, run, circling)


def bypass_looks(bypass: Bypass, speed: float) -> Iterator[Look]:
    """A stopping distance along the middle of its lane: to its crosswalk first, and then to each part of its curve."""
    length, curve = stopping_distance(speed, bypass.standard), bypass.curve
    lane = bypass.line(bypass.size.width / 2, (bypass.noses[0] + length, bypass.noses[1] + length))
    first, middle, last = (lane.project(point)[0] for point in (curve.first, curve.middle, curve.last))
    for end in (middle, *np.arange(first + _BYPASS_STEP, last + length / 2, _BYPASS_STEP).tolist()):
        run = lane.between(end - length, end)
        yield Look("bypass", bypass.name, run.first, run, speed)


def approach_distance(ring: Roundabout, arm: Arm) -> float:
    """A car's stopping distance, on the steepest downgrade towards the line."""
    leg, standard = arm.leg, ring.standard
    level = stopping_distance(leg.speed, standard, urban=leg.spec.section.urban)
    falls = np.diff(leg.rise(ring.radius + np.arange(0, level + 1)))
    return round(float(on_grade(level, leg.speed, np.array([-np.nanmax([0, *falls])]), standard)[0]), 1)


def _from_upstream(ring: Roundabout, other: Arm, conflict: float, length: float) -> Path:
    """Back from a conflict point to the give-way line of the entry before it, and out along that entry."""
    lane = entry_lane(ring, other, length)
    start, radius = cmath.phase(lane.first), ring.radius - ring.width / ring.lanes / 2
    sweep = (conflict - start) % math.tau
    arc = ring_arc(radius, start + sweep / 4, sweep * 3 / 4).reversed()
    return Path.of(arc, Path.through(arc.last, lane.first), lane).between(0, length)


def look_round(
    ring: Roundabout,
    wanted: Sequence[Look],
    around: Neighbourhood,
    legs: Sequence[Levels],
    grading: RingGrading | None = None,
) -> list[Seen]:
    """The ground is the finished surface. With none it is the nearest leg's, and only an approach meets a crest."""
    standard, hilly = ring.standard, any(leg.spec.profile for leg in ring.legs)

    def level(points: Points, *_: Floats) -> Floats:
        if grading:
            return grading.tin.heights(points)
        return np.nan_to_num(ground_level(legs if hilly else (), points))

    raised = ground_rise((leg.spec.section for leg in ring.legs), ring.standard)
    obstacles = around.obstructions(lambda points: level(points) + raised)
    scene, found = Scene(list(obstacles), stride=1), []
    for look in wanted:
        along, points = look.track
        is_stopping, eye = look.kind in ("approach", "ring", "bypass"), np.full(len(along), look.eye)
        track = Spots(points, level(points) + standard["object_height" if is_stopping else "car_height"], along)
        eyes = Spots(eye, level(eye[:1]).repeat(len(along)) + standard["eye_height"], 0 * along)
        ground = Ground(level, lambda near, _: near >= 0) if grading or (hilly and look.kind == "approach") else None
        if not len(hidden := np.flatnonzero(scene.blocked(eyes, track, ground))):
            found.append(Seen(look, look.run.length))
            continue
        first, met = in_the_way(scene, eyes, track, hidden)
        parts = clearances((obstacles[one] for one in met), look.area)
        available, lost = float(along[max(hidden[0] - 1, 0)]), complex(points[hidden[0]])
        found.append(Seen(look, available, first.name if first else say("crest"), lost, parts))
    return found
