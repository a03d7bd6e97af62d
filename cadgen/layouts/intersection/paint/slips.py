"""The paint of corner islands and their slip lanes."""

from __future__ import annotations

from collections.abc import Iterator

import shapely

from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.kerbs.islands import Island, inside_slip
from cadgen.layouts.intersection.street.ground import slip_crossing
from cadgen.layouts.intersection.surface import Surface
from cadgen.layouts.marks import SHORT_ARROW, Arrow, Crosswalk, Hatching, HoldLine, HoldSymbol, Marking


def island_markings(junction: Junction, surface: Surface, island: Island) -> Iterator[Marking]:
    entry, area = junction.leg(island.entry), island.painted
    if island.kerb:
        yield from _chevrons(junction, island, island.kerb)
    else:
        corner, middle = corners_of(entry, junction.corners)[0], complex(area.centroid.x, area.centroid.y)
        yield Hatching(area, Path.through(corner.kerb.curve.middle, middle).reversed(), False, area)
    if (slip := island.slip) and (crossing := slip_crossing(junction, surface, island)):
        yield Crosswalk(crossing.band, slip.heading((slip.start + slip.end) / 2))
    if slip and junction.slip(entry):
        yield from _on_slip(junction, surface, island, slip)


def _chevrons(junction: Junction, island: Island, kerb: Path) -> Iterator[Hatching]:
    """They point at the traffic where it parts, and away from it where it joins. A line runs round the whole."""
    entry, exit_ = junction.leg(island.entry), junction.leg(island.exit)
    inward, outward = entry.entry.edges[inside_slip(entry)], exit_.exit.edges[-1]
    beside = island.painted.difference(planar.polygon(kerb).buffer(0.4))
    wedges = planar.polygons(beside.buffer(-0.2).buffer(0.2), 0.5)
    for tip in (entry.road.point(inward, island.diverge), exit_.road.point(outward, island.merge)):
        nose = min(kerb.vertices, key=lambda point: abs(point - tip))
        near, spine = planar.spot(tip).buffer(abs(nose - tip)), Path.through(tip, complex(nose))
        yield from (Hatching(part, spine, False) for wedge in wedges for part in planar.polygons(wedge & near, 0.5))
    yield Hatching(shapely.Polygon(), kerb, False, island.painted)


def _on_slip(junction: Junction, surface: Surface, island: Island, slip: Path) -> Iterator[Marking]:
    """Its arrow; and if its traffic waits, its line, with a symbol where there is room for one."""
    entry, standard, control = junction.leg(island.entry), junction.standard, junction.site.control
    centre, half = (slip.start + slip.end) / 2, standard["crosswalk_least_width"] / 2
    tip = centre - half - 1.5
    yield Arrow(slip.point(tip), slip.heading(tip - SHORT_ARROW / 2), "R", SHORT_ARROW, island.slip_width)
    if not (kind := junction.slip_control(entry)):
        return
    at = island.hold
    front, taken_to = at - standard["symbol_setback"], centre + (half if control == "signal" else -half)
    if front - standard["give_way_height"] > taken_to:
        yield HoldSymbol(slip.point(front), slip.heading(front - 1.5), kind)
    across = Path.through(slip.point(at, island.slip_width / 2), slip.point(at, -island.slip_width / 2))
    yield HoldLine(across, kind, surface.driven)
