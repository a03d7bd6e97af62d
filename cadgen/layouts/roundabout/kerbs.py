"""The kerbs round a ring, in tangent arcs. Every path here runs with the traffic, which goes round anticlockwise."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import numpy as np

from cadgen.errors import InputError, refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element, unit, wrap
from cadgen.geometry.fillet import Fillet, fillet
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.roundabout.arms import least_entry_radius
from cadgen.standards import Standard

NOSE = 1.0
"""The radius of a corner that nobody turns round."""
_REACH = 130.0
"""No kerb leaves its leg further from the centre than this."""
_RADIUS_STEP = 0.5
LEAST_RING_KERB = 0.1
"""Metres of the ring's edge between two kerb arcs. The ends of a shorter piece could not be pegged apart."""


def ring_arc(radius: float, start: float = 0.0, sweep: float = math.tau) -> Path:
    """Anticlockwise round the origin, from the direction `start`, in arcs of less than a half circle."""
    count = math.floor(sweep / math.pi + 1e-6) + 1
    angles = (start + sweep * index / count for index in range(count))
    return Path(tuple(Element(radius * unit(a), a + math.pi / 2, radius * sweep / count, 1 / radius) for a in angles))


def inward(leg: Leg, offset: Offset, start: float = _REACH) -> Path:
    return leg.road.line(offset, 0, start).reversed()


def outward(leg: Leg, offset: Offset, end: float = _REACH) -> Path:
    return leg.road.line(offset, 0, end)


def too_small(leg: Leg, radius: float) -> InputError:
    problem = f"leg {leg.name} cannot be joined to a ring of {2 * radius:g} m"
    advice = "raise roundabout.diameter, or make the legs narrower, straighter or further apart"
    return refuse(f"{problem}; {advice}", "roundabout", "diameter")


def entering(line: Path, ring: float, radius: float) -> Fillet | None:
    """The right turn from a line on to a circle."""
    return fillet(line, ring_arc(ring), -radius)


def leaving(line: Path, ring: float, radius: float) -> Fillet | None:
    return fillet(ring_arc(ring), line, -radius)


def by_the_ring(entry: Leg, exit_: Leg, first: Fillet | None, last: Fillet | None, least: float = 0.0) -> Path | None:
    """An entry curve, the ring and an exit curve; None unless the two curves leave `least` metres of the ring."""
    if first is None or last is None:
        return None
    on, off = cmath.phase(first.curve.last), cmath.phase(last.curve.first)
    sweep = math.radians(entry.angle_to(exit_) or 360)
    sweep += wrap(off - exit_.axis.heading(0)) - wrap(on - entry.axis.heading(0))
    if sweep * abs(first.curve.last) < least:
        return None
    return Path((*first.curve.elements, *ring_arc(abs(first.curve.last), on, sweep).elements, *last.curve.elements))


def ring_turn(leg: Leg, sign: int, ring: float, radius: float) -> Element:
    """The arc from the kerb of an entry (1) or an exit (-1) to the ring. Unlike the rest, it always runs inwards."""
    if sign > 0 and (turn := entering(inward(leg, leg.entry.kerb), ring, radius)):
        return turn.curve.elements[0]
    if sign < 0 and (turn := leaving(outward(leg, leg.exit.kerb), ring, radius)):
        return turn.curve.elements[0].reversed()
    raise too_small(leg, ring)


def inner_edge(leg: Leg, sign: int, ring: float, radius: float, reach: float = _REACH) -> Path:
    """The left edge of an entry (1) or an exit (-1). It is concentric with the kerb, and runs on into the ring."""
    side, arc = leg.road.side(sign), ring_turn(leg, sign, ring, radius)
    at, wider = leg.road.chainage(arc.start), 1 + abs(side.kerb(0) - side.median(0)) / radius
    curve = Element(
        arc.centre + (arc.start - arc.centre) * wider, arc.heading, arc.length * wider, arc.curvature / wider
    )
    edge = Path.of(leg.road.line(side.median, at, max(reach, at + 1)).reversed(), curve)
    return edge if sign > 0 else edge.reversed()


