"""A junction as a street: its crosswalks from kerb to kerb, and the footways that they join."""

from __future__ import annotations

from collections.abc import Iterator

from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.intersection.junction import Junction
from cadgen.layouts.intersection.kerbs.corners import Corner
from cadgen.layouts.intersection.kerbs.islands import Island
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.surface import LONGEST_FLARE, Surface, reach_across
from cadgen.layouts.street.footways import LANDING, Flank, lay_footways
from cadgen.layouts.street.ramps import side_run
from cadgen.layouts.street.street import Crossing, Street

_PAST_ISLAND, _PAST_KERB = 0.6, 5.0
"""A slip lane's crosswalk is cut from a band that reaches so far beyond the lane on each side."""


def street_of(junction: Junction, surface: Surface) -> Street:
    flanks = (flank_of(junction, corner, kerb) for corner, kerb in zip(junction.corners, surface.kerbs, strict=True))
    footways = lay_footways(flanks, surface.outline)
    islands = [island.kerb for island in junction.islands if island.kerb]
    crossings = list(crossings_of(junction, surface))
    return Street(junction.standard, surface.pavement, footways, crossings, islands, surface.cycle_lanes)


def flank_of(junction: Junction, corner: Corner, kerb: Path) -> Flank:
    def past_corner(leg: Leg, sign: int) -> float:
        crossing = junction.mouths[leg.name].crossing
        at = max(corner.reach(leg), crossing[1] + side_run(junction.standard) + LANDING if crossing else 0)
        return kerb.project(leg.road.point(leg.road.side(sign).kerb, at))[0]

    widths = corner.entry.spec.section.footway, corner.exit.spec.section.footway
    return Flank(corner.name, kerb, (past_corner(corner.entry, 1), past_corner(corner.exit, -1)), widths)


def crossings_of(junction: Junction, surface: Surface) -> Iterator[Crossing]:
    yield from filter(None, (leg_crossing(junction, surface, leg) for leg in junction.legs))
    yield from filter(None, (slip_crossing(junction, surface, island) for island in junction.islands))


def leg_crossing(junction: Junction, surface: Surface, leg: Leg) -> Crossing | None:
    """On a street it meets a curving kerb across its whole width. It ends on a corner's island, if it meets one."""
    if (chainages := junction.mouths[leg.name].crossing) is None:
        return None
    (front, back), middle = chainages, sum(chainages) / 2
    ground = surface.outline
    left, right = (reach_across(leg, side, middle, ground, side.kerb(middle)) for side in leg.road.sides)
    for island in junction.islands:
        beyond = LONGEST_FLARE if leg.spec.section.cycle_lane and leg.name in (island.entry, island.exit) else 0.0
        across = planar.line([leg.axis.point(middle, left + beyond), leg.axis.point(middle, right - beyond)])
        if island.kerb and across.intersects(kerb := planar.line(island.kerb)):
            hits = (leg.axis.project(complex(hit))[1] for hit in planar.points_of(across.intersection(kerb)))
            left, right = (edge, right) if (edge := min(hits, key=abs)) > 0 else (left, edge)
    line = Path.through(leg.axis.point(middle, left), leg.axis.point(middle, right))
    if leg.spec.is_street:
        left, right = left + (back - front) / 2, right - (back - front) / 2
    corners = ((front, left), (back, left), (back, right), (front, right))
    band = planar.polygon([leg.axis.point(at, offset) for at, offset in corners]) & ground
    for island in (island for island in junction.islands if island.kerb):
        band -= planar.polygon(island.kerb or ())
    return Crossing(leg.name, _part_at(band, line.middle), line, back - front)


def slip_crossing(junction: Junction, surface: Surface, island: Island) -> Crossing | None:
    """From a raised island to the corner. Only under signals has it one; and then on a street, always."""
    entry, exit_, slip = junction.leg(island.entry), junction.leg(island.exit), island.slip
    if not (slip and island.kerb and junction.site.control == "signal"):
        return None
    if not (junction.slip(entry) and entry.spec.crossed) and not (entry.spec.is_street or exit_.spec.is_street):
        return None
    centre, width = (slip.start + slip.end) / 2, junction.standard["crosswalk_least_width"]
    beside = _PAST_KERB + max(entry.cycle_band(entry.entry), exit_.cycle_band(exit_.exit))
    across = Path.through(
        slip.point(centre, island.slip_width / 2 + _PAST_ISLAND * (1 + entry.spec.is_street)),
        slip.point(centre, -island.slip_width / 2 - beside),
    )
    band = planar.line(across).buffer(width / 2, cap_style="flat") & surface.pavement
    line = max(planar.clip(across, surface.pavement), key=lambda part: part.length)
    return Crossing(f"{island.entry}-{island.exit}", _part_at(band, line.middle), line, width)


def _part_at(area: BaseGeometry, point: complex) -> BaseGeometry:
    return min(planar.polygons(area), key=planar.spot(point).distance, default=area)


def built_ground(junction: Junction, surface: Surface) -> BaseGeometry:
    """All that lies between the kerbs, and the footways."""
    if not any(leg.spec.section.footway for leg in junction.legs):
        return surface.outline
    return surface.outline | street_of(junction, surface).footway_area
