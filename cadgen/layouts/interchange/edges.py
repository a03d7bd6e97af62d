"""The kerbs, roadside barriers and pavement of each carriageway with its ramps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import shapely
from shapely import Polygon

from cadgen.errors import refuse
from cadgen.geometry import planar
from cadgen.geometry.biarc import biarc
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.road import Road, Side

_SPLICE = 4.0
"""A line is carried from the mainline on to a ramp by a short curve, this far to each side of the nose."""
_BARRIER_GAP = 1.0


@dataclass(frozen=True)
class Barrier:
    """`road` is the ramp that it lines, or "" for the mainline; `sign` is its side of that road's axis."""

    kind: str
    road: str
    sign: int
    path: Path


@dataclass(frozen=True)
class Verge:
    """One outer edge between two ramps or road ends, traced with the mainline's chainage."""

    sign: int
    kerb: Path
    edge_line: Path
    barriers: Sequence[Barrier]


def _bridged(one: Path, other: Path) -> Path:
    return biarc(one.last, one.heading(one.end), other.first, other.heading(other.start))


def _spliced(parts: Sequence[Path]) -> Path:
    return Path.of(parts[0], *(piece for one, other in pairwise(parts) for piece in (_bridged(one, other), other)))


def verges(main: Road, side: Side, ramps: Sequence[Ramp], barrier: float | None) -> Iterator[Verge]:
    """`ramps` are those of this side, by chainage. Each breaks the edge in two."""
    for before, after in pairwise([None, *ramps, None]):
        start, end, kerb, line = main.axis.start, main.axis.end, side.kerb, side.edge_line
        flanks: dict[int, tuple[Ramp, bool]] = {}
        for ramp, towards in ((before, -1), (after, 1)):
            if ramp:
                terminal = ramp.terminal
                outer = terminal.way == towards  # Else this edge turns back round the nose, along the ramp's left.
                flanks[towards] = ramp, outer
                kerb += terminal.kerb_gain if outer else terminal.nose_gain
                line += terminal.line_gain if outer else Offset()
                at = terminal.nose - towards * _SPLICE * outer
                start, end = (at, end) if towards < 0 else (start, at)
        kerbs, lines = [main.line(kerb, start, end)], [main.line(line, start, end)]
        for towards, (ramp, outer) in flanks.items():
            edge = ramp.outwards(ramp.road.right.kerb, _SPLICE) if outer else ramp.outwards(ramp.road.left.kerb)
            kerbs = [*kerbs, edge] if towards > 0 else [edge.reversed(), *kerbs]
            if outer:
                paint = ramp.outwards(ramp.road.right.edge_line, _SPLICE)
                lines = [*lines, paint] if towards > 0 else [paint.reversed(), *lines]
        barriers = [] if barrier is None else list(_barriers(main, side, kerb, (start, end), flanks, barrier))
        yield Verge(side.sign, _spliced(kerbs), _spliced(lines), barriers)


def _barriers(
    main: Road, side: Side, kerb: Offset, span: tuple[float, float], flanks: dict[int, tuple[Ramp, bool]], offset: float
) -> Iterator[Barrier]:
    """Behind a nose, the two barriers begin where the ground between the roads has room for both."""
    ends, along = dict(zip((-1, 1), span, strict=True)), kerb + side.sign * offset
    lining = {}
    for towards, (ramp, outer) in flanks.items():
        own = ramp.road.right if outer else ramp.road.left
        start = _SPLICE
        if not outer:
            beside = planar.line(main.line(kerb, *span))
            steps = range(2, int(ramp.drawn) - 2, 2)
            points = ((s, ramp.road.point(own.kerb, ramp.between(s, s)[0])) for s in steps)
            start = next(
                (s for s, point in points if beside.distance(planar.spot(point)) > 2 * offset + _BARRIER_GAP + 0.5), 0
            )
            if not start:
                continue
            ends[towards] -= towards * start
        lining[towards] = Barrier("roadside", ramp.name, own.sign, ramp.outwards(own.kerb + own.sign * offset, start))
    yield from lining.values()
    if ends[-1] < ends[1]:
        line = main.line(along, ends[-1], ends[1])
        lead = [_bridged(lining[-1].path.reversed(), line)] if -1 in lining else []
        tail = [_bridged(line, lining[1].path)] if 1 in lining else []
        yield Barrier("roadside", "", side.sign, Path.of(*lead, line, *tail))


def median_barriers(main: Road, inset: float) -> Iterator[Barrier]:
    faces = {round(side.median(0) - side.sign * inset, 9): side.sign for side in main.sides}
    yield from (Barrier("median", "", sign, trace(main.axis, offset)) for offset, sign in faces.items())


def pavement(main: Road, side: Side, edges: Sequence[Verge], ramps: Sequence[Ramp]) -> Polygon:
    area = planar.polygon(*(verge.kerb for verge in edges), trace(main.axis, side.median).reversed())
    if area.is_valid:
        return area
    strips = {ramp.name: planar.strip(*(ramp.outwards(s.kerb, 2) for s in ramp.road.sides)) for ramp in ramps}
    for one, other in combinations(ramps, 2):
        if strips[one.name].intersects(strips[other.name]):
            advice = "move their noses apart, or give them a shorter length"
            raise refuse(f"ramps {one.name} and {other.name} run into each other; {advice}", *other.terminal.key)
    if not ramps:  # A route from a file may double back so tightly that its two passes overlap.
        return shapely.make_valid(area, method="structure", keep_collapsed=False)
    road = planar.strip(trace(main.axis, side.median), trace(main.axis, side.kerb))
    ramp = max(ramps, key=lambda ramp: strips[ramp.name].intersection(road).area)
    problem = f"ramp {ramp.name} runs into the mainline or into itself"
    raise refuse(f"{problem}; change its radius, or give it a shorter length", *ramp.terminal.key)