@frozen
class Corner:
    """The kerb from one leg's entry side to the next leg's exit side, between the points where it leaves their lines.

    A `common` kerb is one arc, which stays outside the ring. `radii` are those of its first turn and of its last.
    """

    entry: Leg
    exit: Leg
    curve: Path
    radii: tuple[float, float]
    common: bool

    @property
    def name(self) -> str:
        return f"{self.entry.name}-{self.exit.name}"

    @property
    def leaves(self) -> float:
        return self.entry.road.chainage(self.curve.first)

    @property
    def joins(self) -> float:
        return self.exit.road.chainage(self.curve.last)

    def line(self, curve: Path, offsets: Sequence[Offset], ends: Sequence[float]) -> Path:
        """A `curve` that runs beside its own, carried on at an offset to a chainage: on its entry, and on its exit."""
        before = self.entry.road.line(offsets[0], self.leaves, ends[0]).reversed()
        return Path.of(before, curve, self.exit.road.line(offsets[1], self.joins, ends[1]))

    def kerb_to(self, start: float, end: float) -> Path:
        return self.line(self.curve, (self.entry.entry.kerb, self.exit.exit.kerb), (start, end))


def fit_corner(
    entry: Leg, exit_: Leg, ring: float, radii: dict[tuple[str, int], float], standard: Standard, behind: float = 0.0
) -> Corner:
    """`radii` holds the kerb radius that each leg's entry (1) and exit (-1) would have by choice.

    Where they overlap, or all but touch, they shrink to the least that is usual, an entry of two lanes last. If that
    is not enough, the legs share one arc. No radius is so tight that a band `behind` the kerb cannot follow it.
    """
    nose = NOSE + behind
    enters, exits = bool(entry.entry.lanes), bool(exit_.exit.lanes)
    before = (
        inward(entry, entry.entry.kerb) if enters else inner_edge(entry, -1, ring, radii[entry.name, -1]).reversed()
    )
    after = outward(exit_, exit_.exit.kerb) if exits else inner_edge(exit_, 1, ring, radii[exit_.name, 1]).reversed()
    first, last = radii[entry.name, 1] if enters else nose, radii[exit_.name, -1] if exits else nose

    def corner(curve: Path, leaves: float, joins: float, sizes: tuple[float, float], common: bool) -> Corner:
        """A one-way leg's left edge has already begun to curve."""
        lead = [] if enters or leaves < before.joints[-2] else [before.between(before.joints[-2], leaves)]
        tail = [] if exits or joins > after.joints[1] else [after.between(joins, after.joints[1])]
        whole = Path(tuple(e for part in (*lead, curve, *tail) for e in part.elements if e.length > 1e-7))
        return Corner(entry, exit_, whole, sizes, common)

    usual, tightest = max(standard["ring_entry_least_radius"], nose), max(standard["ring_entry_tight_radius"], nose)
    least = min(first, last, usual) if enters and exits else tightest if enters or exits else nose
    kept = min(first, standard[least_entry_radius(2)]) if entry.entry.lanes > 1 else 0.0
    limits = np.arange(max(first, last), least - 1e-6, -1.0).tolist()
    shrunk = [(min(first, max(most, floor)), min(last, most)) for floor in (kept, 0.0) for most in limits]
    for sizes in dict.fromkeys(shrunk):
        on, off = entering(before, ring, sizes[0]), leaving(after, ring, sizes[1])
        if on and off and (curve := by_the_ring(entry, exit_, on, off, LEAST_RING_KERB)):
            return corner(curve, on.leaves, off.joins, sizes, False)
    for radius in np.arange(tightest if enters and exits else nose, 2 * max(first, last), _RADIUS_STEP).tolist():
        shared = fillet(before, after, -radius)
        if shared and planar.line(shared.curve).distance(planar.spot(0j)) >= ring:
            return corner(shared.curve, shared.leaves, shared.joins, (radius, radius), True)
    raise too_small(entry, ring)


def splitter_head(leg: Leg, edges: tuple[Path, Path], ring: float, corner: float) -> Path:
    """In along the entry's left edge, back along a circle and out along the exit's, with its two corners rounded."""
    back = ring_arc(ring, leg.axis.heading(0) - math.pi / 2, math.pi).reversed()
    first, last = fillet(edges[0], back, corner), fillet(back, edges[1], corner)
    if first is None or last is None or last.leaves < first.joins:
        raise too_small(leg, ring)
    return Path.of(
        edges[0].between(edges[0].start, first.leaves),
        first.curve,
        back.between(first.joins, last.leaves),
        last.curve,
        edges[1].between(last.joins, edges[1].end),
    )
