"""An alignment as engineers read it: its chainage, its curve points and its profile."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

from cadgen.geometry.chainage import Equations, written
from cadgen.geometry.element import Element
from cadgen.geometry.path import Path
from cadgen.geometry.profile import Profile
from cadgen.words import Phrase, say

_CHANGES = {
    "TS": say("TS"), "SC": say("SC"), "CS": say("CS"), "ST": say("ST"),
    "TC": say("PC"), "CT": say("PT"), "CC": say("PCC"), "SS": say("SS"), "TT": say("PI"),
}  # fmt: skip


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


def _kind(element: Element) -> str:
    return "S" if element.sharpness else "C" if element.curvature else "T"
