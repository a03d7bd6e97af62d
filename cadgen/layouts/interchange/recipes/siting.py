"""How far along the crossroad each ramp junction stands."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from cadgen.errors import InputError, refuse
from cadgen.geometry.roots import round_up
from cadgen.layouts.interchange.crossroad import BESIDE
from cadgen.layouts.interchange.meetings import INNER, OUTER, Meeting, PlainMeeting, RingMeeting, leg_of
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.fitting import nearest
from cadgen.layouts.interchange.recipes.junctions import RampJunction, RampLeg
from cadgen.layouts.interchange.recipes.rings import RampRing
from cadgen.layouts.interchange.recipes.setting import Scheme, Setting
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.solve.stopping import stopping_distance

_TO_STOP_LINE = 50.0
"""Metres that are allowed from the centre of a junction to its stop line."""
_PAST_SIGHT, _NEAREST = 10, 70
"""The bridge begins so many metres past the sight triangles, and no nearer to the centre than so many."""
_FIRST_RING_OFFSET = 120.0
_ROUNDS = 4
_FURTHER = range(30, 160, 30)


def nearest_junction(name: str, setting: Setting, carriageway: str, *legs: RampLeg) -> tuple[RampJunction, Meeting]:
    """As near to the bridge as it may be, unless its place was typed; and the junction laid out, for its sizes."""
    if setting.crossroad.keys.control == "roundabout":
        return _nearest_ring(RampRing(name, setting, carriageway, legs, _FIRST_RING_OFFSET))
    return _nearest_plain(name, setting, carriageway, legs)


def _nearest_plain(
    name: str, setting: Setting, carriageway: str, legs: tuple[RampLeg, ...]
) -> tuple[RampJunction, Meeting]:
    """Far enough out for its sight triangles and its turning lanes to keep off the bridge."""
    keys, standard, crossroad = setting.crossroad.keys, setting.standard, setting.crossroad
    sight = (
        standard.at("crossing_sight", keys.speed) if keys.control == "stop" else stopping_distance(keys.speed, standard)
    )
    if keys.control == "signal":  # The stop line must be seen as well, from a stopping distance before it.
        sight += _TO_STOP_LINE
    beside = abs(setting.main.road.right.kerb(crossroad.chainage)) + standard["abutment_setback"]
    beside /= math.sin(math.radians(crossroad.angle))
    offset = keys.junction_offset or round_up(max(sight + _PAST_SIGHT, _NEAREST) + beside, 10)
    placed = RampJunction(name, setting, carriageway, legs, offset)
    sized = placed.laid_out()
    if not keys.junction_offset and (given := _where_given(placed, sized)):
        return given, sized
    assert isinstance(sized, PlainMeeting)
    junction = sized.layout.junction
    inner = junction.leg(INNER)
    needed = max(junction.core(inner), junction.solid_end(inner), inner.taper_end) + 5
    if needed <= placed.offset:
        return placed, sized
    if keys.junction_offset:
        raise _too_near(name, needed, needed + 20)
    return replace(placed, offset=round_up(needed, 10)), sized


def _too_near(name: str, reach: float, better: float) -> InputError:
    problem = f"junction {name} reaches {reach:.0f} m along the crossroad, past the mainline"
    advice = f"set crossroad.junction_offset to {round_up(better, 10):g} or more"
    return refuse(f"{problem}; {advice}", "crossroad", "junction_offset")


def _nearest_ring(ring: RampJunction) -> tuple[RampJunction, Meeting]:
    """Far enough out for its taper to close before the bridge. On a curve its shape changes as it moves."""
    typed = ring.setting.crossroad.keys.junction_offset
    ring = replace(ring, offset=typed or ring.offset)
    sized = ring.laid_out()
    if typed:
        _require_flares(ring, sized, {INNER: typed})
        return ring, sized
    if given := _where_given(ring, sized):
        return given, given.laid_out()
    for round_ in range(_ROUNDS):
        needed = _ring_offset(ring.setting, sized)
        if round_ and needed <= ring.offset:
            break
        ring = replace(ring, offset=needed)
        sized = ring.laid_out()
    return ring, sized


def roomier_rings(first: RampJunction) -> Iterator[RampJunction]:
    """A little further out; then with its ramps' legs leaning as at a plain junction, and further out again."""
    if not isinstance(first, RampRing):
        return

    def moved(ring: RampJunction, distances: Sequence[float]) -> list[RampJunction]:
        return [] if ring.is_fixed else [replace(ring, offset=ring.offset + further) for further in distances]

    yield from moved(first, _FURTHER[:1])
    with suppress(InputError):
        yield (leaning := _nearest_ring(replace(first, most_skew=RampJunction.most_skew))[0])
        yield from moved(leaning, _FURTHER)


