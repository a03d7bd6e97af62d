"""How each view falls on paper: its scale, its turn, and its tiles if one sheet cannot hold it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.page import Box
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Points, unit
from cadgen.views.plan import Strip, View
from cadgen.words import Phrase, say

SCALES: list[int] = [round(step * 10**power) for power in range(2, 7) for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)]
LABEL_ROOM = 18.0
"""Millimetres left round a subject for its dimensions."""
_MATCH_ROOM = 8.0
_FEWEST_TILES = 2
_STRIP_ROOM, _LEAST_STRIP_ROOM, _CHAINAGE_ROOM = 20.0, 16.0, 28.0
_BESIDE = {-1: say("Match above"), 1: say("Match below")}


@frozen
class Match:
    """A line along which a window meets another, on the view's `sheet` counted from 0."""

    start: complex
    end: complex
    sheet: int = 0
    chainage: str = ""
    beside: Phrase | None = None
    """Where the other window is, if it is on the same sheet."""


@frozen
class Window:
    """A model point p lands on paper at p * turn + shift. Only `region` of the model is shown, if there is one."""

    box: Box
    scale: float
    turn: complex
    shift: complex
    region: BaseGeometry | None = None
    matches: tuple[Match, ...] = ()
    strip: Strip | None = None
    crop: BaseGeometry | None = None
    """Within the region, the part whose lines and areas are drawn."""

    @property
    def plain(self) -> Window:
        """Without what it is labelled by, so that it can be pickled."""
        return replace(self, matches=(), strip=None)

    def paper(self, point: complex) -> complex:
        return point * self.turn + self.shift


def centred(outline: Points, box: Box, scale: float, rotation: complex = 1) -> Window:
    turn = rotation * 1000 / scale
    low, high = bounds(outline * turn)
    return Window(box, scale, turn, box.centre - (low + high) / 2)


def bounds(points: Points) -> tuple[complex, complex]:
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def needed_scale(outline: Points, box: Box, rotation: complex = 1) -> float:
    low, high = bounds(outline * rotation)
    size, room = 1000 * (high - low), box.inset(LABEL_ROOM).size
    return max(size.real / room.real, size.imag / room.imag)


def round_scale(needed: float) -> int:
    return next((scale for scale in SCALES if scale >= needed), SCALES[-1])


def frame_view(view: View, box: Box, least_scale: float = 0) -> list[list[Window]]:
    """The windows on each sheet of a view. North stays up unless turning the view saves tiling it.

    The scale's denominator is no less than `least_scale`.
    """
    if view.strips:
        return _stacked(view, box)
    outline = planar.points_of(view.extent.convex_hull)
    needed, limit = needed_scale(outline, box), view.smallest_scale
    scale = least_scale if least_scale >= needed else round_scale(needed)
    if limit is None or scale <= limit:
        return [[centred(outline, box, scale)]]
    rotations = [unit(math.radians(degrees)) for degrees in sorted(range(-85, 91, 5), key=abs)]
    for rotation in rotations:
        if needed_scale(outline, box, rotation) <= limit:
            return [[centred(outline, box, limit, rotation)]]
    tilings = []
    for rotation in rotations[::3]:
        tilings.append(_tiles(view, outline, box, limit, rotation))
        if len(tilings[-1]) <= _FEWEST_TILES:
            break
    return [[window] for window in min(tilings, key=len)]


def _stacked(view: View, box: Box) -> list[list[Window]]:
    """Strips cut into lengths, laid level, and stacked down each sheet."""
    for scale in (view.smallest_scale or SCALES[0], *(scale for scale in SCALES if scale > (view.smallest_scale or 0))):
        pieces = [piece for strip in view.strips for piece in _lengths(strip, box, scale)]
        if all(needed_scale(p.outline, box.inset(_MATCH_ROOM - LABEL_ROOM), p.rotation) <= scale for p in pieces):
            break
    sheets = min((_shelved(pieces, box, scale, room) for room in (_STRIP_ROOM, _LEAST_STRIP_ROOM)), key=len)
    sheet_of = [number for number, sheet in enumerate(sheets) for _ in sheet]
    windows: list[list[Window]] = []
    index = 0
    for sheet in sheets:
        top, stretch = box.high.imag, box.size.imag / sum(height for _, height in sheet)
        windows.append([])
        for piece, height in sheet:
            row = Box(complex(box.low.real, top - height * stretch), complex(box.high.real, top))
            matches = tuple(
                replace(cut, beside=_BESIDE[step])
                if sheet_of[index + step] == sheet_of[index]
                else replace(cut, sheet=sheet_of[index + step])
                for step, cut in piece.cuts.items()
            )
            window = centred(piece.outline, row, scale, piece.rotation)
            windows[-1].append(
                replace(window, region=piece.region, matches=matches, strip=piece.strip, crop=piece.crop)
            )
            top, index = row.low.imag, index + 1
    return windows


