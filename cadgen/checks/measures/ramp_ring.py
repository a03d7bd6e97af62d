"""A roundabout of an interchange. It is measured as one alone is, among the bridge and the barriers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.checks.measures.roundabout.sight import Seen
from cadgen.checks.measures.site import MeasuredSite
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.shift import shifted
from cadgen.layouts.interchange.meetings import INNER, RingMeeting, leg_of
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import CROSSROAD
from cadgen.layouts.obstacles import Neighbourhood
from cadgen.layouts.roundabout.surface import Paving
from cadgen.solve.visibility import Obstruction
from cadgen.words import say


@frozen
class MeasuredRampRing(MeasuredRoundabout):
    """`beside` and `walls` are in the network's coordinates. All that is measured lies round the ring's own centre."""

    _: KW_ONLY
    network: Network
    meeting: RingMeeting
    beside: Neighbourhood
    walls: Sequence[Obstruction]

    @staticmethod
    def of(
        network: Network, meeting: RingMeeting, around: Neighbourhood, walls: Sequence[Obstruction]
    ) -> MeasuredRampRing:
        """The other car is seen at the height that holds at a ramp's junction."""
        usual, low = network.standard.entries, network.standard.entries["ramp_car_height"]
        ring = replace(meeting.paving.ring, standard=replace(network.standard, entries={**usual, "car_height": low}))
        return MeasuredRampRing(
            ring, network.design, meeting.name, network=network, meeting=meeting, beside=around, walls=walls
        )

    @cached_property
    def origin(self) -> complex:
        return self.network.origin + self.meeting.centre

    @cached_property
    def paving(self) -> Paving:
        return replace(self.meeting.paving, ring=self.ring)

    @cached_property
    def site(self) -> MeasuredSite:
        return MeasuredSite(self.design, shifted(self.beside, -self.meeting.centre), self.paving.pavement)

    @cached_property
    def past_walls(self) -> list[Seen]:
        """What the bridge and the barriers leave of each entering driver's views, in plan."""
        walls, found = shifted(shapely.union_all([wall.line for wall in self.walls]), -self.meeting.centre), []
        for look in (look for look in self.looks if look.kind != "ring"):
            along, points = look.track
            lines = shapely.linestrings(planar.pairs(np.stack([np.full(len(points), look.eye), points], axis=1)))
            if len(hidden := np.flatnonzero(shapely.intersects(walls, lines))):
                available, lost = float(along[max(hidden[0] - 1, 0)]), complex(points[hidden[0]])
                found.append(Seen(look, available, say("barrier or bridge"), lost))
            else:
                found.append(Seen(look, look.run.length))
        return found

    @cached_property
    def to_bridge(self) -> float | None:
        """Along the crossroad, from the centre to the nearest corner of a deck. None if no deck meets the crossroad."""
        decks: list[BaseGeometry] = [
            crossing.deck
            for crossing in self.network.crossings
            if CROSSROAD in (crossing.upper.name, crossing.lower.name)
        ]
        corners = planar.points_of(shapely.union_all(decks).simplify(0.05)) - self.meeting.centre
        return min(map(leg_of(self.meeting, INNER).road.chainage, corners.tolist()), default=None)
