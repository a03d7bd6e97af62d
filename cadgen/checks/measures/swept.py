"""Each design vehicle driven through every turn of a junction."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.drives import Drive, Setting, drive_turn, opposing_lanes
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.cores import across_cores
from cadgen.geometry import planar
from cadgen.geometry.offset import trace
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.kerbs.islands import Island
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.mouths import Mouth
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.intersection.surface import lay_surface
from cadgen.solve.tracking import Vehicle
from cadgen.standards import Standard

_PAVED_BEYOND = 100.0
"""No vehicle is followed further than this beyond the junction's own geometry."""
_ARCS, _OFF_KERB = 6, 2.0
"""How many arcs are tried besides the natural one, and how many metres outside its kerb that of a right turn lies."""
_WIDEST_SHARE, _WIDEST_MORE = 1.2, 15.0
"""The widest of them is this many times the natural radius, and so many metres more."""
_BEHIND_EDGE = 10.0


def design_vehicles(site: IntersectionKeys, standard: Standard) -> list[Vehicle]:
    return [Vehicle.named(name, standard) for name in site.vehicles]


def turns_to_drive(junction: Junction) -> list[tuple[Vehicle, Movement]]:
    """None, unless the config asks for swept paths or for the least corner."""
    if junction.site.swept_paths is None and all(leg.spec.keys.corner_radius != "min" for leg in junction.legs):
        return []
    return every_turn(junction)


def every_turn(junction: Junction) -> list[tuple[Vehicle, Movement]]:
    vehicles = design_vehicles(junction.site, junction.standard)
    return [(vehicle, movement) for vehicle in vehicles for movement in junction.movements if movement.is_turn]


def drive_turns(junction: Junction, turns: Iterable[tuple[Vehicle, Movement]]) -> list[Drive]:
    if not (turns := list(turns)):
        return []
    lengths = {
        leg.name: max(junction.core(leg), junction.mouths[leg.name].nose) + _PAVED_BEYOND for leg in junction.legs
    }
    pavement = lay_surface(junction, lengths).pavement
    unpaved = pavement.envelope.buffer(_PAVED_BEYOND).difference(pavement)

    def driven(turn: tuple[Vehicle, Movement]) -> dict[str, Any] | None:
        """Without its movement, which must stay the junction's own, on whichever core this is done."""
        vehicle, movement = turn
        oncoming = shapely.union_all(list(lanes_to_miss(junction, movement).values()))
        setting = Setting(
            unpaved, oncoming, *_habit(junction, movement, vehicle), _kept_off(junction, movement, vehicle)
        )
        drive = drive_turn(movement, vehicle, setting, junction.standard)
        return {name: value for name, value in vars(drive).items() if name != "movement"} if drive else None

    found = zip(turns, across_cores(driven, turns), strict=True)
    return [Drive(movement, **own) for (_, movement), own in found if own]


def undriven(junction: Junction, drives: Sequence[Drive]) -> list[tuple[Vehicle, Movement]]:
    """The turns that are too tight for any arc which their vehicle can steer."""
    driven = {(drive.vehicle.name, drive.movement.name) for drive in drives}
    return [(vehicle, turn) for vehicle, turn in turns_to_drive(junction) if (vehicle.name, turn.name) not in driven]


def _oncoming_lanes(movement: Movement, mouths: Mapping[str, Mouth]) -> dict[Leg, BaseGeometry]:
    """A left turn may cross the other direction's lanes inside the junction; a right turn never needs to."""
    sides = {movement.entry: movement.entry.exit, movement.exit: movement.exit.entry}
    return {
        leg: opposing_lanes(leg, side, mouths[leg.name] if movement.move == "L" else None)
        for leg, side in sides.items()
    }


def lanes_to_miss(junction: Junction, movement: Movement) -> dict[Leg, BaseGeometry]:
    """The oncoming lanes. A right turn that gives way to nobody must also keep out of the lanes that it will join."""
    lanes, exit_ = _oncoming_lanes(movement, junction.mouths), movement.exit
    if movement.accelerates and junction.runs_free(movement.entry):
        far_side = exit_.entry.kerb + movement.entry.spec.section.lane_width
        lanes[exit_] = exit_.between(far_side, exit_.exit.edges[-1], 0, junction.core(exit_) + _PAVED_BEYOND)
    return lanes


