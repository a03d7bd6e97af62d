"""What a sheet should dimension and label, in true coordinates. The drawing decides where each label goes."""

from __future__ import annotations

from shapely import LineString
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.words import Words


@frozen
class Span:
    """A length. Its dimension line stands clear of `beside` metres to the left (negative: right), or on it if 0."""

    start: complex
    end: complex
    beside: float = 0.0
    label: Words | None = None
    tier: int = 0
    """How many other dimension lines lie between it and the road."""


@frozen
class Widths:
    """A chain of widths across a road, from left to right. `outside` puts it, with its total, past a road's end."""

    points: tuple[complex, ...]
    outside: bool = True


@frozen
class Radius:
    arc: Element
    label: Words | None = None
    is_island: bool = False
    """Other kerbs are then near, and a long leader would seem to name one of them."""


@frozen
class Angle:
    """From `heading`, anticlockwise through `sweep`, drawn about `reach` metres out, and no further than `longest`."""

    vertex: complex
    heading: float
    sweep: float
    reach: float
    longest: float
    islands: BaseGeometry | None = None
    """Ground that its figure keeps off."""


@frozen
class Note:
    """Lines of text with a leader to `at`, by choice in the direction `towards`."""

    at: complex
    lines: tuple[Words, ...]
    towards: complex = 0j
    role: str = "note"
    anywhere_on: Path | None = None
    """A long thing that the note describes: it is then repeated on each sheet that shows a part of it."""


@frozen
class Station:
    """A chainage, written square to the road on its left (1) or right (-1), beyond the pavement's `reach` each way."""

    at: complex
    heading: float
    reach: tuple[float, float]
    side: int
    text: Words
    road: str
    """The chainages of one road all read the same way."""


@frozen
class Caption:
    """The name of what lies at `at`, by choice in the direction `towards`. It needs no leader."""

    at: complex
    lines: tuple[Words, ...]
    towards: complex


@frozen
class Along:
    """Text that lies beside a line."""

    path: Path
    text: Words
    role: str = "note"


@frozen
class KeyPoint:
    """A point to set out, with its `level` if that is known. The centre of an `arc` carries that."""

    name: Words
    at: complex
    about: Words
    level: float | None = None
    arc: Element | None = None


@frozen
class Contour:
    line: LineString
    level: float
    text: str | None


@frozen
class SpotLevel:
    """Its figure lies, by choice, in the direction `towards`."""

    at: complex
    text: str
    towards: complex = 0j


@frozen
class Flow:
    at: complex
    downhill: complex


@frozen
class Gully:
    """A low point. One that is `stranded` has no kerb beside it."""

    at: complex
    lines: tuple[Words, ...]
    stranded: bool = False


@frozen
class SignPost:
    """A sign whose post is `at`, and whose face looks along the heading `facing`. `kind` and `face` pick its symbol."""

    at: complex
    facing: float
    kind: str
    face: str
    number: str
    has_place: bool = True


Callout = (
    Span
    | Widths
    | Radius
    | Angle
    | Note
    | Station
    | Caption
    | Along
    | KeyPoint
    | Contour
    | SpotLevel
    | Flow
    | Gully
    | SignPost
)
