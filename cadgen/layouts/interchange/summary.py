"""An interchange's part of the JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from cadgen.errors import Key
from cadgen.geometry.traverse import least_radius
from cadgen.layouts.interchange.diamond import OUTER
from cadgen.layouts.interchange.network import Network, roadside_offset
from cadgen.layouts.interchange.radius import ClosedForms
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.sight import LaneSight, Sights
from cadgen.layouts.intersection.obstruction import Sighted
from cadgen.layouts.intersection.summary import summarise as summarise_junction
from cadgen.layouts.tables import coordinates


def summarise(network: Network, sights: Sights, forms: ClosedForms, sighted: Mapping[str, Sighted]) -> dict[str, Any]:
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
        "junctions": {m.name: summarise_junction(m.junction, sighted[m.name], None) for m in meetings},
        "clear": [part.summary() for part in sights.clearances()],
    }


def _lane(network: Network, lane: LaneSight) -> dict[str, Any]:
    route, found = network.way(lane.road)[0], lane.survey
    blocked = []
    for stretch in lane.stretches:
        met = stretch.intrusions[stretch.worst]
        blocked.append(
            {
                "from": route.written(stretch.start),
                "to": route.written(stretch.end),
                "available": float(found.available[stretch.worst]),
                "required": float(found.required[stretch.worst]),
                "blocker": met.obstacles[0].name if met.kind == "obstacle" else met.kind,
                "clear_offset": max((one.depth for one in stretch.intrusions.values() if one.barrier), default=None),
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


def defaults(network: Network, forms: ClosedForms) -> Iterator[tuple[Key, object]]:
    site = network.site
    main = vars(network.section) | {
        "barrier_offset": network.median_inset,
        "roadside_offset": roadside_offset(site, network.standard),
    }
    main |= (
        {}
        if site.mainline.points or site.mainline.landxml
        else {"radius": forms.radius, "length": network.main.axis.length}
    )
    yield from ((("mainline", name), value) for name, value in main.items())
    for ramp in network.ramps:
        terminal, section = ramp.terminal, ramp.terminal.section
        own: dict[str, object] = {
            "speed": section.speed,
            "lane_width": section.lane_width,
            "shoulder": section.shoulder,
        }
        if terminal.key != ("crossroad",):
            own |= {
                "name": ramp.name,
                "type": terminal.type,
                "taper": terminal.taper,
                "speed_change": terminal.speed_change,
            }
            own |= {"radius": least_radius(ramp.route.path), "length": ramp.road.axis.length}
        yield from (
            ((*(("ramps",) if terminal.key == ("crossroad",) else terminal.key), name), value)
            for name, value in own.items()
        )
    if network.diamond:
        junction = network.diamond.junctions[0].junction
        cross = vars(junction.leg(OUTER).spec.section) | {"chainage": network.route.written(network.diamond.chainage)}
        cross["junction_offset"] = abs(junction.centre - network.diamond.centre)
        yield from ((("crossroad", name), value) for name, value in cross.items())
