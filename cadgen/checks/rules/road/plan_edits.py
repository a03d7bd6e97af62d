"""The edits that ease a road's curves. An alignment from a file has none, and nor has a curve that would not fit."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Sequence
from dataclasses import replace

from cadgen.checks.measures.roads import Way
from cadgen.checks.remedies import under
from cadgen.checks.rules.road.parts import on_way
from cadgen.config.edits import Edit
from cadgen.config.keys.interchange import MainlineKeys, PointKeys
from cadgen.config.keys.site import AlignmentKeys
from cadgen.geometry.roots import round_up
from cadgen.geometry.traverse import DoesNotFit, Vertex, fit_traverse


def is_imported(way: Way) -> bool:
    return isinstance(way.typed.keys, AlignmentKeys) and bool(way.typed.keys.landxml)


def with_radius(way: Way, radius: float) -> tuple[Edit, ...]:
    keys = way.typed.keys
    if isinstance(keys, MainlineKeys) and keys.points:
        return _on_points(keys.points, lambda vertex, _: replace(vertex, radius=max(vertex.radius, radius)))
    return () if is_imported(way) else on_way(way, radius=radius)


def with_spirals(way: Way, length: float, below: float) -> tuple[Edit, ...]:
    """Clothoids of a length on each curve whose radius is `below` some value. A short curve is flattened to fit."""

    def eased(vertex: Vertex, turn: float) -> Vertex:
        if vertex.radius >= below or not turn:
            return vertex
        first, second = max(vertex.spiral_in, length), max(vertex.spiral_out, length)
        roomy = (first + second) / 2 / turn
        return Vertex(vertex.at, vertex.radius if vertex.radius >= roomy else round_up(roomy, 10), first, second)

    keys = way.typed.keys
    if isinstance(keys, MainlineKeys) and keys.points:
        return _on_points(keys.points, eased)
    too_short = way.kind == "mainline" and way.route.path.length < 2 * length
    return () if is_imported(way) or too_short or way.kind == "leg" else on_way(way, spiral=length)


def _vertex(point: PointKeys, origin: complex) -> Vertex:
    first, second = (point.spiral if own is None else own for own in (point.spiral_in, point.spiral_out))
    return Vertex(complex(point.east, point.north) - origin, point.radius or 0, first, second)


def _on_points(points: Sequence[PointKeys], change: Callable[[Vertex, float], Vertex]) -> tuple[Edit, ...]:
    """`change` is given each inner vertex, and the angle through which the road turns there."""
    old = [_vertex(point, complex(points[0].east, points[0].north)) for point in points]
    corners = zip(old, old[1:], old[2:], strict=False)
    inner = (
        change(one, abs(cmath.phase((after.at - one.at) / (one.at - before.at)))) for before, one, after in corners
    )
    new = [old[0], *inner, old[-1]]
    try:
        fit_traverse(new)
    except DoesNotFit:
        return ()
    edits: list[Edit] = []
    for index, (point, was, now) in enumerate(zip(points, old, new, strict=True)):
        changed = {name: value for name, value in vars(now).items() if value != vars(was)[name]}
        if "spiral_in" in changed and point.spiral_in is None and point.spiral_out is None:
            changed["spiral"], _ = changed.pop("spiral_in"), changed.pop("spiral_out")
        edits += under(("mainline", "points", index), **changed)
    return tuple(edits)
