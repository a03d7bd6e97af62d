"""An alignment from its ends and intersection points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadgen.config.keys.alignment import PointKeys
from cadgen.config.site.alignment import local_origin
from cadgen.errors import Fault, InputError, Key, dotted, refuse
from cadgen.geometry.chainage import label
from cadgen.geometry.path import Path
from cadgen.geometry.traverse import DoesNotFit, Vertex, fit_traverse


def vertices_of(points: Sequence[PointKeys]) -> list[Vertex]:
    """About the local origin of the first."""
    origin = local_origin(complex(points[0].east, points[0].north))
    return [
        Vertex(
            complex(point.east, point.north) - origin,
            point.radius or 0,
            point.spiral if point.spiral_in is None else point.spiral_in,
            point.spiral if point.spiral_out is None else point.spiral_out,
        )
        for point in points
    ]


def path_through(points: Sequence[PointKeys], where: Key, chainage: float, letters: str) -> Path:
    """In true coordinates, from a chainage. `where` is the key of the list."""
    if faults := list(_row_faults(points, where)):
        raise InputError(*faults)
    try:
        path = fit_traverse(vertices_of(points))
    except DoesNotFit as error:
        problem, _, advice = str(error).partition("; ")
        row, after = (*where, error.index), label(chainage + error.reached, letters, 3)
        raise refuse(f"{dotted(row)} {problem}, after {after}; {advice}", *row) from None
    return Path(path.moved(1, local_origin(complex(points[0].east, points[0].north))).elements, chainage)


def _row_faults(points: Sequence[PointKeys], where: Key) -> Iterator[Fault]:
    if len(points) == 1:
        yield Fault(f"{dotted(where)} has one point; give a start and an end at least", where)
    for index, point in enumerate(points):
        row, inner = (*where, index), 0 < index < len(points) - 1
        if inner and point.radius is None:
            yield Fault(f"{dotted(row)}.radius is missing; every point between the ends needs one", (*row, "radius"))
        elif not inner and point.model_fields_set - {"north", "east", "chainage"}:
            yield Fault(f"{dotted(row)} is an end of the road and can have no curve; keep only north and east", row)
