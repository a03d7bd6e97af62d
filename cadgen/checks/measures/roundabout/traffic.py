"""A roundabout's traffic, entry by entry, beside what the other controls would do with it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from cadgen.layouts.intersection.demand import Demand, Stranded
from cadgen.layouts.intersection.legs import major_road
from cadgen.layouts.intersection.sections import build_legs
from cadgen.layouts.roundabout.paint import lane_uses
from cadgen.layouts.roundabout.ring import Arm, Roundabout
from cadgen.layouts.roundabout.routes import passages
from cadgen.solve.roundabout_traffic import RingEntry, RingLeg, ring_entries, ring_outcome
from cadgen.solve.streams import Outcome


@dataclass(frozen=True)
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
    return RingStudy(entries, others | {"roundabout": ring_outcome(entries)}, demand.stranded)


def _named(entry: RingEntry, uses: Sequence[str]) -> RingEntry:
    return replace(entry, lanes=tuple(replace(lane, moves=use) for lane, use in zip(entry.lanes, uses, strict=True)))


def _ring_leg(ring: Roundabout, arm: Arm, flows: Mapping[str, float]) -> RingLeg:
    """A move with several exits goes to the furthest. Each keeps to the lanes whose arrows show it."""
    own = [passage for passage in passages(ring) if passage.entry is arm and passage.move != "U"]
    furthest, uses = {passage.move: passage.exit.leg.name for passage in own}, lane_uses(ring, arm)
    sides = {
        passage.exit.leg.name: "R" if passage.move not in uses[0] else "L" if passage.move not in uses[-1] else "T"
        for passage in own
    }
    loads = {furthest[move]: flow for move, flow in flows.items()}
    return RingLeg(arm.leg.name, loads, arm.leg.entry.lanes, arm.leg.exit.lanes, sides)
