"""The symbol of each sign, and the mark of a post: each defined once, in millimetres round its own origin.

No two colours overlap, and white is bare paper, so a symbol still reads when every colour is plotted black.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from functools import cache

import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.drawing.lettering import SMALL
from cadgen.drawing.shapes import Fill, Insertion, Part, Shape, Stroke, Text, belonging, moved, shifted
from cadgen.drawing.symbols import stop_character
from cadgen.frozen import frozen
from cadgen.geometry import planar

HALF = 5.0
"""Every face fits within this of its origin, across and up."""
POST, INK = "SIGN-POST", "SIGN-SYMBOL"
_RED, _BLUE, _YELLOW, _GREEN = "SIGN-RED", "SIGN-BLUE", "SIGN-YELLOW", "SIGN-GREEN"
_HALO = 0.35


@frozen
class Symbol:
    name: str
    parts: tuple[Part, ...]

    def placed(self, at: complex, turn: float = 0.0) -> list[Part]:
        return [moved(part, cmath.rect(1, turn), at) for part in self.parts]

    def inserted(self, at: complex) -> list[Shape]:
        """Upright, and as one whole that CAD can hold as a block."""
        return belonging(self.placed(at), Insertion(self.name, INK, self.parts, at))


def _disc(radius: float, centre: complex = 0j) -> BaseGeometry:
    return planar.spot(centre).buffer(radius, quad_segs=8)


def _regular(sides: int, radius: float, first: float, centre: complex = 0j) -> BaseGeometry:
    return planar.polygon([centre + cmath.rect(radius, first + math.tau * n / sides) for n in range(sides)])


def _bars(width: float, *lines: Sequence[complex]) -> BaseGeometry:
    bars = (planar.line(line).buffer(width / 2, cap_style="flat", join_style="mitre") for line in lines)
    return shapely.union_all(list(bars))


def _arrow(points: Sequence[complex], width: float) -> BaseGeometry:
    """Its head lies beyond the last point."""
    end, way = points[-1], (points[-1] - points[-2]) / abs(points[-1] - points[-2]) * width
    return _bars(width, points) | planar.polygon([end + way * (-0.1 + 1.3j), end + 2 * way, end + way * (-0.1 - 1.3j)])


def _circling(radius: float, width: float, centre: complex = 0j) -> BaseGeometry:
    arcs = ([centre + cmath.rect(radius, math.tau * n / 3 + 0.2 * step) for step in range(6)] for n in range(3))
    return shapely.union_all([_arrow(arc, width) for arc in arcs])


def _walker(size: float, centre: complex) -> BaseGeometry:
    limbs = ((0.5j, -0.2j, -0.45 - 1j), (-0.15j, 0.25 - 0.5j, 0.4 - 1j), (-0.5 + 0j, 0.42j, 0.5 + 0.05j))
    return planar.moved(_bars(0.24, *limbs) | _disc(0.2, 0.8j), size, centre)


def _outline(plate: BaseGeometry) -> Stroke:
    return Stroke(INK, tuple(planar.points_of(plate.boundary).tolist()))


def _plate(layer: str, plate: BaseGeometry, white: BaseGeometry) -> list[Part]:
    return [Fill(layer, plate - white), _outline(plate)]


def _warning(picture: BaseGeometry) -> list[Part]:
    plate = _regular(3, 6.2, math.pi / 2, -1.3j).intersection(shapely.box(-HALF, -HALF, HALF, HALF))
    return [*_plate(_YELLOW, plate, picture.buffer(_HALO, quad_segs=2)), Fill(INK, picture)]


def _junction(face: str) -> list[Part]:
    """Its face lists the turns to the other legs, or names the side of a stagger's first."""
    if face.startswith("stagger"):
        side = -1.8 if face.endswith("left") else 1.8
        return _warning(_bars(0.7, (-3.7j, 1j), (-2.6j, side - 2.6j), (-1.1j, -0.9 * side - 1.1j)))
    arms = [(-1.5j, -1.5j + cmath.rect(2, math.radians(90 + int(turn)))) for turn in face.split()]
    return _warning(_bars(0.75, (-3.7j, -1.2j), *arms))


