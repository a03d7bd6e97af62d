"""What the traffic asks of a junction before it is shaped: its flows, its waiting bay and its storage."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from cadgen.config.keys.intersection import BayKeys, IntersectionKeys
from cadgen.config.legs import LegSpec
from cadgen.errors import refuse
from cadgen.frozen import frozen
from cadgen.geometry.roots import least_multiple, round_up
from cadgen.layouts.intersection.legs import Leg, major_road, major_side
from cadgen.layouts.intersection.movements import find_movements, through_pairs
from cadgen.solve.bay import WIDEST_STRIP, Bay
from cadgen.solve.roundabout_traffic import MOST_LANES, RingLeg
from cadgen.solve.signals import Conflict
from cadgen.solve.streams import Approach, Outcome
from cadgen.solve.traffic import Traffic
from cadgen.solve.walking import Walk
from cadgen.standards import Standard

_MAJOR_BEND, _MINOR_BEND = 10, 30
"""Degrees by which each road may bend at a waiting bay."""


@frozen
class Stranded:
    """A flow that was typed for a leg which has no lane for it. It is `taken` if another leg of its road has one."""

    leg: Leg
    move: str
    flow: float
    taken: bool


def _typed_flows(leg: Leg) -> dict[str, float]:
    flows = leg.spec.keys.flows
    return {"L": flows.left, "T": flows.through, "R": flows.right} if flows else {}


def total_flows(site: IntersectionKeys, leg: LegSpec) -> tuple[float, float, float]:
    """For a leg with no flows of its own, its total under `[traffic]`, and how much of that turns left and right."""
    if (totals := site.traffic) is None:
        raise refuse(f"leg {leg.name} has no flows, though another has; give it flows, or add [traffic]", *leg.key)
    total = totals.major if leg.major else totals.minor
    return total, total * totals.left_share / 100, total * totals.right_share / 100


def _crosses_major(leg: Leg) -> bool:
    return not leg.major and bool(leg.lanes_for("L") or leg.lanes_for("T"))


def _ring_legs(legs: Sequence[Leg]) -> list[RingLeg]:
    """The legs as a roundabout would have them: anticlockwise, and without their turn lanes."""
    movements = find_movements([replace(leg, uses=()) for leg in legs])
    return [
        RingLeg(
            leg.name,
            entry_lanes=min(leg.spec.lanes_in, MOST_LANES),
            exit_lanes=leg.exit.lanes,
            moves={movement.exit.name: movement.move for movement in movements if movement.entry.name == leg.name},
        )
        for leg in sorted(legs, key=lambda leg: leg.axis.heading(0) % math.tau)
    ]


@frozen
class Demand:
    legs: Sequence[Leg]
    site: IntersectionKeys
    standard: Standard
    conflicts: Sequence[Conflict] = ()
    walks: Sequence[Walk] = ()

    @cached_property
    def traffic(self) -> Traffic | None:
        if self.site.traffic is None and all(leg.spec.keys.flows is None for leg in self.legs):
            return None
        road = major_road(self.legs)
        if road is None:
            raise refuse("traffic is analysed for a major road of two legs; make exactly two legs major", "traffic")
        approaches, ahead = [], through_pairs(self.legs)
        for leg in (leg for leg in self.legs if leg.uses):
            names = [other.name for other in (road if leg.major else major_side(leg, road)) if other is not leg]
            approach = Approach(leg.name, leg.major, self.flows(leg), leg.uses, names[0], "".join(names[1:]))
            facing = ahead[leg.name].name if leg.name in ahead else ""
            approaches.append(replace(approach, facing=facing, waits_ahead=leg.spec.keys.left_waiting_area))
        return Traffic(approaches, self.standard, self.conflicts, _ring_legs(self.legs), self.walks)

    def flows(self, leg: Leg) -> dict[str, float]:
        possible = [move for move in "TLR" if leg.lanes_for(move)]
        if given := _typed_flows(leg):
            for move, word in (("L", "left"), ("T", "through"), ("R", "right")):
                if given[move] and move not in possible and "flows" in leg.spec.own:
                    problem = f"leg {leg.name} has a {word} flow of {given[move]:g} but no such movement"
                    raise refuse(f"{problem}; remove it", *leg.spec.key, "flows", word)
            return {move: given[move] for move in possible}
        total, left, right = total_flows(self.site, leg.spec)
        flows = {move: flow for move, flow in (("L", left), ("R", right)) if move in possible}
        # With no way straight on, the rest turns left: the harder case.
        return flows | {possible[0]: flows.get(possible[0], 0) + total - sum(flows.values())}

    @cached_property
    def stranded(self) -> list[Stranded]:
        """A road's flows pass over a leg that has no such exit, so long as another of its legs takes them."""
        unbanned = find_movements([replace(leg, uses=()) for leg in self.legs])
        exits, found = {(movement.entry.name, movement.move) for movement in unbanned}, []
        for leg in self.legs:
            road = [] if "flows" in leg.spec.own else [other for other in self.legs if other.major == leg.major]
            sharing = [other for other in road if "flows" not in other.spec.own]
            for move, flow in _typed_flows(leg).items():
                taken = any(other.lanes_for(move) for other in sharing)
                if flow and not leg.lanes_for(move) and (not taken or (leg.name, move) in exits):
                    found.append(Stranded(leg, move, flow, taken))
        return found

    @cached_property
    def obstacle_to_bay(self) -> str | None:
        """Why this junction cannot have a waiting bay, if it cannot."""
        road, minors = major_road(self.legs), [leg for leg in self.legs if not leg.major]
        if road is None or not all(leg.two_way for leg in road) or abs(road[0].deflection_to(road[1])) > _MAJOR_BEND:
            return f"a two-way major road that bends by no more than {_MAJOR_BEND} deg"
        if self.site.stagger:
            return "a junction that is not staggered"
        if len({major_side(leg, road)[0].name for leg in minors}) < len(minors):
            return "a crossroads or a tee, with no more than one minor leg on each side"
        if len(minors) == 2 and abs(minors[0].deflection_to(minors[1])) > _MINOR_BEND:
            return f"minor legs within {_MINOR_BEND} deg of a straight line"
        if not any(map(_crosses_major, minors)):
            return "minor-road traffic that crosses the major road"
        return None

    def bays(self, width: float) -> dict[str, Bay]:
        """The waiting lanes of each minor approach that crosses a central strip of a given width."""
        road, keys, standard, found = major_road(self.legs), self.site.waiting_bay or BayKeys(), self.standard, {}
        if road is None or self.obstacle_to_bay:
            return {}
        usual, lane_width = int(standard["bay_lanes"]), keys.lane_width or standard["bay_lane_width"]
        for leg in filter(_crosses_major, self.legs):
            near, far = major_side(leg, road)
            lanes = keys.lanes or (usual if leg.lanes_for("T") else min(usual, near.exit.lanes))
            found[leg.name] = Bay(width, lanes, lane_width, round(leg.angle_to(far), 9), standard["bay_car_length"])
        return found

    @property
    def section_width(self) -> float:
        """The central strip that the median and shoulders can give, but no less than two left-turn lanes need."""
        spare = (leg.spec.section.reserve + 2 * leg.spec.section.shoulder for leg in self.legs if leg.major)
        return max(min(spare, default=0), 2 * self.standard["bay_lane_width"])

    def least_width(self) -> float | None:
        """The narrowest strip that holds a car in each lane and keeps overflow within its limit."""

        def enough(width: float) -> bool:
            bays = self.bays(width)
            overflow = self.traffic.with_bay(bays).overflow if self.traffic else 0
            return all(bay.cars for bay in bays.values()) and overflow <= self.standard["bay_overflow"]

        return least_multiple(enough, 0.1, self.standard["bay_lane_width"], WIDEST_STRIP)

    def bay_width(self, least: float | None) -> float | None:
        """The width of the central strip, if the config asks for a bay. `least` stands for "min"."""
        if (keys := self.site.waiting_bay) is None:
            return None
        if self.obstacle_to_bay:
            raise refuse(f"a waiting bay needs {self.obstacle_to_bay}; change the legs or remove it", "waiting_bay")
        return (least if keys.width == "min" else keys.width) or self.section_width

    def as_built(self, bays: Mapping[str, Bay]) -> Outcome | None:
        """How the traffic fares under the control that is drawn."""
        if self.traffic is None:
            return None
        if self.site.control == "signal":
            return self.traffic.under_signals()
        return self.traffic.with_bay(bays) if bays else self.traffic.under_yield()


def queue_length(outcome: Outcome | None, leg: Leg, move: str, standard: Standard) -> float:
    """Metres of 95th-percentile queue in the lanes of one move."""
    streams = [s for s in outcome.streams if s.leg == leg.name and move in s.moves and not s.in_bay] if outcome else []
    vehicles = math.ceil(max((stream.queue for stream in streams), default=0) - 1e-9)
    return round_up(vehicles * standard["queue_spacing"], 1)
