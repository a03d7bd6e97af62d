"""An intersection's legs with every default filled in, from the short form or from `[[legs]]`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_uppercase

from cadgen.config.common import Section
from cadgen.config.intersection import LEAST_ANGLE, CornerKeys, IntersectionKeys, LegKeys, Rank
from cadgen.errors import Fault, Key, dotted
from cadgen.standards import Standard

LEAST_MEDIAN = 0.3


@dataclass(frozen=True)
class LegSpec:
    """`keys` holds the leg's own keys over its road's. `key` is where it was typed, and `own` what was."""

    name: str
    major: bool
    bearing: float
    section: Section
    lanes_in: int
    lanes_out: int
    keys: LegKeys
    key: Key
    own: frozenset[str] = frozenset()
    centre: complex = 0j


def is_short_form(site: IntersectionKeys) -> bool:
    return all(leg.bearing is None for leg in site.legs)


def leg_specs(site: IntersectionKeys, standard: Standard, angle: float = 90) -> tuple[LegSpec, ...]:
    """The legs, clockwise from north. `angle` is the short form's, which may still have to be solved."""
    specs = []
    if is_short_form(site):
        refined = {(leg.name or "").upper(): index for index, leg in enumerate(site.legs)}
        for name, (rank, bearing) in _compass(site, angle).items():
            specs.append(_spec(site, standard, name, rank, bearing, refined.get(name)))
    else:
        for index, leg in enumerate(site.legs):
            specs.append(_spec(site, standard, _name(leg, index), leg.road or "minor", leg.bearing or 0, index))
    return tuple(sorted(specs, key=lambda spec: spec.bearing))


def _compass(site: IntersectionKeys, angle: float) -> dict[str, tuple[Rank, float]]:
    legs: dict[str, tuple[Rank, float]] = {"E": ("major", 90), "S": ("minor", 90 + angle), "W": ("major", 270)}
    return legs if site.shape == "tee" else {**legs, "N": ("minor", 270 + angle)}


def _name(leg: LegKeys, index: int) -> str:
    return leg.name or ascii_uppercase[index % 26]


def _spec(
    site: IntersectionKeys, standard: Standard, name: str, rank: Rank, bearing: float, index: int | None
) -> LegSpec:
    road, own = site.major if rank == "major" else site.minor, LegKeys() if index is None else site.legs[index]
    given = {field: getattr(site, field) for field in CornerKeys.model_fields}
    given |= {field: getattr(road, field) for field in road.model_fields_set}
    if "lanes" in own.model_fields_set:
        given |= {"lanes_in": None, "lanes_out": None}
    keys = LegKeys().model_copy(update=given | {field: getattr(own, field) for field in own.model_fields_set})
    lanes_in, lanes_out = (keys.lanes if count is None else count for count in (keys.lanes_in, keys.lanes_out))
    median = (keys.median or 0.0) if lanes_in and lanes_out else 0.0
    if own.marginal_strip is None and road.median and not median:
        keys = keys.model_copy(update={"marginal_strip": None})  # The road's strips went with its median.
    section = Section.of(keys, keys.speed or road.speed, median, standard)
    where: Key = (rank,) if index is None else ("legs", index)
    return LegSpec(
        name, rank == "major", bearing % 360, section, lanes_in, lanes_out, keys, where, frozenset(own.model_fields_set)
    )


def leg_faults(site: IntersectionKeys, standard: Standard) -> list[Fault]:
    """What is wrong between keys that are each valid alone."""
    listing = list(_short_form_faults(site) if is_short_form(site) else _listed_faults(site))
    return [*_road_faults(site), *listing, *([] if listing else _site_faults(site, leg_specs(site, standard)))]


