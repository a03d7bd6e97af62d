"""Which legs of a junction have a crosswalk, where each lies, and its refuge."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cadgen.config.legs import LegSpec
from cadgen.frozen import frozen
from cadgen.geometry.fillet import crossings
from cadgen.geometry.path import Path
from cadgen.geometry.roots import round_up
from cadgen.layouts.intersection.kerbs.corners import Corner, corners_of
from cadgen.layouts.intersection.kerbs.splitters import Splitter, centre_island
from cadgen.layouts.intersection.legs import Leg
from cadgen.layouts.intersection.mouths import Mouth
from cadgen.layouts.intersection.movements import Movement
from cadgen.layouts.road import Side
from cadgen.solve.walking import Walk
from cadgen.standards import Standard

_FLARE = 1.0
"""A crosswalk with no signals lies where neither kerb has turned away by more than this."""
_BEHIND_SYMBOL = 1.0
_SEARCHED = 12.0
"""How far beyond its line a curving kerb is looked for."""
_STUB = 3.0
"""No shorter piece of line is left between a crosswalk and the junction."""
_HEAD, _TAIL = 0.5, 4.0
"""The straight kerb of a refuge ahead of its crosswalk, and the length of its island behind it."""


def with_crossings(specs: Sequence[LegSpec], control: str) -> list[LegSpec]:
    """Each leg has a crosswalk under signals, where one is typed, and where it has a footway on each side."""
    found = []
    for right, spec, left in zip((specs[-1], *specs), specs, (*specs[1:], specs[0]), strict=False):
        has_footways = bool(spec.section.footway or (right.section.footway and left.section.footway))
        crossed = spec.keys.crosswalks and (
            control == "signal" or "crosswalks" in spec.typed or has_footways or bool(spec.keys.refuge)
        )
        found.append(replace(spec, crossed=crossed, is_street=has_footways or spec.section.urban))
    return found


def refuge_head(leg: Leg) -> float:
    """From the nose of a leg's refuge to its crosswalk."""
    return round_up(leg.median_width(0) / 2 + _HEAD, 0.5)


def refuge_throat(spec: LegSpec, lanes: float, standard: Standard) -> float:
    """The width that a leg's refuge needs between its two directions; 0 if it has none.

    `lanes` is the width that is crossed at the junction. Only a street has a refuge that nobody asked for.
    """
    section, wanted = spec.section, spec.keys.refuge
    if wanted is None:
        wanted = spec.is_street and (lanes > standard["longest_crossing"] + 1e-9 or has_many_lanes(spec, standard))
    if not (wanted and spec.crossed and spec.lanes_in and spec.lanes_out):
        return 0.0
    return standard["refuge_width"] + 2 * (section.marginal_strip if section.median else standard["refuge_offset"])


def has_many_lanes(spec: LegSpec, standard: Standard) -> bool:
    return spec.section.road_class == "arterial" and spec.lanes_in + spec.lanes_out >= standard["refuge_lanes"]


@frozen
class Crossed:
    """The mouths with their crosswalks, and the islands that those pass through. All are by leg."""

    mouths: Mapping[str, Mouth]
    splitters: Mapping[str, Splitter]
    refuges: Mapping[str, Splitter]


