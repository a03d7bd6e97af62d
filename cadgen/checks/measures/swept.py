"""Each design vehicle driven through every turn of a junction."""

from __future__ import annotations

from collections.abc import Sequence

from cadgen.checks.measures.steering import Drive, Surroundings, design_vehicles, opposing_lanes, steer
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.surface import lay_surface


def drive_turns(junction: Junction) -> list[Drive]:
    site, standard = junction.site, junction.standard
    if site.swept_paths is None and all(leg.spec.keys.corner_radius != "min" for leg in junction.legs):
        return []
    pavement = lay_surface(
        junction, {leg.name: max(junction.core(leg), junction.mouths[leg.name].nose) + 250 for leg in junction.legs}
    ).pavement
    unpaved = pavement.envelope.buffer(100).difference(pavement)
    found = []
    for vehicle in design_vehicles(site, standard):
        for movement in (movement for movement in junction.movements if movement.is_turn):
            legs = (movement.entry, movement.exit)
            # A left turn may cross the other direction's lanes inside the junction; a right turn never needs to.
            start, end = (junction.mouths[leg.name].start(leg, 0.0) * (movement.move == "L") for leg in legs)
            radius = next((c.radius for c in junction.corners if {c.entry, c.exit} == {*legs} and c.radius), 0)
            around = Surroundings(unpaved, opposing_lanes(movement, (start, end)))
            if drive := steer(movement, vehicle, around, radius, standard):
                found.append(drive)
    return found


def reach_on(name: str, drives: Sequence[Drive]) -> float:
    """The furthest chainage on a leg that any of the vehicles reaches."""
    exits = [d.movement.exit.road.chainage(d.path.last) for d in drives if d.movement.exit.name == name]
    entries = [
        d.movement.entry.road.chainage(d.path.first) + d.vehicle.length for d in drives if d.movement.entry.name == name
    ]
    return max(exits + entries, default=0)


def drive_name(drive: Drive, drives: Sequence[Drive]) -> str:
    """Its turn, and its vehicle where there are several."""
    several = len({other.vehicle for other in drives}) > 1
    return f"{drive.movement.name} {drive.vehicle.name}" if several else drive.movement.name
