"""Stop lines under signals: each as far forward as the corners and the left turns allow, found by construction."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.intersection import IntersectionKeys
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.geometry.roots import least_multiple
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.legs import Leg, clear_of
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.intersection.turns import Turn, arc_between
from cadgen.standards import Standard

_KERB_MARGIN = 0.5
"""From the inner edge of a left turn to any kerb."""


@frozen
class SignalRules:
    left_turn_radius: float
    corner_gap: float
    crosswalk_width: float
    setback: float
    """From the crosswalk's front edge to the stop line."""
    island_setback: float

    @staticmethod
    def of(site: IntersectionKeys, standard: Standard) -> SignalRules:
        keys = site.stop_line
        is_wide = site.control == "signal" and not are_small_streets(site)
        width = keys.crosswalk_width or standard["crosswalk_width" if is_wide else "crosswalk_least_width"]
        gap = standard[corner_gap_table(site)] if keys.corner_gap is None else keys.corner_gap
        radius = keys.left_turn_radius or standard[left_turn_table(site)]
        return SignalRules(radius, gap, width, width + standard["stop_line_gap"], standard["island_setback"])


def are_small_streets(site: IntersectionKeys) -> bool:
    return {site.major.road_class, site.minor.road_class or "local"} <= {"collector", "local"}


def corner_gap_table(site: IntersectionKeys) -> str:
    """The design value for the kerb between crosswalks."""
    return "corner_gap_constrained" if are_small_streets(site) else "corner_gap"


def left_turn_table(site: IntersectionKeys) -> str:
    """The design value for the radius of left turns."""
    return "urban_left_turn_radius" if are_small_streets(site) else "left_turn_radius"


@frozen
class LeftTurn:
    """The arc along the inner edge of a left turn."""

    entry: str
    exit: str
    turn: Turn
    room: BaseGeometry
    """The ground that kerbs must leave for it."""

    @property
    def name(self) -> str:
        return f"{self.entry}-{self.exit}"

    @property
    def radius(self) -> float:
        return self.turn.curve.elements[0].radius


@frozen
class SignalStop:
    """`constraints` holds the distance that each asks for; `front` is the crosswalk's front edge."""

    constraints: Mapping[str, float]
    override: float | None
    setback: float
    crosswalk: float
    """Its width; 0 where the leg has none."""

    @property
    def governing(self) -> str:
        return max(self.constraints, key=lambda name: round(self.constraints[name], 6))

    @property
    def required(self) -> float:
        return self.constraints[self.governing]

    @property
    def distance(self) -> float:
        return self.required if self.override is None else self.override

    @property
    def front(self) -> float:
        return self.distance - self.setback


def left_turn(entry: Leg, exit_: Leg, radius: float) -> LeftTurn | None:
    turn = arc_between(entry, entry.entry.edges[0](0), exit_, exit_.exit.edges[0](0), radius)
    if turn is None:
        return None
    arc = planar.line(turn.curve)
    beside_kerb = not (entry.exit.lanes and exit_.entry.lanes)  # On a one-way leg it runs along the left kerb.
    return LeftTurn(entry.name, exit_.name, turn, arc if beside_kerb else arc.buffer(_KERB_MARGIN, cap_style="flat"))


def left_turns(movements: Sequence[Movement], radius: float) -> list[LeftTurn]:
    found = (left_turn(m.entry, m.exit, radius) for m in movements if m.move == "L" and m.is_turn)
    return [turn for turn in found if turn]


def fitted_left_turn(
    movement: Movement,
    stops: Mapping[str, SignalStop],
    corners: Sequence[Corner],
    islands: Sequence[Path],
    rules: SignalRules,
) -> LeftTurn | None:
    """The widest left turn that ends by the crosswalks where they already are, and keeps off kerbs and islands."""
    entry, exit_ = movement.entry, movement.exit
    kerbed = [*(planar.polygon(island) for island in islands), *(c.verge().buffer(-0.01) for c in corners if c.radius)]

    def fits(less: float) -> bool:
        found = left_turn(entry, exit_, rules.left_turn_radius - less)
        if found is None or found.turn.leaves > stops[entry.name].front or found.turn.joins > stops[exit_.name].front:
            return False
        return not any(area.intersects(found.room) for area in kerbed)

    less = least_multiple(fits, 0.1, 0, rules.left_turn_radius - 1)
    return left_turn(entry, exit_, 1 if less is None else rules.left_turn_radius - less)


def place_stop(
    leg: Leg,
    legs: Sequence[Leg],
    corners: Sequence[Corner],
    islands: Mapping[str, Path],
    turns: Sequence[LeftTurn],
    rules: SignalRules,
    further: float = 0.0,
    refuge: float = 0.0,
) -> SignalStop:
    """`islands` holds the kerb of each raised island, by the leg whose right turn it serves. The design
    vehicles move the line `further` back, and keep the crosswalk behind chainage `refuge`, for its island's sake.
    """
    if not leg.spec.keys.crosswalks:
        rules = replace(rules, corner_gap=0, crosswalk_width=0, setback=rules.setback - rules.crosswalk_width)
    sides = list(zip(corners_of(leg, corners), (-rules.corner_gap / 2, rules.corner_gap / 2), strict=True))
    ends = [leg.road.chainage(_gap_end(corner, along)) for corner, along in sides if corner.entry.name not in islands]
    noses = [Path(islands[corner.entry.name].elements[:1]) for corner, _ in sides if corner.entry.name in islands]
    fronts = {
        "corner": [*ends, clear_of(leg, legs)] if ends else [],
        "island": [min(map(leg.road.chainage, nose.vertices.tolist())) + rules.island_setback for nose in noses],
        "own_left_turn": [turn.turn.leaves for turn in turns if turn.entry == leg.name],
        "arriving_left_turn": [turn.turn.joins for turn in turns if turn.exit == leg.name],
    }
    if further or refuge:
        fronts["swept_path"] = [max(max(max(found, default=0) for found in fronts.values()) + further, refuge)]
    override = leg.spec.keys.stop_line
    if override is not None and override < rules.setback:
        problem = f"leg {leg.name}: stop_line = {override:g} puts its crosswalk beyond the junction's centre"
        least = max(max(found, default=0) for found in fronts.values()) + rules.setback
        raise refuse(f"{problem}; it should be {least:.2f} or more", *leg.spec.key, "stop_line")
    constraints = {name: max(at) + rules.setback for name, at in fronts.items() if at}
    return SignalStop(constraints, override, rules.setback, rules.crosswalk_width)


def _gap_end(corner: Corner, along: float) -> complex:
    """The point on the kerb that lies `along` metres on from the middle of the corner."""
    kerb = corner.kerb_to(corner.kerb.leaves + 100, corner.kerb.joins + 100)
    return kerb.point(kerb.project(corner.kerb.curve.middle)[0] + along)
