"""The markings of two tees. Each paints the link as far as the join, and what meets there is made one."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from shapely.geometry.base import BaseGeometry

from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import welded
from cadgen.layouts.intersection.kerbs.corners import corners_of
from cadgen.layouts.intersection.paint import mark_junction
from cadgen.layouts.intersection.street.cycling import corner_widths
from cadgen.layouts.intersection.surface import lay_surface
from cadgen.layouts.marks import Arrow, CycleSymbol, Hatching, Marking, PaintLine
from cadgen.layouts.stagger.paving import Half, Stagger

_MEETS = 0.01
_PAST_KERB = 0.1
_SYMBOL_GAP = 10.0


def mark_stagger(stagger: Stagger) -> list[Marking]:
    first, second = (list(_own(stagger, half, other)) for half, other in stagger.pairs)
    symbols = [one for one in first if isinstance(one, CycleSymbol)]
    second = [one for one in second if not _repeats(one, symbols)]
    edges = (PaintLine(line) for corner, line in stagger.round_corners("edge_line") if not any(corner_widths(corner)))
    return [*edges, *_fused(first, second, stagger.halves[0])]


def _repeats(marking: Marking, symbols: Sequence[CycleSymbol]) -> bool:
    """Whether it is a cycle symbol just before or after another in its lane."""
    return isinstance(marking, CycleSymbol) and any(
        abs(one.at - marking.at) < _SYMBOL_GAP and math.cos(one.heading - marking.heading) > 0 for one in symbols
    )


def _own(stagger: Stagger, half: Half, other: Half) -> Iterator[Marking]:
    """A tee's markings, without what lies beyond the join, or the edge lines that are drawn whole.

    Those are not, where they would run on round a corner that has a cycle lane.
    """
    leg, drawn = half.inner, half.layout.surface.lengths
    end = max(half.join, half.alone.surface.lengths[leg.name]) + 1
    surface = lay_surface(half.junction, {**drawn, leg.name: end})
    beyond = leg.road.band(_PAST_KERB, half.join, end + 1)
    is_cycled = any(any(corner_widths(corner)) for corner in corners_of(other.inner, other.junction.corners))
    sides = zip(half.junction.corners, surface.edge_lines, strict=True)
    whole_lines = [line for corner, line in sides if not (is_cycled and corner is half.far_side)]
    for marking in mark_junction(half.junction, surface):
        if isinstance(marking, PaintLine):
            if not any(marking.path is line for line in whole_lines):
                parts = planar.clip(marking.path, beyond, inside=False)
                whole = not beyond.intersects(planar.line(marking.path))
                yield from [marking] if whole else (replace(marking, path=p) for p in parts if p.length > _MEETS)
        elif isinstance(marking, Hatching) and beyond.intersects(marking.area):
            yield from (replace(marking, area=part) for part in planar.polygons(marking.area.difference(beyond)))
        elif isinstance(marking, Arrow):
            at, aside = leg.axis.project(marking.tip)
            if not 0 < aside < leg.entry.kerb(at) or at + marking.length <= stagger.spacing - other.claim.mouth:
                yield marking
        else:
            yield marking


def _fused(first: Sequence[Marking], second: Sequence[Marking], half: Half) -> Iterator[Marking]:
    join, rest = half.inner.road.band(0, half.join - _MEETS, half.join + _MEETS), list(second)
    for one in first:
        for index, other in enumerate(rest):
            if both := _as_one(one, other, join):
                del rest[index]
                yield both
                break
        else:
            yield one
    yield from rest


def _as_one(one: Marking, other: Marking, join: BaseGeometry) -> Marking | None:
    if isinstance(one, PaintLine) and isinstance(other, PaintLine):
        alike = (one.pattern, one.yellow) == (other.pattern, other.yellow)
        if alike and join.intersects(planar.spot(one.path.last)) and abs(one.path.last - other.path.last) < _MEETS:
            return replace(one, path=Path.of(one.path, other.path.reversed()))
    if isinstance(one, Hatching) and isinstance(other, Hatching):
        return _one_hatching(one, other, join)
    return None


def _one_hatching(one: Hatching, other: Hatching, join: BaseGeometry) -> Hatching | None:
    if not all(part.opposing and join.intersects(part.area) for part in (one, other)):
        return None
    middle = planar.inner_point(join.centroid)
    first, second = (spine.between(spine.start, spine.project(middle)[0]) for spine in (one.spine, other.spine))
    return replace(one, area=welded((one.area, other.area), _MEETS), spine=Path.of(first, second.reversed()))
