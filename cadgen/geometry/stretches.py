"""The parts of a path along which its curvature is steady."""

from __future__ import annotations

from collections.abc import Iterator

from cadgen.geometry.path import Path


def steady_stretches(path: Path) -> Iterator[tuple[float, float, float]]:
    """The start, end and curvature of each straight and arc; and with no length, of each end of a run of clothoids.

    >>> path = Path.driven(0j, 0, [(50, 0, 0), (20, 0, 0.01), (20, 0.01, 0)])
    >>> list(steady_stretches(path))
    [(0.0, 50.0, 0), (70.0, 70.0, 0.01), (90.0, 90.0, 0.0)]
    """
    for at, before, element in zip(path.joints, (None, *path.elements), path.elements, strict=False):
        if not element.sharpness:
            yield at, at + element.length, element.curvature
        elif before is None or before.sharpness * element.sharpness < 0:
            yield at, at, element.curvature
    if path.elements[-1].sharpness:
        yield path.end, path.end, path.elements[-1].end_curvature
