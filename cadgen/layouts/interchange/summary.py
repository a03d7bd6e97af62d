"""An interchange's part of the JSON."""

from __future__ import annotations

from typing import Any

from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.radius import ClosedForms
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.sight import LaneSight, Sights
from cadgen.layouts.intersection.summary import summarise as summarise_junction
from cadgen.layouts.plan import coordinates


def summarise(network: Network, sights: Sights, forms: ClosedForms) -> dict[str, Any]:
    meetings = network.diamond.junctions if network.diamond else ()
    return {
        **forms.summary(),
        "alignment": network.route.summary(),
        "sight": [_lane(network, lane) for lane in sights.lanes],
        "widening": [
            {
                "ramp": widening.road or None,
                "side": "left" if widening.sign > 0 else "right",
                "part": "marginal_strip" if widening.part == "strip" else "shoulder",
                "width": widening.width,
                "from": network.way(widening.road)[0].written(widening.start),
                "to": network.way(widening.road)[0].written(widening.end),
                "tapers": [widening.taper_in, widening.taper_out],
            }
            for widening in network.widenings
        ],
        "ramps": {ramp.name: _ramp(network, sights, ramp) for ramp in network.ramps},
        "junctions": {
            m.name: {
                "centre": coordinates(m.junction.centre),
                **summarise_junction(m.junction, m.triangles, m.stops, None),
            }
            for m in meetings
        },
    }


def _lane(network: Network, lane: LaneSight) -> dict[str, Any]:
    route, found = network.way(lane.road)[0], lane.survey
    blocked = []
    for stretch in lane.stretches:
        start, end = sorted(lane.chainages[[stretch.first, stretch.last]].tolist())
        met = stretch.deepest
        blocked.append(
            {
                "from": route.written(start),
                "to": route.written(end),
                "available": float(found.available[stretch.worst]),
                "required": float(found.required[stretch.worst]),
                "blocker": met.obstruction.kind if met.barrier else met.obstruction.name,
                "clear_offset": met.depth,
            }
        )
    least = None if lane.worst is None else float(found.required[lane.worst]) + lane.spare
    return {
        "ramp": lane.road or None,
        "carriageway": lane.carriageway,
        "lane": lane.lane,
        "available": least,
        "blocked": blocked,
    }


def _ramp(network: Network, sights: Sights, ramp: Ramp) -> dict[str, Any]:
    terminal = ramp.terminal
    return {
        "kind": terminal.kind,
        "type": terminal.type,
        "carriageway": terminal.carriageway,
        "lanes": terminal.keys.lanes,
        "speed": terminal.section.speed,
        "nose": {"chainage": network.route.written(terminal.nose), **coordinates(terminal.nose_centre(network.main))},
        "nose_offset": terminal.nose_offset,
        "taper": terminal.taper,
        "speed_change": terminal.speed_change,
        "nose_seen_from": [view.available for view in sights.noses if view.ramp is ramp] if terminal.is_exit else None,
        "alignment": ramp.route.summary(),
    }
