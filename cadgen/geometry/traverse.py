"""Curves fitted to the corners of a traverse."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence

from cadgen.frozen import frozen
from cadgen.geometry.element import Element, unit, wrap
from cadgen.geometry.path import Path

CLOSURE = 0.01
"""Tangents that overlap by no more than this many metres, as rounded coordinates make them, are taken to meet."""
_MOST_TURN = math.radians(175)

Run = tuple[float, float, float]
"""A length, the curvature at its start and the curvature at its end, as `Path.driven` takes them."""


class DoesNotFit(ValueError):
    """The curve at corner `index` cannot be built. The road had `reached` so far along before it."""

    def __init__(self, index: int, problem: str) -> None:
        super().__init__(problem)
        self.index = index
        self.reached = 0.0


@frozen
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


@frozen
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
