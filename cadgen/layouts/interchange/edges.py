"""The kerbs, barriers and pavement of each road, with the terminals on it.

A terminal breaks the outer edge of its road in two. The piece on the taper's side runs on into the ramp's right edge,
and the other turns back round the nose into its left edge. The first metres of the ramp belong to those two pieces.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from shapely import Polygon

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.biarc import biarc
from cadgen.geometry.offset import Offset, trace
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Span
from cadgen.layouts.interchange.ramps import Ramp, runs_into
from cadgen.layouts.interchange.roadway import Roadway
from cadgen.layouts.interchange.terminals import Terminal
from cadgen.layouts.road import Side

SPLICE = 4.0
"""A line is carried from a road on to a ramp by a short curve, this far to each side of the nose."""
_BARRIER_GAP = 1.5
"""The least metres between the faces of the two barriers behind a nose."""
_STUB = 1.0
"""Metres of a ramp's line that are traced only to give a splice its end."""

Nose = tuple[Ramp, Terminal]


@frozen
class Barrier:
    """`road` is the one that it lines, and `sign` is its side of that road's axis."""

    kind: str
    road: str
    sign: int
    path: Path


@frozen
class Verge:
    """One outer edge between two ramps or road ends, traced with its road's chainage."""

    sign: int
    kerb: Path
    edge_line: Path


@frozen
class Edges:
    """All that bounds one road. A divided road has a pavement for each carriageway."""

    verges: Sequence[Verge]
    barriers: Sequence[Barrier]
    pavements: Sequence[Polygon]


def _bridged(one: Path, other: Path) -> Path:
    return biarc(one.last, one.heading(one.end), other.first, other.heading(other.start))


def _own_span(way: Roadway) -> Span:
    """Without what belongs to the roads at its noses."""
    start, end = way.span
    if isinstance(way, Ramp):
        return start + SPLICE * isinstance(way.start, Terminal), end - SPLICE * isinstance(way.end, Terminal)
    return start, end


def _clear_of_nose(ramp: Ramp, terminal: Terminal, offset: float) -> float | None:
    """How far past a nose the ground between the two roads has room for a barrier beside each."""
    drawn = ramp.span[1] - ramp.span[0]
    for distance in range(2, int(drawn) - 2, 2):
        at, across = terminal.host.road.axis.project(ramp.road.point(ramp.road.left.kerb, ramp.at(terminal, distance)))
        if terminal.sign * (across - (terminal.side.kerb + terminal.nose_gain)(at)) > 2 * offset + _BARRIER_GAP:
            return distance
    return None


