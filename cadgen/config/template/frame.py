"""An office's frame and title block, in millimetres from the lower left corner of its paper."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from shapely import LineString
from shapely.geometry.base import BaseGeometry

from cadgen.frozen import frozen
from cadgen.words import Words


@frozen
class Line:
    points: LineString
    weight: float


@frozen
class Label:
    """A text, or with a `tag` an attribute, which has its own value as `text`.

    `at` is a share `align` of the way along it, and a share `rise` of the way up. It wraps at `width`, if it has one.
    """

    text: str
    at: complex
    height: float
    angle: float
    align: float
    rise: float
    width: float = 0.0
    tag: str = ""


@frozen
class Template:
    """`area` holds the lower left and upper right corners of the room for the drawing."""

    file: Path
    space: str
    size: complex
    area: tuple[complex, complex]
    lines: tuple[Line, ...]
    fills: tuple[BaseGeometry, ...]
    labels: tuple[Label, ...]
    unread: Mapping[Words, int]
    """How many of each kind of thing are left out."""
    is_damaged: bool
    other_spaces: tuple[str, ...] = ()
    """The other layouts that have something on them."""