def _ring_offset(setting: Setting, sized: Meeting) -> float:
    crossroad, standard = setting.crossroad, setting.standard
    across = abs(setting.main.road.right.kerb(crossroad.chainage)) + BESIDE[setting.site.layout]
    along, skew = crossroad.half_width, math.radians(crossroad.angle)
    deck = across + standard["abutment_setback"] + (along + standard["parapet_width"]) * abs(math.cos(skew))
    return round_up(leg_of(sized, INNER).taper_end + deck / math.sin(skew), 10)


def _require_flares(junction: RampJunction, ring: Meeting, ends: Mapping[str, float]) -> None:
    """Each leg must be back to its ordinary section where the other ring's leg, or its ramp, takes over."""
    for leg in (leg for leg in ring.legs if leg.taper_end > ends.get(leg.name, math.inf) + 1e-6):
        if leg.name == INNER:
            raise _too_near(ring.name, leg.taper_end, _ring_offset(junction.setting, ring))
        problem = f"the flare of junction {ring.name} runs on into the curves of ramp {leg.name}"
        raise refuse(f"{problem}; give crossroad.junction_offset, to fix its place", "crossroad", "junction_offset")


def _where_given(junction: RampJunction, sized: Meeting) -> RampJunction | None:
    """Moved to the end of a ramp whose alignment was given as far as the crossroad."""
    setting, crossroad = junction.setting, junction.setting.crossroad

    def start_of(terminal: Terminal, offset: float) -> complex:
        joint = replace(junction, offset=offset).joint(terminal, sized)
        return joint.pose.ahead(-joint.undrawn).point

    for terminal in (terminal for leg in junction.legs for terminal in leg.terminals):
        if (alignment := setting.given(terminal)) and alignment.is_placed:
            end = (alignment.path.last if terminal.is_exit else alignment.path.first) - setting.origin
            at, aside = crossroad.way.road.axis.project(end)
            if abs(aside) < abs(crossroad.way.road.right.kerb(at)) + 1:
                return replace(junction, offset=nearest(partial(start_of, terminal), end, abs(at - crossroad.own)))
    return None


def with_junctions(setting: Setting, met: Sequence[tuple[RampJunction, Sequence[Ramp]]]) -> Scheme:
    """The scheme of a crossroad that its junctions draw, from the end of one outer leg to the end of the other."""
    layouts = [junction.laid_out(ramps) for junction, ramps in met]
    for (junction, _), layout in zip(met, layouts, strict=True):
        if isinstance(layout, RingMeeting):
            _require_flares(junction, layout, layout.lengths)
    ends = [j.chainage + j.arm * layout.lengths[OUTER] for (j, _), layout in zip(met, layouts, strict=True)]
    path = setting.crossroad.way.route.path
    if (lacking := max(path.start - min(ends), max(ends) - path.end)) > 0:
        problem = "the crossroad's alignment ends within a ramp junction"
        raise refuse(
            f"{problem}; lengthen it by {math.ceil(lacking)} m", "crossroad", setting.crossroad.keys.source or ""
        )
    crossroad = setting.crossroad.along(setting.crossroad.cut(min(ends), max(ends)))
    return Scheme(crossroad, [ramp for _, ramps in met for ramp in ramps], layouts)