def corner_round(junction: Junction, movement: Movement) -> Corner | None:
    """The return on the inside of a turn, if its two legs are neighbours."""
    pair = (movement.entry, movement.exit) if movement.move == "R" else (movement.exit, movement.entry)
    return next((corner for corner in junction.corners if (corner.entry, corner.exit) == pair and corner.radius), None)


def island_passed(junction: Junction, movement: Movement) -> Island | None:
    """The island whose slip lane a right turn takes."""
    legs = movement.entry.name, movement.exit.name
    own = (island for island in junction.islands if island.slip and (island.entry, island.exit) == legs)
    return next(own, None) if movement.move == "R" else None


def _kept_off(junction: Junction, movement: Movement, vehicle: Vehicle) -> BaseGeometry:
    """All of a hatched island but its edge, which half of the vehicle's front may overrun, and the ground behind it."""
    island = island_passed(junction, movement)
    if island is None or island.slip is None or island.kerb:
        return shapely.Polygon()
    near = (island.slip_width + vehicle.width) / 2
    return planar.strip(trace(island.slip, near), trace(island.slip, near + _BEHIND_EDGE))


def _habit(junction: Junction, movement: Movement, vehicle: Vehicle) -> tuple[float, list[float]]:
    """How far in a driver keeps to the lane, and the arcs to try."""
    entry, corner = movement.entry, corner_round(junction, movement)
    if corner and corner.radius and (island := island_passed(junction, movement)):
        through_slip = corner.radius + island.slip_width / 2
        return max(island.diverge, 0), [through_slip * share for share in (1, 0.95, 0.9, 0.85, 1.05)]
    in_lane = junction.mouths[entry.name].chainage
    flared = all(island.entry != entry.name for island in junction.islands)
    if movement.move == "L" and entry.entry.lanes == 1 and flared:  # The flare of the corner is its own lane.
        in_lane = max(in_lane, corners_of(entry, junction.corners)[0].edge_line.leaves)
    return in_lane, _arcs(movement, vehicle, (corner and corner.radius) or 0, junction.standard)


def _arcs(movement: Movement, vehicle: Vehicle, kerb_radius: float, standard: Standard) -> list[float]:
    natural = kerb_radius + _OFF_KERB if movement.move == "R" else standard["turn_radius"]
    widest = _WIDEST_SHARE * max(natural, kerb_radius) + _WIDEST_MORE
    spread = np.geomspace(vehicle.least_radius, widest, _ARCS).tolist()
    return [natural, *sorted(spread, key=lambda radius: abs(radius - natural))]


def clears_corner(
    vehicles: Sequence[Vehicle], standard: Standard, movements: Sequence[Movement], corner: Corner
) -> bool:
    """Whether the turns round one corner miss its kerb, and the right turn also the opposing lanes."""
    for movement in movements:
        right = movement.move == "R"
        oncoming = shapely.union_all(list(_oncoming_lanes(movement, {}).values()) if right else [])
        start = 0.0 if right else corner.reach(movement.entry)
        for vehicle in vehicles:
            radii = _arcs(movement, vehicle, corner.radius or 0, standard)
            found = drive_turn(movement, vehicle, Setting(corner.verge(), oncoming, start, radii), standard)
            if found is None or found.spare(standard) < 0:
                return False
    return True


def reach_on(name: str, drives: Sequence[Drive]) -> float:
    """The furthest chainage on a leg that any of the vehicles reaches."""
    exits = [d.movement.exit.road.chainage(d.line[-1]) for d in drives if d.movement.exit.name == name]
    entries = [d.movement.entry.road.chainage(d.line[0]) for d in drives if d.movement.entry.name == name]
    return max(exits + entries, default=0)


def drive_name(drive: Drive, drives: Sequence[Drive]) -> str:
    """Its turn, and its vehicle where there are several."""
    several = len({other.vehicle for other in drives}) > 1
    return f"{drive.movement.name} {drive.vehicle.name}" if several else drive.movement.name
