"""An alignment as engineers read it: chainage, curve points and the curve table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from cadgen.geometry.element import Element, unit
from cadgen.geometry.path import Path
from cadgen.geometry.traverse import curves_of, least_radius, tangent_lengths
from cadgen.layouts.plan import Table, coordinates
from cadgen.layouts.tables import degrees_minutes, millimetres
from cadgen.words import Phrase, Words, say

_CHANGES = {
    "TS": say("TS"), "SC": say("SC"), "CS": say("CS"), "ST": say("ST"),
    "TC": say("PC"), "CT": say("PT"), "CC": say("PCC"), "SS": say("SS"), "TT": say("PI"),
}  # fmt: skip


@dataclass(frozen=True)
class Route:
    """The path's chainage is unbroken. `equations` pairs a place on it with the chainage that is written from there."""

    path: Path
    prefix: str = ""
    equations: tuple[tuple[float, float], ...] = ()

    def written(self, chainage: float) -> float:
        at, ahead = max((pair for pair in self.equations if pair[0] <= chainage + 1e-9), default=(0.0, 0.0))
        return chainage - at + ahead

    def places(self, written: float) -> list[float]:
        """Where a written chainage is: nowhere in the gap of an equation, and twice in its overlap."""
        found = {written - ahead + at for at, ahead in ((0.0, 0.0), *self.equations)}
        return sorted(place for place in found if abs(self.written(place) - written) < 1e-6)

    def label(self, chainage: float, digits: int = 0) -> str:
        """
        >>> Route(Path.through(0j, 1 + 0j), "A").label(1099.9996, 3)
        'AK1+100.000'
        """
        written = round(self.written(chainage), digits)
        kilometres, metres = divmod(abs(written), 1000)
        sign, width = "-" if written < 0 else "", 3 + digits + bool(digits)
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

    def curve_table(self, title: Words, origin: complex) -> Table:
        header = (say("PI"), say("North / East"), say("Turn"), say("R"), say("Ls"), say("T"), say("L / E"))
        return Table(title, header, tuple(self._curve_rows(origin)))

    def _curve_rows(self, origin: complex) -> Iterator[tuple[Words, ...]]:
        for number, curve in enumerate(curves_of(self.path), 1):
            turn, ends = curve.heading(curve.end) - curve.heading(curve.start), (curve.elements[0], curve.elements[-1])
            angle = degrees_minutes(abs(math.degrees(turn)))
            hand = say("{angle} left", angle=angle) if turn > 0 else say("{angle} right", angle=angle)
            spirals = [end.length if end.sharpness else 0 for end in ends]
            place, tangents, external = "-", "-", "-"
            if 1e-6 < abs(turn) < math.radians(175):
                lengths = tangent_lengths(curve)
                vertex = curve.first + lengths[0] * unit(curve.heading(curve.start))
                place = f"{millimetres((vertex + origin).imag)} {millimetres((vertex + origin).real)}"
                tangents, external = _pair(*lengths), millimetres(abs(curve.project(vertex)[1]))
            radius = f"{round(least_radius(curve), 3):.10g}"
            yield (
                str(number),
                place,
                hand,
                radius,
                _pair(*spirals),
                tangents,
                f"{millimetres(curve.length)} / {external}",
            )


def _kind(element: Element) -> str:
    return "S" if element.sharpness else "C" if element.curvature else "T"


def _pair(one: float, other: float) -> str:
    return " / ".join(dict.fromkeys(f"{round(length, 3):.10g}" for length in (one, other)))
