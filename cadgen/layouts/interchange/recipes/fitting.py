"""The fitting of a ramp between its two ends.

A sketch is a ramp's shape as a function of a few named values: where each end lies, a radius, a turn, a straight. Its
last curve takes whatever turn is left, and scipy finds the two values that bring it to its far end. A third, its size,
is raised in round steps until the ramp makes its height and keeps clear of the other roads.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from cadgen.frozen import frozen
from cadgen.geometry import planar
from cadgen.geometry.element import Element, Floats, wrap
from cadgen.geometry.path import Path
from cadgen.geometry.traverse import Run
from cadgen.layouts.interchange.curves import End, RampRules, turn_of
from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.terminals import Terminal

_CLOSES = 1e-6
_SHIFT = 1000.0
"""Added to each unknown, since the solver's steps are in proportion to their size."""
_LEAD_SHARE = 0.95
"""Where the radius is solved, its clothoids are sized again to suit this share of it."""

Values = Mapping[str, float]


@frozen
class Draft:
    """A ramp in plan, as `runs` from its nose. If it has a `flaw`, that is why it cannot be built."""

    terminal: Terminal
    far: End
    runs: Sequence[Run]
    flaw: str | None = None

    @cached_property
    def solved(self) -> Path:
        return Path.driven(self.terminal.pose.point, self.terminal.pose.heading, self.runs)

    @property
    def outward(self) -> Path:
        """With the straight that a junction draws."""
        undrawn = self.far.undrawn if isinstance(self.far, Joint) else 0.0
        pose = self.terminal.pose
        return Path.driven(pose.point, pose.heading, [*self.runs, (undrawn, 0, 0)])

    @property
    def miss(self) -> complex:
        """A straight of less than no length counts backwards, so that the solver can pass through it."""
        point, heading = self.terminal.pose.point, self.terminal.pose.heading
        for length, first, last in self.runs:
            element = Element(point, heading, length, first, (last - first) / length if length else 0)
            point, heading = element.end, element.heading_at(length)
        return point - self.far.pose.point


@frozen
class Sketch:
    """`free` are solved, starting from `values`, for each of the `sizes` that the value called `size` may take."""

    draft: Callable[[Values], Draft]
    values: Values
    free: tuple[str, str]
    size: str
    sizes: Iterable[float]
    settled: Callable[[Values], Draft] | None = None
    """The draft in full, where `draft` only has its plan right."""

    def pinned(self, name: str, value: float) -> Sketch:
        """With one value given. If that was free, the size is solved in its place."""
        values = {**self.values, name: value}
        if name == self.size:
            return replace(self, values=values, sizes=[value])
        if name not in self.free:
            return replace(self, values=values)
        (other,) = set(self.free) - {name}
        return replace(self, values=values, free=(other, self.size), size=name, sizes=[value])

    def drafts(self) -> Iterator[Draft]:
        """Each that closes, from the smallest."""
        values = dict(self.values)
        for size in self.sizes:
            start = {**values, self.size: size} | ({"lead": size} if self.size == "radius" else {})
            found = self._closed(start)
            if found and "radius" in self.free and found["radius"] * _LEAD_SHARE > found["lead"]:
                found = self._closed(found | {"lead": found["radius"] * _LEAD_SHARE}) or found
            if found:
                draft = self.draft(found)
                values = values if draft.flaw else found
                yield draft if draft.flaw or not self.settled else self.settled(found)

    def _closed(self, start: dict[str, float]) -> dict[str, float] | None:
        from scipy.optimize import root

        def with_free(unknowns: Floats) -> dict[str, float]:
            moves = zip(self.free, (unknowns - _SHIFT).tolist(), strict=True)
            return start | {name: start[name] + move for name, move in moves}

        def misses(unknowns: Floats) -> tuple[float, float]:
            miss = self.draft(with_free(np.clip(unknowns, -5 * _SHIFT, 5 * _SHIFT))).miss
            return miss.real, miss.imag

        result = root(misses, [_SHIFT, _SHIFT], options={"xtol": 1e-12, "maxfev": 60, "factor": 0.1})
        return with_free(result.x) if np.abs(result.fun).max() < _CLOSES else None


def whole_turn(terminal: Terminal, far: End, about: float) -> float:
    """From the nose to the far end, the way round that is nearest to `about`."""
    return about + wrap(far.pose.heading + math.pi - terminal.pose.heading - about)


def one_curve(rules: RampRules, terminal: Terminal, far: End, values: Values, about: float) -> Draft:
    """Away from the road at the nose, through about so many radians, on the "radius" of `values`.

    Its clothoids suit the radius called "lead". A "tangent" may follow.
    """
    radius, hand, tangent = max(values["radius"], 1.0), terminal.away, values.get("tangent", 0.0)
    near, back = rules.lead(terminal, values["lead"], hand), rules.lead(far, values["lead"], -hand)
    runs = rules.curve(whole_turn(terminal, far, hand * about), radius, near, back)
    bend = runs[len(near.runs) + 1][1] * hand
    flaw = None
    if radius < rules.radius(turning_left=False) - 1e-6:
        flaw = f"would have a radius of {radius:.0f} m"
    elif bend < 1 / radius - 1e-9:
        flaw = f"turns too little for the clothoids that a radius of {radius:.0f} m needs"
    return Draft(terminal, far, [*runs, (tangent, 0, 0)], flaw)


def two_curves(
    rules: RampRules, terminal: Terminal, far: End, values: Values, about: float, bulge: Sequence[Run] = ()
) -> Draft:
    """Away from the road at the nose by a "turn" in degrees, along a "tangent", and round to the far end.

    With no "turn", the two curves turn equally. `about` is the whole turn away from the road, roughly. A `bulge`
    is a third curve, between two such tangents. Into a fork, the last curve need be no flatter than "round".
    """
    hand, tangent = terminal.away, values["tangent"]
    whole = whole_turn(terminal, far, hand * about) - turn_of(bulge)
    first = hand * math.radians(values["turn"]) if "turn" in values else whole / 2
    radius = max(rules.radius(turning_left=False), 0 if terminal.keys.radius else rules.braking(terminal))
    runs = rules.curve(first, radius, rules.lead(terminal, radius, hand), rules.plain)
    turns_back = (whole - first) * hand < 0
    radius = max(rules.radius(turning_left=turns_back), 0 if terminal.keys.radius else rules.braking(far))
    if turns_back and far.pose.curvature and isinstance(far, Joint) and not terminal.keys.radius:
        # Any tighter, and it would run into the loop.
        radius = max(radius, min(1 / abs(far.pose.curvature), values.get("round", math.inf)))
    back = rules.lead(far, radius, hand if turns_back else -hand)
    back = replace(back, spiral=max(back.spiral, rules.plain.spiral))
    flaw = None
    if tangent < terminal.standard["ramp_least_arc"] or runs[-2][1] * hand <= 0:
        flaw = f"has no room for curves that suit {terminal.section.speed:g} km/h"
    runs += [(tangent, 0, 0), *bulge] if bulge else []
    return Draft(terminal, far, [*runs, (tangent, 0, 0), *rules.curve(whole - first, radius, rules.plain, back)], flaw)


def nearest(place: Callable[[float], complex], point: complex, guess: float) -> float:
    """The value at which something that slides comes nearest to a point."""
    from scipy.optimize import least_squares

    return float(least_squares(lambda at: planar.pairs([place(at[0]) - point]).ravel(), [guess], xtol=1e-14).x[0])
