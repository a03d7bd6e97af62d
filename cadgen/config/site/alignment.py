"""A road's alignment, whichever way it was given."""

from __future__ import annotations

from dataclasses import field, replace

from cadgen.frozen import frozen
from cadgen.geometry.chainage import Equations
from cadgen.geometry.element import unit
from cadgen.geometry.path import Path
from cadgen.geometry.profile import GroundLine, Profile
from cadgen.words import Phrase

LONGEST = 200_000
"""Metres, of any alignment."""


@frozen
class Choice:
    """Which of a LandXML alignment's profiles is `used`. None if it has no design line, or the config types its own."""

    used: str | None = None
    others: tuple[str, ...] = ()
    is_guess: bool = False
    is_ground: bool = False
    is_typed: bool = False


@frozen
class Alignment:
    """In metres and true coordinates. `equations` pairs an unbroken chainage with the one written from there."""

    name: str
    path: Path
    equations: Equations = ()
    profile: Profile | None = None
    """A LandXML file's. One that the config gives stays in the road's keys."""
    choice: Choice = field(default_factory=Choice)
    """How its profile was chosen."""
    notes: tuple[Phrase, ...] = ()
    """What a LandXML file says of this road that was left out, or not taken as written."""
    beside: tuple[str, ...] = ()
    """What else the file holds, such as surfaces."""
    ground: GroundLine = ()
    """Its profile carries this too. It is here for a profile that is typed instead."""
    letters: str = ""
    """What is written before its chainage, if that is not a plain K."""
    source: str = "landxml"
    """The key that gave it."""
    is_placed: bool = True
    """False for elements with no start, which have a shape and a chainage but stand nowhere yet."""

    def placed(self, chainage: float, point: complex, heading: float) -> Alignment:
        """Moved and turned, so that at a chainage it passes through a point on a heading."""
        turn = unit(heading - self.path.heading(chainage))
        about_origin = self.path.moved(1, -self.path.point(chainage))
        return replace(self, path=Path(about_origin.moved(turn, point).elements, self.path.start), is_placed=True)


def local_origin(point: complex) -> complex:
    """A round point near survey coordinates, about which geometry keeps its precision."""
    return complex(round(point.real, -4), round(point.imag, -4)) if abs(point) > 2e4 else 0j
