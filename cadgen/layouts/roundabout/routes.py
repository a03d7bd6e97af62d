"""The plain line of each movement: along its entry, round the ring and out by its exit."""

from __future__ import annotations

from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.fillet import fillet
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.movements import find_movements
from cadgen.layouts.roundabout.bypass import Bypass
from cadgen.layouts.roundabout.kerbs import by_the_ring, entering, inward, leaving, outward, too_small
from cadgen.layouts.roundabout.ring import Arm, Roundabout


@frozen
class Passage:
    """`move` is L, T, R, or U for a U-turn."""

    entry: Arm
    exit: Arm
    move: str
    bypass: Bypass | None = None
    """Which it takes, in place of the ring."""

    @property
    def name(self) -> str:
        return f"{self.entry.leg.name}{'>' if self.bypass else '-'}{self.exit.leg.name}"


def passages(ring: Roundabout) -> list[Passage]:
    """From each entry in the order of the exits, and then by each bypass.

    Each is the move that it would be at a plain junction.
    """
    moves = {(movement.entry.name, movement.exit.name): movement.move for movement in find_movements(ring.legs)}
    found = [
        Passage(entry, arm, "U" if arm is entry else moves[entry.leg.name, arm.leg.name])
        for entry in ring.entries
        for arm in ring.exits_from(entry)
    ]
    return found + [replace(one, bypass=lane) for lane in ring.bypasses for one in found if one.name == lane.name]


def by_ring_from(ring: Roundabout, arm: Arm) -> list[Passage]:
    """The movements for which an entry's lanes are marked: not its U-turn, nor the turn that has a bypass."""
    own = [one for one in passages(ring) if one.entry is arm and one.move != "U" and not one.bypass]
    return (own[1:] or own) if ring.bypass_from(arm) else own


def plain_line(
    ring: Roundabout, passage: Passage, aside: float, ends: tuple[float, float], circling: float | None = None
) -> Path:
    """It keeps `aside` metres from the kerbs on its right, or `circling` from the ring's edge, and runs between a
    chainage on its entry and one on its exit.
    """
    if passage.bypass:
        return passage.bypass.line(min(aside, passage.bypass.size.width / 2), ends)
    entry, exit_, corner = passage.entry.leg, passage.exit.leg, ring.corner_after(passage.entry)
    before, after = inward(entry, entry.entry.kerb - aside, ends[0]), outward(exit_, exit_.exit.kerb + aside, ends[1])
    last = next(other for other in ring.corners if other.exit is exit_)
    first_radius = passage.entry.radii[1] if corner.common else corner.radii[0]
    last_radius = passage.exit.radii[-1] if last.common else last.radii[1]
    circle = ring.radius - (aside if circling is None else circling)
    on, off = entering(before, circle, first_radius + aside), leaving(after, circle, last_radius + aside)
    if on and off and not (corner is last and corner.common) and (curve := by_the_ring(entry, exit_, on, off)):
        leaves, joins = on.leaves, off.joins
    elif direct := fillet(before, after, -(corner.radii[0] if corner is last else first_radius) - aside):
        curve, leaves, joins = direct.curve, direct.leaves, direct.joins
    else:
        raise too_small(entry, ring.radius)
    parts = before.between(before.start, leaves), curve, after.between(joins, after.end)
    return Path(tuple(element for part in parts for element in part.elements if element.length > 1e-7))
