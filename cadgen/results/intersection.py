"""A junction's part of the JSON."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from cadgen.checks.measures.angles import acute_angle, leg_limit
from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.intersection import MeasuredJunction
from cadgen.checks.measures.outlooks import Outlook, Sighted
from cadgen.checks.measures.traffic import Study
from cadgen.checks.terms import CONTROLS
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.triangles import Triangle
from cadgen.results.levels import levels_summary
from cadgen.results.places import clearance_summary, coordinates
from cadgen.results.rural import acceleration_summary, splitter_summary
from cadgen.results.street import street_summary
from cadgen.solve.streams import Outcome
from cadgen.solve.traffic import finite
from cadgen.words import spell


def junction_summary(measured: MeasuredJunction) -> dict[str, Any]:
    junction, sighted, study = measured.junction, measured.sighted, measured.study
    return {
        "control": junction.site.control,
        "centre": coordinates(junction.centre),
        "legs": {
            leg.name: _leg(junction, leg, study)
            | _sight(leg, sighted)
            | _realigned(measured, leg)
            | street_summary(junction, measured.street, leg)
            for leg in junction.legs
        },
        "corners": {corner.name: _corner(junction, corner) for corner in junction.corners},
        "traffic": study and _traffic(study),
        "levels": measured.grading and measured.drainage and levels_summary(measured.grading, measured.drainage),
        "swept_paths": _swept(measured.drives),
    }


def _corner(junction: Junction, corner: Corner) -> dict[str, Any]:
    island = next((island for island in junction.islands if island.entry == corner.entry.name), None)
    return {
        "angle": corner.angle,
        "radius": corner.radius,
        "island": island and ("raised" if island.kerb else "hatched"),
    }


def road_summary(leg: Leg) -> dict[str, Any]:
    return {
        "bearing": leg.spec.bearing,
        "road": "major" if leg.major else "minor",
        "road_name": leg.spec.road_name and spell(leg.spec.road_name, "en"),
        "class": leg.spec.section.road_class,
        "speed": leg.speed,
    }


def _leg(junction: Junction, leg: Leg, study: Study | None) -> dict[str, Any]:
    mouth = junction.mouths[leg.name]
    limit = leg_limit(leg.spec, [other.spec for other in junction.legs], junction.site, junction.standard)
    lanes = {
        lane.move: {name: value for name, value in vars(lane).items() if name != "move"}
        for lane in junction.turn_lanes[leg.name]
    }
    stop = mouth.stop if leg.entry.lanes else None
    return {
        **road_summary(leg),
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
        "waiting_bay": _bay(junction, study, leg.name),
        "turn_lanes": {"left": lanes.get("L"), "right": lanes.get("R")},
        "splitter": splitter_summary(junction, leg),
        "acceleration_lane": acceleration_summary(junction, leg),
    }


def _realigned(measured: MeasuredJunction, leg: Leg) -> dict[str, Any]:
    found, majors = measured.realigned.get(leg.name), [one.spec for one in measured.junction.legs if one.major]
    return {
        "realigned": found
        and {
            "angle": acute_angle(leg.spec, majors),
            "radius": found.radius,
            "length": found.line.length,
            "shift": found.shift,
            "new_land": found.new_land.area,
            "removed": found.removed.area,
        }
    }


def _triangle(triangle: Triangle, sighted: Sighted) -> dict[str, Any]:
    return {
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
        **_outlook(sighted.outlooks.get(triangle)),
    }


def _sight(leg: Leg, sighted: Sighted) -> dict[str, Any]:
    own = [triangle for triangle in sighted.triangles if triangle.leg is leg]
    stop = next((stop for stop in sighted.stops if stop.leg is leg), None)
    return {
        "sight": [_triangle(t, sighted) for t in own if t.kind != "slip"],
        "slip_sight": next((_triangle(t, sighted) for t in own if t.kind == "slip"), None),
        "stopping_sight": stop
        and {
            "eye": coordinates(stop.run.first),
            "object": coordinates(stop.run.last),
            "length": abs(stop.run.last - stop.run.first),
            **_outlook(sighted.outlooks.get(stop)),
        },
    }


def _swept(drives: Sequence[Drive]) -> list[dict[str, Any]]:
    return [
        {
            "vehicle": drive.vehicle.name,
            "from": drive.movement.entry.name,
            "to": drive.movement.exit.name,
            "radius": drive.radius,
            "kerb_clearance": drive.kerb,
            "opposing_clearance": drive.opposing,
        }
        for drive in drives
    ]


def delay_summary(outcomes: Mapping[str, Outcome]) -> dict[str, float | None]:
    return {name: finite(outcomes[name].delay) if name in outcomes else None for name in CONTROLS}


def stream_summaries(built: Outcome) -> list[dict[str, Any]]:
    return [{**vars(s), "delay": finite(s.delay), "saturation": finite(s.saturation)} for s in built.streams]


def _traffic(study: Study) -> dict[str, Any]:
    return {
        "delay": delay_summary(study.outcomes),
        "recommended": study.recommended,
        "cycle": study.outcomes["signal"].cycle,
        "phases": [
            {
                "moves": [" ".join(move) for move in phase.moves],
                "permitted": [" ".join(move) for move in phase.permitted],
                "green": phase.green,
                "intergreen": phase.intergreen,
            }
            for phase in study.outcomes["signal"].phases
        ],
        "streams": stream_summaries(study.built),
    }


def _bay(junction: Junction, study: Study | None, name: str) -> dict[str, Any] | None:
    if (bay := junction.bays.get(name)) is None:
        return None
    found: dict[str, Any] = {"width": bay.width, "lanes": bay.lanes, "length": bay.length, "cars": bay.cars}
    if study is None:
        return found | dict.fromkeys(("capacity", "overflow", "largest_flow"))
    minor = study.approach(name)
    capacity = study.traffic.bay_capacity(minor)
    largest = bay.largest_flow(capacity, junction.standard["bay_overflow"])
    return found | {"capacity": capacity, "overflow": bay.overflow(minor.flow("LT"), capacity), "largest_flow": largest}


def _outlook(outlook: Outlook | None) -> dict[str, Any]:
    if outlook is None:
        return {"available": None, "blocked_by": None, "clear": []}
    return {
        "available": outlook.available,
        "blocked_by": outlook.blocker and spell(outlook.blocker, "en"),
        "clear": [clearance_summary(part) for part in outlook.clearances],
    }
