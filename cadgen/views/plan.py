"""A design as a list of views, with nothing in it about paper."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import field

from shapely.geometry.base import BaseGeometry

from cadgen.checks.check import Check, Unchecked
from cadgen.checks.measures.roads import Way
from cadgen.errors import Key
from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.path import Path
from cadgen.layouts.features import Feature
from cadgen.layouts.intersection.levels.finished import FinishedSurface
from cadgen.layouts.marks import Marking
from cadgen.views.callouts import Callout, KeyPoint
from cadgen.views.figures import Figure, LongSection, TypicalSection
from cadgen.views.roads.courses import Course
from cadgen.views.tables import Table
from cadgen.words import Phrase, Words


@frozen
class SightLine:
    """`field` is the driver's heading and one-sided field of view, in radians, where that is to be shown."""

    eye: complex
    target: complex
    blocked: bool = False
    field: tuple[float, float] | None = None
    under: BaseGeometry | None = None
    """A bridge that it passes beneath."""

    @property
    def ground(self) -> BaseGeometry:
        """What a crop must keep of the plan to show it."""
        return planar.line([self.eye, self.target]).buffer(1)


@frozen
class Strip:
    """A long `area`, to be laid level along its `spine` and cut to the width of the sheet."""

    spine: Path
    area: BaseGeometry
    name: Words | None = None
    callouts: tuple[Callout, ...] = ()
    label: Callable[[float], str] | None = None
    """Writes a chainage of the spine, for its match lines."""
    tables: tuple[Table, ...] = ()
    """They go on the sheet where the strip starts."""
    without: BaseGeometry | None = None
    """Ground beside the area that is not drawn, so that a road which leaves the strip is cut square."""


@frozen
class Plate:
    """A sheet of figures; with none, its tables go with the other loose tables."""

    title: Phrase
    figures: tuple[Figure, ...]
    tables: tuple[Table, ...] = ()
    notes: tuple[Phrase, ...] = ()


@frozen
class View:
    """One subject, shown on one sheet or more.

    `extent` is what must be seen. With a `crop`, nothing is drawn outside it. `smallest_scale` is the largest
    denominator at which the subject reads; a view with none always fits one sheet. With `strips`, only they are shown.
    """

    title: Phrase
    extent: BaseGeometry
    callouts: tuple[Callout, ...] = ()
    features: tuple[Feature, ...] = ()
    sights: tuple[SightLine, ...] = ()
    tables: tuple[Table, ...] = ()
    notes: tuple[Phrase, ...] = ()
    crop: BaseGeometry | None = None
    smallest_scale: float | None = None
    strips: tuple[Strip, ...] = ()
    bare: bool = False
    """Whether the pavement is left blank, without its tone or its paint."""
    continues: bool = False
    """Whether it shows more of the subject of the view before, whose spare tables may then go beside it."""


@frozen
class Roads:
    """`named` holds each road as it is exported. In `joined`, two legs that make one road are one."""

    named: Mapping[str, Course] = field(default_factory=dict)
    joined: tuple[Course, ...] = ()
    long_sections: tuple[LongSection, ...] = ()
    typical_sections: tuple[TypicalSection, ...] = ()
    ledgers: tuple[Table, ...] = ()
    """Tables that take whole sheets."""


@frozen
class Plan:
    """`features` and `markings` appear in every view."""

    title: Phrase
    features: tuple[Feature, ...]
    markings: tuple[Marking, ...]
    points: tuple[KeyPoint, ...]
    views: tuple[View | Plate, ...]
    checks: tuple[Check, ...]
    unchecked: tuple[Unchecked, ...]
    defaults: Mapping[Key, object]
    """The value that each key took, where the config left it to the standard or to be solved."""
    centre: complex = 0j
    hidden_markings: tuple[Marking, ...] = ()
    origin: complex = 0j
    """The true position of the plan's origin. Geometry is kept near the origin, where it is precise."""
    roads: Roads = field(default_factory=Roads)
    """Their sheets follow all the others."""
    gradings: Mapping[str, FinishedSurface] = field(default_factory=dict)
    """The finished surfaces, by name."""
    new_land: float = 0.0
    """The area that a realignment paves outside the old roads."""
    rings: tuple[Way, ...] = ()
    """A roundabout's ring and kerbs, which are set out after the roads that are judged."""
    grading_origins: Mapping[str, complex] = field(default_factory=dict)
    """The place in the plan of each finished surface that has an origin of its own."""
    signs: Table | None = None
    """The schedule of all the signs, if they were asked for."""
