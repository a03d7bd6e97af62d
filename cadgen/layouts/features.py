"""The lines and areas of a layout, each with what it is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path

_SEAM = 1e-4


@frozen
class Feature:
    """A line or an area. `role` says what it is; `drawing.layers.ROLES` lists the roles."""

    role: str
    shape: Path | BaseGeometry
    hidden: bool = False
    """It lies under a bridge."""


def welded(areas: Iterable[BaseGeometry], seam: float = _SEAM) -> BaseGeometry:
    """As one, without the seams where they meet end to end."""
    grown = [area.buffer(seam, join_style="mitre") for area in areas]
    return shapely.union_all(grown).buffer(-seam, join_style="mitre")


def without_slivers(area: BaseGeometry, width: float) -> BaseGeometry:
    """Without the parts that are narrower than `width`."""
    return area.buffer(-width / 2).buffer(width / 2, join_style="mitre")


def earth_shoulder(
    kerb: Path, widths: tuple[float, float], pavement: BaseGeometry, footways: BaseGeometry | None = None
) -> Iterator[Feature]:
    """Its outer edge beside a kerb. `widths` are at the kerb's two ends, positive to its left."""
    if not any(widths):
        return
    third = kerb.length / 3
    offset = Offset.growing(widths[1] - widths[0], kerb.start + third, kerb.end - third) + widths[0]
    # Round a nose or a sharp corner the edge would cross itself, and stops where the two shoulders meet.
    taken = pavement.buffer(min(map(abs, widths)) - 0.01)
    taken = taken if footways is None or footways.is_empty else taken | footways
    yield from (Feature("shoulder", part) for part in planar.clip(trace(kerb, offset), taken, inside=False))
