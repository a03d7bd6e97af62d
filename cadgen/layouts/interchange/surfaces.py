"""An interchange's pavements, edges and markings, with what lies under its bridge set apart."""

from __future__ import annotations

from collections.abc import Iterator

import shapely
from shapely import Polygon

from cadgen.geometry.chain import chained
from cadgen.geometry.offset import trace
from cadgen.layouts.features import Feature, earth_shoulder
from cadgen.layouts.interchange import bridge
from cadgen.layouts.interchange.markings import mark_network
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.intersection.paint import mark_junction
from cadgen.layouts.intersection.surface import surface_features
from cadgen.layouts.marks import Marking


def _earth_shoulders(network: Network) -> Iterator[Feature]:
    if width := max(network.surfacing(name).drawn_earth for name in network.levels):
        paved = shapely.union_all(network.pavements)
        for verge in network.verges:
            yield from earth_shoulder(verge.kerb, (verge.sign * width, verge.sign * width), paved)


def lay_surfaces(network: Network, deck: Polygon | None) -> tuple[list[Feature], list[Marking], list[Marking]]:
    """The features, the markings that are seen, and those under the bridge."""
    main = network.main
    mainline = [
        *(Feature("pavement", area) for area in network.pavements),
        *(Feature("edge", verge.kerb) for verge in network.verges),
        *_earth_shoulders(network),
        *(Feature("median", trace(main.axis, side.median)) for side in main.sides),
        *(Feature("barrier", path) for path in chained(barrier.path for barrier in network.barriers)),
        *(
            Feature("centre", trace(axis))
            for axis in (network.route.path, *(r.route.path.between(*r.span) for r in network.ramps))
        ),
    ]
    markings = list(mark_network(network))
    if network.diamond is None or deck is None:
        return mainline, markings, []
    meetings = network.diamond.junctions
    crossroad = [feature for m in meetings for feature in surface_features(m.junction, m.surface)]
    paint = [marking for m in meetings for marking in mark_junction(m.junction, m.surface)]
    if network.site.crossroad.passes == "over":
        features, upper, lower = [*bridge.beneath(mainline, deck), *crossroad], paint, markings
    else:
        features, upper, lower = [*mainline, *bridge.beneath(crossroad, deck)], markings, paint
    return (
        [*bridge.joined(features), Feature("bridge", deck.exterior)],
        [*upper, *bridge.visible(lower, deck)],
        [*bridge.covered(lower, deck)],
    )
