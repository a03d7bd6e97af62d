"""Keys that a roundabout cannot build, and those that only a roundabout can."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.config.keys.intersection import (
    CORNER_KEYS,
    MOST_RING_LANES,
    ApproachKeys,
    IntersectionKeys,
    RoundaboutKeys,
    TurnLaneKeys,
)
from cadgen.config.legs import LegSpec
from cadgen.errors import Fault, Key, dotted

_NOT_ON_A_RING = (*CORNER_KEYS, "stagger", "turn_radius", "stop_line")
_NOT_ON_ITS_LEGS = (*CORNER_KEYS, *TurnLaneKeys.model_fields, "lane_use", "realign", "splitter", "acceleration_lane")
_OF_A_BYPASS = ("slip_width", "storage", "taper")
_RING_HINTS = dict.fromkeys(("island", "right_lanes", *_OF_A_BYPASS), "set bypass = true on a road or a leg")


def ring_faults(site: IntersectionKeys, tables: Sequence[tuple[Key, ApproachKeys]]) -> Iterator[Fault]:
    """The keys that ask for something which a roundabout does not have."""
    if site.angle == "min":
        yield Fault('angle = "min" is not solved for a roundabout; give it in degrees', ("angle",))
    yield from (refuge_fault(where) for where, keys in tables if keys.refuge is False)
    has_bypass = any(keys.bypass for _, keys in tables)
    for where, keys, names in (((), site, _NOT_ON_A_RING), *((*table, _NOT_ON_ITS_LEGS) for table in tables)):
        for name in (name for name in names if not (has_bypass and name in _OF_A_BYPASS)):
            if name in keys.model_fields_set and getattr(keys, name) not in (None, False, "none", ()):
                key, hint = (*where, name), _RING_HINTS.get(name, "use another control")
                yield Fault(f"{dotted(key)} is not built at a roundabout; remove it, or {hint}", key)


def refuge_fault(where: Key) -> Fault:
    key = (*where, "refuge")
    return Fault(f"{dotted(key)} = false cannot be built: a ring's splitter island is always a refuge; remove it", key)


def bypass_faults(leg: LegSpec, before: LegSpec, legs: Sequence[LegSpec]) -> Iterator[Fault]:
    """`before` is the leg on its driver's right. A road's bypass passes over a leg that has no entry."""
    key = (*leg.table_of("bypass"), "bypass")
    if leg.keys.bypass and not leg.lanes_in and "bypass" in leg.own:
        yield Fault(f"leg {leg.name} has no entry for a bypass to leave; remove {dotted(key)}", key)
    if leg.keys.bypass and leg.lanes_in and not before.lanes_out:
        problem = f"the bypass from leg {leg.name} would lead the wrong way into leg {before.name}"
        yield Fault(f"{problem}; set bypass = false on leg {leg.name}", key)
    served = [
        one for one, other in zip(legs, (legs[-1], *legs), strict=False) if one.keys.bypass and leg in (one, other)
    ]
    for name in sorted(leg.own & set(_OF_A_BYPASS)):
        if not (served if name == "taper" else leg.keys.bypass) and any(one.keys.bypass for one in legs):
            problem = f"leg {leg.name} has no bypass for {name} to size"
            yield Fault(f"{problem}; remove it, or set bypass = true", (*leg.key, name))


def only_on_a_ring(control: str, tables: Sequence[tuple[Key, ApproachKeys]]) -> Iterator[Fault]:
    for where, keys in tables:
        asked = {(*where, "bypass"): keys.bypass, (*where, "flows", "u_turn"): keys.flows and keys.flows.u_turn}
        for key in (key for key, value in asked.items() if value):
            hint = 'use island = "raised" for a slip lane' if key[-1] == "bypass" else "add it to the left turns"
            yield Fault(f'{dotted(key)} needs control = "roundabout", but control = "{control}"; {hint}', key)


def most_ring_lanes(ring: RoundaboutKeys | None) -> int:
    return ring.lanes if ring and ring.lanes else MOST_RING_LANES


def or_widen_ring(lanes: int) -> str:
    """The end of a fault's advice, if a ring can have so many lanes."""
    return "" if lanes > MOST_RING_LANES else f", or set roundabout.lanes = {lanes}"


def ring_lane_faults(site: IntersectionKeys, leg: LegSpec) -> Iterator[Fault]:
    most = most_ring_lanes(site.roundabout)
    for name, count in (("lanes_in", leg.lanes_in), ("lanes_out", leg.lanes_out)):
        if count > most:
            typed = name if getattr(leg.keys, name) else "lanes"
            problem = f"leg {leg.name} has {count} lanes one way, but the ring has no more than {most}"
            yield Fault(f"{problem}; lower {typed}{or_widen_ring(count)}", (*leg.table_of(typed), typed))
            return