@frozen
class _Stretch:
    """Of a side of a road, between two noses or road ends. `flanks` are those towards its start (-1) and end (1)."""

    way: Roadway
    side: Side
    flanks: dict[int, Nose]

    def _is_outer(self, towards: int) -> bool:
        """Else this edge turns back round the nose."""
        return self.flanks[towards][1].way == towards

    def _gained(self, line: Offset, gain: Callable[[Terminal], Offset], round_nose: bool) -> Offset:
        for towards, (_, terminal) in self.flanks.items():
            if self._is_outer(towards):
                # An entry's gain and that of the exit which it weaves with overlap, and so add up to one lane.
                line += gain(terminal)
            elif round_nose:
                line += terminal.nose_gain
        return line

    @property
    def ends(self) -> dict[int, float]:
        ends = dict(zip((-1, 1), _own_span(self.way), strict=True))
        for towards, (_, terminal) in self.flanks.items():
            ends[towards] = terminal.nose - towards * SPLICE * self._is_outer(towards)
        return ends

    @property
    def kerb(self) -> Offset:
        return self._gained(self.side.kerb, lambda terminal: terminal.kerb_gain, True)

    def _spliced(self, line: Path, beyond: Mapping[int, tuple[Path, bool]]) -> Path:
        """With a curve at either end to where a line of the ramp begins, and perhaps that line too."""
        for towards, (edge, is_kept) in beyond.items():
            own = line if towards > 0 else line.reversed()
            own = Path.of(own, _bridged(own, edge), *([edge] if is_kept else []))
            line = own if towards > 0 else own.reversed()
        return Path(line.elements)

    def verge(self) -> Verge:
        road, ends, kerbs, lines = self.way.road, self.ends, {}, {}
        for towards, (ramp, terminal) in self.flanks.items():
            right = ramp.road.right
            if self._is_outer(towards):
                kerbs[towards] = ramp.outwards(terminal, right.kerb, SPLICE, SPLICE + _STUB), False
                lines[towards] = ramp.outwards(terminal, right.edge_line, SPLICE, SPLICE + _STUB), False
            else:
                kerbs[towards] = ramp.outwards(terminal, ramp.road.left.kerb, 0, SPLICE), True
        edge_line = self._gained(self.side.edge_line, lambda terminal: terminal.line_gain, False)
        kerb, line = (road.line(offset, ends[-1], ends[1]) for offset in (self.kerb, edge_line))
        return Verge(self.side.sign, self._spliced(kerb, kerbs), self._spliced(line, lines))

    def barrier(self, offset: float) -> Barrier | None:
        """Behind a nose, two barriers begin where the ground between the roads has room for both."""
        ends, beyond = self.ends, {}
        for towards, (ramp, terminal) in self.flanks.items():
            is_outer = self._is_outer(towards)
            own = ramp.road.right if is_outer else ramp.road.left
            start = SPLICE if is_outer else _clear_of_nose(ramp, terminal, offset)
            if start is not None:
                ends[towards] -= 0 if is_outer else towards * start
                beyond[towards] = ramp.outwards(terminal, own.kerb + own.sign * offset, start, start + _STUB), False
        if ends[-1] >= ends[1]:
            return None
        line = self.way.road.line(self.kerb + self.side.sign * offset, ends[-1], ends[1])
        return Barrier("roadside", self.way.name, self.side.sign, self._spliced(line, beyond))


def _left_barrier(ramp: Ramp, offset: float) -> Barrier | None:
    ends = list(ramp.span)
    for terminal in ramp.terminals:
        if (start := _clear_of_nose(ramp, terminal, offset)) is None:
            return None
        ends[not terminal.is_exit] = ramp.at(terminal, start)
    line = ramp.road.left.kerb + offset
    return Barrier("roadside", ramp.name, 1, ramp.road.line(line, *ends)) if ends[0] < ends[1] else None


def edges_of(way: Roadway, noses: Sequence[Nose], barrier: float | None, inset: float) -> Edges:
    """`barrier` is the roadside barriers' offset, if there are any, and `inset` is the median barrier's."""
    road, span = way.road, _own_span(way)
    verges, pavements, barriers = [], [], list[Barrier | None]()
    for side in reversed(way.carriageways.values()):
        own = sorted((nose for nose in noses if nose[1].sign == side.sign), key=lambda nose: nose[1].nose)
        stretches = [
            _Stretch(way, side, {towards: nose for towards, nose in zip((-1, 1), pair, strict=True) if nose})
            for pair in pairwise([None, *own, None])
        ]
        found = [stretch.verge() for stretch in stretches]
        inner = road.line(road.left.kerb if isinstance(way, Ramp) else side.median, *span)
        pavements.append(_pavement(way, [*(verge.kerb for verge in found), inner.reversed()]))
        barriers += [] if barrier is None else [stretch.barrier(barrier) for stretch in stretches]
        verges += found
    if isinstance(way, Ramp):
        verges.append(Verge(1, road.line(road.left.kerb, *span), road.line(road.left.edge_line, *way.span)))
        barriers += [] if barrier is None else [_left_barrier(way, barrier)]
    else:
        faces = {round(side.median(0) - side.sign * inset, 9): side.sign for side in road.sides}
        barriers[:0] = [Barrier("median", way.name, sign, trace(road.axis, face)) for face, sign in faces.items()]
    return Edges(verges, [found for found in barriers if found], pavements)


def _pavement(way: Roadway, sides: Sequence[Path]) -> Polygon:
    area = planar.polygon(*sides)
    if not area.is_valid and isinstance(way, Ramp):
        raise runs_into(way, "the mainline")
    # A route from a file may double back so tightly that its two passes overlap.
    return planar.valid(area)
