"""The steps that shape a roundabout: flare the legs, fit the corners and bypasses, and then form each arm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.legs import Leg, neighbours
from cadgen.layouts.roundabout.arms import Shaping, flared
from cadgen.layouts.roundabout.bypass import Bypass, bypass_kerb
from cadgen.layouts.roundabout.kerbs import Corner, fit_corner, inner_edge, ring_turn, splitter_head, too_small
from cadgen.layouts.roundabout.ring import BETWEEN_CROSSINGS, LEAST_ISLAND, Arm, Roundabout
from cadgen.layouts.roundabout.verges import TrackSize, without_cycling
from cadgen.standards import Standard

_SPLITTER_CORNER = 0.6
"""The radius of the two corners of a splitter island that face the ring."""
_SPLITTER_SETBACK = 0.5
"""From the ring's edge to a splitter island."""
_BEYOND_CROSSING = 4.0
"""The least length of island behind a crosswalk."""
_CROSSING_ON_CURVE = 0.6
"""A crosswalk lies no further round a common kerb than this share of its radius."""


def shape_roundabout(
    legs: Sequence[Leg], site: IntersectionKeys, standard: Standard, diameter: float, shapings: Mapping[str, Shaping]
) -> Roundabout:
    """Raises InputError if the legs cannot be joined to a ring of this size."""
    ring, radii = diameter / 2, {(name, 1): shaping.radius for name, shaping in shapings.items()}
    radii |= {(name, -1): shaping.exit_radius for name, shaping in shapings.items()}
    legs, track = [without_cycling(leg) for leg in legs], TrackSize.of(legs, standard)
    wide = [flared(leg, shapings[leg.name], standard) for leg in legs]
    corners = [fit_corner(*pair, ring, radii, standard, track.band) for pair in neighbours(wide)]
    sizes = [shapings[leg.name].bypass for leg in legs]
    outer = [
        bypass_kerb(c, ring, size.width, standard) if size else None for c, size in zip(corners, sizes, strict=True)
    ]
    arms = []
    for index, leg in enumerate(legs):
        after = (index + 1) % len(legs)
        leaving, joining = outer[index], outer[after]
        turns = [leaving.elements[0]] if leaving else []
        turns += [joining.elements[-1].reversed()] if joining else []
        arms.append(_arm(leg, shapings[leg.name], (corners[index], corners[after]), turns, ring, track, standard))
    built, cores = {arm.leg.name: arm.leg for arm in arms}, {arm.leg.name: arm.core for arm in arms}
    corners = [replace(corner, entry=built[corner.entry.name], exit=built[corner.exit.name]) for corner in corners]
    bypasses = [
        Bypass(corner, curve, size, (cores[corner.entry.name], cores[corner.exit.name]), ring, standard)
        for corner, curve, size in zip(corners, outer, sizes, strict=True)
        if curve and size
    ]
    found = Roundabout(site, standard, diameter, ring_lanes(legs, site), arms, corners, bypasses)
    if found.apron_radius <= LEAST_ISLAND:
        raise too_small(max(found.entries, key=found.entry_width).leg, ring)
    return found


def ring_lanes(legs: Sequence[Leg], site: IntersectionKeys) -> int:
    return (site.roundabout and site.roundabout.lanes) or max(side.lanes for leg in legs for side in leg.road.sides)


def _arm(
    plain: Leg,
    shaping: Shaping,
    corners: tuple[Corner, Corner],
    turns: Sequence[Element],
    ring: float,
    track: TrackSize,
    standard: Standard,
) -> Arm:
    """`corners` are those on its entry side and on its exit side. `turns` are the arcs by which bypasses leave it."""
    wide, ends = corners[0].entry, (corners[0].leaves, corners[1].joins)
    radii = {1: shaping.radius, -1: shaping.exit_radius}
    radii = {side.sign: radii[side.sign] for side in wide.road.sides if side.lanes}
    if wide.two_way:
        radii = {sign: _unpinched(wide, sign, ring, radii[sign], end) for sign, end in zip((1, -1), ends, strict=True)}
    tangents = [wide.road.chainage(turn.start) for turn in turns]
    crossing = _crossing(corners, turns, tangents, ring, track, standard)
    curved = (inner_edge(wide, sign, ring, radius, 0) for sign, radius in radii.items())
    core = max(
        ring + standard["ring_splitter_length"],
        crossing + standard["crosswalk_least_width"] + _BEYOND_CROSSING,
        *(end + 1 for end in (*ends, *tangents)),
        *(wide.road.chainage(point) for edge in curved for point in (edge.first, edge.last)),
    )
    core = round_up(core + 1e-3, 1)
    taper = max(sum(track.runs(plain, side, standard)) for side in plain.road.sides)
    leg = flared(plain, shaping, standard, core, taper)
    edges = {sign: inner_edge(wide, sign, ring, radius, core) for sign, radius in radii.items()}
    splitter = None
    if leg.two_way:
        splitter = splitter_head(leg, (edges[1], edges[-1]), ring + _SPLITTER_SETBACK, _SPLITTER_CORNER)
        if not leg.spec.section.median:
            splitter = Path.of(splitter, Element.arc_to(splitter.last, leg.axis.heading(core), splitter.first))
    return Arm(leg, shaping, radii, edges, crossing, core, splitter)


def _crossing(
    corners: tuple[Corner, Corner],
    turns: Sequence[Element],
    tangents: Sequence[float],
    ring: float,
    track: TrackSize,
    standard: Standard,
) -> float:
    """The chainage at which an arm's crosswalk starts. `tangents` are those at which the `turns` leave the arm."""
    ends = corners[0].leaves, corners[1].joins
    clear = (end - _CROSSING_ON_CURVE * c.radii[0] for c, end in zip(corners, ends, strict=True) if c.common)
    crossing = round_up(max([ring + standard["ring_crossing_setback"], *clear]), 0.5)
    if not track.width:
        return crossing
    # Both crossings run straight on to the track, so its far kerb must not have turned away either.
    sizes = (corners[0].radii[0], corners[1].radii[1], *(turn.radius for turn in turns))
    clear = (
        end - _CROSSING_ON_CURVE * (size - track.band) for end, size in zip((*ends, *tangents), sizes, strict=True)
    )
    return round_up(max(crossing, *clear), 0.5) + track.width + BETWEEN_CROSSINGS


def _unpinched(leg: Leg, sign: int, ring: float, radius: float, tangent: float) -> float:
    """The largest radius, up to one that is given, at which a splitter's side curves no sooner than its kerb does.

    The kerb leaves its line at chainage `tangent`.
    """
    while radius > 1 and leg.road.chainage(ring_turn(leg, sign, ring, radius).start) > tangent + 1e-3:
        radius -= 1
    return radius
