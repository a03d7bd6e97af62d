"""The edits that ease a road's curves. Elements and files have none, and nor has a curve that would not fit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from cadgen.checks.measures.roads import Way
from cadgen.checks.remedies import under
from cadgen.checks.rules.road.parts import on_way
from cadgen.config.axes import Stationing
from cadgen.config.edits import Edit
from cadgen.config.keys.alignment import AlignmentKeys, PointKeys
from cadgen.config.site.points import vertices_of
from cadgen.errors import Key
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.geometry.traverse import DoesNotFit, Vertex, corners_of, fit_traverse

Change = Callable[[Vertex, float], Vertex]
"""It is given an inner vertex, and the angle through which the road turns there."""
_STAYS = 0.02
"""Metres by which an eased road may miss its centre or its nose."""


def is_imported(way: Way) -> bool:
    """Whether it has an alignment, which `radius` and `spiral` cannot change."""
    return isinstance(way.typed.keys, AlignmentKeys) and way.typed.keys.source is not None


def at_least_radius(radius: float) -> Change:
    return lambda vertex, _: replace(vertex, radius=max(vertex.radius, radius))


def with_radius(way: Way, radius: float) -> tuple[Edit, ...]:
    if way.realigned:
        return ()
    return _on_way_points(way, at_least_radius(radius)) if is_imported(way) else on_way(way, radius=radius)


def with_spirals(way: Way, length: float, below: float) -> tuple[Edit, ...]:
    """Clothoids of a length on each curve whose radius is `below` some value. A short curve is flattened to fit."""

    def eased(vertex: Vertex, turn: float) -> Vertex:
        if vertex.radius >= below or not turn:
            return vertex
        first, second = max(vertex.spiral_in, length), max(vertex.spiral_out, length)
        roomy = (first + second) / 2 / turn
        return Vertex(vertex.at, vertex.radius if vertex.radius >= roomy else round_up(roomy, 10), first, second)

    if is_imported(way) and not way.realigned:
        return _on_way_points(way, eased)
    too_short = way.kind == "mainline" and way.route.path.length < 2 * length
    return () if too_short or way.kind == "leg" else on_way(way, spiral=length)


def _on_way_points(way: Way, change: Change) -> tuple[Edit, ...]:
    """Only the curves that the way meets are changed, and not if the road would then miss its centre or its nose."""
    keys, table = way.typed.keys, way.typed.table("points")
    points = keys.points if isinstance(keys, AlignmentKeys) else ()
    if not points or not (way.stationing or way.is_ramp):
        return on_points(points, table, change)
    along = way.stationing or Stationing(tie="point")
    first = points[0].chainage or 0
    anchor, *ends = (along.centre + along.way * at - first for at in (way.anchor, *way.span))
    old = vertices_of(points)
    met = {c.vertex for c in corners_of(old) if c.start < max(ends) and c.start + c.length > min(ends)}

    def holds(new: Path) -> bool:
        tied = fit_traverse(old).point(anchor)
        miss = new.point(anchor) - tied if along.tie == "chainage" else new.project(tied)[1]
        return along.tie == "none" or abs(miss) <= _STAYS

    return on_points(points, table, lambda vertex, turn: change(vertex, turn) if vertex in met else vertex, holds)


def on_points(
    points: Sequence[PointKeys], table: Key, change: Change, holds: Callable[[Path], bool] = bool
) -> tuple[Edit, ...]:
    """Edits to the points that are typed in a road's table, if the new road fits and still `holds`."""
    if not points or not points[0].is_typed:
        return ()
    old = vertices_of(points)
    new = [old[0], *(change(corner.vertex, abs(corner.turn)) for corner in corners_of(old)), old[-1]]
    try:
        if not holds(fit_traverse(new)):
            return ()
    except DoesNotFit:
        return ()
    edits: list[Edit] = []
    for index, (point, was, now) in enumerate(zip(points, old, new, strict=True)):
        changed = {name: value for name, value in vars(now).items() if value != vars(was)[name]}
        if "spiral_in" in changed and point.spiral_in is None and point.spiral_out is None:
            changed["spiral"], _ = changed.pop("spiral_in"), changed.pop("spiral_out")
        edits += under((*table, "points", index), **changed)
    return tuple(edits)
