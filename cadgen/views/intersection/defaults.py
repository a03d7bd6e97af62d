"""The value that each key of an intersection took, where the config left it to cadgen."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.config.keys.common import Section
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.legs import is_short_form
from cadgen.errors import Key
from cadgen.layouts.intersection.junction import Junction
from cadgen.standards import Standard


def section_defaults(site: IntersectionKeys, standard: Standard) -> Iterator[tuple[Key, object]]:
    for rank, road in (("major", site.major), ("minor", site.minor)):
        section = Section.of(road, road.speed, road.median or 0, standard)
        yield from (((rank, name), value) for name, value in vars(section).items())


def junction_defaults(junction: Junction) -> Iterator[tuple[Key, object]]:
    site, standard = junction.site, junction.standard
    yield from section_defaults(site, standard)
    yield ("turn_radius",), standard["turn_radius"]
    yield ("corner_radius",), ", ".join(f"{c.name} {c.radius:g}" for c in junction.corners if c.radius)
    if is_short_form(site) and site.stagger is None:
        yield ("angle",), junction.leg("S").angle_to(junction.leg("E"))
    if site.control == "signal":
        yield from ((("stop_line", name), value) for name, value in vars(junction.rules).items())
    for bay in list(junction.bays.values())[:1]:
        yield from ((("waiting_bay", name), value) for name, value in vars(bay).items())
