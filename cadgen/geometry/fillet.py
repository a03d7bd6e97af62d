"""Crossings of paths made of lines and arcs, and the curves that round them."""

from __future__ import annotations

import math
from collections.abc import Iterator

from cadgen.frozen import frozen
from cadgen.geometry.element import Element, unit, wrap
from cadgen.geometry.path import Path


def crossings(a: Path, b: Path, offset_a: float = 0.0, offset_b: float = 0.0) -> list[tuple[float, float]]:
    """The chainages, on `a` and on `b`, at which their parallels at the given offsets cross."""
    found = []
    others = list(_parallels(b, offset_b))
    for start_a, stretch_a, first in _parallels(a, offset_a):
        middle = first.middle
        for start_b, stretch_b, second in others:
            if abs(middle - second.middle) > (first.length + second.length) / 2 + 1e-6:
                continue
            for along_b in _meetings(first, second):
                along_a = first.foot(second.point(along_b))
                if -1e-7 <= along_a <= first.length + 1e-7 and -1e-7 <= along_b <= second.length + 1e-7:
                    found.append((start_a + along_a / stretch_a, start_b + along_b / stretch_b))
    return sorted(found)


def _parallels(path: Path, offset: float) -> Iterator[tuple[float, float, Element]]:
    for joint, e in zip(path.joints, path.elements, strict=False):
        if (stretch := 1 - e.curvature * offset) > 1e-9:
            start = e.start + 1j * offset * unit(e.heading)
            yield joint, stretch, Element(start, e.heading, e.length * stretch, e.curvature / stretch)


def _meetings(a: Element, b: Element) -> Iterator[float]:
    # With u = tan(k s / 2) / k along b, a's equation is a quadratic in u. No centre is used, so any radius is safe.
    origin, direction = (b.start - a.start) / unit(a.heading), unit(b.heading - a.heading)
    constant = a.curvature * abs(origin) ** 2 / 2 - origin.imag
    mixed = (a.curvature * origin.conjugate() + 1j) * direction
    square = constant * b.curvature**2 - 2 * b.curvature * mixed.imag + 2 * a.curvature
    discriminant = mixed.real**2 - square * constant
    if discriminant < 1e-20:
        return
    pivot = -(mixed.real + math.copysign(math.sqrt(discriminant), mixed.real))
    for root in (constant / pivot, pivot / square if square else math.inf):
        if b.curvature:
            along = 2 * math.atan(b.curvature * root) / b.curvature
            yield along if along > -1e-7 else along + math.tau * b.radius
        elif math.isfinite(root):
            yield 2 * root


@frozen
class Fillet:
    """A curve that leaves one path at chainage `leaves` and joins another at chainage `joins`."""

    curve: Path
    leaves: float
    joins: float


def fillet(
    a: Path, b: Path, radius: float, *, near: complex = 0j, lead: tuple[float, float] | None = None
) -> Fillet | None:
    """The arc that turns from `a` on to `b`: left for a positive radius, right for a negative one.

    `lead` = (radius ratio, offset) makes it three-centred: the arc lies `offset` further from both paths, and flatter
    arcs lead into and out of it. Of several solutions the one nearest to `near` is taken; None if there is none.

    >>> turn = fillet(Path.through(-50 + 0j, 0j), Path.through(0j, 50j), 10)
    >>> round(turn.leaves, 6), round(turn.joins, 6)
    (40.0, 10.0)
    """
    side = math.copysign(1, radius)
    ratio, inset = lead or (1.0, 0.0)
    found = []
    for leaves, joins in crossings(a, b, radius + side * inset, radius + side * inset):
        turn = side * wrap(b.heading(joins) - a.heading(leaves))
        if turn > 0:
            found.append((abs(a.point(leaves) - near) + abs(b.point(joins) - near), leaves, joins, turn))
    if not found:
        return None
    _, leaves, joins, turn = min(found)
    if not inset:
        arc = Element(a.point(leaves), a.heading(leaves), turn * abs(radius), 1 / radius)
        return Fillet(Path((arc,)), leaves, joins)
    return _three_centred(a, b, a.point(leaves, radius + side * inset), radius, radius * ratio)


def _three_centred(a: Path, b: Path, centre: complex, radius: float, flat: float) -> Fillet | None:
    # Each flat arc has its centre on a parallel of its path, and on a circle about the middle arc's centre.
    gap = abs(flat - radius)
    ring = Path(tuple(Element(centre + gap * unit(t), t + math.pi / 2, gap * math.pi / 2, 1 / gap) for t in _QUARTERS))
    before = [at for at, _ in crossings(a, ring, flat) if at < a.project(centre)[0]]
    after = [at for at, _ in crossings(b, ring, flat) if at > b.project(centre)[0]]
    if not before or not after:
        return None
    leaves, joins = max(before), min(after)
    touches = [centre + (centre - far) / gap * abs(radius) for far in (a.point(leaves, flat), b.point(joins, flat))]
    arcs = [Element.arc_to(a.point(leaves), a.heading(leaves), touches[0])]
    for target in (touches[1], b.point(joins)):
        arcs.append(Element.arc_to(arcs[-1].end, arcs[-1].heading_at(arcs[-1].length), target))
    return Fillet(Path(tuple(arcs)), leaves, joins) if arcs[1].length < math.pi * abs(radius) else None


_QUARTERS = [quarter * math.pi / 2 for quarter in range(4)]
