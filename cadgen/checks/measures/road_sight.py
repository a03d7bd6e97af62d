"""Sight along the road as drawn: stopping sight in every lane, and the view of each exit's nose."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, reduce

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.clearances import Clearance, clearances, merged
from cadgen.config.site.surroundings import Obstacle
from cadgen.cores import across_cores
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Floats
from cadgen.geometry.offset import Offset
from cadgen.layouts.interchange.bridge import abutments
from cadgen.layouts.interchange.edges import Barrier
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.roadway import CROSSROAD, MAINLINE
from cadgen.layouts.interchange.street import frontages
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.levels import Terrain
from cadgen.layouts.obstacles import Neighbourhood, standing
from cadgen.layouts.road import Side
from cadgen.solve.radius import eye_and_object
from cadgen.solve.visibility import Obstruction, Scene, Spots, Survey, survey

_LOOK_BACK = 1.3
"""A nose is looked for from so many times the distance required."""
_STRIDE, _STRIDE_AMONG_OBSTACLES = 16, 3
"""Metres that an object is moved at a time. An obstacle's shadow may be far shorter than a barrier's."""
_FAN_STEP = 4
"""Fans that share every fourth point along their lane are far quicker to join."""


@frozen
class Intrusion:
    """How a sight line is blocked between two of its points: by a barrier, by an obstacle, or with neither by a crest.

    `depth` is how far the line passes behind a barrier or an obstacle's outline.
    """

    target: complex
    barrier: Barrier | None
    obstacles: Sequence[Obstacle]
    depth: float
    enters: complex
    leaves: complex

    @property
    def kind(self) -> str:
        return self.barrier.kind if self.barrier else "obstacle" if self.obstacles else "crest"


@frozen
class Stretch:
    """Consecutive eyes, by their numbers, that see less than they need. `worst` is short by the most."""

    first: int
    last: int
    worst: int
    start: float
    end: float
    shortfall: float
    intrusions: dict[int, Intrusion]


@frozen
class LaneSight:
    """`road` is as a network names it. Lane 1 is the fast lane. Eyes are in the order of travel."""

    road: str
    carriageway: str
    lane: int
    eye: Offset
    survey: Survey
    stretches: Sequence[Stretch]
    grades: Floats
    """For each eye, the mean grade on which its driver would brake."""

    @property
    def is_ramp(self) -> bool:
        return self.road not in (MAINLINE, CROSSROAD)

    @cached_property
    def worst(self) -> int | None:
        """The eye with the least to spare, among those with enough road ahead to tell; of equals, the middle one."""
        spare = self.survey.available - self.survey.required
        if np.isnan(spare).all():
            return None
        least = np.flatnonzero((spare <= np.nanmin(spare) + 0.02) & (self.survey.short == bool(self.stretches)))
        return int(least[len(least) // 2])

    @cached_property
    def spare(self) -> float:
        return np.inf if self.worst is None else float(np.nanmin(self.survey.available - self.survey.required))

    @cached_property
    def area(self) -> BaseGeometry:
        """The ground between the lane and its required sight lines."""
        eyes, needed, fans = self.survey.eyes.points, self.survey.needed.points, []
        for eye in np.flatnonzero(~np.isnan(needed))[:: max(int(self.survey.required[0] / 25), 2)].tolist():
            ahead = eyes[eye : eye + int(1.5 * self.survey.required[eye])]
            reached = int(np.abs(ahead - needed[eye]).argmin())
            ahead = ahead[[0, *range(_FAN_STEP - eye % _FAN_STEP, reached, _FAN_STEP)]]
            fans += [shapely.Polygon(planar.pairs(np.append(ahead, needed[eye])))] if len(ahead) > 1 else []
        return shapely.union_all(
            shapely.make_valid([fan for fan in fans if fan.area > 1], method="structure")
        ).simplify(0.005)

    @cached_property
    def clearances(self) -> list[Clearance]:
        found = [
            obstacle for stretch in self.stretches for met in stretch.intrusions.values() for obstacle in met.obstacles
        ]
        return clearances(found, self.area.buffer(0.05)) if found else []


@frozen
class NoseView:
    """`eye` stands at the identification distance, or where the nose is lost, or at the start of the road."""

    ramp: Ramp
    terminal: Terminal
    lane: int
    eye: complex
    nose: complex
    required: float
    available: float | None
    intrusion: Intrusion | None
    clearances: Sequence[Clearance]


class Lookout:
    """The sight engine, set up with a network's barriers, heights and obstacles."""

    def __init__(self, network: Network, around: Neighbourhood) -> None:
        self.network, self.by_arc = network, network.site.sight.measure == "arc"
        height = network.site.mainline.barrier_height
        beside = {name: standing(height, Terrain([levels])) for name, levels in network.levels.items()}
        walls = [
            Barrier("abutment", way.name, 1 if way.road.axis.project(wall.middle)[1] > 0 else -1, wall)
            for way in network.roads.values()
            for wall in abutments(network.crossings, way)
        ]
        walls += frontages(network.mainline)
        self.barriers = {Obstruction(b.kind, b.road, planar.line(b.path), beside[b.road]): b for b in network.barriers}
        self.barriers |= {Obstruction(b.kind, b.road, planar.line(b.path)): b for b in walls}
        self.obstacles = around.obstructions(Terrain(list(network.levels.values())))
        self._scenes: dict[frozenset[str], Scene] = {}

    def scene(self, road: str) -> Scene:
        """What may block sight along a road: all but the barriers of those that it passes over or under."""
        pairs = [{crossing.upper.name, crossing.lower.name} for crossing in self.network.crossings]
        crossed = frozenset(name for pair in pairs if road in pair for name in pair - {road})
        if crossed not in self._scenes:
            own = [obstruction for obstruction, barrier in self.barriers.items() if barrier.road not in crossed]
            stride = _STRIDE_AMONG_OBSTACLES if self.obstacles else _STRIDE
            self._scenes[crossed] = Scene([*own, *self.obstacles], stride)
        return self._scenes[crossed]

    def intrusion(self, road: str, eye: Spots, targets: Sequence[Spots]) -> Intrusion | None:
        """How the first of some lines from one eye that is blocked, is blocked."""
        start, ground = complex(eye.points[0]), self.network.levels[road].ground
        for target in (target for target in targets if not np.isnan(target.points[0])):
            end = complex(target.points[0])
            if met := self.scene(road).blockers(eye, target):
                hits = sorted(
                    planar.points_of(met[0].line.intersection(planar.line([start, end]))).tolist(),
                    key=lambda p: abs(p - start),
                )
                enters, leaves = hits[0], hits[-1] if len(hits) > 1 else end
                behind = shapely.points(planar.pairs(enters + (leaves - enters) * np.linspace(0, 1, 41)))
                near = shapely.clip_by_rect(met[0].line, *planar.line([enters, leaves]).buffer(60, quad_segs=1).bounds)
                obstacles = [self.obstacles[one] for one in met if one in self.obstacles]
                return Intrusion(
                    end,
                    self.barriers.get(met[0]),
                    obstacles,
                    float(shapely.distance(near, behind).max()),
                    enters,
                    leaves,
                )
            if ground and ground.hides(eye, target)[0]:
                return Intrusion(end, None, (), 0.0, start, end)
        return None

    def ahead(self, road: str, found: Survey, eye: int) -> Intrusion | None:
        return self.intrusion(road, found.eyes[[eye]], [found.needed[[eye]], found.hidden[[eye]]])

    def lanes(self) -> Iterator[LaneSight]:
        lanes = [
            (name, way.carriageway if isinstance(way, Ramp) else carriageway, side, lane)
            for name, way in self.network.roads.items()
            for carriageway, side in way.carriageways.items()
            for lane in range(side.lanes)
        ]
        surveyed = across_cores(lambda lane: self._survey(lane[0], *lane[2:]), lanes)
        for (name, carriageway, _, lane), (eye, found, grades) in zip(lanes, surveyed, strict=True):
            yield LaneSight(name, carriageway, lane + 1, eye, found, list(self._stretches(name, found)), grades)

    def _survey(self, name: str, side: Side, lane: int) -> tuple[Offset, Survey, Floats]:
        """The line of a lane's eyes, what they see, and the grades on which their drivers would brake."""
        network = self.network
        levels, standard, case = network.levels[name], network.standard, network.site.sight.stopping
        start, end = network.driven(name)
        chainages = np.append(np.arange(start, end - 0.25), end)[:: -side.sign]
        grades = network.braking_grades(name, chainages, -side.sign)
        required = network.needed_sight(name, grades)
        width = network.roads[name].section.lane_width
        left = side.lane(lane) - side.sign * width / 2  # Where a curve is widened, drivers keep to the middle.
        eye, target = eye_and_object(case, width, standard)
        eyes = levels.track(left + side.sign * eye, chainages, network.eye_height)
        # An object on the lane's edge is hardest to see on the inside of the curve, which may be either side.
        places = (0, width) if case == "lane_edge" else (target,)
        objects = (levels.track(left + side.sign * at, chainages, standard["object_height"]) for at in places)
        surveys = (survey(self.scene(name), eyes, track, required, self.by_arc, levels.ground) for track in objects)
        return left + side.sign * eye, reduce(Survey.or_worse, surveys), grades

    def _stretches(self, name: str, found: Survey) -> Iterator[Stretch]:
        short, lacking = np.flatnonzero(found.short), found.required - found.available
        for run in np.split(short, np.flatnonzero(np.diff(short) > self.scene(name).stride) + 1) if len(short) else ():
            first, last, worst = int(run[0]), int(run[-1]), int(run[lacking[run].argmax()])
            met = {
                eye: one for eye in sorted({*run[::20].tolist(), worst, last}) if (one := self.ahead(name, found, eye))
            }
            eye, end = complex(found.eyes.points[worst]), complex(found.hidden.points[worst])
            met.setdefault(worst, next(iter(met.values()), Intrusion(end, None, (), 0.0, eye, end)))
            start, finish = sorted(found.eyes.chainages[[first, last]].tolist())
            yield Stretch(first, last, worst, start, finish, float(lacking[worst]), met)

    def noses(self) -> Iterator[NoseView]:
        network = self.network
        for ramp, terminal in (nose for nose in network.noses if nose[1].is_exit):
            host, required = terminal.host, terminal.seen_from
            main, levels = host.road, host.levels
            # The nose is seen on the pavement itself, so it stands a hair above the surface that might hide it.
            nose, side = levels.track(terminal.nose_line, np.array([terminal.nose]), 0.001), terminal.side
            back: Floats = terminal.nose - terminal.way * np.arange(0, _LOOK_BACK * required + 2)
            back = back[(back >= main.axis.start) & (back <= main.axis.end)]
            for lane in range(side.lanes):
                # Sight is mutual, so the engine looks back from the nose along the lane.
                track = levels.track(side.lane(lane), back, network.eye_height)
                numbers = np.arange(len(back), dtype=float)
                distances = np.maximum.accumulate(track.run if self.by_arc else np.abs(track.points - nose.points[0]))
                needed = float(np.interp(required, distances, numbers))
                reached, lost = self.scene(host.name).look_along(nose, track, needed, levels.ground)
                available = float(np.interp(reached, numbers, distances))
                eye, place = track.at(np.array([needed])), complex(nose.points[0])
                met = self.intrusion(host.name, nose, [eye, lost]) if lost else None
                fan = shapely.make_valid(
                    shapely.Polygon(planar.pairs(np.append(track.points[: int(needed) + 2], place))), method="structure"
                )
                told = lost is not None or available >= required - 1e-6
                parts = clearances(met.obstacles, fan) if met else []
                yield NoseView(
                    ramp,
                    terminal,
                    lane + 1,
                    met.target if met else complex(eye.points[0]),
                    place,
                    required,
                    available if told else None,
                    met,
                    parts,
                )


