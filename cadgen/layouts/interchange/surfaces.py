"""An interchange's pavements, edges and markings, with what lies under its bridges set apart."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.chain import chained
from cadgen.geometry.offset import trace
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature, earth_shoulder, welded
from cadgen.layouts.interchange.bridge import decks
from cadgen.layouts.interchange.markings import mark_road
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.interchange.roadway import Roadway
from cadgen.layouts.interchange.street import separator_ground, separator_kerbs
from cadgen.layouts.marks import Arrow, Crosswalk, CycleSymbol, Hatching, Marking, PaintLine

_CHAINED = ("edge", "median", "barrier", "separator", "footway_edge")
_WELDED = ("pavement", "footway", "cycle")
_PAINT_GAP = 0.3
"""Metres short of a deck at which the paint beneath it stops being drawn."""
_SAME_END = 0.02


def lay_surfaces(network: Network) -> tuple[list[Feature], list[Marking], list[Marking]]:
    """The features, the markings that are seen, and those under a bridge."""
    features, seen, hidden = list[Feature](), list[Marking](), list[Marking]()
    for way in network.roads.values():
        own, paint = _road(network, way) if way.name in network.edges else _junctions(network)
        above = network.above(way.name)
        features += own if above.is_empty else beneath(own, above)
        seen += paint if above.is_empty else visible(paint, above)
        hidden += covered(paint, above)
    bridges = [Feature("bridge", deck.exterior) for deck in decks(network.crossings)]
    return [*_joined(features), *_earth_steps(network, features), *bridges], seen, hidden


def _road(network: Network, way: Roadway) -> tuple[list[Feature], list[Marking]]:
    edges, road = network.edges[way.name], way.road
    plaza = network.plaza_on(way.name)
    islands = list(plaza.islands(road)) if plaza else []
    unpaved = shapely.union_all([*map(planar.polygon, islands), separator_ground(way)])
    features = [
        *(Feature("pavement", area if unpaved.is_empty else area.difference(unpaved)) for area in edges.pavements),
        *(Feature("edge", verge.kerb) for verge in edges.verges),
        *(Feature("median", trace(road.axis, side.median)) for side in road.sides if way.section.median),
        *(Feature("island", island) for island in islands),
        *(Feature("barrier", barrier.path) for barrier in edges.barriers),
        *(Feature("separator", kerb) for kerbs in separator_kerbs(way) for kerb in kerbs),
        *(network.street.features() if way is network.mainline else ()),
        Feature("centre", trace(way.route.path.between(*way.span))),
    ]
    if width := _drawn_earth(network, way):
        paved = planar.union(area for name, area in network.built.items() if not _crosses(network, way, name))
        for verge in edges.verges:
            features += earth_shoulder(verge.kerb, (verge.sign * width, verge.sign * width), paved)
    return features, list(mark_road(network, way))


def _drawn_earth(network: Network, way: Roadway) -> float:
    """An edge runs on from road to road, so an earth shoulder that is asked for on one is drawn on all."""
    is_asked = any(other.surfacing.drawn_earth for other in network.roads.values())
    return way.surfacing.earth if is_asked and not way.section.footway else 0.0


def _earth_steps(network: Network, features: Sequence[Feature]) -> Iterator[Feature]:
    """Where one road's edge runs on as another's, the line from the back of one earth shoulder to that of the other."""
    ends = [
        (verge.kerb.point(at), verge.kerb.point(at, verge.sign * width))
        for name, edges in network.edges.items()
        if (width := _drawn_earth(network, network.roads[name]))
        for verge in edges.verges
        for at in (verge.kerb.start, verge.kerb.end)
    ]
    lines = (one.shape for one in features if one.role == "shoulder" and isinstance(one.shape, Path))
    drawn = [end for line in lines for end in (line.first, line.last)]
    loose = [(kerb, back) for kerb, back in ends if any(abs(back - end) < _SAME_END for end in drawn)]
    for (kerb, back), (other_kerb, other_back) in combinations(loose, 2):
        if abs(kerb - other_kerb) < _SAME_END < abs(back - other_back):
            yield Feature("shoulder", Path.through(back, other_back))


def _crosses(network: Network, way: Roadway, name: str) -> bool:
    return any({one.upper.name, one.lower.name} == {way.name, name} for one in network.crossings)


def _junctions(network: Network) -> tuple[list[Feature], list[Marking]]:
    features = [feature for meeting in network.meetings for feature in meeting.features()]
    return features, [marking for meeting in network.meetings for marking in meeting.markings()]


def beneath(features: Iterable[Feature], bridge: BaseGeometry) -> Iterator[Feature]:
    for feature in features:
        if feature.role == "centre":
            yield feature
        elif isinstance(feature.shape, Path):
            yield from (replace(feature, shape=part) for part in planar.clip(feature.shape, bridge, inside=False))
            yield from (Feature(feature.role, part, hidden=True) for part in planar.clip(feature.shape, bridge))
        else:
            yield replace(feature, shape=feature.shape.difference(bridge))
            yield Feature(feature.role, feature.shape.intersection(bridge), hidden=True)


def visible(markings: Iterable[Marking], bridge: BaseGeometry) -> Iterator[Marking]:
    """Lines stop at the bridge, and an arrow or a cycle symbol that would reach under it is left out."""
    shadow = bridge.buffer(_PAINT_GAP)
    for marking in markings:
        if isinstance(marking, PaintLine):
            yield from (replace(marking, path=part) for part in planar.clip(marking.path, shadow, inside=False))
        elif isinstance(marking, Hatching | Crosswalk):
            yield replace(marking, area=marking.area.difference(shadow))
        elif isinstance(marking, CycleSymbol):
            yield from [] if shadow.dwithin(planar.spot(marking.at), marking.width) else [marking]
        elif not (isinstance(marking, Arrow) and shadow.distance(planar.spot(marking.tip)) < marking.length + 1):
            yield marking


def covered(markings: Iterable[Marking], bridge: BaseGeometry) -> Iterator[Marking]:
    """The lines and hatching that are painted under the bridge, though not drawn."""
    for marking in markings:
        if isinstance(marking, PaintLine):
            yield from (replace(marking, path=part) for part in planar.clip(marking.path, bridge))
        elif isinstance(marking, Hatching) and marking.area.intersects(bridge):
            yield replace(marking, area=marking.area.intersection(bridge))


def _joined(features: Sequence[Feature]) -> Iterator[Feature]:
    """With the edges that run on from road to road made into single lines, and each kind of ground into one."""
    lines = [f for f in features if _is_chained(f)]
    for role, hidden in product(_CHAINED, (False, True)):
        yield from (
            Feature(role, path, hidden)
            for path in chained(f.shape for f in lines if (f.role, f.hidden) == (role, hidden))
        )
    for role in _WELDED:
        if areas := [f.shape for f in features if f.role == role and not f.hidden and not isinstance(f.shape, Path)]:
            yield Feature(role, welded(areas))
    yield from (f for f in features if not _is_chained(f) and (f.role not in _WELDED or f.hidden))


def _is_chained(feature: Feature) -> bool:
    return feature.role in _CHAINED and isinstance(feature.shape, Path)
