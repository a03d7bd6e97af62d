"""The tables of an alignment's curves: a short one beside the plan, and the full one of straights and curves."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from cadgen.frozen import frozen
from cadgen.geometry.curvature import curves_of, least_radius, transitions
from cadgen.geometry.element import bearing_of, unit
from cadgen.geometry.path import Path
from cadgen.geometry.traverse import tangent_lengths
from cadgen.layouts.route import Route
from cadgen.views.tables import Table, degrees_minutes, millimetres
from cadgen.words import Words, listing, say

_ELEMENTS: tuple[Words, ...] = ("", say("Chainage"), say("North"), say("East"), say("Turn"), "R", "Ls", "T", "L", "E")
_CURVES_A_TABLE = 3
CURVE_HEADER: tuple[Words, ...] = (
    say("PI"), say("North"), say("East"), say("Chainage"), say("Deflection"), "R", "Ls", "A", "T", "L", "E",
    say("Correction"), listing([say("TS"), say("PC")], " / "), say("SC"), say("MC"), say("CS"),
    listing([say("ST"), say("PT")], " / "), say("Straight before"), say("From last point"), say("Bearing in"),
)  # fmt: skip
MAIN_POINTS_FROM = 12
"""The column at which the full table is split, where it is too wide."""
_LOOP = math.radians(175)
"""The tangents of a curve that turns further meet behind it, or never."""
_NONE = "-"


@frozen
class _Corner:
    """Where a curve's tangents meet."""

    point: complex
    chainage: str
    tangents: tuple[float, float]
    external: float


def curve_tables(route: Route, title: Words, origin: complex) -> Iterator[Table]:
    """A column for each curve, and a few curves to a table."""
    columns = [
        (say("PI {number}", number=n), *_elements(route, curve, origin))
        for n, curve in enumerate(curves_of(route.path), 1)
    ]
    for first in range(0, len(columns), _CURVES_A_TABLE):
        header, *rows = zip(_ELEMENTS, *columns[first : first + _CURVES_A_TABLE], strict=True)
        yield Table(title, header, tuple(rows))


def curve_rows(route: Route, origin: complex) -> Iterator[tuple[Words, ...]]:
    """Under `CURVE_HEADER`: the start, each curve and the end, each with the straight that leads to it."""
    path, blank = route.path, [""] * (CURVE_HEADER.index(say("Straight before")) - 4)
    last: complex | None = path.first
    reached = path.start

    def approach(chainage: float, point: complex | None) -> tuple[str, str, str]:
        apart = _NONE if last is None or point is None else millimetres(abs(point - last))
        return millimetres(chainage - reached), apart, bearing_text(path.heading(chainage))

    yield (say("BP"), *_grid(path.first + origin), route.label(path.start, 3), *blank, "", "", "")
    for number, curve in enumerate(curves_of(path), 1):
        corner = _corner(route, curve)
        place = (*_grid(corner.point + origin), corner.chainage) if corner else (_NONE,) * 3
        point = corner.point if corner else None
        name = say("PI {number}", number=number)
        yield (name, *place, *_sizes(curve, corner), *_main_points(route, curve), *approach(curve.start, point))
        last, reached = point, curve.end
    yield (say("EP"), *_grid(path.last + origin), route.label(path.end, 3), *blank, *approach(path.end, path.last))


def bearing_text(heading: float) -> str:
    """
    >>> bearing_text(0), bearing_text(math.pi / 2 + 1e-9)
    ('90°00\\'00"', '0°00\\'00"')
    """
    minutes, seconds = divmod(round(bearing_of(heading) * 3600), 60)
    return f"{minutes // 60 % 360}°{minutes % 60:02d}'{seconds:02d}\""


def deflection(curve: Path) -> Words:
    angle = degrees_minutes(abs(math.degrees(_turn(curve))))
    return say("{angle} left", angle=angle) if _turn(curve) > 0 else say("{angle} right", angle=angle)


