"""The candidate positions of notes, captions and point numbers."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial

from cadgen.drawing.lettering import MEDIUM, SMALL, text_width
from cadgen.drawing.placer import Corners, Option, boxes_of
from cadgen.drawing.shapes import Shape, Stroke, Text, circle, rectangle, shifted, upright
from cadgen.geometry.element import unit, wrap
from cadgen.geometry.path import Path

PITCH = 1.65 * SMALL
_DIAGONAL = unit(math.pi / 4)
_MOST_LEAN, _UPWARD_BIAS = math.radians(60), math.radians(25)
_DOWNWARD = math.radians(-89.9)
_NEARLY_PLUMB = math.radians(-75)


@cache
def _around(nearest: float) -> list[tuple[float, float, complex]]:
    """Cost, distance, and direction relative to the preferred one, of the places round a point."""
    distances = [nearest + step for step in (0, 3, 6, 10, 15, 21, 28, 36, 46, 58, 72, 90)]
    places = [
        (0.45 * (d - nearest) + 0.35 * abs(t), d, unit(t * math.pi / 10)) for d in distances for t in range(-9, 11)
    ]
    return sorted(places, key=lambda place: place[0])


def arrowhead(layer: str, tip: complex, back: complex) -> Stroke:
    """An open head at `tip`, whose shaft leaves in the unit direction `back`."""
    return Stroke(layer, (tip + back * (1.8 + 0.4j), tip, tip + back * (1.8 - 0.4j)))


def flag(layer: str, at: complex, elbow: complex, lines: Sequence[str]) -> list[Shape]:
    """A leader to a shelf, with the first line of text on the shelf and the rest below it."""
    reach = math.copysign(max(map(text_width, lines)) + 1, round((elbow - at).real, 6))
    baselines = [0.9, *(-SMALL - 0.9 - PITCH * row for row in range(len(lines) - 1))]
    texts = (Text(layer, line, elbow + complex(reach / 2, y)) for line, y in zip(lines, baselines, strict=True))
    return [Stroke(layer, (at, elbow, elbow + reach)), *texts]


@lru_cache(maxsize=256)
def _flag_boxes(lines: tuple[str, ...], way: float) -> list[Corners]:
    """Of a flag whose elbow is at the origin, and whose shelf runs right (1) or left (-1)."""
    return boxes_of(flag("", complex(-way), 0j, lines))


def flag_option(
    cost: float, layer: str, at: complex, way: complex, length: float, lines: Sequence[str], pointed: bool
) -> Option:
    """Its leader runs from `at` in the unit direction `way`."""
    elbow = at + length * way
    boxes = _moved(_flag_boxes(tuple(lines), math.copysign(1, round((elbow - at).real, 6))), elbow)
    return Option(cost, lambda: [*[arrowhead(layer, at, way)] * pointed, *flag(layer, at, elbow, lines)], boxes=boxes)


def _moved(boxes: Sequence[Corners], by: complex) -> list[Corners]:
    return [[corner + by for corner in box] for box in boxes]


def note(layer: str, at: complex, lines: Sequence[str], towards: complex, *, pointed: bool = False) -> Iterator[Option]:
    for cost, distance, turn in _around(6):
        direction = (towards or _DIAGONAL) * turn
        level = 2.0 if abs(direction.imag) < 0.2 else 0.0
        yield flag_option(
            (cost if towards else 0.45 * (distance - 6)) + level, layer, at, direction, distance, lines, pointed
        )


def block(layer: str, lines: Sequence[str], heights: Sequence[float], at: complex, direction: complex) -> list[Shape]:
    """Centred, level lines that lie just beyond `at` in a unit direction."""
    width = max(text_width(line, height) for line, height in zip(lines, heights, strict=True))
    depth = 1.6 * sum(heights) - 0.6 * heights[-1]
    cursor = at + direction * (abs(direction.real) * width + abs(direction.imag) * depth) / 2 + 0.5j * depth
    texts: list[Shape] = []
    for line, height in zip(lines, heights, strict=True):
        texts.append(Text(layer, line, cursor - 1j * height, height))
        cursor -= 1.6j * height
    return texts


def caption(at: complex, lines: Sequence[str], towards: complex) -> Iterator[Option]:
    heights = [MEDIUM] + [SMALL] * (len(lines) - 1)
    for cost, distance, turn in _around(4):
        shapes = block("ANNO-TEXT", lines, heights, at + distance * towards * turn, towards * turn)
        yield Option(0.4 * cost + 2.5 * abs(cmath.phase(turn)), shapes, boxes_of(shapes, 1.5), shyness=5)


def along(layer: str, path: Path, text: str) -> Iterator[Option]:
    for step in sorted(range(-8, 9), key=abs):
        at = path.start + path.length * (0.5 + step * 0.05)
        angle = upright(path.heading(at))
        bulge = abs(path.curvature(at)) * text_width(text) ** 2 / 8
        for cost, rise in ((0, 1.0 + bulge), (0.3, -1.0 - bulge - SMALL)):
            yield Option(
                0.3 * abs(step) + cost, [Text(layer, text, path.point(at) + 1j * rise * unit(angle), angle=angle)]
            )
    for option in note(layer, path.middle, [text], 0j):
        yield option.dearer(10)


def match_words(line: Path, text: str) -> Iterator[Option]:
    """Beside a match line that is nearly upright they read up the sheet, as the chainages do."""
    angle = upright(line.heading(line.start))
    if angle < _NEARLY_PLUMB:
        clear = 1.0 + text_width(text) / 2 * math.cos(angle)
        for step in sorted(range(-8, 9), key=abs):
            at = line.point(line.start + line.length * (0.5 + step * 0.05))
            for aside in (-clear, clear + SMALL):
                yield Option(0.3 * abs(step), [Text("ANNO-TEXT", text, at + aside, angle=math.pi / 2)])
    for option in along("ANNO-TEXT", line, text):
        yield option.dearer(5 * (angle < _NEARLY_PLUMB))


def point_mark(at: complex) -> Stroke:
    return Stroke("ANNO-POINT", circle(at, 0.45))


def point_number(at: complex, name: str) -> Iterator[Option]:
    radius = max(2.2, text_width(name) / 2 + 0.7)
    corner, figure = radius * 0.95 * (1 + 1j), Text("ANNO-POINT", name, -0.5j * SMALL)
    room, boxes = [rectangle(-corner, corner)[:4]], [figure.corners()]

    def balloon(centre: complex, direction: complex) -> list[Shape]:
        leader = Stroke("ANNO-POINT", (at + 0.5 * direction, centre - radius * direction))
        return [leader, Stroke("ANNO-POINT", circle(centre, radius)), shifted(figure, centre)]

    for _, distance, direction in _around(5):
        centre = at + (distance + radius - 2.2) * direction
        made = partial(balloon, centre, direction)
        yield Option(0.7 * (distance - 5), made, _moved(room, centre), boxes=_moved(boxes, centre))


def direction_of(vector: complex) -> complex:
    return unit(cmath.phase(vector)) if vector else 0j


def _lean(angle: float) -> float:
    """How far text at an angle leans past the vertical, towards being upside down."""
    return max(abs(wrap(angle)) - math.pi / 2, 0)


def reading_side(headings: Sequence[float]) -> int:
    """The side of a road, left (1) or right (-1), towards which all its chainages read: by choice, up the sheet."""

    def cost(side: int) -> float:
        angles = [heading + side * math.pi / 2 for heading in headings]
        return round(max(map(_lean, angles)) + _UPWARD_BIAS * (sum(map(math.sin, angles)) < 0), 6)

    return min((1, -1), key=cost)


def _plumbed(angle: float) -> float:
    """Text that would lean past the vertical stands on it. Only well round a loop does it turn over."""
    if not 0 < _lean(angle) <= _MOST_LEAN:
        return upright(angle)
    return math.pi / 2 if math.sin(angle) > 0 else _DOWNWARD


def station(
    at: complex, heading: float, reach: tuple[float, float], side: int, reads: int, text: str
) -> Iterator[Option]:
    """A leader square to the road, with its text along the far end, reading towards the side `reads`."""
    width, angle = text_width(text), _plumbed(heading + reads * math.pi / 2)
    for jog in (0, 7, -7, 16, -16):
        for step in (2.5, 6, 11, 17, 24, 32)[: 2 if jog else None]:
            for cost, way in ((0.0, side), (4.0, -side)):
                out = 1j * way * unit(heading)
                onward = unit(angle) * math.copysign(1, (out / unit(angle)).real)
                foot = at + (reach[way < 0] + step) * out
                knee = foot + jog * unit(heading) + 2 * bool(jog) * out
                bends = (foot, knee) if jog else (knee,) if abs(onward - out) > 1e-6 else ()
                leader = Stroke("ANNO-CHAINAGE", (at, *bends, knee + (width + 0.5) * onward))
                for extra, rise in ((0.0, 0.8), (0.5, -0.8 - SMALL)):
                    figure = Text(
                        "ANNO-CHAINAGE", text, knee + width / 2 * onward + 1j * rise * unit(angle), angle=angle
                    )
                    yield Option(0.3 * step + cost + extra + bool(jog) * (10 + 0.2 * abs(jog)), [leader, figure])
    for option in note("ANNO-CHAINAGE", at, [text], 1j * side * unit(heading)):
        yield option.dearer(20)
