"""The extra width of a lane on tight curves."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from cadgen.frozen import frozen
from cadgen.geometry.curvature import steady_stretches
from cadgen.geometry.offset import Offset, Taper
from cadgen.geometry.path import Path
from cadgen.solve.curves import lane_on_curve
from cadgen.standards import Standard


@frozen
class CurveWidening:
    """For a road with so many `lanes` side by side, each `lane_width` wide on the straight."""

    lane_width: float
    lanes: int
    standard: Standard
    vehicles: Sequence[str] = ("articulated",)

    def on_radius(self, radius: float) -> float:
        if radius > self.standard["widening_radius"] + 1e-6:
            return 0.0
        return round(max(lane_on_curve(self.vehicles, radius, self.standard)[1] - self.lane_width, 0), 3)

    def along(self, axis: Path, hand: int = 0, *, ends: tuple[float | None, float | None] = (None, None)) -> Offset:
        """Of one lane, on the curves to the left (1), to the right (-1) or both. `ends` may be fixed.

        It is whole on each arc, and opens along the clothoid, or further if that is too short.
        """
        holds = [
            (start, end, self.on_radius(1 / abs(bend)) if abs(bend) > 1e-9 and bend * hand >= 0 else 0.0)
            for start, end, bend in steady_stretches(axis)
        ]
        holds = holds if ends[0] is None else [(axis.start, axis.start, ends[0]), *holds]
        holds = holds if ends[1] is None else [*holds, (axis.end, axis.end, ends[1])]
        tapers = []
        for (_, start, before), (end, _, after) in pairwise(holds):
            if rise := after - before:
                least = self.standard["widening_taper"] * self.lanes * abs(rise)
                length = max(end - start, least, self.standard["widening_least_taper"])
                first = end - length if rise > 0 else start
                first = first if ends[0] is None else max(first, axis.start)
                first = first if ends[1] is None else min(first, axis.end - length)
                tapers.append(Taper(first, first + length, rise))
        return Offset(holds[0][2], tuple(tapers))
