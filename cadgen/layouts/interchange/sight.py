"""Sight along the road as drawn: stopping sight in every lane, and the view of each exit's nose."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from cadgen.geometry import planar
from cadgen.geometry.element import Floats
from cadgen.geometry.offset import Offset
from cadgen.layouts.interchange.edges import Barrier
from cadgen.layouts.interchange.mainline import SIGNS
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.road import Road, Side
from cadgen.solve.radius import eye_and_object
from cadgen.solve.stopping import stopping_distance
from cadgen.solve.visibility import Obstruction, Scene, Survey, Track, survey

_LOOK_BACK = 1.3


@dataclass(frozen=True)
class Intrusion:
    """How a required sight line is blocked: by `depth` metres of a barrier, between two points of the line."""

    obstruction: Obstruction
    barrier: Barrier | None
    depth: float
    enters: complex
    leaves: complex


@dataclass(frozen=True)
class Stretch:
    """Consecutive eyes, by their numbers, that see less than they need."""

    first: int
    last: int
    worst: int
    intrusions: Sequence[tuple[int, Intrusion]]

    @property
    def deepest(self) -> Intrusion:
        return max((found for _, found in self.intrusions), key=lambda found: found.depth)


@dataclass(frozen=True)
class LaneSight:
    """`road` is a ramp's name, or "" for the mainline. Lane 1 is the fast lane. Eyes are in the order of travel."""

    road: str
    carriageway: str
    lane: int
    chainages: Floats
    eye: Offset
    survey: Survey
    stretches: Sequence[Stretch]

    @cached_property
    def worst(self) -> int | None:
        """The eye with the least to spare, among those with enough road ahead to tell."""
        spare = (self.survey.available - self.survey.required).round(2)
        if np.isnan(spare).all():
            return None
        least = np.flatnonzero(spare <= np.nanmin(spare) + 0.1)
        middle = int(least[len(least) // 2])
        return middle if (spare[middle] < 0) == (np.nanmin(spare) < 0) else int(np.nanargmin(spare))

    @property
    def spare(self) -> float:
        return np.inf if self.worst is None else float(np.nanmin(self.survey.available - self.survey.required))


@dataclass(frozen=True)
class NoseView:
    """`eye` stands at the identification distance, or at the start of the road if that is nearer."""

    ramp: Ramp
    lane: int
    eye: complex
    nose: complex
    required: float
    available: float | None
    intrusion: Intrusion | None


class Lookout:
    """The sight engine, set up with a network's barriers."""

    def __init__(self, network: Network) -> None:
        self.network, self.by_arc = network, network.site.sight.measure == "arc"
        self.barriers = {Obstruction(b.kind, b.road, planar.line(b.path)): b for b in network.barriers}
        self.scene = Scene(list(self.barriers))

    def intrusion(self, eye: complex, target: complex) -> Intrusion | None:
        if (obstruction := self.scene.blocker(eye, target)) is None:
            return None
        hits = sorted(
            planar.points_of(obstruction.line.intersection(planar.line([eye, target]))).tolist(),
            key=lambda p: abs(p - eye),
        )
        enters, leaves = hits[0], hits[-1] if len(hits) > 1 else target
        behind = shapely.points(planar.pairs(enters + (leaves - enters) * np.linspace(0, 1, 41)))
        near = obstruction.line.intersection(
            planar.line([enters, leaves]).buffer(abs(leaves - enters) / 2 + 1, quad_segs=2)
        )
        return Intrusion(
            obstruction, self.barriers.get(obstruction), float(shapely.distance(near, behind).max()), enters, leaves
        )

    def lanes(self) -> Iterator[LaneSight]:
        network, standard = self.network, self.network.standard
        for carriageway, sign in SIGNS.items():
            side = network.main.left if sign > 0 else network.main.right
            yield from self._lanes(
                "", carriageway, network.main, side, stopping_distance(network.section.speed, standard)
            )
        for ramp in network.ramps:
            required = standard.at("ramp_sight", ramp.terminal.section.speed)
            yield from self._lanes(ramp.name, ramp.terminal.carriageway, ramp.road, ramp.road.right, required)

    def _lanes(self, name: str, carriageway: str, road: Road, side: Side, distance: float) -> Iterator[LaneSight]:
        axis, case = road.axis, self.network.site.sight.stopping
        chainages = np.append(np.arange(axis.start, axis.end - 0.25), axis.end)[:: -side.sign]
        required = np.full(len(chainages), distance)
        for lane in range(side.lanes):
            width, left = side.lane_width(lane, axis.start), side.edges[lane]
            eye, target = eye_and_object(case, width, self.network.standard)
            eyes = _track(road, left + side.sign * eye, chainages)
            # An object on the lane's edge is hardest to see on the inside of the curve, which may be either side.
            objects = [
                _track(road, left + side.sign * at, chainages)
                for at in ((0, width) if case == "lane_edge" else (target,))
            ]
            found = _worse([survey(self.scene, eyes, track, required, self.by_arc) for track in objects])
            yield LaneSight(
                name, carriageway, lane + 1, chainages, left + side.sign * eye, found, list(self._stretches(found))
            )

    def _stretches(self, found: Survey) -> Iterator[Stretch]:
        short = np.flatnonzero(found.short)
        for run in np.split(short, np.flatnonzero(np.diff(short) > 1) + 1) if len(short) else ():
            first, last, worst = int(run[0]), int(run[-1]), int(run[(found.available - found.required)[run].argmin()])
            intrusions = []
            for eye in sorted({*range(first, last, 20), worst, last}):
                ends = (complex(end) for end in (found.needed[eye], found.hidden[eye]) if not np.isnan(end))
                if met := next(filter(None, (self.intrusion(complex(found.eyes[eye]), end) for end in ends)), None):
                    intrusions.append((eye, met))
            yield Stretch(first, last, worst, intrusions)

    def noses(self) -> Iterator[NoseView]:
        network, main = self.network, self.network.main
        required = network.standard.at("exit_sight", network.section.speed)
        for ramp in (ramp for ramp in network.ramps if ramp.terminal.is_exit):
            terminal = ramp.terminal
            nose, side = terminal.nose_centre(main), terminal.side(main)
            back = terminal.nose - terminal.way * np.arange(0, _LOOK_BACK * required + 2)
            back = back[(back >= main.axis.start) & (back <= main.axis.end)]
            for lane in range(side.lanes):
                # Sight is mutual, so the engine looks back from the nose along the lane.
                track = _track(main, side.lane(lane), back)
                distances, numbers = (
                    track.run if self.by_arc else np.abs(track.points - nose),
                    np.arange(len(back), dtype=float),
                )
                needed = float(np.interp(required, np.maximum.accumulate(distances), numbers))
                reached, cut = self.scene.reach(np.array([nose]), np.zeros(1), np.array([needed]), track)
                if not cut[0]:
                    reached, cut = self.scene.reach(np.array([nose]), reached, numbers[-1:], track)
                available = float(np.interp(reached[0], numbers, distances))
                eye, lost = (complex(point) for point in track.at(np.array([needed, reached[0] + 0.02])))
                met = None
                if cut[0] and available < required - 1e-6:
                    eye, met = (eye, met) if (met := self.intrusion(eye, nose)) else (lost, self.intrusion(lost, nose))
                told = cut[0] or available >= required - 1e-6
                yield NoseView(ramp, lane + 1, eye, nose, required, available if told else None, met)


def _track(road: Road, offset: Offset, chainages: Floats) -> Track:
    return Track(road.axis.points(chainages, offset.along(chainages)))


def _worse(surveys: Sequence[Survey]) -> Survey:
    one, other = surveys[0], surveys[-1]
    second = np.nan_to_num(other.available, nan=np.inf) < np.nan_to_num(one.available, nan=np.inf)
    available, needed, hidden = (
        np.where(second, getattr(other, f), getattr(one, f)) for f in ("available", "needed", "hidden")
    )
    return Survey(one.eyes, available, one.required, needed, hidden)


@dataclass(frozen=True)
class Sights:
    lookout: Lookout
    lanes: Sequence[LaneSight]
    noses: Sequence[NoseView]

    @staticmethod
    def of(network: Network) -> Sights:
        lookout = Lookout(network)
        return Sights(lookout, list(lookout.lanes()), list(lookout.noses()))

    @property
    def clear(self) -> bool:
        return not any(lane.stretches for lane in self.lanes) and not any(view.intrusion for view in self.noses)

    def critical(self) -> list[LaneSight]:
        """The lane with the least sight on each carriageway and ramp."""
        ways = dict.fromkeys((lane.road, lane.carriageway) for lane in self.lanes)
        return [min((x for x in self.lanes if (x.road, x.carriageway) == way), key=lambda x: x.spare) for way in ways]
