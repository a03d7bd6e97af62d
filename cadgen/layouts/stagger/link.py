"""Two tees shaped so that they meet.

The through lanes keep one place from tee to tee, with room between them for the widest left-turn lane of either. Each
tee's own lanes end before the join, where the two have the same section.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.offset import Offset, Taper
from cadgen.layouts.intersection.choices import Choices
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.sections import build_legs
from cadgen.layouts.intersection.shaping import shape_junction
from cadgen.layouts.intersection.street.crossings import with_crossings
from cadgen.layouts.road import Road, Side
from cadgen.layouts.stagger.tees import Tee
from cadgen.layouts.street.ramps import side_run
from cadgen.standards import Standard

_SAME_WIDTH = 1e-6
_LEAST_SEPARATOR = 5.0
"""No shorter island parts a cycle lane from the traffic between the tees."""


def central_width(tees: Sequence[Tee], standard: Standard) -> float:
    """Between the opposing through lanes, at whichever tee needs more.

    To open a leg so far may make its crosswalk long enough for a refuge, which opens it further.
    """
    first = max(_central(leg) for tee in tees for leg in _majors(tee, standard, {}))
    return max(_central(leg) for tee in tees for leg in _majors(tee, standard, _opened(tee, first, standard)))


def _majors(tee: Tee, standard: Standard, throats: Mapping[str, float]) -> list[Leg]:
    legs = build_legs(with_crossings(tee.legs, tee.site.control), standard, choices=Choices(throats=throats))
    return [leg for leg in legs if leg.major]


def _opened(tee: Tee, central: float, standard: Standard) -> dict[str, float]:
    """By major leg, the throat that brings it to the `central` width."""
    return {
        leg.name: central - (leg.entry.edges[leg.added[0]] - leg.entry.edges[0])(0)
        for leg in _majors(tee, standard, {})
        if central > _central(leg) + _SAME_WIDTH
    }


def _central(leg: Leg) -> float:
    return (leg.entry.edges[leg.added[0]] - leg.exit.edges[0])(0)


def shape_tee(tee: Tee, central: float, standard: Standard, choices: Choices) -> Junction:
    """The major road's lanes are shared with the other tee, so no choice of this one widens them."""
    own, opened = tee.minor.name, _opened(tee, central, standard)
    throats, lanes = ({own: sizes[own]} if own in sizes else {} for sizes in (choices.throats, choices.lanes))
    junction = shape_junction(tee.legs, tee.site, standard, replace(choices, throats=throats | opened, lanes=lanes))
    return junction.on_legs([_unshifted(leg) if leg.name == tee.inner.name else leg for leg in junction.legs])


def _unshifted(leg: Leg) -> Leg:
    """With its through lanes kept as far apart as they are at the junction."""
    shifts = leg.exit.edges[0].tapers

    def held(side: Side) -> Side:
        own = [replace(taper, rise=-side.sign * taper.rise) for taper in shifts]
        edges = tuple(_without(edge, own) for edge in side.edges)
        median, edge_line, kerb = (_without(line, own) for line in (side.median, side.edge_line, side.kerb))
        return replace(side, median=median, edges=edges, edge_line=edge_line, kerb=kerb)

    return replace(leg, road=Road(leg.axis, held(leg.entry), held(leg.exit)))


def _without(offset: Offset, tapers: Sequence[Taper]) -> Offset:
    kept = list(offset.tapers)
    for taper in tapers:
        kept.remove(taper)
    return Offset(offset.base, tuple(kept))


@frozen
class Claim:
    """How far from its centre each part of a tee reaches along the link."""

    mouth: float
    """Or the back of its crosswalk, if that is further out."""
    corner: float
    """With the noses of the median and the separators, and any crosswalk with its refuge and kerb ramps."""
    arrows: float
    lanes: float
    """The end of the tapers of any lanes that it adds; 0 if it adds none."""

    @staticmethod
    def of(junction: Junction, inner: str) -> Claim:
        leg, mouth = junction.leg(inner), junction.mouths[inner]
        returns = [corner.reach(leg) for corner in corners_of(leg, junction.corners) if corner.radius]
        across = leg.median_width(mouth.nose) if leg.spec.section.median else _central(leg)
        nose = (mouth.nose if leg.spec.section.median else mouth.chainage) + across / 2
        arrows = junction.arrow_rows(leg)[0] + junction.standard.at("arrow_length", leg.speed)
        return Claim(
            junction.clear_of_crossing(leg), max(nose, *returns, *_street_reaches(junction, leg)), arrows, leg.taper_end
        )

    @property
    def whole(self) -> float:
        return max(self.corner, self.lanes)


def _street_reaches(junction: Junction, leg: Leg) -> Iterator[float]:
    if crossing := junction.mouths[leg.name].crossing:
        yield crossing[1] + side_run(junction.standard) * leg.spec.is_street
    if refuge := junction.refuges.get(leg.name):
        yield refuge.tail
    half = max(_LEAST_SEPARATOR, 2 * leg.spec.section.separator) / 2
    yield from (own.nose + half for own in junction.separators if own.leg.name == leg.name)


def for_corners(one: Claim, other: Claim) -> float:
    """The spacing that keeps two tees' corners apart, and each one's first arrows out of the other's mouth."""
    return max(one.corner + other.corner, one.arrows + other.mouth, other.arrows + one.mouth)


def for_lanes(one: Claim, other: Claim) -> float:
    """The spacing that holds their added lanes end to end; 0 if they add none."""
    return one.whole + other.whole if one.lanes or other.lanes else 0.0


def join_of(one: Claim, other: Claim, spacing: float) -> float:
    """From the first tee: the middle of what neither claims. Where their claims overlap, each gives up its share."""
    spare = spacing - one.whole - other.whole
    return one.whole + spare / 2 if spare >= 0 else spacing * one.whole / (one.whole + other.whole)
