"""How a path bends: its curves, their transitions and radii, and where its curvature is steady."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path

_SAME_CURVATURE = 1e-6
_JUMP = 0.02
"""The share by which the curvature must change at a joint for one curve to end there and another to begin."""


def curves_of(path: Path) -> Iterator[Path]:
    """Each run of bending elements between two places where the path is straight or its curvature jumps."""
    run: list[Element] = []
    start = path.start
    for joint, element in zip(path.joints, path.elements, strict=False):
        bends = max(abs(element.curvature), abs(element.end_curvature)) > 1e-12
        if run and (
            abs(element.curvature) < 1e-9
            or abs(element.curvature - run[-1].end_curvature) > _JUMP * abs(element.curvature)
        ):
            yield Path(tuple(run), start)
            run = []
        if bends:
            start = start if run else joint
            run.append(element)
    if run:
        yield Path(tuple(run), start)


def least_radius(path: Path) -> float:
    bend = max(max(abs(element.curvature), abs(element.end_curvature)) for element in path.elements)
    return 1 / bend if bend > 1e-12 else math.inf


@frozen
class Transition:
    """A change of curvature: along a clothoid, or with no `length` at a stroke."""

    start: float
    length: float
    before: float
    after: float

    @property
    def end(self) -> float:
        return self.start + self.length

    @property
    def change(self) -> float:
        return abs(self.after - self.before)


def transitions(path: Path, *, through_straight: bool = False) -> list[Transition]:
    """Pieces of one clothoid count as one; so do the two hands of one, if it may run `through_straight`.

    >>> path = Path.driven(0j, 0, [(50, 0, 0), (20, 0, 0.005), (20, 0.005, 0.01), (30, 0.01, 0.01), (50, 0, 0)])
    >>> [(round(found.start), round(found.length)) for found in transitions(path)]
    [(50, 40), (120, 0)]
    """
    found: list[Transition] = []
    for at, last, element in zip(path.joints, (None, *path.elements), path.elements, strict=False):
        jumps = last is not None and abs(element.curvature - last.end_curvature) > _SAME_CURVATURE
        if last and jumps:
            found.append(Transition(at, 0.0, last.end_curvature, element.curvature))
        if not element.sharpness:
            continue
        runs_on = last is not None and not jumps and math.isclose(last.sharpness, element.sharpness, rel_tol=0.01)
        if runs_on and (through_straight or abs(element.curvature) > _SAME_CURVATURE):
            found[-1] = replace(found[-1], length=found[-1].length + element.length, after=element.end_curvature)
        else:
            found.append(Transition(at, element.length, element.curvature, element.end_curvature))
    return found


def radii(path: Path, start: float, end: float) -> Iterator[tuple[float, float]]:
    """The chainage and radius at both ends of each element's part within a span, where it bends."""
    for joint, element in zip(path.joints, path.elements, strict=False):
        low, high = max(joint, start), min(joint + element.length, end)
        for at in (low, high) if high - low > 1e-6 else ():
            if (bend := abs(element.curvature + element.sharpness * (at - joint))) > 1e-9:
                yield at, round(1 / bend, 3)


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
