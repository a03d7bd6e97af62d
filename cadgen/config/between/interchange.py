"""What is wrong between the keys of an interchange that are each valid alone."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.config.between.roundabout import most_ring_lanes, or_widen_ring, refuge_fault
from cadgen.config.between.street import cycle_lane_faults
from cadgen.config.keys.alignment import displaced
from cadgen.config.keys.interchange import (
    MOST_RAMP_LANES,
    InterchangeKeys,
    TerminalKeys,
    barrier_offset,
    built_mainline,
    mainline_section,
)
from cadgen.config.keys.intersection import CORNER_KEYS, CornerKeys, TurnLaneKeys
from cadgen.errors import Fault, Key, dotted
from cadgen.standards import Standard

_WITH_JUNCTIONS = ("diamond", "parclo")
_ANY = (*_WITH_JUNCTIONS, "trumpet", "cloverleaf")
_FOR_LAYOUTS: dict[Key, tuple[str, ...]] = {
    ("crossroad",): _ANY,
    ("variant",): ("trumpet", "parclo"),
    ("collectors",): ("cloverleaf",),
    ("swept_paths",): _WITH_JUNCTIONS,
    ("roundabout",): _WITH_JUNCTIONS,
    ("levels",): _WITH_JUNCTIONS,
    ("ramps", "loop_speed"): _ANY[1:],
    ("ramps", "loop_radius"): _ANY[1:],
    ("crossroad", "side"): ("trumpet", "parclo"),
    ("crossroad", "toll_lanes"): ("trumpet",),
    **{
        ("crossroad", name): _WITH_JUNCTIONS
        for name in ("control", "junction_offset", *CornerKeys.model_fields, *TurnLaneKeys.model_fields)
    },
}
"""The layouts that can use a key."""
_LEAST_MEDIAN = 0.5
"""Metres, for a barrier to stand in."""


def interchange_faults(site: InterchangeKeys, standard: Standard) -> Iterator[Fault]:
    main, median = site.mainline, mainline_section(site.mainline, standard).median
    if median < _LEAST_MEDIAN:
        yield _no_room_for_a_barrier("mainline", median)
    elif barrier_offset(median, main.barrier_offset, standard) > median / 2:
        problem = f"mainline.barrier_offset = {main.barrier_offset:g} is past the middle of the median"
        yield Fault(f"{problem}; give {median / 2:g} or less, or widen the median", ("mainline", "barrier_offset"))
    yield from _alignment_faults(site)
    for name in sorted(site.site.model_fields_set - {"height"}) if main.landxml else ():
        yield Fault(
            f"site.{name} cannot move an alignment from LandXML, which is already placed; remove it", ("site", name)
        )
    yield from _layout_faults(site)
    yield from _ramp_faults(site)
    yield from _street_faults(site, standard)
    if site.layout in _WITH_JUNCTIONS:
        yield from _ring_faults(site)


def _alignment_faults(site: InterchangeKeys) -> Iterator[Fault]:
    yield from displaced(site.mainline, ("mainline",), "radius", "turn", "spiral", "length")
    if site.crossroad.is_placed:
        yield from displaced(site.crossroad, ("crossroad",), "angle", "chainage")
    for where, ramp in site.roads.items():
        if isinstance(ramp, TerminalKeys) and not ramp.landxml:
            yield from displaced(ramp, where, "radius", "spiral", "length")


def _layout_faults(site: InterchangeKeys) -> Iterator[Fault]:
    for key, layouts in _FOR_LAYOUTS.items():
        table = getattr(site, str(key[0])) if len(key) > 1 else site
        is_echo = key[0] == "crossroad" and len(key) > 1 and site.layout == "none"
        if key[-1] in table.model_fields_set and site.layout not in layouts and not is_echo:
            choices = " or ".join(f'"{layout}"' for layout in layouts)
            yield Fault(f"{dotted(key)} needs layout = {choices} at the top; set that, or remove it", key)
    if site.layout == "trumpet" and site.variant == "AB":
        yield Fault('a trumpet has one loop, so no variant "AB"; use "A" or "B"', ("variant",))
    if site.layout == "trumpet" and site.crossroad.lanes > MOST_RAMP_LANES:
        problem = f"crossroad.lanes = {site.crossroad.lanes} is more than a link road's ramps can have"
        yield Fault(f"{problem}; give {MOST_RAMP_LANES} or fewer", ("crossroad", "lanes"))
    median = site.crossroad.median
    if site.layout in ("trumpet", "cloverleaf") and median is not None and median < _LEAST_MEDIAN:
        yield _no_room_for_a_barrier("crossroad", median)


def _no_room_for_a_barrier(road: str, median: float) -> Fault:
    problem = f"{road}.median = {median:g} leaves no room for a barrier"
    return Fault(f"{problem}; give {_LEAST_MEDIAN} m or more", (road, "median"))


def _street_faults(site: InterchangeKeys, standard: Standard) -> Iterator[Fault]:
    main = site.mainline
    for road in ("mainline",) if site.layout == "none" else ("mainline", "crossroad"):
        keys = getattr(site, road)
        if road in site.free_flowing:
            for name in (name for name in ("footway", "cycle_lane", "separator") if getattr(keys, name)):
                problem = f"{road}.{name} would lead people across ramps whose traffic does not stop"
                yield Fault(f"{problem}; remove it, and give them a route of their own", (road, name))
        elif keys.cycle_lane:
            yield from cycle_lane_faults((road,), keys)
        elif keys.separator:
            problem = f"{road}.separator has no cycle lane to separate"
            yield Fault(f"{problem}; add cycle_lane, or remove it", (road, "separator"))
    if built_mainline(site, standard).footway:
        for name in ("roadside_barrier", "roadside_offset"):
            if name in main.model_fields_set and getattr(main, name) is not False:
                problem = f"mainline.{name} is for a roadside barrier, and a road with footways has kerbs instead"
                yield Fault(f"{problem}; remove it, or set footway = 0", ("mainline", name))


def _ring_faults(site: InterchangeKeys) -> Iterator[Fault]:
    if (control := site.crossroad.control) != "roundabout":
        if site.roundabout:
            problem = f'[roundabout] needs crossroad.control = "roundabout", but it is "{control}"'
            yield Fault(f"{problem}; change that, or remove the table", ("roundabout",))
        return
    for name in (*CORNER_KEYS, *TurnLaneKeys.model_fields):
        if name in site.crossroad.model_fields_set and getattr(site.crossroad, name) not in (None, 0, "none"):
            key: Key = ("crossroad", name)
            yield Fault(f"{dotted(key)} is not built at a roundabout; remove it, or use another control", key)
    if site.crossroad.refuge is False:
        yield refuge_fault(("crossroad",))
    most = most_ring_lanes(site.roundabout)
    lanes: dict[Key, int] = {("crossroad",): site.crossroad.lanes, ("ramps",): site.ramps.lanes}
    for where, ramp in site.roads.items():
        if isinstance(ramp, TerminalKeys) and ramp.name in site.solved_ramps:
            lanes[where] = ramp.lanes
    for key, count in (((*where, "lanes"), count) for where, count in lanes.items() if count > most):
        yield Fault(f"{dotted(key)} = {count}, but a ring has no more than {most}; lower it{or_widen_ring(count)}", key)


def _ramp_faults(site: InterchangeKeys) -> Iterator[Fault]:
    listed = [((kind, index), ramp) for kind in ("exits", "entries") for index, ramp in enumerate(getattr(site, kind))]
    speeds: dict[Key, float | None] = {("ramps", name): getattr(site.ramps, name) for name in ("speed", "loop_speed")}
    for key, speed in (speeds | {(*where, "speed"): ramp.speed for where, ramp in listed}).items():
        if (speed or 0) > site.mainline.speed:
            yield Fault(f"{dotted(key)} = {speed:g} is above mainline.speed = {site.mainline.speed:g}; lower it", key)
    names = set()
    for where, ramp in listed:
        if ramp.name and ramp.name in names:
            yield Fault(f'{dotted(where)}.name = "{ramp.name}" is taken by another ramp; rename it', (*where, "name"))
        names.add(ramp.name)
        if ramp.name in site.solved_ramps:
            yield from _refinement_faults(site, ramp, where)
        elif ramp.nose is None:
            advice = f", or name one of {', '.join(site.solved_ramps)} to refine it" if site.solved_ramps else ""
            yield Fault(f"{dotted(where)}.nose is missing; add it (its mainline chainage){advice}", (*where, "nose"))
        if ramp.auxiliary_lane and where[0] == "exits":
            key = (*where, "auxiliary_lane")
            yield Fault(f"{dotted(key)} belongs to the entry before this exit; move it there", key)


def _refinement_faults(site: InterchangeKeys, ramp: TerminalKeys, where: Key) -> Iterator[Fault]:
    home = "exits" if site.solved_ramps[ramp.name or ""] else "entries"
    if where[0] != home:
        problem = f"ramp {ramp.name} of this {site.layout} is one of its {home}"
        yield Fault(f"{problem}; list it under [[{home}]], or rename this one", (*where, "name"))
    if ramp.landxml:
        yield from displaced(ramp, where, "radius", "spiral")
    fixed = {"carriageway", "length", "auxiliary_lane", *(("radius", "spiral") if ramp.name in ("M", "N") else ())}
    for name in sorted(fixed & ramp.model_fields_set):
        problem = f"{dotted(where)}.{name} cannot be given for ramp {ramp.name}, which the {site.layout} places"
        yield Fault(f"{problem}; remove it, or rename the ramp to add another", (*where, name))
