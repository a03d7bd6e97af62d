"""Each road's alignment, from whichever key gives it."""

from __future__ import annotations

from dataclasses import replace

from cadgen.config.keys.alignment import SOURCES, AlignmentKeys, displaced
from cadgen.config.keys.common import CommonKeys
from cadgen.config.keys.interchange import LONGEST_ROAD, SHORTEST_ROAD
from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.config.keys.site import SiteKeys
from cadgen.config.legs import leg_specs
from cadgen.config.site.alignment import LONGEST, Alignment
from cadgen.config.site.chainages import letters_for
from cadgen.config.site.elements import path_along
from cadgen.config.site.points import path_through
from cadgen.config.source import Source
from cadgen.errors import InputError, Key, dotted, refuse
from cadgen.geometry import planar
from cadgen.geometry.element import heading_of
from cadgen.geometry.path import Path
from cadgen.standards import Standard

_MAINLINE = ("mainline",)


def alignment_of(
    keys: CommonKeys, where: Key, road: AlignmentKeys, source: Source, standard: Standard
) -> Alignment | None:
    """None if the road has none. Raises InputError."""
    _check_keys(road, where)
    letters = letters_for(keys, where)
    if road.landxml:
        from cadgen.config.site.landxml import read_alignment

        file = source.file_named((*where, "landxml"), road.landxml)
        is_typed = _has_own_profile(keys, where, road, standard)
        try:
            return replace(read_alignment(file, road.alignment, road.profile_name, typed=is_typed), letters=letters)
        except InputError as error:
            raise InputError(*(f if f.file else replace(f, key=(*where, *f.key)) for f in error.faults)) from None
    if road.source is None:
        return None
    table, chainage = (*where, road.source), _first_chainage(keys.site, where, road)
    if road.points:
        path = path_through(road.points, table, chainage, letters)
    else:
        path = path_along(road, where, chainage, letters)
    _check_extent(path, table)
    name = getattr(road, "name", None) or dotted(where)
    found = Alignment(name, path, letters=letters, source=road.source, is_placed=road.is_placed)
    return _at_site(found, keys.site) if where == _MAINLINE else found


def _check_keys(road: AlignmentKeys, where: Key) -> None:
    if faults := list(displaced(road, where, *[name for name in SOURCES if getattr(road, name)][1:])):
        raise InputError(*faults)
    for name in ("alignment", "profile_name"):
        if getattr(road, name) and not road.landxml:
            raise refuse(f"{dotted(where)}.{name} needs a file; add landxml beside it", *where, name)
    if road.start and not road.elements:
        advice = "give the first point a chainage instead" if road.points else "add them, or remove it"
        raise refuse(f"{dotted(where)}.start is where elements start; {advice}", *where, "start")


def _first_chainage(site: SiteKeys, where: Key, road: AlignmentKeys) -> float:
    """It may be said in several places, which must then agree."""
    said = {
        ("site", "chainage"): site.chainage if where == _MAINLINE else None,
        (*where, "start", "chainage"): road.start.chainage if road.start else None,
        (*where, road.source or "", 0, "chainage"): (road.points or road.elements)[0].chainage,
    }
    given = [(key, float(value)) for key, value in said.items() if value is not None]
    for key, value in given[1:]:
        if abs(value - given[0][1]) > 1e-3:
            problem = f"{dotted(key)} = {value:.10g} contradicts {dotted(given[0][0])} = {given[0][1]:.10g}"
            raise refuse(f"{problem}; remove one or the other", *key)
    return given[0][1] if given else 0.0


def _check_extent(path: Path, table: Key) -> None:
    """A ramp may loop over itself, and only a piece of a junction's road is used."""
    is_mainline = table[:1] == _MAINLINE
    shortest, longest = (SHORTEST_ROAD, LONGEST_ROAD) if is_mainline else (1, LONGEST)
    if not shortest <= path.length <= longest:
        problem = f"{dotted(table)} make a road of {path.length:.0f} m, outside the limits of {shortest} to {longest} m"
        raise refuse(f"{problem}; check them for a slipped digit", *table)
    if is_mainline and not planar.line(path).is_simple:
        raise refuse(f"{dotted(table)} make a road that crosses itself; check their order", *table)


def _at_site(mainline: Alignment, site: SiteKeys) -> Alignment:
    """[site] moves and turns a mainline's points, and places elements that have no start."""
    path = mainline.path
    if site.north is None and site.bearing is None:
        return replace(mainline, is_placed=True)
    if mainline.source == "elements" and mainline.is_placed:
        name = "bearing" if site.north is None else "north"
        raise refuse(f"site.{name} cannot move elements that have their own start; remove it", "site", name)
    point = path.first if site.north is None else complex(site.east or 0, site.north)
    return mainline.placed(
        path.start, point, path.heading(path.start) if site.bearing is None else heading_of(site.bearing)
    )


def _has_own_profile(keys: CommonKeys, where: Key, road: AlignmentKeys, standard: Standard) -> bool:
    """At a junction, whether every leg on this alignment has a profile or a grade, its own or its road's."""
    if not isinstance(keys, IntersectionKeys):
        return bool(road.profile)
    legs = [leg.keys for leg in leg_specs(keys, standard) if leg.aligned_by == where]
    return all(leg.profile or leg.grade for leg in legs)
