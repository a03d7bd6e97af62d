"""Room for the design vehicles, wherever the config leaves a size to cadgen.

Each turn is driven. For one that has too little room, whatever pinches it gives way a little: a corner grows, a slip
lane widens, an island or the nose of a median or splitter stands back, a minor leg opens round a painted island, lanes
that widen on a curve widen more, or a mouth moves back. That is repeated until every turn has room. What was given to a
turn that still overruns is taken back, and that turn fails its check.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.swept import (
    corner_round,
    drive_turns,
    every_turn,
    island_passed,
    lanes_to_miss,
    turns_to_drive,
)
from cadgen.errors import InputError
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.kerbs.islands import Island
from cadgen.layouts.intersection.kerbs.splitters import Splitter
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.shaping import with_separators

_ROUNDS = 14
_AT_EDGE = 0.25
"""Metres within which a vehicle's line counts as on the edge of a hatched island."""
_TOUCHES = 0.05
"""A thing pinches a vehicle if it has no more room from it than this, beyond its least room from anything."""


@frozen
class _Size:
    """A field of `Choices`: its step, its growth for each metre of room that lacks, its most growth in one round, and
    its most. One that grows at all grows to its `least`.
    """

    name: str
    step: float
    rate: float
    stride: float
    most: float
    least: float = 0.0


_RADIUS = _Size("radii", 1, 7, 6, 80)
_SLIP = _Size("slips", 0.25, 2, 2, 9)
_HATCHED_SLIP = replace(_SLIP, most=6)
"""Any wider, and a slip lane beside paint would be driven as two."""
_MOUTH = _Size("setbacks", 0.5, 4, 8, 60)
_NOSE = _Size("noses", 0.5, 5, 10, 200)
_ISLAND = _Size("island_offsets", 0.2, 2, 2, 5)
_THROAT = _Size("throats", 0.5, 1.8, 3, 4, least=1)
_LANE = _Size("lanes", 0.1, 2, 1, 2)
_ALONG_LEG = 60.0
"""Metres beyond a corner within which a curved leg's kerb can pinch a turn."""
_Pinch = tuple[_Size, str, float]
"""A size, whose it is, and what it is now."""
_Place = tuple[_Size, str]
_Turn = tuple[str, str]
"""A vehicle's name, and a movement's."""


def make_room(shape: Callable[[Choices], Junction], choices: Choices) -> tuple[Junction, list[Drive]]:
    """The junction with room for its vehicles, and their drives through it."""
    junction = shape(choices)
    drives, whole = drive_turns(junction, turns_to_drive(junction)), True
    given: dict[_Turn, dict[_Place, float]] = {}
    hopeless: set[_Turn] = set()
    for round_ in range(_ROUNDS):
        short = [drive for drive in drives if drive.spare(junction.standard) < 0 and _turn(drive) not in hopeless]
        if not short and whole:
            break
        before = {turn: dict(own) for turn, own in given.items()}
        for drive in short:
            if wanted := dict(_wants(junction, drive, _merged(choices, before), round_)):
                given[_turn(drive)] = given.get(_turn(drive), {}) | wanted
            else:
                hopeless.add(_turn(drive))
                if min(drive.kerb, drive.opposing or 0) < 0:
                    given.pop(_turn(drive), None)
        if whole and given == before:
            break
        # Only the turns that were short are driven again, until they all have room; then every turn is.
        again, whole = {_turn(drive) for drive in short}, not short
        try:
            grown = shape(_merged(choices, given))
            turns = [(v, m) for v, m in turns_to_drive(grown) if whole or (v.name, m.name) in again]
            junction, drives = grown, drive_turns(grown, turns)
        except InputError:  # The legs leave no room for it.
            given, whole = before, False
            hopeless |= again
    drives = drives if whole else drive_turns(junction, turns_to_drive(junction))
    return separated(junction, drives), drives


def separated(junction: Junction, drives: list[Drive]) -> Junction:
    """With any separators, which end clear of the design vehicles' turns whether or not those are to be judged."""
    if not any(leg.spec.section.separator for leg in junction.legs):
        return junction
    swept = shapely.union_all([drive.envelope for drive in drives or drive_turns(junction, every_turn(junction))])
    return with_separators(junction, swept.buffer(junction.standard["kerb_clearance"] + _TOUCHES))


def _turn(drive: Drive) -> _Turn:
    return drive.vehicle.name, drive.movement.name


def _merged(choices: Choices, given: dict[_Turn, dict[_Place, float]]) -> Choices:
    """With the most that any turn was given at each place."""
    rising = sorted((item for own in given.values() for item in own.items()), key=lambda item: item[1])
    sizes: dict[str, Any] = {size.name: {} for (size, _), _ in rising}
    for (size, name), value in rising:
        sizes[size.name][name] = value
    return replace(choices, **sizes)


