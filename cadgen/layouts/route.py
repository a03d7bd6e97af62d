"""An alignment as engineers read it: chainage, curve points and the curve table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from cadgen.geometry.chainage import Equations, written
from cadgen.geometry.element import Element, unit
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.geometry.traverse import curves_of, least_radius, tangent_lengths
from cadgen.layouts.tables import Table, coordinates, degrees_minutes, millimetres
from cadgen.words import Phrase, Words, say

_CHANGES = {
    "TS": say("TS"), "SC": say("SC"), "CS": say("CS"), "ST": say("ST"),
    "TC": say("PC"), "CT": say("PT"), "CC": say("PCC"), "SS": say("SS"), "TT": say("PI"),
}  # fmt: skip

_ELEMENTS: tuple[Words, ...] = ("", say("Chainage"), say("North"), say("East"), say("Turn"), "R", "Ls", "T", "L", "E")
_CURVES_A_TABLE = 3


@dataclass(frozen=True)
class Route:
    """The chainage of the path and of the profile is unbroken; `equations` say how it is written."""

    path: Path
    prefix: str = ""
    equations: Equations = ()
    profile: Profile | None = None

    def written(self, chainage: float) -> float:
        return written(chainage, self.equations)

    def label(self, chainage: float, digits: int = 0) -> str:
        """
        >>> Route(Path.through(0j, 1 + 0j), "A").label(1099.9996, 3)
        'AK1+100.000'
        """
        value = round(self.written(chainage), digits)
        kilometres, metres = divmod(abs(value), 1000)
        sign, width = "-" if value < 0 else "", 3 + digits + bool(digits)
        return f"{sign}{self.prefix}K{kilometres:.0f}+{metres:0{width}.{digits}f}"

    def round_chainages(self, step: float) -> list[float]:
        cuts = sorted(
            {self.path.start, self.path.end, *(at for at, _ in self.equations if self.path.start < at < self.path.end)}
        )
        found = []
        for start, end in pairwise(cuts):
            first = start + (-self.written(start) + 1e-6) % step - 1e-6
            found += [first + step * index for index in range(math.floor((end - first) / step + 1e-6) + 1)]
        return found

    def curve_points(self) -> list[tuple[Phrase, float]]:
        """Both ends, and each change of element."""
        path = self.path
        names = [_CHANGES[_kind(one) + _kind(other)] for one, other in pairwise(path.elements)]
        return list(zip((say("BP"), *names, say("EP")), path.joints, strict=True))

    def summary(self) -> dict[str, Any]:
        points = [
            {"name": name.text(), "chainage": self.written(at), **coordinates(self.path.point(at))}
            for name, at in self.curve_points()
        ]
        return {"length": self.path.length, "points": points}

    def curve_tables(self, title: Words, origin: complex) -> Iterator[Table]:
        """A column for each curve, and a few curves to a table."""
        columns = [
            (say("PI {number}", number=n), *self._elements(curve, origin))
            for n, curve in enumerate(curves_of(self.path), 1)
        ]
        for first in range(0, len(columns), _CURVES_A_TABLE):
            header, *rows = zip(_ELEMENTS, *columns[first : first + _CURVES_A_TABLE], strict=True)
            yield Table(title, header, tuple(rows))

    def _elements(self, curve: Path, origin: complex) -> tuple[Words, ...]:
        turn, ends = curve.heading(curve.end) - curve.heading(curve.start), (curve.elements[0], curve.elements[-1])
        angle = degrees_minutes(abs(math.degrees(turn)))
        hand = say("{angle} left", angle=angle) if turn > 0 else say("{angle} right", angle=angle)
        spirals = _pair(*(end.length if end.sharpness else 0 for end in ends))
        place, tangents, external = ["-"] * 3, "-", "-"
        if 1e-6 < abs(turn) < math.radians(175):  # A loop's tangents meet behind it, or never.
            lengths = tangent_lengths(curve)
            vertex = curve.first + lengths[0] * unit(curve.heading(curve.start))
            place = [
                self.label(curve.start + lengths[0], 3),
                millimetres((vertex + origin).imag),
                millimetres((vertex + origin).real),
            ]
            tangents, external = _pair(*lengths), millimetres(abs(curve.project(vertex)[1]))
        return (
            *place,
            hand,
            f"{round(least_radius(curve), 3):.10g}",
            spirals,
            tangents,
            millimetres(curve.length),
            external,
        )


def _pair(one: float, other: float) -> str:
    return " / ".join(dict.fromkeys(f"{round(length, 3):.10g}" for length in (one, other)))


def _kind(element: Element) -> str:
    return "S" if element.sharpness else "C" if element.curvature else "T"
