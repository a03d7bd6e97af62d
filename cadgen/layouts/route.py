"""An alignment as engineers read it: its chainage, its curve points and its profile."""

from __future__ import annotations

import math
from itertools import pairwise

from cadgen.config.keys.values import letters_of
from cadgen.frozen import frozen
from cadgen.geometry.chainage import Equations, label, written
from cadgen.geometry.curvature import curves_of
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.words import Phrase, Words, listing, say

_CHANGES = {
    "TS": say("TS"), "SC": say("SC"), "CS": say("CS"), "ST": say("ST"),
    "TC": say("PC"), "CT": say("PT"), "CC": say("PCC"), "SS": say("SS"), "TT": say("PI"),
}  # fmt: skip
_STRAIGHT = 1e-7
"""A clothoid that ends with less curvature than this has run out."""


@frozen
class Landmark:
    """A nose, a junction or a bridge. `height` is the level of a road that crosses over or under."""

    chainage: float
    label: Words
    height: float | None = None


@frozen
class Route:
    """The chainage of the path and of the profile is unbroken; `equations` say how it is written."""

    path: Path
    prefix: str = ""
    equations: Equations = ()
    profile: Profile | None = None
    letters: str = ""
    """What the user writes before this road's chainage, in place of `prefix` and K."""

    def written(self, chainage: float) -> float:
        return written(chainage, self.equations)

    def label(self, chainage: float, digits: int = 0) -> str:
        """
        >>> Route(Path.through(0j, 1 + 0j), "A").label(1099.9996, 3)
        'AK1+100.000'
        """
        return label(self.written(chainage), self.letters or letters_of(chainage) or f"{self.prefix}K", digits)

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
        names = [_joint_name(one, other) for one, other in pairwise(path.elements)]
        return list(zip((say("BP"), *names, say("EP")), path.joints, strict=True))

    def middles(self) -> list[tuple[Phrase, float]]:
        """The middle of each curve, unless the road is all one curve."""
        curves = (curve for curve in curves_of(self.path) if curve.length < self.path.length - 1)
        return [(say("MC"), (curve.start + curve.end) / 2) for curve in curves]


def _joint_name(one: Element, other: Element) -> Phrase:
    """Where two curves touch with no straight between them, it is the end of one and the start of the next."""
    before, after = _kind(one), _kind(other)
    runs_out = min(abs(one.end_curvature), abs(other.curvature)) < _STRAIGHT
    reverses = one.end_curvature * other.curvature < 0
    if "T" not in (before, after) and (runs_out or reverses):
        return listing([_CHANGES[f"{before}T"], _CHANGES[f"T{after}"]], "/")
    return _CHANGES[before + after]


def _kind(element: Element) -> str:
    return "S" if element.sharpness else "C" if element.curvature else "T"
