"""A part cloverleaf: on each side, a loop and the ramp round it share one two-way leg of a junction.

In type A both loops are entries, before the bridge. In type B both are exits, after it. Type AB has one of each, on the
same side of the crossroad.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from cadgen.layouts.interchange.joints import Joint
from cadgen.layouts.interchange.meetings import Meeting, RingMeeting
from cadgen.layouts.interchange.ramps import Ramp
from cadgen.layouts.interchange.recipes.fitting import Draft, Sketch, Values, one_curve
from cadgen.layouts.interchange.recipes.junctions import RampJunction, RampLeg, aim_of
from cadgen.layouts.interchange.recipes.setting import Scheme, Setting, Unfit, require_widths
from cadgen.layouts.interchange.recipes.siting import nearest_junction, with_junctions
from cadgen.layouts.interchange.recipes.steps import PAIRS, Quadrant, beside_loop
from cadgen.layouts.interchange.terminals import Terminal

_FURTHER, _STRAIGHTS = range(0, 400, 10), range(0, 220, 20)
"""Metres by which a junction may move out, and by which its leg may be lengthened."""
_LONG_EVERY = 40
"""A longer leg is tried only each time that the junction has moved this far."""
_STEEPEST = 45
"""Degrees by which the ramp round a loop may turn from the mainline."""
_ROUNDS = 3


def parclo(setting: Setting) -> Scheme:
    met = []
    for number, (carriageway, (exit_, entry)) in enumerate(PAIRS.items(), 1):
        variant = setting.site.variant
        enters = variant == "A" or (variant == "AB" and carriageway == setting.crossroad.keys.side)
        loop = setting.terminal(entry if enters else exit_, carriageway, loop=True)
        outer = setting.terminal(exit_ if enters else entry, carriageway)
        require_widths(outer, loop.section, None, f"one leg with loop {loop.name}")
        leg = RampLeg((loop, outer), aim_of(outer))
        nearest, sized = nearest_junction(f"J{number}", setting, carriageway, leg)
        junction, inner, sized = _settled(Quadrant(setting, carriageway, enters), loop, nearest, sized)
        assert isinstance(inner.far, Joint)
        joint = junction.joint(outer, sized).lengthened(inner.far.undrawn - sized.lengths[leg.name])
        met.append((junction, [inner, beside_loop(setting, outer, joint, inner, _STEEPEST, "direct")]))
    return with_junctions(setting, met)


def _settled(
    quadrant: Quadrant, terminal: Terminal, junction: RampJunction, sized: Meeting
) -> tuple[RampJunction, Ramp, Meeting]:
    """A ring that its loop has moved may need another size there. The loop is then fitted again."""
    junction, loop = _loop(quadrant, terminal, junction, sized)
    for _ in range(_ROUNDS if isinstance(sized, RingMeeting) else 0):
        moved = junction.laid_out()
        if junction.joint(terminal, moved) == junction.joint(terminal, sized):
            break
        (junction, loop), sized = _loop(quadrant, terminal, junction, moved), moved
    return junction, loop, sized


def _given_straight(setting: Setting, terminal: Terminal) -> float:
    """The straight with which a loop's given alignment leaves its junction. The other ramp shares all of it."""
    if (given := setting.given(terminal)) is None:
        return 0.0
    element = given.path.elements[-1 if terminal.is_exit else 0]
    return 0.0 if element.curvature or element.sharpness else element.length


def _loop(quadrant: Quadrant, terminal: Terminal, nearest: RampJunction, sized: Meeting) -> tuple[RampJunction, Ramp]:
    """Its junction moves out until the loop has its radius, and its leg is lengthened until it makes its height."""
    setting, rules = quadrant.setting, quadrant.setting.rules(terminal)
    least = rules.radius(turning_left=False)

    def sketch(junction: RampJunction, straights: Iterable[float]) -> Sketch:
        shortest = junction.joint(terminal, sized)

        def draft(values: Values) -> Draft:
            joint = shortest.lengthened(values["straight"])
            found = one_curve(rules, replace(terminal, nose=values["nose"]), joint, values, math.pi)
            return replace(found, flaw="would begin within its junction") if values["straight"] < 0 else found

        nose = terminal.nose + terminal.way * sized.lengths[junction.legs[0].name]
        values = {"nose": nose, "radius": max(least, junction.offset / 2), "lead": least, "straight": 0.0}
        if isinstance(sized, RingMeeting):
            values["straight"] = max(_given_straight(setting, terminal) - shortest.undrawn, 0.0)
        return Sketch(draft, values, ("nose", "radius"), "straight", straights)

    def from_junction_at(further: float, straights: Iterable[float]) -> tuple[RampJunction, Ramp]:
        junction = replace(nearest, offset=nearest.offset + further)
        return junction, setting.fit(terminal, [sketch(junction, straights)], quadrant.noses_clear, form="loop")

    for further in () if nearest.is_fixed else _FURTHER:
        with suppress(Unfit):
            return from_junction_at(further, _STRAIGHTS if further % _LONG_EVERY == 0 else _STRAIGHTS[:1])
    return from_junction_at(0, _STRAIGHTS)
