"""What one page of a PDF shows. It depends on no other page, so any process can make it."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from pathlib import Path as File

import numpy as np

from cadgen.drawing.shapes import Sheet, Stroke, Text
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element, Points, unit
from cadgen.geometry.path import Path
from cadgen.output.glyphs import CAP_HEIGHT, setting
from cadgen.output.ink import Ink, ink, is_closed
from cadgen.output.pdf.objects import numbers
from cadgen.output.pdf.typefaces import coded
from cadgen.output.pens import Pens

_POINTS = 72 / 25.4
"""To a millimetre."""
_STEPS = 200
"""To a millimetre of paper. Coordinates are whole steps."""
_MOST_TURN = math.pi / 4
"""The most that one Bézier turns, in radians, to stay within a step of the true curve."""
_MOVE, _LINE, _CURVE, _CLOSE = "%d %d m\n", "%d %d l\n", "%d %d %d %d %d %d c\n", "h\n"

_Outline = tuple[str, Sequence[complex] | Points]
"""Operators, and the points that go into them."""


@frozen
class PdfPage:
    """`size` is in points, and `content` is deflated. `font` is the user's own, for those `characters` that need it."""

    title: str
    size: complex
    content: bytes
    characters: frozenset[str]
    font: File | None


def pdf_page(sheet: Sheet, pens: Pens) -> PdfPage:
    inks, step = list(ink(sheet.shapes, pens)), _POINTS / _STEPS
    characters = frozenset("".join(text.text for item in inks for text in item.texts))
    codes = {character: coded(character, pens.font) for character in sorted(characters)}
    content = [f"{numbers(step, 0, 0, step, 0, 0, places=10)} cm 1 j\n"]
    for item in inks:
        colour = numbers(*(part / 255 for part in item.colour), places=4)
        if item.strokes:
            content += f"{colour} RG {_pen(item)}\n", _path(map(_stroke, item.strokes)), "S\n"
        elif item.texts:
            content += f"{colour} rg BT\n", *_lettering(item.texts, codes, pens.font), "ET\n"
        elif rings := item.rings():
            content += f"{colour} rg\n", _path(_polyline(ring[:-1]) for ring in rings), "f\n"
    return PdfPage(sheet.title, sheet.size * _POINTS, zlib.compress("".join(content).encode()), characters, pens.font)


def _pen(item: Ink) -> str:
    return f"{numbers(item.weight * _STEPS)} w [{numbers(*(length * _STEPS for length in item.dashes))}] 0 d"


def _path(outlines: Iterable[_Outline]) -> str:
    operators, points = zip(*outlines, strict=True)
    steps = (planar.pairs(np.concatenate(points)) * _STEPS).round().astype(int)
    return "".join(operators) % tuple(steps.ravel().tolist())


def _polyline(points: Sequence[complex] | Points) -> _Outline:
    return _MOVE + _LINE * (len(points) - 1), points


def _stroke(stroke: Stroke) -> _Outline:
    operators, points = _curve(stroke.curve) if isinstance(stroke.curve, Path) else _polyline(stroke.curve)
    return operators + _CLOSE if is_closed(points) else operators, points


def _curve(path: Path) -> _Outline:
    operators, points = _MOVE, [path.elements[0].start]
    for element in path.elements:
        if pieces := list(_beziers(element)):
            operators += _CURVE * len(pieces)
            points += chain.from_iterable(pieces)
        else:
            operators += _LINE
            points.append(element.end)
    return operators, points


def _beziers(element: Element) -> Iterator[tuple[complex, complex, complex]]:
    """Two handles and an end for each piece of an arc. A line has none, nor has what is too flat to tell from one."""
    turn = abs(element.curvature) * element.length
    sag = turn * element.length / 8
    if sag < 0.5 / _STEPS:
        return
    count, start = math.ceil(turn / _MOST_TURN), element.start
    for index in range(count):
        low, high = element.length * index / count, element.length * (index + 1) / count
        leaving, arriving, end = element.heading_at(low), element.heading_at(high), element.point(high)
        handle = abs(end - start) / (3 * math.cos((arriving - leaving) / 4) ** 2)
        yield start + handle * unit(leaving), end - handle * unit(arriving), end
        start = end


def _lettering(texts: Iterable[Text], codes: dict[str, tuple[str, int]], font: File | None) -> Iterator[str]:
    """`codes` has each character's font, by name, and its code there. A line may change fonts part way."""
    current = None
    for text in texts:
        line = setting(text, font)
        along, up, at = line.along * _STEPS / CAP_HEIGHT, line.up * _STEPS / CAP_HEIGHT, line.origin * _STEPS
        yield f"{numbers(along.real, along.imag, up.real, up.imag, places=2)} {at.real:.0f} {at.imag:.0f} Tm\n"
        for name, run in groupby((codes[character] for character in text.text), key=lambda pair: pair[0]):
            if name != current:
                yield f"/{name} 1 Tf\n"
            current = name
            yield f"<{''.join(f'{code:04x}' for _, code in run)}> Tj\n"
