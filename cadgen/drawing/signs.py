"""A sign on paper: its post at the true place, and a leader to its symbol and number."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator

from cadgen.drawing.lettering import SMALL, text_width
from cadgen.drawing.placer import Option, Placer
from cadgen.drawing.shapes import Part, Shape, Stroke, Text, rectangle
from cadgen.drawing.sign_symbols import HALF, face_symbol, post_symbol
from cadgen.drawing.windows import Window
from cadgen.views.callouts import SignPost

_TEXT = "SIGN-TEXT"
_NUMBER = -1j * (HALF + SMALL + 0.4)
"""From the middle of a symbol to the baseline of its number."""
_DISTANCES = (10, 13, 16, 20, 25, 31, 38, 46, 56, 68, 82, 98)
_TURNS = 20
_SHYNESS = 60.0
"""White is bare paper, so a symbol goes a long way to keep off the pavement."""


def post_mark(sign: SignPost, window: Window) -> list[Part]:
    turn = sign.facing + cmath.phase(window.turn)
    turns = (turn, turn + math.pi) if sign.face == "both" else (turn,)
    return [part for own in turns for part in post_symbol().placed(window.paper(sign.at), own)]


def sign_label(sign: SignPost, window: Window, placer: Placer) -> list[Shape]:
    shapes = placer.place(_options(sign, window.paper(sign.at)))
    number = next(shape for shape in shapes if isinstance(shape, Text))
    return [*shapes, *face_symbol(sign.kind, sign.face).inserted(number.at - _NUMBER)]


def _options(sign: SignPost, post: complex) -> Iterator[Option]:
    name = sign.number if sign.has_place else f"{sign.number}?"
    half = max(HALF, text_width(name) / 2) + 0.2
    low, high = complex(-half, _NUMBER.imag - 0.5), complex(half, HALF + 0.2)
    for distance in _DISTANCES:
        for step in range(_TURNS):
            way = cmath.rect(1, math.tau * step / _TURNS)
            # The leader stops at the symbol, or under its number.
            edge = -low.imag / way.imag if way.imag > 0.8 else HALF
            centre = post + way * (distance + edge - HALF)
            leader = Stroke(_TEXT, (post + 0.45 * way, centre - edge * way))
            room = rectangle(centre + low, centre + high)[:4]
            cost = 0.6 * (distance - _DISTANCES[0]) + 1.5 * (way.imag > 0.5)
            yield Option(cost, [leader, Text(_TEXT, name, centre + _NUMBER)], [room], _SHYNESS)
