"""A roundabout's traffic, entry by entry, beside what the other controls would do with it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.demand import Demand, Stranded
from cadgen.layouts.intersection.legs import Leg, major_road
from cadgen.layouts.intersection.sections import build_legs
from cadgen.layouts.roundabout.paint import lane_uses
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.roundabout.routes import by_ring_from, passages
from cadgen.solve.roundabout_traffic import RingEntry, RingLeg, ring_entries, ring_outcome
from cadgen.solve.streams import Outcome
from cadgen.standards import Standard


@frozen
class RingStudy:
    """`outcomes` has the other controls, on the same legs, only if there is a major road of two legs."""

    entries: Mapping[str, RingEntry]
    outcomes: Mapping[str, Outcome]
    stranded: Sequence[Stranded]

    @property
    def built(self) -> Outcome:
        return self.outcomes["roundabout"]


def study_ring(ring: Roundabout) -> RingStudy | None:
    """None if no flows were given."""
    if ring.site.traffic is None and all(leg.spec.keys.flows is None for leg in ring.legs):
        return None
    demand = Demand(build_legs([leg.spec for leg in ring.legs], ring.standard), ring.site, ring.standard)
    flows = {leg.name: demand.flows(leg) for leg in demand.legs if leg.uses}
    legs = [_ring_leg(ring, arm, flows.get(arm.leg.name, {})) for arm in reversed(ring.arms)]
    entries = ring_entries(legs, ring.lanes, ring.standard)
    entries = {arm.leg.name: _named(entries[arm.leg.name], lane_uses(ring, arm)) for arm in ring.entries}
    others = demand.traffic.compare({}) if major_road(demand.legs) and demand.traffic else {}
    return RingStudy(
        entries, others | {"roundabout": ring_outcome(entries)}, [*demand.stranded, *_stranded_u_turns(ring.legs)]
    )


def _named(entry: RingEntry, uses: Sequence[str]) -> RingEntry:
    return replace(entry, lanes=tuple(replace(lane, moves=use) for lane, use in zip(entry.lanes, uses, strict=True)))


def _ring_leg(ring: Roundabout, arm: Arm, flows: Mapping[str, float]) -> RingLeg:
    """A move with several exits goes to the furthest. Each keeps to the lanes whose arrows show it."""
    leg, bypass, uses = arm.leg, ring.bypass_from(arm), lane_uses(ring, arm)
    furthest = {one.move: one.exit.leg.name for one in passages(ring) if one.entry is arm and not one.bypass}
    sides = {
        passage.exit.leg.name: "R" if passage.move not in uses[0] else "L" if passage.move not in uses[-1] else "T"
        for passage in by_ring_from(ring, arm)
    }
    loads = {furthest[move]: flow for move, flow in flows.items()}
    loads |= {leg.name: _u_turns(leg)} if leg.two_way else {}
    return RingLeg(leg.name, loads, leg.entry.lanes, leg.exit.lanes, sides, bypass.leg(-1).name if bypass else None)


def _u_turns(leg: Leg) -> float:
    return leg.spec.keys.flows.u_turn if leg.spec.keys.flows else 0.0


def _stranded_u_turns(legs: Sequence[Leg]) -> Iterator[Stranded]:
    """A road's U-turns pass over its one-way legs, so long as another of its legs takes them."""
    for leg in legs:
        sharing = (other for other in legs if other.major == leg.major and "flows" not in other.spec.own)
        is_taken = "flows" not in leg.spec.own and any(other.two_way for other in sharing)
        if _u_turns(leg) and not leg.two_way and not is_taken:
            yield Stranded(leg, "U", _u_turns(leg), False)


def queue_at(study: RingStudy | None, leg: str, standard: Standard) -> float:
    """Metres of 95th-percentile queue in the worst lane of an entry."""
    return round_up(math.ceil(study.entries[leg].queue - 1e-9) * standard["queue_spacing"], 1) if study else 0.0
