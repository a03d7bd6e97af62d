"""Each leg's cross-section: its ordinary widths, and how they change towards the junction."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from cadgen.config.axes import SitedLeg
from cadgen.config.legs import LegSpec
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry.curvature import least_radius
from cadgen.geometry.element import Element, heading_of, unit
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.curve_widening import CurveWidening
from cadgen.layouts.intersection.acceleration import feeders
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.kerbs.splitters import splitter_throat
from cadgen.layouts.intersection.legs import BEHIND, FAR, FLAT, Leg, is_return, neighbours
from cadgen.layouts.intersection.movements import added_lanes, find_movements, lane_use, through_pairs
from cadgen.layouts.intersection.street.crossings import refuge_throat
from cadgen.layouts.road import Road, Side, line_outset, shift_length
from cadgen.standards import Standard

_NEAR_CROSSING = 40.0
"""Kerbs that cross within this many metres of the centre can be rounded as they are."""
_THROAT_RATE = 25
"""A leg that opens for long vehicles does so at one in this, so that they can follow a narrow lane."""
_WIDEST_ON_CURVE = 0.7
"""A kerb may lie no further from the axis than this share of the radius of its tightest curve."""
_NO_TAPER = (FAR, FAR + 1)


@frozen
class Reach:
    """How far along a leg its junction widths hold: in general, and the taper of each kind of added lane."""

    core: float = FAR
    left: tuple[float, float] = _NO_TAPER
    right: tuple[float, float] = _NO_TAPER
    merging: tuple[float, float] = _NO_TAPER


@frozen
class _Widening:
    """`central` is the width between the opposing through lanes at the junction, which holds the left-turn lanes."""

    added: tuple[int, int]
    left_width: float
    right_width: float
    central: float
    for_bay: bool = False
    for_vehicles: bool = False
    on_curves: float = 0.0
    """What each lane gains on a curve, beyond the usual widening."""
    fed_by: str | None = None
    """The leg for whose right turn it has an acceleration lane, which is as wide as a right-turn lane."""


def build_legs(
    specs: Sequence[LegSpec],
    standard: Standard,
    bay_width: float | None = None,
    reaches: Mapping[str, Reach] | None = None,
    choices: Choices | None = None,
) -> list[Leg]:
    """The legs. Without `reaches`, each keeps its junction width all the way."""
    choices = choices or Choices()
    reaches = reaches or {spec.name: Reach() for spec in specs}
    plain = [ordinary_leg(spec, standard) for spec in specs]
    movements, ahead = find_movements(plain), through_pairs(plain)
    own = {
        leg.name: _widening(leg, added_lanes(leg, movements, bay_width is not None), bay_width, standard)
        for leg in plain
    }
    throats = {spec.name: max(splitter_throat(spec, standard), choices.throats.get(spec.name, 0)) for spec in specs}
    refuges = {
        spec.name: refuge_throat(spec, _crossed_width(spec, own[spec.name], throats[spec.name]), standard)
        for spec in specs
    }
    throats = {name: max(throat, refuges[name]) for name, throat in throats.items()}
    for name, throat in (item for item in throats.items() if item[1]):
        pockets = own[name].added[0] * own[name].left_width
        own[name] = replace(own[name], central=max(own[name].central, pockets + throat), for_vehicles=True)
    legs, fed = [], feeders(plain, movements)
    for leg in plain:
        widening, facing = own[leg.name], ahead.get(leg.name)
        if facing and facing.two_way and leg.two_way and _must_line_up(widening, own[facing.name], standard):
            # Through lanes must line up across the junction, so both legs open by as much.
            widening = replace(widening, central=max(widening.central, own[facing.name].central))
        widening = replace(widening, on_curves=choices.lanes.get(leg.name, 0), fed_by=fed.get(leg.name))
        built = _leg(leg.spec, widening, reaches[leg.name], standard)
        legs.append(replace(built, uses=lane_use(leg, widening.added, movements), has_refuge=bool(refuges[leg.name])))
    return _flared(legs, standard, reaches)


def ordinary_leg(spec: LegSpec, standard: Standard) -> Leg:
    """At its ordinary section all the way to the centre."""
    return _leg(spec, _Widening((0, 0), 0, 0, spec.section.reserve), Reach(), standard)


def _crossed_width(spec: LegSpec, widening: _Widening, throat: float) -> float:
    """Across all its lanes at the junction, and the `throat` between them."""
    middle = max(widening.central, widening.added[0] * widening.left_width + throat)
    through = (spec.lanes_in + spec.lanes_out) * spec.section.lane_width
    return through + middle + widening.added[1] * widening.right_width


def _must_line_up(one: _Widening, other: _Widening, standard: Standard) -> bool:
    return bool(one.added[0] or other.added[0]) or abs(one.central - other.central) / 2 > standard["lane_step"] + 1e-9


def _widening(leg: Leg, added: tuple[int, int], bay_width: float | None, standard: Standard) -> _Widening:
    section = leg.spec.section
    width = leg.spec.keys.turn_lane_width or section.lane_width
    if bay_width is not None and leg.major:
        return _Widening(added, min(bay_width, max(bay_width / 2, standard["bay_lane_width"])), width, bay_width, True)
    kept = min(section.median, standard["median_beside_pocket"]) + 2 * section.marginal_strip
    central = max(section.reserve, added[0] * width + kept) if added[0] and leg.two_way else section.reserve
    return _Widening(added, width, width, central)


def _axis(spec: LegSpec) -> Path:
    if spec.axis:
        return Path(Path.of(spec.axis.between(BEHIND, FAR)).elements, BEHIND)
    heading = heading_of(spec.bearing)
    return Path((Element(spec.centre + BEHIND * unit(heading), heading, FAR - BEHIND),), BEHIND)


def _on_curves(spec: LegSpec, more: float, standard: Standard) -> Offset:
    if not spec.axis or not spec.keys.widens_curves:
        return Offset()
    lanes, given = max(spec.lanes_in, spec.lanes_out), spec.alignment if isinstance(spec, SitedLeg) else None
    return CurveWidening(spec.section.lane_width - more, lanes, standard, spec.vehicles).along(given or spec.axis)


def _leg(spec: LegSpec, widening: _Widening, reach: Reach, standard: Standard) -> Leg:
    section, two_way, (lefts, rights) = spec.section, bool(spec.lanes_in and spec.lanes_out), widening.added
    centred = 0.0 if two_way else (spec.lanes_in - spec.lanes_out) * section.lane_width / 2
    divide = Offset(-(centred if spec.keys.shift is None else spec.keys.shift))
    opening = round((widening.central - section.reserve) / 2, 9)
    length, (full, closed) = shift_length(section.speed, opening, standard), reach.left
    if widening.for_vehicles:
        length = max(length, round_up(_THROAT_RATE * opening, 5), standard.at("lane_taper", section.speed))
    # A long shift has opened far enough for the left-turn lane to taper within it.
    start = reach.core if not lefts else full if opening > 0 and length >= 2 * (closed - full) else closed
    shift = (start, start + length)
    half = Offset.fading(opening, *shift) + (section.reserve / 2 if two_way else 0.0)
    pocket, slip = Offset.fading(widening.left_width, *reach.left), Offset.fading(widening.right_width, *reach.right)

    lane_width = _on_curves(spec, widening.on_curves, standard) + section.lane_width
    entry = [divide + half + lane_width * lane for lane in range(spec.lanes_in + 1)]
    entry = [
        *(entry[0] - pocket * n for n in range(lefts, 0, -1)),
        *entry,
        *(entry[-1] + slip * (n + 1) for n in range(rights)),
    ]
    exit_ = [divide - half - lane_width * lane for lane in range(spec.lanes_out + 1)] if spec.lanes_out else entry[:1]
    given_up = min(max(opening, 0), section.shoulder) if widening.for_bay else 0.0
    merging = Offset.fading(widening.right_width, *reach.merging) if widening.fed_by else Offset()
    sides = []
    for sign, edges, outermost in ((1, entry, entry[-1]), (-1, exit_, exit_[-1] - merging)):
        shoulder = section.shoulder if len(edges) > 1 else section.marginal_strip
        cycling = section.cycle_lane + section.separator if len(edges) > 1 else 0.0
        spares = (spare + (0 if section.separator else cycling) for spare in (shoulder, shoulder - given_up))
        outset, narrowed = (line_outset(spare, standard["line_width"]) for spare in spares)
        kerb = outermost + (Offset(shoulder + cycling) - Offset.fading(given_up, *shift)) * sign
        edge_line = outermost + (Offset.fading(narrowed - outset, *shift) + outset) * sign
        sides.append(Side(sign, edges[0] - sign * section.marginal_strip, tuple(edges), edge_line, kerb))
        if spec.axis and sign * kerb(0) > _WIDEST_ON_CURVE * least_radius(spec.axis):
            problem = f"leg {spec.name} is too wide for a curve of {least_radius(spec.axis):.0f} m"
            raise refuse(f"{problem}; give it a radius of {1.5 * abs(kerb(0)):.0f} m or more", *spec.key, "radius")
        if sign * kerb(0) < -1e-9:
            problem = f"leg {spec.name}: shift = {spec.keys.shift:g} moves the whole leg off the junction's centre"
            raise refuse(f"{problem}; keep it within {abs(kerb(0) - divide(0)):g} m", *spec.key, "shift")
    road = Road(_axis(spec), sides[0], sides[1])
    return Leg(spec, road, added=widening.added, lane_width=lane_width, merging=merging, fed_by=widening.fed_by)


def _flared(legs: list[Leg], standard: Standard, reaches: Mapping[str, Reach]) -> list[Leg]:
    """Widen the narrower side of each flat corner to meet the wider, with a taper."""
    sides = {(leg.name, side.sign): side for leg in legs for side in leg.road.sides}
    for entry, exit_ in neighbours(legs):
        angle, inward, outward = entry.angle_to(exit_), entry.entry, exit_.exit
        step = max(abs(inward.kerb(0) + outward.kerb(0)), abs(inward.edge_line(0) + outward.edge_line(0)))
        if angle < FLAT - 1e-9 or (is_return(entry, exit_) and step <= _NEAR_CROSSING * math.sin(math.radians(angle))):
            continue
        rivals = [inward, outward]
        if not (entry.major or exit_.major):
            rivals += [side for leg in legs if leg.major for side in leg.road.sides]
        kerb = max(side.sign * side.kerb(0) for side in rivals)
        line = max(side.sign * side.edge_line(0) for side in rivals)
        for leg, side in ((entry, inward), (exit_, outward)):
            kerb_gain = round(side.sign * kerb - side.kerb(0), 9)
            line_gain = round(side.sign * line - side.edge_line(0), 9)
            start = reaches[leg.name].core
            end = start + max(standard.at("lane_taper", leg.speed), 10 * math.ceil(max(abs(kerb_gain), abs(line_gain))))
            sides[leg.name, side.sign] = replace(
                side,
                kerb=side.kerb + Offset.fading(kerb_gain, start, end),
                edge_line=side.edge_line + Offset.fading(line_gain, start, end),
            )
    return [replace(leg, road=Road(leg.axis, sides[leg.name, 1], sides[leg.name, -1])) for leg in legs]
