"""The mainline: its alignment, and its cross-section with any widening."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from cadgen.config.common import Section
from cadgen.config.interchange import LONGEST_ROAD, MainlineKeys
from cadgen.errors import refuse
from cadgen.geometry import planar
from cadgen.geometry.offset import Offset
from cadgen.geometry.path import Path
from cadgen.geometry.traverse import DoesNotFit, Vertex, fit_traverse
from cadgen.layouts.road import Road, Side, line_outset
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


def mainline_path(keys: MainlineKeys, radius: float | None, length: float) -> tuple[Path, complex]:
    """The alignment near the origin, and the true position of that origin."""
    start = keys.start_chainage or 0.0
    if keys.points:
        path, origin = _from_points(keys)
        return Path(path.elements, start), origin
    bend = (-1 if keys.turn == "right" else 1) / radius if radius else 0.0
    spiral = keys.spiral if radius else 0.0
    if 2 * spiral > length:
        raise refuse(f"two spirals of {spiral:g} m do not fit in {length:g} m; shorten them", "mainline", "spiral")
    if abs(bend) * (length - spiral) > _MOST_TURN:
        problem = f"{length:g} m at a radius of {radius:g} m would run round into itself"
        raise refuse(f"{problem}; keep mainline.length to {_MOST_TURN / abs(bend):.0f} m", "mainline", "length")
    runs = [(spiral, 0, bend), (length - 2 * spiral, bend, bend), (spiral, bend, 0)]
    return Path(Path.driven(0j, 0, runs).elements, start), 0j


def local_origin(point: complex) -> complex:
    """A round point near survey coordinates, about which geometry keeps its precision."""
    return complex(round(point.real, -4), round(point.imag, -4)) if abs(point) > 2e4 else 0j


def _from_points(keys: MainlineKeys) -> tuple[Path, complex]:
    origin = local_origin(complex(keys.points[0].east, keys.points[0].north))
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
    sides = []
    for sign in (1, -1):
        inner = widened(widenings, "", sign, "strip") + sign * section.reserve / 2
        edges = tuple(inner + sign * lane * section.lane_width for lane in range(lanes + 1))
        edge_line = edges[-1] + sign * line_outset(section.shoulder, standard["line_width"])
        kerb = edges[-1] + widened(widenings, "", sign, "shoulder") + sign * section.shoulder
        sides.append(Side(sign, Offset(sign * section.median / 2), edges, edge_line, kerb))
    return Road(axis, sides[0], sides[1])
