"""Curves fitted to the corners of a traverse, and the corners found again from a path."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from cadgen.geometry.element import Element, unit, wrap
from cadgen.geometry.path import Path

CLOSURE = 0.01
"""Tangents that overlap by no more than this many metres, as rounded coordinates make them, are taken to meet."""
_SAME_CURVATURE = 1e-6
_JUMP = 0.02
"""The share by which the curvature must change at a joint for one curve to end there and another to begin."""
_MOST_TURN = math.radians(175)

Run = tuple[float, float, float]
"""A length, the curvature at its start and the curvature at its end, as `Path.driven` takes them."""


class DoesNotFit(ValueError):
    """The curve at corner `index` cannot be built. The road had `reached` so far along before it."""

    def __init__(self, index: int, problem: str) -> None:
        super().__init__(problem)
        self.index = index
        self.reached = 0.0


@dataclass(frozen=True)
class Vertex:
    at: complex
    radius: float = 0.0
    spiral_in: float = 0.0
    spiral_out: float = 0.0


def tangent_lengths(curve: Path) -> tuple[float, float]:
    """From a curve's two ends to where their tangents meet."""
    inward, outward, chord = unit(curve.heading(curve.start)), unit(curve.heading(curve.end)), curve.last - curve.first
    sine = (outward / inward).imag
    return (outward * chord.conjugate()).imag / sine, (chord * inward.conjugate()).imag / sine


def fit_traverse(vertices: Sequence[Vertex]) -> Path:
    """Tangents through the vertices, with clothoid, arc and clothoid at each inner one."""
    elements: list[Element] = []
    try:
        elements.extend(_fitted(vertices))
    except DoesNotFit as error:
        error.reached = sum(element.length for element in elements)
        raise
    return Path(tuple(elements))


def _fitted(vertices: Sequence[Vertex]) -> Iterator[Element]:
    reached = vertices[0].at
    for index in range(1, len(vertices)):
        vertex, leg = vertices[index], vertices[index].at - vertices[index - 1].at
        if abs(leg) < 1:
            raise DoesNotFit(index, "lies on the point before it; move or remove it")
        heading, last = cmath.phase(leg), index == len(vertices) - 1
        runs = [] if last else _runs(index, vertex, wrap(cmath.phase(vertices[index + 1].at - vertex.at) - heading))
        start = vertex.at - (tangent_lengths(Path.driven(0j, heading, runs))[0] * unit(heading) if runs else 0)
        straight = ((start - reached) / unit(heading)).real
        if straight < -CLOSURE:
            problem = f"needs {-straight:.2f} m more tangent than there is between points {index} and {index + 1}"
            raise DoesNotFit(index - last, f"{problem}; reduce a radius or a spiral, or move the points apart")
        yield from [Element(reached, heading, straight)] if straight > CLOSURE else []
        curve = Path.driven(start, heading, runs)
        yield from curve.elements
        reached = curve.last if runs else start


@dataclass(frozen=True)
class Corner:
    """The curve at a vertex, as a curve table has it. `start` is the distance to it along the road."""

    vertex: Vertex
    turn: float
    start: float
    length: float
    tangents: tuple[float, float]
    externals: tuple[float, float]
    """To the middle of the curve, and to its arc. They differ where its clothoids do."""


def corners_of(vertices: Sequence[Vertex]) -> Iterator[Corner]:
    """One for each inner vertex of a traverse that fits."""
    reached, used = 0.0, 0.0
    for index, (before, vertex, after) in enumerate(zip(vertices, vertices[1:], vertices[2:], strict=False), 1):
        turn = cmath.phase((after.at - vertex.at) / (vertex.at - before.at))
        curve = Path.driven(0j, 0, _runs(index, vertex, turn))
        tangents, externals = (0.0, 0.0), (0.0, 0.0)
        if curve.elements:
            tangents = tangent_lengths(curve)
            centre = curve.point(vertex.spiral_in, math.copysign(vertex.radius, turn))
            externals = abs(curve.middle - tangents[0]), abs(centre - tangents[0]) - vertex.radius
        start = reached + abs(vertex.at - before.at) - used - tangents[0]
        yield Corner(vertex, turn, start, curve.length, tangents, externals)
        reached, used = start + curve.length, tangents[1]


def _runs(index: int, vertex: Vertex, turn: float) -> list[Run]:
    if abs(turn) < 1e-7:
        return []
    if abs(turn) > _MOST_TURN:
        raise DoesNotFit(index, "turns the road back on itself; add a point")
    bend = math.copysign(1 / vertex.radius, turn)
    arc = abs(turn) * vertex.radius - (vertex.spiral_in + vertex.spiral_out) / 2
    if arc < -CLOSURE:
        raise DoesNotFit(
            index, f"has spirals that turn further than the corner; keep each to {abs(turn) * vertex.radius:.1f} m"
        )
    return [(vertex.spiral_in, 0, bend), (max(arc, 0), bend, bend), (vertex.spiral_out, bend, 0)]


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


@dataclass(frozen=True)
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