def _road_faults(site: IntersectionKeys) -> Iterator[Fault]:
    if site.minor.speed > site.major.speed:
        speeds = f"minor.speed = {site.minor.speed:g} is above major.speed = {site.major.speed:g}"
        yield Fault(f"{speeds}; swap the roads or lower it", ("minor", "speed"))
    if site.waiting_bay and site.control not in ("yield", "stop"):
        problem = f'a waiting bay needs the minor road to give way, but control = "{site.control}"'
        yield Fault(f'{problem}; use "yield" or "stop", or remove [waiting_bay]', ("waiting_bay",))
    tables = [(("major",), site.major), (("minor",), site.minor), *((("legs", i), x) for i, x in enumerate(site.legs))]
    for where, keys in tables:
        if 0 < (keys.median or 0) < LEAST_MEDIAN:
            key = (*where, "median")
            yield Fault(f"{dotted(key)} = {keys.median:g} is too narrow to build; give 0, or {LEAST_MEDIAN} m up", key)


def _short_form_faults(site: IntersectionKeys) -> Iterator[Fault]:
    free = _compass(site, 90)
    for index, leg in enumerate(site.legs):
        key = ("legs", index, "bearing")
        known = free.pop((leg.name or "").upper(), None)
        if known is None or leg.road not in (None, known[0]):
            names = ", ".join(_compass(site, 90))
            yield Fault(f"{dotted(key)} is missing; add it, or name one of {names} (once) to refine that leg", key)


def _listed_faults(site: IntersectionKeys) -> Iterator[Fault]:
    if not 3 <= len(site.legs) <= 6:
        yield Fault(f"legs has {len(site.legs)} entries; a junction needs 3 to 6 legs", ("legs",))
    for name in sorted({"shape", "angle"} & site.model_fields_set):
        yield Fault(f"{name} cannot stand beside [[legs]] that have bearings; remove one or the other", (name,))
    names = [_name(leg, index) for index, leg in enumerate(site.legs[:26])]
    for index, (leg, name) in enumerate(zip(site.legs, names, strict=False)):
        for field, advice in (("bearing", "in degrees clockwise from north"), ("road", 'as "major" or "minor"')):
            if getattr(leg, field) is None:
                yield Fault(f"{dotted(('legs', index, field))} is missing; add it, {advice}", ("legs", index, field))
        if name in names[:index]:
            key = ("legs", index, "name")
            yield Fault(f'{dotted(key)} = "{name}" is taken by another leg; give each its own name', key)


def _site_faults(site: IntersectionKeys, legs: tuple[LegSpec, ...]) -> Iterator[Fault]:
    if site.control in ("yield", "stop") and len({leg.major for leg in legs}) < 2:
        problem = f'control = "{site.control}" needs both major and minor legs'
        yield Fault(f'{problem}; change the road of a leg, or use "uncontrolled" or "signal"', ("legs",))
    for before, leg in zip((legs[-1], *legs), legs, strict=False):
        if (gap := (leg.bearing - before.bearing) % 360) < LEAST_ANGLE - 1e-9:
            problem = f"legs {before.name} and {leg.name} are only {gap:.4g} deg apart"
            yield Fault(f"{problem}; change a bearing to leave {LEAST_ANGLE} or more", (*leg.key, "bearing"))
        others = [other for other in legs if other is not leg]
        if not leg.lanes_in and not leg.lanes_out:
            yield Fault(f"leg {leg.name} has no lanes; make lanes_in or lanes_out 1 or more", (*leg.key, "lanes_in"))
        if leg.lanes_in and not any(other.lanes_out for other in others):
            yield Fault(f"traffic from leg {leg.name} has no exit; give another leg lanes_out", (*leg.key, "lanes_in"))
        if leg.lanes_out and not any(other.lanes_in for other in others):
            yield Fault(f"no traffic can reach leg {leg.name}; give another leg lanes_in", (*leg.key, "lanes_out"))
        if leg.keys.left_waiting_area and site.control != "signal":
            where = leg.key if "left_waiting_area" in leg.own else ("major" if leg.major else "minor",)
            yield Fault('left_waiting_area needs control = "signal"; remove it', (*where, "left_waiting_area"))
        if leg.keys.stop_line is not None and (site.control != "signal" or not leg.lanes_in):
            problem = f'leg {leg.name}: stop_line needs control = "signal" and an entry lane'
            yield Fault(f"{problem}; remove it", (*leg.key, "stop_line"))
