"""Each leg as it meets a ring: opened round its splitter island, flared, and leant towards its exit side."""

from __future__ import annotations

from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.offset import Offset
from cadgen.layouts.intersection.legs import FAR, Leg
from cadgen.layouts.road import Road, Side, line_outset, shift_length
from cadgen.standards import Standard

MOST_WIDENING = 1.5
"""The most that an entry, an exit or a bypass gains in width for long vehicles."""
_REFUGE_SPARE = 0.2


@frozen
class BypassSize:
    """Its width between kerbs, and the queue at the ring that it should pass, in metres."""

    width: float
    storage: float


@frozen
class Shaping:
    """The kerb radii of a leg's entry and exit; how far it moves to the driver's left, which turns it harder into
    the ring; and what its entry and its exit gain in width for long vehicles.
    """

    radius: float
    exit_radius: float
    lean: float = 0.0
    widening: float = 0.0
    bypass: BypassSize | None = None


def line_inset(standard: Standard) -> float:
    """From a kerb with no shoulder to the middle of its edge line."""
    return -line_outset(0, standard["line_width"])


def island_width(standard: Standard) -> float:
    """The least of an island on which people wait."""
    return standard["ring_refuge"] + _REFUGE_SPARE


def least_entry_radius(lanes: int) -> str:
    """The design value. Two files of traffic need an easier kerb than one, to keep to their lanes."""
    return "ring_paired_entry_radius" if lanes > 1 else "ring_entry_least_radius"


def mouth_width(lanes: int, standard: Standard) -> float:
    """Between kerbs. One lane has all the usual width, for trucks; in two, they can straddle."""
    least, most = (standard.at(f"ring_entry_{end}_width", lanes) for end in ("least", "most"))
    return most if lanes == 1 else (least + most) / 2


def flared(leg: Leg, shaping: Shaping, standard: Standard, core: float = FAR, least_taper: float = 0.0) -> Leg:
    """It keeps its widths at the ring as far as chainage `core`, and then tapers to its ordinary section.

    Each side's `median` becomes its inner kerb: the splitter island's, or a one-way leg's left edge.
    """
    inset, (left, right) = line_inset(standard), leg.road.sides
    widths = {s.sign: mouth_width(s.lanes, standard) + shaping.widening if s.lanes else 0.0 for s in (left, right)}
    if leg.two_way:
        half = max(leg.spec.section.median, island_width(standard)) / 2
        middle = (left.edges[0](0) + right.edges[0](0)) / 2 - shaping.lean
        inner = {1: middle + half, -1: middle - half}
    else:
        used = left if left.lanes else right
        middle = (used.edges[0](0) + used.edges[-1](0)) / 2 - shaping.lean
        inner = dict.fromkeys((1, -1), middle - used.sign * widths[used.sign] / 2)
    moves = (abs(inner[s.sign] + s.sign * widths[s.sign] / 2 - s.lane(0)(0)) for s in (left, right) if s.lanes == 1)
    shift = max([*moves, *(abs(inner[side.sign] - side.edges[0](0)) for side in (left, right))])
    shoulder = max(abs(inner[s.sign] + s.sign * widths[s.sign] - s.kerb(0)) for s in (left, right))
    tapers = shift_length(leg.speed, shift, standard), shift_length(0, shoulder, standard)
    end = core + max(*tapers, least_taper, standard["ring_splitter_length"])

    def held(offset: Offset, at: float) -> Offset:
        """Steady through the core, whatever widening the leg has on its curves."""
        near = tuple(taper for taper in offset.tapers if taper.start < end)
        far = Offset(offset.base + sum(t.rise for t in near), tuple(t for t in offset.tapers if t not in near))
        return far + Offset.fading(at - far.base, core, end)

    def opened(side: Side) -> Side:
        sign, start, width = side.sign, inner[side.sign], widths[side.sign]
        share = (width - 2 * inset) / max(side.lanes, 1)
        first = start + (sign if side.lanes else -sign) * inset
        edges = tuple(held(edge, first + sign * share * index) for index, edge in enumerate(side.edges))
        kerb = start + sign * width
        line = held(side.edge_line, kerb - sign * inset)
        return Side(sign, held(side.median, start), edges, line, held(side.kerb, kerb))

    return replace(leg, road=Road(leg.axis, opened(left), opened(right)))
