"""The bridge of a diamond, and the hiding of what lies beneath it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import shapely
from shapely import Polygon

from cadgen.geometry import planar
from cadgen.geometry.chain import chained
from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.layouts.interchange.diamond import INNER, Diamond
from cadgen.layouts.interchange.network import Network
from cadgen.layouts.marks import Arrow, Marking, PaintLine
from cadgen.solve.visibility import Obstruction

_SEAM = 1e-4


def deck(network: Network, diamond: Diamond) -> Polygon:
    """The upper road with its parapets, from one abutment to the other."""
    standard, main = network.standard, network.main
    margins = standard["parapet_width"], standard["abutment_setback"]
    across, along = margins if network.site.crossroad.passes == "over" else margins[::-1]
    half = diamond.junctions[0].junction.leg(INNER).entry.kerb(0) + across
    crossroad = planar.line([diamond.centre + run * unit(diamond.heading) for run in (-150, 150)]).buffer(
        half, cap_style="flat"
    )
    mainline = main.band(along, diamond.chainage - 150, diamond.chainage + 150)
    return max(planar.polygons(crossroad.intersection(mainline)), key=lambda part: part.area)


def beneath(features: Iterable[Feature], bridge: Polygon) -> Iterator[Feature]:
    for feature in features:
        if feature.role == "centre":
            yield feature
        elif isinstance(feature.shape, Path):
            yield from (replace(feature, shape=part) for part in planar.clip(feature.shape, bridge, inside=False))
            yield from (Feature(feature.role, part, hidden=True) for part in planar.clip(feature.shape, bridge))
        else:
            yield replace(feature, shape=feature.shape.difference(bridge))
            yield Feature(feature.role, feature.shape.intersection(bridge), hidden=True)


def visible(markings: Iterable[Marking], bridge: Polygon) -> Iterator[Marking]:
    """Lines stop at the bridge, and an arrow that would reach under it is left out."""
    shadow = bridge.buffer(0.3)
    for marking in markings:
        if isinstance(marking, PaintLine):
            yield from (replace(marking, path=part) for part in planar.clip(marking.path, shadow, inside=False))
        elif not (isinstance(marking, Arrow) and shadow.distance(planar.spot(marking.tip)) < marking.length + 1):
            yield marking


def covered(markings: Iterable[Marking], bridge: Polygon) -> Iterator[PaintLine]:
    """The lines that are painted under the bridge, though not drawn."""
    for marking in (marking for marking in markings if isinstance(marking, PaintLine)):
        yield from (replace(marking, path=part) for part in planar.clip(marking.path, bridge))


def joined(features: Sequence[Feature]) -> Iterator[Feature]:
    """With the edges that the ramps and the two junctions share made into single lines, and the pavement into one."""
    for role, hidden in product(("edge", "median"), (False, True)):
        yield from (
            Feature(role, path, hidden)
            for path in chained(f.shape for f in features if (f.role, f.hidden) == (role, hidden))
        )
    paved = [
        shapely.buffer(f.shape, _SEAM, join_style="mitre") for f in features if f.role == "pavement" and not f.hidden
    ]
    yield Feature("pavement", shapely.union_all(paved).buffer(-_SEAM, join_style="mitre"))
    yield from (f for f in features if f.role not in ("edge", "median") and (f.role != "pavement" or f.hidden))


def walls(network: Network, diamond: Diamond) -> list[Obstruction]:
    """What blocks sight at a ramp junction: ramp barriers, and the mainline but for the crossroad's gap."""
    main, ends = network.main, (diamond.chainage - 400, diamond.chainage + 400)
    gap = planar.line([diamond.centre + run * unit(diamond.heading) for run in (-150, 150)])
    gap = gap.buffer(diamond.junctions[0].junction.leg(INNER).entry.kerb(0) + network.standard["parapet_width"])
    edges = (planar.line(main.line(side.kerb, *ends)).difference(gap) for side in main.sides)
    linings = (planar.line(barrier.path) for barrier in network.barriers if barrier.road)
    return [Obstruction("bridge", "", line) for line in (*edges, *linings)]