def _off_islands(around: Neighbourhood, network: Network) -> Neighbourhood:
    """No lane runs across a roundabout's central island, so what stands there is left to the ring's own rules."""
    if not network.rings:
        return around
    islands = shapely.union_all([planar.spot(r.centre).buffer(r.paving.ring.apron_radius) for r in network.rings])
    return replace(around, obstacles=[one for one in around.obstacles if not islands.covers(one.shape)])


@frozen
class Sights:
    lookout: Lookout
    around: Neighbourhood
    lanes: Sequence[LaneSight]
    noses: Sequence[NoseView]

    @staticmethod
    def of(network: Network) -> Sights:
        around = Neighbourhood.of(
            network.design, network.origin, shapely.GeometryCollection(list(network.paved.values()))
        )
        lookout = Lookout(network, _off_islands(around, network))
        return Sights(lookout, around, list(lookout.lanes()), list(lookout.noses()))

    @property
    def clear(self) -> bool:
        return not any(lane.stretches for lane in self.lanes) and not any(view.intrusion for view in self.noses)

    def critical(self) -> list[LaneSight]:
        """The lane with the least sight on each carriageway and ramp."""
        ways = dict.fromkeys((lane.road, lane.carriageway) for lane in self.lanes)
        return [min((x for x in self.lanes if (x.road, x.carriageway) == way), key=lambda x: x.spare) for way in ways]

    @cached_property
    def kept_clear(self) -> list[tuple[LaneSight, BaseGeometry]]:
        """Each critical lane that has any, with the ground under its sight lines."""
        lanes = self.critical()
        areas = across_cores(lambda lane: lane.area, lanes)
        return [(lane, area) for lane, area in zip(lanes, areas, strict=True) if area.area]

    def clearances(self) -> list[Clearance]:
        """One for each obstacle, over all the lanes and noses that it blocks."""
        for_lanes = [part for lane in self.lanes for part in lane.clearances]
        return merged(for_lanes + [part for view in self.noses for part in view.clearances])