def _wants(junction: Junction, drive: Drive, choices: Choices, round_: int) -> Iterator[tuple[_Place, float]]:
    """The next size of each thing that should give way to a turn. The steps lengthen from round to round."""
    lacking = -drive.spare(junction.standard)
    for size, name, now in _Pinching(junction, drive).sizes():
        now = max(now, getattr(choices, size.name).get(name, 0))
        if now < size.most:
            more = max(min(size.rate * lacking, size.stride), size.step * round_, size.least - now)
            yield (size, name), min(round_up(now + more, size.step), size.most)


@frozen
class _Pinching:
    """What pinches one turn, and is cadgen's to size."""

    junction: Junction
    drive: Drive

    def sizes(self) -> list[_Pinch]:
        """What is on the inside of the turn; failing that, the corners on its outside."""
        inside = self._right_turn() if self.drive.movement.move == "R" else self._left_turn()
        outside = (corner for corner in self.junction.corners if corner.radius and self._touches(corner.verge()))
        found = [*inside, *self._curves()] or [size for corner in outside for size in _grown(corner)]
        # Against a straight kerb, a left turn gains room only by straightening up later.
        exit_ = self.drive.movement.exit
        later = self.drive.movement.move == "L" and exit_.two_way and exit_.spec.keys.stop_line is None
        return found or ([(_MOUTH, exit_.name, 0)] if later and self.drive.opposing is not None else [])

    def _touches(self, area: BaseGeometry, kerbed: bool = True) -> bool:
        standard = self.junction.standard
        return self.drive.gap_to(area) - standard["kerb_clearance"] * kerbed < self.drive.spare(standard) + _TOUCHES

    def _islands(self) -> list[Island]:
        return [
            island for island in self.junction.islands if island.kerb and self._touches(planar.polygon(island.kerb))
        ]

    def _splitters(self) -> list[Splitter]:
        return [splitter for splitter in self.junction.centre_islands.values() if self._touches(splitter.area)]

    def _hatching(self) -> Island | None:
        """The hatched island whose edge it overruns as far as it may."""
        island = island_passed(self.junction, self.drive.movement)
        line = planar.line(self.drive.line.tolist())
        return island if island and not island.kerb and island.painted.dwithin(line, _AT_EDGE) else None

    def _crossed(self) -> list[Leg]:
        """The legs on which it comes too near to the other direction's lanes."""
        oncoming = lanes_to_miss(self.junction, self.drive.movement)
        return [leg for leg, lanes in oncoming.items() if self._touches(lanes, kerbed=False)]

    def _curves(self) -> Iterator[_Pinch]:
        """The legs that widen on their curves, where it is too near a kerb beyond the corners' own curves."""
        for leg in (self.drive.movement.entry, self.drive.movement.exit):
            if leg.spec.axis and leg.spec.keys.widens_curves and "lane_width" not in leg.spec.typed:
                for corner, side in zip(corners_of(leg, self.junction.corners), leg.road.sides, strict=True):
                    start = max(corner.reach(leg) - self.drive.vehicle.length / 2, 0)
                    beside = leg.between(
                        side.kerb, side.kerb + side.sign * self.drive.vehicle.width, start, start + _ALONG_LEG
                    )
                    if self._touches(beside & corner.verge() if corner.radius else beside):
                        yield _LANE, leg.name, 0

    def _right_turn(self) -> Iterator[_Pinch]:
        entry = self.drive.movement.entry
        own = [island for island in self._islands() if island.entry == entry.name and not entry.spec.keys.slip_width]
        yield from ((_SLIP, entry.name, island.slip_width) for island in own)
        if (hatched := self._hatching()) and not entry.spec.keys.slip_width:
            yield _HATCHED_SLIP, entry.name, hatched.slip_width
        if self._crossed() or self._splitters() or not own:
            yield from _grown(corner_round(self.junction, self.drive.movement))

    def _left_turn(self) -> Iterator[_Pinch]:
        junction, movement = self.junction, self.drive.movement
        yield from ((_ISLAND, island.entry, 0) for island in self._islands())
        yield from ((_NOSE, splitter.leg, splitter.nose) for splitter in self._splitters())
        if (corner := corner_round(junction, movement)) and self._touches(corner.verge()):
            yield from _grown(corner)
        for leg in (movement.entry, movement.exit):
            if leg.spec.section.median and self._touches(junction.median_area(leg)):
                yield _NOSE, leg.name, junction.mouths[leg.name].nose
        for leg in (leg for leg in self._crossed() if leg.spec.keys.stop_line is None):
            # A driver who gives way must wait where the major road can be seen, so that mouth widens first.
            throat = (leg.entry.edges[0] - leg.exit.edges[0])(0)
            widens = junction.holds(leg) and junction.site.control != "signal" and throat < _THROAT.most - 1e-6
            yield (_THROAT, leg.name, throat) if widens else (_MOUTH, leg.name, 0)


def _grown(corner: Corner | None) -> Iterator[_Pinch]:
    if corner and corner.radius and not isinstance(corner.entry.spec.keys.corner_radius, float):
        yield _RADIUS, corner.name, corner.radius