def trimmed(length: float, digits: int = 3) -> str:
    return f"{round(length, digits):.10g}"


def _turn(curve: Path) -> float:
    """Summed, since the headings of imported elements may differ by whole turns."""
    return sum(element.heading_at(element.length) - element.heading for element in curve.elements)


def _corner(route: Route, curve: Path) -> _Corner | None:
    if not 1e-6 < abs(_turn(curve)) < _LOOP:
        return None
    lengths = tangent_lengths(curve)
    point = curve.first + lengths[0] * unit(curve.heading(curve.start))
    # Its chainage is counted on from the curve's start, whatever equations lie within the curve.
    before = replace(route, equations=tuple(pair for pair in route.equations if pair[0] <= curve.start + 1e-6))
    return _Corner(point, before.label(curve.start + lengths[0], 3), lengths, abs(curve.project(point)[1]))


def _grid(point: complex) -> tuple[str, str]:
    return millimetres(point.imag), millimetres(point.real)


def _sizes(curve: Path, corner: _Corner | None) -> tuple[Words, ...]:
    """An egg curve lists each of its radii and clothoids in turn."""
    arcs = [element.radius for element in curve.elements if not element.sharpness] or [least_radius(curve)]
    spirals = [spiral for spiral in transitions(curve) if spiral.length]
    lengths = [spiral.length for spiral in spirals]
    if len(spirals) == 1 and len(curve.elements) > 1:
        lengths = (
            [lengths[0], 0]
            if curve.elements[0].sharpness
            else [0, lengths[0]]
            if curve.elements[-1].sharpness
            else lengths
        )
    parameters = (math.sqrt(spiral.length / spiral.change) for spiral in spirals)
    sizes = deflection(curve), _listed(arcs), _listed(lengths), _listed(parameters)
    if corner is None:
        return (*sizes, _NONE, millimetres(curve.length), _NONE, _NONE)
    tangents = " / ".join(dict.fromkeys(map(millimetres, corner.tangents)))
    correction = sum(corner.tangents) - curve.length
    return (*sizes, tangents, *map(millimetres, (curve.length, corner.external, correction)))


def _main_points(route: Route, curve: Path) -> Iterator[str]:
    joints = list(zip(curve.joints[1:], curve.elements, curve.elements[1:], strict=False))
    peaks = [at for at, one, other in joints if one.sharpness * other.sharpness < 0]
    into = [at for at, one, other in joints if one.sharpness and not other.sharpness]
    out = [at for at, one, other in joints if other.sharpness and not one.sharpness]
    for places in ([curve.start], into + peaks, [(curve.start + curve.end) / 2], out + peaks, [curve.end]):
        yield " / ".join(route.label(at, 3) for at in sorted(places))


def _centre(curve: Path, origin: complex) -> tuple[Words, ...]:
    """A loop has no intersection point, so it is set out from the centre of its tightest arc."""
    if not (arcs := [element for element in curve.elements if element.curvature and not element.sharpness]):
        return (_NONE,) * 3
    return say("centre of the arc"), *_grid(min(arcs, key=lambda arc: arc.radius).centre + origin)


def _elements(route: Route, curve: Path, origin: complex) -> tuple[Words, ...]:
    spirals = _listed(end.length if end.sharpness else 0 for end in (curve.elements[0], curve.elements[-1]))
    sizes, length = (deflection(curve), trimmed(least_radius(curve)), spirals), millimetres(curve.length)
    if (corner := _corner(route, curve)) is None:
        return (*_centre(curve, origin), *sizes, _NONE, length, _NONE)
    place = corner.chainage, *_grid(corner.point + origin)
    return (*place, *sizes, _listed(corner.tangents), length, millimetres(corner.external))


def _listed(lengths: Iterable[float]) -> str:
    """Once, if they are all the same."""
    texts = [trimmed(length) for length in lengths]
    return " / ".join(texts if len(set(texts)) > 1 else texts[:1])
