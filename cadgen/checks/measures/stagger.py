"""All that is measured at two staggered tees, and the spacing that each of their needs asks for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.drives import Drive
from cadgen.checks.measures.intersection import MeasuredIntersection, MeasuredJunction, measure_junction
from cadgen.checks.measures.roads import Way, imported_lines, leg_way
from cadgen.checks.measures.site import MeasuredSite, onward_pavement
from cadgen.config.axes import junction_centre
from cadgen.config.design import Design
from cadgen.config.keys.intersection import WIDEST_STAGGER
from cadgen.frozen import frozen
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.demand import queue_length
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.realigned.land import Realigned, realignments
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.route import Landmark
from cadgen.layouts.stagger.link import Claim, for_corners, for_lanes
from cadgen.layouts.stagger.paving import Half, Stagger
from cadgen.layouts.stagger.through import through_leg
from cadgen.layouts.street.street import Street
from cadgen.solve import KMH
from cadgen.standards import Standard
from cadgen.words import say

SPACING_STEP = 5.0
"""A solved spacing is a multiple of so many metres."""


@frozen
class Approach:
    """The link, as it is driven towards one tee. `taken` of the spacing lies within the two mouths."""

    junction: Junction
    inner: str
    taken: float

    @property
    def lane_changes(self) -> int:
        """Crossing traffic joins the major road on one side of its through lanes, and leaves it from the other."""
        return self.junction.leg(self.inner).spec.lanes_in - 1

    @property
    def weave(self) -> float:
        speed = self.junction.leg(self.inner).speed / KMH
        return self.lane_changes * speed * self.junction.standard["stagger_lane_change"]

    @property
    def solid(self) -> float:
        """The length before its mouth in which nobody changes lanes: its solid lines, and any storage."""
        stored = (lane.storage for lane in self.junction.turn_lanes[self.inner])
        return max([self.junction.standard["solid_approach"], *stored])

    @property
    def queue(self) -> float | None:
        """The longest of any of its lanes. None if no flows were given."""
        junction = self.junction
        if (outcome := junction.demand.as_built({})) is None:
            return None
        return max(queue_length(outcome, junction.leg(self.inner), move, junction.standard) for move in "LTR")


def approaches(junctions: Sequence[Junction], inner: Sequence[str]) -> list[Approach]:
    taken = sum(junction.mouths[name].chainage for junction, name in zip(junctions, inner, strict=True))
    return [Approach(junction, name, taken) for junction, name in zip(junctions, inner, strict=True)]


def least_spacing(claims: Sequence[Claim], towards: Sequence[Approach], standard: Standard) -> float:
    """The round spacing that meets every need. A queue that no stagger could hold is left to fail."""
    needs = [standard["stagger_spacing"], for_corners(*claims), for_lanes(*claims)]
    needs += [one.taken + one.solid + one.weave for one in towards if one.lane_changes]
    needs += [need for one in towards if (need := one.taken + (one.queue or 0)) <= WIDEST_STAGGER]
    return min(round_up(max(needs), SPACING_STEP), WIDEST_STAGGER)


@frozen
class MeasuredTee(MeasuredJunction):
    """`paved` is the ground of both tees, with their footways."""

    paved: BaseGeometry = field(default_factory=shapely.Polygon)

    @cached_property
    def realigned(self) -> dict[str, Realigned]:
        """What the other tee paves of the old road is not removed."""
        own, whole = realignments(self.junction, self.surface), realignments(self.junction, self.surface, self.paved)
        return {
            found.leg.name: replace(found, removed=left.removed, old_edges=left.old_edges)
            for found, left in zip(own, whole, strict=True)
        }


@frozen
class MeasuredStagger(MeasuredIntersection):
    """`junction` is only the first of its `junctions`. `enough` is a spacing that meets all the needs seen here."""

    second: MeasuredJunction
    stagger: Stagger
    enough: float
    name: str = ""

    @property
    def junctions(self) -> Sequence[MeasuredJunction]:
        return self.junction, self.second

    @property
    def standard(self) -> Standard:
        return self.junction.standard

    @property
    def street(self) -> Street:
        return self.stagger.street

    @property
    def around(self) -> Neighbourhood:
        return self.site.around

    @property
    def legs(self) -> Sequence[Leg]:
        """Those that lead away, and on which a crosswalk could join two footways."""
        away = (leg for half in self.stagger.halves for leg in (half.outer, half.minor))
        return [leg for leg in away if leg.spec.section.footway or not leg.major]

    @property
    def approaches(self) -> dict[str, Approach]:
        """By the tee that each leads to."""
        halves = self.stagger.halves
        found = approaches([half.junction for half in halves], [half.inner.name for half in halves])
        return {half.tee.name: approach for half, approach in zip(halves, found, strict=True)}


def measure_stagger(
    stagger: Stagger, drives: Sequence[Sequence[Drive]], enough: float, design: Design
) -> MeasuredStagger:
    origin = junction_centre(stagger.crossing.site, design.surroundings.alignments)
    around = Neighbourhood.of(design, origin, stagger.outline)
    first, second = (_measure_tee(stagger, *own, around) for own in zip(stagger.halves, drives, strict=True))
    onward = {
        name: ground
        for half in (stagger.halves if around.known else ())
        for name, ground in onward_pavement(half.layout).items()
        if name != half.inner.name
    }
    site = MeasuredSite(design, around, stagger.pavement, onward=onward)
    lines = list(imported_lines(design, origin, stagger.spacing / 2))
    return MeasuredStagger(first, origin, site, list(_ways(stagger)), lines, second, stagger, enough)


def _measure_tee(stagger: Stagger, half: Half, drives: Sequence[Drive], around: Neighbourhood) -> MeasuredTee:
    """Sight runs past the join, so it is measured on the tee alone."""
    alone, own = measure_junction(half.alone, around), half.layout
    return MeasuredTee(
        own.name, own.junction, own.surface, around, alone.sighted, alone.study, drives, own.grading, stagger.ground
    )


def _ways(stagger: Stagger) -> Iterator[Way]:
    for half, other in stagger.pairs:
        yield _major_way(stagger, half, other)
        way = leg_way(half.junction, half.minor, half.length(half.minor), half.layout.grading)
        yield replace(way, landmarks=(_landmark(half, 0.0), *way.landmarks[1:]))


def _major_way(stagger: Stagger, half: Half, other: Half) -> Way:
    tee = stagger.spacing / 2
    way = leg_way(half.junction, through_leg(stagger, half, other), tee + half.length(half.outer))
    route = replace(way.route, profile=way.levels.profile) if half.layout.grading else way.route
    inside, outside = map(max, other.inner.added, half.outer.added)
    turn_lanes = (inside, outside), half.inner.added
    return replace(way, route=route, landmarks=(_landmark(half, tee),), turn_lanes=turn_lanes)


def _landmark(half: Half, chainage: float) -> Landmark:
    return Landmark(chainage, say("Junction {name}", name=half.tee.name))
