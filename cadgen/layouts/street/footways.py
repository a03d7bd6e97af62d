"""The footway behind one kerb, from the far end of one road round a corner to the far end of the next."""

from __future__ import annotations

from collections.abc import Iterable

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.offset import Offset, trace_inside
from cadgen.geometry.path import Path

LANDING = 1.0
"""A footway that stops at a crosswalk runs so far past its kerb ramp."""
_TAPER_RATE = 5.0
"""Metres over which a footway gains or loses a metre of width."""


@frozen
class Flank:
    """A kerb with the pavement on its left. Its corner, with the crossings there, lies between chainages `corner`.

    `widths` are those of the footways on its first road and on its second; 0 for none.
    """

    name: str
    kerb: Path
    corner: tuple[float, float]
    widths: tuple[float, float]
    linking: float = 0.0
    """The width of a footway round the corner alone, if neither road has one."""


@frozen
class Footway:
    """`kerb` is the part of its flank's that it lies behind, and `back` its other edge."""

    name: str
    kerb: Path
    back: Path
    area: BaseGeometry
    ends: tuple[Path, ...] = ()
    """The edges across it, where it stops because the next road has none."""

    def behind(self, point: complex) -> complex:
        """The place on its back edge that lies behind one on its kerb."""
        return self.back.point(min(max(self.back.project(point)[0], self.back.start), self.back.end))


def lay_footways(flanks: Iterable[Flank], paved: BaseGeometry) -> list[Footway]:
    """Behind each flank that has one. They keep off `paved`, which is all that lies between the kerbs."""
    return [footway for flank in flanks if (footway := _behind(flank, paved))]


def _behind(flank: Flank, paved: BaseGeometry) -> Footway | None:
    """The wider footway goes round the corner. It then tapers to the other, or stops if there is none."""
    (first, last), (start, end), whole = flank.widths, flank.corner, flank.kerb
    if not (first or last or flank.linking):
        return None
    kerb = whole.between(whole.start if first else max(start, whole.start), whole.end if last else min(end, whole.end))
    width, run = Offset(first or last or flank.linking), _TAPER_RATE * abs(last - first)
    if first and last:
        width += Offset.growing(last - first, *((end, end + run) if last < first else (start - run, start)), ease=0.1)
    back = trace_inside(kerb, width * -1)
    area = shapely.make_valid(planar.polygon(kerb, back.reversed()), method="structure", keep_collapsed=False) - paved
    stops = [(kerb.first, back.first)] * (not first) + [(kerb.last, back.last)] * (not last)
    return Footway(
        flank.name, kerb, back, shapely.union_all(planar.polygons(area, 0.01)), tuple(Path.through(*e) for e in stops)
    )
