"""Whether a survey's unit can be right, from the size of what it shows and from where that lands."""

from __future__ import annotations

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from cadgen.config.keys.site import METRES
from cadgen.frozen import frozen
from cadgen.geometry.element import Floats

UNIT_NAMES = {"m": "metres", "mm": "millimetres", "cm": "centimetres", "ft": "feet", "us_ft": "US feet", "in": "inches"}
_SPECK, _SMALLEST_SITE = 0.1, 2.0
"""No survey is narrower than the first, and only one of a single post is narrower than the second."""
_HUGE_ALONE, _HUGE_IN_A_CROWD, _CROWD = 5000.0, 500.0, 10
"""One line may be a boundary kilometres long, but most lines of a real survey are the size of a house."""


@frozen
class Footprint:
    """The box round each line of a survey, in the file's own numbers, and the box in metres where it should lie."""

    boxes: Floats
    site: tuple[float, float, float, float]

    @staticmethod
    def of(lines: list[BaseGeometry], metres: float, near: BaseGeometry) -> Footprint:
        return Footprint(shapely.bounds(lines) / metres, near.bounds)

    def width(self, metres: float) -> float:
        return metres * math.dist(self.boxes[:, :2].min(axis=0), self.boxes[:, 2:].max(axis=0))

    def lines_on_site(self, metres: float) -> int:
        boxes = self.boxes * metres
        return int(((boxes[:, :2] <= self.site[2:]) & (boxes[:, 2:] >= self.site[:2])).all(axis=1).sum())

    def is_huge(self, metres: float) -> bool:
        sizes = np.sort(np.hypot(*(self.boxes[:, 2:] - self.boxes[:, :2]).T)) * metres
        return bool(sizes[(len(sizes) - 1) // 2] > (_HUGE_IN_A_CROWD if len(sizes) >= _CROWD else _HUGE_ALONE))

    def fits(self, metres: float) -> bool:
        return self.lines_on_site(metres) > 0 and self.width(metres) >= _SMALLEST_SITE and not self.is_huge(metres)

    def better_unit(self, metres: float) -> str | None:
        """Another unit in which it would be a survey of this site."""
        return next((unit for unit, own in METRES.items() if not math.isclose(own, metres) and self.fits(own)), None)

    def is_too_small(self, metres: float) -> bool:
        return self.width(metres) < (_SMALLEST_SITE if metres < 1 and self.fits(1) else _SPECK)

    def rival_unit(self, metres: float) -> str | None:
        """A unit that is as likely. CAD's templates say inches or millimetres, whatever is then drawn in them."""
        if metres != 1 and self.fits(1) and 2 * self.lines_on_site(1) >= self.lines_on_site(metres):
            return "m"
        return self.better_unit(metres) if self.is_huge(metres) else None
