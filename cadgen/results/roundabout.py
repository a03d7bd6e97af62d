"""A roundabout's part of the JSON."""

from __future__ import annotations

from typing import Any

from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.roundabout.sight import Look
from cadgen.checks.measures.roundabout.speeds import FastPath
from cadgen.checks.measures.roundabout.traffic import RingStudy
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.levels.ring import RingLevels
from cadgen.layouts.roundabout.paint import lane_uses
from cadgen.layouts.roundabout.ring import Arm
from cadgen.layouts.roundabout.routes import Passage
from cadgen.results.intersection import delay_summary, road_summary, stream_summaries
from cadgen.results.levels import levels_summary
from cadgen.results.places import clearance_summary, coordinates
from cadgen.results.street import ring_street_summary
from cadgen.solve.streams import Stream
from cadgen.solve.traffic import finite
from cadgen.words import spell

_NOT_AT_A_RING = ("min_angle", "stop_line", "waiting_bay", "splitter", "acceleration_lane", "slip_sight", "realigned")


def roundabout_summary(at: MeasuredRoundabout) -> dict[str, Any]:
    """It has every key that a plain junction has, with null for what a roundabout lacks."""
    ring = at.ring
    return {
        "control": "roundabout",
        "centre": coordinates(0j),
        "roundabout": {
            "diameter": ring.diameter,
            "lanes": ring.lanes,
            "ring_width": ring.width,
            "apron_width": round(ring.apron_radius - ring.island_radius, 6),
            "island_diameter": round(2 * ring.island_radius, 6),
            "circulating_speed": at.circling_speed,
            "planting_area": at.planted.area,
            "cycle_track": dict(vars(ring.track)) if ring.track.width else None,
            "fastest_paths": [_path(path) for path in at.paths],
        },
        "legs": {arm.leg.name: _leg(at, arm) | ring_street_summary(at.paving, arm) for arm in ring.arms},
        "corners": {
            c.name: {"angle": c.entry.angle_to(c.exit), "radius": c.radii[0], "island": None, "common": c.common}
            for c in ring.corners
        },
        "traffic": at.study and _traffic(at.study),
        "levels": at.grading and at.drainage and levels_summary(at.grading, at.drainage) | {"ring": _ring(at.levels)},
        "swept_paths": [
            {
                "vehicle": circuit.vehicle.name,
                **_passage(circuit.passage),
                "radius": circuit.radius,
                "kerb_clearance": circuit.kerb,
                "opposing_clearance": None,
            }
            for circuit in at.circuits
        ],
    }


def _ring(levels: RingLevels) -> dict[str, Any]:
    return {
        "crossfall": 100 * levels.crossfall,
        "apron_fall": 100 * levels.apron_fall,
        "apron_rise": levels.ring.standard["ring_apron_rise"],
        "tilt": 100 * abs(levels.tilt),
        "stations": levels.stations,
        "profile": [
            {"chainage": at, "height": height, "length": length} for at, height, length in levels.profile.points
        ],
    }


def _passage(passage: Passage) -> dict[str, Any]:
    return {"from": passage.entry.leg.name, "to": passage.exit.leg.name, "bypass": passage.bypass is not None}


def _path(path: FastPath) -> dict[str, Any]:
    radii = {name: radius for name, radius, _ in path.named_radii()}
    return _passage(path.passage) | {"entry_speed": path.speed, "radii": radii}


def _leg(at: MeasuredRoundabout, arm: Arm) -> dict[str, Any]:
    leg, enters = arm.leg, bool(arm.leg.entry.lanes)
    looks = [_look(at, look) for look in at.looks if look.leg == leg.name]
    return {
        **road_summary(leg),
        "lane_use": list(lane_uses(at.ring, arm)),
        **dict.fromkeys(_NOT_AT_A_RING),
        "hold_line": {"distance": at.ring.radius} if enters else None,
        "turn_lanes": {"left": None, "right": None},
        "sight": [],
        "stopping_sight": looks[0] if enters else None,
        "roundabout": _entry(at, arm) | {"sight": looks[1:]} if enters else None,
    }


def _entry(at: MeasuredRoundabout, arm: Arm) -> dict[str, Any]:
    path, entry = at.fastest(arm), at.study.entries[arm.leg.name] if at.study else None
    return {
        "entry_speed": path and path.speed,
        "entry_width": at.ring.entry_width(arm),
        "entry_radius": at.ring.corner_after(arm).radii[0],
        "conflicting_flow": entry and entry.conflicting,
        "capacity": entry and entry.capacity,
        "delay": entry and finite(entry.delay),
        "queue": entry and finite(entry.queue),
        "bypass": _bypass(bypass, entry.bypass if entry else None) if (bypass := at.ring.bypass_from(arm)) else None,
    }


def _bypass(bypass: Bypass, lane: Stream | None) -> dict[str, Any]:
    return {
        "to": bypass.leg(-1).name,
        "width": bypass.size.width,
        "storage": bypass.storage,
        "capacity": lane and lane.capacity,
        "delay": lane and finite(lane.delay),
    }


def _look(at: MeasuredRoundabout, look: Look) -> dict[str, Any]:
    seen = next((seen for seen in at.seen if seen.look is look), None)
    return {
        "kind": look.kind,
        "eye": coordinates(look.eye),
        "object": coordinates(look.run.last),
        "length": look.run.length,
        "available": seen and seen.available,
        "blocked_by": seen and seen.blocker and spell(seen.blocker, "en"),
        "clear": [clearance_summary(part) for part in seen.clearances] if seen else [],
    }


def _traffic(study: RingStudy) -> dict[str, Any]:
    return {
        "delay": delay_summary(study.outcomes),
        "recommended": None,
        "cycle": None,
        "phases": [],
        "streams": stream_summaries(study.built),
    }
