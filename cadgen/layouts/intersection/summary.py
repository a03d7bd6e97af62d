"""A junction's part of the JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cadgen.config.common import Section
from cadgen.config.legs import is_short_form
from cadgen.errors import Key
from cadgen.layouts.intersection.angles import leg_limit
from cadgen.layouts.intersection.corners import Corner
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.obstruction import Sighted
from cadgen.layouts.intersection.traffic_study import Study, bay_summary
from cadgen.layouts.tables import coordinates


def summarise(junction: Junction, sighted: Sighted, study: Study | None) -> dict[str, Any]:
    return {
        "control": junction.site.control,
        "centre": coordinates(junction.centre),
        "legs": {leg.name: _leg(junction, leg, study) | _sight(leg, sighted) for leg in junction.legs},
        "corners": {corner.name: _corner(junction, corner) for corner in junction.corners},
        "traffic": study and study.summary(),
    }


def _corner(junction: Junction, corner: Corner) -> dict[str, Any]:
    island = next((island for island in junction.islands if island.entry == corner.entry.name), None)
    return {
        "angle": corner.angle,
        "radius": corner.radius,
        "island": island and ("raised" if island.kerb else "hatched"),
    }


def _leg(junction: Junction, leg: Leg, study: Study | None) -> dict[str, Any]:
    mouth = junction.mouths[leg.name]
    limit = leg_limit(leg.spec, [other.spec for other in junction.legs], junction.site, junction.standard)
    lanes = {lane.move: {k: v for k, v in vars(lane).items() if k != "move"} for lane in junction.turn_lanes[leg.name]}
    stop = mouth.stop if leg.entry.lanes else None
    return {
        "bearing": leg.spec.bearing,
        "road": "major" if leg.major else "minor",
        "speed": leg.speed,
        "lane_use": list(leg.uses),
        "min_angle": limit
        and {"through": limit.through, "left_turn": limit.left_turn, "recommended": limit.recommended},
        "stop_line": stop
        and {
            "distance": stop.distance,
            "governed_by": stop.governing if stop.override is None else "override",
            "constraints": dict(stop.constraints),
        },
        "hold_line": {"distance": mouth.start(leg, 0.0)} if junction.holds(leg) and not stop else None,
        "waiting_bay": bay_summary(junction, study, leg.name),
        "turn_lanes": {"left": lanes.get("L"), "right": lanes.get("R")},
    }


def _sight(leg: Leg, sighted: Sighted) -> dict[str, Any]:
    stop = next((stop for stop in sighted.stops if stop.leg is leg), None)
    return {
        "sight": [
            {
                "to": triangle.other.name,
                "side": triangle.side,
                "kind": triangle.kind,
                "stage": triangle.stage,
                "eye": coordinates(triangle.eye),
                "object": coordinates(triangle.target),
                "length": triangle.length,
                "own_distance": triangle.own_run.length,
                "other_distance": triangle.other_run.length,
                "look_angle": triangle.look_angle,
                "field_of_view": triangle.field,
                **sighted.summary(triangle),
            }
            for triangle in sighted.triangles
            if triangle.leg is leg
        ],
        "stopping_sight": stop
        and {
            "eye": coordinates(stop.run.first),
            "object": coordinates(stop.run.last),
            "length": abs(stop.run.last - stop.run.first),
            **sighted.summary(stop),
        },
    }


def defaults(junction: Junction) -> Iterator[tuple[Key, object]]:
    site, standard = junction.site, junction.standard
    for rank, road in (("major", site.major), ("minor", site.minor)):
        yield from (
            ((rank, name), value)
            for name, value in vars(Section.of(road, road.speed, road.median or 0, standard)).items()
        )
    yield ("turn_radius",), standard["turn_radius"]
    yield ("corner_radius",), ", ".join(f"{c.name} {c.radius:g}" for c in junction.corners if c.radius)
    if is_short_form(site):
        yield ("angle",), junction.leg("S").angle_to(junction.leg("E"))
    if site.control == "signal":
        yield from ((("stop_line", name), value) for name, value in vars(junction.rules).items())
    for bay in list(junction.bays.values())[:1]:
        yield from ((("waiting_bay", name), value) for name, value in vars(bay).items())
