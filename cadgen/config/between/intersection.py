"""What is wrong between the keys of an intersection that are each valid alone."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.config.axes import sited_legs
from cadgen.config.between.roundabout import bypass_faults, only_on_a_ring, ring_faults, ring_lane_faults
from cadgen.config.between.street import cycle_lane_faults, street_faults, u_turn_faults
from cadgen.config.keys.intersection import LEAST_ANGLE, IntersectionKeys
from cadgen.config.legs import LegSpec, compass, is_short_form, leg_name
from cadgen.config.site.surroundings import Surroundings
from cadgen.errors import Fault, InputError, dotted
from cadgen.standards import Standard

_LEAST_MEDIAN = 0.3
"""Metres. A narrower one cannot be kerbed."""


def intersection_faults(site: IntersectionKeys, standard: Standard, around: Surroundings | None) -> list[Fault]:
    """`around` is None if a file could not be read, and the legs' directions are therefore unknown."""
    faults = list(_short_form_faults(site) if is_short_form(site) else _listed_faults(site))
    if not faults and around:
        try:
            faults += _site_faults(site, sited_legs(site, standard, around.alignments))
        except InputError as error:
            faults += error.faults
    return [*_road_faults(site), *faults] or list(u_turn_faults(site, standard))


def _road_faults(site: IntersectionKeys) -> Iterator[Fault]:
    if is_short_form(site) and site.minor.is_placed and "angle" in site.model_fields_set:
        yield Fault(
            f"angle cannot stand beside minor.{site.minor.source}, which fixes it; remove one or the other", ("angle",)
        )
    if site.waiting_bay and site.control not in ("yield", "stop"):
        problem = f'a waiting bay needs the minor road to give way, but control = "{site.control}"'
        yield Fault(f'{problem}; use "yield" or "stop", or remove [waiting_bay]', ("waiting_bay",))
    if site.stagger_hand and site.stagger is None:
        yield Fault('stagger_hand needs stagger; add stagger = "min", or remove it', ("stagger_hand",))
    tables = [(("major",), site.major), (("minor",), site.minor), *((("legs", i), x) for i, x in enumerate(site.legs))]
    if site.control == "roundabout":
        yield from ring_faults(site, tables)
    else:
        yield from only_on_a_ring(site.control, tables)
    if site.roundabout and site.control != "roundabout":
        problem = f'[roundabout] needs control = "roundabout", but control = "{site.control}"'
        yield Fault(f"{problem}; change that, or remove the table", ("roundabout",))
    for where, keys in tables:
        for one, other in (("radius", keys.source), ("grade", "profile")):
            if {one, other} <= keys.model_fields_set:
                yield Fault(
                    f"{dotted(where)}.{one} cannot stand beside {other}; remove one or the other", (*where, one)
                )
        if 0 < (keys.median or 0) < _LEAST_MEDIAN:
            key = (*where, "median")
            yield Fault(f"{dotted(key)} = {keys.median:g} is too narrow to build; give 0, or {_LEAST_MEDIAN} m up", key)
        yield from cycle_lane_faults(where, keys)


def _short_form_faults(site: IntersectionKeys) -> Iterator[Fault]:
    free = compass(site, 90)
    for index, leg in enumerate(site.legs):
        key = ("legs", index, "bearing")
        known = free.pop((leg.name or "").upper(), None)
        if known is None or leg.road not in (None, known[0]):
            names = ", ".join(compass(site, 90))
            yield Fault(f"{dotted(key)} is missing; add it, or name one of {names} (once) to refine that leg", key)


def _listed_faults(site: IntersectionKeys) -> Iterator[Fault]:
    if not 3 <= len(site.legs) <= 6:
        yield Fault(f"legs has {len(site.legs)} entries; a junction needs 3 to 6 legs", ("legs",))
    for name in sorted({"shape", "angle"} & site.model_fields_set):
        yield Fault(f"{name} cannot stand beside [[legs]] that have bearings; remove one or the other", (name,))
    names = [leg_name(leg, index) for index, leg in enumerate(site.legs[:26])]
    for index, (leg, name) in enumerate(zip(site.legs, names, strict=False)):
        road = site.major if leg.road == "major" else site.minor
        for field, advice in (("bearing", "in degrees clockwise from north"), ("road", 'as "major" or "minor"')):
            if getattr(leg, field) is None and not (field == "bearing" and (leg if leg.source else road).is_placed):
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
        if leg.keys.realign and (leg.major or not any(other.major for other in others)):
            key = (*leg.table_of("realign"), "realign")
            reason = f"leg {leg.name} is on the major road" if leg.major else "there is no major leg"
            problem = f"{dotted(key)} bends a minor leg to meet the major road, but {reason}"
            yield Fault(f"{problem}; set it on [minor] or a minor leg" if leg.major else f"{problem}; remove it", key)
        yield from street_faults(leg, legs)
        if site.control == "roundabout":
            yield from ring_lane_faults(site, leg)
            yield from bypass_faults(leg, before, legs)
        if leg.keys.left_waiting_area and site.control != "signal":
            key = (*leg.table_of("left_waiting_area"), "left_waiting_area")
            yield Fault('left_waiting_area needs control = "signal"; remove it', key)
        if leg.keys.stop_line is not None and (site.control != "signal" or not leg.lanes_in):
            problem = f'leg {leg.name}: stop_line needs control = "signal" and an entry lane'
            yield Fault(f"{problem}; remove it", (*leg.key, "stop_line"))
