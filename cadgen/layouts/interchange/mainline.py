"""The mainline's alignment, profile and crossfall."""

from __future__ import annotations

import math

from cadgen.config.design import Design
from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import LONGEST_ROAD, SHORTEST_ROAD, InterchangeKeys, MainlineKeys
from cadgen.config.site.alignment import local_origin
from cadgen.config.site.chainages import road_letters
from cadgen.errors import refuse
from cadgen.geometry.element import heading_of, unit
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.layouts.interchange.typed import graded, with_profile
from cadgen.layouts.levels import Surfacing
from cadgen.layouts.route import Route
from cadgen.standards import Standard

_MOST_TURN = math.radians(300)
_SAME_LEVEL = 0.01


def mainline_route(site: InterchangeKeys, design: Design, radius: float | None, length: float) -> tuple[Route, complex]:
    """The alignment near the origin, and the true position of that origin.

    With no profile the road is level at `site.height`. That of a layout always has levels.
    """
    keys, placing, letters = site.mainline, site.site, road_letters(site)
    if given := design.surroundings.alignments.get(("mainline",)):
        if not SHORTEST_ROAD <= round(given.path.length, 6) <= LONGEST_ROAD:
            limits = f"outside the limits of {SHORTEST_ROAD} to {LONGEST_ROAD} m"
            problem = f'"{given.name}" is {given.path.length:.0f} m long, {limits}'
            raise refuse(f"{problem}; export another piece of it", "mainline", given.source)
        origin = local_origin(given.path.first)
        route = Route(given.path.moved(1, -origin), "", given.equations, given.profile, letters)
    else:
        start = complex(placing.east or 0, placing.north or 0)
        turn = 1 if placing.bearing is None else unit(heading_of(placing.bearing))
        origin = local_origin(start)
        path = _one_curve(keys, radius, length).moved(turn, start - origin)
        route = Route(Path(path.elements, float(placing.chainage or 0)), letters=letters)
    route = with_profile(route, keys, ("mainline",), given)
    if route.profile is None and (placing.height is not None or site.layout != "none"):
        level = Profile(tuple((at, placing.height or 0.0, 0.0) for at in (route.path.start, route.path.end)))
        route = graded(route, level, given)
    _require_height(route, placing.height)
    return route, origin


def _require_height(route: Route, height: float | None) -> None:
    """The profile must start at `site.height`."""
    path, profile = route.path, route.profile
    if height is None or profile is None:
        return
    if not profile.span[0] - 1 <= path.start <= profile.span[1]:
        problem = f"site.height is the level at {route.label(path.start)}, which the profile does not reach"
        raise refuse(f"{problem}; remove it, or start the profile there", "site", "height")
    if abs((own := profile.height(path.start)) - height) > _SAME_LEVEL:
        problem = f"site.height = {height:g} contradicts the profile, which starts the mainline at {own:.3f}"
        raise refuse(f"{problem}; remove it, or mend the profile", "site", "height")


def _one_curve(keys: MainlineKeys, radius: float | None, length: float) -> Path:
    bend = (-1 if keys.turn == "right" else 1) / radius if radius else 0.0
    spiral = keys.spiral if radius else 0.0
    if 2 * spiral > length:
        raise refuse(f"two spirals of {spiral:g} m do not fit in {length:g} m; shorten them", "mainline", "spiral")
    if abs(bend) * (length - spiral) > _MOST_TURN:
        problem = f"{length:g} m at a radius of {radius:g} m would run round into itself"
        raise refuse(f"{problem}; keep mainline.length to {_MOST_TURN / abs(bend):.0f} m", "mainline", "length")
    return Path.driven(0j, 0, [(spiral, 0, bend), (length - 2 * spiral, bend, bend), (spiral, bend, 0)])


def mainline_surfacing(site: InterchangeKeys, section: Section, route: Route, standard: Standard) -> Surfacing:
    """One with neither heights nor designed banking is flat, as the closed forms for sight take it to be."""
    keys = site.mainline
    if site.layout != "none" and "superelevation" not in keys.model_fields_set:
        keys = keys.model_copy(update={"superelevation": "auto"})
    if keys.crossfall is None and not route.profile and keys.superelevation != "auto":
        keys = keys.model_copy(update={"crossfall": 0.0})
    return Surfacing(keys, section, standard, keys.lanes)
