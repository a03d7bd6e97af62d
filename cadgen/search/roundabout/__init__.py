"""A roundabout whose entries deflect enough and let its vehicles through, at the least diameter that passes.

That is the least in the usual range with no warning about its shape; failing that, the least with no failure.
It grows further only to take an obstacle into its island.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import field
from functools import cache

from cadgen.checks.catalogue import ring_obstacle_checks, ring_shape_checks
from cadgen.checks.check import STATUSES, Status
from cadgen.checks.measures.roundabout import MeasuredRoundabout
from cadgen.config.axes import sited_legs
from cadgen.config.design import Design
from cadgen.config.keys.intersection import WIDEST_RING, IntersectionKeys, RoundaboutKeys
from cadgen.errors import InputError
from cadgen.frozen import frozen
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.sections import ordinary_leg
from cadgen.layouts.roundabout.arms import Shaping
from cadgen.layouts.roundabout.shaping import ring_lanes, shape_roundabout
from cadgen.layouts.roundabout.surface import disc
from cadgen.search.roundabout.entries import deflections, partings, past_queues, plain_shaping, widenings

_STRIDE = 5
"""Metres between the diameters that are tried first."""
_CLEAN: tuple[Status, ...] = ("pass",)
_SOUND: tuple[Status, ...] = ("pass", "warn")


def solve_roundabout(site: IntersectionKeys, design: Design) -> MeasuredRoundabout:
    specs = sited_legs(site, design.standard, design.surroundings.alignments, _crossing_angle(site))
    legs = [ordinary_leg(spec, design.standard) for spec in specs]
    found = solve_ring(legs, site, design)
    if (site.roundabout or RoundaboutKeys()).diameter != "min" or not _has_obstacle_within(found):
        return found
    search = _Search(legs, site, design, round_obstacles=True)
    return search.least_from(round(found.ring.diameter)) or found


def solve_ring(legs: Sequence[Leg], site: IntersectionKeys, design: Design) -> MeasuredRoundabout:
    """On ordinary legs, clockwise round the origin."""
    keys, search = site.roundabout or RoundaboutKeys(), _Search(legs, site, design)
    if keys.diameter != "min":
        return search.best(keys.diameter)
    least, usual = search.usual_range
    if found := search.least_from(least):
        return found
    for diameter in range(max(usual, least), WIDEST_RING, _STRIDE):  # Nothing passes, so a usual one is shown.
        with suppress(InputError):
            return search.best(diameter)
    return search.best(WIDEST_RING)


def _has_obstacle_within(found: MeasuredRoundabout) -> bool:
    """Whether something stands in the ring, which a larger island might take in, and a check fails for it."""
    ring = disc(found.ring.radius)
    return any(ring.intersects(one.shape) for one in found.site.around.obstacles) and not _is_clear(found)


def _is_clear(found: MeasuredRoundabout, *, pavement_only: bool = False) -> bool:
    return all(check.status != "fail" for check in ring_obstacle_checks(found, pavement_only=pavement_only))


def _crossing_angle(site: IntersectionKeys) -> float:
    assert site.angle != "min", "a roundabout's config may not leave its angle to be solved"
    return site.angle


@frozen
class _Search:
    legs: Sequence[Leg]
    site: IntersectionKeys
    design: Design
    round_obstacles: bool = False
    """A ring must also miss every obstacle, and see past it."""
    _tried: dict[tuple[object, ...], MeasuredRoundabout] = field(default_factory=dict)

    @property
    def usual_range(self) -> tuple[int, int]:
        lanes, standard = ring_lanes(self.legs, self.site), self.design.standard
        return round(standard.at("ring_least_diameter", lanes)), round(standard.at("ring_most_diameter", lanes))

    def least_from(self, least: int) -> MeasuredRoundabout | None:
        """Every metre of the usual range is tried. Beyond it, strides go upwards, and then metres back down."""
        usual = range(least, self.usual_range[1] + 1)
        for allowed in (_CLEAN, _SOUND):
            if found := next(filter(None, (self.passing(diameter, allowed) for diameter in usual)), None):
                return found
        least, trial = max(least, usual.stop), cache(lambda diameter: self.passing(diameter, _SOUND))
        for diameter in (*range(least, WIDEST_RING, _STRIDE), WIDEST_RING):
            if trial(diameter):
                while diameter > least and trial(diameter - 1):
                    diameter -= 1
                return trial(diameter)
        return None

    def best(self, diameter: float) -> MeasuredRoundabout:
        """Raises InputError if nothing of this size can be drawn."""
        found = self.passing(diameter, _CLEAN) or self.passing(diameter, _SOUND)
        return found or self._shaped(list(self._starts(diameter))[-1], STATUSES)[0]

    def passing(self, diameter: float, allowed: Sequence[Status]) -> MeasuredRoundabout | None:
        with suppress(InputError):
            for start in self._starts(diameter):
                if self.round_obstacles and not _is_clear(start, pavement_only=True):
                    continue
                found, is_hopeful = self._shaped(start, allowed)
                if is_hopeful and _meets(found, allowed) and (not self.round_obstacles or _is_clear(found)):
                    return found
        return None

    def _built(self, diameter: float, shapings: Mapping[str, Shaping]) -> MeasuredRoundabout:
        if (key := (diameter, *shapings.values())) not in self._tried:
            ring = shape_roundabout(self.legs, self.site, self.design.standard, float(diameter), shapings)
            found = MeasuredRoundabout(ring, self.design)
            found.paving.require_simple()
            self._tried[key] = found
        return self._tried[key]

    def _changed(self, found: MeasuredRoundabout, changes: Mapping[str, Shaping]) -> MeasuredRoundabout | None:
        """None if there is no change, or it cannot be built."""
        with suppress(InputError):
            shapings = {arm.leg.name: arm.shaping for arm in found.ring.arms}
            return self._built(found.ring.diameter, {**shapings, **changes}) if changes else None
        return None

    def _starts(self, diameter: float) -> Iterator[MeasuredRoundabout]:
        """With every leg aimed at the centre; and then with its cramped entries leant, if it has any."""
        first = self._built(diameter, {leg.name: plain_shaping(leg, self.design.standard) for leg in self.legs})
        found = first = self._changed(first, dict(past_queues(first))) or first
        yield first
        while parted := self._changed(found, dict(partings(found))):
            found = parted
        if found is not first:
            yield found

    def _shaped(self, found: MeasuredRoundabout, allowed: Sequence[Status]) -> tuple[MeasuredRoundabout, bool]:
        """Entries that are too fast are tightened and then leant; those that pinch a vehicle are widened.

        It gives up, with False, where the result could only have a check that is not `allowed`.
        """
        while _meets(found, allowed, sizes_only=True):
            changes: dict[str, Shaping] = {}
            for needs in (
                deflections(found, may_warn="warn" in allowed),
                *(widenings(found, moves) for moves in ("R", "LTU")),
            ):
                for need in needs:
                    if not need and "fail" not in allowed:
                        return found, False
                    changes |= need
                if changes:
                    break
            if not (changed := self._changed(found, changes)):
                return found, not changes
            found = changed
        return found, False


def _meets(found: MeasuredRoundabout, allowed: Sequence[Status], *, sizes_only: bool = False) -> bool:
    return all(check.status in allowed for check in ring_shape_checks(found, sizes_only=sizes_only))