def _shelved(pieces: list[_Length], box: Box, scale: float, room: float) -> list[list[tuple[_Length, float]]]:
    """The lengths on each sheet, each with its height. One with no chainages has `room` above and below."""
    sheets: list[list[tuple[_Length, float]]] = [[]]
    for piece in pieces:
        height = float(np.ptp((piece.outline * piece.rotation).imag)) * 1000 / scale
        height += 2 * (_CHAINAGE_ROOM if piece.strip.label else room)
        if sheets[-1] and sum(taken for _, taken in sheets[-1]) + height > box.size.imag:
            sheets.append([])
        sheets[-1].append((piece, height))
    return sheets


@frozen
class _Length:
    """`cuts` holds the match line to the length before (-1) and after (1)."""

    strip: Strip
    region: BaseGeometry
    crop: BaseGeometry
    outline: Points
    rotation: complex
    cuts: dict[int, Match]


def _curls_to_fit(strip: Strip, box: Box, scale: float) -> bool:
    """Whether it is a loop, longer than the sheet is wide, that can still be shown whole."""
    chord, outline = strip.spine.last - strip.spine.first, planar.points_of(strip.area.convex_hull)
    return abs(chord) < strip.spine.length / 2 and needed_scale(outline, box, abs(chord) / chord) <= scale


def _lengths(strip: Strip, box: Box, scale: float) -> Iterator[_Length]:
    spine, margin = strip.spine, 6 * scale / 1000
    count = math.ceil(spine.length / (box.inset(_MATCH_ROOM + 8).size.real * scale / 1000))
    count = 1 if count > 1 and _curls_to_fit(strip, box, scale) else count
    stations = np.linspace(spine.start, spine.end, count + 1).round(-(scale >= 1000)).tolist()
    stations[0], stations[-1] = spine.start, spine.end
    shapely.prepare(line := planar.line(spine))  # Of the ways to measure, only shortest_line gains by that.
    corners = shapely.points(shapely.get_coordinates(strip.area))
    reach = shapely.length(shapely.shortest_line(line, corners)).max() + margin
    for index, (start, end) in enumerate(pairwise(stations)):
        part = spine.between(start, end)
        slab = planar.line(spine.between(start - 0.01, end + 0.01)).buffer(reach, cap_style="flat")
        shown = slab.intersection(strip.area)
        region = slab.intersection(shown.convex_hull.buffer(margin, quad_segs=2))
        cuts = {}
        for step, at, inner in ((-1, start, index > 0), (1, end, index < count - 1)):
            cut = planar.points_of(planar.line([spine.point(at, reach), spine.point(at, -reach)]).intersection(region))
            if inner and len(cut):
                cuts[step] = Match(complex(cut[0]), complex(cut[-1]), chainage=strip.label(at) if strip.label else "")
        chord = part.last - part.first
        crop = strip.area.intersection(slab.buffer(margin)).buffer(margin, join_style="mitre", mitre_limit=2)
        yield _Length(
            replace(strip, tables=()) if index else strip,
            region,
            crop if strip.without is None else crop.difference(strip.without),
            planar.points_of(shown.convex_hull),
            abs(chord) / chord,
            cuts,
        )


def _tiles(view: View, outline: Points, box: Box, scale: float, rotation: complex) -> list[Window]:
    turn, most = rotation * 1000 / scale, box.inset(_MATCH_ROOM).size
    low, high = bounds(outline * turn)
    margin = (LABEL_ROOM - _MATCH_ROOM) * (1 + 1j)
    low, size = low - margin, high - low + 2 * margin
    columns, rows = math.ceil(size.real / most.real), math.ceil(size.imag / most.imag)
    cell = complex(size.real / columns, size.imag / rows)
    tiles = {}
    for row, column in product(reversed(range(rows)), range(columns)):
        corner = low + complex(column * cell.real, row * cell.imag)
        ring = np.array([corner, corner + cell.real, corner + cell, corner + 1j * cell.imag]) / turn
        if (region := planar.polygon(ring)).intersects(view.extent):
            tiles[row, column] = Window(box, scale, turn, box.centre - corner - cell / 2, region), ring
    order, windows = list(tiles), []
    for (row, column), (window, ring) in tiles.items():
        matches = []
        for side, other in enumerate(((row - 1, column), (row, column + 1), (row + 1, column), (row, column - 1))):
            edge = planar.line([ring[side], ring[(side + 1) % 4]])
            if other in tiles and edge.intersects(view.extent):
                reach = shapely.buffer(edge.intersection(view.extent).convex_hull, 30 / abs(turn))
                ends = planar.points_of(edge.intersection(reach))
                matches.append(Match(complex(ends[0]), complex(ends[-1]), order.index(other)))
        windows.append(replace(window, matches=tuple(matches)))
    return windows
