"""The paper that a frame is drawn for, and the room that it leaves."""

from __future__ import annotations

import numpy as np
import shapely
from ezdxf.layouts import Layout
from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.office import PAPER_SIZES
from cadgen.config.template.contents import Contents
from cadgen.geometry import planar
from cadgen.geometry.element import Floats, unit

Corners = tuple[complex, complex]
LONGEST = 2500
"""Of a lengthened sheet. This and the rest are in millimetres."""
NEAR = 2.0
"""How far a drawn edge may be from a paper's size."""
_WIDEST_MARGINS = 60.0
"""Of two opposite sides together."""
_EDGE, _STEP = 5.0, 0.5
"""The paper's edge that no printer reaches, and the grid on which room is sought."""
_SIZES = [own for size in reversed(PAPER_SIZES.values()) for own in (size, complex(size.imag, size.real))]


def corners_of(shapes: list[BaseGeometry]) -> Corners:
    left, low, right, high = shapely.total_bounds(shapes).tolist()
    return complex(left, low), complex(right, high)


def holds(outer: Corners, inner: Corners, slack: float = NEAR) -> bool:
    gaps = inner[0] - outer[0], outer[1] - inner[1]
    return all(gap.real >= -slack and gap.imag >= -slack for gap in gaps)


def drawn(contents: Contents) -> list[BaseGeometry]:
    return [*(line.points for line in contents.lines), *contents.fills]


def paper_of(contents: Contents, space: Layout) -> Corners | None:
    """Its edge, if that is drawn; else the layout's paper; else the least A size that leaves usual margins."""
    low, high = extent = corners_of(drawn(contents))
    for start, end in (extent, corners_of([*drawn(contents), *contents.guides])):
        if size := next((size for size in _SIZES if abs(end - start - size) <= NEAR), None):
            return (start + end - size) / 2, (start + end + size) / 2
    if not space.is_modelspace and _frames(own := _page_setup(space), extent):
        return own
    span = high - low
    if any(abs(span.imag - size.imag) <= NEAR and size.real < span.real <= LONGEST for size in PAPER_SIZES.values()):
        return low, low + complex(round(span.real), round(span.imag))  # A lengthened sheet.
    for size in _SIZES:
        margin = min((size - span).imag, (size - span).real) / 2  # What is left over goes to the binding side.
        corner = high + complex(margin, (size - span).imag / 2)
        for paper in ((0j, size), (corner - size, corner)):
            if _frames(paper, extent):
                return paper
    return None


def _frames(paper: Corners, extent: Corners) -> bool:
    spare = (paper[1] - paper[0]) - (extent[1] - extent[0])
    is_sheet = abs(paper[1] - paper[0]) < 2 * LONGEST
    return is_sheet and holds(paper, extent, 0.01) and max(spare.real, spare.imag) <= _WIDEST_MARGINS


def _page_setup(layout: Layout) -> Corners:
    setup = layout.dxf
    size = complex(round(setup.paper_width, 1), round(setup.paper_height, 1))
    low = -complex(setup.left_margin + setup.plot_origin_x_offset, setup.bottom_margin + setup.plot_origin_y_offset)
    return low, low + (complex(size.imag, size.real) if setup.plot_rotation % 2 else size)


def free_area(contents: Contents, paper: Corners) -> Corners:
    """The largest upright rectangle with nothing in it, to half a millimetre. It reaches the lines that bound it."""
    low, high = paper[0] + _EDGE * (1 + 1j), paper[1] - _EDGE * (1 + 1j)
    boxes = (_taken(contents) - (low.real, low.imag) * 2).round(6) / _STEP
    ends = np.array([(high - low).real, (high - low).imag] * 2) // _STEP
    boxes = np.unique(np.hstack([np.ceil(boxes[:, :2]) - 1, np.floor(boxes[:, 2:]) + 1]).clip(0, ends), axis=0)
    xs, ys = (np.unique([0, ends[axis], *boxes[:, axis::2].ravel()]) for axis in (0, 1))
    free = np.ones((len(ys) - 1, len(xs) - 1), bool)
    for (left, right), (foot, top) in zip(xs.searchsorted(boxes[:, ::2]), ys.searchsorted(boxes[:, 1::2]), strict=True):
        free[foot:top, left:right] = False
    start, end = _largest(free, xs, ys)
    return low + (start - 1 - 1j) * _STEP, low + (end + 1 + 1j) * _STEP


def _taken(contents: Contents) -> Floats:
    """The bounds of each straight piece of line, and of each text."""
    rings = [ring for area in contents.fills for ring in shapely.get_rings(shapely.get_parts(area))]
    lines = [shapely.get_coordinates(line) for line in (*(line.points for line in contents.lines), *rings)]
    boxes = [np.hstack([np.minimum(xy[:-1], xy[1:]), np.maximum(xy[:-1], xy[1:])]) for xy in lines]
    for label in contents.labels:
        rows = label.text.split("\n")
        width = label.width or 0.7 * label.height * max(1, *map(len, rows))
        depth = label.height * (1.5 * len(rows) - 0.5)
        ring = np.array([complex((x - label.align) * width, (y - label.rise) * depth) for x in (0, 1) for y in (0, 1)])
        xy = planar.pairs(label.at + ring * unit(label.angle))
        boxes.append(np.hstack([xy.min(axis=0), xy.max(axis=0)])[None])
    return np.vstack(boxes)


def _largest(free: np.ndarray, xs: Floats, ys: Floats) -> Corners:
    """Row by row, each free cell keeps the foot and the sides of the tallest rectangle that ends on it."""
    best, found = 0.0, (0j, 0j)
    foot, left, right = (np.full(free.shape[1], value) for value in (ys[0], xs[0], xs[-1]))
    for row, top in zip(free, ys[1:], strict=True):
        run_left = np.maximum.accumulate(np.where(row, xs[0], xs[1:]))
        run_right = np.minimum.accumulate(np.where(row, xs[-1], xs[:-1])[::-1])[::-1]
        left = np.where(row, np.maximum(left, run_left), xs[0])
        right = np.where(row, np.minimum(right, run_right), xs[-1])
        foot = np.where(row, foot, top)
        areas = (right - left) * (top - foot)
        if areas[at := areas.argmax()] > best:
            best, found = areas[at], (complex(left[at], foot[at]), complex(right[at], top))
    return found
