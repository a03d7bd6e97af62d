"""A roundabout where ramps meet the crossroad."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cadgen.config.axes import SitedLeg
from cadgen.config.keys.intersection import LegKeys
from cadgen.config.legs import LegSpec
from cadgen.frozen import frozen
from cadgen.geometry.shift import shifted
from cadgen.layouts.interchange.meetings import Meeting, RingMeeting
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.junctions import RampJunction, RampLeg, Threshold
from cadgen.layouts.intersection.sections import ordinary_leg


@frozen
class RampRing(RampJunction):
    """The ring's edge lies in the plane of the crossroad's profile, and each ramp's landing runs on in that plane.

    A landing that would be too flat to drain is tilted towards the mainline's level.
    """

    most_skew: int = 0
    """An obtuse corner makes a fast right turn, which only a much larger ring can slow."""

    def threshold(self, leg: RampLeg, sized: Meeting) -> Threshold:
        assert isinstance(sized, RingMeeting)
        radius, levels = sized.paving.ring.radius, self.setting.crossroad.way.levels
        centre, least = levels.height(self.chainage), self.setting.standard["draining_grade"] / 100 * radius
        rise = levels.height(self.place_of(leg, radius)[0]) - centre
        if abs(rise) < least:
            rise = -least if self.setting.crossroad.is_over else least
        return Threshold(radius, centre + rise, radius)

    def leg_keys(self, leg: RampLeg) -> LegKeys:
        """A leg has the speed of the ramp that arrives by it, which must be able to stop for the ring."""
        speed = max(leg.terminals, key=lambda terminal: terminal.is_exit).section.speed
        return super().leg_keys(leg).model_copy(update={"speed": speed})

    def laid_out(self, ramps: Sequence[Ramp] = ()) -> RingMeeting:
        site, centre = self.site(), self.outward.point
        legs = [ordinary_leg(_round_origin(spec), self.setting.standard) for spec in self.specs(site, ramps)]
        paving = self.setting.room.ring(legs, site)
        if ramps:
            paving = replace(paving, lengths={**paving.lengths, **self.ends(ramps)})
        return RingMeeting(self.name, centre, paving)


def _round_origin(spec: LegSpec) -> LegSpec:
    moved = replace(spec, centre=0j, axis=shifted(spec.axis, -spec.centre))
    return replace(moved, alignment=shifted(moved.alignment, -spec.centre)) if isinstance(moved, SitedLeg) else moved
