"""The mainline: its alignment, and its cross-section with any widening."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cadgen.config.design import Design
from cadgen.config.keys.common import Section
from cadgen.config.keys.interchange import LONGEST_ROAD, InterchangeKeys, MainlineKeys
from cadgen.config.keys.site import AlignmentKeys, profile_of
from cadgen.config.site.chainages import road_letters
from cadgen.errors import Key, dotted, refuse
from cadgen.geometry import planar
from cadgen.geometry.chainage import place_of
from cadgen.geometry.element import heading_of, unit
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.profile import GroundLine
from cadgen.geometry.traverse import DoesNotFit, Vertex, fit_traverse, least_radius
from cadgen.layouts.road import Road, Side, line_outset
from cadgen.layouts.route import Route
from cadgen.standards import Standard

SIGNS = {"forward": -1, "reverse": 1}
"""The side of the axis on which each carriageway lies."""
_MOST_TURN = math.radians(300)


@dataclass(frozen=True)
class Widening:
    """More marginal strip or shoulder on one side of the mainline (`road` is "") or of a ramp, tapered at each end."""

    road: str
    sign: int
    part: str
    width: float
    start: float
    end: float
    taper_in: float
    taper_out: float

    @property
    def offset(self) -> Offset:
        grown = Offset.growing(self.width, self.start - self.taper_in, self.start)
        return grown - Offset.growing(self.width, self.end, self.end + self.taper_out)


def widened(widenings: Sequence[Widening], road: str, sign: int, part: str) -> Offset:
    """Signed, like the side that it widens."""
    return sum((w.offset * sign for w in widenings if (w.road, w.sign, w.part) == (road, sign, part)), Offset())


def mainline_route(site: InterchangeKeys, design: Design, radius: float | None, length: float) -> tuple[Route, complex]:
    """The alignment near the origin, and the true position of that origin."""
    keys, placing, letters = site.mainline, site.site, road_letters(site)
    if imported := design.surroundings.alignments.get(("mainline",)):
        if not 50 <= imported.path.length <= LONGEST_ROAD:
            problem = (
                f'"{imported.name}" is {imported.path.length:.0f} m long, outside the limits of 50 to {LONGEST_ROAD} m'
            )
            raise refuse(f"{problem}; export another piece of it", "mainline", "landxml")
        origin = _local_origin(imported.path.first)
        route = Route(imported.path.moved(1, -origin), "", imported.equations, imported.profile, letters)
        return with_profile(route, keys, ("mainline",), imported.ground), origin
    path, origin = _from_points(keys) if keys.points else (_one_curve(keys, radius, length), 0j)
    start = origin + path.first if placing.north is None else complex(placing.east or 0, placing.north)
    turn = 1 if placing.bearing is None else unit(heading_of(placing.bearing) - path.heading(0))
    origin = _local_origin(start)
    placed = Path(path.moved(turn, start - origin - path.first * turn).elements, float(placing.chainage or 0))
    return with_profile(Route(placed, letters=letters), keys, ("mainline",)), origin


def place(route: Route, value: float, key: Key) -> float:
    """The unbroken chainage of one that a user typed."""
    if (found := place_of(value, route.equations)) is None:
        raise refuse(f"{dotted(key)} = {value:.10g} is skipped or repeated by a station equation; move it clear", *key)
    return found


def with_profile(route: Route, keys: AlignmentKeys, where: Key, ground: GroundLine = ()) -> Route:
    if not keys.profile:
        return route
    chainages = [
        place(route, point.chainage, (*where, "profile", i, "chainage")) for i, point in enumerate(keys.profile)
    ]
    if chainages[-1] <= route.path.start or chainages[0] >= route.path.end:
        road = f"{route.label(route.path.start)} to {route.label(route.path.end)}"
        raise refuse(f"{dotted(where)}.profile lies wholly off the road; give chainages from {road}", *where, "profile")
    return replace(route, profile=replace(profile_of(keys.profile, chainages, (*where, "profile")), ground=ground))


def _one_curve(keys: MainlineKeys, radius: float | None, length: float) -> Path:
    bend = (-1 if keys.turn == "right" else 1) / radius if radius else 0.0
    spiral = keys.spiral if radius else 0.0
    if 2 * spiral > length:
        raise refuse(f"two spirals of {spiral:g} m do not fit in {length:g} m; shorten them", "mainline", "spiral")
    if abs(bend) * (length - spiral) > _MOST_TURN:
        problem = f"{length:g} m at a radius of {radius:g} m would run round into itself"
        raise refuse(f"{problem}; keep mainline.length to {_MOST_TURN / abs(bend):.0f} m", "mainline", "length")
    return Path.driven(0j, 0, [(spiral, 0, bend), (length - 2 * spiral, bend, bend), (spiral, bend, 0)])


def _local_origin(point: complex) -> complex:
    """A round point near survey coordinates, about which geometry keeps its precision."""
    return complex(round(point.real, -4), round(point.imag, -4)) if abs(point) > 2e4 else 0j


def _from_points(keys: MainlineKeys) -> tuple[Path, complex]:
    origin = _local_origin(complex(keys.points[0].east, keys.points[0].north))
    vertices = [
        Vertex(
            complex(point.east, point.north) - origin,
            point.radius or 0,
            point.spiral if point.spiral_in is None else point.spiral_in,
            point.spiral if point.spiral_out is None else point.spiral_out,
        )
        for point in keys.points
    ]
    try:
        path = fit_traverse(vertices)
    except DoesNotFit as error:
        raise refuse(f"mainline.points[{error.index + 1}] {error}", "mainline", "points", error.index) from None
    if not 50 <= path.length <= LONGEST_ROAD:
        problem = f"mainline.points make a road of {path.length:.0f} m, outside the limits of 50 to {LONGEST_ROAD} m"
        raise refuse(f"{problem}; check them for a slipped digit", "mainline", "points")
    if not planar.line(path).is_simple:
        raise refuse("mainline.points make a road that crosses itself; check their order", "mainline", "points")
    return path, origin


def mainline_road(axis: Path, section: Section, lanes: int, widenings: Sequence[Widening], standard: Standard) -> Road:
    half = section.reserve / 2 + lanes * section.lane_width + section.shoulder
    if least_radius(axis) < half + 2:
        problem = f"the mainline is {half:g} m wide each side, too wide for its curve of {least_radius(axis):.1f} m"
        raise refuse(f"{problem}; ease the curve or narrow the road", "mainline")
    sides = []
    for sign in (1, -1):
        inner = widened(widenings, "", sign, "strip") + sign * section.reserve / 2
        edges = tuple(inner + sign * lane * section.lane_width for lane in range(lanes + 1))
        edge_line = edges[-1] + sign * line_outset(section.shoulder, standard["line_width"])
        kerb = edges[-1] + widened(widenings, "", sign, "shoulder") + sign * section.shoulder
        sides.append(Side(sign, Offset(sign * section.median / 2), edges, edge_line, kerb))
    return Road(axis, sides[0], sides[1])
