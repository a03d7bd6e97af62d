"""The value that each key of an interchange took, where the config left it to cadgen."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.checks.measures.closed_forms import ClosedForms
from cadgen.errors import Key
from cadgen.geometry.traverse import least_radius
from cadgen.layouts.interchange.diamond import OUTER
from cadgen.layouts.interchange.network import Network, roadside_offset


def interchange_defaults(network: Network, forms: ClosedForms) -> Iterator[tuple[Key, object]]:
    site = network.site
    main = vars(network.section) | {
        "barrier_offset": network.median_inset,
        "roadside_offset": roadside_offset(site, network.standard),
    }
    main |= {} if site.mainline.source else {"radius": forms.radius, "length": network.main.axis.length}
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
