"""What obstacles and crests do to a junction's sight lines."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.clearances import Clearance, clearances, merged
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Flags, Floats, Points
from cadgen.geometry.path import Path
from cadgen.geometry.tin import Indices
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.levels import Grading
from cadgen.layouts.intersection.levels.ties import untied_levels
from cadgen.layouts.intersection.triangles import StopSight, Triangle, leading
from cadgen.layouts.levels import Levels
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.street.levels import ground_rise
from cadgen.solve.visibility import Ground, Obstruction, Scene, Spots
from cadgen.standards import Citations, cite
from cadgen.words import Words, say

_STEP = 0.25
"""Metres between the places on a run that are looked at."""
_ALONG_LEGS = 600.0
"""Metres along each leg to which its levels are followed, which is beyond any line of sight."""


@frozen
class Outlook:
    """How far along a run is seen from one point. `lost` ends the blocked line that is to be drawn."""

    subject: str
    required: float
    available: float
    blocker: Words | None
    lost: complex | None
    clearances: Sequence[Clearance]
    speed: float | None
    cites: Citations


Outlooks = dict[Triangle | StopSight, Outlook]


@frozen
class Sighted:
    """A junction's sight lines, and what is seen along those that anything could block."""

    triangles: Sequence[Triangle]
    stops: Sequence[StopSight]
    outlooks: Outlooks

    def lost(self, seen: Triangle | StopSight) -> complex | None:
        return self.outlooks[seen].lost if seen in self.outlooks else None

    def clearances(self) -> list[Clearance]:
        return merged([part for outlook in self.outlooks.values() for part in outlook.clearances])


def ground_level(legs: Sequence[Levels], points: Points) -> Floats:
    """On the nearest leg's profile and crossfall, level beyond its kerbs, and measured from the junction's centre."""
    nearest, heights = np.full(points.shape, np.inf), np.zeros(points.shape)
    for levels in legs:
        stations = np.arange(0, _ALONG_LEGS, 4)
        centres, tangents = levels.road.axis.frames(stations)
        # The nearest centre, without the part of each squared distance that is the same for them all.
        index = (np.abs(centres) ** 2 - 2 * planar.pairs(points) @ planar.pairs(centres).T).argmin(axis=-1)
        local = (points - centres[index]) / tangents[index]
        own = np.abs(local) < nearest
        across = np.clip(local.imag, levels.road.right.kerb(0), levels.road.left.kerb(0))
        rise = levels.surface(np.maximum(stations[index] + local.real, 0), across) - levels.height(0)
        nearest, heights = np.where(own, np.abs(local), nearest), np.where(own, rise, heights)
    return heights


def car_height(junction: Junction) -> str:
    """The design value for the height at which the other car is seen."""
    return "ramp_car_height" if any(leg.is_ramp for leg in junction.legs) else "car_height"


def has_levels(junction: Junction, points: Points) -> Flags:
    """False beyond an end of the nearest leg's profile, where a line is judged in plan alone."""
    stations = np.arange(0, _ALONG_LEGS)
    gaps = np.array([np.abs(points[:, None] - leg.axis.points(stations)) for leg in junction.legs])
    nearest = gaps.min(axis=2).argmin(axis=0)
    along = stations[gaps.argmin(axis=2)[nearest, np.arange(len(points))]]
    spans = np.array([leg.spec.profile.span if leg.spec.profile else (0, np.inf) for leg in junction.legs])[nearest]
    return np.asarray((spans[:, 0] - 1 <= along) & (along <= spans[:, 1]))


def in_the_way(
    scene: Scene, eyes: Spots, track: Spots, hidden: Indices
) -> tuple[Obstruction | None, list[Obstruction]]:
    """What hides the first of the `hidden` places, which is None for a crest; and all that hides any of them."""
    first = scene.blockers(eyes[:1], track[hidden[:1]])
    met = [one for index in (*hidden[::4], hidden[-1]) for one in scene.blockers(eyes[[index]], track[[index]])]
    return next(iter(first), None), met


def look_out(
    junction: Junction,
    around: Neighbourhood,
    triangles: Sequence[Triangle],
    stops: Sequence[StopSight],
    walls: Sequence[Obstruction] = (),
    grading: Grading | None = None,
) -> Sighted:
    """A junction with neither heights nor a `grading` is flat."""
    hilly, standard = grading is not None or any(leg.spec.profile for leg in junction.legs), junction.standard
    if not (hilly or around.obstacles or walls):
        return Sighted(triangles, stops, {})

    legs = list(untied_levels(junction)) if hilly and not grading else []

    def level(points: Points, *_: Floats) -> Floats:
        if grading:
            return grading.tin.heights(points) - grading.through.levels[0].height(0)
        return ground_level(legs, points)

    raised = ground_rise((leg.spec.section for leg in junction.legs), standard)
    obstacles = around.obstructions(lambda points: level(points) + raised)
    scene = Scene([*obstacles, *walls], stride=1)

    def look(
        subject: str,
        start: complex,
        above: float,
        run: Path,
        height: float,
        area: BaseGeometry,
        speed: float | None,
        cites: Citations,
    ) -> Outlook:
        """From `above` the ground at `start`, back along a run whose places are `height` above the ground."""
        along = np.linspace(0, run.length, int(run.length / _STEP) + 2)
        points, origin = run.points(run.end - along), np.full(len(along), start)
        track = Spots(points, level(points) + height, along)
        eyes = Spots(origin, level(origin[:1]).repeat(len(along)) + above, along * 0)
        ground = None
        if hilly:
            known = has_levels(junction, points) & has_levels(junction, origin[:1])
            ground = Ground(level, lambda _, at: np.interp(at, along, known) >= 1)
        hidden = np.flatnonzero(scene.blocked(eyes, track, ground))
        if not len(hidden):
            return Outlook(subject, run.length, run.length, None, None, (), speed, cites)
        reached, _ = scene.reach(eyes[:1], np.array([max(hidden[0] - 1.0, 0)]), hidden[:1].astype(float), track, ground)
        first, met = in_the_way(scene, eyes, track, hidden)
        blocker = say("crest") if first is None else first.name if first in obstacles else say("barrier or bridge")
        # The whole line is drawn red if it is blocked; else a line through the middle of the first shadow is.
        shadow = np.split(hidden, np.flatnonzero(np.diff(hidden) > 1) + 1)[0]
        lost = points[-1 if hidden[-1] == len(along) - 1 else shadow[len(shadow) // 2]]
        parts = clearances((obstacles[o] for o in met if o in obstacles), area)
        return Outlook(
            subject, run.length, float(track.at(reached).chainages[0]), blocker, complex(lost), parts, speed, cites
        )

    found: Outlooks = {}
    for one in leading(triangles):
        speed = one.other.speed if one.kind == "approach" else None
        found[one] = look(
            one.name,
            one.eye,
            standard["eye_height"],
            one.other_run,
            standard[car_height(junction)],
            one.area,
            speed,
            one.cites,
        )
    for stop in stops:  # Sight is mutual, so this looks back from the stop line.
        area = planar.strip(stop.run, Path.through(stop.run.first, stop.run.last))
        cites = cite(stop.leg.sight_table(standard), at=stop.leg.speed)
        found[stop] = look(
            stop.leg.name,
            stop.run.last,
            standard["object_height"],
            stop.run,
            standard["eye_height"],
            area.union(planar.line(stop.run).buffer(0.1)),
            stop.leg.speed,
            cites,
        )
    return Sighted(triangles, stops, found)
