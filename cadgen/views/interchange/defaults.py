"""The value that each key of an interchange took, where the config left it to cadgen."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.measures.closed_forms import ClosedForms
from cadgen.errors import Key
from cadgen.geometry.curvature import least_radius
from cadgen.layouts.interchange.network import Network, roadside_offset
from cadgen.layouts.interchange.ramps import Ramp


def interchange_defaults(network: Network, forms: ClosedForms) -> Iterator[tuple[Key, object]]:
    site = network.site
    main = vars(network.section) | {
        "barrier_offset": network.median_inset,
        "roadside_offset": roadside_offset(site, network.standard),
    }
    main |= {} if site.mainline.source else {"radius": forms.radius, "length": network.main.axis.length}
    yield from ((("mainline", name), value) for name, value in main.items())
    for ramp in network.ramps:
        yield from _ramp_defaults(ramp)
    if crossroad := network.crossroad:
        cross = vars(crossroad.way.section) | {
            "chainage": network.route.written(crossroad.chainage),
            "lanes": crossroad.keys.lanes,
        }
        for meeting in network.meetings[:1]:
            cross["junction_offset"] = round(abs(crossroad.way.road.chainage(meeting.centre) - crossroad.own), 6)
        yield from ((("crossroad", name), value) for name, value in cross.items())
    for name in ("diameter", "lanes"):  # Each ring is sized for itself.
        if len(sizes := {getattr(meeting.paving.ring, name) for meeting in network.rings}) == 1:
            yield ("roundabout", name), sizes.pop()


def _ramp_defaults(ramp: Ramp) -> Iterator[tuple[Key, object]]:
    terminal, section = ramp.terminal, ramp.section
    own: dict[str, object] = {"lane_width": section.lane_width, "shoulder": section.shoulder}
    if terminal.is_listed:
        own |= {"name": ramp.name, "speed": section.speed, "type": terminal.type, "taper": terminal.taper}
        own |= {
            "speed_change": terminal.speed_change,
            "radius": least_radius(ramp.route.path),
            "length": ramp.road.axis.length,
        }
    elif ramp.form in ("direct", "loop"):
        own["loop_speed" if ramp.form == "loop" else "speed"] = section.speed
    return (((*terminal.key, name), value) for name, value in own.items())
