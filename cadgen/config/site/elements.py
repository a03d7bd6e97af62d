"""An alignment from a list of straights, arcs and clothoids.

Each element starts where the last one ended, or at its own stated start, which must be there to within rounding.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from cadgen.config.keys.alignment import AlignmentKeys, ElementKeys, StartKeys
from cadgen.errors import Fault, InputError, Key, dotted, refuse
from cadgen.geometry.chainage import label
from cadgen.geometry.element import Element, bearing_of, heading_of, wrap
from cadgen.geometry.path import Path
from cadgen.geometry.traverse import Run

WIDEST_GAP, SHARPEST_KINK = 0.05, 0.02
"""In metres and degrees: more than the rounding of any table."""
_PLACING = ("north", "east", "bearing")
_SAME_RADIUS = 1e-3
"""As a share of the radius."""
PARAMETER_ROUNDING = 0.5
"""Metres: tables give a clothoid's parameter as a whole number."""


def path_along(keys: AlignmentKeys, road: Key, chainage: float, letters: str) -> Path:
    """One element for each row. With no start, it leaves the origin heading east."""
    where, start = (*road, "elements"), _start(keys, road)
    point = complex(start.east or 0, start.north or 0)
    heading = 0.0 if start.bearing is None else heading_of(start.bearing)
    chain: list[Element] = []
    problems: list[tuple[int, str]] = []
    for index, row in enumerate(keys.elements):
        try:
            length, first, last = _run(row)
            following = Element(point, heading, length, first, (last - first) / length)
            chain.append(_as_stated(following, row, is_placed=keys.is_placed))
        except ValueError as error:
            problems.append((index, str(error)))
            break
        problems += [(index, problem) for problem in _breaks(following, chain[-1])]
        point, heading = chain[-1].end, chain[-1].heading_at(length)
    path = Path(tuple(chain), chainage)
    faults = [
        Fault(f"{dotted((*where, index))} at {label(path.joints[index], letters, 3)} {problem}", (*where, index))
        for index, problem in sorted([*problems, *_unmatched(path)])
    ]
    if faults:
        raise InputError(*faults[:20])
    return path


def _start(keys: AlignmentKeys, road: Key) -> StartKeys:
    """What `start` leaves out, the first element may say."""
    tables = [table for table in (keys.elements[0], keys.start) if table]
    given = {name: value for table in tables for name in _PLACING if (value := getattr(table, name)) is not None}
    if given and (missing := [name for name in _PLACING if name not in given]):
        problem = f"{dotted(road)}.start has no {' or '.join(missing)}"
        raise refuse(f"{problem}; give north, east and bearing, or none", *road, "start" if keys.start else "elements")
    return StartKeys(**given)


def _run(row: ElementKeys) -> Run:
    """Raises ValueError with the rest of a sentence."""
    if row.radius and {row.start_radius, row.end_radius} - {None, row.radius}:
        raise ValueError("has both kinds of radius; give an arc radius, and a clothoid start_radius and end_radius")
    first, last = ((1 if row.turn == "left" else -1) / radius + 0.0 for radius in row.radii)
    if (first or last) and row.turn is None:
        raise ValueError('does not say which way it turns; give turn as "left" or "right"')
    if row.turn and not (row.radius or row.start_radius or row.end_radius):
        raise ValueError("has a turn but no radius; give one, or remove turn from a straight")
    length = _length(row, abs(last - first))
    if length * abs(first + last) / 2 >= math.tau:
        raise ValueError("turns through a full circle; check its length and its radius")
    return length, first, last


def _length(row: ElementKeys, change: float) -> float:
    if row.parameter and not change:
        raise ValueError("has a parameter but is no clothoid; give start_radius and end_radius that differ")
    if row.length is None:
        if row.parameter is None or row.parameter**2 * change < 1e-3:
            raise ValueError("has no length; give one, or for a clothoid its parameter")
        return row.parameter**2 * change
    if row.parameter and abs((own := math.sqrt(row.length / change)) - row.parameter) > PARAMETER_ROUNDING:
        raise ValueError(f"has the parameter {row.parameter:g}, but its length and radii make {own:.3f}; mend one")
    return row.length


def _as_stated(following: Element, row: ElementKeys, *, is_placed: bool) -> Element:
    if (row.north is None) != (row.east is None):
        raise ValueError("needs both north and east, or neither; add the other")
    if not is_placed and (row.north is not None or row.bearing is not None):
        raise ValueError("says where it starts, but the road does not; give start its north, east and bearing")
    start = following.start if row.north is None else complex(row.east or 0, row.north)
    kink = 0.0 if row.bearing is None else wrap(heading_of(row.bearing) - following.heading)
    return replace(following, start=start, heading=following.heading + kink)


def _breaks(following: Element, stated: Element) -> Iterator[str]:
    if (kink := math.degrees(abs(stated.heading - following.heading))) > SHARPEST_KINK:
        yield (
            f"is not tangent: it starts on {bearing_of(stated.heading):.4f} deg, {kink:.4f} off the road before it; "
            "check its bearing, and the length, radius and turn of the row before"
        )
    elif (gap := abs(stated.start - following.start)) > WIDEST_GAP:
        yield (
            f"starts {gap:.3f} m from the road before it, which ends at north {following.start.imag:.3f}, east "
            f"{following.start.real:.3f}; check its coordinates, and the row before"
        )


def _unmatched(path: Path) -> Iterator[tuple[int, str]]:
    """A clothoid's curved end must continue its neighbour. Its straight end may meet an arc, as a straight may."""
    for index, (one, other) in enumerate(pairwise(path.elements), 1):
        before, after = (bend if abs(bend) > 1e-9 else 0.0 for bend in (one.end_curvature, other.curvature))
        must_match = (one.sharpness and before) or (other.sharpness and after)
        if must_match and not math.isclose(before, after, rel_tol=_SAME_RADIUS):
            problem = f"starts {_bending(after)}, but row {index} ends {_bending(before)}"
            yield index, f"{problem}; a clothoid must have its neighbour's radius and turn"


def _bending(curvature: float) -> str:
    side = "left" if curvature > 0 else "right"
    return f"at a radius of {round(1 / abs(curvature), 3):.10g} m to the {side}" if curvature else "straight"
