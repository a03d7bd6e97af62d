"""Kerb ramps: where a footway or a raised island comes down to a crossing."""

from __future__ import annotations

from collections.abc import Iterator

from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.standards import Standard

_TOUCHES = 0.05
_LEAST_DROP = 1.0
"""A crossing that meets less kerb than this only brushes it."""
_PAST_BACK = 1.5
"""A ramp across a whole footway is cut from a piece that is this many times as deep as the footway is wide."""


@frozen
class KerbRamp:
    """`dropped` is the kerb that is level with the road, and `sides` the slopes that rise from each end of `face`.

    The face slopes up from the kerb; or, if it `is_level`, it is the whole footway, lowered.
    """

    crossing: str
    dropped: Path
    face: BaseGeometry
    sides: tuple[BaseGeometry, ...]
    is_level: bool
    run: float
    """The length of each side, along the kerb."""


def ramp_run(standard: Standard) -> float:
    """The length in which a ramp climbs a kerb."""
    return standard["kerb_height"] * standard["kerb_ramp_run"]


def side_run(standard: Standard) -> float:
    """That of a ramp along a footway. It is gentler, since the road's own grade adds to it."""
    return standard["kerb_height"] * standard["kerb_ramp_run_along"]


def kerb_ramps(
    crossing: str, band: BaseGeometry, kerb: Path, behind: BaseGeometry, width: float, standard: Standard
) -> Iterator[KerbRamp]:
    """Wherever a crossing's `band` meets a kerb. The ground `behind` it, on its right, is `width` wide.

    A footway with no room to pass behind a ramp is lowered across its whole width.
    """
    run = ramp_run(standard)
    is_level = width < run + standard["footway_least_width"] - 1e-6
    depth, run = (_PAST_BACK * width, side_run(standard)) if is_level else (run, run)

    def piece(start: float, end: float, depths: tuple[float, float]) -> BaseGeometry:
        edge = kerb.between(start, end)
        found = planar.polygon(edge, [kerb.point(end, -depths[1]), kerb.point(start, -depths[0])]).buffer(0) & behind
        return max(planar.polygons(found), key=lambda part: part.area, default=found)

    for dropped in planar.clip(kerb, band.buffer(_TOUCHES, join_style="mitre")):
        if dropped.length > _LEAST_DROP:
            start, end, outer = dropped.start + _TOUCHES, dropped.end - _TOUCHES, depth * is_level
            sides = piece(start - run, start, (outer, depth)), piece(end, end + run, (depth, outer))
            yield KerbRamp(crossing, kerb.between(start, end), piece(start, end, (depth, depth)), sides, is_level, run)
