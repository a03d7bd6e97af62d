"""Where ramps meet the crossroad: a plain junction or a roundabout, as the rest of an interchange sees either."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry.shift import shifted
from cadgen.layouts.features import Feature
from cadgen.layouts.intersection import JunctionLayout
from cadgen.layouts.intersection.legs import Leg, leg_named
from cadgen.layouts.intersection.paint import mark_junction
from cadgen.layouts.intersection.surface import surface_features
from cadgen.layouts.marks import Marking
from cadgen.layouts.roundabout.paint import mark_roundabout
from cadgen.layouts.roundabout.surface import Paving

OUTER, INNER = "X", "Y"
"""The crossroad's legs at each junction: away from the mainline, and towards it."""


@frozen
class PlainMeeting:
    layout: JunctionLayout

    @property
    def name(self) -> str:
        return self.layout.name

    @property
    def centre(self) -> complex:
        return self.layout.junction.centre

    @property
    def legs(self) -> Sequence[Leg]:
        return self.layout.junction.legs

    @property
    def lengths(self) -> Mapping[str, float]:
        return self.layout.surface.lengths

    @property
    def outline(self) -> BaseGeometry:
        return self.layout.surface.outline

    @property
    def pavement(self) -> BaseGeometry:
        return self.layout.surface.pavement

    def features(self) -> Iterator[Feature]:
        return surface_features(self.layout.junction, self.layout.surface, self.layout.street)

    def markings(self) -> Iterable[Marking]:
        return mark_junction(self.layout.junction, self.layout.surface)


@frozen
class RingMeeting:
    """Its `paving` and its legs lie round the origin, as every roundabout's do. The rest is moved to its `centre`."""

    name: str
    centre: complex
    paving: Paving

    @property
    def legs(self) -> Sequence[Leg]:
        return list(self.paving.ring.whole_legs.values())

    @property
    def lengths(self) -> Mapping[str, float]:
        return self.paving.lengths

    @cached_property
    def outline(self) -> BaseGeometry:
        return shifted(self.paving.outline, self.centre)

    @cached_property
    def pavement(self) -> BaseGeometry:
        return shifted(self.paving.pavement, self.centre)

    def features(self) -> Iterator[Feature]:
        return (shifted(feature, self.centre) for feature in self.paving.features())

    def markings(self) -> Iterable[Marking]:
        return (shifted(marking, self.centre) for marking in mark_roundabout(self.paving))


Meeting = PlainMeeting | RingMeeting


def crossroad_ground(meeting: Meeting) -> BaseGeometry:
    """Along its two legs of the crossroad, from the back of one footway to the back of the other."""
    legs = (leg_of(meeting, name) for name in (OUTER, INNER))
    ground = shapely.union_all([leg.road.band(leg.spec.section.footway, 0, meeting.lengths[leg.name]) for leg in legs])
    return shifted(ground, meeting.centre) if isinstance(meeting, RingMeeting) else ground


def leg_of(meeting: Meeting, name: str) -> Leg:
    return leg_named(meeting.legs, name)