@frozen
class CrossingPlacer:
    """`width` is the crosswalks'. `held` names the legs that have a line, and `painted` those whose middle is open."""

    corners: Sequence[Corner]
    width: float
    held: frozenset[str]
    painted: frozenset[str]
    standard: Standard

    def place(self, legs: Sequence[Leg], mouths: Mapping[str, Mouth], splitters: Mapping[str, Splitter]) -> Crossed:
        mouths, splitters, refuges = dict(mouths), dict(splitters), {}
        for leg in (leg for leg in legs if leg.spec.crossed):
            mouth, splitter = mouths[leg.name], splitters.get(leg.name)
            front = mouth.stop.front if mouth.stop else self._front(leg, mouth, splitter)
            mouths[leg.name] = self._mouth(leg, mouth, front)
            nose, tail = front - refuge_head(leg), front + self.width + _TAIL
            if splitter and (leg.has_refuge or not mouth.stop):
                island = centre_island(
                    leg, min(nose, splitter.nose), max(tail, splitter.tail), self.standard["island_offset"]
                )
                splitters[leg.name] = replace(island, setback=splitter.setback)
            elif leg.has_refuge and leg.name in self.painted:
                refuges[leg.name] = centre_island(leg, nose, tail, self.standard["refuge_offset"])
        return Crossed(mouths, splitters, refuges)

    def _front(self, leg: Leg, mouth: Mouth, splitter: Splitter | None) -> float:
        """Behind one waiting car, where the kerbs are nearly straight, and through any island that can be a refuge."""
        standard, (right, left) = self.standard, corners_of(leg, self.corners)
        waiting = standard["symbol_setback"] + standard["give_way_height"] + _BEHIND_SYMBOL
        fronts = [
            mouth.chainage + waiting * (leg.name in self.held),
            _unflared(leg, right, 1),
            _unflared(leg, left, -1),
        ]
        if splitter or self._passes_through(leg):
            fronts.append((splitter.nose if splitter else mouth.nose) + refuge_head(leg))
        return round_up(max(fronts), 0.5)

    def _passes_through(self, leg: Leg) -> bool:
        kerbed = leg.median_width(0) if leg.name not in self.painted else 0.0
        return leg.has_refuge or kerbed >= self.standard["refuge_width"] - 1e-9

    def _mouth(self, leg: Leg, mouth: Mouth, front: float) -> Mouth:
        back, nose, chainage = front + self.width, mouth.nose, mouth.chainage
        if mouth.stop:
            nose = front - refuge_head(leg) if leg.has_refuge else nose
        elif not self._passes_through(leg):
            nose = max(nose, back + _HEAD) if leg.name not in self.painted else nose
            chainage = front if leg.name not in self.held and not mouth.edge and front - chainage < _STUB else chainage
        return replace(mouth, crossing=(front, back), nose=nose, chainage=chainage)


def _unflared(leg: Leg, corner: Corner, sign: int) -> float:
    """The chainage from which a corner's kerb is near its line on the entry (1) or the exit (-1) side of a leg."""
    side, points = leg.road.side(sign), corner.kerb.curve.flattened(0.0005).tolist()
    near = 0.0
    for at, offset in map(leg.axis.project, points[::sign] if corner.radius else ()):
        if sign * (offset - side.kerb(0)) > _FLARE:
            break
        near = at
    return near


def walks_across(
    leg: Leg, at: float, kerbs: Sequence[Path], refuge: float, movements: Sequence[Movement]
) -> Iterator[Walk]:
    """At chainage `at`, out to the nearest of the corners' and the islands' `kerbs`.

    With a `refuge` of some width, each side of it is a walk of its own.
    """
    middle = (leg.entry.median + leg.exit.median)(at) / 2

    def half(side: Side) -> float:
        straight = abs(side.kerb(at) - middle)
        ray = Path.through(leg.axis.point(at, middle), leg.axis.point(at, side.kerb(at) + side.sign * _SEARCHED))
        return min((along for kerb in kerbs for along, _ in crossings(ray, kerb)), default=straight) - refuge / 2

    leaving = frozenset((leg.name, m.move) for m in movements if m.entry is leg)
    arriving = frozenset((m.entry.name, m.move) for m in movements if m.exit is leg)
    designed = leg.spec.is_street or leg.has_refuge or "crosswalks" in leg.spec.typed
    if refuge:
        yield Walk(leg.name, half(leg.entry), leaving, frozenset(), designed)
        yield Walk(leg.name, half(leg.exit), frozenset(), arriving, designed)
    else:
        yield Walk(leg.name, half(leg.entry) + half(leg.exit), leaving, arriving, designed)