def _merge(face: str) -> list[Part]:
    side = 1 if face == "right" else -1
    return _warning(_arrow((-3.7j, -0.2j), 0.7) | _bars(0.55, (1.9 * side - 3.6j, 1.4 * side - 2.4j, -1.3j)))


def _crossing(_: str) -> list[Part]:
    inner = _regular(3, 4.4, math.pi / 2, -1.1j)
    return [*_plate(_BLUE, shapely.box(-4.3, -4.3, 4.3, 4.3), inner), Fill(INK, _walker(1.9, -0.9j))]


def _signal(_: str) -> list[Part]:
    lamps = {_RED: _disc(1.05, 2.8j), _YELLOW: _disc(1.05), _GREEN: _disc(1.05, -2.8j)}
    return [*(Fill(layer, lamp) for layer, lamp in lamps.items()), _outline(shapely.box(-1.8, -4.5, 1.8, 4.5))]


def _pedestrian_signal(face: str) -> list[Part]:
    """One that faces both ways is drawn twice."""
    head: list[Part] = [
        Fill(_RED, _disc(1.05, 2.6j)),
        Fill(_GREEN, _walker(2.1, -1.5j)),
        _outline(shapely.box(-1.8, -4.2, 1.8, 4.2)),
    ]
    return [shifted(part, complex(by)) for by in ((-1.8, 1.8) if face else (0,)) for part in head]


def _exit(face: str) -> list[Part]:
    """Ahead of the exit, with its distance on a white band."""
    if not face:
        return _plate(_GREEN, shapely.box(-4.5, -3.5, 4.5, 3.5), _arrow((-2.3 - 2.3j, 0.8 + 0.8j), 1.1))
    white = _arrow((-1.2 - 0.2j, -1.2 + 1j, 0.5 + 2.5j), 0.8) | shapely.box(-4.5, -4.5, 4.5, -0.7)
    return [*_plate(_GREEN, shapely.box(-4.5, -4.5, 4.5, 4.5), white), Text(INK, face, -3.85j)]


_FACES: dict[str, Callable[[str], list[Part]]] = {
    "stop": lambda _: _plate(_RED, _regular(8, 4.8, math.pi / 8), planar.moved(stop_character(5.2, 5.2), 1j, 2.6j)),
    "give_way": lambda _: _plate(_RED, _regular(3, 5.6, -math.pi / 2, 1.2j), _regular(3, 3.5, -math.pi / 2, 1.2j)),
    "no_entry": lambda _: _plate(_RED, _disc(4.4), shapely.box(-3.3, -0.8, 3.3, 0.8)),
    "speed_limit": lambda face: [*_plate(_RED, _disc(4.7), _disc(3.7)), Text(INK, face, -0.5j * SMALL)],
    "keep_right": lambda _: _plate(_BLUE, _disc(4.4), _arrow((-2.2 + 2.2j, 0.9 - 0.9j), 1.2)),
    "roundabout": lambda _: _plate(_BLUE, _disc(4.4), _circling(2.5, 0.8)),
    "roundabout_ahead": lambda _: _warning(_circling(1.6, 0.5, -1.5j)),
    "junction_ahead": _junction,
    "merge": _merge,
    "crossing": _crossing,
    "signal": _signal,
    "pedestrian_signal": _pedestrian_signal,
    "exit": _exit,
    "exit_ahead": _exit,
}


@cache
def face_symbol(kind: str, face: str) -> Symbol:
    """Upright, as a driver sees it."""
    return Symbol("_".join(["SIGN", kind, *face.split()]).upper(), tuple(_FACES[kind](face)))


@cache
def post_symbol() -> Symbol:
    """The post is at the origin, with an arrow towards those who read it, along the x axis."""
    point = planar.polygon([2.2 + 0.55j, 3.6 + 0j, 2.2 - 0.55j])
    return Symbol("SIGN_POST", (Fill(POST, _disc(0.55)), Fill(POST, point), Stroke(POST, (0j, 2.2 + 0j))))
